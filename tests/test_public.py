"""The public surface. What a release has offered may grow, but never shrink or change."""

import inspect
import json
import re
from pathlib import Path

import click
import pytest
from pytest import approx

import kingpost
from solver.cli import COMMANDS, commands
from solver.probability.estimate import Probability
from solver.questions.robustness.result import Indices

ROOT = Path(__file__).parents[1]
PROMISED = json.loads((ROOT / "tests/data/public.json").read_text())


@pytest.mark.parametrize("name", kingpost.__all__)
def test_a_name_keeps_its_arguments_and_is_documented(name):
    offered, promised = getattr(kingpost, name), PROMISED["python"][name]
    if inspect.isfunction(offered):
        assert list(inspect.signature(offered).parameters)[: len(promised)] == promised
    assert re.search(f"`{name}[`(]", (ROOT / "docs/python.md").read_text(encoding="utf-8"))


def test_nothing_promised_is_gone():
    assert set(PROMISED["python"]) <= set(kingpost.__all__)
    assert set(PROMISED["commands"]) <= set(COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_keeps_its_flags_and_is_documented(name):
    offered = commands.get_command(click.Context(commands), name).params
    assert set(PROMISED["commands"][name]) <= {flag for option in offered for flag in option.opts}
    assert f"`{name}" in (ROOT / "docs/commands.md").read_text(encoding="utf-8")


def test_a_script_from_start_to_finish(tmp_path):
    content = kingpost.example("king-post").as_json()
    content["timeline"]["until"] = 30
    kingpost.save_project(kingpost.project_from_json(content), tmp_path / "roof.kingpost")
    project = kingpost.load_project(tmp_path / "roof.kingpost")
    assert kingpost.analyse(project).members["tie"].n_max == approx(24.7259, rel=1e-5)
    assert kingpost.final(kingpost.assess(project)).target_reached in (22, 23, 24)


def test_the_thin_wrappers(tmp_path):
    assert kingpost.life(50, "RC2").as_json()["beta"] == approx(3.826, abs=0.03)
    (tmp_path / "tests.csv").write_text("fm\n31.2\n38.5\n42.0\n27.9\n35.4\n")
    assert kingpost.fit(tmp_path / "tests.csv", "fm").as_json()["mean"] == approx(35.0)
    (tmp_path / "survey.csv").write_text("member,position,face,depth,date\ntie,0.3,bottom,20,2026\n")
    surveyed = kingpost.import_survey(
        kingpost.example("queen-post"), tmp_path / "survey.csv", error=2
    ).project
    assert [(reading.depth, reading.error) for reading in surveyed.inspections] == [(20, 2)]
    with pytest.raises(kingpost.InputError, match="did you mean 'king-post'"):
        kingpost.example("king post")
    with pytest.raises(kingpost.InputError, match="pdf"):
        kingpost.report(surveyed, tmp_path / "report.txt")


def test_the_parts_of_results_keep_their_attributes():
    snow = kingpost.roof_loads(kingpost.example("church")).actions["roof snow"]
    assert snow.scatter.startswith("annual maximum Gumbel, mean ")
    assert Indices.of(Probability(0.01), Probability(0.04)).as_json()["vulnerability"] == approx(4)


def test_the_examples_are_listed(command):
    assert Path(command("examples", "--json").json["king-post"]["path"]).is_file()


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))], ids=lambda page: page.name
)
def test_links_in_the_manual_lead_somewhere(page):
    for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors_of(target), link


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
