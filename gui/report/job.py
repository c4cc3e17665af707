"""The report's words: the office, the job's data, and the engineer's own text."""

from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QFocusEvent, QPixmap
from PySide6.QtWidgets import QLabel, QPlainTextEdit, QSizePolicy, QWidget

from gui.document import Document
from gui.forms.controls import Complaint, Text, button, column, row
from gui.forms.layout import call_now_and_on
from gui.forms.model_form import ModelForm
from gui.forms.spec import specs_of
from gui.places import settings
from gui.report.pictures import PictureReader, thumbnail
from solver.errors import InputError
from solver.language import _
from solver.project.edits import revised
from solver.project.job import LOGO_SIDE, Job

_LINES = ("office", "address", "client", "building", "number", "revision", "surveyed", "date")
_SIGNERS = ("author", "checker", "paper")
_PROSE = ("brief", "notes", "not_inspected", "opinion")
_OFFICE = {"office", "address", "logo"}
_REMEMBERED = "report/office"


def change_job(document: Document, label: str, **changes: Any) -> InputError | None:
    return document.apply(label, lambda project: revised(project, job=revised(project.job, **changes)))


class JobForm(QWidget):
    """Remembers the office, so that the next project can take it over."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.form, self.logo, self.complaint = ModelForm(Job, _LINES + _SIGNERS), QLabel(), Complaint("error")
        self.reader = PictureReader(self, document, LOGO_SIDE)
        choose = partial(self.reader.choose, _("Choose a logo"), many=False)
        self.choose = button("logo.choose", _("Choose…"), act=choose)
        self.remove = button(
            "logo.remove", _("Remove"), act=partial(self._change, _("Remove the logo"), logo=None)
        )
        self.recall = button(
            "office.recall", _("Use the last office"), _("Its name, address and logo."), self._recall
        )
        logo = row(_("Logo"), self.logo, self.choose, self.remove)
        column(self, self.recall, self.form, logo, self.complaint, ...)
        self.form.changed.connect(self._store)
        self.reader.read.connect(lambda pictures: self._change(_("Choose a logo"), logo=pictures[0]))
        self.reader.refused.connect(self.complaint.say)
        document.opened.connect(self.form.reset)
        call_now_and_on(self._show, document.project_changed)

    def _store(self, job: Job) -> None:
        self._change(_("Edit the job"), **{key: getattr(job, key) for key in _LINES + _SIGNERS})

    def _change(self, label: str, **changes: Any) -> None:
        before = self._document.project.job
        self.complaint.say(change_job(self._document, label, **changes))
        job = self._document.project.job
        if job.office and any(getattr(job, key) != getattr(before, key) for key in _OFFICE):
            settings().setValue(_REMEMBERED, job.model_dump_json(include=_OFFICE))

    def _recall(self) -> None:
        with suppress(ValueError):
            last = Job.model_validate_json(str(settings().value(_REMEMBERED, "")))
            self._change(_("Use the last office"), **{key: getattr(last, key) for key in _OFFICE})

    def _show(self) -> None:
        job = self._document.project.job
        self.form.set_value(job.model_copy(update={"logo": None, "photographs": ()}))
        self.logo.setPixmap(thumbnail(job.logo, 100, 30) if job.logo else QPixmap())
        self.remove.setEnabled(job.logo is not None)
        self.recall.setVisible(not job.office and settings().contains(_REMEMBERED))


class _Prose(QPlainTextEdit):
    left = Signal()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self.document().isModified():
            self.left.emit()


class TextForm(QWidget):
    """A text is stored on leaving its field. One that is refused stays there, to be shortened."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.complaint = document, Complaint("error")
        self.fields = {key: _Prose(tabChangesFocus=True) for key in _PROSE}
        rows = column(self)
        for key, field in self.fields.items():
            shown = specs_of(Job)[key].about
            field.setPlaceholderText(_(shown.help))
            field.setAccessibleName(_(shown.label))
            field.setMinimumHeight(60)
            field.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
            field.left.connect(partial(self._store, key))
            rows.addWidget(Text(_(shown.label)))
            rows.addWidget(field, 1)
        rows.addWidget(self.complaint)
        document.opened.connect(self._forget)
        call_now_and_on(self._show, document.project_changed)

    def _store(self, key: str) -> None:
        field = self.fields[key]
        error = change_job(self._document, _("Edit the report's text"), **{key: field.toPlainText()})
        field.document().setModified(error is not None)
        self.complaint.say(error)

    def _forget(self) -> None:
        self.complaint.say("")
        for field in self.fields.values():
            field.document().setModified(False)

    def _show(self) -> None:
        for key, field in self.fields.items():
            text = getattr(self._document.project.job, key)
            if not field.document().isModified() and field.toPlainText() != text:
                field.setPlainText(text)
