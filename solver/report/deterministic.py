"""A Eurocode calculation has no probability in it. This takes out what the shared views say of one."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from solver.formats import Cell
from solver.language import N_, _, pattern_of
from solver.project.model import Project
from solver.report.model import Block, paragraphs
from solver.views.model import Bullets, Callout, Heading, Paragraph, Table

_BETA = r"(?<![\w·/])β(?![\w²³])"
# A translation lists its own words. * is the rest of a word, and # a digit.
_WORDS = N_(
    "CoV|sd|1 in #*|1 in a million*|1 in a billion*|*probabilit*|Probabilit*|*reliability|Reliability|"
    "chance*|statistical*|*distribution|Distribution|scatter*"
)
_QUOTED = re.compile(r"(?<!\w)'[^']*'(?!\w)|‘[^’]*’")
_BRACKETS = re.compile(r" \([^()]*\)")
_CLAUSES = re.compile(r"(?<=[.;]) ")


class Deterministic:
    """The user's own words and names stay as they are, and a warning keeps at least its first clause."""

    def __init__(self, project: Project) -> None:
        job, words = project.job, _(_WORDS).replace("*", r"\w*").replace("#", r"\d")
        self._words = re.compile(rf"{_BETA}|\b(?:{words})\b")
        law = _("{kind}, mean {mean:.3f} kN/m², CoV {cov:g}")  # in the caption of a load's derivation
        self._law = re.compile(": " + pattern_of(law, kind="[^:]*", mean="[^:]*", cov=r"\d+(\.\d+)?"))
        self._own = set(paragraphs("\n".join((job.brief, job.opinion, job.notes, job.not_inspected))))
        names = (name for _key, items in project if isinstance(items, dict) for name in items)
        self._names = [name for name in names if self._words.search(name)]

    def blocks(self, blocks: Iterable[Block]) -> Iterator[Block]:
        are_warnings = False
        for block in blocks:
            are_warnings = block.text == _("Warnings") if isinstance(block, Heading) else are_warnings
            match block:
                case Paragraph(text, style) if style != "formula":
                    yield from [Paragraph(kept, style)] if (kept := self._text(text)) else []
                case Bullets(items):
                    yield Bullets([kept for item in items if (kept := self._text(item, are_warnings))])
                case Callout():
                    yield replace(block, text=self._text(block.text, True))
                case Table():
                    yield self._table(block)
                case _:
                    yield block

    def _table(self, table: Table) -> Table:
        columns = [at for at, header in enumerate(table.headers) if not self._is_about_chance(header)]
        notes = {
            at for at in columns if table.headers[at] in (_("Origin"), _("Details"), _("About this setting"))
        }

        def cell(at: int, content: Cell) -> Cell:
            return self._text(content) if at in notes and isinstance(content, str) else content

        is_of_inputs = {*table.headers[:1]} <= {_("Input"), _("Factor")} and table.extract is None
        rows = [
            [cell(at, row[at]) for at in columns]
            for row in table.rows
            if not (is_of_inputs and self._is_about_chance(str(row[0])))
        ]
        headers = [table.headers[at].replace(_("Value or mean"), _("Value")) for at in columns]
        return replace(table, caption=self._law.sub("", table.caption), headers=headers, rows=rows)

    def _text(self, text: str, keeps_first: bool = False) -> str:
        if text in self._own or not self._is_about_chance(text):
            return text
        text = _BRACKETS.sub(lambda found: "" if self._is_about_chance(found[0]) else found[0], text)
        kept: list[str] = []
        for at, clause in enumerate(_CLAUSES.split(text)):
            if (keeps_first and not at) or not self._is_about_chance(clause):
                kept.append(clause)
            elif kept and not clause.endswith(";"):
                kept[-1] = kept[-1].rstrip(".;") + "."
        return " ".join(kept)

    def _is_about_chance(self, text: str) -> bool:
        text = _QUOTED.sub("", text)
        for name in self._names:
            text = text.replace(name, "") if name != "β" else text
        return bool(self._words.search(text))
