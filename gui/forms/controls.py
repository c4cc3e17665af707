"""The small widgets that forms are made of. All show users' text as plain text."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QLabel,
    QLineEdit,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from gui.forms.layout import FLUSH, Part, fixed_width, hbox, say, scrolled, vbox
from gui.text import plain_tip
from gui.theme import theme
from solver.language import _, sentence

MIXED: Any = object()  # stands for values that differ between the selected items
MIXED_TEXT = _("mixed")
LABEL_WIDTH = 104
NARROW = QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon  # long entries do not widen it
_WRONG = "#d55e00"  # vermilion, which stands out on light and on dark
_DOUBTFUL = "#e6b400"


def common(values: Sequence[Any]) -> Any:
    """The one value that all of `values` have, or else MIXED."""
    return values[0] if all(value == values[0] for value in values) else MIXED


def is_undo_or_redo(event: QEvent) -> bool:
    """Whether Qt asks if a field wants these keys. With nothing typed, they belong to the project."""
    keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
    is_asked = event.type() == QEvent.Type.ShortcutOverride
    return is_asked and isinstance(event, QKeyEvent) and any(map(event.matches, keys))


class Entry(QLineEdit):
    """A line with its unit inside. `entered` comes on Enter or on leaving, if the text has changed."""

    entered = Signal(str)

    def __init__(self, name: str, unit: str = "", act: Callable[[str], object] | None = None) -> None:
        super().__init__()
        if act:
            self.entered.connect(act)
        self.setObjectName(name)
        self.setMinimumWidth(40)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._settled = ""
        self.set_unit(unit)
        self.editingFinished.connect(self._finish)

    def set_unit(self, unit: str) -> None:
        self.unit = _(unit)
        self.setTextMargins(0, 0, self.fontMetrics().horizontalAdvance(self.unit) + 4 if unit else 0, 0)
        self.update()

    def display(self, text: str, placeholder: str = "") -> None:
        """Leaves alone what the user is in the middle of typing."""
        self.setPlaceholderText(placeholder)
        typing = self.hasFocus() and self.text() != self._settled
        self._settled = text
        if not typing and text != self.text():
            self.setText(text)
            self.setCursorPosition(0)

    def abandon(self) -> None:
        self.setText(self._settled)

    def _finish(self) -> None:
        if self.text() != self._settled:
            self._settled = self.text()
            self.entered.emit(self.text())

    def event(self, event: QEvent) -> bool:
        if is_undo_or_redo(event) and self.text() == self._settled:
            event.ignore()
            return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._settled:
            self.abandon()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self.setCursorPosition(0)  # of a long text, the beginning says most

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setPen(self.palette().color(QPalette.ColorRole.PlaceholderText))
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(self.rect().adjusted(0, 0, -5, 0), right, self.unit)


class Choice(QComboBox):
    chosen = Signal(object)

    def __init__(self, name: str, act: Callable[[Any], object] | None = None) -> None:
        super().__init__()
        if act:
            self.chosen.connect(act)
        self.setObjectName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(50)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMaxVisibleItems(20)
        self._options: list[tuple[Any, str]] = []
        self.currentIndexChanged.connect(self._choose)

    def display(self, options: Iterable[tuple[Any, str]], value: Any) -> None:
        """`options` are values with their texts."""
        options = list(options)
        with QSignalBlocker(self):
            if options != self._options:
                self._options = options
                self.clear()
                self.addItems([text for _value, text in options])
            self.setPlaceholderText(MIXED_TEXT if value is MIXED else _("choose"))
            self.setCurrentIndex(next((i for i, option in enumerate(options) if option[0] == value), -1))

    def _choose(self, index: int) -> None:
        if index >= 0:
            self.chosen.emit(self._options[index][0])

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the panel must never change a value


class Tick(QCheckBox):
    ticked = Signal(bool)

    def __init__(
        self, name: str, text: str, hint: str = "", act: Callable[[bool], object] | None = None
    ) -> None:
        super().__init__(text.replace("&", "&&"))
        if act:
            self.ticked.connect(act)
        self.setToolTip(plain_tip(hint))
        self.setObjectName(name)
        self.checkStateChanged.connect(self._tick)

    def display(self, value: Any) -> None:
        state = Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
        with QSignalBlocker(self):
            self.setCheckState(Qt.CheckState.PartiallyChecked if value is MIXED else state)
            self.setTristate(value is MIXED)

    def _tick(self, state: Qt.CheckState) -> None:
        self.ticked.emit(state != Qt.CheckState.Unchecked)


class Text(QLabel):
    """Wraps, and never widens its panel."""

    def __init__(self, text: str = "", *, bold: bool = False, quiet: bool = False, name: str = "") -> None:
        super().__init__()
        self.setObjectName(name)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setMinimumWidth(40)
        self.setText(text)
        if bold:
            embolden(self)
        if quiet:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)


class Complaint(Text):
    """The reason why a value is wrong; hidden while there is none."""

    colour = _WRONG

    def __init__(self, name: str) -> None:
        super().__init__(name=name)
        self.hide()

    def say(self, message: str | Exception | None) -> None:
        if message:
            line, tint = self.colour, f"#28{self.colour[1:]}"
            self.setStyleSheet(f"border-left: 3px solid {line}; background: {tint}; padding: 3px")
        say(self, sentence(message or ""))


class Caution(Complaint):
    """The reason why a value is doubtful, though it is taken."""

    colour = _DOUBTFUL


def embolden(widget: QWidget, is_bold: bool = True) -> None:
    font = widget.font()
    if font.bold() != is_bold:
        font.setBold(is_bold)
        widget.setFont(font)


def button(name: str, text: str, hint: str = "", act: Callable[[], object] | None = None) -> QToolButton:
    """`name` is its object name, `text` what it shows, and `hint` its tool tip. A click calls `act`."""
    made = QToolButton()
    made.setObjectName(name)
    made.setText(text)
    made.setToolTip(plain_tip(hint))
    made.setAccessibleName(hint or text)
    if act:
        made.clicked.connect(lambda: act())
    return made


def icon_button(name: str, icon: str, hint: str, act: Callable[[], object] | None = None) -> QToolButton:
    """A `button` with one of QtAwesome's icons."""
    made = button(name, "", hint, act)
    made.setIcon(theme.icon(icon))
    made.setAutoRaise(True)
    return made


def remove_button(name: str, act: Callable[[], None]) -> QToolButton:
    """The small cross beside the entry `name` of a list."""
    made = button(f"{name}.remove", "×", _("Remove"), act)
    made.setAutoRaise(True)
    return made


def translated(texts: Mapping[Any, str]) -> list[tuple[Any, str]]:
    """A table of constants, as the options of a `Choice`."""
    return [(value, _(text)) for value, text in texts.items()]


def column(owner: QWidget, *parts: Part, indent: int = 0, margin: int = 0) -> QBoxLayout:
    """Gives `owner` a layout with `parts` close under each other. `indent` and `margin` are in pixels."""
    return vbox(*parts, on=owner, margins=(indent + margin, margin, margin, margin), gap=4)


def group(*parts: Part, indent: int = 0, margin: int = 0) -> QWidget:
    """A `column` as a widget of its own."""
    column(made := QWidget(), *parts, indent=indent, margin=margin)
    return made


def scrolling(*parts: Part) -> QScrollArea:
    """A `column` that scrolls up and down only."""
    area = scrolled(group(*parts, ..., margin=8))
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setMinimumWidth(300)
    return area


def row(label: str | None, *widgets: QWidget, hint: str = "") -> QWidget:
    """Widgets side by side, after a label of the width that all rows share."""
    made = QWidget()
    layout = hbox(on=made, margins=FLUSH, gap=4)
    if label is not None:
        layout.addWidget(fixed_width(LABEL_WIDTH, Text(label)))
        widgets[0].setAccessibleName(label)
    for widget in widgets:
        layout.addWidget(widget, 0 if isinstance(widget, QToolButton) else 1)
    made.setToolTip(plain_tip(hint))
    return made


def select_rows(view: QAbstractItemView, rows: Iterable[int]) -> None:
    """Selects just these `rows`, in one step."""
    model, selection = view.model(), QItemSelection()
    for line in rows:
        selection.select(model.index(line, 0), model.index(line, model.columnCount() - 1))
    view.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)


def discard(widget: QWidget, layout: QBoxLayout) -> None:
    """Safe while one of the widget's own signals is being handled."""
    for part in (widget, *widget.findChildren(QWidget)):
        part.blockSignals(True)
        part.setObjectName("")
    layout.removeWidget(widget)
    widget.hide()
    widget.deleteLater()


class Rows(QWidget):
    """Rows that come and go. `shown` holds them by their keys, from which `make` makes them."""

    def __init__(self, make: Callable[[Any], QWidget]) -> None:
        super().__init__()
        self._make, self._column = make, column(self)
        self.shown: dict[Any, Any] = {}

    def keep(self, keys: Collection[Any]) -> None:
        for key in self.shown.keys() - keys:
            discard(self.shown.pop(key), self._column)
        for index, key in enumerate(keys):
            if key not in self.shown:
                self.shown[key] = self._make(key)
                self._column.insertWidget(index, self.shown[key])
