"""The workspaces behind the navigation rail."""

from functools import partial
from itertools import groupby
from pkgutil import resolve_name

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QStackedWidget, QToolBar, QWidget

from gui.document import Document
from gui.features import DRAWING, PAGES, Page
from gui.forms.layout import scrolled
from gui.text import plain_label
from gui.widgets import TEXT_BESIDE_ICON, action
from solver.language import _

_BESIDE_TITLE = 38  # px, for the icon and the margins
# The pages that show the part of a roof that is in view; every other page is given the whole roof.
OF_A_TRUSS = "loads", "joints", "instruments", "fitting", "fasteners"
OF_ANY_PART = "truss", "tables", "evidence"  # a purlin too
OF_A_PART = OF_A_TRUSS + OF_ANY_PART


class Pages(QStackedWidget):
    """By their questions' keys. The drawing comes first; every other page is made when it is first shown."""

    def __init__(self, document: Document, drawing: QWidget) -> None:
        super().__init__()
        self._document, self.current = document, DRAWING
        self._pages = {page.about.key: page for page in (Page(DRAWING, ""), *PAGES)}
        self._made = {DRAWING.key: (drawing, drawing)}  # each page, and what holds it
        self.addWidget(drawing)
        self.rail = QToolBar(
            _("Pages"),
            movable=False,
            orientation=Qt.Orientation.Vertical,
            toolButtonStyle=TEXT_BESIDE_ICON,
            iconSize=QSize(17, 17),
        )
        self.rail.setObjectName("rail")
        self.rail.toggleViewAction().setVisible(False)
        self.buttons: dict[str, QAction] = {}
        choice, questions = QActionGroup(self), [page.about for page in self._pages.values()]
        width = max(self.fontMetrics().horizontalAdvance(_(one.title)) for one in questions) + _BESIDE_TITLE
        for group, members in groupby(questions, lambda one: one.group):
            self.rail.addWidget(plain_label(_(group).upper()))
            for one in members:
                keys = [f"Ctrl+{len(self.buttons) + 1}"] if len(self.buttons) < 9 else []
                show = partial(self.show_page, one.key)
                button = action(choice, _(one.title), show, one.icon, *keys, tip=_(one.purpose))
                self.buttons[one.key] = button
                self.rail.addAction(button)
                self.rail.widgetForAction(button).setFixedWidth(width)  # a tool bar would centre each
        self.show_page()

    def show_page(self, key: str = DRAWING.key) -> QWidget:
        page, document = self._pages[key], self._document
        if document.part in document.project.purlins and key in OF_A_TRUSS:
            document.choose(None)
        try:
            if key not in self._made:
                given = document.in_view if key in OF_A_PART else document
                made = resolve_name(page.target)(given, *page.arguments)
                self._made[key] = made, scrolled(made)  # no page may force the window beyond a small screen
                self.addWidget(self._made[key][1])
            self.current = page.about
        finally:
            self.buttons[self.current.key].setChecked(True)
        widget, holder = self._made[key]
        self.setCurrentWidget(holder)
        return widget
