"""The repairs in rows and the scenarios in columns, with a tick where one belongs to the other."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from gui.document import Document
from gui.forms.layout import call_now_and_on
from solver.errors import Item
from solver.language import N_, _
from solver.project.edits import remove
from solver.questions.repairs.proposals import include
from solver.views.repairs import money

PLANNED = ("repairs", "scenarios")
FIXED = N_("Repair"), N_("Year"), N_("Cost")
_MOST_ROWS = 5  # more are scrolled to


class Plan(QTableWidget):
    """A click on a row selects its repair, and one on a column's heading its scenario."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setAccessibleName(_("Repairs in each scenario"))
        # The style's own empty box cannot be seen in the dark theme.
        self.setStyleSheet("::indicator:unchecked { border: 1px solid gray; width: 11px; height: 11px }")
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().sectionClicked.connect(self._select_scenario)
        self.cellPressed.connect(self._select_repair)
        self.currentCellChanged.connect(self._select_repair)
        self.itemChanged.connect(self._tick)
        call_now_and_on(self._fill, document.project_changed)

    def selected(self) -> list[Item]:
        return [item for item in self._document.selection if item[0] in PLANNED]

    def delete_selected(self) -> None:
        self._document.apply(_("Delete"), partial(remove, items=self.selected()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.delete_selected()
        else:
            super().keyPressEvent(event)

    def _fill(self) -> None:
        project = self._document.project
        with QSignalBlocker(self):
            self.setRowCount(len(project.repairs))
            self.setColumnCount(len(FIXED) + len(project.scenarios))
            self.setHorizontalHeaderLabels([*map(_, FIXED), *project.scenarios])
            for row, (name, repair) in enumerate(project.repairs.items()):
                for column, text in enumerate((name, str(repair.year), str(money(repair.cost)))):
                    self._cell(row, column).setText(text)
                for column, scenario in enumerate(project.scenarios.values(), len(FIXED)):
                    state = Qt.CheckState.Checked if name in scenario.repairs else Qt.CheckState.Unchecked
                    self._cell(row, column).setCheckState(state)
        rows = min(self.rowCount(), _MOST_ROWS) * self.verticalHeader().defaultSectionSize()
        bar = self.horizontalScrollBar().sizeHint().height()
        self.setFixedHeight(rows + self.horizontalHeader().sizeHint().height() + bar)
        self.setHidden(not project.repairs and not project.scenarios)

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        """Cells are kept, since one may be in the middle of its own click."""
        if (cell := self.item(row, column)) is None:
            self.setItem(row, column, cell := QTableWidgetItem())
            if 0 < column < len(FIXED):
                cell.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return cell

    def _select_repair(self, row: int) -> None:
        if 0 <= row < len(self._document.project.repairs):
            self._document.select([("repairs", list(self._document.project.repairs)[row])])

    def _select_scenario(self, column: int) -> None:
        if column >= len(FIXED):
            self._document.select(
                [("scenarios", list(self._document.project.scenarios)[column - len(FIXED)])]
            )

    def _tick(self, cell: QTableWidgetItem) -> None:
        project, wanted = self._document.project, cell.checkState() == Qt.CheckState.Checked
        name, repair = list(project.scenarios)[cell.column() - len(FIXED)], list(project.repairs)[cell.row()]
        self._document.apply(_("Edit scenario"), partial(include, name=name, repair=repair, wanted=wanted))
