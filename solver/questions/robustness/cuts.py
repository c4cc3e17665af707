"""From paths to minimal cut sets, and the probability of their series system with its bounds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import special

from solver.probability.distributions import Array
from solver.probability.estimate import Probability
from solver.probability.multinormal import principal_axes
from solver.probability.polytope import Polytope
from solver.probability.working import Working
from solver.questions.robustness.components import Component
from solver.questions.robustness.planes import Plane

if TYPE_CHECKING:
    import networkx

_POINTS = 1024
_SURE = 5.0  # a plane so far behind a path's likeliest point adds nothing to it


@dataclass(frozen=True)
class CutSet:
    """The roof falls when all of these have failed. They stand in their likeliest order."""

    components: tuple[Component, ...]
    probability: Probability
    betas: tuple[float, ...]  # of each, once those before it are gone

    def as_json(self) -> dict[str, Any]:
        steps = zip(self.components, self.betas, strict=True)
        return self.probability.as_json() | {"sequence": [one.as_json() | {"beta": at} for one, at in steps]}


@dataclass(frozen=True)
class Derived:
    """A series system of parallel groups, to first order, and without credit for survival."""

    cuts: tuple[CutSet, ...]  # the likeliest first
    probability: Probability  # by the multinormal integral
    simple_bounds: tuple[float, float]
    ditlevsen_bounds: tuple[float, float]
    left_out: float = 0.0  # bounds the paths that were not followed

    @property
    def mean_of_bounds(self) -> Probability:
        return Probability(sum(self.simple_bounds) / 2)

    def graph(self) -> "networkx.DiGraph":
        """The block diagram: the roof stands while a way leads from junction 0 to the last junction.

        A block is the node (cut, position), with its `component` and `beta`.
        """
        import networkx

        graph = networkx.DiGraph()
        graph.add_nodes_from(range(len(self.cuts) + 1))
        for number, cut in enumerate(self.cuts):
            for position, (component, beta) in enumerate(zip(cut.components, cut.betas, strict=True)):
                graph.add_node((number, position), component=component, beta=beta)
                networkx.add_path(graph, [number, (number, position), number + 1])
        return graph

    def as_json(self) -> dict[str, Any]:
        return self.probability.as_json() | {
            "left_out": self.left_out,
            "simple_bounds": list(self.simple_bounds),
            "mean_of_bounds": self.mean_of_bounds.as_json(),
            "ditlevsen_bounds": list(self.ditlevsen_bounds),
            "cut_sets": [cut.as_json() for cut in self.cuts],
        }


def system_of(paths: Sequence[Sequence[Plane]]) -> Working[Derived]:
    """Each path's planes must all fail. A path counts with the smallest cut set that lies within it."""
    if not paths:
        return Derived((), Probability(0.0), (0.0, 0.0), (0.0, 0.0))
    sets = [frozenset(plane.component for plane in path) for path in paths]
    minimal: list[frozenset[Component]] = []
    for candidate in sorted(dict.fromkeys(sets), key=len):
        if not any(smaller <= candidate for smaller in minimal):
            minimal.append(candidate)
    cut_of = np.array([next(at for at, cut in enumerate(minimal) if cut <= own) for own in sets])
    total, pairs, singles = yield from integrate(paths, cut_of)
    order = np.argsort(-pairs.diagonal(), kind="stable")
    cuts = []
    for at in order[pairs.diagonal()[order] > 0]:
        likeliest = paths[max((row for row, own in enumerate(sets) if own == minimal[at]), key=singles.item)]
        components, betas = zip(*((plane.component, plane.beta) for plane in likeliest), strict=True)
        cuts.append(CutSet(components, Probability(min(float(pairs[at, at]), 1.0)), betas))
    lower, upper = _ditlevsen(pairs[np.ix_(order, order)])
    simple = independent_bounds([cut.probability.pf for cut in cuts])
    return Derived(tuple(cuts), Probability(min(max(total, lower), upper)), simple, (lower, upper))


def integrate(paths: Sequence[Sequence[Plane]], group_of: Array) -> Working[tuple[float, Array, Array]]:
    """The probability of any path, of each pair of groups of paths, and of each path by itself.

    Points spread evenly within each path are shared among all the paths that hold them.
    """
    planes = list(dict.fromkeys(plane for path in paths for plane in path))
    number = {plane: row for row, plane in enumerate(planes)}
    betas = np.array([plane.beta for plane in planes])
    alphas = principal_axes(np.array([plane.alpha for plane in planes]))
    rows = [np.array([number[plane] for plane in path]) for path in paths]
    flat, firsts = np.concatenate(rows), np.cumsum([0, *map(len, rows[:-1])])
    members = (group_of[:, None] == np.arange(group_of.max() + 1)).astype(np.float32)
    total, pairs, singles = 0.0, np.zeros((members.shape[1],) * 2), np.zeros(len(paths))
    for index, own in enumerate(rows):
        points, weights = _within(alphas[own], betas[own])
        fails = np.packbits(alphas @ points.T >= betas[:, None] - 1e-9, axis=1)
        held = np.unpackbits(np.bitwise_and.reduceat(fails[flat], firsts), axis=1)
        held[index] = 1
        by_group = members.T @ held
        total += float(weights @ (1 / by_group.sum(axis=0)))
        pairs[group_of[index]] += (by_group > 0) @ (weights / by_group[group_of[index]])
        singles[index] = weights.sum()
        yield
    return min(total, 1.0), pairs, singles


def _within(alphas: Array, betas: Array) -> tuple[Array, Array]:
    """Leaves out the planes that the tightest one all but implies."""
    tightest = int(betas.argmax())
    shared = np.clip(alphas @ alphas[tightest], -1, 1)
    needed = (shared < 0) | (shared * betas[tightest] - betas < _SURE * np.sqrt(1 - shared**2))
    needed[tightest] = True
    points, weights = Polytope(alphas[needed], betas[needed]).weighted_points(_POINTS)
    if needed.sum() == 1:
        weights = np.full(_POINTS, special.ndtr(-betas[tightest]) / _POINTS)
    return np.nan_to_num(points), weights


def independent_bounds(probabilities: Sequence[float]) -> tuple[float, float]:
    """pf of a series system of parts with these `probabilities`: if fully correlated, and if independent."""
    if max(probabilities, default=0.0) >= 1:
        return 1.0, 1.0
    return max(probabilities, default=0.0), -math.expm1(sum(math.log1p(-pf) for pf in probabilities))


def _ditlevsen(pairs: Array) -> tuple[float, float]:
    """The likeliest cut stands first. A pair is read from the rarer cut's points, which see it best."""
    singles, earlier = pairs.diagonal(), np.tril(pairs, -1)
    lower = np.maximum(singles - earlier.sum(axis=1), 0).sum()
    return min(float(lower), 1.0), min(float((singles - earlier.max(axis=1)).sum()), 1.0)
