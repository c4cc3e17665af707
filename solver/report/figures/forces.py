"""Small drawings side by side: the forces in the frame with their values, and its deflected shape."""

from collections.abc import Iterator, Sequence

import matplotlib.figure
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from numpy.typing import NDArray

from solver.language import _
from solver.probability.distributions import Array
from solver.project.model import Project
from solver.questions.code_check.tracing import Diagram
from solver.report.figures.paper import ValueLabel, corner_of, digits, paper, write, xy
from solver.report.figures.style import INK, MUTED, SERIES
from solver.report.figures.truss import in_panel, point_at
from solver.report.model import TEXT_WIDTH, Figure
from solver.structure.at_means.result import FrameResult

_Line = NDArray[np.complex128]  # points along a span, x + i·y

_REACH, _MARGIN, _TITLE, _TALLEST = 4.5, 8.0, 3.0, 30.0  # mm on paper
_MOST_VALUES, _MOST_SMALL = 30, 14  # on a panel; spans of a truss that half a page can hold
_LEAST = 0.04  # of the largest force: a smaller one gets no value


def forces_figure(caption: str, project: Project, diagrams: Sequence[Diagram], means: FrameResult) -> Figure:
    """`project` is the truss to draw; the deflected shape is that of the frame at its `means`."""
    columns = 2 if len(diagrams) <= _MOST_SMALL else 1
    scale, height, foot = in_panel(project, TEXT_WIDTH / columns - 2 * _MARGIN, _TALLEST)
    cell = complex(TEXT_WIDTH / columns, height + 2 * _MARGIN + _TITLE)
    lines = [scale * (point_at(project, one.member, one.positions).T @ (1, 1j)) for one in diagrams]
    shapes = [means.members[name].diagram for name in project.members if name in means.members]
    sag = max((float(np.hypot(one.ux, one.uy).max()) for one in shapes), default=0.0)
    titles = {
        "n": _("Normal force, the largest of each span, in kN"),
        "v": _("Shear force, kN"),
        "m": _("Bending moment, kNm"),
        "shape": _("Deflected shape under the mean loads, up to {most:.1f} mm", most=sag),
    }

    def draw(sheet: matplotlib.figure.Figure) -> None:
        axes = paper(sheet)
        for at, (key, title) in enumerate(titles.items()):
            corner = corner_of(at, columns, cell)
            origin = corner + complex(cell.real / 2, _MARGIN - cell.imag) - foot
            axes.text(corner.real, corner.imag - 0.5, title, va="top")
            # So that mirror images look alike.
            steps = [-1 if key == "n" and line[-1].real < line[0].real else 1 for line in lines]
            own = [origin + line[::step] for line, step in zip(lines, steps, strict=True)]
            axes.add_collection(LineCollection(list(map(xy, own)), colors=MUTED, linewidths=0.7))
            if key == "shape":
                size = _REACH / sag if sag > 1e-9 else 0.0
                moved = [
                    origin + scale * (one.x + 1j * one.y) + size * (one.ux + 1j * one.uy) for one in shapes
                ]
                axes.add_collection(LineCollection(list(map(xy, moved)), colors=SERIES[0], linewidths=0.9))
            else:
                forces = [getattr(one, key)[::step] for one, step in zip(diagrams, steps, strict=True)]
                _draw_forces(axes, own, forces, is_axial=key == "n")

    return Figure(caption, draw, 4 // columns * cell.imag)


def _draw_forces(axes: Axes, lines: list[_Line], forces: list[Array], is_axial: bool) -> None:
    largest = max(float(np.abs(force).max()) for force in forces)
    size = _REACH / largest if largest > 1e-6 else 0.0
    for clip, colour in ((np.maximum, SERIES[0]), (np.minimum, SERIES[is_axial])):
        pairs = zip(lines, forces, strict=True)
        areas = [xy([*(line + size * _right(line) * clip(force, 0)), *line[::-1]]) for line, force in pairs]
        axes.add_collection(PolyCollection(areas, facecolors=colour, alpha=0.45, linewidths=0))
    write(axes, list(_values(lines, forces, size, is_axial))[:_MOST_VALUES])


def _right(line: _Line) -> complex:
    return complex(-1j * (line[-1] - line[0]) / abs(line[-1] - line[0]))


def _values(lines: list[_Line], forces: list[Array], size: float, is_axial: bool) -> Iterator[ValueLabel]:
    """The extremes of each span, the largest first. An axial force stands at its span's middle."""
    found: list[tuple[float, complex, complex]] = []
    for line, force in zip(lines, forces, strict=True):
        for at in {int(np.abs(force).argmax())} if is_axial else {int(force.argmax()), int(force.argmin())}:
            is_extreme = is_axial or force[at] * (force[at] - force.mean()) >= 0
            if is_extreme and abs(force[at]) * size > _LEAST * _REACH / (10 if is_axial else 1):
                place = (line[0] + line[-1]) / 2 if is_axial or np.ptp(force) < 1e-6 else line[at]
                found.append((float(force[at]), complex(place), _right(line)))
    told: list[tuple[str, complex]] = []
    for value, place, right in sorted(found, key=lambda one: -abs(one[0])):
        text = digits(value if is_axial else abs(value))
        if not any(text == other and abs(place - there) < 0.5 for other, there in told):
            told.append((text, place))
            away = 0 if is_axial else right  # on the member, since bands that cross would leave a doubt
            yield ValueLabel(text, place + size * value * away, away * np.sign(value), INK)
