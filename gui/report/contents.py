"""The kind of report, which sections it has, and which inputs it varies."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from gui.document import Document
from gui.follower import WhileShown
from gui.forms.controls import NARROW, Choice, Text, column, row, translated
from gui.forms.layout import FLUSH, vbox
from gui.report.job import change_job
from solver.language import _
from solver.project.job import MOST_SWEEPS
from solver.questions.parameters import parameters
from solver.report.kinds import KINDS, LANGUAGES
from solver.report.titles import ON_REQUEST, OPTIONAL_SECTIONS, TITLES, left_out, sections_of


class Audience(QWidget):
    """`chosen` is the kind of report and its language."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.kind = Choice("kind", lambda kind: self._choose(kind, "en"))
        self.language = Choice("language", lambda language: self._choose("owner", language))
        self.kind.setAccessibleName(_("Kind of report"))
        self.language.setAccessibleName(_("Language"))
        self.language.setToolTip(_("Only the owner's pages are translated."))
        column(self, row(_("Kind"), self.kind), row(_("Language"), self.language))
        self.setContentsMargins(10, 0, 10, 0)
        self._choose("full", "en")

    def _choose(self, kind: str, language: str) -> None:
        self.chosen = kind, language
        self.kind.display(translated(KINDS), kind)
        self.language.display(LANGUAGES.items(), language)
        self.language.setEnabled(kind == "owner")
        self.changed.emit()


class Contents(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.ticks = {
            key: QCheckBox(_("{title} (slow)", title=_(title)) if key in ON_REQUEST else _(title))
            for key, title in TITLES.items()
        }
        self.sweeps = [
            QComboBox(minimumContentsLength=20, sizeAdjustPolicy=NARROW) for _box in range(MOST_SWEEPS)
        ]
        hint = Text(_("A section with nothing to say is left out by itself."), quiet=True)
        heading = Text(_("Under Sensitivity, show the curves for other values of:"))
        vbox(hint, *self.ticks.values(), 6, heading, *self.sweeps, ..., on=self, margins=FLUSH, gap=2)
        for key, tick in self.ticks.items():
            tick.setEnabled(key in OPTIONAL_SECTIONS)
            tick.clicked.connect(self._store_sections)
        for box in self.sweeps:
            box.setAccessibleName(_("An input to vary"))
            box.activated.connect(self._store_sweeps)
        WhileShown(self, self._show, document.project_changed)

    def show_kind(self, kind: str) -> None:
        for key, tick in self.ticks.items():
            tick.setVisible(key in sections_of(kind))

    def _store_sections(self) -> None:
        omitted = tuple(key for key in OPTIONAL_SECTIONS if not self.ticks[key].isChecked())
        included = tuple(key for key in ON_REQUEST if key not in omitted)
        change_job(self._document, _("Choose the report's sections"), omit=omitted, include=included)

    def _store_sweeps(self) -> None:
        keys = tuple(dict.fromkeys(filter(None, (box.currentData() for box in self.sweeps))))
        omitted = tuple(key for key in self._document.project.job.omit if not keys or key != "sensitivity")
        change_job(self._document, _("Choose inputs to vary"), sweeps=keys, omit=omitted)
        self._show()

    def _show(self) -> None:
        project = self._document.project
        omitted = left_out(project)
        for key, tick in self.ticks.items():
            tick.setChecked(key not in omitted)
        labels, chosen = {key: one.label for key, one in parameters(project).items()}, project.job.sweeps
        for at, box in enumerate(self.sweeps):
            box.setVisible(at <= len(chosen))
            box.clear()
            if at <= len(chosen):
                key = chosen[at] if at < len(chosen) else ""
                gone = {key: _("No longer there: {key}", key=key)} if key and key not in labels else {}
                for value, label in ({"": _("No input")} | gone | labels).items():
                    box.addItem(label, value)
                box.setCurrentIndex(box.findData(key))
