"""Decay zones: a stretch of a member that loses timber from its faces or its core."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from solver.language import _
from solver.project.fields import About, From, MemberName, Sourced, To, Year
from solver.project.leicester import Exposure
from solver.project.quantity import NonNegativeQuantity, Uncertain, mean_of

Side = Literal["top", "bottom", "front", "back"]
SIDES: tuple[Side, ...] = ("top", "bottom", "front", "back")

LAG_COV = 0.4
LAG_EXPONENT = -0.85  # on the rate


class Progress(Sourced):
    """How a loss grows. Without a rate it is arrested."""

    rate: Annotated[NonNegativeQuantity | None, About("Rate", "mm/year", "If empty, arrested.")] = None
    leicester: Annotated[Exposure | None, About("Rate by the Leicester model")] = None
    lag: Annotated[
        NonNegativeQuantity | None,
        About("Lag", "years", "Before it grows. If empty: 0 for a measured loss, else from the rate."),
    ] = None

    @model_validator(mode="after")
    def _has_one_rate(self) -> Self:
        if self.rate is not None and self.leicester is not None:
            raise ValueError(_("has both a 'rate' and the 'leicester' model: keep one"))
        return self

    @property
    def is_measured(self) -> bool:
        return True

    @property
    def effective_rate(self) -> float | Uncertain:
        return self.leicester.rate() if self.leicester else self.rate or 0.0

    @property
    def effective_lag(self) -> float | Uncertain:
        if self.lag is not None:
            return self.lag
        rate = mean_of(self.effective_rate)
        if self.is_measured or rate < 1e-9:
            return 0.0
        # Brites et al., Eq. 10
        return Uncertain(dist="lognormal", mean=8.5 * rate**LAG_EXPONENT, cov=LAG_COV)


class Face(Progress):
    depth: Annotated[NonNegativeQuantity | None, About("Depth", "mm", "As found in the start year.")] = None

    @property
    def is_measured(self) -> bool:
        return self.depth is not None


class Core(Progress):
    """A hollow in the middle of the section, of the section's own shape. Each of its walls moves outwards."""

    width: Annotated[NonNegativeQuantity, About("Width of the hollow", "mm")]
    depth: Annotated[NonNegativeQuantity, About("Depth of the hollow", "mm")]


class Zone(Sourced):
    member: MemberName
    begin: From = 0.0
    end: To = None
    start: Annotated[
        Year | None, About("Start", "year", "When it was measured, or when water first got in.")
    ] = None
    stop: Annotated[Year | None, About("Dry from", "year", "It grows no further from this year.")] = None
    faces: Annotated[dict[Side, Face], About("Faces")] = {}
    core: Annotated[Core | None, About("Hollow core")] = None

    @property
    def is_measured(self) -> bool:
        return self.core is not None or any(face.is_measured for face in self.faces.values())
