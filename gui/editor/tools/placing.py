"""Commands that ask for one place, and then hand back to the select tool."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF

from gui.editor.paint.sheet import DASHED, Sheet, pen
from gui.editor.snapping import Snap
from gui.editor.tools.base import Pointer, Tool, paint_snap
from gui.theme import theme
from solver.errors import Item
from solver.language import N_, _
from solver.project.copying import mirror, paste
from solver.project.edits import Edit
from solver.project.geometry import points_of
from solver.project.model import Point, Project
from solver.project.reshaping import nodes_of, split_member


class Part(NamedTuple):
    """Some members and nodes, with the project that they belong to."""

    project: Project
    items: Sequence[Item]


class CopyTool(Tool):
    part = Part(Project(), ())

    def finish(self, label: str, edit: Edit) -> None:
        before = self.document.project
        if self.canvas.apply(label, edit):
            after = self.document.project
            added = [("members", name) for name in after.members if name not in before.members]
            added += [("nodes", name) for name in after.nodes if name not in before.nodes]
            self.canvas.tool_done.emit()
            self.document.select(added)
            if after == before:
                self.say(_("The copy would lie on what is there already, so nothing was added"))

    def paint_ghost(self, sheet: Sheet, place: Callable[[Point], Point]) -> None:
        source, painter = self.part.project, sheet.use(pen(theme.colour("accent", 0.6), 3.0))
        for collection, name in self.part.items:
            if collection == "members":
                painter.drawPolyline(sheet.line_through(map(place, points_of(source, name))))
            elif collection == "nodes":
                sheet.circle(sheet.at(place(source.nodes[name])), 2.0)


class PasteTool(CopyTool):
    hint = N_("Click or type where the copy's lower left node goes; @dx dy shifts it from the original")
    prompt = N_("Copy to")

    @property
    def origin(self) -> Point:  # type: ignore[override]
        return min(self.part.project.nodes[node] for node in nodes_of(self.part.project, self.part.items))

    def _shift(self, point: Point) -> Point:
        return point[0] - self.origin[0], point[1] - self.origin[1]

    def enter(self, point: Point) -> None:
        self.finish(_("Paste"), lambda project: paste(project, *self.part, self._shift(point)))

    def paint_place(self, sheet: Sheet, snap: Snap) -> None:
        dx, dy = self._shift(snap.point)
        self.paint_ghost(sheet, lambda at: (at[0] + dx, at[1] + dy))
        paint_snap(sheet, snap, self.origin)


class MirrorTool(CopyTool):
    hint = N_("Click or type a point on the vertical line to mirror about, such as the ridge")
    prompt = N_("Mirror about")

    def enter(self, point: Point) -> None:
        self.finish(_("Mirror"), lambda project: mirror(project, self.part.items, point[0]))

    def forget(self) -> None:
        self.canvas.tool_done.emit()

    def paint_place(self, sheet: Sheet, snap: Snap) -> None:
        self.paint_ghost(sheet, lambda at: (2 * snap.point[0] - at[0], at[1]))
        x = sheet.at(snap.point).x()
        sheet.use(pen("accent", 1.0, DASHED)).drawLine(QPointF(x, 0), QPointF(x, sheet.area.height()))
        paint_snap(sheet, snap)


class SplitTool(Tool):
    hint = N_(
        "Click where a member is to be cut in two, with rigid new ends. To attach something, a node is enough"
    )

    def _cut(self, pointer: Pointer) -> tuple[str, float] | None:
        layout, snap = self.canvas.shapes, self.snap(pointer)
        if snap.node is None:
            return (snap.member, snap.position) if snap.member else None
        for timber in reversed(layout.meeting[snap.node]):
            if snap.node in timber.nodes[1:-1]:
                return timber.name, timber.stations[timber.nodes.index(snap.node)]
        return None

    def press(self, pointer: Pointer) -> None:
        if (cut := self._cut(pointer)) is None:
            return
        member, position = cut
        if self.canvas.apply(_("Split"), lambda project: split_member(project, member, position)):
            self.canvas.tool_done.emit()
            self.document.select([("members", member)])

    def paint(self, sheet: Sheet, pointer: Pointer) -> None:
        if self._cut(pointer):
            paint_snap(sheet, self.snap(pointer))
