"""The rows of the kernel's response, and forces as linear combinations of them."""

from collections import defaultdict

import numpy as np

from solver.probability.distributions import Array
from solver.structure.freedoms import Freedoms
from solver.structure.kernel import tables as t

# Row of the response: factor.
Linear = dict[int, float]
# By span and end: how far a joint moves the member's axis to the left of the line of the nodes, in m.
Offsets = dict[tuple[int, int], float]


def combined(*parts: tuple[float, Linear]) -> Linear:
    total: Linear = defaultdict(float)
    for scale, part in parts:
        for row, factor in part.items():
            total[row] += scale * factor
    return {row: factor for row, factor in total.items() if factor}


def value_of(response: Array, linear: Linear) -> Array:
    """A force for each sample, from a (row, sample) `response` and its factors by row."""
    return np.array(list(linear.values())) @ response[list(linear)]


class ResponseRows:
    def __init__(self, freedoms: Freedoms) -> None:
        self.freedoms, self.mesh = freedoms, freedoms.mesh
        first = self.of_segment(len(self.mesh.segments) + bool(freedoms.friction))  # links read an empty one
        held = [node for node in self.mesh.project.supports if node in self.mesh.spans_at]
        # The loads that stand directly on each support, in global x and y, and the moment.
        self.of_support = {node: first + 3 * number for number, node in enumerate(held)}
        self.count = first + 3 * len(held)

    def of_segment(self, segment: int) -> int:
        return self.freedoms.count + 1 + segment * t.FORCE_ROWS

    def forces(self, segment: int, distance: float) -> tuple[Linear, Linear, Linear]:
        """N, V and M at a distance from the segment's start; M is about the remaining section's centroid."""
        row = self.of_segment(segment)
        return (
            {row + t.N: 1.0, row + t.PX: -distance},
            {row + t.V: 1.0, row + t.PY: distance},
            {row + t.M: 1.0, row + t.V: distance, row + t.PY: distance**2 / 2},
        )

    def end_segment(self, span: int, side: int) -> tuple[int, float]:
        """The segment at one end of a span, and that end's distance from the segment's start."""
        segment = self.mesh.spans[span].segments[-side]
        return segment, side * self.mesh.segments[segment].length

    def end_forces(self, span: int, side: int) -> tuple[Linear, Linear, Linear]:
        return self.forces(*self.end_segment(span, side))

    def square_shear(self, span: int, side: int, offsets: Offsets) -> Linear:
        """The force square to the line of the nodes at a span's end. V is dM/dx, and M has N·offset in it."""
        axial, shear, _ = self.end_forces(span, side)
        near, far = (offsets.get((span, end), 0.0) for end in (0, 1))
        along = {self.of_segment(self.end_segment(span, side)[0]) + t.PX: 1.0}
        tilt = (far - near) / self.mesh.spans[span].length
        return combined((1.0, shear), (-tilt, axial), (far if side else near, along))

    def reaction(self, node: str, offsets: Offsets) -> tuple[Linear, Linear]:
        """In global x and y."""
        parts_x, parts_y = [(-1.0, {self.of_support[node]: 1.0})], [(-1.0, {self.of_support[node] + 1: 1.0})]
        for index, side in self.mesh.spans_at[node]:
            span, sign = self.mesh.spans[index], 1.0 if side else -1.0
            axial, shear = self.end_forces(index, side)[0], self.square_shear(index, side, offsets)
            parts_x += [(sign * span.cos, axial), (sign * span.sin, shear)]
            parts_y += [(sign * span.sin, axial), (-sign * span.cos, shear)]
        for beam, (host, (x, y)) in self.mesh.project.layout.rests_on.items():
            if host == node:
                parts_x.append((x, carried := self.fixing(beam)))
                parts_y.append((y, carried))
        return combined(*parts_x), combined(*parts_y)

    def fixing(self, node: str) -> Linear:
        """The force with which a purlin's beam presses on the truss at one of its nodes."""
        parts = [(1.0, self.reaction(node, {})[1])]
        for index, side in () if self.mesh.project.layout.shares else self.mesh.spans_at[node]:
            share = (1.0 if side else -1.0) / self.mesh.spans[index].length  # as a simple beam's
            parts += [(-share, self.end_forces(index, 0)[2]), (share, self.end_forces(index, 1)[2])]
        return combined(*parts)
