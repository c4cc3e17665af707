"""A view's charts."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QGridLayout, QListWidget, QStackedWidget, QWidget

from gui.forms.layout import FLUSH, fixed_width, hbox, prose
from gui.plots.bars import BarChart
from gui.plots.base import Plot, pen
from gui.plots.years import YearsPlot
from gui.theme import theme
from solver.language import _
from solver.views.model import Chart, Series

_HEADROOM = 0.14  # of the height, for the legend

_DECADES = [(math.log10(step * 10**power), str(step * 10**power)) for power in range(4) for step in (1, 2, 5)]


class SeriesPlot(Plot):
    def __init__(self) -> None:
        self.chart: Chart | None = None
        super().__init__()
        self.legend.setColumnCount(4)

    def display(self, chart: Chart | None) -> None:
        self.chart = chart
        self.redraw()

    def redraw(self) -> None:
        self.reset()
        if (chart := self.chart) is None:
            return
        self.set_labels(chart.x_label, chart.y_label)
        self.plotItem.setLogMode("x" in chart.logarithmic, "y" in chart.logarithmic)
        along = math.log10 if "x" in chart.logarithmic else float
        x_ticks = [(along(place), text) for place, text in chart.x_ticks]
        y_ticks = _DECADES if chart.logarithmic == "xy" else chart.y_ticks
        for side, ticks in (("left", y_ticks), ("bottom", x_ticks)):
            self.plotItem.getAxis(side).setTicks([list(ticks)] if ticks else None)
        if chart.corner:
            self.legend.setColumnCount(1)
            self.legend.anchor(chart.corner, chart.corner)
        if chart.mark is not None:
            self.plotItem.addItem(
                pg.InfiniteLine(along(chart.mark), pen=pen(theme.colour("muted"), dashed=True))
            )
        for series in chart.series:
            self.add_line(series.x, series.y, series.name, series.colour, **_look(series))
            if series.shaded_to is not None:
                self.add_band(series.x, series.y, series.shaded_to, series.colour)
        if chart.limit is not None:
            colour = theme.colour("error")
            line = pg.InfiniteLine(chart.limit, 0, pen(colour, dashed=True))
            pg.InfLineLabel(line, position=0.0, color=colour, anchors=[(0, 1)] * 2).setText(chart.limit_label)
            self.plotItem.addItem(line)
        across, up = self.plotItem.vb.childrenBounds()
        if across and up:
            up = chart.y_range or up
            room = 0.0 if chart.corner else _HEADROOM * (up[1] - up[0] or 1.0)
            self.plotItem.setRange(xRange=across, yRange=(up[0], up[1] + room), padding=0.03)
        self.set_message("" if across and up else _("Too few samples to draw this."))


class ChartView(QStackedWidget):
    """Any one chart."""

    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self.series, self.years, self.bars = self._plots = SeriesPlot(), YearsPlot(), BarChart()
        for plot in self._plots:
            self.addWidget(plot)

    def display(self, chart: Chart | None) -> None:
        self.chart = chart
        if chart and (chart.bars or chart.curves):
            self.setCurrentWidget(plot := self.bars if chart.bars else self.years)
            plot.display(chart)
        else:
            self.setCurrentWidget(self.series)
            self.series.display(chart)

    def set_stale(self, stale: bool) -> None:
        for plot in self._plots:
            plot.set_stale(stale)


class ChartPair(QWidget):
    """Up to two charts, side by side. With none it takes no room."""

    def __init__(self) -> None:
        super().__init__()
        self.plots = ChartView(), ChartView()
        hbox(*self.plots, on=self, margins=FLUSH)

    def display(self, charts: Sequence[Chart]) -> None:
        self.setVisible(bool(charts))
        for plot, chart in zip_longest(self.plots, charts[:2]):
            plot.setVisible(chart is not None)
            plot.display(chart)


class ChartBrowser(QWidget):
    """One chart at a time, chosen from a list. It stays chosen when new results come."""

    def __init__(self) -> None:
        super().__init__()
        self._charts: dict[str, Chart] = {}
        self._wanted = ""
        self.titles, self.plot = fixed_width(250, QListWidget()), ChartView()
        self.caption = prose("muted")
        self.titles.setAccessibleName(_("Plots"))
        self.titles.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.titles, 0, 0, 2, 1)
        grid.addWidget(self.plot, 0, 1)
        grid.addWidget(self.caption, 1, 1)
        grid.setRowStretch(0, 1)
        self.titles.currentTextChanged.connect(self._choose)

    def display(self, charts: Sequence[Chart]) -> None:
        self._charts = {chart.title: chart for chart in charts}
        titles = list(self._charts)
        self.titles.setVisible(len(titles) > 1)
        with QSignalBlocker(self.titles):
            self.titles.clear()
            self.titles.addItems(titles)
            self.titles.setCurrentRow(titles.index(self._wanted) if self._wanted in titles else 0)
        self._draw(self._charts.get(self._wanted) or next(iter(charts), None))

    def set_stale(self, stale: bool) -> None:
        self.plot.set_stale(stale)

    def _choose(self, title: str) -> None:
        self._wanted = title
        self._draw(self._charts.get(title))

    def _draw(self, chart: Chart | None) -> None:
        self.caption.setText(chart.caption if chart else "")
        self.plot.display(chart)


def _look(series: Series) -> dict[str, Any]:
    colour = theme.series(series.colour)
    if series.style in ("line", "dashed"):
        return {"pen": pen(colour, 2, series.style == "dashed")}
    is_cloud = series.style == "cloud"
    colour.setAlphaF(0.5 if is_cloud else 1.0)
    symbols = {"symbol": "o", "symbolSize": 4 if is_cloud else 7, "symbolBrush": colour}
    return symbols | {"pen": None, "symbolPen": pg.mkPen(None)}
