"""The inputs of the two studies."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.forms.controls import column
from gui.forms.model_form import KindForms, ModelForm
from gui.joints.fields import JointFields
from gui.text import plain_label
from solver.errors import InputError
from solver.language import N_, _
from solver.project.edits import revised
from solver.project.fastener_studies import HINGES, BoltStudy, DowelStudy
from solver.studies.bolts.mechanics import Bolt

_NOT_STUDIED = ["yield_moment", "washer", "corrosion", "slip", "part", "plate_depth", "fy", "screws"]
_NOT_STUDIED += ["origin", "note"]
_CHOICES: dict[str, dict[Any, str]] = {
    "hinges": HINGES,
    "*.family": {
        "gaussian": N_("Gaussian"),
        "gumbel": N_("Gumbel"),
        "clayton": N_("Clayton"),
        "frank": N_("Frank"),
    },
}


class StudyForm(QWidget):
    """Emits the study after each edit; the receiver may `refuse` it.

    The widgets `above` stand over the fields.
    """

    edited = Signal(object)

    def __init__(self, model: type[BoltStudy | DowelStudy], *above: QWidget) -> None:
        super().__init__()
        keys = [key for key in model.model_fields if key not in ("format", "joint")]
        self.form = ModelForm(model, keys, choices=_CHOICES)
        self._edited: ModelForm | KindForms = self.form
        column(self, *above, self.form)
        self.form.changed.connect(self._take_study)

    def display(self, study: Any, afresh: bool) -> None:
        """`afresh` drops whatever is half typed."""
        if afresh:
            self.form.reset()
        self.form.set_value(study)

    def refuse(self, error: InputError) -> None:
        self._edited.refuse(str(error).removeprefix("joint: "))

    def _take_study(self, study: BoltStudy | DowelStudy) -> None:
        self._edited = self.form
        self.edited.emit(study)


class BoltForm(StudyForm):
    def __init__(self) -> None:
        super().__init__(BoltStudy)

    def display(self, study: BoltStudy, afresh: bool) -> None:
        super().display(study, afresh)
        self.form.field("corrosion.since").hide()
        self.form.field("corrosion.rate").set_placeholder(_("by category"))
        self.form.field("area").set_placeholder(f"{Bolt(revised(study, area=None)).area:.1f}")


class DowelForm(StudyForm):
    def __init__(self) -> None:
        joint = JointFields(is_placed=False)
        first, second = plain_label(_("The joint"), "heading"), plain_label(_("The study"), "heading")
        super().__init__(DowelStudy, first, joint, second)
        self.joint = joint
        self.joint.all_changed.connect(self._take_joint)

    def display(self, study: DowelStudy, afresh: bool) -> None:
        super().display(study, afresh)
        self.form.field("correlation").setVisible(study.joint.per_row * study.joint.rows > 1)
        if afresh:
            self.joint.reset()
        # The study always takes Blass's moment, but a joint that says so may have no steel plates.
        self.joint.set_values([revised(study.joint, yield_moment="ec5")])
        for field in self.joint.form.root.fields if self.joint.form else ():
            if field.name in _NOT_STUDIED:
                field.hide()
            elif field.name in ("t1", "t2", "density"):
                field.set_placeholder("")

    def _take_joint(self, joints: list[Any]) -> None:
        self._edited = self.joint
        try:
            self.edited.emit(revised(self.form.value(), joint=joints[0]))
        except InputError as error:
            self.refuse(error)
