"""Drawing straight on the page, in mm, which is several times as fast as axes for each panel.

A point is x + i·y, with the figure's top left corner at 0 and so y negative.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import matplotlib.figure
import numpy as np
from matplotlib.axes import Axes

from solver.formats import four_digits
from solver.report.model import TEXT_WIDTH

LETTER, LINE = 1.25, 2.4  # of a value's text

_APART = 2.0  # mm between values in one line, so that two do not read as one
_BACKING = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 0.3}


class ValueLabel(NamedTuple):
    text: str
    place: complex
    way: complex  # in which it stands from there
    colour: str


def paper(sheet: matplotlib.figure.Figure) -> Axes:
    sheet.set_layout_engine(None)  # with any engine, even "none", the sheet is drawn twice
    axes = sheet.add_axes((0, 0, 1, 1), xlim=(0, TEXT_WIDTH), ylim=(-25.4 * sheet.get_figheight(), 0))
    axes.set_axis_off()
    return axes


def corner_of(at: int, columns: int, cell: complex) -> complex:
    """The top left of the panel at that position, among panels of the size `cell` in rows of `columns`."""
    return complex(at % columns * cell.real, -(at // columns) * cell.imag)


def xy(points: Any) -> Any:
    return np.column_stack([np.real(points), np.imag(points)])


def write(axes: Axes, values: Iterable[ValueLabel], left: float = 0.0, right: float = TEXT_WIDTH) -> None:
    """Each value stays between `left` and `right`, and moves outwards until it is clear of the others."""
    taken: list[tuple[complex, float]] = []
    for text, place, way, colour in values:
        half = len(text) * LETTER / 2
        across, up = (np.sign(part) * (abs(part) > 0.35) for part in (way.real, way.imag))
        centre = place + complex(across * (half + 0.2), up * (LINE / 2 + 0.2))
        if not left + half < centre.real < right - half:
            centre, way = complex(np.clip(centre.real, left + half, right - half), centre.imag + LINE / 2), 1j
        while any(
            abs((centre - at).real) < half + other + _APART and abs((centre - at).imag) < LINE
            for at, other in taken
        ):
            centre += 0.8 * (way if abs(way.imag) > 0.3 else 1j)
        taken.append((centre, half))
        axes.text(
            centre.real, centre.imag, text, color=colour, size=6, ha="center", va="center", bbox=_BACKING
        )


def digits(value: float) -> str:
    """Three, so that a checker is within half a per cent."""
    text = f"{value:z#.3g}" if 1e-3 <= abs(value) < 99.95 else four_digits(round(value, 6))
    return text.replace("-", "−")
