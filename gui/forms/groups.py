"""Fields made of other fields: models, pairs, optional parts and unions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, get_args

from gui.forms.controls import MIXED, Choice, Text, common, discard, embolden
from gui.forms.field import Field, TickField
from gui.forms.spec import Spec, initial_value, is_model, specs_of
from gui.text import plain_tip
from solver.language import _
from solver.project.fields import title_of

_SEPARATION = 6  # px above a heading


def at(value: Any, step: str | int) -> Any:
    """An entry of some JSON, or None."""
    if isinstance(value, dict):
        return value.get(step)
    return value[step] if isinstance(value, list) and isinstance(step, int) and step < len(value) else None


class Group(Field):
    """Shows each of `fields` its own entry of the value."""

    def build(self) -> None:
        self.fields: list[Field] = []

    def parts(self) -> Sequence[Field]:
        return self.fields

    def refresh(self) -> None:
        for field in self.fields:
            field.display([at(value, field.path[-1]) for value in self.values])

    def settle(self, value: Any, step: str | int) -> Any:
        """The value after its entry `step` was edited, with whatever must follow from that."""
        return value

    def add_heading(self) -> None:
        if self.label:
            heading = Text(self.label, bold=True)
            heading.setToolTip(plain_tip(self.hint))
            heading.setContentsMargins(0, _SEPARATION, 0, 0)
            self.add(heading)

    def add_fields(self, specs: Mapping[Any, Spec]) -> None:
        """`specs` go by their step from this place in the JSON."""
        self.fields = [self.host.make(spec, (*self.path, step)) for step, spec in specs.items()]
        self.add(*self.fields)


class ModelField(Group):
    def build(self) -> None:
        self.add_heading()
        self.add_fields(specs_of(self.spec.type))
        if self.label:
            self.rows.setContentsMargins(0, 0, 0, _SEPARATION)


class TupleField(Group):
    """A list of fixed length."""

    def build(self) -> None:
        parts = enumerate(self.spec.entries)
        self.add_fields({index: part.described(label=f"{self.label} {index + 1}") for index, part in parts})


class OptionalField(TickField):
    """A part that is ticked to be there. Its fields are made when first needed."""

    inner: Field | None = None

    def parts(self) -> Sequence[Field]:
        return [self.inner] if self.inner and None not in self.values else []

    def refresh(self) -> None:
        self.tick.display(common([value is not None for value in self.values]))
        present = None not in self.values
        embolden(self.tick, present)  # it heads its fields
        if present and self.inner is None:
            self.inner = self.host.make(replace(self.spec.nested, optional=False), self.path)
            self.inner.rows.setContentsMargins(0, 0, 0, _SEPARATION)
            self.add(self.inner)
        if self.inner:
            self.inner.setVisible(present)
            if present:
                self.inner.display(self.values)

    def _tick(self, on: bool) -> None:
        fresh = initial_value(self.spec, self.host.names)
        self.edit(lambda old: (fresh if old is None else old) if on else None)


class UnionField(Field):
    """A choice between words and kinds of value, with the fields of the chosen kind below it."""

    def build(self) -> None:
        self.inner: Field | None = None
        self._shown: Any = None
        self.kinds = [option for option in self.spec.options if not self.spec.part(option).words]
        quantities = (float | kind for kind in self.kinds if self.spec.part(float | kind).is_quantity)
        if float in self.kinds and (quantity := next(quantities, None)):
            self.kinds = [quantity, *(kind for kind in self.kinds if kind not in get_args(quantity))]
        self.choice = Choice(f"{self.name}.type", self._choose)
        self.add_row(self.choice)
        self._pending: Any = None  # a kind that is chosen but has no value yet

    def parts(self) -> Sequence[Field]:
        return [self.inner] if self.inner else []

    def forget(self) -> None:
        self._pending = None

    def refresh(self) -> None:
        kind = common([self._kind_of(value) for value in self.values])
        self.choice.display(self.options() + [(option, self._title(option)) for option in self.kinds], kind)
        if kind != self._shown:
            if self.inner:
                discard(self.inner, self.rows)
            self._shown, self.inner = kind, None
            if kind is not MIXED and kind in self.kinds:
                spec = self.spec.part(kind).nested
                is_single = not (is_model(kind) or self._is_list(kind))  # the row above has its label
                self.inner = self.host.make(
                    spec.described(label=_("Value")) if is_single else spec, self.path
                )
                self.add(self.inner)
        if self.inner:
            self.inner.display(self.values)

    def _title(self, kind: Any) -> str:
        if is_model(kind):
            return _(title_of(kind))
        return _("each its own") if self._is_list(kind) else _("text") if kind is str else _("a value")

    def _is_list(self, kind: Any) -> bool:
        return isinstance(initial_value(self.spec.part(kind), {}), list)

    def _kind_of(self, value: Any) -> Any:
        if value is None:
            return self._pending
        if value in self.spec.words:
            return value
        models = [kind for kind in self.kinds if is_model(kind)]
        if isinstance(value, dict):
            for model in models:
                specs = specs_of(model)
                tags = {key: spec.words for key, spec in specs.items() if len(spec.words) == 1}
                if set(specs) == set(value) and all(value[key] in words for key, words in tags.items()):
                    return model
        plain = (kind for kind in self.kinds if kind not in models)
        return next((kind for kind in plain if self._is_list(kind) == isinstance(value, list)), None)

    def _choose(self, kind: Any) -> None:
        fresh = initial_value(self.spec.part(kind), self.host.names) if kind in self.kinds else kind
        self._pending = kind if fresh is None else None

        def change(old: Any) -> Any:
            if isinstance(old, dict) and isinstance(fresh, dict):
                specs = specs_of(kind)
                return fresh | {k: old[k] for k in fresh if old.get(k) is not None and not specs[k].words}
            return fresh

        self.edit(change)
