"""Undo and redo for a page that edits a file of its own, apart from the project."""

from collections.abc import Mapping
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QWidget

State = TypeVar("State")
# On every platform, whatever its standard.
HISTORY_KEYS = {"Undo": ["Ctrl+Z"], "Redo": ["Ctrl+Y", "Ctrl+Shift+Z"]}


class History(QObject, Generic[State]):
    changed = Signal()

    def __init__(self, first: State, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._states, self._position = [first], 0

    @property
    def present(self) -> State:
        return self._states[self._position]

    def can_move(self, steps: int) -> bool:
        return 0 <= self._position + steps < len(self._states)

    def move(self, steps: int) -> None:
        """−1 undoes, and 1 redoes."""
        if self.can_move(steps):
            self._position += steps
            self._announce()

    def push(self, state: State) -> None:
        if state != self.present:
            self._states[self._position + 1 :] = [state]
            self.move(1)

    def _announce(self) -> None:
        self.changed.emit()


class OwnFilePage(QWidget):
    """The keys for files and history go to its `buttons` of those names, and not to the project."""

    buttons: Mapping[str, QAbstractButton]

    def show_history(self, history: History[Any]) -> None:
        self.buttons["Undo"].setEnabled(history.can_move(-1))
        self.buttons["Redo"].setEnabled(history.can_move(1))

    def event(self, event: QEvent) -> bool:
        is_press = event.type() == QEvent.Type.KeyPress
        if isinstance(event, QKeyEvent) and (is_press or event.type() == QEvent.Type.ShortcutOverride):
            pressed = QKeySequence(event.keyCombination()).toString()
            for name in ("Open", "Save", "Undo", "Redo"):
                if event.matches(QKeySequence.StandardKey[name]) or pressed in HISTORY_KEYS.get(name, ()):
                    if is_press:
                        self.buttons[name].click()
                    event.accept()
                    return True
        return super().event(event)
