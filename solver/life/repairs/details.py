"""The connections that the work needs, as it leaves them to be sized."""

from dataclasses import dataclass
from itertools import pairwise

from solver.life.repairs.bolting import Overlap, Ply
from solver.project.model import TOLERANCE
from solver.project.repairs import Bolts

Stretch = tuple[float, float]  # m along a member


@dataclass(frozen=True)
class Bridge:
    """New material that carries all of a member's load over `gap`, with a group of bolts beyond each end."""

    repair: str
    member: str
    overlap: Overlap
    gap: Stretch
    length: float  # m, of the member
    room: Stretch  # in which the groups must lie
    bolts: Bolts | None  # if the repair gives them
    assumed: float  # else: the share of the sound member's resistance that the model takes for them

    @property
    def cuts(self) -> list[tuple[float, int]]:
        """The ends of the gap that lie within the member, each with the direction that leads out of it."""
        near, far = self.gap
        return [(near, -1)] * (near > TOLERANCE) + [(far, 1)] * (far < self.length - TOLERANCE)

    def groups(self, length: float) -> list[Stretch]:
        """Where groups lie that are so many m long. Fish plates have one on each side of a cut."""
        sides = (1, -1) if self.overlap.kind == "fish" else (1,)
        ends = [(at, at + side * out * length) for at, out in self.cuts for side in sides]
        return sorted((min(pair), max(pair)) for pair in ends)

    def has_room(self, length: float, room: Stretch) -> bool:
        """Whether groups of bolts `length` m long fit within `room`, in m, without overlapping."""
        edges = [room[0], *(edge for group in self.groups(length) for edge in group), room[1]]
        return all(far > near - TOLERANCE for near, far in pairwise(edges))


@dataclass(frozen=True)
class Stitching:
    """A new `member` that is bolted to the `old` one at each of its nodes."""

    repair: str
    member: str
    overlap: Overlap
    old: str
    stations: tuple[float, ...]  # m along the new member


@dataclass(frozen=True)
class Anchorage:
    """A rod's or a prop's ends, where the new `member` presses on the old timbers."""

    repair: str
    member: str
    timbers: tuple[tuple[Ply, float], ...]  # each with the angle in degrees between its grain and the force
    size: tuple[float, float]  # mm: the width and depth of the new member
    length: float  # m
    is_rod: bool


Detail = Bridge | Stitching | Anchorage
