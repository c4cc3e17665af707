"""Proposed work, its scenarios and its costs. A repair acts only through a scenario that names it."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from solver.language import N_, _
from solver.project.fields import (
    About,
    At,
    From,
    MemberName,
    Model,
    Name,
    NonNegative,
    Note,
    Number,
    Positive,
    To,
    Year,
    of_kinds,
)
from solver.project.joints import Description
from solver.project.roof import AtticUse, Category

_Material = Annotated[Name | None, About("Material", help="If empty, the member's.", refers="materials")]
_Size = Annotated[Number, Field(ge=2, le=2000)]
_Share = Annotated[Number, Field(ge=0.05, le=1)]
_Stiffness = Annotated[Number, Field(ge=0.1)]
_Steel = Annotated[Name | None, About("Steel", help="If empty, S235.", refers="materials")]
_Depth = Annotated[_Size | None, About("Depth", "mm", "If empty, the member's.")]
_Pitch = Annotated[Number, Field(ge=0.2, le=3)]
_Point = tuple[Number, Number] | None
_Spacing = Annotated[
    Positive | None, Field(le=30), About("Truss spacing", "m", "Only for a project without roof loads.")
]


class Bolts(Model):
    """One group, of grade 4.6. Its rows run along the timber, as far apart as the edges allow."""

    d: Annotated[Number, Field(ge=8, le=30), About("Diameter", "mm")] = 16.0
    rows: Annotated[int, Field(ge=1, le=6), About("Rows")] = 2
    per_row: Annotated[int, Field(ge=1, le=20), About("In each row")] = 3
    spacing: Annotated[Number, Field(le=1500), About("Spacing", "mm", "Within a row.")] = 160.0

    @model_validator(mode="after")
    def _stand_apart(self) -> Self:
        if self.spacing < 5 * self.d:  # EN 1995-1-1 Table 8.4
            raise ValueError(
                _("bolts must stand at least {least:g} mm apart: space them wider", least=5 * self.d)
            )
        return self

    @property
    def count(self) -> int:
        return self.rows * self.per_row


_Bolts = Annotated[
    Bolts | None, About("Bolts", help="If given, they are checked, and count in place of the assumed share.")
]


class Work(Model):
    is_proposed_load: ClassVar[bool] = False

    year: Annotated[Year, About("Year", "year", "The first year in which the work counts.")]
    cost: Annotated[NonNegative | None, About("Cost", help="In any one currency, at today's prices.")] = None
    note: Note = ""
    truss: Annotated[Name | None, About("Truss", help="If empty, every truss.", refers="trusses")] = None


class Dry(Work):
    kind: Literal["dry"]
    zone: Annotated[Name | None, About("Zone", help="If empty, every zone.", refers="decay")] = None
    drying: Annotated[
        int, Field(ge=0, le=50), About("Drying time", "years", "The rot goes on until the timber is dry.")
    ] = 2


class Replace(Work):
    kind: Literal["replace"]
    member: MemberName
    section: Annotated[Name | None, About("Section", help="If empty, as before.", refers="sections")] = None
    material: _Material = None


class Along(Work):
    """Work on a stretch of one member."""

    member: MemberName
    begin: From = 0.0
    end: To = None


class Splice(Along):
    kind: Literal["splice"]
    efficiency: Annotated[
        _Share, About("Scarf carries", "× sound", "Its share of the sound member's resistance.")
    ] = 0.6
    fish: Annotated[
        _Size | None, About("Fish plates", "mm", "Two of S235, over a butt joint. If empty, a halved scarf.")
    ] = None
    bolts: _Bolts = None


class Plates(Along):
    kind: Literal["plates"]
    thickness: Annotated[_Size, About("Thickness", "mm", "Of each of the two plates.")]
    depth: _Depth = None
    material: _Material = None
    efficiency: Annotated[
        _Share, About("Bolts carry", "× sound", "Their share of the sound member's resistance.")
    ] = 0.6
    bolts: _Bolts = None


class Flitch(Along):
    """A steel plate in a slot. Over rot it carries all load; in sound timber it takes its share."""

    kind: Literal["flitch"]
    thickness: Annotated[_Size, About("Thickness", "mm")]
    depth: _Depth = None
    material: _Steel = None
    pitch: Annotated[_Pitch, About("Bolted every", "m", "In sound timber.")] = 0.6
    efficiency: Annotated[
        _Share, About("Bolts carry", "× sound", "Over rot: their share of the sound member's resistance.")
    ] = 0.6
    bolts: _Bolts = None


class Sister(Along):
    kind: Literal["sister"]
    width: Annotated[_Size, About("Width", "mm")]
    depth: _Depth = None
    material: _Material = None
    pitch: Annotated[_Pitch, About("Bolted every", "m")] = 0.6


class NewJoint(Work):
    kind: Literal["joint"]
    joint: Annotated[Name, About("Joint", refers="joints")]
    becomes: Annotated[Description, About("Becomes", help="The whole joint as it will be, in the old place.")]


class Fitted(Work):
    """A new part that may be put in tight or loose."""

    preload: Annotated[
        NonNegative | None,
        About(
            "Preload",
            "kN",
            "Its force under the permanent loads when fitted; 0 is just snug. If empty, it is tightened "
            "until it has its full share of them.",
        ),
    ] = None
    slack: Annotated[
        NonNegative, Field(le=200), About("Slack", "mm", "The play that must close before it bears.")
    ] = 0.0

    @model_validator(mode="after")
    def _is_tight_or_loose(self) -> Self:
        if self.preload and self.slack:
            raise ValueError(_("has both a 'preload' and 'slack': keep one"))
        return self


class NewMember(Fitted):
    """A collar, strut or post. Each end is a node, or else a point on a member."""

    kind: Literal["member"]
    first: Annotated[Name | None, About("From node", refers="nodes")] = None
    first_at: Annotated[_Point, About("From the point x, y", "m", "On a member.")] = None
    last: Annotated[Name | None, About("To node", refers="nodes")] = None
    last_at: Annotated[_Point, About("To the point x, y", "m", "On a member.")] = None
    section: Annotated[Name, About("Section", refers="sections")]
    material: Annotated[Name, About("Material", refers="materials")]
    carries: Annotated[Literal["both", "compression", "tension"], About("Carries")] = "both"
    joint: Annotated[Description | None, About("Joint", help="At both ends. If empty, not checked.")] = None

    @model_validator(mode="after")
    def _has_two_ends(self) -> Self:
        for end in ("first", "last"):
            if getattr(self, end) is None and getattr(self, f"{end}_at") is None:
                raise ValueError(_("lacks an end: give the node '{end}', or the point '{end}_at'", end=end))
        if self.slack and self.carries == "both":
            raise ValueError(_("only a member that carries one way can be slack: say what it carries"))
        return self


class Rod(Fitted):
    kind: Literal["rod"]
    first: Annotated[Name, About("From node", refers="nodes")]
    last: Annotated[Name, About("To node", refers="nodes")]
    diameter: Annotated[_Size, About("Diameter", "mm", "At the root of the thread.")]
    material: _Steel = None
    stiffness: Annotated[
        _Stiffness, About("Anchorages", "kN/mm", "The stiffness of both together, in series.")
    ] = 10.0
    hangers: Annotated[
        Positive | None,
        Field(ge=0.2),
        About("Hung every", "m", "Hangers carry its weight. If empty, it bends as a beam from end to end."),
    ] = None


class Prop(Fitted):
    kind: Literal["prop"]
    member: MemberName
    at: At
    height: Annotated[Positive, Field(ge=0.1, le=30), About("Height", "m", "Down to what it stands on.")]
    section: Annotated[Name, About("Section", refers="sections")]
    material: Annotated[Name, About("Material", refers="materials")]
    stiffness: Annotated[_Stiffness, About("Footing", "kN/mm", "The stiffness of what it stands on.")] = 5.0


class Lighten(Work):
    kind: Literal["lighten"]
    action: Annotated[
        Name | None, About("Action", help="If empty, the covering of the roof loads.", refers="actions")
    ] = None
    factor: Annotated[Number, Field(ge=0, le=1), About("What is left", "× loads", "0.6 for 60 %.")]


class NewLoad(Work):
    is_proposed_load = True

    kind: Literal["load"]
    q: Annotated[
        Number,
        Field(ge=-30, le=30),
        About("Load", "kN/m²", "Per area of slope or ceiling. If negative, it comes off what is there."),
    ]
    slope: Annotated[Literal["both", "left", "right", "ceiling"], About("Lies on")] = "both"
    begin: Annotated[
        NonNegative,
        Field(alias="from"),
        About("From", "m", "Up from the eaves; on the ceiling, from the left."),
    ] = 0.0
    end: To = None
    category: Annotated[
        Category | None, About("Imposed, of category", help="If empty, it is permanent. E is storage.")
    ] = None
    spacing: _Spacing = None


class NewUse(Work):
    is_proposed_load = True

    kind: Literal["use"]
    q: Annotated[NonNegative, Field(le=15), About("Attic load qk", "kN/m²", "In place of today's.")]
    category: AtticUse = "A"
    action: Annotated[
        Name | None,
        About("In place of", help="If empty, the attic load of the roof loads.", refers="actions"),
    ] = None
    spacing: _Spacing = None


AnyRepair = (
    Dry | Replace | Splice | Plates | Flitch | NewJoint | Lighten | Sister | NewMember | Rod | Prop | NewLoad
    | NewUse
)  # fmt: skip

# In the order in which one year's work is done: a rod is fitted after weight has come off, and before more
# goes on.
KINDS: dict[str, tuple[type[AnyRepair], str]] = {
    "dry": (Dry, N_("Stop the water")),
    "replace": (Replace, N_("Replace a member")),
    "splice": (Splice, N_("Replace an end")),
    "plates": (Plates, N_("Add side plates")),
    "flitch": (Flitch, N_("Add a flitch plate")),
    "joint": (NewJoint, N_("Mend a joint")),
    "lighten": (Lighten, N_("Lighten the roof")),
    "sister": (Sister, N_("Add a sister")),
    "member": (NewMember, N_("Add a collar or strut")),
    "rod": (Rod, N_("Add a rod")),
    "prop": (Prop, N_("Add a prop")),
    "load": (NewLoad, N_("Add a load")),
    "use": (NewUse, N_("Change the attic’s use")),
}
_KIND = of_kinds(KINDS, N_("needs a 'kind', in curly brackets with its year: one of {kinds}"))
Repair = Annotated[AnyRepair, Field(discriminator="kind"), _KIND]


class Scenario(Model):
    repairs: Annotated[tuple[Name, ...], About("Repairs", refers="repairs")] = ()
    note: Note = ""

    @model_validator(mode="after")
    def _names_each_once(self) -> Self:
        if twice := [name for name in self.repairs if self.repairs.count(name) > 1]:
            raise ValueError(_("names repair '{name}' twice: list each once", name=twice[0]))
        return self


class Costs(Model):
    """All at today's prices, in the currency of the repairs' costs."""

    currency: Annotated[str, Field(max_length=12), About("Currency", help="Such as EUR. Only a label.")] = ""
    failure: Annotated[
        NonNegative | None,
        About("Failure", help="All that follows when a member or joint fails: damage, closure and harm."),
    ] = None
    scaffold: Annotated[
        NonNegative, About("Scaffold", help="Access and setting up: paid once in each year with any work.")
    ] = 0.0
    discount: Annotated[
        NonNegative,
        Field(lt=1),
        About("Discount", "a year", "The real rate, without inflation: 0.02 for 2 %."),
    ] = 0.02
    inspection: Annotated[
        NonNegative | None, About("Inspection", help="Of one visit. If empty, none is planned.")
    ] = None
    reading_error: Annotated[
        Positive, About("Error of a reading", "mm", "The standard deviation of a measured depth of decay.")
    ] = 3.0
