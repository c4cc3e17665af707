"""The main window: it lays the views out around one document."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QPointF, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QToolBar, QToolButton, QWidget

from gui.autosave import Autosave
from gui.banner import Banner
from gui.document import Document, names_in
from gui.editor.view import Editor
from gui.files import SUFFIXES, Files, dropped, recent_paths
from gui.forms.inspector import Inspector
from gui.forms.layout import FLUSH, vbox
from gui.help import HelpViewer
from gui.lens import Lens
from gui.live import Live
from gui.menus import Menus, restore_theme
from gui.pages import Pages
from gui.places import settings
from gui.problem_list import ProblemList
from gui.results import Results
from gui.roof.bar import PartBar
from gui.theme import set_role, theme
from gui.tree import ProjectTree
from gui.verdict import VerdictBar
from gui.widgets import TEXT_BESIDE_ICON
from gui.worker import cancel_all
from gui.year_bar import YearBar
from solver.errors import Item
from solver.language import _, sentence
from solver.project.geometry import position_of
from solver.project.instruments.records import RECORD_SUFFIXES
from solver.project.parts.names import PARTS
from solver.resources import RESOURCES

FIRST_EXAMPLE = RESOURCES / "examples" / "king-post.kingpost"
_SIZE = QSize(1500, 920)
_LEFT_WIDTH, _RIGHT_WIDTH = 205, 315


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        restore_theme()
        self.document = document = Document(parent=self)
        in_view = Lens(document)
        self.live = Live(document, self)
        self.banner = Banner()
        self.files = Files(document, self)
        self.autosave = Autosave(document, self.files, self.banner, self)
        self.tree, self.problems = ProjectTree(in_view), ProblemList(document, self.live)
        self.editor, self.inspector = Editor(in_view), Inspector(in_view)
        self.pages = Pages(document, self.editor)
        self.parts = PartBar(document, self.pages)
        self.verdict, self.years = VerdictBar(document, self.live), YearBar(document, self.live)
        self.results = Results(document, self.live)
        self.menus = Menus(self, self.editor, self.files, self.pages, self.live)
        self.help: HelpViewer | None = None
        self._said = ""
        self._drawing_layout: dict[str, QByteArray] = {}  # kept while another page fills the window
        self._lay_out()
        self._connect()
        self.setAcceptDrops(True)
        self._show_title()

    def begin(self, path: Path | None = None) -> None:
        """Shows the window with this file, or else the last one, or else the king post."""
        geometry = settings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(_SIZE.boundedTo(self.screen().availableSize()))
        self.show()
        self._restore_layout({name: settings().value(f"layout/{name}") for name in self._splitters})
        last = next((each for each in recent_paths()[:1] if each.is_file()), FIRST_EXAMPLE)
        self.files.open(path or last)
        self.autosave.offer_orphans()
        self.editor.setFocus()
        QTimer.singleShot(0, self.live, self.live.prepare)

    def show_help(self) -> None:
        self.help = self.help or HelpViewer(self)
        self.help.show()
        self.help.raise_()

    def reset_layout(self) -> None:
        self.pages.show_page()
        columns = self._splitters["columns"]
        columns.setSizes([_LEFT_WIDTH, columns.width() - _LEFT_WIDTH - _RIGHT_WIDTH, _RIGHT_WIDTH])
        below = max(round(0.42 * columns.height()), 330)
        for name in ("centre", "left"):
            self._splitters[name].setSizes([columns.height() - below, below])
        self.results.setSizes([4000, 3000])

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.confirm_discard():
            event.ignore()
            return
        store = settings()
        store.setValue("geometry", self.saveGeometry())
        for name, state in (self._drawing_layout or self._layout_now()).items():
            store.setValue(f"layout/{name}", state)
        self.document.history.blockSignals(True)  # its destructor would announce a change
        self.live.close()
        self.autosave.close()
        cancel_all()
        if self.help:
            self.help.close()
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped(event, (*SUFFIXES, *RECORD_SUFFIXES)):
            event.acceptProposedAction()

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        if dropped(event, RECORD_SUFFIXES):
            place = self._place_under(event)
            text = _("{name}, at {at:.2f} m", name=place[0], at=place[1]) if place else ""
            self.statusBar().showMessage(text or _("Drop a drill file on its member."), 2000)

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := dropped(event, SUFFIXES):
            event.acceptProposedAction()
            # Later: a question about unsaved work must not hold up the program that the file came from.
            QTimer.singleShot(0, self, lambda: self.files.open(paths[0]))
        elif paths := dropped(event, RECORD_SUFFIXES):
            event.acceptProposedAction()
            place = self._place_under(event)
            page: Any = self.pages.show_page("instruments")
            page.take(paths, place)

    def _place_under(self, event: QDropEvent) -> tuple[str, float] | None:
        """The member of the drawing there, and how far along it, in m."""
        canvas = self.editor.canvas
        pixel = canvas.mapFrom(self, event.position().toPoint())
        is_on = canvas.isVisible() and canvas.rect().contains(pixel)
        if not (is_on and (members := names_in(canvas.items_at(QPointF(pixel)), "members"))):
            return None
        point = canvas.viewport.to_world(QPointF(pixel))
        return members[0], position_of(canvas.document.project, members[0], point)[0]

    def _lay_out(self) -> None:
        shortcuts = QToolBar(iconSize=QSize(18, 18))
        shortcuts.setObjectName("shortcuts")
        shortcuts.addActions([self.menus.actions[title] for title in ("New", "Open", "Save", "Undo", "Redo")])
        self._below = _column(self.verdict, self.years, self.results, spacing=5)
        vertical, horizontal = Qt.Orientation.Vertical, Qt.Orientation.Horizontal
        left = _splitter(vertical, 0, _column(shortcuts, self.tree), self.problems)
        centre = _splitter(vertical, 0, self.pages, self._below)
        columns = _splitter(horizontal, 1, left, centre, self.inspector)
        centre.setChildrenCollapsible(False)
        self._splitters = {"columns": columns, "centre": centre, "left": left, "results": self.results}
        self.setCentralWidget(_column(self.banner, self.parts, columns))
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.pages.rail)
        self.problem_count = QToolButton(autoRaise=True, toolButtonStyle=TEXT_BESIDE_ICON)
        self.problem_count.setVisible(False)
        self.statusBar().addPermanentWidget(self.problem_count)
        self.statusBar().setSizeGripEnabled(False)

    def _connect(self) -> None:
        self.document.said.connect(self._say)
        self.document.refused.connect(lambda: set_role(self.statusBar(), "error"))
        self.document.project_changed.connect(self._drop_refusal)
        self.statusBar().messageChanged.connect(self._say_again)
        self.document.opened.connect(self.banner.clear_errors)
        self.document.pointed_at.connect(self._show_on_roof)
        self.menus.help_wanted.connect(self.show_help)
        self.menus.layout_reset.connect(self.reset_layout)
        self.files.changed.connect(self._show_title)
        self.files.refused.connect(lambda text: self.banner.tell(text, "error"))
        self.pages.currentChanged.connect(self._make_room)
        self.problems.counted.connect(self._count_problems)
        self.problem_count.clicked.connect(self._show_problems)
        for action in (*self.editor.commands.edits, *self.editor.views.values()):
            action.triggered.connect(lambda: self.pages.show_page())  # the menus offer them on every page

    def _show_on_roof(self, items: tuple[Item, ...]) -> None:
        """Of what a problem may point at, the drawing lacks the ridge and how the parts lie along it."""
        owners = [name.partition("/")[0] for key, name in items if key != "rafters"]
        if owners and set(owners) <= self.document.project.rafters.keys():
            self.document.select([("rafters", owners[0])])
        is_one_truss = len(items) == 1 and items[0][0] == "trusses" and items[0][1]
        is_of_roof = items and all(key in ("ridge", "rafters", *PARTS) for key, _name in items)
        if is_of_roof and not is_one_truss and not self.pages.currentIndex():
            self.pages.show_page("roof")

    def _say(self, text: str) -> None:
        set_role(self.statusBar(), "")
        self._said = sentence(text.replace("\n", "; "))
        self.statusBar().showMessage(self._said)

    def _drop_refusal(self) -> None:
        if self.statusBar().property("role"):
            self._say("")

    def _say_again(self, shown: str) -> None:
        if self._said and not shown:  # opening a menu wipes the status bar
            self.statusBar().showMessage(self._said)

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.files.name.replace('[*]', '[*][*]')}[*] – Kingpost")
        self.setWindowModified(self.files.is_modified)

    def _count_problems(self, text: str, level: str) -> None:
        """In the status bar, since the list is out of sight on the other pages."""
        self.problem_count.setVisible(bool(level))
        self.problem_count.setText(text)
        self.problem_count.setIcon(theme.icon("mdi6.alert", level or "muted"))

    def _show_problems(self) -> None:
        self.pages.show_page()
        if not self._splitters["columns"].sizes()[0] or not self._splitters["left"].sizes()[1]:
            self.reset_layout()
        self.problems.list.setFocus()

    def _make_room(self, index: int) -> None:
        """Any page but the drawing has the whole window, above the verdict and the year."""
        is_drawing = index == 0
        if not is_drawing and not self._drawing_layout:
            self._drawing_layout = self._layout_now()
        for widget in (self._splitters["left"], self.inspector, self.results):
            widget.setVisible(is_drawing)
        self._below.setVisible(self.pages.current.is_about_truss)
        self._below.setContentsMargins(0, 0, 0, 0 if is_drawing else 5)
        self._say(_(self.editor.canvas.tool.hint) if is_drawing else "")
        if is_drawing:
            layout, self._drawing_layout = self._drawing_layout, {}
            self._restore_layout(layout)
        else:
            self._shrink_verdict()
            QTimer.singleShot(0, self, self._shrink_verdict)  # once widened, it needs fewer lines

    def _shrink_verdict(self) -> None:
        if self.pages.currentIndex():
            self._splitters["centre"].setSizes([self.height(), 1])

    def _layout_now(self) -> dict[str, QByteArray]:
        return {name: splitter.saveState() for name, splitter in self._splitters.items()}

    def _restore_layout(self, states: Mapping[str, object]) -> None:
        for name, state in states.items():
            if not (isinstance(state, QByteArray) and self._splitters[name].restoreState(state)):
                self.reset_layout()
                return


def _column(*widgets: QWidget, spacing: int = 0) -> QWidget:
    """The last widget takes the spare height."""
    vbox(*widgets[:-1], (widgets[-1], 1), on=(holder := QWidget()), margins=FLUSH).setSpacing(spacing)
    return holder


def _splitter(orientation: Qt.Orientation, growing: int, *widgets: QWidget) -> QSplitter:
    splitter = QSplitter(orientation)
    for index, widget in enumerate(widgets):
        splitter.addWidget(widget)
        splitter.setStretchFactor(index, int(index == growing))
    splitter.setCollapsible(growing, False)
    return splitter
