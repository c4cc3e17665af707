"""The form of the selected joints."""

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.follower import WhileShown
from gui.forms.controls import Complaint, Text, column, row
from gui.forms.item_form import selected
from gui.forms.layout import keep_up
from gui.joints.capacities import Capacities
from gui.joints.fields import JointFields, PresetChoice
from gui.joints.sketch import Sketch
from solver.errors import InputError
from solver.language import _
from solver.project.edits import revised
from solver.project.joints import AnyJoint
from solver.project.joints.file import JointFile
from solver.project.joints.presets import in_place_of
from solver.project.model import Project
from solver.structure.joints.seats import refusals
from solver.studies.joint import JointCapacity, joint_in_project
from solver.views.joints import whereabouts


class JointForm(QWidget):
    """Of several joints, the sketch and the capacities are the first one's."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.names: list[str] = []
        self.result: JointCapacity | None = None
        self.caption, self.complaint = Text(quiet=True), Complaint("error")
        self.preset = PresetChoice("preset", self._take_preset)
        self.sketch, self.capacities, self.fields = Sketch(220), Capacities(), JointFields(is_placed=True)
        preset = row(_("Preset"), self.preset)
        column(self, self.caption, self.complaint, self.sketch, self.capacities, preset, self.fields)
        self.fields.all_changed.connect(self._store)
        document.opened.connect(self.fields.reset)
        keep_up(self._take_selection, document.selection_changed)
        WhileShown(
            self, self._show, document.selection_changed, document.project_changed, document.year_changed
        )
        WhileShown(self, self._show_use, document.check_changed)

    def _take_selection(self) -> None:
        names = selected(self.document, "joints")
        if names != self.names:
            self.fields.reset()
            self.names = names

    def _show(self) -> None:
        self._take_selection()
        project, names = self.document.project, self.names
        if not names:
            return
        self.fields.display([project.joints[name] for name in names], project)
        try:
            self.result, reason = joint_in_project(project, names[0], self.document.year), ""
        except InputError as error:
            self.result, reason = None, str(error)
        self.complaint.say(reason)
        year = self.document.year if project.timeline else None
        self.caption.setText(whereabouts(project.joints[names[0]], self.result, year))
        self.sketch.display(self.result)
        self.sketch.setVisible(self.result is not None)
        self._show_use()

    def _show_use(self) -> None:
        if self.names:
            check, used = self.document.check, dict[str, float]()
            for one in check.strength if check else ():
                if one.item == ("joints", self.names[0]):
                    used[one.title] = max(used.get(one.title, 0.0), one.utilisation)
            self.capacities.display(self.result, used, check is not self.document.current_check)

    def _take_preset(self, preset: JointFile) -> None:
        joints = {name: in_place_of(self.document.project.joints[name], preset.joint) for name in self.names}
        self.document.apply(
            _("Change joint"), lambda project: revised(project, joints=project.joints | joints)
        )

    def _store(self, joints: list[AnyJoint]) -> None:
        named = dict(zip(self.names, joints, strict=True))
        if error := self.document.apply(_("Edit joint"), lambda project: _if_buildable(project, named)):
            self.fields.refuse(error)


def _if_buildable(project: Project, joints: dict[str, AnyJoint]) -> Project:
    """A joint that could not be built before may be mended step by step."""
    after = revised(project, joints=project.joints | joints)
    faults = refusals(after)
    for name in faults.keys() - refusals(project).keys() if faults else ():
        raise faults[name]
    return after
