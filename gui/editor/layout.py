"""The timbers as the editor paints them, and what lies near a point."""

import math
from collections.abc import Collection
from functools import cached_property
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPolygonF

from solver.project.geometry import Crossing, Floats, crossings, nearest_on
from solver.project.model import Point, Project
from solver.project.timbers import Framing, Timber


class Layout(Framing):
    def __init__(self, project: Project, before: "Layout | None" = None) -> None:
        super().__init__(project, before)
        kept, timbers = self.kept, self.timbers.values()
        recut = {node for name, m in project.members.items() if name not in kept for node in m.nodes}
        self.outlines: dict[str, QPolygonF] = {
            name: before.outlines[name]
            if before and name in kept and recut.isdisjoint(timber.nodes)
            else QPolygonF([QPointF(x, y) for x, y in self.outline(timber)])
            for name, timber in self.timbers.items()
        }
        self.owners = [timber.name for timber in timbers for _ in timber.directions]
        # A flat list makes an array faster, and this is done at each step of a drag.
        segments = [value for timber in timbers for a, b in pairwise(timber.points) for value in (*a, *b)]
        self.segments: Floats = np.array(segments, dtype=float).reshape(-1, 2, 2)

    @cached_property
    def crossings(self) -> list[Crossing]:
        return crossings(self.project)

    @cached_property
    def usual_span(self) -> float:
        """The median distance between neighbouring nodes."""
        lengths = np.hypot(*(self.segments[:, 1] - self.segments[:, 0]).T)
        return float(np.median(lengths)) if self.owners else math.inf

    def reach(self, node: str) -> float:
        """Half the depth of the deepest timber at a node."""
        return max((timber.half_by(node) for timber in self.meeting[node]), default=0.0)

    def node_near(self, point: Point, reach: float, but: Collection[str] = ()) -> str | None:
        """The nearest node within `reach` of `point`, both in m, `but` for the named ones."""
        near = [(math.dist(at, point), node) for node, at in self.project.nodes.items() if node not in but]
        return min(near)[1] if near and min(near)[0] <= reach else None

    def member_near(self, point: Point, reach: float, but: Collection[str] = ()) -> str | None:
        """The member whose axis is nearest, among those that the point is on or within `reach` of."""
        _, distances = nearest_on(np.array(point), self.segments[:, 0], self.segments[:, 1])
        for index in np.argsort(distances, kind="stable")[:40]:
            name = self.owners[index]
            if name not in but and distances[index] <= max(reach, self.timbers[name].half):
                return name
        return None

    def crossing_near(self, point: Point, reach: float) -> Crossing | None:
        """An unjoined crossing within `reach` of `point`, both in m."""
        return next((at for at in self.crossings if math.dist(at.point, point) < reach), None)

    def clear_from(self, timber: Timber, side: int) -> float:
        """How far from an end the timber comes out from behind those that cover it."""
        node, (x, y) = timber.nodes[-side], timber.outwards(side)
        stack, clear = self.meeting[node], 0.0
        for cover in stack[stack.index(timber) + 1 :]:
            index = cover.nodes.index(node)
            dx, dy = cover.directions[min(index, len(cover.directions) - 1)]
            sine = abs(x * dy - y * dx)
            clear = max(clear, cover.half_by(node) / sine if sine > 0.2 else 0.0)
        return clear
