"""What all tools share, and the small fields in which their options are set."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, QPointF, Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.editor.board import Board
from gui.editor.layout import Layout
from gui.editor.paint.sheet import DASHED, Sheet, pen, pixels, square
from gui.editor.snapping import Snap, Snapper
from gui.forms.controls import Choice, Entry
from gui.forms.layout import hbox
from gui.text import plain_label
from gui.theme import theme
from solver.errors import InputError
from solver.language import _
from solver.project.draft import tidy
from solver.project.model import Point
from solver.project.numbers import parse_number

SLACK = 4.0  # pixels by which a click may slip before it is a drag


@dataclass(frozen=True)
class Pointer:
    pixel: QPointF
    point: Point
    shift: bool = False
    control: bool = False

    def has_left(self, other: "Pointer") -> bool:
        return (self.pixel - other.pixel).manhattanLength() > SLACK


class Tool(QObject):
    """The canvas passes on the left button, the moves of the mouse and what is typed."""

    title = icon = key = hint = ""
    prompt = ""  # what can be typed, for a tool that takes places
    cursor = Qt.CursorShape.CrossCursor
    origin: Point | None = None  # where typed steps and lengths start

    def __init__(self, canvas: Board) -> None:
        super().__init__(canvas)
        self.canvas, self.document = canvas, canvas.document
        self.options: list[QWidget] = []
        self.build()

    def build(self) -> None:
        """Fills `options`, the fields that show while the tool is in hand."""

    def member_at(self, pointer: Pointer) -> str | None:
        return self.canvas.shapes.member_near(pointer.point, self.canvas.viewport.reach)

    def say(self, text: str) -> None:
        self.document.said.emit(text)

    def snap(self, pointer: Pointer, layout: Layout | None = None, moving: Collection[str] = ()) -> Snap:
        if pointer.control:
            return Snap(tidy((round(pointer.point[0], 3), round(pointer.point[1], 3))))
        snapper = Snapper(layout or self.canvas.shapes, self.canvas.viewport, self.origin, moving)
        return snapper.snap(pointer.point, pointer.shift)

    def along(self, member: str, pointer: Pointer) -> float:
        return Snapper(self.canvas.shapes, self.canvas.viewport).along(member, pointer.point)

    def refresh(self) -> None:
        """Brings the options up to date with the project."""

    def leave(self) -> None:
        self.cancel()

    def cancel(self) -> bool:
        """Gives up what is under way, and says whether there was anything."""
        return False

    def forget(self) -> None:
        """The project was changed from elsewhere, so what is under way no longer applies."""
        self.cancel()

    def press(self, pointer: Pointer) -> None:
        self.enter(self.snap(pointer).point)

    def move(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer) -> None: ...

    def double_click(self, pointer: Pointer) -> None:
        self.press(pointer)

    def enter(self, point: Point) -> None:
        """Takes a place, typed or clicked."""

    def paint(self, sheet: Sheet, pointer: Pointer) -> None:
        self.paint_place(sheet, self.snap(pointer))

    def paint_place(self, sheet: Sheet, snap: Snap) -> None:
        """Shows what would come of a place that is pointed at or typed."""
        paint_snap(sheet, snap, self.origin)


def paint_snap(sheet: Sheet, snap: Snap, origin: Point | None = None) -> None:
    """Marks where a click would land, with its distance and angle from `origin`, a point in m."""
    centre, (x, y) = sheet.at(snap.point), snap.point
    painter = sheet.use(pen("accent", 1.6), theme.colour("base", 0.5))
    if snap.node:
        sheet.circle(centre, 7.0)
    elif snap.kind == "midpoint":
        painter.drawPolygon([centre + corner for corner in pixels((0, -8), (7, 5), (-7, 5))])
    elif snap.member or snap.kind == "intersection":
        painter.drawRect(square(centre, 5))
    else:
        sheet.cross(centre, QPointF(6, 0), QPointF(0, 6))
    lines = [f"{x:.3f}; {y:.3f} m   {_(snap.kind)}".strip()]
    if origin is not None and origin != snap.point:
        sheet.use(pen("accent", 1.0, DASHED)).drawLine(sheet.at(origin), centre)
        angle = math.degrees(math.atan2(y - origin[1], x - origin[0]))
        lines.append(_("{length:.3f} m at {angle:.1f}°", length=math.dist(origin, snap.point), angle=angle))
    sheet.note(centre, lines)


class Picker(QWidget):
    """A labelled choice that keeps its value when its options change."""

    picked = Signal()

    def __init__(self, label: str, options: Sequence[tuple[Any, str]] = (), width: int = 110) -> None:
        super().__init__()
        self.value: Any = None
        self.box = Choice(label.lower())
        self.box.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # so that the keys stay with the drawing
        self.box.chosen.connect(self._pick)
        _lay_out(self, label, self.box, width)
        self.offer(options)

    def offer(self, options: Sequence[tuple[Any, str]]) -> None:
        if options:
            self.value = self.value if any(self.value == value for value, _text in options) else options[0][0]
        self.box.display(options, self.value)

    def _pick(self, value: Any) -> None:
        self.value = value
        self.picked.emit()


class Amount(QWidget):
    def __init__(self, label: str, unit: str, text: str, after: QWidget) -> None:
        """Enter hands the keys back to `after`."""
        super().__init__()
        self._label, self.entry = label, Entry(label.lower(), unit)
        self.entry.display(text)
        self.entry.returnPressed.connect(after.setFocus)
        _lay_out(self, label, self.entry, 60 + self.fontMetrics().horizontalAdvance(unit))

    def number(self) -> float:
        try:
            return parse_number(self.entry.text() or "0")
        except InputError as error:
            raise InputError(f"{self._label}: {error}") from None


def _lay_out(owner: QWidget, label: str, field: QWidget, width: int) -> None:
    field.setAccessibleName(label)
    field.setMaximumWidth(width)
    field.setMinimumWidth(min(width, 64))
    field.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    text = plain_label(label, "muted")
    hbox(text, (field, 1), on=owner, margins=(4, 0, 4, 0)).setSpacing(5)
    owner.setMaximumWidth(width + text.sizeHint().width() + 13)
