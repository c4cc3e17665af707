"""What a held button does: moving nodes, pulling a zone's end, or boxing a selection."""

from dataclasses import replace

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainterPath

from gui.editor.board import Board
from gui.editor.paint.sheet import DASHED, Sheet, pen
from gui.editor.snapping import Snap
from gui.editor.tools.base import Pointer, Tool, paint_snap
from gui.theme import theme
from solver.errors import Item
from solver.language import _
from solver.project.building import add_node
from solver.project.edits import Edit, put, revised
from solver.project.model import TOLERANCE, Point, Project
from solver.project.reshaping import merge_nodes, move_nodes


class Drag:
    """Every move edits the project as it was at the press, and all the moves are one step to undo."""

    origin: Point | None = None

    def __init__(self, tool: Tool, start: Pointer) -> None:
        self.tool, self.start, self.document = tool, start, tool.document
        self.before, self.layout = tool.document.project, tool.canvas.shapes
        self._step = self.document.history.index()

    def apply(self, label: str, edit: Edit) -> None:
        self.tool.canvas.apply(label, lambda _now: edit(self.before), self)

    def cancel(self) -> None:
        self.document.history.setIndex(self._step)

    def move(self, pointer: Pointer) -> None: ...

    def finish(self, pointer: Pointer) -> None: ...

    def paint(self, sheet: Sheet, pointer: Pointer) -> None: ...


class DraggingTool(Tool):
    """A press becomes a drag once the pointer has left it, and is a click otherwise."""

    pressed: Pointer | None = None
    drag: Drag | None = None

    def begin(self, pressed: Pointer) -> Drag | None: ...

    def click(self, pointer: Pointer) -> None: ...

    def hover(self, sheet: Sheet, pointer: Pointer) -> None: ...

    def press(self, pointer: Pointer) -> None:
        self.pressed = pointer

    def move(self, pointer: Pointer) -> None:
        if self.pressed and self.drag is None and pointer.has_left(self.pressed):
            self.drag = self.begin(self.pressed)
        if self.drag:
            self.drag.move(pointer)

    def release(self, pointer: Pointer) -> None:
        if self.drag:
            self.drag.finish(pointer)
        elif self.pressed:
            self.click(self.pressed)
        self.forget()

    def cancel(self) -> bool:
        drag, pressed = self.drag, self.pressed
        self.forget()
        if drag:
            drag.cancel()
        return pressed is not None

    def forget(self) -> None:
        self.pressed = self.drag = None

    def paint(self, sheet: Sheet, pointer: Pointer) -> None:
        (self.drag.paint if self.drag else self.hover)(sheet, pointer)


class MoveDrag(Drag):
    """The node nearest to the press is the one that snaps. By itself, it joins what it is dropped on."""

    origin: Point

    def __init__(self, tool: Tool, start: Pointer, nodes: list[str]) -> None:
        super().__init__(tool, start)
        self._nodes = nodes
        others = self.before.nodes.keys() - set(nodes)
        self.origin = self.before.nodes[str(self.layout.node_near(start.point, float("inf"), others))]
        self._snap, self._place = Snap(self.origin), self.origin

    def move(self, pointer: Pointer) -> None:
        (x, y), (x0, y0) = pointer.point, self.start.point if len(self._nodes) > 1 else self.origin
        held = replace(pointer, point=(self.origin[0] + x - x0, self.origin[1] + y - y0))
        self._snap = snap = self.tool.snap(held, self.layout, self._nodes)
        if len(self._nodes) == 1 and snap.node:
            self.tool.say(_("Let go to merge node {one} into {other}", one=self._nodes[0], other=snap.node))
        elif snap.point != self._place:  # most moves of the mouse stay on one point of the grid
            self._place = snap.point
            self.apply(_("Move"), lambda project: shifted(project, self._nodes, self.origin, snap.point))

    def finish(self, pointer: Pointer) -> None:
        node, snap = self._nodes[0], self._snap
        if len(self._nodes) == 1 and (kept := snap.node):
            self.apply(_("Merge nodes"), lambda project: merge_nodes(project, kept, node))
        elif len(self._nodes) == 1 and snap.member:
            place = {node: snap.point}
            self.apply(_("Move"), lambda project: add_node(move_nodes(project, place), snap.point))

    def paint(self, sheet: Sheet, pointer: Pointer) -> None:
        paint_snap(sheet, self._snap, self.origin)


def shifted(project: Project, nodes: list[str], origin: Point, target: Point) -> Project:
    """Moves the named `nodes` by the step from `origin` to `target`, both in m."""
    dx, dy = target[0] - origin[0], target[1] - origin[1]
    return move_nodes(project, {n: (project.nodes[n][0] + dx, project.nodes[n][1] + dy) for n in nodes})


def grip_at(canvas: Board, pointer: Pointer) -> tuple[Item, int] | None:
    """The selected zone or defect with an end under the pointer, and 0 for its beginning or 1 for its end."""
    project, reach, grips = canvas.shapes.project, 0.7 * canvas.viewport.reach, []
    for item, stretch in canvas.scene.stretches(project).items():
        timber = canvas.shapes.timbers[stretch.member]
        for side, position in enumerate(project.extent(stretch)):
            (x, y), (dx, dy) = timber.at(position), timber.direction(position)
            x, y = pointer.point[0] - x, pointer.point[1] - y
            if abs(x * dy - y * dx) < timber.half + reach:
                grips.append((abs(x * dx + y * dy), item, side))
    return min(grips)[1:] if grips and min(grips)[0] < reach else None


class GripDrag(Drag):
    def __init__(self, tool: Tool, start: Pointer, item: Item, side: int) -> None:
        super().__init__(tool, start)
        self._item, self._zone = item, getattr(self.before, item[0])[item[1]]
        self._fixed = self.before.extent(self._zone)[1 - side]

    def move(self, pointer: Pointer) -> None:
        begin, end = sorted((self._fixed, self.tool.along(self._zone.member, pointer)))
        if end - begin > TOLERANCE:
            zone = revised(self._zone, begin=begin, end=end)
            label = _("Change decay zone") if self._item[0] == "decay" else _("Change defect")
            self.apply(label, lambda project: put(project, *self._item, zone))

    def paint(self, sheet: Sheet, pointer: Pointer) -> None:
        begin, end = sheet.project.extent(getattr(sheet.project, self._item[0])[self._item[1]])
        sheet.note(pointer.pixel, [stretch_text(begin, end)])


def stretch_text(begin: float, end: float) -> str:
    """`begin` and `end` are in m from the member's first node."""
    return _("from {begin:.2f} to {end:.2f} m, {length:.2f} m long", begin=begin, end=end, length=end - begin)


class BoxDrag(Drag):
    """To the right it takes what lies inside the box; to the left, all that the box touches."""

    def finish(self, pointer: Pointer) -> None:
        box, at = QRectF(self.start.pixel, pointer.pixel).normalized(), self.tool.canvas.viewport.to_screen
        inside = {node for node, point in self.before.nodes.items() if box.contains(at(point))}
        items: list[Item] = list(self.document.selection) if pointer.shift or pointer.control else []
        for name, member in self.before.members.items():
            if inside.issuperset(member.nodes) or (self._touches(pointer) and self._meets(name, box)):
                items.append(("members", name))
        self.document.select([*items, *(("nodes", node) for node in self.before.nodes if node in inside)])

    def _touches(self, pointer: Pointer) -> bool:
        return pointer.pixel.x() < self.start.pixel.x()

    def _meets(self, member: str, box: QRectF) -> bool:
        path = QPainterPath()
        path.addPolygon(self.tool.canvas.viewport.transform().map(self.layout.outlines[member]))
        return path.intersects(box)

    def paint(self, sheet: Sheet, pointer: Pointer) -> None:
        style = DASHED if self._touches(pointer) else Qt.PenStyle.SolidLine
        painter = sheet.use(pen("accent", 1.0, style), theme.colour("accent", 0.08))
        painter.drawRect(QRectF(self.start.pixel, pointer.pixel).normalized())
