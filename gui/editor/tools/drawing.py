"""Drawing members and nodes."""

import math

from gui.editor.paint.sheet import Sheet, pen
from gui.editor.snapping import Snap
from gui.editor.tools.base import Picker, Pointer, Tool, paint_snap
from gui.theme import theme
from solver.language import N_, _
from solver.project.building import FIRST_CLASS, FIRST_SECTION, add_member, add_node
from solver.project.geometry import node_at
from solver.project.model import TOLERANCE, Point, Project
from solver.project.reshaping import join_members, why_not_join


class MemberTool(Tool):
    title, icon, key = N_("Member"), "mdi6.vector-line", "M"
    hint = N_(
        "Click or type where a member starts and ends. Esc lifts the pen. "
        "Shift keeps to steps of 15°, Ctrl stops the snapping"
    )

    def build(self) -> None:
        self.section, self.material = Picker(_("Section")), Picker(_("Material"))
        self.ends = Picker(_("Ends"), [("pinned", _("pinned")), ("rigid", _("rigid"))])
        self.options = [self.section, self.material, self.ends]
        self._pressed: Pointer | None = None  # the press that set the start, which a drag may follow
        self._last: str | None = None  # the member just drawn

    @property
    def prompt(self) -> str:  # type: ignore[override]
        return N_("From") if self.origin is None else N_("To")

    def refresh(self) -> None:
        project = self.document.project
        self.section.offer([(name, name) for name in project.sections or [FIRST_SECTION]])
        self.material.offer([(name, name) for name in project.materials or [FIRST_CLASS]])

    def press(self, pointer: Pointer) -> None:
        self._pressed = pointer if self.origin is None else None
        self.enter(self.snap(pointer).point)

    def release(self, pointer: Pointer) -> None:
        if self._pressed and (pointer.pixel - self._pressed.pixel).manhattanLength() > 15:
            self.enter(self.snap(pointer).point)
            self.cancel()
        self._pressed = None

    def double_click(self, pointer: Pointer) -> None:
        self.cancel()

    def enter(self, point: Point) -> None:
        start = self.origin
        if start is None:
            self.origin = point
        elif math.dist(start, point) < TOLERANCE:
            self.cancel()
        elif self.canvas.apply(_("Draw member"), lambda project: self._drawn(project, start, point)):
            self.origin, self._last = point, next(reversed(self.document.project.members))

    def _drawn(self, project: Project, start: Point, end: Point) -> Project:
        """Going straight on lengthens the member, as a hinge in mid-air would be a mechanism."""
        project = add_member(project, start, end, self.section.value, self.material.value, self.ends.value)
        new = next(reversed(project.members))
        if self._last in project.members and why_not_join(project, str(self._last), new) is None:
            return join_members(project, [str(self._last), new])
        return project

    def cancel(self) -> bool:
        start, self.origin, self._pressed, self._last = self.origin, None, None, None
        return start is not None

    def paint_place(self, sheet: Sheet, snap: Snap) -> None:
        if self.origin is not None:
            section = sheet.project.sections.get(self.section.value)
            depth = (section.mean_size[1] if section else 180.0) / 1000 * sheet.scale
            painter = sheet.use(pen(theme.colour("timber", 0.6), max(depth, 2.0)))
            painter.drawLine(sheet.at(self.origin), sheet.at(snap.point))
        paint_snap(sheet, snap, self.origin)


class NodeTool(Tool):
    title, icon, key = N_("Node"), "mdi6.circle-medium", "N"
    hint = N_("Click or type where a node goes. On a member it does not cut it; at a crossing it joins both")
    prompt = N_("Node at")

    def enter(self, point: Point) -> None:
        if self.canvas.apply(_("Add node"), lambda project: add_node(project, point)):
            self.origin = point
            self.document.select([("nodes", str(node_at(self.document.project, point)))])

    def leave(self) -> None:
        self.origin = None
