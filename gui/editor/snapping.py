"""Where a click really lands: on a node, a crossing, a midpoint, a member, an angle or the grid."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

from gui.editor.layout import Layout
from gui.editor.viewport import Viewport
from solver.language import N_, _
from solver.project.draft import tidy
from solver.project.geometry import position_of
from solver.project.model import Point
from solver.project.timbers import Timber

ANGLE_STEP = math.radians(15)


@dataclass(frozen=True)
class Snap:
    point: Point
    kind: str = ""
    node: str | None = None
    member: str | None = None
    position: float = 0.0  # along the member


@dataclass(frozen=True)
class Snapper:
    """`origin` is the point drawn from. Nodes that are `moving` attract nothing, nor do members they end."""

    layout: Layout
    viewport: Viewport
    origin: Point | None = None
    moving: Collection[str] = ()

    def snap(self, point: Point, by_angle: bool = False) -> Snap:
        if by_angle and self.origin is not None:
            return self._at_an_angle(point, self.origin)
        return self._on_node(point) or self._on_crossing(point) or self._on_member(point) or self._free(point)

    def along(self, member: str, point: Point) -> float:
        """The position on a member: at a node of it where one is near, else a round figure."""
        position, _gap = position_of(self.layout.project, member, point)
        timber = self.layout.timbers[member]
        station = min(timber.stations, key=lambda station: abs(station - position))
        if abs(station - position) < self.viewport.reach * 0.7:
            return round(station, 9)
        return min(self._rounded(position, 3.0), round(timber.length, 9))

    def _rounded(self, value: float, pixels: float = 7.0) -> float:
        step = self.viewport.grid_step(pixels)
        return round(round(value / step) * step, 9) + 0.0

    def _on_node(self, point: Point) -> Snap | None:
        node = self.layout.node_near(point, self.viewport.reach, self.moving)
        return Snap(self.layout.project.nodes[node], _("node {name}", name=node), node) if node else None

    def _on_crossing(self, point: Point) -> Snap | None:
        crossing = None if self.moving else self.layout.crossing_near(point, self.viewport.reach)
        return Snap(crossing.point, N_("intersection")) if crossing else None

    def _on_member(self, point: Point) -> Snap | None:
        ending = [
            timber.name
            for node in self.moving
            for timber in self.layout.meeting[node]
            if node not in timber.nodes[1:-1] or len(self.moving) > 1
        ]
        name = self.layout.member_near(point, self.viewport.reach, ending)
        if name is None:
            return None
        timber, (position, _gap) = self.layout.timbers[name], position_of(self.layout.project, name, point)
        near = [place for place in self._marks(timber) if abs(place[0] - position) < self.viewport.reach]
        anywhere = min(self._rounded(position), timber.length), _("on {name}", name=name)
        position, kind = near[0] if near else anywhere
        return Snap(tidy(timber.at(position)), kind, member=name, position=position)

    def _marks(self, timber: Timber) -> list[tuple[float, str]]:
        """The places on a member that are worth hitting exactly."""
        marks = [(timber.length / 2, N_("midpoint"))]
        marks += [((begin + end) / 2, N_("midpoint")) for begin, end in pairwise(timber.stations)]
        if self.origin is None:
            return marks
        segments = zip(timber.points, timber.directions, pairwise(timber.stations), strict=False)
        for (x, y), (dx, dy), (begin, end) in segments:
            gap_x, gap_y = self.origin[0] - x, self.origin[1] - y
            runs = [(gap_x / dx, N_("vertical"))] if abs(dx) > 0.01 else []
            runs += [(gap_y / dy, N_("level"))] if abs(dy) > 0.01 else []
            runs += [(gap_x * dx + gap_y * dy, N_("at a right angle"))]
            marks += [(begin + run, kind) for run, kind in runs if 0 < run < end - begin]
        return marks

    def _free(self, point: Point) -> Snap:
        """On the grid, or in line with a node where one is near."""
        others = [at for node, at in self.layout.project.nodes.items() if node not in self.moving]
        others += [self.origin] if self.origin else []
        place, kinds = [], []
        for axis, kind in enumerate((N_("vertical"), N_("level"))):
            gap, nearest = min(((abs(at[axis] - point[axis]), at[axis]) for at in others), default=(1e9, 0.0))
            in_line = gap < min(self.viewport.reach * 0.6, 0.6 * self.viewport.grid_step())
            place.append(nearest if in_line else self._rounded(point[axis]))
            kinds += [kind] if self.origin and place[axis] == self.origin[axis] else []
        return Snap((place[0], place[1]), kinds[0] if len(kinds) == 1 else "")

    def _at_an_angle(self, point: Point, origin: Point) -> Snap:
        angle = round(math.atan2(point[1] - origin[1], point[0] - origin[0]) / ANGLE_STEP) * ANGLE_STEP
        length = self._rounded(math.dist(origin, point))
        return Snap(tidy((origin[0] + length * math.cos(angle), origin[1] + length * math.sin(angle))))
