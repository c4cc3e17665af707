"""Writing a report to a file, in the format that its extension names."""

import importlib
from pathlib import Path

from solver.errors import InputError, Notice
from solver.language import _, speaking
from solver.project.file import FilePath
from solver.project.writing import REPORTS, check_output, write_file
from solver.report.model import Report

# Each module offers `content(report) -> (bytes, notices)`.
FORMATS = {".pdf": "pdf", ".docx": "word", ".xlsx": "workbook"}


def check_target(path: FilePath) -> None:
    """Refuses before the work what would be refused after it."""
    if (suffix := Path(path).suffix.lower()) not in FORMATS:
        raise InputError(
            _("'{path}' names no format of report: let it end in .pdf, .docx or .xlsx", path=path)
        )
    check_output(path, REPORTS[suffix])


def write_report(report: Report, path: FilePath) -> list[Notice]:
    """Returns what the user should know of the file, such as a character that no font has."""
    content, notices = report_content(report, path)
    write_file(path, content)
    return notices


def report_content(report: Report, path: FilePath) -> tuple[bytes, list[Notice]]:
    check_target(path)
    writer = importlib.import_module(f"{__name__}.{FORMATS[Path(path).suffix.lower()]}")
    with speaking(report.language):
        return writer.content(report)
