"""The roof's form: five numbers first, and the rest once they are given."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from gui.forms.controls import Choice, Entry, Rows, Text, remove_button, row
from gui.forms.field import Field, LineField, number_text
from gui.forms.groups import Group, at
from gui.forms.layout import say
from gui.forms.model_form import FieldMaker, ModelForm
from gui.forms.spec import specs_of
from gui.text import plain_tip
from solver.errors import InputError
from solver.language import N_, _
from solver.project.edits import unused_name
from solver.project.model import Project
from solver.project.numbers import parse_number, parse_whole_number
from solver.project.roof import TERRAINS, WHOLE_COVERING, Period, Roof, coverings
from solver.years import when

_FIRST = N_("Roof and site")
_WALLS = "open_sides", "blockage"
_SECTIONS = {
    _FIRST: ("spacing", "covering", "ground_snow", "wind_speed", "height", "terrain"),
    N_("Purlins"): ("applied", "purlins"),
    N_("Ceiling, attic and upkeep"): ("ceiling", "attic", "attic_category", "upkeep", "upkeep_point"),
    N_("Years, of loads that came or went"): ("layer_years", "ceiling_years", "attic_years"),
    N_("Snow"): ("exposure", "thermal", "snow_held", "snow_duration", "parapets", "taller_buildings"),
    N_("Wind"): (*_WALLS, "length", "orography", "near_gable", "wind_cases", "wind_duration"),
    N_("Scatter, for β"): ("permanent_cov", "snow_cov", "wind_cov", "imposed_cov"),
    "": ("roles", "origin", "note"),
}
_CHOICES: dict[str, dict[Any, str]] = {
    "terrain": TERRAINS,
    "attic_category": {
        "A": N_("A: home"),
        "B": N_("B: office"),
        "C": N_("C: assembly"),
        "D": N_("D: shop"),
        "E": N_("E: storage"),
    },
    "snow_duration": {"medium": N_("medium, or the annex's")},
    "wind_duration": {"short": N_("short, or the annex's")},
    "open_sides": {"none": N_("none: closed"), "gable": N_("one gable"), "all": N_("all: no walls")},
    "roles.*": {
        "ceiling": N_("carries the ceiling"),
        "bare": N_("carries no roof"),
        "wall": N_("carries a wall"),
        "post": N_("free post in the wind"),
    },
}
_LABELS = {"roles": N_("Members' roles"), "ceiling_years": N_("Ceiling"), "attic_years": N_("Attic load")}
_TYPED = N_("Other")
_UNDATED = N_("Date a new load: one without a year is credited as borne since {year}, which flatters β.")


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


class RoofForm(ModelForm):
    def __init__(self) -> None:
        fields = [name for names in _SECTIONS.values() for name in names]
        editors: dict[str, FieldMaker] = {"covering": CoveringField, "purlins": PurlinsField}
        editors |= {"layer_years": LayerYearsField, "*_years": YearsField}
        super().__init__(
            Roof, fields, choices=_CHOICES, editors=editors, labels=_LABELS, settle=_with_layer_years
        )
        self.field("snow_duration").add(Text(_("Accidental snow is set on the Site page."), quiet=True))
        self.undated = Text(quiet=True)
        self.field("layer_years").add_above(self.undated)
        for title, names in _SECTIONS.items():
            if title:
                heading = Text(_(title), bold=True)
                heading.setContentsMargins(0, 0 if title == _FIRST else 10, 0, 0)
                self.field(names[0]).add_above(heading)

    def show_roof(self, project: Project) -> None:
        roof = project.roof
        self.set_value(roof, project)
        self.field("layer_years").show_layers(list(roof.layers) if roof else [])
        timeline = project.timeline
        years = timeline.unchanged_years if timeline and project.analysis.survival else range(0)
        say(self.undated, _(_UNDATED, year=when(years.start)) if years else "")
        needed = {
            "purlins": roof and roof.applied == "at purlins",
            "blockage": roof and roof.open_sides == "all",
            "ceiling_years": roof and roof.ceiling,
            "attic_years": roof and roof.attic,
        }
        for field in self.root.fields:
            field.setVisible(bool(needed.get(field.name, roof)) or field.name in _SECTIONS[_FIRST])


def _with_layer_years(old: Any, new: Any) -> Any:
    """A layer's years leave with it, and stay with one weight that becomes the first of several."""
    years, covering = dict(new["layer_years"]), new["covering"]
    if isinstance(covering, dict) and not isinstance(old["covering"], dict) and WHOLE_COVERING in years:
        years[_TYPED] = years.pop(WHOLE_COVERING)
    layers = covering if isinstance(covering, dict) else (WHOLE_COVERING,)
    dated = (name for name in layers if set(years.get(name, {}).values()) - {None})
    return new | {"layer_years": {name: years[name] for name in dated}}


class CoveringField(LineField):
    """One number, or layers from the list whose sum it is. Each layer's weight can be changed."""

    def build(self) -> None:
        super().build()
        self._layers, self.choice = Rows(self._layer_row), Choice("covering.add", self._add_layer)
        self.add(self._layers, row("", self.choice))

    def refresh(self) -> None:
        value = self.values[0]
        layers = value if isinstance(value, dict) else {}
        self.entry.display(number_text(sum(layers.values()) if isinstance(value, dict) else value))
        self.entry.setEnabled(not layers)
        self.choice.display(
            [(name, f"{_(name)}: {load:g} kN/m²") for name, load in coverings().items()], None
        )
        self.choice.setPlaceholderText(_("Add a layer…"))
        self._layers.keep(layers)
        for name, line in self._layers.shown.items():
            line.findChild(Entry).display(number_text(layers[name]))

    def _layer_row(self, name: str) -> QWidget:
        entry = Entry(
            f"covering.{name}", "kN/m²", lambda text: self.edit(lambda old: old | {name: parse_number(text)})
        )
        line = row(_(name), entry, remove_button(entry.objectName(), lambda: self._remove(name)))
        line.setContentsMargins(10, 0, 0, 0)
        return line

    def _add_layer(self, name: str) -> None:
        old = self.values[0]
        layers = old if isinstance(old, dict) else {_TYPED: old} if old else {}
        self.assign(layers | {unused_name(name, layers): coverings()[name]})

    def _remove(self, name: str) -> None:
        self.assign({other: load for other, load in self.values[0].items() if other != name} or 0.0)


class PurlinsField(Field):
    """A list of numbers on one line."""

    def build(self) -> None:
        self.entry = Entry(self.name, N_("% of slope"), self._enter)
        self.add_row(self.entry)

    def refresh(self) -> None:
        self.entry.display("; ".join(map(number_text, self.values[0] or ())))

    def _enter(self, text: str) -> None:
        try:
            self.assign([parse_number(part) for part in re.split(r",\s+|[;\s]+", text) if part])
        except InputError as error:
            self.complaint.say(_("{error}. Put semicolons between the places.", error=error))
