"""What the survey found: decay at its true depth, defects, sag and spread, and pins for notes."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush

from gui.editor.layout import Layout
from gui.editor.paint.joints import RADIUS, badge_at
from gui.editor.paint.sheet import DASHED, Sheet, pen, square
from gui.editor.viewport import Viewport
from gui.inspected import UpdatedDecay
from gui.theme import theme
from solver.language import N_, _
from solver.project.decay import SIDES, Zone
from solver.project.defects import Flaw
from solver.project.pins import Pin, pins
from solver.project.timbers import Timber
from solver.structure.decay import loss_at
from solver.views.defects import Look, marks

if TYPE_CHECKING:
    from solver.questions.code_check.shape import Comparison

# The colour of an area's edge, of its fill, and the fill's opacity.
_AREAS: Mapping[Look, tuple[str, str, float]] = {
    "gone": ("timber_edge", "base", 1.0),
    "hole": ("text", "text", 0.85),
    "recess": ("timber_edge", "timber_edge", 0.6),
    "rust": ("error", "error", 0.55),
    "damp": ("accent", "accent", 0.22),
}
_AROUND = ((1, -1), (-1, -1), (1, 1), (-1, 1), (1, -2.4), (-1, -2.4), (-1, 3), (1, 3), (-1.3, -2))
_ARROW = 24.0  # pixels
THINNEST = 1.5  # pixels; any loss at all shows
_HEAD = QRectF(-15, -8, 30, 16)  # pixels
_RISES = range(28, 140, 9)
_MANY_PINS = 100  # which are then left to overlap


def paint_zone(sheet: Sheet, timber: Timber, zone: Zone, year: int) -> None:
    (begin, end), half = sheet.project.extent(zone), timber.half
    loss = loss_at(sheet.project, zone, year)
    hatch = Qt.BrushStyle.DiagCrossPattern if loss.front + loss.back > 0 else Qt.BrushStyle.FDiagPattern
    sheet.use(None, theme.colour("decay", 0.16))
    sheet.layer(timber, begin, end)
    sheet.use(pen("decay"), QBrush(theme.colour("decay", 0.4), hatch))
    sheet.layer(timber, begin, end)
    sheet.use(None, theme.colour("decay", 0.92))
    for side, depth in ((timber.top, loss.top), (-timber.top, loss.bottom)):
        if depth > 0:
            sheet.layer(timber, begin, end, side, max(depth / 1000, THINNEST / sheet.scale))
    if loss.core_depth > 0 and loss.core_width > 0:
        sheet.band(timber, begin, end, min(loss.core_depth / 2000, half))


def label_faults(sheet: Sheet, decay: UpdatedDecay, year: int) -> None:
    """The names of the zones, with their deepest loss, and of the defects."""
    project = sheet.project
    for name, zone in project.decay.items():
        loss = loss_at(project, decay.zone(project, name), year)
        deepest = max(loss.core_depth, *(getattr(loss, side) for side in SIDES))
        _label_stretch(sheet, zone, f"{name}: {deepest:.0f} mm" if deepest >= 0.5 else name, "decay")
    for name, defect in project.defects.items():
        _label_stretch(sheet, defect, name, "timber_edge")


def _label_stretch(sheet: Sheet, stretch: Zone | Flaw, text: str, role: str) -> None:
    timber, middle = sheet.layout.timbers[stretch.member], sum(sheet.project.extent(stretch)) / 2
    half = sheet.width_of(text) / 2 / sheet.scale
    spots = (
        sheet.spot_on(timber, at, side * (timber.half_at(at) + gap / sheet.scale))
        for gap in (10, 20, 32, 46)
        for side in (timber.top, -timber.top)
        for at in (middle, middle + half, middle - half)
        if 0 < at < timber.length
    )
    sheet.label(text, spots, role)


def paint_handles(sheet: Sheet, stretches: Iterable[Zone | Flaw]) -> None:
    """The grips by which the ends of selected zones and defects are dragged."""
    for zone in stretches:
        timber, (begin, end) = sheet.layout.timbers[zone.member], sheet.project.extent(zone)
        reach = timber.half + 5 / sheet.scale
        painter = sheet.use(pen("accent", 2.0), theme.colour("accent", 0.12))
        sheet.layer(timber, begin, end)
        sheet.use(pen("accent", 2.0), "base")
        for position in (begin, end):
            grip = QLineF(sheet.at(timber.at(position, -reach)), sheet.at(timber.at(position, reach)))
            painter.drawLine(grip)
            sheet.circle(grip.center(), 4.0)


def paint_defects(sheet: Sheet) -> None:
    """What is cut away comes last, since it takes the other marks with it."""
    project = sheet.project
    found = [(defect.member, mark) for defect in project.defects.values() for mark in marks(project, defect)]
    for member, (look, points) in sorted(found, key=lambda pair: pair[1].look == "gone"):
        timber = sheet.layout.timbers[member]
        shape = sheet.line_through(timber.on_side(*point) for point in points)
        if look not in _AREAS:
            sheet.use(pen("text", 1.3) if look == "line" else pen("text", 0.9, DASHED)).drawPolyline(shape)
            continue
        edge, fill, opacity = _AREAS[look]
        sheet.use(pen(edge, 0.9), theme.colour(fill, opacity)).drawPolygon(shape)
        if look == "gone":  # its mouth is open
            mouth = (timber.on_side(at, face, mm) for at, face, mm in points if not mm)
            sheet.use(pen("base", 1.6)).drawPolyline(sheet.line_through(mouth))


def paint_movements(sheet: Sheet, compared: Sequence["Comparison"]) -> None:
    """An arrow for each measurement, with the computed value beside it once the check has found it."""
    known: dict[tuple[str, str], Comparison] = {(one.node, one.kind): one for one in compared}
    places = [x for x, _y in sheet.project.nodes.values()]
    for node, movement in sheet.project.movements.items():
        outwards = 1 if 2 * sheet.project.nodes[node][0] > min(places) + max(places) else -1
        for kind, way in ((N_("sag"), QPointF(0, 1)), (N_("spread"), QPointF(outwards, 0))):
            if (measured := getattr(movement, kind)) is None:
                continue
            text, role = f"{_(kind)} {measured:g} mm", "muted"
            if (one := known.get((node, kind))) and one.measured == measured:
                text += _(", computed {value}", value=round(one.final))
                role = "good" if one.agrees else "warning"
            start = sheet.node(node) + way * (sheet.gap(node) + 2)
            ends = start, start + way * _ARROW
            sheet.arrows([QLineF(*ends[:: 1 if measured >= 0 else -1])], role, 1.4)
            sheet.keep_clear(QRectF(*ends).normalized().adjusted(-2, -2, 2, 2))
            sheet.label(text, sheet.around(start + way * _ARROW / 2, text, 6, _AROUND), role)


def heads(layout: Layout, viewport: Viewport) -> list[tuple[Pin, QPointF, QRectF]]:
    """Each pin with its point and its head on the screen. A head rises clear of others, and of joints."""
    placed = [(pin, viewport.to_screen(pin.point)) for pin in pins(layout.project) if pin.point]
    joints = layout.project.joints if placed else ()
    found, taken = [], [square(badge_at(layout, viewport, name), RADIUS) for name in joints]
    rises = _RISES[:1] if len(placed) > _MANY_PINS else _RISES
    for pin, point in placed:
        tried = [_HEAD.translated(point - QPointF(0, rise)) for rise in rises]
        taken.append(next((head for head in tried if not any(map(head.intersects, taken))), tried[0]))
        found.append((pin, point, taken[-1]))
    return found


def paint_pins(sheet: Sheet, found: list[tuple[Pin, QPointF, QRectF]]) -> None:
    """Those `found` by `heads`. A photograph's head is filled, and a note's is open."""
    for _pin, point, head in found:
        sheet.use(pen("accent", 1.2), "accent").drawLine(QLineF(point, head.center()))
        sheet.circle(point, 2.0)
    for pin, _point, head in found:
        ink, fill = ("base", "accent") if pin.entry.picture else ("accent", "base")
        sheet.use(pen("accent", 1.2), fill).drawRoundedRect(head, 8, 8)
        sheet.text(pin.label, head.center(), ink)
