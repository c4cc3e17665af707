"""Probabilities of failure against the years, as β or as pf on a logarithmic axis."""

import html
import math
from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QMouseEvent

from gui.plots.base import Plot, Row, pen
from gui.text import plain_tip
from gui.theme import theme
from solver.formats import beta_and_pf, target_beta
from solver.language import _
from solver.probability.distributions import Array
from solver.probability.estimate import Probability, beta_of, pf_of
from solver.questions.over_time.result import Assessment
from solver.questions.verdict import UNCREDITED
from solver.views.model import Chart, Curve

Scale = Literal["beta", "pf"]

_FEW_POINTS = 3  # so few are marked, and joined by a dashed line
_LABEL_WIDTH, _LABEL_HEIGHT = 0.2, 0.12  # the target's label, as shares of a small plot
_NEARLY_CERTAIN = 1 - 1e-6  # pf = 1 has no finite β
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def annual_curves(result: Assessment) -> list[Curve]:
    """For a plot of one roof."""
    return [Curve(_("In"), result.years, result.annual, uncredited=result.uncredited)]


class YearsPlot(Plot):
    """Curves with bands of two standard errors. A triangle marks a bound, where no sample failed."""

    def __init__(self, scale: Scale = "beta", compact: bool = False) -> None:
        super().__init__()
        self._is_compact, self._x_label = compact, ""
        self.axis_scale: Scale = scale
        self.curves: tuple[Curve, ...] = ()
        self.target: float | None = None
        self._traces: list[_Trace] = []
        self._legend_names: list[str] = []
        self._danger = pg.LinearRegionItem(orientation="horizontal", movable=False, pen=pg.mkPen(None))
        self._target_line = pg.InfiniteLine(angle=0, label=" ", labelOpts={"position": 0.0})
        self._target_line.label.anchors = [(0, 1), (0, 1)]
        self.plotItem.getAxis("bottom").setStyle(hideOverlappingLabels=False)  # keeps the last year
        self.plotItem.layout.setContentsMargins(4, 8, 18, 2)
        for item in (self._danger, self._target_line):
            self.plotItem.addItem(item, ignoreBounds=True)
        self.redraw()

    def set_curves(self, curves: Sequence[Curve], target: float | None = None) -> None:
        """`target` is a β, whatever the scale."""
        self.curves, self.target = tuple(curves), target
        self.redraw()

    def display(self, chart: Chart) -> None:
        self._x_label = chart.x_label
        self.set_curves(chart.curves, chart.limit)

    def redraw(self) -> None:
        is_beta = self.axis_scale == "beta"
        if not self._is_compact:  # a compact plot is labelled by its owner
            y_label = _("Reliability index β") if is_beta else _("Probability of failure")
            self.set_labels(self._x_label or _("Year"), y_label)
        for side in ("left", "bottom"):
            self.plotItem.showAxis(side, bool(self.curves))
        while len(self._traces) < len(self.curves):
            self._traces.append(_Trace(self.plotItem))
        while len(self._traces) > len(self.curves):
            for item in self._traces.pop().items:
                self.plotItem.removeItem(item)
        heights = [self._draw(index, curve) for index, curve in enumerate(self.curves)]
        self._draw_legend()
        self._fit(np.concatenate([*heights, self._draw_target()]))
        self._place_target_label()

    def table(self) -> list[Row]:
        heading = ("curve", "year", "pf", "beta", "cov", "pf_low", "pf_high")
        return [heading] + [
            (name, year, each.pf, each.beta, each.cov, *each.interval())
            for name, years, probabilities in self._series()
            for year, each in zip(years, probabilities, strict=True)
        ]

    def _series(self) -> Iterator[tuple[str, Sequence[int], Sequence[Probability]]]:
        for curve in self.curves:
            yield curve.name, curve.years, curve.probabilities
            if curve.uncredited:
                name = _(UNCREDITED) if len(self.curves) == 1 else f"{curve.name}, {_(UNCREDITED).lower()}"
                yield name, curve.years, curve.uncredited

    def point_at(self, event: QMouseEvent) -> None:
        year = round(self.place_of(event).x())
        lines = [
            f"{name or _('Year')} {year}: {beta_and_pf(probabilities[years.index(year)], self.target)}"
            for name, years, probabilities in self._series()
            if year in years
        ]
        self.setToolTip(plain_tip("\n".join(lines)))
        if self.curves:
            super().point_at(event)

    def _heights(self, pfs: Sequence[float]) -> Array:
        height = (lambda pf: beta_of(min(pf, _NEARLY_CERTAIN))) if self.axis_scale == "beta" else math.log10
        return np.array([height(pf) if pf > 0 else math.nan for pf in pfs])

    def _draw(self, index: int, curve: Curve) -> Array:
        years, trace = np.array(curve.years, dtype=float), self._traces[index]
        colour = theme.series(index if curve.colour is None else curve.colour)
        values = self._heights([each.pf for each in curve.probabilities])
        bounds = self._heights([0.0 if each.pf > 0 else each.bound or 0.0 for each in curve.probabilities])
        intervals = [each.interval() for each in curve.probabilities]
        edges = [self._heights([interval[side] for interval in intervals]) for side in (0, 1)]
        trace.show_line(years, values, colour, curve.dashed)
        trace.show_band(years, edges[0], edges[1], colour)
        trace.show_bounds(years, bounds, colour, upwards=self.axis_scale == "beta")
        bare = self._heights([each.pf or each.bound or 0.0 for each in curve.uncredited])
        trace.show_uncredited(years[: len(bare)], bare, colour)
        return np.concatenate([values, bounds, bare])

    def _draw_legend(self) -> None:
        pairs = list(zip(self.curves, self._traces, strict=True))
        entries = [(curve.name, trace.line) for curve, trace in pairs if curve.name and len(pairs) > 1]
        entries += [(_(UNCREDITED), trace.uncredited) for curve, trace in pairs if curve.uncredited][:1]
        if (names := [name for name, _line in entries]) != self._legend_names:
            self._legend_names = names
            self.legend.clear()
            for name, line in entries:
                self.legend.addItem(line, html.escape(name))
        corner = (1, 0) if self.axis_scale == "beta" else (1, 1)  # where a decaying roof leaves room
        self.legend.anchor(corner, corner)

    def _draw_target(self) -> Array:
        self._danger.setVisible(self.target is not None)
        self._target_line.setVisible(self.target is not None)
        if self.target is None:
            return np.empty(0)
        height = self._heights([pf_of(self.target)])
        self._danger.setRegion((height[0], -50 if self.axis_scale == "beta" else 50))
        self._danger.setBrush(theme.colour("error", 0.06))
        self._target_line.setValue(height[0])
        self._target_line.setPen(pen(theme.colour("error"), dashed=True))
        self._target_line.label.setFormat(_("Target β {target}", target=target_beta(self.target)))
        self._target_line.label.setColor(theme.colour("error"))
        return height

    def _place_target_label(self) -> None:
        """At the end and on the side of the line that the fewest curves pass; at best above its left end."""
        (low, high), height = self.viewRange()[1], self._target_line.value()
        room = _LABEL_HEIGHT * (high - low)
        rises = [
            self._heights([each.pf for each in own]) - height
            for curve in self.curves
            for own in (curve.probabilities, curve.uncredited)
        ]

        def crossings(place: tuple[int, int]) -> int:
            is_right, is_under = place
            count = 0
            for rise in rises:
                near = rise[::-1] if is_right else rise
                near = near[: math.ceil(_LABEL_WIDTH * len(near))] * (-1 if is_under else 1)
                count += bool((near > -room / 5).any() and (near < room).any())
            return count

        sides = (0, 1) if height - low > room else (0,)
        is_right, is_under = min(((end, side) for end in (0, 1) for side in sides), key=crossings)
        label = self._target_line.label
        label.anchors = [(is_right, 1 - is_under)] * 2
        label.setPosition(is_right)

    def _fit(self, heights: Array) -> None:
        """The range moves in steps, so that it keeps still while a run sharpens the curve."""
        is_beta = self.axis_scale == "beta"
        known = heights[np.isfinite(heights)]
        low, high = (known.min(), known.max()) if known.size else (2.5, 5.0) if is_beta else (-7.0, -2.0)
        if is_beta and self.target is not None:
            high = max(high, self.target + 0.1 * (high - low))  # room for the target's label
        if is_beta and len(self.curves) == 1 and self.curves[0].uncredited:
            high += 0.2 * (high - low)  # room for the legend
        low, high = math.floor(2 * low - 0.3) / 2, math.ceil(2 * high + 0.3) / 2
        powers = range(math.ceil(low), min(math.floor(high), 0) + 1, math.ceil((high - low) / 7))
        if not is_beta and len(powers) < 2:
            powers = range(math.floor(low), min(math.ceil(high), 0) + 1)
            low, high = min(low, powers[0]), max(high, powers[-1])
        ticks = [(power, "10" + str(power).translate(_SUPERSCRIPT) if power else "1") for power in powers]
        self.plotItem.getAxis("left").setTicks(None if is_beta else [ticks])
        self.plotItem.setYRange(low, high, padding=0.02)
        if years := [year for curve in self.curves for year in curve.years]:
            self.fit_years(min(years), max(years))


class _Trace:
    """The items that draw one curve. They are kept, since a run redraws ten times a second."""

    def __init__(self, plot: pg.PlotItem) -> None:
        self.line, self.uncredited = pg.PlotCurveItem(antialias=True), pg.PlotCurveItem(antialias=True)
        self.band = pg.QtWidgets.QGraphicsPathItem()
        self.band.setPen(pg.mkPen(None))
        self.points, self.bounds = pg.ScatterPlotItem(size=7), pg.ScatterPlotItem(size=8)
        self.items = self.band, self.uncredited, self.line, self.points, self.bounds
        for item in self.items:
            plot.addItem(item)

    def show_line(self, years: Array, values: Array, colour: QColor, dashed: bool) -> None:
        known = np.isfinite(values)
        is_sparse = len(years) <= _FEW_POINTS
        self.line.setData(years, values, pen=pen(colour, 2.2, dashed or is_sparse), connect="finite")
        neighbours = np.pad(known, 1)
        marked = known & (is_sparse | ~(neighbours[:-2] | neighbours[2:]))
        self.points.setData(years[marked], values[marked], pen=None, brush=colour)

    def show_uncredited(self, years: Array, values: Array, colour: QColor) -> None:
        dotted = pen(colour, 1.8)
        dotted.setStyle(Qt.PenStyle.DotLine)
        self.uncredited.setData(years, values, pen=dotted, connect="finite")

    def show_band(self, years: Array, one: Array, other: Array, colour: QColor) -> None:
        known = np.isfinite(one) & np.isfinite(other)
        path = pg.QtGui.QPainterPath()
        for run in np.split(np.arange(len(years)), np.flatnonzero(np.diff(known)) + 1):
            if len(run) > 1 and known[run[0]]:
                outline = np.r_[years[run], years[run][::-1]], np.r_[one[run], other[run][::-1]]
                path.addPath(pg.arrayToQPath(*outline))
        self.band.setPath(path)
        self.band.setBrush(QColor(colour.red(), colour.green(), colour.blue(), 55))

    def show_bounds(self, years: Array, bounds: Array, colour: QColor, upwards: bool) -> None:
        known = np.isfinite(bounds)
        symbol = "t1" if upwards else "t"
        self.bounds.setData(years[known], bounds[known], symbol=symbol, pen=pen(colour), brush=None)
