"""A drill's profile, with marks that can be dragged."""

from functools import partial
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent

from gui.plots.base import pen
from gui.theme import theme
from gui.views.chart import SeriesPlot
from solver.language import _
from solver.project.instruments.records import STEP, Dip, Drilling
from solver.views.drilling import DIP_COLOURS, END_COLOUR, profile_chart

_NEW_DIP = 10.0  # mm


class ProfilePlot(SeriesPlot):
    """`ends` holds the lines of the entry and the exit, and `dips` the bands of soft wood and voids."""

    marked = Signal(dict)  # the drilling's attributes that have changed

    def __init__(self) -> None:
        self.drilling: Drilling | None = None
        self.ends: dict[str, pg.InfiniteLine] = {}
        self.dips: dict[tuple[str, int], pg.LinearRegionItem] = {}
        super().__init__()
        self.setAccessibleName(_("Profile"))
        self.setMinimumHeight(230)

    def show_drilling(self, drilling: Drilling) -> None:
        self.drilling = drilling
        self.display(profile_chart(drilling, with_marks=False))

    def redraw(self) -> None:
        super().redraw()
        self.ends, self.dips = {}, {}
        if (drilling := self.drilling) is None:
            return
        for key, text in (("soft", _("soft")), ("voids", _("void"))):
            for index, dip in enumerate(getattr(drilling, key)):
                self._add_dip(key, index, dip, text, drilling.depth)
        colour, entry = theme.series(END_COLOUR), drilling.entry or 0.0
        exit_text = _("exit") if drilling.exit else _("no exit")
        for key, text, at, bounds in (
            ("entry", _("entry"), entry, (0, drilling.end - 2 * STEP)),
            ("exit", exit_text, drilling.end, (entry + 2 * STEP, drilling.depth)),
        ):
            line = self.ends[key] = pg.InfiniteLine(at, 90, pen(colour, 2), True, bounds, pen(colour, 4))
            pg.InfLineLabel(line, position=0.97, color=colour).setText(text)
            line.addMarker("<|>", 0.5, 12)
            line.span = 0.0, 0.88  # clear of the legend
            line.setZValue(20)
            line.setCursor(Qt.CursorShape.SizeHorCursor)
            line.sigPositionChangeFinished.connect(partial(self._move_end, key, drilling))
            self.plotItem.addItem(line, ignoreBounds=True)

    def _add_dip(self, key: str, index: int, dip: Dip, text: str, depth: float) -> None:
        colour, tint = theme.series(DIP_COLOURS[key]), theme.series(DIP_COLOURS[key])
        tint.setAlphaF(0.2)
        band = self.dips[key, index] = pg.LinearRegionItem(
            (dip.begin, dip.end),
            brush=tint,
            pen=pen(colour),
            hoverPen=pen(colour, 4),
            bounds=(0, depth),
            span=(0, 0.82),
        )
        pg.InfLineLabel(band.lines[0], position=0.96, color=colour, anchors=[(0, 0.5)] * 2).setText(text)
        for line in band.lines:
            line.setCursor(Qt.CursorShape.SizeHorCursor)
        band.sigRegionChangeFinished.connect(
            lambda: self._put_dip(key, index, *map(_snapped, band.getRegion()))
        )
        self.plotItem.addItem(band, ignoreBounds=True)

    def _move_end(self, key: str, drilling: Drilling, line: pg.InfiniteLine) -> None:
        """Soft wood that touched it follows. An exit at the curve's end is none."""
        old, new = drilling.end if key == "exit" else drilling.entry, _snapped(line.value())
        spans = ([new if edge == old else edge for edge in (dip.begin, dip.end)] for dip in drilling.soft)
        soft = [{"from": begin, "to": end} for begin, end in spans if begin < end]
        self.marked.emit({key: None if new == drilling.depth else new, "soft": soft})

    def _put_dip(self, key: str, index: int, begin: float = 0.0, end: float = 0.0) -> None:
        """One of no length is removed."""
        dips: list[Any] = list(getattr(self.drilling, key))
        dips[index : index + 1] = [{"from": begin, "to": end}] if begin < end else []
        self.marked.emit({key: dips})

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (drilling := self.drilling) is None or not 0 <= (at := self.place_of(event).x()) <= drilling.depth:
            return
        hits = (mark for mark, band in self.dips.items() if band.getRegion()[0] <= at <= band.getRegion()[1])
        if hit := next(hits, None):
            self._put_dip(*hit)
        else:
            span = max(at - _NEW_DIP / 2, 0.0), min(at + _NEW_DIP / 2, drilling.depth)
            self._put_dip("soft", len(drilling.soft), *map(_snapped, span))


def _snapped(place: float) -> float:
    return STEP * round(place / STEP)
