"""The fields of a joint of any kind, in a truss or by itself."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from gui.forms.controls import Choice, Text
from gui.forms.layout import call_now_and_on
from gui.forms.model_form import KindForms, ModelForm
from solver.language import N_, _
from solver.project.joints import KINDS, AnyJoint
from solver.project.joints.common import PLACE
from solver.project.joints.dowel import Group
from solver.project.joints.file import JointFile
from solver.project.joints.presets import presets
from solver.project.model import Project

_FIRST = (*PLACE, "type", "fastener", "dc", "he", "d", "length", "core", "thread", "predrilled")
_AFTER = {"both_faces": "planes", "plate_depth": "plate", "fy": "plate"}  # in a group of fasteners
_LAST = ("slip", "origin", "note")
_CHOICES: dict[str, dict[Any, str]] = {
    "planes": {1: N_("1, single shear"), 2: N_("2, double shear")},
    "part": {"middle": N_("the middle, t2"), "side": N_("the side, t1")},
    "yield_moment": {"ec5": "EN 1995-1-1", "blass": N_("Blass")},
    "strength": {"ec5": "EN 1995-1-1", "german": N_("German annex")},
    "wood": {"lvl": "LVL"},
}
_LABELS = {
    "angles.0": N_("In the side"),
    "angles.1": N_("In the middle"),
    "density.0": N_("Side"),
    "density.1": N_("Middle"),
}
# When a field of a group of fasteners counts.
_COUNTS: dict[str, Callable[[Any], bool]] = {
    "part": lambda joint: joint.steel == "none",
    "t1": lambda joint: 0 in joint.timbers,
    "t2": lambda joint: 1 in joint.timbers,
    "a1": lambda joint: joint.per_row > 1,
    "a2": lambda joint: joint.rows > 1,
    "washer": lambda joint: (joint.fastener != "dowel" and joint.kind != "ring") or bool(joint.washer),
    "fastener": lambda joint: joint.kind in ("dowel", "nail"),
    "yield_moment": lambda joint: joint.kind == "dowel",
    "plate_depth": lambda joint: joint.steel != "none",
    "fy": lambda joint: joint.steel != "none" and bool(joint.plate_depth),
}
_PLACEHOLDERS = {
    "t[12]": N_("from the section"),
    "density": N_("the timbers' own"),
    "wood": N_("by class"),
    "a[123]": N_("least allowed"),
    "slip": N_("worked out"),
    "to": N_("automatic"),
    "rear_notch": N_("none"),
    "wall": N_("not checked"),
    "*reach": N_("the least"),
}


class PresetChoice(Choice):
    """Offers the presets; `chosen` gives a JointFile."""

    def __init__(self, name: str, act: Callable[[JointFile], None]) -> None:
        super().__init__(name)
        call_now_and_on(self._rewind, self.chosen)
        self.chosen.connect(act)

    def _rewind(self) -> None:
        self.display([(file, _(title)) for title, file in presets().items()], None)


class JointFields(KindForms):
    def __init__(self, is_placed: bool) -> None:
        super().__init__(partial(_form_of, is_placed))
        self._mixed = Text(
            _("These joints are of several kinds: select one kind, or give all one preset."), quiet=True
        )
        self.rows.addWidget(self._mixed)

    def set_values(self, joints: Sequence[AnyJoint], project: Project | None = None) -> None:
        super().set_values(joints, project)
        self._mixed.setVisible(self.form is None)
        for field in self.form.root.fields if self.form else ():
            if field.name in _COUNTS and isinstance(joints[0], Group):
                field.setVisible(any(map(_COUNTS[field.name], joints)))
            elif field.name in ("member", "end"):
                field.setVisible(len(joints) == 1)


def _form_of(is_placed: bool, kind: str) -> ModelForm:
    model = KINDS[kind]
    keys = [key for key in model.model_fields if key not in _LAST]
    if issubclass(model, Group):
        keys = sorted(keys, key=lambda key: list(model.model_fields).index(_AFTER.get(key) or key))
    first = _FIRST if issubclass(model, Group) else PLACE
    keys = [*(key for key in first if key in keys), *(key for key in keys if key not in first), *_LAST]
    left_out = ["kind", *(("to", "slip") if model.is_on_wall else ()), *(() if is_placed else PLACE)]
    return ModelForm(
        model, keys, without=left_out, labels=_LABELS, placeholders=_PLACEHOLDERS, choices=_CHOICES
    )
