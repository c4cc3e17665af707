"""A section with what decay and defects have left of it."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.joints.sketch import paint_shape
from gui.theme import theme
from solver.language import _
from solver.project.frame import Section
from solver.structure.decay import Loss
from solver.structure.profile import PLAIN, Profile
from solver.views.cross_section import Cut


class CrossSection(QWidget):
    """Seen along the member, with its front face on the left."""

    def __init__(self) -> None:
        super().__init__()
        self.cut: Cut | None = None
        self.setFixedHeight(128)

    def display(self, section: Section | None, loss: Loss, profile: Profile = PLAIN) -> None:
        self.cut = Cut.of(section, loss, profile) if section else None
        self.setVisible(section is not None)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.cut is None:
            return
        (width, depth), line = self.cut.size, self.fontMetrics().height()
        scale = min((self.width() - 170) / width, (self.height() - 2 * line - 4) / depth)
        middle, whole = complex(self.width(), self.height()) / 2, QRectF(0, 0, scale * width, scale * depth)
        whole.moveCenter(QRectF(self.rect()).center())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for shape in self.cut.figure().shapes:
                paint_shape(painter, shape, lambda point: middle + scale * point.conjugate())
            self._label(painter, self.cut, whole)

    def _label(self, painter: QPainter, cut: Cut, whole: QRectF) -> None:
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
        for (side, (box, flags)), loss, trim in zip(
            places.items(), cut.loss[:4], cut.profile.trims, strict=True
        ):
            depth = loss + trim
            painter.setPen(theme.colour("text" if depth else "muted"))
            painter.drawText(box, flags, f"{side} {depth:.{int(depth < 10)}f} mm" if depth else side)
