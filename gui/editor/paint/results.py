"""Results on the frame: colours by utilisation or β, reactions, and a mechanism.

A `target` is a reliability index β.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from gui.editor.paint.loads import paint_force
from gui.editor.paint.sheet import Sheet, Spot, pen
from gui.editor.paint.supports import HEIGHT
from gui.theme import theme
from solver import formats
from solver.formats import beta_text, short_figure
from solver.probability.estimate import Probability, beta_of
from solver.project.geometry import STRETCHES, lying_at
from solver.project.timbers import Timber
from solver.structure.at_means.result import FrameResult

SWAY = 18.0  # pixels by which a mechanism moves
NEGLIGIBLE = 0.005  # kN or kNm; rounding noise must not be blown up into a diagram
_INK = QColor("#16181b")


class Tag(NamedTuple):
    """The figure written on a member. `severity` ranks the members, and is above 1 past the limit."""

    text: str
    colour: QColor
    severity: float


def _tag(text: str, colour: QColor, severity: float, is_grey: bool) -> Tag:
    return Tag(text, theme.colour("stale"), min(severity, 1.0)) if is_grey else Tag(text, colour, severity)


def utilisation_tags(values: dict[str, float], stale: bool) -> dict[str, Tag]:
    """`values` are the utilisations by name."""
    return {
        name: _tag(str(formats.utilisation(value)), theme.utilisation(value), value, stale)
        for name, value in values.items()
    }


def beta_tags(members: dict[str, Probability], target: float, stale: bool) -> dict[str, Tag]:
    tags = {}
    for name, probability in members.items():
        beta = probability.beta if probability.bound is None else beta_of(probability.bound)
        # A bound below the target says that the samples are too few, not that the member is unsafe.
        is_grey = stale or (probability.bound is not None and beta < target)
        text = beta_text(probability, target)
        tags[name] = _tag(text, theme.beta(beta, target), 1 + target - beta, is_grey)
    return tags


def label_tags(sheet: Sheet, timbers: list[Timber], tags: dict[str, Tag]) -> None:
    """The worst member always has its figure. In a crowd only the worst have, lest the mild ones reassure."""
    if not sheet.has_labels:
        return
    ranked = sorted((t for t in timbers if t.name in tags), key=lambda timber: -tags[timber.name].severity)
    for timber in ranked[:8] if sheet.is_crowded else ranked:
        tag = tags[timber.name]
        room = 0.0 if sheet.is_crowded or timber is ranked[0] else sheet.width_of(tag.text) + 16
        spans = [span for span in timber.spans()[:6] if (span[1] - span[0]) * sheet.scale > room]
        spans.sort(key=lambda s: (_is_decayed(sheet, timber.name, sum(s) / 2), -timber.at(sum(s) / 2)[1]))
        label_tag(sheet, tag, (_spot_on(sheet, timber, *span) for span in spans))


def label_tag(sheet: Sheet, tag: Tag, spots: Iterable[Spot]) -> None:
    colour = tag.colour
    pale = QColor.fromHslF(colour.hslHueF(), colour.hslSaturationF(), max(colour.lightnessF(), 0.76))
    ink, fill = (QColor("white"), colour) if tag.severity > 1 else (_INK, pale)
    sheet.label(tag.text, spots, ink, fill, over=True)


def _spot_on(sheet: Sheet, timber: Timber, begin: float, end: float) -> Spot:
    """In the middle of a span. On a post it is level and low, to leave room for the name."""
    x, y = timber.direction((begin + end) / 2)
    if abs(x) > 0.3:
        return sheet.spot_on(timber, (begin + end) / 2)
    return Spot(sheet.at(timber.at(begin + (end - begin) * (0.5 - 0.2 * y))))


def _is_decayed(sheet: Sheet, member: str, position: float) -> bool:
    return any(lying_at(sheet.project, key, member, position) for key in STRETCHES)


def paint_reactions(sheet: Sheet, frame: FrameResult, stale: bool) -> None:
    role = "stale" if stale else "good"
    middle = np.mean([x for x, _ in frame.project.nodes.values()])
    for node, (fx, fy, moment) in frame.reactions.items():
        if node not in sheet.project.nodes:
            continue
        origin, gap = sheet.node(node), sheet.gap(node)
        outside = 1.0 if sheet.project.nodes[node][0] > middle else -1.0
        near, far = (origin + QPointF(0, gap + HEIGHT + reach) for reach in (3, 27))
        if abs(fy) > NEGLIGIBLE:
            paint_force(sheet, *((far, near) if fy > 0 else (near, far)), f"{short_figure(abs(fy))} kN", role)
        near, far = (origin + QPointF(outside * reach, gap + 10) for reach in (16, 42))
        if abs(fx) > NEGLIGIBLE:
            ends = (near, far) if fx * outside > 0 else (far, near)
            paint_force(sheet, *ends, f"{short_figure(abs(fx))} kN", role)
        if abs(moment) > NEGLIGIBLE:
            text = f"{'↺' if moment > 0 else '↻'} {short_figure(abs(moment))} kNm"
            ways = ((outside, 1), (-outside, -1), (outside, -1))
            sheet.label(text, sheet.around(origin, text, gap + 16, ways), role, over=True)


def paint_mechanism(sheet: Sheet, motion: dict[str, tuple[float, float]], phase: float) -> None:
    """`motion` is each node's movement, 1 at most, and `phase` that of the swing in radians."""
    swing = SWAY * math.sin(phase)
    moved = {
        node: sheet.at(point) + QPointF(x, -y) * swing
        for node, point in sheet.project.nodes.items()
        for x, y in [motion.get(node, (0.0, 0.0))]
    }
    painter = sheet.use(pen("error", 2.0), "error")
    for member in sheet.project.members.values():
        painter.drawPolyline([moved[node] for node in member.nodes])
    for node, (x, y) in motion.items():
        if node in moved and math.hypot(x, y) > 0.05:
            sheet.circle(moved[node], 3.0)
