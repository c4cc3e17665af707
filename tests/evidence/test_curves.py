"""Updated, conditional and calibrated curves against independent values."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import special, stats

from solver.errors import InputError, NoResultError
from solver.life.model import Lifetime
from solver.life.simulation import Simulation
from solver.project.edits import revised
from solver.project.file import load_project, save_project
from solver.questions.over_time.assess import assess
from solver.questions.updating.calibration import calibrate_to_depth, calibrate_to_year, with_scaled_rates
from solver.questions.updating.comparison import update, without_evidence
from solver.structure.decay import loss_at

STRENGTH = {"dist": "lognormal", "mean": 20, "cov": 0.25}
SNOW = {"dist": "normal", "mean": 4, "sd": 1.5}
SIGMA = np.sqrt(np.log(1 + 0.25**2))
GERHARDS = {"creep": {"a": 0.9}}


def last(stream):
    *_, result = stream
    return result


def agree(found, pf, cov=0.0):
    return abs(found.pf - pf) < 4 * pf * np.hypot(found.cov, cov)


def strengths(normals):
    return 20 * np.exp(SIGMA * normals - SIGMA**2 / 2)


@pytest.fixture(scope="module")
def updated(inspected):
    return last(assess(inspected, threads=1))


def test_the_inspected_king_post_has_its_reference_values(updated):
    expected = json.loads((Path(__file__).parents[1] / "data" / "inspected.expected.json").read_text())
    for year, value in expected["annual"].items():
        assert agree(updated.annual[updated.years.index(int(year))], value["pf"], value["cov"])


def test_it_matches_monte_carlo_weighted_by_the_likelihood(inspected, updated):
    model, random, count = Lifetime(without_evidence(inspected), [42, 50]), np.random.default_rng(3), 100_000
    values = model.values(
        random.standard_normal((model.inputs.dimension, count)),
        random.standard_normal((1, count, model.slots)),
    )
    drawn = {variable.name: row for variable, row in zip(model.inputs.variables, values, strict=False)}
    weights = np.ones(count)
    for one in inspected.inspections:
        depth = drawn[f"{one.face} rate"] * np.maximum(one.year - drawn[f"{one.face} lag"], 0)
        weights *= np.exp(-(((depth - one.depth) / one.error) ** 2) / 2)
    weights /= weights.sum()
    for year, fails in zip(model.years, Simulation(model, shared=False).outcome(values).fails, strict=True):
        pf = weights @ fails
        assert agree(
            updated.annual[updated.years.index(year)], pf, np.linalg.norm(weights * (fails - pf)) / pf
        )


def test_survival_does_not_lower_beta_and_matches_crude_monte_carlo(king_post):
    project = revised(king_post, timeline={"built": 0, "assessed": 30, "until": 36})
    result = last(update(revised(project, analysis=revised(project.analysis, survival=True)), threads=1))
    crude = last(assess(result.project, method="mc", samples=50_000, threads=1))
    assert all(
        after.pf < before.pf for before, after in zip(result.prior.annual, result.updated.annual, strict=True)
    )
    for kind in ("annual", "cumulative"):
        reference = getattr(crude, kind)[-1]
        assert agree(getattr(result.updated, kind)[-1], reference.pf, reference.cov)


@pytest.mark.parametrize("method", ["auto", "mc", "subset"])
def test_a_proof_load_cuts_off_the_weak_ties(bar, method):
    project = bar(STRENGTH, 4, SNOW, proof_loads=[{"year": 0, "action": "snow", "value": 8}])
    normals = np.linspace(-8, 8, 16001)
    strength = strengths(normals)
    weights = stats.norm.pdf(normals) * (0.9 * strength > 4 + 8)  # kmod of a short load; snow's is 0.8
    pf = weights @ special.ndtr((8 - 0.8 * strength) / 1.5) / weights.sum()
    result = last(assess(project, method=method, cov=0.08, threads=1))
    assert agree(result.annual[0], pf)
    assert result.survival == pytest.approx(weights.sum() / stats.norm.pdf(normals).sum(), abs=0.02)


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"year": 1}, "is dated 1"), ({"action": "own"}, "not a variable"), ({"arrangement": "left"}, "lacks")],
)
def test_a_wrong_proof_load_is_refused(bar, changes, words):
    with pytest.raises(InputError, match=f"proof load 1 .*{words}"):
        Lifetime(bar(snow=SNOW, proof_loads=[{"year": 0, "action": "snow", "value": 8} | changes]))


def test_a_tie_at_six_tenths_of_its_strength_breaks_after_131_years(bar):
    def failures(kind):
        project = bar(20, 12, timeline=(0, 129, 132), kind=kind, analysis=GERHARDS)
        return [year.pf for year in last(assess(project, method="mc", samples=8, threads=1)).annual]

    assert failures("solid") == [0, 0, 1, 1]  # year 131 is the 132nd, and 10^(0.3 / 0.0495) h are 131.2 years
    assert failures("steel") == [0, 0, 0, 0]


def test_creep_under_a_steady_load_has_its_closed_form(bar):
    result = last(assess(bar(STRENGTH, 5, timeline=(0, 40, 49), analysis=GERHARDS), threads=1))
    needed = 5 / (0.9 - 0.0495 * np.log10(50 * 8766))
    pf = special.ndtr((np.log(needed / 20) + SIGMA**2 / 2) / SIGMA)
    assert agree(result.annual[-1], pf)
    assert agree(result.cumulative[-1], pf)


def test_the_damage_of_successive_winters_adds_up(bar):
    random, count = np.random.default_rng(4), 200_000
    strength, snow = strengths(random.standard_normal(count)), random.normal(4, 1.5, (20, count))
    damage = 8766 * 10 ** ((3 / strength - 0.9) / 0.0495) + 168 * 10 ** (
        ((3 + snow) / strength - 0.9) / 0.0495
    )
    broken = damage.cumsum(axis=0) >= 1
    survivors = broken[-1, ~broken[9]]
    project = bar(STRENGTH, 3, SNOW, timeline=(0, 10, 19), analysis=GERHARDS | {"survival": True})
    result = last(assess(project, cov=0.03, threads=1))
    assert agree(result.cumulative[-1], survivors.mean(), survivors.sum() ** -0.5)
    assert any("168 h if medium-term" in notice.message for notice in result.notices)


def test_creep_never_joins_kmod_nor_a_method_that_cannot_follow_it(bar):
    with pytest.raises(InputError, match="keep one"):
        bar(analysis=GERHARDS | {"kmod": 0.8})
    with pytest.raises(InputError, match="'subset' cannot follow creep"):
        last(update(bar(STRENGTH, 5, analysis=GERHARDS), method="subset"))
    proved = bar(STRENGTH, 4, SNOW, proof_loads=[{"year": 0, "action": "snow", "value": 8}])
    with pytest.raises(InputError, match="'form' cannot take a proof load"):
        last(update(proved, method="form"))


def test_creep_at_its_defaults_survives_saving(bar, tmp_path):
    save_project(bar(analysis={"creep": {}}), tmp_path / "roof.kingpost")
    assert load_project(tmp_path / "roof.kingpost").analysis.creep.b == 0.0495


def test_calibration_finds_the_papers_factor(king_post):
    result = last(calibrate_to_year(king_post, 50, threads=1, cov=0.05))
    assert result.finished
    assert 1 / result.factor == pytest.approx(3.2, abs=0.12)


def test_scaling_keeps_the_lags_and_meets_an_observation(king_post):
    lag = 8.5 * 0.759**-0.85
    result = calibrate_to_depth(king_post, "rafter foot", "top", 30, 6)
    assert result.factor == pytest.approx(6 / (0.759 * (30 - lag)))
    assert loss_at(result.calibrated, "rafter foot", 30).top == pytest.approx(6)
    top = with_scaled_rates(king_post, 2).decay["rafter foot"].faces["top"]
    assert (top.rate.mean, top.rate.cov, top.lag.mean) == pytest.approx((1.518, 1.07, lag))


def test_a_goal_that_no_factor_meets_is_refused(king_post):
    with pytest.raises(NoResultError, match="not begun to grow"):
        calibrate_to_depth(king_post, "rafter foot", "top", 5, 6)
    with pytest.raises(NoResultError, match="no factor"):
        last(calibrate_to_year(king_post, 0, cov=0.3, threads=1))
    with pytest.raises(InputError, match="outside the forecast"):
        last(calibrate_to_year(king_post, 2050))
