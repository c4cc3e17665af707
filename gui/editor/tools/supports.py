"""Placing supports and hinges."""

from gui.editor.paint.frame import end_symbol_at
from gui.editor.paint.sheet import Sheet, pen
from gui.editor.snapping import Snap
from gui.editor.tools.base import Amount, Picker, Pointer, Tool, paint_snap
from solver.language import N_, _
from solver.project.building import add_node
from solver.project.edits import put, remove, revised
from solver.project.frame import Direction, End, SpringEnd, Support
from solver.project.geometry import node_at, position_of
from solver.project.model import Point, Project
from solver.project.reshaping import ends_at, set_ends

SUPPORTS: dict[str, tuple[Direction, ...]] = {
    N_("Pin"): ("x", "y"),
    N_("Roller"): ("y",),
    N_("Fixed"): ("x", "y", "rotation"),
    N_("Against a wall"): ("x",),
}


def with_support(project: Project, node: str, fix: tuple[Direction, ...] | None) -> Project:
    """Keeps the angle, and the springs in the directions that stay free. None removes the support."""
    if fix is None:
        return remove(project, [("supports", node)])
    old = project.supports.get(node, Support())
    springs = revised(old.springs, **dict.fromkeys(fix))
    return put(project, "supports", node, revised(old, fix=fix, springs=springs))


class SupportTool(Tool):
    title, icon, key = N_("Support"), "mdi6.triangle-outline", "S"
    hint = N_(
        "Click a node to support it, and again to change or remove the support. Springs are in its form"
    )

    def build(self) -> None:
        kinds = [(None, _("Pin first, then rollers")), *((fix, _(name)) for name, fix in SUPPORTS.items())]
        self.kind = Picker(_("Kind"), kinds, 180)
        self.options = [self.kind]

    def press(self, pointer: Pointer) -> None:
        if (snap := self._target(pointer)) is None:
            self.say(_("A support needs a node or a member to stand under"))
        elif self.canvas.apply(_("Set support"), lambda project: self._supported(project, snap.point)):
            self.document.select([("supports", str(node_at(self.document.project, snap.point)))])

    def _target(self, pointer: Pointer) -> Snap | None:
        for collection, name in self.canvas.items_at(pointer.pixel):
            if collection == "supports":
                return Snap(self.document.project.nodes[name], _("node {name}", name=name), name)
        snap = self.snap(pointer)
        return snap if snap.node or snap.member else None

    def _supported(self, project: Project, point: Point) -> Project:
        project = project if node_at(project, point) else add_node(project, point)
        node = str(node_at(project, point))
        old = project.supports[node].fix if node in project.supports else None
        if self.kind.value is not None:
            return with_support(project, node, None if old == self.kind.value else self.kind.value)
        held = any(support.holds("x") for other, support in project.supports.items() if other != node)
        first, second = (SUPPORTS[name] for name in (("Roller", "Pin") if held else ("Pin", "Roller")))
        following = {None: first, first: second, second: SUPPORTS["Fixed"]}
        return with_support(project, node, following.get(old))

    def paint(self, sheet: Sheet, pointer: Pointer) -> None:
        if snap := self._target(pointer):
            paint_snap(sheet, snap)


class HingeTool(Tool):
    title, icon, key = N_("Hinge"), "mdi6.circle-outline", "H"
    hint = N_("Click a member near its end to pin it or make it rigid. Click a node for all the ends there")

    def build(self) -> None:
        self.kind = Picker(_("Make the end"), [(False, _("pinned or rigid")), (True, _("a spring"))], 140)
        self.stiffness = Amount(_("Stiffness"), "kNm/rad", "150", self.canvas)
        self.stiffness.setEnabled(False)
        self.kind.picked.connect(lambda: self.stiffness.setEnabled(self.kind.value))
        self.options = [self.kind, self.stiffness]

    def press(self, pointer: Pointer) -> None:
        if ends := self._ends(pointer):
            self.canvas.apply(_("Change member ends"), lambda now: set_ends(now, ends, self._end(ends)))
        else:
            self.say(_("Only an end can be a hinge: for one within a member, split it there (X)"))

    def _end(self, ends: list[tuple[str, int]]) -> End:
        if self.kind.value:
            return revised(SpringEnd(rotation=0.0), rotation=self.stiffness.number())
        members = self.document.project.members
        return "rigid" if all(members[name].ends[side] == "pinned" for name, side in ends) else "pinned"

    def _ends(self, pointer: Pointer) -> list[tuple[str, int]]:
        layout = self.canvas.shapes
        if node := layout.node_near(pointer.point, 0.7 * self.canvas.viewport.reach):
            return ends_at(layout.project, node)
        if (member := self.member_at(pointer)) is None:
            return []
        position, _gap = position_of(layout.project, member, pointer.point)
        return [(member, int(position >= layout.timbers[member].length / 2))]

    def paint(self, sheet: Sheet, pointer: Pointer) -> None:
        lines = []
        for name, side in self._ends(pointer):
            centre = end_symbol_at(sheet, sheet.layout.timbers[name], side)
            sheet.use(pen("accent", 1.6)).drawEllipse(centre, 7.0, 7.0)
            member = sheet.project.members[name]
            end = member.ends[side]
            state = _(end) if isinstance(end, str) else _("a spring of {k:g} kNm/rad", k=end.rotation)
            lines.append(_("{name} at {node}: {state}", name=name, node=member.nodes[-side], state=state))
        sheet.note(pointer.pixel, lines)
