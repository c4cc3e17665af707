"""A field shows one place in the JSON of one or many models, and asks its form to change that place."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, Protocol

from PySide6.QtWidgets import QWidget

from gui.forms.controls import (
    MIXED,
    MIXED_TEXT,
    Caution,
    Choice,
    Complaint,
    Entry,
    Tick,
    column,
    common,
    group,
    row,
)
from gui.forms.spec import Spec
from solver.errors import InputError
from solver.language import _
from solver.project.numbers import format_number, parse_number, parse_whole_number
from solver.project.references import Path

Change = Callable[[Any], Any]


class Host(Protocol):
    """The form, as its fields see it."""

    names: dict[str, list[str]]

    def make(self, spec: Spec, path: Path) -> "Field": ...

    def edit(self, field: "Field", change: Change) -> None: ...

    def wording(self, path: Path, value: Any) -> str: ...


def name_of(path: Path) -> str:
    """A place in the JSON as a control's name: ("loads", 0, "fy") as 'loads.0.fy'."""
    return ".".join(map(str, path))


def number_text(value: Any, digits: int = 7) -> str:
    """`value` to so many significant `digits`; empty for None and MIXED."""
    return "" if value is None or value is MIXED else format_number(value, digits)


class Field(QWidget):
    def __init__(self, host: Host, spec: Spec, path: Path) -> None:
        super().__init__()
        self.host, self.spec, self.path, self.name = host, spec, path, name_of(path)
        self.label, self.hint = _(spec.about.label), _(spec.about.help)
        self.values: Sequence[Any] = [None]
        self.placeholder = ""
        self.complaint = Complaint(f"{self.name}.error")
        self.rows = column(self, self.complaint)
        self.caution: Caution | None = None
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        raise NotImplementedError

    def parts(self) -> Sequence["Field"]:
        """The fields within this one that are in use."""
        return ()

    def walk(self) -> Iterator["Field"]:
        yield self
        for part in self.parts():
            yield from part.walk()

    def display(self, values: Sequence[Any]) -> None:
        self.values = values
        self.refresh()

    def set_placeholder(self, text: str) -> None:
        """What holds while the field is empty."""
        if text != self.placeholder:
            self.placeholder = text
            self.refresh()

    def warn(self, text: str) -> None:
        """Of a likely slip. Few fields ever do, so the label is made when it is first needed."""
        if text and self.caution is None:
            self.caution = Caution(f"{self.name}.warning")
            self.rows.insertWidget(self.rows.indexOf(self.complaint) + 1, self.caution)
        if self.caution:
            self.caution.say(text)

    def forget(self) -> None:
        """Called when the form turns to other items."""

    def add(self, *widgets: QWidget) -> None:
        for widget in widgets:
            self.rows.insertWidget(self.rows.indexOf(self.complaint), widget)

    def add_row(self, *widgets: QWidget) -> None:
        self.add(row(self.label, *widgets, hint=self.hint))

    def add_above(self, widget: QWidget) -> None:
        self.rows.insertWidget(0, widget)

    def edit(self, change: Change) -> None:
        """A `change` that cannot read what was typed raises an InputError, which is shown here."""
        try:
            self.host.edit(self, change)
        except InputError as error:
            self.complaint.say(error)

    def assign(self, value: Any) -> None:
        self.edit(lambda _old: value)

    def clear(self) -> None:
        self.assign(None if self.spec.optional else self.spec.default)

    def options(self) -> list[tuple[Any, str]]:
        """For a choice: nothing, if that is allowed, and a Literal's values."""
        empty = [(None, self.placeholder or "–")] if self.spec.optional else []
        return [*empty, *((word, self.host.wording(self.path, word)) for word in self.spec.words)]

    @property
    def is_lacking(self) -> bool:
        return not self.spec.optional and None in self.values


class LineField(Field):
    """A number, a year or a text."""

    def build(self) -> None:
        self.entry = Entry(self.name, self.spec.about.unit, self._enter)
        self.add_row(self.entry)

    def refresh(self) -> None:
        value = common(self.values)
        text = value if isinstance(value, str) else number_text(value)
        self.entry.display(text, MIXED_TEXT if value is MIXED else self.placeholder)

    def _enter(self, text: str) -> None:
        if self.spec.type is str:
            self.assign(text or (None if self.spec.optional else ""))
        elif not text.strip():
            self.clear()
        else:
            self.edit(lambda _old: parse_whole_number(text) if self.spec.type is int else parse_number(text))


class ChoiceField(Field):
    """One of a Literal's values, or a name from the project."""

    def title(self, name: str) -> str:
        return name

    def build(self) -> None:
        self.choice = Choice(self.name, self.assign)
        self.add_row(self.choice)

    def refresh(self) -> None:
        value = common(self.values)
        names = [] if self.spec.words else self.host.names.get(self.spec.about.refers, [])
        if isinstance(value, str) and value not in names and not self.spec.words:
            names = [*names, value]
        self.choice.display([*self.options(), *((name, self.title(name)) for name in names)], value)


class TickField(Field):
    def build(self) -> None:
        self.tick = Tick(self.name, self.label, self.hint, self._tick)
        self.add(self.tick)

    def _tick(self, on: bool) -> None:
        self.assign(on)

    def refresh(self) -> None:
        self.tick.display(common(self.values))


class TicksField(Field):
    """Any of a Literal's values, as a list."""

    def build(self) -> None:
        self.ticks = {
            word: Tick(
                f"{self.name}.{word}", self.host.wording(self.path, word), act=partial(self._tick, word)
            )
            for word in self.spec.entries[0].words
        }
        ticks = self.ticks.values()
        self.add_row(*(ticks if len(ticks) <= 3 else [group(*ticks)]))

    def refresh(self) -> None:
        for word, tick in self.ticks.items():
            tick.display(common([word in (value or ()) for value in self.values]))

    def _tick(self, word: Any, on: bool) -> None:
        self.edit(lambda old: [w for w in self.ticks if (on if w == word else w in (old or ()))])
