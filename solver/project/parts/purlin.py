"""A purlin as the one member of an ordinary project, to be drawn on and surveyed like any other."""

from solver.errors import InputError
from solver.language import _
from solver.project.each_truss import bearings
from solver.project.edits import revised
from solver.project.frame import Member, Support
from solver.project.model import Project
from solver.project.trusses import Purlin

_OWN = ("decay", "defects", "inspections")
_COMMON = ("title", "sections", "materials", "timeline", "analysis", "design", "job")


def purlin_project(roof: Project, name: str) -> Project:
    """It begins at x = 0, and has a node on each truss and gable. It has no loads."""
    purlin, places = roof.purlins[name], bearings(roof)
    if len(places) < 2:
        message = _("purlin '{name}' has nothing to span between: add trusses, or give the gables", name=name)
        raise InputError(message, [("purlins", name)])
    nodes = {node: (round(at - min(places.values()), 9), 0.0) for node, at in places.items()}
    return revised(
        Project(),
        nodes=nodes,
        supports=dict.fromkeys(nodes, Support(fix=("y",))),
        members={name: Member(nodes=tuple(nodes), section=purlin.section, material=purlin.material)},
        **{key: getattr(purlin, key) for key in _OWN},
        **{key: getattr(roof, key) for key in _COMMON},
    )


def changed_purlin(roof: Project, name: str, changed: Project) -> Purlin:
    """What `purlin_project` has become. What it has in common with the roof is the caller's to take."""
    before, member = purlin_project(roof, name), changed.members.get(name)
    timber = {"section": member.section, "material": member.material} if member else {}
    allowed = {key: getattr(changed, key) for key in (*_OWN, *_COMMON)}
    allowed["members"] = {name: before.members[name].model_copy(update=timber)}
    if before.model_copy(update=allowed) != changed:
        message = _(
            "purlin '{name}' takes only a section, a material, decay, defects and inspections here: "
            "the rest of it is on the Roof page"
        )
        raise InputError(message.format(name=name), [("purlins", name)])
    return revised(roof.purlins[name], **timber, **{key: allowed[key] for key in _OWN})
