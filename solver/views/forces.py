"""The frame at mean values, for checking by hand."""

from collections.abc import Iterator

from solver.formats import Cell, numbers, utilisation
from solver.language import _, joined
from solver.project.by_part import by_part
from solver.structure.at_means.result import FrameResult
from solver.views.model import Block, Paragraph, View, table
from solver.views.roof_detail import Detail

_MOST_NODES = 40  # on paper


def frame_view(result: FrameResult) -> View:
    purpose = _("These figures serve to check the model by hand, and are no measure of safety.")
    detail = Detail(result.project, {item: value for item, (value, _mode) in result.used.items()})
    used, rows = _("Utilisation at means"), []
    for name, one in result.members.items():
        forces = one.n_max, one.n_min, one.v_abs, one.m_abs, *(one.sideways or (None, None))
        rows.append([name, *numbers(forces, 3), utilisation(one.utilisation), _(one.mode)])
    symbols = "N max, kN", "N min, kN", "|V|, kN", "|M|, kNm", _("|V| sideways"), _("|M| sideways")
    headers = [_("Member"), *symbols, used, _("Governing check")]
    members = table(_("Forces in the members; tension is positive"), headers, rows)
    modes = [(name, mode, value) for name, own in result.joints.items() for mode, value in own.items()]
    governing = (
        at for at, (name, _mode, value) in enumerate(modes) if value == max(result.joints[name].values())
    )
    rows = [[name, _(mode), utilisation(value)] for name, mode, value in modes]
    joints = table(_("Joints"), (_("Joint"), _("Mode"), used), rows).extracted(governing)
    rows = [[node, *numbers(forces, 3)] for node, forces in result.reactions.items()]
    headers = [_("Node"), _("To the right, kN"), _("Upwards, kN"), _("Moment, kNm")]
    reactions = table(_("Reactions"), headers, rows)
    rows = [[node, *numbers(move, 3)] for node, move in result.nodes.items()]
    moves = table(_("Displacements"), (_("Node"), _("To the right, mm"), _("Upwards, mm")), rows)
    moves = moves if detail.like else moves.extracted(range(_MOST_NODES))
    caption = _("The trusses and purlins, the most used first")
    blocks: list[Block] = [
        Paragraph(joined(result.basis, purpose)),
        table(caption, (_("Part"), used, _("Governed by")), _parts(result)),
        *detail.note(),
    ]
    for key, whole in (("members", members), ("joints", joints), ("nodes", reactions), ("nodes", moves)):
        blocks.append(detail.shortened(whole, ((key, str(row[0])) for row in whole.rows)))
    return View(None, blocks, result.notices, result.project.title)


def _parts(result: FrameResult) -> Iterator[list[Cell]]:
    """Of a whole roof."""
    parts = by_part(result.project, result.used).items()
    worst = {name: max(own.items(), key=lambda entry: entry[1][0]) for name, own in parts if name}
    for name, (item, (value, mode)) in sorted(worst.items(), key=lambda entry: -round(entry[1][1][0], 6)):
        yield [name, utilisation(value), f"{item[1].removeprefix(f'{name}/')}, {_(mode)}"]
