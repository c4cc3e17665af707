"""The form of actions, with their loads and arrangements."""

from PySide6.QtWidgets import QWidget

from gui.forms.controls import MIXED, Text, common
from gui.forms.field import number_text
from gui.forms.item_form import ItemForm
from gui.forms.layout import say
from gui.forms.model_form import ModelForm
from solver.language import N_, _, joined
from solver.project.actions import Action
from solver.structure.actions import with_duration

_ORDER = ["kind", "category", "separate", "value", "companion", "duration", "since", "until"]
_ORDER += ["loads", "arrangements", "accidental", "accidental_arrangements", "origin", "note"]


class ActionForm(ItemForm):
    collection = "actions"

    def build(self) -> list[QWidget]:
        empty = {"category": N_("A, by default"), "since": N_("always"), "until": N_("it stays")}
        empty |= {"accidental": N_("none"), "*.q_end": N_("even")}
        self.form, self.characteristic = ModelForm(Action, _ORDER, placeholders=empty), Text(quiet=True)
        self.form.field("value").add(self.characteristic)
        return [self.form]

    def refresh(self, items: list[Action]) -> None:
        is_variable = not any(action.is_permanent for action in items)
        kind = common([action.kind for action in items])
        self.form.show_fields(companion=is_variable, duration=is_variable, arrangements=is_variable)
        self.form.show_fields(category=kind == "imposed", separate=kind == "snow", accidental=kind == "snow")
        self.form.show_fields(
            accidental_arrangements=kind == "snow" and all(one.arrangements for one in items)
        )
        untimed = (one.model_copy(update={"duration": None}) for one in items)
        duration = common([with_duration(one, self.document.project.design).load_duration for one in untimed])
        usual = _("each, by kind") if duration is MIXED else _("{duration}, by kind", duration=_(duration))
        self.form.field("duration").set_placeholder(usual)
        self.form.field("companion").inherit(
            [action.companion_value for action in items] if is_variable else []
        )
        value = common([action.characteristic for action in items])
        meaning = _("The mean of the year's maximum.") if is_variable else ""
        factor = _("Characteristic value: {value} × the loads.", value=number_text(value, 3))
        say(self.characteristic, "" if value is MIXED else joined(meaning, factor))
