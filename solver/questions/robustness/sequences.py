"""The likely paths to collapse, by branch and bound.

A path is a run of failures, each a plane of the state that the earlier ones leave. A branch is bounded by the
part of its probability that no path found so far covers, so the many orders of one cascade cost little.
"""

import heapq
from dataclasses import dataclass, field
from itertools import count

import numpy as np
from scipy import special

from solver.life.design_points.rays import REACH
from solver.life.forecast import NEGLIGIBLE
from solver.probability.distributions import Array, Indices
from solver.probability.multinormal import both_fail
from solver.probability.polytope import nearest_point
from solver.probability.streams import stream
from solver.probability.working import Working
from solver.questions.robustness.damage import Damage, DamageState
from solver.questions.robustness.paths import Path, Tangents
from solver.questions.robustness.planes import Plane

# The search ends once what is left out is this share of what is found, or after so many branchings.
_THOROUGH, _ROUGH = (0.02, 300), (0.2, 40)

_CLOUD = 1024  # points that measure what is uncovered
_DIVE = 1.6  # each failure makes a branch this much more urgent, so that paths are finished early


@dataclass
class Sequences:
    roots: list[Plane]
    paths: list[Path] = field(default_factory=list)  # to collapse
    unexplored: list[Path] = field(default_factory=list)  # the likeliest first

    @property
    def left_out(self) -> float:
        return float(sum(path.open_pf for path in self.unexplored))

    @property
    def is_complete(self) -> bool:
        """Whether what is left out is less than what is found."""
        return self.left_out <= max(sum(path.open_pf for path in self.paths), NEGLIGIBLE)


def search_sequences(
    damage: Damage, start: DamageState, roots: list[Plane], is_thorough: bool = True
) -> Working[Sequences]:
    """A thorough search also follows every component to a collapse, so that the diagram shows its part.

    The other kind is enough to guide sampling.
    """
    search = _Search(damage, start, roots)
    found = yield from search.run(*(_THOROUGH if is_thorough else _ROUGH))
    if is_thorough:
        followed = {path.planes[0].component for path in found.paths}
        for plane in roots:
            if plane.component not in followed:
                followed.add(plane.component)
                yield from search.follow(_root(plane, start))
    return found


def _root(plane: Plane, start: DamageState) -> Path:
    point = max(plane.beta, 0.0) * plane.alpha
    return Path((plane,), start, point, float(special.ndtr(-plane.beta)), is_settled=True)


def _overload(plane: Plane, point: Array) -> float:
    """A small bonus: of the failures that are as good as certain, the most overloaded comes first."""
    return 0.02 * float(np.tanh((plane.alpha @ point - plane.beta) / 10))


class _Search:
    def __init__(self, damage: Damage, start: DamageState, roots: list[Plane]) -> None:
        self._damage, self._found, inputs = damage, Sequences(roots), damage.model.inputs
        self._cloud = stream(0, "cloud", 0).standard_normal((inputs.dimension, _CLOUD))
        self._heap: list[tuple[float, int, Path]] = []
        self._order, self._open, self._total = count(), 0.0, 0.0
        # The planes of all paths found: their β, their α, their α·cloud, and where each path begins.
        self._betas, self._alphas = np.empty(0), np.empty((0, inputs.dimension))
        self._depths, self._firsts = np.empty((0, _CLOUD), dtype=np.float32), np.empty(0, dtype=int)
        self._start, self._tangents = start, Tangents(damage, roots)
        for plane in roots:
            self._push(_root(plane, start))

    def run(self, tolerance: float, most_branchings: int) -> Working[Sequences]:
        branchings = 0
        for step in range(40 * most_branchings):
            if step % 64 == 0:  # the running sum loses its small terms
                self._open = sum(path.open_pf for *_, path in self._heap)
            if not self._heap or branchings >= most_branchings or self._is_enough(tolerance):
                break
            path = heapq.heappop(self._heap)[2]
            self._open -= path.open_pf
            if not path.is_settled and path.known_paths >= 0:
                yield from self._tangents.settle(path)
                self._measure(path)
            elif path.known_paths < len(self._found.paths):
                self._measure(path)
            elif (after := self._damage.after(path.state, path.planes[-1].component.span)) is None:
                self._record(path)  # first, since the open branches share its planes as they are
                yield from self._tangents.refresh(path, self._start)
            else:
                branchings += 1
                yield from self._branch(path, after)
            yield
        self._found.unexplored = sorted((path for *_, path in self._heap), key=lambda path: -path.open_pf)
        return self._found

    def follow(self, path: Path) -> Working[None]:
        """Takes the nearest failure each time, until the frame falls or that is out of reach."""
        while (state := self._damage.after(path.state, path.planes[-1].component.span)) is not None:
            planes, point = (yield from self._tangents.next_planes(state, path.point)), path.point
            if not planes:
                return
            following = min(planes, key=lambda one: one.beta - one.alpha @ point)
            path = Path((*path.planes, following), state, point, 0.0)
            yield from self._tangents.settle(path)
            nearest = nearest_point(path.alphas, path.betas)
            if nearest is None or np.linalg.norm(nearest[0]) > REACH:
                return
            path.point = nearest[0]
        self._found.paths.append(path)

    def _is_enough(self, tolerance: float) -> bool:
        allowed = max(tolerance * self._total, NEGLIGIBLE)
        if self._open <= allowed:
            self._open = sum(path.open_pf for *_, path in self._heap)
        return self._open <= allowed

    def _push(self, path: Path, urgency: float = 1.0) -> None:
        if path.open_pf > 0:
            rank = -path.open_pf * urgency * _DIVE ** len(path.planes)
            heapq.heappush(self._heap, (rank, next(self._order), path))
            self._open += path.open_pf

    def _measure(self, path: Path) -> None:
        """Importance sampling on the planes, about the path's likeliest point."""
        betas, alphas = path.betas, path.alphas
        nearest = nearest_point(alphas, betas)
        if nearest is None:
            return
        point = nearest[0]
        inside = np.flatnonzero((alphas @ self._cloud >= (betas - alphas @ point)[:, None]).all(axis=0))
        weights = np.exp(-point @ self._cloud - point @ point / 2)[inside] / _CLOUD
        if len(inside) < 8:  # too thin a wedge to measure: the half-space that holds it is the bound
            path.open_pf = min(path.open_pf, float(special.ndtr(-np.linalg.norm(point))) / 10)
        elif len(path.planes) == 1:
            uncovered = weights @ self._uncovered(point, inside)
            path.open_pf = float(special.ndtr(-betas[0]) * uncovered / weights.sum())
        else:
            path.open_pf = float(weights @ self._uncovered(point, inside))
        path.known_paths = len(self._found.paths)
        if path.is_settled:
            path.point = point
        self._push(path, 1.05 + _overload(path.planes[-1], point))

    def _uncovered(self, point: Array, inside: Indices) -> Array:
        if not len(self._firsts):
            return np.ones(len(inside))
        fails = self._depths >= (self._betas - self._alphas @ point).astype(np.float32)[:, None] - 1e-4
        covered = np.bitwise_or.reduce(np.bitwise_and.reduceat(np.packbits(fails, axis=1), self._firsts))
        return 1 - np.unpackbits(covered)[inside].astype(float)

    def _record(self, path: Path) -> None:
        self._found.paths.append(path)
        self._total += path.open_pf
        self._firsts = np.append(self._firsts, len(self._betas))
        self._betas, self._alphas = np.append(self._betas, path.betas), np.vstack([self._alphas, path.alphas])
        self._depths = np.vstack([self._depths, (path.alphas @ self._cloud).astype(np.float32)])

    def _branch(self, path: Path, state: DamageState) -> Working[None]:
        planes = yield from self._tangents.next_planes(state, path.point)
        planes += yield from self._tangents.next_by_decay(state, path.point)
        if not planes:
            return
        betas, alphas = np.array([one.beta for one in planes]), np.array([one.alpha for one in planes])
        bounds = both_fail(betas[:, None], path.betas[None], alphas @ path.alphas.T).min(axis=1)
        for plane, bound in zip(planes, np.minimum(bounds, path.open_pf).tolist(), strict=True):
            child = Path((*path.planes, plane), state, path.point, bound)
            self._push(child, 1 + _overload(plane, path.point))
