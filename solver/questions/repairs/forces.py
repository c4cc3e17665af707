"""The design forces at any place of a few members, under every combination."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solver.probability.distributions import Array
from solver.project.model import TOLERANCE
from solver.questions.code_check.combinations import Combination
from solver.questions.code_check.strength import Ultimate


class Demand(NamedTuple):
    """The last axis runs through the combinations, once for each place."""

    forces: Array  # N, V and M in kN and kNm
    factors: Array  # kmod, then γM of timber and its connections, then γM of steel

    @classmethod
    def of_all(cls, demands: Iterable["Demand"]) -> "Demand":
        return cls(*(np.hstack(parts) for parts in zip(*demands, strict=True)))

    def scale(self, is_steel: bool) -> Array:
        """From characteristic to design resistance."""
        return 1 / self.factors[2] if is_steel else self.factors[0] / self.factors[1]


class DesignForces:
    def __init__(self, situations: Sequence[Ultimate], members: Iterable[str], year: int) -> None:
        self._mesh = situations[0].loader.frame.mesh
        self._segments = [at for name in dict.fromkeys(members) for at in self._mesh.segments_of[name]]
        self._combinations = [one for each in situations for one in each.combinations]
        forces, factors = [], []
        for ultimate in situations:
            gamma = ultimate.joints.factors.gamma_m
            of_timber = max(gamma["joints"], gamma["solid"])
            for block, solved in ultimate.loader.at_means(ultimate.loads, year):
                forces.append(solved.forces[:, self._segments] * np.logical_not(solved.is_mechanism))
                kmod = np.broadcast_to(ultimate.kmod_along(block), solved.forces.shape[1:])[self._segments]
                factors.append(np.broadcast_arrays(kmod, of_timber, gamma["steel"]))
        self._forces, self._factors = np.concatenate(forces, axis=-1), np.concatenate(factors, axis=-1)

    def combination(self, column: int) -> Combination:
        """That of this column of a `Demand`."""
        return self._combinations[column % len(self._combinations)]

    def at(self, member: str, position: float, side: int = 1) -> Demand:
        """At `position` m from the member's first node: just beyond it, or before it if `side` is -1."""
        own, segments = self._mesh.segments_of[member], self._mesh.segments
        segment = max((at for at in own if segments[at].begin <= position + side * TOLERANCE), default=own[0])
        row, x = self._segments.index(segment), position - segments[segment].begin
        n, v, m, px, py = self._forces[:5, row]
        return Demand(np.array([n - px * x, v + py * x, m + (v + py * x / 2) * x]), self._factors[:, row])

    def handed_over(self, member: str, position: float) -> Demand:
        """What a pin at a node, `position` m from the member's first, passes to the member."""
        before, beyond = (self.at(member, position, side) for side in (-1, 1))
        is_inner = position > TOLERANCE, position < self._mesh.project.length(member) - TOLERANCE
        forces = beyond.forces * is_inner[1] - before.forces * is_inner[0]
        return Demand(forces * [[1], [1], [0]], beyond.factors)
