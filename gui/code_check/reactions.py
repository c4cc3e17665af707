"""The design reactions: each support's extremes, and the combination of the chosen one."""

from PySide6.QtWidgets import QFrame, QHeaderView, QWidget

from gui.forms.layout import prose, vbox
from gui.views.table import TableView
from solver.language import sentence
from solver.questions.code_check.result import CodeCheck
from solver.views.check import reactions_table

_COMBINATION = 2  # its column, which is too wide for this panel


class Reactions(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.table, self.combination = TableView(), prose()
        self.caption = prose("muted")
        self.table.setFrameShape(QFrame.Shape.NoFrame)
        self.table.currentItemChanged.connect(
            lambda row: self.combination.setText(f"EN 1990 {row.text(_COMBINATION)}" if row else "")
        )
        self._result: CodeCheck | None = None
        vbox(self.caption, self.table, self.combination, on=self)

    def show_result(self, result: CodeCheck | None, is_stale: bool) -> None:
        self.setEnabled(not is_stale)
        self.table.set_stale(is_stale)
        if result is self._result:
            return
        self._result, view, chosen = result, self.table, max(self.table.currentIndex().row(), 0)
        view.display(table := reactions_table(result) if result else None)
        self.caption.setText(sentence(table.caption) if table else "")
        if row := view.topLevelItem(min(chosen, view.topLevelItemCount() - 1)):
            view.setColumnHidden(_COMBINATION, True)
            view.header().setStretchLastSection(False)
            view.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
            view.setCurrentItem(row)
