"""Edits that add to the drawing: nodes, members, zones and loads, with the defaults that they need."""

import math
from collections.abc import Container, Iterable
from datetime import date
from itertools import count, pairwise, product
from string import ascii_uppercase

import numpy as np

from solver.errors import InputError, Item
from solver.language import _
from solver.project.actions import SIZES, Action, ActionKind, Load, NodeLoad, PointLoad
from solver.project.decay import Face, Zone
from solver.project.defects import FIRST_SIZES, FOREIGN, occurs_in
from solver.project.draft import Draft, tidy, unused_name
from solver.project.edits import put, revised
from solver.project.frame import End, Member, Section
from solver.project.geometry import Crossing, nearest_on, node_at
from solver.project.materials import Material
from solver.project.model import TOLERANCE, Point, Project
from solver.project.new import active_rate
from solver.project.parts.pruning import without_loads_on
from solver.project.quantity import Uncertain
from solver.project.settings import Timeline

FIRST_SECTION, FIRST_CLASS = "120x180", "C24"
FORECAST = 50  # years
FIRST_DEPTH = 20.0  # mm; enough to see, until the measured depth is typed
_COV: dict[ActionKind, float] = {"permanent": 0.1, "snow": 0.5, "wind": 0.35, "imposed": 0.5}


def assumed_section() -> Section:
    return Section(width=120.0, depth=180.0, origin="assumed")


def assumed_material() -> Material:
    return Material.model_validate({"class": FIRST_CLASS, "origin": "assumed"})


def node_name(taken: Container[str]) -> str:
    """A, B, ... Z, AA, AB and so on."""
    names = ("".join(letters) for size in count(1) for letters in product(ascii_uppercase, repeat=size))
    return next(name for name in names if name not in taken)


def member_name(taken: Container[str]) -> str:
    """The first of M1, M2, ... that is not among the names `taken`."""
    return next(name for number in count(1) if (name := f"M{number}") not in taken)


def add_node(project: Project, point: Point) -> Project:
    """Puts a node at `point`, in m, unless there is one. Every member that passes there is joined to it."""
    return _joined_at(project, [(point, project.members)])


def join_crossings(project: Project, found: Iterable[Crossing]) -> Project:
    """Gives the members a node in common. Each of them stays in one piece."""
    return _joined_at(project, [(crossing.point, crossing.members) for crossing in found])


def _joined_at(project: Project, places: list[tuple[Point, Iterable[str]]]) -> Project:
    draft = Draft(project)
    for point, members in places:
        members = [name for name in members if _segment_at(draft, name, point) is not None]
        near = [node for node, at in draft.nodes.items() if math.dist(at, point) < TOLERANCE]
        own = [node for node in near if any(node in draft.members[name].nodes for name in members)]
        node = next(iter(own + near), None) or node_name(draft.nodes)
        draft.nodes.setdefault(node, tidy(point))
        for name in members:
            nodes = list(draft.members[name].nodes)
            if not {node, *near}.intersection(nodes):
                nodes.insert(_segment_at(draft, name, point) or 1, node)
                draft.set_nodes(name, nodes)
    return draft.finish()


def _segment_at(draft: Draft, member: str, point: Point) -> int | None:
    """The index of the node that ends the segment on which a point lies."""
    points = np.array([draft.nodes[node] for node in draft.members[member].nodes])
    _nearest, distances = nearest_on(np.array(point), points[:-1], points[1:])
    return int(distances.argmin()) + 1 if distances.min() < TOLERANCE else None


def add_member(
    project: Project,
    start: Point,
    end: Point,
    section: str | None = None,
    material: str | None = None,
    ends: End = "pinned",
) -> Project:
    """Adds one continuous member through all nodes on its way, as the last of the project's members.

    `start` and `end` are in m. A `section` or `material` that the project lacks gives way to its first.
    """
    if math.dist(start, end) < 2 * TOLERANCE:
        raise InputError(_("a member needs two different places: put its end further from its start"))
    project = _with_defaults(add_node(add_node(project, start), end))
    nodes = _nodes_between(project, str(node_at(project, start)), str(node_at(project, end)))
    spans = {frozenset(pair) for pair in pairwise(nodes)}
    for name, other in project.members.items():
        if spans.intersection(map(frozenset, pairwise(other.nodes))):
            message = _("member '{name}' lies there already: draw elsewhere")
            raise InputError(message.format(name=name), [("members", name)])
    member = Member(
        nodes=tuple(nodes),
        section=section if section in project.sections else next(iter(project.sections)),
        material=material if material in project.materials else next(iter(project.materials)),
        ends=(ends, ends),
    )
    return put(project, "members", member_name(project.members), member)


def _nodes_between(project: Project, first: str, last: str) -> list[str]:
    start, end = project.nodes[first], project.nodes[last]
    _nearest, distances = nearest_on(np.array(list(project.nodes.values())), np.array(start), np.array(end))
    passed = [node for node, distance in zip(project.nodes, distances, strict=True) if distance < TOLERANCE]
    nodes = [first]
    for node in sorted(passed, key=lambda node: math.dist(start, project.nodes[node])):
        if min(math.dist(project.nodes[node], project.nodes[end]) for end in (nodes[-1], last)) >= TOLERANCE:
            nodes.append(node)
    return [*nodes, last]


def _with_defaults(project: Project) -> Project:
    # Built today: no survived years are credited until the user gives the roof's age.
    year = date.today().year
    first = None if project.members else Timeline(built=year, assessed=year, until=year + FORECAST)
    return revised(
        project,
        sections=project.sections or {FIRST_SECTION: assumed_section()},
        materials=project.materials or {FIRST_CLASS: assumed_material()},
        timeline=project.timeline or first,
    )


def add_zone(project: Project, member: str, begin: float, end: float) -> Project:
    """Adds a zone, as the last of the project's zones, with an assumed and growing loss on its top face.

    `begin` and `end` are in m from the member's first node, in either order.
    """
    face = Face(depth=FIRST_DEPTH, rate=active_rate(project, member, "top"), origin="assumed")
    zone = revised(Zone(member=member), begin=min(begin, end), end=max(begin, end), faces={"top": face})
    return put(project, "decay", unused_name("decay", project.decay), zone)


def add_defect(project: Project, kind: str, member: str, begin: float, end: float) -> Project:
    """Adds a defect of a `kind`, as the last of the project's, with assumed sizes. Positions are in m."""
    material = project.materials.get(project.members[member].material or "")
    if material and not occurs_in(kind, material.product):
        raise InputError(_(FOREIGN, member=member), [("members", member)])
    defect = {"kind": kind, "member": member, "from": begin, "to": end, "origin": "assumed"}
    return put(project, "defects", unused_name(kind, project.defects), defect | FIRST_SIZES.get(kind, {}))


def new_action(kind: ActionKind) -> Action:
    """An action whose characteristic value is 1, so that its loads are typed at characteristic values."""
    value = Uncertain(dist="normal" if kind == "permanent" else "gumbel", mean=1.0, cov=_COV[kind])
    mean = round(1 / Action(kind=kind, value=value).characteristic, 4)
    return Action(kind=kind, value=revised(value, mean=mean), origin="assumed")


def set_load(
    project: Project, load: Load, action: str, arrangement: str = "", kind: ActionKind = "permanent"
) -> Project:
    """Replaces the load at that place in the named `action`, or in its `arrangement`; zero just removes it.

    `kind` is for an action that does not exist yet.
    """
    owner = project.actions.get(action) or new_action(kind)
    loads = owner.arrangements.get(arrangement, owner.loads)
    loads = tuple(other for other in loads if _place_of(other) != _place_of(load))
    if any(getattr(load, key, 0.0) for key in SIZES):
        loads += (load,)
    elif action not in project.actions:
        return project
    if arrangement in owner.arrangements:
        owner = revised(owner, arrangements=owner.arrangements | {arrangement: loads})
    else:
        owner = revised(owner, loads=loads)
    return put(project, "actions", action, owner)


def clear_loads(project: Project, item: Item) -> Project:
    """Removes the loads of every action from a node or a member."""
    actions = {name: without_loads_on(action, {item}) for name, action in project.actions.items()}
    return revised(project, actions=actions)


def _place_of(load: Load) -> tuple[object, ...]:
    if isinstance(load, NodeLoad):
        return (load.node,)
    if isinstance(load, PointLoad):
        return load.member, round(load.at, 3)
    return load.member, load.begin, load.end, load.direction
