"""Placing loads."""

from collections.abc import Callable
from typing import Any, get_args

from gui.editor.paint.loads import ALL, Choice, choices_of
from gui.editor.paint.sheet import Sheet
from gui.editor.scene import actions_of
from gui.editor.tools.base import Amount, Picker, Pointer, Tool, paint_snap
from gui.editor.tools.stretches import StretchTool
from solver.errors import InputError
from solver.language import N_, _
from solver.project.actions import ActionKind, LineLoad, Load, NodeLoad, PointLoad
from solver.project.building import add_node, set_load
from solver.project.draft import unused_name
from solver.project.geometry import node_at, points_of
from solver.project.messages import parse
from solver.project.model import TOLERANCE, Point, Project


class LoadTool(Tool):
    """While it is in hand, the drawing shows the action that it adds to."""

    def build(self) -> None:
        self.action = Picker(_("Action"), width=150)  # a Choice, or the kind of a new action
        self.action.picked.connect(self.refresh)
        self.options = [self.action]

    def refresh(self) -> None:
        fresh = [(kind, _("new {kind} action", kind=_(kind))) for kind in get_args(ActionKind)]
        self.action.offer([*choices_of(self.document.project.actions, shared=True), *fresh])
        chosen = self.action.value
        self.canvas.show_action(None if isinstance(chosen, str) else chosen)

    def leave(self) -> None:
        super().leave()
        self.canvas.show_action(ALL)

    def place(self, model: type[Any], keys: Callable[[], dict[str, Any]], point: Point | None = None) -> None:
        """With a `point`, the load stands on the node there, which is added if need be."""
        chosen = self.action.value
        is_new = isinstance(chosen, str)
        choice: Choice = (unused_name(chosen, actions_of(self.document.project)), "") if is_new else chosen

        def edit(project: Project) -> Project:
            project = add_node(project, point) if point and not node_at(project, point) else project
            load: Load = parse(model, keys() | ({"node": node_at(project, point)} if point else {}))
            return set_load(project, load, *choice, kind=chosen if is_new else "permanent")

        if self.canvas.apply(_("Set load"), edit) and choice[0] in self.document.project.actions:
            self.action.value = choice
            self.refresh()
            self.document.select([("actions", choice[0])])


class PointLoadTool(LoadTool):
    title, icon, key = N_("Force"), "mdi6.arrow-down-thin", "P"
    hint = N_(
        "Click a node or a place on a member to load it. A moment is anticlockwise. All 0 takes the load away"
    )

    def build(self) -> None:
        super().build()
        self.down = Amount(_("Down"), "kN", "5", self.canvas)
        self.right = Amount(_("To the right"), "kN", "0", self.canvas)
        self.moment = Amount(_("Moment"), "kNm", "0", self.canvas)
        self.options += [self.down, self.right, self.moment]

    def press(self, pointer: Pointer) -> None:
        snap = self.snap(pointer)
        if snap.node or (snap.member and self._turns()):
            self.place(NodeLoad, lambda: self._force() | {"m": self.moment.number()}, snap.point)
        elif snap.member:
            at = {"member": snap.member, "at": round(snap.position, 9)}
            self.place(PointLoad, lambda: at | self._force())
        else:
            self.say(_(self.hint))

    def _turns(self) -> bool:
        try:
            return self.moment.number() != 0
        except InputError:  # said when the load is placed
            return True

    def _force(self) -> dict[str, Any]:
        return {"fx": self.right.number(), "fy": 0.0 - self.down.number()}

    def paint(self, sheet: Sheet, pointer: Pointer) -> None:
        snap = self.snap(pointer)
        if snap.node or snap.member:
            paint_snap(sheet, snap)


class LineLoadTool(LoadTool, StretchTool):
    title, icon, key = N_("Line load"), "mdi6.arrow-collapse-down", "L"
    hint = N_("Click a member to load all of it, or drag along a part. A load of 0 takes the load away")

    def build(self) -> None:
        super().build()
        self.load = Amount(_("Load"), "kN/m", "2", self.canvas)
        self.last = Amount(_("to"), "kN/m", "", self.canvas)
        self.last.entry.setPlaceholderText(_("even"))
        self.last.setToolTip(_("For a load that varies: its size at the right end, or at the top of a post"))
        ways = [("gravity", _("down, per m of member")), ("projected", _("down, per m on plan"))]
        self.direction = Picker(_("Acts"), [*ways, ("normal", _("normal to the top face"))], 180)
        self.options += [self.load, self.last, self.direction]

    def click(self, pointer: Pointer) -> None:
        if member := self.member_at(pointer):
            self.take(member, 0.0, self.document.project.length(member))
        else:
            self.say(_(self.hint))

    def take(self, member: str, begin: float, end: float) -> None:
        to = None if self.document.project.length(member) - end < TOLERANCE else end
        stretch = {"member": member, "from": begin, "to": to, "direction": self.direction.value}
        self.place(LineLoad, lambda: stretch | self._sizes(member))

    def _sizes(self, member: str) -> dict[str, Any]:
        """They are typed from left to right, and kept from the member's first node."""
        if not self.last.entry.text().strip():
            return {"q": self.load.number()}
        (x0, y0), *_inner, (x1, y1) = points_of(self.document.project, member)
        is_backwards = y1 < y0 if abs(x1 - x0) < TOLERANCE else x1 < x0
        sizes = self.load.number(), self.last.number()
        return {"q": sizes[is_backwards], "q_end": sizes[not is_backwards]}
