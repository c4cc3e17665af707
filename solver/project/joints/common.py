"""What all kinds of joint share."""

from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, Field, Strict

from solver.language import N_, _
from solver.project.fields import About, Name, Number, Positive, Sourced
from solver.project.quantity import PositiveQuantity, Uncertain, mean_of

PLACE = ("member", "end", "to")


def plausible(least: float, most: float, message: str) -> AfterValidator:
    """Refuses a quantity whose mean lies outside that range, with a `message` that has the field {value}."""

    def check(quantity: float | Uncertain) -> float | Uncertain:
        if not least <= mean_of(quantity) <= most:
            raise ValueError(_(message, value=mean_of(quantity)))
        return quantity

    return AfterValidator(check)


_IN_MM = plausible(1, 5000, N_("{value:g} mm cannot be right: a joint's sizes are given in mm"))
_IN_MPA = plausible(1, 2500, N_("{value:g} MPa cannot be right: give the strength in MPa"))


Size = Annotated[Number, _IN_MM]
UncertainSize = Annotated[PositiveQuantity, _IN_MM]
Strength = Annotated[PositiveQuantity, _IN_MPA]
Count = Annotated[int, Strict(), Field(ge=1, le=50)]


class Placed(Sourced):
    """A subclass with a `kind` is a kind of joint: files, forms and presets follow from its fields.

    The place is left empty for a joint by itself.
    """

    title: ClassVar[str]  # in lower case, as in a sentence
    example: ClassVar[dict[str, Any]] = {}  # the fields without a default, if it has no presets of its own
    is_on_wall: ClassVar[bool] = False  # it joins no second timber, and may share an end with one that does
    needs_timber: ClassVar[bool] = True  # it cannot be fixed to a support alone
    is_pushed: ClassVar[bool] = False  # unless a joint by itself says otherwise
    if TYPE_CHECKING:
        kind: str

    member: Annotated[Name | None, About("Member", refers="members")] = None
    end: Annotated[Literal["first", "last"] | None, About("At its end")] = None
    to: Annotated[
        Name | None,
        About("Joined to", help="If empty, the member that runs on there, or the largest.", refers="members"),
    ] = None
    slip: Annotated[
        Positive | None,
        Field(ge=0.01),
        About("Slip stiffness", "kN/mm", "Of the whole joint. If empty, it is worked out."),
    ] = None
