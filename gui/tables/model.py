"""A sheet as a Qt model. Its last row is blank, for a new item."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from gui.document import Document
from gui.tables.sheet import Cell, CellError, Row, Sheet
from gui.text import plain_tip
from gui.theme import theme
from solver.errors import InputError
from solver.language import _, sentence
from solver.project.edits import rename

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_ROOT = QModelIndex()


class SheetModel(QAbstractTableModel):
    complained = Signal(str)  # why the last entry was refused; empty when all is well

    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__()
        self.document, self.sheet = document, sheet
        self.names: list[str] = []
        self._project = document.project
        self._texts: dict[str, list[str]] = {}
        # What was typed and is not in the project yet, by name; '' is the new row.
        self._typed: dict[str, dict[int, str]] = {}
        self._reasons: dict[str, str] = {}
        self.cautions: dict[tuple[str, int], str] = {}  # likely slips, by name and column
        self.follow()

    def follow(self) -> None:
        before, self._project = self._project, self.document.project
        items, old = (getattr(project, self.sheet.collection) for project in (self._project, before))
        self._texts, self.cautions = {}, self.sheet.cautions(self._project)
        self._typed = {name: cells for name, cells in self._typed.items() if items.get(name) == old.get(name)}
        self._reasons = {name: reason for name, reason in self._reasons.items() if name in self._typed}
        if not self._reasons:
            self.complained.emit("")
        names = list(items)
        if len(names) > len(self.names):
            self.beginInsertRows(_ROOT, len(self.names) + 1, len(names))
            self.names = names
            self.endInsertRows()
        elif len(names) < len(self.names):
            self.beginRemoveRows(_ROOT, len(names), len(self.names) - 1)
            self.names = names
            self.endRemoveRows()
        self.names = names
        self._redraw()

    def forget(self) -> None:
        self._typed, self._reasons = {}, {}
        self.complained.emit("")
        self._redraw()

    def name_at(self, row: int) -> str:
        return self.names[row] if row < len(self.names) else ""

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.names) + 1

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.sheet.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.sheet.columns[section].heading
        return str(section + 1) if section < len(self.names) else "+"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        name, column = self.name_at(index.row()), index.column()
        typed = self._typed.get(name, {}).get(column)
        if role in (Role.DisplayRole, Role.EditRole):
            return self._text(name, column) if typed is None else typed
        if role == Role.TextAlignmentRole and self.sheet.columns[column].unit:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.BackgroundRole and typed is not None:
            return theme.colour("error" if name in self._reasons else "warning", 0.25)
        if role == Role.ToolTipRole and typed is not None:
            return plain_tip(self._reasons.get(name, _("Fill in the rest of the row.")))
        if role == Role.BackgroundRole and (name, column) in self.cautions:
            return theme.colour("warning", 0.25)
        if role == Role.DecorationRole and (name, column) in self.cautions:  # shows in a selected row too
            return theme.icon("mdi6.alert", "warning")
        if role == Role.ToolTipRole and (name, column) in self.cautions:
            return plain_tip(sentence(self.cautions[name, column]))
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        name, column, text = self.name_at(index.row()), index.column(), str(value).strip()
        if name and column == 0:
            error = self.document.apply(_("Rename"), lambda p: rename(p, (self.sheet.collection, name), text))
            self.complained.emit(sentence(error or ""))
            return error is None
        self.enter({name: {column: text}})
        return True

    def enter(self, changes: dict[str, dict[int, str]]) -> None:
        """Applies typed cells in one step, or keeps them, marked, until their rows are right."""
        for name, cells in changes.items():
            typed = self._typed.get(name, {}) | cells
            self._typed[name] = {at: text for at, text in typed.items() if text != self._text(name, at)}
            self._reasons.pop(name, None)
        names = [name for name in changes if self._typed[name] and (name or self._new_row_is_complete())]
        error = self._apply(names) if names else None
        for name in names:
            if error:
                self._reasons[name] = self._located(error, names)
            else:
                self._typed.pop(name, None)
        self.complained.emit(next(reversed(self._reasons.values()), ""))
        self._redraw()

    def _apply(self, names: Sequence[str]) -> InputError | None:
        rows = []
        for line, name in enumerate(names):
            cells = {column: Cell(text) for column, text in self._typed[name].items()}
            given = cells.pop(0, Cell("")).text
            if given in self.names:
                return CellError(_("there is a '{name}' already: choose another name", name=given), line, 0)
            rows.append(Row(line, name or given, cells))
        label = _("Edit {items}", items=_(self.sheet.title).lower())
        return self.document.apply(label, partial(self.sheet.with_rows, rows=rows))

    def _located(self, error: InputError, names: Sequence[str]) -> str:
        if not isinstance(error, CellError):
            return sentence(_("not applied: {why}", why=error))
        place = names[error.line] or _("The new row")
        if error.column is not None:
            place += f", {_(self.sheet.columns[error.column].title)}"
        return sentence(_("not applied. {place}: {why}", place=place, why=error))

    def _new_row_is_complete(self) -> bool:
        return all(at in self._typed[""] for at, one in enumerate(self.sheet.columns) if one.is_required)

    def _text(self, name: str, column: int) -> str:
        if name not in getattr(self._project, self.sheet.collection):
            return ""
        if name not in self._texts:
            self._texts[name] = self.sheet.texts(self._project, name)
        return self._texts[name][column]

    def _redraw(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.names), self.columnCount() - 1))
