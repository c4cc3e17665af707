"""The survey's appendix: a key drawing, the notes and the photographs."""

from collections.abc import Iterator
from functools import partial

import matplotlib.figure
import numpy as np

from solver.language import _, capital
from solver.project.each_truss import truss_project
from solver.project.model import Project
from solver.project.pins import Pin, pins, place_words
from solver.report.figures import truss
from solver.report.figures.style import ACCENT, INK
from solver.report.findings import Findings
from solver.report.model import TEXT_WIDTH, Block, Captioned, Figure, Photographs, paragraphs
from solver.views.model import Paragraph, table

# Where a label may stand, in points from its pin, the nearest first.
_OFFSETS = [
    (reach * x, reach * y)
    for reach in (18, 32, 46)
    for x, y in ((0, 1), (0, -1), (-1, 0.8), (1, 0.8), (-1, -0.8), (1, -0.8))
]
_ROOM = (21.0, 12.0)  # points that a label takes


def blocks(findings: Findings) -> Iterator[Block]:
    project = findings.project
    yield from map(Paragraph, paragraphs(project.job.notes))
    found = pins(project)
    yield from _keys(project, found)
    notes = [
        [one.label, place_words(one.entry.place), one.entry.caption] for one in found if not one.entry.picture
    ]
    yield table(_("Notes"), (_("No."), _("Place"), _("Note")), notes)
    if shown := [
        Captioned(one.entry.picture, capital(one.text) if one.entry.place else one.text)
        for one in found
        if one.entry.picture
    ]:
        yield Photographs(shown)


def _keys(project: Project, found: list[Pin]) -> Iterator[Figure]:
    """One for the typical truss, and one for each that has pins of its own."""
    places = [one.entry.place for one in found if one.entry.place]
    for name in dict.fromkeys(place.truss if place.truss in project.trusses else None for place in places):
        part = truss_project(project, name) if name else project
        own = [
            one
            for one in pins(part)
            if one.point and one.entry.place and (one.entry.place.truss == name or not project.trusses)
        ]
        caption = _("Key to the photographs (P) and notes (N)")
        if own:
            height = truss.height_for(part) + 16
            yield Figure(f"{name}: {caption}" if name else caption, partial(_draw, part, own, height), height)


def _draw(project: Project, own: list[Pin], height: float, sheet: matplotlib.figure.Figure) -> None:
    axes = sheet.add_subplot()
    truss.draw_truss(axes, project)
    truss.draw_joints(axes, project)
    (low, high), margin = truss.extent(project), 0.12 * truss.size(project)
    axes.set(xlim=(low[0] - margin, high[0] + margin), ylim=(low[1] - margin, high[1] + margin))
    scale = 72 / 25.4 * min(np.array([TEXT_WIDTH, height]) / (high - low + 2 * margin))  # points to the m
    taken = [scale * np.array(one.point) for one in own]
    line = truss.POINTER | {"linewidth": 0.6}
    for pin, here in zip(own, list(taken), strict=True):
        assert pin.point
        free = (one for one in _OFFSETS if (np.abs(here + one - taken) > _ROOM).any(axis=1).all())
        offset, colour = next(free, _OFFSETS[0]), ACCENT if pin.entry.picture else INK
        taken.append(here + offset)
        box = {"boxstyle": "round,pad=0.25", "facecolor": colour, "edgecolor": "white", "linewidth": 0.5}
        axes.plot(*pin.point, "o", markersize=2.5, color=colour, zorder=6)
        truss.draw_tag(axes, pin.label, pin.point, offset, color="white", bbox=box, arrowprops=line)
