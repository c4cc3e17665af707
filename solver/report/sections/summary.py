"""The first page of a Eurocode calculation: the result, and where it arises."""

from collections.abc import Iterator

import matplotlib.figure

from solver.formats import utilisation
from solver.language import _
from solver.project.parts.names import part_of
from solver.questions.code_check.result import CodeCheck
from solver.report.figures import truss
from solver.report.figures.style import CLOSE, ERROR, INK, PAST
from solver.report.findings import Findings
from solver.report.model import Block, Figure
from solver.report.owner import opinion
from solver.views.check import worst_checks
from solver.views.conclusions import check_facts
from solver.views.model import Facts

_CLOSE = 0.9  # utilisation


def blocks(findings: Findings) -> Iterator[Block]:
    yield findings.standing.callout
    if isinstance(result := findings.check, CodeCheck):
        yield Facts(list(check_facts(result, findings.history, findings.notices)))
        yield _drawing(findings, result)
    yield from opinion(findings.project)


def _drawing(findings: Findings, result: CodeCheck) -> Figure:
    project = findings.worst_truss[0]
    used = {
        item: check.utilisation
        for item, check in worst_checks(result.strength).items()
        if item[0] in ("members", "joints") and item[1] in getattr(project, item[0])
    }
    members = {name: value for (kind, name), value in used.items() if kind == "members"}
    colours = {name: PAST if value > 1 else CLOSE for name, value in members.items() if value > _CLOSE}

    def draw(sheet: matplotlib.figure.Figure) -> None:
        truss.draw_truss(axes := sheet.add_subplot(), project, colours)
        truss.draw_joints(axes, project)
        worst = sorted(used, key=lambda item: -used[item])[: truss.MOST_LABELLED // 2]
        texts = {item: (str(utilisation(used[item])), ERROR if used[item] > 1 else INK) for item in worst}
        truss.draw_figures(axes, project, texts)

    caption = _("Utilisation in strength, where 1.00 is the limit")
    caption += _("; a joint’s has a pointer") if project.joints else ""
    caption += _("; decay is hatched") if project.decay else ""
    if findings.project.trusses:
        name = part_of(findings.project, findings.worst_truss[1].item)
        caption = _("The most used truss, {name}. {caption}", name=name, caption=caption)
    return Figure(caption, draw, truss.height_for(project))
