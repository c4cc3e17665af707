"""The result of a typed problem: its β, its components, what drives it, and how it converged."""

from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from gui.forms.layout import prose
from gui.plots.bars import BarChart
from gui.plots.base import Plot
from gui.text import plain_label
from gui.theme import set_role
from gui.views.chart import SeriesPlot
from gui.views.notices import texts
from gui.views.table import TableView
from solver.language import _
from solver.studies.limit_states import ProblemResult
from solver.views import limit_states as views

_MOST_NOTICES = 6
_PLACES = (3, 0, 2), (5, 0, 2), (7, 0, 1), (7, 1, 1)  # each panel's row, column and width


class ResultView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.result: ProblemResult | None = None
        self.headline, self.standing, self.notices = (prose() for _at in range(3))
        self.components, self.points = TableView(), TableView()
        self.importance, self.history = BarChart(), SeriesPlot()
        self._panels: list[TableView | Plot] = [self.components, self.points, self.importance, self.history]
        self._titles = [plain_label(role="muted") for _panel in self._panels]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for index, label in enumerate((self.headline, self.standing, self.notices)):
            grid.addWidget(label, index, 0, 1, 2)
        for title, panel, (line, side, span) in zip(self._titles, self._panels, _PLACES, strict=True):
            panel.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
            panel.setMinimumHeight(72)
            grid.addWidget(title, line, side, 1, span)
            grid.addWidget(panel, line + 1, side, 1, span)
            grid.setRowStretch(line + 1, line)
            grid.setColumnStretch(side, 1)

    def display(self, result: ProblemResult | None, is_stale: bool) -> None:
        if result is not None and result is not self.result:
            self._draw(result)
        self.result = result
        for widget in (self.headline, self.standing, *self._titles, *self._panels):
            widget.setVisible(result is not None)
        self.notices.setVisible(bool(result and result.notices))
        for label, role in ((self.headline, "heading"), (self.standing, "muted"), (self.notices, "warning")):
            set_role(label, "stale" if is_stale else role)
        for panel in self._panels:
            panel.set_stale(is_stale)

    def _draw(self, result: ProblemResult) -> None:
        verdict = views.problem_verdict(result)
        self.headline.setText(verdict.title)
        self.standing.setText(verdict.text)
        self.notices.setText("\n".join(texts(result.notices[:_MOST_NOTICES])))
        for view, title, table in (
            (self.components, self._titles[0], views.components_table(result)),
            (self.points, self._titles[1], views.points_table(result)),
        ):
            title.setText(table.caption)
            if table != view.table:
                view.display(table)
        importance, history = views.importance_chart(result), views.history_chart(result)
        self._titles[2].setText(importance.title)
        self._titles[3].setText(history.title)
        if tuple(importance.bars) != self.importance.bars:
            self.importance.display(importance)
        self.history.display(history)
        if not len(history.series[0].x):
            self.history.set_message(_("Nothing to plot") if result.finished else "")
