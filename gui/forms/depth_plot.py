"""The depth of decay against the years, with its scatter."""

from typing import TYPE_CHECKING, Any

import numpy as np

from gui.document import Document
from gui.follower import Follower
from gui.plots.base import Plot, Row
from solver.language import _
from solver.probability.distributions import Array
from solver.project.building import FORECAST
from solver.project.decay import Zone
from solver.project.model import Project
from solver.structure.decay import Loss, fronts, loss_at

if TYPE_CHECKING:
    from solver.life.evidence.estimates import DepthCourse

_BAND = (0.05, 0.95)
_BAND_YEARS = 11

Curves = dict[str, tuple[Array, Array, Array, Array]]  # by face: years, depth at mean values, low, high


def _traced(project: Project, zone: Zone, inspected: dict[str, "DepthCourse"], _grounds: object) -> Curves:
    start, timeline = project.start_of(zone), project.timeline
    first, last = (timeline.assessed, timeline.until) if timeline else (start, start)
    last = last if last > first else first + FORECAST
    # The year before the start is there so that a measured depth appears as a step.
    kinks = [year for year in (start - 1, start, zone.stop) if year is not None and first < year < last]
    years = np.unique([*np.linspace(first, last, _BAND_YEARS), *kinks])
    losses = [[loss_at(project, zone, year, fractile) for fractile in (None, *_BAND)] for year in years]
    mean, low, high = np.transpose(losses, (1, 2, 0))
    columns = {front.name: Loss._fields.index(front.name) for front in fronts(zone)}
    curves = {name: (years, mean[i], low[i], high[i]) for name, i in columns.items()}
    for name, course in inspected.items():
        line, is_covered = curves[name][1], years <= course.years[-1]
        band = [np.where(is_covered, np.interp(years, course.years, one), line) for one in course.updated]
        curves[name] = (years, line, band[0], band[-1])
    return curves


class DepthPlot(Plot):
    """A line at mean values for each face, in a band from the 5 % to the 95 % depth."""

    def __init__(self, document: Document) -> None:
        super().__init__(_("Year"), _("Depth, mm"))
        self.curves: Curves = {}
        self._inputs: tuple[Any, ...] | None = None
        self._follower: Follower[Curves] = Follower(
            document, _traced, self, inputs=lambda: self._inputs, reads=(), starts="always", pause=0.0
        )
        self._follower.changed.connect(self._take)
        self.legend.anchor((0, 0), (0, 0), offset=(2, 0))
        self.legend.setColumnCount(2)
        self.setFixedHeight(150)

    def set_zone(self, project: Project, zone: Zone, inspected: dict[str, "DepthCourse"]) -> None:
        """The bands of `inspected` faces are those that the readings leave."""
        # With what else the depths depend on, so that a change of it traces them again.
        self._inputs = zone, inspected, (project.timeline, project.analysis.lag_follows_rate)
        self._follower.refresh()

    def _take(self) -> None:
        self.set_stale(not self._follower.is_current)
        if (curves := self._follower.latest) is not None and curves is not self.curves:
            self.curves = curves
            self.redraw()

    def redraw(self) -> None:
        self.reset()
        self.set_message("" if self.curves else _("Tick a face below"))
        for name, (years, mean, low, high) in self.curves.items():
            series = Loss._fields.index(name)
            is_dashed = name in ("back", "core_depth")
            self.add_course(years, (low, mean, high), _(name.replace("_", " ")), series, is_dashed)
            self.plotItem.setXRange(years[0], years[-1], padding=0.01)
        deepest = max(
            (max(mean.max(), high.max()) for _years, mean, _low, high in self.curves.values()), default=0
        )
        self.plotItem.setYRange(0, 1.35 * max(deepest, 1), padding=0.02)

    def table(self) -> list[Row]:
        rows: list[Row] = [(_("face"), _("year"), _("at mean values, mm"), "5 %, mm", "95 %, mm")]
        for name, curve in self.curves.items():
            rows += [(name, *point) for point in np.transpose(curve).tolist()]
        return rows
