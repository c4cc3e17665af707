"""Reliability against time."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import repeat

from solver.errors import Item
from solver.formats import (
    Cell,
    PrintedNumber,
    beta,
    beta_and_pf,
    join_nonempty,
    number,
    numbers,
    percent,
    probability_cells,
    probability_headers,
    target_beta,
)
from solver.language import _, capital, joined
from solver.probability.estimate import Probability
from solver.questions.over_time.result import Assessment
from solver.results import Result
from solver.views.model import (
    Bar,
    Block,
    Callout,
    Chart,
    Curve,
    Paragraph,
    Table,
    View,
    part,
    printed_years,
    table,
)
from solver.years import when

_MOST_MODES = 8
_LEAST_SHARE = 0.0005


def assessment_view(result: Assessment) -> View:
    caption = _("The reliability index against time; the target is for the annual one. A band is ± 2 errors")
    if any(not each.pf for each in result.annual):
        caption += _("; a triangle is a lower bound, where no sample failed")
    blocks: list[Block] = [
        beta_chart(caption, {_("Annual"): result}, cumulative=True),
        _years_table(result),
        Paragraph(annual_or_cumulative(), "note"),
        Paragraph(_basis(result), "note"),
    ]
    for year in sorted({result.years[0], result.critical_year}):
        blocks += _modes_table(result, year), _parts_table(result, year)
    verdict = Callout(result.tone, result.headline, result.grounds)
    return View(verdict, blocks, result.notices, result.project.title)


def annual_or_cumulative() -> str:
    return _(
        "Annual is the chance that the roof as it then stands, unrepaired, fails under one year’s loads, "
        "whether or not it failed before; the target is for this one. Cumulative is the chance of a first "
        "failure in any year from the year assessed up to then."
    )


def effort(result: Assessment) -> Paragraph:
    """Apart from the view, since a report must not depend on the clock."""
    text = _("Seed {seed}: {solves:,} frame solutions in {time:.1f} s.")
    return Paragraph(text.format(seed=result.seed, solves=result.solves, time=result.seconds), "note")


def method_note(result: Result) -> Paragraph:
    return Paragraph(_("By {method}, seed {seed}.", method=result.method, seed=result.seed), "note")


def precision(result: Assessment) -> str:
    """The method, the error and the time, in one line."""
    facts = [capital(result.method)]
    if (error := result.error) is not None:
        text = _("error of pf up to {error:.0f} %") if error >= 0.01 else _("error of pf below 1 %")
        facts.append(text.format(error=100 * error))
    if bounds := sum(each.pf == 0 for each in result.annual):
        facts.append(_("only a bound in {count} of the years", count=bounds))
    return join_nonempty(*facts, f"{result.seconds:.1f} s" if result.finished else "", by=" · ")


def mode_bars(result: Assessment, year: int) -> list[tuple[Item, Bar]]:
    """The share of each way of failing, with the part that it belongs to."""
    rows = []
    for mode in result.modes(year):
        if mode.share >= _LEAST_SHARE:
            name, share = f"{mode.item[1] or part(mode.item)}: {_(mode.mode)}", _share(mode.share)
            among = _("{share} of the failures in {year}", share=share, year=when(year))
            tip = f"{name}\n{among}\n{beta_and_pf(mode.probability, result.target)}"
            rows.append((mode.item, Bar(name, mode.share, share, tip=tip)))
    return rows


def part_bars(result: Assessment, year: int) -> list[tuple[Item, Bar]]:
    """The share and the β of each member and joint, the least safe first."""
    shares, rows = result.shares(year), []
    for item, each in sorted(result.items(year).items(), key=lambda entry: -entry[1].pf):
        if each.pf > 0:
            share = shares.get(item, 0.0)
            text = f"{_share(share)} · β {'≈ ' if each.cov is None else ''}{beta(each, result.target, 1)}"
            tip = f"{item[1]}, {when(year)}\n{beta_and_pf(each, result.target)}"
            rows.append((item, Bar(item[1], share, text, tip=tip)))
    return rows


def annual_curve(name: str, result: Assessment) -> Curve:
    return Curve(name, result.years, result.annual, uncredited=result.uncredited)


def curves_chart(caption: str, curves: Sequence[Curve], target: float | None) -> Chart:
    """`target` is the annual β that is drawn as the limit."""
    return Chart(
        _("β against time"), caption, "", _("Reliability index β, annual"), curves=curves, limit=target
    )


def beta_chart(caption: str, results: Mapping[str, Assessment], cumulative: bool = False) -> Chart:
    """The annual β of `results` by name, against the first one's target, and on request its `cumulative`."""
    first = next(iter(results.values()))
    curves = [annual_curve(name, result) for name, result in results.items()]
    chart = curves_chart(caption, curves, first.target)
    if cumulative:
        total = Curve(_("Cumulative"), first.years, first.cumulative)
        chart = replace(chart, curves=[*curves, total], y_label=_("Reliability index β"))
    is_marked = len(results) == 1 and first.converged and first.standing == "later"
    return replace(chart, crossing=first.target_reached) if is_marked else chart


def uncredited_header(result: Assessment) -> list[str]:
    """Over `uncredited_cell`. Both are empty where the roof has no credit for having stood."""
    return [_("β without credit")] if result.uncredited else []


def uncredited_cell(result: Assessment, row: int) -> list[Cell]:
    return [beta(result.uncredited[row], result.target)] if result.uncredited else []


def beta_pair(own: Probability, uncredited: Probability | None, target: float) -> Cell:
    """β, and in brackets β without the credit for having stood. `brackets` explains them."""
    cell = beta(own, target)
    text = f"{cell} ({beta(uncredited, target)})" if uncredited else str(cell)
    return replace(cell, text=text) if isinstance(cell, PrintedNumber) else text


def brackets(results: Iterable[Assessment]) -> str:
    has_credit = any(result.uncredited for result in results)
    return _("In brackets: without the credit for having stood.") if has_credit else ""


def betas_table(results: Mapping[str, Assessment]) -> Table:
    """The annual β of `results` by name, side by side. On paper their chart stands for it."""
    first = next(iter(results.values()))
    columns = [
        map(beta_pair, one.annual, one.uncredited or repeat(None), repeat(one.target))
        for one in results.values()
    ]
    rows = list(zip(numbers(first.years, 0), *columns, strict=True))
    caption = _("Annual β, against a target of {target}.", target=target_beta(first.target))
    return Table(joined(caption, brackets(results.values())), (_("Year"), *results), rows, extract=())


def _years_table(result: Assessment) -> Table:
    error, rows = _("Error of pf"), []
    headers = [_("Year"), _("Annual β"), _("Annual pf"), error, *uncredited_header(result)]
    headers += _("Cumulative β"), _("Cumulative pf"), error
    for at, year in enumerate(result.years):
        annual = *probability_cells(result.annual[at], result.target), *uncredited_cell(result, at)
        rows.append([number(year, 0), *annual, *probability_cells(result.cumulative[at])])
    printed = printed_years(result.years, result.target_reached)
    return table(_("Reliability by year"), headers, rows).extracted(printed)


def _basis(result: Assessment) -> str:
    parts = [_("Method: {method}.", method=result.method)]
    if result.annual[0].cov is not None or result.annual[-1].cov is not None:
        parts.append(
            _("The error of pf is its standard error from sampling, and says nothing of doubt in the inputs.")
        )
    if result.survival is not None:
        chance = _("over 99.9") if result.survival > 0.999 else f"{100 * result.survival:.3g}"
        text = _(
            "The truss is credited with having stood until {year}, of which the model gave it a chance of "
            "{chance}\u00a0%."
        )
        if result.trusses:
            text = _("The roof is credited with having stood until {year}.")
        parts.append(text.format(year=when(result.years[0]), chance=chance))
    return joined(*parts)


def _modes_table(result: Assessment, year: int) -> Table:
    target = result.target
    rows = [
        [part(one.item), _(one.mode), percent(one.share, 1), *probability_cells(one.probability, target)]
        for at, one in enumerate(result.modes(year))
        if at < _MOST_MODES or one.share >= _LEAST_SHARE
    ]
    headers = _("Part"), _("Way of failing"), _("Share"), *probability_headers()
    return Table(_("What fails first in {year}", year=when(year)), headers, rows).top(_MOST_MODES)


def _parts_table(result: Assessment, year: int) -> Table:
    rows = [[part(item), *probability_cells(own, result.target)] for item, own in result.items(year).items()]
    caption = _("Each part by itself in {year}", year=when(year))
    return Table(caption, (_("Part"), *probability_headers()), rows, "workbook")


def _share(share: float) -> str:
    return str(percent(share, 0 if 0.0095 <= share <= 0.99 or share > 0.9995 else 1))
