"""One input at several values."""

from collections.abc import Iterable

from solver.formats import Cell, beta, beta_and_pf, number
from solver.language import _, joined, ngettext
from solver.questions.over_time.result import Assessment
from solver.questions.parameters import Parameter
from solver.questions.sweep import Sweep
from solver.questions.verdict import FIRST_FAILURE, credit
from solver.views.assessment import beta_chart, method_note, uncredited_cell
from solver.views.model import Bullets, Chart, Paragraph, Table, View, printed_years, unconverged
from solver.years import when


def sweep_view(result: Sweep) -> View:
    text, note = _("At {value}: {verdict}"), Paragraph(sweep_note(result), "note")
    verdicts = [
        text.format(value=name, verdict=joined(one.headline, credit(one), one.compliance.sentence))
        for name, one in result.curves
    ]
    blocks = sweep_chart(result), _years_table(result), note, Bullets(verdicts)
    return View(None, blocks, result.warnings, result.parameter.label)


def sweep_chart(result: Sweep) -> Chart:
    caption = ngettext(
        "{input}, at {count} value",
        "{input}, at {count} values",
        len(result.values),
        input=result.parameter.label,
    )
    return beta_chart(caption, dict(result.curves))


def verdicts_table(result: Sweep) -> Table:
    """Of the curves that are finished."""
    years = result.assessments[0].years
    rows = [
        [name, *(_described(one, at) for at in (0, -1)), one.headline, one.compliance.cell]
        for name, one in result.curves
        if one.finished
    ]
    ends = (_("In {year}", year=when(years[at])) for at in (0, -1))
    return Table(_("The verdict at each value"), (_("Value"), *ends, _("Result"), _("Eurocode check")), rows)


def sweep_note(result: Sweep) -> str:
    method = method_note(result).text
    doubt = "" if result.converged else unconverged()
    return joined(doubt, _(FIRST_FAILURE), method, _("Every curve draws the same random numbers."))


def inputs_table(inputs: Iterable[Parameter]) -> Table:
    rows = [[one.key, one.unit, number(one.value)] for one in inputs]
    return Table(_("Inputs that can be swept"), (_("Input"), _("Unit"), _("Value")), rows)


def _described(result: Assessment, row: int) -> str:
    bare = (_("; without credit {beta}", beta=cell) for cell in uncredited_cell(result, row))
    return beta_and_pf(result.annual[row], result.target) + "".join(bare)


def _years_table(result: Sweep) -> Table:
    headers, years = [_("Year")], result.assessments[0].years
    rows: list[list[Cell]] = [[number(year, 0)] for year in years]
    for name, one in result.curves:
        headers += [name, _("no credit")] if one.uncredited else [name]
        for at, row in enumerate(rows):
            row += [beta(one.annual[at], one.target), *uncredited_cell(one, at)]
    caption = _("Annual β")
    if len(headers) > 1 + len(result.curves):
        caption = _("Annual β, with the credit for having stood and without it")
    return Table(caption, headers, rows, extract=printed_years(years))
