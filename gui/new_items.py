"""What the tree's plus signs add: a plausible item, marked as assumed, to be edited in its form."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import get_args

from gui.document import names_in
from solver.errors import InputError, Item
from solver.language import _
from solver.project.actions import ActionKind
from solver.project.building import (
    add_defect,
    add_node,
    add_zone,
    assumed_material,
    assumed_section,
    new_action,
)
from solver.project.defects import KINDS
from solver.project.draft import unused_name
from solver.project.edits import put
from solver.project.frame import Section, Support
from solver.project.model import Project

Addition = Callable[[Project, Sequence[Item]], Project]


def _named(collection: str, stem: str, item: Callable[[], object]) -> Addition:
    return lambda project, _selection: put(
        project, collection, unused_name(stem, getattr(project, collection)), item()
    )


def _node(project: Project, _selection: Sequence[Item]) -> Project:
    return add_node(project, (max((x + 1 for x, _y in project.nodes.values()), default=0.0), 0.0))


def _support(project: Project, selection: Sequence[Item]) -> Project:
    nodes = [node for node in names_in(selection, "nodes") if node not in project.supports]
    if not nodes:
        raise InputError(_("select a node without a support first, or use the drawing's support tool"))
    for node in nodes:
        project = put(project, "supports", node, Support(fix=("y",) if project.supports else ("x", "y")))
    return project


def _zone(project: Project, selection: Sequence[Item]) -> Project:
    members = names_in(selection, "members")
    if not members:
        raise InputError(_("select the decayed member first, or drag along it with the drawing's decay tool"))
    for member in members:
        project = add_zone(project, member, 0.0, round(min(project.length(member) / 2, 0.5), 3))
    return project


def _defect(kind: str, project: Project, selection: Sequence[Item]) -> Project:
    members = names_in(selection, "members")
    if not members:
        raise InputError(_("select the member first, or drag along it with the drawing's defect tool"))
    for member in members:
        length = project.length(member)
        project = add_defect(project, kind, member, round(0.2 * length, 3), round(0.3 * length, 3))
    return project


ADDITIONS: dict[str, dict[str, Addition]] = {
    "nodes": {_("Add a node"): _node},
    "supports": {_("Add a support at the selected node"): _support},
    "decay": {_("Add a decay zone to the selected member"): _zone},
    "defects": {
        _("{kind} on the selected member", kind=_(title)): partial(_defect, kind)
        for kind, (_model, title) in KINDS.items()
    },
    "materials": {_("Add a material"): _named("materials", "timber", assumed_material)},
    "sections": {
        _("Add a rectangular section"): _named("sections", "section", assumed_section),
        _("Add a round section"): _named(
            "sections", "log", lambda: Section(diameter=180.0, origin="assumed")
        ),
    },
    "actions": {
        _("Add {kind} action", kind=_(kind)): _named("actions", kind, partial(new_action, kind))
        for kind in get_args(ActionKind)
    },
}
