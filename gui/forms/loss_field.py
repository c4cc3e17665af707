"""The loss from one face or from the core: what was measured, and how it grows."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from gui.forms.controls import MIXED, Choice, Text, common, row
from gui.forms.field import Field
from gui.forms.groups import Group, at
from gui.forms.spec import specs_of
from solver.errors import InputError
from solver.language import _
from solver.project.leicester import CAVEAT, Exposure, assumed_rate, first_exposure
from solver.project.messages import parse
from solver.project.numbers import format_number

_GROWTH = [
    (None, _("arrested")),
    ("rate", _("active: typed rate")),
    ("leicester", _("active: Leicester model")),
]
_ALTERNATIVES = ({"species", "durability_class"}, {"climate", "rain_hours"})


class LossField(Group):
    size_of_section: Callable[[], tuple[float, float]]  # set by the zone's form

    def build(self) -> None:
        specs = specs_of(self.spec.type)
        keys = [key for key in ("width", "depth", "rate", "lag", "origin", "note") if key in specs]
        self.add_fields({key: specs[key] for key in keys})
        self.rate, self.lag = (self.fields[keys.index(key)] for key in ("rate", "lag"))
        self.growth = Choice(
            f"{self.name}.growth", lambda growth: self.edit(lambda old: self._grown(old, growth))
        )
        self.rows.insertWidget(self.rows.indexOf(self.rate), row(_("Growth"), self.growth))
        self.exposure: Field | None = None

    def parts(self) -> Sequence[Field]:
        is_modelled = all(at(value, "leicester") for value in self.values)
        return [*self.fields, self.exposure] if self.exposure and is_modelled else self.fields

    def refresh(self) -> None:
        super().refresh()
        growth = common([_growth_of(value) for value in self.values])
        self.growth.display(_GROWTH, growth)
        self.rate.setVisible(growth == "rate")
        self.lag.setVisible(growth not in (None, MIXED))
        if self.exposure:
            self.exposure.setVisible(growth == "leicester")
        if growth == "leicester":
            if self.exposure is None:
                spec = replace(specs_of(self.spec.type)["leicester"], optional=False)
                self.exposure = _ExposureField(self.host, spec, (*self.path, "leicester"))
                self.rows.insertWidget(self.rows.indexOf(self.lag), self.exposure)
            self.exposure.display([value["leicester"] for value in self.values])

    def _grown(self, old: Any, growth: str | None) -> Any:
        if growth == _growth_of(old):
            return old
        arrested = (old or {}) | {"rate": None, "leicester": None}
        exposure = _exposure_in(at(old, "leicester")) or first_exposure(
            str(self.path[-1]), self.size_of_section()
        )
        if growth == "leicester":
            return arrested | {"leicester": exposure.model_dump(mode="json")}
        if growth == "rate":
            return arrested | {"rate": assumed_rate(exposure).as_json()}
        return arrested | {"lag": None}


class _ExposureField(Group):
    """The species and the class replace each other, as do the zone and the hours of rain."""

    def build(self) -> None:
        self.add(Text(_(CAVEAT), quiet=True))
        self.add_fields(specs_of(Exposure))
        self.product = Text(name=f"{self.name}.rate")
        self.add(self.product)

    def refresh(self) -> None:
        super().refresh()
        exposure = _exposure_in(common(self.values))
        self.product.setVisible(exposure is not None)
        if exposure:
            factors = " × ".join(f"{key}\u00a0{format_number(k, 3)}" for key, k in exposure.factors().items())
            self.product.setText(f"{factors} = {exposure.rate().mean:.3f}\u00a0{_('mm/year')}")

    def settle(self, value: Any, step: str | int) -> Any:
        rivals = next((pair - {step} for pair in _ALTERNATIVES if step in pair), ())
        return value if at(value, step) is None else value | dict.fromkeys(rivals)


def _growth_of(value: Any) -> str | None:
    return next((key for key in ("rate", "leicester") if at(value, key) is not None), None)


def _exposure_in(value: Any) -> Exposure | None:
    try:
        return parse(Exposure, value) if isinstance(value, dict) else None
    except InputError:
        return None
