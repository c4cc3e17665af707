"""The sections that each draw the view of one question."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from solver.errors import KingpostError, Notice, Unchecked
from solver.language import _
from solver.life.evidence.estimates import estimates
from solver.questions.bearings import BearingForces
from solver.questions.over_time.result import Assessment
from solver.questions.robustness.result import YearSystem
from solver.questions.robustness.roof_result import RoofSystem
from solver.questions.updating.comparison import Updating, has_evidence, has_readings
from solver.report.drawing import remarks, view_blocks
from solver.report.figures.system import system_figure
from solver.report.findings import Findings, needed
from solver.report.inputs import input_rows, inputs_table
from solver.report.model import Block, Figure
from solver.structure.whole_roof.unfolding import unfolded
from solver.studies.instruments import ClimateResult
from solver.views.assessment import assessment_view
from solver.views.bearings import bearings_view
from solver.views.bolts import bolt_view
from solver.views.check import check_view
from solver.views.climate import climate_view
from solver.views.diagram import derived_shape, drawn_shape
from solver.views.dowels import dowel_view
from solver.views.drilling import drilling_view
from solver.views.evidence import comparison_blocks, estimates_table, evidence_blocks
from solver.views.model import Callout, Chart, Heading, Paragraph, Table, View, not_computed, unconverged
from solver.views.registry import QUESTIONS
from solver.views.robustness import loss_blocks, robustness_verdict, system_blocks
from solver.views.roof import sharing_view
from solver.views.roof_robustness import roof_shape
from solver.views.sensitivity import sensitivity_view
from solver.views.sweep import sweep_view

_MOST_CUTS, _CUTS_OF_EACH, _MOST_LOSSES = 12, 5, 30
_LEAST_SHARE = 0.0005  # of the failures; a way of failing with less is only in the workbook


def eurocode_blocks(findings: Findings) -> Iterator[Block]:
    """The check by partial factors: its results, its course over the years, and its factors."""
    choices = [row[:3] for row in input_rows(findings.project.design, ("life", "target", "annex", "filled"))]
    inputs = Table(
        _("Choices of the check"), (_("Input"), _("Value or mean"), _("Unit")), choices, "workbook"
    )
    result, more = needed(findings.check), [inputs] if findings.kind == "full" else []
    view = check_view(result, findings.history, findings.deflection, more, findings.cases.short)
    listed = [one for one in result.notices if isinstance(one, Unchecked)]  # under Limits
    view = replace(view, verdict=None) if findings.kind == "eurocode" else view  # it is on the first page
    has_walls = isinstance(
        findings.answers.get("bearings"), BearingForces
    )  # with the same forces, but no moment
    blocks = view_blocks(view, [*findings.notices_of(findings.frame), *listed])
    yield from _unprinted(blocks, lambda table: has_walls and table.headers[-1] == "Ry, kN")


def bearings_blocks(findings: Findings) -> Iterator[Block]:
    """Without the chart, which only draws the envelope's table again."""
    view = bearings_view(needed(findings.answers["bearings"]), findings.cases.short)
    blocks = (one for one in view_blocks(view, findings.notices) if not isinstance(one, Chart))
    yield from _unprinted(
        blocks, lambda table: bool(findings.cases.codes) and _("Load case") in table.headers
    )


def _unprinted(blocks: Iterable[Block], is_repeated: Callable[[Table], bool]) -> Iterator[Block]:
    """A table that another section has too is only in the workbook."""
    for one in blocks:
        yield replace(one, medium="workbook") if isinstance(one, Table) and is_repeated(one) else one


def reliability_blocks(findings: Findings) -> Iterator[Block]:
    """β against time with its errors, and the ways of failing."""
    result, standing = needed(findings.assessment), findings.standing
    yield standing.callout if standing.refusal else Callout(standing.tone, result.headline, result.grounds)
    yield from map(_telling, assessment_view(result).blocks)
    yield Paragraph(_("In these tables a β below the target is in bold."), "note")
    doubts = (notice for notice in result.notices if notice.level != "assumption")
    yield from remarks(doubts, findings.notices_of(findings.frame, findings.check))


def _telling(block: Block) -> Block:
    """A ranking by share, without the rows that have none."""
    if not (isinstance(block, Table) and block.is_ranking and _("Share") in block.headers):
        return block
    shares = [row[block.headers.index(_("Share"))] for row in block.rows]
    kept = [
        at for at in block.extract or range(len(shares)) if getattr(shares[at], "number", 0) >= _LEAST_SHARE
    ]
    return replace(block, extract=kept) if 0 < len(kept) < len(shares) else block


def updating_blocks(findings: Findings) -> Iterator[Block]:
    """Inspections, measurements, proof loads and survival, and what they change."""
    project, prior, updated = findings.project, findings.prior, findings.assessment
    if not has_evidence(project):
        return
    yield from evidence_blocks(project)
    yield estimates_table(estimates(unfolded(project)))
    is_survival_alone = not (has_readings(project) or unfolded(project).proof_loads)
    if is_survival_alone and "reliability" not in findings.omitted:  # which has the same curves
        yield Paragraph(_("‘Reliability’ gives β both with that credit and without it."))
        return
    if isinstance(prior, KingpostError):
        yield not_computed(_("The reliability without the evidence"), prior)
    elif prior is not None and isinstance(updated, Assessment):
        both = Updating(project, prior, updated, (), 1.0)
        yield Paragraph(both.verdict if both.converged else unconverged())
        yield from comparison_blocks(both)


def sensitivity_blocks(findings: Findings) -> Iterator[Block]:
    """Which uncertainties matter, what to measure next, and what another value of an input would mean."""
    result = findings.sensitivity
    if isinstance(result, KingpostError):
        yield not_computed(_("The sensitivity"), result)
    elif result is not None:
        yield from (one for one in view_blocks(sensitivity_view(result)) if not isinstance(one, Chart))
    for key, family in findings.sweeps.items():
        if isinstance(family, KingpostError):
            yield not_computed(_("The curves for ‘{key}’", key=key), family)
        else:
            yield Heading(_("If this input were different. {input}", input=family.parameter.label))
            yield from view_blocks(sweep_view(family), findings.notices)


def robustness_blocks(findings: Findings) -> Iterator[Block]:
    """From a first failure to collapse: the system, its diagram, and the loss of each member."""
    result = needed(findings.robustness)
    if result is None or result.system is None:
        return
    yield robustness_verdict(result)
    yield from system_blocks(result, is_assessed=True)
    yield from _system_figures(result.system)
    if result.drawn is not None and result.drawn.diagram.parts:
        shape = drawn_shape(result.drawn.diagram, result.system.for_diagram)
        yield system_figure(_("The system as the engineer has drawn it"), shape)
    yield from loss_blocks(result, _MOST_LOSSES)
    yield from remarks(result.notices, findings.notices)


def _system_figures(system: YearSystem) -> Iterator[Figure]:
    """Of a whole roof: the roof, and then each truss that was studied."""
    systems, most = {_("The system. The roof"): system}, _MOST_CUTS
    if isinstance(system, RoofSystem):
        yield system_figure(
            _("The roof: each truss with its β of collapse, and the purlins"), roof_shape(system)
        )
        systems, most = (
            {_("Truss {name}", name=name): own for name, own in system.trusses.items()},
            _CUTS_OF_EACH,
        )
    caption = _(
        "{what} stands while an unbroken line runs from end to end. Blocks above one another must all fail; "
        "each β holds once those above it are gone"
    )
    for what, own in systems.items():
        if own.derived.cuts:
            yield system_figure(caption.format(what=what), derived_shape(own.derived, most))


def fasteners_blocks(findings: Findings) -> Iterator[Block]:
    """The project's studies of single fasteners, which stand apart from the truss."""
    if findings.dowels or findings.bolts:
        yield Paragraph(_("These studies stand by themselves. They do not enter the verdict on the truss."))
    for name, dowel in findings.dowels.items():
        yield from _study(_("Dowel study ‘{name}’", name=name), dowel, dowel_view)
    for name, bolt in findings.bolts.items():
        yield from _study(_("Bolt study ‘{name}’", name=name), bolt, bolt_view)


def _study(title: str, result: Any, view_of: Callable[[Any], View]) -> Iterator[Block]:
    yield Heading(title)
    if isinstance(result, KingpostError):
        yield not_computed(_("This study"), result)
        return
    view = view_of(result)
    inputs = inputs_table(_("Inputs of the study"), result.study, ("format", "title"))
    yield from view_blocks(replace(view, blocks=[inputs, *view.blocks]))


def generic_blocks(key: str, findings: Findings) -> Iterator[Block]:
    """Of a question that has only its view."""
    result = needed(findings.answers[key])
    view = next(question for question in QUESTIONS if question.key == key).view_of(result)
    if not result.converged:
        yield Callout("warning", "", unconverged())
    yield from view_blocks(view, findings.notices)


def sharing_blocks(findings: Findings) -> Iterator[Block]:
    """Only where a purlin can share load."""
    if (result := needed(findings.answers.get("sharing"))) is not None:
        yield from view_blocks(sharing_view(result), findings.notices)


def instruments_blocks(findings: Findings) -> Iterator[Block]:
    """Each drilling and each logger, with its plot."""
    project, told = unfolded(findings.project), list[Notice]()
    views = [
        (_("Drilling {name}"), drilling_view(one, project, name)) for name, one in project.drillings.items()
    ]
    for name, logger in project.loggers.items():
        views.append((_("Logger {name}"), climate_view(ClimateResult(logger, project, name))))
    for heading, view in views:
        yield Heading(heading.format(name=view.title))
        yield from view_blocks(view, told)
        told += [notice for notice in view.notices if notice.level == "assumption"]
