"""An editable DOCX, with Word's own styles so that an office can restyle it."""

import io
from collections import Counter
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from solver.errors import Notice
from solver.formats import PrintedNumber
from solver.language import N_, _
from solver.report import fonts, model
from solver.report.figures.style import render
from solver.report.model import TEXT_WIDTH, Report, printable, shortened
from solver.report.writers.layout import TINTS, TONES, column_shares, fitted, is_heading
from solver.views.model import Bullets, Callout, Facts, Heading, KeyFigures, Paragraph, Table

_PAPERS = {"A4": (210.0, 297.0), "Letter": (215.9, 279.4)}
_FONT, _MUTED = "Times New Roman", "5D636B"
# Name: size, colour, whether bold, and the space before and after, in points.
_STYLES = {
    "Normal": (10.5, "22262B", False, 0, 6),
    "Title": (17, TONES["plain"], True, 0, 6),
    "Heading 1": (14, TONES["plain"], True, 20, 6),
    "Heading 2": (11, TONES["plain"], True, 10, 4),
    "Caption": (9, TONES["plain"], False, 6, 4),
    "Header": (8, _MUTED, False, 0, 0),
    "Footer": (8, _MUTED, False, 0, 0),
    "Note": (9, _MUTED, False, 0, 4),
    "Formula": (9, "22262B", False, 2, 2),
    "Table Text": (8.5, "22262B", False, 1.5, 1.5),
    "Gap": (5, "22262B", False, 0, 2),
}


def content(report: Report) -> tuple[bytes, list[Notice]]:
    coverage, file = fonts.coverage(report.characters()), io.BytesIO()
    _Writer(report, coverage.families).document.save(file)
    return file.getvalue(), coverage.notices


class _Writer:
    def __init__(self, report: Report, families: Sequence[str]) -> None:
        self.document: Any = docx.Document()
        self._families, self._counts = families, Counter[str]()
        self._set_styles()
        self._set_page(report)
        self._title(report)
        for count, section in enumerate(report.sections):
            if count:
                heading = self._paragraph(f"{count}  {section.title}", "Heading 1")
                heading.paragraph_format.page_break_before = count == 1
            for block in section.on_paper():
                self._block(block, is_first_page=not count)

    def _set_styles(self) -> None:
        styles = self.document.styles
        for name, (size, colour, is_bold, before, after) in _STYLES.items():
            style = styles[name] if name in styles else styles.add_style(name, styles["Normal"].type)
            for inherited in style.element.xpath("w:rPr/w:rFonts | w:pPr/w:pBdr"):
                inherited.getparent().remove(inherited)
            style.font.name, style.font.size, style.font.bold = _FONT, Pt(size), is_bold
            style.font.color.rgb = RGBColor.from_string(colour)
            spacing = style.paragraph_format
            spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.0
        self._cell_style = styles["Table Text"].style_id

    def _set_page(self, report: Report) -> None:
        page, (width, height) = self.document.sections[0], _PAPERS[report.project.job.paper]
        page.page_width, page.page_height = Mm(width), Mm(height)
        page.left_margin = page.right_margin = Mm((width - TEXT_WIDTH) / 2)
        page.top_margin = page.bottom_margin = Mm(18)
        page.footer_distance = Mm(9)
        footer = page.footer.paragraphs[0]
        footer.style.paragraph_format.tab_stops.clear_all()
        footer.paragraph_format.tab_stops.add_tab_stop(Mm(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
        footer.add_run(f"{printable(report.footer)}\t{_('Page')} ")
        _field(footer, "PAGE", "1")
        about = self.document.core_properties
        about.title = shortened(printable(report.title), 250)
        about.comments = f"Kingpost {version('kingpost')}"
        about.author = shortened(printable(report.project.job.author), 250)

    def _title(self, report: Report) -> None:
        job = report.project.job
        if job.office or job.address or job.logo:
            words, logo = self._grid(1, [0.68, 0.32]).rows[0].cells
            _run(words.paragraphs[0], job.office, size=12, colour=TONES["plain"], is_bold=True)
            _run(words.paragraphs[0], f"\n{job.address}", size=8.5, colour=_MUTED)
            if job.logo:
                _place(logo.paragraphs[0], job.logo.content, *fitted(job.logo, 50, 14))
                logo.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT
        self._paragraph(report.kicker.upper(), "Note")
        self._paragraph(report.title, "Title")
        self._paragraph("  ·  ".join(f"{label}: {text}" for label, text in report.identity), "Note")

    def _block(self, block: model.Block, is_first_page: bool) -> None:
        match block:
            case Heading():
                self._paragraph(block.text, "Heading 2")
            case Paragraph():
                self._paragraph(block.text, {"body": "Normal", "formula": "Formula"}.get(block.style, "Note"))
            case Bullets():
                for item in block.items:
                    self._paragraph(item, "List Bullet")
            case Callout():
                self._callout(block, 13 if is_first_page else 10)
            case KeyFigures():
                for paragraph, (label, figure, words) in self._side_by_side(block.entries):
                    _run(paragraph, f"{label}\n", size=8.5, colour=_MUTED)
                    _run(paragraph, f"{figure}\n", size=13, colour=TONES["plain"], is_bold=True)
                    _run(paragraph, words, size=8.5)
            case Facts():
                grid = self._grid(len(block.entries), [0.26, 0.74])
                for row, (label, text) in zip(grid.rows, block.entries, strict=True):
                    _run(row.cells[0].paragraphs[0], label, colour=_MUTED)
                    _run(row.cells[1].paragraphs[0], str(text))
            case Table():
                self._table(block)
            case model.Figure():
                paragraph = self.document.add_paragraph()
                paragraph.paragraph_format.keep_with_next, paragraph.paragraph_format.space_after = True, 0
                _place(paragraph, render(block, "png", self._families), TEXT_WIDTH, block.height)
                self._caption(self.document.add_paragraph(), N_("Figure"), block.caption)
            case model.Photographs():
                grid = self._grid((len(block.photographs) + 1) // 2, [0.5, 0.5])
                for count, one in enumerate(block.photographs):
                    cell = grid.cell(*divmod(count, 2))
                    _place(cell.paragraphs[0], one.picture.content, *fitted(one.picture, 80, 70))
                    self._caption(cell.add_paragraph(), N_("Photograph"), one.caption)
            case model.Signatures():
                for paragraph, (role, name) in self._side_by_side(block.entries):
                    _run(paragraph, f"\n{role}\n", size=8.5, colour=_MUTED)
                    _run(paragraph, f"{name}\n\n\n\n{'_' * 36}\n")
                    _run(paragraph, _("Signature and date"), size=8.5, colour=_MUTED)

    def _paragraph(self, text: str, style: str) -> Any:
        return self.document.add_paragraph(printable(text), style)

    def _caption(self, paragraph: Any, name: str, text: str) -> None:
        self._counts[name] += 1
        paragraph.style = "Caption"
        paragraph.add_run(f"{_(name)} ")
        _field(paragraph, f"SEQ {name}", str(self._counts[name]))
        paragraph.add_run(f". {printable(text)}")

    def _grid(self, rows: int, shares: Sequence[float]) -> Any:
        grid = self.document.add_table(rows, len(shares))
        grid.autofit, widths = False, [Mm(share * TEXT_WIDTH) for share in shares]
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = width
        for row in grid.rows:
            row._tr.get_or_add_trPr().append(_element("cantSplit"))
            for cell, width in zip(row.cells, widths, strict=True):
                cell.width = width
        self._paragraph("", "Gap")  # or Word would join it to the next
        return grid

    def _callout(self, block: Callout, size: float) -> None:
        cell = self._grid(1, [1.0]).cell(0, 0)
        _decorate(cell, "left", TONES[block.tone], 24, TINTS[block.tone])
        paragraph = cell.paragraphs[0]
        paragraph.paragraph_format.space_before = Pt(5)
        _run(
            paragraph,
            f"{block.title}\n" if block.title and block.text else block.title,
            size=size,
            is_bold=True,
        )
        _run(paragraph, block.text)

    def _side_by_side(self, entries: Sequence[Any]) -> list[tuple[Any, Any]]:
        """A paragraph for each entry, in equal columns."""
        cells = self._grid(1, [1 / len(entries)] * len(entries)).rows[0].cells
        return [(cell.paragraphs[0], entry) for cell, entry in zip(cells, entries, strict=True)]

    def _table(self, block: Table) -> None:
        if block.caption:
            caption = self.document.add_paragraph()
            self._caption(caption, N_("Table"), block.caption)
            caption.paragraph_format.keep_with_next = True
        grid = self._grid(len(block.rows) + 1, column_shares(block))
        grid.rows[0]._tr.get_or_add_trPr().append(_element("tblHeader"))
        numeric = [block.is_numeric(at) for at in range(len(block.headers))]
        for count, (row, entries) in enumerate(zip(grid.rows, (block.headers, *block.rows), strict=True)):
            if is_heading(entries):
                paragraph = row.cells[0].merge(row.cells[-1]).paragraphs[0]
                paragraph._p.style, paragraph.paragraph_format.keep_with_next = self._cell_style, True
                _run(paragraph, str(entries[0]), colour=TONES["plain"], is_bold=True)
                continue
            rule, fill = ("D8D5CF", "") if count else (TONES["plain"], TINTS["plain"])
            for cell, entry, is_numeric in zip(row.cells, entries, numeric, strict=True):
                _decorate(cell, "bottom", rule, 4, fill)
                paragraph, flagged = cell.paragraphs[0], isinstance(entry, PrintedNumber) and entry.is_flagged
                paragraph._p.style = self._cell_style  # by name, each cell would search all styles
                if is_numeric:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                _run(
                    paragraph,
                    str(entry),
                    colour=TONES["error"] if flagged else "",
                    is_bold=flagged or not count,
                )


def _run(paragraph: Any, text: str, size: float = 0, colour: str = "", is_bold: bool = False) -> None:
    font = paragraph.add_run(printable(text)).font
    if size:
        font.size = Pt(size)
    if colour:
        font.color.rgb = RGBColor.from_string(colour)
    if is_bold:
        font.bold = True


def _place(paragraph: Any, data: bytes, width: float, height: float) -> None:
    shape = paragraph.add_run().add_picture(io.BytesIO(data), Mm(width), Mm(height))
    for side in "LRTB":  # left unsaid, LibreOffice adds a margin
        shape._inline.set(f"dist{side}", "0")


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{key}"): value for key, value in attributes.items()})


def _field(paragraph: Any, instruction: str, shown: str) -> None:
    field = _element("fldSimple", instr=instruction)
    field.append(paragraph.add_run(shown)._r)
    paragraph._p.append(field)


def _decorate(cell: Any, side: str, colour: str, eighths: int, fill: str) -> None:
    """A rule on one side, so many eighths of a point thick."""
    properties, borders = cell._tc.get_or_add_tcPr(), _element("tcBorders")
    borders.append(_element(side, val="single", sz=str(eighths), color=colour))
    properties.append(borders)
    if fill:
        properties.append(_element("shd", val="clear", color="auto", fill=fill))
