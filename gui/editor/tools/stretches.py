"""Dragging along a member, and the tools that mark decay and defects so."""

from functools import partial

from gui.editor.paint.frame import paint_outlines
from gui.editor.paint.sheet import Sheet, pen
from gui.editor.tools.base import Picker, Pointer
from gui.editor.tools.drags import Drag, DraggingTool, GripDrag, grip_at, stretch_text
from gui.theme import theme
from solver.language import N_, _
from solver.project.building import FIRST_DEPTH, add_defect, add_zone
from solver.project.defects import KINDS
from solver.project.edits import Edit
from solver.project.geometry import position_of
from solver.project.model import TOLERANCE


class StretchTool(DraggingTool):
    role = "accent"

    def take(self, member: str, begin: float, end: float) -> None:
        """Acts on the stretch that was dragged, in m from the member's first node."""

    def release(self, pointer: Pointer) -> None:
        if stretch := self._stretch(pointer):
            self.take(*stretch)
            self.forget()
        else:
            super().release(pointer)

    def hover(self, sheet: Sheet, pointer: Pointer) -> None:
        if stretch := self._stretch(pointer):
            member, begin, end = stretch
            timber = sheet.layout.timbers[member]
            sheet.use(pen(self.role, 1.6), theme.colour(self.role, 0.35))
            sheet.band(timber, begin, end, timber.half + 2 / sheet.scale)
            sheet.note(pointer.pixel, [member, stretch_text(begin, end)])
        elif near := self.member_at(pointer):
            paint_outlines(sheet, [near], theme.colour(self.role, 0.6), 0.06)
            sheet.note(pointer.pixel, [_("{name}, at {at:.2f} m", name=near, at=self.along(near, pointer))])

    def _stretch(self, pointer: Pointer) -> tuple[str, float, float] | None:
        """From the press to the pointer. From a node it goes along whichever member the pointer follows."""
        start, layout = self.pressed, self.canvas.shapes
        if self.drag or start is None or not pointer.has_left(start):
            return None
        if node := layout.node_near(start.point, self.canvas.viewport.reach):
            members = [timber.name for timber in layout.meeting[node]]
        else:
            members = [near] if (near := self.member_at(start)) else []
        if not members:
            return None
        member = min(members, key=lambda name: position_of(layout.project, name, pointer.point)[1])
        begin, end = sorted(self.along(member, place) for place in (start, pointer))
        return (member, begin, end) if end - begin > TOLERANCE else None


class _MarkingTool(StretchTool):
    """Adds to a `collection` of stretches, and selects and changes what is in it."""

    collection: str

    def begin(self, pressed: Pointer) -> Drag | None:
        grip = grip_at(self.canvas, pressed)
        return GripDrag(self, pressed, *grip) if grip else None

    def add(self, label: str, edit: Edit, remark: str) -> None:
        if self.canvas.apply(label, edit):
            added = next(reversed(getattr(self.document.project, self.collection)))
            self.document.select([(self.collection, added)])
            self.say(remark)

    def click(self, pointer: Pointer) -> None:
        if not grip_at(self.canvas, pointer):
            found = [item for item in self.canvas.items_at(pointer.pixel) if item[0] == self.collection]
            self.document.select(found[:1])
            self.say(_(self.hint))


class DecayTool(_MarkingTool):
    title, icon, key = N_("Decay"), "mdi6.mushroom-outline", "D"
    hint = N_("Drag along a member where it is decayed. Drag the ends of the selected zone to change it")
    role = collection = "decay"

    def take(self, member: str, begin: float, end: float) -> None:
        remark = _("{mm:g} mm are assumed lost on top: type what was found in the form", mm=FIRST_DEPTH)
        self.add(_("Add decay zone"), lambda project: add_zone(project, member, begin, end), remark)


class DefectTool(_MarkingTool):
    title, icon, key = N_("Defect"), "mdi6.axe", "E"
    hint = N_("Choose the kind, and drag along a member. Drag the ends of the selected defect to change it")
    role, collection = "timber_edge", "defects"

    def build(self) -> None:
        self.kind = Picker(_("Kind"), [(kind, _(title)) for kind, (_model, title) in KINDS.items()], 140)
        self.options = [self.kind]

    def take(self, member: str, begin: float, end: float) -> None:
        edit = partial(add_defect, kind=self.kind.value, member=member, begin=begin, end=end)
        self.add(_("Add defect"), edit, _("Its sizes are assumed: type what was found in the form"))
