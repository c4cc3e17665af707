"""For the client: the truss with its findings marked, a whole roof's plan, and the years as a band."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import matplotlib.figure
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from solver.errors import Item
from solver.language import N_, _, joined, speaking
from solver.probability.distributions import Array
from solver.project.each_truss import purlin_supports, truss_project
from solver.project.model import Project
from solver.report.figures import truss
from solver.report.figures.style import CLOSE, INK, MUTED, PAST, TIMBER_EDGE, label
from solver.report.model import TEXT_WIDTH, Figure
from solver.views.owner.found import Place
from solver.views.owner.parts import is_purlin, located, quoted
from solver.views.owner.situation import Outlook, Situation

_DISC = {"boxstyle": "circle,pad=0.25", "edgecolor": "white", "linewidth": 0.6}
_KEY = {
    PAST: N_("Red: needs repair."),
    CLOSE: N_("Yellow: rot that must be stopped."),
    INK: N_("Black: other findings."),
}
_LOOKS = (
    (N_("Safe enough"), "#9fd3bf", ""),
    (N_("In doubt, or below the standards"), CLOSE, "//"),
    (N_("Not safe enough"), PAST, "xx"),
)
_APART = 0.07  # of the truss's size: closer marks fan out
_FANS = ((150,), (120, -40), (90, 150, -40), (90, 150, 195, -40))  # degrees, at the left end


def marked_figure(state: Situation, marked: Sequence[Place]) -> Figure:
    project, frame = state.project, state.frame
    parts = Counter(located(frame, item)[0] for place in marked for item in place.items)
    trusses = (one for one in (*parts, *project.trusses) if one in project.trusses)
    name = max(trusses, key=parts.__getitem__, default="")  # the one with most marks
    with speaking("en"):  # only the pages' own wording has a catalogue
        shown = truss_project(project, name) if name else project
    own = [
        (count, place, item)
        for count, place in enumerate(marked, 1)
        for item in place.items
        if item[1] and located(frame, item)[0] == name
    ]
    colours = {
        located(frame, item)[1]: PAST
        for _count, place, item in own
        if place.needs_work and item[0] == "members"
    }

    def draw(sheet: matplotlib.figure.Figure) -> None:
        axes, *plan = sheet.subplots(1, 1 + bool(name), squeeze=False)[0]
        truss.draw_truss(axes, shown, colours)
        _flags(axes, shown, [(count, place, _point(state, item)) for count, place, item in own])
        for beside in plan:
            _plan(beside, state, marked)

    fills = set(map(_fill, marked))
    has_pins = any(not one.holds("rotation") for one in shown.supports.values())
    caption = joined(
        _("Truss {name}, and the roof seen from above.", name=quoted(name)) if name else "",
        _("A truss is one of the large timber frames that carry the roof."),
        _("Left and right are as drawn."),
        *(_(meaning) for fill, meaning in _KEY.items() if fill in fills),
        _("Criss-cross lines show rot.") if shown.decay else "",
        _("Triangles show where it is supported.") if has_pins else "",
    )
    height = truss.height_for(shown, TEXT_WIDTH / (1 + bool(name)), most=62)
    return Figure(caption, draw, max(height, 45.0 * bool(name)))


def _fill(place: Place) -> str:
    return PAST if place.needs_work else CLOSE if place.is_rotting else INK


def _point(state: Situation, item: Item) -> Array:
    """In a member: where it fails the check, or else at its rot or defect."""
    frame, position = state.frame, None
    if item[0] == "members":
        flaws = (one for one in (*frame.decay.values(), *frame.defects.values()) if one.member == item[1])
        used = (one.check.position for one in state.today.failing if one.item == item)
        middles = (sum(frame.extent(one)) / 2 for one in flaws)
        position = next((one for one in (*used, *middles) if one is not None), None)
    return truss.place_of(frame, item, position)


def _number(axes: Axes, count: int, place: Place, point: Any, offset: Sequence[float], **look: Any) -> None:
    colour, disc = INK if _fill(place) == CLOSE else "white", _DISC | {"facecolor": _fill(place)}
    truss.draw_tag(axes, str(count), point, offset, color=colour, bbox=disc, annotation_clip=False, **look)


def _flags(axes: Axes, project: Project, marks: Sequence[tuple[int, Place, Array]]) -> None:
    middle, reach = np.mean(axes.get_xlim()), _APART * truss.size(project)
    for at, (count, place, point) in enumerate(marks):
        near = [own for own, other in enumerate(marks) if np.hypot(*(other[2] - point)) < reach]
        near.sort(key=lambda own: -marks[own][2][1])  # the highest gets the highest flag: no lines cross
        fan = _FANS[min(len(near), len(_FANS)) - 1]
        angle = np.radians(fan[near.index(at) % len(fan)])
        side = 1 if point[0] <= middle else -1
        axes.plot(*point, "o", markersize=2.5, color=INK, zorder=6)
        offset = 19 * side * np.cos(angle), 19 * np.sin(angle)
        _number(axes, count, place, point, offset, arrowprops=truss.POINTER | {"linewidth": 0.7})


def _plan(axes: Axes, state: Situation, marked: Sequence[Place]) -> None:
    """Not to scale: the ridge runs across the page."""
    project, frame = state.project, state.frame
    (left, _bottom), (right, _top) = truss.extent(project)
    lines = purlin_supports(project)
    for purlin in project.purlins.values():
        across = project.nodes[purlin.node][0]
        axes.plot([lines[0][1], lines[-1][1]], [across, across], color=TIMBER_EDGE, linewidth=0.6)
    for name, at in lines:
        axes.plot([at, at], [left, right], color=TIMBER_EDGE if name else MUTED, linewidth=2 if name else 4)
    taken: list[tuple[float, float]] = []
    for count, place in enumerate(marked, 1):
        for item in (one for one in place.items if one[1]):
            part, x = located(frame, item)[0], float(_point(state, item)[0])
            if is_purlin(frame, item):
                point = lines[0][1] + x, project.nodes[project.purlins[part].node][0]
            else:
                point = project.trusses[part].at, x
            near = sum(one[0] == point[0] and abs(one[1] - point[1]) < 0.12 * (right - left) for one in taken)
            taken.append(point)
            _number(axes, count, place, point, (0, 11 * near * (1 if point[1] < (left + right) / 2 else -1)))
    named = [(at, label(name, 10)) for name, at in lines if name]
    named = named[:: len(named) // 13 + 1]
    axes.set_xticks([at for at, _name in named], [name for _at, name in named])
    axes.set_yticks([])
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.margins(0.08, 0.1)


def outlook_figure(state: Situation) -> Iterator[Figure]:
    """Only of firm results over several years."""
    rows = {_("If nothing is done"): state.today, _("With the listed work"): state.after}
    bands = {name: levels(one) for name, one in rows.items() if one and one.result}

    def draw(sheet: matplotlib.figure.Figure) -> None:
        axes = sheet.add_subplot()
        for row, band in enumerate(bands.values()):
            for level, own in groupby(band, band.__getitem__):
                years, (_name, colour, hatch) = list(own), _LOOKS[level]
                axes.barh(-row, len(years), 0.7, years[0], color=colour, hatch=hatch, edgecolor="white")
        axes.set_yticks([-row for row in range(len(bands))], list(bands))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        axes.tick_params(axis="y", length=0)
        axes.spines["left"].set_visible(False)
        axes.margins(x=0)
        keys = [
            Patch(facecolor=fill, hatch=hatch, edgecolor="white", label=_(name))
            for name, fill, hatch in _LOOKS
        ]
        sheet.legend(handles=keys, loc="outside upper right", ncols=3)

    if any(len(band) > 1 for band in bands.values()):
        yield Figure(_("The parts that were checked, year by year."), draw, 15.0 + 6 * len(bands))


def levels(outlook: Outlook) -> dict[int, int]:
    """By year, a position in `_LOOKS`. It never improves, since rot does not."""
    assert outlook.result
    doubts = [outlook.due, *(one.year for one in outlook.checks if not one.passes)]

    def level(year: int) -> int:
        if outlook.missed is not None and year >= outlook.missed:
            return 2
        return int(any(one is not None and year >= one for one in doubts))

    return {year: level(year) for year in outlook.result.years if year >= outlook.start}
