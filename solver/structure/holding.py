"""Where a member is held sideways: the ends of its buckling lengths and of its spans in deflection.

Not all that touches a member holds it. Whatever meets it is taken as a rigid body, which holds a node only if
the body's supports keep that node from moving sideways. Whether it is stiff enough is a question of sway.
"""

import math
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise
from weakref import WeakKeyDictionary

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from solver.probability.distributions import Array
from solver.project.actions import NodeLoad
from solver.project.frame import Direction, Support
from solver.structure.mesh import IN_LINE, Mesh, SpanEnd, Vector
from solver.structure.stubs import stubs

# A truss that stands on a member without supports of its own holds it, if it covers this much between holds.
_TRUSSED = 2 / 3
_SLACK, _MOVES = 1e-9, 1e6  # the stiffness of a direction that nothing holds, and a compliance that shows it


@dataclass(frozen=True, eq=False)
class UnbracedRun:
    """Spans in a row, from one hold to the next. It runs on over a rigid splice that nothing holds."""

    spans: tuple[SpanEnd, ...]  # each with the end at which the row enters it
    nodes: tuple[str, str]
    is_free: tuple[bool, bool]  # an end that nothing holds
    length: float  # m


@dataclass(frozen=True)
class Holding:
    stretches: list[UnbracedRun]
    of_span: dict[int, UnbracedRun]
    idle: set[str]  # members that end free and carry no action, singly or as a tree
    loaded: set[str]  # nodes

    def holds(self, span: int, node: str) -> bool:
        """Whether the span is held at this node of it."""
        stretch = self.of_span[span]
        return node in stretch.nodes and not stretch.is_free[stretch.nodes.index(node)]


_known: WeakKeyDictionary[Mesh, Holding] = WeakKeyDictionary()


def holding(mesh: Mesh) -> Holding:
    if mesh not in _known:
        loads = [load for action in mesh.actions.values() for load in action.all_loads()]
        nodes = {load.node for load in loads if isinstance(load, NodeLoad)}
        members = {load.member for load in loads if not isinstance(load, NodeLoad)}
        idle, bodies = stubs(mesh.project, members, nodes), _Bodies(mesh)
        stretches = [one for line in _lines(mesh, idle) for one in _Line(mesh, line).stretches(bodies)]
        of_span = {span: one for one in stretches for span, _ in one.spans}
        _known[mesh] = Holding(stretches, of_span, idle, nodes)
    return _known[mesh]


def tapered(mesh: Mesh, offsets: dict[SpanEnd, float]) -> dict[SpanEnd, float]:
    """Offsets of members' ends, in m to the left, each dying away in a straight line up to the next hold."""
    spread: dict[SpanEnd, float] = defaultdict(float)
    for (first, side), offset in offsets.items():
        row = list(holding(mesh).of_span[first].spans)
        if (first, side) not in row:
            row = [(span, 1 - entry) for span, entry in reversed(row)]
        row = row[row.index((first, side)) :]
        left = list(accumulate((mesh.spans[span].length for span, _ in reversed(row)), initial=0.0))[::-1]
        for (span, entry), near, far in zip(row, left, left[1:], strict=False):
            slope = offset / left[0] * (1 if entry == side else -1)
            spread[span, entry] += slope * near
            spread[span, 1 - entry] += slope * far
    return {end: offset for end, offset in spread.items() if offset}


def held_directions(support: Support) -> list[Vector]:
    """Unit vectors in global axes."""
    cos, sin = math.cos(math.radians(support.angle)), math.sin(math.radians(support.angle))
    axes: dict[Direction, Vector] = {"x": (cos, sin), "y": (-sin, cos)}
    return [axis for direction, axis in axes.items() if support.holds(direction)]


def holds_across(support: Support | None, axis: Vector) -> bool:
    """Whether a support keeps its node from moving square to a unit vector."""
    return support is not None and any(_sine(axis, held) >= IN_LINE for held in held_directions(support))


def _sine(first: Vector, second: Vector) -> float:
    return abs(first[0] * second[1] - first[1] * second[0])


def _lines(mesh: Mesh, idle: set[str]) -> Iterator[list[SpanEnd]]:
    """Each member's spans, with those of the members that carry on from it in line and in bending."""
    onward: dict[SpanEnd, SpanEnd] = {}
    for own in mesh.spans_of.values():
        onward |= {(near, 1): (far, 0) for near, far in pairwise(own)}
        onward |= {(far, 0): (near, 1) for near, far in pairwise(own)}
    for node in mesh.spans_at:
        ends = (end for end in mesh.held_at(node) if end not in onward)
        stiff = {end: mesh.away(end) for end in ends if mesh.spans[end[0]].member not in idle}
        facing = {
            end: [other for other, back in stiff.items() if math.dist((-x, -y), back) < IN_LINE]
            for end, (x, y) in stiff.items()
        }
        onward |= {end: to[0] for end, to in facing.items() if len(to) == 1 and facing[to[0]] == [end]}
    every = [(span, side) for side in (0, 1) for span in range(len(mesh.spans))]
    seen: set[int] = set()
    for start in sorted(every, key=onward.__contains__):  # a closed ring comes last
        line, end = list[SpanEnd](), start
        while end[0] not in seen:
            seen.add(end[0])
            line.append(end)
            end = onward.get((end[0], 1 - end[1]), end)
        if line:
            yield line


class _Bodies:
    """What supports do for a rigid body: 3×3 matrices over its two shifts and its turn, which add up."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._centre = np.mean([mesh.project.nodes[node] for node in mesh.spans_at], axis=0).tolist()
        self._of_node: dict[str, Array] = {}
        for node, support in mesh.project.supports.items():
            if node in mesh.spans_at:
                rows = [self.movement(node, held) for held in held_directions(support)]
                rows += [np.array([0.0, 0.0, 1.0])] * (bool(mesh.held_at(node)) and mesh.is_clamped(node))
                self._of_node[node] = sum((np.outer(row, row) for row in rows), np.zeros((3, 3)))
        self._connected = DisjointSet(mesh.spans_at)
        for span in mesh.spans:
            self._connected.merge(*span.nodes)
        # Of all that hangs together.
        self._whole: dict[str, Array] = defaultdict(lambda: np.zeros((3, 3)))
        for node, matrix in self._of_node.items():
            self._whole[self._connected[node]] += matrix

    def movement(self, node: str, direction: Vector) -> Array:
        """The node's movement in a direction, by each of the body's three."""
        x, y = (at - centre for at, centre in zip(self._mesh.project.nodes[node], self._centre, strict=True))
        return np.array([*direction, (x * direction[1] - y * direction[0]) / self._mesh.size])

    def touching(self, nodes: set[str], own: set[int]) -> list[tuple[list[SpanEnd], Array]]:
        """The pieces into which the frame falls without these nodes and spans: their ends, and their matrix.

        They grow side by side until only one still grows. That one is the rest, which is never walked.
        """
        spans, spans_at = self._mesh.spans, self._mesh.spans_at
        ends = [end for node in nodes for end in spans_at[node] if end[0] not in own]
        pieces = DisjointSet(span for span, _ in ends)  # each is known by the spans that it starts from
        piece_of, waiting = dict[str, int](), deque[str]()

        def meet(piece: int, node: str) -> None:
            if node in piece_of:
                pieces.merge(piece, piece_of[node])
            elif node not in nodes:
                piece_of[node] = piece
                waiting.append(node)

        for span, side in ends:
            meet(span, spans[span].nodes[1 - side])
        while True:
            _weld(pieces, [(span, spans[span].nodes[side]) for span, side in ends])
            if len(growing := {pieces[piece_of[node]] for node in waiting}) < 2:
                break
            for _ in range(len(waiting)):
                node = waiting.popleft()
                for span, side in spans_at[node]:
                    meet(piece_of[node], spans[span].nodes[1 - side])
        found: dict[int, tuple[list[SpanEnd], Array]] = defaultdict(lambda: ([], np.zeros((3, 3))))
        for end in ends:
            found[pieces[end[0]]][0].append(end)
        finished = [
            node for node in piece_of if node in self._of_node and pieces[piece_of[node]] not in growing
        ]
        for node in finished:
            found[pieces[piece_of[node]]][1][:] += self._of_node[node]
        for rest in growing:
            others = sum(self._of_node.get(node, 0.0) for node in (*nodes, *finished))
            found[rest][1][:] = self._whole[self._connected[next(iter(nodes))]] - others
        return list(found.values())


def _weld(pieces: DisjointSet, contacts: list[tuple[int, str]]) -> None:
    """Joins pieces that touch the same two nodes, for they move as one."""
    while True:
        there: dict[str, set[int]] = defaultdict(set)
        for piece, node in contacts:
            there[node].add(pieces[piece])
        shared = Counter(frozenset(pair) for own in there.values() for pair in combinations(own, 2))
        if not (pairs := [pair for pair, count in shared.items() if count > 1]):
            return
        for pair in pairs:
            pieces.merge(*pair)


class _Line:
    """A member's nodes are known here by their number along it."""

    def __init__(self, mesh: Mesh, spans: list[SpanEnd]) -> None:
        self._mesh, self._spans = mesh, spans
        last, side = spans[-1]
        ends = [*spans, (last, 1 - side)]
        self._nodes = [mesh.spans[span].nodes[side] for span, side in ends]
        self._stations = list(accumulate((mesh.spans[span].length for span, _ in spans), initial=0.0))
        ways = [complex(*mesh.away(end)) for end in spans]
        axes = [before + after or after for before, after in pairwise([ways[0], *ways, ways[-1]])]
        self._axes = [(axis.real / abs(axis), axis.imag / abs(axis)) for axis in axes]

    def stretches(self, bodies: _Bodies) -> Iterator[UnbracedRun]:
        held = self._held(bodies)
        for first, last in pairwise(sorted(held | {0, len(self._spans)})):
            yield UnbracedRun(
                tuple(self._spans[first:last]),
                (self._nodes[first], self._nodes[last]),
                (first not in held, last not in held),
                self._stations[last] - self._stations[first],
            )

    def _held(self, bodies: _Bodies) -> set[int]:
        mesh, number = self._mesh, {node: at for at, node in enumerate(self._nodes)}
        supports = [mesh.project.supports.get(node) for node in self._nodes]
        held = {at for at, support in enumerate(supports) if holds_across(support, self._axes[at])}
        pieces = []
        for ends, matrix in bodies.touching(set(number), {span for span, _ in self._spans}):
            at_nodes = [(number[mesh.spans[span].nodes[side]], span) for span, side in ends]
            pieces.append(({at for at, span in at_nodes if self._acts_across(at, span)}, matrix))
        while new := {at for piece in pieces for at in self._kept(bodies, *piece, held)} or {
            at for touched, _ in pieces for at in self._trussed(touched, held)
        }:
            held |= new
        return held

    def _acts_across(self, at: int, other: int) -> bool:
        """A bar that is pinned at both ends, and lies in line, can only push or pull along."""
        span = self._mesh.spans[other]
        is_link = span.is_pinned(0) and span.is_pinned(1)
        return not is_link or _sine(self._axes[at], (span.cos, span.sin)) >= IN_LINE

    def _kept(self, bodies: _Bodies, touched: set[int], matrix: Array, held: set[int]) -> list[int]:
        """The further nodes that a body keeps in place, by its own supports and the nodes that are held."""
        if not (loose := sorted(touched - held)):
            return []
        across = {
            at: bodies.movement(self._nodes[at], (-self._axes[at][1], self._axes[at][0])) for at in touched
        }
        springs = (np.outer(across[at], across[at]) for at in touched & held)
        stiffness = sum(springs, matrix + _SLACK * np.eye(3))
        # The member itself keeps the node from moving along it.
        along = np.array([bodies.movement(self._nodes[at], self._axes[at]) for at in loose])[:, :, None]
        force = np.array([across[at] for at in loose])[:, :, None]
        moves = force * np.linalg.solve(stiffness + along * along.transpose(0, 2, 1), force)
        return [at for at, move in zip(loose, moves.sum(axis=(1, 2)), strict=True) if move < _MOVES]

    def _trussed(self, touched: set[int], held: set[int]) -> set[int]:
        """As a truss holds a tie that rests on the walls a little beside its heels."""
        if len(touched) < 3:
            return set()
        first, last = min(touched), max(touched)
        before = max((at for at in held if at <= first), default=0)
        after = min((at for at in held if at >= last), default=len(self._spans))
        covered = self._stations[last] - self._stations[first]
        is_truss = covered >= _TRUSSED * (self._stations[after] - self._stations[before])
        return touched - held if is_truss else set()
