"""The report as a document. All its text is plain: no writer reads any of it as markup."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from solver.errors import KingpostError, Notice
from solver.formats import PrintedNumber
from solver.language import _
from solver.project.model import Project
from solver.project.picture import Picture
from solver.views import model as views
from solver.views.model import Table

if TYPE_CHECKING:
    import matplotlib.figure

TEXT_WIDTH = 170.0  # mm

_BREAKS = re.compile("\r\n|[\r\x0b\x0c\x85\u2028\u2029]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Figure:
    caption: str
    draw: Callable[["matplotlib.figure.Figure"], object]
    height: float  # mm


class Captioned(NamedTuple):
    picture: Picture
    caption: str


@dataclass(frozen=True)
class Photographs:
    photographs: Sequence[Captioned]


@dataclass(frozen=True)
class Signatures:
    """A role and a name for each."""

    entries: Sequence[tuple[str, str]]


Block = views.Block | Figure | Photographs | Signatures


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    blocks: tuple[Block, ...]

    def on_paper(self) -> list[Block]:
        return [
            _extract(one) if isinstance(one, Table) else one
            for one in self.blocks
            if not (isinstance(one, Table) and (one.medium == "workbook" or one.extract == ()))
        ]


def _extract(table: Table) -> Table:
    if table.extract is None:
        return table
    words = _("{caption} ({shown} of {all} rows; the workbook has them all)")
    caption = words.format(caption=table.caption, shown=len(table.extract), all=len(table.rows))
    return Table(caption, table.headers, [table.rows[at] for at in table.extract])


@dataclass(frozen=True)
class Report:
    """The first section is the page of conclusions. `refusal` says why it gives no firm verdict."""

    project: Project
    title: str
    date: str
    sections: tuple[Section, ...]
    headline: str
    refusal: KingpostError | None
    notices: tuple[Notice, ...]  # what could not be computed
    kind: str = "full"
    language: str = "en"

    @property
    def identity(self) -> list[tuple[str, str]]:
        """The job's data that stand under the title."""
        job = self.project.job
        entries = {
            _("Building"): job.building,
            _("Client"): job.client,
            _("Job number"): job.number,
            _("Revision"): job.revision,
            _("Date"): self.date,
            _("Author"): job.author,
            _("Checker"): job.checker,
        }
        return [(label, text) for label, text in entries.items() if text.strip()]

    @property
    def kicker(self) -> str:
        """What it is, above the title."""
        if self.kind == "eurocode":
            return _("Structural calculation to the Eurocodes")
        if self.project.trusses:
            return _("Structural assessment of a timber roof")
        return _("Structural assessment of a timber roof truss")

    @property
    def footer(self) -> str:
        job = self.project.job
        parts = (job.number, job.revision and _("revision {name}", name=job.revision), self.date)
        return " · ".join(shortened(part, 100) for part in parts if part)

    def as_json(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "kind": self.kind,
            "language": self.language,
            "verdict": self.headline,
            "firm": self.refusal is None,
            "sections": [section.key for section in self.sections],
            "fingerprint": self.project.fingerprint(),
        }

    def characters(self) -> set[str]:
        """All that its text and its figures may hold."""
        project = self.project
        names = [*project.nodes, *project.members, *project.actions, *project.joints, *project.scenarios]
        names += [*project.decay, *project.defects]
        names += [case for one in project.actions.values() for case in one.arrangements]
        heads = [self.title, self.identity, project.job.office, project.job.address]
        return set().union(*_texts([names, heads, self.sections]))


def printable(text: str) -> str:
    """Pasted text may hold control characters, which XML forbids."""
    return _UNPRINTABLE.sub("\ufffd", _BREAKS.sub("\n", text)).replace("\t", " ")


def paragraphs(text: str) -> list[str]:
    return [line.strip() for line in printable(text).split("\n") if line.strip()]


def shortened(text: str, most: int) -> str:
    """On one line."""
    line = " ".join(text.split())
    return line if len(line) <= most else line[: most - 1] + "…"


def _texts(part: Any) -> Iterator[str]:
    if isinstance(part, str | PrintedNumber):
        yield str(part)
    elif isinstance(part, list | tuple):
        for entry in part:
            yield from _texts(entry)
    elif is_dataclass(part):
        yield from _texts([getattr(part, field.name) for field in fields(part)])
