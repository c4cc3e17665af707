"""The commands that read a resistance drill's file and a logger's."""

from typing import Any, get_args

import click

from solver.cli.options import NOT_NEGATIVE, POSITIVE, command, given, output_option
from solver.cli.output import save_and_show
from solver.errors import InputError
from solver.language import _
from solver.project.decay import SIDES
from solver.project.file import load_project
from solver.project.instruments.records import Drilling
from solver.project.model import Project
from solver.studies.instruments import climate, drill
from solver.views.climate import climate_view
from solver.views.drilling import drill_view

_output_option = output_option(help="Write the project with it to this file. Without it, nothing is written.")


def _words(key: str) -> click.Choice[str]:
    return click.Choice(get_args(Drilling.model_fields[key].annotation))


@command
@click.argument("file")
@click.option("--entry", type=NOT_NEGATIVE, help="In mm along the curve.  [default: proposed]")
@click.option("--exit", type=NOT_NEGATIVE, help="In mm along the curve.  [default: proposed]")
@click.option(
    "--sound", type=POSITIVE, help="Sound wood's resistance, above the friction.  [default: proposed]"
)
@click.option("--project", help="Adopt the drilling into this project, at --member, --at and --face.")
@click.option("--member")
@click.option("--at", type=NOT_NEGATIVE, help="In m from the member's first node.")
@click.option("--face", type=click.Choice(SIDES), help="The one that was drilled from.")
@click.option("--year", type=int, help="[default: the file's, or else the year assessed]")
@click.option("--use", type=_words("use"), help="What it becomes.  [default: depths]")
@click.option(
    "--missing", type=_words("missing"), help="The face that lost timber not met.  [default: softer]"
)
@click.option("--across", type=POSITIVE, help="A hollow's size at right angles to the needle, in mm.")
@click.option("--error", type=POSITIVE, help="Of a depth, in mm.  [default: 3]")
@click.option("--length", type=POSITIVE, help="Of a new zone, in m.  [default: 0.5]")
@_output_option
def drill_command(file: str, project: str | None, output: str | None, **choices: Any) -> None:
    """Entry, exit, soft wood and voids in an IML or Rinntech resistance-drill file."""
    save_and_show(
        drill(file, _loaded(project, output, choices["member"]), **given(choices)), drill_view, output
    )


@command
@click.argument("file")
@click.option("--temperature", help="The heading of that column, where it is in doubt.")
@click.option("--rh", help="The heading of the relative humidity, where it is in doubt.")
@click.option("--project", help="Keep the record in this project, and raise its service class to match.")
@click.option("--member", help="Beside which it hung.  [default: the whole truss]")
@_output_option
def climate_command(file: str, project: str | None, output: str | None, **choices: Any) -> None:
    """Moisture, service class and the hours in which rot can grow, from a logger's table."""
    save_and_show(climate(file, _loaded(project, output, choices["member"]), **choices), climate_view, output)


def _loaded(project: str | None, output: str | None, member: str | None) -> Project | None:
    if project is None and (output or member):
        raise InputError(_("--member and --output need a project: name it with --project"))
    return None if project is None else load_project(project)
