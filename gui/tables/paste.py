"""Reading cells from the clipboard, with headings or without."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass

from gui.tables.sheet import Cell, CellError, Row, Sheet
from solver.errors import InputError
from solver.language import N_, _, ngettext, suggestion
from solver.project.model import MOST_MEMBERS
from solver.project.numbers import is_number
from solver.project.tables.cells import Grid, split_text
from solver.project.tables.units import conversion, plain, title_and_unit

LONGEST_TEXT = 2_000_000  # characters
MOST_COLUMNS = 100

_UNKNOWN = N_("no column is headed '{heading}'{hint}: correct it, or clear it to skip the column")
_TWICE = N_("'{heading}' stands twice: clear one heading to skip its column")
_BEYOND = N_("it lies beyond the last column: paste further left, or clear it")
_TOTALLED = N_("this looks like a row of totals: clear it, or name it otherwise")
_REMARKS = ("remark", "comment", "note", "description")  # headings of columns that change no result
_TOTALS = ("total", "sum", "grandtotal")


def split_cells(text: str) -> Grid:
    """Cells are parted by tabs, as spreadsheets copy them, or else by semicolons, commas or spaces."""
    if len(text) > LONGEST_TEXT:
        raise InputError(_("the clipboard holds far more than a truss: copy just the table"))
    grid = split_text(text)[0]
    if not grid:
        raise InputError(_("the clipboard holds no cells: copy some in a spreadsheet first"))
    width = len(grid[0])
    if len(grid) > 2 * MOST_MEMBERS or width > MOST_COLUMNS:
        rows = ngettext("{count} row", "{count} rows", len(grid))
        cells = ngettext("{count} cell", "{count} cells", width)
        raise InputError(_("{rows} of {cells} are too many: copy just the table", rows=rows, cells=cells))
    return grid


def join_cells(grid: Grid) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(grid)
    return text.getvalue()


@dataclass(frozen=True)
class Paste:
    """A grid that is pasted at a column, over the items `below` the cursor.

    Rows with a name go to the item of that name. Others fill the table downwards, or under headings are new.
    A CellError's column is the grid's own.
    """

    sheet: Sheet
    grid: Grid
    column: int = 0
    below: Sequence[str] = ()

    def heading_line(self) -> int | None:
        """Titles may stand above the headings."""
        for line, row in enumerate(self.grid):
            filled = [cell for cell in row if cell]
            known = [cell for cell in filled if self._column_headed(cell) is not None]
            if len(known) > 1 and 2 * len(known) >= len(filled) and not any(map(is_number, filled)):
                return line
            if len(filled) > 1 and any(map(is_number, filled)):
                break
        return None

    def targets(self) -> dict[int, tuple[int, float]]:
        """For each column of the grid that counts, the table's column and the factor for its unit."""
        line = self.heading_line()
        if line is not None:
            return self._headed_targets(line)
        used = [place for place, cells in enumerate(zip(*self.grid, strict=True)) if any(cells)]
        first = self.column + self._lacks_names()
        if used and first + used[-1] >= len(self.sheet.columns):
            line = next(line for line, row in enumerate(self.grid) if row[used[-1]])
            raise CellError(_(_BEYOND), line, used[-1])
        width = min(len(self.grid[0]), len(self.sheet.columns) - first)
        return {place: (first + place, 1.0) for place in range(width)}

    def rows(self) -> list[Row]:
        targets, heading = self.targets(), self.heading_line()
        is_named = any(column == 0 for column, _scale in targets.values())
        fills_down = heading is None and self.column > 0
        rows = []
        for line, texts in enumerate(self.grid):
            if not any(texts) or (heading is not None and (line <= heading or texts == self.grid[heading])):
                continue
            cells = {column: Cell(texts[place], scale) for place, (column, scale) in targets.items()}
            name = cells.pop(0).text if is_named else ""
            if plain(name) in _TOTALS:
                raise CellError(_(_TOTALLED), line, None)
            if fills_down and line < len(self.below):
                name = self.below[line]
            rows.append(Row(line, name, cells))
        return rows

    def place_of(self, column: int | None) -> int | None:
        return next((place for place, (target, _scale) in self.targets().items() if target == column), None)

    def _lacks_names(self) -> bool:
        """Two columns of numbers are x and y."""
        cells = [cell for row in self.grid for cell in row if cell]
        is_pair = self.sheet.collection == "nodes" and self.column == 0 and len(self.grid[0]) == 2
        return is_pair and 4 * sum(map(is_number, cells)) > 2 * len(cells)

    def _headed_targets(self, line: int) -> dict[int, tuple[int, float]]:
        targets: dict[int, tuple[int, float]] = {}
        for place, heading in enumerate(self.grid[line]):
            if not heading or plain(heading).removesuffix("s") in _REMARKS:
                continue
            index = self._column_headed(heading)
            try:
                if index is None:
                    hint = suggestion(heading, [_(column.title) for column in self.sheet.columns])
                    raise InputError(_(_UNKNOWN, heading=heading, hint=hint))
                if any(index == taken for taken, _scale in targets.values()):
                    raise InputError(_(_TWICE, heading=heading))
                given, own = title_and_unit(heading)[1], self.sheet.columns[index].unit
                targets[place] = index, conversion(given, own) if own and given not in ("", _(own)) else 1.0
            except InputError as error:
                raise CellError(str(error), line, place) from None
        return targets

    def _column_headed(self, heading: str) -> int | None:
        title = plain(title_and_unit(heading)[0])
        for index, column in enumerate(self.sheet.columns):
            if title in map(plain, (column.title, _(column.title), *column.aliases)):
                return index
        return None
