"""All that one column of a table says."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from solver.errors import InputError, Notice
from solver.formats import number
from solver.language import _, joined, ngettext
from solver.probability.copula_fit import Dependence, fit_copula
from solver.probability.distributions import Array
from solver.probability.extremes import GumbelForecast, forecast
from solver.probability.fitting import Fit, checked_sample, fit_distributions
from solver.project.job import AdoptedSample
from solver.project.tables import Column, Table
from solver.project.tables.times import is_about_time, years_of_rows
from solver.project.tables.units import kind_of
from solver.results import Result, json_of
from solver.studies.samples.characteristic import Characteristic, characteristic_values
from solver.studies.samples.frequencies import by_frequency, count_column
from solver.studies.samples.maxima import annual_maxima

_FEWEST_DATED_YEARS = 3  # of a table that is taken for a weather record
CLOSE_AIC = 2.0  # fits closer than this cannot be told apart
LONGEST_RECORD = 300  # years
_SMALL_SAMPLE = 30
_SHORT_RECORD = 20  # years
_FAR_OUT = 5.0  # interquartile ranges beyond a quartile


@dataclass(frozen=True)
class Pairs:
    """The rows that have a number in both columns."""

    heading: str
    unit: str
    first: tuple[float, ...]
    second: tuple[float, ...]
    dependence: Dependence


@dataclass(frozen=True)
class SampleFit(Result):
    source: str
    column: Column
    fits: tuple[Fit, ...]  # the lowest AIC first
    characteristic: Characteristic
    forecast: GumbelForecast | None  # of annual maxima
    pairs: Pairs | None
    origin: tuple[Table, int] = field(repr=False, compare=False)  # the table, and the column's index

    def as_maxima(self) -> "SampleFit":
        return self if self.forecast else fit_column(*self.origin, maxima=True)

    @property
    def inputs(self) -> Column:
        return self.column

    @property
    def values(self) -> Array:
        return np.array(self.column.values)

    @property
    def n(self) -> int:
        return len(self.column.values)

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def sd(self) -> float:
        return float(self.values.std(ddof=1))

    @property
    def cov(self) -> float:
        return self.sd / abs(self.mean) if self.mean else math.inf

    @property
    def summary(self) -> str:
        skipped = len(self.column.skipped)
        mean = f"{self.mean:.5g} {self.column.unit}".strip()
        text = _("{n} values, mean {mean}, CoV {cov}", n=self.n, mean=mean, cov=number(self.cov, 3))
        more = ngettext("; {count} row skipped", "; {count} rows skipped", skipped)
        return text + more if skipped else text

    @property
    def notices(self) -> tuple[Notice, ...]:
        warnings = [*self.column.doubts, *_doubts(self)]
        warnings += _doubts_of_maxima(self, self.forecast) if self.forecast else ()
        notes = (Notice("assumption", note) for note in self.column.notes)
        return *(Notice("warning", message) for message in warnings), *notes

    def as_json(self) -> dict[str, Any]:
        content = {
            "column": self.column.heading,
            "unit": self.column.unit or None,
            **json_of(self, "n", "mean", "cov", "sd"),
            "fractile_05": float(np.quantile(self.values, 0.05)),
            "fits": {fit.family: fit.as_json() for fit in self.fits},
            "best": self.fits[0].family,
            "en14358": asdict(self.characteristic),
            "skipped": len(self.column.skipped),
            "skipped_rows": [{"row": row.line, "reason": row.reason} for row in self.column.skipped],
            **json_of(self, "notices"),
        }
        if self.forecast:
            content["forecast"] = self.forecast.as_json()
        if self.pairs:
            content["dependence"] = {"with": self.pairs.heading} | self.pairs.dependence.as_json()
        return content


def fit_column(
    table: Table, column: str | int, *, paired_with: str | int | None = None, maxima: bool = False
) -> SampleFit:
    """Fits every family to one `column`, which is a heading or an index from 0.

    `paired_with` is a second column, for the copula. With `maxima`, the largest value of each year is fitted.
    """
    index = column if isinstance(column, int) else table.index(column)
    every = by_frequency(table, index, table.column(index))
    numbers = annual_maxima(table, index, every) if maxima and not _is_counted(every) else every
    try:
        sample = checked_sample(numbers.values)
    except InputError as error:
        reason = _("column '{heading}': {error}", heading=numbers.heading, error=error)
        raise InputError(joined(*numbers.notes, reason)) from None
    return SampleFit(
        table.source + (f", sheet '{table.sheets[0]}'" if table.sheets[1:] else ""),
        numbers,
        fit_distributions(sample),
        characteristic_values(sample),
        forecast(sample) if maxima else None,
        None if paired_with is None else _pairs(every, table.column(paired_with)),
        (table, index),
    )


def fit_again(record: AdoptedSample) -> SampleFit:
    """From the values that a project has kept."""
    values, table = checked_sample(record.values), Table(record.source, (record.heading,), (record.unit,), ())
    column = Column(record.heading, record.unit, record.values, tuple(range(1, len(values) + 1)))
    fits, levels = fit_distributions(values), forecast(values) if record.is_maxima else None
    return SampleFit(record.source, column, fits, characteristic_values(values), levels, None, (table, 0))


def _is_counted(column: Column) -> bool:
    return len(set(column.lines)) < len(column.lines)


def _pairs(one: Column, other: Column) -> Pairs:
    if one.heading == other.heading and set(one.values) <= set(other.values):
        raise InputError(_("column '{heading}' is paired with itself: choose another", heading=one.heading))
    by_line = dict(zip(other.lines, other.values, strict=True))
    first = tuple(value for line, value in zip(one.lines, one.values, strict=True) if line in by_line)
    second = tuple(by_line[line] for line in one.lines if line in by_line)
    return Pairs(other.heading, other.unit, first, second, fit_copula(first, second))


def _doubts(result: SampleFit) -> Iterator[str]:
    values, column = result.values, result.column
    if unread := [row for row in column.skipped if row.is_unreadable]:
        more = _(", like {count} more", count=len(unread) - 1) if unread[1:] else ""
        text = _("Row {line} is left out{more}: {reason}. If it is a result, correct it.")
        yield text.format(line=unread[0].line, more=more, reason=unread[0].reason)
    lower, upper = np.quantile(values, (0.25, 0.75))
    beyond = np.maximum(lower - values, values - upper)
    worst = int(beyond.argmax())
    if result.n >= 8 and beyond[worst] > _FAR_OUT * (upper - lower) > 0:
        text = _("Row {row} holds {value:g}, far from the rest. It is kept: check it.")
        yield text.format(row=column.lines[worst], value=values[worst])
    if values.min() <= 0:
        text = _("Row {line} holds {value:g}, which leaves only the normal and Gumbel distributions.")
        yield text.format(line=column.lines[int(values.argmin())], value=values.min())
    if result.n < _SMALL_SAMPLE and not result.forecast:
        yield _("{n} values are too few to tell the distributions apart.", n=result.n)


def _doubts_of_maxima(result: SampleFit, gumbel: GumbelForecast) -> Iterator[str]:
    n, best = result.n, result.fits[0]
    if n < _SHORT_RECORD:
        yield _("A record of {n} years is too short for a 50-year value: keep to the code's.", n=n)
    if n > LONGEST_RECORD:
        yield _("{n} values are many for annual maxima: give one value a year, not daily readings.", n=n)
        return
    # Mann and Kendall's test, at the 1 % level.
    rises = np.triu(np.sign(result.values[None, :] - result.values[:, None])).sum()
    if abs(rises) > 2.576 * math.sqrt(n * (n - 1) * (2 * n + 5) / 18) and not _is_counted(result.column):
        text = _(
            "The values {way} down the table. If that is the order of time, the forecast ignores a trend."
        )
        yield text.format(way=_("rise") if rises > 0 else _("fall"))
    aic = next(fit.aic for fit in result.fits if fit.family == "gumbel")
    level = best.law.fractile(0.98)
    if best.aic < aic - CLOSE_AIC and level > gumbel.law.fractile(0.98):
        text = _("The {family} distribution fits better, and its 50-year value is higher: {level:.4g}.")
        yield text.format(family=_(best.family), level=level)


def likely_column(table: Table) -> tuple[int, bool]:
    """The first column that looks like a measurement, and whether it looks like a record of the weather."""
    numeric = table.numeric_columns() or [0]
    dated = years_of_rows(table)
    aside = {count_column(table), dated and dated[0]}
    aside |= {index for index, heading in enumerate(table.headings) if is_about_time(heading)}
    first = min(numeric, key=lambda index: (index in aside, not table.units[index]))
    is_weather = kind_of(table.units[first]) not in ("stress", "density")
    # Tests have dates too, but not those of many years.
    is_record = dated is not None and len(set(dated[1].values())) >= _FEWEST_DATED_YEARS
    return first, is_record and is_weather
