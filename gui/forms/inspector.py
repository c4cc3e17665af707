"""The form of whatever is selected."""

import pkgutil
from collections import Counter

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from gui.document import Document
from gui.forms.controls import Choice, Complaint, Entry, Text, column, row
from gui.forms.item_form import noun, selected
from gui.forms.layout import call_now_and_on
from solver.language import _, capital
from solver.project.edits import rename

# Collection: "module:class", a widget that is made from the document alone and follows its selection.
# Of a selection of several kinds, the one that stands first here is shown first.
FORMS = {
    "members": "gui.forms.frame_forms:MemberForm",
    "nodes": "gui.forms.frame_forms:NodeForm",
    "supports": "gui.forms.frame_forms:SupportForm",
    "decay": "gui.forms.zone_form:ZoneForm",
    "defects": "gui.forms.defect_form:DefectForm",
    "movements": "gui.forms.frame_forms:MovementForm",
    "sections": "gui.forms.frame_forms:SectionForm",
    "materials": "gui.forms.material_form:MaterialForm",
    "actions": "gui.forms.action_form:ActionForm",
    "joints": "gui.joints.form:JointForm",
    "repairs": "gui.repairs.forms:RepairForm",
    "scenarios": "gui.repairs.forms:ScenarioForm",
}
_AT_NODES = ("supports", "movements")  # each takes the name of its node
_PROJECT_FORM = "gui.forms.project_form:ProjectForm"


class Inspector(QScrollArea):
    """`form` is the one on show: look in it for a field, since those that are hidden use the same names."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.form = QWidget()
        self._forms: dict[str, QWidget] = {}
        self._collection = ""
        self._is_renaming = False
        self.title, self.kinds = Text(bold=True), Choice("selection", self._show)
        self.name, self.complaint = Entry("name", act=self._rename), Complaint("name.error")
        self._name_row = row(_("Name"), self.name)
        body = QWidget()
        self._rows = column(body, self.title, self.kinds, self._name_row, self.complaint, ..., margin=8)
        self.setWidget(body)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(300)
        call_now_and_on(self._follow, document.selection_changed)

    def sizeHint(self) -> QSize:
        return QSize(320, 480)

    def _follow(self) -> None:
        if self._is_renaming:
            return
        counts = Counter(collection for collection, name in self.document.selection if name)
        kinds = [(key, _counted(key, counts[key])) for key in FORMS if counts[key]]
        first = kinds[0][0] if kinds else ""
        self.kinds.display(kinds, first)
        self.kinds.setVisible(len(kinds) > 1)
        self.title.setVisible(len(kinds) <= 1)
        self._show(first)

    def _show(self, collection: str) -> None:
        self._collection, names = collection, selected(self.document, collection)
        self.title.setText(_heading(collection, names))
        self.name.abandon()
        self.name.display(names[0] if len(names) == 1 else "")
        self.complaint.say("")
        self._name_row.setVisible(len(names) == 1 and collection not in _AT_NODES)
        target = FORMS.get(collection, _PROJECT_FORM)
        if target not in self._forms:
            self._forms[target] = pkgutil.resolve_name(target)(self.document)
            self._rows.insertWidget(self._rows.count() - 1, self._forms[target])
        if self.form is not self._forms[target]:
            self.form.hide()
            self.form = self._forms[target]
            self.form.show()
            self.verticalScrollBar().setValue(0)

    def _rename(self, text: str) -> None:
        names, new = selected(self.document, self._collection), text.strip()
        if len(names) != 1:
            return
        item, selection = (self._collection, names[0]), self.document.selection
        self._is_renaming = True  # the old name leaves the selection for a moment
        try:
            error = self.document.apply(_("Rename"), lambda project: rename(project, item, new))
            if error is None:
                self.document.select((item[0], new) if other == item else other for other in selection)
        finally:
            self._is_renaming = False
        self.complaint.say(error if new else _("a name is needed: type one"))


def _counted(collection: str, count: int) -> str:
    return f"{count} {noun(collection, count)}"


def _heading(collection: str, names: list[str]) -> str:
    if len(names) != 1:
        return _counted(collection, len(names)) if names else _("Project")
    title = capital(noun(collection))
    return _("{item} at {node}", item=title, node=names[0]) if collection in _AT_NODES else title
