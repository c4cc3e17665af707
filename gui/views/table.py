"""A view's table, with rows that can be chosen."""

from collections.abc import Container, Hashable
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from gui.text import plain_tip
from gui.theme import theme
from solver.formats import PrintedNumber
from solver.views.model import Table


class TableView(QTreeWidget):
    picked = Signal(object)  # the key of the row that was clicked

    def __init__(self) -> None:
        super().__init__()
        self.table: Table | None = None
        self._stale: bool | Container[Hashable] = False
        self.setRootIsDecorated(False)
        self.setAlternatingRowColors(True)
        self.setHeaderHidden(True)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.setStyleSheet("QTreeView::item, QHeaderView::section { padding: 2px 6px; }")
        self.itemClicked.connect(self._pick)
        theme.changed.connect(self._colour)

    def display(self, table: Table | None) -> None:
        """The rows that were chosen stay so."""
        chosen = self.chosen()
        with QSignalBlocker(self):
            self._fill(table)
            for at, key in enumerate(table.keys if table else ()):
                if key in chosen and (item := self.topLevelItem(at)):
                    item.setSelected(True)

    def chosen(self) -> list[Any]:
        """The keys of the selected rows."""
        return [key for key in map(self.key_of, self.selectedItems()) if key is not None]

    def _fill(self, table: Table | None) -> None:
        self.table = table
        self.clear()
        self.setHeaderHidden(not (table and table.rows))
        if table is None:
            return
        self.setAccessibleName(table.caption)
        self.setColumnCount(len(table.headers))
        self.setHeaderLabels(list(table.headers))
        self.header().setStretchLastSection(not table.is_numeric(len(table.headers) - 1))
        items = [QTreeWidgetItem(self, list(map(str, row))) for row in table.rows]
        for item, tip in zip(items, table.tips, strict=False):
            for column in range(len(table.headers)):
                item.setToolTip(column, plain_tip(tip))
        for column in range(len(table.headers)):  # every one, since the header outlives the rows
            side = Qt.AlignmentFlag.AlignRight if table.is_numeric(column) else Qt.AlignmentFlag.AlignLeft
            for item in (self.headerItem(), *items):
                item.setTextAlignment(column, side | Qt.AlignmentFlag.AlignVCenter)
        self._colour()

    def set_stale(self, stale: bool | Container[Hashable]) -> None:
        """Greys all rows, or those with these keys."""
        self._stale = stale
        self._colour()

    def key_of(self, item: QTreeWidgetItem | None) -> Hashable:
        """What that row is about; None if the table does not say."""
        keys = self.table.keys if self.table else ()
        return keys[self.indexOfTopLevelItem(item)] if item and keys else None

    def _pick(self, item: QTreeWidgetItem) -> None:
        if (key := self.key_of(item)) is not None:
            self.picked.emit(key)

    def _colour(self) -> None:
        if (table := self.table) is None:
            return
        for at, row in enumerate(table.rows):
            item = self.topLevelItem(at)
            assert item is not None
            is_stale = self._stale if isinstance(self._stale, bool) else table.keys[at] in self._stale
            for column, cell in enumerate(row):
                is_flagged = isinstance(cell, PrintedNumber) and cell.is_flagged
                tone = table.tones.get((at, column), "error" if is_flagged else "plain")
                role = "stale" if is_stale else "" if tone == "plain" else tone
                item.setData(column, Qt.ItemDataRole.ForegroundRole, theme.colour(role) if role else None)
