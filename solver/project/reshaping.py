"""Edits that change the frame's shape. Loads, supports, zones and defects stay where they were."""

import math
from collections.abc import Iterable
from itertools import groupby, pairwise

from solver.errors import InputError, Item
from solver.language import _
from solver.project.building import join_crossings
from solver.project.draft import Draft, Piece, tidy, unused_name
from solver.project.edits import put, remove, revised
from solver.project.frame import DIRECTIONS, End, Member
from solver.project.geometry import Crossing, between, members_by_node, place_at, points_of
from solver.project.model import TOLERANCE, Point, Project
from solver.project.references import references

STRAIGHT = math.radians(2)  # the largest kink at which two members still count as in line


def nodes_of(project: Project, items: Iterable[Item]) -> list[str]:
    """The nodes among some items, and those of the members and supports among them."""
    found: list[str] = []
    for collection, name in items:
        if collection == "members":
            found += project.members[name].nodes
        elif collection in ("nodes", "supports"):
            found.append(name)
    return list(dict.fromkeys(found))


def move_nodes(project: Project, places: dict[str, Point]) -> Project:
    """Moves the named nodes to their `places`, in m. A straight member's inner nodes follow its ends."""
    draft = Draft(project)
    draft.nodes |= {node: tidy(point) for node, point in places.items()}
    moved = _keep_straight(draft, set(places))
    changed = {name: m.nodes for name, m in project.members.items() if not moved.isdisjoint(m.nodes)}
    draft.carry({name: [Piece.through(name, nodes)] for name, nodes in changed.items()})
    return draft.finish()


def _keep_straight(draft: Draft, moved: set[str]) -> set[str]:
    project = draft.before
    waiting = {name: member.nodes for name, member in project.members.items() if len(member.nodes) > 2}
    placed = set(moved)
    while name := next((key for key, on in waiting.items() if on[0] in moved or on[-1] in moved), None):
        first, *inner, last = waiting.pop(name)
        stations = project.stations(name)
        start, *points, end = points_of(project, name)
        if placed.intersection(inner) or not all(_on_line(point, start, end) for point in points):
            continue
        ends = draft.nodes[first], draft.nodes[last]
        for node, station in zip(inner, stations[1:], strict=False):
            if node not in moved and not _on_line(draft.nodes[node], *ends):
                draft.nodes[node] = tidy(between(*ends, station / stations[-1]))
                moved.add(node)
    return moved


def _on_line(point: Point, first: Point, last: Point) -> bool:
    length = math.dist(first, last)
    run, gap = (last[0] - first[0], last[1] - first[1]), (point[0] - first[0], point[1] - first[1])
    inside = max(math.dist(first, point), math.dist(point, last)) < length - TOLERANCE
    return inside and abs(run[0] * gap[1] - run[1] * gap[0]) < TOLERANCE * length


def delete(project: Project, items: Iterable[Item]) -> Project:
    """Removes items, and with a member those of its nodes that nothing else uses."""
    after = remove(project, items)
    freed = members_by_node(project)
    used = {use.name for use in references(after) if use.collection == "nodes"}
    return revised(after, nodes={n: at for n, at in after.nodes.items() if n in used or n not in freed})


def merge_nodes(project: Project, kept: str, merged: str) -> Project:
    """Makes two nodes one, at the place of the first. A member that ran just between them goes."""
    if kept == merged:
        return project
    links = [("members", name) for name, m in project.members.items() if set(m.nodes) == {kept, merged}]
    project = _merge_supports(remove(project, links), kept, merged)
    draft, pieces = Draft(project), {}
    for name, member in project.members.items():
        if merged in member.nodes:
            renamed = {node: kept if node == merged else node for node in member.nodes}
            nodes = [node for node, _repeats in groupby(renamed.values())]
            if nodes.count(kept) > 1:
                message = _(
                    "merging '{merged}' into '{kept}' makes a loop of member '{name}': split it first"
                )
                raise InputError(message.format(merged=merged, kept=kept, name=name), [("members", name)])
            draft.set_nodes(name, nodes)
            pieces[name] = [Piece(name, renamed)]
    for use in references(project):
        if (use.collection, use.name) == ("nodes", merged) and use.path[0] != "members":
            holder = draft.at(use.path[:-1])
            if use.is_key:
                holder.setdefault(kept, holder.pop(merged))
            else:
                holder[use.path[-1]] = kept
    del draft.nodes[merged]
    draft.carry(pieces)
    return draft.finish()


def _merge_supports(project: Project, kept: str, merged: str) -> Project:
    first, second = project.supports.get(kept), project.supports.get(merged)
    if first is None or second is None or first == second:
        return project
    if first.angle != second.angle or first.springs != second.springs:
        message = _(
            "nodes '{kept}' and '{merged}' have supports that differ in angle or springs: remove one first"
        )
        raise InputError(message.format(kept=kept, merged=merged), [("supports", kept), ("supports", merged)])
    fix = tuple(direction for direction in DIRECTIONS if direction in first.fix + second.fix)
    return put(project, "supports", kept, revised(first, fix=fix, anchored=first.anchored or second.anchored))


def join_at(project: Project, found: Iterable[Crossing]) -> Project:
    """Joins members where they cross or touch; two nodes at such a place become one."""
    found = list(found)
    project = join_crossings(project, found)
    for crossing in found:
        nodes = nodes_of(project, [("members", name) for name in crossing.members if name in project.members])
        there = [node for node in nodes if math.dist(project.nodes[node], crossing.point) < TOLERANCE]
        for other in there[1:]:
            project = merge_nodes(project, there[0], other)
    return project


def split_member(project: Project, name: str, position: float) -> Project:
    """Cuts a member `position` m from its first node. The new ends are rigid, so the forces stay."""
    if not 2 * TOLERANCE < position < project.length(name) - 2 * TOLERANCE:
        message = _("member '{name}' can be split only between its ends")
        raise InputError(message.format(name=name), [("members", name)])
    if project.members[name].bow:  # its parts would keep only their own, and the cut would lie on the chord
        message = _(
            "member '{name}' has a measured bow, which its parts would lose: clear the bow, split the "
            "member, and move the new node to where it was measured"
        )
        raise InputError(message.format(name=name), [("members", name)])
    point = place_at(project, name, position)[0]
    project = join_crossings(project, [Crossing((name, name), point)])
    member, stations = project.members[name], project.stations(name)
    cut = min(range(1, len(stations) - 1), key=lambda index: abs(stations[index] - position))
    draft, second = Draft(project), unused_name(name, project.members)
    for part, nodes, ends, share in (
        (name, member.nodes[: cut + 1], (member.ends[0], "rigid"), stations[cut] / stations[-1]),
        (second, member.nodes[cut:], ("rigid", member.ends[1]), 1 - stations[cut] / stations[-1]),
    ):
        draft.members[part] = revised(member, nodes=nodes, ends=ends, misfit=round(member.misfit * share, 3))
    draft.carry({name: [Piece.through(part, draft.members[part].nodes) for part in (name, second)]})
    return draft.finish()


def join_members(project: Project, names: Iterable[str]) -> Project:
    """Makes members that lie end to end in one line a continuous member, named as the first."""
    kept, *rest = names
    while rest:
        ends = _end_nodes(project.members[kept])
        other = next((name for name in rest if ends & _end_nodes(project.members[name])), rest[0])
        rest.remove(other)
        project = _join_two(project, kept, other)
    return project


def why_not_join(project: Project, first: str, second: str) -> str | None:
    """Why two named members cannot become one, as the end of a sentence; None if they can."""
    one, other = project.members[first], project.members[second]
    shared = _end_nodes(one) & _end_nodes(other)
    if len(shared) != 1 or len(set(one.nodes) & set(other.nodes)) != 1:
        return _("do not lie end to end: choose members that do")
    node = shared.pop()
    points = [project.nodes[on] for on in (_from(one, node)[0][1], node, _from(other, node)[0][1])]
    before, after = (math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in pairwise(points))
    if abs(math.remainder(after - before, math.tau)) > STRAIGHT:
        return _("are not in one line: leave them apart, and make their ends rigid")
    for key in ("section", "material", "carries", "buckling"):
        if getattr(one, key) != getattr(other, key):
            return _("differ in '{key}': make them alike first", key=key)
    if one.bow or other.bow:
        return _("have a measured bow: clear it, and measure it again over both")
    return None


def _join_two(project: Project, first: str, second: str) -> Project:
    if reason := why_not_join(project, first, second):
        message = _("members '{first}' and '{second}' {reason}", first=first, second=second, reason=reason)
        raise InputError(message, [("members", first), ("members", second)])
    one, other = project.members[first], project.members[second]
    (node,) = _end_nodes(one) & _end_nodes(other)
    onwards, far_end = _from(other, node)
    draft, one = Draft(project), revised(one, misfit=one.misfit + other.misfit)
    if node == one.nodes[-1]:
        draft.members[first] = revised(one, nodes=one.nodes + onwards[1:], ends=(one.ends[0], far_end))
    else:
        draft.members[first] = revised(one, nodes=onwards[:0:-1] + one.nodes, ends=(far_end, one.ends[1]))
    del draft.members[second]
    draft.carry({name: [Piece.through(first, project.members[name].nodes)] for name in (first, second)})
    return draft.finish()


def _end_nodes(member: Member) -> set[str]:
    return {member.nodes[0], member.nodes[-1]}


def _from(member: Member, node: str) -> tuple[tuple[str, ...], End]:
    """A member's nodes starting at one of its ends, and its other end."""
    return (member.nodes, member.ends[1]) if member.nodes[0] == node else (member.nodes[::-1], member.ends[0])


def set_ends(project: Project, ends: Iterable[tuple[str, int]], end: End) -> Project:
    """Sets the given ends, each a member with 0 for its first end or 1 for its last."""
    members = dict(project.members)
    for name, side in ends:
        first, last = members[name].ends
        members[name] = revised(members[name], ends=(first, end) if side else (end, last))
    return revised(project, members=members)


def ends_at(project: Project, node: str) -> list[tuple[str, int]]:
    """The members that end at `node`, each with 0 for its first end or 1 for its last."""
    return [(name, side) for name, m in project.members.items() for side in (0, 1) if m.nodes[-side] == node]
