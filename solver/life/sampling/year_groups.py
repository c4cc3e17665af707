"""Years of like probability, each group with the event and the levels for a subset simulation."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

import numpy as np

from solver.life.design_points.rays import unit
from solver.life.design_points.search import YearSearch, search_year
from solver.life.few_cases import Screened
from solver.life.forecast import NEGLIGIBLE
from solver.life.model import Lifetime, as_outputs
from solver.probability.distributions import Array
from solver.probability.event import Event
from solver.probability.streams import stream
from solver.probability.subset import LINKS, SubsetRun
from solver.probability.working import Working

CHAINS = 192


_GROUP_SHARE = 0.2  # of a group's failures, the least that one of its years may have
_SHARE_SAMPLES = 256
_MOST_GUIDES = 100
_BEYOND_A_GUIDE = 0.1  # the weight of the true margin, which alone orders the points behind a plane


class AnyYear:
    """A `Problem` that fails if the roof does in any of these years, which share a frame and actions.

    Rot leaves the utilisation low until just before a failure, so chains would come upon it late and seldom.
    The margin therefore also shrinks towards the `guide`'s design points. Its sign is always the true one.
    """

    modes = ("any",)

    def __init__(self, screened: Screened, years: Sequence[int], guide: YearSearch) -> None:
        self._model = model = screened.model
        self._frame, self.dimension = model.frame_in(years[0]), model.inputs.dimension
        # The event holds the failures without credit too.
        cases = as_outputs(
            screened.cases(year) + (model.plain_cases(year) if model.long_term_row is not None else [])
            for year in (years if self._frame.ages else years[-1:])
        )
        self._schedule, self.solves = self._frame.schedule(cases), len(cases)
        points = [one.point for one in guide.points[:_MOST_GUIDES] if one.beta > 0]
        self._alphas = unit(np.array(points).reshape(len(points), self.dimension))
        self._betas = np.array([np.linalg.norm(point) for point in points])
        # In units of β, roughly, so that it can be compared with the distance to a plane.
        self._scale = (guide.beta + 1) / max(self._true_margin(np.zeros((1, self.dimension)))[0], 0.1)

    def utilisation(self, points: Array) -> Array:
        """(year, point), or one row for all years where nothing ages. `points` are (point, dimension)."""
        return self._frame.utilisations(self._model.values_at(points), self._schedule)

    def margins(self, points: Array) -> Array:
        true = self._scale * self._true_margin(points)
        to_plane = (self._betas - points @ self._alphas.T).min(axis=1, initial=np.inf)
        return np.minimum(true, np.maximum(to_plane, 0) + _BEYOND_A_GUIDE * true)[:, None]

    def _true_margin(self, points: Array) -> Array:
        return -np.log(np.clip(self.utilisation(points).max(axis=0), 1e-30, 1e30))


@dataclass
class YearGroup:
    """`sums` holds Σx and Σx² over the repeats of (year, column).

    The columns are annual, cumulative, annual without credit for the past, and each mode and item.
    """

    rows: slice  # of the forecast's years
    problem: AnyYear
    first: SubsetRun  # which set the levels
    floor: float  # the least probability that one repeat can see

    sums: Array = field(default_factory=lambda: np.zeros((2, 1, 1)))
    governing: Array = field(default_factory=lambda: np.zeros((1, 1)))
    repeats: int = 0


def form_groups(screened: Screened, seed: int) -> Working[list[YearGroup]]:
    """From the last year back. A first descent sets the levels, and shows how far back they serve."""
    model, groups, end = screened.model, [], len(screened.model.years)
    while end:
        years = _alike(model, model.years[:end])
        guide = yield from search_year(model, years[-1])
        descent, floor = yield from _explore(AnyYear(screened, years[-1:], guide), seed, end)
        if len(descent.failures):
            some = descent.failures[:: len(descent.failures) // _SHARE_SAMPLES + 1]
            shares = (AnyYear(screened, years, guide).utilisation(some) > 1).mean(axis=1)
            years = years[max(np.flatnonzero(shares[:-1] < _GROUP_SHARE), default=-1) + 1 :]
        else:
            descent, floor = yield from _explore(AnyYear(screened, years, guide), seed, end)
            if not len(descent.failures) and not guide.points:  # a plateau may stop the chains early
                floor = NEGLIGIBLE
        rows, end = slice(end - len(years), end), end - len(years)
        groups.append(YearGroup(rows, AnyYear(screened, years, guide), descent, floor))
    return groups


def _alike(model: Lifetime, years: Sequence[int]) -> list[int]:
    """The last of these years, as far back as they have one frame and the same actions."""
    last = model.combinations(years[-1])
    return list(takewhile(lambda year: model.combinations(year) is last, reversed(years)))[::-1]


def _explore(problem: AnyYear, seed: int, number: int) -> Working[tuple[SubsetRun, float]]:
    random, event, descent = stream(seed, "levels", number), Event(problem), SubsetRun()
    points, reached = random.standard_normal((CHAINS * LINKS, problem.dimension)), 1.0
    for _ in descent.explore(event, random, points, event.value(points)):
        if (reached := descent.pf) < NEGLIGIBLE:
            break
        yield
    return descent, max(3 * reached / CHAINS, NEGLIGIBLE)
