"""What has been learnt on site: depths of decay, properties of members, loads borne, movements, gradings."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver.language import N_, _
from solver.project.actions import Duration
from solver.project.decay import Side
from solver.project.fields import (
    About,
    MemberName,
    Model,
    Name,
    NonNegative,
    Note,
    Number,
    Positive,
    Sourced,
    Year,
)

_UNITS = "kg/m³, MPa or m/s"
_OPTIONAL_ERROR = N_("The standard deviation of the measurement. If empty, 7 % of a core and 3 % of a speed.")
_USUAL_ERROR = {"core": 0.07, "wave": 0.03}  # assumed shares of the value

Species = Literal["spruce", "fir", "pine", "larch", "oak", "chestnut"]
Rule = Literal["UNI 11119", "DIN 4074"]
Shake = Literal["none", "limited", "severe"]

_LEAST_SLOPE = 0.5  # %; anything less, but for 0, was meant as a part of 1


class Inspection(Model):
    """A measured depth of decay; or, if `sound`, the finding that there is none beyond `depth`."""

    zone: Annotated[Name, About("Zone", refers="decay")]
    face: Annotated[Side, About("Face")]
    year: Annotated[Year, About("Year")]
    depth: Annotated[
        NonNegative | None, About("Depth", "mm", "If sound: the most that could have gone unnoticed.")
    ] = None
    error: Annotated[Positive, About("Error", "mm", "The standard deviation of the measurement.")]
    sound: Annotated[bool, About("Sound", help="No decay was found here.")] = False
    note: Note = ""

    @model_validator(mode="after")
    def _has_a_finding(self) -> Self:
        if self.depth is None and not self.sound:
            raise ValueError(_("lacks the key 'depth': add it, or set 'sound' where no decay was found"))
        return self


class Measurement(Model):
    """A density or an E is of the member as a whole, so its error includes the scatter along it."""

    member: MemberName
    kind: Annotated[
        Literal["density", "E", "core", "wave"],
        About("Property", help="E is the stiffness in bending. A wave runs along the grain."),
    ]
    value: Annotated[Positive, About("Value", _UNITS, "At 12 % moisture, unless that is given.")]
    error: Annotated[Positive | None, About("Error", _UNITS, _OPTIONAL_ERROR)] = None
    moisture: Annotated[
        Number | None, Field(ge=4, le=30), About("Moisture", "%", "Of a core, or where a wave was timed.")
    ] = None
    note: Note = ""

    @model_validator(mode="after")
    def _has_an_error(self) -> Self:
        if self.kind not in _USUAL_ERROR and self.error is None:
            raise ValueError(_("lacks the key 'error': add it"))
        if self.kind not in _USUAL_ERROR and self.moisture is not None:
            raise ValueError(_("only a core or a wave takes a 'moisture': give the value at 12 %"))
        return self

    @property
    def standard_error(self) -> float:
        return self.error or _USUAL_ERROR[self.kind] * self.value

    @property
    def at_standard_moisture(self) -> float:
        """Its value at 12 %. Each further point slows a wave and weights a core by 0.5 %."""
        moisture = 12.0 if self.moisture is None else self.moisture
        if self.kind == "wave":  # Montero et al. (2015), who measured up to 21 %
            return self.value / (1 - 0.005 * (min(moisture, 21.0) - 12))
        return self.value * (1 - 0.005 * (moisture - 12))  # EN 384, recalled


class ProofLoad(Model):
    """The roof bore its permanent actions and this value of one variable action."""

    year: Annotated[Year, About("Year")]
    action: Annotated[Name, About("Placed like", help="The variable action whose loads the test copied.")]
    value: Annotated[Positive, About("Value", "× loads", "Multiplies the action's loads.")]
    arrangement: Annotated[str, About("Arrangement", help="If empty, the action's first.")] = ""
    duration: Annotated[Duration, About("Load duration", help="The longer, the more it proves.")] = "short"
    note: Note = ""


class Movement(Sourced):
    """The shape as measured. It is only compared with the computed one, and changes no force."""

    sag: Annotated[
        Number | None, About("Sag", "mm", "Since it was built, against the line between the outer supports.")
    ] = None
    spread: Annotated[
        Number | None, About("Spread", "mm", "How far it has moved away from the furthest support, on plan.")
    ] = None
    error: Annotated[
        NonNegative, About("Good to", "mm", "With the doubt about the shape as it was built.")
    ] = 10.0

    @model_validator(mode="after")
    def _has_a_value(self) -> Self:
        if self.sag is None and self.spread is None:
            raise ValueError(_("nothing is measured yet: give the 'sag' or the 'spread' in mm"))
        return self


class Grading(Model):
    """The worst of each feature, for `grades`. Of several sheets for one member, the weakest counts."""

    member: MemberName
    species: Annotated[Species, About("Species")]
    rule: Annotated[Rule, About("Rule")]
    knot: Annotated[NonNegative, About("Largest knot", "mm", "Its smallest diameter; 0 if there is none.")]
    knot_group: Annotated[
        NonNegative, About("Knot group", "mm", "The sum of the knots within 150 mm along one face. For UNI.")
    ] = 0.0
    face: Annotated[Side | None, About("Knots' face", help="If empty, the narrower.")] = None
    slope: Annotated[NonNegative, About("Slope of grain", "%", "1 in 10 is 10 %.")]
    tangential: Annotated[
        bool, About("Slope on a tangential face", help="UNI allows more there than on a radial one.")
    ] = False
    wane: Annotated[
        NonNegative,
        About("Wane", "mm", "What the narrower face lacks, at both edges. Drawn wane counts by itself."),
    ] = 0.0
    crack: Annotated[
        NonNegative,
        About("Drying cracks", "mm", "Their depth from both sides together. Drawn fissures count too."),
    ] = 0.0
    rings: Annotated[
        Positive | None, About("Ring width", "mm", "For DIN. If empty, the best grade is not given.")
    ] = None
    shake: Annotated[Shake, About("Ring shake", help="Or a frost crack, or a break.")] = "none"
    faces_seen: Annotated[int, Field(ge=1, le=4), About("Faces seen", help="Bare of paint and plaster.")] = 3
    note: Note = ""

    @model_validator(mode="after")
    def _can_be_graded(self) -> Self:
        if (self.rule, self.species) == ("DIN 4074", "chestnut"):
            raise ValueError(_("DIN 4074 gives chestnut no class: choose UNI 11119"))
        # Taken as they stand, these slips would give the best grade.
        if 0 < self.slope < _LEAST_SLOPE:
            message = _("a slope of {slope:g} % cannot be measured: for 1 in 10, give 10", slope=self.slope)
            raise ValueError(message)
        if small := [key for key in ("knot", "knot_group", "wane", "crack") if 0 < getattr(self, key) < 1]:
            raise ValueError(_("'{key}' is under 1 mm: give it in mm, not as a share", key=small[0]))
        return self
