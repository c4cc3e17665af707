"""The form of defects, under the true cross-section at the place."""

from typing import Any

from PySide6.QtWidgets import QWidget

from gui.forms.controls import Text
from gui.forms.cross_section import CrossSection
from gui.forms.item_form import KindForm
from gui.forms.model_form import KindForms, ModelForm
from solver.errors import InputError
from solver.language import N_, _
from solver.project.defects import KINDS
from solver.project.geometry import lying_at
from solver.structure.decay import Loss, loss_at
from solver.structure.profile import profile_of
from solver.views import defects as views

_EMPTY = {
    "to": N_("the end"),
    "depth": N_("right through"),
    **dict.fromkeys(("bending", "tension", "compression", "shear", "stiffness"), N_("by its type")),
}


class DefectForm(KindForm):
    collection = "defects"

    def build(self) -> list[QWidget]:
        self.picture, self.caption = CrossSection(), Text(name="effect")
        self.form = KindForms(lambda kind: ModelForm(KINDS[kind][0], without=["kind"], placeholders=_EMPTY))
        self.document.year_changed.connect(self._follow)
        return [self.picture, self.caption, self.complaint, self.form]

    def refresh(self, items: list[Any]) -> None:
        self.picture.display(None, Loss())
        self.caption.setText(views.title(items[0]))
        if len(items) == 1:
            try:
                self._show_section(items[0])
            except InputError as error:
                self.complaint.say(error)

    def _show_section(self, defect: Any) -> None:
        """At its middle, with the other defects and the rot that lie there."""
        project, decay = self.document.project, self.document.updated_decay
        member, at = project.members[defect.member], sum(project.extent(defect)) / 2
        if member.section is None or member.material is None:
            raise InputError(_("give the member a section and a material to see what is left of it"))
        profile = profile_of(project, defect.member, at, at, lying_at(project, "defects", defect.member, at))
        zones = (decay.zone(project, zone) for zone in lying_at(project, "decay", defect.member, at))
        losses = (loss_at(project, zone, self.document.year) for zone in zones)
        loss = Loss(*map(max, zip(Loss(), *losses, strict=True)))
        self.picture.display(project.sections[member.section], loss, profile)
        self.caption.setText(views.caption(project, defect, at))
