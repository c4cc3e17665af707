"""A painter with the drawing's pens, arrows and labels. Labels keep clear of each other and of timbers.

Radii, gaps and the widths of lines are in pixels.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from gui.editor.layout import Layout
from gui.editor.paint.label_space import LabelSpace
from gui.editor.viewport import Viewport
from gui.theme import theme
from solver.project.model import Point
from solver.project.timbers import Timber

MOST_LABELS = 300
CROWDED = 60.0  # pixels between nodes, below which not every member has room for a figure
DASHED = Qt.PenStyle.DashLine

Colour = QColor | str  # a text names a colour of the theme


def colour_of(colour: Colour) -> QColor:
    return theme.colour(colour) if isinstance(colour, str) else colour


def pen(colour: Colour, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    """A pen whose width is in pixels."""
    return _pen(colour_of(colour).rgba(), width, style)


@lru_cache(maxsize=512)
def _pen(rgba: int, width: float, style: Qt.PenStyle) -> QPen:
    return QPen(QColor.fromRgba(rgba), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def on_screen(direction: Point) -> QPointF:
    """A `direction` of the world, where y is up, as one of the screen, where y is down."""
    return QPointF(direction[0], -direction[1])


def pixels(*points: Point) -> list[QPointF]:
    return [QPointF(x, y) for x, y in points]


def square(centre: QPointF, half: float) -> QRectF:
    """`half` is half its side."""
    return QRectF(centre.x() - half, centre.y() - half, 2 * half, 2 * half)


class Spot(NamedTuple):
    """Where a label may go: its centre, and the direction of its text in the world."""

    centre: QPointF
    direction: Point = (1.0, 0.0)


class Sheet:
    def __init__(self, painter: QPainter, viewport: Viewport, layout: Layout, area: QRectF) -> None:
        self.painter, self.viewport, self.layout, self.area = painter, viewport, layout, area
        self.project, self.scale, self.at = layout.project, viewport.scale, viewport.to_screen
        self.mapped = viewport.transform().map
        font = QFont(painter.font())
        font.setPointSizeF(max(font.pointSizeF(), 9.0) * 0.9)
        painter.setFont(font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._metrics = QFontMetricsF(font)
        self.line_height = self._metrics.height()
        self.has_labels = True  # off, a large truss is painted several times as fast
        self._space = LabelSpace(area)
        self._labels: list[tuple[str, Spot, Colour, Colour | None]] = []

    def use(self, outline: QPen | None, fill: Colour | QBrush | None = None) -> QPainter:
        self.painter.setPen(outline or Qt.PenStyle.NoPen)
        self.painter.setBrush(theme.colour(fill) if isinstance(fill, str) else fill or Qt.BrushStyle.NoBrush)
        return self.painter

    @contextmanager
    def turned(self, origin: QPointF, degrees: float) -> Iterator[QPainter]:
        """Draws in pixels about an origin, turned anticlockwise."""
        self.painter.save()
        self.painter.translate(origin)
        self.painter.rotate(-degrees)
        try:
            yield self.painter
        finally:
            self.painter.restore()

    def node(self, name: str) -> QPointF:
        return self.at(self.project.nodes[name])

    def gap(self, node: str) -> float:
        """The pixels from a node to the face of its deepest timber."""
        return self.layout.reach(node) * self.scale

    @property
    def is_crowded(self) -> bool:
        return self.layout.usual_span * self.scale < CROWDED

    def spot_on(self, timber: Timber, position: float, offset: float = 0.0) -> Spot:
        """For text along a timber, at `position` and `offset` to its left, both in m."""
        return Spot(self.at(timber.at(position, offset)), timber.direction(position))

    def circle(self, centre: QPointF, radius: float) -> None:
        self.painter.drawEllipse(centre, radius, radius)

    def cross(self, centre: QPointF, *arms: QPointF) -> None:
        self.painter.drawLines([QLineF(centre - arm, centre + arm) for arm in arms])

    def band(self, timber: Timber, begin: float, end: float, half: float) -> None:
        """The strip along a timber, `half` wide on each side of its axis; all in m."""
        outline = timber.path(begin, end, half) + timber.path(begin, end, -half)[::-1]
        self.painter.drawPolygon(self.line_through(outline))

    def layer(
        self, timber: Timber, begin: float, end: float, face: int = 1, depth: float | None = None
    ) -> None:
        """The timber from its left (1) or right (-1) face to a `depth`, or right through; all in m."""
        self.painter.drawPolygon(self.line_through(timber.band(begin, end, face, depth)))

    def line_through(self, points: Iterable[Point]) -> QPolygonF:
        return QPolygonF([self.at(point) for point in points])

    def arrows(self, shafts: Iterable[QLineF], colour: Colour, width: float = 1.0) -> None:
        """Each points at the end of its line."""
        lines, painter = [], self.use(None, colour)
        for shaft in shafts:
            if (length := shaft.length()) >= 1:
                share = min(3.0 + 3.0 * width, length) / length
                x0, y0, x1, y1 = shaft.x1(), shaft.y1(), shaft.x2(), shaft.y2()
                dx, dy = (x1 - x0) * share, (y1 - y0) * share
                x, y = x1 - dx, y1 - dy
                barbs = QPointF(x - 0.4 * dy, y + 0.4 * dx), QPointF(x + 0.4 * dy, y - 0.4 * dx)
                painter.drawConvexPolygon([QPointF(x1, y1), *barbs])
                lines.append(QLineF(x0, y0, x, y))
        if lines:
            self.use(pen(colour, width)).drawLines(lines)

    def width_of(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text)

    def text(self, text: str, centre: QPointF, colour: Colour, fill: Colour | None = None) -> None:
        width = self.width_of(text) + 8
        box = QRectF(centre.x() - width / 2, centre.y() - self.line_height / 2, width, self.line_height)
        if fill is not None:
            self.use(None, fill).drawRoundedRect(box, 4, 4)
        self.painter.setPen(colour_of(colour))
        self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, text)

    def note(self, pixel: QPointF, lines: list[str]) -> None:
        """A small card beside a point, kept within the drawing."""
        if not lines:
            return
        width, height = max(map(self.width_of, lines)) + 12, len(lines) * self.line_height + 8
        left = max(min(pixel.x() + 16, self.area.width() - width - 2), 2)
        top = pixel.y() + 18 if pixel.y() + 20 + height < self.area.height() else pixel.y() - height - 14
        card = QRectF(left, top, width, height)
        self.use(pen("border"), theme.colour("raised", 0.95)).drawRoundedRect(card, 4, 4)
        for row, line in enumerate(lines):
            self.painter.setPen(theme.colour("muted" if row else "text"))
            baseline = top + 4 + row * self.line_height + self._metrics.ascent()
            self.painter.drawText(QPointF(left + 6, baseline), line)

    def keep_clear(self, box: QRectF) -> None:
        if self.has_labels:
            self._space.take_box(box)

    def keep_timbers_clear(self) -> None:
        if self.has_labels and self.layout.owners:
            ends = self.layout.segments * (self.scale, -self.scale) + (self.viewport.x, self.viewport.y)
            halves = [self.layout.timbers[name].half * self.scale for name in self.layout.owners]
            self._space.take_timbers(ends, halves)

    def label(
        self, text: str, spots: Iterable[Spot], colour: Colour, fill: Colour | None = None, over: bool = False
    ) -> bool:
        """Books the first free spot, for `write_labels`. With `over`, the label may lie on a timber."""
        if not self.has_labels or len(self._labels) >= MOST_LABELS:
            return False
        width = self.width_of(text) + (8 if fill else 4)
        for spot in spots:
            if self._space.book(spot.centre, spot.direction, width, self.line_height, over):
                self._labels.append((text, spot, colour, fill))
                return True
        return False

    def around(self, point: QPointF, text: str, gap: float, ways: Iterable[Point]) -> Iterator[Spot]:
        """Spots for level text beside a point, in each of some directions of the world."""
        reach_x, reach_y = gap + self.width_of(text) / 2, gap + self.line_height / 2
        return (Spot(point + QPointF(x * reach_x, -y * reach_y)) for x, y in ways)

    def write_labels(self) -> None:
        for text, spot, colour, fill in self._labels:
            degrees = math.degrees(math.atan2(spot.direction[1], spot.direction[0]))
            with self.turned(spot.centre, 90.5 - (90.5 - degrees) % 180):
                self.text(text, QPointF(), colour, fill)
