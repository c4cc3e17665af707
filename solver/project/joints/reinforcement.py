"""The steel with which a joint is mended."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from solver.language import _
from solver.project.fields import About, Model, Number
from solver.project.joints.common import Count, Size, Strength
from solver.project.joints.corrosion import MayRust
from solver.project.quantity import lognormal

# With the nominal strength as the 5 % fractile.
GRADE_4_6, S235 = lognormal(427, 0.04), lognormal(264, 0.07)

BoltSteel = Annotated[Strength, About("Bolt, fu", "MPa")]
PlateSteel = Annotated[Strength, About("Plate, fy", "MPa", "The default suits S235.")]


class Screws(Model):
    """Self-tapping, with a thread over their whole length."""

    count: Annotated[Count, About("Screws")] = 4
    d: Annotated[Number, Field(ge=6, le=12), About("Diameter", "mm", "Over the thread.")] = 8.0
    thread: Annotated[
        Size, About("Thread", "mm", "The least on each side of the joint, or of the crack.")
    ] = 150.0
    fu: Annotated[Strength, About("Screw, fu", "MPa", "On a core of 0.6 d.")] = lognormal(870, 0.05)


AgainstSplitting = Annotated[
    Screws | None,
    About("Screws against splitting", help="Across the other timber's grain, half on each side."),
]


class HeelBolts(Model):
    """Through both timbers of a step, square to the tie, in one row about the middle of the seat."""

    count: Annotated[Count, About("Bolts")] = 1
    d: Annotated[Number, Field(ge=6, le=30), About("Diameter", "mm")] = 20.0
    washer: Annotated[Size, About("Washer", "mm", "Its diameter.")] = 80.0
    fu: BoltSteel = GRADE_4_6
    corrosion: MayRust = None

    @model_validator(mode="after")
    def _covers_its_hole(self) -> Self:
        require_washer(self.washer, self.d)
        return self


def require_washer(washer: float, d: float) -> None:
    """`washer` and `d` are the diameters of washer and bolt in mm; the hole is 2 mm wider than the bolt."""
    if washer <= d + 2:
        raise ValueError(
            _("a washer of {washer:g} mm hardly covers the hole: choose a larger one", washer=washer)
        )
