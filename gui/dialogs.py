"""Asking for files, and asking or warning in a box. `kinds` is Qt's filter, such as "Tables (*.csv)"."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

from gui.document import Document
from gui.text import plain_tip
from solver.language import _, sentence

Answer = QMessageBox.StandardButton


def folder_of(document: Document) -> Path:
    return document.path.parent if document.path else Path.home()


def file_to_open(parent: QWidget | None, title: str, folder: Path | str, kinds: str) -> Path | None:
    name = QFileDialog.getOpenFileName(parent, title, str(folder), kinds)[0]
    return Path(name) if name else None


def files_to_open(parent: QWidget, title: str, folder: Path | str, kinds: str) -> list[Path]:
    return [Path(name) for name in QFileDialog.getOpenFileNames(parent, title, str(folder), kinds)[0]]


def file_to_save(
    parent: QWidget, title: str, proposal: Path | str, kinds: str, *suffixes: str
) -> Path | None:
    """A name that has none of the `suffixes` is given the first."""
    return with_suffix(parent, QFileDialog.getSaveFileName(parent, title, str(proposal), kinds)[0], *suffixes)


def with_suffix(parent: QWidget, name: str, *suffixes: str) -> Path | None:
    """The file dialog has not asked about a name that is completed here. None if the user backs out."""
    if not name:
        return None
    if not suffixes or name.lower().endswith(suffixes):
        return Path(name)
    path = Path(name + suffixes[0])
    question = _("{name} exists already. Replace it?", name=path.name)
    return None if path.exists() and ask(parent, question, Answer.Yes | Answer.No) != Answer.Yes else path


def ask(parent: QWidget, question: str, answers: Answer, default: Answer = Answer.No) -> Answer:
    box = QMessageBox(QMessageBox.Icon.Question, "Kingpost", question, answers, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDefaultButton(default)
    answer = Answer(box.exec())
    box.deleteLater()
    return answer


def warn(parent: QWidget, title: str, error: Exception) -> None:
    QMessageBox.warning(parent, title, plain_tip(sentence(error)))


def finish_typing() -> None:
    """A field hands over its value when it loses the focus."""
    if field := QApplication.focusWidget():
        field.clearFocus()
        field.setFocus()
