"""What is missing, wrong, doubtful or assumed in any truss of a whole roof, or in the roof itself."""

from solver.errors import InputError, Notice
from solver.project.each_truss import truss_project
from solver.project.model import Project
from solver.project.plausible import slip_notices
from solver.project.trusses import DICT_COLLECTIONS
from solver.structure.notices import merged_notices, refusal
from solver.structure.problems import problems
from solver.structure.whole_roof.unfolding import unfolded


def roof_problems(project: Project) -> list[Notice]:
    """As `problems`. An analysis stops at the first truss that has an error; this lists them all."""
    if not (project.trusses or project.purlins or project.rafters):
        return problems(project)
    own = {"purlins", "rafters", "ridge"}
    slips = [one for one in slip_notices(project) if any(key in own for key, _name in one.items)]
    try:
        return [*slips, *unfolded(project).layout.notices]
    except InputError as error:
        found = _of_each_truss(project)
        is_told = any(notice.level == "error" for notice in found)
        return [*found, *slips] if is_told else [refusal(error), *found, *slips]


def _of_each_truss(project: Project) -> list[Notice]:
    by_truss, refused = {name: list[Notice]() for name in project.trusses}, []
    for name, own in by_truss.items():
        try:
            own += (one for one in problems(truss_project(project, name)) if one.level != "assumption")
        except InputError as error:
            refused.append(refusal(error))
    told = merged_notices(
        by_truss, lambda truss, key, name: f"{truss}/{name}" if key in DICT_COLLECTIONS else name
    )
    return list(dict.fromkeys([*refused, *told]))
