"""The ways in which a frame fails, in one table. Results, creep and the Eurocode check follow from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from solver.errors import Item
from solver.language import N_
from solver.structure.arithmetic import Value


class Ratios(NamedTuple):
    """A section's stresses over their strengths; none is negative."""

    tension: Value
    compression: Value
    bending_y: Value  # in the plane
    bending_z: Value
    shear: Value


@dataclass(frozen=True, eq=False)
class FailureMode:
    """With `formula` and `written`, the Eurocode check takes a member's mode up by itself."""

    key: str
    wording: str  # untranslated, for it also names the mode in results
    clause: str = ""  # of EN 1995-1-1, unless it names another code
    steel_clause: str = ""  # of EN 1993-1-1
    creeps: bool = True  # in timber, a lasting load brings it on
    by_strength: bool = True  # else the geometry decides it, and its utilisation is linear
    formula: Callable[[Ratios], Value] | None = None
    written: str = ""  # the formula, with the names of `Ratios` in curly brackets


# Checked along every segment, in the order in which `kernel.members.check_members` keeps them.
MEMBER_MODES = (
    TENSION := FailureMode("tension", N_("tension and bending"), "6.2.3 (6.17), (6.18)", "6.2.1 (6.2)"),
    COMPRESSION := FailureMode(
        "compression", N_("compression and bending"), "6.3.2 (6.23), (6.24)", N_("6.3.1, curve c, with (6.2)")
    ),
    SHEAR := FailureMode(
        "shear", N_("shear"), "6.1.7 (6.13)", "6.2.6 (6.19)", formula=lambda r: r.shear, written="{shear}"
    ),
    LATERAL_BUCKLING := FailureMode(
        "lateral", N_("lateral buckling"), "6.3.3", N_("6.3.2, by the rule for timber")
    ),
    SECTION_LOST := FailureMode("lost", N_("section lost"), "5.2", creeps=False, by_strength=False),
)
GOES_SLACK = FailureMode("slack", N_("goes slack"), "EN 1990 6.4.1", creeps=False, by_strength=False)
SLIDES = FailureMode("slides", N_("sliding off the walls"), "EN 1990 6.4.2", creeps=False, by_strength=False)
MECHANISM = FailureMode("mechanism", N_("mechanism"), creeps=False, by_strength=False)
JOINT = FailureMode("joint", "")  # each kind of joint words its own modes, and gives their clauses
ALL_MODES = (*MEMBER_MODES, GOES_SLACK, SLIDES, MECHANISM, JOINT)


class Mode(NamedTuple):
    """One item's failure in one way, wherever along it."""

    item: Item
    name: str  # its key, which `_` translates where it is shown


class Place(NamedTuple):
    """Where a mode is checked: each place has one utilisation."""

    mode: Mode
    kind: FailureMode
    members: tuple[str, ...] = ()  # those whose timber and decay matter to it
    span: int | None = None  # that its failure takes out; without one, the whole frame falls
    segment: int | None = None  # of a member's check
    zones: tuple[str, ...] = ()  # of decay, in that segment
    is_steel: bool = False
    can_fail: bool = True  # not a one-way member that the frame can do without

    @property
    def creeps(self) -> bool:
        return self.kind.creeps and not self.is_steel
