"""The loads of one action as typed, or of all of a year's actions together at their mean values."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPolygonF

from gui.editor.paint.sheet import Sheet, on_screen, pen
from gui.theme import theme
from solver.formats import short_figure
from solver.language import _, listed
from solver.project.actions import Action, LineLoad, Load, NodeLoad
from solver.project.quantity import mean_of
from solver.project.timbers import Timber
from solver.structure.combinations import acting_in
from solver.structure.names import shown_name
from solver.structure.roof_loads.derived import years_of

ARROW = 36.0  # pixels, for the largest force
BAND = 16.0  # pixels, for the largest line load

# An action with one of its arrangements; ALL stands for every action.
Choice = tuple[str, str]
ALL: Choice = ("", "")


@dataclass
class Loading:
    """Forces by node or by (member, position); line loads, at both ends, by (member, from, to, direction)."""

    forces: dict[str | tuple[str, float], complex] = field(default_factory=lambda: defaultdict(complex))
    lines: dict[tuple[str, float, float | None, str], tuple[float, float]] = field(default_factory=dict)
    moments: dict[str, float] = field(default_factory=lambda: defaultdict(float))  # by node
    caption: str = ""

    def add(self, load: Load, factor: float) -> None:
        if isinstance(load, LineLoad):
            key = load.member, load.begin, load.end, load.direction
            first, last = self.lines.get(key, (0.0, 0.0))
            self.lines[key] = first + factor * load.q, last + factor * load.sizes[1]
        elif isinstance(load, NodeLoad):
            self.forces[load.node] += factor * complex(load.fx, load.fy)
            self.moments[load.node] += factor * load.m
        else:
            self.forces[load.member, load.at] += factor * complex(load.fx, load.fy)


def choices_of(actions: dict[str, Action], shared: bool = False) -> list[tuple[Choice, str]]:
    """With their titles. `shared` adds the loads that all arrangements of an action have in common."""
    choices = []
    for name, action in actions.items():
        if shared or not action.arrangements:
            choices.append(((name, ""), shown_name(name)))
        choices += [((name, case), f"{shown_name(name)}: {shown_name(case)}") for case in action.arrangements]
    return choices


def loading_of(actions: dict[str, Action], choice: Choice, year: int | None = None) -> Loading:
    """With a `year`, ALL stands for the actions of that year."""
    (name, arrangement), loading = choice, Loading()
    acting = actions if year is None else acting_in(actions, year)
    if choice == ALL and actions:
        for action in acting.values():
            for load in next(iter(action.alternatives().values())):
                loading.add(load, mean_of(action.value))
        loading.caption = _("Loads: all actions at mean values")
        if absent := listed(other for other in actions if other not in acting):
            loading.caption = _("Loads of {year} at mean values, without {names}", year=year, names=absent)
    elif name in actions:
        action, title = actions[name], f"{name}: {arrangement}" if arrangement else name
        for load in action.alternatives().get(arrangement, action.loads):
            loading.add(load, 1.0)
        mean, years = short_figure(mean_of(action.value)), years_of(action)
        caption = _("Loads of '{name}', to be multiplied by its value (mean {mean})", name=title, mean=mean)
        loading.caption = caption + (_("; acts {years}", years=years) if years else "")
    return loading


def paint_loads(sheet: Sheet, loading: Loading) -> None:
    heights = _paint_line_loads(sheet, loading)
    largest = max(map(abs, loading.forces.values()), default=0.0)
    for place, force in loading.forces.items():
        if abs(force) < 1e-9:
            continue
        if isinstance(place, str):
            point, timbers = sheet.project.nodes[place], sheet.layout.meeting[place]
        else:
            timbers = [sheet.layout.timbers[place[0]]]
            point = timbers[0].at(place[1])
        gap = max((1.2 * t.half * sheet.scale + heights[t.name] for t in timbers), default=3.0) + 2
        way = (force.real / abs(force), force.imag / abs(force))
        length = ARROW * (0.55 + 0.45 * abs(force) / largest)
        tip = sheet.at(point) - on_screen(way) * gap
        paint_force(sheet, tip - on_screen(way) * length, tip, f"{short_figure(abs(force))} kN", "load")
    for node, moment in loading.moments.items():
        if abs(moment) > 1e-9:
            _paint_moment(sheet, node, moment)


def _paint_moment(sheet: Sheet, node: str, moment: float) -> None:
    """Three quarters of a circle round the node, open below, where a support may stand."""
    centre, colour = sheet.node(node), "load"
    radius = max(1.2 * sheet.gap(node) + 8, 17.0)
    angles = [math.radians(90 + math.copysign(10, moment) * step) for step in range(-13, 14)]
    arc = [centre + on_screen((math.cos(angle), math.sin(angle))) * radius for angle in angles]
    sheet.use(pen(colour, 1.8)).drawPolyline(arc[:-2])
    sheet.arrows([QLineF(arc[-4], arc[-1])], colour, 1.8)
    text, ways = f"{short_figure(abs(moment))} kNm", ((1, 0.8), (-1, 0.8), (0, 1), (1, -0.8), (-1, -0.8))
    sheet.label(text, sheet.around(centre, text, radius + 3, ways), colour, over=True)


def paint_force(sheet: Sheet, tail: QPointF, tip: QPointF, text: str, role: str) -> None:
    """An arrow from `tail` to `tip`, in pixels, with `text` at its tail; `role` is a colour of the theme."""
    sheet.arrows([QLineF(tail, tip)], role, 1.8)
    back = tail - tip
    back /= math.hypot(back.x(), back.y())
    ways = ((back.x(), -back.y()), (1, 0), (-1, 0), (0, 1))
    sheet.label(text, sheet.around(tail, text, 5, ways), role)
    sheet.keep_clear(QRectF(tail - back * 4, tip).normalized())


class _Band(NamedTuple):
    begin: float
    end: float
    direction: str
    sizes: tuple[float, float]

    @property
    def peak(self) -> float:
        return max(map(abs, self.sizes))


def _layers(sheet: Sheet, loading: Loading) -> dict[str, list[list[_Band]]]:
    """For each member, layers of bands that act alike and do not overlap, such as the zones of the wind."""
    stacks: dict[str, list[list[_Band]]] = defaultdict(list)
    for (member, begin, end, direction), sizes in loading.lines.items():
        band = _Band(begin, sheet.layout.timbers[member].length if end is None else end, direction, sizes)
        if band.peak > 1e-9:
            free = [layer for layer in stacks[member] if all(_fits(band, other) for other in layer)]
            if free:
                free[0].append(band)
            else:
                stacks[member].append([band])
    return stacks


def _fits(band: _Band, other: _Band) -> bool:
    overlap = min(band.end, other.end) - max(band.begin, other.begin)
    return band.direction == other.direction and overlap < 0.01


def _paint_line_loads(sheet: Sheet, loading: Loading) -> dict[str, float]:
    """Stacks the layers on each member, and returns how high each stack is, in pixels."""
    largest = max((abs(q) for sizes in loading.lines.values() for q in sizes), default=0.0)
    heights: dict[str, float] = defaultdict(float)
    for member, layers in _layers(sheet, loading).items():
        timber, tallest = sheet.layout.timbers[member], BAND * (1.0 if len(layers) < 3 else 0.7)
        for layer in layers:
            rises = [tallest * (0.55 + 0.45 * band.peak / largest) for band in layer]
            for band, rise in zip(layer, rises, strict=True):
                _paint_band(sheet, timber, band, heights[member], rise)
            heights[member] += max(rises) + 2
        for row, layer in enumerate(layers):
            _label_layer(sheet, timber, layer, heights[member] + (row + 0.6) * sheet.line_height)
    return heights


def zoned(loads: Iterable[float | tuple[float, ...]]) -> str:
    """Line loads in kN/m, from left to right; a pair varies. Neighbours that read alike are given once."""
    ends = (map(short_figure, load if isinstance(load, tuple) else (load,)) for load in loads)
    texts = (_(" to ").join(dict.fromkeys(pair)) for pair in ends)
    return _(", then ").join(text for text, _alike in groupby(texts)) + " kN/m"


def _label_layer(sheet: Sheet, timber: Timber, layer: list[_Band], lift: float) -> None:
    bands = sorted(layer, key=lambda band: timber.top * band.begin)
    suffix = {"projected": _(" on plan"), "normal": _(" normal")}.get(bands[0].direction, "")
    text = zoned(band.sizes[:: int(timber.top)] for band in bands) + suffix
    if sheet.width_of(text) < timber.length * sheet.scale:
        middle = (min(band.begin for band in bands) + max(band.end for band in bands)) / 2
        offset = timber.top * (timber.half + lift / sheet.scale)
        places = (middle, middle - timber.length / 5, middle + timber.length / 5)
        sheet.label(text, (sheet.spot_on(timber, place, offset) for place in places), "load", over=True)


def _paint_band(sheet: Sheet, timber: Timber, band: _Band, lift: float, height: float) -> None:
    begin, end, normal, (first, last) = band.begin, band.end, band.direction == "normal", band.sizes
    steps = min(max(round((end - begin) * sheet.scale / 22), 1), 60)
    feet, heads, shafts = [], [], []
    for step in range(steps + 1):
        q = first + (last - first) * step / steps
        position = begin + (end - begin) * step / steps
        dx, dy = timber.direction(position)
        up = on_screen((-dy * timber.top, dx * timber.top)) if normal else QPointF(0, -1)
        feet.append(sheet.at(timber.at(position, face=timber.top)) + up * (lift + 2))
        heads.append(feet[-1] + up * height * abs(q) / band.peak)
        shafts.append(QLineF(heads[-1], feet[-1]) if q > 0 else QLineF(feet[-1], heads[-1]))
    colour = theme.colour("load", 0.75)
    sheet.use(None, theme.colour("load", 0.07)).drawPolygon(QPolygonF(feet + heads[::-1]))
    sheet.use(pen(colour)).drawPolyline(heads if first + last > 0 or first != last else feet)
    sheet.arrows(shafts, colour, 0.8)
    for foot, head in zip(feet, heads, strict=True):
        sheet.keep_clear(QRectF(foot, (foot + head) / 2).normalized())
