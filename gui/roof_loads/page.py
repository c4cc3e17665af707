"""The roof's form, beside the actions that follow from it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from gui.document import Document
from gui.follower import WhileShown
from gui.forms.layout import FLUSH, hbox, prose, push_button, say, sidebar, vbox
from gui.roof_loads.form import RoofForm
from gui.roof_loads.sketch import Sketch
from gui.text import plain_tip
from gui.views.notices import texts
from gui.views.table import TableView
from solver.errors import InputError
from solver.language import N_, _, listed, sentence
from solver.project.edits import revised
from solver.structure.roof_loads.derived import RoofLoads
from solver.structure.roof_loads.review import repeated_actions, roof_loads, without_typed_duplicates
from solver.views.loads import derivation_table, outline, totals_table

_INVITATION = N_(
    "Give the five numbers on the left. The roof's weight, snow, wind and upkeep loads are then worked out "
    "by EN 1991, and follow every change of the truss."
)
_KEY = Qt.ItemDataRole.UserRole


class RoofLoadsPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.loads: RoofLoads | None = None
        self._chosen = ("", "")
        self.form, self.sketch = RoofForm(), Sketch()
        self.summary, self.caption = prose("heading"), prose("heading")
        self.warnings, self.assumptions = prose("warning"), prose("muted")
        label = _("Replace the typed loads")
        self.replace = push_button(label, lambda: document.apply(label, without_typed_duplicates), "primary")
        removal = _("Remove the roof loads")
        self.remove = push_button(removal, lambda: document.apply(removal, partial(revised, roof=None)))
        self.cases, self.steps = QTreeWidget(columnCount=3), TableView()
        self.cases.setRootIsDecorated(False)
        self.cases.setItemsExpandable(False)
        self.cases.setIndentation(12)
        self.cases.setAlternatingRowColors(True)
        self.cases.setStyleSheet("QTreeView::item { padding: 0 6px; }")
        self.cases.header().setStretchLastSection(False)
        self.cases.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.cases.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        head = self.summary, hbox((self.warnings, 1), self.replace)
        shown = hbox((self.cases, 1), (self.sketch, 1))
        results = vbox(
            *head, (shown, 3), self.caption, (self.steps, 2), self.assumptions, margins=(4, 9, 9, 6)
        )
        hbox(sidebar(310, self.form, self.remove), (results, 1), on=self, margins=FLUSH)
        self.form.bind(document, _("Change the roof"), lambda old, new: revised(old, roof=new))
        self.cases.currentItemChanged.connect(self._choose)
        document.decay_updated.connect(self._draw_truss)
        WhileShown(self, self._show, document.project_changed)
        self._show()

    def _show(self) -> None:
        project = self._document.project
        self.form.show_roof(project)
        self.remove.setVisible(project.roof is not None)
        self.loads, summary, role = None, _(_INVITATION), "muted"
        if project.roof is not None:
            try:
                self.loads = roof_loads(project)
                summary, role = outline(self.loads).title, "heading"
            except InputError as error:
                summary, role = _("No loads, and so no results. {reason}", reason=sentence(error)), "error"
        say(self.summary, summary, role)
        self.sketch.outline = self.loads.outline if self.loads else None
        self.sketch.show_action(None)
        self._draw_truss()
        self._show_notices()
        self._list_cases()

    def _draw_truss(self) -> None:
        self.sketch.scene.decay = self._document.updated_decay
        self.sketch.show_project(self._document.project)

    def _show_notices(self) -> None:
        notices = self.loads.notices if self.loads else ()
        repeated = repeated_actions(self._document.project) if self.loads else []
        doubts = [n.message for n in notices if n.level == "warning" and n.items[0][0] != "actions"]
        if repeated:
            twice = N_("Loads may count twice: the same members carry typed ones, in {names}.")
            doubts.insert(0, _(twice, names=listed(repeated, most=None)))
        say(self.warnings, "\n".join(doubts))
        self.replace.setVisible(bool(repeated))
        self.assumptions.setText(" ".join(texts(notices, "assumption")))

    def _list_cases(self) -> None:
        items = []
        with QSignalBlocker(self.cases):
            self.cases.clear()
            table, parents = totals_table(self.loads.totals if self.loads else {}), {}
            self.cases.setHeaderLabels([_("Action, at characteristic value"), "→ kN", "↓ kN"])
            for key, (name, case, *forces) in zip(table.keys, table.rows, strict=True):
                if name not in parents:
                    parents[name] = parent = QTreeWidgetItem(self.cases, [str(name)])
                    (font := parent.font(0)).setBold(True)
                    parent.setFont(0, font)
                    parent.setData(0, _KEY, key)
                item = QTreeWidgetItem(parents[name], [str(case)]) if case else parents[name]
                item.setData(0, _KEY, key)
                item.setToolTip(0, plain_tip(item.text(0)))
                for column, force in enumerate(forces, 1):
                    item.setText(column, str(force))
                    item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                items.append(item)
            self.cases.expandAll()
            current = next((item for item in items if tuple(item.data(0, _KEY)) == self._chosen), None)
            if current := current or next(iter(items), None):
                self.cases.setCurrentItem(current)
        for widget in (self.cases, self.caption, self.steps):
            widget.setVisible(bool(items))
        self._choose(current)

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        self.steps.display(None)
        if item is None or self.loads is None:
            return
        name, case = self._chosen = tuple(item.data(0, _KEY))
        self.sketch.show_action(self.loads.actions[name].action, case)
        table = derivation_table(self.loads, name, case)
        self.steps.display(replace(table, tips=[str(row[-1]) for row in table.rows]))  # a long clause is cut
        self.steps.header().setSectionResizeMode(len(table.headers) - 1, QHeaderView.ResizeMode.Stretch)
        self.caption.setText(sentence(table.caption))
