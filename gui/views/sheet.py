"""All of a view but its charts, as one sheet from which text can be copied."""

from collections.abc import Sequence
from html import escape

from PySide6.QtWidgets import QTextBrowser

from gui.theme import theme
from solver.formats import Cell, PrintedNumber
from solver.language import _, sentence
from solver.views.model import Block, Bullets, Callout, Facts, Heading, KeyFigures, Paragraph, Table, View


class Sheet(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self.view: View | None = None
        self._is_stale = False
        self.setAccessibleName(_("Tables"))
        self.document().setDocumentMargin(8)
        theme.changed.connect(self._write)

    def display(self, view: View | None) -> None:
        self.view, self._is_stale = view, False
        self._write()

    def set_stale(self, stale: bool) -> None:
        if stale != self._is_stale:
            self._is_stale = stale
            self._write()

    def _write(self) -> None:
        place = self.verticalScrollBar().value()
        self.setHtml(self._html())
        self.verticalScrollBar().setValue(place)

    def _html(self) -> str:
        """Warnings stand above the figures that they cast doubt on."""
        view = self.view or View(None, ())
        warnings = [each for each in view.notices if each.level != "assumption"]
        parts = [
            self._block(view.verdict) if view.verdict else "",
            *(self._text(sentence(each.message), "warning") for each in warnings),
            *map(self._block, view.blocks),
            *(self._text(sentence(each.message), "muted") for each in view.notices if each not in warnings),
        ]
        return "".join(parts)

    def _block(self, block: Block) -> str:
        match block:
            case Heading():
                return self._text(block.text, is_bold=True)
            case Paragraph():
                return self._text(block.text, "muted" if block.style in ("note", "lead") else "text")
            case Callout():
                role = "text" if block.tone == "plain" else block.tone
                return self._text(block.title, role, is_bold=True) + self._text(block.text)
            case Bullets():
                return "".join(self._text(f"• {item}") for item in block.items)
            case Facts() | KeyFigures():
                return self._grid("".join(self._line(entry, [False] * 3) for entry in block.entries))
            case Table() if block.rows and block.medium == "all":
                right = [block.is_numeric(at) for at in range(len(block.headers))]
                rows = "".join(self._line(row, right) for row in block.rows)
                grid = self._grid(self._line(block.headers, right, "muted") + rows)
                return self._text(block.caption, is_bold=True) + grid
        return ""

    def _colour(self, role: str) -> str:
        return f"color: {theme.colour('stale' if self._is_stale else role).name()}"

    def _text(self, text: str, role: str = "text", is_bold: bool = False) -> str:
        weight = "; font-weight: 600" if is_bold else ""
        style = f"margin: 4px 0; white-space: pre-wrap; {self._colour(role)}{weight}"
        return f"<p style='{style}'>{escape(text)}</p>" if text else ""

    def _line(self, cells: Sequence[Cell], right: Sequence[bool], role: str = "text") -> str:
        parts = []
        for cell, is_right in zip(cells, right, strict=False):
            colour = self._colour("error" if isinstance(cell, PrintedNumber) and cell.is_flagged else role)
            side = "right" if is_right else "left"
            parts.append(
                f"<td align={side} style='padding: 1px 22px 1px 0; {colour}'>{escape(str(cell))}</td>"
            )
        return f"<tr>{''.join(parts)}</tr>"

    def _grid(self, lines: str) -> str:
        return f"<table cellspacing='0' style='margin-bottom: 12px'>{lines}</table>"
