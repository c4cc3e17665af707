"""An XLSX: a sheet for each section, and one of all inputs. Numbers are numbers; text is never a formula."""

import io
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import Any

import xlsxwriter

from solver.errors import Notice
from solver.formats import Cell, PrintedNumber
from solver.language import _
from solver.project.writing import INPUTS_TITLE
from solver.report import model
from solver.report.model import Report, printable
from solver.report.writers.layout import TINTS, TONES
from solver.views.model import Bullets, Callout, Facts, Heading, KeyFigures, Paragraph, Table

_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": f"#{TONES['plain']}"},
    "heading": {"bold": True, "font_color": f"#{TONES['plain']}"},
    "header": {"bold": True, "bg_color": f"#{TINTS['plain']}", "bottom": 1, "text_wrap": True},
    "cell": {"text_wrap": True, "valign": "top"},
    "prose": {"text_wrap": True, "valign": "top"},
}
_PROSE_COLUMNS = 6
_NARROWEST, _WIDEST = 14, 72  # characters


def content(report: Report) -> tuple[bytes, list[Notice]]:
    file = io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True})
    formats = cache(partial(_format, book))
    job = report.project.job
    book.set_properties({"title": printable(report.title), "author": printable(job.author)})
    identity = [(label, text) for label, text in ((_("Office"), job.office), *report.identity) if text]
    for count, section in enumerate(report.sections):
        blocks = section.blocks if count else (Facts(identity), *section.blocks)
        _Sheet(book, formats, section.key.capitalize()).fill(section.title if count else report.title, blocks)
    pictures: Any = {"backdrop": True, "job": {"logo", "photographs"}}
    inputs = _leaves((), report.project.model_dump(mode="json", exclude_none=True, exclude=pictures))
    listed: model.Block = Table("", (_("Key"), _("Value")), list(inputs))
    if report.kind != "full":  # the sheet stays, since Kingpost knows its own workbook by that title
        listed = Paragraph(_("They are in the workbook of the full assessment."))
    _Sheet(book, formats, "Inputs").fill(INPUTS_TITLE, [listed])
    book.close()
    return file.getvalue(), []


class _Sheet:
    def __init__(self, book: Any, formats: Callable[..., Any], name: str) -> None:
        self._format, self._sheet, self._row = formats, book.add_worksheet(name), 0
        self._widths = defaultdict[int, int](lambda: _NARROWEST)

    def fill(self, title: str, blocks: Sequence[model.Block]) -> None:
        self._line([title], "title")
        self._row += 1
        for block in blocks:
            before = self._row
            self._block(block)
            self._row += self._row > before and not isinstance(block, Heading)
        for column, width in (dict.fromkeys(range(_PROSE_COLUMNS), _NARROWEST) | self._widths).items():
            self._sheet.set_column(column, column, width)
        self._sheet.hide_gridlines(2)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)

    def _block(self, block: model.Block) -> None:
        match block:
            case Heading():
                self._line([block.text], "heading")
            case Paragraph():
                self._prose(block.text)
            case Bullets():
                self._prose(*block.items)
            case Callout():
                self._line([block.title] * bool(block.title), "heading")
                self._prose(*[block.text] * bool(block.text))
            case KeyFigures() | Facts() | model.Signatures():
                for entry in block.entries:
                    self._line(entry, "cell")
            case model.Photographs():
                self._prose(
                    *(f"{_('Photograph')} {at}. {one.caption}" for at, one in enumerate(block.photographs, 1))
                )
            case Table():
                self._line([block.caption] * bool(block.caption), "heading")
                self._line(block.headers, "header")
                for row in block.rows:
                    self._line(row, "cell")

    def _prose(self, *texts: str) -> None:
        """A merged cell does not grow by itself."""
        for text in texts:
            self._sheet.merge_range(self._row, 0, self._row, _PROSE_COLUMNS - 1, "", self._format("prose"))
            lines = 1 + text.count("\n") + len(text) // (_PROSE_COLUMNS * (_NARROWEST + 2))
            self._sheet.set_row(self._row, min(15 * lines, 400))
            self._line([text], "prose")

    def _line(self, cells: Sequence[Cell], look: str) -> None:
        for column, cell in enumerate(cells):
            if isinstance(cell, PrintedNumber):
                shown = self._format(look, cell.pattern, cell.is_flagged)
                self._sheet.write_number(self._row, column, cell.number, shown)
            elif cell.startswith("<r>") and cell.endswith("</r>"):  # which xlsxwriter would pass on as XML
                pieces = "<", "r", printable(cell[2:])
                self._sheet.write_rich_string(self._row, column, *pieces, self._format(look))
            elif cell:
                self._sheet.write_string(self._row, column, printable(cell), self._format(look))
            if look == "cell":
                self._widths[column] = max(self._widths[column], min(len(str(cell)) + 2, _WIDEST))
        self._row += bool(cells)


def _format(book: Any, look: str, pattern: str = "", is_flagged: bool = False) -> Any:
    """`pattern` is a number's."""
    own: dict[str, Any] = {"num_format": pattern, "align": "left"} if pattern else {}
    own |= {"bold": True, "font_color": f"#{TONES['error']}"} if is_flagged else {}
    return book.add_format(_LOOKS[look] | own)


def _leaves(path: tuple[str, ...], value: Any) -> Iterator[list[Cell]]:
    if isinstance(value, dict | list):
        for key, entry in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves((*path, str(key)), entry)
    elif isinstance(value, bool):
        yield ["/".join(path), str(value).lower()]
    elif value != "":
        yield ["/".join(path), value if isinstance(value, str) else PrintedNumber(value, str(value))]
