"""Fields for lists and dictionaries, whose entries come and go."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.forms.controls import (
    MIXED,
    MIXED_TEXT,
    Choice,
    Entry,
    Rows,
    Text,
    button,
    column,
    common,
    remove_button,
    row,
)
from gui.forms.field import Field, LineField, name_of, number_text
from gui.forms.groups import Group, at
from gui.forms.spec import Spec, initial_value, is_model, specs_of
from solver.language import N_, _
from solver.project.edits import unused_name
from solver.project.frame import Station

OPEN_AT_FIRST = 2  # longer lists start folded
PAGE = 50  # entries shown at a time


class _Cell(LineField):
    """What is wrong with it is said under the table, where there is room."""

    def add_row(self, *widgets: QWidget) -> None:
        widgets[0].setAccessibleName(self.label)
        self.add(*widgets)


class _Line(Group):
    def build(self) -> None:
        self.fields = [_Cell(self.host, spec, (*self.path, key)) for key, spec in specs_of(Station).items()]

    def lay_out(self, remove: Callable[[], None]) -> None:
        self.add(row(None, *self.fields, remove_button(self.name, remove)))
        for cell in self.fields:
            self.add(cell.complaint)
            cell.rows = self.rows


class StationsField(Group):
    """A member's sizes along it, as a small table. `propose` gives the row that is added, as JSON."""

    propose: Callable[[], Any]

    def build(self) -> None:
        self._headings = row(
            None, *(Text(_(one.about.label), quiet=True) for one in specs_of(Station).values())
        )
        self._headings.setContentsMargins(2, 0, 26, 0)
        self._lines, self._add = (
            Rows(self._line),
            button(f"{self.name}.add", _("+ Add a size"), self.hint, self._append),
        )
        self.add_heading()
        self.add(self._headings, self._lines, self._add)

    def refresh(self) -> None:
        count = common([len(value or ()) for value in self.values])
        self._lines.keep(range(0 if count is MIXED else count))
        self.fields = list(self._lines.shown.values())
        self._add.setVisible(len(self.values) == 1)
        self._headings.setVisible(bool(self.fields))
        super().refresh()

    def _line(self, index: int) -> _Line:
        line = _Line(self.host, self.spec, (*self.path, index))
        line.lay_out(lambda: self.edit(lambda old: [*old[:index], *old[index + 1 :]]))
        return line

    def _append(self) -> None:
        self.edit(lambda old: [*(old or ()), self.propose()])


class KeyedField(Group):
    """A dictionary whose keys are a Literal's values: each is ticked to be there."""

    def build(self) -> None:
        keys, entry = self.spec.entries
        labels = {key: self.host.wording(self.path, key).capitalize() for key in keys.words}
        self.add_fields({key: replace(entry, optional=True).described(label=labels[key]) for key in labels})

    def settle(self, value: Any, step: str | int) -> Any:
        return {key: entry for key, entry in value.items() if entry is not None}


class _Card(QWidget):
    """An entry: one line that sums it up, and unfolds into its fields."""

    def __init__(self, owner: "ListField", step: str | int, unfolded: bool) -> None:
        super().__init__()
        self.owner, self.step = owner, step
        self.field: Field | None = None
        name = name_of((*owner.path, step))
        self.fold = button(f"{name}.open", "")
        self.fold.setCheckable(True)
        self.fold.setAutoRaise(True)
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.fold.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.fold.setChecked(unfolded)
        self.fold.toggled.connect(self.refresh)
        remove = remove_button(name, lambda: owner.remove(step))
        self.body = QWidget()
        self.body_rows = column(self.body, indent=6)
        column(self, row(None, self.fold, remove), self.body)

    def refresh(self) -> None:
        values, unfolded = [at(value, self.step) for value in self.owner.values], self.fold.isChecked()
        text = self.step if isinstance(self.step, str) else _summary(self.owner.entry, common(values))
        self.fold.setText(text.replace("&", "&&"))
        self.fold.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        if unfolded and self.field is None:
            self.field = self.owner.fill(self)
        self.body.setVisible(unfolded)
        if unfolded and self.field:
            self.field.display(values)


class ListField(Group):
    def build(self) -> None:
        self.entry = self.entry_spec()
        self._limit = PAGE
        self._added: str | int | None = None
        self.cards = Rows(self._card)
        self._differ = Text(_("These differ between the selected items: select one item."), quiet=True)
        self._more = button(f"{self.name}.more", _("Show more"), act=self._show_more)
        hint = _("Add to {list}", list=self.label.lower() or _("the list"))
        self._add = button(f"{self.name}.add", _("+ Add"), hint, self.append)
        self.add_heading()
        self.add(self.cards, self._differ, self._more, self._add)

    def entry_spec(self) -> Spec:
        entry = self.spec.entries[0]
        return entry.described(label=N_("Kind")) if len(entry.options) > 1 else entry.nested

    def steps(self, value: Any) -> list[Any]:
        return list(range(len(value or ())))

    def parts(self) -> Sequence[Field]:
        return [card.field for card in self.cards.shown.values() if card.field and card.fold.isChecked()]

    def forget(self) -> None:
        self._limit, self._added = PAGE, None
        self.cards.keep(())

    def refresh(self) -> None:
        steps = common([self.steps(value) for value in self.values])
        self._differ.setVisible(steps is MIXED)
        self._add.setVisible(steps is not MIXED)
        steps = [] if steps is MIXED else steps
        shown = [step for index, step in enumerate(steps) if index < self._limit or step == self._added]
        self._more.setVisible(len(shown) < len(steps))
        self.cards.keep(shown)
        for card in self.cards.shown.values():
            card.refresh()

    def fill(self, card: _Card) -> Field:
        field = self.host.make(self.entry, (*self.path, card.step))
        card.body_rows.addWidget(field)
        return field

    def append(self) -> None:
        self._added = len(self.values[0] or ())
        self.edit(lambda old: [*(old or ()), initial_value(self.entry, self.host.names)])

    def remove(self, step: str | int) -> None:
        self.edit(lambda old: [entry for index, entry in enumerate(old or ()) if index != step])

    def _card(self, step: str | int) -> _Card:
        return _Card(self, step, len(self.values[0]) <= OPEN_AT_FIRST or step == self._added)

    def _show_more(self) -> None:
        self._limit += PAGE
        self.refresh()


class DictionaryField(ListField):
    """Entries with names that the user types, or picks from the project."""

    def entry_spec(self) -> Spec:
        entry = self.spec.entries[1]
        label = N_("Value") if entry.type in (float, int, str) or entry.words else ""
        return entry.described(label=label, refers="")

    def steps(self, value: Any) -> list[Any]:
        return list(value or ())

    def fill(self, card: _Card) -> Field:
        name, key = f"{name_of((*self.path, card.step))}.name", str(card.step)
        editor: Choice | Entry
        if self.spec.about.refers:
            editor = Choice(name, partial(self._rename, key))
            editor.display([(known, known) for known in self.host.names.get(self.spec.about.refers, [])], key)
        else:
            editor = Entry(name, act=lambda new: self._rename(key, new.strip()))
            editor.display(key)
        card.body_rows.addWidget(row(_("Name"), editor))
        return super().fill(card)

    def append(self) -> None:
        taken = self.values[0] or {}
        free = (name for name in self.host.names.get(self.spec.about.refers, ()) if name not in taken)
        stem = self.spec.about.label.lower().removesuffix("s") or "entry"
        name = self._added = next(free, unused_name(stem, taken))
        self.edit(lambda old: (old or {}) | {name: initial_value(self.entry, self.host.names)})

    def remove(self, step: str | int) -> None:
        self.edit(lambda old: {key: entry for key, entry in (old or {}).items() if key != step})

    def _rename(self, name: str, new: str) -> None:
        if new != name and new in self.values[0]:
            self.complaint.say(_("there is a '{name}' already: choose another name", name=new))
            return
        self._added = new
        self.edit(lambda old: {new if key == name else key: old[key] for key in old or ()})


def _summary(spec: Spec, value: Any) -> str:
    """'rafter, 1.2 kN/m, projected': the names, words and numbers that are set."""
    if value is MIXED:
        return MIXED_TEXT
    if not isinstance(value, dict):
        return f"{number_text(value, 4)} {spec.about.unit}" if isinstance(value, float) else str(value or "…")
    specs = {key: part for kind in filter(is_model, spec.options) for key, part in specs_of(kind).items()}
    words = []
    for key, entry in value.items():
        if not entry or key not in specs or entry == specs[key].default:
            continue
        if isinstance(entry, str):
            words.append(_(entry) if entry in specs[key].words else entry)
        elif isinstance(entry, float | int):
            words.append(f"{_(key)} {number_text(entry, 4)} {_(specs[key].about.unit)}".strip())
    return ", ".join(words) or "…"
