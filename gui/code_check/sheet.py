"""One check as a calculation sheet: clause, formula, numbers, result."""

import re
from html import escape

from PySide6.QtWidgets import QFrame

from gui.views.sheet import Sheet
from solver.language import _
from solver.questions.code_check.calculation import Check
from solver.views.check import working

# A symbol's letter, and what is set below it: σm,y,d or kmod or λrel,z.
_SYMBOL = re.compile(
    r"(?<![\w'])([σταλγψ](?=\w)|f(?=[tcmv]\w?\d*,)|k(?=mod|crit|cr|def|[mch]\b)|w(?=inst|fin)|L(?=ef)|E(?=0)"
    r"|[MW](?=[yz]\b)|[NV](?=d\b)|A(?=v\b)|[ie](?=[yz]\b)|[AWLbh](?=net)|M(?=d\b)|R(?=[NVM]\b)"
    r"|f(?=[mv0]\b)|t(?=(?:ef|v)\b))((?:[NVM]\b|[a-z0-9]+)(?:,[a-z0-9α]+)*)"
)


def typeset(text: str) -> str:
    return _SYMBOL.sub(r"\1<sub>\2</sub>", escape(text, quote=False)).replace(" ≤ ", "&nbsp;≤&nbsp;")


class CalculationSheet(Sheet):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Calculation"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.document().setDocumentMargin(10)
        self._check: Check | None = None

    def show_check(self, check: Check | None, is_stale: bool) -> None:
        if (check, is_stale) != (self._check, self._is_stale):
            self._check, self._is_stale = check, is_stale
            self._write()

    def _html(self) -> str:
        if (check := self._check) is None:
            return ""
        text, muted, result = map(self._colour, ("text", "muted", "good" if check.passes else "error"))
        heading, source, steps, _result = working(check)
        rows = "".join(
            f"<tr><td>{typeset(str(symbol))}</td>"
            f"<td style='white-space: nowrap'>{escape(f'{value} {unit}')}</td>"
            f"<td style='{muted}'>{typeset(str(origin))}</td></tr>"
            for symbol, value, unit, origin in steps.rows
        )
        return (
            f"<body style='{text}'><p><b>{escape(heading.text)}</b><br>"
            f"<span style='{muted}'>{escape(source.text)}</span></p>"
            f"<p style='font-size: large'>{typeset(check.formula)}</p>"
            f"<p style='{result}'><b>{escape(check.result)}</b></p>"
            f"<table cellpadding='2' width='100%'>{rows}</table></body>"
        )
