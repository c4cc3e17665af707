"""An unfolded roof's forces as its user knows it: one member for a purlin's bay, and reactions on walls."""

from dataclasses import replace

from solver.structure.at_means.result import FrameResult
from solver.structure.bearings import Bearings
from solver.structure.frame import Frame


def folded(result: FrameResult, frame: Frame) -> FrameResult:
    """`result` is that of the `frame`, which has each purlin as two beams on supports of their own."""
    whole, members = frame.project, dict(result.members)
    if not whole.layout.gravity:
        return result
    for second, first in whole.layout.sideways.items():
        own, other = members[first], members.pop(second)
        worse = max(own, other, key=lambda one: one.utilisation)
        governing = {key: getattr(worse, key) for key in ("utilisation", "mode", "position")}
        members[first] = replace(own, **governing, sideways=(other.v_abs, other.m_abs))
    bearings, reactions = Bearings(frame.rows), result.reactions.__getitem__
    internal = whole.nodes_on(whole.layout.gravity)
    return replace(
        result,
        members=members,
        nodes={node: move for node, move in result.nodes.items() if node not in internal},
        reactions={node: tuple(bearings.on_wall(reactions, node).tolist()) for node in bearings.walls},
        fixings={node: tuple(bearings.on_fixing(reactions, node)[:2].tolist()) for node in bearings.fixings},
    )
