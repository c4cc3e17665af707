"""Every arrangement of every action on a small drawing, with its values."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import matplotlib.figure
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from solver.formats import join_nonempty
from solver.language import _
from solver.project.actions import Action, LineLoad, Load, NodeLoad
from solver.project.geometry import points_of
from solver.project.model import Project
from solver.report.figures.paper import LETTER, ValueLabel, corner_of, digits, paper, write, xy
from solver.report.figures.style import ACCENT, MUTED, SERIES, label
from solver.report.figures.truss import extent, in_panel, point_at
from solver.report.model import TEXT_WIDTH, Figure
from solver.structure.names import shown_name
from solver.structure.roof_loads.diagram import ordinates

MOST_PANELS = 48
MOST_VALUES = 24  # on one panel; more could not be read
# All in mm on the page.
_REACH, _MARGIN, _TALLEST_TRUSS, _TALLEST_FIGURE = 4.5, 9.0, 26.0, 150.0
_ARROW_GAP = 3.0
_ARROWS: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "width": 0.001, "minlength": 0}


class _Panel(NamedTuple):
    action: str
    arrangement: str
    loads: Sequence[Load]
    value: float
    largest: float  # of the action's line loads, for a value of 1

    @property
    def is_on_plan(self) -> bool:
        return {load.direction for load in self.loads if isinstance(load, LineLoad)} == {"projected"}

    def titles(self, columns: int) -> tuple[str, str]:
        letters = int(TEXT_WIDTH / columns / LETTER) - 2
        case = join_nonempty(self.arrangement, _("per m on plan") if self.is_on_plan else "")
        return label(self.action, letters - 6), label(case.replace("cpi ", "cpi\u00a0"), letters)


def load_figures(
    project: Project, actions: Mapping[str, Action], codes: Mapping[tuple[str | None, str], str] | None = None
) -> Iterator[Figure]:
    """As many as it takes for each to fit on a page. `codes` are by action and arrangement."""
    panels, codes = [], codes or {}
    for name, action in actions.items():
        largest = max((abs(one.peak) for one in action.all_loads() if isinstance(one, LineLoad)), default=0.0)
        for case, loads in action.alternatives().items():
            title = f"{codes.get((name, case), '')}  {shown_name(name)}".strip()
            if loads:
                panels.append(_Panel(title, shown_name(case), loads, action.characteristic, largest))
    if not panels:
        return
    low, high = extent(project)
    across, up = np.maximum(high - low, 1e-3)
    columns = 3 if across < 3 * up and len(project.members) <= 10 else 2
    are_spread = all(isinstance(load, LineLoad) for panel in panels for load in panel.loads)
    columns += columns == 3 and len(panels) > 9 and are_spread  # a force's value needs more room
    lines = max(sum(title.count("\n") + 1 for title in panel.titles(columns)) for panel in panels)
    scale, height, foot = in_panel(project, TEXT_WIDTH / columns - 2 * _MARGIN, _TALLEST_TRUSS)
    cell = complex(TEXT_WIDTH / columns, height + 2.6 * lines + _MARGIN + 4)
    count, shown = columns * max(int(_TALLEST_FIGURE // cell.imag), 1), panels[:MOST_PANELS]
    caption = _(
        "Loads at their characteristic values, in kN/m unless marked; a negative one pulls outwards. Each "
        "action has its own scale"
    )
    if len(panels) > len(shown):
        caption += _(
            ". These are the first {shown} of {count} arrangements", shown=len(shown), count=len(panels)
        )

    def draw(own: list[_Panel], sheet: matplotlib.figure.Figure) -> None:
        axes = paper(sheet)
        for at, panel in enumerate(own):
            corner, (name, case) = corner_of(at, columns, cell), panel.titles(columns)
            axes.text(corner.real, corner.imag - 0.5, name, va="top", weight="bold")
            axes.text(corner.real, corner.imag - 0.5 - 3 * (name.count("\n") + 1), case, va="top", size=6)
            origin = corner + complex(cell.real / 2, 4 - cell.imag) - foot
            _Drawing(axes, project, origin, scale).draw(panel, corner.real, corner.real + cell.real - 1)

    for first in range(0, len(shown), count):
        own = shown[first : first + count]
        height = math.ceil(len(own) / columns) * cell.imag
        yield Figure(_("Loads, continued") if first else caption, partial(draw, own), height)


class _Drawing:
    """Points are x + i·y."""

    def __init__(self, axes: Axes, project: Project, origin: complex, scale: float) -> None:
        self._axes, self._project, self._origin, self._scale = axes, project, origin, scale
        self._arrows: list[tuple[complex, complex, str]] = []  # tail, tip and colour
        self._values: list[ValueLabel] = []

    def draw(self, panel: _Panel, left: float, right: float) -> None:
        project, axes = self._project, self._axes
        members = [
            xy([self._at(complex(*at)) for at in points_of(project, name)]) for name in project.members
        ]
        axes.add_collection(LineCollection(members, colors=MUTED, linewidths=0.8), autolim=False)
        forces: dict[complex, complex] = {}
        for load in panel.loads:
            if isinstance(load, LineLoad):
                self._band(load, panel.value, panel.largest, panel.is_on_plan)
                continue
            place = (
                project.nodes[load.node]
                if isinstance(load, NodeLoad)
                else point_at(project, load.member, load.at)
            )
            point = self._at(complex(*place))
            forces[point] = forces.get(point, 0j) + complex(load.fx, load.fy) * panel.value
            if isinstance(load, NodeLoad) and load.m * panel.value:
                self._moment(point, load.m * panel.value)
        for point, force in forces.items():
            if abs(force) > 1e-9:
                way = force / abs(force)
                tail, tip = (point, point + _REACH * way) if way.imag > 0.2 else (point - _REACH * way, point)
                self._arrows.append((tail, tip, ACCENT))
                far = tail + tip - point
                self._values.append(
                    ValueLabel(f"{digits(abs(force))} kN", far, (far - point) / _REACH, ACCENT)
                )
        if self._arrows:
            tails, tips, colours = map(np.array, zip(*self._arrows, strict=True))
            axes.quiver(*xy(tails).T, *xy(tips - tails).T, color=colours.tolist(), headwidth=5, **_ARROWS)
        write(axes, self._values if len(self._values) <= MOST_VALUES else (), left, right)

    def _at(self, point: complex) -> complex:
        return self._origin + self._scale * point

    def _band(self, load: LineLoad, value: float, largest: float, on_plan: bool) -> None:
        if not load.peak * value:
            return
        begin, end = self._project.extent(load)
        found = ordinates(self._project, load, max(round((end - begin) * self._scale / _ARROW_GAP), 1))
        size = max(_REACH / largest, 1.2 / abs(load.peak))
        first, last = found[0].q * value, found[-1].q * value
        feet = [self._at(one.point) + 0.4 * one.outwards for one in found]
        heads = [foot + one.outwards * abs(one.q) * size for foot, one in zip(feet, found, strict=True)]
        colour = SERIES[first + last < 0]
        band = PolyCollection(
            [xy(feet + heads[::-1])], facecolors=f"{colour}22", edgecolors=colour, linewidths=0.4
        )
        self._axes.add_collection(band, autolim=False)
        for foot, head, one in zip(feet, heads, found, strict=True):
            self._arrows.append((head, foot, colour) if one.q * value > 0 else (foot, head, colour))
        text = _(" to ").join(dict.fromkeys(map(digits, (first, last))))
        if load.direction == "projected" and not on_plan and abs(feet[0].imag - feet[-1].imag) > 0.1:
            text += _(" on plan")
        slope = (feet[-1] - feet[0]) / (abs(feet[-1] - feet[0]) or 1)
        way = found[0].outwards if load.direction == "normal" else 1j * slope
        self._values.append(ValueLabel(text, (heads[0] + heads[-1]) / 2, way, colour))

    def _moment(self, point: complex, moment: float) -> None:
        arc = point + 2.5 * np.exp(1j * np.radians(90 + np.sign(moment) * np.linspace(-130, 130, 27)))
        self._axes.plot(arc.real[:-3], arc.imag[:-3], color=ACCENT, linewidth=0.7)
        self._arrows.append((arc[-5], arc[-1], ACCENT))
        self._values.append(ValueLabel(f"{digits(abs(moment))} kNm", point + 2.5j, 1j, ACCENT))
