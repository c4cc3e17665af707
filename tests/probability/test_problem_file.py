import json
import math

import numpy as np
import pytest

from solver.errors import InputError
from solver.probability.formula import Formula
from solver.project import problem_edits as edits
from solver.project.file import save_file
from solver.project.problem_file import load_problem, problem_from_json
from tests.probability.cases import STANDARD, tail

FILE = {
    "format": 1,
    "variables": {
        "R": {"dist": "normal", "mean": 10, "cov": 0.2},
        "S": {"dist": "normal", "mean": -4, "cov": 0.25},
    },
    "correlation": [["R", "S", 0.5]],
    "limit_states": {"g1": "R + S", "g2": "R - 5", "far side": "S + 8"},
    "system": {"series": ["far side", {"parallel": ["g1", "g2"]}]},
}


@pytest.fixture
def run(command, tmp_path):
    def run(changes, *options):
        (tmp_path / "problem.json").write_text(json.dumps(FILE | changes))
        return command("reliability", tmp_path / "problem.json", *options)

    return run


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -9),
        ("2^x^2", 512),
        ("2*x^2 + 1", 19),
        ("2**-x", 0.125),
        ("1 - x - 1", -3),
        ("12 / x / 2", 2),
        ("(-x)^3 + x^4", 54),
        ("min(5, x, 4) + max(1, -x) + abs(-.5e1)", 9),
        ("sin(pi/2) + cos(0) + tan(0) + log(exp(x)) + sqrt(4)", 7),
        ("2 × x² − 1", 17),
        ("\n x\t+\u00a0+1", 4),
        ("+".join(["x"] * 5000), 15_000),
    ],
    ids=lambda each: str(each)[:20],
)
def test_formulas(text, value):
    assert Formula(text, ["x"])({"x": np.array([3.0])}) == pytest.approx(value)


def test_any_word_may_name_a_variable():
    values = {"lambda": 2.0, "σ_y": 3.0, "E": 5.0, "min": 7.0}
    assert Formula("lambda * σ_y * E * min(min, 9)", values)(values) == 210


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("x +", "ends too early"),
        ("(x", r"'\)'"),
        ("2x", "operator"),
        ("X", "did you mean 'x'"),
        ("x(2)", r"put \* before"),
        ("sqr(x)", "did you mean 'sqrt'"),
        ("1,5 * x", "decimals with a point"),
        ("sqrt(1,5)", "one value"),
        ("max(x)", "two or more"),
        ("x <= 3", "margin alone"),
        ("x.real", "character 2"),
        ("1e999", "too large"),
        ("(" * 60 + "x" + ")" * 60, "nested"),
        ("-" * 5000 + "x", "nested"),
        ("x+" * 20_000 + "x", "characters long"),
    ],
    ids=lambda each: each[:20],
)
def test_bad_formulas_are_explained(text, words):
    with pytest.raises(InputError, match=words):
        Formula(text, ["x"])


def test_the_command_gives_the_system_and_its_components(run):
    result = run({}, "--json", "--method", "form").json
    betas = {name: component["beta"] for name, component in result["components"].items()}
    assert betas == pytest.approx({"g1": 6 / math.sqrt(7), "g2": 2.5, "far side": 4})
    assert (result["method"], result["cov"]) == ("FORM", None)
    sampled = run({}, "--json", "--seed", 3, "--cov", 0.01).json
    assert sampled["pf"] == pytest.approx(result["pf"], rel=3 * sampled["cov"])
    assert sampled["cov"] <= 0.01
    assert run({}, "--json", "--method", "mc", "--samples", 5000).json["evaluations"] == 5000


def test_the_table_and_a_limit_state_outside_the_system(run):
    outcome = run({"system": "g2", "limit_states": {"g2": "R - 5", "[b]": "log(S)"}}, "--method", "sorm")
    assert outcome.code == 0
    for words in (f"{tail(2.5):.2e}", "no result", "'[b]' is not part of the system", "100.0%"):
        assert words in outcome.out


@pytest.mark.parametrize("method", ["auto", "form", "sorm", "mc", "is", "subset"])
def test_every_method_prints_json(run, method):
    result = run({"system": "g2"}, "--json", "--method", method, "--cov", 0.1).json
    assert result["pf"] == pytest.approx(tail(2.5), rel=3 * (result["cov"] or 1e-4))
    assert result["converged"] is True


def test_no_result_is_exit_3(run):
    outcome = run({"system": None, "limit_states": {"g": "sqrt(S)"}}, "--json")
    assert (outcome.code, outcome.out) == (3, "")
    assert "'g' gives no number" in outcome.err


def nested(depth):
    return {"series": [nested(depth - 1)]} if depth else "g1"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"format": 2}, "update Kingpost"),
        ({"correlations": []}, "did you mean 'correlation'"),
        ({"limit_states": {}, "system": None}, "no 'limit_states'"),
        ({"limit_states": {"g": "R - Q"}, "system": None}, "limit state 'g': 'Q' is not a variable"),
        ({"variables": {"R": {"dist": "lognormal", "mean": -1, "cov": 0.1}}}, "variable 'R'"),
        ({"variables": {"R-1": STANDARD}}, "variable 'R-1'"),
        ({"variables": {f"x{k}": 1 for k in range(1001)}}, "1000 at most"),
        ({"correlation": [["R", "s", 0.5]]}, "did you mean 'S'"),
        ({"correlation": [["R", "S", 1.5]]}, "1 or less"),
        ({"copulas": [{"between": ["R", "S"], "family": "gumbel", "parameter": -2}]}, "rotate it"),
        ({"copulas": [{"between": ["R", "S"], "family": "frank", "parameter": 2, "rotation": 45}]}, "270"),
        ({"system": {"series": ["g9"]}}, "'g9' is not a limit state"),
        ({"system": {"serial": ["g1"]}}, "'serial' is not understood"),
        ({"system": {"series": []}}, "one or more"),
        ({"system": ["g1"]}, "each part must be"),
        ({"system": nested(30)}, "nested"),
    ],
)
def test_bad_files_are_refused_by_name(run, changes, words):
    outcome = run(changes)
    assert outcome.code == 2
    assert words in outcome.err


def test_a_problem_survives_saving(tmp_path):
    copula = {"between": ["R", "S"], "family": "gumbel", "parameter": 1.86, "rotation": 270}
    save_file(problem_from_json(FILE | {"copulas": [copula]}), tmp_path / "saved.json")
    assert load_problem(tmp_path / "saved.json").as_json() == FILE | {"copulas": [copula]}


def test_names_are_carried_through_edits():
    problem = problem_from_json(FILE)
    renamed = edits.with_limit_state(edits.with_variable(problem, "R", "f", 3.0), "g1", "bend", "f + S")
    assert renamed.limit_states == {"bend": "f + S", "g2": "f - 5", "far side": "S + 8"}
    assert renamed.correlation == (("f", "S", 0.5),)
    assert edits.system_in_words(renamed.system) == '"far side" or (bend and g2)'
    assert edits.without_limit_state(problem, "far side").system == {"series": [{"parallel": ["g1", "g2"]}]}
    assert edits.without_variable(problem, "S").correlation == ()
    with pytest.raises(InputError, match="taken"):
        edits.with_variable(problem, "R", "S", 1.0)


def test_a_system_in_words():
    problem = problem_from_json(FILE)
    assert edits.with_system_in_words(problem, '"far side" OR g1 and g2').system == FILE["system"]
    for text in ("g1 or", "(g1", "g1 g2", "g7", '"g1', "(" * 500):
        with pytest.raises(InputError):
            edits.with_system_in_words(problem, text)
