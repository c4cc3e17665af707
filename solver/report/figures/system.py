"""A block diagram: the roof stands while an unbroken way leads from its left end to its right."""

from typing import Any

import matplotlib.figure
from matplotlib.collections import LineCollection
from matplotlib.patches import Rectangle

from solver.report.figures.paper import paper
from solver.report.figures.style import ACCENT, MUTED, label
from solver.report.model import Figure
from solver.views.diagram import BlockGroup
from solver.views.wiring import GAP, Wiring

_ACROSS = 890.0  # of the wiring's pixels, for six blocks on a line
_DOWN = 0.25  # mm to each of them; more than across, so that a name can take two lines
_TALLEST = 190.0  # mm
_BLOCK: dict[str, Any] = {"facecolor": "#eef3f8", "edgecolor": ACCENT, "linewidth": 0.6, "zorder": 3}
_FRAME: dict[str, Any] = {"fill": False, "edgecolor": MUTED, "linewidth": 0.4, "linestyle": "--"}


def system_figure(caption: str, system: BlockGroup) -> Figure:
    """A long series runs on over several lines."""
    wiring = Wiring.of(system, _ACROSS)
    across, down = max(wiring.size[0], _ACROSS), wiring.size[1] + 2 * GAP
    height = min(_DOWN * down, _TALLEST)
    font = 6.0 * min(_ACROSS / across, height / (_DOWN * down))

    def draw(sheet: matplotlib.figure.Figure) -> None:
        axes = paper(sheet)
        axes.set(xlim=(-GAP, across + GAP), ylim=(down - GAP, -GAP))
        axes.add_collection(LineCollection(wiring.wires, colors=MUTED, linewidths=0.7), autolim=False)
        for end in (wiring.wires[0][0], wiring.wires[-1][-1]) if wiring.wires else ():
            axes.plot(*end, "o", color=ACCENT, markersize=4)
        for box in wiring.frames:
            axes.add_patch(Rectangle(box[:2], box.width, box.height, **_FRAME))
        for text, box in wiring.captions:
            axes.text(*box.centre, text, ha="center", va="center", size=font)
        for leaf, box in wiring.blocks:
            axes.add_patch(Rectangle(box[:2], box.width, box.height, **_BLOCK))
            words = "\n".join(filter(None, (label(leaf.title, 18), leaf.note)))
            size = font * min(3 / (words.count("\n") + 1), 1)
            axes.text(*box.centre, words, ha="center", va="center", size=size, zorder=4)

    return Figure(caption, draw, height)
