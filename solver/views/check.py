"""The check by partial factors: members, joints, deflection, reactions, and its course over the years."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from solver.errors import Item, KingpostError
from solver.formats import (
    Cell,
    PrintedNumber,
    beta_and_pf,
    number,
    numbers,
    probability_cells,
    probability_headers,
    target_beta,
    utilisation,
    yes_no,
)
from solver.language import _, capital, duration, joined, listed, ngettext
from solver.questions.code_check.calculation import Check
from solver.questions.code_check.combinations import Combination
from solver.questions.code_check.deflection_reliability import DeflectionReliability
from solver.questions.code_check.result import CodeCheck, History, by_item
from solver.studies.service_life.factors import applied_life
from solver.views.life import factors_table
from solver.views.model import (
    Block,
    Callout,
    Chart,
    Heading,
    Paragraph,
    Series,
    Table,
    Tone,
    Tones,
    View,
    not_computed,
    part,
    table,
    unconverged,
)
from solver.views.roof_detail import Detail
from solver.years import when

_TONES: dict[str, Tone] = {"passes": "good", "doubtful": "warning", "fails": "error"}
_CURVES, _DEFLECTIONS = 5, 4  # on paper
_HIGHEST_SHOWN = 4.0  # utilisation
_STABLE = 1e4  # a higher critical load factor says nothing


Naming = Callable[[Combination], str]


def full_name(combination: Combination) -> str:
    return combination.name


class Working(NamedTuple):
    """One check written out."""

    heading: Heading
    source: Paragraph
    steps: Table
    result: Paragraph


def check_view(
    result: CodeCheck,
    history: History | KingpostError | None = None,
    sag: DeflectionReliability | KingpostError | None = None,
    more: Iterable[Block] = (),
    named: Naming = full_name,
) -> View:
    """With the `history` and the reliability of deflection `sag`, or why they failed. `more` comes last."""

    def of_checks(caption: str, checks: Iterable[Check]) -> Table:
        rows = (
            [part(one.item), _(one.title), one.clause, named(one.combination), utilisation(one.utilisation)]
            for one in checks
        )
        return table(caption, (_("Part"), _("Check"), _("Clause"), _("Combination"), _("Utilisation")), rows)

    worst, sagging = worst_checks(result.strength), worst_first(result.deflection)
    shown = range(max(_DEFLECTIONS, sum(not check.passes for check in sagging)))
    detail = Detail(result.project, {item: check.utilisation for item, check in worst.items()})
    reactions = reactions_table(result, named)
    blocks: list[Block] = [
        Paragraph(basis(result), "lead"),
        *detail.note(),
        detail.shortened(of_checks(_("Strength in {year}", year=when(result.year)), worst.values()), worst),
        replace(of_checks(_("Every check of strength"), result.strength), medium="workbook"),
        of_checks(_("Deflection, the worst first"), sagging).extracted(shown, is_ranking=bool(detail.like)),
        *_deflection(sag),
        shape_table(result),
        detail.shortened(reactions, (("nodes", str(row[0])) for row in reactions.rows)),
    ]
    if result.stability and (factor := result.stability.factor) < _STABLE:
        blocks.append(Paragraph(_("Elastic critical load factor in the plane: {factor:.3g}.", factor=factor)))
    notices = [*result.notices, *(sag.reliability.notices if isinstance(sag, DeflectionReliability) else ())]
    return View(verdict(result), [*blocks, *_history(history), *_factors(result), *more], notices)


def verdict(result: CodeCheck) -> Callout:
    has_doubts = result.uplift or result.sagging
    tone = "warning" if has_doubts and result.standing == "passes" else _TONES[result.standing]
    return Callout(tone, result.verdict)


def basis(result: CodeCheck) -> str:
    design = result.project.design
    life, annex = design.life, design.country
    factors = [_("the annex of {name}", name=_(annex.name))] if annex else []
    if life:
        factors.append(_("factors adjusted to a life of {years}", years=duration(life.years)))
    return _(
        "{code} with {factors}, {combinations}, mean sizes and mean decay.",
        code=_("EN 1995-1-1:2025, in part,") if design.edition == "2025" else "EN 1995-1-1",
        factors=listed(factors, quoted=False) or _("the project’s factors"),
        combinations=ngettext("{count} combination", "{count} combinations", result.combinations),
    )


def worst_checks(checks: Iterable[Check]) -> dict[Item, Check]:
    """The governing one of each item."""
    return {item: own[0] for item, own in by_item(checks).items()}


def worst_first(checks: Iterable[Check]) -> list[Check]:
    """The governing one of each item, the most used first."""
    return sorted(worst_checks(checks).values(), key=lambda check: -check.utilisation)


def working(check: Check, named: Naming = full_name) -> Working:
    name = part(check.item)
    place = "" if check.position is None else _(", {at:.2f} m from its first node", at=check.position)
    source = _("{clause}{place}. Combination: EN 1990 {combination}.")
    source = source.format(clause=capital(check.clause), place=place, combination=named(check.combination))
    steps = [(step.symbol, number(step.value), step.unit, step.origin) for step in check.steps]
    return Working(
        Heading(f"{name if check.item[0] == 'members' else capital(name)}: {_(check.title)}"),
        Paragraph(source, "lead"),
        Table("", (_("Symbol"), _("Value"), _("Unit"), _("From")), steps),
        Paragraph(f"{check.formula}\n{check.result}", "formula"),
    )


def reactions_table(result: CodeCheck, named: Naming = full_name) -> Table:
    """Uplift at a support that is not anchored is flagged. There is no column M without a moment."""
    rows: list[list[Cell]] = []
    for node, reaction in result.reactions.items():
        for title, forces in reaction.rows():
            fx, fy, m = numbers(forces[:3], 2)
            if isinstance(fy, PrintedNumber) and forces is reaction.lifting and not reaction.anchored:
                fy = replace(fy, is_flagged=True)
            rows.append([node, title, named(forces.combination), fx, fy, m])
    width = 5 + any(forces.m for one in result.reactions.values() for forces in one.extremes.values())
    return Table(
        _("Design reactions on the frame, acting together: Rx to the right, Ry upwards, M anticlockwise"),
        (_("Support"), _("Extreme"), _("Combination"), "Rx, kN", "Ry, kN", "M, kNm")[:width],
        [row[:width] for row in rows],
    )


def shape_table(result: CodeCheck) -> Table:
    rows, tones = [], Tones()
    for at, one in enumerate(result.shape):
        name = _("{movement} at {node}", movement=_(one.kind), node=one.node)
        computed = numbers((one.elastic, one.final), 1)
        rows.append([name, f"{one.measured:g} ± {one.error:g}", *computed, yes_no(one.agrees)])
        tones[at, 4] = "good" if one.agrees else "warning"
    headers = _("In mm"), _("Measured"), _("At once"), _("With creep"), _("Agree")
    return Table(
        _("The shape as measured, and as computed under the lasting loads"), headers, rows, tones=tones
    )


def deflection_verdict(result: DeflectionReliability) -> Callout:
    found, target = result.reliability, result.target
    side = {
        True: _("That meets its annual target of {target}."),
        False: _("That misses its annual target of {target}."),
        None: _("That cannot be compared with its annual target of {target}."),
    }[result.meets_target]
    words = joined(
        _(
            "Deflection in {year}: {beta}.",
            year=when(result.year),
            beta=beta_and_pf(found.probability, target),
        ),
        side.format(target=target_beta(target)),
        "" if found.converged else unconverged(),
    )
    return Callout("good" if result.meets_target and found.converged else "warning", words)


def _deflection(result: DeflectionReliability | KingpostError | None) -> Iterator[Block]:
    if isinstance(result, KingpostError):
        yield not_computed(_("The reliability of deflection"), result)
    elif result is not None:
        found, target = result.reliability, result.target
        yield Table(
            _("Deflection with creep, as a failure mode of its own"),
            (_("Method"), *probability_headers(), _("Target β")),
            [[found.method, *probability_cells(found.probability, target), number(target)]],
        )
        yield deflection_verdict(result)


def _history(history: History | KingpostError | None) -> Iterator[Block]:
    if isinstance(history, KingpostError):
        yield not_computed(_("The check over the years"), history)
    if not isinstance(history, History):
        return
    items, years = history.items, history.years
    if len(years) > 1:
        yield history_chart(history, sorted(items, key=lambda item: -max(items[item]))[:_CURVES])
    rows: list[list[Cell]] = [
        [number(year, 0), part(max(items, key=lambda item: items[item][at])), utilisation(highest)]
        for at, (year, highest) in enumerate(zip(years, history.highest, strict=True))
    ]
    printed = [at for at, year in enumerate(years) if year in (years[0], history.first_failure, years[-1])]
    headers = _("Year"), _("Governs"), _("Utilisation")
    yield Table(_("Strength over the years"), headers, rows).extracted(printed)
    rows = [
        [number(year, 0), *(utilisation(own[at]) for own in items.values())] for at, year in enumerate(years)
    ]
    yield Table(_("Utilisation by year"), (_("Year"), *map(part, items)), rows, "workbook")


def history_outcome(history: History) -> str:
    """Of the years done so far."""
    if (year := history.first_failure) is None:
        return _("The check of strength passes until {year}.", year=when(history.years[-1]))
    return _("The check of strength fails from {year}.", year=when(year))


def history_chart(history: History, items: Sequence[Item]) -> Chart:
    """The utilisation of these `items`, and the highest of all unless it is one of theirs."""
    highest = history.highest
    curves = [(part(item), history.items[item]) for item in items if item in history.items]
    if all(values != highest for _name, values in curves):
        curves.insert(0, (_("Highest"), highest))
    top = min(max(1.1, 1.08 * max(highest)), max(_HIGHEST_SHOWN, 1.3 * min(highest[0], 50)))
    years = np.array(history.years, float)
    style: Literal["line", "points"] = "line" if len(years) > 1 else "points"
    series = []
    for colour, (name, values) in enumerate(curves):
        if max(values) > top:  # a curve that leaves the plot says in the legend how high it goes
            name = _("{name} (up to {peak})", name=name, peak=utilisation(max(values)))
        series.append(Series(name, years, np.minimum(values, 10 * top), colour, style))
    caption = joined(_("The most used parts as mean decay advances."), history_outcome(history))
    title = _("Utilisation in strength")
    return Chart(title, caption, _("Year"), title, series, limit=1.0, y_range=(0, top))


def _factors(result: CodeCheck) -> Iterator[Block]:
    factors = result.factors.rows().items()
    used = ", ".join(f"{name} {value:.3g}" for name, value in factors if name.startswith("γ"))
    design = result.project.design
    if design.factors.gamma_g2:
        added = result.factors.gamma_g * design.factors.gamma_g2 / design.factors.gamma_g
        used += _(", γG2 {value:.3g} on all weights but the members’ own", value=added)
    if design.confidence > 1:
        used += _("; each γM includes the confidence factor {value:g}", value=design.confidence)
    if any(check.combination.expression == "6.11b" for check in result.strength):
        used += _("; in the accidental combination (6.11b), γM is {value:g}", value=design.confidence)
    is_single = design.expression == "6.10"
    rule = "(6.10)" if is_single else _("the worse of (6.10a) and (6.10b)")
    yield Heading(_("Factors and characteristic values"))
    yield Paragraph(
        _("Actions are combined by {rule} of EN 1990. The partial factors are: {used}.", rule=rule, used=used)
    )
    if life := applied_life(result.project):
        yield Paragraph(joined(_("They are adjusted to a service life."), life.summary))
        yield factors_table(life)
    symbols = "fm,k", "ft,0,k", "fc,0,k", "fc,90,k", "fv,k", "E0,05", "E0,mean", "ρk"
    rows = list[list[Cell]]()
    for name, m in result.materials.items():
        strengths = numbers((m.fm, m.ft0, m.fc0, m.fc90, m.fv), 2)
        rows.append([name, *strengths, *numbers((m.e05, m.e_mean, m.density), 0), m.source])
    headers = _("Material"), *symbols, _("Source")
    yield table(_("Characteristic values, in MPa and kg/m³"), headers, rows)
