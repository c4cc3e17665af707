"""An annex as its file has it: groups of rules, each group marked with how sure it is."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, StrictBool, TypeAdapter, model_validator

from solver.errors import InputError
from solver.language import N_, _, listed, suggestion
from solver.probability.formula import Formula
from solver.project.fields import About, Either, Model, Name, Number, Positive
from solver.project.messages import parse
from solver.project.roof import Terrain
from solver.resources import RESOURCES, data_table

STANDS_IN = N_("recommended value stands in")
OFFICE = N_("the office’s file")
OVERRULED = N_("set by the engineer")
RECALLED = N_("recalled")
MARKS = (N_("two sources"), N_("one source"), RECALLED, OFFICE, STANDS_IN)  # the surest first

_Text = Annotated[str, Field(max_length=500)]
_Points = Annotated[tuple[tuple[Number, Number], ...], Field(min_length=2, max_length=100)]
# The variables that each part's formulas may use. Z is a zone that is a number.
_VARIABLES = {
    "ground_snow": ("A", "Z"),
    "accidental_snow": ("A", "sk"),
    "wind_speed": ("A", "Z"),
    "pressure_factor": ("A",),
    "exposure": ("z",),
}


class Roughness(Model):
    """A terrain with the logarithmic profile of EN 1991-1-4 4.3 to 4.5."""

    z0: Annotated[Positive, Field(le=3), About("z0", "m")]
    zmin: Annotated[Positive, Field(le=50), About("zmin", "m")]
    kr: Annotated[Positive | None, Field(le=1)] = None  # by (4.5) if empty
    kl: Annotated[Positive | None, Field(le=2)] = None  # the turbulence factor over co; 1/co if empty
    density: Annotated[Number, Field(ge=1, le=1.5)] = 1.25  # of air, kg/m³

    @model_validator(mode="after")
    def _is_above_its_roughness(self) -> Self:
        if self.zmin <= self.z0:
            raise ValueError(_("zmin must be above z0: correct one of the two"))
        return self


class Rules(Model):
    """By zone, terrain or key; "*" is every zone. They hold above `above` and up to `up_to`.

    Those are altitudes, but for `exposure` heights above the ground. A rule is a number, a formula, points
    to interpolate between, or null where the annex gives no value.
    """

    mark: Literal["two sources", "one source", "recalled"] = "recalled"
    above: Annotated[Number | None, About("Above", "m")] = None
    up_to: Annotated[Number | None, About("Up to", "m")] = None
    numbers: tuple[Number, Number] | None = None  # the zone is a number between these
    region: _Text = ""  # where alone they hold
    note: _Text = ""
    rules: dict[Name, Either[StrictBool | Number | _Text | _Points | None, Roughness]]

    def holds(self, level: float) -> bool:
        """At this `level` in m: an altitude, or for `exposure` a height above the ground."""
        return (self.above is None or level > self.above) and (self.up_to is None or level <= self.up_to)


_Groups = Annotated[tuple[Rules, ...], Field(max_length=50)]


class Found(NamedTuple):
    rule: Any
    mark: str
    note: str = ""


class Annex(Model):
    """Of two groups that both hold, the later one counts."""

    code: Annotated[str, Field(min_length=1, max_length=20)]
    name: Name
    source: _Text = ""
    ground_snow: _Groups = ()  # sk in kN/m², by snow zone
    accidental_snow: _Groups = ()  # sAd in kN/m², by snow zone
    wind_speed: _Groups = ()  # vb in m/s, by wind zone
    pressure_factor: _Groups = ()  # on qp, by wind zone
    exposure: _Groups = ()  # qp/qb, by terrain
    terrains: dict[Terrain, Name] = {}  # its own terrain for each of EN 1991-1-4
    values: _Groups = ()  # by their keys in `design`
    notes: tuple[_Text, ...] = ()

    @model_validator(mode="after")
    def _can_be_worked_out(self) -> Self:
        for part, variables in _VARIABLES.items():
            for group in getattr(self, part):
                known = [name for name in variables if name != "Z" or group.numbers]
                for key, rule in group.rules.items():
                    if fault := _fault(rule, known, part == "exposure"):
                        raise ValueError(f"{part} '{key}': {fault}")
        terrains = self.names("exposure")
        if (terrains or self.terrains) and (
            len(self.terrains) < 5 or {*self.terrains.values()} - {*terrains}
        ):
            raise ValueError(_("'terrains' must name one of 'exposure' for each of 0, I, II, III and IV"))
        return self

    def names(self, part: str) -> list[str]:
        """The zones or terrains of a `part`, such as "ground_snow"."""
        return list(dict.fromkeys(key for group in getattr(self, part) for key in group.rules if key != "*"))

    def numbers(self, part: str) -> tuple[float, float] | None:
        """The least and the most, where the zone is a number read from a map."""
        return next((group.numbers for group in getattr(self, part) if group.numbers), None)

    def known(self, part: str, name: str) -> str:
        """A zone or terrain as the annex spells it. Raises a ValueError if it has no such one."""
        names, numbers = self.names(part), self.numbers(part)
        if spelt := next((one for one in names if one.casefold() == name.strip().casefold()), None):
            return spelt
        if numbers and numbers[0] <= zone_number(name) <= numbers[1]:
            return f"{zone_number(name):g}"
        if numbers:
            remedy = _("give the map’s number, from {0:g} to {1:g}").format(*numbers)
        else:
            remedy = _("choose from {names}", names=listed(names, most=20)) if names else _("remove it")
        raise ValueError(
            _("'{name}' is unknown in {annex}: {remedy}", name=name, annex=_(self.name), remedy=remedy)
        )

    def find(self, part: str, key: str | None, level: float, in_region: bool = True) -> Found | None:
        """The rule of a `part` for a zone, at an altitude or height in m."""
        for group in reversed(getattr(self, part)):
            for name in (key, "*"):
                if name in group.rules and group.holds(level) and (in_region or not group.region):
                    return Found(group.rules[name], self.mark(group), _(group.note))
        return None

    def mark(self, group: Rules) -> str:
        """Kingpost vouches for nothing in an office's file, even if it began as a copy."""
        return group.mark if self is shipped_annexes().get(self.code) else OFFICE


class Allowance(Model):
    """What a code allows an existing structure. Some have words only."""

    name: Name
    country: str = ""
    note: str
    values: _Groups = ()


@cache
def shipped_annexes() -> dict[str, Annex]:
    paths = sorted((RESOURCES / "annexes").glob("*.json"))
    return {path.stem: parse(Annex, data_table(f"annexes/{path.stem}")) for path in paths}


@cache
def allowances() -> dict[str, Allowance]:
    return TypeAdapter(dict[str, Allowance]).validate_python(data_table("allowances"))


def annex_of(choice: str | Annex) -> Annex:
    """By a country's code; an office's own is itself. Raises a ValueError for an unknown code."""
    if isinstance(choice, Annex):
        return choice
    known = shipped_annexes()
    if (code := choice.strip().upper()) not in known:
        message = _(
            "there is no annex '{code}'{hint}: choose from {codes}, or load an office’s annex file into the "
            "project, on the Site page or with `kingpost site --annex-file`"
        )
        hint = suggestion("GB" if code == "UK" else code, known)
        raise ValueError(message.format(code=choice[:60], hint=hint, codes=", ".join(known)))
    return known[code]


def zone_number(zone: str | None) -> float:
    try:
        return float((zone or "").replace(",", "."))
    except ValueError:
        return math.nan


def worked_out(rule: Any, level: float, **variables: float) -> tuple[float, str]:
    """A rule's value at an altitude or height in m, and its working. NaN where it gives none."""
    if isinstance(rule, str):
        formula = Formula(rule, variables)
        given = "".join(f", {name} = {variables[name]:g}" for name in sorted(formula.variables))
        value = formula({name: np.asarray(one, float) for name, one in variables.items()})
        return float(value), rule.replace("*", "·").replace(" - ", " − ") + given
    if not isinstance(rule, tuple):
        return math.nan if rule is None else float(rule), ""
    if level <= rule[0][0]:
        return rule[0][1], _("up to {level:g} m", level=rule[0][0])
    for (low, first), (high, second) in pairwise(rule):
        if level <= high:
            working = f"{first:g} + ({second:g} − {first:g})·({level:g} − {low:g})/{high - low:g}"
            return first + (second - first) * (level - low) / (high - low), working
    return math.nan, ""


def values_at(groups: Sequence[Rules], altitude: float) -> Iterator[tuple[str, Any, Rules]]:
    """Each key with its value and its group at an `altitude` in m, the later ones to replace the earlier."""
    return (
        (key, rule, group) for group in groups if group.holds(altitude) for key, rule in group.rules.items()
    )


def _fault(rule: Any, variables: Sequence[str], is_terrain: bool) -> str:
    if isinstance(rule, bool) or (isinstance(rule, Roughness) and not is_terrain):
        return _("give a number, a formula or a list of points")
    if isinstance(rule, tuple) and any(first[0] >= second[0] for first, second in pairwise(rule)):
        return _("its points must rise in altitude: sort them")
    try:
        if isinstance(rule, str):
            Formula(rule, variables)
    except InputError as error:
        return _("{error}. It may use {names}", error=error, names=", ".join(variables))
    return ""
