"""Every member's end with its joint: select some, and give them one."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from gui.document import Document
from gui.follower import WhileShown
from gui.forms.controls import Text, column, row, select_rows
from gui.forms.layout import push_button
from gui.joints.fields import PresetChoice
from gui.joints.key_plan import KeyPlan
from gui.theme import theme
from solver.errors import Item
from solver.formats import utilisation
from solver.language import N_, _
from solver.project.edits import remove
from solver.project.joints.file import JointFile
from solver.project.joints.presets import End, assign_joint, joints_at, node_of
from solver.questions.code_check.result import by_item
from solver.structure.joints.seats import refusals

_HEADERS = (N_("Member"), N_("At"), N_("Joint"), N_("Utilisation"))


class Ends(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.ends: list[End] = []
        self._is_selecting = False
        self.table = QTableWidget(0, len(_HEADERS))
        self.preset = PresetChoice("assign", self._assign)
        self.remove = push_button(_("Remove"), self._remove)
        self.plan = KeyPlan(document)
        self._set_up_table()
        hint = Text(_("Select ends, with Ctrl or Shift for several, and give them a joint."), quiet=True)
        column(self, hint, row(_("Give them"), self.preset, self.remove), (self.table, 1), self.plan)
        self.plan.setFixedHeight(250)
        self.table.itemSelectionChanged.connect(self._select)
        # On showing, the later one draws first: the selection needs the rows.
        WhileShown(self, self._follow_selection, document.selection_changed)
        changes = document.project_changed, document.check_changed, document.year_changed, theme.changed
        WhileShown(self, self._fill, *changes)

    def selected(self) -> list[End]:
        return [self.ends[index.row()] for index in self.table.selectionModel().selectedRows()]

    def _joints(self) -> list[Item]:
        """Those at the selected ends."""
        return [("joints", name) for name in joints_at(self.document.project, self.selected())]

    def _set_up_table(self) -> None:
        table = self.table
        table.setHorizontalHeaderLabels(list(map(_, _HEADERS)))
        if header := table.horizontalHeaderItem(len(_HEADERS) - 1):
            header.setToolTip(
                _("By the Eurocode check, in the slider's year. Above 1.00 the joint fails it.")
            )
        table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        table.setTabKeyNavigation(False)
        table.horizontalHeader().setHighlightSections(False)
        table.setShowGrid(False)
        table.setWordWrap(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        for place, is_wide in enumerate((True, False, True, False)):
            mode = QHeaderView.ResizeMode.Stretch if is_wide else QHeaderView.ResizeMode.ResizeToContents
            table.horizontalHeader().setSectionResizeMode(place, mode)

    def _fill(self) -> None:
        project, check = self.document.project, self.document.check
        own, is_fresh = by_item(check.strength if check else ()), self.document.current_check is not None
        ends = [(member, end) for member in project.members for end in ("first", "last")]
        faults = refusals(project)
        names: dict[tuple[str | None, str | None], list[str]] = {}
        for name, joint in project.joints.items():
            names.setdefault((joint.member, joint.end), []).append(name)
        with QSignalBlocker(self.table):
            if ends != self.ends:
                self.table.clearSelection()
            self.ends = ends
            self.table.setRowCount(len(ends))
            for line, end in enumerate(ends):
                here = names.get(end, [])
                used = [own["joints", name][0].utilisation for name in here if ("joints", name) in own]
                is_refused = not faults.keys().isdisjoint(here)
                state = _("refused") if is_refused else str(utilisation(max(used))) if used else ""
                kinds = ", ".join(f"{name} ({_(project.joints[name].title)})" for name in here)
                role = "error" if is_refused or max(used, default=0) > 1 else "text" if is_fresh else "stale"
                for place, text in enumerate((end[0], node_of(project, end), kinds or "–", state)):
                    item = QTableWidgetItem(text)
                    item.setForeground(theme.colour(role if place == 3 else "text"))
                    self.table.setItem(line, place, item)
        self._enable()

    def _select(self) -> None:
        self._is_selecting = True
        try:
            self.document.select(self._joints())
        finally:
            self._is_selecting = False
        self._enable()

    def _follow_selection(self) -> None:
        """Members and nodes that were selected elsewhere stand for their ends."""
        if self._is_selecting:
            return
        project, chosen = self.document.project, set(self.document.selection)
        held = {(one.member, one.end) for name, one in project.joints.items() if ("joints", name) in chosen}
        rows = (
            line
            for line, end in enumerate(self.ends)
            if end[0] in project.members
            and (end in held or chosen & {("members", end[0]), ("nodes", node_of(project, end))})
        )
        with QSignalBlocker(self.table):
            select_rows(self.table, rows)
        self._enable()

    def _enable(self) -> None:
        ends = self.selected()
        self.plan.ring(ends)
        self.preset.setEnabled(bool(ends))
        self.remove.setEnabled(bool(self._joints()))

    def _assign(self, preset: JointFile) -> None:
        ends = self.selected()
        self.document.apply(_("Assign joints"), lambda project: assign_joint(project, ends, preset.joint))
        project = self.document.project
        names = joints_at(project, ends)
        self.document.select(("joints", n) for n in names if project.joints[n].kind == preset.joint.kind)

    def _remove(self) -> None:
        self.document.apply(_("Remove joints"), partial(remove, items=self._joints()))
