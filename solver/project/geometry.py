"""Where things are: places along a member, its top face, and members that meet without a node."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np
from numpy.typing import NDArray

from solver.errors import MechanismError, Notice
from solver.language import _, joined
from solver.project.model import TOLERANCE, Point, Project

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

STRETCHES = ("decay", "defects")  # the collections whose items lie along a member

_MOST_CONTACTS = 20_000  # a tangle of thousands of members has millions, and its first ones say enough
_BLOCK = 128  # segments compared with all others at a time, which bounds the memory

_NEAR = 0.05  # m; an end this close to another member's axis lies within its timber
_MOST_NAMED = 3


@dataclass(frozen=True)
class Crossing:
    """Two members that touch at `point` and have no node in common there."""

    members: tuple[str, str]
    point: Point


def top_is_left(project: Project, member: str) -> bool:
    """Whether the `top` face is on the left, looking from the first node. On a post it always is."""
    nodes = project.members[member].nodes
    return runs_right(project.nodes[nodes[0]], project.nodes[nodes[-1]])


def runs_right(first: Point, last: Point) -> bool:
    """A post counts as running to the right."""
    return last[0] - first[0] > -TOLERANCE


def points_of(project: Project, member: str) -> list[Point]:
    """The places of the named member's nodes, in m."""
    return [project.nodes[node] for node in project.members[member].nodes]


def members_by_node(project: Project) -> dict[str, set[str]]:
    """`Project.members_at` for all nodes at once. Its keys are the nodes that some member reaches."""
    found = defaultdict(set)
    for name, member in project.members.items():
        for node in member.nodes:
            found[node].add(name)
    return dict(found)


def between(first: Point, second: Point, share: float) -> Point:
    """The point that lies this `share` of the way from `first` to `second`."""
    return first[0] + share * (second[0] - first[0]), first[1] + share * (second[1] - first[1])


def span_at(stations: Sequence[float], position: float) -> int:
    """Which span between a member's `stations` holds the `position`; beyond an end, the outermost."""
    return min(max(bisect_right(stations, position), 1), len(stations) - 1) - 1


def place_at(project: Project, member: str, position: float) -> tuple[Point, Point]:
    """The point at `position`, in m from the member's first node, and the member's unit direction there."""
    points, stations = points_of(project, member), project.stations(member)
    index = span_at(stations, position)
    first, second = points[index : index + 2]
    length = stations[index + 1] - stations[index]
    direction = (second[0] - first[0]) / length, (second[1] - first[1]) / length
    return between(first, second, (position - stations[index]) / length), direction


def size_at(project: Project, member: str, position: float) -> tuple[float, float]:
    """The mean width and depth in mm before any loss, at `position` m from the member's first node."""
    own = project.members[member]
    if not own.stations:
        return project.sections[own.section or ""].mean_size
    places, widths, depths = zip(*((one.at, *one.size) for one in own.stations), strict=True)
    return float(np.interp(position, places, widths)), float(np.interp(position, places, depths))


def lying_at(
    project: Project, collection: str, member: str, position: float, reach: float = 0.0
) -> list[str]:
    """The names, in one of STRETCHES, of what lies within `reach` of a `position` on a member, both in m."""
    own = {name: one for name, one in getattr(project, collection).items() if one.member == member}
    extents = {name: project.extent(one) for name, one in own.items()}
    return [name for name, (begin, end) in extents.items() if begin - reach <= position <= end + reach]


def turns_of(project: Project, member: str, begin: float, end: float) -> list[float]:
    """The two positions, in m, and those between them at which the member's outline changes direction."""
    places = {*project.stations(member), *(station.at for station in project.members[member].stations)}
    return [begin, *sorted(at for at in places if begin + 1e-4 < at < end - 1e-4), end]


def position_of(project: Project, member: str, point: Point) -> tuple[float, float]:
    """The position along a member that is nearest to `point`, and the distance from there; all in m."""
    found, points = [], points_of(project, member)
    for start, (first, second) in zip(project.stations(member), pairwise(points), strict=False):
        run, gap = complex(*second) - complex(*first), complex(*point) - complex(*first)
        share = min(max((gap / run).real, 0.0), 1.0)
        found.append((start + share * abs(run), abs(gap - share * run)))
    return min(found, key=lambda place: place[1])


def node_at(project: Project, point: Point) -> str | None:
    """The name of the node within TOLERANCE of `point`, in m."""
    return next((name for name, at in project.nodes.items() if math.dist(at, point) < TOLERANCE), None)


def nearest_on(points: Floats, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """On each segment from `starts` to `ends`, the place nearest to `points`, and the distance.

    The last axis of each is x and y. `points` is one point, or one for each segment.
    """
    runs = ends - starts
    shares = np.clip(((points - starts) * runs).sum(axis=-1) / (runs**2).sum(axis=-1), 0.0, 1.0)
    nearest = starts + shares[..., None] * runs
    return nearest, np.linalg.norm(points - nearest, axis=-1)


def crossings(project: Project) -> list[Crossing]:
    """Where two members cross, one ends on another, or they overlap, with no shared node."""
    if len(project.members) < 2:
        return []
    names, places = list(project.members), np.array(list(project.nodes.values()), dtype=float)
    number = {node: index for index, node in enumerate(project.nodes)}
    nodes_of = [[number[node] for node in member.nodes] for member in project.members.values()]
    segments = np.array([(owner, *pair) for owner, nodes in enumerate(nodes_of) for pair in pairwise(nodes)])
    found: dict[tuple[int, int], list[Point]] = {}
    contacts = (each for pairs in _neighbours(segments, places) for each in _contacts(*pairs, places))
    for one, other, point in islice(contacts, _MOST_CONTACTS):
        known = found.setdefault((min(one, other), max(one, other)), [])
        joined = [places[node] for node in set(nodes_of[one]).intersection(nodes_of[other])]
        if all(math.dist(point, place) >= TOLERANCE for place in (*known, *joined)):
            known.append(point)
    pairs = sorted(found.items())
    return [Crossing((names[one], names[other]), at) for (one, other), points in pairs for at in points]


def _neighbours(segments: Indices, places: Floats) -> Iterator[tuple[Indices, Indices]]:
    """Pairs of segments of different members whose boxes touch, by a sweep along x."""
    corners = places[segments[:, 1:]]
    order = np.argsort(corners[:, :, 0].min(axis=1), kind="stable")
    segments, corners = segments[order], corners[order]
    low, high = corners.min(axis=1) - TOLERANCE, corners.max(axis=1)
    for start in range(0, len(segments), _BLOCK):
        rows = slice(start, start + _BLOCK)
        columns = slice(start, np.searchsorted(low[:, 0], high[rows, 0].max(), side="right"))
        touch = (
            (low[columns, 0] <= high[rows, 0, None])
            & (low[columns, 1] <= high[rows, 1, None])
            & (high[columns, 1] >= low[rows, 1, None])
            & (segments[columns, 0] != segments[rows, 0, None])
        )
        first, second = np.nonzero(np.triu(touch, 1))
        yield segments[start + first], segments[start + second]


def _contacts(first: Indices, second: Indices, places: Floats) -> Iterator[tuple[int, int, Point]]:
    """An end of one segment on the other comes first, so that a contact at a node is given at the node."""
    for one, other in ((first, second), (second, first)):
        for node in (one[:, 1], one[:, 2]):
            distance = nearest_on(places[node], places[other[:, 1]], places[other[:, 2]])[1]
            hit = (distance < TOLERANCE) & (node != other[:, 1]) & (node != other[:, 2])
            yield from _listed(one[hit], other[hit], places[node[hit]])
    start, run = places[first[:, 1]], places[first[:, 2]] - places[first[:, 1]]
    gap, other_run = places[second[:, 1]] - start, places[second[:, 2]] - places[second[:, 1]]
    turn = _cross(run, other_run)
    turn[np.abs(turn) < 1e-9] = np.nan  # parallel
    share, other_share = _cross(gap, other_run) / turn, _cross(gap, run) / turn
    hit = (np.minimum(share, other_share) > 1e-9) & (np.maximum(share, other_share) < 1 - 1e-9)
    yield from _listed(first[hit], second[hit], start[hit] + share[hit, None] * run[hit])


def _listed(first: Indices, second: Indices, points: Floats) -> Iterator[tuple[int, int, Point]]:
    return zip(first[:, 0].tolist(), second[:, 0].tolist(), map(tuple, points.tolist()), strict=True)


def _cross(first: Floats, second: Floats) -> Floats:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]


def loose_ends(project: Project) -> Iterator[Notice]:
    """Each end that touches another member, or nearly, without a shared node: a mechanism's usual cause."""
    pieces = [(name, *pair) for name, member in project.members.items() for pair in pairwise(member.nodes)]
    if not pieces:
        return
    starts, ends = (np.array([project.nodes[piece[side]] for piece in pieces]) for side in (1, 2))
    meeting = members_by_node(project)
    owners: dict[str, str] = {}  # the first member that ends at each node
    for name, member in project.members.items():
        for node in (member.nodes[0], member.nodes[-1]):
            owners.setdefault(node, name)
    told: set[frozenset[str]] = set()
    for node, name in owners.items():
        gaps = nearest_on(np.array(project.nodes[node]), starts, ends)[1]
        is_free = len(meeting[node]) == 1 and node not in project.supports
        for index in np.flatnonzero(gaps < (_NEAR if is_free else TOLERANCE)):
            other = pieces[index][0]
            pair, nodes = frozenset((name, other)), project.members[other].nodes
            # A short stub ends near the member that it starts from.
            is_stub = gaps[index] >= TOLERANCE and not set(nodes).isdisjoint(project.members[name].nodes)
            if node in nodes or pair in told or is_stub:
                continue
            told.add(pair)
            where = _("on") if gaps[index] < TOLERANCE else _("{gap:.0f} mm from", gap=1000 * gaps[index])
            message = _(
                "Members '{other}' and '{name}' have no shared node where '{name}' ends, at node '{node}' "
                "{where} '{other}', so they are not connected. If they should be, join them there."
            ).format(other=other, name=name, node=node, where=where)
            yield Notice("warning", message, (("members", name), ("members", other), ("nodes", node)))


def with_cause(project: Project, error: MechanismError) -> MechanismError:
    """Names first the loose ends of the members that move, in place of the remedy for a true mechanism."""

    def moves(notice: Notice) -> bool:
        nodes = (node for _members, name in notice.items[:2] for node in project.members[name].nodes)
        return any(np.hypot(*error.motion.get(node, (0.0, 0.0))) > 1e-3 for node in nodes)

    causes = list(islice(filter(moves, loose_ends(project)), _MOST_NAMED))
    if not causes:
        return error
    symptom = str(error).rsplit(". ", 1)[0]
    drawn = _("As drawn, {symptom}.", symptom=symptom[0].lower() + symptom[1:])
    items = dict.fromkeys(item for cause in causes for item in cause.items)
    return MechanismError(joined(*(cause.message for cause in causes), drawn), items, error.motion)
