"""Which members carry the roof and the ceiling, and what shape the roof has.

Coordinates x and y, `left` and `right`, and positions along a member are in m.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from solver.errors import InputError, Item
from solver.language import N_, _, listed
from solver.project.model import TOLERANCE, Project
from solver.project.remembering import remembered
from solver.structure.stubs import stubs

ROOF: Item = ("roof", "")
STEEPEST_ROOF = 85.0  # degrees; steeper is a post or a wall
STEEPEST_CEILING = 10.0  # degrees, which allows for a cambered tie
FLAT = 5.0  # degrees, EN 1991-1-4 7.2.3
LARGEST_SAG = 0.025  # of a slope's length; within this it counts as one plane
LARGEST_STEP = 0.05  # m
LONGEST_TIE_END = 1.0  # m
LONGEST_SPIKE = 1.5  # m; a longer member that ends free may well carry roof or ceiling
MOST_NAMED = 6  # slopes whose pitches a description gives
_BEHIND = 1e6  # m
_FLAT_ROOF, _MONO_PITCH, _DUO_PITCH = N_("a flat roof"), N_("a mono-pitch roof"), N_("a duo-pitch roof")


@dataclass(frozen=True)
class RoofPiece:
    """A straight stretch of a member from left to right; `s0` and `s1` are positions along the member."""

    member: str
    x0: float
    y0: float
    s0: float
    x1: float
    y1: float
    s1: float

    @property
    def angle(self) -> float:
        """In degrees, positive where it rises to the right."""
        return math.degrees(math.atan2(self.y1 - self.y0, self.x1 - self.x0))

    def height(self, x: float) -> float:
        """Its y at this `x`."""
        return self.y0 + (self.y1 - self.y0) * (x - self.x0) / (self.x1 - self.x0)

    def position(self, x: float) -> float:
        """The distance from the member's first node at this `x`."""
        return max(0.0, self.s0 + (self.s1 - self.s0) * (x - self.x0) / (self.x1 - self.x0))

    def cut(self, x0: float, x1: float) -> "RoofPiece":
        near, far = ((x, self.height(x), self.position(x)) for x in (x0, x1))
        return RoofPiece(self.member, *near, *far)


@dataclass(frozen=True)
class Chain:
    """Pieces from left to right."""

    pieces: tuple[RoofPiece, ...]

    @property
    def left(self) -> float:
        return self.pieces[0].x0

    @property
    def right(self) -> float:
        return self.pieces[-1].x1

    @property
    def width(self) -> float:
        return self.right - self.left


@dataclass(frozen=True)
class Slope(Chain):
    """Pieces that lie in one plane."""

    @property
    def rise(self) -> float:
        return self.pieces[-1].y1 - self.pieces[0].y0

    @property
    def pitch(self) -> float:
        return round(math.degrees(math.atan2(abs(self.rise), self.width)), 9)

    @property
    def eaves(self) -> float:
        return self.left if self.rise >= 0 else self.right

    @property
    def top(self) -> float:
        return self.right if self.rise >= 0 else self.left

    def piece_at(self, x: float) -> RoofPiece:
        return next((piece for piece in self.pieces if x <= piece.x1), self.pieces[-1])

    def passes(self, x: float, y: float) -> bool:
        """Whether that point, in m, lies on it."""
        is_within = self.left - TOLERANCE <= x <= self.right + TOLERANCE
        return is_within and abs(self.piece_at(x).height(x) - y) <= TOLERANCE


@dataclass(frozen=True)
class RoofSide(Slope):
    """Slopes that lean the same way, such as the two of a mansard's side. Its pitch is their chord's."""

    slopes: tuple[Slope, ...]
    sense: int  # 1 where it rises to the right, -1 where it falls, 0 if flat
    step: float  # m that the roof jumps up at its left edge


@dataclass(frozen=True)
class Outline(Chain):
    """All that carries the roof. The ends of the `bare` members stick out beyond it."""

    slopes: tuple[Slope, ...]
    shape: str
    bare: tuple[str, ...]

    @property
    def is_plain(self) -> bool:
        """Whether it is one slope, or two that meet in a ridge."""
        return self.shape in (_FLAT_ROOF, _MONO_PITCH, _DUO_PITCH)

    def runs(self, flat: float) -> list[RoofSide]:
        """From left to right. A slope of less than `flat` degrees leans neither way."""
        runs: list[RoofSide] = []
        for slope in self.slopes:
            sense = 0 if slope.pitch < flat else 1 if slope.rise > 0 else -1
            jump = slope.pieces[0].y0 - runs[-1].pieces[-1].y1 if runs else 0.0
            run = RoofSide(slope.pieces, (slope,), sense, jump if abs(jump) > LARGEST_STEP else 0.0)
            if runs and not run.step and runs[-1].sense == sense:
                last = runs.pop()
                run = replace(last, pieces=last.pieces + run.pieces, slopes=last.slopes + run.slopes)
            runs.append(run)
        return runs

    @property
    def members(self) -> list[str]:
        return members_of(self.pieces)

    @property
    def description(self) -> str:
        shape = _(self.shape)
        if len(self.slopes) <= MOST_NAMED:
            pitches = listed((f"{slope.pitch:.1f}°" for slope in self.slopes), quoted=False)
            shape = _("{shape} of {pitches}", shape=shape, pitches=pitches)
        return _("{shape}, {width:.2f} m wide", shape=shape, width=self.width)


def valleys(runs: Sequence[RoofSide]) -> Iterator[tuple[RoofSide, RoofSide]]:
    """The falling and the rising side of each; a flat gutter may lie between them."""
    down = None
    for run in runs:
        if down and run.sense > 0 and not run.step:
            yield down, run
        if run.sense or run.step:
            down = run if run.sense < 0 else None


def members_of(pieces: Iterable[RoofPiece]) -> list[str]:
    return list(dict.fromkeys(piece.member for piece in pieces))


@remembered
def roof_outline(project: Project) -> Outline:
    """The roof lies on whatever is seen from above."""
    roles = project.roof.roles if project.roof else {}
    covered = [name for name in project.members if roles.get(name, "ceiling") == "ceiling"]
    pieces = _pieces(project, covered, STEEPEST_ROOF)
    seen = _seen_from(pieces, _spikes(project), above=True)
    if not seen:
        raise InputError(_("the roof loads have no rafter to act on: draw the truss first"), [ROOF])
    top, bare = _without_tie_ends(seen, pieces)
    for first, second in pairwise(top):
        if second.x0 - first.x1 > LARGEST_STEP:
            message = N_(
                "the roof has a gap between members '{first}' and '{second}': close it, or give a member "
                "that carries no roof the role 'bare'"
            )
            items = [("members", first.member), ("members", second.member)]
            raise InputError(_(message, first=first.member, second=second.member), items)
    steps = [at for at in range(1, len(top)) if abs(top[at].y0 - top[at - 1].y1) > LARGEST_STEP]
    slopes = tuple(one for begin, end in pairwise([0, *steps, len(top)]) for one in _planes(top[begin:end]))
    return Outline(tuple(top), slopes, N_("a stepped or sawtooth roof") if steps else _shape(slopes), bare)


def ceiling_pieces(project: Project, outline: Outline) -> list[RoofPiece]:
    """Those given the role, or else the lowest level members under the roof."""
    roles = project.roof.roles if project.roof else {}
    if named := [name for name, role in roles.items() if role == "ceiling"]:
        return _pieces(project, named, STEEPEST_ROOF)
    others = [name for name in project.members if name not in outline.members]
    lowest = _seen_from(_pieces(project, others, STEEPEST_CEILING), _spikes(project), above=False)
    return clipped(lowest, outline.left, outline.right)


def between_purlins(truss: Project, held: set[str]) -> dict[str, tuple[float, float]]:
    """Each rafter's typed buckling length out of the plane, and its longest stretch between purlins, in m.

    Only those that have such a length, and a purlin on one of the `held` nodes.
    """
    found = {}
    for name in roof_outline(truss).members:
        member, stations = truss.members[name], truss.stations(name)
        holds = [at for node, at in zip(member.nodes, stations, strict=True) if node in held]
        if holds and (given := member.buckling.out_of_plane):
            found[name] = given, max(far - near for near, far in pairwise([0.0, *holds, stations[-1]]))
    return found


def clipped(pieces: Iterable[RoofPiece], left: float, right: float) -> list[RoofPiece]:
    """What lies of the `pieces` between x = `left` and x = `right`."""
    spans = ((piece, max(piece.x0, left), min(piece.x1, right)) for piece in pieces)
    return [piece.cut(x0, x1) for piece, x0, x1 in spans if x1 - x0 > 1e-9]


def _pieces(project: Project, members: Iterable[str], steepest: float) -> list[RoofPiece]:
    pieces = []
    for name in members:
        points = zip(project.members[name].nodes, project.stations(name), strict=True)
        for ends in pairwise((*project.nodes[node], station) for node, station in points):
            piece = RoofPiece(name, *min(ends), *max(ends))
            if abs(piece.angle) <= steepest:
                pieces.append(piece)
    return pieces


def _spikes(project: Project) -> set[str]:
    return {name for name in stubs(project) if project.length(name) <= LONGEST_SPIKE}


def _seen_from(pieces: Sequence[RoofPiece], last: set[str], above: bool) -> list[RoofPiece]:
    """The `last` members are seen only where no other is, as at the eaves."""
    edges = np.unique([x for piece in pieces for x in (piece.x0, piece.x1)])
    middles = (edges[:-1] + edges[1:]) / 2
    best, owner = np.full(len(middles), -np.inf), np.full(len(middles), -1)
    for index, piece in enumerate(pieces):
        under = slice(*np.searchsorted(edges, (piece.x0, piece.x1)))
        heights = np.interp(middles[under], (piece.x0, piece.x1), (piece.y0, piece.y1)) * (1 if above else -1)
        heights -= _BEHIND * (piece.member in last)
        owner[under][heights > best[under]] = index
        best[under] = np.maximum(best[under], heights)
    seen = []
    for index, group in groupby(range(len(middles)), key=owner.__getitem__):
        strips = list(group)
        x0, x1 = float(edges[strips[0]]), float(edges[strips[-1] + 1])
        if index >= 0 and x1 - x0 >= TOLERANCE:
            seen.append(pieces[index].cut(x0, x1))
    return seen


def _without_tie_ends(
    seen: list[RoofPiece], pieces: Sequence[RoofPiece]
) -> tuple[list[RoofPiece], tuple[str, ...]]:
    """A tie that runs on a little past the rafter's foot is seen from above, but is no roof."""
    runs = [list(run) for _, run in groupby(seen, key=lambda piece: piece.member)]
    bare = []
    for end in (0, -1):
        run = runs[end]
        width = run[-1].x1 - run[0].x0
        whole = sum(piece.x1 - piece.x0 for piece in pieces if piece.member == run[0].member)
        if len(runs) > 1 and abs(run[0].angle) < FLAT and width <= min(LONGEST_TIE_END, whole / 2):
            bare.append(runs.pop(end)[0].member)
    return [piece for run in runs for piece in run], tuple(dict.fromkeys(bare))


def _shape(slopes: Sequence[Slope]) -> str:
    rises = [slope.rise > 0 for slope in slopes]
    steep = [slope.rise > 0 for slope in slopes if slope.pitch >= FLAT]
    if len(slopes) == 1:
        return _MONO_PITCH if steep else _FLAT_ROOF
    if rises == [True, False] and steep in ([], rises):
        return _DUO_PITCH if steep else _FLAT_ROOF
    if (False, True) in pairwise(steep):
        return N_("a roof with a valley (butterfly or multi-span)")
    if len(steep) < len(slopes):
        return N_("a roof with a flat part")
    return N_("a roof with broken slopes (mansard, sprocketed or curved)")


def _planes(pieces: list[RoofPiece]) -> list[Slope]:
    """Splits at a ridge, however low, and wherever a slope departs too far from its chord."""
    chord = replace(pieces[0], x1=pieces[-1].x1, y1=pieces[-1].y1)
    if not (joints := range(1, len(pieces))):
        return [Slope(tuple(pieces))]
    split = max(joints, key=lambda i: pieces[i].y0)
    if pieces[split].y0 <= max(chord.y0, chord.y1) + LARGEST_STEP:
        split = max(joints, key=lambda i: abs(pieces[i].y0 - chord.height(pieces[i].x0)))
        cosine = math.cos(math.radians(chord.angle))
        sag = abs(pieces[split].y0 - chord.height(pieces[split].x0)) * cosine
        if sag <= LARGEST_SAG * (chord.x1 - chord.x0) / cosine:
            return [Slope(tuple(pieces))]
    return _planes(pieces[:split]) + _planes(pieces[split:])
