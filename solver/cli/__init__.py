"""The command line. A command's module is imported only when it is asked for."""

import gettext
import importlib
from collections.abc import Sequence
from copy import copy
from inspect import cleandoc
from typing import Any

import click

from solver.errors import KingpostError, NoResultError
from solver.language import _
from solver.resources import RESOURCES
from solver.views.registry import QUESTIONS

_GENERIC = {question.command_name: question for question in QUESTIONS if question.is_generic("command")}

# Each command, and its module in this package, which offers it as `NAME_command`.
COMMANDS = {
    **{question.command_name: "truss" for question in QUESTIONS if question.command_name},
    **dict.fromkeys(_GENERIC, "generic"),
    **{name: name for name in ("roof", "life", "site", "fit")},
    "report": "truss",
    **dict.fromkeys(("joint", "bolt", "dowel-study", "reliability"), "studies"),
    **dict.fromkeys(("drill", "climate"), "instruments"),
    **dict.fromkeys(("survey", "template", "examples", "import", "export"), "files"),
}

BAD_INPUT, NO_RESULT, INTERRUPTED = 2, 3, 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = importlib.import_module(f"{__name__}.{COMMANDS[cmd_name]}")
        if cmd_name in _GENERIC:
            return _translated(module.command_for(_GENERIC[cmd_name]))
        return _translated(getattr(module, f"{cmd_name.replace('-', '_')}_command"))

    def invoke(self, ctx: click.Context) -> Any:
        from solver.cli.slips import telling_slips

        with telling_slips():
            return super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="kingpost", prog_name="Kingpost")
def commands() -> None:
    """How safe is this old timber roof, for how long, and what should be done about it?

    `kingpost` or `kingpost FILE` opens the window. The commands below need no display.
    """


def run(arguments: Sequence[str]) -> int:
    """Runs one command, and returns its exit code."""
    gettext.bindtextdomain("kingpost", RESOURCES / "locale")  # where click looks for its own words
    gettext.textdomain("kingpost")
    try:
        return _translated(commands).main(list(arguments), prog_name="kingpost", standalone_mode=False) or 0
    except KingpostError as error:
        click.echo(f"kingpost: {error}", err=True)
        return NO_RESULT if isinstance(error, NoResultError) else BAD_INPUT
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except click.Abort:
        return INTERRUPTED


def _translated(command: click.Command) -> click.Command:
    """A copy whose help, and that of its options, is in the user's language."""
    command = copy(command)
    command.help, command.params = _(cleandoc(command.help or "")), list(map(copy, command.params))
    for option in command.params:
        if isinstance(option, click.Option):
            option.help = option.help and _(option.help)
    return command
