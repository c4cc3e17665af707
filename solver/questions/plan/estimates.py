"""Any plan's risk, pieced together from the states that have been solved."""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from operator import mul
from typing import NamedTuple

import numpy as np

from solver.errors import InputError
from solver.life.forecast import Forecast
from solver.probability.distributions import Array
from solver.probability.estimate import pf_of
from solver.probability.working import Working
from solver.questions.plan.dates import Dates, dated, discounts, proposals, steps, years_of
from solver.questions.plan.roofs import RepairedRoof, Roofs, model_after

_FLOOR = 0.05  # of the target's pf: the ratio of two smaller estimates says nothing
_BLIND = 1.5  # times the estimated failures: an assessment with more has found some that the roofs miss
_WIDEST = 0.3  # of the CoVs that `caution` counts


class PlanPeriod(NamedTuple):
    """The years of a plan between one piece of work and the next."""

    first: int  # the state's rows, which are the positions in the forecast unless it is borrowed
    stop: int
    names: frozenset[str]  # of the repairs done by then
    state: RepairedRoof | None  # None if they cannot be carried out
    beyond: RepairedRoof | None = None  # where `state` is borrowed, the nearest on the other side in time
    share: float = 0.0  # of the way to it


class Estimates:
    """A state that is not solved borrows that of the same repairs in the nearest years. If there is none, it
    counts as perfectly safe, so that a search finds it promising and has it solved.

    A plan here names the candidates alone: the proposed loads are added to it.
    """

    def __init__(self, roofs: Roofs) -> None:
        self.roofs, self.project, self.years = roofs, roofs.model.project, roofs.model.years
        self.target = pf_of(self.project.analysis.target)
        self.states: dict[Dates, RepairedRoof | None] = {}
        self.refusals: dict[Dates, InputError] = {}
        self.caution = 0.0  # standard errors on each pf that no assessment has corrected
        self._proposals = proposals(self.project)
        self._solved: dict[frozenset[str], list[Dates]] = defaultdict(list)
        self._ratios: dict[frozenset[str], Array] = {}
        self._measured: dict[frozenset[str], dict[int, float]] = defaultdict(dict)
        self._missed: dict[frozenset[str], dict[int, float]] = {}  # failures a year, beyond the estimate
        nothing = np.zeros((len(self.years), len(roofs.weights)), dtype=np.float32)
        self._safe = RepairedRoof(nothing, nothing, roofs.weights)
        self._factors = factors = discounts(self.project)
        # Summed by parts: the rises of the cumulative chance, each times its year's discount.
        self._falls = (factors - np.append(factors[1:], 0.0)).astype(np.float32)
        self._risks = lru_cache(2000)(self._risks_of)

    def whole(self, plan: Dates) -> Dates:
        return tuple(sorted(plan + self._proposals))

    def is_solved(self, plan: Dates) -> bool:
        return all(step in self.states for step in steps(self.whole(plan)))

    def stretches(self, plan: Dates, borrows: bool = True) -> tuple[PlanPeriod, ...]:
        done = steps(self.whole(plan))
        starts = [0, *(step[-1][0] - self.years[0] for step in done[1:]), len(self.years)]
        places = zip(done, starts, starts[1:], strict=False)
        return tuple(
            self._stretch(step, first, stop, borrows) for step, first, stop in places if first < stop
        )

    def learn(self, plan: Dates) -> Working[None]:
        """Solves one more of its states. New repairs are first tried at once, which serves any later year."""
        missing = [step for step in steps(self.whole(plan)) if step not in self.states]
        step = next((one for one in missing if not self._solved[frozenset(years_of(one))]), None)
        if step is None:
            step = missing[0]
        else:
            today = {name: self.years[0] for year, name in step if (year, name) not in self._proposals}
            step = dated(years_of(step) | today)
        try:
            model = model_after(self.project, step)
        except InputError as error:
            self.states[step], self.refusals[step] = None, error
        else:
            self.states[step] = yield from self.roofs.state(model)
        self._solved[frozenset(years_of(step))].append(step)

    def solve(self, plan: Dates) -> Working[None]:
        while not self.is_solved(plan):
            yield from self.learn(plan)

    def annual(
        self, stretches: tuple[PlanPeriod, ...], of: Callable[[RepairedRoof], Array] | None = None
    ) -> Array:
        """pf by year, as corrected by the assessments. `of` gives others, by (year, anything)."""
        parts, floor = [], _FLOOR * self.target
        for first, stop, names, state, beyond, share in stretches:
            assert state
            pf, cov = state.annual
            if (ratios := self._ratios.get(names)) is None:
                ratios = np.exp(self.caution * cov.clip(0, _WIDEST))
            if beyond:
                ratios = ratios * (beyond.annual[0].clip(floor) / pf.clip(floor)) ** share
            own = np.maximum((of(state) if of else pf)[first:stop], floor)
            parts.append((own.T * ratios[first:stop]).T)
        return np.concatenate(parts)

    def risks(self, stretches: tuple[PlanPeriod, ...]) -> tuple[Array, float]:
        """Each roof's discounted chance of a failure, and the whole chance of one by the end."""
        return self._risks(tuple(one._replace(beyond=None, share=0.0) for one in stretches))

    def correct(self, plan: Dates | None, assessed: Forecast) -> None:
        """Its sets of repairs take the upper end of the assessment's error band. None has no load either."""
        untouched = PlanPeriod(0, len(self.years), frozenset(), self.states[()])
        stretches = (untouched,) if plan is None else self.stretches(plan)
        real_rises = np.diff([one.pf for one in assessed.cumulative], prepend=0.0)
        own_rises = np.diff(self._cumulative(stretches) @ self.roofs.weights, prepend=0.0)
        for first, stop, names, state, *_lent in stretches:
            assert state
            is_blind = real_rises[first:stop].sum() > _BLIND * own_rises[first:stop].sum()
            missed = (real_rises - own_rises)[first:stop].clip(0) * is_blind
            self._missed[names] = self._missed.get(names, {}) | dict(enumerate(missed.tolist(), first))
            upper = np.array([one.interval()[1] for one in assessed.annual[first:stop]])
            real, own = np.maximum([upper, state.annual[0][first:stop]], _FLOOR * self.target)
            self._measured[names] |= dict(enumerate(real / own, first))
            self._ratios[names] = _between(self._measured[names], range(len(self.years)))
        self._risks.cache_clear()

    def _risks_of(self, stretches: tuple[PlanPeriod, ...]) -> tuple[Array, float]:
        cumulative = self._cumulative(stretches)
        missed = np.concatenate([self._missed_in(one) for one in stretches])
        chance = float(cumulative[-1] @ self.roofs.weights + missed.sum())
        return self._falls @ cumulative + missed @ self._factors, min(chance, 1.0)

    def _missed_in(self, stretch: PlanPeriod) -> Array:
        """By year. Repairs that were not assessed have what was missed with the most of them."""
        years = range(stretch.first, stretch.stop)
        known = [own for own in self._missed if own == stretch.names or (own and own < stretch.names)]
        return _between(self._missed[max(known, key=len)], years) if known else np.zeros(len(years))

    def _cumulative(self, stretches: tuple[PlanPeriod, ...]) -> Array:
        """The chance of a failure so far, by (year, sample)."""
        stands, bears = (
            np.concatenate([getattr(one.state, key)[one.first : one.stop] for one in stretches])
            for key in ("stands", "bears")
        )
        for year in range(1, len(stands)):  # quicker than numpy's own along this axis
            stands[year] += stands[year - 1]
            np.minimum(bears[year], bears[year - 1], out=bears[year])
        return -np.expm1(stands + bears)

    def _stretch(self, step: Dates, first: int, stop: int, borrows: bool) -> PlanPeriod:
        own = years_of(step)
        names = frozenset(own)
        if step in self.states or not borrows or not self._solved[names]:
            return PlanPeriod(first, stop, names, self.states.get(step, self._safe))
        offsets = {
            one: [year - own[name] for name, year in sorted(years_of(one).items())]
            for one in self._solved[names]
        }
        apart = {one: sum(map(abs, offsets[one])) for one in offsets}
        near, *others = sorted(apart, key=apart.__getitem__)
        if (state := self.states[near]) and state.renews:
            delay = max(step[-1][0] - near[-1][0], 0)
            return PlanPeriod(first - delay, stop - delay, names, state)
        far = next((one for one in others if sum(map(mul, offsets[one], offsets[near])) < 0), None)
        if far is None:
            return PlanPeriod(first, stop, names, state)
        return PlanPeriod(
            first, stop, names, state, self.states[far], apart[near] / (apart[near] + apart[far])
        )


def _between(known: dict[int, float], rows: range) -> Array:
    """The values at these rows, on straight lines between those that are known."""
    places, values = zip(*sorted(known.items()), strict=True)
    return np.interp(rows, places, values)
