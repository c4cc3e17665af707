"""The commands on the selection, with their shortcuts and the context menu."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from PySide6.QtCore import QObject, QPointF, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from gui.document import names_in
from gui.editor.canvas import Canvas
from gui.editor.pinning import offer_pins
from gui.editor.snapping import Snapper
from gui.editor.tools.drags import shifted
from gui.editor.tools.placing import MirrorTool, Part, PasteTool, SplitTool
from gui.editor.tools.supports import SUPPORTS, with_support
from gui.widgets import action
from solver.errors import Item
from solver.language import N_, _
from solver.project.building import add_node, clear_loads
from solver.project.edits import Edit
from solver.project.model import Point, Project
from solver.project.reshaping import (
    delete,
    ends_at,
    join_at,
    join_members,
    merge_nodes,
    nodes_of,
    set_ends,
    split_member,
)

_FRAME = ("members", "nodes")
_DRAWN = (*_FRAME, "supports", "decay", "defects", "joints")
_NUDGES = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, 1), "Down": (0, -1)}


class Commands(QObject):
    """`actions` holds them by English title. Their shortcuts work while the drawing has the keys."""

    copied: ClassVar[Part | None] = None  # outlives the project, so that a part can go into another

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self._apply = canvas.document.apply
        self._paste, self._mirror, self._split = PasteTool(canvas), MirrorTool(canvas), SplitTool(canvas)
        self.actions: dict[str, QAction] = {}
        self._add(N_("Select all"), self._select_all, "mdi6.select-all", "Ctrl+A")
        self._add(N_("Cut"), self._cut, "mdi6.content-cut", "Ctrl+X")
        self._add(N_("Copy"), self._copy, "mdi6.content-copy", "Ctrl+C")
        self._add(N_("Paste"), self._start_paste, "mdi6.content-paste", "Ctrl+V")
        self._add(N_("Delete"), self._delete, "mdi6.delete-outline", "Del", "Backspace")
        self._add(N_("Mirror"), self._start_mirror, "mdi6.flip-horizontal", "R")
        self._add(N_("Split a member"), partial(canvas.use, self._split), "mdi6.call-split", "X")
        self._add(N_("Join members"), self._join, "mdi6.call-merge", "J")
        self._add(N_("Merge nodes"), self._merge, "mdi6.vector-point", "Shift+J")
        self._add(N_("Join all crossings"), self._join_crossings, "mdi6.vector-intersection")
        self.edits = list(self.actions.values())
        self._add(N_("Fit"), canvas.fit, "mdi6.fit-to-screen-outline", "F", "Home")
        self._add(N_("Zoom in"), partial(canvas.zoom, 1.4), "mdi6.magnify-plus-outline", "Ctrl++", "Ctrl+=")
        self._add(N_("Zoom out"), partial(canvas.zoom, 1 / 1.4), "mdi6.magnify-minus-outline", "Ctrl+-")
        for key, way in _NUDGES.items():
            action(self, key, partial(self._nudge, way), "", key, within=canvas)
        self._document.selection_changed.connect(self._enable)
        self._document.project_changed.connect(self._enable)
        canvas.menu_wanted.connect(self._show_menu)
        self._enable()

    def _add(self, title: str, slot: Callable[[], object], icon: str, *keys: str) -> None:
        self.actions[title] = action(self, _(title), slot, icon, *keys, tip=_(title), within=self._canvas)

    def _selected(self, collections: tuple[str, ...]) -> list[Item]:
        return [item for item in self._document.selection if item[1] and item[0] in collections]

    def _names(self, collection: str) -> list[str]:
        return names_in(self._document.selection, collection)

    def _enable(self) -> None:
        part, members = bool(self._selected(_FRAME)), bool(self._document.project.members)
        for title, possible in {
            "Cut": part,
            "Copy": part,
            "Paste": Commands.copied is not None,
            "Delete": bool(self._selected(_DRAWN)),
            "Mirror": members,
            "Split a member": members,
            "Join members": len(self._names("members")) > 1,
            "Merge nodes": len(self._names("nodes")) > 1,
        }.items():
            self.actions[title].setEnabled(possible)

    def _everything(self) -> list[Item]:
        return [(key, name) for key in _FRAME for name in getattr(self._document.project, key)]

    def _select_all(self) -> None:
        self._canvas.use_select_tool()
        self._document.select(self._everything())

    def _copy(self) -> None:
        Commands.copied = Part(self._document.project, self._selected(_FRAME))
        self._document.said.emit(_("Copied, with its supports, loads, decay and defects: Ctrl+V places it"))
        self._enable()

    def _cut(self) -> None:
        self._copy()
        self._delete()

    def _start_paste(self) -> None:
        if Commands.copied is not None:
            self._paste.part = Commands.copied
            self._canvas.use(self._paste)

    def _start_mirror(self) -> None:
        items = self._selected(_FRAME) or self._everything()
        self._mirror.part = Part(self._document.project, items)
        self._canvas.use(self._mirror)

    def _delete(self) -> None:
        items = self._selected(_DRAWN)
        self._apply(_("Delete"), lambda project: delete(project, items))

    def _join(self) -> None:
        self._apply(_("Join members"), lambda project: join_members(project, self._names("members")))

    def _merge(self) -> None:
        kept, *others = self._names("nodes")

        def merged(project: Project) -> Project:
            for other in others:
                project = merge_nodes(project, kept, other)
            return project

        self._apply(_("Merge nodes"), merged)

    def _join_crossings(self) -> None:
        self._apply(_("Join crossings"), lambda project: join_at(project, self._canvas.shapes.crossings))

    def _nudge(self, way: tuple[int, int]) -> None:
        step = self._canvas.viewport.grid_step()
        nodes = nodes_of(self._document.project, self._selected(_FRAME))
        shift = way[0] * step, way[1] * step
        self._apply(_("Move"), lambda project: shifted(project, nodes, (0, 0), shift))

    def menu_at(self, pixel: QPointF) -> QMenu:
        """Selects what is there, unless it is selected already."""
        canvas = self._canvas
        items, point, menu = canvas.items_at(pixel), canvas.viewport.to_world(pixel), QMenu(canvas)
        if items and not set(items) & set(self._document.selection):
            self._document.select(items[:1])
        if crossing := canvas.shapes.crossing_near(point, canvas.viewport.reach):
            self._offer(menu, _("Join here"), lambda project: join_at(project, [crossing]))
        node = next((name for collection, name in items if collection in ("nodes", "supports")), None)
        if node is not None:
            self._offer_for_node(menu, node)
        elif items and items[-1][0] == "members":
            self._offer_for_member(menu, items[-1][1], point)
        offer_pins(menu, canvas, items, point)
        menu.addSeparator()
        possible = filter(QAction.isEnabled, self.edits[:-1])
        menu.addActions([*possible, self.actions["Fit"]])
        return menu

    def _offer(self, menu: QMenu, title: str, edit: Edit, label: str = "") -> None:
        menu.addAction(title, partial(self._apply, label or title, edit))

    def _offer_for_node(self, menu: QMenu, node: str) -> None:
        supports = menu.addMenu(_("Support"))
        for title, fix in (*SUPPORTS.items(), (N_("None"), None)):
            self._offer(supports, _(title), partial(with_support, node=node, fix=fix), _("Set support"))
        ends = ends_at(self._document.project, node)
        self._offer_for(menu, ("nodes", node), ends, _("Pin the ends here"), _("Make the ends here rigid"))

    def _offer_for_member(self, menu: QMenu, member: str, pointed: Point) -> None:
        position = Snapper(self._canvas.shapes, self._canvas.viewport).along(member, pointed)
        point = self._canvas.shapes.timbers[member].at(position)
        self._offer(menu, _("Add a node here"), lambda project: add_node(project, point))
        self._offer(menu, _("Split here"), lambda project: split_member(project, member, position))
        members = self._names("members") if member in self._names("members") else [member]
        ends = [(name, side) for name in members for side in (0, 1)]
        self._offer_for(menu, ("members", member), ends, _("Pin both ends"), _("Make both ends rigid"))

    def _offer_for(self, menu: QMenu, item: Item, ends: list[tuple[str, int]], pin: str, fix: str) -> None:
        if ends:
            self._offer(menu, pin, lambda project: set_ends(project, ends, "pinned"))
            self._offer(menu, fix, lambda project: set_ends(project, ends, "rigid"))
        self._offer(menu, _("Remove its loads"), lambda project: clear_loads(project, item))

    def _show_menu(self, pixel: QPointF) -> None:
        menu = self.menu_at(pixel)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(self._canvas.mapToGlobal(pixel.toPoint()))
