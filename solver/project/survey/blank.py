"""A blank survey table to take to the site, with a row for each timber."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import get_args

from solver.errors import InputError
from solver.language import N_, _
from solver.project.decay import SIDES
from solver.project.defects import SCARF_BENDING
from solver.project.each_truss import truss_project
from solver.project.evidence import Rule, Shake, Species
from solver.project.model import Project
from solver.project.parts.purlin import purlin_project
from solver.project.reading import FilePath
from solver.project.survey.findings import KINDS, SLIPS
from solver.project.survey.rows import COLUMNS
from solver.project.writing import csv_content, write_file

_HEADINGS = [f"{key} ({column.unit})" if column.unit else key for key, column in COLUMNS.items()]
_CHOICES = {
    "kind": tuple(KINDS),
    "face": (*SIDES, "all"),
    "type": (*SCARF_BENDING, *SLIPS),
    "species": get_args(Species),
    "rule": get_args(Rule),
    "shake": get_args(Shake),
}
_WIDTHS = {"member": 20, "kind": 11, "date": 11, "rule": 11, "tangential slope": 11, "note": 36}  # characters
_GUIDE = (
    N_("One finding to a row: copy a member's row for more. Rows that stay empty do no harm."),
    N_("Positions run from the first node. A stretch without 'position' and 'to' is the whole member."),
    N_("Mortise offset: from the axis to the front, or upwards if it is cut from the front or the back."),
    N_("Grading, speed, density, moisture and note may stand on any row."),
    N_("Knot: the smallest diameter of the largest. Knot group: the sum within 150 mm along one face."),
    N_("Wane: what the narrower face lacks. Crack: the depth from both sides together. Rings: their width."),
)


def export_survey(project: Project, path: FilePath) -> int:
    """Writes XLSX or CSV, by the extension, and returns the count of rows. It replaces no file."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".xlsx", ".csv"):
        raise InputError(_("'{path}' is not a table's name: end it in .xlsx or .csv", path=path))
    if not project.members:
        raise InputError(_("the project has no members to list: draw the truss first"))
    parts = [(name, truss_project(project, name)) for name in project.trusses] or [("", project)]
    parts += [("", purlin_project(project, name)) for name in project.purlins]
    first = 0 if project.trusses else 1  # one truss needs no such column
    rows = [
        [truss, name, member.nodes[0], round(part.length(name), 3), *[""] * (len(COLUMNS) - 4)][first:]
        for truss, part in parts
        for name, member in part.members.items()
    ]
    table: list[Sequence[object]] = [_HEADINGS[first:], *rows]
    content = csv_content(table) if suffix == ".csv" else _workbook(table, list(COLUMNS)[first:])
    write_file(path, content, replace=False)
    return len(rows)


def _workbook(table: Sequence[Sequence[object]], keys: list[str]) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    as_typed = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, as_typed) as book:
        sheet, guide = book.add_worksheet(_("Survey")), book.add_worksheet(_("How to fill it in"))
        head = book.add_format({"bold": True, "text_wrap": True, "border": 1, "bg_color": "#ead7b5"})
        cell = book.add_format({"border": 1})
        for line, row in enumerate(table):
            sheet.write_row(line, 0, row, cell if line else head)
            sheet.set_row(line, 32)
        for at, key in enumerate(keys):
            sheet.set_column(at, at, _WIDTHS.get(key, 9))
            if key in _CHOICES:
                offer = {"validate": "list", "source": list(_CHOICES[key]), "show_error": False}
                sheet.data_validation(1, at, len(table) + 1000, at, offer)
        sheet.freeze_panes(1, keys.index("member") + 1)
        sheet.repeat_rows(0)
        sheet.repeat_columns(0, keys.index("member"))
        guide.set_column(0, 0, 12)
        guide.write_column(0, 0, [_(line) for line in _GUIDE])
        guide.write_row(len(_GUIDE) + 1, 0, ["kind", _("fill in")], book.add_format({"bold": True}))
        for line, (name, kind) in enumerate(KINDS.items(), len(_GUIDE) + 2):
            guide.write_row(line, 0, [name, _(kind.fill)])
        for page, across in ((sheet, 2), (guide, 1)):
            page.set_landscape()
            page.fit_to_pages(across, 0)
    return content.getvalue()
