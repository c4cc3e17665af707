"""What every kind of joint is worked out from, and what it answers.

A `JointSite` is the geometry and the forces, a `JointState` the sizes and strengths: means, samples or
characteristic values alike. Sizes are in mm, strengths in MPa, densities in kg/m³ and angles in degrees;
capacities in kN and kNm.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, NamedTuple, TypeVar

import numpy as np

from solver.project.joints.corrosion import Rusting
from solver.project.joints.dowel import Wood
from solver.project.quantity import Uncertain
from solver.structure.arithmetic import Value
from solver.structure.decay import Loss
from solver.structure.joints.cuts import Cut
from solver.structure.response import Linear, combined

TRACE = 0.01  # mm: what is left of a size that has gone, so that a capacity nears zero and nothing is NaN
HINGE = 1e-9  # kNm/rad for a joint that turns freely: so little that the kernel sees any mechanism

Role = Literal["own", "other"]
OWN: tuple[Role, ...] = ("own",)
OTHER: tuple[Role, ...] = ("other",)
BOTH = OWN + OTHER
Forces = tuple[Linear, Linear, Linear]  # axial, shear and moment
Quantities = dict[str, tuple[str, float | Uncertain]]  # name: unit and quantity
J = TypeVar("J")


class DrawnTimber(NamedTuple):
    """A timber as drawn."""

    name: str = ""
    width: float = math.inf
    depth: float = math.inf
    wood: Wood = "softwood"
    is_glulam: bool = False
    density: float = 350.0  # characteristic


class BucklingLength(NamedTuple):
    """How a timber buckles about one axis, beside a joint."""

    length: float  # mm
    decayed: float  # the weight of its decayed stretches in its stiffness, 0 to 1


@dataclass(frozen=True)
class JointSite:
    """`own` is the member whose end this is, and `other` the timber that it is joined to."""

    own: DrawnTimber
    other: DrawnTimber | None
    angle: float  # between the two, 0 to 90°
    forces: Forces  # at the end; the shear is positive where it draws the joint towards the acute side
    # On each side of the node; the shear is positive where the node draws that side towards the member.
    other_forces: tuple[Forces, ...] = ()
    reaction: Linear | None = None  # of the wall, pressing upwards
    lies_on_wall: bool = False  # the other timber ends here, flat on that wall
    to_hold: float = 0.0  # from the end to where an eccentricity has died away
    is_held: bool = False  # the end is not pinned
    can_pull: bool = True
    other_ends: bool = True  # just beyond the joint, where its end grain lies open
    other_runs_on: bool = False  # to something that holds it, on both sides
    opposite_notch: float = 0.0  # cut into the other timber from its far face
    rot_reach: float | None = None  # from the end to where decay under the member stops
    moment_gradient: Linear = field(default_factory=dict)  # of the member's moment, per m from its end
    other_gradient: Linear = field(default_factory=dict)  # the same of the other timber, on its first side
    free: float = 0.0  # over which a steel plate may buckle, if that is more than the end distance
    # To the other timber's ends on the obtuse and the acute side, 0 at the node; None outside a frame.
    to_ends: tuple[float, float] | None = None
    cuts: dict[Role, Cut] = field(default_factory=dict)  # by all joints at the node
    decay_is_eccentric: bool = True
    # In the plane and out of it, on each side of the node; none at a pin, which buckling does not bend.
    columns: dict[Role, tuple[tuple[BucklingLength, BucklingLength], ...]] = field(default_factory=dict)

    @property
    def sin(self) -> float:
        return math.sin(math.radians(self.angle))

    @property
    def cos(self) -> float:
        return math.cos(math.radians(self.angle))

    @property
    def is_bare(self) -> bool:
        """Nothing is known of the timbers but what the joint itself says."""
        return math.isinf(self.own.depth)

    def piece(self, role: Role) -> DrawnTimber:
        """The member again, where it is joined to no timber."""
        return self.own if role == "own" else self.other or self.own

    @property
    def pulled_share(self) -> float:
        """Of a pull across the other timber, the least that one side of the joint takes."""
        return 0.5 if self.other_runs_on else 1.0

    def moment_at(self, distance: float) -> Linear:
        """The member's, this many mm from its end; the load on that short stretch is left out."""
        return combined((1.0, self.forces[2]), (1e-3 * distance, self.moment_gradient))

    def along(self, angle: float) -> Linear:
        """The member's pull in a direction that is turned from its axis towards the acute side."""
        turn = math.radians(angle)
        return combined((math.cos(turn), self.forces[0]), (math.sin(turn), self.forces[1]))


class Timber(NamedTuple):
    """In `loss`, top is the face that the other timber meets, or the member's face on the obtuse side."""

    width: Value
    depth: Value
    E: Value
    density: Value
    fm: Value
    ft0: Value
    fc0: Value
    fv: Value  # allowing for cracks
    fc90: Value
    fv_uncracked: Value
    fv_heel: Value  # with the German annex's kcr
    splitting: Value  # the 14 of (8.4)
    loss: Loss = Loss()
    wane: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)  # at the two top and the two bottom corners
    unfissured: float = 1.0  # the share of the width

    def waney(self, face: str, below: Value = 0.0) -> Value:
        """The width that wane takes from a plane at this depth under the top or the bottom."""
        sizes = self.wane[:2] if face == "top" else self.wane[2:]
        return sum(np.maximum(size - below, 0.0) for size in sizes if size)

    def with_fissures(self) -> "Timber":
        """Measured cracks replace those that kcr allows for, where they are deeper."""
        if self.unfissured == 1:
            return self
        fv = self.unfissured * self.fv_uncracked
        cracked = {key: np.minimum(getattr(self, key), fv) for key in ("fv", "fv_heel")}
        return self._replace(**cracked, fv_uncracked=fv, splitting=self.unfissured * self.splitting)

    @property
    def outer_width(self) -> Value:
        return left(self.width - self.loss.front - self.loss.back)

    @property
    def outer_depth(self) -> Value:
        return left(self.depth - self.loss.top - self.loss.bottom)

    @property
    def lost_width(self) -> Value:
        """On a line through the middle."""
        return self.loss.front + self.loss.back + self.loss.core_width

    @property
    def underside(self) -> Value:
        """The width that can bear on its bottom face."""
        return left(self.width - self.lost_width - self.waney("bottom"))

    @property
    def lost_edge(self) -> Value:
        """The worse of top and bottom."""
        return np.maximum(self.loss.top, self.loss.bottom)

    @property
    def lost_side(self) -> Value:
        """The worse of front and back."""
        return np.maximum(self.loss.front, self.loss.back)

    @property
    def lost_length(self) -> Value:
        """Open end grain is taken to rot as deep as the worst face."""
        return np.maximum(self.lost_edge, self.lost_side)

    def compression_at(self, angle: float) -> Value:
        """The strength at `angle` degrees to the grain: (6.16), with kc,90 = 1."""
        across = math.sin(math.radians(angle)) ** 2
        return 1 / (across / self.fc90 + (1 - across) / self.fc0)


class Note(NamedTuple):
    """One line of a capacity's working, as `JointState.note` and `JointState.sound` write it."""

    symbol: str
    value: Value
    unit: str
    origin: str
    whole: Value = None


class JointState(NamedTuple):
    """A capacity `note`s each value as it finds it, which writes its working if anyone is to read that."""

    own: Timber
    other: Timber  # the member again, where it is joined to no timber
    values: dict[str, Value]  # of the joint's own quantities
    rust: Value = 0.0  # mm from each face of the steel
    found: Value = 1.0  # 0 before the survey, whose damage the past is not credited with having borne
    working: list[Note] | None = None

    def timber(self, role: Role) -> Timber:
        return self.own if role == "own" else self.other

    @property
    def narrower(self) -> Value:
        """The lesser of the two widths as built."""
        return np.minimum(self.own.width, self.other.width)

    def rusted(self, size: Value) -> Value:
        """What is left of a steel part's thickness or diameter."""
        return left(size - 2 * self.rust)

    def note(self, symbol: str, value: Value, unit: str = "", origin: str = "", whole: Value = None) -> Value:
        """Returns the `value`. `origin` is its meaning, or after "= " its formula in the symbols before it.

        The symbols of `working.USUAL` need no unit or origin.
        """
        if self.working is not None:
            self.working.append(Note(symbol, value, unit, origin, whole))
        return value

    def sound(self, symbol: str, size: Value, whole: Value, meaning: str) -> Value:
        """Notes and returns the `size` that is left of a `whole`, in mm."""
        return self.note(symbol, size, "mm", meaning, whole)

    @property
    def unwritten(self) -> "JointState":
        """For a value whose own working is not to be shown."""
        return self._replace(working=None)


class Capacity(NamedTuple):
    """In kN and kNm; None is no limit. A negative `compression` continues the line of tension."""

    tension: Value = None
    compression: Value = None
    shear: Value = None
    moment: Value = None

    def reciprocals(self, factor: float = 1.0) -> list[Value]:
        """1/(`factor`·capacity) of each: the utilisation for each kN or kNm."""
        return [None if part is None else 1 / (factor * part) for part in self]


class JointMode(NamedTuple):
    """One way to fail, of utilisation √((N/RN)² + (V/RV)²) + |M|/RM."""

    name: str  # its key, which `_` translates where it is shown
    clause: str
    formula: str  # of RN (or RN,t and RN,c), RV and RM, in N and mm, with "; " between them
    forces: Forces
    capacity: Callable[[JointState], Capacity]
    timbers: tuple[Role, ...] = ()  # those whose decay matters
    rusts: bool = False
    is_steel: bool = False
    ceiling: Linear | None = None  # the axial force counts only up to this
    section: tuple[Role, int] | None = None  # of a timber's own check: which, and on which side of the node
    alternates: bool = False  # 8.1.5 applies
    turn: float | None = None  # its axial force is the member's in this direction, as in `Site.along`
    acts: str = ""  # what its forces are, if neither that nor the member's own
    service_class: int = 0  # of a damp stretch that reaches it

    def worked(self, state: JointState) -> tuple[Capacity, list[Note]]:
        """Its capacity, with the working."""
        working: list[Note] = []
        return self.capacity(state._replace(working=working)), working


class Stiffness(NamedTuple):
    """In kN/mm and kNm/rad; None is rigid."""

    along: Value = None
    across: Value = None
    turning: Value = None


MECHANICS: dict[str, type["Mechanics[Any]"]] = {}  # by kind


@dataclass(frozen=True)
class Mechanics(Generic[J]):
    """One kind of joint at one site. A subclass names its kind: `class Pegs(Mechanics[Peg], kind="peg")`."""

    joint: J
    site: JointSite = field(repr=False)

    def __init_subclass__(cls, kind: str = "") -> None:
        super().__init_subclass__()
        if kind:
            MECHANICS[kind] = cls

    @property
    def corrosion(self) -> Rusting | None:
        return getattr(self.joint, "corrosion", None)

    @property
    def eccentricity(self) -> float:
        """How far the force passes from the member's axis, on the obtuse side."""
        return 0.0

    @property
    def length(self) -> float:
        """How far the joint reaches from its node, if that is beyond the timbers' depth."""
        return 0.0

    def stretch(self, role: Role) -> tuple[float, float]:
        """Between these distances from the node, a timber's decay and defects count."""
        reach = max(self.length, self.site.own.depth, self.site.piece("other").depth)
        return -reach, reach

    @property
    def has_slipped(self) -> bool:
        return False

    @property
    def carries_moment(self) -> bool:
        return False

    def quantities(self) -> Quantities:
        return {}

    def cuts(self) -> dict[Role, Cut]:
        """What this joint alone takes from its timbers."""
        return {}

    def cut(self, role: Role) -> Cut:
        """With what its neighbours at the node take."""
        return self.site.cuts.get(role) or self.cuts()[role]

    def modes(self) -> list[JointMode]:
        raise NotImplementedError

    def stiffness(self, state: JointState) -> Stiffness:
        return Stiffness()

    def sources(self, state: JointState) -> Iterator[str]:
        """What a checker cannot read from the modes: where the stiffness and the rules come from."""
        return iter(())

    def refusals(self) -> Iterator[str]:
        """Why it cannot be built, with the remedy."""
        return iter(())

    def doubts(self) -> Iterator[str]:
        """The detailing rules that it breaks."""
        return iter(())

    def unchecked(self) -> Iterator[str]:
        """The ways of failing that it has no mode for."""
        return iter(())


def left(size: Value) -> Value:
    """What is left of a `size`: never less than TRACE, so that it can divide."""
    return np.maximum(size, TRACE)


def clamp(value: Value, low: Value, high: Value) -> Value:
    return np.minimum(np.maximum(value, low), high)


def as_forces(axial: Linear | None = None, shear: Linear | None = None) -> Forces:
    """These forces, with no moment."""
    return axial or {}, shear or {}, {}


def utilisation(capacity: Capacity, axial: Value, shear: Value, moment: Value) -> Value:
    """As the kernel has it, but never negative. Forces are in kN and kNm, with tension positive."""
    tension, compression, sliding, turning = (0.0 if part is None else 1 / part for part in capacity)
    along = np.maximum(np.maximum(axial * tension, -axial * compression), 0.0)
    return np.hypot(along, shear * sliding) + np.abs(moment) * turning
