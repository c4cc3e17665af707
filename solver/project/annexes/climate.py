"""Ground snow, wind speed and peak pressure at a project's site, each with its working and its mark."""

import math
from collections.abc import Container, Iterator
from typing import NamedTuple

from solver.errors import InputError, Notice
from solver.language import N_, _, sentence
from solver.project.annexes.annex import (
    MARKS,
    OVERRULED,
    STANDS_IN,
    Found,
    Roughness,
    worked_out,
    zone_number,
)
from solver.project.design import Design
from solver.project.edits import revised
from solver.project.model import Project
from solver.project.roof import AIR_DENSITY, Roof
from solver.resources import data_table

SITE = ("design", "")
# The roof's keys that a site gives, with their names, units and the largest that can be meant.
MAPPED = {"ground_snow": (N_("Ground snow sk"), "kN/m²", 30), "wind_speed": (N_("Wind speed vb"), "m/s", 60)}

_ROUNDING = 0.0051  # a value copied with two decimals is still the annex's


class Line(NamedTuple):
    """One step of a derivation. `mark` says how sure its rule is."""

    quantity: str
    working: str
    value: float
    unit: str = ""
    mark: str = ""


def mapped(design: Design, key: str) -> Line | None:
    """The annex's "ground_snow" or "wind_speed"; None without a zone. Raises where its rule ends."""
    annex, altitude = design.country, design.site.altitude
    zone = design.site.snow_zone if key == "ground_snow" else design.site.wind_zone
    if annex is None or zone is None:
        return None
    name, unit, most = MAPPED[key]
    if altitude is None:
        raise InputError(_("{name} needs the site’s altitude: give it", name=_(name)), [SITE])
    found = annex.find(key, zone, altitude) or Found(None, "")
    value, working = worked_out(found.rule, altitude, A=altitude, Z=zone_number(zone))
    note = f" ({found.note})" if found.note else ""
    if not 0 <= value <= most:
        message = _(
            "{name}: Kingpost has no usable rule of {annex} for zone {zone} at {altitude:g} m{note}. Check "
            "the altitude, or type the site’s own value on the Loads page"
        )
        note = note if found.rule is None else ""
        fields = {"name": _(name), "annex": _(annex.name), "zone": zone, "altitude": altitude, "note": note}
        raise InputError(message.format(**fields), [SITE])
    where = _("zone {zone}", zone=zone) + (f": {working}" if working else "")
    return Line(_(name), where + note, value, unit, _(found.mark))


def if_mapped(design: Design, key: str) -> Line | None:
    """As `mapped`, but None where the rule ends."""
    try:
        return mapped(design, key)
    except InputError:
        return None


def in_force(design: Design, roof: Roof, key: str) -> Line:
    """The roof's "ground_snow" or "wind_speed", with the annex's working unless it was overruled."""
    line, value = if_mapped(design, key), getattr(roof, key)
    if line and abs(line.value - value) < _ROUNDING:
        return line._replace(value=value)
    working = _("given; the annex has {value:.4g}", value=line.value) if line else _("given")
    return Line(_(MAPPED[key][0]), working, value, MAPPED[key][1], _(OVERRULED))


def snow_source(project: Project) -> str:
    """Where the roof's ground snow comes from, in a few words."""
    assert project.roof is not None
    line, annex = in_force(project.design, project.roof, "ground_snow"), project.design.country
    return (
        f"{_(annex.name)}, {line.working}; {line.mark}"
        if annex and line.mark != _(OVERRULED)
        else line.working
    )


def accidental_snow(project: Project) -> Line | None:
    """The exceptional snowfall sAd on the ground, where the site has one."""
    annex, site = project.design.country, project.design.site
    if project.roof is None or not project.roof.ground_snow or site.accidental_snow == 0:
        return None
    if site.accidental_snow:
        return Line(_("Accidental snow sAd"), _("given"), site.accidental_snow, "kN/m²", _(OVERRULED))
    if annex is None:
        return None
    altitude = site.altitude or 0.0
    found = annex.find("accidental_snow", site.snow_zone, altitude, site.snow_region)
    if found is None or found.rule is None:
        return None
    value, working = worked_out(found.rule, altitude, A=altitude, sk=project.roof.ground_snow)
    working = working or _("zone {zone}", zone=site.snow_zone)
    return _usable(Line(_("Accidental snow sAd"), working, value, "kN/m²", _(found.mark)), 0, 60)


def pressure_lines(project: Project) -> list[Line]:
    """Down to the peak pressure at the ridge; none without an annex or a typed pressure."""
    design, roof = project.design, project.roof
    if roof is None or (design.annex is None and design.site.peak_pressure is None):
        return []
    if design.site.peak_pressure is not None:
        return [Line(_("Peak pressure qp"), _("given"), design.site.peak_pressure, "kN/m²", _(OVERRULED))]
    return pressure_at(design, roof, roof.height)


def pressure_at(design: Design, roof: Roof, z: float) -> list[Line]:
    """By the annex's profile or else the recommended one, `z` m above the ground."""
    annex, site, co = design.country, design.site, roof.orography
    terrain = site.terrain or (annex.terrains if annex else {}).get(roof.terrain, roof.terrain)
    found = Found(Roughness(**data_table("wind")["terrain"][roof.terrain]), STANDS_IN)
    if annex and annex.exposure:
        found = annex.find("exposure", terrain, z) or Found(None, "")
    name, density = _("Exposure ce, terrain {name}", name=_(terrain)), AIR_DENSITY
    if isinstance(found.rule, Roughness):
        density, (*lines, exposure) = found.rule.density, _logarithmic(found.rule, z, co, name)
    else:
        value, working = worked_out(found.rule, z, z=z)
        working = (working or f"z = {z:g}") + (_("; times co² = {co:g}²", co=co) if co != 1 else "")
        lines, exposure = [], Line(name, working, value * co**2)
    basic = density / 2000 * roof.wind_speed**2
    factors = [Line(_("Basic pressure qb"), f"½ × {density:g} × {roof.wind_speed:g}²", basic, "kN/m²")]
    factors.append(_usable(exposure, 0.5, 30)._replace(mark=_(found.mark)))
    altitude, marks = site.altitude or 0.0, {found.mark}
    if annex and (high := annex.find("pressure_factor", site.wind_zone, altitude)):
        value, working = worked_out(high.rule, altitude, A=altitude)
        factors.append(_usable(Line(_("Factor for altitude"), working, value, "", _(high.mark)), 0.5, 5))
        marks.add(high.mark)
    product, peak = " × ".join(f"{one.value:.4g}" for one in factors), math.prod(one.value for one in factors)
    least_sure = max(marks, key=MARKS.index)
    return [*lines, *factors, Line(_("Peak pressure qp"), product, peak, "kN/m²", _(least_sure))]


def with_design(project: Project, design: Design) -> Project:
    """The roof's ground snow and wind speed follow the site, unless they are 0 or were overruled."""
    roof = project.roof
    for key in MAPPED:
        old, new = if_mapped(project.design, key), if_mapped(design, key)
        value = getattr(roof, key, 0)
        if roof and value and new and (old is None or abs(old.value - value) < _ROUNDING):
            roof = revised(roof, **{key: round(new.value, 4)})
    return revised(project, design=design, roof=roof)


def roof_values(design: Design, given: Container[str] = ()) -> dict[str, float]:
    """Those of a roof's keys that the site gives, but for the `given` ones."""
    return {key: round(line.value, 4) for key in MAPPED if key not in given and (line := mapped(design, key))}


def site_notices(project: Project) -> Iterator[Notice]:
    """Where the loads may be lighter than the annex asks."""
    design, roof, annex = project.design, project.roof, project.design.country
    if annex is None:
        return
    site = design.site

    def warning(text: str, **fields: object) -> Notice:
        return Notice("warning", text.format(annex=_(annex.name), **fields), (SITE,))

    if site.altitude is None:
        text = _("The site has no altitude, so the rules for low ground are used. Give it on the Site page.")
        yield warning(text)
    for key, (name, unit, _most) in MAPPED.items():
        try:
            line, value = mapped(design, key), getattr(roof, key, 0)
        except InputError as error:
            yield Notice("warning", sentence(error), (SITE,))
            continue
        if value and not line:
            text = _("{name} is as typed on the Loads page: it was not held against the annex of {annex}.")
            yield Notice("assumption", text.format(name=_(name), annex=_(annex.name)), (SITE,))
        if line and 0 < value < line.value - _ROUNDING:
            text = _("{name} is {value:g} {unit}, below the {wanted:.4g} of the annex for this site.")
            yield warning(text, name=_(name), value=value, unit=unit, wanted=line.value)
    if roof and roof.wind_speed and not annex.exposure and site.peak_pressure is None:
        yield warning(
            _(
                "Kingpost lacks the peak pressure of {annex}, so the recommended profile stands in and may "
                "be too low. Look it up, and type it on the Site page."
            )
        )
    for group in annex.accidental_snow if roof and site.accidental_snow is None else ():
        if group.region and not site.snow_region:
            text = _("The site is taken to lie outside {region}, and so to have no accidental snow.")
            yield Notice("assumption", text.format(region=_(group.region)), (SITE,))
        elif not group.region and "*" not in group.rules and site.snow_zone is None:
            yield warning(
                _("Some snow zones of {annex} have accidental snow: give the zone on the Site page.")
            )


def _logarithmic(terrain: Roughness, z: float, co: float, name: str) -> list[Line]:
    z0, z = terrain.z0, max(z, terrain.zmin)
    kr, profile = terrain.kr or 0.19 * (z0 / 0.05) ** 0.07, math.log(z / z0)
    factor, logarithm = f"{kr:g}" if terrain.kr else f"0.19 × ({z0:g}/0.05)^0.07", f"ln({z:g}/{z0:g})"
    turbulence = (terrain.kl or 1 / co) / profile
    quotient = f"{terrain.kl:g}/{logarithm}" if terrain.kl else f"1/({co:g} × {logarithm})"
    exposure = f"(1 + 7 × {turbulence:.4f}) × ({kr * profile:.4f} × {co:g})²"
    return [
        Line(_("Roughness cr"), f"{factor} × {logarithm}", kr * profile),
        Line(_("Turbulence Iv"), quotient, turbulence),
        Line(name, exposure, (1 + 7 * turbulence) * (kr * profile * co) ** 2),
    ]


def _usable(line: Line, low: float, high: float) -> Line:
    if not low <= line.value <= high:
        message = _("{name}: the annex has no usable rule for this roof. Correct its file, or type the value")
        raise InputError(message.format(name=line.quantity), [SITE])
    return line
