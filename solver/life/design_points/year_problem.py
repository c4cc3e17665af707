"""One year's design points, searched to convergence. Survival plays no part in them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.errors import NoResultError
from solver.language import _
from solver.life.design_points.rays import REACH, YearMargins, linearised
from solver.life.design_points.search import RoughPoint, search_year
from solver.life.design_points.starts import StartFinder
from solver.life.forecast import NEGLIGIBLE
from solver.probability.distributions import Array, Flags, Indices
from solver.probability.estimate import pf_of
from solver.probability.multinormal import union
from solver.probability.search import DesignPoint, Margins, design_point
from solver.probability.working import Working, finish
from solver.structure.modes import Mode

_ITERATIONS = 40
_CHANGES_OF_CASE = 6
_SAME_PLANE = 0.9995  # correlation
_FEW_DIMENSIONS = 120  # with more, a search leaves distant members at their medians
_COVERED = 0.1  # an unconverged start so near a plane, or behind it, is counted by that plane
_MISSED_SHARE = 0.05  # of pf


class YearProblem(YearMargins):
    """Takes one target at a time: a single check at a single place is smoother than a mode."""

    def margin_of(self, target: int, free: Flags, rest: Array | float = 0.0) -> Margins:
        """One column, under the cases known to govern it. The dimensions not `free` stay at `rest`."""

        def margin(points: Array) -> Array:
            full, count = _widened(points, free, rest), len(points)
            try:
                return finish(self.along(full, np.full(count, target), np.ones((count, 1))))
            except NoResultError:  # a trial step far out; the search then takes a shorter one
                return np.full((count, 1), np.nan)

        return margin

    def design_point(
        self, target: int, start: Array, free: Flags, iterations: int, known: Sequence[DesignPoint] = ()
    ) -> DesignPoint:
        """Moves in the `free` dimensions from `start`, a standard normal point with all dimensions.

        It goes on while another case governs where it ends. Points that are `known` can be given only where
        all dimensions are free.
        """
        margin = self.margin_of(target, free)
        for _each in range(_CHANGES_OF_CASE):
            found = design_point(margin, 0, start[free], iterations=iterations, known=known)
            if found in known:
                return found
            found = replace(found, point=_widened(found.point, free), alphas=_widened(found.alphas, free))
            start = found.point if found.converged else start
            if not finish(self.learn(start[None], np.array([target]))):
                return found
        return replace(found, converged=False)


@dataclass(frozen=True, eq=False)
class FailurePoint(DesignPoint):
    """The half-space α·u ≥ β stands for one way of failing. `target` is as YearMargins counts them."""

    mode: Mode
    target: int

    @property
    def alpha(self) -> Array:
        return self.alphas[0]


Start = FailurePoint | RoughPoint


@dataclass(frozen=True, eq=False)
class YearPoints:
    """`unconverged` are failures from which no search converged; `require_convergence` judges them."""

    year: int
    points: tuple[FailurePoint, ...]  # converged, the likeliest first
    unconverged: tuple[tuple[Mode, Array], ...]
    solves: int = 0

    def require_convergence(self) -> None:
        """Refuses where an unconverged start is a likely failure that no design point accounts for."""
        for mode, start in self.unconverged:
            is_covered = any(one.alpha @ start > one.beta - _COVERED for one in self.points)
            matters = pf_of(np.linalg.norm(start).item()) > max(_MISSED_SHARE * self.pf, NEGLIGIBLE)
            if matters and not is_covered:
                message = _(
                    "the search for the design point of '{part}' ({mode}) did not converge in year {year}, "
                    "so there is no valid first-order β. Assess the roof with the method 'auto', which needs "
                    "no converged search"
                ).format(part=mode.item[1] or mode.item[0], mode=_(mode.name), year=self.year)
                raise NoResultError(message, [mode.item] if mode.item[1] else [])

    @cached_property
    def pf(self) -> float:
        """Of their series system, to first order."""
        return union([one.beta for one in self.points], [one.alpha for one in self.points])


def design_points(problem: YearProblem) -> Working[YearPoints]:
    """Those that matter to the roof."""
    rough = yield from search_year(problem.model, problem.year)
    return (yield from settle(problem, rough.points))


def settle(problem: YearProblem, starts: Sequence[Start]) -> Working[YearPoints]:
    """Searches to convergence from each start's target and point, and keeps each design point once."""
    points: list[FailurePoint] = []
    unconverged = []
    if starts:
        yield from problem.learn(*places_of(starts))
    for start in starts:
        target, point, mode = start.target, start.point, problem.mode_of(start.target)
        is_whole = len(point) <= _FEW_DIMENSIONS or not point.any()
        known = [one for one in points if one.target == target and is_whole]
        found = problem.design_point(target, point, (point != 0) | is_whole, _ITERATIONS, known)
        if not found.converged:
            unconverged.append((mode, point))
        elif found not in known:
            points.append(FailurePoint(**vars(found), mode=mode, target=target))
        yield
    return YearPoints(problem.year, _distinct(points), tuple(unconverged), problem.solves)


def places_of(points: Sequence[Start]) -> tuple[Array, Indices]:
    """Their (point, dimension) places, and their targets."""
    return np.array([one.point for one in points]), np.array([one.target for one in points])


def of_every_mode(problem: YearProblem) -> Working[tuple[FailurePoint, ...]]:
    """The design points within REACH, also of the modes that matter little to the roof."""
    starts = yield from StartFinder(problem).starts()
    here, slopes = yield from problem.gradients(starts.points, starts.targets, starts.free)
    points = []
    for row in np.flatnonzero(starts.is_decay | (linearised(starts.points, here, slopes)[1] < 1.5 * REACH)):
        target = int(starts.targets[row])
        found = problem.design_point(target, starts.points[row], starts.wider[row], _ITERATIONS // 3)
        if found.converged and found.beta < REACH:
            points.append(FailurePoint(**vars(found), mode=problem.mode_of(target), target=target))
        yield
    return _distinct(points)


def _widened(points: Array, free: Flags, rest: Array | float = 0.0) -> Array:
    full = np.full((*points.shape[:-1], len(free)), rest)
    full[..., free] = points
    return full


def _distinct(points: list[FailurePoint]) -> tuple[FailurePoint, ...]:
    """The likeliest first, without those that lie behind another plane of their mode."""
    kept: list[FailurePoint] = []
    for one in sorted(points, key=lambda one: one.beta):
        if all(other.mode != one.mode or other.alpha @ one.alpha < _SAME_PLANE for other in kept):
            kept.append(one)
    return tuple(kept)
