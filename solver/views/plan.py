"""The best plan: its timeline, its cost against its risk, and how it moves with the cost of a failure."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.formats import Cell, number, percent, yes_no
from solver.language import _, capital, ngettext
from solver.questions.plan.dates import Dates, years_of
from solver.questions.plan.result import Plan, Planning, Trial, in_words
from solver.views.assessment import annual_curve, curves_chart
from solver.views.model import Block, Callout, Chart, Curve, KeyFigures, Paragraph, Series, Table, View, table
from solver.views.repairs import money
from solver.years import when

_RIVALS = 5
_RAREST = 1e-7  # on the axis of risk
_LONGEST_LABEL = 26


def plan_view(result: Planning | Plan) -> View:
    if isinstance(result, Planning):
        return View(None, ())
    verdict = Callout(result.tone, result.headline, result.grounds)
    blocks: tuple[Block, ...] = (
        _figures(result),
        _work_table(result),
        *_timeline(result),
        _beta_chart(result),
        _rivals_table(result),
        _failure_table(result),
        _risk_chart(result),
        *_failure_chart(result),
        Paragraph(_basis(result), "note"),
    )
    return View(verdict, blocks, result.notices)


def _figures(result: Plan) -> KeyFigures:
    parts, amount = result.parts, result.amount
    entries = [
        (_("Expected cost"), amount(result.expected_cost), _("in all, discounted")),
        (_("Work"), amount(parts["work"]), _("with its scaffolds")),
        (_("Risk"), amount(parts["failure"]), _("a failure's cost times its chance")),
    ]
    if fork := result.fork:
        saved = amount(result.blind.cost(result.failure) - fork.cost)
        entries.append((_("Inspection"), amount(fork.fee), _("saves {saved} beyond that", saved=saved)))
    return KeyFigures(entries)


def _branches(result: Plan) -> dict[str, Dates]:
    if not (fork := result.fork):
        return {_("Year"): result.dates}
    above = _("Above {limit:g} mm ({chance})", limit=fork.limit, chance=percent(fork.chance))
    return {above: fork.act, _("Otherwise"): fork.wait}


def _work_table(result: Plan) -> Table:
    branches, repairs = _branches(result), result.project.repairs
    years = [years_of(dates) for dates in branches.values()]
    rows = []
    for name in sorted(repairs, key=lambda name: [own.get(name, math.inf) for own in years]):
        dates = (number(own[name], 0) if name in own else _("no") for own in years)
        rows.append([name, money(repairs[name].cost), *dates])
    return table(_("The candidates"), (_("Repair"), _priced(_("Cost"), result), *branches), rows)


def _timeline(result: Plan) -> Iterator[Chart]:
    """A line for each repair, from its year on."""
    span, fork, branches = result.baseline.years, result.fork, _branches(result)
    names = list(dict.fromkeys(name for dates in branches.values() for _year, name in dates))
    if not names:
        return
    series = [Series("", np.array([span[0], span[-1]], float), np.full(2, -len(names) - 5.0))]  # the span
    for colour, (title, dates) in enumerate(branches.items()):
        shift = 0.12 * (1 - 2 * colour) * bool(fork)
        for at, (year, name) in enumerate(dates):
            x, y = np.array([year, span[-1]], float), np.full(2, shift - names.index(name))
            key = title if fork and at == 0 else ""
            series += [Series(key, x, y, colour, "dashed" if colour else "line")]
            series += [Series("", x[:1], y[:1], colour, "points")]
    ticks = [(float(-at), name[:_LONGEST_LABEL]) for at, name in enumerate(names)]
    if fork:
        series.append(Series("", np.array([float(fork.year)]), np.ones(1), 2, "points"))
        ticks.append((1.0, _("inspection")))
    caption = _("When each repair is done, and from when it counts.")
    limits = 0.4 - len(names), 0.6 + bool(fork)
    yield Chart(_("Timeline"), caption, _("Year"), series=series, y_ticks=ticks, y_range=limits)


def _beta_chart(result: Plan) -> Chart:
    curves = [replace(annual_curve(_("Do nothing"), result.baseline), dashed=True)]
    if result.dates:
        curves.append(annual_curve(_("With the work"), result.assessment))
    if result.fork and (waiting := result.at_limit):
        name = _("Waiting, after {limit:g} mm", limit=result.fork.limit)
        curves.append(Curve(name, waiting.years, waiting.annual))
    return curves_chart(_("β with the plan, beside doing nothing."), curves, result.baseline.target)


def _row(result: Plan, trial: Trial, failure: float) -> list[Cell]:
    rounded = (money(float(f"{cost:.3g}")) for cost in (trial.outlay, trial.cost(failure)))
    return [capital(in_words(trial.dates)), *rounded, yes_no(trial.holds)]


def _headers(result: Plan) -> list[str]:
    return [_("Plan"), _priced(_("Work"), result), _("With risk"), _("Holds")]


def _priced(title: str, result: Plan) -> str:
    return f"{title}, {currency}" if (currency := result.project.costs.currency) else title


def _rivals_table(result: Plan) -> Table:
    """The best that was tried of each set of repairs."""
    ranked = sorted(result.trials, key=lambda one: (not one.holds, one.cost(result.failure)))
    best: dict[frozenset[str], Trial] = {}
    for trial in (result.blind, *ranked):
        best.setdefault(frozenset(years_of(trial.dates)), trial)
    least = min(best.values(), key=lambda one: len(one.dates))
    shown = dict.fromkeys([*list(best.values())[:_RIVALS], least])
    rows = (_row(result, trial, result.failure) for trial in shown)
    return table(_("The best plan without an inspection, and its rivals"), _headers(result), rows)


def _failure_table(result: Plan) -> Table:
    rows = ([money(cost), *_row(result, trial, cost)] for cost, trial in result.by_failure_cost)
    headers = _("A failure costs"), *_headers(result)
    return table(_("How the choice moves with the cost of a failure"), headers, rows)


def _risk_chart(result: Plan) -> Chart:
    others = [one for one in result.trials if one.dates != result.blind.dates]
    groups = {
        _("Holds"): [one for one in others if one.holds],
        _("Misses"): [one for one in others if not one.holds],
        _("Best"): [result.blind],
    }
    series = []
    for colour, (name, own) in enumerate(groups.items()):
        outlays, chances = [one.outlay for one in own], [max(one.chance, _RAREST) for one in own]
        if own:
            series.append(Series(name, np.array(outlays), np.log10(chances), colour, "points"))
    heights = np.hstack([one.y for one in series])
    low, high = math.floor(heights.min()), math.floor(heights.max()) + 1
    best = series[-1]  # a line to the axis tells it from its neighbours
    series.append(Series("", best.x.repeat(2), np.append(best.y, low), best.colour, "dashed"))
    ticks = [(at, f"{10.0 ** (at + 2):.{max(-2 - at, 0)}f} %") for at in range(low, min(high, 0) + 1)]
    return Chart(
        _("Cost against risk"),
        _("Each plan that was tried, and whether it holds the target."),
        _priced(_("Work, discounted"), result),
        _("Chance of a failure by {year}", year=when(result.baseline.years[-1])),
        series,
        y_range=(low, high),
        y_ticks=ticks,
    )


def _failure_chart(result: Plan) -> Iterator[Chart]:
    if not result.failure:
        return
    costs = [cost for cost, _trial in result.by_failure_cost]
    x, spent = np.log10(costs), np.array([trial.outlay for _cost, trial in result.by_failure_cost])
    series = [Series("", x, spent), Series("", x, spent, style="points")]
    ticks = [(at, f"× {cost / result.failure:g}") for at, cost in zip(x.tolist(), costs, strict=True)]
    yield Chart(
        _("If a failure cost more or less"),
        _("What the best plan spends on work. Where the line is level, the target decides."),
        _("Cost of a failure, times {cost}", cost=result.amount(result.failure)),
        _priced(_("Work, discounted"), result),
        series,
        y_range=(0.0, 1.1 * spent.max() or 1.0),
        x_ticks=ticks,
    )


def _basis(result: Plan) -> str:
    costs = result.project.costs
    return _(
        "A failure costs {failure}, and the scaffold {scaffold} in each year with work. Costs are discounted "
        "to {year} at {rate} a year, and nothing counts after {until}. A plan holds if β less two standard "
        "errors keeps the target in every year; the Eurocode check does not steer it. {plans} "
        "solved on one set of sampled roofs, and the chosen one was then assessed in full, by {method}, seed "
        "{seed}. The others' figures are estimates.",
        failure=result.amount(result.failure),
        scaffold=result.amount(costs.scaffold),
        year=when(result.baseline.years[0]),
        rate=percent(costs.discount, 1),
        until=when(result.baseline.years[-1]),
        plans=ngettext("{count} plan was", "{count} plans were", len(result.trials)),
        method=result.method,
        seed=result.seed,
    )
