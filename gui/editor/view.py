"""The editor: the drawing under its two bars, one of tools and one of the tool's options."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QStackedWidget, QToolBar, QToolButton, QVBoxLayout, QWidget

from gui.document import Document
from gui.editor.canvas import Canvas
from gui.editor.commands import Commands
from gui.editor.paint.loads import ALL, choices_of
from gui.editor.scene import MANY, View, actions_of
from gui.editor.tools.base import Picker, Tool
from gui.editor.tools.drawing import MemberTool, NodeTool
from gui.editor.tools.loading import LineLoadTool, PointLoadTool
from gui.editor.tools.stretches import DecayTool, DefectTool
from gui.editor.tools.supports import HingeTool, SupportTool
from gui.forms.layout import hbox, vbox
from gui.theme import theme
from gui.widgets import TEXT_BESIDE_ICON, action, menu_button
from solver.language import N_, _, ngettext

_TOOLS = (MemberTool, NodeTool, SupportTool, HingeTool, PointLoadTool, LineLoadTool, DecayTool, DefectTool)
# View: its button, its tooltip and its key.
_VIEWS: dict[View, tuple[str, str, str]] = {
    "timber": (N_("Timber"), N_("The timbers, without results"), "Shift+T"),
    "utilisation": (N_("Utilisation"), N_("The Eurocode utilisation of each member and joint"), "Shift+U"),
    "beta": ("β", N_("Each member's annual reliability index"), "Shift+B"),
    "n": ("N", N_("Axial force at mean values"), "Shift+N"),
    "v": ("V", N_("Shear force at mean values"), "Shift+V"),
    "m": ("M", N_("Bending moment at mean values"), "Shift+M"),
    "deflection": (N_("Deflection"), N_("The deflected shape at mean values"), "Shift+D"),
    "reactions": (N_("Reactions"), N_("The forces from the supports at mean values"), "Shift+R"),
}


class Editor(QWidget):
    """`tools`, `views` and `commands.actions` hold what the bars offer, by English title."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.canvas = document, Canvas(document)
        self.commands = Commands(self.canvas)
        tools = self.canvas.select_tool, *(kind(self.canvas) for kind in _TOOLS)
        self.tools = {tool.title: tool for tool in tools}
        self.views: dict[View, QAction] = {}
        self.loads = Picker(_("Loads"), [(ALL, _("all actions"))], 170)
        self._buttons: dict[Tool, QAction] = {}
        self._pages: dict[Tool, QWidget] = {tool: _row(*tool.options) for tool in tools if tool.options}
        self._options = QStackedWidget()
        self._results = _row(self._view_bar(), self.loads, gap_at=1)  # for tools without options
        self.join_button = self._join_offer()
        self._lay_out()
        self.setFocusProxy(self.canvas)
        self.loads.picked.connect(self._choose_loads)
        self.canvas.tool_changed.connect(self._show_tool)
        self.canvas.settled.connect(self._count_crossings)
        document.opened.connect(self._take_first_tool)
        document.project_changed.connect(self._refresh)
        self._refresh()
        self._take_first_tool()

    def show_view(self, view: View) -> None:
        self.views[view].setChecked(True)
        self.canvas.scene.view = view
        self.canvas.redraw()

    def _tool_bar(self) -> QToolBar:
        bar, group = QToolBar(iconSize=QSize(18, 18), toolButtonStyle=TEXT_BESIDE_ICON), QActionGroup(self)
        group.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
        for tool in self.tools.values():
            title, take = _(tool.title), partial(self.canvas.use, tool)
            self._buttons[tool] = action(group, title, take, tool.icon, tool.key, tip=title, within=self)
        bar.addActions(group.actions())
        # An arrow needs no word, and room is short.
        group.actions()[0].setPriority(QAction.Priority.LowPriority)
        bar.setStyleSheet("QToolButton { padding-left: 1px; padding-right: 1px }")
        return bar

    def _view_bar(self) -> QToolBar:
        bar, group = QToolBar(), QActionGroup(self)
        for view, (title, tip, key) in _VIEWS.items():
            show = partial(self.show_view, view)
            self.views[view] = button = action(group, _(title), show, "", key, tip=_(tip), within=self)
            bar.addAction(button)
            bar.widgetForAction(button).setMinimumWidth(28)
        self.views[self.canvas.scene.view].setChecked(True)
        return bar

    def _more(self) -> QToolButton:
        menu = QMenu(self)
        menu.addActions(self.commands.edits)
        menu.addSeparator()
        menu.addActions([self.commands.actions[title] for title in ("Zoom in", "Zoom out")])
        for layer, title in {"names": _("Names"), "dimensions": _("Dimensions"), "grid": _("Grid")}.items():
            menu.addAction(switch := QAction(title, menu, checkable=True, checked=True))
            switch.toggled.connect(partial(self._show_layer, layer))
        tip = _("Copy, mirror, split, join, and what the drawing shows")
        return menu_button("mdi6.dots-horizontal", tip, menu)

    def _join_offer(self) -> QToolButton:
        button = QToolButton(toolButtonStyle=TEXT_BESIDE_ICON)
        button.setIcon(theme.icon("mdi6.close-circle-outline", "error"))
        button.setToolTip(_("Members cross without a node. Leave them if they really pass each other."))
        button.setCursor(Qt.CursorShape.ArrowCursor)
        button.clicked.connect(self.commands.actions["Join all crossings"].trigger)
        corner = QVBoxLayout(self.canvas)
        corner.addWidget(button, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight)
        return button

    def _lay_out(self) -> None:
        fit = QToolButton(autoRaise=True)
        fit.setDefaultAction(self.commands.actions["Fit"])
        for page in (self._results, *self._pages.values()):
            self._options.addWidget(page)
        bar = _row(self._tool_bar(), fit, self._more(), gap_at=1)
        vbox(bar, self._options, (self.canvas, 1), on=self, margins=(0, 2, 0, 0)).setSpacing(0)

    def _take_first_tool(self) -> None:
        tool = self.tools["Select" if self.document.project.nodes else "Member"]
        if tool is not self.canvas.tool:
            self.canvas.use(tool)
        self._show_tool()

    def _show_tool(self) -> None:
        for tool, button in self._buttons.items():
            button.setChecked(tool is self.canvas.tool)
        self._options.setCurrentWidget(self._pages.get(self.canvas.tool, self._results))

    def _show_layer(self, layer: str, is_shown: bool) -> None:
        setattr(self.canvas.scene, layer, is_shown)
        self.canvas.redraw()

    def _choose_loads(self) -> None:
        self.canvas.chosen_loads = self.loads.value
        self.canvas.show_action(ALL)

    def _refresh(self) -> None:
        actions = choices_of(actions_of(self.document.project))
        self.loads.offer([(ALL, _("all actions")), *actions, (None, _("none"))])
        if self.loads.value != self.canvas.chosen_loads:
            self._choose_loads()
        if not self.canvas.scene.is_moving or len(self.document.project.members) <= MANY:
            self._count_crossings()

    def _count_crossings(self) -> None:
        count = len(self.canvas.shapes.crossings)
        self.commands.actions["Join all crossings"].setEnabled(count > 0)
        self.join_button.setText(ngettext("Join the crossing", "Join {count} crossings", count))
        self.join_button.setVisible(count > 0)


def _row(*widgets: QWidget, gap_at: int = -1) -> QWidget:
    parts = [(widget, 0 if isinstance(widget, QToolBar | QToolButton) else 100) for widget in widgets]
    row = hbox(*parts, on=(holder := QWidget()), margins=(3, 0, 3, 2))
    row.setSpacing(2)
    row.insertStretch(gap_at, 1)
    return holder
