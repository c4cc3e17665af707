"""From loose lines to nodes and continuous members."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from solver.errors import InputError
from solver.language import _
from solver.project.geometry import Floats, Indices, nearest_on
from solver.project.model import MOST_MEMBERS, MOST_NODES, TOLERANCE

SMALLEST_GAP = 1.001 * TOLERANCE  # so that rounding never brings two nodes within the tolerance
LARGEST_KINK = math.radians(1.0)
LARGEST_SHORT_KINK = math.radians(5.0)  # of a piece so short that its end is still within the tolerance

Edge = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Network:
    """Each chain is a member's nodes, and `sources` the index of a line that it came from."""

    points: Floats
    chains: list[list[int]]
    sources: list[int]
    moved: int
    too_short: int
    repeated: int


def network(lines: Floats, depths: Floats, tolerance: float) -> Network:
    """Merges near ends, joins an end to the line that it touches, and chains the pieces of a straight line.

    `lines` is (n, 2, 2), and `depths` has each one's timber depth: lines that differ in it are never chained.
    Ends within `tolerance` meet. All are in m.
    """
    tolerance = max(tolerance, SMALLEST_GAP)
    points, ends = _merged(lines, tolerance)
    kept = np.flatnonzero(ends[:, 0] != ends[:, 1])
    if not len(kept):
        message = _(
            "every line is shorter than the {gap:.3g} mm within which ends are merged: choose another unit, "
            "or a smaller gap"
        )
        raise InputError(message.format(gap=tolerance * 1000))
    points, ends = _merged(points[ends[kept]], SMALLEST_GAP)
    if len(points) > MOST_NODES:
        message = _("the lines make {count} nodes, over the limit of {limit}: choose fewer layers")
        raise InputError(message.format(count=len(points), limit=MOST_NODES))
    points, ends = _merged(_snapped(points, ends, tolerance)[ends], SMALLEST_GAP)
    edges: dict[Edge, int] = {}
    repeated = 0
    for source, (first, last) in zip(kept.tolist(), ends.tolist(), strict=True):
        nodes = [first, *_touching(points, first, last, tolerance), last] if first != last else []
        pieces = [(min(pair), max(pair)) for pair in pairwise(nodes)]
        repeated += any(piece in edges for piece in pieces)
        edges |= {piece: source for piece in pieces if piece not in edges}
    chains = _chains(points, edges, depths, tolerance)
    if len(chains) > MOST_MEMBERS:
        message = _("the lines make over {limit} members: choose the truss's layers alone")
        raise InputError(message.format(limit=MOST_MEMBERS))
    moved = int((np.linalg.norm(points[ends] - lines[kept], axis=-1) > TOLERANCE / 10).sum())
    sources = [edges[min(chain[:2]), max(chain[:2])] for chain in chains]
    return Network(points, chains, sources, moved, len(lines) - len(kept), repeated)


def _merged(lines: Floats, tolerance: float) -> tuple[Floats, Indices]:
    """A node lies where most ends lie, or at the end of the longest line. Merging never chains."""
    ends = lines.reshape(-1, 2)
    lengths = np.repeat(np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1), 2)
    places = list(map(tuple, ends.round(7).tolist()))
    votes = Counter(places)
    tree, node_of = KDTree(ends), np.full(len(ends), -1)
    points: list[Floats] = []
    for end in sorted(range(len(ends)), key=lambda end: (-votes[places[end]], -lengths[end])):
        if node_of[end] < 0:
            near = np.array(tree.query_ball_point(ends[end], tolerance))
            node_of[near[node_of[near] < 0]] = len(points)
            points.append(ends[end])
    return np.array(points), node_of.reshape(-1, 2)


def _touching(points: Floats, first: int, last: int, tolerance: float) -> list[int]:
    """The nodes that lie on the line between two others, in order."""
    feet, distances = nearest_on(points, points[first], points[last])
    near = np.flatnonzero(distances <= tolerance)
    along = np.linalg.norm(feet[near] - points[first], axis=1)
    inner = (along > TOLERANCE) & (along < math.dist(points[first], points[last]) - TOLERANCE)
    return [int(node) for node in near[inner][along[inner].argsort()]]


def _snapped(points: Floats, ends: Indices, tolerance: float) -> Floats:
    """Moves each node onto the longest line that it touches, so that this line stays straight."""
    points, settled = points.copy(), set[int]()
    lines = {(first, last) for first, last in ends.tolist() if first != last}
    for first, last in sorted(lines, key=lambda line: (-math.dist(*points[list(line)]), line)):
        if math.dist(points[first], points[last]) > TOLERANCE:
            for node in set(_touching(points, first, last, tolerance)) - settled:
                points[node] = nearest_on(points[node], points[first], points[last])[0]
                settled.add(node)
    return points


def _chains(places: Floats, edges: dict[Edge, int], depths: Floats, tolerance: float) -> list[list[int]]:
    """Each starts from the longest edge that is still free, and grows at both ends."""
    points = [complex(*point) for point in places.tolist()]
    free = defaultdict[int, dict[int, int]](dict)
    for (first, last), source in edges.items():
        free[first][last] = free[last][first] = source

    def onward(chain: list[int], source: int) -> Iterable[tuple[float, int]]:
        """Measured against the whole chain's chord, so that a curve does not pass for a line."""
        chord = points[chain[-1]] - points[chain[0]]
        for node, other in free[chain[-1]].items():
            step = points[node] - points[chain[-1]]
            kink = abs(cmath.phase(step / chord))
            slight = kink <= LARGEST_SHORT_KINK and kink * min(abs(step), abs(chord)) <= tolerance / 2
            alike = math.isclose(depths[source], depths[other], rel_tol=0.02)
            if (kink <= LARGEST_KINK or slight) and alike and node not in chain:
                yield kink, node

    def grown(chain: list[int], source: int) -> list[int]:
        while straightest := min(onward(chain, source), default=None):
            chain.append(straightest[1])
            del free[chain[-1]][chain[-2]], free[chain[-2]][chain[-1]]
        return chain

    chains = []
    for first, last in sorted(edges, key=lambda edge: -abs(points[edge[0]] - points[edge[1]])):
        if last in free[first]:
            del free[first][last], free[last][first]
            chains.append(grown(grown([first, last], edges[first, last])[::-1], edges[first, last]))
    return chains
