"""What to repair first and by when, and the scenarios beside doing nothing."""

from collections.abc import Iterator
from dataclasses import replace

from solver.formats import NONE, Cell, PrintedNumber, beta, number, numbers, percent, utilisation
from solver.language import _, joined, listed
from solver.questions.over_time.result import Assessment
from solver.questions.repairs.advice import Advice, rules
from solver.questions.repairs.result import Comparison, Option, governing
from solver.views.assessment import annual_curve, betas_table, curves_chart, method_note
from solver.views.model import Block, Callout, Chart, Paragraph, Table, Tones, View, failure, part, table


def comparison_view(result: Comparison) -> View:
    blocks = *scenario_blocks(result), method_note(result), *advice_blocks(result.advice)
    return View(Callout("plain", result.verdict), blocks, result.notices)


def advice_callout(advice: Advice) -> Callout:
    return Callout("plain" if advice.tone == "good" else advice.tone, joined(*advice.sentences))


def advice_blocks(advice: Advice | None) -> Iterator[Block]:
    if advice is None:
        reason = _("It rests on the reliability, which has no firm result.")
        yield Callout("warning", _("No advice can be given."), reason)
        return
    yield advice_callout(advice)
    rows = [
        [number(count, 0), part(one.item), percent(one.share), number(one.below_from, 0)]
        for count, one in enumerate(advice.priorities, 1)
    ]
    headers = [_("No."), _("Part"), _("Share of failures"), _("Misses the target from")]
    yield table(_("The order of repair"), headers, rows)
    rows = []
    for one in advice.failing:
        further = (f"{_(each.title)} {utilisation(each.utilisation)}" for each in one.further)
        checks, years = (
            _("; also ").join([_(one.check.title), *further]),
            numbers((one.year, one.fails_by), 0),
        )
        rows.append([part(one.item), checks, utilisation(one.check.utilisation), *years])
    headers = [_("Part"), _("Check"), _("Highest utilisation"), _("In"), _("Fails by")]
    yield table(_("Every part that fails the Eurocode check"), headers, rows)
    yield Paragraph(joined(_("The advice follows three rules."), *rules()), "note")


def scenario_blocks(result: Comparison) -> Iterator[Block]:
    yield scenarios_chart(result)
    yield betas_table({_name(one): one.assessment for one in result.options})
    yield cost_table(result)
    yield governing_table(result)
    for name, scenario in result.project.scenarios.items():
        if scenario.note.strip():
            yield Paragraph(f"{name}: {scenario.note}")


def scenarios_chart(result: Comparison) -> Chart:
    curves = [
        replace(annual_curve(_name(one), one.assessment), dashed=one is result.options[0])
        for one in result.options
        if one.assessment.finished or one.assessment.standing != "unknown"  # first bounds look alarming
    ]
    return curves_chart(
        _("Each scenario beside doing nothing"), curves, result.baseline.target if curves else None
    )


def cost_table(result: Comparison) -> Table:
    """A row for each finished option."""
    has_credit = bool(result.baseline.uncredited)
    headers = [_("Scenario"), _("Cost"), _("Below target from"), _("Years gained"), _("Cost a year")]
    headers += [_("Lowest β"), *[_("Without credit")] * has_credit, _("Eurocode check")]
    options = [option for option in result.options if option.assessment.finished]
    rows = [_row(option, has_credit) for option in options]
    checks = enumerate(option.assessment.compliance for option in options)
    tones: Tones = {(at, len(headers) - 1): check.tone for at, check in checks if not check.passes}
    return Table(_("Cost against years gained"), headers, rows, tones=tones)


def governing_table(result: Comparison) -> Table:
    """A row for each finished option."""
    rows: list[list[Cell]] = []
    for option in (one for one in result.options if one.assessment.finished):
        found = governing(option.assessment)
        used = f"{part(found.used.item)}: {found.used.cell}" if found.used else _("not made")
        short = [listed(map(part, own), quoted=False) or NONE for own in (found.failing, found.missing)]
        rows.append([_name(option), used, failure(found.leader, found.mode), *short])
    headers = [_("Scenario"), _("Most used in the check"), _("Likeliest to fail")]
    headers += _("Fail the check"), _("Miss the target")
    return Table(_("What governs once the work is done, in the worst year"), headers, rows)


def money(amount: float | None) -> Cell:
    if amount is None:
        return NONE
    decimals = 0 if amount >= 100 or amount % 1 == 0 else 2
    return PrintedNumber(amount, f"{amount:,.{decimals}f}".replace(",", " "), f"{0:.{decimals}f}")


def _name(option: Option) -> str:
    return _(option.name) if option.assessment is option.baseline else option.name


def _row(option: Option, has_credit: bool) -> list[Cell]:
    result, rate = option.assessment, option.cost_per_year
    gained = None if result is option.baseline else option.years_gained
    below = {"safe": _("not by {year}", year=result.years[-1]), "unknown": _("too few samples")}
    return [
        _name(option),
        money(option.cost),
        below.get(result.standing) or number(result.target_reached, 0),
        f"{'≥' if gained > 0 else '≤'} {gained}"
        if gained is not None and option.is_cut_off
        else number(gained, 0),
        f"≤ {money(rate)}" if rate is not None and option.is_cut_off else money(rate),
        _lowest(result),
        *[_lowest(result.without_credit)] * has_credit,
        result.compliance.cell,
    ]


def _lowest(result: Assessment | None) -> Cell:
    return beta(result.annual[result.worst], result.target) if result else NONE
