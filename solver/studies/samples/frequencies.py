"""A frequency table, in which a row stands for as many specimens as its count says."""

import re
from dataclasses import replace
from itertools import pairwise

from solver.errors import InputError
from solver.language import _
from solver.project.tables import Column, Skipped, Table
from solver.project.tables.cells import MOST_ROWS
from solver.project.tables.units import plain, title_and_unit

_COUNTS = re.compile(
    r"(abs\w*)?(counts?|freq\w*|fréquence|frecuencia|tally|occurrences|anzahl|häufigkeit|liczność|qty|quantity)"
    r"|(number|no|nr|n|count)of(pieces|specimens|tests|samples|boards|beams|years|values|observations)"
)
_PERHAPS_COUNTS = re.compile(r"n|f|number|pieces|pcs|specimens|tests|stück|(rel|cum)\w*(freq|count)\w*")
_SCATTER = re.compile(r"sd|std\w*|standarddeviation|cov|cv")


def count_column(table: Table, apart_from: int | None = None) -> int | None:
    """The column whose heading says that it counts, unless it merely numbers the rows."""
    titles = {index: _title(table, index) for index in table.numeric_columns() if index != apart_from}
    for words in (_COUNTS, _PERHAPS_COUNTS):
        for index, title in titles.items():
            if words.fullmatch(title) and not _numbers_the_rows(table, index, words is _COUNTS):
                return index
    return None


def by_frequency(table: Table, index: int, column: Column) -> Column:
    """Each value as often as it was counted. Where that is in doubt, once, with a warning."""
    other = count_column(table, index)
    if other is None:
        return column
    counted = table.column(other)
    by_line = dict(zip(counted.lines, counted.values, strict=True))
    counts = [by_line.get(line, 0.0) for line in column.lines]
    steps = {(b > a) - (b < a) for a, b in pairwise(column.values)}
    are_means = any(_SCATTER.fullmatch(_title(table, each)) for each in range(len(table.headings)))
    are_counts = all(count >= 0 and count.is_integer() for count in counts) and counted.unit != "%"
    if steps not in ({1}, {-1}) or are_means or not are_counts or _title(table, other)[:3] in ("cum", "rel"):
        doubt = _(
            "Column '{heading}' is not used: each row counts once. For a frequency table, list each "
            "value once, in order, beside the whole number of specimens that have it.",
            heading=counted.heading,
        )
        return replace(column, doubts=(*column.doubts, doubt))
    if sum(counts) > MOST_ROWS:
        text = _("column '{heading}' counts over {most} values: check it, or rename it")
        raise InputError(text.format(heading=counted.heading, most=MOST_ROWS))
    rows = [place for place, count in enumerate(counts) for _each in range(int(count))]
    note = _(
        "This is read as a frequency table: each row counts as often as column '{heading}' says, "
        "{count} values in all, each at the value of its class. If it is none, rename that column.",
        heading=counted.heading,
        count=len(rows),
    )
    lacking = [Skipped(line, _("no count")) for line in column.lines if line not in by_line]
    text = _("Row {line} is left out, since it has no count. Give one, or 0.")
    doubts = [text.format(line=row.line) for row in lacking[:1]]
    return replace(
        column,
        values=tuple(column.values[row] for row in rows),
        lines=tuple(column.lines[row] for row in rows),
        skipped=tuple(sorted([*column.skipped, *lacking], key=lambda row: row.line)),
        notes=(*column.notes, note),
        doubts=(*column.doubts, *doubts),
    )


def _title(table: Table, index: int) -> str:
    return plain(title_and_unit(table.headings[index])[0])


def _numbers_the_rows(table: Table, index: int, is_called_count: bool) -> bool:
    cells = [row.cells[index] for row in table.rows if row.cells[index]]
    if is_called_count:
        return cells == [str(number) for number in range(1, len(cells) + 1)]
    # Under 'n' or 'number', counts go up and down and repeat; labels do not, and forces have fractions.
    if not all(map(str.isdecimal, cells)):
        return _title(table, index)[:3] not in ("cum", "rel")
    numbers = list(map(int, cells))
    is_serial = len(set(numbers)) == len(numbers) and max(numbers) - min(numbers) < 1.5 * len(numbers)
    return is_serial or all(a < b for a, b in pairwise(numbers))
