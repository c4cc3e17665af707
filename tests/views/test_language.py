"""With every message translated, no English is left and no result changes."""

import ast
import gettext
import json
import re
import runpy
from pathlib import Path
from string import Formatter

import pytest

from solver import language
from solver.cli import run
from solver.cli.site import _ALLOWANCES
from solver.questions.repairs.compare import compare_repairs
from solver.studies.service_life.targets import published_targets
from solver.views.assessment import assessment_view
from solver.views.model import Callout, Chart, Paragraph, Table
from solver.views.repairs import comparison_view
from solver.views.scenario import details
from tests.repairs.roofs import last, planned, tie

ROOT = Path(__file__).parents[2]
WORD = re.compile("[A-Za-z][a-z]{2,}")
SYMBOLS = {"cpe", "cpi", "min", "max", "mean"}  # the last of E0,mean
NAMED = "members", "joints", "decay", "sections", "materials"
CYRILLIC = {code: 0x430 + code % 32 for code in (*range(65, 91), *range(97, 123))}


class Pseudo(gettext.NullTranslations):
    def __init__(self):
        super().__init__()
        self.heard = set()

    def gettext(self, message):
        self.heard.add(message)
        return re.sub(r"(\{.*?\})|[^{]+", lambda part: part[1] or part[0].translate(CYRILLIC), message)

    def ngettext(self, singular, plural, count):
        return self.gettext(singular if count == 1 else plural)


@pytest.fixture(scope="module")
def wording():
    return runpy.run_path(str(ROOT / "packaging/wording.py"))


def texts(view):
    for block in (view.verdict, *view.blocks):
        match block:
            case Callout() | Paragraph():
                yield from (getattr(block, "title", ""), block.text)
            case Table():
                yield from (block.caption, *block.headers, *(str(cell) for row in block.rows for cell in row))
            case Chart():
                yield from (block.title, block.caption, block.y_label, *(one.name for one in block.curves))


def test_a_translation_changes_all_the_words_and_none_of_the_numbers(monkeypatch):
    project = planned(tie(150.0), felt={"kind": "dry", "year": 2, "drying": 0})
    result = last(compare_repairs(project, threads=1, cov=0.3))

    def shown():
        views = comparison_view(result), assessment_view(result.baseline)
        return " ".join(text for view in views for text in texts(view)).replace(result.method, "")

    english = shown()
    monkeypatch.setattr(language, "catalogue", Pseudo())
    assert set(re.findall("[A-Za-z]{2,}", shown())) == {"tie", "plan", "pf"}  # two names and a symbol
    assert re.findall(r"\d+", shown()) == re.findall(r"\d+", english)


def test_the_details_of_a_repair_are_translated(monkeypatch):
    project = planned(tie(), work={"kind": "sister", "year": 2, "member": "tie", "width": 50})
    monkeypatch.setattr(language, "catalogue", Pseudo())
    assert set(WORD.findall(details(project, "work"))) == {"tie"}


@pytest.mark.parametrize("package", ["gui", "solver"])
def test_a_message_is_one_literal_and_is_given_all_its_fields(package, wording):
    faults = []
    for path in (ROOT / package).rglob("*.py"):
        for call in wording["nodes_of"](path):
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") == "_":
                message, given = call.args[0], {keyword.arg for keyword in call.keywords}
                is_checkable = isinstance(message, ast.Constant) and given and None not in given
                named = {part[1] for part in Formatter().parse(message.value)} if is_checkable else set()
                if isinstance(message, ast.JoinedStr) or named - given - {None}:
                    faults.append(f"{path.name}:{call.lineno}")
    assert faults == []


def test_commands_leave_no_english_and_say_only_what_is_in_the_template(monkeypatch, capsys, wording):
    barn, pseudo = ROOT / "resources/examples/barn.kingpost", Pseudo()
    site = ["site", "--country", "DE", "--snow-zone", "2", "--wind-zone", "2", "--altitude", "300"]
    commands = [[name, barn] for name in ("check", "loads", "bearings", "analyse")]
    commands += [[*site, "--allowance", "sia-269", "--project", barn], ["life", "--targets"]]
    commands += [["life", "--years", "1", "--target", "iso-low"]]
    monkeypatch.setattr(language, "_compiled", lambda code: pseudo)
    with language.speaking("ru"):
        for command in commands:
            assert run([*map(str, command)]) in (0, 1)

    project = json.loads(barn.read_bytes())
    names = [project["title"], *(name for key in NAMED for name in project[key]), *published_targets()]
    typed = set(WORD.findall(" ".join(names)))
    shown = "".join(capsys.readouterr())
    assert len(shown) > 10_000
    assert set(WORD.findall(shown)) - typed == SYMBOLS
    known = {form for one in wording["template"]() for form in (one.id if one.pluralizable else [one.id])}
    known.add(_ALLOWANCES)  # a help that is put together from a message
    assert {message for message in pseudo.heard - known if WORD.search(message)} == set()


@pytest.mark.parametrize(
    ("years", "written"), [(1, "1 year"), (1.0, "1 year"), (1.5, "1.5 years"), (0, "0 years")]
)
def test_a_count_may_be_a_fraction(years, written):
    assert language.duration(years) == written
