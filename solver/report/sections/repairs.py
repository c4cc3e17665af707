"""What to repair and by when, the scenarios compared, the reported one's work, and the spare load."""

from collections.abc import Iterator

from solver.errors import KingpostError
from solver.language import _, sentence
from solver.questions.repairs.advice import advise
from solver.questions.repairs.scenario import ScenarioCheck
from solver.report.drawing import remarks, view_blocks
from solver.report.figures.sketch import sketch_figure
from solver.report.findings import Findings, needed
from solver.report.model import Block
from solver.report.sections.calculations import written
from solver.views.model import Heading, Paragraph, not_computed, unconverged
from solver.views.repair_figures import work_figures
from solver.views.repairs import advice_blocks, scenario_blocks
from solver.views.scenario import (
    before_and_after,
    before_and_after_chart,
    details,
    specification_blocks,
    works_table,
)
from solver.views.spare import spare_view


def blocks(findings: Findings) -> Iterator[Block]:
    comparison, project = findings.repairs, findings.project
    yield from advice_blocks(advise(findings.firm) if findings.firm else None)
    if project.repairs and not findings.scenario:
        yield Heading(_("Repairs compared"))
        yield works_table(project, project.repairs, with_scenarios=True)
    if isinstance(comparison, KingpostError):
        yield not_computed(_("The comparison of repairs"), comparison)
    elif comparison is not None:
        yield Paragraph(comparison.verdict if comparison.converged else unconverged())
        yield from scenario_blocks(comparison)
        yield from remarks(comparison.notices, findings.notices)


def work_blocks(findings: Findings) -> Iterator[Block]:
    """Only in the report of a scenario."""
    if not findings.scenario:
        return
    project, result = findings.project, needed(findings.check)
    assert isinstance(result, ScenarioCheck)
    lead = _(
        "The survey and the loads are those of the roof as it stands. All results from here on are with "
        "scenario ‘{name}’ carried out.",
        name=findings.scenario,
    )
    yield Paragraph(lead, "lead")
    yield works_table(project, project.scenarios[findings.scenario].repairs)
    yield from (before_and_after(result), before_and_after_chart(result))
    figures, sized = work_figures(result), {one.repair: one for one in result.specifications}
    for name in dict.fromkeys([*sized, *figures]):
        if one := sized.get(name):
            yield from specification_blocks(one, project)
        else:
            yield Heading(_("To price: {name}", name=name))
            yield Paragraph(sentence(details(project, name)))
        if name in figures:
            yield sketch_figure(_("The repair ‘{name}’, in mm", name=name), figures[name], 62)
        if one and one.checks:
            yield from written(findings, max(one.checks, key=lambda check: check.utilisation))


def spare_blocks(findings: Findings) -> Iterator[Block]:
    """Only where a load is proposed."""
    if (result := needed(findings.spare)) is not None:
        yield from view_blocks(spare_view(result), findings.notices)
