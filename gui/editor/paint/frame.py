"""The picture or the grid behind the drawing; the timbers, their ends and nodes, and their names."""

import math
import zlib
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import repeat

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from gui.editor.paint.sheet import Sheet, Spot, on_screen, pen
from gui.theme import theme
from solver.project.frame import SpringEnd
from solver.project.picture import Backdrop, Picture
from solver.project.timbers import Timber
from solver.views.readout import size_of, sizes_of

GRAINED = 9.0  # pixels of depth from which the grain shows
STRIPED = 6.5  # pixels of depth from which a stripe has room
SYMBOLS = 24.0  # pixels of length from which a member shows its ends
_AROUND_NODE = ((-0.8, 0.8), (0.8, 0.8), (0, -1), (0.8, -0.8), (-0.8, -0.8), (-1.5, 0), (1.5, 0), (0, 1))


@lru_cache(maxsize=2)
def image_of(picture: Picture) -> QImage:
    return QImage.fromData(picture.content)


def paint_backdrop(painter: QPainter, backdrop: Backdrop) -> None:
    """The painter is in the project's coordinates: m, with y upwards."""
    painter.save()
    painter.setOpacity(backdrop.opacity)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.translate(*backdrop.corner)
    painter.rotate(backdrop.angle)
    painter.scale(backdrop.scale, -backdrop.scale)
    picture = backdrop.picture
    painter.drawImage(QRectF(0, 0, picture.width, picture.height), image_of(picture))
    painter.restore()


def paint_grid(sheet: Sheet) -> None:
    view, area = sheet.viewport, sheet.area
    for pixels, opacity in ((20.0, 0.55), (70.0, 1.0)):
        step = view.grid_step(pixels) * sheet.scale
        colour = theme.colour("grid", opacity)
        for i in range(int(area.width() / step) + 1):
            sheet.painter.fillRect(QRectF(round(view.x % step + step * i), 0, 1, area.height()), colour)
        for i in range(int(area.height() / step) + 1):
            sheet.painter.fillRect(QRectF(0, round(view.y % step + step * i), area.width(), 1), colour)
    if not sheet.project.members:
        origin = sheet.at((0.0, 0.0))
        for name, run in (("x", QPointF(36, 0)), ("y", QPointF(0, -36))):
            sheet.arrows([QLineF(origin, origin + run)], "muted")
            sheet.text(name, origin + run * 1.25, "muted")


def visible_timbers(sheet: Sheet) -> list[Timber]:
    world = sheet.viewport.transform().inverted()[0].mapRect(sheet.area.adjusted(-60, -60, 60, 60))
    outlines = sheet.layout.outlines
    return [t for name, t in sheet.layout.timbers.items() if world.intersects(outlines[name].boundingRect())]


def paint_timber(sheet: Sheet, timber: Timber, colour: QColor | None) -> None:
    """A result's `colour` is a stripe along the timber, or fills one that is too thin for a stripe."""
    outline, depth = sheet.mapped(sheet.layout.outlines[timber.name]), 2 * timber.half * sheet.scale
    if colour is not None and depth < STRIPED:
        sheet.use(pen(colour), colour).drawPolygon(outline)
        return
    # No two pieces of wood are quite alike, which also tells neighbours apart.
    seed = zlib.crc32(timber.name.encode(errors="replace"))
    edge = "timber_edge" if timber.look == "timber" else "support"
    sheet.use(pen(edge), theme.colour(timber.look).darker(98 + seed % 9)).drawPolygon(outline)
    if timber.look == "timber" and depth >= GRAINED and sheet.has_labels:
        _paint_grain(sheet, timber, seed)
    if colour is not None:
        sheet.use(pen(colour.darker(118), 0.7), colour)
        sheet.band(timber, 0, timber.length, max(0.24 * timber.half, 1.4 / sheet.scale))


def _paint_grain(sheet: Sheet, timber: Timber, seed: int) -> None:
    painter = sheet.use(pen(theme.colour("timber_edge", 0.22), 0.9))
    margin = min(timber.half, timber.length / 4)
    steps = min(max(int(timber.length * sheet.scale / 18), 2), 40)
    places = [margin + (timber.length - 2 * margin) * step / steps for step in range(steps + 1)]
    for line, level in enumerate((-0.62, -0.22, 0.2, 0.6)):
        phase = (seed >> (4 * line)) % 16 * 0.4
        waves = [level + 0.1 * math.sin(phase + 3.1 * s) + 0.05 * math.sin(7.3 * s - phase) for s in places]
        painter.drawPolyline(sheet.line_through(map(timber.at, places, repeat(0.0), waves)))


def paint_outlines(sheet: Sheet, members: Collection[str], colour: QColor, tint: float) -> None:
    """Outlines the named `members`, and fills them at the opacity `tint`, from 0 to 1."""
    fill = QColor(colour)
    fill.setAlphaF(tint)
    painter = sheet.use(pen(colour, 2.0), fill)
    for name in members:
        if name in sheet.layout.outlines:
            painter.drawPolygon(sheet.mapped(sheet.layout.outlines[name]))


def end_symbol_at(sheet: Sheet, timber: Timber, side: int) -> QPointF:
    """The pixel for the hinge or spring at a timber's first (`side` 0) or last (1) end."""
    span = abs(timber.stations[-side] - timber.stations[1 - 3 * side]) * sheet.scale
    distance = min(max(sheet.layout.clear_from(timber, side) * sheet.scale + 6, 11.0), 0.35 * span)
    return sheet.at(timber.points[-side]) + on_screen(timber.outwards(side)) * distance


def paint_ends(sheet: Sheet, timbers: list[Timber]) -> None:
    """A ring for a pinned end and a spiral for a spring. Where every end is pinned, the node is the ring."""
    project, layout = sheet.project, sheet.layout
    held = {
        member.nodes[-side]
        for member in project.members.values()
        for side, end in enumerate(member.ends)
        if end != "pinned"
    }
    hinges = {node for node, meeting in layout.meeting.items() if meeting} - layout.passed - held
    for timber in timbers:
        member = project.members[timber.name]
        for side, end in enumerate(member.ends):
            if end == "rigid" or member.nodes[-side] in hinges or timber.length * sheet.scale < SYMBOLS:
                continue
            centre = end_symbol_at(sheet, timber, side)
            if isinstance(end, SpringEnd):
                paint_spiral(sheet, centre, 6.0)
            else:
                sheet.use(pen("support"), "base").drawEllipse(centre, 3.2, 3.2)
    size = 0.6 if sheet.is_crowded else 1.0
    for radius, role, nodes in ((2.6, "support", project.nodes.keys() - hinges), (4.0, "base", hinges)):
        sheet.use(pen("support"), role)
        for node in nodes:
            sheet.circle(sheet.node(node), radius * size)


def paint_spiral(sheet: Sheet, centre: QPointF, radius: float) -> None:
    """A rotational spring; `centre` and `radius` are in pixels."""
    sheet.use(None, "base").drawEllipse(centre, radius, radius)
    turns = [step / 32 for step in range(33)]
    points = [centre + QPointF(math.cos(13 * t), math.sin(13 * t)) * radius * t for t in turns]
    sheet.use(pen("support", 1.1)).drawPolyline(points)


def paint_crossings(sheet: Sheet) -> None:
    sheet.use(pen("error", 1.8), theme.colour("base", 0.85))
    for crossing in sheet.layout.crossings:
        sheet.circle(centre := sheet.at(crossing.point), 7.0)
        sheet.cross(centre, QPointF(3, 3), QPointF(3, -3))


def label_names(sheet: Sheet, timbers: list[Timber]) -> None:
    if sheet.is_crowded and len(timbers) > 12:
        return
    for node, point in sheet.project.nodes.items():
        if sheet.area.contains(centre := sheet.at(point)):
            gap = sheet.gap(node) + 7
            sheet.label(node, sheet.around(centre, node, gap, _AROUND_NODE), "text")
    sizes = {name: size_of(section) for name, section in sheet.project.sections.items()}
    for timber in reversed(timbers):
        member = sheet.project.members[timber.name]
        size = sizes_of(member.stations) if member.stations else sizes.get(member.section or "")
        for text in ([f"{timber.name}  {size}"] if size else []) + [timber.name]:
            if sheet.label(text, beside(sheet, timber, sheet.width_of(text)), "muted"):
                break


def beside(sheet: Sheet, timber: Timber, width: float) -> Iterator[Spot]:
    """Spots along a timber for text of this width, under it first."""
    offset = timber.half + (sheet.line_height / 2 + 2) / sheet.scale
    spans = [(a, b) for a, b in timber.spans()[:4] if (b - a) * sheet.scale > width + 36]
    for side in (-timber.top, timber.top):
        for share in (0.5, 0.6, 0.4, 0.67, 0.33):
            for begin, end in spans:
                yield sheet.spot_on(timber, begin + share * (end - begin), side * offset)
