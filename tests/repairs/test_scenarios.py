"""Scenarios beside doing nothing: what stays the same, the table, the advice and the refusals."""

import math

import numpy as np
import pytest

from solver.errors import InputError
from solver.life.model import Lifetime
from solver.life.repairs.works import stages, with_scenario
from solver.probability.streams import stream
from solver.project.edits import remove, rename, revised
from solver.project.file import load_project, save_project
from solver.project.repairs import KINDS
from solver.questions.analyse import analyse
from solver.questions.over_time.assess import assess
from solver.questions.repairs.compare import compare_repairs
from solver.questions.repairs.proposals import propose
from solver.resources import RESOURCES
from solver.structure.actions import all_actions
from solver.views.repairs import cost_table
from tests.repairs.roofs import COV, last, planned, tie

DRY = {"kind": "dry", "year": 3, "drying": 0, "cost": 100}
REPLACE = {"kind": "replace", "year": 3, "member": "tie", "cost": 900}
ROOF = {
    "spacing": 2,
    "covering": 0.8,
    "ground_snow": 0.7,
    "wind_speed": 0,
    "height": 6,
    "applied": "at nodes",
}


@pytest.fixture(scope="module")
def chapel():
    return load_project(RESOURCES / "examples" / "chapel.kingpost")


def with_kind(project, kind, year):
    """What the window proposes, with the water stopped at the same time."""
    (repair,) = propose(revised(project, repairs={}, scenarios={}), kind, ()).repairs.values()
    return planned(project, work=revised(repair, year=year), dry={"kind": "dry", "year": year})


def utilisations(project, year):
    model = Lifetime(project, [year])
    normals = np.array([2 * stream(0, key, 0).standard_normal(64) for key in model.inputs.dimensions])
    frame = model.frame_in(year)
    return frame.evaluate(model.inputs.values(normals), frame.schedule(model.cases(year))).worst


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in ("flitch", "joint")])
@pytest.mark.parametrize("roof", ["roof loads", "joints and evidence"])
def test_before_its_year_a_repair_changes_no_sample(kind, roof, king_post, chapel):
    project = revised(king_post, roof=ROOF) if roof == "roof loads" else chapel
    year, selection = project.timeline.assessed + 20, [("members", "right rafter")]
    project = with_kind(project, kind, year)
    if roof == "joints and evidence" and kind == "plates":  # the tie's end has a joint, and is refused
        (plates,) = propose(revised(chapel, repairs={}, scenarios={}), kind, selection).repairs.values()
        project = planned(project, work=revised(plates, year=year), dry=project.repairs["dry"])
    plan = with_scenario(project, "plan")
    assert np.array_equal(utilisations(plan, year - 1), utilisations(project, year - 1))
    assert not np.array_equal(utilisations(plan, year + 9), utilisations(project, year + 9))


def test_crude_sampling_shares_its_numbers_among_scenarios():
    project = planned(tie({"dist": "gumbel", "mean": 180, "cov": 0.3}, "snow"), a=REPLACE)
    before, after = (
        last(assess(one, method="mc", samples=9000, threads=1))
        for one in (project, with_scenario(project, "plan"))
    )
    assert (before.annual[:3], before.cumulative[:3]) == (after.annual[:3], after.cumulative[:3])
    assert before.annual[20].pf > after.annual[20].pf > 0


def test_proposed_repairs_change_no_other_result():
    plain = tie()
    project = planned(plain, a=REPLACE | {"year": 0}, b=DRY | {"year": 0})
    assert analyse(project, 20).members["tie"].utilisation == analyse(plain, 20).members["tie"].utilisation
    assert last(assess(project, samples=2000)).annual == last(assess(plain, samples=2000)).annual


@pytest.fixture(scope="module")
def comparison():
    """The target is β at a loss of 21 mm, so doing nothing misses it from year 11."""
    sigma = math.sqrt(math.log1p(COV**2))
    project = tie()
    target = (math.log(20 / (1500 / 179)) - sigma**2 / 2) / sigma
    repairs = {"dry": DRY, "new": REPLACE, "late": REPLACE | {"year": 15}, "idle": DRY}
    scenarios = {"both": ["new", "dry"], "dry": ["dry"], "new": ["new"], "late": ["late"]}
    project = revised(
        project,
        analysis=revised(project.analysis, target=target),
        repairs=repairs,
        scenarios={name: {"repairs": own} for name, own in scenarios.items()},
    )
    return last(compare_repairs(project, cov=0.015, threads=1))


def test_curves_are_identical_until_their_scenarios_part(comparison):
    for option in comparison.options[1:]:
        own, base = option.assessment, comparison.baseline
        count = 15 if option.name == "late" else 3
        assert (own.annual[:count], own.cumulative[:count]) == (base.annual[:count], base.cumulative[:count])
        assert own.items(2)["members", "tie"] == base.items(2)["members", "tie"]
        assert own.annual[20].pf < base.annual[20].pf


def test_the_table_marks_gains_that_the_horizon_cuts_off(comparison):
    assert [list(map(str, row[:5])) for row in cost_table(comparison).rows] == [
        ["Do nothing", "0", "11", "–", "–"],
        ["both", "1 000", "not by 20", "≥ 10", "≤ 100"],
        ["dry", "100", "not by 20", "≥ 10", "≤ 10"],
        ["new", "900", "14", "3", "300"],
        ["late", "900", "11", "0", "–"],
    ]
    assert comparison.verdict.startswith("‘dry’ is the cheapest")
    warnings = " ".join(notice.message for notice in comparison.notices if notice.level == "warning")
    assert "before repair 'late'" in warnings
    assert "'idle' is in no scenario" in warnings


def test_advice_follows_its_rules(comparison):
    work, deadline, eurocode, inspection = comparison.advice.sentences
    assert eurocode.startswith("The Eurocode check fails in year 0: member ‘tie’")
    assert (work, deadline, inspection) == (
        "Repair first: member ‘tie’.",
        "For β alone, act by year 10 at the latest.",
        "Inspect again in year 5.",
    )
    urgent, safe = (last(compare_repairs(tie(force), threads=1)).advice for force in (250.0, 80.0))
    assert (urgent.is_urgent, urgent.act_by, urgent.next_inspection) == (True, 0, 1)
    assert (safe.priorities, safe.act_by, safe.next_inspection) == ((), None, 5)


def test_too_few_samples_give_no_advice_and_no_choice():
    result = last(compare_repairs(planned(tie(80.0), a=DRY), method="mc", samples=50))
    assert (result.advice, result.sufficient, result.options[1].years_gained) == (None, [], None)


def test_work_that_weakens_the_roof_draws_a_warning():
    weak = {"kind": "splice", "year": 3, "member": "tie", "to": 1.2, "efficiency": 0.5}
    result = last(compare_repairs(planned(tie(), a=weak), threads=1))
    assert result.options[1].years_gained < 0
    assert any("In 3 the roof is less safe" in notice.message for notice in result.notices)


@pytest.mark.parametrize(
    ("repair", "words"),
    [
        (DRY | {"year": -1}, "before the year assessed"),
        (DRY | {"year": 21}, "beyond the forecast"),
        ({"kind": "splice", "member": "tie", "to": 0.8}, "into sound timber"),
        ({"kind": "splice", "member": "tie", "to": 0.3}, "into sound timber"),
        ({"kind": "splice", "member": "tie"}, "whole member"),
        ({"kind": "splice", "member": "tie", "to": 1200}, "beyond the end"),
        ({"kind": "plates", "member": "tie", "thickness": 50}, "still wet"),
        ({"kind": "plates", "member": "tie", "thickness": 50, "from": 2}, "no zone lies"),
        ({"kind": "rod", "first": "A", "last": "A", "diameter": 20}, "one place"),
        ({"kind": "rod", "first": "A", "last": "B", "diameter": 20, "material": "old"}, "not steel"),
        ({"kind": "lighten", "factor": 0.5}, "name the 'action'"),
        ({"kind": "lighten", "factor": 60, "action": "pull"}, "1 or less"),
        ({"kind": "glue"}, "needs a 'kind'"),
        (REPLACE | {"member": "tye"}, "did you mean 'tie'"),
    ],
)
def test_impossible_work_is_refused_by_name(repair, words):
    with pytest.raises(InputError, match=words) as refusal:
        next(compare_repairs(planned(tie(), work={"year": 3} | repair)))
    assert "repair 'work'" in str(refusal.value)


def test_plates_cannot_hide_a_rotten_joint(chapel):
    with pytest.raises(InputError, match="reaches joint 'left heel'"):
        next(compare_repairs(with_kind(chapel, "plates", 2030)))


def test_new_parts_move_no_roof_load(king_post):
    project = revised(king_post, roof=ROOF)
    prop = {"kind": "prop", "year": 5, "member": "left rafter", "at": 1, "height": 3}
    lighter = {"kind": "lighten", "year": 9, "factor": 0.5}
    project = planned(project, a=prop | {"section": "120x120", "material": "pine"}, b=lighter)
    propped, lightened = map(all_actions, stages(with_scenario(project, "plan")).values())
    assert propped == all_actions(project)
    covering = [[load.fy for load in actions["roof covering"].loads] for actions in (propped, lightened)]
    assert covering[1] == [0.5 * force for force in covering[0]]


def test_repairs_follow_edits_and_survive_saving(tmp_path):
    project = rename(planned(tie(), a=REPLACE, b=DRY), ("members", "tie"), "beam")
    assert project.repairs["a"].member == "beam"
    save_project(project, tmp_path / "roof.kingpost")
    assert load_project(tmp_path / "roof.kingpost") == project
    assert remove(project, [("members", "beam")]).scenarios["plan"].repairs == ("b",)


def test_the_command_prints_the_table_and_refuses_an_unknown_scenario(command, tmp_path):
    path = tmp_path / "roof.kingpost"
    save_project(planned(tie(), a=DRY), path)
    result = command("repairs", path, "--json").json
    assert result["scenarios"]["plan"]["annual"][:3] == result["do_nothing"]["annual"][:3]
    assert (result["scenarios"]["plan"]["cost"], result["scenarios"]["plan"]["cut_off"]) == (100, True)
    assert "Only ‘plan’ keeps the target until year 20." in command("repairs", path).out
    refused = command("repairs", path, "--scenario", "plna")
    assert (refused.code, "did you mean 'plan'" in refused.err) == (2, True)
