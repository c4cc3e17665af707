"""A section with what decay and defects have left of it."""

from collections.abc import Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPainterPath, QPaintEvent, QPen, QPolygonF, QTransform
from PySide6.QtWidgets import QWidget

from gui.theme import theme
from solver.language import _
from solver.project.frame import Section
from solver.structure.decay import Loss
from solver.structure.profile import PLAIN, Profile


def sound_size(section: Section, loss: Loss, profile: Profile = PLAIN) -> tuple[float, float]:
    """The outer width and depth that are left, in mm."""
    (width, depth), (top, bottom, front, back) = profile.scaled(section), profile.trims
    width, depth = width - front - back, depth - top - bottom
    return max(width - loss.front - loss.back, 0.0), max(depth - loss.top - loss.bottom, 0.0)


class CrossSection(QWidget):
    """Seen along the member, with its front face on the left."""

    def __init__(self) -> None:
        super().__init__()
        self.section: Section | None = None
        self.loss, self.profile = Loss(), PLAIN
        self.setFixedHeight(128)

    def display(self, section: Section | None, loss: Loss, profile: Profile = PLAIN) -> None:
        self.section, self.loss, self.profile = section, loss, profile
        self.setVisible(section is not None)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.section is None:
            return
        (width, depth), line = self.profile.scaled(self.section), self.fontMetrics().height()
        scale = min((self.width() - 170) / width, (self.height() - 2 * line - 4) / depth)
        to_screen = QTransform(scale, 0, 0, scale, self.width() / 2, self.height() / 2)
        loss, (top, bottom, front, back) = self.loss, self.profile.trims
        whole = QRectF(-width / 2, -depth / 2, width, depth)  # in mm, from the member's axis
        trimmed = whole.adjusted(front, top, -back, -bottom)
        sound = trimmed.adjusted(loss.front, loss.top, -loss.back, -loss.bottom)
        hollow = QRectF(-loss.core_width / 2, -loss.core_depth / 2, loss.core_width, loss.core_depth)
        found, left = self._outline(trimmed), self._outline(sound).subtracted(self._outline(hollow))
        for cut in self._cuts(whole):
            found, left = found.subtracted(cut), left.subtracted(cut)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            outline, found = to_screen.map(self._outline(whole)), to_screen.map(found)
            painter.strokePath(outline, QPen(theme.colour("stale"), 1, Qt.PenStyle.DashLine))
            painter.fillPath(found, theme.colour("decay", 0.22))
            painter.fillPath(found, QBrush(theme.colour("decay"), Qt.BrushStyle.BDiagPattern))
            painter.strokePath(found, QPen(theme.colour("decay"), 1))
            painter.setBrush(theme.colour("timber"))
            painter.setPen(QPen(theme.colour("timber_edge"), 1.2))
            painter.drawPath(to_screen.map(left))
            painter.setPen(QPen(theme.colour("text"), 2, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
            for level, *depths in self.profile.fissures:
                y = trimmed.bottom() - level * trimmed.height()
                for x, reach in ((trimmed.left(), depths[0]), (trimmed.right(), -depths[1])):
                    painter.drawLine(to_screen.map(QLineF(x, y, x + reach, y)))
            self._label(painter, to_screen.mapRect(whole))

    def _cuts(self, whole: QRectF) -> Iterator[QPainterPath]:
        """Wane and mortises. Each reaches beyond the faces, so that no hair of timber is left there."""
        corners = whole.topLeft(), whole.topRight(), whole.bottomLeft(), whole.bottomRight()
        shapes = [
            QPolygonF([at + QPointF(x, y) * size for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1))])
            for at, size in zip(corners, self.profile.wane, strict=True)
            if size
        ]
        for bottom, top, back, front in self.profile.slots:
            slot = QRectF(QPointF(-front, -top), QPointF(-back, -bottom))
            shapes.append(QPolygonF(slot.intersected(whole.adjusted(-1, -1, 1, 1))))
        for shape in shapes:
            (path := QPainterPath()).addPolygon(shape)
            path.closeSubpath()
            yield path

    def _outline(self, box: QRectF) -> QPainterPath:
        path = QPainterPath()
        if not box.isEmpty():
            (path.addEllipse if self.section and self.section.is_round else path.addRect)(box)
        return path

    def _label(self, painter: QPainter, whole: QRectF) -> None:
        align, room = Qt.AlignmentFlag, QRectF(self.rect())
        places = {
            _("top"): (QRectF(0, 0, room.width(), whole.top() - 1), align.AlignHCenter | align.AlignBottom),
            _("bottom"): (room.adjusted(0, whole.bottom() + 1, 0, 0), align.AlignHCenter | align.AlignTop),
            _("front"): (
                QRectF(0, 0, whole.left() - 6, room.height()),
                align.AlignRight | align.AlignVCenter,
            ),
            _("back"): (room.adjusted(whole.right() + 6, 0, 0, 0), align.AlignLeft | align.AlignVCenter),
        }
        losses = self.loss.top, self.loss.bottom, self.loss.front, self.loss.back
        for (side, (box, flags)), loss, trim in zip(places.items(), losses, self.profile.trims, strict=True):
            depth = loss + trim
            painter.setPen(theme.colour("text" if depth else "muted"))
            painter.drawText(box, flags, f"{side} {depth:.{int(depth < 10)}f} mm" if depth else side)
