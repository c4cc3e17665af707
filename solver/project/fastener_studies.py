"""The two studies of a fastener by itself. Each is a file of its own, and can be kept with a project."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from solver.errors import InputError
from solver.language import N_, _, duration
from solver.probability.copulas import Copula
from solver.project.fields import About, Filed, Model, Name, NonNegative, Number, PartialFactor, Positive
from solver.project.joints.common import PLACE, Strength
from solver.project.joints.corrosion import Corrosion
from solver.project.joints.dowel import Dowel
from solver.project.quantity import NonNegativeQuantity, PositiveQuantity, Uncertain, mean_of

MOST_FASTENERS = 40
MOST_STUDIES = 50
LONGEST_PERIOD = 1000  # years
HINGES = {1: N_("one hinge"), 2: N_("two hinges")}

_Share = Annotated[Number, Field(gt=0, lt=1)]


def _is_a_fraction(ratio: float | Uncertain) -> float | Uncertain:
    if mean_of(ratio) > 1:
        raise ValueError(
            _("cannot be {ratio:g}: give a fraction of the tensile strength, like 0.6", ratio=mean_of(ratio))
        )
    return ratio


class TypedCopula(Model):
    """Its first variable is the embedment strength, and its second the yield moment."""

    family: Annotated[Literal["gaussian", "gumbel", "clayton", "frank"], About("Family")]
    parameter: Annotated[Number, About("Parameter")]
    rotation: Annotated[Literal[0, 90, 180, 270], About("Rotation", "°")] = 0

    @model_validator(mode="after")
    def _exists(self) -> Self:
        try:
            self.build()
        except InputError as error:
            raise ValueError(str(error)) from None
        return self

    def build(self) -> Copula:
        return Copula(self.family, self.parameter, self.rotation)


class TypedCopulas(Model):
    side: Annotated[TypedCopula | None, About("Side timber", help="If not given, independent.")] = None
    middle: Annotated[TypedCopula | None, About("Middle timber", help="If not given, independent.")] = None


class DowelStudy(Filed):
    """After Aquino et al., whose loads and factors are the defaults."""

    joint: Annotated[Dowel, About("Joint")]
    hinges: Annotated[Literal[1, 2], About("Mode", help="Plastic hinges for each shear plane.")] = 1
    permanent: Annotated[NonNegativeQuantity, About("Permanent load", "kN")] = Uncertain(
        dist="normal", mean=1.0, cov=0.1
    )
    variable: Annotated[NonNegativeQuantity, About("Variable load", "kN", "Its annual maximum.")] = Uncertain(
        dist="gumbel", mean=1.2, cov=0.4
    )
    gamma_g: Annotated[PartialFactor, About("γG")] = 1.35
    gamma_q: Annotated[PartialFactor, About("γQ")] = 1.5
    gamma_m: Annotated[PartialFactor, About("γM")] = 1.3
    fixed_fu: Annotated[
        bool, About("Hold fu at its mean", help="Then the timber alone moves the yield moment.")
    ] = False
    correlation: Annotated[
        Number,
        Field(ge=0, le=1),
        About("Fasteners alike", help="The correlation of the steel, and of the timber, at two fasteners."),
    ] = 0.8
    simulations: Annotated[
        int, Field(ge=100, le=20_000), About("Simulated tests", help="The copulas are fitted to so many.")
    ] = 1000
    copulas: Annotated[
        TypedCopulas | None, About("Typed copulas", help="To compare with the inferred ones.")
    ] = None

    @model_validator(mode="after")
    def _stands_alone(self) -> Self:
        joint = self.joint
        for key in PLACE:
            if getattr(joint, key) is not None:
                raise ValueError(
                    _("the joint's key '{key}' belongs to a truss: remove it from the study", key=key)
                )
        for key in (*(f"t{timber + 1}" for timber in joint.timbers), "density"):
            if getattr(joint, key) is None:
                raise ValueError(_("the joint lacks '{key}', which the study needs: give it", key=key))
        if (count := joint.per_row * joint.rows) > MOST_FASTENERS:
            text = N_("{count} fasteners are too many for the study: give {most} at most")
            raise ValueError(_(text, count=count, most=MOST_FASTENERS))
        if mean_of(self.permanent) + mean_of(self.variable) <= 0:
            raise ValueError(_("both loads are 0: give a permanent or a variable load in kN"))
        return self


class Fatigue(Model):
    stress_range: Annotated[
        PositiveQuantity, About("Stress range", "MPa", "Of every cycle, on the area as new.")
    ]
    cycles: Annotated[PositiveQuantity, About("Cycles", "a year")]
    category: Annotated[
        Strength, About("Detail category", "MPa", "EN 1993-1-9: the range that lasts 2 million cycles.")
    ] = 50.0
    miner: Annotated[PositiveQuantity, About("Miner's sum", help="At which the bolt breaks.")] = 1.0
    limit_ratio: Annotated[
        PositiveQuantity,
        AfterValidator(_is_a_fraction),
        About("Fatigue limit / fu", help="The limit is this ratio, times fu, over the safety factor."),
    ] = Uncertain(dist="uniform", min=0.5, max=0.8)
    safety_factor: Annotated[PositiveQuantity, About("Safety factor", help="On the fatigue limit.")] = (
        Uncertain(dist="uniform", min=1.5, max=2.0)
    )
    k: Annotated[
        NonNegativeQuantity,
        About("Weakening, k", "1/mm", "The share of the fatigue strength that each mm of rust takes."),
    ] = 0.3
    initiation: Annotated[
        _Share, About("Crack starts at", help="A share of the fatigue life; for the Markov chains only.")
    ] = 0.5
    first_crack: Annotated[
        _Share, About("First crack", help="Its depth over the critical one; for the Markov chains only.")
    ] = 0.05


class BoltStudy(Filed):
    """After Afifi et al. Time runs from when the steel was new."""

    d: Annotated[Number, Field(ge=3, le=200), About("Diameter, d", "mm", "Nominal, as new.")]
    threaded: Annotated[bool, About("Threaded", help="Then the thread's stress area counts.")] = True
    area: Annotated[Positive | None, About("Area", "mm²", "If empty, from the diameter.")] = None
    fy: Annotated[Strength, About("Yield, fy", "MPa", "Not the characteristic value.")]
    fu: Annotated[Strength, About("Tensile, fu", "MPa", "Not the characteristic value.")]
    preload: Annotated[NonNegativeQuantity, About("Preload", "kN")] = 0.0
    load: Annotated[
        NonNegativeQuantity, About("Load", "kN", "The largest pull of the period. It adds to the preload.")
    ] = 0.0
    failure: Annotated[Literal["yield", "rupture"], About("Tension fails by")] = "yield"
    years: Annotated[int, Field(ge=1, le=LONGEST_PERIOD), About("Period", "years", "From new.")] = 50
    age: Annotated[NonNegative, About("Age now", "years")] = 0.0
    accepted: Annotated[
        Number,
        Field(ge=0.001, le=0.5),
        About("Accepted chance", help="Of failure since new. The remaining life ends when it is reached."),
    ] = 0.01
    corrosion: Annotated[Corrosion, About("Corrosion")] = Corrosion()
    fatigue: Annotated[Fatigue | None, About("Fatigue")] = None
    note: Annotated[str, About("Note", help="Printed with the results.")] = ""

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if mean_of(self.fy) > mean_of(self.fu):
            message = _(
                "the yield strength, {fy:g} MPa, is above the tensile strength, {fu:g} MPa: correct one of "
                "them"
            )
            raise ValueError(message.format(fy=mean_of(self.fy), fu=mean_of(self.fu)))
        if self.area is not None and self.area > 0.79 * self.d**2:
            raise ValueError(
                _("a bar of {d:g} mm cannot have {area:g} mm²: correct one of them", d=self.d, area=self.area)
            )
        if mean_of(self.preload) + mean_of(self.load) <= 0 and self.fatigue is None:
            raise ValueError(_("the bolt carries nothing: give a 'preload', a 'load' or 'fatigue'"))
        if self.age > self.years:
            message = _("the bolt is {age} old, but the period ends {years} from new: lengthen the period")
            raise ValueError(message.format(age=duration(self.age), years=duration(self.years)))
        if self.corrosion.since is not None:
            raise ValueError(
                _("the corrosion's 'since' belongs to a truss: give the bolt's 'age' in its place")
            )
        return self


class Studies(Model):
    """Copies that stand by themselves: they do not follow the truss."""

    dowels: Annotated[dict[Name, DowelStudy], Field(max_length=MOST_STUDIES), About("Dowel studies")] = {}
    bolts: Annotated[dict[Name, BoltStudy], Field(max_length=MOST_STUDIES), About("Bolt studies")] = {}
