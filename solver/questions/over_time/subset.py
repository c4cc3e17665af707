"""Reliability against time by subset simulation.

Years of like probability form a group, whose event is a failure in any of them under one year's actions.
Each independent repeat descends to that event, and its failures are then taken through all the years.
"""

import math
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace

import numpy as np
from scipy import special

from solver.errors import Notice
from solver.language import _
from solver.life.design_points.following import mode_probabilities
from solver.life.design_points.search import YearSearch, search_years
from solver.life.few_cases import Screened
from solver.life.forecast import NEGLIGIBLE, as_shares
from solver.life.model import Lifetime
from solver.life.sampling.tally import Tally, as_probabilities
from solver.life.sampling.year_groups import CHAINS, YearGroup, form_groups
from solver.probability.distributions import Array
from solver.probability.event import Event
from solver.probability.settings import Settings
from solver.probability.streams import ordered_map, stream
from solver.probability.subset import LINKS, METHOD, repeat
from solver.questions.over_time.cautions import survival_warnings, unconverged, unseen_years
from solver.questions.over_time.reporting import Reporter
from solver.questions.over_time.result import Assessment
from solver.questions.over_time.runs import RELIABLE_COV

_FEWEST_CHAINS = 20
_TAKEN_THROUGH = 384  # failures of one repeat; four times as many where survival thins them
_SECONDS_TAKING_THROUGH = 1.0  # at most, by the rough cost
_CURVES = 3  # the first columns: annual, cumulative, and annual without credit for the past
_FIRST_REPEATS, _FEWEST_REPEATS = 10, 20
_BUDGET = 400.0  # seconds of one core, by the rough cost; past it the run ends unconverged
_MISSED = 0.2  # of the likeliest design point's probability
_SETTING_UP = 0.1  # of the progress bar


def subset_simulation(model: Lifetime, request: Settings) -> Iterator[Assessment]:

    report = Reporter(model, request, _(METHOD))
    searches = yield from report.during(search_years(model), _SETTING_UP / 4)
    screened = Screened(model)
    yield from report.during(screened.verify(searches))
    groups = yield from report.during(form_groups(screened, request.seed), _SETTING_UP / 2)
    nearest = yield from report.during(mode_probabilities(model, searches), _SETTING_UP / 4)
    run = _Run(screened, report, groups, nearest)
    while jobs := run.next_round():
        with closing(ordered_map(run.repeat, jobs, request.threads)) as repeats:
            for (group, _number), outcome in zip(jobs, repeats, strict=True):
                run.add(group, *outcome)
                yield run.advanced()
        yield run.result()
    result = run.result()
    converged = not request.error or run.worst_errors().max() <= request.error
    warnings = [Notice("warning", message) for message in _warnings(result, searches, converged)]
    yield report.finish([*warnings, *survival_warnings(result)], bool(converged))


class _Run:
    def __init__(self, screened: Screened, report: Reporter, groups: list[YearGroup], nearest: Array) -> None:
        self._screened, self._report = screened, report
        self._model, self._request = model, request = report.model, report.request
        self._rough = report.with_items(nearest)
        self._shape = len(model.years), _CURVES + self._rough.shape[1]
        self._floors = np.zeros(len(model.years))
        for group in groups:
            self._floors[group.rows] = group.floor
        self._groups = [group for group in groups if len(group.first.failures)]
        self._samples = self._solves = 0
        self._precision = 0.0  # the part of the samples needed that each one is; unknown at first
        self._survivors: list[float] = []  # the share in each repeat
        self._most = request.samples or math.inf
        self._fewest_per_chain = _FEWEST_REPEATS * sum(
            group.first.samples_per_chain for group in self._groups
        )
        self._chains = int(max(min(CHAINS, self._most / (self._fewest_per_chain or 1)), _FEWEST_CHAINS))
        affordable = max(_SECONDS_TAKING_THROUGH / screened.cost, _TAKEN_THROUGH / 4)
        self._taken = int(min(_TAKEN_THROUGH * (4 if model.past else 1), affordable))

    def next_round(self) -> list[tuple[YearGroup, int]]:
        """Each group's further repeats. They follow from finished rounds alone, so threads change nothing."""
        if not self._samples:
            return [(group, number) for number in range(_FIRST_REPEATS) for group in self._groups]
        errors = self.worst_errors()
        goal = self._request.error or 0.8 * errors.max()
        jobs, samples = [], self._samples
        for group in self._groups if self._spent() < 1 else ():
            more = group.repeats * ((errors[group.rows].max() / max(goal, 1e-9)) ** 2 - 1)
            count = math.ceil(min(max(more, _FEWEST_REPEATS - group.repeats), group.repeats / 3 + 4))
            jobs += [(number / count, group, group.repeats + number) for number in range(count)]
        within = []
        for _share, group, number in sorted(jobs, key=lambda job: job[0]):
            samples += self._chains * group.first.samples_per_chain
            if samples <= self._most:
                within.append((group, number))
        return within

    def repeat(self, job: tuple[YearGroup, int]) -> tuple[Array, Array, float, int]:
        """One estimate of the group's part in every result, survival's chance and the solves spent."""
        (group, number), model = job, self._model
        random = stream(self._request.seed, f"repeat {group.rows.stop}", number)
        descent = repeat(Event(group.problem), random, group.first.levels, self._chains)
        failures = random.permutation(descent.failures)[: self._taken]
        solves = descent.evaluations * group.problem.solves + len(failures) * self._screened.solves
        survivors = 1.0
        if model.past:
            crude = random.standard_normal((self._chains * LINKS, model.inputs.dimension))
            survivors = float(np.mean(self._screened.has_stood(self._values(crude, random))))
        if not len(failures):
            return np.zeros(self._shape), np.zeros((1, 1)), survivors, solves
        outcome = self._screened.outcome(self._values(failures, random))
        own = np.zeros((len(model.years), 1), bool)
        own[group.rows] = True
        fails, uncredited = outcome.fails & own, outcome.uncredited & own
        outcome = replace(outcome, fails=fails, uncredited=uncredited, mode_bits=outcome.mode_bits * own)
        tally = Tally.of_outcome(outcome, np.full(len(failures), descent.pf / len(failures)), model.item_of)
        parts = np.column_stack([tally.annual[0], tally.cumulative[0], tally.regardless[0], tally.by_mode[0]])
        return parts, tally.governing, survivors, solves

    def add(self, group: YearGroup, parts: Array, governing: Array, survivors: float, solves: int) -> None:
        group.sums = group.sums + np.array([parts, parts**2])
        group.governing = group.governing + governing
        group.repeats += 1
        self._survivors.append(survivors)
        self._samples += self._chains * group.first.samples_per_chain
        self._solves += solves

    def worst_errors(self) -> Array:
        """Of each year's curves; 0 where the probability is too small to matter."""
        pf, cov = (columns[:, :_CURVES] for columns in self._estimates())
        return np.where(pf > NEGLIGIBLE, cov, 0.0).max(axis=1)

    def result(self) -> Assessment:
        (pf, cov), shown, bounds = self._estimates(), self._report.shown, self._floors.copy()
        for group in self._groups:  # a year that survival has emptied is still below its group's first guess
            bounds[group.rows] = min(group.floor * CHAINS / group.repeats / max(self._survival, 1e-12), 1.0)
        annual, cumulative, uncredited = (
            as_probabilities((pf[:, at], cov[:, at]), own)
            for at, own in enumerate((bounds, bounds.cumsum(), bounds))
        )
        is_rough = ((pf[:, _CURVES:] == 0) | (cov[:, _CURVES:] > RELIABLE_COV)) & (self._rough > 0)
        governing = sum((group.governing for group in self._groups), np.zeros_like(shown.breakdown.shares))
        highest = [[one.bound or one.pf] for one in annual]
        breakdown = replace(
            shown.breakdown,
            pf=np.minimum(np.where(is_rough, self._rough, pf[:, _CURVES:]), highest),
            cov=np.where(is_rough, np.nan, cov[:, _CURVES:]),
            bounds=np.full(len(bounds), NEGLIGIBLE),
            shares=as_shares(governing),
        )
        worst = max(self.worst_errors().max(), 1e-9)
        self._precision = (self._request.error / worst) ** 2 / max(self._samples, 1)
        spent = {"samples": self._samples, "solves": self._solves}
        return self._report.show_curves(
            annual, cumulative, uncredited, self._survival, breakdown=breakdown, **spent
        )

    def advanced(self) -> Assessment:
        """The last result, with the progress of the repeats since."""
        fewest = self._chains * self._fewest_per_chain
        done = max(self._samples * min(self._precision or 0.25 / fewest, 1 / fewest), self._spent())
        progress = _SETTING_UP + (0.99 - _SETTING_UP) * min(float(done), 1.0)
        return self._report.update(progress=max(self._report.shown.progress, progress))

    @property
    def _survival(self) -> float:
        return float(np.mean(self._survivors or [1.0]))

    def _spent(self) -> float:
        if self._request.samples:
            return self._samples / self._most
        return self._samples * self._model.cost(round(self._solves / max(self._samples, 1))) / _BUDGET

    def _estimates(self) -> tuple[Array, Array]:
        """pf and its CoV by (year, column). The groups are independent, so their means and variances add."""
        pf, variance = np.zeros((2, *self._shape))
        for group in self._groups:
            mean, square = group.sums / group.repeats
            pf += mean
            # Student's factor: the scatter of a few repeats is itself uncertain.
            variance += np.maximum(square - mean**2, 0) / (group.repeats - 3)
        survival = max(self._survival, 1e-12)
        of_survival = np.var(self._survivors or [1.0]) / max(len(self._survivors), 1) / survival**2
        is_credited = np.arange(pf.shape[1]) != _CURVES - 1
        cov = np.sqrt(variance / np.maximum(pf, 1e-150) ** 2 + of_survival * is_credited)
        return pf / np.where(is_credited, survival, 1.0), cov

    def _values(self, points: Array, random: np.random.Generator) -> Array:
        history = random.standard_normal((len(self._model.yearly_keys), len(points), self._model.slots))
        return self._model.values(np.ascontiguousarray(points.T), history)


def _warnings(result: Assessment, searches: list[YearSearch], converged: bool) -> Iterator[str]:
    request = result.request
    if not converged:
        yield unconverged(request)
    if request.samples and result.samples > request.samples:
        message = _("Subset simulation needs at least {count:,} samples on this roof, and drew so many.")
        yield message.format(count=result.samples)
    if unseen := unseen_years(result):
        yield _("No sample failed in {count} of the years, so only a bound is known there.", count=unseen)
    for search in searches if result.survival is None else ():
        sampled, nearest = result.annual[result.years.index(search.year)], special.ndtr(-search.beta)
        if nearest > NEGLIGIBLE and sampled.interval(3)[1] < _MISSED * nearest:
            yield _(
                "In year {year} there is a design point at β {beta:.2f}, which the chains seem to have "
                "missed. Do not rely on this curve; use the automatic method."
            ).format(year=search.year, beta=search.beta)
            return
