"""A plausible first form of each kind of repair, to be edited."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from solver.errors import InputError, Item
from solver.language import _
from solver.project.edits import put, revised, unused_name
from solver.project.geometry import points_of
from solver.project.joints import AnyJoint
from solver.project.joints.common import PLACE
from solver.project.model import Project
from solver.project.parts.editing import part_project
from solver.project.repairs import KINDS, Scenario

_SOUND_MARGIN = 0.3  # m beyond the decay
_SPACING = 3.0  # m, to be corrected, where the project has no roof loads


def propose(
    project: Project,
    kind: str,
    selection: Sequence[Item],
    scenario: str | None = None,
    part: str | None = None,
) -> Project:
    """Adds a repair of what is selected. It joins the selected scenarios, else `scenario`, else a new one.

    In a whole roof, the selection is within `part`: a truss, a purlin, or None for every truss.
    """
    if project.timeline is None or not project.members:
        raise InputError(_("repairs need a truss and a timeline: give the years built, assessed and until"))
    name = unused_name(KINDS[kind][1].lower(), project.repairs)
    if part and kind not in ("load", "use", "lighten"):  # which are the whole roof's
        details = _details(part_project(project, part), kind, selection)
        details["truss"] = part if part in project.trusses else None
    else:
        details = _details(project, kind, () if part else selection)
    repair = {"kind": kind, "year": project.timeline.assessed} | details
    project = put(project, "repairs", name, repair)
    fresh = unused_name(KINDS[kind][1], project.scenarios)
    for one in _selected(selection, "scenarios") or [scenario or fresh]:
        project = include(project, one, name, True)
    return project


def include(project: Project, name: str, repair: str, wanted: bool) -> Project:
    """Puts a repair into a scenario, or takes it out."""
    scenario = project.scenarios.get(name, Scenario())
    others = [other for other in scenario.repairs if other != repair]
    repairs = [*others, repair] if wanted else others
    return put(project, "scenarios", name, revised(scenario, repairs=repairs))


def unplaced(joint: AnyJoint) -> AnyJoint:
    """As a repair's `becomes`."""
    return revised(joint, **dict.fromkeys(PLACE))


def _selected(selection: Sequence[Item], collection: str) -> list[str]:
    return [name for kind, name in selection if kind == collection and name]


def _details(project: Project, kind: str, selection: Sequence[Item]) -> dict[str, Any]:
    if kind == "joint":
        if not (joints := [*_selected(selection, "joints"), *project.joints]):
            raise InputError(_("there is no joint to mend: describe it on the Joints page first"))
        return {"joint": joints[0], "becomes": unplaced(project.joints[joints[0]])}
    zones = _selected(selection, "decay")
    decayed = [project.decay[zone] for zone in (*zones, *project.decay)]
    name = [*_selected(selection, "members"), *(zone.member for zone in decayed), *project.members][0]
    member, length = project.members[name], project.length(name)
    if member.section is None or member.material is None:
        message = _("member '{name}' needs a section and a material: give it both", name=name)
        raise InputError(message, [("members", name)])
    own = [zone for zone in decayed if zone.member == name]
    near, far = project.extent(own[0]) if own else (0.0, length / 4)
    end = round(far + _SOUND_MARGIN, 2)
    begin = round(max(near - _SOUND_MARGIN, 0.0), 2)
    stretch = {"member": name, "from": begin, "to": end if end < length else None}
    (width, depth), nodes = project.sections[member.section].mean_size, _selected(selection, "nodes")
    first, last = nodes if len(nodes) == 2 else (member.nodes[0], member.nodes[-1])
    permanent = [key for key, action in project.actions.items() if action.is_permanent]
    actions = [*_selected(selection, "actions"), *(() if project.roof else permanent), None]
    timber = {"section": member.section, "material": member.material}
    spacing = {"spacing": None if project.roof or project.trusses else _SPACING}
    details: dict[str, dict[str, Any]] = {
        "dry": {"zone": zones[0] if len(zones) == 1 else None},
        "replace": {"member": name},
        "splice": stretch,
        "plates": stretch | {"thickness": max(round(width / 2), 2)},
        "flitch": (stretch if own else {"member": name})
        | {"thickness": 10, "depth": max(round(0.9 * depth), 2)},
        "lighten": {"action": actions[0], "factor": 0.7},
        "sister": {"member": name, "width": max(round(width / 2), 2)},
        "member": ({"first": first, "last": last} if len(nodes) == 2 else _collar(project, first, last))
        | timber,
        "rod": {"first": first, "last": last, "diameter": 20, "hangers": 2},
        "prop": {"member": name, "at": min(end, round(length / 2, 2)), "height": 3} | timber,
        "load": {"q": 0.2} | spacing,
        "use": {"q": 2.0} | spacing,
    }
    return details[kind]


def _collar(project: Project, first: str, last: str) -> dict[str, Any]:
    """Between the outermost members at three quarters of the height; where there are none, these nodes."""
    heights = [y for _x, y in project.nodes.values()]
    level, places = round(min(heights) + 0.75 * (max(heights) - min(heights)), 2), []
    for member in project.members:
        for (x0, y0), (x1, y1) in pairwise(points_of(project, member)):
            if min(y0, y1) < level <= max(y0, y1):
                places.append(round(x0 + (x1 - x0) * (level - y0) / (y1 - y0), 2))
    if len(set(places)) < 2:
        return {"first": first, "last": last}
    return {"first_at": (min(places), level), "last_at": (max(places), level)}
