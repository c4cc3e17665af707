"""A whole roof as lines on a sheet: from above, or from a corner. Lengths are in m, and y points up."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from solver.errors import InputError, Item
from solver.project.each_truss import bearings, truss_project
from solver.project.geometry import place_at, points_of
from solver.project.model import Point, Project
from solver.project.parts.names import bays

Kind = Literal["wall", "truss", "timber", "joint", "decay"]
Spot = tuple[float, float, float]  # x and y in a truss's plane, and the place along the ridge

TURN, ELEVATION = 35.0, 20.0  # degrees
_THIN = 0.12  # m, for a member without a section
_WALL = 0.3  # m


class Stick(NamedTuple):
    """One with a single point is a dot. `item` has the name that results give it."""

    kind: Kind
    part: str
    item: Item | None
    points: tuple[Spot, ...]
    width: float


class Stroke(NamedTuple):
    kind: Kind
    part: str
    item: Item | None
    points: tuple[Point, ...]
    width: float


class Label(NamedTuple):
    """A part's name and figure belong beyond `point`, in the direction `towards`."""

    part: str
    point: Point
    towards: Point


@dataclass(frozen=True)
class Drawing:
    strokes: tuple[Stroke, ...]  # the hindmost first
    labels: tuple[Label, ...]

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right, top."""
        xs, ys = zip(*(point for stroke in self.strokes for point in stroke.points), strict=True)
        return min(xs), min(ys), max(xs), max(ys)


def sticks(roof: Project) -> list[Stick]:
    """The roof in space. A truss whose differences cannot be made sense of is drawn as the typical one."""
    places, trusses = bearings(roof), dict[str, Project]()
    for name in roof.trusses:
        try:
            trusses[name] = truss_project(roof, name)
        except InputError:
            trusses[name] = roof
    found = list(_walls(roof, places))
    for name, truss in trusses.items():
        found += _of_truss(name, truss, places[name])
    for name in roof.purlins:
        found += _of_purlin(roof, name, {at: trusses.get(bearer, roof) for bearer, at in places.items()})
    return found


def plan(space: list[Stick]) -> Drawing:
    """The ridge runs to the right, and a truss's x down the sheet. Each truss is one stroke."""
    trusses = {one.part: one for one in space if one.kind == "truss"}
    shown = [one for one in space if one.kind in ("wall", "truss", "decay") or one.part not in trusses]
    shown.sort(key=lambda one: ("wall", "timber", "truss", "decay").index(one.kind))
    return _drawing(space, shown, lambda _x, _y, z: z, lambda x, _y, _z: -x)


def axonometric(space: list[Stick], turn: float = TURN) -> Drawing:
    """`turn` is in degrees; at 0 the trusses are seen edge on."""
    (cos, sin), rise = (math.cos(math.radians(turn)), math.sin(math.radians(turn))), math.radians(ELEVATION)

    def away(x: float, _y: float, z: float) -> float:
        return z * sin - x * cos

    def order(one: Stick) -> tuple[int, float]:
        """Each truss is drawn whole, between its bays. No dot is hidden."""
        along = sum(z for _x, _y, z in one.points) / len(one.points)
        return ("wall", "timber", "decay", "joint").index(one.kind), -along * sin

    return _drawing(
        space,
        sorted((one for one in space if one.kind != "truss"), key=order),
        lambda x, _y, z: z * cos + x * sin,
        lambda x, y, z: y * math.cos(rise) + away(x, y, z) * math.sin(rise),
    )


def _drawing(
    space: list[Stick], shown: list[Stick], right: Callable[..., float], up: Callable[..., float]
) -> Drawing:
    def flat(spot: Spot) -> Point:
        return right(*spot), up(*spot)

    ends = {one.part: (one.points[-1], (0.0, -1.0)) for one in space if one.kind == "truss"}
    ends |= {one.part: (one.points[-1], (1.0, 0.0)) for one in space if one.item and one.part not in ends}
    strokes = (Stroke(one.kind, one.part, one.item, tuple(map(flat, one.points)), one.width) for one in shown)
    return Drawing(tuple(strokes), tuple(Label(part, flat(at), way) for part, (at, way) in ends.items()))


def _walls(roof: Project, places: dict[str, float]) -> Iterator[Stick]:
    feet = sorted(roof.nodes[node] for node in roof.supports)
    first, last = min(places.values()), max(places.values())
    for foot in feet:
        yield Stick("wall", "", None, ((*foot, first), (*foot, last)), _WALL)
    heads = [roof.nodes[one.node] for one in roof.purlins.values()]
    outline = sorted({*feet[:1], *feet[-1:], *heads, max(roof.nodes.values(), key=lambda at: at[1])})
    for at in (roof.ridge.first_gable, roof.ridge.last_gable):
        if at is not None:
            yield Stick("wall", "", None, tuple((*point, at) for point in (*outline, outline[0])), _WALL)


def _of_truss(name: str, truss: Project, at: float) -> Iterator[Stick]:
    def dot(kind: Kind, item: Item | None, member: str, position: float) -> Stick:
        return Stick(kind, name, item, ((*place_at(truss, member, position)[0], at),), 2 * _THIN)

    ends = min(truss.nodes.values()), max(truss.nodes.values())
    yield Stick("truss", name, None, tuple((*point, at) for point in ends), 3 * _THIN)
    for member, one in truss.members.items():
        points = tuple((*point, at) for point in points_of(truss, member))
        yield Stick("timber", name, ("members", f"{name}/{member}"), points, _depth(truss, one.section))
    for key, joint in truss.joints.items():
        if joint.member:
            position = truss.length(joint.member) * (joint.end == "last")
            yield dot("joint", ("joints", f"{name}/{key}"), joint.member, position)
    for key, zone in truss.decay.items():
        yield dot("decay", ("decay", f"{name}/{key}"), zone.member, sum(truss.extent(zone)) / 2)


def _of_purlin(roof: Project, name: str, bearers: dict[float, Project]) -> Iterator[Stick]:
    purlin, start, end = roof.purlins[name], min(bearers), max(bearers)
    typical = roof.nodes[purlin.node]
    for key, zone in purlin.decay.items():
        middle = start + (zone.begin + (end - start if zone.end is None else zone.end)) / 2
        yield Stick("decay", name, ("decay", f"{name}/{key}"), ((*typical, middle),), 2 * _THIN)
    for bay, ends in bays(roof, name).items():
        points = tuple((*bearers[at].nodes.get(purlin.node, typical), at) for at in ends)
        yield Stick("timber", name, ("members", bay), points, _depth(roof, purlin.section))


def _depth(project: Project, section: str | None) -> float:
    return project.sections[section].mean_size[1] / 1000 if section else _THIN
