"""The line in the drawing's corner that takes places: "3 1,5", "@0,5 0", "4<30" or just a length."""

import math
import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from solver.errors import InputError
from solver.language import N_, _
from solver.project.fields import LARGEST_NUMBER
from solver.project.model import Point
from solver.project.numbers import parse_number

SYNTAX = N_("x y,  @dx dy  or  length<angle")
# A bare comma is a decimal mark, unless the numbers around it have points.
_BETWEEN = re.compile(r"\s*;\s*|,?\s+")
_HELP = N_(
    "Just start typing, in metres, and press Enter:\n"
    "3 1,5\tthe point x = 3, y = 1.5\n@0,5 0\ta step from the last point\n"
    "4<30\t4 m at 30°\n4\t4 m towards the pointer"
)


def typed_point(text: str, origin: Point | None = None, towards: Point | None = None) -> Point:
    """Steps and lengths start at `origin`; a length by itself runs in the direction of `towards`.

    All is in m, and a typed angle in degrees anticlockwise from x.
    """
    text = text.strip()
    is_step, text = text.startswith("@"), text.removeprefix("@").strip()
    parts = text.split("<") if "<" in text else _BETWEEN.split(text)
    if len(parts) == 1 and "." in text and "," in text:
        parts = text.split(",")
    numbers = [parse_number(part.strip().removesuffix("°")) for part in parts]
    if max(map(abs, numbers)) > LARGEST_NUMBER:
        raise InputError(_("that is beyond any real place: type it in metres"))
    if len(numbers) == 2 and "<" not in text and not is_step:
        return numbers[0], numbers[1]
    if len(numbers) > 2 or origin is None or (len(numbers) == 1 and towards in (None, origin)):
        raise InputError(_("type x and y in metres with a space or a semicolon between them, such as 3 1,5"))
    if len(numbers) == 2 and "<" not in text:
        return origin[0] + numbers[0], origin[1] + numbers[1]
    x, y = towards or origin
    angle = math.radians(numbers[1]) if "<" in text else math.atan2(y - origin[1], x - origin[0])
    return origin[0] + numbers[0] * math.cos(angle), origin[1] + numbers[0] * math.sin(angle)


class CoordinateEntry(QLineEdit):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("place")
        self.setAccessibleName(_("Place"))
        self.setToolTip(_(_HELP))
        self.ask(N_("Mirror about"), always=False)  # the longest prompt
        width = self.fontMetrics().horizontalAdvance(self.placeholderText()) + 16
        self.resize(width, self.sizeHint().height())

    def ask(self, prompt: str, always: bool) -> None:
        """An empty `prompt` hides it. Unless `always`, it shows only while it has text."""
        self.setPlaceholderText(f"{_(prompt)}: {_(SYNTAX)}")
        self.setVisible(bool(prompt) and (always or bool(self.text())))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.accept()  # or the drawing would take it for a second Enter
