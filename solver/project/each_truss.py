"""One truss of a whole roof as an ordinary project, and back."""

from collections.abc import Container
from itertools import pairwise
from typing import Any

from solver.errors import InputError
from solver.language import _
from solver.project.actions import Action
from solver.project.by_part import item_in
from solver.project.edits import revised
from solver.project.model import Project
from solver.project.parts.pruning import names_any
from solver.project.roof import Roof
from solver.project.trusses import CLOSEST, DICT_COLLECTIONS, LIST_COLLECTIONS, OwnLoads, Ridge

OF_A_ROOF: dict[str, Any] = {"trusses": {}, "purlins": {}, "rafters": {}, "ridge": Ridge(), "diagram": None}
NO_REPAIRS: dict[str, Any] = {"repairs": {}, "scenarios": {}, "scenario": None}
GABLES = ("first gable", "last gable")
_FREE_TO_DIFFER = {"loads", "arrangements", "value", "origin", "note"}


def purlin_supports(project: Project) -> list[tuple[str | None, float]]:
    """Each truss's name and its place in m, along the ridge. A gable wall has no name."""
    found: list[tuple[str | None, float]] = [(name, truss.at) for name, truss in project.trusses.items()]
    found.sort(key=lambda one: one[1])
    first, last = project.ridge.first_gable, project.ridge.last_gable
    found = found if first is None else [(None, first), *found]
    found = found if last is None else [*found, (None, last)]
    for (one, near), (other, far) in pairwise(found):
        if far - near < CLOSEST:
            message = _(
                "along the ridge, {other} at {far:g} m must lie at least {least:g} m beyond {one} at "
                "{near:g} m: correct their places"
            )
            names = [f"'{name}'" if name else _("the gable") for name in (one, other)]
            message = message.format(one=names[0], other=names[1], near=near, far=far, least=CLOSEST)
            raise InputError(message, [("trusses", name) for name in (one, other) if name])
    return found


def bearings(roof: Project) -> dict[str, float]:
    """Each truss and gable by name, with its place along the ridge in m."""
    return {name or GABLES[index > 0]: at for index, (name, at) in enumerate(purlin_supports(roof))}


def strip(project: Project, name: str) -> tuple[float, float]:
    """From where to where along the ridge the roof rests on this truss, in m: half of each of its bays."""
    names, places = zip(*purlin_supports(project), strict=True)
    at = names.index(name)
    return (places[max(at - 1, 0)] + places[at]) / 2, (places[at] + places[min(at + 1, len(names) - 1)]) / 2


def truss_project(project: Project, name: str) -> Project:
    """The typical truss with this one's differences, under the loads of its own bays. It has no repairs."""
    truss, changes = project.trusses[name], dict[str, Any]()
    own = {key: getattr(truss, key) for key in DICT_COLLECTIONS} | {"actions": _actions(project, name)}
    gone = {(key, item) for key in DICT_COLLECTIONS for item, entry in own[key].items() if entry is None}
    for key, item in sorted(gone):
        if item not in getattr(project, key):
            message = _("truss '{name}' removes '{item}' from '{key}', where the typical truss has none")
            message = message.format(name=name, item=item, key=key) + _(": correct the name")
            raise InputError(message, [("trusses", name)])
    for key in DICT_COLLECTIONS:
        typical = getattr(project, key)
        if key not in ("members", "actions"):  # a finding goes with its member; a load never goes unsaid
            gone |= {(key, at) for at in typical if at not in own[key] and names_any(typical[at], gone)}
        changes[key] = {at: entry for at, entry in (typical | own[key]).items() if (key, at) not in gone}
    replaced = gone | {("decay", zone) for zone in truss.decay}
    for key in LIST_COLLECTIONS:
        inherited = (one for one in getattr(project, key) if not names_any(one, replaced))
        changes[key] = (*inherited, *getattr(truss, key))
    roof = project.roof and _own_roof(project, project.roof, name, changes["members"])
    try:
        return revised(project, **changes, **OF_A_ROOF, **NO_REPAIRS, roof=roof)
    except InputError as error:
        raise in_truss(name, error) from None


def with_truss(project: Project, name: str, changed: Project) -> Project:
    """The roof in which `truss_project(project, name)` has become `changed`. Only its own items are taken."""
    changes: dict[str, Any] = {}
    for key in DICT_COLLECTIONS:
        typical, now = getattr(project, key), getattr(changed, key)
        changes[key] = {item: entry for item, entry in now.items() if typical.get(item) != entry}
        changes[key] |= {item: None for item in typical if item not in now}
    changes["actions"] = own_actions(project, changes["actions"])
    for key in LIST_COLLECTIONS:
        inherited = [
            one for one in getattr(project, key) if getattr(one, "zone", None) not in changes["decay"]
        ]
        changes[key] = tuple(one for one in getattr(changed, key) if one not in inherited)
    truss = project.trusses[name].model_copy(update=changes)
    return project.model_copy(update={"trusses": project.trusses | {name: truss}})


def own_actions(project: Project, actions: dict[str, Any]) -> dict[str, Any]:
    """As a truss keeps them: of a typical action, only its loads."""
    return actions | {
        name: OwnLoads(loads=action.loads, arrangements=action.arrangements)
        for name, action in actions.items()
        if action and name in project.actions
    }


def in_truss(name: str, error: InputError) -> InputError:
    """The same refusal, as the roof's."""
    items = [("trusses", name), *(item_in(name, item) for item in error.items if item[1])]
    return InputError(_("truss '{name}': {reason}", name=name, reason=error), items)


def _actions(project: Project, name: str) -> dict[str, Action | None]:
    """The weather is the same for all, so a truss changes only the loads of a typical action."""
    actions: dict[str, Action | None] = {}
    for key, own in project.trusses[name].actions.items():
        typical = project.actions.get(key)
        if own is None or (typical is None and isinstance(own, Action)):
            actions[key] = own
        elif typical is None:
            message = _(
                "truss '{name}': its own action '{key}' lacks a 'kind': give it one, or correct its name"
            )
            raise InputError(message.format(name=name, key=key), [("trusses", name)])
        elif any(value != getattr(typical, field) for field, value in own if field not in _FREE_TO_DIFFER):
            message = _("truss '{name}': only the loads of action '{key}' can differ: give it another name")
            raise InputError(message.format(name=name, key=key), [("trusses", name)])
        else:
            actions[key] = revised(typical, loads=own.loads, arrangements=own.arrangements)
    return actions


def near_gables(roof: Roof, distance: float, width: float, length: float) -> Roof:
    """For a strip of that `width` which begins at that `distance` from either gable, `length` apart; in m."""
    changes = {"spacing": width, "near_gable": distance < _corner(roof, length)}
    return roof.between_gables(distance + width / 2, distance + width / 2).model_copy(update=changes)


def _corner(roof: Roof, length: float) -> float:
    """The corner zones reach e/4 from each end, EN 1991-1-4 Figure 7.8."""
    return min(roof.length or length, 2 * roof.height) / 4


def _own_roof(project: Project, roof: Roof, name: str, members: Container[str]) -> Roof:
    roles = {one: role for one, role in roof.roles.items() if one in members}
    changes: dict[str, Any] = {"roles": roles}
    (begin, end), places = strip(project, name), [at for _name, at in purlin_supports(project)]
    if end > begin:
        roof = roof.between_gables((begin + end) / 2 - places[0], places[-1] - (begin + end) / 2)
        is_near = min(begin - places[0], places[-1] - end) < _corner(roof, places[-1] - places[0])
        changes |= {"spacing": end - begin, "near_gable": roof.near_gable or is_near}
    if project.purlins:
        changes["purlin_nodes"] = tuple(dict.fromkeys(purlin.node for purlin in project.purlins.values()))
    return roof.model_copy(update=changes)
