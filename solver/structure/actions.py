"""Every action on a project: those typed, and those that follow from its roof."""

from solver.project.actions import Action
from solver.project.design import Design
from solver.project.model import Project
from solver.project.remembering import remembered
from solver.structure.roof_loads.generate import RoofActions


@remembered
def all_actions(project: Project) -> dict[str, Action]:
    """Raises an InputError where the roof's loads cannot be worked out: no result may lack them."""
    generated = RoofActions(project, project.roof).actions() if project.roof else {}
    actions = project.actions | {name: derived.action for name, derived in generated.items()}
    return {name: with_duration(action, project.design) for name, action in actions.items()}


def with_duration(action: Action, design: Design) -> Action:
    """The annex's, unless it has its own. Only the check knows a class between two; β takes the longer."""
    duration = getattr(design.durations, action.kind, "").partition("/")[0]
    if action.duration or duration in ("", action.load_duration):
        return action
    return action.model_copy(update={"duration": duration})
