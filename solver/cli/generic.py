"""The command of a question that needs only a project, and the sampling options if it samples."""

from typing import Any

import click

from solver.cli.options import command, sampling_options
from solver.cli.output import print_result
from solver.language import _
from solver.project.file import load_project
from solver.views.registry import Question


def command_for(question: Question) -> click.Command:
    @click.argument("project")
    def run(project: str, **options: Any) -> None:
        print_result(question.results(load_project(project), **options), question.view_of, _(question.title))

    made = command(sampling_options(run) if question.is_sampled else run)
    made.name, made.help = question.command_name, f"{_(question.purpose)}."
    return made
