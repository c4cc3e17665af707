"""PDF by typst. The template is fixed, and the whole report reaches it as data."""

import json
import shutil
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

import typst

from solver.errors import Notice
from solver.formats import PrintedNumber
from solver.language import N_, _, speaking
from solver.project.picture import Picture
from solver.report import fonts
from solver.report.figures.style import render
from solver.report.model import Block, Figure, Photographs, Report, printable, shortened
from solver.report.writers.layout import TINTS, TONES, column_shares, fitted, folded_shares, is_heading
from solver.resources import RESOURCES
from solver.views.model import Facts, KeyFigures, Table

# Those that the template adds.
_WORDS = N_("Table"), N_("Figure"), N_("Photograph"), N_("Contents"), N_("Signature and date")
_PAGE = N_("Page {page} of {pages}")


def content(report: Report) -> tuple[bytes, list[Notice]]:
    return _compiled(report, format="pdf")


def page_images(report: Report, ppi: float) -> tuple[list[bytes], list[Notice]]:
    """The PDF's pages as PNG, for a preview."""
    with speaking(report.language):
        return _compiled(report, format="png", ppi=ppi)


def _compiled(report: Report, **options: Any) -> tuple[Any, list[Notice]]:
    coverage = fonts.coverage(report.characters())
    with tempfile.TemporaryDirectory(prefix="kingpost-") as name:
        folder = Path(name)
        data = _cleaned(_Data(folder, coverage.families).of_report(report))
        (folder / "report.json").write_text(json.dumps(data), encoding="utf-8")
        template = shutil.copyfile(RESOURCES / "report.typ", folder / "report.typ")
        compiler = typst.Compiler(str(template), root=name, font_paths=fonts.installed())
        return compiler.compile(**options), coverage.notices


class _Data:
    """Puts the pictures into the folder as it meets them."""

    def __init__(self, folder: Path, families: tuple[str, ...]) -> None:
        self._folder, self._families, self._files = folder, families, 0

    def of_report(self, report: Report) -> dict[str, Any]:
        job = report.project.job
        return {
            "title": report.title,
            "running": shortened(report.title, 200),
            "kicker": report.kicker,
            "words": {word: _(word) for word in (*_WORDS, _PAGE)},
            "language": report.language,
            "footer": report.footer,
            "office": job.office,
            "mark": shortened(job.office, 100),
            "address": job.address,
            "author": job.author,
            "logo": job.logo and self._picture(job.logo, 50, 14),
            "paper": {"A4": "a4", "Letter": "us-letter"}[job.paper],
            "identity": report.identity,
            "fonts": self._families,
            "tones": TONES,
            "tints": TINTS,
            "sections": [
                {"title": section.title, "blocks": list(map(self._block, section.on_paper()))}
                for section in report.sections
            ],
        }

    def _block(self, block: Block) -> dict[str, Any]:
        match block:
            case Table():
                own = _table(block)
            case Figure():
                path = self._file(render(block, "svg", self._families), "svg")
                own = {"caption": block.caption, "path": path}
            case Photographs(shown):
                placed = [self._picture(one.picture, 82, 70) | {"caption": one.caption} for one in shown]
                own = {"photographs": placed}
            case KeyFigures() | Facts():
                own = {"entries": [list(map(str, entry)) for entry in block.entries]}
            case _:
                own = asdict(block)
        return {"kind": type(block).__name__} | own

    def _picture(self, picture: Picture, width: float, height: float) -> dict[str, Any]:
        return {
            "width": fitted(picture, width, height)[0],
            "path": self._file(picture.content, picture.suffix),
        }

    def _file(self, data: bytes, suffix: str) -> str:
        self._files += 1
        name = f"{self._files}.{suffix}"
        (self._folder / name).write_bytes(data)
        return name


def _table(table: Table) -> dict[str, Any]:
    halves = folded_shares(table)
    return {
        "caption": table.caption,
        "headers": table.headers,
        "shares": halves or column_shares(table),
        "folded": bool(halves),
        "headings": [at for at, row in enumerate(table.rows) if is_heading(row)],
        "numeric": [table.is_numeric(at) for at in range(len(table.headers))],
        "rows": [
            [(str(cell), isinstance(cell, PrintedNumber) and cell.is_flagged) for cell in row]
            for row in table.rows
        ],
    }


def _cleaned(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _cleaned(entry) for key, entry in data.items()}
    if isinstance(data, list | tuple):
        return list(map(_cleaned, data))
    return printable(data) if isinstance(data, str) else data
