"""Messages across the top of the window, which wait for an answer without being in the way."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QFrame, QPushButton

from gui.forms.controls import icon_button
from gui.forms.layout import hbox, push_button
from gui.text import plain_label
from gui.theme import set_role
from solver.language import _

Choices = Mapping[str, Callable[[], object]]


class _Message(NamedTuple):
    text: str
    role: str
    choices: Choices


class Banner(QFrame):
    """Shows the newest message; the one before it returns when that is answered or closed."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.label = plain_label(wrap=True)
        self.buttons: dict[str, QPushButton] = {}
        self._messages: list[_Message] = []
        self.close_button = icon_button("close", "mdi6.close", _("Close this message"))
        self.close_button.clicked.connect(self._dismiss)
        self._row = hbox((self.label, 1), self.close_button, on=self, margins=(14, 6, 6, 6))
        self.hide()

    def tell(self, text: str, role: str = "warning", choices: Choices | None = None) -> None:
        if role == "error" and self._messages and self._messages[-1].text == text:
            return  # a fault that recurs must not make the window flicker
        self.clear_errors()
        self._messages.append(_Message(text, role, choices or {}))
        self._show_newest()

    def clear_errors(self) -> None:
        self._messages = [message for message in self._messages if message.role != "error"]
        self._show_newest()

    def _dismiss(self) -> None:
        self._messages.pop()
        self._show_newest()

    def _choose(self, choice: Callable[[], object]) -> None:
        self._dismiss()
        choice()

    def _show_newest(self) -> None:
        for button in self.buttons.values():
            button.hide()
            button.deleteLater()
        self.buttons = {}
        self.setVisible(bool(self._messages))
        if not self._messages:
            return
        message = self._messages[-1]
        self.label.setText(message.text)
        set_role(self, message.role)
        for title, choice in message.choices.items():
            self.buttons[title] = button = push_button(title, partial(self._choose, choice))
            self._row.insertWidget(self._row.count() - 1, button)
