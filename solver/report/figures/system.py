"""A block diagram: the roof stands while an unbroken way leads from its left end to its right."""

from typing import Any

import matplotlib.figure
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from solver.report.figures.paper import paper
from solver.report.figures.style import ACCENT, MUTED, label
from solver.report.model import Figure
from solver.views.diagram import Group, Leaf

_ROW = 11.0  # mm
_ACROSS = 6  # blocks on a line
_TALLEST = 190.0  # mm


def _size(part: Leaf | Group) -> tuple[int, int]:
    """In blocks, across and down."""
    if isinstance(part, Leaf) or not part.parts:
        return 1, 1
    widths, heights = zip(*map(_size, part.parts), strict=True)
    return (sum(widths), max(heights)) if part.kind == "series" else (max(widths), sum(heights))


def system_figure(caption: str, system: Group) -> Figure:
    """A long series runs on over several lines."""
    lines = _lines(system)
    across = max(_ACROSS, *(_size(line)[0] for line in lines))
    down = sum(_size(line)[1] + 0.4 for line in lines)
    height = min(_ROW * down, _TALLEST)
    font = 6.0 * min(_ACROSS / across, height / (_ROW * down))

    def draw(sheet: matplotlib.figure.Figure) -> None:
        axes, top = paper(sheet), 0.2
        axes.set(xlim=(-0.1, across + 0.1), ylim=(down, 0))  # in blocks
        for count, line in enumerate(lines):
            width, level = _size(line)[0], top + _size(line)[1] / 2
            _draw(axes, line, 0.0, width, level, font)
            for x, is_end in ((-0.03, count == 0), (width + 0.03, count == len(lines) - 1)):
                axes.plot(x, level, "o" if is_end else ">", color=ACCENT, markersize=4)
            top += _size(line)[1] + 0.4

    return Figure(caption, draw, height)


def _lines(system: Group) -> list[Group]:
    lines: list[list[Leaf | Group]] = [[]]
    for part in system.parts if system.kind == "series" else (system,):
        if lines[-1] and sum(_size(one)[0] for one in lines[-1]) + _size(part)[0] > _ACROSS:
            lines.append([])
        lines[-1].append(part)
    return [Group("series", tuple(parts)) for parts in lines]


def _draw(axes: Axes, part: Leaf | Group, left: float, right: float, level: float, font: float) -> None:
    """Between two ends of its wire."""
    if isinstance(part, Leaf) or not part.parts:
        _wire(axes, (left, right), (level, level))
    if isinstance(part, Leaf):
        middle = (left + right) / 2
        look: dict[str, Any] = {"facecolor": "#eef3f8", "edgecolor": ACCENT, "linewidth": 0.6}
        axes.add_patch(Rectangle((middle - 0.41, level - 0.39), 0.82, 0.78, zorder=3, **look))
        words = "\n".join(filter(None, (label(part.title, 18), part.note)))
        size = font * min(3 / (words.count("\n") + 1), 1)
        axes.text(middle, level, words, ha="center", va="center", size=size, zorder=4)
    elif part.kind == "series":
        step = (right - left) / _size(part)[0]
        for inner in part.parts:
            _draw(axes, inner, left, left + step * _size(inner)[0], level, font)
            left += step * _size(inner)[0]
    else:
        top, near, far = level - _size(part)[1] / 2, left + 0.04, right - 0.04
        for inner in part.parts:
            own = top + _size(inner)[1] / 2
            _wire(axes, (left, near, near), (level, level, own))
            _wire(axes, (right, far, far), (level, level, own))
            _draw(axes, inner, near, far, own, font)
            top += _size(inner)[1]


def _wire(axes: Axes, xs: tuple[float, ...], ys: tuple[float, ...]) -> None:
    axes.plot(xs, ys, color=MUTED, linewidth=0.7)
