"""A whole roof from above, coloured by how each part stands."""

import math

import matplotlib.figure
import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Patch

from solver.language import _
from solver.report.figures.style import CLOSE, DECAY, INK, PAST, label
from solver.report.model import TEXT_WIDTH, Figure
from solver.views.roof_plan import plan, sticks
from solver.views.roof_ranking import Measure, Standings

_SCALE = LinearSegmentedColormap.from_list("level", ["#4f8fbf", "#9cc7c0", "#e9e3a4", CLOSE])
_UNKNOWN, _WALL = "#c9c9c9", "#e4e1da"
_BESIDE = 38.0  # mm, for the purlins' names
_MOST_NAMED = 20  # trusses whose names can lie level


def plan_figure(standings: Standings, by: Measure) -> Figure:
    drawing, (title, steps) = plan(sticks(standings.project)), standings.key(by)
    left, bottom, right, top = drawing.bounds
    is_crowded = len(standings.project.trusses) > _MOST_NAMED

    def draw(sheet: matplotlib.figure.Figure) -> None:
        axes = sheet.add_subplot(aspect="equal")
        axes.set_axis_off()
        for one in drawing.strokes:
            xs, ys = np.array(one.points).T
            if one.kind == "decay":
                axes.plot(
                    xs, ys, "X", color=DECAY, markersize=5, markeredgecolor="white", markeredgewidth=0.4
                )
            elif one.kind == "wall":
                axes.plot(xs, ys, color=_WALL, linewidth=5, solid_capstyle="projecting")
            else:
                reading = standings.of_item(one.item, by) if one.item else standings.of_part(one.part, by)
                width = 2.2 if one.item or is_crowded else 4
                axes.plot(xs, ys, color=_colour(reading.level), linewidth=width, solid_capstyle="butt")
        for part, point, (beside, _below) in drawing.labels:
            words = label(part, 18), str(standings.of_part(part, by).cell)
            axes.annotate(
                ("  " if beside or is_crowded else "\n").join(words),
                point,
                (6, 0) if beside else (0, -6),
                textcoords="offset points",
                ha="left" if beside else "center",
                va="center" if beside else "top",
                rotation=90 * (is_crowded and not beside),
                size=5 if is_crowded else 6.5,
                color=INK,
            )
        key = [Patch(color=_colour(level), label=words) for level, words in steps]
        sheet.legend(handles=key, loc="outside lower center", ncols=len(key), handlelength=1.2)

    has_decay = any(one.kind == "decay" for one in drawing.strokes)
    caption = _("The roof from above. {title}", title=title) + (
        _("; a cross marks decay") if has_decay else ""
    )
    depth = (TEXT_WIDTH - _BESIDE) * (top - bottom) / max(right - left, 1e-3)
    return Figure(caption, draw, min(depth, 42.0) + 20)


def _colour(level: float) -> str | tuple[float, float, float, float]:
    return _UNKNOWN if math.isnan(level) else PAST if level > 1 else _SCALE(max(float(level), 0.0))
