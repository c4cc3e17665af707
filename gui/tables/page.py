"""The page with the tables."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QApplication, QTableView, QTableWidget, QTableWidgetItem, QTabWidget, QWidget

from gui.document import Document, names_in
from gui.forms.controls import Caution, Complaint, Text, select_rows
from gui.forms.layout import FLUSH, hbox, push_button, vbox
from gui.tables.model import SheetModel
from gui.tables.paste import Paste, join_cells, split_cells
from gui.tables.sheet import CellError, Sheet
from gui.tables.sheets import SHEETS
from gui.theme import theme
from solver.errors import InputError
from solver.language import _, joined, ngettext, sentence
from solver.project.edits import remove

_Key = QKeySequence.StandardKey
_KEYS = (_Key.Copy, _Key.Paste, _Key.Delete, _Key.SelectAll)
_COMMANDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


class Review(QWidget):
    """A paste that was refused, kept on show so that its wrong cell can be mended."""

    def __init__(self, retry: Callable[[Paste], None], discard: Callable[[], None]) -> None:
        super().__init__()
        self._paste_again = retry
        self._paste: Paste | None = None
        self.cells = QTableWidget()
        self.apply = push_button(_("Paste again"), self._retry, "primary")
        self.discard = push_button(_("Discard"), discard)
        vbox(self.cells, hbox(self.apply, self.discard, ...), on=self, margins=FLUSH).setSpacing(4)

    def display(self, paste: Paste, line: int | None, place: int | None) -> None:
        self._paste = paste
        self.cells.clear()
        self.cells.setRowCount(len(paste.grid))
        self.cells.setColumnCount(len(paste.grid[0]))
        for row, texts in enumerate(paste.grid):
            for index, text in enumerate(texts):
                item = QTableWidgetItem(text)
                if row == line and place in (None, index):
                    item.setBackground(theme.colour("error", 0.3))
                self.cells.setItem(row, index, item)
        if line is not None:
            self.cells.setCurrentCell(line, place or 0)

    def _retry(self) -> None:
        self.apply.setFocus()  # which ends the editing of a cell
        model = self.cells.model()
        rows, columns = range(model.rowCount()), range(model.columnCount())
        grid = [[model.index(row, index).data().strip() for index in columns] for row in rows]
        if self._paste:
            self._paste_again(replace(self._paste, grid=grid))


class _View(QTableView):
    """Keeps letters and the clipboard's keys from the window's menus."""

    commanded = Signal(object)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            is_typing = event.text().strip() and not event.modifiers() & _COMMANDING
            if any(map(event.matches, _KEYS)) or (is_typing and event.text().isprintable()):
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if key := next((key for key in _KEYS[:3] if event.matches(key)), None):
            self.commanded.emit(key)
        else:
            super().keyPressEvent(event)


class Table(QWidget):
    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__()
        self.document, self.sheet = document, sheet
        self.model, self.view = SheetModel(document, sheet), _View()
        self.model.setParent(self)
        self.view.setModel(self.model)
        self.view.setWordWrap(False)
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.view.horizontalHeader().setResizeContentsPrecision(50)
        self.view.horizontalHeader().setMinimumSectionSize(76)
        self.complaint, self.review = Complaint("error"), Review(self._paste, self._end_review)
        self.caution = Caution("warning")
        self.review.hide()
        self._is_syncing = False
        buttons = hbox(
            push_button(_("Paste"), self.paste, name="paste"),
            push_button(_("Copy all"), self.copy_all, name="copy_all"),
            push_button(_("Delete rows"), self.delete_rows, name="delete_rows"),
            (Text(sheet.hint, quiet=True), 1),
        )
        vbox(buttons, self.complaint, self.caution, self.view, self.review, on=self)
        self.view.commanded.connect(self._command)
        self.view.selectionModel().selectionChanged.connect(self._select_items)
        self.model.complained.connect(self._complain)
        self.model.dataChanged.connect(self._warn)
        document.opened.connect(self._end_review)
        document.project_changed.connect(self._follow)
        document.selection_changed.connect(self._select_rows)
        self._warn()

    def _warn(self) -> None:
        lines: dict[str, str] = {}
        for (name, column), text in self.model.cautions.items():
            title = _(self.sheet.columns[column].title)
            lines.setdefault(text, f"'{name}', {title}: {text}" if column else text)
        more = _("Point at the other marked cells for theirs.") if len(lines) > 1 else ""
        self.caution.say(joined(next(iter(lines.values()), ""), more))

    def showEvent(self, event: QShowEvent) -> None:
        self.view.resizeColumnsToContents()
        self._select_rows()

    def paste(self) -> None:
        try:
            grid = split_cells(QApplication.clipboard().text())
        except InputError as error:
            self.complaint.say(str(error))
            return
        cells = self.view.selectedIndexes()
        if len(grid) == len(grid[0]) == 1 and any(cell.column() for cell in cells):
            self._fill(grid[0][0])
        else:
            row, column = min(((cell.row(), cell.column()) for cell in cells), default=(0, 0))
            self._paste(Paste(self.sheet, grid, column, self.model.names[row:]))

    def copy(self) -> None:
        cells = self.view.selectedIndexes()
        rows, columns = sorted({cell.row() for cell in cells}), sorted({cell.column() for cell in cells})
        grid = [[self.model.index(row, column).data() for column in columns] for row in rows]
        QApplication.clipboard().setText(join_cells(grid))

    def copy_all(self) -> None:
        rows = [self.sheet.texts(self.document.project, name) for name in self.model.names]
        headings = [column.heading for column in self.sheet.columns]
        QApplication.clipboard().setText(join_cells([headings, *rows]))
        said = ngettext(
            "Copied {count} row with its headings.", "Copied {count} rows with their headings.", len(rows)
        )
        self.document.said.emit(said)

    def delete_rows(self) -> None:
        items = self._selected_items()
        self.view.clearSelection()
        self.model.forget()
        error = self.document.apply(_("Delete"), lambda project: remove(project, items))
        self.complaint.say(str(error or ""))

    def _command(self, key: QKeySequence.StandardKey) -> None:
        if key == _Key.Copy:
            self.copy()
        elif key == _Key.Paste:
            self.paste()
        elif self.view.selectionModel().selectedRows():
            self.delete_rows()
        else:
            self._fill("")

    def _fill(self, text: str) -> None:
        changes: dict[str, dict[int, str]] = {}
        for cell in self.view.selectedIndexes():
            if cell.column():
                changes.setdefault(self.model.name_at(cell.row()), {})[cell.column()] = text
        self.model.enter(changes)

    def _paste(self, paste: Paste) -> None:
        try:
            rows = paste.rows()
        except CellError as wrong:
            self._review(paste, wrong, wrong.column)
            return
        before = len(self.model.names)
        label = _("Paste {items}", items=_(self.sheet.title).lower())
        if error := self.document.apply(label, partial(self.sheet.with_rows, rows=rows)):
            self._review(paste, error, paste.place_of(error.column) if isinstance(error, CellError) else None)
            return
        self._end_review()
        self.view.resizeColumnsToContents()
        new = len(self.model.names) - before
        said = ngettext(
            "Pasted {count} row, {new} new.", "Pasted {count} rows, {new} of them new.", len(rows), new=new
        )
        self.document.said.emit(said)

    def _review(self, paste: Paste, error: InputError, place: int | None) -> None:
        line, where = None, ""
        if isinstance(error, CellError):
            line, where = error.line, _("Row {number}", number=error.line + 1)
            if place is not None:
                where += _(", column {number}", number=place + 1)
            elif error.column is not None:
                where += f", {_(self.sheet.columns[error.column].title)}"
        self.review.display(paste, line, place)
        self.view.hide()
        self.review.show()
        self.complaint.say(
            joined(_("Nothing is pasted yet."), f"{where}: {error}" if where else sentence(error))
        )

    def _end_review(self) -> None:
        self.review.hide()
        self.view.show()
        self.model.forget()

    def _complain(self, message: str) -> None:
        if self.review.isHidden():
            self.complaint.say(message)

    def _selected_items(self) -> list[tuple[str, str]]:
        spans = self.view.selectionModel().selection().toList()
        rows = {row for span in spans for row in range(span.top(), span.bottom() + 1)}
        return [(self.sheet.collection, name) for row in sorted(rows) if (name := self.model.name_at(row))]

    def _follow(self) -> None:
        self._is_syncing = True
        self.model.follow()
        self._is_syncing = False
        self._select_rows()

    def _select_items(self) -> None:
        if not self._is_syncing:
            self._is_syncing = True
            self.document.select(self._selected_items())
            self._is_syncing = False

    def _select_rows(self) -> None:
        if self._is_syncing or not self.isVisible() or self.view.hasFocus():
            return
        wanted = set(filter(None, names_in(self.document.selection, self.sheet.collection)))
        if wanted != {name for _kind, name in self._selected_items()}:
            self._is_syncing = True
            select_rows(self.view, (row for row, name in enumerate(self.model.names) if name in wanted))
            self._is_syncing = False


class TablesPage(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.tables = {sheet.collection: Table(document, sheet) for sheet in SHEETS}
        for table in self.tables.values():
            self.addTab(table, _(table.sheet.title))
