"""What inspections, measurements, proof loads and survival change, and the calibration of decay rates."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from solver.formats import number, numbers, probability_cells, probability_headers
from solver.language import _, listed, ngettext
from solver.life.evidence.estimates import Estimate
from solver.project.model import Project
from solver.questions.updating.calibration import Calibration
from solver.questions.updating.comparison import Updating, has_evidence
from solver.structure.names import shown_name
from solver.structure.whole_roof.unfolding import unfolded
from solver.views.assessment import annual_curve, beta_chart, method_note, uncredited_cell, uncredited_header
from solver.views.model import Block, Callout, Chart, Curve, Paragraph, Table, View, table
from solver.years import when

PRIOR, UPDATED = 1, 0  # their colours
_UNITS = {"E": "MPa", "density": "kg/m³", "core": "kg/m³", "wave": "m/s"}


def updating_view(result: Updating) -> View:
    blocks = [*evidence_blocks(result.project), estimates_table(result.estimates)]
    blocks += *comparison_blocks(result), method_note(result)
    verdict = Callout(result.updated.tone, result.updated.headline, result.grounds)
    return View(verdict, blocks, result.notices, result.project.title)


def calibration_view(result: Calibration) -> View:
    return View(Callout("plain", result.verdict), (), result.notices)


def evidence_blocks(project: Project) -> Iterator[Block]:
    """The evidence as it was entered."""
    if not has_evidence(project):
        yield Paragraph(_("The project holds no evidence, so the two curves are the same."))
        return
    project = unfolded(project)
    yield Paragraph(_("The reliability is updated, by Bayes’ rule, with {kinds}.", kinds=_kinds(project)))
    yield inspections_table(project)
    rows = []
    for one in project.measurements:
        reading = *numbers((one.value, one.standard_error)), _UNITS[one.kind], number(one.moisture)
        rows.append([one.member, _(one.kind), *reading, one.note])
    headers = [_("Member"), _("Property"), _("Value"), _("Error"), _("Unit"), _("Moisture, %"), _("Note")]
    yield table(_("Measurements"), headers, rows)
    rows = [
        [
            number(one.year, 0),
            *map(shown_name, (one.action, one.arrangement)),
            number(one.value),
            _(one.duration),
            one.note,
        ]
        for one in project.proof_loads
    ]
    headers = [_("Year"), _("Placed like"), _("Arrangement"), _("Value"), _("Duration"), _("Note")]
    yield table(_("Proof loads"), headers, rows)


def inspections_table(project: Project) -> Table:
    """`project` is a truss, or a roof unfolded."""
    rows = []
    for one in project.inspections:
        finding = _("sound") if one.sound else _("decay"), *numbers((one.depth, one.error), 1)
        rows.append([number(one.year, 0), one.zone, _(one.face), *finding, one.note])
    headers = _("Year"), _("Zone"), _("Face"), _("Finding"), _("Depth, mm"), _("Error, mm"), _("Note")
    return table(_("Inspections"), headers, rows)


def estimates_table(estimates: Iterable[Estimate]) -> Table:
    moments = _("Mean before"), _("sd before"), _("Mean after"), _("sd after")
    rows = []
    for one in estimates:
        scale = max(one.prior_mean, one.mean)
        decimals = 0 if scale >= 100 else 1 if scale >= 5 else 2
        figures = numbers((one.prior_mean, one.prior_sd, one.mean, one.sd), decimals)
        rows.append([one.item[1], one.name, _(one.unit), *figures])
    return Table(_("What the readings say"), (_("Zone or member"), _("Quantity"), _("Unit"), *moments), rows)


def updating_chart(result: Updating) -> Chart:
    prior, curves = result.prior, [annual_curve(_("Updated"), result.updated)]
    if prior and prior is not result.updated:
        curves.append(Curve(_("Prior: no evidence"), prior.years, prior.annual, True, PRIOR))
    return replace(beta_chart(_("What the evidence changes"), {"": result.updated}), curves=curves)


def comparison_blocks(result: Updating) -> Iterator[Block]:
    prior, updated, errors = result.prior, result.updated, probability_headers()[1:]
    yield updating_chart(result)
    if prior:
        rows = []
        for at, year in enumerate(updated.years):
            before, after = (probability_cells(one.annual[at], one.target) for one in (prior, updated))
            rows.append([number(year, 0), *before, *after, *uncredited_cell(updated, at)])
        headers = [_("Year"), _("Prior β"), *errors, _("Updated β"), *errors, *uncredited_header(updated)]
        yield Table(_("Annual reliability, without the evidence and with it"), headers, rows, extract=())


def _kinds(project: Project) -> str:
    visits, readings, proofs = map(len, (project.inspections, project.measurements, project.proof_loads))
    counted = (
        (visits, ngettext("{count} inspection", "{count} inspections", visits)),
        (readings, ngettext("{count} measurement", "{count} measurements", readings)),
        (proofs, ngettext("{count} proof load", "{count} proof loads", proofs)),
    )
    kinds = [words for count, words in counted if count]
    if project.analysis.survival and project.timeline and (stood := project.timeline.unchanged_years):
        text = _("the fact that the truss has stood since {year}")
        text = _("the fact that the roof has stood since {year}") if project.layout.part_of else text
        kinds.append(text.format(year=when(stood[0])))
    return listed(kinds, quoted=False)
