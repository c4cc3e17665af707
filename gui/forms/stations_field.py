"""A member's sizes along it, as a small table."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from gui.forms.controls import MIXED, Rows, Text, button, common, remove_button, row
from gui.forms.field import LineField
from gui.forms.groups import Group
from gui.forms.spec import specs_of
from solver.language import _
from solver.project.frame import Station


class _Cell(LineField):
    """What is wrong with it is said under the table, where there is room."""

    def add_row(self, *widgets: QWidget) -> None:
        widgets[0].setAccessibleName(self.label)
        self.add(*widgets)


class _Line(Group):
    def build(self) -> None:
        self.fields = [_Cell(self.host, spec, (*self.path, key)) for key, spec in specs_of(Station).items()]

    def lay_out(self, remove: Callable[[], None]) -> None:
        self.add(row(None, *self.fields, remove_button(self.name, remove)))
        for cell in self.fields:
            self.add(cell.complaint)
            cell.rows = self.rows


class StationsField(Group):
    """`propose` gives the row that is added, as JSON."""

    propose: Callable[[], Any]

    def build(self) -> None:
        self._headings = row(
            None, *(Text(_(one.about.label), quiet=True) for one in specs_of(Station).values())
        )
        self._headings.setContentsMargins(2, 0, 26, 0)
        self._lines, self._add = (
            Rows(self._line),
            button(f"{self.name}.add", _("+ Add a size"), self.hint, self._append),
        )
        self.add_heading()
        self.add(self._headings, self._lines, self._add)

    def refresh(self) -> None:
        count = common([len(value or ()) for value in self.values])
        self._lines.keep(range(0 if count is MIXED else count))
        self.fields = list(self._lines.shown.values())
        self._add.setVisible(len(self.values) == 1)
        self._headings.setVisible(bool(self.fields))
        super().refresh()

    def _line(self, index: int) -> _Line:
        line = _Line(self.host, self.spec, (*self.path, index))
        line.lay_out(lambda: self.edit(lambda old: [*old[:index], *old[index + 1 :]]))
        return line

    def _append(self) -> None:
        self.edit(lambda old: [*(old or ()), self.propose()])
