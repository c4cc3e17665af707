"""The timbers as shapes in metres, cut and stacked as a carpenter's drawing shows them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from solver.project.geometry import points_of, runs_right, span_at
from solver.project.model import Point, Project

BARE_DEPTH = 0.03  # m; of a member that has no section yet
_MITRED = -0.15  # the cosine below which two ends meet in a mitre, as rafters do at the ridge


@dataclass(frozen=True)
class Timber:
    name: str
    nodes: Sequence[str]
    points: list[Point]
    stations: list[float]
    directions: list[Point]  # of each segment
    half: float  # half its depth where that is largest, m
    look: str  # the colour role of its material
    halves: Sequence[Point] = ()  # if it tapers: positions, and half its depth there

    @property
    def length(self) -> float:
        return self.stations[-1]

    @property
    def top(self) -> int:
        """The sign of an offset towards the top face."""
        return 1 if runs_right(self.points[0], self.points[-1]) else -1

    def direction(self, position: float) -> Point:
        return self.directions[span_at(self.stations, position)]

    def outwards(self, side: int) -> Point:
        """The direction from its first (0) or last (1) node into the member."""
        x, y = self.directions[-side]
        return (-x, -y) if side else (x, y)

    def half_at(self, position: float) -> float:
        if not self.halves:
            return self.half
        places, halves = zip(*self.halves, strict=True)
        return float(np.interp(position, places, halves))

    def at(self, position: float, offset: float = 0.0, face: float = 0.0) -> Point:
        """At a position, `offset` to the left of the axis, or of its left (1) or right (-1) face."""
        index, offset = span_at(self.stations, position), offset + (face and face * self.half_at(position))
        (x, y), (dx, dy), along = self.points[index], self.directions[index], position - self.stations[index]
        return x + along * dx - offset * dy, y + along * dy + offset * dx

    def path(self, begin: float, end: float, offset: float = 0.0, face: float = 0.0) -> list[Point]:
        """The line from `begin` to `end` along the member, beside it as for `at`; all in m."""
        turns = {at: self.at(at, offset, face) for at, _half in self.halves}
        for index, at in enumerate(self.stations[1:-1], 1):
            turns[at] = self._bend(index, offset + face * self.half_at(at))
        inner = (turns[at] for at in sorted(turns) if begin + 1e-3 < at < end - 1e-3)
        return [self.at(begin, offset, face), *inner, self.at(end, offset, face)]

    def band(self, begin: float, end: float, face: int = 1, depth: float | None = None) -> list[Point]:
        """The outline of a stretch, from its left (1) or right (-1) face to a `depth` or right through."""
        is_whole = depth is None or depth >= 2 * min(self.half_at(begin), self.half_at(end))
        inner = (0.0, -face) if is_whole else (-face * (depth or 0.0), face)
        return self.path(begin, end, 0.0, face) + self.path(begin, end, *inner)[::-1]

    def on_side(self, position: float, face: float, above: float) -> Point:
        """At a position in m, `above` mm over its top (1), its axis (0) or its bottom (-1)."""
        return self.at(position, self.top * above / 1000, self.top * face)

    def half_by(self, node: str) -> float:
        return self.half_at(self.stations[self.nodes.index(node)]) if self.halves else self.half

    def spans(self) -> list[tuple[float, float]]:
        """From node to node, the longest first."""
        return sorted(pairwise(self.stations), key=lambda span: round(span[0] - span[1], 2))

    def _bend(self, index: int, offset: float) -> Point:
        (x, y), (ax, ay), (bx, by) = self.points[index], *self.directions[index - 1 : index + 1]
        reach = offset / max(1 + ax * bx + ay * by, 0.3)
        return x - reach * (ay + by), y + reach * (ax + bx)


def timber_of(project: Project, name: str, thinnest: float = 0.0) -> Timber:
    """The named member, at least `thinnest` m deep."""
    member, points = project.members[name], points_of(project, name)
    runs = [((b[0] - a[0], b[1] - a[1]), math.dist(a, b)) for a, b in pairwise(points)]
    section, material = (
        project.sections.get(member.section or ""),
        project.materials.get(member.material or ""),
    )
    look = "stale" if material is None else "steel" if material.product == "steel" else "timber"
    directions = [(x / length, y / length) for (x, y), length in runs]
    halves = [(station.at, max(station.depth / 1000, thinnest) / 2) for station in member.stations]
    depth = max(section.mean_size[1] / 1000 if section else BARE_DEPTH, thinnest)
    half = max((half for _at, half in halves), default=depth / 2)
    return Timber(name, member.nodes, points, project.stations(name), directions, half, look, halves)


class Framing:
    """`timbers` are in the order of painting, and `passed` holds the nodes that a member runs through.

    What an edit has left alone is `kept` from `before`. No timber is drawn thinner than `thinnest` m.
    """

    def __init__(self, project: Project, before: "Framing | None" = None, thinnest: float = 0.0) -> None:
        self.project = project
        self.passed = {node for member in project.members.values() for node in member.nodes[1:-1]}
        self.kept = kept = self._kept_from(before) if before else {}
        timbers = [kept.get(name) or timber_of(project, name, thinnest) for name in project.members]
        self._ranks: dict[str, tuple[float, ...]] = {
            t.name: before._ranks[t.name] if before and t.name in kept else self._rank(t) for t in timbers
        }
        timbers.sort(key=lambda timber: self._ranks[timber.name])
        self.timbers = {timber.name: timber for timber in timbers}
        self.meeting: dict[str, list[Timber]] = defaultdict(list)
        for timber in timbers:
            for node in timber.nodes:
                self.meeting[node].append(timber)

    def outline(self, timber: Timber) -> list[Point]:
        """With its ends cut to meet the others."""
        # A size that was measured at the very end lies within the cut.
        cut = min(2 * timber.half, timber.stations[1] / 2, (timber.length - timber.stations[-2]) / 2)
        left, right = (timber.path(cut, timber.length - cut, face=face) for face in (1, -1))
        left[0], right[0] = self._cut(timber, 0)
        right[-1], left[-1] = self._cut(timber, 1)
        return left + right[::-1]

    def _kept_from(self, before: "Framing") -> dict[str, Timber]:
        old, new = before.project, self.project
        if (old.members, old.sections, old.materials) != (new.members, new.sections, new.materials):
            return {}
        moved = {node for node, point in new.nodes.items() if old.nodes.get(node) != point}
        return {name: t for name, t in before.timbers.items() if moved.isdisjoint(t.nodes)}

    def _rank(self, timber: Timber) -> tuple[bool, bool, bool, float, bool, float]:
        """What ends on the side of another lies beneath it. Where only ends meet, a tie is uppermost."""
        (x, y), nodes = timber.directions[0], timber.nodes
        is_main = self.passed.isdisjoint((nodes[0], nodes[-1]))
        return is_main, is_main and abs(y) < 0.02, len(nodes) > 2, timber.half, abs(x) < 0.02, timber.length

    def _cut(self, timber: Timber, side: int) -> tuple[Point, Point]:
        """The corners at an end, left and right looking into the member."""
        node, (x, y), (dx, dy) = timber.nodes[-side], timber.points[-side], timber.outwards(side)
        main, half, overhang, skew = self.meeting[node][-2:], timber.half_by(node), 0.0, 0.0
        if len(main) == 2 and timber in main and node not in self.passed:
            other = main[main[0] is timber]
            ox, oy = other.outwards(int(other.nodes[0] != node))
            cosine, sine = dx * ox + dy * oy, dx * oy - dy * ox
            if cosine < _MITRED or (abs(dy - oy) < 0.05 and cosine < 0.6):
                skew = half * sine / (1 - cosine)
            elif timber is main[1]:
                overhang = other.half_by(node) * (1.0 if cosine < 0.1 else 2.0)
        across_x, across_y = skew * dx - half * dy, skew * dy + half * dx
        x, y = x - overhang * dx, y - overhang * dy
        return (x + across_x, y + across_y), (x - across_x, y - across_y)
