"""Where the numbers come from: a file or the clipboard, and its columns."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from gui.dialogs import file_to_open, folder_of
from gui.document import Document
from gui.forms.controls import Choice, Text, Tick, column, row, translated
from gui.theme import theme
from solver.language import N_, _, ngettext
from solver.project.tables import Table, parse_table, read_table
from solver.studies.samples.summary import likely_column

_MARKS = {None: N_("Find out"), ".": N_("Point: 1,234.5"), ",": N_("Comma: 1.234,5")}
_FILES = _("Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods);;All files (*)")


@dataclass(frozen=True)
class Choices:
    column: int
    paired_with: int | None = None
    maxima: bool = False
    decimal: str | None = None


class SourcePanel(QWidget):
    asked = Signal(object)  # a function that reads a table
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._path: Path | None = None
        self.table: Table | None = None
        self.choices = Choices(0)
        self.open_button = QPushButton(theme.icon("mdi6.folder-open-outline"), _("Open…"))
        self.paste_button = QPushButton(theme.icon("mdi6.content-paste"), _("Paste"))
        self.name = Text(quiet=True)
        self.sheet = Choice("sheet", lambda sheet: self.open(self._path, sheet) if self._path else None)
        self.column = Choice("column", lambda index: self.choose(column=index))
        self.pair = Choice("pair", lambda index: self.choose(paired_with=index))
        self.decimal = Choice("decimal", lambda mark: self.choose(decimal=mark))
        self.maxima = Tick(
            "maxima", _("Fit each year's largest value"), act=lambda on: self.choose(maxima=on)
        )
        self._sheet_row = row(_("Sheet"), self.sheet)
        pairing = _("A second column, to fit the dependence between the two.")
        self._fields = (
            row(_("Column"), self.column),
            row(_("Paired with"), self.pair, hint=pairing),
            row(_("Decimal mark"), self.decimal, hint=_("Needed only where 1,234 could be read both ways.")),
            self.maxima,
        )
        column(
            self, row(None, self.open_button, self.paste_button), self.name, self._sheet_row, *self._fields
        )
        self.open_button.clicked.connect(self._choose_file)
        self.paste_button.clicked.connect(self.paste)
        self._display()

    def open(self, path: Path, sheet: str | None = None) -> None:
        self._ask(lambda: read_table(path, sheet), path)

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        self._ask(lambda: parse_table(text), None)

    def show_table(self, table: Table) -> None:
        first, is_weather = likely_column(table)
        self.table, self.choices = table, Choices(first, maxima=is_weather)
        self.choose()

    def choose(self, **changes: Any) -> None:
        self.choices = replace(self.choices, **changes)
        if self.choices.paired_with == self.choices.column:
            self.choices = replace(self.choices, paired_with=None)
        self._display()
        self.changed.emit()

    def _ask(self, read: Callable[[], Table], path: Path | None) -> None:
        self._path, self.table = path, None
        self._display()
        self.asked.emit(read)

    def _choose_file(self) -> None:
        folder = self._path.parent if self._path else folder_of(self._document)
        if path := file_to_open(self, _("Open test data"), folder, _FILES):
            self.open(path)

    def _display(self) -> None:
        table, choices = self.table, self.choices
        self._sheet_row.setVisible(bool(table and table.sheets[1:]))
        for field in self._fields:
            field.setEnabled(table is not None)
        self.name.setText(
            ngettext(
                "{count} row from {source}",
                "{count} rows from {source}",
                len(table.rows),
                source=table.source,
            )
            if table
            else _("CSV, XLSX or copied cells")
        )
        headings = list(enumerate(table.headings)) if table else []
        sheets = table.sheets if table else ()
        self.sheet.display([(name, name) for name in sorted(sheets)], sheets[0] if sheets else None)
        self.column.display(headings, choices.column)
        others = [entry for entry in headings if entry[0] != choices.column]
        self.pair.display([(None, _("Nothing")), *others], choices.paired_with)
        self.decimal.display(translated(_MARKS), choices.decimal)
        self.maxima.display(choices.maxima)
