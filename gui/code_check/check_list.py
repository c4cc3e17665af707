"""Every member with its governing utilisation; each opens to its checks."""

from collections.abc import Iterator

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem

from gui.text import plain_tip
from gui.theme import theme
from solver.formats import utilisation
from solver.language import _
from solver.questions.code_check.calculation import Check
from solver.questions.code_check.result import CodeCheck, by_item

Key = tuple[str, ...]


class _Row(QTreeWidgetItem):
    def __init__(
        self, parent: QTreeWidget | QTreeWidgetItem, key: Key, name: str, check: Check, is_stale: bool
    ) -> None:
        super().__init__([name, str(utilisation(check.utilisation))])
        self.key, self.check = key, check
        self.setToolTip(0, plain_tip(f"{check.shown_name}: {_(check.title)}\n{check.combination.name}"))
        swatch = QPixmap(10, 10)
        swatch.fill(theme.colour("stale") if is_stale else theme.utilisation(check.utilisation))
        icon = QIcon(swatch)
        icon.addPixmap(swatch, QIcon.Mode.Selected)
        self.setIcon(1, icon)
        self.setForeground(0, theme.colour("stale" if is_stale else "text"))
        self.setForeground(1, theme.colour("stale" if is_stale else "text" if check.passes else "error"))
        (parent.addTopLevelItem if isinstance(parent, QTreeWidget) else parent.addChild)(self)


class CheckList(QTreeWidget):
    """The worst stands first. Until the user picks a row, the governing check is the current one."""

    chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Checks"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHeaderLabels([_("Check"), _("Utilisation")])
        self.setIndentation(14)
        self.setUniformRowHeights(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self._picked: Key | None = None
        self._result: CodeCheck | None = None
        self._is_stale = False
        self.currentItemChanged.connect(self._pick)
        theme.changed.connect(self._fill)

    @property
    def current(self) -> Check | None:
        row = self.currentItem()
        return row.check if isinstance(row, _Row) else None

    def show_result(self, result: CodeCheck | None, is_stale: bool) -> None:
        if result is not self._result or is_stale != self._is_stale:
            self._result, self._is_stale = result, is_stale
            self._fill()

    def rows(self, parent: QTreeWidgetItem | None = None) -> Iterator[_Row]:
        parent = parent or self.invisibleRootItem()
        for index in range(parent.childCount()):
            if isinstance(row := parent.child(index), _Row):
                yield row
                yield from self.rows(row)

    def _pick(self, row: QTreeWidgetItem | None) -> None:
        self._picked = row.key if isinstance(row, _Row) else None
        self.chosen.emit()

    def _fill(self) -> None:
        was_open = {row.key: row.isExpanded() for row in self.rows()}
        position = self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self.clear()
            if self._result is not None:
                self._add_group("strength", _("Strength"), self._result.strength)
                self._add_group("deflection", _("Deflection"), self._result.deflection)
            rows = {row.key: row for row in self.rows()}
            for key, row in rows.items():
                row.setExpanded(was_open.get(key, len(key) == 1))
            if rows:
                self.setCurrentItem(rows.get(self._picked or (), rows["strength",]))
        self.doItemsLayout()
        self.verticalScrollBar().setValue(position)

    def _add_group(self, key: str, title: str, checks: tuple[Check, ...]) -> None:
        items = sorted(by_item(checks).items(), key=lambda entry: -entry[1][0].utilisation)
        if not items:
            return
        group = _Row(self, (key,), title, items[0][1][0], self._is_stale)
        (bold := self.font()).setBold(True)
        for column in (0, 1):
            group.setFont(column, bold)
        for item, own in items:
            row = _Row(group, (key, *item), own[0].shown_name, own[0], self._is_stale)
            for check in own:
                _Row(row, (*row.key, check.title), _(check.title), check, self._is_stale)
