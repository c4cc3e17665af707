"""A group of fasteners in shear, and its plainest kind: steel dowels or bolts."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from solver.language import N_, _
from solver.project.fields import About, Number
from solver.project.joints.common import Count, Placed, Size, Strength, UncertainSize, plausible
from solver.project.joints.corrosion import MayRust
from solver.project.joints.reinforcement import S235, AgainstSplitting, PlateSteel, require_washer
from solver.project.quantity import PositiveQuantity, Uncertain, mean_of

THICKEST_FASTENER = 36.0  # mm; (8.32) is stated up to 30

Wood = Literal["softwood", "hardwood", "lvl"]


_NO_DENSITY = N_("{value:g} kg/m³ is no timber's density: give it in kg/m³")
_Density = Annotated[PositiveQuantity, plausible(50, 1500, _NO_DENSITY)]
_Densities = Annotated[
    Annotated[_Density, Tag("(both)")] | Annotated[tuple[_Density, _Density], Tag("(each)")],
    Discriminator(lambda value: "(each)" if isinstance(value, list | tuple) else "(both)"),
]
_Angle = Annotated[Number, Field(ge=0, le=90)]
Planes = Annotated[Literal[1, 2], About("Shear planes")]
Part = Annotated[
    Literal["middle", "side"], About("The member is", help="The timber that it is joined to is the other.")
]


def require_fastener(d: float) -> None:
    """Refuses a diameter `d`, in mm, that is beyond the embedment formula."""
    if d > THICKEST_FASTENER:
        message = N_(
            "a fastener of {d:g} mm is beyond the embedment formula of EN 1995-1-1: give a diameter of "
            "{most:g} mm at most"
        )
        raise ValueError(_(message, d=d, most=THICKEST_FASTENER))


class Group(Placed):
    """Timber 1 is a side member, timber 2 the middle one. A row runs along the force."""

    needs_timber = False

    kind: str
    fastener: str
    planes: Planes = 2
    steel: Annotated[
        Literal["none", "outer", "central"],
        About("Steel plates", help="On the faces of the timber, or slotted into its middle."),
    ] = "none"
    plate: Annotated[Size | None, About("Plate thickness", "mm")] = None
    part: Part = "middle"
    t1: Annotated[
        UncertainSize | None, About("Side, t1", "mm", "Each side timber. If empty, from the section.")
    ] = None
    t2: Annotated[UncertainSize | None, About("Middle, t2", "mm", "If empty, from the section.")] = None
    d: Annotated[UncertainSize, About("Diameter, d", "mm")]
    fu: Annotated[Strength, About("Steel, fu", "MPa", "The fastener's tensile strength.")]
    yield_moment: str
    density: Annotated[
        _Densities | None,
        About("Density", "kg/m³", "For both, or side and middle. If empty, the timbers' own."),
    ] = None
    wood: Annotated[
        Wood | None, About("Wood", help="For k90. If empty, softwood unless its class is a D class.")
    ] = None
    angles: Annotated[
        tuple[_Angle, _Angle] | None,
        About("Force to grain", "°", "In the side and the middle timber. If not given, from the geometry."),
    ] = None
    per_row: Annotated[Count, About("In each row", help="Fasteners one behind the other.")] = 1
    rows: Annotated[Count, About("Rows")] = 1
    a1: Annotated[Size | None, About("Spacing, a1", "mm", "Within a row. If empty, the least allowed.")] = (
        None
    )
    a2: Annotated[Size | None, About("Row spacing, a2", "mm", "If empty, the least allowed.")] = None
    a3: Annotated[Size | None, About("To the end, a3", "mm", "If empty, the least allowed.")] = None
    washer: Annotated[
        Size | None,
        About("Washer", "mm", "Its diameter, for a bolt's rope effect. If empty, none is counted."),
    ] = None
    corrosion: MayRust = None
    plate_depth: Annotated[
        Size | None, About("Plate depth", "mm", "Across the rows. If empty, the plates are not checked.")
    ] = None
    fy: PlateSteel = S235
    screws: AgainstSplitting = None

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        d = mean_of(self.d)
        given = [mean_of(t) for t in (self.t1, self.t2) if t is not None]
        if len(given) == 2 and d > max(given):
            message = N_("a dowel of {d:g} mm is wider than the timber is thick: choose a thinner one")
            raise ValueError(_(message, d=d))
        require_fastener(d)
        for key, count in (("a1", self.per_row), ("a2", self.rows), ("a3", 2)):
            if count > 1 and (getattr(self, key) or 2 * d) <= d:
                message = N_("with '{key}' at {size:g} mm, holes of {d:g} mm leave no timber")
                raise ValueError(_(message, key=key, size=getattr(self, key), d=d))
        if self.washer is not None:
            require_washer(self.washer, d)
        return self

    @model_validator(mode="after")
    def _suits_its_plates(self) -> Self:
        if self.steel == "none":
            return self
        if self.plate is None and (self.steel == "outer" or self.plate_depth):
            raise ValueError(_("the steel plates need their thickness: give 'plate' in mm"))
        if self.steel == "central" and self.planes == 1:
            raise ValueError(_("a central plate has two shear planes: choose 2, or an outer plate"))
        if self.yield_moment != "ec5":
            raise ValueError(_("Blass's iteration is for timber to timber: choose 'ec5' with steel plates"))
        return self

    @property
    def own(self) -> int:
        """Which timber the member is: 0 for t1, 1 for t2."""
        if self.steel == "none":
            return int(self.part == "middle")
        return int(self.steel == "outer" and self.planes == 2)

    @property
    def timbers(self) -> tuple[int, ...]:
        return (0, 1) if self.steel == "none" else (self.own,)

    @property
    def densities(self) -> tuple[float | Uncertain, float | Uncertain] | None:
        """Of the side and the middle timber, which are drawn independently."""
        if self.density is None or isinstance(self.density, tuple):
            return self.density
        return self.density, self.density


class Dowel(Group):
    title = N_("dowels or bolts")

    kind: Literal["dowel"]
    fastener: Annotated[Literal["dowel", "bolt"], About("Fastener")] = "dowel"
    yield_moment: Annotated[
        Literal["ec5", "blass"],
        About("Yield moment", help="0.3·fu·d^2.6, or by iteration on the angle to which the dowel bends."),
    ] = "ec5"
