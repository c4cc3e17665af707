"""A list of the problem's items, with a form for the chosen one."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHeaderView, QSizePolicy, QWidget

from gui.forms.controls import Entry, icon_button
from gui.forms.layout import FLUSH, hbox, vbox
from gui.forms.model_form import ModelForm
from gui.limit_states.draft import Draft
from gui.text import plain_label
from gui.views.table import TableView
from solver.language import _
from solver.project.problem_file import ProblemFile
from solver.views.model import Table


class ItemList(QWidget):
    """A subclass says what the items are, and how each edit changes the problem."""

    def __init__(self, draft: Draft, title: str, noun: str, headers: Sequence[str], form: ModelForm) -> None:
        super().__init__()
        self.draft, self.form, self.table = draft, form, TableView()
        self._title, self._headers = title, headers
        self.add = icon_button(f"add {noun}", "mdi6.plus", _("Add a {noun}", noun=_(noun)), self._add)
        hint = _("Remove the chosen {noun}", noun=_(noun))
        self.remove = icon_button(f"remove {noun}", "mdi6.delete-outline", hint, self._remove)
        self._items: list[Any] = []
        # The table takes the room that is left; its own wish for height would make the page scroll.
        self.table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.table.setMinimumHeight(72)
        self.table.setColumnCount(len(headers))
        self.table.header().setSectionResizeMode(len(headers) - 1, QHeaderView.ResizeMode.Stretch)
        heading = hbox((plain_label(title, "heading"), 1), self.add, self.remove)
        vbox(heading, (self.table, 1), form, on=self, margins=FLUSH)
        self.table.currentItemChanged.connect(self._turn)
        form.changed.connect(self._edit)
        draft.changed.connect(self.refresh)

    def items(self, problem: ProblemFile) -> list[Any]:
        raise NotImplementedError

    def row(self, item: Any) -> Sequence[str]:
        raise NotImplementedError

    def fresh(self, problem: ProblemFile) -> Any:
        raise NotImplementedError

    def with_item(self, problem: ProblemFile, old: Any, new: Any) -> ProblemFile:
        """`old` is None for an item that is added."""
        raise NotImplementedError

    def without(self, problem: ProblemFile, item: Any) -> ProblemFile:
        raise NotImplementedError

    @property
    def current(self) -> Any:
        index = self.table.currentIndex().row()
        return self._items[index] if 0 <= index < len(self._items) else None

    def refresh(self) -> None:
        before, index = self._items, self.table.currentIndex().row()
        self._items = self.items(self.draft.problem)
        # Follow the one item that is new or changed, wherever it now stands.
        known = set(before)
        novel = [place for place, item in enumerate(self._items) if item not in known]
        index = novel[0] if len(novel) == 1 else min(max(index, 0), len(self._items) - 1)
        with QSignalBlocker(self.table):
            if self._items != before:
                rows = [self.row(item) for item in self._items]
                self.table.display(
                    Table(self._title, self._headers, rows, tips=[": ".join(row) for row in rows])
                )
            if item := self.table.topLevelItem(index):
                self.table.setCurrentItem(item)
        self.show_current()

    def show_current(self) -> None:
        self.form.setVisible(self.current is not None)
        self.remove.setEnabled(self.current is not None)
        if self.current is not None:
            self.form.set_value(self.current)

    def _turn(self) -> None:
        self.form.reset()
        self.show_current()

    def _add(self) -> None:
        self.table.setFocus()  # which hands over what is being typed
        self.form.reset()
        self.draft.apply(lambda problem: self.with_item(problem, None, self.fresh(problem)))
        if entry := self.form.findChild(Entry):
            entry.setFocus()
            entry.selectAll()

    def _remove(self) -> None:
        self.draft.apply(lambda problem: self.without(problem, self.current))

    def _edit(self, item: Any) -> None:
        if error := self.draft.apply(lambda problem: self.with_item(problem, self.current, item)):
            self.form.refuse(error)
