"""The drawing of the open document, with a tool in hand."""

import math
import time
from collections.abc import Iterable

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QResizeEvent

from gui.document import Document
from gui.editor.board import Board
from gui.editor.layout import Layout
from gui.editor.paint.results import paint_mechanism
from gui.editor.snapping import Snap
from gui.editor.tools.base import Pointer, Tool
from gui.editor.tools.select import SelectTool
from gui.editor.typed import CoordinateEntry, typed_point
from solver.errors import InputError, MechanismError
from solver.language import N_, _
from solver.project.model import Point

SWING = 1.8  # s for a mechanism to move to and fro
_INVITATION = N_(
    "Click to start a member, or type 0 0 and Enter.   File ▸ New from template gives a whole truss."
)
_LEFT = Qt.MouseButton.LeftButton


class Canvas(Board):
    tool_changed = Signal()
    menu_wanted = Signal(QPointF)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.pointer: Pointer | None = None
        self._typed_snap: Snap | None = None  # the place that is being typed
        self.select_tool = SelectTool(self)
        self.tool: Tool = self.select_tool
        self._right_press: Pointer | None = None
        self._swing = QTimer(self, interval=33)
        self._swing.timeout.connect(self.update)
        self.entry = CoordinateEntry(self)
        self.entry.textChanged.connect(self._show_typed)
        self.entry.returnPressed.connect(self._take_typed)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAccessibleName(_("Drawing"))
        document.opened.connect(self._opened)
        document.project_changed.connect(self._project_changed)
        for signal in (document.selection_changed, document.year_changed, document.decay_updated):
            signal.connect(self._follow)
        for signal in (document.frame_changed, document.check_changed, document.assessment_changed):
            signal.connect(self._follow)
        self.tool_done.connect(self.use_select_tool)
        self._opened()

    def use(self, tool: Tool) -> None:
        self.tool.leave()
        self.tool = tool
        tool.refresh()
        self.setCursor(tool.cursor)
        self.setFocus()
        self.entry.clear()
        self._follow()
        self.tool_changed.emit()
        self.document.said.emit(_(tool.hint))

    def use_select_tool(self) -> None:
        self.use(self.select_tool)

    def escape(self) -> None:
        """Backs out by one step: what is typed, what is under way, the tool, the selection."""
        if self.entry.text():
            self.entry.clear()
        elif self.tool.cancel():
            self._refresh_overlay()
        elif self.tool is not self.select_tool:
            self.use_select_tool()
        else:
            self.document.select([])
        self.setFocus()

    def _opened(self) -> None:
        self.tool.forget()
        self.shapes, self.scene.marked = Layout(self.document.project), {}
        self._follow()
        self.fit()

    def _project_changed(self) -> None:
        before, project = self.shapes, self.document.project
        self.shapes = Layout(project, before)
        if not self._is_editing:
            self.tool.forget()
            was_shown, is_shown = (self._shows(each.nodes.values()) for each in (before.project, project))
            if (was_shown and not is_shown) or (project.backdrop and not before.project.backdrop):
                self.fit()
        self.tool.refresh()
        self.redraw()
        self._follow()

    def _shows(self, points: Iterable[Point]) -> bool:
        area = QRectF(self.rect()).adjusted(5, 5, -5, -5)
        return all(area.contains(self.viewport.to_screen(point)) for point in points)

    def _follow(self) -> None:
        document, scene = self.document, self.scene
        if self.shapes.project is not document.project:
            return  # the selection and the year are announced before the project
        shown, error = scene.shown, str(document.check_error or "").partition("\n")[0]
        changed = (scene.frame is None, scene.check_error) != (document.frame is None, error)
        changed |= (scene.year, scene.selection) != (document.year, document.selection)
        changed |= bool(document.project.movements) and scene.check is not document.check
        changed |= scene.decay is not document.updated_decay
        scene.year, scene.selection, scene.decay = document.year, document.selection, document.updated_decay
        scene.frame, scene.assessment = document.frame, document.assessment
        scene.check, scene.check_error = document.check, error
        if changed or scene.shown is not shown:
            self.redraw()
        if self._mechanism():
            self._swing.start()
        else:
            self._swing.stop()
        self._refresh_overlay()

    def _mechanism(self) -> MechanismError | None:
        """It keeps still while members are being drawn, when every truss is one for a while."""
        error = self.document.frame_error
        return error if isinstance(error, MechanismError) and self.tool is self.select_tool else None

    def _refresh_overlay(self) -> None:
        self.entry.ask(self.tool.prompt, always=self.tool is not self.select_tool)
        self.update()

    def paint_over(self, painter: QPainter) -> None:
        sheet, middle = self.sheet(painter), self.width() / 2
        if mechanism := self._mechanism():
            paint_mechanism(sheet, mechanism.motion, math.tau * time.monotonic() / SWING)
            text = _("A mechanism: it can move like this without any load")
            sheet.text(text, QPointF(middle, self.height() - 14), "error", "base")
        if not sheet.project.nodes and self.tool.origin is None and self.tool.prompt:
            sheet.text(_(_INVITATION), QPointF(middle, 24), "muted", "base")
        if self._typed_snap:
            self.tool.paint_place(sheet, self._typed_snap)
        elif self.pointer and not self.is_panning:
            self.tool.paint(sheet, self.pointer)

    def _typed(self) -> Point:
        towards = self.tool.snap(self.pointer).point if self.pointer else None
        return typed_point(self.entry.text(), self.tool.origin, towards)

    def _show_typed(self) -> None:
        try:
            self._typed_snap = Snap(self._typed()) if self.entry.text() else None
        except InputError:
            self._typed_snap = None  # not finished yet; Enter gives the reason
        self._refresh_overlay()

    def _take_typed(self) -> None:
        if not self.entry.text().strip():
            self.tool.cancel()
        else:
            try:
                point = self._typed()
            except InputError as error:
                self.document.said.emit(str(error))
                return
            self.tool.enter(point)
            if not self._shows([point]):
                self.fit(also=[point])
        self.entry.clear()
        self.setFocus()
        self._refresh_overlay()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.escape()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.hasFocus():
            self._take_typed()
        elif event.key() == Qt.Key.Key_Menu:
            self.menu_wanted.emit(self.pointer.pixel if self.pointer else QRectF(self.rect()).center())
        elif event.text() and event.text() in "0123456789-.,@" and self.tool.prompt:
            self.entry.setText(self.entry.text() + event.text())
            self.entry.setFocus()
        else:
            super().keyPressEvent(event)

    def _point(self, event: QMouseEvent) -> Pointer:
        keys, pixel = event.modifiers(), event.position()
        shift, control = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
        self.pointer = Pointer(pixel, self.viewport.to_world(pixel), shift in keys, control in keys)
        return self.pointer

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pointer = self._point(event)
        if event.button() == _LEFT:
            self.entry.clear()
            self.tool.press(pointer)
        else:
            self._right_press = pointer if event.button() == Qt.MouseButton.RightButton else None
            super().mousePressEvent(event)
        self._refresh_overlay()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pointer = self._point(event)
        if not self.is_panning:
            self.tool.move(pointer)
        elif self._right_press is None or pointer.has_left(self._right_press):
            self._right_press = None
            super().mouseMoveEvent(event)
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pointer = self._point(event)
        if event.button() == _LEFT:
            self.tool.release(pointer)
        else:
            super().mouseReleaseEvent(event)
            clicked, self._right_press = self._right_press, None
            if clicked and not self.tool.cancel():
                self.menu_wanted.emit(pointer.pixel)
        self._refresh_overlay()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == _LEFT:
            self.tool.double_click(self._point(event))
            self._refresh_overlay()
        else:
            self.mousePressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer = None
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.entry.move(8, self.height() - self.entry.height() - 8)
