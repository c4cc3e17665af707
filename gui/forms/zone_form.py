"""The form of decay zones, under a picture of what is left."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, cast

from PySide6.QtWidgets import QWidget

from gui.forms.controls import MIXED, Choice, Text, common, group, row
from gui.forms.cross_section import CrossSection
from gui.forms.depth_plot import DepthPlot
from gui.forms.field import Field, Host, number_text
from gui.forms.groups import Group, at
from gui.forms.item_form import ItemForm
from gui.forms.layout import push_button
from gui.forms.model_form import ModelForm
from gui.forms.quantity_field import QuantityField
from gui.forms.spec import Spec, specs_of
from gui.text import plain_tip
from solver.errors import InputError
from solver.language import N_, _
from solver.project.decay import SIDES, Face, Side, Zone
from solver.project.edits import revised
from solver.project.geometry import lying_at
from solver.project.leicester import (
    CAVEAT,
    Exposure,
    assumed_rate,
    first_exposure,
    free_face_geometry,
    species_classes,
)
from solver.project.messages import parse
from solver.project.model import Project
from solver.project.new import active_rate, usual_size
from solver.project.numbers import format_number
from solver.project.references import Path
from solver.structure.decay import loss_at
from solver.structure.profile import PLAIN, Profile, profile_of
from solver.views.readout import what_is_left

_GROWTH = [
    (None, _("arrested")),
    ("rate", _("active: typed rate")),
    ("leicester", _("active: Leicester model")),
]
_ALTERNATIVES = ({"species", "durability_class"}, {"climate", "rain_hours"})


class LossField(Group):
    """The loss from one face or from the core: what was measured, and how it grows."""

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


class ZoneForm(ItemForm):
    collection = "decay"

    def build(self) -> list[QWidget]:
        self.picture, self.left, self.plot = CrossSection(), Text(name="left"), DepthPlot(self.document)
        self.plot.setToolTip(plain_tip(_("Lines: at mean values. Bands: nine in ten depths lie within.")))
        self._pictures = group(self.picture, self.left, self.plot)
        species = {name: _("{name} (class {n})", name=_(name), n=n) for name, n in species_classes().items()}
        self.form = ModelForm(
            Zone,
            settle=self._activated,
            labels={"faces.*.depth": N_("Measured depth")},
            placeholders={"stop": N_("never")},
            choices={"*.species": species},
            editors=dict.fromkeys([*(f"faces.{side}" for side in SIDES), "core"], self._loss_field),
        )
        copy = _("Copy the first face to all four")
        self.all_round = push_button(copy, lambda: self.change_each(_on_all_faces), name="all_faces")
        self.form.field("faces").add(self.all_round)
        self.document.year_changed.connect(self._show_year)
        self.document.decay_updated.connect(self._show_decay)
        return [self._pictures, self.form]

    def refresh(self, items: list[Zone]) -> None:
        project = self.document.project
        starts = [project.start_of(zone.model_copy(update={"start": None})) for zone in items]
        lengths = [round(project.length(zone.member), 3) for zone in items]
        self.form.field("start").set_placeholder(number_text(common(starts)))
        self.form.field("to").set_placeholder(number_text(common(lengths)))
        for field in self.form.walk():
            if isinstance(field, QuantityField) and field.path[-1] == "lag":
                field.inherit(_usual_lags(items, field.path))
        self.all_round.setVisible(all(zone.faces for zone in items))
        self._pictures.setVisible(len(items) == 1)
        self._show_decay()

    def _show_decay(self) -> None:
        project, decay = self.document.project, self.document.updated_decay
        if len(self.names) == 1 and (name := self.names[0]) in project.decay:
            self.plot.set_zone(project, decay.zone(project, name), decay.courses_of(project, name))
            self._show_year()

    def _activated(self, old: Any, new: Any) -> Any:
        """A face or a core that is ticked starts as active rot."""

        def active(side: str, before: Any, loss: Any) -> Any:
            if before or not loss:
                return loss
            return loss | {"rate": active_rate(self.document.project, self._member(), side).as_json()}

        faces = {side: active(side, old["faces"].get(side), face) for side, face in new["faces"].items()}
        return new | {"faces": faces, "core": active("core", old["core"], new["core"])}

    def _loss_field(self, host: Host, spec: Spec, path: Path) -> Field:
        field = LossField(host, spec, path)
        field.size_of_section = lambda: usual_size(self.document.project, self._member())
        return field

    def _member(self) -> str:
        return self.document.project.decay[self.names[0]].member

    def _show_year(self) -> None:
        project, year = self.document.project, self.document.year
        if len(self.names) != 1 or self.names[0] not in project.decay:
            return
        name, decay = self.names[0], self.document.updated_decay
        section = project.sections.get(project.members[self._member()].section or "")
        loss = loss_at(project, decay.zone(project, name), year)
        profile = _profile_at(project, project.decay[name])
        self.picture.display(section, loss, profile)
        self.plot.set_year(year)
        if section is None:
            self.left.setText(_("Give the member a section to see what is left of it."))
            return
        self.left.setText(what_is_left(section, loss, profile, year, decay.remark(project, name)))


def _profile_at(project: Project, zone: Zone) -> Profile:
    """Of its middle. A defect that does not fit is refused in its own form."""
    at = sum(project.extent(zone)) / 2
    try:
        return profile_of(project, zone.member, at, at, lying_at(project, "defects", zone.member, at))
    except InputError:
        return PLAIN


def _usual_lags(zones: list[Zone], path: Path) -> list[Any]:
    losses = [zone.core if path[0] == "core" else zone.faces.get(cast(Side, path[1])) for zone in zones]
    return [loss.model_copy(update={"lag": None}).effective_lag if loss else None for loss in losses]


def _on_all_faces(zone: Zone) -> Zone:
    source = next(side for side in SIDES if side in zone.faces)
    return revised(zone, faces={side: _turned(zone.faces[source], source, side) for side in SIDES})


def _turned(face: Face, source: Side, side: Side) -> Face:
    """A free face's geometry factor follows the way in which it looks; one that was typed stays."""
    if face.leicester is None or face.leicester.geometry != free_face_geometry(source):
        return face
    return revised(face, leicester=revised(face.leicester, geometry=free_face_geometry(side)))
