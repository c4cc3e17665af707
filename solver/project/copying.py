"""Copies of a part of a truss, shifted or mirrored, with its supports, loads, decay and defects."""

import math
from collections import defaultdict
from collections.abc import Iterable
from copy import deepcopy
from typing import Any

from solver.errors import Item
from solver.project.building import join_crossings, member_name, node_name
from solver.project.draft import Draft, Entry, Piece, PositionMap, add_entry, name_for, tidy, unused_name
from solver.project.geometry import crossings
from solver.project.model import TOLERANCE, Point, Project
from solver.project.references import Path, Reference, references
from solver.project.reshaping import join_members, nodes_of, why_not_join

# Measurements and repairs belong to one piece of timber: a copy of them would be evidence made up.
_COPIED = ("actions", "decay", "defects", "joints")
_OTHER_HAND = {"left": "right", "right": "left"}


def paste(project: Project, source: Project, items: Iterable[Item], shift: Point) -> Project:
    """Adds a copy of some `items` of `source`, which may be the project itself, moved by `shift` in m."""
    return _Copy(project, source, items, shift).finish()


def mirror(project: Project, items: Iterable[Item], axis: float) -> Project:
    """Adds the mirror image of `items` about the line x = `axis`, in m. A tie that meets it runs on uncut."""
    copy = _Copy(project, project, items, (2 * axis, 0.0), mirrored=True)
    project = copy.finish()
    for name, piece in copy.pieces.items():
        on_axis = any(node == image for node, image in piece.nodes.items())
        if on_axis and why_not_join(project, name, piece.member) is None:
            project = join_members(project, [name, piece.member])
    return project


class _Copy:
    """What lands on an existing node shares it. What lands on an existing member is not added again."""

    def __init__(
        self, project: Project, source: Project, items: Iterable[Item], shift: Point, mirrored: bool = False
    ) -> None:
        """A `mirrored` copy is turned about x = 0 before the `shift`."""
        items = list(items)
        self._draft, self._source, self._mirrored = Draft(project), Draft(source), mirrored
        self._nodes = {node: self._node(*source.nodes[node], shift) for node in nodes_of(source, items)}
        self._spans = {frozenset((m.nodes[0], m.nodes[-1])): name for name, m in project.members.items()}
        self._members: dict[str, str] = {}
        self.pieces: dict[str, Piece] = {}
        for collection, name in items:
            if collection == "members":
                self._copy_member(name)
        self._draft.carry_shapes(source, {name: [piece] for name, piece in self.pieces.items()})
        self._copy_attachments()

    def finish(self) -> Project:
        """A copy that ends on a member joins it, as one that is drawn does."""
        project, new = self._draft.finish(), {piece.member for piece in self.pieces.values()}
        places = set(project.nodes.values())
        touching = [at for at in crossings(project) if at.point in places and new.intersection(at.members)]
        return join_crossings(project, touching)

    def _node(self, x: float, y: float, shift: Point) -> str:
        nodes, point = self._draft.nodes, (shift[0] + (-x if self._mirrored else x), shift[1] + y)
        name = next((name for name, at in nodes.items() if math.dist(at, point) < TOLERANCE), None)
        name = name or node_name(nodes)
        nodes.setdefault(name, tidy(point))
        return name

    def _copy_member(self, name: str) -> None:
        member, members = self._source.members[name], self._draft.members
        nodes = {node: self._nodes[node] for node in member.nodes}
        if twin := self._spans.get(frozenset((nodes[member.nodes[0]], nodes[member.nodes[-1]]))):
            self._members[name] = twin
            return
        stem = " ".join(_OTHER_HAND.get(word, word) for word in name.split(" ")) if self._mirrored else name
        new = member_name(members) if name[0] == "M" and name[1:].isdigit() else unused_name(stem, members)
        section = member.section and self._brought("sections", member.section)
        material = member.material and self._brought("materials", member.material)
        changes = {"nodes": tuple(nodes.values()), "section": section, "material": material}
        members[new] = member.model_copy(update=changes)
        self._members[name], self.pieces[name] = new, Piece(new, nodes, self._mirrored)

    def _brought(self, collection: str, name: str) -> str:
        """The name here of a section or material of the source, which is added if there is none like it."""
        wanted, known = self._source.at((collection, name)), self._draft.at((collection,))
        if known.get(name) != wanted:
            name = name_for(wanted, name, known)
            known[name] = wanted
        return name

    def _copy_attachments(self) -> None:
        entries: dict[Path, list[Reference]] = defaultdict(list)
        for use in references(self._source.before):
            if use.path[0] == "supports" and use.name in self._nodes:
                support = self._source.at(use.path)
                turned = {key: 0.0 - support[key] for key in ("angle", "shift") if self._mirrored}
                self._draft.at(("supports",)).setdefault(self._nodes[use.name], support | turned)
            elif use.path[0] == "roof":  # the copy of a tie that carries the ceiling carries it too
                if use.name in self.pieces and (roles := self._home(use.path[:-1])) is not None:
                    roles[self.pieces[use.name].member] = self._source.at(use.path)
            elif use.path[0] in _COPIED:
                entries[use.path[:-1]].append(use)
        for path, uses in entries.items():
            entry = self._copied(self._source.at(path), uses)
            if entry is not None and (home := self._home(path[:-1])) is not None:
                add_entry(home, str(path[-1]), entry)

    def _copied(self, entry: Entry, uses: list[Reference]) -> Entry | None:
        names = {"nodes": self._nodes, "members": self._members}
        renamed = {str(use.path[-1]): names.get(use.collection, {}).get(use.name) for use in uses}
        # A joint whose other timber stays behind is left to find its own.
        if any(name is None for key, name in renamed.items() if key != "to"):
            return None
        if entry.get("member") in self.pieces:
            piece = self.pieces[entry["member"]]
            carried = PositionMap(self._source.before, entry["member"], self._draft, piece).carried(entry)
            return carried and carried | renamed
        if "member" in entry or "node" not in entry or renamed["node"] in self._draft.before.nodes:
            return None
        turned = {key: 0.0 - entry[key] for key in ("fx", "m") if self._mirrored}
        return deepcopy(entry) | renamed | turned

    def _home(self, path: Path) -> Any:
        """The list or collection here that matches one of the source. A missing action is brought along."""
        if path[:1] == ("actions",):
            action = self._source.at(path[:2])
            empty = {"loads": [], "arrangements": {name: [] for name in action["arrangements"]}}
            self._draft.at(("actions",)).setdefault(path[1], action | empty)
        try:
            return self._draft.at(path) if path else None
        except (KeyError, IndexError, TypeError):
            return None
