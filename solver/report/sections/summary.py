"""The first page of a Eurocode calculation: the result, and where it arises."""

from collections.abc import Iterator

import matplotlib.figure

from solver.errors import Outstanding
from solver.formats import Cell, utilisation
from solver.language import _, ngettext
from solver.project.parts.names import part_of
from solver.questions.code_check.result import CodeCheck, History
from solver.report.figures import truss
from solver.report.figures.style import CLOSE, ERROR, INK, PAST
from solver.report.findings import Findings
from solver.report.model import Block, Figure
from solver.report.owner import opinion
from solver.views.check import basis, history_outcome, worst_checks, worst_first
from solver.views.model import Facts, part

_CLOSE = 0.9  # utilisation
_MOST_NAMED = 8


def blocks(findings: Findings) -> Iterator[Block]:
    yield findings.standing.callout
    if isinstance(result := findings.check, CodeCheck):
        yield Facts(list(_facts(findings, result)))
        yield _drawing(findings, result)
    yield from opinion(findings.project)


def _facts(findings: Findings, result: CodeCheck) -> Iterator[tuple[str, Cell]]:
    yield _("Basis"), basis(result)
    if result.project.design.country is None:
        yield _("National annex"), _("None is chosen: the recommended values stand in.")
    ranked = worst_first(result.strength)
    failing = [f"{part(one.item)} ({utilisation(one.utilisation)})" for one in ranked if not one.passes]
    more = [_("{count} more", count=len(failing) - _MOST_NAMED)] * (len(failing) > _MOST_NAMED)
    yield _("Fails in strength"), "; ".join([*failing[:_MOST_NAMED], *more]) or _("No part that is checked.")
    if result.under_weights:
        item, value = next(iter(result.under_weights.items()))
        others = len(result.under_weights) - 1
        rest = _("; {count} more", count=others) if others else ""
        yield (
            _("Permanent load alone"),
            _("Fails: {parts}", parts=f"{part(item)} ({utilisation(value)}){rest}"),
        )
    for sag in worst_first(result.deflection)[:1]:
        words = _("{used} of its limit: {part}, {check}.")
        yield (
            _("Deflection"),
            words.format(used=utilisation(sag.utilisation), part=part(sag.item), check=_(sag.title)),
        )
    if isinstance(findings.history, History) and len(findings.history.years) > 1 and result.governing.passes:
        yield _("As decay advances"), history_outcome(findings.history)
    if count := len(findings.warnings):
        yield _("Warnings"), ngettext("{count}, under ‘Limits’.", "{count}, under ‘Limits’.", count)
    if any(isinstance(one, Outstanding) for one in findings.notices):
        words = _("Connections and bearings that carry a known force but are not checked: see ‘Limits’.")
        yield _("To settle before signing"), words
    yield _("Not checked"), _("All that is listed under ‘Limits’. The result does not cover it.")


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
