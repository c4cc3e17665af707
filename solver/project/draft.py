"""A project in the middle of a change of shape: what lies on its members is carried along."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import reduce
from itertools import count
from operator import getitem
from typing import Any

from solver.project.frame import Member
from solver.project.geometry import runs_right, size_at
from solver.project.messages import parse, parse_attributes
from solver.project.model import TOLERANCE, Point, Project, stations_of
from solver.project.references import Path, Reference, references

Entry = dict[str, Any]

DECIMALS = 9  # of a metre: hides the noise of arithmetic, and nothing else
STEP = 0.01  # m, over which one size gives way to another
_OPPOSITE = {"top": "bottom", "bottom": "top"}
_ENDS = ("first", "last")


def unused_name(stem: str, taken: Container[str]) -> str:
    """`stem` itself, or else the first of 'stem 2', 'stem 3', ... that is not `taken`."""
    numbered = (f"{stem[:190]} {number}" for number in count(2))
    return stem if stem not in taken else next(name for name in numbered if name not in taken)


def name_for(item: object, stem: str, known: Mapping[str, object]) -> str:
    """The name of its like among the `known`, or else an unused one."""
    return next((name for name in known if known[name] == item), None) or unused_name(stem, known)


def entry_at(data: Any, path: Path) -> Any:
    return reduce(getitem, path, data)


def tidy(point: Point) -> Point:
    """`point`, in m, without the noise of arithmetic."""
    return round(point[0], DECIMALS) + 0.0, round(point[1], DECIMALS) + 0.0


@dataclass(frozen=True)
class Piece:
    """What an old member has become. `nodes` maps its old nodes, as far as the piece has them, to the new."""

    member: str
    nodes: dict[str, str]
    mirrored: bool = False

    @classmethod
    def through(cls, member: str, nodes: Iterable[str]) -> "Piece":
        """A piece whose `nodes` keep their names."""
        return cls(member, {node: node for node in nodes})


class Draft:
    """`nodes` and `members` are changed directly; everything else as JSON, through `at`."""

    def __init__(self, project: Project) -> None:
        self.before = project
        self.nodes = dict(project.nodes)
        self.members = dict(project.members)
        self._opened: dict[str, Any] = {}

    def at(self, path: Path) -> Any:
        key = str(path[0])
        if key not in self._opened:
            self._opened |= self.before.model_dump(mode="json", include={key})
        return entry_at(self._opened, path)

    def finish(self) -> Project:
        if "repairs" in self._opened:  # one that went with its node or member leaves its scenarios too
            for scenario in self.at(("scenarios",)).values():
                scenario["repairs"] = [name for name in scenario["repairs"] if name in self.at(("repairs",))]
        shape = {"nodes": self.nodes, "members": self.members}
        return parse(Project, vars(self.before) | self._opened | shape)

    def set_nodes(self, member: str, nodes: list[str]) -> None:
        self.members[member] = self.members[member].model_copy(update={"nodes": tuple(nodes)})

    def carry(self, pieces: dict[str, list[Piece]]) -> None:
        """Moves whatever names these old members onto their pieces. What no piece takes is dropped."""
        self.carry_shapes(self.before, pieces)
        uses = list(references(self.before.model_copy(update={"members": {}})))
        named = [use for use in uses if use.collection == "members" and use.name in pieces]
        held = [(use, self.at(use.path[:-1])) for use in named]
        homes = {id(holder): self.at(use.path[:-2]) for use, holder in held if len(use.path) > 2}
        followers: dict[Path, list[Reference]] = defaultdict(list)
        for use in uses:
            if use.collection in ("decay", "joints") and not use.is_key:
                followers[use.collection, use.name].append(use)
        dropped = []
        for use, holder in held:
            if isinstance(holder, list) or use.is_key:
                _relist(holder, use.name, [piece.member for piece in pieces[use.name]])
            elif use.path[-1] != "member":
                holder[use.path[-1]] = self._nearest(holder, pieces[use.name]).member
            else:
                maps = [PositionMap(self.before, use.name, self, piece) for piece in pieces[use.name]]
                dependants = [self.at(other.path[:-1]) for other in followers[use.path[:-1]]]
                if not _spread(holder, homes[id(holder)], maps, dependants):
                    dropped.append((use.path, holder))
                    dropped += [(other.path, self.at(other.path[:-1])) for other in followers[use.path[:-1]]]
        for home, holder in [(homes.get(id(entry)) or self.at(path[:-2]), entry) for path, entry in dropped]:
            _discard(home, holder)

    def carry_shapes(self, source: Project, pieces: dict[str, list[Piece]]) -> None:
        """Gives the pieces of these members of `source` their sizes along them, and the side of their bow."""
        makers: dict[str, list[tuple[str, Piece]]] = defaultdict(list)
        for old, own in pieces.items():
            for piece in own:
                makers[piece.member].append((old, piece))
        for name, parts in makers.items():
            if not any(source.members[old].stations or source.members[old].bow for old, _piece in parts):
                continue
            maps = [PositionMap(source, old, self, piece) for old, piece in parts]
            own_sizes = sorted(sorted(each.sizes(with_ends=len(maps) > 1)) for each in maps)
            member, sizes = self.members[name], [size for own in own_sizes for size in own]
            bow = 0.0 - member.bow if maps[0].swaps_faces else member.bow
            changes = {"stations": _stations(sizes, maps[0].length), "bow": bow}
            self.members[name] = parse_attributes(Member, vars(member) | changes)

    def _nearest(self, holder: Entry, pieces: list[Piece]) -> Piece:
        """For an entry on one member that names a second one: the piece that meets the first."""
        own = self.members.get(holder.get("member", ""))
        nodes = set(own.nodes) if own else set()
        if own and holder.get("end") in _ENDS:
            nodes = {own.nodes[-_ENDS.index(holder["end"])]}
        return next((piece for piece in pieces if nodes & set(piece.nodes.values())), pieces[0])


class PositionMap:
    """Takes places on an old member to a piece of it.

    A place at a node stays at that node. Any other keeps its distance from the node before it, or from the
    one after if only that has stayed. A stretch keeps its length, unless it runs from node to node.
    """

    def __init__(self, before: Project, member: str, draft: Draft, piece: Piece) -> None:
        self.piece, self._before, self._member = piece, before, member
        old_nodes, new_nodes = before.members[member].nodes, draft.members[piece.member].nodes
        points = [draft.nodes[node] for node in new_nodes]
        stations = stations_of(points)
        old_stations = dict(zip(old_nodes, before.stations(member), strict=True))
        kept = [node for node in old_nodes if node in piece.nodes]
        self.old_length, self.length = old_stations[old_nodes[-1]], stations[-1]
        self._old = [old_stations[node] for node in kept]
        self._new = [stations[new_nodes.index(piece.nodes[node])] for node in kept]
        self._moved = [before.nodes[node] != draft.nodes[piece.nodes[node]] for node in kept]
        self._reversed = self._new[-1] < self._new[0]
        if self._reversed:
            self._new = [self.length - station for station in self._new]
        was_left = runs_right(before.nodes[old_nodes[0]], before.nodes[old_nodes[-1]])
        self.swaps_faces = was_left ^ runs_right(points[0], points[-1]) ^ self._reversed ^ piece.mirrored

    def carried(self, entry: Entry) -> Entry | None:
        """The part of a load, zone or joint that lies on the piece, in the piece's terms."""
        place = self._place(entry)
        if place is None:
            return None
        entry = deepcopy(entry) | place | self._sizes(entry) | {"member": self.piece.member}
        if self.piece.mirrored and "fx" in entry:
            entry["fx"] = 0.0 - entry["fx"]
        if self.swaps_faces:
            swap_faces(entry)
        return entry

    def _sizes(self, entry: Entry) -> Entry:
        """Of a load that varies, at the ends of its part on the piece."""
        if entry.get("q_end") is None:
            return {}
        begin = entry["from"]
        end = self.old_length if entry["to"] is None else min(entry["to"], self.old_length)
        gradient = (entry["q_end"] - entry["q"]) / (end - begin)
        ends = max(begin, self._old[0]), min(end, self._old[-1])
        sizes = [round(entry["q"] + gradient * (at - begin), DECIMALS) for at in ends]
        return {"q": sizes[self._reversed], "q_end": sizes[not self._reversed]}

    def sizes(self, with_ends: bool) -> list[tuple[float, float, float]]:
        """The old member's stations as position, width and depth on the piece. A cut has one of its own."""
        member, (first, last) = self._before.members[self._member], (self._old[0], self._old[-1])
        places = [station.at for station in member.stations]
        kept = [at for at in places if first - TOLERANCE < at < last + TOLERANCE]
        if places or (with_ends and member.section):
            kept += [first] if with_ends or places[0] < first else []
            kept += [last] if with_ends or places[-1] > last else []
        moved = ((at, self._stretch(at, at)) for at in kept)
        return [(new[0], *size_at(self._before, self._member, at)) for at, new in moved if new]

    def _place(self, entry: Entry) -> Entry | None:
        if "from" in entry:
            end = self.old_length if entry["to"] is None else entry["to"]
            found = self._stretch(entry["from"], end)
            if found is None or found[1] - found[0] < TOLERANCE:
                return None
            to_the_end = entry["to"] is None and self.length - found[1] < 1e-6
            return {"from": found[0], "to": None if to_the_end else found[1]}
        if "at" in entry:
            found = self._stretch(entry["at"], entry["at"])
            return found and {"at": found[0]}
        if entry.get("end") in _ENDS:
            position = self.old_length * _ENDS.index(entry["end"])
            found = self._stretch(position, position)
            if found is None or TOLERANCE < found[0] < self.length - TOLERANCE:
                return None
            return {"end": _ENDS[found[0] > self.length / 2]}
        return {}

    def _stretch(self, begin: float, end: float) -> tuple[float, float] | None:
        if begin > self._old[-1] + TOLERANCE or end < self._old[0] - TOLERANCE:
            return None
        begin, end = (min(max(place, self._old[0]), self._old[-1]) for place in (begin, end))
        first, last = self._node_at(begin), self._node_at(end)
        if first is not None and last is not None:
            begin, end = begin + self._shift(first), end + self._shift(last)
        else:
            shift = self._shift(next(i for i in (first, last, self._anchor(begin)) if i is not None))
            shift = max(min(shift, self._new[-1] - end), self._new[0] - begin)
            begin, end = begin + shift, end + shift
        begin, end = (min(max(place, 0.0), self.length) for place in (begin, end))
        if self._reversed:
            begin, end = self.length - end, self.length - begin
        return round(begin, DECIMALS), round(end, DECIMALS)

    def _shift(self, index: int) -> float:
        return self._new[index] - self._old[index]

    def _node_at(self, position: float) -> int | None:
        return next((i for i, station in enumerate(self._old) if abs(station - position) < TOLERANCE), None)

    def _anchor(self, position: float) -> int:
        before = max(i for i, station in enumerate(self._old[:-1]) if station <= position)
        return before + 1 if self._moved[before] and not self._moved[before + 1] else before


def _stations(sizes: list[tuple[float, float, float]], length: float) -> list[Entry]:
    """Two sizes at one place make a step. Where there is no room for one, the smaller stays."""
    kept: list[tuple[float, float, float]] = []
    for at, width, depth in sizes:
        width, depth = round(width, 3), round(depth, 3)
        if kept and at < kept[-1][0] + 2 * TOLERANCE:
            at = round(kept[-1][0] + STEP, DECIMALS)
            if kept[-1][1:] == (width, depth) or at > length:
                at, *other = kept.pop()
                width, depth = min(width, other[0]), min(depth, other[1])
        kept.append((at, width, depth))
    return [{"at": at, "width": width, "depth": depth} for at, width, depth in kept]


def swap_faces(entry: Entry) -> None:
    """Keeps an entry on the same side of the timber when `top` comes to mean the other side."""
    if "faces" in entry:
        entry["faces"] = {_OPPOSITE.get(side, side): face for side, face in entry["faces"].items()}
    if "face" in entry:
        entry["face"] = _OPPOSITE.get(entry["face"], entry["face"])
    if entry.get("kind") == "wane":
        corners = (corner.split() for corner in entry["corners"])
        entry["corners"] = [f"{_OPPOSITE[face]} {side}" for face, side in corners]
    if entry.get("kind") == "fissure":
        entry["level"] = round(1 - entry["level"], DECIMALS)
    if entry.get("kind") == "mortise" and entry.get("face") in ("front", "back"):
        entry["offset"] = 0.0 - entry["offset"]
    if entry.get("direction") == "normal":
        entry |= {key: 0.0 - entry[key] for key in ("q", "q_end") if entry.get(key)}


def add_entry(home: Any, name: str, entry: Entry) -> None:
    if isinstance(home, list):
        home.append(entry)
    else:
        home[unused_name(name, home)] = entry


def _spread(entry: Entry, home: Any, maps: list[PositionMap], dependants: list[Entry]) -> bool:
    """The entry itself becomes its first part, and keeps its name. False if there is no part."""
    parts = [(each, part) for each in maps if (part := each.carried(entry)) is not None]
    if not parts:
        return False
    if parts[0][0].swaps_faces:
        for dependant in dependants:
            swap_faces(dependant)
    entry.update(parts[0][1])
    if "from" in entry or "knot" in entry:  # a stretch, or a grading of the whole timber
        name = "" if isinstance(home, list) else next(key for key in home if home[key] is entry)
        for _, part in parts[1:]:
            add_entry(home, name, part)
    return True


def _relist(holder: Any, old: str, new: list[str]) -> None:
    """In a list or among keys, a member gives way to all its pieces."""
    if isinstance(holder, list):
        holder[:] = dict.fromkeys(name for entry in holder for name in (new if entry == old else [entry]))
    else:
        value = holder.pop(old)
        holder.update({name: value for name in new if name not in holder})


def _discard(home: Any, entry: Entry) -> None:
    if isinstance(home, list):
        home[:] = [other for other in home if other is not entry]
    else:
        for key in [key for key in home if home[key] is entry]:
            del home[key]
