"""The charts of a view, on paper."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import Any

import matplotlib.figure
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from solver.formats import target_beta
from solver.language import _, sentence
from solver.probability.estimate import Probability, beta_of
from solver.report.figures.style import CLOSE, DASHES, ERROR, MUTED, PAST, SERIES, label
from solver.report.model import Figure
from solver.views.model import Chart
from solver.years import when

_LOWEST, _HIGHEST = -4.0, 10.0  # β; beyond these, failure is certain or unthinkable
_BAR_LETTERS = 60
_TONES = {"good": SERIES[2], "warning": CLOSE, "error": PAST, "plain": MUTED}
_BESIDE: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.0, 1.0)}
_STYLES: dict[str, dict[str, Any]] = {
    "line": {},
    "dashed": {"linestyle": "--", "linewidth": 0.9},
    "points": {"linestyle": "", "marker": "o", "markersize": 2.5},
    "cloud": {"linestyle": "", "marker": ".", "markersize": 1.5, "alpha": 0.4, "rasterized": True},
}


def chart_figures(charts: Sequence[Chart]) -> Iterator[Figure]:
    """Charts of series stand two side by side; the others take the page's width."""
    for are_narrow, group in groupby(charts, lambda chart: bool(chart.series)):
        run, step = list(group), 1 + are_narrow
        for at in range(0, len(run), step):
            first, *second = row = run[at : at + step]
            caption = first.caption or first.title
            if second:
                left, right = (sentence(chart.caption or chart.title) for chart in row)
                caption = _("Left: {left} Right: {right}", left=left, right=right)
            lines = max((label(bar.name, _BAR_LETTERS).count("\n") for bar in first.bars), default=0)
            height = 4 + (4.5 + 2.5 * lines) * len(first.bars) if first.bars else 56
            yield Figure(caption, partial(_draw_row, row), height + 9 * bool(first.bars and first.x_label))


def _draw_row(charts: Sequence[Chart], sheet: matplotlib.figure.Figure) -> None:
    for axes, chart in zip(sheet.subplots(1, len(charts), squeeze=False)[0], charts, strict=True):
        if chart.curves or chart.bars:
            (_draw_curves if chart.curves else _draw_bars)(axes, chart)
        else:
            _draw_series(axes, chart, is_alone=len(charts) == 1)
        if len(charts) > 1:
            axes.set_title(label(chart.title, 45))


def _draw_series(axes: Axes, chart: Chart, is_alone: bool) -> None:
    """A chart that has the page's width has room for its legend beside the curves."""
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    named = {}
    for one in chart.series:
        colour = SERIES[one.colour % len(SERIES)]
        (line,) = axes.plot(one.x, one.y, color=colour, **_STYLES[one.style])
        if one.name:
            named[line] = label(one.name, 48 if is_alone else 34)
        if one.shaded_to is not None:
            axes.fill_between(one.x, one.y, one.shaded_to, color=colour, alpha=0.18, linewidth=0)
    for name in chart.logarithmic:
        axes.set(**{f"{name}scale": "log"})
        axis = axes.xaxis if name == "x" else axes.yaxis  # its own labels would need matplotlib's mathematics
        axis.set_major_formatter(FuncFormatter(lambda value, _place: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())
    if chart.mark is not None:
        axes.axvline(chart.mark, color=MUTED, linewidth=0.8, linestyle="--")
    if not chart.logarithmic and all(np.array_equal(one.x, np.round(one.x)) for one in chart.series):
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    for axis, ticks in ((axes.xaxis, chart.x_ticks), (axes.yaxis, chart.y_ticks)):
        if ticks:
            axis.set_ticks([place for place, _text in ticks], [text for _place, text in ticks])
    if chart.limit is not None:
        _draw_limit(axes, chart.limit, chart.limit_label)
    if chart.y_range:
        axes.set_ylim(*chart.y_range)
    axes.grid(axis="y")
    if named:
        axes.legend(named, named.values(), **(_BESIDE if is_alone else {"fontsize": 6}))


def _draw_bars(axes: Axes, chart: Chart) -> None:
    bars, rows = chart.bars, range(len(chart.bars))
    longest = max((abs(bar.value) for bar in bars if math.isfinite(bar.value)), default=0.0) or 1.0
    lengths = np.clip([bar.value for bar in bars], -longest, longest)
    colours = [_TONES[c] if isinstance(c := bar.colour, str) else SERIES[c % len(SERIES)] for bar in bars]
    axes.barh(rows, lengths, 0.62, color=colours)
    for row, bar in enumerate(bars):
        place = max(lengths[row], 0), row
        axes.annotate(bar.text or f"{bar.value:.3g}", place, (3, 0), textcoords="offset points", va="center")
    if chart.limit is not None:
        axes.axvline(chart.limit, color=ERROR, linewidth=0.8)
    low, high = min(0, *lengths), max(0, chart.limit or 0, *lengths)
    axes.set_yticks(rows, [label(bar.name, _BAR_LETTERS) for bar in bars])
    axes.set(ylim=(len(bars) - 0.5, -0.5), xlim=(low, low + 1.55 * (high - low or 1)), xlabel=chart.x_label)
    axes.tick_params(axis="y", length=0, labelcolor="black")
    if not chart.x_label:
        axes.set_xticks([])
        axes.spines["bottom"].set_visible(False)


def _draw_curves(axes: Axes, chart: Chart) -> None:
    """β with two standard errors."""
    lines, names, shown = [], [], [chart.limit or 0.0]
    bare = None
    for index, curve in enumerate(chart.curves):
        colour = SERIES[(index if curve.colour is None else curve.colour) % len(SERIES)]
        years, (values, bounds, low, high) = curve.years, _betas(curve.probabilities)
        marker = "o" if np.isfinite(values).sum() == 1 else ""
        lines += axes.plot(years, values, color=colour, linestyle=DASHES[index % len(DASHES)], marker=marker)
        names.append(label(curve.name, 40))
        axes.fill_between(years, low, high, color=colour, alpha=0.18, linewidth=0)
        axes.plot(years, bounds, "^", color=colour, markersize=2.5, mfc="white", markeredgewidth=0.6)
        shown += [*values, *bounds]
        if curve.uncredited:
            values = np.fmin(*_betas(curve.uncredited)[:2])
            dotted = axes.plot(years, values, ":", color=colour, linewidth=1.0)
            bare, shown = bare or dotted, [*shown, *values]
    if bare:
        lines, names = [*lines, *bare], [*names, _("Without the credit\nfor having stood")]
    bottom, years = np.nanmin(shown) - 0.6, chart.curves[0].years
    axes.set_ylim(bottom, np.nanmax(shown) + 0.5)
    pad = 0 if len(years) > 1 else 1
    axes.set(xlim=(years[0] - pad, years[-1] + pad), ylabel=chart.y_label or _("Reliability index β"))
    axes.set_xlabel(_("Year"), color=MUTED, labelpad=1)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    axes.grid(axis="y")
    if len(names) > 1:
        axes.legend(lines, names, **_BESIDE)
    if chart.limit is not None:
        axes.axhspan(bottom, chart.limit, color=ERROR, alpha=0.06, linewidth=0)
        first = np.fmin(*_betas(chart.curves[0].probabilities)[:2])
        has_room_right = abs(first[-1] - chart.limit) > abs(first[0] - chart.limit) and first[0] > chart.limit
        name = _("target {beta}", beta=target_beta(chart.limit))
        _draw_limit(axes, chart.limit, name, bool(has_room_right))
        if (year := chart.crossing) is not None:
            place = year, chart.limit
            axes.plot(*place, "o", color=ERROR, markersize=4, clip_on=False)
            axes.annotate(when(year), place, (3, 4), textcoords="offset points", color=ERROR, weight="bold")


def _betas(probabilities: Sequence[Probability]) -> np.ndarray:
    """The value, the bound where nothing failed, and the ends of the error band."""
    rows = []
    for each in probabilities:
        low, high = each.interval()
        found = each.beta, math.nan, beta_of(high), beta_of(low)
        rows.append(found if each.pf else (math.nan, beta_of(each.bound or 0.0), math.nan, math.nan))
    return np.clip(rows, _LOWEST, _HIGHEST).T


def _draw_limit(axes: Axes, value: float, name: str, is_right: bool = False) -> None:
    axes.axhline(value, color=ERROR, linewidth=0.8, linestyle="--")
    place = axes.get_yaxis_transform()
    side, gap, edge = (1, -4, "right") if is_right else (0, 4, "left")
    axes.annotate(name, (side, value), (gap, -3), place, "offset points", ha=edge, va="top", color=ERROR)
