"""The best plan: a search on shared samples proposes, and full assessments decide."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from solver.errors import InputError, NoResultError, Notice, Unchecked
from solver.language import _, listed
from solver.life.model import Lifetime
from solver.probability.settings import DEFAULT_COV, Settings
from solver.probability.streams import one_blas_thread
from solver.probability.working import Working, relayed
from solver.project.evidence import Inspection
from solver.project.model import Project
from solver.questions.over_time.assess import assess_model
from solver.questions.over_time.result import Assessment
from solver.questions.plan.dates import SCENARIO, Dates, adopted, proposals, stages_of
from solver.questions.plan.estimates import Estimates
from solver.questions.plan.inspection import Fork, Forks
from solver.questions.plan.result import Plan, Planning, Trial
from solver.questions.plan.roofs import sampled_roofs
from solver.questions.plan.search import Score, Search
from solver.questions.repairs.advice import first_in_doubt
from solver.questions.repairs.compare import compare_with
from solver.results import last_of
from solver.structure.frame import warm_up

MOST_CANDIDATES = 30
MOST_YEARS = 200

_FEWEST, _MOST = 1024, 4096  # sampled roofs
_FINEST, _CHEAP = 0.01, 0.3  # assessments are made more precise, down to this CoV, within these rough seconds
_AT_LIMIT = 0.4  # of that CoV, for the reading at the limit: each per cent of pf costs half a per cent
_LEAST_SURVIVAL = 0.15  # of a whole roof; below it, too few sampled roofs have stood
_ATTEMPTS = 4  # plans that are assessed
_WORTHWHILE = 0.995  # a plan must promise this part of the cost, to be assessed in another's place
_SPARE = 8  # states, for each later stage of the search
_FAILURE_FACTORS = (3.0, 10.0, 100.0, 0.3, 0.1)


def plan(project: Project, **options: Any) -> Iterator[Planning | Plan]:
    """Which of the project's repairs to do, in which years, and when to inspect.

    The last result is the `Plan`; the others have only their `progress`. The options are those of `assess`.
    """
    planner = _Planner(project.model_copy(update={"scenario": None}), Settings(**options))
    with one_blas_thread():  # its threads only slow small products
        found = yield from relayed(planner.work(), lambda: Planning(project, planner.progress()))
    yield found


def plan_if_costed(project: Project, **options: Any) -> Iterator[Planning | Plan]:
    """For the report, which has a plan only if the project gives the cost of a failure."""
    return iter([Planning(project, 1.0)]) if project.costs.failure is None else plan(project, **options)


def candidates_of(project: Project) -> list[str]:
    """Refuses a project that lacks what a plan needs."""
    names = [name for name, work in project.repairs.items() if not work.is_proposed_load]
    if project.costs.failure is None:
        message = _("a plan needs the cost of a failure: give 'failure' under 'costs'")
        raise InputError(message, [("costs", "")])
    if unpriced := [name for name in names if project.repairs[name].cost is None]:
        message = _("a plan needs the 'cost' of every repair: give it for {names}", names=listed(unpriced))
        raise InputError(message, [("repairs", name) for name in unpriced])
    if len(names) > MOST_CANDIDATES:
        message = _("a plan chooses among {most} repairs at most: remove {count}")
        raise InputError(message.format(most=MOST_CANDIDATES, count=len(names) - MOST_CANDIDATES))
    if project.timeline and project.timeline.until - project.timeline.assessed > MOST_YEARS:
        message = _("a plan covers {most} years at most: lower 'until'", most=MOST_YEARS)
        raise InputError(message, [("timeline", "")])
    return names


class _Planner:
    def __init__(self, project: Project, request: Settings) -> None:
        self._project, self._request, self._candidates = project, request, candidates_of(project)
        self._given, self._at_limit = project, request
        self._spare = _SPARE * (4 if len(self._candidates) < 3 else 1)  # states, for the finer stages
        self._failure = project.costs.failure or 0.0
        self._assessed: dict[Dates, tuple[Assessment, tuple[Notice, ...]]] = {}
        self._foreseen: dict[Dates, float] = {}  # the search's cost of each, before its assessment
        self._stage, self._ticks = (0.0, 0.0, 1.0), 0

    def progress(self) -> float:
        """No stage knows its length, so each nears its end ever more slowly."""
        begin, end, ticks = self._stage
        self._ticks += 1
        return end - (end - begin) * math.exp(-2 * self._ticks / ticks)

    def work(self) -> Working[Plan]:
        warm_up()
        self._begin(0.08, 100)
        yield from self._assess_as_it_stands()
        self._begin(0.2, 60)
        count = 2.6e5 / len(self._baseline.years) / math.sqrt(len(self._candidates) or 1)
        count = min(count, self._request.samples or count)
        count = 2 ** round(math.log2(np.clip(count, _FEWEST, _MOST)))
        roofs = yield from sampled_roofs(self._project, count, self._request)
        self._estimates = estimates = Estimates(roofs)
        self._search = search = Search(estimates, self._candidates)
        self._begin(0.65, 30 * len(self._candidates) + 10)
        yield from self._explore()
        self._begin(0.85 if self._project.costs.inspection is not None else 0.99, 150)
        best = yield from self._confirm()
        blind, estimates.caution = self._trial(best), 1.0
        self._begin(0.99, 200)
        fork, at_limit = (yield from self._inspect(best)) if blind.holds else (None, None)
        trials = tuple(map(self._trial, search.tried))
        holding = [one for one in trials if one.holds] if blind.holds else [blind]
        ladder = {cost: min(holding, key=lambda one: one.cost(cost)) for cost in self._failure_costs()}
        assessment, assumed = self._assessed[fork.act if fork else best]
        doubts = (one for one in assessment.notices if one.level == "warning" or isinstance(one, Unchecked))
        notices = *self._notices(best, fork), *doubts, *assumed
        return Plan(
            self._given,
            self._baseline,
            assessment,
            blind,
            fork and replace(fork, act=estimates.whole(fork.act), wait=estimates.whole(fork.wait)),
            at_limit,
            trials,
            tuple(sorted((ladder | {self._failure: blind}).items())),
            notices,
            is_uncredited=self._project.analysis != self._given.analysis,
        )

    def _begin(self, end: float, ticks: int) -> None:
        self._stage, self._ticks = (self._stage[1], end, ticks), 0

    def _assess_as_it_stands(self) -> Working[None]:
        """A year's delay is worth a few per cent, so the assessments are precise where that costs little."""
        project, request = self._project, self._request
        model = Lifetime(project, whole_past=request.method == "mc")
        stages_of(project, proposals(project))  # which refuses a wrong one
        self._baseline = yield from last_of(assess_model(model, request))
        if self._baseline.standing == "unknown":
            message = _("the samples are too few to compare with the target: ask for more --samples")
            raise NoResultError(message)
        stood = math.prod(own.survival or 1.0 for own in self._baseline.trusses.values())
        if len(project.trusses) > 1 and project.analysis.survival and stood < _LEAST_SURVIVAL:
            self._project = project.with_analysis(survival=False)
            yield from self._assess_as_it_stands()
            return
        cov = max(DEFAULT_COV * math.sqrt(model.cost(self._baseline.solves) / _CHEAP), _FINEST)
        if request.method == "auto" and not (request.cov or request.samples) and cov < 0.7 * DEFAULT_COV:
            self._request, self._at_limit = replace(request, cov=cov), replace(request, cov=_AT_LIMIT * cov)
            self._baseline = yield from last_of(assess_model(model, self._request))

    def _explore(self) -> Working[None]:
        estimates, search, count = self._estimates, self._search, len(self._candidates)
        yield from estimates.solve(())
        estimates.correct(None, self._baseline)
        # At first a plan has the benefit of the doubt, since its assessment will tell.
        estimates.caution, search.allowance = -0.5, 20 + 8 * count
        best = yield from search.descend((), self._failure)
        search.allowance = max(len(estimates.states), 20 + 3 * count)
        yield from search.shake(best, self._failure)
        for cost in self._failure_costs():
            self._allow(_SPARE // 2)
            yield from search.descend(search.best_tried(cost), cost)

    def _failure_costs(self) -> list[float]:
        return [factor * self._failure for factor in _FAILURE_FACTORS]

    def _allow(self, states: int) -> None:
        self._search.allowance = len(self._estimates.states) + states

    def _confirm(self) -> Working[Dates]:
        """Each assessment corrects the estimates, until they promise nothing better."""
        search, failure, scores = self._search, self._failure, dict[Dates, Score]()
        for attempt in range(_ATTEMPTS):
            holding = [one for one in scores if not scores[one].shortfall]
            self._estimates.caution = 1.0 if holding else attempt - 0.5
            self._allow(_SPARE)
            found = yield from search.descend(search.best_tried(failure), failure)
            self._allow(self._spare)
            found = yield from search.polish(found, failure)
            shortfall, cost = search.score(found, failure)
            if found in scores or any(
                shortfall or cost > _WORTHWHILE * search.score(one, failure).cost for one in holding
            ):
                break
            self._foreseen[found] = cost
            result = yield from self._assess(found)
            upper = np.array([each.interval()[1] for each in result.annual])
            scores[found] = Score(search.shortfall(found, upper), self._trial(found).cost(failure))
        return min(scores, key=scores.__getitem__)

    def _assess(self, found: Dates) -> Working[Assessment]:
        """As the Repairs page does with the adopted scenario."""
        if found not in self._assessed:
            self._assessed[found] = self._baseline, ()
            if dates := self._estimates.whole(found):
                project, options = adopted(self._project, dates), self._request.keywords()
                compared = yield from last_of(compare_with([self._baseline], project, [SCENARIO], **options))
                self._assessed[found] = compared.options[-1].assessment, compared.options[-1].assumptions
            self._estimates.correct(found, self._assessed[found][0])
        return self._assessed[found][0]

    def _inspect(self, best: Dates) -> Working[tuple[Fork | None, Assessment | None]]:
        if self._project.costs.inspection is None:
            return None, None
        forks, own = Forks(self._search, best), self._search.score(best, self._failure).cost
        found: tuple[Fork | None, Assessment | None] = None, None
        most = _WORTHWHILE * own
        yield from forks.prepare()
        misses = 0
        for attempt in range(_ATTEMPTS):
            if attempt == _ATTEMPTS - 1 and found[0]:
                break
            self._allow(self._spare)
            if (fork := (yield from forks.best(most))) is None:
                break
            waiting = yield from last_of(assess_model(self._after_reading(fork), self._at_limit))
            holds, error = first_in_doubt(waiting) is None, waiting.annual[waiting.worst].cov or 0.0
            misses += not holds
            forks.correct(fork, waiting, min(error, 0.01) * (0.5 + misses))
            if holds and first_in_doubt((yield from self._assess(fork.act))) is None:
                # The shared samples know the saving well, and the assessment the cost that it comes off.
                loss = max(fork.loss + self._trial(best).cost(self._failure) - own, 0.0)
                found = replace(fork, loss=loss), waiting
                most = fork.cost * float(np.clip(1 - error, _WORTHWHILE**4, _WORTHWHILE))
        return found

    def _after_reading(self, fork: Fork) -> Lifetime:
        """The roof that waits, after the worst reading that lets it."""
        roof, error = Lifetime(self._project).original.project, self._project.costs.reading_error
        reading = Inspection(zone=fork.zone, face=fork.face, year=fork.year, depth=fork.limit, error=error)
        return Lifetime(
            roof.model_copy(update={"inspections": (*roof.inspections, reading)}),
            range(fork.year, self._estimates.years[-1] + 1),
            later=stages_of(self._project, self._estimates.whole(fork.wait)),
        )

    def _trial(self, found: Dates) -> Trial:
        """By its assessment, if it has one."""
        estimates, dates = self._estimates, self._estimates.whole(found)
        if found in self._assessed or not dates:
            return Trial.assessed(self._project, dates, self._assessed[found][0] if dates else self._baseline)
        stretches = estimates.stretches(found)
        risks, chance = estimates.risks(stretches)
        holds = bool(estimates.annual(stretches).max() <= estimates.target)
        return Trial(dates, self._search.outlay(found), float(risks @ estimates.roofs.weights), chance, holds)

    def _notices(self, best: Dates, fork: Fork | None) -> Iterator[Notice]:
        estimates, failure = self._estimates, self._failure
        if self._project.analysis != self._given.analysis:
            message = _(
                "By this model the whole roof was too unlikely to have stood, so the plan gives it no credit "
                "for that. Its β and its cost differ from those of the other pages, "
                "and it may ask for more work, or for less."
            )
            yield Notice("warning", message)
        done = {name for step, state in estimates.states.items() if state for _year, name in step}
        refused = {
            name: error for step, error in reversed(estimates.refusals.items()) for _year, name in step
        }
        for name in self._candidates:
            if name in refused and name not in done:
                error = refused[name]  # one that blames a repair has the bare reason as its cause
                reason = (error.__cause__ if "repairs" in dict(error.items) else None) or error
                message = _("Repair '{name}' could not be tried: {reason}.", name=name, reason=reason)
                yield Notice("warning", message, (("repairs", name),))
        cost = self._trial(best).cost(failure)
        off = self._foreseen[best] / (cost or 1.0) - 1
        if failure and abs(off) > 0.15 and cost > 1e-4 * failure:
            message = _(
                "The search had this plan's cost {off:.0%} off its assessment. The figures are the "
                "assessment's, but a cheaper plan may exist."
            )
            yield Notice("warning", message.format(off=abs(off)))
        if fork:
            message = _(
                "The work must be ready to follow the reading in the same year. Enter the reading under "
                "Evidence and plan again: one far above the limit may call for more. The verdict's β and "
                "Eurocode check are those of acting."
            )
            yield Notice("warning", message)
        elif self._project.costs.inspection is not None and self._trial(best).holds:
            message = _(
                "No reading was found that saves what it costs. Routine inspections are still needed."
            )
            yield Notice("assumption", message)
