"""One year's sources of uncertainty, its likeliest failures, and the inputs that move its β."""

from collections.abc import Iterator
from html import escape

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QSpinBox, QWidget

from gui.document import Document
from gui.follower import Follower
from gui.forms.layout import call_now_and_on, hbox, prose, vbox
from gui.plots.bars import BarChart
from gui.run_bar import RunBar
from gui.text import plain_label
from gui.theme import set_role, theme
from gui.views.notices import texts
from gui.views.page import ResultPage
from gui.views.table import TableView
from solver.language import _, joined
from solver.project.model import Project
from solver.project.sameness import same_roof
from solver.questions.sensitivity import Sensitivity, sensitivity
from solver.views import sensitivity as views


class InfluenceView(ResultPage[Sensitivity]):
    """Works by itself while it is on show."""

    input_picked = Signal(str)  # a parameter's key

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.runner = Follower(
            document, self._study, self, inputs=self._chosen_year, pause=0.3, only_finished=True
        )
        self.run_bar = RunBar(self.runner)
        self.year = QSpinBox()
        self.year.setKeyboardTracking(False)
        self.year.setMinimumWidth(72)
        self.automatic = QCheckBox(_("When the target is reached, or else the last"))
        self.automatic.setChecked(True)
        self.advice, self.notices = prose("heading"), prose()
        self.key, self.hint = QLabel(), plain_label(role="muted")
        self.sources, self.changes = BarChart(), BarChart()
        self.failures, self.values = TableView(), TableView()
        self._lay_out()
        self.year.valueChanged.connect(self.runner.refresh)
        self.sources.picked.connect(self._pick_source)
        self.changes.picked.connect(self._pick_input)
        self.failures.picked.connect(lambda item: document.select([item]))
        document.opened.connect(lambda: self.automatic.setChecked(True))
        call_now_and_on(self._draw_key, theme.changed)
        self.follow(self.sources, self.changes, self.failures, self.values)
        call_now_and_on(self._offer_years, document.roof_changed, self.automatic.toggled)

    def _chosen_year(self) -> tuple[int | None]:
        return (None if self.automatic.isChecked() else self.year.value(),)

    def _study(self, project: Project, year: int | None) -> Iterator[Sensitivity]:
        """On the runner's thread. The window's curve of this roof spares the search for the year."""
        known = self._document.assessment
        if year is None and known is not None and known.finished and same_roof(known.project, project):
            year = known.critical_year
        return sensitivity(project, year)

    def _lay_out(self) -> None:
        label, grid = plain_label(_("Year")), QGridLayout()
        label.setBuddy(self.year)
        top = hbox(label, self.year, self.automatic, 12, (self.run_bar, 1))
        left: tuple[QWidget, ...] = self.key, self.sources, self.failures, self.values
        for row, part in enumerate(left):
            grid.addWidget(part, row, 0)
        self.failures.setFixedHeight(4 * (self.fontMetrics().height() + 10))
        grid.addWidget(self.hint, 0, 1)
        grid.addWidget(self.changes, 1, 1, 3, 1)
        for index in (0, 1):
            grid.setColumnStretch(index, 1)
        grid.setRowStretch(1, 3)
        grid.setRowStretch(3, 2)
        vbox(top, self.advice, (grid, 1), self.notices, on=self)

    def _draw_key(self) -> None:
        squares = (
            f"<span style='color: {theme.series(colour).name()}'>■</span> {escape(_(words))}"
            for words, colour in views.REMEDIES.values()
        )
        self.key.setText(" &nbsp; ".join(squares))

    def _offer_years(self) -> None:
        self.year.setEnabled(not self.automatic.isChecked())
        if timeline := self._document.project.timeline:
            with QSignalBlocker(self.year):
                self.year.setRange(timeline.assessed, timeline.until)
        self.runner.refresh()

    def show_state(self, is_stale: bool) -> None:
        result = self.result
        waiting = _("Searching for the likeliest failures…") if self.runner.is_busy else _("No result yet")
        for chart in (self.sources, self.changes):
            chart.set_message("" if result else waiting)
        self.notices.setEnabled(not is_stale)
        set_role(self.advice, "stale" if is_stale else "heading")
        if result and not is_stale:
            self.run_bar.say(views.sources_caption(result))

    def display(self, result: Sensitivity | None) -> None:
        notices = result.notices if result else ()
        self.advice.setText(result.advice if result else "")
        self.notices.setText("\n".join(texts(notices)))
        set_role(self.notices, "warning" if texts(notices, "warning") else "muted")
        self.failures.display(views.failures_table(result) if result else None)
        self.values.display(views.values_table(result) if result else None)
        if result is None:
            self.sources.set_bars(())
            self.changes.set_bars(())
            return
        self.sources.display(views.sources_chart(result))
        self.changes.display(chart := views.changes_chart(result))
        self.hint.setText(joined(chart.caption, _("Click one to try other values.")))
        if self.automatic.isChecked():
            with QSignalBlocker(self.year):
                self.year.setValue(result.year)

    def _pick_source(self, index: int) -> None:
        if self.result is not None:
            self._document.select([self.result.sources[index][0].item])

    def _pick_input(self, index: int) -> None:
        if self.result is not None:
            self.input_picked.emit(self.result.elasticities[index].parameter.key)
