"""What makes a command, and the options that several share."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from solver.errors import InputError
from solver.language import _
from solver.project.file import load_project
from solver.project.model import Project
from solver.project.writing import PROJECT, check_output

Command = TypeVar("Command", bound=Callable[..., Any])


class FiniteRange(click.FloatRange):
    """Click's own range lets nan through."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(_("{value} is not a finite number.", value=value), param, ctx)
        return number


POSITIVE, NOT_NEGATIVE = FiniteRange(0, min_open=True), FiniteRange(0)
FRACTION = FiniteRange(0, 1, min_open=True)
FILE = click.Path(dir_okay=False, path_type=Path)

year_option = click.option("--year", type=int, help="The year to look at.  [default: the year assessed]")
scenario_option = click.option(
    "--scenario",
    metavar="NAME",
    help="With this scenario's work done. A single year is by default its last repair's.",
)
seed_option = click.option("--seed", type=click.IntRange(min=0), default=0, show_default=True)
threads_option = click.option("--threads", type=click.IntRange(1, 256), help="[default: all cores]")


def sampling_options(command: Command) -> Command:
    """Adds `method`, `seed`, `threads`, `samples` and `cov`."""
    methods = click.Choice(["auto", "form", "sorm", "mc", "is", "subset"])
    for option in (
        click.option("--cov", type=FRACTION, help="Stop at this relative error of pf, such as 0.05."),
        click.option("--samples", type=click.IntRange(min=1), help="Draw this many samples."),
        threads_option,
        seed_option,
        click.option("--method", type=methods, default="auto", show_default=True),
    ):
        command = option(command)
    return command


def output_option(help: str, required: bool = False) -> Callable[[Command], Command]:
    """Adds `output`, which is refused before the command runs if a project cannot be written there."""

    def checked(_context: click.Context, _option: click.Parameter, path: str | None) -> str | None:
        if path is not None:
            check_output(path, PROJECT)
        return path

    return click.option("--output", required=required, metavar="PROJECT", callback=checked, help=help)


def command(function: Callable[..., None]) -> click.Command:
    """The function NAME_command as the command NAME, with the flag --json. Its docstring is the help."""
    flag = click.option(
        "--json",
        is_flag=True,
        expose_value=False,
        callback=lambda context, _option, value: context.meta.update(json=value),
        help="Print one JSON object and nothing else.",
    )
    return flag(click.command(function))


def wants_json() -> bool:
    return bool(click.get_current_context().meta["json"])


def given(options: dict[str, Any]) -> dict[str, Any]:
    """Without those that were left out."""
    return {key: value for key, value in options.items() if value is not None}


def project_or_empty(path: Path | None, output: Path | None) -> Project:
    """Of --project, for a command that can do without one unless it has an --output."""
    if output and not path:
        raise InputError(_("--output writes a project: name it with --project"))
    return load_project(path) if path else Project()
