"""What a whole roof adds to a result: its parts ranked, and what load sharing gives."""

from collections.abc import Iterator
from dataclasses import replace

from solver.formats import numbers
from solver.language import _, joined
from solver.project.by_part import trusses_of
from solver.questions.code_check.result import CodeCheck
from solver.questions.over_time.result import Assessment
from solver.questions.sharing import Sharing
from solver.views.assessment import betas_table, curves_chart
from solver.views.model import Block, Callout, Curve, Paragraph, Table, View, table, unconverged
from solver.views.roof_ranking import Measure, Standings
from solver.years import when


def ranked(standings: Standings, by: Measure) -> Iterator[Block]:
    """Without the columns of a result that is not there."""
    whole = standings.table(by)
    yield table(whole.caption, whole.headers, whole.rows)
    if standings.note:
        yield Paragraph(standings.note, "note")


def with_ranking(view: View, result: CodeCheck | Assessment) -> View:
    """The view of that result; of a whole roof, it ends with the trusses and purlins, the worst first."""
    if not trusses_of(project := getattr(result, "plan", result.project)):
        return view
    if isinstance(result, CodeCheck):
        more = ranked(Standings(project, result.year, result, None), "utilisation")
    else:
        more = ranked(Standings(project, result.years[0], None, result), "years")
    return replace(view, blocks=[*view.blocks, *more])


def sharing_view(result: Sharing) -> View:
    if not (result.on and result.off):
        return View(None, ())
    sides, year = (result.on, result.off), result.on.check.year
    both = [Standings(result.project, year, side.check, side.assessment) for side in sides]
    loads, betas = [], []
    for part in both[1].ranked("years"):
        handed = numbers((side.handed.get(part) for side in sides), 1)
        loads.append([part, *handed, *(one.of_part(part, "utilisation").cell for one in both)])
        below = (one.below_target(part) for one in both)
        betas.append([part, *(one.of_part(part, "beta").cell for one in both), *below])
    caption, without = _("{what} in {year}: with load sharing, and without it"), _("Without")
    of_loads, of_betas = (
        caption.format(what=what, year=when(year)) for what in (_("Each part's load"), _("Each part's β"))
    )
    roofs = {_("With sharing"): result.on.assessment, without: result.off.assessment}
    curves = [Curve(name, one.years, one.annual) for name, one in roofs.items()]
    note = _("The load is the permanent one that the purlins hand to the truss.")
    blocks: list[Block] = [
        curves_chart(_("The roof with load sharing, and without it"), curves, result.on.assessment.target),
        Table(of_loads, (_("Part"), _("Load, kN"), without, _("Utilisation"), without), loads),
        Table(of_betas, (_("Part"), "β", without, _("Below target"), without), betas),
        Paragraph(joined(note, _("≈: the sum over its bays.")), "note"),
        replace(betas_table(roofs), medium="workbook"),
    ]
    verdict = Callout("plain", result.verdict, "" if result.converged else unconverged())
    return View(verdict, blocks, result.notices, result.project.title)
