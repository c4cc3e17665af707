"""A solved frame in plain terms: each segment's forces and what is left of its section."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from solver.probability.distributions import Array
from solver.structure.kernel import tables as t
from solver.structure.response import Linear, Offsets, ResponseRows, value_of


class Sections(NamedTuple):
    """Each is (segment, sample), in mm; y is the axis of bending in the plane. In the kernel's order."""

    width: Array
    depth: Array
    area: Array
    inertia_y: Array
    inertia_z: Array
    modulus_y: Array
    modulus_z: Array
    shear_area: Array
    offset_y: Array  # m; of the centroid, to the left of the line of the nodes
    offset_z: Array  # m; out of the plane
    lost: Array  # passes 1 where decay has gone through
    axial_flexibility: Array  # 1/EA, 1/EI and 1/GAs, in kN and m
    bending_flexibility: Array
    shear_flexibility: Array
    per_tension: Array  # this and the rest: the utilisation under 1 kN or 1 kNm, before kmod
    per_compression_y: Array
    per_compression_z: Array
    per_moment: Array
    per_eccentric: Array
    per_shear: Array
    per_lateral: Array
    widening: Array  # the growth of what is left along 1 m, as a part of itself
    deepening: Array


class Segments:
    """What no sample changes, with an entry for each segment. Lengths are in m."""

    def __init__(self, tables: t.Tables) -> None:
        self._tables, segments = tables, tables.segments
        self.member: NDArray[np.int64] = segments["member"]  # its number
        self.begin: Array = segments["begin"]  # from the start of its span
        self.length: Array = segments["length"]
        members = tables.members[self.member]
        self.km: Array = members["km"]
        self.is_steel: Array = members["is_steel"]
        self.is_rectangular: Array = members["is_rectangular"]
        self.straightness: Array = members["straightness"]  # βc, in the plane and out of it
        self.plateau: Array = members["plateau"]  # the slenderness up to which nothing is lost
        # The segment that bends the same timber about its other axis, or 0.
        self.sideways: NDArray[np.int64] = segments["sideways"]

    def buckling(self, axis: int) -> tuple[Array, sparse.csr_array]:
        """In the plane (0) or out of it (1): the buckling lengths, and in each the segments' weights."""
        tables = self._tables
        terms = [tables.terms[first:last] for first, last in tables.windows["terms"]]
        joined, bounds = np.concatenate(terms), np.cumsum([0, *map(len, terms)])
        weights = sparse.csr_array(
            (joined["factor"], joined["index"], bounds), (len(terms), len(self.length))
        )
        own = tables.segments["windows"][:, axis]
        return tables.windows["length"][own], weights[own]


@dataclass(frozen=True, eq=False)
class Solved:
    """One case. The last axis of every array is the sample."""

    rows: ResponseRows
    offsets: Offsets
    segments: Segments
    response: Array  # what `rows` and a `Linear` refer to
    sections: Sections
    utilisations: Array  # by place
    slips: Array  # the joints' flexibility: (span; end; along, across or turning; sample)
    imposed: Array  # the factor on misfits and settlements

    @property
    def forces(self) -> Array:
        """(N, V, M, px or py; segment; sample) at each segment's start, in kN and m.

        px and py are its loads per length, along it and to the left of it.
        """
        first, count = self.rows.of_segment(0), len(self.segments.length)
        rows = self.response[first : first + count * t.FORCE_ROWS]
        return rows.reshape(count, t.FORCE_ROWS, -1).transpose(1, 0, 2)

    @property
    def is_mechanism(self) -> Array:
        return self.utilisations[t.MECHANISM_COLUMN] > 1

    def force(self, linear: Linear) -> Array:
        """Any force that `rows` describes, in kN or kNm."""
        return value_of(self.response, linear)

    def reactions(self, node: str, sample: int | slice = slice(None)) -> Array:
        """The fx, fy (kN) and anticlockwise moment (kNm) of the support at `node`, for all samples or one."""
        rows, mesh, response = self.rows, self.rows.mesh, self.response[:, sample]
        if node not in rows.of_support:
            return np.zeros((3, *response.shape[1:]))
        value, moment = partial(value_of, response), 0.0 * response[0]
        if mesh.is_clamped(node):
            moment -= response[rows.of_support[node] + 2]
            for index, side in mesh.spans_at[node]:
                span, (axial, _, bending) = mesh.spans[index], rows.end_forces(index, side)
                segment = mesh.segments[at := span.segments[-side]]
                near, far = (self.offsets.get((index, end), 0.0) for end in (0, 1))
                share = (segment.begin + segment.length / 2 - span.begin) / span.length
                by_decay = self.sections.offset_y[at, sample] - near - share * (far - near)
                middle = rows.forces(at, segment.length / 2)[0]
                own = value(bending) - value(axial) * (far if side else near) - value(middle) * by_decay
                moment += own if side else -own
        return np.array([*map(value, rows.reaction(node, self.offsets)), moment])
