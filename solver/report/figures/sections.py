"""Cross-sections with what decay and defects have left of them, and their dimensions."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import matplotlib.figure
import numpy as np

from solver.formats import join_nonempty
from solver.language import _
from solver.project.decay import SIDES
from solver.project.model import Project
from solver.report.figures.paper import LINE, corner_of, paper
from solver.report.figures.sketch import paint
from solver.report.figures.style import MUTED, label
from solver.report.model import TEXT_WIDTH, Figure
from solver.structure.decay import Loss, loss_at
from solver.structure.mesh import Mesh, Segment
from solver.views import figures
from solver.views.cross_section import Cut
from solver.years import when

_COLUMNS, _ROWS, _MOST = 3, 3, 27
_WIDEST, _TALLEST, _MARGIN = 28.0, 26.0, 7.0  # mm on paper
_LETTERS = 42


class _Panel(NamedTuple):
    title: str
    member: str  # without its truss
    cut: Cut


def _words(cut: Cut) -> str:
    lost = [f"{_(side)} {depth:.3g}" for side, depth in zip(SIDES, cut.loss, strict=False) if depth]
    if cut.loss.core_width:
        lost.append(_("hollow {b:.3g} × {h:.3g}", b=cut.loss.core_width, h=cut.loss.core_depth))
    own = cut.profile
    cuts = [
        _("cut from the {side} {depth:.3g}", side=_(side), depth=depth)
        for side, depth in zip(SIDES, own.trims, strict=True)
        if depth
    ]
    if len(set(own.trims)) == 1 and cuts:
        cuts = [_("{depth:.3g} lost all round", depth=own.trims[0])]
    if any(own.wane):
        cuts.append(_("wane {size:.3g}", size=max(own.wane)))
    if own.slot_width:
        cuts.append(_("mortise {width:.3g} wide", width=own.slot_width))
    cuts += [_("fissures {depth:.3g} deep in all", depth=one[1] + one[2]) for one in own.fissures]
    return join_nonempty(_("decay: {faces}", faces=", ".join(lost)) if lost else "", *cuts)


def section_figures(project: Project, year: int, until: int) -> Iterator[Figure]:
    """The weakest section of each zone of decay, and of each defect that cuts one."""
    mesh = Mesh(project)
    places: dict[tuple[str, str], list[_Panel]] = {}
    for segment in (one for one in mesh.segments if one.member not in project.layout.sideways):
        cuts = bool(segment.profile.is_cut or segment.profile.fissures or any(segment.profile.trims))
        defects = [("defects", name) for name in segment.defects if cuts]
        for item in [("decay", name) for name in segment.zones] + defects:
            places.setdefault(item, []).append(_panel(project, segment, year, until))
    alike: dict[object, list[_Panel]] = {}  # in a whole roof, the same place of each truss
    for panel in dict.fromkeys(min(own, key=_area) for own in places.values()):
        alike.setdefault((panel.member, panel.cut), []).append(panel)
    weakest = [
        first._replace(title=first.title + (_(", and {count} like it", count=len(rest)) if rest else ""))
        for first, *rest in alike.values()
    ]
    caption = _("What is left of the sections in {year}, in mm, with the front on the left", year=when(year))
    caption += _(". Decay is shaded") if project.decay else ""
    if any(one.cut.later != one.cut.loss for one in weakest):
        caption += _("; the dashed line is where it reaches by {year}", year=when(until))
    if len(weakest) > _MOST:
        caption += _(". These are the first {shown} of {count}", shown=_MOST, count=len(weakest))
    for first in range(0, min(len(weakest), _MOST), _COLUMNS * _ROWS):
        own = weakest[first : first + _COLUMNS * _ROWS]
        lines = max(
            sum(label(text, _LETTERS).count("\n") + 1 for text in (one.title, _words(one.cut))) for one in own
        )
        height = _TALLEST + 2 * _MARGIN + 2 + (LINE + 0.4) * lines
        words = _("Sections, continued") if first else caption
        yield Figure(words, partial(_draw, own, height), math.ceil(len(own) / _COLUMNS) * height)


def _panel(project: Project, segment: Segment, year: int, until: int) -> _Panel:
    """Where zones overlap, the deeper loss of each face counts."""
    section = project.sections[project.members[segment.member].section or ""]
    loss, later = (
        Loss(*np.max([Loss(), *(loss_at(project, zone, each) for zone in segment.zones)], axis=0).tolist())
        for each in (year, until)
    )
    names = ", ".join((*segment.zones, *segment.defects))
    words = _("{names}: {member}, {begin:.2f} to {end:.2f} m")
    title = words.format(names=names, member=segment.member, begin=segment.begin, end=segment.end)
    return _Panel(title, project.layout.plain(segment.member), Cut.of(section, loss, segment.profile, later))


def _area(panel: _Panel) -> float:
    (width, depth), loss = panel.cut.sound_size, panel.cut.loss
    return (width - panel.cut.profile.slot_width) * depth - loss.core_width * loss.core_depth


def _draw(panels: Sequence[_Panel], height: float, sheet: matplotlib.figure.Figure) -> None:
    axes, width = paper(sheet), TEXT_WIDTH / _COLUMNS
    for at, (title, _member, cut) in enumerate(panels):
        corner, title = corner_of(at, _COLUMNS, complex(width, height)), label(title, _LETTERS)
        axes.text(corner.real, corner.imag - 0.5, title, va="top", size=6.5)
        below = corner.imag - 0.5 - (LINE + 0.4) * (title.count("\n") + 1)
        axes.text(corner.real, below, label(_words(cut), _LETTERS), va="top", size=6.5, color=MUTED)
        origin = corner + complex(0.42 * width, _MARGIN + 2 + _TALLEST / 2 - height)
        scale = min(_WIDEST / cut.size[0], _TALLEST / cut.size[1])
        paint(axes, _figure(cut), origin, scale)


def _figure(cut: Cut) -> figures.Figure:
    """The whole is measured above and on the left, and what is left below and on the right."""
    figure, half, (low, high) = cut.figure(), cut.whole[1], cut.box(cut.loss)
    figure.measure(-half.conjugate(), half)
    figure.measure(-half, -half.conjugate())
    if all(cut.sound_size) and (low, high) != cut.whole:
        figure.measure(complex(high.real, -half.imag), complex(low.real, -half.imag), "b")
        figure.measure(complex(half.real, high.imag), complex(half.real, low.imag), "h")
    return figure
