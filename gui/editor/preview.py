"""A drawing of any project that can be panned and zoomed, but not changed."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from gui.editor.layout import Layout
from gui.editor.paint.sheet import Sheet
from gui.editor.scene import Scene, paint_scene
from gui.editor.viewport import Viewport
from gui.theme import theme
from solver.project.model import Point, Project

REST = 250  # ms without movement, after which the drawing is painted in full
EMPTY_SHEET: list[Point] = [(0.0, 0.0), (10.0, 3.5)]  # m; room for a usual roof


class Preview(QWidget):
    """Change `scene` to choose what shows, then call `redraw`."""

    settled = Signal()  # a drag, pan or zoom has come to rest

    def __init__(self) -> None:
        super().__init__()
        self.scene = Scene(grid=False, legend=False)
        self.viewport = Viewport()
        self.shapes = Layout(Project())
        self.keeps_fitted = True
        self._picture: QPixmap | None = None
        self._panning_from: QPointF | None = None
        self._rest = QTimer(self, singleShot=True, interval=REST)
        self._rest.timeout.connect(self._settle)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 160)
        theme.changed.connect(self.redraw)

    def sizeHint(self) -> QSize:
        return QSize(560, 320)

    def show_project(self, project: Project) -> None:
        self.shapes = Layout(project)
        self.scene.year = project.timeline.assessed if project.timeline else 0
        self.fit()

    def mark(self, reason: str, members: Iterable[str]) -> None:
        """Outlines some members, with the reason in the key. No members take the mark away."""
        marked = self.scene.marked | {reason: tuple(members)}
        self.scene.marked = {key: names for key, names in marked.items() if names}
        self.redraw()

    def fit(self, also: Iterable[Point] = ()) -> None:
        """Leaves room for the loads above, and for supports and dimensions below and to the right."""
        project = self.shapes.project
        points = [*project.nodes.values(), *also]
        if project.backdrop and not project.members:
            points += project.backdrop.corners()
        side, rise = min(72.0, self.width() / 7), min(72.0, self.height() / 4.5)
        area = QRectF(self.rect()).adjusted(side, rise, -side, -rise * 0.92)
        self.viewport.fit(points if len(points) > 1 else points + EMPTY_SHEET, area)
        self.keeps_fitted = True
        self.redraw()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        """Enlarges by `factor` about a pixel, by default the middle one."""
        self.viewport.zoom(factor, QRectF(self.rect()).center() if about is None else about)
        self.keeps_fitted = False
        self.redraw()

    def keep_moving(self) -> None:
        self.scene.is_moving = True
        self._rest.start()

    def _settle(self) -> None:
        self.scene.is_moving = False
        self.redraw()
        self.settled.emit()

    def redraw(self) -> None:
        self._picture = None
        self.update()

    def sheet(self, painter: QPainter) -> Sheet:
        painter.setFont(self.font())
        return Sheet(painter, self.viewport, self.shapes, QRectF(self.rect()))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None or self._picture.devicePixelRatio() != self.devicePixelRatioF():
            self._picture = self._painted()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            self.paint_over(painter)

    def paint_over(self, painter: QPainter) -> None:
        """For what changes with every move of the mouse, over the picture that is kept."""

    def _painted(self) -> QPixmap:
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(theme.colour("base"))
        with QPainter(picture) as painter:
            paint_scene(self.sheet(painter), self.scene)
        return picture

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.keeps_fitted:
            self.fit()
        self.redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.keep_moving()
        self.zoom(1.2 ** (event.angleDelta().y() / 120), event.position())

    @property
    def is_panning(self) -> bool:
        return self._panning_from is not None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._panning_from = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._panning_from is not None:
            self.viewport.pan(event.position() - self._panning_from)
            self._panning_from, self.keeps_fitted = event.position(), False
            self.keep_moving()
            self.redraw()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._panning_from = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()
