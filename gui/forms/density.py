"""A small plot of a distribution's density."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QPen, QPolygonF
from PySide6.QtWidgets import QToolButton, QWidget

from solver.language import _
from solver.probability.distributions import Distribution
from solver.project.numbers import format_number

_POINTS = 64


def _paint_density(painter: QPainter, box: QRectF, known: Distribution, palette: QPalette) -> float:
    """Returns where the mean lies in the box."""
    colour = palette.color(QPalette.ColorRole.Highlight)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(colour, 1.3))
    low, high = known.fractile(0.002), known.fractile(0.99 if known.cov > 0.5 else 0.998)
    if not high > low:
        painter.drawLine(box.bottomLeft(), box.bottomRight())
        painter.drawLine(QPointF(box.center().x(), box.bottom()), QPointF(box.center().x(), box.top()))
        return box.center().x()
    shares = (np.arange(_POINTS) + 0.5) / _POINTS
    density = np.nan_to_num(known.pdf(low + shares * (high - low)), posinf=0.0)
    heights = density / (density.max() or 1.0) * box.height()
    curve = [
        QPointF(box.left() + s * box.width(), box.bottom() - h) for s, h in zip(shares, heights, strict=True)
    ]
    colour.setAlpha(70)
    painter.setBrush(colour)
    painter.drawPolygon(QPolygonF([box.bottomLeft(), *curve, box.bottomRight()]))
    return box.left() + (known.mean - low) / (high - low) * box.width()


class DensityButton(QToolButton):
    """Shows the shape at a glance, and opens the details."""

    known: Distribution | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            if self.known and self.known.sd:
                _paint_density(
                    painter, QRectF(self.rect()).adjusted(4, 5, -4, -5), self.known, self.palette()
                )
            else:
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, "±")


class DensityPlot(QWidget):
    known: Distribution | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.known is None:
            return
        line = self.fontMetrics().height()
        box = QRectF(self.rect()).adjusted(4, 2, -4, -line)
        with QPainter(self) as painter:
            x = _paint_density(painter, box, self.known, self.palette())
            painter.setPen(QPen(self.palette().color(QPalette.ColorRole.WindowText), 1, Qt.PenStyle.DashLine))
            painter.drawLine(QPointF(x, box.top()), QPointF(x, box.bottom()))
            mean, sd = format_number(self.known.mean, 4), format_number(self.known.sd, 3)
            below = QRectF(0, box.bottom(), self.width(), line)
            painter.drawText(below, Qt.AlignmentFlag.AlignCenter, _("mean {mean}, sd {sd}", mean=mean, sd=sd))
