"""Utilisation against the years, above β against the same years."""

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.follower import WhileShown
from gui.forms.layout import FLUSH, vbox
from gui.plots.base import Row
from gui.plots.years import YearsPlot, annual_curves
from gui.views.chart import SeriesPlot
from solver.errors import Item
from solver.language import _
from solver.questions.code_check.result import History
from solver.views.check import history_chart

_AXIS_WIDTH = 52  # pixels; the same for both plots, so that their years line up


class UtilisationPlot(SeriesPlot):
    def __init__(self) -> None:
        super().__init__()
        self.history: History | None = None
        self._item: Item | None = None
        self.legend.anchor((1, 1), (1, 1))

    def show_history(self, history: History | None, item: Item | None) -> None:
        if history is not self.history or item != self._item:
            self.history, self._item = history, item
            self.display(history_chart(history, [item] if item else []) if history else None)

    def redraw(self) -> None:
        super().redraw()
        if (history := self.history) is not None:
            first, timeline = history.years[0], history.project.timeline
            self.fit_years(first, timeline.until if timeline else first)

    def table(self) -> list[Row]:
        if (history := self.history) is None:
            return [("year",)]
        heading = ("year", "highest", *(name for _kind, name in history.items))
        return [heading, *zip(history.years, history.highest, *history.items.values(), strict=True)]


class OverTime(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.utilisation, self.beta = UtilisationPlot(), YearsPlot("beta")
        vbox(self.utilisation, self.beta, on=self, margins=FLUSH, gap=0)
        for plot in (self.utilisation, self.beta):
            plot.plotItem.getAxis("left").setWidth(_AXIS_WIDTH)
            plot.setMinimumHeight(130)
            plot.year_picked.connect(document.set_year)
        WhileShown(
            self, self._draw, document.assessment_changed, document.project_changed, document.year_changed
        )

    def _draw(self) -> None:
        document, result = self._document, self._document.assessment
        curves = annual_curves(result) if result else []
        self.beta.set_curves(curves, result.target if result else None)
        self.beta.set_labels(_("Year"), _("Annual β"))
        self.beta.set_message("" if result else _("No β yet"))
        self.beta.set_stale(result is not None and not document.holds(result.project))
        self.beta.set_year(document.year if result else None)
        self.utilisation.set_year(document.year)
