"""Generated names are keys in English, and are shown in the user's language."""

import re

import pytest

from solver import language
from solver.project.file import load_project
from solver.resources import RESOURCES
from solver.structure.actions import all_actions
from solver.structure.names import shown_name
from tests.views.test_language import Pseudo


@pytest.fixture(autouse=True)
def _translated(monkeypatch):
    monkeypatch.setattr(language, "catalogue", Pseudo())


def test_the_roofs_actions_keep_their_keys_and_are_shown_translated():
    project = load_project(RESOURCES / "examples" / "barn.kingpost")
    actions = {name: one for name, one in all_actions(project).items() if name not in project.actions}
    assert "even" in actions["roof snow"].arrangements
    names = [*actions, *(case for one in actions.values() for case in one.arrangements)]
    shown = " ".join(map(shown_name, [*names, "roof covering from 1950 until 1990"]))
    assert set(re.findall("[A-Za-z]+", shown)) == {"cpi"}
    assert re.findall(r"\d+", shown)[-2:] == ["1950", "1990"]


@pytest.mark.parametrize("name", ["bell on the left", "{attic} store", "Wall", ""])
def test_a_typed_name_stays(name):
    assert shown_name(name) == name
