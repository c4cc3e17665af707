"""A change of the typical truss, carried through every truss's differences.

It is read from the truss before and after, so that any edit of one truss is also an edit of all.
"""

from collections import Counter
from typing import Any

from solver.errors import InputError
from solver.language import _
from solver.project.draft import Draft, Piece, unused_name
from solver.project.each_truss import own_actions, truss_project
from solver.project.edits import remove, revised
from solver.project.frame import Member
from solver.project.geometry import position_of
from solver.project.messages import parse
from solver.project.model import TOLERANCE, Project
from solver.project.parts.names import rename_own
from solver.project.parts.pruning import KEYED_BY, names_any, without
from solver.project.references import references
from solver.project.trusses import DICT_COLLECTIONS, LIST_COLLECTIONS, Truss

_NEEDED = ("nodes", "sections", "materials")  # a truss keeps one that its own members need
_CARRIED = tuple(key for key in (*DICT_COLLECTIONS, *LIST_COLLECTIONS) if key not in (*_NEEDED, "members"))
_FOLLOWING = ("nodes", "ends", "buckling", "carries")  # of a member; its size and timber are as found


def with_typical(roof: Project, after: Project, /, **common: Any) -> Project:
    """The roof whose typical truss has become `after`. `common` are further changes to the project.

    What lies on a member moves with it, and goes with it. A truss's own version of an item stays.
    """
    typical = {key: getattr(after, key) for key in (*DICT_COLLECTIONS, *LIST_COLLECTIONS)}
    if all(getattr(roof, key) == typical[key] for key in DICT_COLLECTIONS):
        return revised(roof, **typical, **common)
    roof = _without_clashes(roof, after)
    change = _Change(roof, after)
    differing = (name for name, one in roof.trusses.items() if any(getattr(one, key) for key in typical))
    followed = {name: change.followed(roof.trusses[name], name) for name in differing}
    changed = revised(change.with_work(), **typical, **common, trusses=roof.trusses | followed)
    for name in followed:
        truss_project(changed, name)
    return changed


def trusses_overriding(before: Project, after: Project) -> list[str]:
    """The trusses that have their own version of a typical item that has changed."""
    changed = [
        (key, name)
        for key in DICT_COLLECTIONS
        for name, entry in getattr(after, key).items()
        if getattr(before, key).get(name, entry) != entry
    ]
    return [
        name
        for name, truss in after.trusses.items()
        if name in before.trusses
        and any(
            (own := getattr(truss, key).get(item)) and own == getattr(before.trusses[name], key).get(item)
            for key, item in changed
        )
    ]


def _without_clashes(roof: Project, after: Project) -> Project:
    """A truss's own item makes way for a new typical one of its name, which it would hide."""
    for key in (key for key in DICT_COLLECTIONS if KEYED_BY[key] == key):
        for item in sorted(getattr(after, key).keys() - getattr(roof, key).keys()):
            for name in roof.trusses:
                own = getattr(roof.trusses[name], key)
                if item in own and own[item] != getattr(after, key)[item]:
                    taken = own | getattr(after, key) | getattr(roof, key)
                    roof = rename_own(roof, name, (key, item), unused_name(item, taken))
    return roof


class _Change:
    def __init__(self, roof: Project, after: Project) -> None:
        self._roof, self._after = roof, after
        self._gone = {
            (key, name)
            for key in DICT_COLLECTIONS
            for name in getattr(roof, key)
            if name not in getattr(after, key)
        }
        self._new_nodes = {node: at for node, at in after.nodes.items() if node not in roof.nodes}
        self._paths = {name: self._path(name) for name in roof.members}
        self._pieces = {name: pieces for name in roof.members if (pieces := self._pieces_of(name))}

    def with_work(self) -> Project:
        """The roof as it was, but for its repairs and pins."""
        roof = self._roof
        if self._pieces and (roof.repairs or roof.job.photographs):
            draft = Draft(self._cut(roof))
            draft.nodes, draft.members = dict(self._after.nodes), dict(self._after.members)
            draft.carry(self._pieces)
            roof = revised(roof, repairs=draft.at(("repairs",)), job=draft.at(("job",)))
        idle = [("repairs", name) for name, one in roof.repairs.items() if names_any(one, self._gone)]
        return remove(roof, idle) if idle else roof

    def followed(self, truss: Truss, name: str) -> Truss:
        own, after = truss_project(self._roof, name), self._after
        members = self._members(truss, name)
        nodes = own.nodes | after.nodes | _present(truss.nodes)
        pieces = {
            member: [Piece.through(member, one.nodes)]
            for member, one in own.members.items()
            if ("members", member) not in self._gone and any(nodes[at] != own.nodes[at] for at in one.nodes)
        } | {member: found for member, found in self._pieces.items() if self._runs_alike(own, member)}
        changes: dict[str, Any] = {"members": members}
        if pieces:
            found = {key: getattr(truss, key) for key in _CARRIED if key in LIST_COLLECTIONS}
            for key in set(_CARRIED) - set(LIST_COLLECTIONS):
                found[key] = {item: getattr(own, key)[item] for item in _present(getattr(truss, key))}
            found |= {key: getattr(own, key) for key in (*_NEEDED, "members")}
            draft = Draft(self._cut(Project().model_copy(update=found)))
            draft.nodes, draft.members = nodes, after.members | _present(members)
            draft.carry(pieces)
            carried = parse(Truss, {"at": truss.at} | {key: draft.at((key,)) for key in _CARRIED})
            changes["members"] = {member: one and draft.members[member] for member, one in members.items()}
            for key in _CARRIED:
                changes[key] = getattr(carried, key)
                if key in DICT_COLLECTIONS:
                    changes[key] |= {item: None for item, one in getattr(truss, key).items() if one is None}
            changes["actions"] = own_actions(self._roof, changes["actions"])
        return self._pruned(truss.model_copy(update=changes), own)

    def _pruned(self, truss: Truss, own: Project) -> Truss:
        users = without(truss, {item for item in self._gone if item[0] not in _NEEDED})
        used = {(use.collection, use.name) for use in references((users.members, users.actions))}
        kept = {item for item in self._gone & used if item[0] in _NEEDED}
        truss = without(truss, self._gone - kept)
        changes = {}
        for key in DICT_COLLECTIONS:
            entries = {at: one for at, one in getattr(own, key).items() if (key, at) in kept}
            entries, typical = entries | getattr(truss, key), getattr(self._after, key)
            changes[key] = {at: one for at, one in entries.items() if one != typical.get(at)}
        return truss.model_copy(update=changes)

    def _members(self, truss: Truss, name: str) -> dict[str, Member | None]:
        """A truss's own version of a member passes to each piece of it."""
        members, makers = dict(truss.members), Counter(p.member for on in self._pieces.values() for p in on)
        for member, own in truss.members.items():
            if (old := self._roof.members.get(member)) is None:
                continue
            heirs = [piece.member for piece in self._pieces.get(member, ())]
            for heir in heirs or self._after.members.keys() & {member}:
                new = self._after.members[heir]
                if makers[heir] > 1 or (own and old.nodes not in (own.nodes, new.nodes)):
                    message = _(
                        "truss '{name}' has its own member '{member}', which cannot follow this change: "
                        "make that member typical again on the Roof page first"
                    )
                    raise InputError(message.format(name=name, member=member), [("trusses", name)])
                alike = (key for key in _FOLLOWING if own and getattr(own, key) == getattr(old, key))
                members[heir] = own and own.model_copy(update={key: getattr(new, key) for key in alike})
        return members

    def _runs_alike(self, project: Project, member: str) -> bool:
        return member in project.members and project.members[member].nodes == self._roof.members[member].nodes

    def _cut(self, project: Project) -> Project:
        """With the new nodes in the members on which they lie, as before a split."""
        members = {
            name: project.members[name].model_copy(update={"nodes": self._paths[name]})
            for name in self._pieces
            if self._runs_alike(project, name)
        }
        shape = {"nodes": self._new_nodes | project.nodes, "members": project.members | members}
        return project.model_copy(update=shape)

    def _path(self, member: str) -> tuple[str, ...]:
        places = dict(zip(self._roof.members[member].nodes, self._roof.stations(member), strict=True))
        for node, point in self._new_nodes.items():
            position, gap = position_of(self._roof, member, point)
            if abs(gap) < TOLERANCE and all(abs(position - at) > TOLERANCE for at in places.values()):
                places[node] = position
        return tuple(sorted(places, key=places.__getitem__))

    def _pieces_of(self, member: str) -> list[Piece]:
        """What a member has become, if its nodes have changed or moved."""
        before, after = self._roof, self._after
        old, new = before.members[member].nodes, getattr(after.members.get(member), "nodes", ())
        if old == new:
            has_moved = any(before.nodes[node] != after.nodes[node] for node in old)
            return [Piece.through(member, old)] if has_moved else []
        if len(old) == len(new) and any(node not in after.nodes for node in old):  # nodes were merged
            return [Piece(member, dict(zip(old, new, strict=True)))]
        return [
            Piece.through(name, shared)
            for name, one in after.members.items()
            if one.nodes != getattr(before.members.get(name), "nodes", ())
            and len(shared := [node for node in self._paths[member] if node in one.nodes]) > 1
        ]


def _present(entries: dict[str, Any]) -> dict[str, Any]:
    return {name: entry for name, entry in entries.items() if entry is not None}
