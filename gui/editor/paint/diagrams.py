"""The diagrams of N, V and M, and the deflected shape."""

from itertools import pairwise

import numpy as np
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPolygonF

from gui.editor.paint.results import NEGLIGIBLE
from gui.editor.paint.sheet import Sheet, pen
from gui.theme import theme
from solver.formats import short_figure
from solver.project.geometry import Floats, top_is_left
from solver.structure.at_means.result import FrameResult

ORDINATE = 38.0  # pixels, for the largest value of a diagram
SAG = 26.0  # pixels, for the largest displacement


class _Stations:
    """Those of all members in a row, so that a large truss is worked on in a few steps."""

    def __init__(self, frame: FrameResult) -> None:
        self._diagrams = [member.diagram for member in frame.members.values()]
        self.counts = [len(diagram.position) for diagram in self._diagrams]
        self.bounds = np.cumsum([0, *self.counts])
        self.members = [slice(*pair) for pair in pairwise(self.bounds.tolist())]

    def of(self, key: str) -> Floats:
        return np.nan_to_num(np.concatenate([getattr(diagram, key) for diagram in self._diagrams]))

    def pixels(self, sheet: Sheet) -> Floats:
        view = sheet.viewport
        return np.column_stack([view.x + view.scale * self.of("x"), view.y - view.scale * self.of("y")])

    def normals(self) -> Floats:
        """To the left of its member at each station, on the screen."""
        steps = np.diff(self.of("position"))
        real = np.flatnonzero(steps > 1e-9)
        last = np.repeat(np.searchsorted(real, self.bounds[1:] - 1) - 1, self.counts)
        own = real[np.minimum(np.searchsorted(real, np.arange(self.bounds[-1])), last)]
        return -np.column_stack([np.diff(self.of("y")), np.diff(self.of("x"))])[own] / steps[own, None]


def sign_colour(sign: float, stale: bool = False) -> QColor:
    return theme.colour("stale") if stale else theme.series(int(sign < 0))


def paint_diagrams(sheet: Sheet, frame: FrameResult, key: str, stale: bool) -> None:
    """`key` is n, v or m. N lies on the top face, positive V on the left, M on the stretched side."""
    stations = _Stations(frame)
    values, axis = stations.of(key), stations.pixels(sheet)
    peaks = np.maximum.reduceat(np.abs(values), stations.bounds[:-1])
    if (largest := peaks.max()) <= NEGLIGIBLE:
        return
    leftwards = -values if key == "m" else values
    if key == "n":
        tops = [1 if top_is_left(frame.project, name) else -1 for name in frame.members]
        leftwards = np.abs(values) * np.repeat(tops, stations.counts)
    tips = axis + stations.normals() * (leftwards * ORDINATE / largest)[:, None]
    _paint_lobes(sheet, stations, axis, tips, np.abs(values) if key == "m" else values, stale)
    for index in np.argsort(-peaks)[: 8 if sheet.is_crowded else None] if sheet.has_labels else ():
        if peaks[index] > 0.03 * largest:
            own = stations.members[index]
            _label_extremes(sheet, axis[own], tips[own], values[own], key != "m", stale)


def _paint_lobes(
    sheet: Sheet, stations: _Stations, axis: Floats, tips: Floats, values: Floats, stale: bool
) -> None:
    """A lobe is a stretch of one sign. It ends with its member, or where the line crosses the axis."""
    flips = np.setdiff1d(np.flatnonzero((values[:-1] < 0) != (values[1:] < 0)) + 1, stations.bounds)
    shares = (values[flips - 1] / (values[flips - 1] - values[flips]))[:, None]
    zeros = axis[flips - 1] + shares * (axis[flips] - axis[flips - 1])
    closing = {flip: zeros[index : index + 1] for index, flip in enumerate(flips.tolist())}
    lobes = list(pairwise(np.union1d(flips, stations.bounds).tolist()))
    for sign in (1, -1):
        colour = sign_colour(sign, stale)
        painter = sheet.use(pen(colour), QColor(colour.red(), colour.green(), colour.blue(), 64))
        for begin, end in lobes:
            if (values[begin] < 0) == (sign < 0):
                before, after = closing.get(begin, zeros[:0]), closing.get(end, zeros[:0])
                outline = np.concatenate([before, tips[begin:end], after, axis[begin:end][::-1]])
                painter.drawPolygon(_polygon(outline))


def _label_extremes(
    sheet: Sheet, axis: Floats, tips: Floats, values: Floats, signed: bool, stale: bool
) -> None:
    peak = np.abs(values).max()
    extremes = sorted({int(values.argmax()), int(values.argmin())}, key=lambda i: -abs(values[i]))
    for index in extremes[: 1 if np.ptp(values) < 0.03 * peak else 2]:
        if abs(values[index]) < 0.1 * peak:
            continue
        # Along a plateau, the figure goes to the middle, away from the crowd at the nodes.
        alike = np.flatnonzero(np.abs(values - values[index]) < 0.03 * peak)
        ends = alike[[0, -1]] if alike[-1] - alike[0] == len(alike) - 1 else [index]
        tip, foot = tips[ends].mean(axis=0), axis[ends].mean(axis=0)
        x, y = (tip - foot) / max(float(np.hypot(*(tip - foot))), 1e-9)
        text = short_figure(values[index] if signed else abs(values[index]))
        spots = sheet.around(QPointF(*tip), text, 2, ((x, -y), (1, 0), (-1, 0), (0, 1), (0, -1)))
        sheet.label(text, spots, "stale" if stale else "text", theme.colour("base", 0.7), True)


def largest_displacement(frame: FrameResult) -> float:
    """In mm."""
    stations = _Stations(frame)
    return float(np.hypot(stations.of("ux"), stations.of("uy")).max())


def paint_deflection(sheet: Sheet, frame: FrameResult, stale: bool) -> None:
    stations, colour = _Stations(frame), "stale" if stale else "accent"
    moved = np.column_stack([stations.of("ux"), -stations.of("uy")])
    sizes = np.hypot(*moved.T)
    if sizes.max() < 1e-6:
        return
    shape = stations.pixels(sheet) + moved * SAG / sizes.max()
    painter = sheet.use(pen(colour, 2.0 if len(frame.members) < 60 else 1.0), colour)
    for own in stations.members:
        painter.drawPolyline(_polygon(shape[own]))
    text, point = f"{short_figure(sizes.max())} mm", QPointF(*shape[sizes.argmax()])
    sheet.circle(point, 2.5)
    spots = sheet.around(point, text, 5, ((0, -1), (0, 1), (1, 0), (-1, 0)))
    sheet.label(text, spots, colour, theme.colour("base", 0.8), over=True)


def _polygon(pixels: Floats) -> QPolygonF:
    polygon: QPolygonF = create_qpolygonf(len(pixels))
    ndarray_from_qpolygonf(polygon)[:] = pixels
    return polygon
