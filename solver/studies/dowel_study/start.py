"""A dowel study from a study file, a joint file, or a joint of a truss."""

from collections.abc import Iterable
from typing import Any

from solver.errors import InputError
from solver.language import _
from solver.project.edits import revised
from solver.project.fastener_files import chosen_name, read_study
from solver.project.fastener_studies import DowelStudy
from solver.project.file import FilePath, project_from_json
from solver.project.joints.common import PLACE
from solver.project.joints.dowel import Dowel
from solver.project.joints.file import JointFile
from solver.project.materials import Material
from solver.project.messages import parse
from solver.project.model import Project
from solver.structure.joints.dowels import Dowels
from solver.structure.joints.seats import Seating
from solver.structure.whole_roof.unfolding import unfolded
from solver.studies.joint import joint_capacity


def load_dowel_study(path: FilePath, name: str | None = None) -> DowelStudy:
    """Of a project, `name` is a study that is kept with it or one of its dowel joints."""
    data = read_study(path, name)
    if "members" in data:
        project = unfolded(project_from_json(data))
        kept = project.studies.dowels
        name = chosen_name(name, [*kept, *dowel_joints(project)], _("dowel joint or dowel study"))
        return kept.get(name) or study_of_joint(project, name)
    if "joint" not in data:
        raise InputError(_("'{path}' lacks the key 'joint': choose a joint file or a dowel study", path=path))
    if isinstance(data["joint"], dict) and data["joint"].get("kind", "dowel") != "dowel":
        message = _("the study is of dowels and bolts, and the joint in '{path}' is of another kind")
        raise InputError(message.format(path=path))
    if data.keys() & (JointFile.model_fields.keys() - DowelStudy.model_fields.keys()):
        return _of_joint_file(data)
    return parse(DowelStudy, data)


def dowel_joints(project: Project) -> list[str]:
    return [name for name, joint in project.joints.items() if isinstance(joint, Dowel)]


def study_of_joint(project: Project, name: str) -> DowelStudy:
    """With the thicknesses, densities and angles that the joint has in the truss, as built."""
    mechanics = Seating.of(project).seat(name).mechanics
    assert isinstance(mechanics, Dowels)
    members = [project.members[mechanics.piece(timber).name] for timber in (0, 1)]
    if any(member.material is None for member in members):
        message = _("a timber of joint '{name}' has no material: give it one", name=name)
        raise InputError(message, [("joints", name)])
    materials = [project.materials[member.material or ""] for member in members]
    return parse(DowelStudy, {"title": name, "joint": _by_itself(mechanics, materials)})


def _of_joint_file(data: dict[str, Any]) -> DowelStudy:
    """Its load, kmod and age have no part in the paper's limit state."""
    file = parse(JointFile, {key: value for key, value in data.items() if key in JointFile.model_fields})
    mechanics, joint = joint_capacity(file).mechanics, file.joint
    if file.timbers and isinstance(mechanics, Dowels):
        joint = _by_itself(mechanics, [file.timbers.material] * 2)
    own = {key: value for key, value in data.items() if key not in JointFile.model_fields}
    return parse(DowelStudy, own | {"title": file.title, "joint": joint})


def _by_itself(dowels: Dowels, materials: Iterable[Material]) -> Dowel:
    joint = dowels.joint
    woods = [dowels.piece(timber).wood for timber in joint.timbers]
    return revised(
        joint,
        **dict.fromkeys(PLACE),
        **{f"t{timber + 1}": dowels.drawn_thickness(timber) for timber in joint.timbers},
        density=joint.density or tuple(material.properties()["density"] for material in materials),
        angles=tuple(round(angle, 2) for angle in dowels.angles),
        # k90 matters only in the timber that is loaded across its grain.
        wood=joint.wood or max(zip((dowels.angles[at] for at in joint.timbers), woods, strict=True))[1],
    )
