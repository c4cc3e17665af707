"""The plots below the drawing: reliability against time, what fails, and how the run converges."""

from PySide6.QtWidgets import QComboBox, QSplitter, QTabWidget

from gui.document import Document
from gui.follower import WhileShown
from gui.live import Live
from gui.plots.bars import BarChart
from gui.plots.convergence import ConvergencePlot
from gui.plots.years import Curve, YearsPlot, annual_curves
from gui.text import plain_tip
from solver.errors import Item
from solver.language import _
from solver.project.by_part import item_in
from solver.views.assessment import annual_curve, annual_or_cumulative, mode_bars, part_bars
from solver.years import when


class Results(QSplitter):
    """Only the plots in view are drawn. Of a whole roof, the truss in view stands beside the roof."""

    def __init__(self, document: Document, live: Live) -> None:
        super().__init__()
        self._document, self._live = document, live
        self._culprits: list[Item] = []
        self.beta, self.pf = YearsPlot("beta", compact=True), YearsPlot("pf", compact=True)
        self.modes, self.members, self.convergence = BarChart(), BarChart(), ConvergencePlot()
        self.period = QComboBox()
        self.period.setToolTip(plain_tip(annual_or_cumulative()))
        self.period.addItems([_("Annual"), _("Cumulative")])
        self.curves, self.details = QTabWidget(), QTabWidget()
        self.curves.addTab(self.beta, _("Reliability β"))
        self.curves.addTab(self.pf, _("Probability of failure"))
        self.curves.setCornerWidget(self.period)
        self.details.addTab(self.modes, _("What fails first"))
        self.details.addTab(self.members, _("Members"))
        self.details.addTab(self.convergence, _("Convergence"))
        self.details.setTabToolTip(0, _("The share of each way of failing in the slider's year"))
        self.details.setTabToolTip(1, _("The share and the β of each member in the slider's year"))
        for tabs, stretch in ((self.curves, 4), (self.details, 3)):
            self.addWidget(tabs)
            self.setStretchFactor(self.indexOf(tabs), stretch)
        self.setSizes([4000, 3000])
        self.setChildrenCollapsible(False)
        self.setMinimumHeight(150)
        for plot in (self.beta, self.pf):
            plot.year_picked.connect(document.set_year)
        for chart in (self.modes, self.members):
            chart.picked.connect(self._select)
        document.year_changed.connect(self._draw_year)
        document.roof_changed.connect(self._fade)
        document.assessment_changed.connect(self._assessed)
        live.runner.started.connect(self.convergence.forget)
        choices = self.period.currentIndexChanged, self.curves.currentChanged, self.details.currentChanged
        WhileShown(self, self._draw, document.assessment_changed, document.part_chosen, *choices)

    def _assessed(self) -> None:
        if self._document.assessment is None:
            self.convergence.forget()
        elif not self._live.is_quick:
            self.convergence.record(self._document.assessment)
        self._fade()

    def _fade(self) -> None:
        is_stale = self._document.assessment is not None and not self._live.is_current
        for plot in (self.beta, self.pf, self.modes, self.members, self.convergence):
            plot.set_stale(is_stale)

    def _draw(self) -> None:
        plot, result = self.pf if self.curves.currentIndex() else self.beta, self._document.assessment
        is_cumulative = self.period.currentIndex() == 1
        if result and is_cumulative and not result.cumulative:
            result = None  # a quick estimate is annual only
        plot.set_labels("", f"{self.period.currentText()} {'pf' if plot is self.pf else 'β'}")
        if result and self._live.is_quick:
            plot.set_message(_("Quick estimate"), place=(0.0, 1.0))
        else:
            plot.set_message("" if result else _("No result yet"))
        if result is None:
            plot.set_curves([])
        elif part := self._own():
            pairs = (_("Whole roof"), result), (part, result.trusses[part])
            if is_cumulative:
                plot.set_curves([Curve(name, one.years, one.cumulative) for name, one in pairs])
            else:
                plot.set_curves([annual_curve(*pair) for pair in pairs], result.target)
            plot.legend.anchor((0, 1), (0, 1), (8, -4))  # a truss's curve fills the top
        elif is_cumulative:
            plot.set_curves([Curve(_("Up to"), result.years, result.cumulative)])
        else:
            plot.set_curves(annual_curves(result), result.target)
        self._draw_year()

    def _own(self) -> str:
        """The truss in view, once it has curves of its own."""
        result, part = self._document.assessment, self._document.part or ""
        return part if result and len(result.project.trusses) > 1 and part in result.trusses else ""

    def _draw_year(self) -> None:
        for plot in (self.beta, self.pf):
            plot.set_year(self._document.year if plot.curves else None)
        result, year, chart = self._document.assessment, self._document.year, self.details.currentWidget()
        if not isinstance(chart, BarChart):
            self.convergence.set_year(year)
            return
        part = self._own()
        result = result.trusses[part] if result and part else result
        is_known = result is not None and year in result.years
        rows = (mode_bars if chart is self.modes else part_bars)(result, year) if result and is_known else []
        self._culprits = [item_in(part, item) for item, _bar in rows]
        chart.set_bars([bar for _item, bar in rows])
        if rows:
            shares = _("Shares in {year}", year=when(year))
            owner = part or (_("Whole roof") if self._document.project.trusses else "")
            chart.set_message(f"{owner}: {shares}" if owner else shares, place=(1.0, 1.0))
        else:
            chart.set_message(_("No failure found in this year") if is_known else _("No result yet"))

    def _select(self, index: int) -> None:
        item = self._culprits[index]
        self._document.select([item] if item[1] else [])
