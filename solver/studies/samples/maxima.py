"""A column that is offered as annual maxima, and may hold a value for each month or day."""

import re
import statistics
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from solver.language import _, ngettext
from solver.project.tables import Column, Skipped, Table
from solver.project.tables.times import is_about_time, years_of_rows
from solver.project.tables.units import plain

_MONTHS = re.compile(r"(jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}")
_WHOLE_YEAR = 0.75  # of the usual count of readings


def annual_maxima(table: Table, index: int, column: Column) -> Column:
    """The largest of each calendar year, where the table dates its rows and has several to a year."""
    column = replace(column, doubts=(*column.doubts, *_one_month(table, index)))
    dated = years_of_rows(table, index)
    if dated is None:
        return replace(column, doubts=(*column.doubts, *_undated(table, index)))
    heading, years = table.headings[dated[0]], dated[1]
    by_year = defaultdict[int, list[tuple[float, int]]](list)
    for value, line in zip(column.values, column.lines, strict=True):
        if line in years:
            by_year[years[line]].append((value, line))
    if not by_year or _is_one_a_year(by_year, table, dated[0]):
        return column
    largest = {year: max(by_year[year]) for year in sorted(by_year)}
    partial = _partial_years(by_year)
    skipped = [
        *column.skipped,
        *(Skipped(line, _("no year")) for line in column.lines if line not in years),
        *(Skipped(largest.pop(year)[1], _("{year} is recorded only in part", year=year)) for year in partial),
    ]
    values, lines = zip(*largest.values(), strict=True)
    note = _(
        "The {count} values are not annual maxima: by column '{heading}', they fall in {years}. The "
        "largest of each year is taken.",
        count=len(column.values),
        heading=heading,
        years=ngettext("{count} year", "{count} years", len(by_year)),
    )
    if partial:
        note += _(" Left out, as recorded only in part: {years}.", years=", ".join(map(str, partial)))
    ordered = tuple(sorted(skipped, key=lambda row: row.line))
    return replace(column, values=values, lines=lines, skipped=ordered, notes=(*column.notes, note))


def _is_one_a_year(by_year: dict[int, list[tuple[float, int]]], table: Table, index: int) -> bool:
    """The maxima of two winters, each with its date, may fall in one calendar year."""
    counts = [len(readings) for readings in by_year.values()]
    has_dates = any(len(row.cells[index]) > 4 for row in table.rows)
    fits_its_span = sum(counts) <= max(by_year) - min(by_year) + 2
    return max(counts) == 1 or (has_dates and max(counts) == 2 and fits_its_span)


def _partial_years(by_year: dict[int, list[tuple[float, int]]]) -> list[int]:
    """In a regular record, those with few readings and a low maximum: the storm may have been missed."""
    usual = statistics.median(map(len, by_year.values()))
    if 2 * sum(abs(len(readings) - usual) <= 0.05 * usual for readings in by_year.values()) < len(by_year):
        return []
    middle = statistics.median(max(readings)[0] for readings in by_year.values())
    return [
        year
        for year, readings in sorted(by_year.items())
        if len(readings) < _WHOLE_YEAR * usual and max(readings)[0] < middle
    ]


def _one_month(table: Table, index: int) -> Iterator[str]:
    months = [heading for heading in table.headings if _MONTHS.fullmatch(plain(heading))]
    if len(months) >= 3 and table.headings[index] in months:
        yield _(
            "Column '{heading}' is one month of {count}, not the annual maximum: add a column with the "
            "largest of each row, and fit that.",
            heading=table.headings[index],
            count=len(months),
        )


def _undated(table: Table, index: int) -> Iterator[str]:
    for other, heading in enumerate(table.headings):
        cells = [row.cells[other] for row in table.rows]
        is_count_of_years = "year" in plain(heading) and len(set(cells)) == len(cells)
        if other != index and is_about_time(heading) and not is_count_of_years:
            yield _(
                "Column '{heading}' gives no year in full, so each row is taken as a year's maximum. If "
                "they are monthly or daily values, the forecast is too low: add a column 'year'.",
                heading=heading,
            )
            return
