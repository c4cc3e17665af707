"""A logger's year: moisture, service class, and the time in which rot can grow."""

from collections.abc import Iterator

import numpy as np

from solver.errors import Notice
from solver.formats import Cell, number, numbers, percent
from solver.language import _, joined, ngettext
from solver.project.instruments import moisture
from solver.project.instruments.records import values_of
from solver.structure.decay import is_growing
from solver.structure.instruments.doubts import zones_beside
from solver.studies.instruments import ClimateResult
from solver.views.model import Block, Callout, Chart, Facts, Series, View, table

_MOST_TICKS = 5


def climate_view(result: ClimateResult) -> View:
    months = [
        [one.month, number(one.days, 0), *numbers(one[2:5], 1), number(one[5], 0)] for one in result.months
    ]
    headers = _("Month"), _("Days"), _("Air, °C"), _("RH, %"), _("Wood, %"), _("Rot, h")
    basis = _(
        "Moisture is the equilibrium value (Simpson), averaged over {lag} days for the outer wood. The “few "
        "weeks” of EN 1995-1-1 2.3.1.3 are taken as {weeks} days. Rot is called plausibly active from {days} "
        "damp days without frost a year, or {hours} hours in which it can grow. These four spans are "
        "Kingpost's own judgement. By the VTT model for pine sapwood, it can grow above 0 °C and 95 % RH, "
        "and starts in sound wood at 100 % of the way. Counts are of the worst 365 days.",
        lag=moisture.LAG,
        weeks=moisture.FEW_WEEKS,
        hours=moisture.ACTIVE_HOURS,
        days=moisture.ACTIVE_DAYS,
    )
    wood, air = _charts(result)
    blocks: list[Block] = [
        wood,
        Facts(list(_facts(result))),  # between the charts, so that each has the page's width
        air,
        table(_("Zones in this air"), (_("Zone"), _("In the model"), _("By the air")), _zones(result)),
        table(_("By month: mean air and moisture, and the hours in which rot can grow"), headers, months),
    ]
    return View(_verdict(result), blocks, [*result.notices, Notice("assumption", basis)], result.name)


def _verdict(result: ClimateResult) -> Callout:
    if result.service_class:
        title = _("Service class {found}.", found=result.service_class)
    else:
        title = ngettext(
            "{count} day is too little for a service class: log a whole year.",
            "{count} days are too few for a service class: log a whole year.",
            result.covered,
        )
        if result.least_class > 1:
            title = joined(title, _("They show at least class {found}.", found=result.least_class))
    text = {
        True: _("Rot is plausibly active in this air."),
        False: _("This air alone does not keep rot active."),
        None: _("So far the air does not keep rot active, but other seasons may."),
    }[result.is_active]
    return Callout("warning" if result.is_active or result.least_class == 3 else "plain", title, text)


def _facts(result: ClimateResult) -> Iterator[tuple[str, Cell]]:
    logger = result.logger
    span, dates = _("{source}, {rows} readings from {first} to {last}"), result.dates
    yield _("File"), span.format(source=logger.source, rows=logger.rows, first=dates[0], last=dates[-1])
    if logger.member:
        yield _("Beside"), logger.member
    yield _("Mean temperature, °C"), number(logger.mean_temperature, 1)
    yield _("Mean RH, %"), number(logger.mean_rh, 1)
    low, high = np.nanmin(result.moisture), np.nanmax(result.moisture)
    yield _("Outer wood, %"), _("{low:.1f} to {high:.1f}", low=low, high=high)
    for which, (days, rh) in enumerate(zip(result.days_over, moisture.CLASS_HUMIDITIES, strict=True), 1):
        limit = moisture.equilibrium_moisture(20, rh)
        yield _("Days over {limit:.0f} % (class {which})", limit=limit, which=which), number(days, 0)
    yield _("Mild days over {limit:g} %", limit=moisture.ROT_MOISTURE), number(result.damp_days, 0)
    yield _("Hours for rot"), number(result.growth_hours, 0)
    yield _("Way to new rot"), percent(logger.activation)
    if logger.note:
        yield _("Note"), logger.note


def _zones(result: ClimateResult) -> Iterator[list[Cell]]:
    by_air = {True: _("plausibly active"), False: _("active only if wetted"), None: _("not known")}
    if project := result.project:
        for name, zone in zones_beside(project, result.logger).items():
            yield [
                name,
                _("active") if is_growing(project, zone) else _("arrested"),
                by_air[result.is_active],
            ]


def _charts(result: ClimateResult) -> Iterator[Chart]:
    logger, dates = result.logger, result.dates
    days = np.arange(len(dates), dtype=float)
    ticks = [(float(at), date.isoformat()[:7]) for at, date in enumerate(dates) if date.day == 1]
    ticks = ticks if len(ticks) > 2 else [(float(at), date.isoformat()) for at, date in enumerate(dates)]
    ticks = ticks[:: -(-len(ticks) // _MOST_TICKS)]
    wood = [
        Series(_("Daily equilibrium"), days, values_of(logger.moisture), 5),
        Series(_("Outer wood"), days, result.moisture),
    ]
    for which, rh in enumerate(moisture.CLASS_HUMIDITIES, 1):
        limit = np.full(2, moisture.equilibrium_moisture(20, rh))
        wood.append(Series(_("End of class {which}", which=which), days[[0, -1]], limit, 3 - which, "dashed"))
    caption = _("Moisture content through the record, against the limits of the service classes")
    yield Chart(_("Moisture"), caption, "", _("Moisture content (%)"), wood, x_ticks=ticks)
    air = [
        Series(_("RH (%)"), days, values_of(logger.rh)),
        Series(_("Temperature (°C)"), days, values_of(logger.temperature), 4),
        Series(_("Hours for rot"), days, values_of(logger.growth), 1, shaded_to=0 * days),
    ]
    caption = _("The air's daily means, and each day's hours in which rot can grow")
    yield Chart(_("Air"), caption, "", _("%, °C, hours"), air, x_ticks=ticks)
