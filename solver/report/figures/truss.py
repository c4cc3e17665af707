"""The truss to scale, with its timbers at their true depth."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Polygon
from matplotlib.path import Path
from numpy.typing import ArrayLike

from solver.errors import Item
from solver.language import _
from solver.probability.distributions import Array
from solver.project.model import Project
from solver.project.timbers import Framing, timber_of
from solver.report.figures.style import ACCENT, DECAY, ERROR, INK, MUTED, STEEL, TIMBER, TIMBER_EDGE, label
from solver.report.model import TEXT_WIDTH
from solver.views.defects import Look, marks

MOST_LABELLED = 80  # members

POINTER = {"arrowstyle": "-", "color": INK, "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0}

_THINNEST = 0.003  # of the truss's size, so that a rod shows its colour
_NAME: dict[str, Any] = {"textcoords": "offset points", "va": "center", "weight": "bold"}
_LOOKS: dict[Look, dict[str, Any]] = {
    "line": {"closed": False, "fill": False, "edgecolor": INK, "linewidth": 0.7},
    "hidden": {"closed": False, "fill": False, "edgecolor": INK, "linestyle": (0, (3, 2))},
    "gone": {"facecolor": "white", "edgecolor": TIMBER_EDGE, "zorder": 1.5},
    "hole": {"color": INK},
    "recess": {"color": TIMBER_EDGE, "alpha": 0.6},
    "rust": {"color": ERROR, "alpha": 0.7},
    "damp": {"color": ACCENT, "alpha": 0.25},
}
_PIN = [(0, 0), (0.6, -1), (-0.6, -1), (0, 0)]
_CLAMP = [(-0.7, 0), (0.7, 0), (0.7, -0.7), (-0.7, -0.7), (-0.7, 0)]


def extent(project: Project) -> tuple[Array, Array]:
    """The lowest and the highest corner, in m."""
    points = np.array([project.nodes[node] for member in project.members.values() for node in member.nodes])
    return points.min(axis=0), points.max(axis=0)


def size(project: Project) -> float:
    """The larger of the truss's width and height, in m."""
    low, high = extent(project)
    return float((high - low).max())


def height_for(project: Project, width: float = TEXT_WIDTH, most: float = 85.0) -> float:
    """Of a drawing that is so wide, both in mm."""
    low, high = extent(project)
    across, up = high - low + 0.16 * size(project)
    return float(np.clip(width * up / across, 22.0, most))


def in_panel(project: Project, width: float, height: float) -> tuple[float, float, complex]:
    """Within that size in mm: the scale in mm to the m, its height, and where the middle of its foot lies."""
    low, high = extent(project)
    across, up = np.maximum(high - low, 1e-3)
    scale = min(width / across, height / up)
    return scale, up * scale, scale * complex((low[0] + high[0]) / 2, low[1])


def point_at(project: Project, member: str, position: float | Array) -> Array:
    """The point at `position`, in m from the member's first node."""
    points = np.array([project.nodes[node] for node in project.members[member].nodes])
    return np.array([np.interp(position, project.stations(member), values) for values in points.T])


def place_of(project: Project, item: Item, position: float | None = None) -> Array:
    """Without a position, the middle of a member's longest span."""
    if item[0] == "joints":
        joint = project.joints[item[1]]
        member = str(joint.member)
        inset = min(0.025 * size(project), project.length(member) / 4)
        return point_at(project, member, inset if joint.end == "first" else project.length(member) - inset)
    if position is None:
        position = sum(timber_of(project, item[1]).spans()[0]) / 2
    return point_at(project, item[1], position)


def draw_truss(axes: Axes, project: Project, colours: Mapping[str, str] | None = None) -> None:
    """With its decay. `colours` are by member."""
    framing = Framing(project, thinnest=_THINNEST * size(project))
    timbers, colours = framing.timbers, colours or {}
    outlines = [framing.outline(timber) for timber in timbers.values()]
    fills = [colours.get(name, STEEL if one.look == "steel" else TIMBER) for name, one in timbers.items()]
    axes.add_collection(PolyCollection(outlines, facecolors=fills, edgecolors=TIMBER_EDGE, linewidths=0.45))
    _frame(axes, project)
    bands = [timbers[zone.member].band(*project.extent(zone)) for zone in project.decay.values()]
    hatched = PolyCollection(bands, facecolors="none", edgecolors=DECAY, hatch="xxxxxx", linewidths=0.7)
    axes.add_collection(hatched)


def draw_defects(axes: Axes, project: Project) -> None:
    """Each with its number in the table, as "d1"."""
    for count, defect in enumerate(project.defects.values(), 1):
        timber = timber_of(project, defect.member)
        for look, points in marks(project, defect):
            style: dict[str, Any] = {"linewidth": 0.45} | _LOOKS[look]
            axes.add_patch(Polygon([timber.on_side(*point) for point in points], **style))
        if len(project.defects) <= MOST_LABELLED:
            at = sum(project.extent(defect)) / 2 + 0.03 * size(project)
            spots = np.array([timber.on_side(at, side, side * 20 * size(project)) for side in (1, -1)])
            reach = np.hypot(*(spots - np.mean(extent(project), axis=0)).T)
            x, y = spots[reach.argmax()]  # outside, where there is room
            axes.text(x, y, f"d{count}", ha="center", va="center", size=6, color=TIMBER_EDGE)


def draw_names(axes: Axes, project: Project) -> None:
    """Members by their number in the table, nodes by name."""
    if len(project.members) > MOST_LABELLED:
        return
    font = 7.0 if len(project.members) <= 20 else 5.0
    ring = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": MUTED, "linewidth": 0.4}
    for count, name in enumerate(project.members, 1):
        x, y = place_of(project, ("members", name))
        axes.text(x, y, str(count), ha="center", va="center", size=font, bbox=ring, zorder=5)
    for node, free in _free_directions(project):
        side = "center" if abs(free[0]) < 0.5 else "left" if free[0] > 0 else "right"
        offset = tuple((font + 5) * free)
        axes.annotate(label(node, 14), project.nodes[node], offset, ha=side, size=font, color=ACCENT, **_NAME)


def draw_joints(axes: Axes, project: Project) -> None:
    for name in project.joints:
        x, y = place_of(project, ("joints", name))
        axes.plot(x, y, "D", markersize=3.2, color=INK, markeredgecolor="white", markeredgewidth=0.4)


def draw_tag(axes: Axes, text: str, point: ArrayLike, offset: ArrayLike, **look: Any) -> None:
    """A bold text in a box, `offset` points from that `point` of the drawing."""
    (x, y), (dx, dy) = np.asarray(point), np.asarray(offset)
    axes.annotate(text, (x, y), (dx, dy), ha="center", zorder=7, **_NAME, **look)


def draw_figures(axes: Axes, project: Project, figures: Mapping[Item, tuple[str, str]]) -> None:
    """A text and its colour for each: on a member, or beside a joint with a pointer."""
    for item, (text, colour) in figures.items():
        box = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": colour, "linewidth": 0.5}
        place, offset, pointer = place_of(project, item), np.zeros(2), None
        if item[0] == "joints":
            along = place_of(project, ("members", str(project.joints[item[1]].member))) - place
            across = along[::-1] * (-1, 1) / max(np.hypot(*along), 1e-9)
            offset, pointer = 22 * across * (1 if across[1] >= 0 else -1), POINTER
        draw_tag(axes, text, place, offset, color=colour, bbox=box, arrowprops=pointer)


def draw_span(axes: Axes, project: Project) -> None:
    (left, bottom), (right, top) = extent(project)
    level = bottom - 0.075 * size(project)
    axes.plot([left, right], [level, level], color=MUTED, linewidth=0.5, marker="|", markeredgewidth=0.5)
    words = _("{width:.2f} m wide, {height:.2f} m high", width=right - left, height=top - bottom)
    paper = {"facecolor": "white", "edgecolor": "none", "pad": 2}
    axes.text((left + right) / 2, level, words, ha="center", va="center", color=MUTED, bbox=paper)
    axes.set_ylim(bottom=level - 0.02 * size(project))


def _frame(axes: Axes, project: Project) -> None:
    (low, high), margin = extent(project), 0.06 * size(project)
    xlim, ylim = zip(low - margin, high + margin, strict=True)
    axes.set(xlim=xlim, ylim=ylim, aspect="equal")
    axes.set_axis_off()
    for node, support in project.supports.items():
        shape = _CLAMP if support.holds("rotation") else _PIN
        turn = support.angle - 90 * (support.holds("x") and not support.holds("y"))
        marker = MarkerStyle(Path(shape, closed=True)).rotated(deg=turn)
        fill = MUTED if {"x", "y"} <= set(support.fix) and not support.friction else "white"
        x, y = project.nodes[node]
        look: dict[str, Any] = {"mfc": fill, "mec": INK, "mew": 0.5, "clip_on": False}
        axes.plot(x, y, marker=marker, markersize=22.1, zorder=0.5, **look)


def _free_directions(project: Project) -> Iterator[tuple[str, Array]]:
    """For each node, the middle of the widest gap between its members and its support."""
    angles = {node: [-np.pi / 2] * (node in project.supports) for node in project.nodes}
    for member in project.members.values():
        for pair in pairwise(member.nodes):
            for near, far in (pair, pair[::-1]):
                dx, dy = np.subtract(project.nodes[far], project.nodes[near])
                angles[near].append(float(np.arctan2(dy, dx)))
    for node, own in angles.items():
        if own:
            gaps = pairwise([*sorted(own), min(own) + 2 * np.pi])
            middle = sum(max(gaps, key=lambda gap: gap[1] - gap[0])) / 2
            yield node, np.array([np.cos(middle), np.sin(middle)])
