"""The frame's unknown displacements, numbered so that the stiffness matrix is narrow."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from solver.probability.distributions import Array
from solver.project.frame import Support
from solver.structure.mesh import Mesh, Span, SpanEnd

_FREE = Support.model_construct()
_STUCK = 1e7  # kN/m, of a bearing with friction; in the kernel its links take over


class Freedoms:
    """A node moves along its support's axes. Whatever is fixed or absent has the number `count`.

    A node's rotation belongs to its rigid and spring ends, its support, and the first member that runs
    through it. Any further member that runs through turns by itself: a crossing is a pin. A purlin's node
    moves with the truss's node on which it rests.
    """

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.springs: list[float] = []  # kN/m or kNm/rad
        self.partners: list[int] = []  # the node's other translation
        self.turn_of: dict[str, int] = {}  # the rotation of each node at which it is free, and not a pin
        supports = ((node, one) for node, one in mesh.project.supports.items() if node in mesh.spans_at)
        self.friction = {node: one.friction for node, one in supports if one.friction}
        moves: dict[str, list[int]] = {}
        turns: dict[SpanEnd, int] = {}
        self._rests_on = mesh.project.layout.rests_on
        for node in self._narrow_order():
            support = self._support(node)
            moves[node] = [self._add(support, "x", 1e3), self._add(support, "y", 1e3)]
            if min(moves[node]) >= 0:
                self.partners[-2:] = moves[node][::-1]
            turns |= self._rotations(node)
        moves |= {node: moves[host] for node, (host, _) in self._rests_on.items()}
        self.count = len(self.springs)
        self.of_node = {node: [self.count if at < 0 else at for at in pair] for node, pair in moves.items()}
        numbers = np.array(
            [
                [*moves[span.nodes[0]], turns.get((at, 0), -1), *moves[span.nodes[1]], turns.get((at, 1), -1)]
                for at, span in enumerate(mesh.spans)
            ]
        )
        self.of_span = np.where(numbers < 0, self.count, numbers)
        # (span, 3, 6): stretch and the two end rotations against the chord, from the ends' displacements.
        self.strain = np.array([self._strain(span) for span in mesh.spans])
        # (span, 6): what the supports' settlement adds to those displacements.
        self.settled = np.array(
            [[at for node in span.nodes for at in (*self._settled(node), 0)] for span in mesh.spans]
        )

    def to_node_axes(self, node: str, x: float, y: float) -> tuple[float, float]:
        """A global vector, along and across the axes of the node's support."""
        if node in self._rests_on:
            node, upwards = self._rests_on[node]
            x, y = y * upwards[0], y * upwards[1]
        angle = math.radians(self._support(node).angle)
        cos, sin = math.cos(angle), math.sin(angle)
        return x * cos + y * sin, y * cos - x * sin

    def displacement(self, node: str, solution: Array, settled: float = 0.0) -> tuple[Array, Array]:
        """The node's movement in m along the global axes, from a `solution` that ends with the spare row.

        `settled` is the share of its support's settlement and shift that is added.
        """
        moves = zip(solution[self.of_node[node]], self._settled(node), strict=True)
        along, across = (move + settled * by for move, by in moves)
        (xx, xy), (yx, yy) = self.to_node_axes(node, 1.0, 0.0), self.to_node_axes(node, 0.0, 1.0)
        return along * xx + across * xy, along * yx + across * yy

    def _settled(self, node: str) -> tuple[float, float]:
        """In m, along the node's axes."""
        support = self._support(node := self._host(node))
        return self.to_node_axes(node, 1e-3 * support.shift, -1e-3 * support.settlement)

    def resisted_strain(self) -> Array:
        """`strain` less what pins release. A rotation counts as the movement it gives across its span."""
        spans = self.mesh.spans
        scales = [
            [1.0, *(min(one.length, 1.0) * (not one.is_pinned(end)) for end in (0, 1))] for one in spans
        ]
        return self.strain * np.array(scales)[:, :, None]

    def _host(self, node: str) -> str:
        """The truss's node on which a purlin's rests; any other is its own."""
        return self._rests_on[node][0] if node in self._rests_on else node

    def _support(self, node: str) -> Support:
        return self.mesh.project.supports.get(node, _FREE)

    def _add(self, support: Support, direction: str, unit: float) -> int:
        is_stuck = support.friction and direction != "rotation"
        if direction in support.fix and not is_stuck:
            return -1
        self.partners.append(len(self.springs))
        self.springs.append(_STUCK if is_stuck else unit * (getattr(support.springs, direction) or 0.0))
        return len(self.springs) - 1

    def _rotations(self, node: str) -> dict[SpanEnd, int]:
        if not (held := self.mesh.held_at(node)):
            return {}
        shared = self._add(self._support(node), "rotation", 1.0)
        if shared >= 0:
            self.turn_of[node] = shared
        own = {member: self._add(_FREE, "rotation", 1.0) for member in self.mesh.running_through(node)[1:]}
        return {end: own.get(self.mesh.spans[end[0]].member, shared) for end in held}

    def _narrow_order(self) -> list[str]:
        names = list(self.mesh.spans_at)
        number = {name: index for index, name in enumerate(names)}
        near, far = np.array([[number[node] for node in span.nodes] for span in self.mesh.spans]).T
        graph = sparse.csr_array((np.ones(len(near)), (near, far)), shape=(len(names), len(names)))
        order = [names[index] for index in reverse_cuthill_mckee(graph)]
        if not self._rests_on:
            return order
        # Truss by truss along the ridge, each with its purlins' nodes last: only those reach to the next.
        part_of, carrying = self.mesh.project.layout.part_of, {host for host, _ in self._rests_on.values()}
        rank = {part: at for at, part in enumerate(dict.fromkeys(part_of.values()))}

        def place(node: str) -> tuple[int, int]:
            host = self._host(node)
            return rank[part_of["nodes", host]], (host in carrying) + (node in self._rests_on)

        return sorted(order, key=place)

    def _strain(self, span: Span) -> list[list[float]]:
        (ci, si), (cj, sj) = (self.to_node_axes(node, span.cos, span.sin) for node in span.nodes)
        near, far = (self.to_node_axes(node, -span.sin, span.cos) for node in span.nodes)
        if span.member in self.mesh.project.layout.gravity and not self.mesh.project.layout.shares:
            near = far = 0.0, 0.0
        xi, yi, xj, yj = (value / span.length for value in (-near[0], -near[1], *far))
        return [[-ci, -si, 0, cj, sj, 0], [xi, yi, -1, xj, yj, 0], [-xi, -yi, 0, -xj, -yj, 1]]
