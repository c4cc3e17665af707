"""The commands' help is in the template, and is shown in the user's language."""

import runpy

import click

from solver import language
from solver.cli import COMMANDS, commands, run
from tests.views.test_language import ROOT, Pseudo


def test_all_help_is_extracted():
    template = runpy.run_path(str(ROOT / "packaging/wording.py"))["template"]
    known = {message.id for message in template([ROOT / "solver/cli"])}
    for name in (name for name, module in COMMANDS.items() if module != "generic"):
        command = commands.get_command(click.Context(commands), name)
        helps = {one.name: getattr(one, "help", None) for one in command.params}
        composed = {helps.get(key) for key in ("building", "work", "allowance")}  # of marked parts
        assert {command.help, *helps.values()} - composed <= known


def test_help_is_translated_each_time_it_is_fetched(monkeypatch, capsys):
    def shown():
        assert run(["examples", "--help"]) == 0
        return capsys.readouterr().out

    texts = "List the example projects", "Print one JSON object"
    with monkeypatch.context() as patch:
        patch.setattr(language, "catalogue", Pseudo())
        translated = shown()
    for text in texts:
        assert Pseudo().gettext(text) in translated
        assert text in shown()
