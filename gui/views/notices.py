"""A result's verdict and notices, as the pages show them."""

from collections.abc import Iterable

from PySide6.QtWidgets import QFrame, QLabel, QPlainTextEdit

from gui.forms.layout import prose
from solver.errors import Notice
from solver.language import _, joined, sentence


def texts(notices: Iterable[Notice], level: str = "") -> list[str]:
    """The messages of one `level`, or of all."""
    return [notice.message for notice in notices if level in ("", notice.level)]


def first_lines(lines: list[str], most: int = 3) -> str:
    """Past the first `most`, they are only counted."""
    if len(lines) > most:
        lines = [*lines[:most], _("And {count} more.", count=len(lines) - most)]
    return "\n".join(lines)


def first_warning(warnings: list[str], more: str) -> str:
    """`more` says where the others are, if there are any."""
    return joined(warnings[0], more) if len(warnings) > 1 else "".join(warnings)


def reason(error: Exception | None) -> str:
    """The first line of a refusal, as a sentence; empty where there is none."""
    return sentence(str(error).partition("\n")[0]) if error else ""


def verdict_label() -> QLabel:
    """The large line at the top of a page."""
    label = prose()
    label.setStyleSheet(f"font-weight: 600; font-size: {1.15 * label.font().pointSizeF():.1f}pt")
    return label


class Notes(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__(readOnly=True)
        self.setFrameShape(QFrame.Shape.NoFrame)

    def display(self, paragraphs: Iterable[str]) -> None:
        """The reader's place is kept while they stay the same."""
        if (text := "\n\n".join(paragraphs)) != self.toPlainText():
            self.setPlainText(text)
