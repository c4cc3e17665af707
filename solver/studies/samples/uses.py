"""The inputs of a project that a sample can give, and the units that each accepts."""

import re
from dataclasses import dataclass

from solver.errors import InputError
from solver.language import _
from solver.probability.distributions import Array
from solver.project.fields import about
from solver.project.materials import DERIVED_PROPERTIES, REFERENCE_PROPERTIES, Material
from solver.project.model import Project
from solver.project.tables import Column
from solver.project.tables.units import KINDS, conversion, kind_of, plain
from solver.studies.samples.summary import SampleFit

WATER = "mm water"


@dataclass(frozen=True)
class Use:
    collection: str
    name: str
    field: str
    label: str
    unit: str  # an action's value has none
    is_maxima: bool

    @property
    def key(self) -> str:
        return ".".join(filter(None, (self.collection, self.name, self.field)))

    @property
    def units(self) -> list[str]:
        """Those that the column may be in."""
        kinds = [kind_of(self.unit) or ""] if self.unit else ["pressure", "speed", "line load", "force"]
        return [unit for kind in kinds for unit in KINDS[kind]]

    def unit_of(self, column: Column) -> str:
        """Millimetres of snow are a load only if the heading says that they are of water."""
        is_water = column.unit == "mm" and re.search(r"swe|water|wasser", plain(column.heading))
        return WATER if is_water else column.unit


def uses(project: Project) -> list[Use]:
    found = [
        Use("materials", name, key, f"{name}: {_(shown.label).lower()}", shown.unit, False)
        for name in project.materials
        for key in REFERENCE_PROPERTIES + DERIVED_PROPERTIES
        if (shown := about(Material.model_fields[key]))
    ]
    if project.roof:
        found.append(Use("roof", "", "ground_snow", _("Roof: ground snow sk"), "kN/m²", True))
        found.append(Use("roof", "", "wind_speed", _("Roof: wind speed vb"), "m/s", True))
    return found + [
        Use("actions", name, "value", _("Action {name}", name=name), "", not action.is_permanent)
        for name, action in project.actions.items()
    ]


def find_use(project: Project, key: str) -> Use:
    known = {use.key: use for use in uses(project)}
    if key not in known:
        message = _("the project has no input '{key}': choose one of {known}")
        raise InputError(message.format(key=key, known=", ".join(known) or _("its own")))
    return known[key]


def in_unit(sample: SampleFit, unit: str, use: Use) -> Array:
    if unit not in use.units:
        text = _("column '{heading}' is in {unit}: choose one in {options}, or correct the unit")
        if not unit:
            text = _("column '{heading}' names no unit: state it, as one of {options}")
        raise InputError(text.format(heading=sample.column.heading, unit=unit, options=", ".join(use.units)))
    return sample.values * conversion(unit, use.unit)
