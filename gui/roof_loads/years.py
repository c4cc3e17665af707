"""The years in which the roof's layers, its ceiling and its attic load were there."""

from collections.abc import Sequence
from functools import partial

from gui.forms.controls import Entry, Rows, row
from gui.forms.field import Field, number_text
from gui.forms.groups import Group, at
from gui.forms.spec import specs_of
from gui.text import plain_tip
from solver.language import _
from solver.project.numbers import parse_whole_number
from solver.project.roof import Period


class YearsField(Field):
    """A `Period` on one line."""

    def build(self) -> None:
        self.entries = {
            key: Entry(f"{self.name}.{key}", act=partial(self._enter, key)) for key in specs_of(Period)
        }
        self.add(row(self.label, *self.entries.values()))
        for key, entry in self.entries.items():
            entry.setToolTip(plain_tip(_(specs_of(Period)[key].about.help)))
            entry.setAccessibleName(f"{self.label}, {_(key)}")

    def refresh(self) -> None:
        for key, entry in self.entries.items():
            entry.display(number_text(at(self.values[0], key)), _(key))

    def _enter(self, key: str, text: str) -> None:
        self.edit(lambda old: (old or {}) | {key: parse_whole_number(text) if text.strip() else None})

    @property
    def is_lacking(self) -> bool:
        return False


class LayerYearsField(Group):
    """A line for each layer of the covering."""

    def build(self) -> None:
        super().build()
        self._lines = Rows(self._line)
        self.add(self._lines)

    def show_layers(self, layers: Sequence[str]) -> None:
        self._lines.keep(layers)
        self.fields = list(self._lines.shown.values())
        self.refresh()

    def _line(self, name: str) -> YearsField:
        return YearsField(
            self.host, self.spec.described(label=name[:1].upper() + name[1:]), (*self.path, name)
        )
