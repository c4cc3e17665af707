"""The form of materials: a class or three reference properties, with the derived ones in grey."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from gui.forms.controls import MIXED, MIXED_TEXT, Choice, Text, common, row
from gui.forms.frame_forms import users_of
from gui.forms.item_form import ItemForm
from gui.forms.model_form import ModelForm
from solver.language import N_, _
from solver.project.edits import revised
from solver.project.materials import DERIVED_PROPERTIES, REFERENCE_PROPERTIES, Material, strength_classes
from solver.project.quantity_edits import distribution_in

_PROPERTIES = REFERENCE_PROPERTIES + DERIVED_PROPERTIES
_KEPT = "kept from the class"  # a mark in the file, and so not translated


def _weakened(old: Any, new: Any) -> Any:
    """Strengths that were kept from a class fall with fm or the density, or they would flatter."""
    for key in DERIVED_PROPERTIES:
        source, value = "density" if key == "fc90" else "fm", new[key]
        if not isinstance(value, dict) or value.get("note") != _KEPT:
            continue
        before, after = distribution_in(old[source]), distribution_in(new[source])
        if value != old[key]:
            new = new | {key: value | {"note": ""}}  # the user's own from now on
        elif before and after and 0 < after.mean < before.mean:
            new = new | {key: value | {"mean": value["mean"] * after.mean / before.mean}}
    return new


class MaterialForm(ItemForm):
    collection = "materials"

    def build(self) -> list[QWidget]:
        self.grade = Choice("class", lambda name: self.change_each(partial(_graded, name)))
        self.form = ModelForm(
            Material, settle=_weakened, without=["class"], placeholders={"kind": N_("solid")}
        )
        means = _("Mean values, not characteristic ones. Type over a grey value to replace it.")
        derived = _("From the class or the three above, unless typed:")
        for key, text in ((REFERENCE_PROPERTIES[0], means), (DERIVED_PROPERTIES[0], derived)):
            self.form.field(key).add_above(Text(text, quiet=True))
        self.users = Text(quiet=True)
        hint = _("EN 338 or EN 14080. Choosing a class replaces the typed properties.")
        return [row(_("Strength class"), self.grade, hint=hint), self.form, self.users]

    def refresh(self, items: list[Material]) -> None:
        grade = common([material.strength_class for material in items])
        self.grade.display([(None, _("own values")), *((name, name) for name in strength_classes())], grade)
        self.form.show_fields(kind=grade is None)
        properties = [material.properties() for material in items]
        for key in _PROPERTIES:
            own = [
                each[key] for each, item in zip(properties, items, strict=True) if getattr(item, key) is None
            ]
            self.form.field(key).inherit(own)
            self.form.field(key).set_placeholder(MIXED_TEXT if own and common(own) is MIXED else "")
        self.users.setText(users_of(self.document.project, "material", self.names))


def _graded(strength_class: str | None, material: Material) -> Material:
    """A class replaces what was typed, which would otherwise override it unseen."""
    if strength_class is not None:
        return revised(material, strength_class=strength_class, kind=None, **dict.fromkeys(_PROPERTIES))
    # A class's derived properties are its own, so they are kept too.
    properties: dict[str, Any] = material.properties()
    kept = {key: properties[key] for key in REFERENCE_PROPERTIES}
    for key in DERIVED_PROPERTIES if material.strength_class else ():
        kept[key] = getattr(material, key) or properties[key].model_copy(update={"note": _KEPT})
    return revised(material, strength_class=None, kind=material.product, **kept)
