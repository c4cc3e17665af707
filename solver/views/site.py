"""A site's snow and wind, its annex's values with how sure each is, and the two editions side by side."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from solver.errors import InputError
from solver.formats import number, percent, utilisation
from solver.language import _, joined
from solver.probability.distributions import Array
from solver.project.annexes import climate
from solver.project.annexes.annex import OVERRULED
from solver.project.design import Design
from solver.questions.code_check.basis import NOT_TAKEN_OVER, TAKEN_OVER, is_in_use, worded
from solver.questions.editions import Editions
from solver.questions.site import SiteValues
from solver.views.model import Block, Bullets, Callout, Chart, Heading, Paragraph, Series, View, part, table

_CHANGES = 12  # on paper


def site_view(result: SiteValues) -> View:
    design = result.project.design
    lines = [line for key, line in result.lines.items() if key != "peak_pressure"]
    # A roof's own derivation stands with its loads.
    lines += result.pressure[-1:] if result.project.roof else result.pressure
    shown = [
        one
        for one in result.choices
        if (is_in_use(one) if design.annex else one.note or one.mark == OVERRULED)
    ]
    blocks: list[Block] = [
        table(
            _("Snow on the ground, and wind {height:g} m above it", height=result.roof.height),
            (_("Quantity"), _("Value"), _("Unit"), _("How sure"), _("Working")),
            ([one.quantity, number(one.value), one.unit, one.mark, one.working] for one in lines),
        ),
        table(
            _("The values of the check"),
            (_("Choice"), _("Value"), _("How sure")),
            ([one.label, worded(one.value), one.source] for one in shown),
        ),
    ]
    if design.country:
        legend = _(
            "Two sources: two separate public programs agree, though they may share an origin. One source: "
            "found in one only. Recalled: confirmed nowhere."
        )
        note = joined(_(design.country.source), legend if isinstance(design.annex, str) else "")
        blocks.append(Paragraph(note, "note"))
        blocks += [*_snow_chart(result), *_pressure_chart(result)]
    if result.editions:
        both = editions_view(result.editions)
        blocks += [Heading(_("EN 1995-1-1:2025 beside 2004")), Paragraph(str(both.verdict)), *both.blocks]
    return View(_verdict(result), blocks, result.notices)


def editions_view(result: Editions) -> View:
    rows = []
    for item, title, old, new, cause in result.changes:
        change = percent(new / old - 1 if old else None, 1)
        rows.append([part(item), _(title), utilisation(old), utilisation(new), change, cause])
    headers = _("Part"), _("Check"), "2004", "2025", _("Change"), _("Because")
    blocks: list[Block] = [
        table(_("The utilisations that change, the highest first"), headers, rows).extracted(range(_CHANGES)),
        Heading(_("Taken over, from one second-hand source")),
        Bullets(list(map(_, TAKEN_OVER))),
        Heading(_("Not taken over")),
        Bullets(list(map(_, NOT_TAKEN_OVER))),
    ]
    text = _("The highest utilisation is {old} to the 2004 edition, and {new} with these rules of 2025.")
    text = text.format(old=utilisation(result.old.utilisation), new=utilisation(result.new.utilisation))
    return View(Callout("plain", text, "" if rows else _("No check of this roof changes.")), blocks)


def _verdict(result: SiteValues) -> Callout:
    annex, site = result.project.design.country, result.project.design.site
    if annex is None:
        text = _("The recommended values stand in, which no country allows as they are.")
        return Callout("warning", _("No national annex is chosen."), text)
    place = _(annex.name) + ("" if site.altitude is None else f", {site.altitude:g} m")
    figures = (
        (_("ground snow {value:.2f} kN/m²"), result.ground_snow),
        (_("wind speed {value:.1f} m/s"), result.wind_speed),
        (_("peak pressure {value:.2f} kN/m²"), result.peak_pressure),
    )
    known = ", ".join(text.format(value=value) for text, value in figures if value is not None)
    return Callout("plain", f"{place}: {known}." if known else f"{place}.")


def _snow_chart(result: SiteValues) -> Iterator[Chart]:
    design = result.project.design
    site, annex = design.site, design.country
    if annex is None or site.snow_zone is None or site.altitude is None:
        return
    altitudes, series = np.linspace(0, max(1000.0, 1.25 * site.altitude), 41), []
    zones = annex.names("ground_snow") or [site.snow_zone]
    at = zones.index(site.snow_zone) if site.snow_zone in zones else 0
    for colour, zone in enumerate(dict.fromkeys([site.snow_zone, *zones[max(at - 1, 0) : at + 2]])):
        sites = (site.model_copy(update={"snow_zone": zone, "altitude": float(one)}) for one in altitudes)
        lines = (climate.if_mapped(design.model_copy(update={"site": one}), "ground_snow") for one in sites)
        loads = np.array([line.value if line else np.nan for line in lines])
        if np.isfinite(loads).any():
            series.append(_line(_("Zone {zone}", zone=zone), altitudes, loads, colour))
    if series and result.ground_snow:
        series.append(_this_roof(site.altitude, result.ground_snow))
        caption = _("Ground snow in this zone and in those next to it.")
        yield Chart(_("Ground snow"), caption, _("Altitude, m"), "sk, kN/m²", series)


def _pressure_chart(result: SiteValues) -> Iterator[Chart]:
    design, roof = result.project.design, result.roof
    if design.country is None or result.peak_pressure is None:
        return
    heights, series = np.linspace(1, max(25.0, 1.5 * roof.height), 49), []
    profiles = [(_("Recommended"), Design(), 1)]
    if design.country.exposure:
        profiles.append((_(design.country.name), design, 0))
    for name, own, colour in profiles:
        with suppress(InputError):
            peaks = np.array([climate.pressure_at(own, roof, float(z))[-1].value for z in heights])
            series.append(_line(name, heights, peaks, colour))
    series.append(_this_roof(roof.height, result.peak_pressure))
    caption = _("Peak pressure at this wind speed.")
    yield Chart(_("Peak pressure"), caption, _("Height above the ground, m"), "qp, kN/m²", series)


def _line(name: str, x: Array, y: Array, colour: int) -> Series:
    """The one that holds has the first colour, and the others are dashed."""
    return Series(name, x, y, colour, "dashed" if colour else "line")


def _this_roof(x: float, y: float) -> Series:
    return Series(_("This roof"), np.array([x]), np.array([y]), 3, "points")
