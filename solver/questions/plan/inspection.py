"""The inspection that is worth most: a reading of one face, which decides between two plans."""

import heapq
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from solver.life.evidence.updating import face_model
from solver.life.forecast import Forecast
from solver.probability.distributions import Array
from solver.probability.working import Working
from solver.project.decay import Side
from solver.questions.plan.dates import Dates, dated, discounts, stages_of, steps, years_of
from solver.questions.plan.roofs import RepairedRoof
from solver.questions.plan.search import Search
from solver.structure.timber import zone_dimensions
from solver.structure.whole_roof.unfolding import unfolded

_MOST_PLACES, _MOST_FACES, _MOST_RIVALS = 32, 4, 4  # a place is a face in a year
_LEVELS = np.linspace(-1.6, 2.8, 90)  # the limits that are tried, as standard normal values of the reading
_DECIMALS = 1  # of the limit in mm: half a millimetre can be worth 4 % of the cost
_FINER = 31  # limits about the best level
_CLOSE = 3  # places
_FEWEST_ROOFS = 10  # that a reading must leave, in effect
_NARROWEST = 1.0  # mm; a sharper reading would leave too few

Face = tuple[str, Side]


@dataclass(frozen=True)
class Fork:
    """In `year`, a reading above `limit` mm leads to the plan `act`, and any other to `wait`."""

    year: int
    zone: str
    face: Side
    limit: float
    chance: float  # of a reading above the limit
    act: Dates
    wait: Dates
    # All three are expected, and discounted.
    fee: float
    outlay: float
    loss: float

    @property
    def cost(self) -> float:
        return self.fee + self.outlay + self.loss


class Forks:
    """Those that part from a plan at any of its steps.

    Waiting must keep the target even for a reading at the limit, and acting for those above it together.
    """

    def __init__(self, search: Search, plan: Dates) -> None:
        self._search, self._estimates, self._plan = search, search.estimates, plan
        self._ratio = 1.0  # on the pf of waiting, by the last assessment of it
        self._families: dict[Dates, dict[Dates, int | None]] = {}
        self._places: list[tuple[Dates, int, Face]] = []
        self._queue: list[tuple[float, int]] = []

    def prepare(self) -> Working[None]:
        """Lists the years and faces that are worth a look."""
        plan = self._plan
        # Any one repair may wait for the reading, with all later ones.
        without = (tuple(one for one in plan if one[0] <= late[0] and one != late) for late in plan)
        for done in dict.fromkeys([*steps(plan), *without]):
            yield from self._estimates.solve(done)
            if (years := self._years(done)) and (faces := self._faces(done)):
                self._families[done] = self._family(done, years[0])
                every = math.ceil(len(years) * len(faces) / _MOST_PLACES)
                self._places += [(done, year, face) for face in faces for year in years[::-every]]
        self._queue = [(0.0, at) for at in range(len(self._places))]

    def best(self, most: float) -> Working[Fork | None]:
        """The cheapest, if it costs less than `most`. Each place waits under what it last promised."""
        estimates, queue = self._estimates, self._queue
        while queue and queue[0][0] < most:
            hoped, at = queue[0]
            fork = self._at(*self._places[at])
            yield
            if fork is None or fork.cost > hoped:
                heapq.heapreplace(queue, (fork.cost if fork else math.inf, at))
            elif unsolved := [one for one in (fork.act, fork.wait) if not estimates.is_solved(one)]:
                yield from estimates.learn(unsolved[0])
                # The years next to it borrow from the new state, and may now promise more.
                queue[:] = sorted((0.0 if abs(own - at) <= _CLOSE else cost, own) for cost, own in queue)
            else:
                return fork
        return None

    def correct(self, fork: Fork, waiting: Forecast, margin: float) -> None:
        """By the assessment of waiting after a reading at the limit. The next keeps that share of pf more."""
        estimates, depths = self._estimates, self._estimates.roofs.depths(fork.zone, fork.face, fork.year)
        near = self._near(depths, np.array([fork.limit]))[:, 0]
        own = estimates.annual(estimates.stretches(fork.wait), lambda one: one.chances() @ near)
        ratio = max(each.interval()[1] for each in waiting.annual) / own[-len(waiting.years) :].max()
        if (ratio := (1 + margin) * ratio) < self._ratio:
            self._queue = [(0.0, at) for at in range(len(self._places))]
        self._ratio = ratio

    def _years(self, done: Dates) -> range:
        """From after that work until more is due."""
        estimates = self._estimates
        if not all(one.state for one in estimates.stretches(done)):
            return range(0)
        misses = np.flatnonzero(estimates.annual(estimates.stretches(done)) > estimates.target)
        last = estimates.years[misses[0] if len(misses) else -1]
        return range(done[-1][0] + 1 if done else estimates.years[0], last + 1)

    def _faces(self, done: Dates) -> list[Face]:
        """The uncertain ones that this work has left alone, by how much deeper they are where roofs fail."""
        estimates, model = self._estimates, self._estimates.roofs.model
        before, weights = model.original.project, estimates.roofs.weights
        after = unfolded([before, *stages_of(estimates.project, done).values()][-1])
        failing = estimates.risks(estimates.stretches(done))[0] * weights
        telling = {}
        for name, zone in before.decay.items():
            for side in zone.faces if after.decay.get(name) == zone else ():
                if face_model(before, name, side).random_parts and zone_dimensions(model.inputs, name):
                    depths = estimates.roofs.depths(name, side, estimates.years[-1])
                    off = depths - depths @ weights
                    telling[name, side] = off @ failing / (math.sqrt(off**2 @ weights) + _NARROWEST)
        return sorted(telling, key=lambda face: -telling[face])[:_MOST_FACES]

    def _family(self, done: Dates, first: int) -> dict[Dates, int | None]:
        """Plans that go on from this work, each with the year in which it does."""
        estimates, have = self._estimates, years_of(done)
        rest = tuple(one for one in self._plan if one not in done)
        shapes = [rest, *(rest[:at] + rest[at + 1 :] for at in range(len(rest))), *self._rivals(have)]
        family: dict[Dates, int | None] = {done: None}
        for shape in filter(None, shapes):
            for start in range(first, estimates.years[-1] + 1):
                moved = ((year - shape[0][0] + start, name) for year, name in shape)
                family[done + tuple(one for one in moved if one[0] <= estimates.years[-1])] = start
        return family

    def _rivals(self, have: dict[str, int]) -> Iterator[Dates]:
        """Other work that keeps the target: the cheapest, and for a bad reading the safest."""
        search, estimates = self._search, self._estimates
        worst = {
            plan: estimates.annual(estimates.stretches(plan)).max()
            for plan in search.tried
            if have.keys() < years_of(plan).keys()
        }
        cheapest = sorted((plan for plan in worst if worst[plan] <= estimates.target), key=search.outlay)
        for plans in (cheapest, sorted(worst, key=worst.__getitem__)):
            shapes = (dated({name: 0 for _year, name in plan if name not in have}) for plan in plans)
            yield from list(dict.fromkeys(shapes))[: _MOST_RIVALS // 2]

    def _near(self, depths: Array, limits: Array) -> Array:
        """(sample, limit): the roofs' weights after a reading at that limit."""
        error = max(self._search.project.costs.reading_error, _NARROWEST)
        likelihood = np.exp(-(((depths[:, None] - limits) / error) ** 2) / 2)
        near = self._estimates.roofs.weights[:, None] * likelihood
        return near / np.maximum(near.sum(axis=0), 1e-300)

    def _at(self, done: Dates, year: int, face: Face) -> Fork | None:
        """The best limit, with the best plan on each side of it: first roughly, then finely."""
        roofs, error = self._estimates.roofs, self._search.project.costs.reading_error
        order = np.argsort(depths := roofs.depths(*face, year))
        fractiles = np.interp(special.ndtr(_LEVELS), roofs.weights[order].cumsum(), depths[order])
        limits = np.unique(np.rint(2 * fractiles + error * _LEVELS).clip(2) / 2)  # in half mm
        if (rough := self._among(limits, done, self._families[done], year, face, depths)) is None:
            return None
        if math.isinf(rough.cost):
            return rough
        at = int(np.searchsorted(limits, rough.limit))
        between = np.linspace(limits[max(at - 1, 0)], limits[min(at + 1, len(limits) - 1)], _FINER)
        limits = np.unique(np.append(between, rough.limit).round(_DECIMALS))
        return self._among(limits, done, (rough.act, rough.wait), year, face, depths) or rough

    def _among(
        self, limits: Array, done: Dates, plans: Iterable[Dates], year: int, face: Face, depths: Array
    ) -> Fork | None:
        """The best of these limits and `plans`, which go on from `done`. `depths` are the roofs', in mm."""
        search, estimates, costs = self._search, self._estimates, self._search.project.costs
        weights, row = estimates.roofs.weights, estimates.years.index(year)
        above = weights[:, None] * special.ndtr((depths[:, None] - limits) / costs.reading_error)
        near, chance = self._near(depths, limits), above.sum(axis=0).clip(1e-12)
        given = np.hstack([above / chance, near * self._ratio])
        given = np.where(given > 1e-15, given, 0).astype(np.float32)  # subnormal numbers are slow

        @cache
        def given_reading(state: RepairedRoof) -> Array:
            return (state.chances() @ given).reshape(len(estimates.years), 2, -1)

        sides: tuple[dict[Dates, Array], ...] = {}, {}  # to act and to wait: at which limits each plan holds
        may_learn = len(estimates.states) < search.allowance
        for plan in plans:
            start = self._families[done][plan]
            if (start is None or start >= year) and (may_learn or estimates.is_solved(plan)):
                stretches, side = estimates.stretches(plan), int(start != year)
                if all(one.state for one in stretches):
                    worst = estimates.annual(stretches, given_reading)[row:, side].max(axis=0)
                    if (holds := worst <= estimates.target).any():
                        sides[side][plan] = holds
        if not all(sides):
            return None
        acts, *of_acting = self._cheapest(sides[0], above)
        waits, *of_waiting = self._cheapest(sides[1], weights[:, None] - above)
        spent, lost = np.add(of_acting, of_waiting)
        spent[(near**2).sum(axis=0) > 1 / _FEWEST_ROOFS] = np.inf
        at = int((spent + lost).argmin())
        fee = (costs.inspection or 0.0) * discounts(search.project)[row]
        limit, odds, *money = map(float, (limits[at], chance[at], fee, spent[at], lost[at]))
        return Fork(year, *face, limit, odds, acts[at], waits[at], *money)

    def _cheapest(self, plans: dict[Dates, Array], weights: Array) -> tuple[list[Dates], Array, Array]:
        """By limit: the best of the plans that hold there, its outlay and its loss, for these roofs alone."""
        estimates, listed = self._estimates, list(plans)
        spent = np.outer([self._search.outlay(plan) for plan in listed], weights.sum(axis=0))
        spent[~np.array(list(plans.values()))] = np.inf
        risks = np.array([estimates.risks(estimates.stretches(plan))[0] for plan in listed])
        lost = (estimates.project.costs.failure or 0.0) * (risks @ weights)
        picks = (spent + lost).argmin(axis=0), np.arange(weights.shape[1])
        return [listed[at] for at in picks[0]], spent[picks], lost[picks]
