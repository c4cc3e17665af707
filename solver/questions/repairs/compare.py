"""Each scenario's reliability against time, beside that of doing nothing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solver.errors import InputError, Notice
from solver.language import _
from solver.life.forecast import Breakdown
from solver.life.model import Lifetime
from solver.life.repairs.works import carry_out, in_order, with_scenario
from solver.probability.distributions import Array
from solver.probability.settings import Settings
from solver.project.messages import part_name
from solver.project.model import Project
from solver.questions.over_time.assess import assess, assess_model
from solver.questions.over_time.reporting import never_falling
from solver.questions.over_time.result import Assessment
from solver.questions.repairs.result import DO_NOTHING, Comparison, Option

MOST_SCENARIOS = 12


def compare_repairs(
    project: Project, scenarios: Sequence[str] | None = None, **options: Any
) -> Iterator[Comparison]:
    """Ever better comparisons of these scenarios, or of all. The options are those of `assess`."""
    return compare_with(assess(project, **options), project, scenarios, **options)


def compare_with(
    nothing_done: Iterable[Assessment],
    project: Project,
    scenarios: Sequence[str] | None = None,
    **options: Any,
) -> Iterator[Comparison]:
    """As `compare_repairs`, beside the project's own assessment: its stream, or one already made."""
    names = tuple(dict.fromkeys(project.scenarios if scenarios is None else scenarios))
    if len(names) > MOST_SCENARIOS:
        message = _("{count} scenarios are too many for one plot: compare {most} at most")
        raise InputError(message.format(count=len(names), most=MOST_SCENARIOS))
    plans = {name: with_scenario(project, name) for name in names}
    assumptions = {name: carry_out(project, name).assumptions for name in names}
    for baseline in nothing_done:
        latest = Option(DO_NOTHING, (), 0.0, (), baseline, baseline)
        yield Comparison(project, names, (latest,))
    done: tuple[Option, ...] = (latest,)
    for name, plan in plans.items():
        request = Settings(**options)
        try:
            model = Lifetime(plan, whole_past=request.method == "mc")
        except InputError as error:  # a new section may not fit the old joints
            message = _("after the repairs of scenario '{name}': {error}", name=name, error=error)
            raise InputError(message, [("scenarios", name)]) from error
        repairs = tuple(in_order(project, name))
        costs = [project.repairs[repair].cost for repair in repairs]
        cost = None if None in costs else sum(cost or 0.0 for cost in costs)
        twin = max(done, key=lambda other: _parting(project, repairs, other.repairs))
        parting = _parting(project, repairs, twin.repairs)
        model.known_years = sum(year < parting for year in model.years)
        for result in assess_model(model, request):
            joined = _joined(twin.assessment, result, model.known_years)
            if joined.finished:
                joined = replace(joined, notices=(*_cautions(joined, baseline, repairs), *joined.notices))
            latest = Option(name, repairs, cost, assumptions[name], joined, baseline)
            yield Comparison(project, names, (*done, latest))
        done += (latest,)


def _parting(project: Project, one: Sequence[str], other: Sequence[str]) -> float:
    """The first year in which two scenarios differ."""
    return min((project.repairs[name].year for name in set(one) ^ set(other)), default=np.inf)


def _joined(early: Assessment, late: Assessment, count: int) -> Assessment:
    """The first `count` years are one and the same roof, so they take one and the same estimate."""
    annual = early.annual[:count] + late.annual[count:]
    cumulative = early.cumulative[:count] + late.cumulative[count:]
    return replace(
        late,
        annual=annual,
        converged=late.converged and (early.converged or not count),
        uncredited=late.uncredited and early.uncredited[:count] + late.uncredited[count:],
        cumulative=cumulative[:count] + never_falling(cumulative, annual)[count:],
        breakdown=_joined_breakdown(early.breakdown, late.breakdown, count),
    )


def _joined_breakdown(early: Breakdown, late: Breakdown, count: int) -> Breakdown:
    columns = early.columns
    # Parts that come only with later work have no column in the early years.
    source = np.array([columns.get(key, -1) for key in (*late.modes, *late.items)])

    def join(first: Array, second: Array) -> Array:
        own = source[: second.shape[1]]
        return np.vstack([np.where(own >= 0, first[:count, own], 0.0), second[count:]])

    return replace(
        late,
        pf=join(early.pf, late.pf),
        cov=join(early.cov, late.cov),
        shares=join(early.shares, late.shares),
        bounds=np.concatenate([early.bounds[:count], late.bounds[count:]]),
    )


def _cautions(result: Assessment, baseline: Assessment, repairs: Sequence[str]) -> Iterator[Notice]:
    reached, planned = result.target_reached, result.project.repairs
    remedies = [name for name in repairs if not planned[name].is_proposed_load]
    if reached is not None and (late := [name for name in remedies if planned[name].year > reached]):
        message = _("The target is missed in {year}, before repair '{name}' is done: bring it forward.")
        yield Notice("warning", message.format(year=reached, name=late[0]), (("repairs", late[0]),))
    curves = zip(result.years, result.annual, baseline.annual, strict=True)
    worse = [year for year, own, other in curves if own.interval(4)[0] > 2 * other.interval(4)[1]]
    if worse and len(remedies) == len(repairs):
        message = _("In {year} the roof is less safe than if nothing were done: {part} governs ({mode}).")
        worst = result.modes(worse[0])[0]
        yield Notice("warning", message.format(year=worse[0], part=part_name(worst.item), mode=_(worst.mode)))
