"""From bytes and text to a grid of cells."""

import codecs
import csv
import datetime
import io
import re
from collections import Counter
from itertools import pairwise
from typing import Any

from solver.errors import InputError
from solver.language import _
from solver.project.numbers import is_number, may_be_thousands
from solver.project.tables.units import known_unit

MOST_ROWS = 100_000
MOST_COLUMNS = 500
WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_LINES_TRIED = 200
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "gb18030"]
_CENTRAL_EUROPEAN = re.compile(rb"[\x8c-\x8f\x9a\x9c-\x9f\xb9\xbf\xf9][a-z\xc0-\xff]|[a-ln-z]\xb3|\xb3[a-z]")

Grid = list[list[str]]


def decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32", errors="replace")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    if 4 * content.count(0) > len(content.rstrip(b"\0")) and b"\0" in content[:8]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", errors="replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        return content.decode(_code_page(content), errors="replace")


def _code_page(content: bytes) -> str:
    """A table has too few words for statistics to tell the Latin code pages apart: kg/m³ would be garbled."""
    if re.search(rb"[\x80-\xff]{4}|[\x81-\x83]", content):
        from charset_normalizer import from_bytes  # slow to import, and seldom needed

        if guess := from_bytes(content, cp_isolation=_OTHER_SCRIPTS).best():
            return guess.encoding
    return "cp1250" if _CENTRAL_EUROPEAN.search(content) else "cp1252"


def split_text(text: str, most_rows: int = MOST_ROWS) -> tuple[Grid, str]:
    """The cells, all rows equally long, and the separator that parted them (empty for a single column)."""
    text = re.sub(r"\r+\n?", "\n", text.replace("\ufeff", "").replace("\0", "")).rstrip("\n\x1a")
    stated = re.match(r'"?sep=(.)"?\n', text)
    text = re.sub(r'(?m)^(```\w*|"?sep=."?|\|[-:| ]+\|)$', "", text)
    _check_size(text.count("\n"), 0, most_rows)
    lines = [line for line in text.split("\n") if line.strip() and not re.match(r"#(\s|$)", line)]
    separator = stated[1] if stated else _separator(lines[:_LINES_TRIED])
    try:
        return _rectangle(_split(text.split("\n"), separator), most_rows), separator
    except csv.Error:
        raise InputError(_("the text is no table, or a quotation mark is never closed: check it")) from None


def workbook_sheets(content: bytes, most_rows: int = MOST_ROWS) -> dict[str, Grid]:
    """The visible sheets that hold anything."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    sheets = {}
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for about in book.sheets_metadata:
            sheet = book.get_sheet_by_name(about.name)
            if about.visible == SheetVisibleEnum.Visible and sheet.end:
                _check_size(*sheet.end, most_rows)
                rows = [list(map(_cell_text, row)) for row in sheet.to_python(skip_empty_area=False)]
                sheets[about.name] = _rectangle(rows, most_rows)
    except CalamineError:
        message = _("the workbook is damaged or has a password: save it again as XLSX or CSV")
        raise InputError(message) from None
    return {name: grid for name, grid in sheets.items() if grid}


def _cell_text(cell: Any) -> str:
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        return text + "0" if may_be_thousands(text) else text
    return cell.isoformat() if isinstance(cell, datetime.date) else str(cell)


def _split(lines: list[str], separator: str) -> Grid:
    if separator == " ":
        lines = [line.strip() for line in lines]
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=separator or "\t", skipinitialspace=separator != "\t"
    )
    rows = list(reader)
    if any(cell.count("\n") > 1 and cell.endswith("\n") for row in rows[-1:] for cell in row):
        raise csv.Error
    return rows


def _separator(lines: list[str]) -> str:
    """Tabs, semicolons and bars go before commas, which may be decimal marks, and commas before spaces."""
    bare = [re.sub(r'"[^"]*"', "text", line) for line in lines]
    for mark in "\t;|":
        if _is_common(mark, bare):
            return mark
    first = next((index for index, line in enumerate(bare) if is_number(line)), len(bare))
    if 2 * sum(map(is_number, bare)) > len(bare) - first:
        return "," if _has_two_columns(bare[:first], bare[first:]) else ""
    words = Counter(len(parts) for line in bare if len(parts := line.split()) > 1 and is_number(parts[-1]))
    commas = sum(bool(re.search(r"\D,|,\D|,\S*,", line)) for line in bare[1:])
    if 2 * max(words.values(), default=0) > len(bare) - 1 > 2 * commas:
        return " "
    if len(bare) > 1 and _is_common(",", bare):
        return ","
    return next((mark for mark in "\t;" if any(mark in line for line in bare)), "")


def _is_common(mark: str, lines: list[str]) -> bool:
    """In half of the lines, or in all of the last ones, since titles may outnumber a short table's rows."""
    has_it = [mark in line for line in lines]
    return 2 * sum(has_it) >= max(len(lines), 1) or sum(has_it[-3:]) == 3


def _has_two_columns(above: list[str], lines: list[str]) -> bool:
    """'1941,129' may be one number or two. The heading tells, or else a count down the first column."""
    if 2 * sum("," in line for line in lines) <= len(lines):
        return False
    if above and ("," not in above[-1] or known_unit(above[-1].split(",")[-1])):
        return False
    firsts = [line.split(",")[0].strip() for line in lines]
    is_count = all(map(str.isdecimal, firsts)) and all(int(b) == int(a) + 1 for a, b in pairwise(firsts))
    if above and ", " in above[-1] and not is_count and not any(", " in line for line in lines):
        message = _(
            "'{text}' under '{heading}' may be one number or two: remove the heading's comma for one, or the "
            "space after it for two"
        )
        raise InputError(message.format(text=lines[0].strip(), heading=above[-1].strip()))
    return bool(above) or (len(lines) > 4 and is_count)


def _rectangle(rows: Grid, most_rows: int) -> Grid:
    grid = [[cell.strip().strip("\u200b") for cell in row] for row in rows]
    while grid and not any(grid[-1]):
        grid.pop()
    width = max(map(len, grid), default=0)
    _check_size(len(grid), width, most_rows)
    return [row + [""] * (width - len(row)) for row in grid]


def _check_size(rows: int, columns: int, most_rows: int) -> None:
    if rows > most_rows or columns > MOST_COLUMNS or rows * columns > 10 * most_rows:
        message = _(
            "the table is over the limit of {rows} rows, {columns} columns or {cells} cells: keep just the "
            "part that you need"
        )
        raise InputError(message.format(rows=most_rows, columns=MOST_COLUMNS, cells=10 * most_rows))
