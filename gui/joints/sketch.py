"""A joint drawn to scale."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from gui.theme import theme
from solver.language import _
from solver.studies.joint import JointCapacity
from solver.views.figures import Dimension, Figure, Shape, figure_of

_GAP = 7.0  # pixels from an outline to its dimension line

Placing = Callable[[complex], complex]


class Sketch(QWidget):
    def __init__(self, height: int = 190) -> None:
        super().__init__()
        self.figure = Figure()
        self.setMinimumHeight(height)
        self.setAccessibleName(_("Sketch of the joint, in mm"))
        theme.changed.connect(self.update)

    def display(self, result: JointCapacity | None) -> None:
        self.show_figure(figure_of(result) if result else Figure())

    def show_figure(self, figure: Figure) -> None:
        self.figure = figure
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), theme.colour("base"))
            if not self.figure.shapes:
                return
            place = self._placing()
            for shape in self.figure.shapes:
                paint_shape(painter, shape, place)
            for dimension in self.figure.dimensions:
                _paint_dimension(painter, dimension, place)
            painter.setPen(theme.colour("muted"))
            corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
            painter.drawText(self.rect().adjusted(0, 0, -4, -2), corner, "mm")
            painter.setPen(theme.colour("text"))
            painter.drawText(QRectF(self.rect().adjusted(4, 2, 0, 0)), "\n".join(self.figure.labels))

    def _placing(self) -> Placing:
        """From mm to pixels, with room for the dimensions."""
        low, high = self.figure.bounds
        room = complex(self.width(), self.height())
        label = complex(self.fontMetrics().horizontalAdvance("tv,2 00"), self.fontMetrics().height())
        words = 1j * label.imag * len(self.figure.labels)
        size, free = high - low, room - words - 2 * label - 4 * complex(_GAP, _GAP)
        scale = min(free.real / size.real, free.imag / size.imag)
        return lambda point: (room + words) / 2 + max(scale, 0.01) * (point - (low + high) / 2).conjugate()


def _point(place: complex) -> QPointF:
    return QPointF(place.real, place.imag)


def paint_shape(painter: QPainter, shape: Shape, place: Placing) -> None:
    """`place` leads from the figure's mm to pixels."""
    outline = QPolygonF([_point(place(point)) for point in shape.points])
    fill, edge = {
        "timber": (QBrush(theme.colour("timber").darker(112)), "timber_edge"),
        "member": (QBrush(theme.colour("timber")), "timber_edge"),
        "peg": (QBrush(theme.colour("timber_edge")), "timber_edge"),
        "steel": (QBrush(theme.colour("steel")), "support"),
        "plate": (QBrush(theme.colour("steel", 0.55)), "support"),
        "wall": (QBrush(theme.colour("support"), Qt.BrushStyle.BDiagPattern), "support"),
        "decay": (QBrush(theme.colour("decay", 0.55)), ""),
        "hidden": (QBrush(), "text"),
        "gone": (QBrush(theme.colour("base")), "stale"),
        "crack": (QBrush(), "text"),
    }[shape.look]
    width = 2.0 if shape.look == "crack" else 1.0
    style = Qt.PenStyle.DashLine if shape.look == "hidden" else Qt.PenStyle.SolidLine
    painter.setPen(
        QPen(theme.colour(edge), width, style, Qt.PenCapStyle.FlatCap) if edge else Qt.PenStyle.NoPen
    )
    painter.setBrush(fill)
    if len(shape.points) == 2:
        painter.drawPolyline(outline)
    else:
        painter.drawPolygon(outline)


def _paint_dimension(painter: QPainter, dimension: Dimension, place: Placing) -> None:
    first, second = place(dimension.first), place(dimension.second)
    if first == second:
        return
    outwards = -1j * (second - first) / abs(second - first)
    painter.setPen(QPen(theme.colour("muted"), 1.0))
    painter.drawLine(_point(first + outwards * _GAP), _point(second + outwards * _GAP))
    for end in (first, second):
        painter.drawLine(_point(end + outwards * 3), _point(end + outwards * (_GAP + 3)))
    box = QRectF(
        0, 0, painter.fontMetrics().horizontalAdvance(dimension.text) + 2, painter.fontMetrics().height()
    )
    clear = _GAP + 2 + abs(outwards.real) * box.width() / 2 + abs(outwards.imag) * box.height() / 2
    box.moveCenter(_point((first + second) / 2 + outwards * clear))
    painter.setPen(theme.colour("text"))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, dimension.text)
