"""How the β of one year settles as a run goes on."""

import numpy as np
import pyqtgraph as pg

from gui.plots.base import Plot, Row, pen
from gui.theme import theme
from solver.language import _
from solver.probability.estimate import Probability, beta_of
from solver.questions.over_time.result import Assessment

_MOST_STEPS = 200


class ConvergencePlot(Plot):
    def __init__(self) -> None:
        super().__init__(_("Frame solutions, in thousands"), _("Annual β"))
        self._steps: list[tuple[int, dict[int, Probability]]] = []
        self._year = 0
        self._line = self.add_line([], [], symbol="o", symbolSize=4, symbolPen=None)
        self._edges = [pg.PlotCurveItem(), pg.PlotCurveItem()]
        self._band = pg.FillBetweenItem(*self._edges)
        self.plotItem.addItem(self._band)

    def forget(self) -> None:
        self._steps = []

    def record(self, assessment: Assessment) -> None:
        if len(self._steps) > _MOST_STEPS:
            del self._steps[1::2]
        self._steps.append((assessment.solves, dict(zip(assessment.years, assessment.annual, strict=True))))

    def set_year(self, year: int | None) -> None:
        """Whose β is shown."""
        self._year = year or 0
        self.redraw()

    def redraw(self) -> None:
        solves, betas, lowest, highest = np.array(self._points()).reshape(-1, 4).T
        self._line.setData(solves / 1000, betas, pen=pen(theme.series(0), 2), symbolBrush=theme.series(0))
        self._edges[0].setData(solves / 1000, lowest)
        self._edges[1].setData(solves / 1000, highest)
        self._band.setBrush(theme.colour("accent", 0.2))
        self.set_message("" if len(solves) else _("No estimate for this year yet"))
        for side in ("left", "bottom"):
            self.plotItem.showAxis(side, bool(len(solves)))
        if len(solves):
            self.plotItem.setXRange(0, max(solves[-1], 1) / 1000)
            self.plotItem.setYRange(lowest.min() - 0.02, highest.max() + 0.02)

    def table(self) -> list[Row]:
        return [
            (_("frame solutions"), _("beta in {year}", year=self._year), "beta_low", "beta_high"),
            *self._points(),
        ]

    def _points(self) -> list[tuple[int, float, float, float]]:
        found = [(solves, years[self._year]) for solves, years in self._steps if self._year in years]
        return [
            (solves, each.beta, beta_of(min(each.interval()[1], 0.999999)), beta_of(each.interval()[0]))
            for solves, each in found
            if 0 < each.pf < 1
        ]
