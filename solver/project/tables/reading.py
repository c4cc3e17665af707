"""Finding the table in a grid of cells: its headings, its units and the rows that are no data."""

import re
from dataclasses import replace
from pathlib import Path

from solver.errors import InputError
from solver.language import _
from solver.project.reading import FilePath, read_bytes
from solver.project.tables.cells import WORKBOOK_STARTS, Grid, decode, split_text, workbook_sheets
from solver.project.tables.table import Row, Skipped, Table, is_missing, number_and_unit, numeric_columns
from solver.project.tables.units import known_unit, plain, title_and_unit

_SUMMARY = re.compile(
    r"(sub|grand)?totals?|sum|summe|suma|soma|somme|gesamt|razem|mean(value)?|average|avg|mittelwert|m[eé]dia"
    r"|moyenne|średnia|median|min(imum)?|max(imum)?|sd|std|stdev|stddev|standarddeviation|cov|cv|count"
)
_MOST_DETAILS = 12  # rows like 'Height, 10' above the headings


def read_table(path: FilePath, sheet: str | None = None, decimal: str | None = None) -> Table:
    """From a text file or a workbook, whichever the content is. `decimal` is '.', ',' or None to find out."""
    content, source = read_bytes(path), Path(path).name
    if not content.startswith(WORKBOOK_STARTS):
        return parse_table(decode(content), source, decimal)
    sheets = workbook_sheets(content)
    if not sheets:
        raise InputError(_("{source} holds no cells: choose another file", source=source))
    if sheet is None:
        filled = (name for name, grid in sheets.items() if numeric_columns(list(map(tuple, grid))))
        sheet = next(filled, next(iter(sheets)))
    if sheet not in sheets:
        message = _("{source} has no sheet '{sheet}': choose one of {choices}")
        raise InputError(message.format(source=source, sheet=sheet, choices=", ".join(sheets)))
    table = _table(sheets[sheet], source, None)
    return replace(table, decimal=decimal, sheets=(sheet, *(name for name in sheets if name != sheet)))


def parse_table(text: str, source: str = "", decimal: str | None = None) -> Table:
    """`source` names the `text` in messages. `decimal` is '.', ',' or None to find out."""
    source = source or _("the pasted table")
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", text[:2000])) > 5:
        raise InputError(_("{source} is not a table: choose a CSV or XLSX file", source=source))
    grid, separator = split_text(text)
    return replace(_table(grid, source, separator), decimal=decimal)


def is_summary(text: str) -> bool:
    """Whether this is the label of a row of totals or statistics."""
    return bool(_SUMMARY.fullmatch(plain(title_and_unit(text)[0])))


def _table(grid: Grid, source: str, separator: str | None) -> Table:
    rows = [Row(line, tuple(cells)) for line, cells in enumerate(grid, 1) if any(cells)]
    if not rows:
        raise InputError(_("{source} holds no cells: choose or copy a table", source=source))
    numeric = numeric_columns([row.cells for row in rows])
    head = _heading_row(rows, numeric)
    body = [row for row in rows if head is None or row.line > head.line]
    names = [" ".join(cell.lstrip("# ").split()) or cell for cell in head.cells] if head else []
    names = names or [""] * len(grid[0])
    units = [title_and_unit(name)[1] for name in names]
    if head and body and _holds_units(body[0]):
        stated = [cell.strip("()[] -–") for cell in body.pop(0).cells]
        units = [known_unit(unit) or unit or own for unit, own in zip(stated, units, strict=True)]
    body, skipped = _sorted_out(body, head, numeric)
    if len(grid[0]) == 1 and body:  # in a single column, an empty row is a missing value
        lines = range(head.line + 1 if head else body[0].line, body[-1].line)
        skipped += [Skipped(line, _("no value")) for line in lines if not grid[line - 1][0]]
    if not body:
        message = _("{source} has no rows below its headings: choose or copy a table with values")
        raise InputError(message.format(source=source))
    if head and separator in (",", " "):
        _check_widths(head, body, separator)
    kept = [index for index, name in enumerate(names) if name or any(row.cells[index] for row in body)]
    return Table(
        source,
        tuple(names[index] or f"column {index + 1}" for index in kept),
        tuple(units[index] for index in kept),
        tuple(Row(row.line, tuple(row.cells[index] for index in kept)) for row in body),
        tuple(skipped),
        separator,
    )


def _heading_row(rows: list[Row], numeric: list[int]) -> Row | None:
    """The fullest row of words above the numbers, and of equally full ones the lowest."""
    if not numeric:
        return max(rows[:_MOST_DETAILS], key=_filled)
    data = (place for place, row in enumerate(rows) if set(_are_numbers(row, numeric)) == {True})
    first = next(data, len(rows))
    for place in range(first + 1, min(first + _MOST_DETAILS, len(rows) // 2)):
        is_repeat = any(rows[place].cells == row.cells for row in rows[:first])
        if _starts_a_table(rows[place], rows[place - 1], numeric) and not is_repeat:
            return rows[place]
    worded = [row for row in rows[:first] if _is_worded(row, numeric) and not _holds_units(row)]
    while len(worded) > 1 and first < len(rows) and _is_spoilt_data(worded[-1], rows[first], numeric):
        worded.pop()
    return max(reversed(worded), key=_filled, default=None)


def _is_spoilt_data(row: Row, sample: Row, numeric: list[int]) -> bool:
    """A specimen with a word such as 'broken' or a bound for its value, told by a label like the sample's."""
    if any(re.match(r"[<>≤≥~≈]=?\s*\d", row.cells[index]) for index in numeric):
        return True
    return any(
        own and re.sub(r"\d+", "0", own) == re.sub(r"\d+", "0", other)
        for index, (own, other) in enumerate(zip(row.cells, sample.cells, strict=True))
        if index not in numeric
    )


def _sorted_out(body: list[Row], head: Row | None, numeric: list[int]) -> tuple[list[Row], list[Skipped]]:
    rows: list[Row] = []
    skipped = []
    for place, row in enumerate(body):
        label = next(filter(None, row.cells))
        if head and (row.cells == head.cells or _holds_units(row)):
            skipped.append(Skipped(row.line, _("the headings again")))
        elif rows and is_summary(label):
            skipped.append(Skipped(row.line, _("a summary ({label})", label=label)))
        elif re.match(r"#(\s|$)", label):
            skipped.append(Skipped(row.line, _("a comment")))
        elif rows and numeric and _filled(row) > 1 and _starts_a_table(row, body[place - 1], numeric):
            skipped += [Skipped(later.line, _("part of another table")) for later in body[place:]]
            break
        else:
            rows.append(row)
    return rows, skipped


def _check_widths(head: Row, rows: list[Row], separator: str) -> None:
    """A decimal comma in a comma-separated row would shift every cell after it."""
    width = max(index for index, cell in enumerate(head.cells) if cell) + 1
    for row in rows:
        beyond = [cell for cell in row.cells[width:] if cell]
        if beyond and (separator == " " or any(map(number_and_unit, (*beyond, row.cells[width - 1])))):
            cause = _("a decimal or thousands comma") if separator == "," else _("a space")
            message = _(
                "row {line} has more cells than there are headings, perhaps from {cause} in a value: give "
                "every column a heading, or save the table with semicolons or as XLSX"
            )
            raise InputError(message.format(line=row.line, cause=cause))
    if separator == " " and (short := next((row for row in rows if 1 < _filled(row) < width), None)):
        message = _(
            "row {line} has fewer cells than there are headings, and spaces do not show which is missing: "
            "save the table with semicolons or as XLSX"
        )
        raise InputError(message.format(line=short.line))


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _are_numbers(row: Row, numeric: list[int]) -> list[bool]:
    """For each cell of the `numeric` columns that is not missing."""
    return [bool(number_and_unit(row.cells[index])) for index in numeric if not is_missing(row.cells[index])]


def _is_worded(row: Row, numeric: list[int]) -> bool:
    numbers = _are_numbers(row, numeric)
    return 2 * len(numbers) >= len(numeric) and 2 * sum(numbers) < len(numbers)


def _starts_a_table(row: Row, before: Row, numeric: list[int]) -> bool:
    is_full = all(row.cells[index] and not number_and_unit(row.cells[index]) for index in numeric)
    return row.line > before.line + 1 and is_full and _is_worded(row, numeric)


def _holds_units(row: Row) -> bool:
    cells = [cell for cell in row.cells if plain(cell) not in ("", "unit", "units")]
    units = [cell for cell in cells if known_unit(cell) or re.fullmatch(r"[(\[].*[)\]]", cell)]
    if not cells:
        return _filled(row) > 1  # a row of dashes
    return 2 * len(units) >= len(cells) and not any(map(number_and_unit, cells))
