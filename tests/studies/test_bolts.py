"""Bolts against closed forms, quadrature, SciPy's Weibull fit, and a crude simulation written out here."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, special, stats

from solver.errors import InputError
from solver.project.fastener_files import example_bolts
from solver.project.fastener_studies import BoltStudy
from solver.project.messages import parse
from solver.studies.bolts import markov, sn_curve
from solver.studies.bolts.histories import failure_times, fit_weibull, sample_inputs, summarise
from solver.studies.bolts.mechanics import LIMIT, MINER, Bolt
from solver.studies.bolts.result import LONGEST_LIFE
from solver.studies.bolts.start import study_of_rod
from solver.studies.bolts.study import bolt_study
from solver.views.bolts import bolt_view
from solver.views.model import Chart, Table

RADIUS = math.sqrt(58 / math.pi)
AT_20, SLOPE = 20**0.523, 0.523 * 20**-0.477


def m10(**changes):
    return parse(BoltStudy, {"d": 10, "fy": 650, "fu": 800, "preload": 20} | changes)


def run(study, **options):
    *_, last = bolt_study(study, **({"threads": 1} | options))
    return last


def growth(years, b=0.523):
    return np.where(years <= 20, np.abs(years) ** b, 20**b + b * 20 ** (b - 1) * (years - 20))


@pytest.fixture(scope="module")
def paper():
    return run(example_bolts()[0], samples=20_000)


def test_worked_corrosion_example():
    bolt = Bolt(m10(corrosion={"rate": 25}))
    lost = 1e3 * bolt.loss(bolt.means(), np.array([10, 20, 100]))
    assert lost == pytest.approx([83.36, 119.78, 370.35], abs=0.01)


def test_zinc_delays_the_rust_by_its_own_life():
    bare, coated = (Bolt(m10(corrosion={"rate": 25, "zinc": zinc})) for zinc in (0, 34.0))
    values = coated.means() | {"zinc rate": np.array([0.7])}  # which takes 34.00 µm in 100 years
    assert coated.time_to("yield", values) - bare.time_to("yield", values) == pytest.approx(100, abs=0.02)


def test_worked_fatigue_example():
    assert pytest.approx((36.84, 20.24), abs=0.005) == (50 * sn_curve.KNEE, 50 * sn_curve.CUT_OFF)
    assert sn_curve.endurance(60.0, 50.0) == pytest.approx(1.157e6, rel=1e-3)
    assert sn_curve.endurance(30.0, 50.0) == pytest.approx(5e6 * (36.84 / 30) ** 5, rel=1e-3)
    assert sn_curve.endurance(20.0, 50.0) == math.inf


@pytest.mark.parametrize(("d", "category"), [(10, 50), (48, 50 * (30 / 48) ** 0.25)])
def test_without_rust_miners_sum_is_linear(d, category):
    bolt = Bolt(m10(d=d, corrosion={"rate": 0}, fatigue={"stress_range": 60, "cycles": 10_000}))
    assert bolt.time_to(MINER, bolt.means()) == pytest.approx(200 * (category / 60) ** 3, rel=1e-6)


@pytest.mark.parametrize(
    ("stress", "cycles", "zinc"), [(100, 500, 0), (30, 1e5, 0), (15, 1e6, 0), (15, 1e6, 40), (60, 1e4, 85)]
)
def test_miners_sum_with_rust_agrees_with_quadrature(stress, cycles, zinc):
    fatigue = {"stress_range": stress, "cycles": cycles}
    bolt = Bolt(m10(corrosion={"category": "C4", "rate": 65, "zinc": zinc}, fatigue=fatigue))
    delay = optimize.brentq(lambda t: 3.15 * growth(t, 0.813) - zinc, 0, 500)

    def felt(t):
        loss = 0.065 * growth(max(t - delay, 0))
        return stress / (1 - 0.3 * loss) / (1 - loss / RADIUS) ** 2

    def rate(t):
        return cycles / 5e6 * (felt(t) / 36.8403) ** (3 if felt(t) > 36.8403 else 5)

    found = bolt.time_to(MINER, bolt.means())[0]
    start = 0 if stress > 20.236 else optimize.brentq(lambda t: felt(t) - 20.236, 0, found)
    expected = optimize.brentq(lambda t: integrate.quad(rate, start, t)[0] - 1, 0.9 * found, 1.05 * found)
    assert found == pytest.approx(expected, rel=2e-3)


def test_rust_lowers_the_fatigue_strength():
    bolt = Bolt(m10(corrosion={"rate": 100}, fatigue={"stress_range": 150, "cycles": 1}))
    means = bolt.means()
    loss = 0.1 * growth(bolt.time_to(LIMIT, means))
    assert 0.65 * 800 / 1.75 * (1 - 0.3 * loss) == pytest.approx(150 / (1 - loss / RADIUS) ** 2)
    assert bolt.margin(LIMIT, means, 10) < bolt.margin(LIMIT, means, 0)


def test_normal_strength_and_force_have_cornells_beta():
    fy, preload = {"dist": "normal", "mean": 650, "sd": 32.5}, {"dist": "normal", "mean": 21, "sd": 3}
    result = run(m10(fy=fy, fu=2000, preload=preload, corrosion={"rate": 40}), cov=0.01, samples=1_000_000)

    def beta(year):
        area = 1e-3 * math.pi * (RADIUS - 0.04 * growth(year)) ** 2
        return (650 * area - 21) / math.hypot(32.5 * area, 3)

    for year in (0, 10, 50):
        assert result.form["failure"][year].beta == pytest.approx(beta(year), abs=1e-4)
    assert result.estimate.probability.pf == pytest.approx(special.ndtr(-beta(50)), rel=0.04)
    assert result.histories.probability("yield", 50).beta == pytest.approx(beta(50), abs=0.045)


def test_life_with_a_uniform_rate_has_closed_forms():
    """Past 20 years the life is a + b/r, with the rate r uniform between 80 and 200 µm."""
    result = run(m10(corrosion={"category": "C5"}, years=50, age=20), samples=100_000)
    critical = 1e3 * (RADIUS - math.sqrt(20e3 / 650 / math.pi))
    a, b = 20 - AT_20 / SLOPE, critical / SLOPE
    life, mttf = result.histories.life, a + b * math.log(2.5) / 120
    assert life.mttf == pytest.approx(mttf, abs=4 * life.error)
    assert life.mean_remaining == pytest.approx(mttf - 20, abs=4 * life.error)
    assert life.remaining == pytest.approx(a + b / 198.8 - 20, abs=0.05)
    fastest = critical / growth(50)
    assert result.histories.reliability[50] == pytest.approx((fastest - 80) / 120, abs=0.006)
    rust = next(each for each in result.sensitivities if each.variable == "rust rate")
    assert rust.reliability == pytest.approx(-fastest / (fastest - 80), abs=4 * rust.error)
    assert rust.mttf == pytest.approx(-(mttf - a) / mttf, rel=0.005)
    assert result.sweep[70.0]["yield"] == pytest.approx(a + 2 * (mttf - a), rel=0.03)


def test_the_papers_bolt_agrees_with_crude_monte_carlo(paper):
    random, count = np.random.default_rng(1), 20_000
    fy, fu = random.normal(650, 32.5, count), random.normal(800, 40, count)
    force, rate = random.uniform(12e3, 30e3, count), random.uniform(0.08, 0.2, count)
    limit = random.uniform(0.5, 0.8, count) * fu / random.uniform(1.5, 2, count)
    cyclic, damage = random.uniform(25, 200, count), np.zeros(count)

    def state(year):
        loss = rate * growth(year)
        area = math.pi * (RADIUS - loss) ** 2
        return force / area, cyclic * 58 / area / (1 - 0.3 * loss)

    for year in range(1, 51):
        ratio = state(year - 0.5)[1] / 36.84
        damage += 500 / 5e6 * np.where(ratio > 1, ratio**3, ratio**5)
        stress, felt = state(year)
        reached = {"yield": stress > fy, "rupture": stress > fu, LIMIT: felt > limit, MINER: damage > 1}
        reached["failure"] = reached["yield"] | reached[LIMIT] | reached[MINER]
        for name, failed in reached.items():
            ours, theirs = paper.histories.reached[name][year], failed.mean()
            assert ours == pytest.approx(
                theirs, abs=4 * math.sqrt(2 * (theirs + 2e-4) * (1 - theirs) / count)
            )
    assert paper.estimate.probability.pf == pytest.approx(reached["failure"].mean(), abs=0.015)
    assert paper.form["failure"][50].pf == pytest.approx(reached["failure"].mean(), abs=0.03)


def test_the_papers_findings(paper):
    reached = paper.histories.reached
    assert (reached["yield"] >= reached["rupture"]).all()
    for state in ("yield", "rupture", LIMIT, MINER):
        assert (np.diff([times[state] for times in paper.sweep.values()]) < 0).all()
    assert "rust rate" in [each.variable for each in paper.sensitivities[:4]]


def test_weibull_fit_agrees_with_scipy_also_when_censored():
    lives = 9000 * np.random.default_rng(2).weibull(1.7, 1500)
    data = stats.CensoredData.right_censored(np.minimum(lives, LONGEST_LIFE), lives > LONGEST_LIFE)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    fit = fit_weibull(np.concatenate([np.minimum(lives, LONGEST_LIFE), np.zeros(500)]))
    assert (fit.shape, fit.scale, fit.at_once) == pytest.approx((shape, scale, 0.25), rel=1e-4)
    assert fit.mean == pytest.approx(0.75 * stats.weibull_min.mean(shape, scale=scale), rel=1e-4)


@given(
    st.floats(0.1, 60),
    st.sampled_from(["C1", "C3", "CX"]),
    st.sampled_from([0.0, 50.0]),
    st.floats(1, 600),
    st.floats(0, 8),
    st.floats(0, 3),
)
def test_markov_rows_are_probabilities_and_counted_chains_give_back_the_histories(
    preload, category, zinc, stress, cycles, k
):
    fatigue = {"stress_range": stress, "cycles": 10**cycles, "k": k}
    fy = {"dist": "normal", "mean": 750, "cov": 0.1}
    bolt = Bolt(m10(fy=fy, preload=preload, corrosion={"category": category, "zinc": zinc}, fatigue=fatigue))
    times = failure_times(bolt, sample_inputs(bolt, 0, 0, 200))
    found = summarise(bolt, [times], 0)
    assert len(found.chains) == 4
    for chain in found.chains:
        assert ((chain.matrices >= 0) & (chain.matrices <= 1)).all()
        assert np.abs(chain.matrices.sum(axis=2) - 1).max() < 1e-12
    tension, _, cracking, _ = found.chains
    assert tension.occupancy[:, 2] == pytest.approx(found.reached["rupture"])
    assert tension.occupancy[:, 0] == pytest.approx(1 - found.reached["yield"])
    assert cracking.occupancy[50, 2] == pytest.approx(np.mean((times[LIMIT] <= 50) | (times[MINER] <= 50)))


@pytest.mark.parametrize(("stress", "first", "second"), [(325, 0.5, 0), (700, 1, 1 / 3), (900, 1, 1)])
def test_stress_ratios_are_the_papers_held_within_bounds(stress, first, second):
    chain = markov.tension_ratios(Bolt(m10(preload=0.058 * stress, corrosion={"rate": 0})))
    expected = np.array([[1 - first, first, 0], [0, 1 - second, second], [0, 0, 1]])
    assert chain.matrices[7] == pytest.approx(expected)


def test_fatigue_ratios_follow_miner_and_paris():
    study = m10(corrosion={"rate": 0}, fatigue={"stress_range": 50, "cycles": 50_000, "first_crack": 0.04})
    thirtieth = markov.fatigue_ratios(Bolt(study), study.fatigue).matrices[29]  # of a life of 40 years
    assert (thirtieth[0, 1], thirtieth[1, 2]) == pytest.approx((0.75, 1 / 9), rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"corrosion": {"category": "C1"}}, "lower bounds"), ({"preload": 20_000}, "fail when new")],
)
def test_extreme_lives_are_flagged_and_can_be_shown(changes, words):
    result = run(m10(**changes), samples=2000)
    assert any(words in notice.message for notice in result.notices)
    assert "nan" not in str([bolt_view(result).verdict, bolt_view(result).all(Table)])
    assert bolt_view(result).all(Chart)


def test_threads_do_not_change_the_result():
    one, two = (run(example_bolts()[1], samples=5000, threads=count).as_json() for count in (1, 2))
    assert one == two


def test_a_rod_starts_with_the_largest_pull_of_its_life(hanger):
    study = study_of_rod(hanger, "hanger")
    assert (study.d, study.years, study.age, study.fy.mean) == (16, 100, 70, 280)
    mean = 10 + 5 + 2 * math.sqrt(6) / math.pi * math.log(100)
    assert (study.load.mean, study.load.cov) == pytest.approx((mean, math.sqrt(5) / mean), rel=0.005)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fy": 900}, "above the tensile strength"),
        ({"preload": 0}, "carries nothing"),
        ({"area": 100}, "cannot have 100"),
        ({"age": 60}, "lengthen the period"),
        ({"corrosion": {"since": 1900}}, "'age'"),
        ({"corrosion": {"rate": 10}}, "nothing about the bolt is uncertain"),
        ({"fatigue": {"stress_range": 50, "cycles": 1, "limit_ratio": 60}}, "a fraction"),
    ],
)
def test_an_impossible_bolt_is_refused_with_the_reason(changes, words):
    with pytest.raises(InputError, match=words):
        run(m10(**changes))
