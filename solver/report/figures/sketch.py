"""A joint or a repair drawn to scale, with its dimensions in mm."""

from functools import partial
from typing import Any

import matplotlib.figure
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Polygon

from solver.report.figures.paper import paper, xy
from solver.report.figures.style import DECAY, INK, MUTED, STEEL, TIMBER, TIMBER_EDGE, label
from solver.report.model import TEXT_WIDTH, Figure
from solver.views import figures

_GAP = 2.0  # mm on paper, from an outline to its dimension line
_MARGIN = 7.0  # mm on paper
_LOOKS: dict[figures.Look, dict[str, Any]] = {
    "timber": {"facecolor": "#dcc59c", "edgecolor": TIMBER_EDGE},
    "member": {"facecolor": TIMBER, "edgecolor": TIMBER_EDGE},
    "peg": {"facecolor": TIMBER_EDGE, "edgecolor": TIMBER_EDGE},
    "steel": {"facecolor": STEEL, "edgecolor": INK},
    "plate": {"facecolor": (STEEL, 0.6), "edgecolor": INK},
    "wall": {"fill": False, "edgecolor": MUTED, "hatch": "////"},
    "decay": {"facecolor": (DECAY, 0.55), "edgecolor": "none"},
    "hidden": {"fill": False, "edgecolor": INK, "linestyle": "--"},
    "gone": {"facecolor": "white", "edgecolor": (MUTED, 0.6)},
    "crack": {"edgecolor": INK, "linewidth": 0.9},
}


def sketch_figure(caption: str, figure: figures.Figure, height: float = 55.0) -> Figure:
    """`height` is in mm on paper."""
    return Figure(caption, partial(_draw, figure, height), height)


def paint(axes: Axes, figure: figures.Figure, origin: complex, scale: float) -> None:
    """On `paper`, where the figure's own 0 lies at `origin` and one of its mm takes `scale` mm."""
    for look, outline in figure.shapes:
        style: dict[str, Any] = {"linewidth": 0.5} | _LOOKS[look]
        axes.add_artist(Polygon(xy(origin + scale * np.array(outline)), **style))
    lines = []
    for *ends, text in figure.dimensions:
        first, second = (origin + scale * complex(end) for end in ends)
        if first == second:
            continue
        out = 1j * (second - first) / abs(second - first)
        lines.append(xy([first + out * _GAP, second + out * _GAP]))
        lines += [xy([end + out * 0.8, end + out * (_GAP + 0.8)]) for end in (first, second)]
        reach = _GAP + 0.6 + 0.75 * len(text) * abs(out.real) + 1.4 * abs(out.imag)
        at = (first + second) / 2 + out * reach
        axes.text(at.real, at.imag, text, ha="center", va="center")
    axes.add_collection(LineCollection(lines, colors=MUTED, linewidths=0.5))


def _draw(figure: figures.Figure, height: float, sheet: matplotlib.figure.Figure) -> None:
    low, high = figure.bounds
    text = "\n".join(label(words, 48) for words in figure.labels)
    size, words = high - low, 1.35 * max(map(len, text.split("\n")))
    scale = 1 / max(size.real / (TEXT_WIDTH - words - 5 * _MARGIN), size.imag / (height - 2 * _MARGIN))
    axes, origin = paper(sheet), (complex(TEXT_WIDTH + words, -height) - scale * (low + high)) / 2
    paint(axes, figure, origin, scale)
    axes.text(0.0, -1.5, text, va="top", linespacing=1.5)
