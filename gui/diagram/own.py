"""The user's own diagram, with the tools that shape it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar, QWidget

from gui.diagram.view import DiagramView
from gui.document import Document
from gui.forms.layout import FLUSH, call_now_and_on, vbox
from gui.widgets import TEXT_BESIDE_ICON, action, menu_button
from solver.errors import InputError
from solver.language import N_, _
from solver.project.diagram import (
    Block,
    Diagram,
    JointBlock,
    MemberBlock,
    grouped,
    ungrouped,
    with_parts,
    without,
)
from solver.project.edits import revised
from solver.project.model import Project
from solver.questions.robustness.result import YearSystem
from solver.views.diagram import drawn_shape

_EMPTY = Diagram(kind="series")
_HINT = N_("Draw the system as you see it. Begin with Start, then select blocks and group them.")


class _Tool(NamedTuple):
    icon: str
    key: str
    tip: str
    change: Callable[..., Diagram]
    fewest_blocks: int = 1


_IN_SERIES, _IN_PARALLEL = partial(grouped, kind="series"), partial(grouped, kind="parallel")
_TOOLS = {
    N_("In series"): _Tool("mdi6.dots-horizontal", "S", N_("Fails when any part does"), _IN_SERIES, 2),
    N_("In parallel"): _Tool("mdi6.dots-vertical", "P", N_("Fails when all parts do"), _IN_PARALLEL, 2),
    N_("Ungroup"): _Tool("mdi6.ungroup", "U", N_("Put the blocks in series with the rest"), ungrouped),
    N_("Remove"): _Tool("mdi6.close", "Backspace", N_("Take the blocks out of the diagram"), without),
}


class OwnDiagram(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._system: YearSystem | None = None
        self.view = DiagramView(document)
        self._bar = QToolBar(iconSize=QSize(16, 16), toolButtonStyle=TEXT_BESIDE_ICON)
        self.start_menu = start = self._menu(_("Start"), "mdi6.restart")
        self.add_menu = self._menu(_("Add"), "mdi6.plus")
        start.addAction(_("With all members and joints in series"), self._start_in_series)
        self._from_derived = start.addAction(_("From the derived diagram"), self._start_from_derived)
        start.addAction(_("With nothing"), lambda: self._edit(_("Clear the diagram"), lambda _old: _EMPTY))
        self.add_menu.aboutToShow.connect(self._list_blocks)
        self._bar.addSeparator()
        self.tools = {title: self._tool(title, tool) for title, tool in _TOOLS.items()}
        vbox(self._bar, (self.view, 1), on=self, margins=FLUSH, gap=0)
        call_now_and_on(self._enable, self.view.chosen)

    def show_system(self, system: YearSystem | None, is_stale: bool) -> None:
        self._system, diagram = None if is_stale else system, self._document.project.diagram
        self._from_derived.setEnabled(bool(self._system and self._system.derived.cuts))
        self.view.show_shape(drawn_shape(diagram, system) if diagram else None, _(_HINT), is_stale)

    def _menu(self, title: str, icon: str) -> QMenu:
        button = menu_button(icon, title, menu := QMenu(self))
        button.setText(title)
        button.setToolButtonStyle(TEXT_BESIDE_ICON)
        self._bar.addWidget(button)
        return menu

    def _tool(self, title: str, tool: _Tool) -> QAction:
        edit = partial(self._edit, _(title), lambda old: tool.change(old, self.view.places))
        made = action(self, _(title), edit, tool.icon, tool.key, tip=_(tool.tip), within=self.view)
        self._bar.addAction(made)
        return made

    def _enable(self) -> None:
        for title, tool in _TOOLS.items():
            self.tools[title].setEnabled(len(self.view.places) >= tool.fewest_blocks)

    def _edit(self, label: str, change: Callable[[Diagram], Diagram]) -> None:
        def edit(project: Project) -> Project:
            try:
                diagram = change(project.diagram or _EMPTY)
            except ValueError as error:  # pydantic's, about the size
                message = _("the diagram would grow too large or too deep: remove some blocks")
                raise InputError(message) from error
            return revised(project, diagram=diagram if diagram.parts else None)

        self._document.apply(label, edit)

    def _start_in_series(self) -> None:
        project = self._document.project
        members = [MemberBlock(member=name) for name in project.members]
        blocks: list[Block] = [*members, *(JointBlock(joint=name) for name in project.joints)]
        self._edit(_("Start a diagram"), lambda _each: with_parts(_EMPTY, blocks))

    def _start_from_derived(self) -> None:
        cuts = self._system.derived.cuts if self._system else ()
        groups = [
            Diagram(kind="parallel", parts=tuple(one.block for one in cut.components if one.item[1]))
            for cut in cuts
        ]
        self._edit(_("Start a diagram"), lambda _each: with_parts(_EMPTY, groups))

    def _list_blocks(self) -> None:
        project, menu = self._document.project, self.add_menu
        menu.clear()
        offers: list[tuple[str, Block]] = []
        for name in project.members:
            spans = [one for one in self._system.components if one.nodes] if self._system else []
            offers.append((name, MemberBlock(member=name)))
            offers += [(f"    {one.label}", one.block) for one in spans if one.item[1] == name]
        offers += [(_("joint {name}", name=name), JointBlock(joint=name)) for name in project.joints]
        for title, block in offers:
            add = partial(self._edit, _("Add a block"), partial(with_parts, parts=[block]))
            menu.addAction(title.replace("&", "&&"), add)
