"""What a joint carries in each mode, and what is doubtful about it."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from gui.forms.controls import Text, column, embolden
from gui.forms.layout import messages, prose, say
from gui.text import plain_label, plain_tip
from gui.theme import set_role
from gui.views.notices import texts
from solver.formats import PrintedNumber
from solver.studies.joint import JointCapacity, ModeCapacity
from solver.views.joints import capacity_view, mode_working, modes_table
from solver.views.model import Paragraph


class Capacities(QWidget):
    """`cells` holds the table's texts, a list for each mode."""

    def __init__(self) -> None:
        super().__init__()
        self.cells: list[list[str]] = []
        self._labels: dict[tuple[int, int], QLabel] = {}
        self._grid = QGridLayout()
        self._grid.setColumnStretch(0, 1)
        self._grid.setHorizontalSpacing(12)
        self._grid.setVerticalSpacing(2)
        self.details, self.warnings = Text(quiet=True), prose("warning")
        column(self, self._grid, self.details, self.warnings)

    def display(
        self, result: JointCapacity | None, used: Mapping[str, float] | None = None, stale: bool = False
    ) -> None:
        """`used` has each mode's Eurocode utilisation in a truss; without it, failure loads show."""
        self.setVisible(result is not None)
        for label in self._labels.values():
            label.hide()
        self.cells = []
        if result is None:
            return
        table, view = modes_table(result, used), capacity_view(result)
        self.cells = [list(map(str, row)) for row in table.rows]
        worst = max(result.checks, key=lambda mode: used.get(mode.name, 0.0)) if used else result.governing
        for place, header in enumerate(table.headers):
            self._put(0, place, header, "muted")
        for line, (mode, row) in enumerate(zip(table.keys, table.rows, strict=True), 1):
            assert isinstance(mode, ModeCapacity)
            role = (
                "stale"
                if stale
                else "error"
                if isinstance(row[-1], PrintedNumber) and row[-1].is_flagged
                else ""
            )
            for place, cell in enumerate(row):
                self._put(line, place, str(cell), role, mode is worst).setToolTip(
                    plain_tip(mode_working(mode))
                )
        details = (
            *(note.text for note in view.all(Paragraph)),
            *texts(view.notices, "assumption"),
            table.caption,
        )
        self.details.setText("\n".join(filter(None, details)))
        say(self.warnings, messages(view.notices, "warning"))

    def _put(self, row: int, place: int, text: str, role: str, is_bold: bool = False) -> QLabel:
        if (row, place) not in self._labels:
            self._labels[row, place] = made = plain_label(wrap=place == 0)
            made.setAlignment(Qt.AlignmentFlag.AlignRight if place else Qt.AlignmentFlag.AlignLeft)
            self._grid.addWidget(made, row, place)
        label = self._labels[row, place]
        label.setText(text)
        set_role(label, role)
        embolden(label, is_bold)
        label.show()
        return label
