"""The form of the selected joints."""

from typing import Any

from PySide6.QtWidgets import QWidget

from gui.follower import WhileShown
from gui.forms.controls import Text, row
from gui.forms.item_form import SelectionForm
from gui.joints.capacities import Capacities
from gui.joints.fields import JointFields, PresetChoice
from gui.joints.sketch import Sketch
from solver.errors import InputError
from solver.language import _
from solver.project.edits import revised
from solver.project.joints.file import JointFile
from solver.project.joints.presets import in_place_of
from solver.project.model import Project
from solver.structure.joints.seats import refusals
from solver.studies.joint import JointCapacity, joint_in_project
from solver.views.joints import whereabouts


class JointForm(SelectionForm[JointFields]):
    """Of several joints, the sketch and the capacities are the first one's."""

    collection = "joints"

    def build(self) -> list[QWidget]:
        self.result: JointCapacity | None = None
        self.caption, self.preset = Text(quiet=True), PresetChoice("preset", self._take_preset)
        self.sketch, self.capacities, self.form = Sketch(220), Capacities(), JointFields(is_placed=True)
        WhileShown(self, self._follow, self.document.year_changed)
        WhileShown(self, self._show_use, self.document.check_changed)
        preset = row(_("Preset"), self.preset)
        return [self.caption, self.complaint, self.sketch, self.capacities, preset, self.form]

    def write(self, project: Project, items: dict[str, Any]) -> Project:
        """A joint that could not be built before may be mended step by step."""
        after = super().write(project, items)
        faults = refusals(after)
        for name in faults.keys() - refusals(project).keys() if faults else ():
            raise faults[name]
        return after

    def _follow(self) -> None:
        """A capacity takes a moment, so a hidden form only notes what is selected."""
        if self.isVisible():
            super()._follow()
        else:
            self._take_selection()

    def refresh(self, items: list[Any]) -> None:
        project, names = self.document.project, self.names
        try:
            self.result, reason = joint_in_project(project, names[0], self.document.year), ""
        except InputError as error:
            self.result, reason = None, str(error)
        self.complaint.say(reason)
        year = self.document.year if project.timeline else None
        self.caption.setText(whereabouts(items[0], self.result, year))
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
