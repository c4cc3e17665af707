"""Cross-sections with what decay and defects have left of them, and their dimensions."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import matplotlib.figure
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from solver.formats import phrases
from solver.language import _
from solver.project.decay import SIDES
from solver.project.model import Project
from solver.report.figures.paper import LINE, corner_of, paper, xy
from solver.report.figures.sketch import paint
from solver.report.figures.style import INK, MUTED, label
from solver.report.model import TEXT_WIDTH, Figure
from solver.structure.decay import Loss, loss_at
from solver.structure.mesh import Mesh, Segment
from solver.structure.profile import Profile
from solver.views import figures
from solver.years import when

_COLUMNS, _ROWS, _MOST = 3, 3, 27
_WIDEST, _TALLEST, _MARGIN = 28.0, 26.0, 7.0  # mm on paper
_LETTERS = 42


class _Cut(NamedTuple):
    """Seen along the member, with its front on the left. Points are in mm from its axis."""

    title: str
    member: str  # without its truss
    size: tuple[float, float]
    is_round: bool
    profile: Profile
    loss: Loss
    later: Loss

    def box(self, loss: Loss) -> tuple[complex, complex]:
        """The lower left and the upper right corner of what is left."""
        top, bottom, front, back = np.add(self.profile.trims, loss[:4])
        half = complex(*self.size) / 2
        return -half + complex(front, bottom), half - complex(back, top)

    def outline(self, low: complex, high: complex) -> list[complex]:
        if (high - low).real <= 0 or (high - low).imag <= 0:
            return []
        if not self.is_round:
            return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]
        turns, half = np.linspace(0, math.tau, 48, endpoint=False), (high - low) / 2
        return list(low + half + half.real * np.cos(turns) + 1j * half.imag * np.sin(turns))

    @property
    def words(self) -> str:
        lost = [f"{_(side)} {depth:.3g}" for side, depth in zip(SIDES, self.loss, strict=False) if depth]
        if self.loss.core_width:
            lost.append(_("hollow {b:.3g} × {h:.3g}", b=self.loss.core_width, h=self.loss.core_depth))
        own = self.profile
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
        return phrases(_("decay: {faces}", faces=", ".join(lost)) if lost else "", *cuts)


def section_figures(project: Project, year: int, until: int) -> Iterator[Figure]:
    """The weakest section of each zone of decay, and of each defect that cuts one."""
    mesh = Mesh(project)
    places: dict[tuple[str, str], list[_Cut]] = {}
    for segment in (one for one in mesh.segments if one.member not in project.layout.sideways):
        cuts = bool(segment.profile.is_cut or segment.profile.fissures or any(segment.profile.trims))
        defects = [("defects", name) for name in segment.defects if cuts]
        for item in [("decay", name) for name in segment.zones] + defects:
            places.setdefault(item, []).append(_cut(project, segment, year, until))
    alike: dict[object, list[_Cut]] = {}  # in a whole roof, the same place of each truss
    for cut in dict.fromkeys(min(own, key=_area) for own in places.values()):
        alike.setdefault((cut.member, *cut[2:]), []).append(cut)
    weakest = [
        first._replace(title=first.title + (_(", and {count} like it", count=len(rest)) if rest else ""))
        for first, *rest in alike.values()
    ]
    caption = _("What is left of the sections in {year}, in mm, with the front on the left", year=when(year))
    caption += _(". Decay is shaded") if project.decay else ""
    if any(one.later != one.loss for one in weakest):
        caption += _("; the dashed line is where it reaches by {year}", year=when(until))
    if len(weakest) > _MOST:
        caption += _(". These are the first {shown} of {count}", shown=_MOST, count=len(weakest))
    for first in range(0, min(len(weakest), _MOST), _COLUMNS * _ROWS):
        own = weakest[first : first + _COLUMNS * _ROWS]
        lines = max(
            sum(label(text, _LETTERS).count("\n") + 1 for text in (one.title, one.words)) for one in own
        )
        height = _TALLEST + 2 * _MARGIN + 2 + (LINE + 0.4) * lines
        words = _("Sections, continued") if first else caption
        yield Figure(words, partial(_draw, own, height), math.ceil(len(own) / _COLUMNS) * height)


def _cut(project: Project, segment: Segment, year: int, until: int) -> _Cut:
    """Where zones overlap, the deeper loss of each face counts."""
    section = project.sections[project.members[segment.member].section or ""]
    losses = (
        Loss(*np.max([Loss(), *(loss_at(project, zone, each) for zone in segment.zones)], axis=0).tolist())
        for each in (year, until)
    )
    names = ", ".join((*segment.zones, *segment.defects))
    words = _("{names}: {member}, {begin:.2f} to {end:.2f} m")
    title = words.format(names=names, member=segment.member, begin=segment.begin, end=segment.end)
    member = project.layout.plain(segment.member)
    return _Cut(title, member, segment.profile.scaled(section), section.is_round, segment.profile, *losses)


def _area(cut: _Cut) -> float:
    low, high = cut.box(cut.loss)
    sound = max((high - low).real, 0) * max((high - low).imag, 0)
    return sound - cut.loss.core_width * cut.loss.core_depth - cut.profile.slot_width * (high - low).imag


def _draw(cuts: Sequence[_Cut], height: float, sheet: matplotlib.figure.Figure) -> None:
    axes, width = paper(sheet), TEXT_WIDTH / _COLUMNS
    for at, cut in enumerate(cuts):
        corner, title = corner_of(at, _COLUMNS, complex(width, height)), label(cut.title, _LETTERS)
        axes.text(corner.real, corner.imag - 0.5, title, va="top", size=6.5)
        below = corner.imag - 0.5 - (LINE + 0.4) * (title.count("\n") + 1)
        axes.text(corner.real, below, label(cut.words, _LETTERS), va="top", size=6.5, color=MUTED)
        origin = corner + complex(0.42 * width, _MARGIN + 2 + _TALLEST / 2 - height)
        scale = min(_WIDEST / cut.size[0], _TALLEST / cut.size[1])
        paint(axes, _figure(cut), origin, scale)
        _draw_defects(axes, cut, origin, scale)


def _figure(cut: _Cut) -> figures.Figure:
    """The whole is measured above and on the left, and what is left below and on the right."""
    figure, half, (low, high) = figures.Figure(), complex(*cut.size) / 2, cut.box(cut.loss)
    hollows = (complex(loss.core_width, loss.core_depth) / 2 for loss in (cut.loss, cut.later))
    hollow, wider = (cut.outline(-corner, corner) for corner in hollows)
    shapes: list[tuple[figures.Look, list[complex]]] = [("decay", cut.outline(*cut.box(Loss())))]
    shapes += [("member", cut.outline(low, high)), ("decay", hollow)]
    shapes += [("hidden", cut.outline(*cut.box(cut.later))), ("hidden", wider)] * (cut.later != cut.loss)
    figure.shapes += [figures.Shape(look, points) for look, points in shapes if points]
    figure.measure(-half.conjugate(), half)
    figure.measure(-half, -half.conjugate())
    if cut.outline(low, high) and (low, high) != (-half, half):
        figure.measure(complex(high.real, -half.imag), complex(low.real, -half.imag), "b")
        figure.measure(complex(half.real, high.imag), complex(half.real, low.imag), "h")
    return figure


def _draw_defects(axes: Axes, cut: _Cut, origin: complex, scale: float) -> None:
    half, (low, high) = complex(*cut.size) / 2, cut.box(Loss())
    corners = -half.conjugate(), half, -half, half.conjugate()
    gone = [
        [at, at - size * np.sign(at.real), at - 1j * size * np.sign(at.imag)]
        for at, size in zip(corners, cut.profile.wane, strict=True)
        if size
    ]
    for bottom, top, back, front in cut.profile.slots:
        left, right = np.clip([-front, -back], low.real, high.real)
        under, over = np.clip([bottom, top], low.imag, high.imag)
        gone.append([complex(left, under), complex(right, under), complex(right, over), complex(left, over)])
    for points in gone:
        outline = xy(origin + scale * np.array(points))
        axes.add_artist(Polygon(outline, facecolor="white", edgecolor=MUTED, linewidth=0.4, zorder=1.5))
    for level, *depths in cut.profile.fissures:
        y = 1j * (low.imag + level * (high - low).imag)
        for x, reach in ((low.real, depths[0]), (high.real, -depths[1])):
            axes.plot(*xy(origin + scale * np.array([x + y, x + reach + y])).T, color=INK, linewidth=0.9)
