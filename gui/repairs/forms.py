"""The forms of the selected repairs and scenarios."""

from typing import Any

from PySide6.QtWidgets import QWidget

from gui.forms.controls import Choice, Text, row
from gui.forms.item_form import ItemForm, KindForm
from gui.forms.model_form import KindForms, ModelForm
from gui.joints.fields import JointFields
from solver.errors import KingpostError
from solver.language import N_, _, sentence
from solver.life.repairs.works import carry_out
from solver.project.edits import revised
from solver.project.joints import AnyJoint
from solver.project.joints.presets import presets
from solver.project.model import Project
from solver.project.parts.names import with_every_item
from solver.project.repairs import KINDS, Scenario
from solver.questions.repairs.proposals import unplaced

_JOINTS = {"joint": "becomes", "member": "joint"}  # the kinds that describe a joint, and its key
_FIT = ("preload", "slack")
_EMPTY = {
    "zone": N_("every zone"),
    "truss": N_("every truss"),
    "preload": N_("its full share"),
    "category": N_("permanent"),
    "hangers": N_("no hangers"),
    "fish": N_("a halved scarf"),
    "to": N_("the end"),
}
_SLOPES = {
    "both": N_("both slopes"),
    "left": N_("the left slope"),
    "right": N_("the right slope"),
    "ceiling": N_("the ceiling"),
}


class RepairForm(KindForm):
    collection = "repairs"

    def build(self) -> list[QWidget]:
        self.form, self.caption, self.assumed = KindForms(self._form_of), Text(quiet=True), Text(quiet=True)
        self.preset, self.joint = Choice("preset", self._store_joint), JointFields(is_placed=False)
        self._preset_row = row(_("Joint becomes"), self.preset)
        self.joint.all_changed.connect(lambda joints: self._store_joint(joints[0]))
        return [self.caption, self.form, self.assumed, self._preset_row, self.joint]

    def referred_to(self) -> Project:
        return with_every_item(self.document.project)

    def refresh(self, items: list[Any]) -> None:
        project, repair = self.document.project, items[0]
        self.caption.setText(f"{_(KINDS[repair.kind][1])}.")
        self.assumed.setText(_assumed(project, self.names[0]))
        self.form.forms[repair.kind].show_fields(
            truss=project.trusses,
            spacing=not (project.roof or project.trusses),
            efficiency=not getattr(repair, "bolts", None),
            first=not getattr(repair, "first_at", None),
            last=not getattr(repair, "last_at", None),
        )
        self._show_joint(repair)

    def _forget(self) -> None:
        super()._forget()
        self.joint.reset()

    def _form_of(self, kind: str) -> ModelForm:
        model, last = KINDS[kind][0], ("cost", "note")
        own = [name for name in model.model_fields if name not in ("kind", _JOINTS.get(kind), *_FIT, *last)]
        return ModelForm(
            model,
            [*own, *(name for name in _FIT if name in model.model_fields), *last],
            labels={"*_at.0": "x", "*_at.1": "y"},
            placeholders=_EMPTY,
            choices={"slope": _SLOPES},
            settle=self._settle,
        )

    def _settle(self, old: Any, new: Any) -> Any:
        """Another joint is mended from what it is."""
        joints = self.document.project.joints
        if new["kind"] == "joint" and old["joint"] != new["joint"] and new["joint"] in joints:
            return new | {"becomes": unplaced(joints[new["joint"]]).model_dump(mode="json")}
        return new

    def _show_joint(self, repair: Any) -> None:
        key = _JOINTS.get(repair.kind) if len(self.names) == 1 else None
        joint = getattr(repair, key) if key else None
        self._preset_row.setVisible(key is not None)
        self.joint.setVisible(joint is not None)
        own = [(joint, _(joint.title))] if joint else []
        none = [(None, _("not described"))] if key == "joint" else []
        self.preset.display(
            [*own, *none, *((file.joint, _(title)) for title, file in presets().items())], joint
        )
        if joint:
            self.joint.set_values([joint], self.document.project)

    def _store_joint(self, joint: AnyJoint | None) -> None:
        repair = self.document.project.repairs[self.names[0]]
        self._store([revised(repair, **{_JOINTS[repair.kind]: joint})])


class ScenarioForm(ItemForm):
    collection = "scenarios"

    def build(self) -> list[QWidget]:
        self.form, self.contents = ModelForm(Scenario, ["note"]), Text(quiet=True)
        return [self.form, self.contents]

    def refresh(self, items: list[Any]) -> None:
        repairs = ", ".join(items[0].repairs) or _("none yet")
        self.contents.setText(
            _("Repairs: {repairs}. Tick them in the table on the Repairs page.", repairs=repairs)
        )


def _assumed(project: Project, name: str) -> str:
    """As in the first scenario that has it."""
    scenario = next((key for key, one in project.scenarios.items() if name in one.repairs), None)
    if scenario is None:
        return _("It is in no scenario, so it changes nothing: tick it on the Repairs page.")
    try:
        assumptions = carry_out(project, scenario).assumptions
    except KingpostError as error:
        return sentence(error)
    return next(notice.message for notice in assumptions if ("repairs", name) in notice.items)
