"""The joints of the last 150 years, besides dowels and bolts."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver.language import N_, _
from solver.project.fields import About, Number
from solver.project.joints.common import Count, Placed, Size, Strength
from solver.project.joints.corrosion import MayRust
from solver.project.joints.dowel import Group, Part, Planes
from solver.project.joints.reinforcement import GRADE_4_6, S235, BoltSteel, PlateSteel
from solver.project.quantity import lognormal, mean_of

THICKEST_NAIL = 8.0  # mm, 8.3.1.1(6)

_Moment = Annotated[Literal["ec5"], About("Yield moment")]


class Driven(Group):
    """The head is in timber 1 or in a steel plate, and the point in the next timber."""

    yield_moment: _Moment = "ec5"
    planes: Planes = 1
    steel: Annotated[Literal["none", "outer"], About("Steel plates", help="Under the heads.")] = "none"
    part: Part = "side"
    washer: Annotated[
        Size | None, About("Head", "mm", "Its diameter, for the rope effect. If empty, none is counted.")
    ] = None
    length: Annotated[Size, About("Length", "mm", "Under the head.")]
    predrilled: Annotated[bool, About("Pre-drilled")] = False
    both_faces: Annotated[
        bool,
        About("From both faces", help="Each ends in the middle timber. The rows are those of one face."),
    ] = False

    @model_validator(mode="after")
    def _can_be_driven(self) -> Self:
        if self.both_faces and self.planes == 1:
            raise ValueError(_("fasteners from both faces need a side piece on each: choose 2 shear planes"))
        if self.steel == "outer" and self.planes == 2 and not self.both_faces:
            raise ValueError(_("no point passes through a steel plate: set 'both_faces', or choose 1 plane"))
        return self


class Nail(Driven):
    title = N_("nails")

    kind: Literal["nail"]
    fastener: Annotated[
        Literal["round", "square"], About("Shank", help="A ringed nail counts as a smooth round one.")
    ] = "round"
    fu: Annotated[Strength, About("Steel, fu", "MPa", "Of drawn wire; a forged nail has about half.")] = (
        lognormal(652, 0.05)
    )

    @model_validator(mode="after")
    def _is_a_nail(self) -> Self:
        if mean_of(self.d) > THICKEST_NAIL:
            raise ValueError(_("above 8 mm a nail follows the rules for dowels: choose that kind"))
        return self


class Screw(Driven):
    title = N_("screws")

    kind: Literal["screw"]
    fastener: Annotated[Literal["screw"], About("Fastener")] = "screw"
    fu: Annotated[Strength, About("Steel, fu", "MPa", "The default suits a coach screw.")] = GRADE_4_6
    core: Annotated[Size | None, About("Core, d1", "mm", "Under the thread. If empty, 0.6 d.")] = None
    thread: Annotated[Size | None, About("Thread", "mm", "If empty, 0.6 of the length.")] = None

    @model_validator(mode="after")
    def _has_a_thread(self) -> Self:
        if (self.core or 0) >= mean_of(self.d):
            raise ValueError(_("the core must be thinner than the thread's diameter 'd': correct either"))
        return self


class Connector(Group):
    """One in each shear plane, round each bolt."""

    yield_moment: _Moment = "ec5"
    fastener: Annotated[Literal["bolt"], About("Fastener")] = "bolt"
    fu: BoltSteel = GRADE_4_6
    dc: Annotated[
        Number, Field(ge=30, le=200), About("Connector, dc", "mm", "Its diameter, or a square one's side.")
    ]
    he: Annotated[Size, About("Embedded, he", "mm", "How deep it enters each timber.")]

    @model_validator(mode="after")
    def _surrounds_its_bolt(self) -> Self:
        if self.dc < 2 * mean_of(self.d):
            raise ValueError(_("the connector is hardly wider than its bolt: check 'dc' and 'd'"))
        for key, count in (("a1", self.per_row), ("a2", self.rows), ("a3", 2)):
            if count > 1 and (getattr(self, key) or self.dc) < self.dc / (1 + (key == "a3")):
                raise ValueError(_("the connectors do not fit: make '{key}' larger", key=key))
        return self


class Ring(Connector):
    """Types A and B of EN 912: split rings, and against steel, shear plates."""

    title = N_("split rings")

    kind: Literal["ring"]


class Toothed(Connector):
    title = N_("toothed plates")

    kind: Literal["toothed"]
    type: Annotated[
        Literal["C1-C9", "C10-C11"],
        About("Type", help="Of EN 912: pressed from sheet, like Bulldog, or cast with spikes, like Geka."),
    ] = "C1-C9"


class Shoe(Placed):
    """A steel plate on each face, bolted to the member and to a timber that ends there. It takes their ends'
    place, and stands on the wall if there is one."""

    title = N_("steel shoe")
    needs_timber = False
    is_pushed = True

    kind: Literal["shoe"]
    plate: Annotated[Size, About("Plate thickness", "mm", "Of each of the two.")] = 10.0
    plate_depth: Annotated[Size | None, About("Plate depth", "mm", "If empty, that of each timber.")] = None
    fy: PlateSteel = S235
    d: Annotated[Number, Field(ge=6, le=30), About("Bolt diameter", "mm")] = 20.0
    fu: BoltSteel = GRADE_4_6
    per_row: Annotated[Count, Field(ge=2), About("In each row", help="In each timber.")] = 3
    rows: Annotated[Count, About("Rows")] = 2
    a1: Annotated[Size, About("Spacing, a1", "mm", "Within a row.")] = 150.0
    a2: Annotated[Size | None, About("Row spacing, a2", "mm", "If empty, the least allowed.")] = None
    reach: Annotated[
        Size | None,
        About("To the first bolt", "mm", "From the node. Rot that stops 7 d before the bolt does not count."),
    ] = None
    other_reach: Annotated[Size | None, About("In the other timber", "mm", "The same distance there.")] = None
    corrosion: MayRust = None

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if min(self.a1, self.a2 or self.a1) <= self.d:
            raise ValueError(_("the bolts' holes leave no timber between them: space them wider"))
        return self
