"""The values that are shown beside the pointer."""

import numpy as np

from gui.editor.paint.frame import size_of
from gui.editor.paint.results import beta_text
from gui.editor.paint.sheet import figure
from gui.editor.paint.survey import describe_loss
from gui.editor.scene import Scene
from solver import formats
from solver.errors import Item
from solver.language import _
from solver.project.geometry import position_of, size_at
from solver.project.model import Point, Project
from solver.structure.at_means.result import FrameResult
from solver.structure.decay import loss_at
from solver.views.defects import summary


def describe(project: Project, scene: Scene, item: Item, point: Point) -> list[str]:
    """Lines on `item` at `point`, in m. Results are given only if they are those of this very project."""
    collection, name = item
    frame = scene.frame if scene.frame and scene.holds(scene.frame.project) else None
    if collection == "members":
        return _member(project, scene, frame, name, point)
    if collection == "joints":
        joint = project.joints[name]
        title = _("{name}: {kind} joint of {member}", name=name, kind=_(joint.kind), member=joint.member)
        return [title, *_utilisations(scene, item)[:4]]
    if collection == "decay":
        zone = scene.decay.zone(project, name)
        lost = describe_loss(loss_at(project, zone, scene.year))
        loss = _("{name}, year {year}: {lost}", name=name, year=scene.year, lost=lost)
        return [*_member(project, scene, frame, zone.member, point), loss + scene.decay.remark(project, name)]
    if collection == "defects":
        defect = project.defects[name]
        return [*_member(project, scene, frame, defect.member, point), f"{name}: {summary(defect)}"]
    x, y = project.nodes[name]
    lines = [_("Node {name} at {x:.3f}; {y:.3f} m", name=name, x=x, y=y)]
    if frame and name in frame.nodes:
        lines.append(_("At mean values: ux {} mm   uy {} mm").format(*map(figure, frame.nodes[name])))
    if frame and name in frame.reactions:
        lines.append("Rx {} kN   Ry {} kN   M {} kNm".format(*map(figure, frame.reactions[name])))
    return lines


def _utilisations(scene: Scene, item: Item) -> list[str]:
    """The highest first."""
    checks = current.strength if (current := scene.current_check) else ()
    return [
        _("Eurocode utilisation {value}", value=formats.utilisation(check.utilisation))
        + ("" if check.position is None else _(" at {at:.2f} m", at=check.position))
        + f": {_(check.title)}"
        for check in sorted((one for one in checks if one.item == item), key=lambda one: -one.utilisation)
    ]


def _member(project: Project, scene: Scene, frame: FrameResult | None, name: str, point: Point) -> list[str]:
    member, (position, _gap) = project.members[name], position_of(project, name, point)
    size = size_of(project.sections[member.section]) if member.section else _("no section")
    size = "{:.0f}×{:.0f}".format(*size_at(project, name, position)) if member.stations else size
    place = _("at {at:.2f} of {length:.2f} m", at=position, length=project.length(name))
    lines = [f"{name}, {size}, {place}"]
    if frame and name in frame.members:
        diagram = frame.members[name].diagram
        n, v, m, ux, uy = (
            figure(float(np.interp(position, diagram.position, values)))
            for values in (diagram.n, diagram.v, diagram.m, diagram.ux, diagram.uy)
        )
        lines.append(_("At mean values: N {n} kN   V {v} kN   M {m} kNm", n=n, v=v, m=m))
        lines.append(f"ux {ux} mm   uy {uy} mm")
    lines += _utilisations(scene, ("members", name))[:1]
    assessment = scene.assessment
    if scene.view == "beta" and assessment and scene.holds(assessment.project):
        probability = scene.probabilities("members").get(name)
        if probability is not None:
            lines.append(_("Annual {beta}", beta=beta_text(probability, assessment.target)))
    return lines
