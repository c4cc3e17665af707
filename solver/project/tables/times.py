"""Time stamps as loggers and spreadsheets write them, and the year to which each row of a table belongs."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from solver.probability.distributions import Array
from solver.project.numbers import is_number, parse_number
from solver.project.tables.table import Table
from solver.project.tables.units import plain, title_and_unit

_CLOCK = re.compile(
    r"(?<![\d+])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? *"
    r"(?:([ap])\.? ?m\.?)? *(?:z|utc|gmt)?(?:[+-]\d\d:?\d\d)?"
)
_DOTTED_CLOCK = re.compile(r"(?<=\d )(\d\d?)\.(\d\d)(?:\.(\d\d))?()$")  # Finnish and Danish
_MONTHS = (
    "jan|ene|gen feb|fév m[aä]r|mrz a[pbv]r ma[yig] jun|juin|giu "
    "jul|juil|lug aug|ago|aoû se[pt] o[ckt]t nov d[eé][cz]|dic"
)
_ORDERS = ("dmy", "mdy", "ymd")
_SPREADSHEET_START = datetime.date(1899, 12, 30).toordinal()
_UNIX_START = datetime.date(1970, 1, 1).toordinal()

SPREADSHEET_DAYS = range(20_000, 80_000)  # 1954 to 2119

_YEAR_WORDS = re.compile(r"(water|hydro\w*)?(years?|yr|yyyy|winter|season|jahr|rok|a[nñ]n?(o|ée))")
_TIME_WORDS = re.compile(r"dat[eua]|day|tag|month|monat|time|zeit|fecha|jour|mois|week")
_RECORDS = range(1700, 2200)
_MOST = 0.8  # of a column's cells


def parse_times(texts: Sequence[str]) -> tuple[Array, bool]:
    """Each in days, as `date.toordinal` counts them; NaN where it is no time. Time zones are ignored.

    Day, month and year are in the order that reads the most stamps and makes the smallest jumps. The flag
    says that another order does as well, and gives other days.
    """
    stamps = [_split(text.removeprefix("'").lower()) for text in texts]
    clocks = np.array([clock for _date, clock in stamps])
    readings = []
    for order in _ORDERS:
        times = np.array([_day(date, order) for date, _clock in stamps]) + clocks
        known = times[~np.isnan(times)]
        readings.append(((-len(known), round(float(abs(np.diff(known)).sum()), 3)), times))
    (best, times), (second, other) = sorted(readings, key=lambda reading: reading[0])[:2]
    return times, best == second and not np.array_equal(times, other, equal_nan=True)


def _split(text: str) -> tuple[str, float]:
    """The date, and the time as a share of the day."""
    clock = _CLOCK.search(text) or _DOTTED_CLOCK.search(text)
    if clock is None:
        return text, 0.0
    hour = int(clock[1]) % 12 + 12 * (clock[4] == "p") if clock[4] else int(clock[1])
    seconds = 3600 * hour + 60 * int(clock[2]) + float((clock[3] or "0").replace(",", "."))
    date = text[: clock.start()] + text[clock.end() :]
    return date.strip("t ,"), seconds / 86400 if hour <= 24 else np.nan


@lru_cache(maxsize=64)
def _day(text: str, order: str) -> float:
    if compact := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text):
        text = "-".join(compact.groups())
    elif is_number(text):
        number = parse_number(text)
        if 1e8 < number < 4e9:
            return _UNIX_START + number / 86400
        return _SPREADSHEET_START + number if int(number) in SPREADSHEET_DAYS else np.nan
    parts = re.findall(r"\d+", text[:60])
    if len(parts) == 2:  # the month is a word
        names = enumerate(_MONTHS.split(), 1)
        parts[1:1] = [str(month) for month, name in names if re.search(rf"(?<![a-z])({name})", text)][-1:]
        order = order.replace("mdy", "dmy")
    if len(parts) != 3:
        return np.nan
    order = "ymd" if len(parts[0]) == 4 else order
    year, month, day = (int(parts[order.index(letter)]) for letter in "ymd")
    year += 0 if year > 99 else 2000 if year < 70 else 1900
    try:
        return datetime.date(year, month, day).toordinal() if 1900 < year < 2200 else np.nan
    except (ValueError, OverflowError):
        return np.nan


def year_in(text: str) -> int | None:
    """Of a date in any order, a season such as 1990/91, a year, or a spreadsheet's count of days."""
    text = text.removeprefix("'")
    compact = r"^(\d{4})[01]\d(?:[0-3]\d(?:T?[\d:]{2,8})?)?$"
    if years := re.findall(r"(?<![\d:+])(\d{4})(?![\d:])", text) or re.findall(compact, text):
        return int(years[0])
    if is_number(text) and (days := int(parse_number(text))) in SPREADSHEET_DAYS:
        return datetime.date.fromordinal(_SPREADSHEET_START + days).year
    return None


def is_about_time(heading: str) -> bool:
    title = plain(title_and_unit(heading)[0])
    return bool(_YEAR_WORDS.fullmatch(title) or _TIME_WORDS.search(title))


def years_of_rows(table: Table, apart_from: int | None = None) -> tuple[int, dict[int, int]] | None:
    """The column that dates the rows, and the year of each line that has one. Years go before dates.

    `apart_from` is the index of a column that is not tried, such as that of the values.
    """
    others = [index for index in range(len(table.headings)) if index != apart_from]
    for index in sorted(others, key=lambda index: not _YEAR_WORDS.fullmatch(plain(table.headings[index]))):
        cells = {row.line: row.cells[index] for row in table.rows if row.cells[index]}
        is_named = is_about_time(table.headings[index])
        years = _in_full(cells, is_named) or _in_two_digits(cells, table.headings[index])
        if years:
            return index, _filled_down(table, years, cells)
    return None


def _in_full(cells: dict[int, str], is_named: bool) -> dict[int, int]:
    first = list(cells.values())[:50]
    if sum(year_in(text) in _RECORDS for text in first) < _MOST * len(first):
        return {}
    years = {line: year for line, text in cells.items() if (year := year_in(text)) and year in _RECORDS}
    if is_named or not any(map(is_number, first)):
        return years
    # Bare numbers under another heading may be loads or densities.
    order = list(years.values())
    is_record = all(0 <= later - earlier <= 10 for earlier, later in pairwise(order)) and len(set(order)) > 2
    return years if is_record and all(len(text) != 5 for text in first) else {}


def _in_two_digits(cells: dict[int, str], heading: str) -> dict[int, int]:
    """In 03/05/21 the year is the end that changes least often."""
    date = r"(\d\d?|[^\W\d]{3})[-/. ](?:\w{1,4}[-/. ])?(\d\d)(?: .*)?"
    pattern = r"(\d\d)" if _YEAR_WORDS.fullmatch(plain(heading)) else date
    found = {
        line: parts.groups()
        for line, text in cells.items()
        if not ("." in text and is_number(text)) and (parts := re.fullmatch(pattern, text))
    }
    if not found or len(found) < _MOST * len(cells):
        return {}
    ends = [end for end in zip(*found.values(), strict=True) if all(map(str.isdecimal, end))]
    changes = [sum(a != b for a, b in pairwise(end)) for end in ends]
    # Only with hyphens may the year come first; a constant last field is then a day, such as the first.
    is_first = "-" in cells[next(iter(found))] and 0 < changes[0] < (changes[-1] or len(found) / 4)
    steadiest = ends[0] if is_first else ends[-1]
    pivot = datetime.date.today().year % 100
    years = (int(text) + (1900 if int(text) > pivot else 2000) for text in steadiest)
    return dict(zip(found, years, strict=True))


def _filled_down(table: Table, years: dict[int, int], cells: dict[int, str]) -> dict[int, int]:
    """A year is often written only beside the first of its months."""
    filled, last = {}, None
    for row in table.rows:
        last = years.get(row.line) if row.line in cells else last
        if last is not None:
            filled[row.line] = last
    return filled
