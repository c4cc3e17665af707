"""The design points of a roof: all the separate ways in which it is most likely to fail, year by year."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from operator import itemgetter

import numpy as np
from scipy import special

from solver.life.design_points.rays import REACH, WIDE_RADII, YearMargins, linearised, unit
from solver.life.design_points.starts import StartFinder, Starts
from solver.life.model import Lifetime
from solver.probability.distributions import Array, Flags, Indices
from solver.probability.working import Working
from solver.structure.modes import Mode

_NEAR_RADII = np.array([0.0, 0.6, 0.85, 1.0, 1.3])
_RELEVANT = 1e-4  # of the likeliest design point's probability
_SAME_POINT = 0.4
_MOST_ANCHORS = 24
_TURNS = 5
_UNMET = 5.0  # how far out the gradient is taken on a ray that meets no failure

_Failure = tuple[float, int, Array]  # its distance, target and direction


@dataclass(frozen=True, eq=False)
class RoughPoint:
    """A design point as the rays find it, not converged. `target` is as YearMargins counts them."""

    target: int
    point: Array
    beta: float


@dataclass
class YearSearch:
    year: int
    points: list[RoughPoint] = field(default_factory=list)  # those that matter, the likeliest first
    betas: dict[Mode, float] = field(default_factory=dict)  # of every mode within REACH
    solves: int = 0

    @property
    def beta(self) -> float:
        return self.points[0].beta if self.points else REACH


def search_years(model: Lifetime) -> Working[list[YearSearch]]:
    """Searches the first and last year of each state, then between any two whose failures differ much."""
    wanted = {year for epoch in model.epochs(model.years) for year in (epoch[0], epoch[-1])}
    found: dict[int, YearSearch] = {}
    while wanted := wanted.intersection(model.years).difference(found):
        for year in sorted(wanted):
            found[year] = yield from search_year(model, year)
        apart = [(a, b) for a, b in pairwise(sorted(found)) if b - a > 1 and _differ(found[a], found[b])]
        wanted = {(a + b) // 2 for a, b in apart[: max(_MOST_ANCHORS - len(found), 0)]}
    return [found[year] for year in sorted(found)]


class Rays:
    """From each start, the ray to the nearest failure found so far. `rows` count the starts.

    `directions` are (start, dimension), towards the nearest point of the tangent plane at each start.
    """

    def __init__(self, margins: YearMargins, starts: Starts, directions: Array) -> None:
        self._margins, self.targets = margins, starts.targets
        # Decay's own ray is followed first: the tangent at a steep start may point anywhere.
        self.trials = np.where(starts.is_decay[:, None], unit(starts.points + directions), directions)
        self.betas, self.directions = np.full(len(directions), np.inf), self.trials.copy()
        self.anchors = starts.points.copy()  # safe points near the failures, where gradients are taken
        self._step_length = np.ones((len(directions), 1))

    def cast(self, rows: Indices, radii: Array = WIDE_RADII, slack: float = 0.0) -> Working[Array]:
        """The distance to failure along the `trials`. One that is no more than `slack` farther is kept.

        `radii` are the distances to try, in standard normal space: one row for all rays, or one for each.
        """
        radii = np.broadcast_to(radii, (len(rows), radii.shape[-1]))
        bracket = yield from self._margins.to_failure(self.trials[rows], self.targets[rows], radii)
        distances = np.where(bracket.meets, bracket.safe + bracket.to_crossing, np.inf)
        better = np.isinf(self.betas[rows]) | (distances < self.betas[rows] + slack)
        kept = rows[better]
        self.betas[kept], self.directions[kept] = distances[better], self.trials[kept]
        self.anchors[kept] = self.trials[kept] * np.where(bracket.meets, bracket.safe, _UNMET)[better, None]
        self._step_length[rows[~better]] /= 2
        return distances

    def turn(self, rows: Indices, free: Flags, inertia: float = 0.0) -> Working[None]:
        """New `trials`, in the (start, dimension) that are `free`. `inertia` is extra weight on the old."""
        anchors, step = self.anchors[rows], self._step_length[rows]
        here, slopes = yield from self._margins.gradients(anchors, self.targets[rows], free[rows])
        wanted = linearised(anchors, here, slopes)[0]
        turned = step * wanted + (1 + inertia - step) * self.directions[rows]
        self.trials[rows] = unit(np.where(wanted.any(axis=1, keepdims=True), turned, self.trials[rows]))


def search_year(model: Lifetime, year: int) -> Working[YearSearch]:
    """Follows only the rays that may matter to the roof."""
    margins = YearMargins(model, year)
    starts = yield from StartFinder(margins).starts()
    here, slopes = yield from margins.gradients(starts.points, starts.targets, starts.free)
    directions, reach = linearised(starts.points, here, slopes)
    rays = Rays(margins, starts, directions)
    active = np.flatnonzero(starts.is_decay | (reach < 1.5 * REACH) | (here < 0))
    firsts: list[_Failure] = []
    for turn in range(_TURNS):
        if turn:
            active = _worth_turning(rays, active, starts.is_decay[active] & (turn == 1))
            yield from rays.turn(active, starts.wider if turn + 1 == _TURNS else starts.free)
        known, new = active[np.isfinite(rays.betas[active])], active[np.isinf(rays.betas[active])]
        if len(known):
            yield from rays.cast(known, rays.betas[known, None] * _NEAR_RADII, slack=0.01)
        if len(new):
            distances = yield from rays.cast(new)
            firsts += zip(distances.tolist(), rays.targets[new].tolist(), rays.trials[new], strict=True)
    finals = list(zip(rays.betas.tolist(), rays.targets.tolist(), rays.directions, strict=True))
    return _outcome(margins, finals, firsts)


def _worth_turning(rays: Rays, active: Indices, regardless: Flags) -> Indices:
    """Drops the rays that are far from mattering, and those that have run into another."""
    betas, seen = rays.betas[active], set()
    going = (regardless | (betas < _least_relevant(rays.betas.min(initial=np.inf)) + 1.5)) & (betas > 0)
    for index in np.argsort(betas):
        ray = active[index]
        place = rays.targets[ray], np.rint(rays.anchors[ray] / _SAME_POINT).astype(np.int8).tobytes()
        if place in seen:
            going[index], rays.betas[ray] = False, np.inf
        seen.add(place)
    return active[going]


def _outcome(margins: YearMargins, finals: list[_Failure], firsts: list[_Failure]) -> YearSearch:
    """A ray's first failure counts too, where it lies well apart from all that the rays ended at."""
    search = YearSearch(margins.year, solves=margins.solves)
    limit = _least_relevant(min((beta for beta, *_ in finals), default=np.inf))
    for failures, apart in ((finals, _SAME_POINT), (firsts, 1.0)):
        for beta, target, direction in sorted(failures, key=itemgetter(0)):
            if beta < np.inf:
                search.betas.setdefault(margins.mode_of(target), beta)
            if beta < limit and _is_new(beta * direction, search.points, apart):
                search.points.append(RoughPoint(target, beta * direction, beta))
    search.points.sort(key=lambda found: found.beta)
    return search


def _is_new(point: Array, known: list[RoughPoint], apart: float) -> bool:
    return not known or np.linalg.norm([other.point for other in known] - point, axis=1).min() > apart


def _least_relevant(beta: float) -> float:
    return float(-special.ndtri_exp(special.log_ndtr(-min(beta, REACH)) + math.log(_RELEVANT)))


def _differ(early: YearSearch, late: YearSearch) -> bool:
    if not early.points or not late.points:
        return bool(early.points or late.points)
    return abs(early.beta - late.beta) > 0.8 or math.dist(early.points[0].point, late.points[0].point) > 2.0
