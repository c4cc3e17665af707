"""The plot that all others derive from."""

import html
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QMouseEvent, QPen
from PySide6.QtWidgets import QFrame

from gui.plots import export
from gui.theme import theme

Row = Sequence[object]


class Plot(pg.PlotWidget):
    """A themed plot with plain-text labels, whose context menu exports PNG, SVG and CSV.

    Derive from it: override `redraw`, which is called when the theme changes, and `table` if the CSV should
    hold more than the lines of `add_line`.
    """

    year_picked = Signal(int)  # by a click or a drag, where the x axis is in years

    def __init__(self, x_label: str = "", y_label: str = "") -> None:
        super().__init__(enableMenu=False)
        self.is_stale = False
        self._labels = {"bottom": x_label, "left": y_label}
        self._lines: list[tuple[str, pg.PlotDataItem]] = []
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAntialiasing(True)
        self.plotItem.hideButtons()
        self.plotItem.setMouseEnabled(False, False)
        self.plotItem.layout.setContentsMargins(4, 8, 14, 2)
        self.plotItem.showGrid(x=False, y=True, alpha=0.12)
        self.legend = self.plotItem.addLegend(offset=(-8, 2), verSpacing=-6)
        self._message = pg.LabelItem("", parent=self.plotItem.vb)
        self._year_line = pg.InfiniteLine(angle=90)
        self._year_line.hide()
        self.plotItem.vb.addItem(self._year_line, ignoreBounds=True)  # there it outlasts `reset`
        for side in self._labels:
            self.plotItem.getAxis(side).enableAutoSIPrefix(False)
            self.plotItem.getAxis(side).setStyle(maxTickLevel=1, maxTextLevel=1)
        self._style()
        theme.changed.connect(self._retheme)

    def sizeHint(self) -> QSize:
        return QSize(400, 220)

    def set_labels(self, x_label: str, y_label: str) -> None:
        if self._labels != (labels := {"bottom": x_label, "left": y_label}):
            self._labels = labels
            self._style()

    def set_message(self, text: str, place: tuple[float, float] = (0.5, 0.5)) -> None:
        """Words on the plot, by default in its middle to say why it is empty.

        `place` is in shares of the plot's width and height, from its top left.
        """
        self._message.anchor(place, place)
        if html.escape(text) != self._message.text:
            self._message.setText(html.escape(text), color=theme.colour("muted"))

    def set_stale(self, stale: bool) -> None:
        """Fades what is plotted."""
        self.is_stale = stale
        self.plotItem.vb.childGroup.setOpacity(0.3 if stale else 1.0)

    def set_year(self, year: int | None) -> None:
        """Marks it with an upright line."""
        self._year_line.setVisible(year is not None)
        self._year_line.setValue(year or 0)

    def fit_years(self, first: int, last: int) -> None:
        """Lets the x axis span these years, with ticks at round ones."""
        step = next((s for s in (1, 2, 5, 10, 20, 50, 100, 200) if last - first <= 8 * s), 500)
        self.plotItem.getAxis("bottom").setTickSpacing(levels=[(step, 0)])
        self.plotItem.setXRange(first - (first == last), last + (first == last), padding=0.015)

    def add_band(
        self, x: ArrayLike, low: ArrayLike, high: ArrayLike, series: int, alpha: float = 0.2
    ) -> None:
        """Tints the area between two lines behind all else, in the colour of `series` at opacity `alpha`."""
        (tint := theme.series(series)).setAlphaF(alpha)
        edges = (pg.PlotCurveItem(np.asarray(x), np.asarray(y)) for y in (low, high))
        self.plotItem.addItem(area := pg.FillBetweenItem(*edges, brush=tint))
        area.setZValue(-1)

    def add_line(
        self, x: ArrayLike, y: ArrayLike, name: str = "", series: int = 0, **options: Any
    ) -> pg.PlotDataItem:
        """A line in the colour of a series; a named one is in the legend. `options` are pyqtgraph's."""
        options = {"pen": pen(theme.series(series), 2), "antialias": True, "connect": "finite"} | options
        line = self.plotItem.plot(np.asarray(x), np.asarray(y), name=html.escape(name) or None, **options)
        self._lines.append((name, line))
        return line

    def add_course(self, years: ArrayLike, depths: Any, name: str, series: int, is_dashed: bool) -> None:
        """A line in a tinted band. `depths` are the lower edge, the line and the upper edge."""
        self.add_line(years, depths[1], name, series, pen=pen(theme.series(series), 2, is_dashed))
        self.add_band(years, depths[0], depths[2], series, alpha=0.16)

    def reset(self) -> None:
        """Removes all that is plotted."""
        self._lines.clear()
        self.plotItem.clear()
        self.legend.clear()

    def redraw(self) -> None:
        """Draws all anew, in the present theme."""

    def table(self) -> list[Row]:
        """The rows of the CSV, the heading first."""
        rows: list[Row] = [("curve", self._labels["bottom"] or "x", self._labels["left"] or "y")]
        for name, line in self._lines:
            x, y = line.getOriginalDataset()
            if x is not None:
                rows += [(name, *point) for point in zip(x.tolist(), y.tolist(), strict=False)]
        return rows

    def export(self, path: Path) -> None:
        """Writes PNG, SVG or CSV, by the extension."""
        export.write(self, self.table(), path)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        export.show_menu(self, event.globalPos(), self.export, "plot")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self.point_at(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self.point_at(event)

    def point_at(self, event: QMouseEvent) -> None:
        """The mouse has moved, or has been pressed."""
        if event.buttons() & Qt.MouseButton.LeftButton and self.plotItem.items:
            self.year_picked.emit(round(self.place_of(event).x()))

    def place_of(self, event: QMouseEvent) -> QPointF:
        """In the units of the axes."""
        place: QPointF = self.plotItem.vb.mapSceneToView(self.mapToScene(event.position().toPoint()))
        return place

    def _retheme(self) -> None:
        if self.plotItem is not None:  # pyqtgraph drops it on closing
            self._style()
            self.redraw()

    def _style(self) -> None:
        self.setBackground(theme.colour("base"))
        self._year_line.setPen(pen(theme.colour("muted")))
        self._message.setText(self._message.text, color=theme.colour("muted"))
        self.legend.setLabelTextColor(theme.colour("text"))
        for _, label in self.legend.items:
            label.setText(label.text)
        for side, text in self._labels.items():
            axis = self.plotItem.getAxis(side)
            axis.setPen(theme.colour("stale"))
            axis.setTickPen(theme.colour("muted"))
            axis.setLabel(html.escape(text))
            axis.setTextPen(theme.colour("muted"))
            axis.showLabel(bool(text))


def pen(colour: QColor, width: float = 1.0, dashed: bool = False) -> QPen:
    """A pen that is `width` pixels wide at any zoom."""
    line: QPen = pg.mkPen(colour, width=width)
    line.setStyle(Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
    return line
