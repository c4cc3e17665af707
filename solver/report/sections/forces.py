"""The load cases with their reactions, and the forces under the governing combination."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.formats import NONE, Cell, join_nonempty, numbers
from solver.language import _
from solver.project.model import Project
from solver.questions.code_check.result import CodeCheck
from solver.report.figures.forces import forces_figure
from solver.report.findings import Findings, needed
from solver.report.model import Block
from solver.structure.names import shown_name
from solver.structure.roof_loads.review import total_force
from solver.views.forces import frame_view
from solver.views.model import Paragraph, Table, part, table

_MOST_REACTIONS = 6  # columns
_NOISE = 0.005  # kN and kNm


def blocks(findings: Findings) -> Iterator[Block]:
    """The forces at mean values go on paper only where there is no check to take their place."""
    frame = needed(findings.frame)
    basis, *means = frame_view(frame).blocks
    if not isinstance(findings.check, CodeCheck):
        yield from (basis, *means)
        return
    truss, worst = findings.worst_truss
    yield _cases(findings, truss)
    if diagrams := findings.tracer.diagrams(worst.combination, truss.members):
        caption = _(
            "Design forces under {combination}, which governs {part}. Normal force in blue is tension; "
            "moments are drawn on the stretched side",
            combination=findings.cases.formula(worst.combination),
            part=part(worst.item),
        )
        if any(findings.tracer.seating.offsets.values()):
            caption += _(
                ". Moments include N·e from each step joint's notch, and the shear is their slope: so it "
                "differs from the V in that joint's checks"
            )
        yield forces_figure(caption, truss, diagrams, frame)
    if findings.kind == "full" and isinstance(basis, Paragraph):
        yield Table(_("At mean values"), (_("Basis"),), [[basis.text]], "workbook")
        yield from (replace(one, medium="workbook") for one in means if isinstance(one, Table))


def _cases(findings: Findings, truss: Project) -> Table:
    nodes, mesh = list(truss.supports), findings.tracer.frame.mesh
    reactions, is_alone = findings.tracer.reactions(nodes), len(truss.members) == len(mesh.project.members)
    largest = np.nan_to_num(np.abs(list(reactions.values()))).max(axis=0, initial=0.0)
    columns = [(node, force) for node, force in np.argwhere(largest > _NOISE)] if reactions else []
    columns = columns if len(columns) <= _MOST_REACTIONS else []
    rows: list[list[Cell]] = []
    for term, forces in reactions.items():
        fx, fy = -forces.sum(axis=0)[:2]
        if term.action is not None:
            action = mesh.actions[term.action]
            fx, fy = total_force(mesh.project, action.alternatives()[term.arrangement], action.characteristic)
        name = join_nonempty(
            shown_name(term.action or "") or _("the members’ own weight"),
            shown_name(term.arrangement),
            by=": ",
        )
        sums = numbers((fx, fy), 2) if is_alone else [NONE, NONE]
        rows.append([findings.cases.name(term), name, *sums, *numbers((forces[at] for at in columns), 2)])
    headers = [_("Case"), _("Action"), "ΣFx", "ΣFy"]
    headers += [f"{nodes[node]}: {('Rx', 'Ry', 'M')[force]}" for node, force in columns]
    caption = _(
        "The load cases at their characteristic values, with the reactions, in kN and kNm: x to the right, "
        "y upwards, M anticlockwise"
    )
    if not findings.tracer.frame.is_linear:
        caption += _(". This frame is not linear: each case stands with what it adds to the weights")
    return table(caption, headers, rows)
