"""Supports as statics books draw them, and the dimension lines."""

from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF

from gui.editor.layout import Layout
from gui.editor.paint.frame import paint_spiral
from gui.editor.paint.sheet import Sheet, Spot, pen, pixels
from gui.editor.viewport import Viewport
from gui.theme import theme
from solver.project.frame import Support

HEIGHT = 24.0  # pixels that a support takes below its timber


def support_box(layout: Layout, viewport: Viewport, node: str) -> QRectF:
    """The pixels that the support under `node` takes."""
    origin = viewport.to_screen(layout.project.nodes[node])
    return QRectF(origin.x() - 14, origin.y() + layout.reach(node) * viewport.scale, 28, HEIGHT)


def paint_supports(sheet: Sheet, selected: set[str]) -> None:
    for node, support in sheet.project.supports.items():
        _paint_support(sheet, node, support, "accent" if node in selected else "support")
        sheet.keep_clear(box := support_box(sheet.layout, sheet.viewport, node))
        if note := _note(support):
            is_left = sheet.project.nodes[node][0] < max(x for x, _y in sheet.project.nodes.values())
            reach = (sheet.width_of(note) / 2 + 22) * (-1 if is_left else 1)
            spots = (QPointF(reach, 4), QPointF(-reach, 4), QPointF(0, HEIGHT))
            sheet.label(note, [Spot(box.center() + at) for at in spots], "support", "base")


def _note(support: Support) -> str:
    """Its friction, and how its wall has moved."""
    moves = (support.settlement, "↑↓"), (support.shift, "←→")
    words = [f"{arrows[length > 0]} {abs(length):g} mm" for length, arrows in moves if length]
    return "  ".join([f"μ {support.friction:g}", *words] if support.friction else words)


def _paint_support(sheet: Sheet, node: str, support: Support, role: str) -> None:
    origin, gap = sheet.node(node), sheet.gap(node)
    xs = [point[0] for timber in sheet.layout.meeting[node] for point in timber.points]
    outside = 90.0 if xs and sheet.project.nodes[node][0] > sum(xs) / len(xs) else -90.0
    held = [direction for direction in ("y", "x") if direction in support.fix]
    held = ["y", "x"] if support.friction else held
    clamped = "rotation" in support.fix
    sheet.use(pen(role, 1.3), theme.colour(role, 0.18))
    if held or clamped:
        with sheet.turned(origin, support.angle + (outside if held == ["x"] else 0.0)) as painter:
            painter.translate(0, gap)
            _paint_bearing(sheet, clamped, len(held), bool(support.friction))
            if support.anchored:  # a hooked bolt
                painter.drawPolyline(pixels((0, 0), (0, HEIGHT + 3), (6, HEIGHT + 3)))
    for stiffness, turn in ((support.springs.y, 0.0), (support.springs.x, outside)):
        if stiffness:
            with sheet.turned(origin, support.angle + turn) as painter:
                painter.translate(0, 2 * gap if turn else gap)
                zigzag = [(0, 0), (0, 3), (5, 5), (-5, 8), (5, 11), (-5, 14), (0, 16), (0, 19)]
                painter.drawPolyline(pixels(*zigzag))
                _paint_ground(sheet, 19.0, 8.0)
    if support.springs.rotation:
        paint_spiral(sheet, origin + QPointF(outside / 90 * 18, gap + 4), 7.0)


def _paint_bearing(sheet: Sheet, clamped: bool, held: int, slides: bool) -> None:
    painter, foot = sheet.painter, 7.0 if clamped else 13.0
    if clamped:
        painter.drawRect(QRectF(-10, 0, 20, foot))
    else:
        painter.drawPolygon(pixels((0, 0), (9, foot), (-9, foot)))
    if held == 1:
        for x in (-5.0, 5.0):
            sheet.circle(QPointF(x, foot + 2.8), 2.3)
    if slides:  # a rough bed
        painter.drawPolyline(pixels(*((x, foot + 4 * (x % 2)) for x in range(-12, 13, 3))))
    if held:
        _paint_ground(sheet, foot + (5.6 if held == 1 or slides else 0.0), 14.0)


def _paint_ground(sheet: Sheet, level: float, reach: float) -> None:
    hatches = [QLineF(x, level, x - 4, level + 5) for x in range(4 - int(reach), int(reach) + 1, 4)]
    sheet.painter.drawLines([QLineF(-reach, level, reach, level), *hatches])


def paint_dimensions(sheet: Sheet, below: float) -> None:
    """The height, and `below` pixels under the lowest nodes the span, cut at them where there is room."""
    points = sheet.project.nodes.values()
    if not sheet.project.members:
        return
    (left, *_, right), (low, *_, high) = (sorted(values) for values in zip(*points, strict=True))
    stops = sorted({left, right, *(x for x, y in points if y - low < 0.001)})
    if min((b - a for a, b in pairwise(stops)), default=0) * sheet.scale < 55:
        stops = [left, right]
    down, aside = QPointF(0, below), QPointF(2 * max(map(sheet.gap, sheet.project.nodes)) + 32, 0)
    for first, second in pairwise(stops):
        _dimension(sheet, sheet.at((first, low)) + down, sheet.at((second, low)) + down, second - first)
    _dimension(sheet, sheet.at((right, low)) + aside, sheet.at((right, high)) + aside, high - low)


def _dimension(sheet: Sheet, first: QPointF, second: QPointF, metres: float) -> None:
    if metres * sheet.scale < 30:
        return
    run = (second - first) / (metres * sheet.scale)
    across, slash = QPointF(run.y(), -run.x()) * 5, QPointF(3, -3)
    ticks = [QLineF(end - mark, end + mark) for end in (first, second) for mark in (across, slash)]
    sheet.use(pen(theme.colour("muted", 0.7))).drawLines([QLineF(first, second), *ticks])
    text = f"{metres:.3f}".removesuffix("0") + " m"
    spot = Spot((first + second) / 2, (run.x(), -run.y()))
    sheet.label(text, [spot], "muted", "base")
