"""The survey's photographs and notes, with their captions, their places and their order."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated, Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QLabel, QListWidget, QListWidgetItem, QWidget

from gui.document import Document
from gui.follower import WhileShown
from gui.forms.controls import Complaint, Entry, column, icon_button, row
from gui.forms.layout import push_button
from gui.forms.model_form import ModelForm
from gui.report.job import change_job
from gui.report.pictures import PictureReader, thumbnail
from gui.theme import theme
from solver.language import N_, _
from solver.project.fields import About, Model
from solver.project.job import PHOTOGRAPH_SIDE, Photograph, Place
from solver.project.picture import Picture
from solver.project.pins import pins

_ICON = QSize(64, 48)
_PREVIEW = 330, 220  # pixels


class _Where(Model):
    place: Annotated[Place | None, About("Pinned")] = None


class PhotographList(QWidget):
    """A place is given as the file has it."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: tuple[Photograph, ...] = ()
        self._place: Any = None  # of the pictures that are being read
        self.reader, self.complaint = PictureReader(self, document, PHOTOGRAPH_SIDE), Complaint("error")
        self.list = QListWidget()
        self.list.setIconSize(_ICON)
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.caption = Entry("caption", act=lambda text: self.change(_("Edit a caption"), caption=text))
        self.preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.place = ModelForm(_Where, placeholders={"place": N_("nowhere"), "place.truss": N_("any")})
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.add = push_button(_("Photographs…"), lambda: self.add_photographs())
        self.note = push_button(_("Note"), lambda: self.add_note())
        for button in (self.add, self.note):
            button.setIcon(theme.icon("mdi6.plus"))
            button.setAutoDefault(False)  # in a dialog, Enter after a caption would press it
        self.up = icon_button("up", "mdi6.arrow-up", _("Move up"), lambda: self._move(-1))
        self.down = icon_button("down", "mdi6.arrow-down", _("Move down"), lambda: self._move(1))
        remove = partial(self._replace, _("Remove a photograph or note"), [])
        self.remove = icon_button("remove", "mdi6.trash-can-outline", _("Remove it"), remove)
        buttons = row(None, self.add, self.note, self.up, self.down, self.remove)
        column(self, buttons, (self.list, 1), self.preview, self.caption, self.place, self.complaint)
        self.place.changed.connect(lambda where: self.change(_("Move a pin"), place=where.place))
        self.list.currentRowChanged.connect(self._show_chosen)
        self.reader.read.connect(self._take)
        self.reader.refused.connect(self.complaint.say)
        self.reader.runner.started.connect(lambda: self.add.setEnabled(False))
        self.reader.runner.finished.connect(lambda: self.add.setEnabled(True))
        WhileShown(self, self._show, document.project_changed)
        self._show()

    def add_photographs(self, place: Any = None) -> None:
        self._place = place
        self.reader.choose(_("Add photographs"), many=True)

    def add_note(self, place: Any = None) -> None:
        self._append(_("Add a note"), [{"place": place}])

    def change(self, label: str, **changes: Any) -> None:
        """Of the chosen one."""
        if (at := self.list.currentRow()) >= 0:
            self._replace(label, [dict(self._shown[at]) | changes])

    def _store(self, label: str, photographs: Sequence[object]) -> None:
        self.complaint.say(change_job(self._document, label, photographs=tuple(photographs)))
        self._show()

    def _take(self, pictures: list[Picture]) -> None:
        self._append(_("Add photographs"), [{"picture": one, "place": self._place} for one in pictures])

    def _append(self, label: str, new: Sequence[object]) -> None:
        old = self._document.project.job.photographs
        self._store(label, [*old, *new])
        self.list.setCurrentRow(len(old))
        self.caption.setFocus()

    def _replace(self, label: str, new: Sequence[object]) -> None:
        if (at := self.list.currentRow()) >= 0:
            self._store(label, [*self._shown[:at], *new, *self._shown[at + 1 :]])

    def _move(self, step: int) -> None:
        at, photographs = self.list.currentRow(), list(self._shown)
        photographs.insert(at + step, photographs.pop(at))
        self._store(_("Move a photograph"), photographs)
        self.list.setCurrentRow(at + step)

    def _show(self) -> None:
        project, at = self._document.project, self.list.currentRow()
        if project.job.photographs != self._shown:
            self._shown = project.job.photographs
            with QSignalBlocker(self.list):
                self.list.clear()
                for pin in pins(project):
                    item = QListWidgetItem(f"{pin.label}. {pin.text or _('(no caption)')}", self.list)
                    if picture := pin.entry.picture:
                        item.setIcon(QIcon(thumbnail(picture, *_PREVIEW)))
                self.list.setCurrentRow(min(max(at, 0), len(self._shown) - 1))
        self._show_chosen()

    def _show_chosen(self) -> None:
        at, project = self.list.currentRow(), self._document.project
        entry = self._shown[at] if at >= 0 else Photograph()
        self.caption.display(entry.caption, _("Its caption") if entry.picture else _("What was seen"))
        self.preview.setPixmap(thumbnail(entry.picture, *_PREVIEW) if entry.picture else QPixmap())
        self.preview.setVisible(entry.picture is not None)
        self.place.set_value(_Where(place=entry.place), project)
        self.place.show_fields(**{"place.truss": project.trusses})
        for widget in (self.caption, self.remove, self.place):
            widget.setEnabled(at >= 0)
        self.up.setEnabled(at > 0)
        self.down.setEnabled(0 <= at < len(self._shown) - 1)
