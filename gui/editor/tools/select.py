"""Selecting, dragging and reading values."""

from textwrap import wrap

from PySide6.QtCore import Qt

from gui.editor.paint.frame import paint_outlines
from gui.editor.paint.sheet import Sheet, pen
from gui.editor.pinning import open_pin, pin_at
from gui.editor.readout import describe
from gui.editor.tools.base import Pointer
from gui.editor.tools.drags import BoxDrag, Drag, DraggingTool, GripDrag, MoveDrag, grip_at, shifted
from gui.theme import theme
from solver.errors import Item
from solver.language import N_, _
from solver.project.geometry import STRETCHES, Crossing
from solver.project.model import Point
from solver.project.reshaping import join_at, nodes_of


class SelectTool(DraggingTool):
    title, icon, key = N_("Select"), "mdi6.cursor-default-outline", "V"
    hint = N_("Click or box to select, Shift adds. Drag to move. The wheel zooms, the right button pans")
    cursor = Qt.CursorShape.ArrowCursor

    @property
    def prompt(self) -> str:  # type: ignore[override]
        return N_("Move to") if self._nodes() else ""

    @property
    def origin(self) -> Point | None:  # type: ignore[override]
        if self.drag is not None:
            return self.drag.origin
        return next((self.document.project.nodes[node] for node in self._nodes()), None)

    def move(self, pointer: Pointer) -> None:
        super().move(pointer)
        if not self.drag:
            shape = Qt.CursorShape.PointingHandCursor if self._crossing(pointer) else self.cursor
            self.canvas.setCursor(Qt.CursorShape.SizeHorCursor if grip_at(self.canvas, pointer) else shape)

    def double_click(self, pointer: Pointer) -> None:
        if self.canvas.items_at(pointer.pixel):
            self.press(pointer)
        else:
            self.canvas.fit()

    def enter(self, point: Point) -> None:
        if (origin := self.origin) is not None:
            self.canvas.apply(_("Move"), lambda project: shifted(project, self._nodes(), origin, point))

    def hover(self, sheet: Sheet, pointer: Pointer) -> None:
        if crossing := self._crossing(pointer):
            text = _("{one} and {other} are not joined", one=crossing.members[0], other=crossing.members[1])
            sheet.note(pointer.pixel, [text, _("Click to join them")])
        elif pin := pin_at(self.canvas, pointer.pixel):
            sheet.note(pointer.pixel, [*wrap(pin.text, 60)[:8], _("Click to open it")])
        elif items := self.canvas.items_at(pointer.pixel):
            collection, name = items[0]
            if collection == "members":
                paint_outlines(sheet, [name], theme.colour("accent", 0.5), 0.06)
            elif collection == "nodes":
                sheet.use(pen("accent", 1.6)).drawEllipse(sheet.node(name), 7.0, 7.0)
            sheet.note(pointer.pixel, describe(sheet.project, self.canvas.scene, items[0], pointer.point))

    def _nodes(self) -> list[str]:
        return nodes_of(self.document.project, [item for item in self.document.selection if item[1]])

    def _crossing(self, pointer: Pointer) -> Crossing | None:
        return self.canvas.shapes.crossing_near(pointer.point, self.canvas.viewport.reach)

    def begin(self, pressed: Pointer) -> Drag:
        if grip := grip_at(self.canvas, pressed):
            return GripDrag(self, pressed, *grip)
        under = self.canvas.items_at(pressed.pixel)
        items = [item for item in under if item[0] not in (*STRETCHES, "joints")]
        if not items:
            return BoxDrag(self, pressed)
        if items[0] not in self.document.selection:
            self.document.select(items[:1])
        return MoveDrag(self, pressed, self._nodes())

    def click(self, pointer: Pointer) -> None:
        items, selection = self.canvas.items_at(pointer.pixel), self.document.selection
        if crossing := self._crossing(pointer):
            self.canvas.apply(_("Join at crossing"), lambda project: join_at(project, [crossing]))
        elif pin := pin_at(self.canvas, pointer.pixel):
            open_pin(self.canvas, pin.number)
        elif pointer.shift or pointer.control:
            self.document.select(_toggled(selection, items))
        elif len(selection) == 1 and selection[0] in items:
            # Clicking again reaches what lies underneath, such as the member under a zone.
            self.document.select([items[(items.index(selection[0]) + 1) % len(items)]])
        else:
            self.document.select(items[:1])


def _toggled(selection: tuple[Item, ...], items: list[Item]) -> list[Item]:
    kinds = {collection for collection, _name in selection}
    if not items:
        return list(selection)
    # While members are being gathered, a click on a decayed stretch means its member.
    item = items[0] if items[0][0] not in STRETCHES else next((i for i in items if i[0] in kinds), items[0])
    return [other for other in selection if other != item] if item in selection else [*selection, item]
