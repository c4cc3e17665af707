"""Tables of time, temperature and relative humidity: those of HOBO and Tinytag loggers, and any like them."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from solver.errors import InputError
from solver.language import N_, _, listed, ngettext
from solver.probability.distributions import Array
from solver.project.instruments.records import MOST_DAYS
from solver.project.numbers import parse_number
from solver.project.reading import FilePath, read_bytes
from solver.project.tables.cells import WORKBOOK_STARTS, Grid, decode, split_text, workbook_sheets
from solver.project.tables.table import is_missing
from solver.project.tables.times import parse_times

_TEMPERATURE = re.compile(r"temp(?!o|s\b)|celsius|fahrenheit|lämpö|[°º] ?[cf]\b|℃|℉|^(air ?)?t(a|air)?\d?\b")
_HUMIDITY = re.compile(r"hum|feucht|umid|vocht|fukt|kosteus|wilgot|\b(r ?h|r ?f|hr|ur|rv)\d?\b")
_OTHER = re.compile(r"dew|taupunkt|ros[ée]e|abs|specific|wood|holz|alarm|bulb|\butc|\bgmt|\btime\b|\bdate\b")
_FAHRENHEIT = re.compile(r"fahrenheit|℉|(?<![a-z.])(deg ?)?f\b")
_CELSIUS = re.compile(r"celsius|℃|(?<![a-z])(deg ?)?c\b")
_UNIT = re.compile(r" *(\W{0,2}[CFK]|% ?(RH|rH|rh|rF)?)$")
_NO_READINGS = N_("it has no readings below its headings: export the logger's data again")
_MOST_ROWS = 220_000  # two years at steps of five minutes
_TOP_ROWS = 60  # in which the headings are looked for
_TRIED_ROWS = 30
_COLDEST, _HOTTEST = -70.0, 90.0  # °C
_WETTEST = 105.0  # %; a wet sensor reads a little over 100
_MOST_FAULTY = 0.2  # of the rows


@dataclass(frozen=True, eq=False)
class Readings:
    """In the order of time: days as `date.toordinal` counts them, °C and %."""

    source: str
    times: Array
    temperature: Array
    rh: Array
    doubts: tuple[str, ...] = ()


def read_logger(path: FilePath, temperature: str | None = None, rh: str | None = None) -> Readings:
    """`temperature` and `rh` are the headings of those columns, where they are in doubt."""
    content, name = read_bytes(path), Path(path).name
    try:
        is_workbook = content.startswith(WORKBOOK_STARTS)
        if is_workbook:
            grids = list(workbook_sheets(content, _MOST_ROWS).values())
        else:
            grids = [split_text(decode(content), _MOST_ROWS)[0]]
        for grid in grids:
            if found := _headings(grid, temperature, rh):
                return _readings(name, grid, *found)
            if len(grid) == 1 and not is_workbook:
                raise InputError(_(_NO_READINGS))
    except InputError as error:
        raise InputError(f"'{name}': {error}") from None
    message = _(
        "'{name}' has no columns headed {temperature} and {rh}: choose a logger's CSV or XLSX export, or "
        "head its columns time, temperature and RH"
    )
    raise InputError(message.format(name=name, temperature=temperature or _("temperature"), rh=rh or "RH"))


def _headings(grid: Grid, temperature: str | None, rh: str | None) -> tuple[int, list[int], list[int]] | None:
    """The lowest row above the values that heads both, and the columns that may be each."""
    found = None
    for at, row in enumerate(grid[:_TOP_ROWS]):
        words = [_words(cell[:200]) for cell in row]
        own = [(index, text) for index, text in enumerate(words) if not _OTHER.search(text)]
        wet = [index for index, text in own if _HUMIDITY.search(text)]
        warm = [index for index, text in own if _TEMPERATURE.search(text) and index not in wet]
        warm, wet = (
            [index for index, text in enumerate(words) if text == _words(given)] if given else columns
            for given, columns in ((temperature, warm), (rh, wet))
        )
        if found and not np.isnan(_number(row[found[1][0]])):
            break
        found = (at, warm, wet) if warm and wet else found
    return found


def _readings(name: str, grid: Grid, top: int, warm: list[int], wet: list[int]) -> Readings:
    head, doubts = grid[top], []
    for columns in (warm, wet):
        if others := [head[at] for at in columns[1:]]:
            text = _("Column '{taken}' was read, and not {others}.")
            doubts.append(text.format(taken=head[columns[0]], others=listed(others)))
    # Events, units and repeated headings have no digits there.
    pairs = ((line, row, (row[warm[0]], row[wet[0]])) for line, row in enumerate(grid[top + 1 :], top + 2))
    body = {line: row for line, row, pair in pairs if row != head and any(map(_is_reading, pair))}
    rows, lines = list(body.values()), np.array(list(body))
    if not rows:
        raise InputError(_(_NO_READINGS))
    width = max(at for row in grid[: top + 1] for at, cell in enumerate(row) if cell) + 1
    if line := next((line for line, row in body.items() if any(map(_is_reading, row[width:]))), None):
        message = _(
            "row {line} has more cells than there are headings, perhaps from a decimal comma: give every "
            "column a heading, or save the table with semicolons or as XLSX"
        )
        raise InputError(message.format(line=line))
    temperature, rh = (np.array([_number(row[at]) for row in rows]) for at in (warm[0], wet[0]))
    about = " ".join(_words(row[warm[0]]) for row in grid[top : lines[0]])  # down to the first reading
    temperature = _in_celsius(temperature, about)
    if 0 < np.max(rh, initial=0, where=~np.isnan(rh)) <= _WETTEST / 100:
        rh = 100 * rh
        doubts.append(_("No humidity is much over 1, so they were read as fractions, not as per cent."))
    times, is_doubtful = _times(rows, (*warm, *wet))
    if is_doubtful:
        doubts.append(_("The dates do not show their order: the day was taken to come first."))
    is_possible = (temperature > _COLDEST) & (temperature < _HOTTEST) & (rh >= 0) & (rh <= _WETTEST)
    is_kept = is_possible & ~np.isnan(times)
    if len(faulty := lines[~is_kept]):
        text = ngettext(
            "{count} of {all} rows lacks a possible time, temperature or humidity, in row {line}",
            "{count} of {all} rows lack a possible time, temperature or humidity, the first in row {line}",
            len(faulty),
            all=len(rows),
            line=faulty[0],
        )
        blank = sum(is_missing(row[warm[0]]) or is_missing(row[wet[0]]) for row in rows)
        if len(faulty) - blank > max(_MOST_FAULTY * len(rows), 1) or not is_kept.any():
            raise InputError(_("{faults}: mend or delete them", faults=text))
        doubts.append(_("{faults}. They are left out.", faults=text))
    order = np.flatnonzero(is_kept)[np.argsort(times[is_kept], kind="stable")]
    if times[order[-1]] - times[order[0]] > MOST_DAYS - 2:
        message = _("rows {first} and {last} lie over 20 years apart: correct a date, or split the record")
        raise InputError(message.format(first=lines[order[0]], last=lines[order[-1]]))
    return Readings(name, times[order], temperature[order], rh[order], tuple(doubts))


def _times(rows: Grid, taken: tuple[int, ...]) -> tuple[Array, bool]:
    """From the first column of dates, with the one of clock times if they stand apart."""
    tried = rows[:_TRIED_ROWS]

    def mostly(flags: Array | list[bool]) -> bool:
        return 2 * sum(flags) > len(tried)

    free = [at for at in range(len(rows[0])) if at not in taken]
    dated = [at for at in free if mostly(list(~np.isnan(parse_times([row[at] for row in tried])[0])))]
    if not dated:
        raise InputError(_("no column holds dates: give each row one, such as 2025-05-17 14:00"))
    # A count of rows may look like a spreadsheet's days.
    date = min(dated, key=lambda at: all(row[at].isdecimal() for row in tried))
    clocks = [at for at in free if mostly([bool(re.match(r"'?\d\d?:\d\d", row[at])) for row in tried])]
    if clocks and clocks[0] != date:
        return parse_times(
            [f"{re.sub(r'[T ]0?0:00(:00)?$', '', row[date])} {row[clocks[0]]}" for row in rows]
        )
    return parse_times([row[date] for row in rows])


def _in_celsius(values: Array, about: str) -> Array:
    """`about` holds the column's heading and its first cells."""
    known = values[~np.isnan(values)]
    usual = float(np.median(known)) if len(known) else 0.0
    if 220 < usual < 330:
        return values - 273.15
    if _FAHRENHEIT.search(about):
        return (values - 32) / 1.8
    if usual > 35 and not _CELSIUS.search(about):
        message = _("its temperatures of about {usual:.0f} have no unit: add °F or °C to their heading")
        raise InputError(message.format(usual=usual))
    return values


def _words(text: str) -> str:
    """Without a HOBO's serial numbers and label, which may say anything."""
    return " ".join(text.lower().partition("(lgr")[0].replace("_", " ").split())


def _is_reading(cell: str) -> bool:
    return bool(re.match(r"\W{0,3}\d", cell))


def _number(cell: str) -> float:
    try:
        return parse_number(_UNIT.sub("", cell[:40].removeprefix("'")))
    except InputError:
        return np.nan
