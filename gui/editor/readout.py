"""The values that are shown beside the pointer."""

from gui.editor.scene import Scene
from solver.errors import Item
from solver.formats import beta_text
from solver.language import _
from solver.project.geometry import position_of
from solver.project.model import Point, Project
from solver.structure.at_means.result import FrameResult
from solver.structure.decay import loss_at
from solver.views.defects import summary
from solver.views.readout import describe_loss, member_lines, node_lines, utilisation_lines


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
    return node_lines(project, frame, name)


def _utilisations(scene: Scene, item: Item) -> list[str]:
    return utilisation_lines(scene.current_check.strength, item) if scene.current_check else []


def _member(project: Project, scene: Scene, frame: FrameResult | None, name: str, point: Point) -> list[str]:
    position, _gap = position_of(project, name, point)
    lines = member_lines(project, frame, name, position)
    lines += _utilisations(scene, ("members", name))[:1]
    assessment = scene.assessment
    if scene.view == "beta" and assessment and scene.holds(assessment.project):
        probability = scene.probabilities("members").get(name)
        if probability is not None:
            lines.append(_("Annual {beta}", beta=beta_text(probability, assessment.target)))
    return lines
