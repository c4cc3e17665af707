"""A form for any `Model` class, made from its fields' annotations."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import partial, reduce
from itertools import pairwise
from typing import Any, Literal, get_args, get_origin

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.forms.controls import Entry, column
from gui.forms.field import Change, ChoiceField, Field, Host, LineField, TickField, TicksField, name_of
from gui.forms.groups import Group, ModelField, OptionalField, TupleField, UnionField, at
from gui.forms.lists import DictionaryField, KeyedField, ListField
from gui.forms.quantity_field import QuantityField
from gui.forms.spec import Spec, initial_value, is_model, specs_of
from solver.errors import InputError
from solver.language import _
from solver.project.edits import typed_over
from solver.project.fields import About, Model
from solver.project.messages import parse, place
from solver.project.model import Project
from solver.project.plausible import slips_in
from solver.project.references import Path
from solver.project.settings import Timeline

FieldMaker = Callable[[Host, Spec, Path], Field]


class ModelForm(QWidget):
    """Shows one model or many, and emits them, valid, after each edit.

    A control's object name is its place in the file: "from", "buckling.in_plane", "loads.0.fy",
    "width.cov"; the reason why it is wrong stands in "<name>.error", and why it is doubtful in
    "<name>.warning". `fields` picks and orders the fields, and `without` leaves some out. `labels`,
    `placeholders` (what holds while a field is empty), `choices` (values with their texts) and `editors` go
    by name, where * stands for anything; their texts are translated here. An edit that is not valid yet
    stays in the form, marked, until further edits complete it. `settle` is given the JSON before and after
    each edit, and returns the latter with whatever must follow from it.
    """

    changed = Signal(object)  # the model; of many, the first
    all_changed = Signal(list)

    def __init__(
        self,
        model: type[Model],
        fields: Sequence[str] | None = None,
        *,
        without: Sequence[str] = (),
        labels: Mapping[str, str] | None = None,
        placeholders: Mapping[str, str] | None = None,
        choices: Mapping[str, Mapping[Any, str]] | None = None,
        editors: Mapping[str, FieldMaker] | None = None,
        settle: Callable[[Any, Any], Any] = lambda _old, new: new,
    ) -> None:
        super().__init__()
        self.model = model
        self.names: dict[str, list[str]] = {}
        self._labels, self._choices, self._editors = labels or {}, choices or {}, editors or {}
        self._placeholders, self._settle = placeholders or {}, settle
        self._models: list[Any] = []
        self._before: list[Any] = []
        self._timeline: Timeline | None = None
        keys = {name: field.alias or name for name, field in model.model_fields.items()}
        specs = specs_of(model)
        chosen = specs if fields is None else [keys.get(name, name) for name in fields]
        self.root = Group(self, Spec((model,), About("")), ())
        self.root.add_fields({key: specs[key] for key in chosen if key not in without})
        self._edited: Field = self.root
        column(self, self.root)
        self._show(self._committed())

    def bind(self, document: Document, label: str, put: Callable[[Project, Any], Project]) -> None:
        """Each edit becomes a step of the history, called `label`, in which `put` stores the model."""

        def store(model: Model) -> None:
            if error := document.apply(label, lambda project: put(project, model)):
                self.refuse(error)

        self.changed.connect(store)
        document.opened.connect(self.reset)

    def set_names(self, names: dict[str, list[str]]) -> None:
        """What fields may refer to, where no project says so. Set the value after it."""
        if names != self.names:
            self.names = names
            self.reset()

    def set_value(self, value: Model | None, project: Project | None = None) -> None:
        """None gives a blank form. The project supplies the names that fields refer to."""
        self.set_values([] if value is None else [value], project)

    def set_values(self, values: Sequence[Model], project: Project | None = None) -> None:
        names, timeline = self.names, self._timeline
        if project is not None:
            self._timeline = project.timeline
            names = {key: list(items) for key, items in vars(project).items() if isinstance(items, dict)}
        if list(values) != self._models or names != self.names or timeline != self._timeline:
            self.names, self._models = names, list(values)
            self._show(self._committed())

    def value(self) -> Any:
        """The last valid model, or None."""
        return self._models[0] if self._models else None

    def values(self) -> list[Any]:
        return list(self._models)

    def is_valid(self) -> bool:
        """Whether the form shows what `value` gives."""
        return bool(self._models) and not self.complaints()

    def complaints(self) -> dict[str, str]:
        return {field.name: field.complaint.text() for field in self.walk() if field.complaint.text()}

    def refuse(self, reason: str | InputError) -> None:
        """For a receiver of `changed` that cannot take the edit: marks the field that was edited."""
        self._models = self._before
        self._edited.complaint.say(str(reason))

    def reset(self) -> None:
        """Drops whatever is half typed or wrong. Call it before showing other items."""
        for entry in self.findChildren(Entry):
            entry.abandon()
        for field in list(self.walk()):
            field.forget()
        self._models = []
        self._show(self._committed())

    def walk(self) -> Iterator[Field]:
        return self.root.walk()

    def field(self, name: str) -> Any:
        return next(field for field in self.walk() if field.name == name)

    def show_fields(self, **shown: object) -> None:
        """Shows or hides those of the named fields that the form has."""
        for field in self.walk():
            if field.name in shown:
                field.setVisible(bool(shown[field.name]))

    def make(self, spec: Spec, path: Path) -> Field:
        name = name_of(path)
        if spec.about.label and (label := _matching(self._labels, name)) is not None:
            spec = spec.described(label=label)
        if spec.type is str and (choices := _matching(self._choices, name)):
            spec = replace(spec, options=(Literal[tuple(choices)],))
        if spec.optional and len(spec.options) == 1 and _is_compound(spec):
            return OptionalField(self, spec, path)
        field: Field = (_matching(self._editors, name) or _field_class(spec))(self, spec, path)
        if spec.optional:
            field.placeholder = _(_matching(self._placeholders, name) or "")
        return field

    def wording(self, path: Path, value: Any) -> str:
        return _((_matching(self._choices, name_of(path)) or {}).get(value, str(value).replace("_", " ")))

    def edit(self, field: Field, change: Change) -> None:
        drafts = [self._applied(draft, field, change) for draft in self.root.values]
        self._edited = field
        try:
            models = [parse(self.model, draft) for draft in drafts]
        except InputError as error:
            # A wrong value elsewhere must not hold this edit back.
            models = self._edited_alone(field, change)
            if not models:
                self._show(drafts)
                self._complain(field, error)
                return
        if len(models) == len(self._models):
            models = list(map(typed_over, self._models, models))
        self._before, self._models = self._models, models
        self._show(self._committed())
        if models != self._before:
            self.changed.emit(models[0])
            self.all_changed.emit(models)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Fields come and go, so the order for Tab is taken from where they stand."""
        stops = [stop for stop in _in_reading_order(self) if stop.focusPolicy() & Qt.FocusPolicy.TabFocus]
        for first, second in pairwise(stops):
            self.setTabOrder(first, second)
        return super().focusNextPrevChild(forwards)

    def _applied(self, old: Any, field: Field, change: Change) -> Any:
        new = _changed(old, field.path, change)
        for group in self.walk():
            if isinstance(group, Group) and field in group.parts():
                new = _changed(new, group.path, partial(group.settle, step=field.path[-1]))
        return self._settle(old, new)

    def _edited_alone(self, field: Field, change: Change) -> list[Any]:
        committed = self._committed()
        if not all(isinstance(reduce(at, field.path[:-1], data), dict | list) for data in committed):
            return []  # the field belongs to a part that is not complete yet
        try:
            models = [parse(self.model, self._applied(data, field, change)) for data in committed]
        except InputError:
            return []
        return [] if models == self._models else models

    def _complain(self, field: Field, error: InputError) -> None:
        lacking = [part for part in self.walk() if part.is_lacking and not part.parts()]
        for part in lacking:
            part.complaint.say(_("Fill this in: until then the change is not applied."))
        if not lacking:
            here = re.escape(place(field.path)) + r"(, \(\w+\))?: "
            field.complaint.say(re.sub(f"^{here}", "", str(error)))

    def _committed(self) -> list[Any]:
        dumps = [model.model_dump(mode="json") for model in self._models]
        return dumps or [initial_value(self.root.spec, self.names)]

    def _show(self, drafts: list[Any]) -> None:
        self.root.display(drafts)
        for field in self.walk():
            if field.complaint.text():
                field.complaint.say("")
        self._warn()

    def _warn(self) -> None:
        """Each likely slip stands under the innermost field that holds it."""
        fields = {field.path: field for field in self.walk() if field.path}
        texts: dict[Path, str] = {}
        for slip in (slip for model in self._models for slip in slips_in(model, self._timeline)):
            within = (slip.path[:depth] for depth in range(len(slip.path), 0, -1))
            texts.setdefault(next((path for path in within if path in fields), ()), slip.text)
        for path, field in fields.items():
            field.warn(texts.get(path, ""))


class KindForms(QWidget):
    """A form for each kind of item, made when it is first needed. `form` is the one on show."""

    all_changed = Signal(list)

    def __init__(self, make: Callable[[str], ModelForm]) -> None:
        super().__init__()
        self._make = make
        self.form: ModelForm | None = None
        self.forms: dict[str, ModelForm] = {}
        self.rows = column(self)

    def set_values(self, items: Sequence[Any], project: Project | None = None) -> None:
        """Items of several kinds have no fields in common, and so no form."""
        kind = items[0].kind if len({item.kind for item in items}) == 1 else ""
        if kind and kind not in self.forms:
            self.forms[kind] = self._make(kind)
            self.forms[kind].all_changed.connect(self.all_changed)
            self.rows.addWidget(self.forms[kind])
        if self.form and self.form is not self.forms.get(kind):
            self.form.hide()
            self.form.reset()
        self.form = self.forms.get(kind)
        if self.form:
            self.form.set_values(items, project)
            self.form.show()

    def refuse(self, reason: str | InputError) -> None:
        if self.form:
            self.form.refuse(reason)

    def reset(self) -> None:
        if self.form:
            self.form.reset()


def _in_reading_order(widget: QWidget) -> Iterator[QWidget]:
    layout = widget.layout()
    for item in map(layout.itemAt, range(layout.count())) if layout else ():
        if item and (child := item.widget()) and child.isVisible():
            yield child
            yield from _in_reading_order(child)


def _is_compound(spec: Spec) -> bool:
    return not spec.is_quantity and (is_model(spec.type) or get_origin(spec.type) in (tuple, dict))


def _field_class(spec: Spec) -> type[Field]:
    if spec.is_quantity:
        return QuantityField
    if all(get_origin(option) is Literal for option in spec.options):
        return ChoiceField
    if len(spec.options) > 1:
        return UnionField
    if is_model(spec.type):
        return ModelField
    if get_origin(spec.type) is tuple:
        is_list = Ellipsis in get_args(spec.type)
        return (TicksField if spec.entries[0].words else ListField) if is_list else TupleField
    if get_origin(spec.type) is dict:
        return KeyedField if spec.entries[0].words else DictionaryField
    if spec.type is bool:
        return TickField
    return ChoiceField if spec.about.refers and spec.type is str else LineField


def _matching(table: Mapping[str, Any], name: str) -> Any:
    return next((entry for pattern, entry in table.items() if fnmatchcase(name, pattern)), None)


def _changed(data: Any, path: Path, change: Change) -> Any:
    """A copy of some JSON with one place changed."""
    if not path:
        return change(data)
    step = path[0]
    new = _changed(at(data, step), path[1:], change)
    if isinstance(step, int):
        return [new if index == step else entry for index, entry in enumerate(data or ())]
    return (data if isinstance(data, dict) else {}) | {step: new}
