"""The form of the annex, the site, the allowance and the edition. Its choices follow the annex."""

from collections.abc import Sequence
from typing import Any

from gui.forms.controls import Choice, Entry, Text, row
from gui.forms.field import Field
from gui.forms.layout import say
from gui.forms.model_form import FieldMaker, ModelForm
from solver.language import N_, _
from solver.project.annexes.annex import allowances, shipped_annexes
from solver.project.design import ZONED, Design
from solver.project.model import Project
from solver.questions.site import without_zones

_FIELDS = ("annex", "site", "allowance", "edition", "saturated")
_EDITIONS = {"2004": N_("2004, with A1 and A2"), "2025": N_("2025, in part")}
_EMPTY = {"site.peak_pressure": N_("worked out"), "site.accidental_snow": N_("by the annex")}
_MAP_LABELS = {"snow_zone": N_("Snow zone number"), "wind_zone": N_("Map’s wind speed")}


class OfferedField(Field):
    """One of the names that the form offers, or else a number from a map."""

    def build(self) -> None:
        unit = "m/s" if "wind" in self.name else ""
        self.choice = Choice(self.name, self.assign)
        self.entry = Entry(f"{self.name}.number", unit, lambda text: self.assign(text.strip() or None))
        label = _(_MAP_LABELS.get(str(self.path[-1]), ""))
        self._lines = row(self.label, self.choice, hint=self.hint), row(label, self.entry, hint=self.hint)
        self._offered: Sequence[tuple[Any, str]] = ()
        self.add(*self._lines)

    def offer(self, options: Sequence[tuple[Any, str]], empty: str, is_number: bool = False) -> None:
        self._offered = [(None, empty), *options]
        self._lines[0].setVisible(not is_number)
        self._lines[1].setVisible(is_number)
        self.setVisible(bool(options) or is_number)
        self.refresh()

    def refresh(self) -> None:
        value = self.values[0]
        self.choice.display(self._offered, value)
        self.entry.display(value if isinstance(value, str) else "")


class SiteForm(ModelForm):
    def __init__(self) -> None:
        offered = "annex", "allowance", *(f"site.{key}" for key in ZONED)
        editors: dict[str, FieldMaker] = dict.fromkeys(offered, OfferedField)
        super().__init__(
            Design,
            _FIELDS,
            choices={"edition": _EDITIONS},
            editors=editors,
            placeholders=_EMPTY,
            settle=_settled,
        )
        self._region = Text(quiet=True)
        self.field("site.snow_region").add(self._region)
        self.field("allowance").offer(
            [(key, _(one.name)) for key, one in allowances().items()], _("no allowance")
        )

    def show_project(self, project: Project) -> None:
        design, annex = project.design, project.design.country
        self.set_value(design)
        countries: list[tuple[Any, str]] = sorted(
            ((code, _(one.name)) for code, one in shipped_annexes().items()), key=lambda option: option[1]
        )
        if annex and annex is design.annex:
            countries.append((annex.model_dump(mode="json"), _("{name} (the office’s)", name=annex.name)))
        self.field("annex").offer(countries, _("none: recommended values"))
        nearest = annex.terrains.get(project.roof.terrain if project.roof else "II") if annex else None
        for key, part in ZONED.items():
            names = [(name, _(name)) for name in annex.names(part)] if annex else []
            empty = _("as the roof’s: {name}", name=_(nearest or "")) if key == "terrain" else _("choose")
            self.field(f"site.{key}").offer(names, empty, bool(annex and annex.numbers(part)))
        regions = [_(group.region) for group in annex.accidental_snow if group.region] if annex else []
        say(self._region, _("That is {region}.", region=", ".join(regions)))
        is_wet = design.edition == "2025" and project.analysis.service_class == 3
        self.show_fields(**{"site.snow_region": regions, "saturated": is_wet})


def _settled(old: Any, new: Any) -> Any:
    return new if new["annex"] == old["annex"] else new | {"site": without_zones(new["site"])}
