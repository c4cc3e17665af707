"""Every member's end with its joint: select some, and give them one."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from gui.document import Document
from gui.editor.paint.frame import end_symbol_at
from gui.editor.paint.sheet import pen
from gui.editor.preview import Preview
from gui.follower import WhileShown
from gui.forms.controls import Text, column, row, select_rows
from gui.forms.layout import push_button
from gui.joints.fields import PresetChoice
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


class KeyPlan(Preview):
    """A small drawing of the truss, to tell which end is which."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.ends: list[End] = []
        self.scene.loads, self.scene.dimensions = None, False
        WhileShown(self, self._draw, document.project_changed, document.year_changed, document.decay_updated)

    def ring(self, ends: list[End]) -> None:
        self.ends = ends
        self.update()

    def paint_over(self, painter: QPainter) -> None:
        sheet = self.sheet(painter)
        sheet.use(pen("accent", 2.0), theme.colour("accent", 0.15))
        for member, end in self.ends:
            if timber := self.shapes.timbers.get(member):
                painter.drawEllipse(end_symbol_at(sheet, timber, int(end == "last")), 14.0, 14.0)

    def _draw(self) -> None:
        self.show_project(self._document.project)
        self.scene.year, self.scene.decay = self._document.year, self._document.updated_decay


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
