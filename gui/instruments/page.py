"""The project's drillings and loggers. Files come by a button, or are dropped on the window."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from gui.dialogs import files_to_open, folder_of
from gui.document import Document
from gui.follower import WhileShown
from gui.forms.controls import Complaint, Text
from gui.forms.layout import FLUSH, fixed_width, hbox, panel, push_button, scrolled, stacked, vbox
from gui.instruments.panels import DrillingPanel, LoggerPanel
from gui.theme import theme
from gui.views.notices import first_lines
from gui.worker import Runner
from solver.errors import InputError, Item
from solver.language import N_, _, sentence
from solver.project.edits import remove, revised
from solver.project.instruments import drill_files, logger_files
from solver.project.instruments.marks import drilling_of
from solver.project.instruments.moisture import logger_of
from solver.project.instruments.records import RECORD_SUFFIXES, Drilling, Logger
from solver.structure.instruments.adoption import add_record, placed

_INVITATION = N_(
    "Add the files of an IML or Rinntech resistance drill, or a logger's table of temperature and humidity.\n"
    "A drill file that is dropped on a member of the drawing is placed there."
)
_ICONS = {"drillings": "mdi6.screwdriver", "loggers": "mdi6.water-thermometer-outline"}

_Read = tuple[Drilling | Logger, int | None] | InputError  # a record with its file's year, or the refusal


class InstrumentsPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._items = document, list[Item]()
        self._waiting: list[tuple[Path, dict[str, Any]]] = []  # each file with its place
        self.runner, self.list, self.complaint = Runner(self), QListWidget(), Complaint("error")
        self.drilling, self.logger = DrillingPanel(document), LoggerPanel(document)
        self._panels = {one.collection: one for one in (self.drilling, self.logger)}
        self._invitation = Text(_(_INVITATION), quiet=True)
        self._invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._results = stacked(self._invitation, self.drilling, self.logger)
        self.add = push_button(_("Add files…"), self._choose)
        self.remove = push_button(_("Remove"), self._remove)
        self.list.setAccessibleName(_("Drillings and loggers"))
        self.list.setFixedHeight(96)
        forms = scrolled(panel(self.drilling.controls, self.logger.controls, margins=(0, 0, 4, 0)))
        side = panel(hbox(self.add, self.remove), self.list, (forms, 1), margins=FLUSH)
        hbox(fixed_width(300, side), (vbox(self.complaint, (self._results, 1)), 1), on=self)
        self.list.currentRowChanged.connect(self._show_current)
        self.runner.result.connect(self._keep)
        document.opened.connect(self._forget)
        WhileShown(self, self._show_project, document.project_changed)

    def take(self, paths: Sequence[Path], place: tuple[str, float] | None = None) -> None:
        """Reads and keeps the files. `place` is a member, and the m along it at which the holes are."""
        where = {"member": place[0], "at": math.floor(100 * place[1] + 1e-6) / 100} if place else {}
        self._waiting += [(path, where) for path in paths]
        files = [path for path, _where in self._waiting]
        self.runner.call(lambda: list(map(_read, files)))

    def _keep(self, outcomes: list[_Read]) -> None:
        project, refusals, last = self._document.project, [], None
        for outcome, (_path, where) in zip(outcomes, self._waiting, strict=False):
            try:
                if isinstance(outcome, InputError):
                    raise outcome
                record, year = outcome
                if isinstance(record, Drilling):
                    project, last = add_record(project, placed(project, record, year, **where))
                else:
                    project, last = add_record(project, revised(record, member=where.get("member")))
            except InputError as error:
                refusals.append(sentence(error))
        self._waiting = []
        self._document.apply(_("Add instruments' files"), lambda _old: project)
        self._show_project(last)
        self.complaint.say(first_lines(refusals))

    def _forget(self) -> None:
        self.runner.abandon()
        self._waiting = []

    def _choose(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in RECORD_SUFFIXES)
        kinds = _("Drill and logger files ({patterns});;All files (*)", patterns=patterns)
        self.take(files_to_open(self, _("Add files"), folder_of(self._document), kinds))

    def _remove(self) -> None:
        item = self._items[self.list.currentRow()]
        self._document.apply(_("Remove a record"), lambda project: remove(project, [item]))
        self._document.said.emit(_("Removed '{name}'. What was adopted from it stays.", name=item[1]))

    def _show_project(self, wanted: Item | None = None) -> None:
        row = self.list.currentRow()
        wanted = wanted or (self._items[row] if row >= 0 else None)
        self._items = [(key, name) for key in self._panels for name in getattr(self._document.project, key)]
        with QSignalBlocker(self.list):
            self.list.clear()
            for key, name in self._items:
                QListWidgetItem(theme.icon(_ICONS[key]), name, self.list)
            nearest = min(max(row, 0), len(self._items) - 1)
            self.list.setCurrentRow(self._items.index(wanted) if wanted in self._items else nearest)
        self._show_current(self.list.currentRow())

    def _show_current(self, row: int) -> None:
        key, name = self._items[row] if row >= 0 else ("", "")
        self.complaint.say("")
        self.remove.setEnabled(row >= 0)
        for one in self._panels.values():
            one.controls.setVisible(one.collection == key)
        self._results.setCurrentWidget(self._panels.get(key, self._invitation))
        if key:
            self._panels[key].show_record(name)


def _read(path: Path) -> _Read:
    try:
        if drill_files.is_drill_file(path):
            curves = drill_files.read_drill(path)
            return drilling_of(curves, path), curves.year
        return logger_of(logger_files.read_logger(path)), None
    except InputError as error:
        return error
