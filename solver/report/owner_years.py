"""The years as a coloured band, for a reader who is no engineer."""

from collections.abc import Iterator
from itertools import groupby

import matplotlib.figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from solver.language import N_, _
from solver.report.figures.style import CLOSE, PAST
from solver.report.model import Figure
from solver.views.owner.situation import Outlook, Situation

_LOOKS = (
    (N_("Safe enough"), "#9fd3bf", ""),
    (N_("In doubt, or below the standards"), CLOSE, "//"),
    (N_("Not safe enough"), PAST, "xx"),
)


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
