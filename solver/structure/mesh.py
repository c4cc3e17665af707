"""Members cut into spans between their nodes, and spans into segments of one section and one load."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from solver.project.actions import LineLoad, PointLoad
from solver.project.decay import Zone
from solver.project.defects import Flaw
from solver.project.frame import End, SpringEnd
from solver.project.model import TOLERANCE, Project
from solver.structure.actions import all_actions
from solver.structure.profile import PLAIN, Profile, profile_of, taper_cuts

Vector = tuple[float, float]
SpanEnd = tuple[int, int]  # a span, and its near (0) or far (1) end

IN_LINE = 0.1  # the sine of the largest angle at which two directions count as one


@dataclass(frozen=True)
class Span:
    """An end is None where the member runs on."""

    member: str
    nodes: tuple[str, str]
    ends: tuple[End | None, End | None]
    begin: float  # m along the member
    length: float
    cos: float
    sin: float
    segments: range

    def is_pinned(self, side: int) -> bool:
        end = self.ends[side]
        return end == "pinned" or (isinstance(end, SpringEnd) and end.rotation == 0)

    def to_local(self, x: float, y: float) -> tuple[float, float]:
        """A global vector along the span, and to the left of it."""
        return x * self.cos + y * self.sin, y * self.cos - x * self.sin

    def kink(self, other: "Span") -> float:
        """The sine of the angle between the two."""
        return abs(self.to_local(other.cos, other.sin)[1])

    def to_global(self, along: float, left: float) -> tuple[float, float]:
        """A vector along the span and to the left of it, as global x and y."""
        return along * self.cos - left * self.sin, along * self.sin + left * self.cos


@dataclass(frozen=True)
class Segment:
    member: str
    span: int
    begin: float  # m along the member
    end: float
    zones: tuple[str, ...]
    defects: tuple[str, ...] = ()
    profile: Profile = PLAIN

    @property
    def length(self) -> float:
        return self.end - self.begin


class Mesh:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.actions = all_actions(project)
        self.spans: list[Span] = []
        self.segments: list[Segment] = []
        self.spans_of: dict[str, range] = {}
        self.segments_of: dict[str, range] = {}
        self.spans_at: dict[str, list[SpanEnd]] = defaultdict(list)  # by node
        self.zones_on: dict[str, list[str]] = defaultdict(list)  # by member
        for name, zone in project.decay.items():
            self.zones_on[zone.member].append(name)
        self.defects_on: dict[str, list[str]] = defaultdict(list)
        for name, defect in project.defects.items():
            self.defects_on[defect.member].append(name)
        cuts = self._wanted_cuts()
        for second, first in project.layout.sideways.items():
            cuts[second] = cuts[first] = cuts[first] + cuts[second]
            self.zones_on[second], self.defects_on[second] = self.zones_on[first], self.defects_on[first]
        for member in project.members:
            self._cut(member, cuts[member])
        self.spans_at = dict(self.spans_at)

    def members_at(self, node: str) -> set[str]:
        return {self.spans[span].member for span, _ in self.spans_at.get(node, ())}

    def held_at(self, node: str) -> list[SpanEnd]:
        """The ends there that are not pinned."""
        return [(span, side) for span, side in self.spans_at[node] if not self.spans[span].is_pinned(side)]

    def running_through(self, node: str) -> list[str]:
        through = (self.spans[end[0]].member for end in self.spans_at[node] if self.fixity(end) is None)
        return list(dict.fromkeys(through))

    def is_clamped(self, node: str) -> bool:
        return node in self.project.supports and self.project.supports[node].holds("rotation")

    def fixity(self, end: SpanEnd) -> End | None:
        return self.spans[end[0]].ends[end[1]]

    def away(self, end: SpanEnd) -> Vector:
        """The unit vector from this end into its span."""
        span = self.spans[end[0]]
        return (-span.cos, -span.sin) if end[1] else (span.cos, span.sin)

    def segments_in(self, spans: Sequence[int]) -> range:
        """Of spans that follow each other on one member."""
        return range(self.spans[spans[0]].segments.start, self.spans[spans[-1]].segments.stop)

    @cached_property
    def size(self) -> float:
        """The frame's diagonal in m; of a whole roof, that of its trusses."""
        own = (span for span in self.spans if span.member not in self.project.layout.gravity)
        return math.hypot(*np.ptp([self.project.nodes[node] for span in own for node in span.nodes], axis=0))

    def _wanted_cuts(self) -> dict[str, list[float]]:
        cuts: dict[str, list[float]] = defaultdict(list)
        for stretch in (*self.project.decay.values(), *self.project.defects.values()):
            cuts[stretch.member] += self.project.extent(stretch)
        purlins = {name for pair in self.project.layout.sideways.items() for name in pair}
        for name in self.project.members:
            cuts[name] += taper_cuts(self.project, name)
            if self.project.analysis.second_order and name not in purlins:
                cuts[name] += [(near + far) / 2 for near, far in pairwise(self.project.stations(name))]
        for action in self.actions.values():
            for load in action.all_loads():
                if isinstance(load, PointLoad):
                    cuts[load.member].append(load.at)
                elif isinstance(load, LineLoad):
                    stations = self.project.stations(load.member)
                    cuts[load.member] += load.cuts(*self.project.extent(load), stations)
        return cuts

    def _cut(self, name: str, wanted: list[float]) -> None:
        project, member = self.project, self.project.members[name]
        stations = project.stations(name)
        edges = list(stations)
        for cut in sorted(set(wanted)):
            if abs(edges[nearest(edges, cut)] - cut) > TOLERANCE and cut < stations[-1]:
                edges.insert(bisect_left(edges, cut), cut)

        def reaches(stretches: Mapping[str, Zone | Flaw], names: list[str]) -> dict[str, range]:
            return {one: covered_by(edges, *project.extent(stretches[one])) for one in names}

        rotten = reaches(project.decay, self.zones_on[name])
        flawed = reaches(project.defects, self.defects_on[name])
        timber = project.layout.sideways.get(name, name)
        first_span, first_segment = len(self.spans), len(self.segments)
        for number, (begin, end) in enumerate(pairwise(stations)):
            pieces = range(bisect_left(edges, begin), bisect_left(edges, end))
            for piece in pieces:
                zones, defects = (tuple(one for one in on if piece in on[one]) for on in (rotten, flawed))
                near, far = edges[piece : piece + 2]
                profile = profile_of(project, timber, near, far, defects)
                profile = profile if timber == name else profile.sideways()
                self.segments.append(Segment(name, len(self.spans), near, far, zones, defects, profile))
            nodes = member.nodes[number], member.nodes[number + 1]
            ends = member.ends[0] if number == 0 else None, member.ends[1] if end == stations[-1] else None
            (x0, y0), (x1, y1), length = project.nodes[nodes[0]], project.nodes[nodes[1]], end - begin
            own = range(first_segment + pieces.start, first_segment + pieces.stop)
            for side, node in enumerate(nodes):
                self.spans_at[node].append((len(self.spans), side))
            cos, sin = (x1 - x0) / length, (y1 - y0) / length
            self.spans.append(Span(name, nodes, ends, begin, length, cos, sin, own))
        self.spans_of[name] = range(first_span, len(self.spans))
        self.segments_of[name] = range(first_segment, len(self.segments))

    def edges(self, member: str) -> list[float]:
        """Where the member's segments begin, and its end."""
        own = self.segments_of[member]
        return [self.segments[index].begin for index in own] + [self.segments[own[-1]].end]


def nearest(edges: list[float], position: float) -> int:
    """The index of the edge nearest to `position`. The `edges` ascend."""
    after = min(max(bisect_left(edges, position), 1), len(edges) - 1)
    return after if edges[after] - position < position - edges[after - 1] else after - 1


def covered_by(edges: list[float], begin: float, end: float) -> range:
    """The pieces between two positions; at least one, so that a very short stretch is never lost."""
    first = min(nearest(edges, begin), len(edges) - 2)
    return range(first, max(nearest(edges, end), first + 1))
