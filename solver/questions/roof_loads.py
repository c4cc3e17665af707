"""The roof's weight, snow and wind: on one truss, or on each truss and purlin of a whole roof."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from solver.errors import InputError, Notice
from solver.project.actions import Action, LineLoad
from solver.project.by_part import trusses_of
from solver.project.each_truss import in_truss, truss_project
from solver.project.model import Project
from solver.results import json_of
from solver.structure.roof_loads import review
from solver.structure.roof_loads.derived import RoofLoads
from solver.structure.whole_roof.unfolding import unfolded


class TrussLoads(NamedTuple):
    strip: float  # m along the ridge: half of each of its bays
    near_gable: bool
    loads: RoofLoads


class PurlinLoad(NamedTuple):
    """The extremes of one characteristic action, in kN/m, in any bay and arrangement."""

    pressing: float  # in the direction of its depth
    lifting: float
    sideways: float


@dataclass(frozen=True)
class LoadsAlongTheRidge:
    """Before continuous purlins shift any load from truss to truss."""

    project: Project
    trusses: dict[str, TrussLoads]
    purlins: dict[str, dict[str, PurlinLoad]]  # by action
    notices: tuple[Notice, ...]

    def as_json(self) -> dict[str, Any]:
        return {
            "trusses": {
                name: {"spacing": one.strip, "near_gable": one.near_gable} | one.loads.as_json()
                for name, one in self.trusses.items()
            },
            "purlins": {
                name: {action: one._asdict() for action, one in own.items()}
                for name, own in self.purlins.items()
            },
            **json_of(self, "notices"),
        }


def roof_loads(project: Project) -> RoofLoads | LoadsAlongTheRidge:
    """The actions that follow from the project's roof, with their derivation; of a whole roof, by truss."""
    if project.roof is None or not project.trusses:
        return review.roof_loads(project)
    trusses = {}
    for name in trusses_of(project):
        own = truss_project(project, name)
        assert own.roof
        try:
            trusses[name] = TrussLoads(own.roof.spacing, own.roof.near_gable, review.roof_loads(own))
        except InputError as error:
            raise in_truss(name, error) from None
    whole, told = unfolded(project), {one.message for own in trusses.values() for one in own.loads.notices}
    names = dict.fromkeys(name for own in trusses.values() for name in own.loads.actions)
    purlins = {at: {name: _on(whole, at, whole.actions[name]) for name in names} for at in project.purlins}
    notices = (
        one
        for one in whole.layout.notices
        if one.message.endswith(tuple(told)) or (one.level == "warning" and ("ridge", "") in one.items)
    )
    return LoadsAlongTheRidge(project, trusses, purlins, tuple(notices))


def _on(whole: Project, purlin: str, action: Action) -> PurlinLoad:
    layout, sizes = whole.layout, ([0.0], [0.0])
    for load in action.all_loads():
        if isinstance(load, LineLoad) and layout.part_of.get(("members", load.member)) == purlin:
            sizes[load.member in layout.sideways].append(load.peak * action.characteristic)
    return PurlinLoad(max(sizes[0]), abs(min(sizes[0])), max(map(abs, sizes[1])))
