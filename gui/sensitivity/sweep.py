"""One input at several values, as a family of curves."""

import re
from collections.abc import Iterator

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit

from gui.document import Document
from gui.follower import Follower, WhileShown
from gui.forms.controls import NARROW
from gui.forms.layout import prose, vbox
from gui.jobs import worded
from gui.plots.years import YearsPlot
from gui.run_bar import RunBar
from gui.text import plain_label
from gui.views.notices import texts
from gui.views.page import ResultPage
from gui.views.table import TableView
from solver.errors import InputError
from solver.formats import number
from solver.language import _
from solver.project.model import Project
from solver.project.numbers import format_number, parse_number
from solver.questions.parameters import Parameter, parameters
from solver.questions.sweep import Sweep, suggested_values, sweep
from solver.views.sweep import sweep_chart, sweep_note, verdicts_table

# A comma between digits is a decimal comma; before a space it only separates.
_SEPARATOR = re.compile(r",?[\s;]+")


def _sweep(project: Project, key: str | None, typed: tuple[str, ...]) -> Iterator[Sweep]:
    if key is None:
        raise InputError(_("choose an input from the list"))
    results = sweep(project, key, list(map(parse_number, typed)))
    return worded(results, lambda result: result.assessments[-1].compliance)


class SweepView(ResultPage[Sweep]):
    """The project itself is never changed."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._known: dict[str, Parameter] = {}
        self.runner = Follower(document, _sweep, self, inputs=self._question, starts="asked")
        self.run_bar = RunBar(self.runner)
        self.input = QComboBox(editable=True, maxVisibleItems=20, sizeAdjustPolicy=NARROW)
        self.input.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        if completer := self.input.completer():
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
        self.values = QLineEdit(placeholderText=_("Separated by spaces"))
        self.present, self.title = plain_label(role="muted"), prose("heading")
        self.notices = prose("warning")
        self.plot, self.table = YearsPlot(), TableView()
        self._lay_out()
        self.input.currentIndexChanged.connect(self._suggest)
        self.values.returnPressed.connect(self.runner.run)
        document.opened.connect(self.input.clear)
        self.follow(self.plot)
        WhileShown(self, self._list_inputs, document.roof_changed)

    def choose(self, key: str) -> None:
        self.input.setCurrentIndex(max(self.input.findData(key), 0))
        self.values.setFocus()

    def _lay_out(self) -> None:
        form = QGridLayout()
        for row, (text, field) in enumerate(((_("Input"), self.input), (_("Values"), self.values))):
            label = plain_label(text)
            label.setBuddy(field)
            form.addWidget(label, row, 0)
            form.addWidget(field, row, 1)
        form.addWidget(self.present, 0, 2)
        form.addWidget(self.run_bar, 1, 2)
        form.setColumnStretch(1, 1)
        form.setColumnStretch(2, 1)
        self.table.setMaximumHeight(130)
        vbox(form, self.title, (self.plot, 1), self.table, self.notices, on=self)

    def _question(self) -> tuple[str | None, tuple[str, ...]]:
        key = self.input.itemData(self.input.findText(self.input.currentText()))
        return key, tuple(filter(None, _SEPARATOR.split(self.values.text())))

    def _list_inputs(self) -> None:
        chosen, self._known = self.input.currentData(), parameters(self._document.project)
        with QSignalBlocker(self.input):
            self.input.clear()
            for key, one in self._known.items():
                self.input.addItem(one.label, key)
            self.input.setCurrentIndex(max(self.input.findData(chosen), 0))
        typed = self.values.text()
        self._suggest()
        if chosen in self._known:
            self.values.setText(typed)
        self.runner.refresh()

    def _suggest(self) -> None:
        one = self._known.get(self.input.currentData())
        self.values.setText("  ".join(map(format_number, suggested_values(one))) if one else "")
        self.present.setText(_("Now {value} {unit}", value=number(one.value), unit=one.unit) if one else "")

    def display(self, result: Sweep | None) -> None:
        chart = sweep_chart(result) if result else None
        self.title.setText(result.parameter.label if result else "")
        self.plot.set_curves(chart.curves if chart else (), chart.limit if chart else None)
        self.plot.set_message("" if result else _("Choose an input and its values, and press Run"))
        self.table.display(verdicts_table(result) if result else None)
        self.notices.setText("\n".join(texts(result.warnings)) if result else "")

    def show_state(self, is_stale: bool) -> None:
        result = self.result
        for widget in (self.title, self.table, self.notices):
            widget.setEnabled(not is_stale)
        if result and result.finished and not is_stale:
            self.run_bar.say(sweep_note(result))
