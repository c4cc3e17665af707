"""A plan or an axonometric view of the roof, in the colours of its standings."""

import math
from collections.abc import Callable
from itertools import pairwise

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF, QTransform
from PySide6.QtWidgets import QWidget

from gui.editor.viewport import Viewport
from gui.text import plain_tip
from gui.theme import theme
from solver.errors import Item
from solver.formats import NONE
from solver.language import _
from solver.views.roof_plan import TURN, Drawing, Label, Stick, Stroke, axonometric, plan
from solver.views.roof_ranking import MEASURES, Measure, Reading, Standings

_REACH = 7.0  # px


class RoofPicture(QWidget):
    """A click picks a truss or a purlin. A drag turns the axonometric view."""

    picked = Signal(str, object)  # the part, and the item under the pointer or None

    def __init__(self, is_plan: bool) -> None:
        super().__init__()
        self._is_plan, self._turn, self._space = is_plan, TURN, list[Stick]()
        self.drawing: Drawing | None = None
        self.standings: Standings | None = None
        self.by: Measure = "utilisation"
        self._readings: dict[object, Reading] = {}
        self._order: list[str] = []
        self._is_stale, self._has_turned = False, False
        self._chosen: str | None = None
        self._hovered: Stroke | None = None
        self._pressed: tuple[QPointF, float] | None = None
        self.setMouseTracking(True)
        self.setMinimumSize(260, 130)
        self.setAccessibleName(_("Plan of the roof") if is_plan else _("Axonometric view of the roof"))
        theme.changed.connect(self.update)

    def show_roof(self, space: list[Stick]) -> None:
        self._space, self._hovered = space, None
        self.drawing = (plan(space) if self._is_plan else axonometric(space, self._turn)) if space else None
        self.update()

    def show_standings(self, standings: Standings, by: Measure, is_stale: bool, chosen: str | None) -> None:
        self.standings, self.by, self._is_stale, self._chosen = standings, by, is_stale, chosen
        self._readings, self._order = {}, standings.ranked(by)
        self.update()

    def pixel_of(self, stroke: Stroke) -> QPointF:
        """Its middle, on the screen."""
        first, second = stroke.points[0], stroke.points[:2][-1]  # a dot has only one
        return self._transform().map(QLineF(*first, *second)).pointAt(0.4)

    def colour_of(self, stroke: Stroke) -> QColor:
        if stroke.kind in ("wall", "decay"):
            return theme.colour("border" if stroke.kind == "wall" else "decay")
        if math.isnan(level := self._reading(stroke.part, stroke.item).level):
            return theme.colour("timber")
        return theme.colour("stale") if self._is_stale else theme.utilisation(level)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("base"))
            if self.drawing is None:
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            transform, marked = self._transform(), (self._chosen, self._hovered and self._hovered.part)
            for stroke in self.drawing.strokes:
                if stroke.kind != "joint" or self._reading(stroke.part, stroke.item).level > 0.7:
                    self._paint_stroke(painter, transform, stroke, stroke.part in marked)
            self._paint_labels(painter, transform, self.drawing.labels)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._has_turned = (event.position(), self._turn), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed and not self._is_plan:
            shift = event.position().x() - self._pressed[0].x()
            self._has_turned |= abs(shift) > _REACH
            if self._has_turned:
                self._turn = min(max(self._pressed[1] - shift / 4, -80.0), 80.0)
                self.show_roof(self._space)
                return
        self._hover(self._stroke_at(event.position()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pressed, stroke = None, self._stroke_at(event.position())
        if stroke and not self._has_turned and event.button() == Qt.MouseButton.LeftButton:
            self._hover(None)
            self.picked.emit(stroke.part, stroke.item)

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def _hover(self, stroke: Stroke | None) -> None:
        if stroke != self._hovered:
            self._hovered, tip = stroke, ""
            if stroke:
                cell = self._reading(stroke.part, stroke.item).cell
                tip = stroke.item[1] if stroke.item else stroke.part
                if cell != NONE and not self._is_stale:
                    tip += f": {_(MEASURES[self.by])} {cell}"
            self.setToolTip(plain_tip(tip))
            self.setCursor(Qt.CursorShape.PointingHandCursor if stroke else Qt.CursorShape.ArrowCursor)
            self.update()

    def _stroke_at(self, pixel: QPointF) -> Stroke | None:
        """The nearest; of those under the pointer, the foremost."""
        transform, point = self._transform(), complex(pixel.x(), pixel.y())
        strokes = [one for one in reversed(self.drawing.strokes if self.drawing else ()) if one.part]
        gaps = [max(_distance(point, one, transform.map), 2.0) for one in strokes]
        return strokes[gaps.index(min(gaps))] if gaps and min(gaps) <= _REACH else None

    def _reading(self, part: str, item: Item | None = None) -> Reading:
        if (key := item or part) not in self._readings and (standings := self.standings):
            self._readings[key] = (
                standings.of_item(item, self.by) if item else standings.of_part(part, self.by)
            )
        return self._readings.get(key, Reading())

    def _transform(self) -> QTransform:
        if self.drawing is None:
            return QTransform()
        (left, bottom, right, top), line = self.drawing.bounds, self.fontMetrics().height()
        beside = (self._size_of(one).width() for one in self.drawing.labels if one.towards[0])
        area = QRectF(self.rect()).adjusted(22, 14, -min(max(beside, default=0) + 22, 170), -2 * line - 14)
        view = Viewport()
        view.fit([(left, bottom), (right, top)], area)
        return view.transform()

    def _paint_stroke(
        self, painter: QPainter, transform: QTransform, stroke: Stroke, is_marked: bool
    ) -> None:
        line = transform.map(QPolygonF([QPointF(*point) for point in stroke.points]))
        width, colour = min(max(stroke.width * transform.m11(), 2.5), 9.0), self.colour_of(stroke)
        edge = colour if stroke.kind == "wall" else colour.darker(150)
        edge = theme.colour("accent") if is_marked else edge
        if len(stroke.points) == 1:
            painter.setPen(QPen(theme.colour("base") if stroke.kind == "decay" else edge, 1.0))
            painter.setBrush(colour)
            painter.drawEllipse(line.first(), *[width / 2 + (3.0 if stroke.kind == "decay" else 1.5)] * 2)
            return
        for ink, size in ((edge, width + (3.5 if is_marked else 1.2)), (colour, width)):
            painter.setPen(QPen(ink, size, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin))
            painter.drawPolyline(line)

    def _text(self, label: Label) -> str:
        """The plan has the figures, so the other view needs only the names."""
        cell = self._reading(label.part).cell
        gap = " " if label.towards[0] else "\n"
        return f"{label.part}{gap}{cell}" if self._is_plan and cell != NONE else label.part

    def _size_of(self, label: Label) -> QRectF:
        return QRectF(self.fontMetrics().boundingRect(0, 0, 0, 0, 0, self._text(label)))

    def _paint_labels(self, painter: QPainter, transform: QTransform, labels: tuple[Label, ...]) -> None:
        """In a crowd only the worst have theirs."""
        taken, order = list[QRectF](), self._order
        for label in sorted(labels, key=lambda one: order.index(one.part) if one.part in order else 0):
            box, (x, y) = self._size_of(label), label.towards
            gap = QPointF(x * (box.width() / 2 + 9), -y * (box.height() / 2 + 8))
            box.moveCenter(transform.map(QPointF(*label.point)) + gap)
            if not any(box.adjusted(-1, 2, 1, -2).intersects(other) for other in taken):
                taken.append(box)
                is_past = self._reading(label.part).level > 1
                painter.setPen(theme.colour("stale" if self._is_stale else "error" if is_past else "text"))
                painter.drawText(
                    box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, self._text(label)
                )


def _distance(point: complex, stroke: Stroke, on_screen: Callable[[QPointF], QPointF]) -> float:
    pixels = [complex(at.x(), at.y()) for at in (on_screen(QPointF(*each)) for each in stroke.points)]
    gaps = [abs(point - pixels[0])]
    for first, last in pairwise(pixels):
        share = min(max(((point - first) / (last - first)).real, 0.0), 1.0) if last != first else 0.0
        gaps.append(abs(point - first - share * (last - first)))
    return min(gaps)
