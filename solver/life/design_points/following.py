"""Converged design points for every year: searched afresh in a few years, and followed through the others."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from solver.life.design_points.rays import REACH
from solver.life.design_points.search import YearSearch, search_year
from solver.life.design_points.year_problem import (
    FailurePoint,
    YearPoints,
    YearProblem,
    of_every_mode,
    settle,
)
from solver.life.model import Lifetime
from solver.probability.distributions import Array
from solver.probability.estimate import pf_of
from solver.probability.working import Working
from solver.structure.modes import Mode

_RELEVANT = 5e-4  # of the likeliest design point's probability
_MISSED = 0.01  # a point with this share that is lost on the way calls for a fresh search
_SAME_POINT = 1.0
_MODE_YEARS = 4
_PAST_GROWTH = 0.12  # past years are taken in stretches of this part of their age


def follow(
    model: Lifetime, searches: Sequence[YearSearch], years: Iterable[int], advance: Callable[[], None]
) -> Working[dict[int, YearPoints]]:
    """Goes back in time, as decay's design points are plainest late. The searches bracket the years."""
    found: dict[int, YearPoints] = {}
    for search in searches:
        found[search.year] = yield from settle(YearProblem(model, search.year), search.points)
    anchors, later = dict(found), None
    for year in sorted(years, reverse=True):
        if year not in anchors:
            assert later is not None
            earlier = anchors[max(anchor for anchor in anchors if anchor < year)]
            found[year] = yield from _between(YearProblem(model, year), earlier, later)
        points = found[year].points
        relevant = tuple(one for one in points if one.pf >= _RELEVANT * points[0].pf)
        later = found[year] = replace(found[year], points=relevant)
        later.require_convergence()
        advance()
    return found


def past_stretches(model: Lifetime) -> dict[int, int]:
    """The length of each stretch of the past, by the year that stands for it: with rot, its first."""
    stretches = {}
    for epoch in model.epochs(model.past):
        if model.is_steady(epoch):
            stretches[epoch[-1]] = len(epoch)
            continue
        end = epoch.stop
        while end > epoch.start:
            first = max(end - math.ceil(_PAST_GROWTH * (model.past.stop - end + 1)), epoch.start)
            stretches[first], end = end - first, first
    return stretches


def mode_probabilities(model: Lifetime, searches: Sequence[YearSearch]) -> Working[Array]:
    """(year, mode): from its nearest failure in a few years, interpolated between them; 0 beyond REACH."""
    anchors = [search.year for search in searches]
    ends = {anchors[-1], *(start - before for start in model.later for before in (0, 1))}
    chosen = sorted(ends.intersection(anchors).union(anchors[:: math.ceil(len(anchors) / _MODE_YEARS)]))
    settled: dict[int, dict[Mode, float]] = {}
    points: list[FailurePoint] = []
    for year, later in zip(reversed(chosen), [None, *reversed(chosen)], strict=False):
        problem = YearProblem(model, year)
        if later is None or model.frame_in(year) is not model.frame_in(later):
            found = yield from of_every_mode(problem)
        else:
            found = (yield from settle(problem, points)).points
        points = [one for one in found if one.beta < REACH]
        settled[year] = {one.mode: one.beta for one in reversed(points)}
    searched = {search.year: search.betas for search in searches}
    nearest = np.minimum(_interpolated(model, settled), _interpolated(model, searched))
    return np.where(nearest < REACH, special.ndtr(-nearest), 0.0)


def _interpolated(model: Lifetime, betas: dict[int, dict[Mode, float]]) -> Array:
    years = sorted(betas)
    by_mode = ([betas[year].get(mode, REACH) for year in years] for mode in model.modes)
    return np.column_stack([np.interp(model.years, years, own) for own in by_mode])


def _between(problem: YearProblem, earlier: YearPoints, later: YearPoints) -> Working[YearPoints]:
    least = _RELEVANT * later.pf / 2
    others = [one for one in earlier.points if one.pf > least and not _is_among(one, later.points)]
    found = yield from settle(problem, [*later.points, *others])
    if all(pf_of(np.linalg.norm(start).item()) < _MISSED * found.pf for _, start in found.unconverged):
        return replace(found, unconverged=())
    search = yield from search_year(problem.model, problem.year)
    return (yield from settle(problem, [*found.points, *search.points]))


def _is_among(point: FailurePoint, known: Sequence[FailurePoint]) -> bool:
    return any(
        one.target == point.target and math.dist(one.point, point.point) < _SAME_POINT for one in known
    )
