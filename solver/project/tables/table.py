"""A table with headings, the numbers in its columns, and those such as -99 that stand for a missing value."""

import re
import reprlib
import statistics
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from solver.errors import InputError
from solver.language import _, joined
from solver.project.numbers import decimal_mark, is_number, may_be_thousands, parse_number
from solver.project.tables.units import conversion, kind_of, known_unit, plain, title_and_unit

_MISSING = ("", "na", "nan", "null", "none", "nd", "missing")
_SIZES = ("stress", "density", "pressure", "length", "speed")
_WIDEST_RATIO = 30  # between a number with a doubtful mark and the rest of its column

_ALWAYS = (-999.0, -999.9, -9999.0, -9999.9, -99999.0)
_CODE = re.compile(r"-?(9{2,}(\.9+)?|9\.99+|8{4,}(\.8+)?|7{4,}(\.7+)?|3276[78]|3276\.[78]|65535)|-9(\.9)?|-1")
_FAR_OUT = 5.0  # interquartile ranges beyond a quartile
_APART = 1.3  # times the largest of the rest
_FEWEST = 3


class CellError(InputError):
    """Its message begins with the row and the column."""


@dataclass(frozen=True)
class Row:
    line: int  # from 1, as in a spreadsheet
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Skipped:
    line: int
    reason: str
    is_unreadable: bool = False  # it holds a text that may be a mistyped number


@dataclass(frozen=True)
class Column:
    """The numbers under a heading, the row of each, and the rows that gave none."""

    heading: str
    unit: str  # empty where the table does not say
    values: tuple[float, ...]
    lines: tuple[int, ...]
    skipped: tuple[Skipped, ...] = ()
    notes: tuple[str, ...] = ()  # how it was read
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    source: str
    headings: tuple[str, ...]
    units: tuple[str, ...]
    rows: tuple[Row, ...]
    skipped: tuple[Skipped, ...] = ()  # totals, repeated headings and the like
    separator: str | None = None  # None for a workbook
    decimal: str | None = None  # the user's word on the decimal mark
    sheets: tuple[str, ...] = ()  # of a workbook; the first is the one that was read
    _marks: dict[int, set[str]] = field(default_factory=dict, init=False, repr=False, compare=False)

    def find(self, *names: str) -> int | None:
        """The column with one of these headings, whatever its case, spacing and unit."""
        for spelling in (str, plain, lambda heading: plain(title_and_unit(heading)[0])):
            for name in names:
                wanted = name if spelling is str else plain(name)
                found = [index for index, heading in enumerate(self.headings) if spelling(heading) == wanted]
                if len(found) > 1:
                    places = _(" and ").join(str(index + 1) for index in found)
                    message = _("columns {places} are all headed '{name}': rename all but one")
                    raise InputError(message.format(places=places, name=name))
                if found:
                    return found[0]
        return None

    def index(self, name: str) -> int:
        """The column with this heading, or else with this number."""
        found = self.find(name)
        if found is None:
            title, unit = title_and_unit(name)
            found = self.find(title)
            found = found if found is not None and self.units[found] == unit else None
        if found is None and name.isdecimal() and 1 <= int(name) <= len(self.headings):
            found = int(name) - 1
        if found is None:
            known = ", ".join(f"'{heading}'" for heading in self.headings[:30])
            message = _("{source} has no column '{name}': choose one of {known}.")
            others = ", ".join(self.sheets[1:])
            hint = _("Other sheets: {names}.", names=others) if others else ""
            raise InputError(joined(message.format(source=self.source, name=name, known=known), hint))
        return found

    def numeric_columns(self) -> list[int]:
        return numeric_columns([row.cells for row in self.rows])

    def number(self, row: Row, index: int, unit: str | None = None) -> float | None:
        """A cell's number, in `unit` if the table states one of its own. None for a blank."""
        text = row.cells[index]
        if is_missing(text):
            return None
        digits, own = number_and_unit(text) or (text, "")
        own = own or self.units[index]
        try:
            value = self._value(digits, index)
            return value * conversion(own, unit) if own and unit else value
        except InputError as error:
            cell = _("row {line}, column '{heading}'", line=row.line, heading=self.headings[index])
            raise CellError(f"{cell}: {error}") from None

    def column(self, name: str | int) -> Column:
        index = name if isinstance(name, int) else self.index(name)
        heading = self.headings[index]
        parts = {row: part for row in self.rows if (part := number_and_unit(row.cells[index]))}
        unit = self.units[index] or next((own for _digits, own in parts.values() if own), "")
        numbers = {row: number for row in parts if (number := self.number(row, index, unit)) is not None}
        codes = _missing_codes(list(numbers.values()), kind_of(unit) in _SIZES)
        values = {row.line: number for row, number in numbers.items() if number not in codes}
        others = [row for row in self.rows if row.line not in values]
        unreadable = {row.line: row.cells[index] for row in others if row not in parts}
        unreadable = {line: reprlib.repr(text) for line, text in unreadable.items() if not is_missing(text)}
        if not values or len(unreadable) > len(values):
            raise _too_few(heading, len(values), unreadable)
        skipped = list(self.skipped)
        for row in others:
            if text := unreadable.get(row.line):
                skipped.append(Skipped(row.line, _("{text} is not a number", text=text), is_unreadable=True))
            else:
                reason = _("no value ({text})", text=row.cells[index]) if row.cells[index] else _("no value")
                skipped.append(Skipped(row.line, reason))
        *above, last = values.values()
        if len(values) > 5 and min(values.values()) > 0 and abs(sum(above) / last - 1) < 1e-4:
            skipped.append(Skipped(values.popitem()[0], _("the sum of the rows above")))
        skipped.sort(key=lambda entry: entry.line)
        notes = self._notes(index)
        if codes:
            note = _("{codes} is taken as a code for a missing value, in {count} of the rows.")
            taken = _(" and ").join(f"{code:g}" for code in sorted(codes))
            notes += (note.format(codes=taken, count=sum(number in codes for number in numbers.values())),)
        kept = tuple(values.values())
        return Column(heading, unit, kept, tuple(values), tuple(skipped), notes, _kept_codes(kept))

    def _value(self, digits: str, index: int) -> float:
        """'1,234' follows the decimal marks of its column, or else of its table."""
        decimal, mark = parse_number(digits), may_be_thousands(digits)
        if not mark:
            return decimal
        thousands = float(round(1000 * decimal))
        if self.decimal:
            return decimal if mark == self.decimal else thousands
        marks = self._marks_in(index) or self._marks_of_table
        if len(marks) == 1 or (not marks and mark == "." and self.separator != ";"):
            value, other = (decimal, thousands) if mark in marks or not marks else (thousands, decimal)
            usual = self._usual_sizes[index]
            is_odd = usual and 1 / _WIDEST_RATIO < abs(other) / usual < _WIDEST_RATIO
            if not is_odd or (mark in self._marks_in(index)):
                return value
        message = _(
            "'{digits}' may be {small:g} or {large:g}, since its {mark} may part thousands: state the "
            "decimal mark, or remove the thousands marks"
        )
        mark = _("comma") if mark == "," else _("point")
        raise InputError(message.format(digits=digits, small=decimal, large=thousands, mark=mark))

    def _notes(self, index: int) -> tuple[str, ...]:
        text = next(filter(may_be_thousands, self._numbers_in(index)), None)
        if not text or self.decimal or may_be_thousands(text) in self._marks_in(index):
            return ()
        note = _("Numbers like '{text}' were read as {value:g}.", text=text, value=self._value(text, index))
        return (note,)

    def _numbers_in(self, index: int) -> Iterable[str]:
        return (part[0] for row in self.rows if (part := number_and_unit(row.cells[index])))

    def _marks_in(self, index: int) -> set[str]:
        if index not in self._marks:
            self._marks[index] = set(filter(None, map(decimal_mark, self._numbers_in(index))))
        return self._marks[index]

    @cached_property
    def _marks_of_table(self) -> set[str]:
        if self.separator is None:  # a workbook's numbers say nothing about its text
            return set()
        return set().union(*map(self._marks_in, range(len(self.headings))))

    @cached_property
    def _usual_sizes(self) -> list[float]:
        """For each column, the median of the numbers that are not in doubt; 0 without any."""
        columns = map(self._numbers_in, range(len(self.headings)))
        sizes = ([abs(parse_number(text)) for text in own if not may_be_thousands(text)] for own in columns)
        return [statistics.median(own or [0.0]) for own in sizes]


def is_missing(text: str) -> bool:
    return plain(text) in _MISSING


def number_and_unit(text: str) -> tuple[str, str] | None:
    """'96.4 mm' as ('96.4', 'mm'); None for what is no number."""
    text = text.removeprefix("'")
    if is_number(text):
        return text, ""
    parts = re.fullmatch(r"(.{0,40}?\d)\s*([A-Za-z%].{0,10})", text)
    unit = known_unit(parts[2]) if parts else None
    return (parts[1], unit) if parts and unit and is_number(parts[1]) else None


def numeric_columns(rows: list[tuple[str, ...]]) -> list[int]:
    """The columns in which at least half of the entries are numbers, judged by the first rows."""
    filled = [[cell for cell in cells if not is_missing(cell)] for cells in zip(*rows[:300], strict=True)]
    return [
        index
        for index, cells in enumerate(filled)
        if 2 * sum(number_and_unit(cell) is not None for cell in cells) >= max(len(cells), 1)
    ]


def _too_few(heading: str, count: int, unreadable: dict[int, str]) -> InputError:
    """Of a column with so many numbers, and these other texts by their rows."""
    examples = (_(" (row {line} has {text})", line=line, text=text) for line, text in unreadable.items())
    message = _("column '{heading}' holds no numbers{example}: choose another, or mend it")
    if count:
        message = _("column '{heading}' holds few numbers{example}: choose another, or mend it")
    return InputError(message.format(heading=heading, example=next(examples, "")))


def _kept_codes(values: tuple[float, ...]) -> tuple[str, ...]:
    """One that is too near the rest to be left out, yet stands more than once at their very end."""
    doubt = _(
        "{end:g} stands {count} times, beyond all other values. It is kept: if it is a code for a missing "
        "value, clear those cells."
    )
    return tuple(
        doubt.format(end=end, count=values.count(end))
        for end in (min(values), max(values))
        if looks_like_code(end) and end != -1 and 1 < values.count(end) < len(values)
    )


def looks_like_code(value: float) -> bool:
    """Whether it is a number such as -99, which may stand for a missing value."""
    return bool(_CODE.fullmatch(f"{value:.12g}"))


def _missing_codes(values: list[float], is_size: bool) -> set[float]:
    """Those that cannot be values like the rest: 99 cm of snow stays, and so does a frost of -9.9.

    `is_size` says that the column's unit is one in which nothing is measured below 0.
    """
    suspects = set(filter(looks_like_code, set(values)))
    rest = [value for value in values if value not in suspects]
    if len(rest) < _FEWEST:
        return suspects.intersection(_ALWAYS)
    lower, _median, upper = statistics.quantiles(rest)
    least, most, reach = min(rest), max(rest), _FAR_OUT * (upper - lower)

    def is_code(value: float) -> bool:
        if value < 0 <= least:
            return is_size or value <= -99 or value < lower - reach
        if value < 0:
            return value < min(lower - reach, _APART * least)
        return value > max(upper + reach, _APART * most) or value < min(least / 5, lower - reach / 2)

    return {value for value in suspects if value in _ALWAYS or is_code(value)}
