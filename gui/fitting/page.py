"""The Test data page."""

from collections.abc import Callable
from dataclasses import astuple, replace
from itertools import zip_longest
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QTabWidget, QWidget

from gui.document import Document
from gui.fitting.adopt import AdoptPanel
from gui.fitting.source import Choices, SourcePanel
from gui.follower import Follower
from gui.forms.controls import Complaint, Text, column
from gui.forms.layout import FLUSH, fixed_width, hbox, panel, prose, say, vbox
from gui.plots.base import Row
from gui.text import plain_label
from gui.views.chart import SeriesPlot
from gui.views.notices import texts
from gui.views.page import ResultPage
from gui.views.table import TableView
from gui.worker import Runner
from solver.language import N_, _
from solver.probability.fitting import Fit
from solver.project.model import Project
from solver.project.tables import Table
from solver.studies.samples.summary import SampleFit, fit_column
from solver.views import model
from solver.views.fitting import detail_tables, fit_charts, fits_table

_INVITATION = N_(
    "Open, drop or paste a table of test results, or of each year's greatest snow load or wind speed."
)


class CaptionedTable(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.table = Text(bold=True), TableView()
        self.title.setMargin(3)
        self.table.header().setMinimumSectionSize(56)
        column(self, self.title, self.table)

    def display(self, table: model.Table) -> None:
        self.title.setText(table.caption)
        self.table.display(replace(table, rows=table.rows[:1000]))


class PaperPlot(SeriesPlot):
    def __init__(self) -> None:
        super().__init__()
        self.result: SampleFit | None = None
        self.setMinimumSize(220, 190)
        self.legend.setColumnCount(2)

    def table(self) -> list[Row]:
        """Of Gumbel paper the periods themselves, and not their places on it."""
        if self.chart and self.chart.x_ticks and self.result and self.result.forecast:
            return [("period", "level", "low", "high"), *map(astuple, self.result.forecast.levels)]
        return super().table()


class FittingPage(ResultPage[SampleFit]):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.reader = Runner(self)
        self.runner = Follower(document, _fit, self, inputs=self._question, reads=(), starts="always")
        self.source, self.adopt = SourcePanel(document), AdoptPanel(document)
        self.summary, self.notices = plain_label(role="heading"), prose("warning")
        self.complaint, self.invitation = Complaint("error"), Text(_(_INVITATION), quiet=True)
        self.plots, self.fits = [PaperPlot() for _at in range(4)], CaptionedTable()
        self.details = QTabWidget()
        plots, tables = hbox(*((plot, 1) for plot in self.plots)), hbox((self.fits, 5), (self.details, 4))
        self.results = panel(self.summary, self.notices, (plots, 3), (tables, 2), margins=FLUSH)
        side = panel(self.source, vbox(self.adopt, margins=(0, 14, 0, 0)), ..., margins=(0, 0, 8, 0))
        hbox(
            fixed_width(320, side),
            (vbox(self.complaint, (self.invitation, 1), (self.results, 1)), 1),
            on=self,
        )
        self.invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setAcceptDrops(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.source.asked.connect(self._read)
        self.source.changed.connect(self.runner.run)
        self.fits.table.itemSelectionChanged.connect(self._plot)
        self.reader.result.connect(self.source.show_table)
        self.reader.failed.connect(self.complaint.say)
        self.reader.finished.connect(lambda: self.invitation.setText(_(_INVITATION)))
        self.follow(*self.plots)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.source.paste()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(_table_in(event) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _table_in(event):
            event.acceptProposedAction()
            self.source.open(path)

    def _read(self, read: Callable[[], Table]) -> None:
        self.runner.forget()
        self.runner.refresh()
        self.complaint.say("")
        self.reader.call(read)
        self.invitation.setText(_("Reading…"))

    def _question(self) -> tuple[Table, Choices] | None:
        return None if self.source.table is None else (self.source.table, self.source.choices)

    def show_state(self, is_stale: bool) -> None:
        if self.source.table is not None:
            self.complaint.say(self.runner.error)
        self.results.setEnabled(not is_stale)
        self.adopt.setEnabled(self.result is not None and not is_stale)

    def display(self, result: SampleFit | None) -> None:
        self.results.setVisible(result is not None)
        self.invitation.setVisible(result is None)
        self.adopt.set_sample(result)
        if result is None:
            return
        self.summary.setText(result.summary)
        say(self.notices, "\n".join(texts(result.notices)))
        while old := self.details.widget(0):
            self.details.removeTab(0)
            old.deleteLater()
        for title, table in detail_tables(result).items():
            self.details.addTab(view := CaptionedTable(), title)
            view.display(table)
        self.details.setCurrentIndex(1 if result.pairs else 0)
        self.fits.display(fits_table(result))
        self.fits.table.setCurrentIndex(self.fits.table.model().index(0, 0))

    def _plot(self) -> None:
        if self.result and isinstance(fit := self.fits.table.key_of(self.fits.table.currentItem()), Fit):
            for plot, chart in zip_longest(self.plots, fit_charts(self.result, fit)):
                plot.setVisible(chart is not None)
                plot.result = self.result
                plot.display(chart)


def _fit(project: Project, table: Table, choices: Choices) -> SampleFit:
    table = replace(table, decimal=choices.decimal)
    return fit_column(table, choices.column, paired_with=choices.paired_with, maxima=choices.maxima)


def _table_in(event: QDropEvent) -> Path | None:
    """A project is left to the window, which opens it."""
    paths = (Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
    return next((path for path in paths if path.suffix.lower() not in (".kingpost", ".json")), None)
