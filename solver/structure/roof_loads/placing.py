"""From loads per area to loads on members."""

import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise, product
from typing import Literal

from solver.errors import InputError
from solver.language import N_, _
from solver.project.actions import LineLoad, Load, NodeLoad, PointLoad
from solver.project.geometry import points_of, top_is_left
from solver.project.model import TOLERANCE, Project
from solver.project.roof import Roof
from solver.structure.roof_loads.bands import Band
from solver.structure.roof_loads.outline import ROOF, Outline, RoofPiece, Slope, clipped, roof_outline

Direction = Literal["gravity", "projected", "normal"]

_GAUSS = 0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3)  # two forces here stand for a load that varies


def on_roof(
    project: Project, roof: Roof, outline: Outline, bands: Sequence[Band], direction: Direction
) -> tuple[Load, ...]:
    upright = tuple(load for band in bands for load in _on_face(project, band))
    bands = [band for band in bands if not band.face]
    borne = {slope: load_places(project, roof, slope) for slope in outline.slopes}
    plain = [piece for slope, places in borne.items() if not places for piece in slope.pieces]
    along = loads_from_bands(plain, bands, direction, roof.spacing)
    forces: dict[tuple[str, float], complex] = {}
    for slope, places in (entry for entry in borne.items() if entry[1]):
        for x, force in zip(places, _purlin_forces(slope, places, bands, direction), strict=True):
            place = _place(project, slope.piece_at(x), x)
            forces[place] = forces.get(place, 0) + force * roof.spacing
    at_purlins = tuple(_concentrated(place, force) for place, force in forces.items() if abs(force) > 1e-12)
    return along + at_purlins + upright


def load_places(project: Project, roof: Roof, slope: Slope) -> list[float]:
    """The x at which the common rafters of a slope bear; none where the load acts all along the truss."""
    if own := [x for x, y in map(project.nodes.__getitem__, roof.purlin_nodes) if slope.passes(x, y)]:
        return sorted({slope.eaves, *own})
    return [] if roof.applied == "along rafters" else purlin_places(project, roof, slope)


def _on_face(project: Project, band: Band) -> list[Load]:
    if not (face := band.face) or not band.factor:
        return []
    push = face.inwards * band.factor * face.width  # kN/m to the right
    if face.member:
        first, *_inner, last = points_of(project, face.member)
        top_faces_left = top_is_left(project, face.member) == (last[1] > first[1])
        return [LineLoad(member=face.member, q=push if top_faces_left else -push, direction="normal")]
    edges = zip(face.edges, (face.edges[0].x1, face.edges[1].x0), strict=True)
    return [_concentrated(_place(project, piece, x), complex(push * face.height / 2)) for piece, x in edges]


def loads_from_bands(
    pieces: Sequence[RoofPiece], bands: Iterable[Band], direction: Direction, width: float
) -> tuple[Load, ...]:
    """The line loads that the `bands` put on the `pieces`, which carry a strip `width` m wide."""
    loads = []
    for band in bands:
        own = clipped(pieces, band.left, band.right)
        x_at = {(one.member, s): x for one in own for s, x in ((one.s0, one.x0), (one.s1, one.x1))}
        for member, begin, end in _stretches(own):
            q, last = (band.factor_at(x_at[member, at]) * width for at in (begin, end))
            if (q or last) and end - begin > TOLERANCE:
                q_end = None if last == q else last
                loads.append(
                    LineLoad(member=member, q=q, q_end=q_end, direction=direction, begin=begin, end=end)
                )
    return tuple(loads)


def weight_at(project: Project, slope: Slope, x: float, weight: float) -> Load:
    """A downward point load of this `weight` on the slope, at `x` in m."""
    return _concentrated(_place(project, slope.piece_at(x), x), complex(0, -weight))


def purlin_places(project: Project, roof: Roof, slope: Slope) -> list[float]:
    """The x of each purlin of a slope, from left to right."""
    if roof.applied != "at purlins":
        return [slope.left, *(piece.x1 for piece in slope.pieces)]
    if not (outline := roof_outline(project)).is_plain:
        message = N_(
            "purlins cannot be placed by their share of the slope on {shape}: put a node under each, and let "
            "the loads act 'at nodes'"
        )
        raise InputError(_(message, shape=_(outline.shape)), [ROOF])
    return sorted({slope.eaves + (slope.top - slope.eaves) * share / 100 for share in roof.purlins})


def _stretches(pieces: Iterable[RoofPiece]) -> list[tuple[str, float, float]]:
    """Pieces that follow each other on one member make one stretch."""
    stretches: list[tuple[str, float, float]] = []
    for member, run in groupby(pieces, key=lambda piece: piece.member):
        for begin, end in sorted(sorted((piece.s0, piece.s1)) for piece in run):
            if stretches and stretches[-1][0] == member and abs(stretches[-1][2] - begin) < 1e-6:
                begin = stretches.pop()[1]
            stretches.append((member, begin, end))
    return stretches


def _purlin_forces(
    slope: Slope, places: list[float], bands: Iterable[Band], direction: Direction
) -> list[complex]:
    """Common rafters span simply between purlins; beyond the last purlin, that one takes all."""
    forces = [0j] * len(places)
    for band in bands:
        inner = [x for x in places if band.left < x < band.right]
        for left, right in pairwise([band.left, *inner, band.right]):
            points = _GAUSS if band.last else (0.5,)
            for piece, point in product(clipped(slope.pieces, left, right), points):
                middle = piece.x0 * (1 - point) + piece.x1 * point
                whole = resultant(piece.x1 - piece.x0, piece.y1 - piece.y0, direction)
                force = band.factor_at(middle) * whole / len(points)
                after = bisect(places, middle)
                before, after = max(after - 1, 0), min(after, len(places) - 1)
                share = (middle - places[before]) / (places[after] - places[before]) if after > before else 1
                forces[before] += force * (1 - share)
                forces[after] += force * share
    return forces


def resultant(run: float, rise: float, direction: Direction) -> complex:
    """Of a unit line load on a piece that goes `run` m to the right and `rise` m up, as fx + i·fy."""
    if direction == "normal":
        return complex(rise, -run)
    return complex(0, -run if direction == "projected" else -math.hypot(run, rise))


def _place(project: Project, piece: RoofPiece, x: float) -> tuple[str, float]:
    """A member and a position on it, or a node and infinity."""
    position, nodes = piece.position(x), project.members[piece.member].nodes
    for node, station in zip(nodes, project.stations(piece.member), strict=True):
        if abs(station - position) <= TOLERANCE:
            return node, math.inf
    return piece.member, position


def _concentrated(place: tuple[str, float], force: complex) -> Load:
    name, position = place
    fx, fy = round(force.real, 12) + 0.0, round(force.imag, 12) + 0.0
    if math.isinf(position):
        return NodeLoad(node=name, fx=fx, fy=fy)
    return PointLoad(member=name, at=position, fx=fx, fy=fy)
