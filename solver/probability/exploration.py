"""Finding all the design points that matter, for the failure domain may have many separate parts."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.probability.bracket import Bracket
from solver.probability.distributions import Array
from solver.probability.event import Event, fails
from solver.probability.search import FARTHEST, DesignPoint, design_point
from solver.probability.systems import Cut

_RELEVANT = 18.0  # a point whose β² exceeds the least by this adds about 1e-4 of pf
_MOST_SEARCHES = 250
_HALVINGS = 6  # of a ray, to find the edge of the failure domain
_PATIENCE = 5  # searches in a row that may find nothing of note


class DesignPointSearch:
    """Searches from the origin, then from failures that no design point found so far accounts for.

    Its generators yield after each search, so that the caller can report or stop.
    """

    def __init__(self, event: Event, random: np.random.Generator) -> None:
        self.event, self._random = event, random
        self.points: list[DesignPoint] = []
        self.unconverged: list[tuple[Cut, Array]] = []  # failures near which no search would converge

    @property
    def nearest(self) -> float:
        """The distance from the origin to the nearest failure found."""
        distances = [max(point.beta, 0.0) for point in self.points]
        return min(
            distances + [float(np.linalg.norm(point)) for _, point in self.unconverged], default=np.inf
        )

    def matters(self, distance: float) -> bool:
        """Whether a point at this `distance` from the origin, a β, counts beside the nearest one."""
        return max(distance, 0.0) ** 2 < self.nearest**2 + _RELEVANT

    def from_origin(self, cuts: Sequence[Cut]) -> Iterator[None]:
        """One search for each cut set. It starts a little off the origin, or symmetry could hold it there."""
        start = self._random.standard_normal(self.event.dimension)
        start *= 0.1 / np.linalg.norm(start)
        for cut in cuts:
            self._search(cut, start, None)
            yield

    def from_samples(self, count: int) -> Iterator[None]:
        """Looks along each axis, and at `count` samples of inflated scatter, which reach a far half-space as
        often in many dimensions as in few.
        """
        size = self.event.dimension
        reach = min(max(self.nearest, 2.5), FARTHEST / 2)
        scales = np.geomspace(max(reach / 4, 1.0) if self.points else 1.0, reach, count)
        scattered = scales[:, None] * self._random.standard_normal((count, size))
        axes = np.vstack([np.eye(size), -np.eye(size)]) * np.sqrt(reach**2 + _RELEVANT)
        points = np.vstack([axes, scattered.clip(-FARTHEST, FARTHEST)])
        yield from self.from_failures(points[fails(self.event.value(points))])

    def from_failures(self, failures: Array, patience: int = _PATIENCE) -> Iterator[None]:
        """Searches from the nearest of these failed points, until `patience` in a row find nothing new."""
        failures = self._unexplained(failures)
        failures = self._on_surface(failures[np.argsort(np.linalg.norm(failures, axis=1))[:400]])
        wasted = 0
        for _ in range(_MOST_SEARCHES):
            failures = self._unexplained(failures)
            if not len(failures) or wasted >= patience:
                return
            distances = np.linalg.norm(failures, axis=1)
            start = failures[np.argmin(distances)]
            cut = self.event.governing_cut(self.event.margins(start[None])[0])
            nudged = start + 0.02 * self._random.standard_normal(len(start)) / np.sqrt(len(start))
            wasted = 0 if self._search(cut, nudged, start) else wasted + 1
            failures = failures[failures @ start < 0.95 * distances * distances.min()]
            yield

    def _search(self, cut: Cut, start: Array, failure: Array | None) -> bool:
        """Whether it found a new design point that matters."""
        found = design_point(self.event.margins, cut, start, iterations=60, known=self.points)
        if found.converged:
            is_new = found not in self.points
            if is_new:
                self.points.append(found)
            # A small region of failure may lie nearer than the point that the search slid to.
            if failure is None or np.linalg.norm(failure) >= found.beta - 0.01:
                return is_new and self.matters(found.beta) and self._stands_apart(found)
        ends = found.point * np.array([[0.98], [1.0], [1.02], [1.2]])
        candidates = [] if failure is None else [failure]
        if not found.converged and np.abs(found.point).max() < FARTHEST:
            candidates += list(ends[(self.event.margins(ends)[:, cut] <= 0).all(axis=1)])
        if candidates:
            self.unconverged.append((cut, min(candidates, key=lambda point: float(point @ point))))
        return False

    def _stands_apart(self, found: DesignPoint) -> bool:
        """False on a rim of equally near points, such as a sphere's, which no number of searches exhausts."""
        others = [other.point for other in self.points if other.cut == found.cut and other is not found]
        if not others:
            return True
        neighbour = max(others, key=lambda point: float(point @ found.point))
        between = neighbour + found.point
        between *= 1.1 * abs(found.beta) / (np.linalg.norm(between) or 1.0)
        return not (self.event.margins(between[None])[0, found.cut] <= 0).all()

    def _unexplained(self, failures: Array) -> Array:
        for known in self.points:
            failures = failures[(failures @ known.alphas.T < known.betas - 0.05).any(axis=1)]
        return failures

    def _on_surface(self, failures: Array) -> Array:
        """Each failure moved along its ray to the edge of the failure domain."""
        bracket = Bracket.on_grid(np.array([0.0, 1.0]), np.tile([1.0, -1.0], (len(failures), 1)))
        for _ in range(_HALVINGS if len(failures) else 0):
            inside = fails(self.event.value(failures * bracket.inner_steps(2)))
            bracket = bracket.narrowed(np.where(inside, -1.0, 1.0)[:, None])  # only the signs count
        return failures * (bracket.safe + bracket.width)[:, None]
