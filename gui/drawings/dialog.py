"""What the dialogs share that read a file on a thread, preview it, and take it into the project."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QWidget

from gui.document import Document
from gui.editor.preview import Preview
from gui.forms.layout import Part, hbox, say
from gui.pages import Pages
from gui.text import plain_label
from gui.theme import set_role
from gui.worker import Runner
from solver.language import sentence
from solver.project.edits import Edit


class DrawingDialog(QDialog):
    """`summary` says how things stand. The button `take` is among the `buttons`, and bears the `verb`."""

    def __init__(self, document: Document, parent: QWidget | None, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.document, self.runner = document, Runner(self)
        self.summary = plain_label(role="heading", wrap=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.take = self.buttons.addButton(verb, QDialogButtonBox.ButtonRole.ActionRole)
        set_role(self.take, "primary")
        self.buttons.rejected.connect(self.reject)
        self.runner.failed.connect(self.refuse)
        self.finished.connect(self.runner.stop)

    def lay_out(self, *columns: Part) -> None:
        hbox(*columns, on=self)
        for button in self.findChildren(QPushButton):
            button.setAutoDefault(False)  # Enter finishes a field, not the dialog.
        self.resize(1040, 640)

    def refuse(self, error: Exception) -> None:
        say(self.summary, sentence(error), "error")

    def finish(self, label: str, edit: Edit, said: str = "") -> None:
        """Makes the edit and closes, or says why not. `said` is for the status bar."""
        if error := self.document.apply(label, edit):
            say(self.summary, sentence(error), "error")
            return
        if said:
            self.document.said.emit(said)
        if (window := self.parentWidget()) and (pages := window.findChild(Pages)):
            for drawing in pages.show_page().findChildren(Preview):
                drawing.fit()  # what was brought in may lie far from where the user was looking
        self.accept()
