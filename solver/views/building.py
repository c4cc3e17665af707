"""The trusses of a building, the most urgent first."""

from solver.formats import Cell, PrintedNumber, join_nonempty, number, target_beta
from solver.language import _, joined
from solver.questions.building import Building, Truss
from solver.questions.over_time.result import Assessment
from solver.questions.verdict import FIRST_FAILURE
from solver.views.assessment import beta_pair, brackets
from solver.views.model import Bullets, Callout, Paragraph, Table, View
from solver.years import when


def building_view(building: Building) -> View:
    """The remarks stand under the table, where they have room."""
    ranked = list(building.ranked())
    rows = [[number(rank, 0), truss.name, *_cells(truss.assessment)] for rank, truss in ranked]
    headers = [_("Rank"), _("Truss"), _("Below target"), _("Governed by"), _("β now"), _("Lowest β")]
    headers += _("Target"), _("Eurocode check")
    results = (truss.assessment for truss in building.trusses if truss.assessment)
    blocks = (
        Table(_("Annual β, the most urgent truss first"), headers, rows),
        Paragraph(joined(_(FIRST_FAILURE), brackets(results)), "note"),
        Bullets([f"{truss.name}: {words}" for _rank, truss in ranked if (words := _remarks(truss))]),
    )
    return View(Callout("plain", building.verdict), blocks, building.notices)


def _remarks(truss: Truss) -> str:
    if (result := truss.assessment) is None:
        return str(truss.error or "")
    unconverged = "" if result.converged else _("The requested error was not reached.")
    return joined(unconverged, *(each.message for each in result.notices if each.level == "warning"))


def _cells(result: Assessment | None) -> list[Cell]:
    if result is None:
        return [_("not assessed"), "", "", "", "", ""]
    below = {"now": _("already"), "later": _("from {year}"), "safe": _("not by {year}")}
    bare, target, modes = result.without_credit, result.target, result.modes(result.decisive_year)
    return [
        below.get(result.standing, _("too few samples")).format(year=when(result.critical_year)),
        join_nonempty(modes[0].item[1], _(modes[0].mode), by=", ") if modes and modes[0].share else "",
        beta_pair(result.annual[0], bare.annual[0] if bare else None, target),
        beta_pair(result.annual[result.worst], bare.annual[bare.worst] if bare else None, target),
        PrintedNumber(target, target_beta(target)),
        result.compliance.cell,
    ]
