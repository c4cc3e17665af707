"""The search for the cheapest plan that keeps the target. It solves a state only when a plan promises."""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from solver.probability.distributions import Array
from solver.probability.working import Working
from solver.questions.plan.dates import Dates, dated, outlay, years_of
from solver.questions.plan.estimates import Estimates

_GAIN = 0.999  # a step must lower the cost to this part
_THRIFT = 0.1  # where no plan holds, paying for everything must lessen the shortfall by this part
_ADDED_EVERY = 5  # years; a later step finds the year between
_NEAR = (-4, -1, 1, 4)


class Score(NamedTuple):
    """The lower the better: first the target, then the money."""

    shortfall: float  # of β, summed over the years
    cost: float


WORST = Score(math.inf, math.inf)


class Search:
    """`allowance` is the number of states up to which it may solve new ones.

    `failure` is everywhere the cost of one failure, in the project's currency.
    """

    def __init__(self, estimates: Estimates, candidates: Sequence[str]) -> None:
        self.estimates, self.project, self.allowance = estimates, estimates.project, 0
        self.candidates = sorted(candidates, key=lambda name: self.project.repairs[name].cost or 0.0)
        self.tried: dict[Dates, None] = {}  # the plans that were met and are solved, in order
        self._everything = self.outlay(dated(dict.fromkeys(candidates, estimates.years[0]))) or 1.0

    def outlay(self, plan: Dates) -> float:
        return outlay(self.project, self.estimates.whole(plan))

    def shortfall(self, plan: Dates, annual: Array) -> float:
        """By how much β falls below the target, summed over the years, of which `annual` has each pf.

        It is raised with the plan's outlay, so that the cheaper of two that fall equally short is better.
        """
        missed = annual[annual > self.estimates.target].clip(max=0.99)
        below = float((self.project.analysis.target + special.ndtri(missed)).sum())
        return below and below * (1 + _THRIFT * self.outlay(plan) / self._everything)

    def score(self, plan: Dates, failure: float, bar: Score = WORST, borrows: bool = True) -> Score:
        """At this cost of `failure`. A plan that falls shorter than the `bar` is not costed."""
        estimates, stretches = self.estimates, self.estimates.stretches(plan, borrows)
        if not all(one.state for one in stretches):
            return WORST
        if estimates.is_solved(plan):
            self.tried[plan] = None
        if (shortfall := self.shortfall(plan, estimates.annual(stretches))) > bar.shortfall:
            return WORST
        risk = float(estimates.risks(stretches)[0] @ estimates.roofs.weights)
        return Score(shortfall, self.outlay(plan) + failure * risk)

    def best_tried(self, failure: float) -> Dates:
        return min(list(self.tried), key=lambda plan: self.score(plan, failure))

    def descend(
        self, plan: Dates, failure: float, pinned: str | None = None, most: float = math.inf
    ) -> Working[Dates]:
        """Takes the best step while there is one. None touches `pinned`, or holds at a cost over `most`."""
        return self._walk(plan, failure, partial(self._neighbours, pinned=pinned), most)

    def shake(self, plan: Dates, failure: float) -> Working[Dates]:
        """Starts again with each repair forced in or out: two cheap ones may do for one dear one."""
        for name in sorted(self.candidates, key=lambda name: name not in years_of(plan)):
            years, best = years_of(plan), self.score(plan, failure)
            if years.pop(name, None) is None:
                years[name] = self.estimates.years[0]
            most = math.inf if best.shortfall else best.cost
            found = yield from self.descend(dated(years), failure, name, most)
            if self.estimates.is_solved(found) and self.score(found, failure) < best:
                plan = yield from self.descend(found, failure)
        return plan

    def polish(self, plan: Dates, failure: float) -> Working[Dates]:
        """Solves the years close by, whatever a borrowed state says of them."""
        return self._walk(plan, failure, partial(self._moves, shifts=_NEAR), math.inf, borrows=False)

    def _walk(
        self,
        plan: Dates,
        failure: float,
        around: Callable[[Dates], Iterable[Dates]],
        most: float,
        borrows: bool = True,
    ) -> Working[Dates]:
        estimates = self.estimates
        while True:
            now = self.score(plan, failure) if estimates.is_solved(plan) else WORST
            bar = Score(now.shortfall * _GAIN, now.cost * _GAIN)
            # Each waits under the best that it could be, and is looked at more closely when its turn comes.
            queue = sorted((Score(0.0, self.outlay(one)), one) for one in {plan, *around(plan)})
            while queue and queue[0][0] < bar:
                hoped, other = heapq.heappop(queue)
                score = self.score(other, failure, bar, borrows) if self.outlay(other) < most else WORST
                # Beside a plan that holds, one that does not is only a step towards more repairs.
                is_detour = most < math.inf and other != plan and len(other) <= len(plan)
                if is_detour if score.shortfall else score.cost >= most:
                    continue
                if score > hoped:
                    heapq.heappush(queue, (score, other))
                elif estimates.is_solved(other):
                    break
                elif len(estimates.states) < self.allowance:
                    yield from estimates.learn(other)
                    heapq.heappush(queue, (hoped, other))
            else:
                return plan
            plan = other
            yield

    def _neighbours(self, plan: Dates, pinned: str | None) -> Iterator[Dates]:
        """Its work in other years; with one repair more or less; and, if it holds, with one exchanged."""
        years, span = years_of(plan), self.estimates.years
        moved = self._moves(plan, range(-len(span), len(span)))
        yield from (one for one in moved if pinned not in years or (years[pinned], pinned) in one)
        unused = [name for name in self.candidates if name not in years and name != pinned]
        for year in {*span[::_ADDED_EVERY], *years.values()}:
            yield from (dated(years | {name: year}) for name in unused)
        holds = self.score(plan, 0.0).shortfall == 0
        for name in years.keys() - {pinned}:
            rest = {other: year for other, year in years.items() if other != name}
            yield dated(rest)
            for year in {span[0], years[name]} if holds else ():
                yield from (dated(rest | {other: year}) for other in unused)

    def _moves(self, plan: Dates, shifts: Sequence[int]) -> Iterator[Dates]:
        """One repair moves, or all of one year, since they share a scaffold."""
        years, span = years_of(plan), self.estimates.years
        together = (tuple(name for year, name in plan if year == own) for own in years.values())
        for group in {*((name,) for name in years), *together}:
            for year in np.add(shifts, years[group[0]]).tolist():
                if span[0] <= year <= span[-1]:
                    yield dated(years | dict.fromkeys(group, year))
