"""Tables, JSON and progress. Users' text is printed as it is, never read as markup."""

import json
import math
import shutil
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

import click

from solver.cli.columns import Column, table_lines, wrapped
from solver.cli.options import given, wants_json
from solver.cli.slips import json_with_slips, with_slips
from solver.errors import NoResultError, Notice
from solver.formats import Cell, PrintedNumber
from solver.language import N_, _
from solver.project.file import FilePath, save_project
from solver.project.model import Project
from solver.questions.pace import Pace
from solver.views.model import Block, Bullets, Callout, Facts, Heading, KeyFigures, Paragraph, Table, View

Result = TypeVar("Result")

WIDTH, _NARROWEST = 100, 60  # columns
IMPRECISE = N_("the requested error was not reached: ask for a larger --cov, or for more --samples")


def print_result(results: Any, view: Callable[[Any], View], label: str = "") -> None:
    """Shows one result, or the last of a stream, whose progress bar has that `label`.

    One that has not `converged` is shown too, and then refused.
    """
    result = last_with_progress(results, label) if isinstance(results, Iterator) else results
    show(result, view)
    if not getattr(result, "converged", True):
        raise NoResultError(_(IMPRECISE))


def show(result: Any, view: Callable[[Any], View], **more: Any) -> None:
    """Its view; or, with --json, its JSON and those of the further keys in `more` which are not None."""
    if wants_json():
        print_json(result.as_json() | given(more))
    else:
        print_view(view(result))


def save_and_show(result: Any, view: Callable[[Any], View], output: FilePath | None) -> None:
    """Of a result that may hold a changed `project`, which is written to `output` if that is given."""
    if output and result.project:
        save_output(result.project, output)
    show(result, view)
    if result.project:
        say_written(output)


def show_plain(content: dict[str, Any], *blocks: Block) -> None:
    """The `blocks`; or, with --json, the `content`."""
    if wants_json():
        print_json(content)
    else:
        print_blocks(blocks)


def remark(text: str) -> None:
    """A line that --json leaves out."""
    if not wants_json():
        click.echo(text)


def say_written(path: FilePath | None) -> None:
    remark(_("Written to {path}.", path=path) if path else _("Nothing is written: add --output FILE."))


def save_output(project: Project, path: FilePath) -> None:
    if backup := save_project(project, path):
        message = _("The project that was in '{path}' is kept as '{name}'.", path=path, name=backup.name)
        click.echo(message, err=True)


def print_json(content: dict[str, Any]) -> None:
    click.echo(json.dumps(_finite(json_with_slips(content)), allow_nan=False))


def print_view(view: View) -> None:
    """The terminal draws no charts. The verdict comes last, where the eye rests."""
    if view.title:
        click.echo(view.title)
    print_blocks(view.blocks)
    print_notices(view.notices)
    if view.verdict:
        print_blocks([view.verdict])


def print_blocks(blocks: Iterable[Block]) -> None:
    for block in blocks:
        match block:
            case Table() if block.rows and block.medium == "all":
                _print_table(block)
            case Heading() | Paragraph():
                _say(f"\n{block.text}")
            case Callout():
                _say(f"\n{block}")
            case Bullets() if block.items:
                _say("\n".join(f"- {item}" for item in block.items))
            case Facts() | KeyFigures():
                for label, value, *notes in block.entries:
                    _say(f"{label}: {_typed(value)}" + "".join(f" ({note})" for note in notes if note))


def _print_table(table: Table) -> None:
    rows = [table.rows[at] for at in table.extract] if table.is_ranking and table.extract else table.rows
    columns = [
        Column(header, [_typed(row[at]) for row in rows], table.is_numeric(at))
        for at, header in enumerate(table.headers)
    ]
    click.echo("\n".join(["", *wrapped(table.caption, _width()), *table_lines(columns, _width())]))
    if more := len(table.rows) - len(rows):
        click.echo(_(" … and {count} more, which --json lists.", count=more))


def _width() -> int:
    return min(max(shutil.get_terminal_size().columns, _NARROWEST), WIDTH) if sys.stdout.isatty() else WIDTH


def _say(text: str) -> None:
    """For another program a sentence stays on one line; on a terminal it breaks between words."""
    click.echo("\n".join(wrapped(text, _width())) if sys.stdout.isatty() else text)


def _typed(cell: Cell) -> str:
    """A number as other programs read it."""
    text = str(cell)
    is_number = isinstance(cell, PrintedNumber) or text[1:2] == "\u00a0"
    return text.replace("−", "-").replace("\u00a0%", "%").replace("\u00a0", " ") if is_number else text


def print_notices(notices: Iterable[Notice]) -> None:
    levels = {"error": _("Error"), "warning": _("Warning"), "assumption": _("Assumption")}
    for notice in with_slips(notices):
        _say(f"{levels[notice.level]}: {notice.message}")


def last_with_progress(results: Iterable[Result], label: str) -> Result:
    """Runs a stream to its end, with a bar and the time left where standard error is a terminal."""
    if not sys.stderr.isatty():
        return deque(results, maxlen=1)[0]
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn

    pace = Pace()
    columns = "{task.description}", BarColumn(), TaskProgressColumn(), "{task.fields[pace].time_left}"
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=1.0, pace=pace)
        for result in results:
            pace.advance(progress := getattr(result, "progress", 1.0))
            bar.update(task, completed=progress)
    return result


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(entry) for entry in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
