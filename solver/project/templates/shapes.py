"""The outlines of the templates. x runs from the left support, y up from the supports."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Literal

from solver.language import N_
from solver.project.model import Point

Role = Literal["rafters", "ties", "webs"]


@dataclass(frozen=True)
class Bar:
    name: str
    role: Role
    start: Point
    end: Point

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    def passes(self, point: Point) -> bool:
        return math.dist(self.start, point) + math.dist(point, self.end) - self.length < 1e-7


@dataclass(frozen=True)
class TrussOutline:
    """`chord_force` and `web_force` are rough forces under 1 kN/m of plan, for proposing sections."""

    span: float
    slope: float  # of the roof, in radians
    bars: list[Bar]
    bay: float  # m of plan over which a rafter bends
    chord_force: float  # kN, horizontal
    web_force: float  # kN
    thrusts: bool = False  # without a tie, both supports are held
    web_angle: float = 0.0  # radians, at which the most heavily pressed web meets a chord, if that matters

    @property
    def rise(self) -> float:
        return max(point[1] for bar in self.bars for point in (bar.start, bar.end))


@dataclass(frozen=True)
class Shape:
    """Spans in m and pitches in degrees are the least, the usual and the greatest.

    `spacing` is the usual one between trusses, in m. `panels` is their usual number, or 0 for a shape
    without.
    """

    title: str
    draw: Callable[["Gable"], TrussOutline]
    spans: tuple[float, float, float]
    pitches: tuple[float, float, float]
    spacing: float
    panels: int = 0
    is_flat: bool = False


class Gable:
    """What a shape is drawn from: a span in m, a pitch in radians, and the bars that most gables have.

    `thrust` is span²/(4·rise), in kN under 1 kN/m of plan: twice that of a three-pinned frame.
    """

    def __init__(self, span: float, pitch: float, panels: int) -> None:
        self.span, self.pitch, self.panels = span, pitch, panels
        self.rise = round(span / 2 * math.tan(pitch), 3)
        self.thrust = span**2 / (4 * self.rise)
        self.rafters = self.pair("rafter", "rafters", self.low(0), self.high(0.5))
        self.tie = Bar("tie", "ties", self.low(0), self.low(1))
        self.king_post = Bar("king post", "webs", self.low(0.5), self.high(0.5))

    def low(self, share: float) -> Point:
        """The point on the tie at this `share` of the span, from the left."""
        return share * self.span, 0.0

    def high(self, share: float) -> Point:
        """The point on a rafter at this `share` of the span, from the left."""
        return share * self.span, 2 * min(share, 1 - share) * self.rise

    def pair(self, name: str, role: Role, start: Point, end: Point) -> list[Bar]:
        """The left bar from `start` to `end`, and its mirror image on the right."""
        first, last = ((self.span - x, y) for x, y in (start, end))
        return [Bar(f"left {name}", role, start, end), Bar(f"right {name}", role, first, last)]

    def outline(
        self, bars: list[Bar], bay: float, chord: float, web: float, thrusts: bool = False
    ) -> TrussOutline:
        """`bay` is a share of the span. `chord` and `web` are horizontal forces, as shares of `thrust`."""
        forces = chord * self.thrust, web * self.thrust / math.cos(self.pitch)
        return TrussOutline(self.span, self.pitch, self.rafters + bars, bay * self.span, *forces, thrusts)


def _king_post(roof: Gable) -> TrussOutline:
    return roof.outline([roof.tie, roof.king_post], 1 / 2, 0.5, 0.05)


def _king_post_with_struts(roof: Gable) -> TrussOutline:
    struts = roof.pair("strut", "webs", roof.low(0.5), roof.high(0.25))
    return roof.outline([roof.tie, roof.king_post, *struts], 1 / 4, 0.82, 0.32)


def _queen_post(roof: Gable) -> TrussOutline:
    posts = roof.pair("queen post", "webs", roof.low(1 / 3), roof.high(1 / 3))
    beam = Bar("straining beam", "webs", roof.high(1 / 3), roof.high(2 / 3))
    return roof.outline([roof.tie, *posts, beam], 1 / 3, 0.75, 0.55)


def _collar(roof: Gable) -> TrussOutline:
    collar = Bar("collar", "webs", roof.high(0.3), roof.high(0.7))
    return roof.outline([collar], 0.33, 0.78, 0.55, thrusts=True)


def _scissor(roof: Gable) -> TrussOutline:
    ties = roof.pair("tie", "ties", roof.low(0), roof.high(0.75))
    post = Bar("king post", "webs", (roof.span / 2, roof.rise / 3), roof.high(0.5))
    return roof.outline([*ties, post], 1 / 4, 1.2, 0.6)


def _fink(roof: Gable) -> TrussOutline:
    struts = roof.pair("strut", "webs", roof.low(1 / 3), roof.high(0.25))
    slings = roof.pair("sling", "webs", roof.low(1 / 3), roof.high(0.5))
    return roof.outline([roof.tie, *struts, *slings], 1 / 4, 0.82, 0.25)


def _panelled(roof: Gable, *, howe: bool) -> TrussOutline:
    """Howe's diagonals fall towards the middle and are pressed; Pratt's rise towards it and are pulled."""
    bars, panels = [roof.tie, roof.king_post], roof.panels
    for index in range(1, panels // 2):
        outer, inner = index / panels, (index + 1) / panels
        foot, head = (inner, outer) if howe else (outer, inner)
        bars += roof.pair(f"post {index}", "webs", roof.low(outer), roof.high(outer))
        bars += roof.pair(f"diagonal {index}", "webs", roof.low(foot), roof.high(head))
    return roof.outline(bars, 1 / panels, 1 - 0.8 / panels, 0.3)


def _flat(roof: Gable, depth: float, webs: list[Bar]) -> TrussOutline:
    """The pitch is that of its diagonals."""
    span, angle = roof.span, roof.pitch
    chords = [
        Bar("top chord", "rafters", (0, depth), (span, depth)),
        Bar("bottom chord", "ties", (0, 0), (span, 0)),
        *roof.pair("end post", "webs", (0, 0), (0, depth)),
    ]
    forces = span**2 / (8 * depth), span / 2 / math.sin(angle)
    return TrussOutline(span, 0.0, chords + webs, span / roof.panels, *forces, web_angle=angle)


def _warren(roof: Gable) -> TrussOutline:
    step = roof.span / roof.panels / 2
    depth = round(step * math.tan(roof.pitch), 3)
    zigzag = pairwise((index * step, depth * (index % 2)) for index in range(roof.panels + 1))
    webs = [bar for n, ends in enumerate(zigzag, 1) for bar in roof.pair(f"diagonal {n}", "webs", *ends)]
    return _flat(roof, depth, webs)


def _parallel_chord(roof: Gable) -> TrussOutline:
    step = roof.span / roof.panels
    depth = round(step * math.tan(roof.pitch), 3)
    webs = [Bar("middle post", "webs", (roof.span / 2, 0), (roof.span / 2, depth))]
    for index in range(roof.panels // 2):
        outer, inner = index * step, (index + 1) * step
        if index:
            webs += roof.pair(f"post {index}", "webs", (outer, 0), (outer, depth))
        webs += roof.pair(f"diagonal {index + 1}", "webs", (outer, 0), (inner, depth))
    return _flat(roof, depth, webs)


SHAPES = {
    "king-post": Shape(N_("King post truss"), _king_post, (3, 5, 8), (20, 35, 55), 2.5),
    "king-post-struts": Shape(
        N_("King post truss with struts"), _king_post_with_struts, (4, 8, 12), (20, 30, 55), 3
    ),
    "queen-post": Shape(N_("Queen post truss"), _queen_post, (6, 10, 14), (25, 35, 55), 3),
    "collar": Shape(N_("Collar roof"), _collar, (4, 7, 11), (30, 45, 60), 0.9),
    "scissor": Shape(N_("Scissor truss"), _scissor, (4, 8, 12), (30, 45, 60), 1.2),
    "howe": Shape(N_("Howe truss"), partial(_panelled, howe=True), (6, 12, 24), (15, 25, 45), 3, 6),
    "pratt": Shape(N_("Pratt truss"), partial(_panelled, howe=False), (6, 12, 24), (15, 25, 45), 3, 6),
    "fink": Shape(N_("Fink truss"), _fink, (4, 8, 14), (15, 30, 45), 1.2),
    "warren": Shape(N_("Warren truss"), _warren, (6, 15, 30), (45, 55, 65), 3, 6, is_flat=True),
    "parallel-chord": Shape(
        N_("Parallel chord truss"), _parallel_chord, (6, 15, 30), (35, 45, 55), 3, 8, is_flat=True
    ),
}
