"""Preloads, bolts and anchorages, the spare load and proposals, against answers by hand."""

import math

import pytest
from pytest import approx
from scipy import special

import kingpost
from solver.life.repairs.bolting import BoltGroup, Overlap, Ply
from solver.project.materials import Material
from solver.project.repairs import Bolts
from solver.questions.repairs.remedies import with_sizes
from tests.repairs import test_drawn as drawn
from tests.repairs.roofs import COV, DEPTH, STRENGTH, WIDTH, last, planned, tie

C24 = Material(strength_class="C24")
ROD = {"kind": "rod", "year": 5, "first": "A", "last": "B", "diameter": 20, "stiffness": 50}
TIMBER, STEEL = 10 * WIDTH * DEPTH / 4000, 1 / (4000 / (210 * math.pi * 100) + 1 / 50)  # kN/mm
SHARE = STEEL / (TIMBER + STEEL)


@pytest.mark.parametrize(
    ("fit", "force"),
    [
        ({}, 250 * SHARE),
        ({"preload": 0}, 100 * SHARE),
        ({"preload": 30}, 30 + 100 * SHARE),
        ({"slack": 0.5}, (100 - 0.5 * TIMBER) * SHARE),
        ({"slack": 3}, 0),
    ],
)
def test_a_rod_has_its_preload_and_its_share_of_what_comes_later(fit, force):
    snow = {"kind": "snow", "value": 100, "loads": [{"node": "B", "fx": 1}]}
    project = planned(tie(decay={}, actions=tie().actions | {"snow": snow}), rod=ROD | fit)
    assert kingpost.analyse(project, scenario="plan").members["rod"].n_max == approx(force, abs=1e-4)


def test_hangers_keep_a_long_rod_from_failing_under_its_own_weight():
    rod = {"kind": "rod", "first": "A", "last": "D", "diameter": 20}
    free, hung = (
        kingpost.analyse(drawn.planned(drawn.BARN, rod=rod | more), scenario="plan")
        for more in ({}, {"hangers": 2})
    )
    weight = 7850 * 9.81e-9 * math.pi * 100
    assert [one.members["rod"].m_abs for one in (free, hung)] == approx(
        [weight * 10**2 / 8, weight * 2**2 / 8]
    )
    assert [sum(force[1] for force in one.reactions.values()) for one in (hung,)] == approx(
        [sum(force[1] for force in free.reactions.values())]
    )
    assert [any("give it 'hangers'" in notice.message for notice in one.notices) for one in (free, hung)] == [
        True,
        False,
    ]


def test_a_group_between_timber_plates_by_hand():
    group = BoltGroup(
        Overlap("plates", Ply(120, 200, C24), Ply(120, 200, C24)), Bolts(d=16, rows=2, per_row=2, spacing=208)
    )
    moment, along = 0.3 * 400 * 16**2.6, 0.082 * 0.84 * 350

    def bolt(fh):  # (8.7j), which governs, in both planes
        return 2e-3 * 1.05 * fh * 60 * 16 / 3 * (math.sqrt(4 + 12 * moment / (fh * 16 * 60**2)) - 1)

    plain, across = bolt(along) * 2**0.9 / 2, bolt(along / 1.59)
    bolts, splitting, _shear, net, plates = group.modes
    polar = 4 * (104**2 + 36**2)
    assert (bolts.tension, bolts.shear) == approx((4 * plain, 4 * across))
    assert bolts.moment == approx(1e-3 * polar / math.hypot(36 / plain, 104 / across))
    assert splitting.shear == approx(14e-3 * 120 * math.sqrt(136 / (1 - 136 / 200)))
    assert (net.tension, plates.tension) == approx((120 * 166 * 14.5e-3, 120 * 166 * 14.5e-3 * 2 / 3))


def spliced(**more):
    project = tie(
        20.0, materials={"old": {"class": "C24"}}, analysis={"self_weight": False, "survival": False}
    )
    return planned(
        project,
        dry={"kind": "dry", "year": 1, "drying": 0},
        end={"kind": "splice", "year": 1, "member": "tie", "to": 1.5} | more,
    )


def test_sized_bolts_bear_the_design_force_and_one_fewer_would_not():
    result = kingpost.check(spliced(), scenario="plan")
    (found,) = result.specifications
    bolts = found.group.bolts
    assert found.utilisation == approx(
        1.35 * 20 * 1.3 / 0.6 / min(mode.tension for mode in found.group.modes)
    )
    assert 0.8 < found.utilisation <= 1
    assert any("where the analysis assumes 60 %" in notice.message for notice in result.notices)
    fewer = kingpost.check(
        spliced(bolts=bolts.model_dump() | {"per_row": bolts.per_row - 1}, fish=found.fish), scenario="plan"
    )
    assert (fewer.standing, fewer.as_json()["repairs"]["end"]["passes"]) == ("fails", False)


def test_entered_bolts_count_in_the_members_own_check():
    result = kingpost.check(with_sizes(spliced(), "plan"), scenario="plan")
    assert result.members["tie"].utilisation == approx(result.specifications[0].utilisation)
    assert not [notice for notice in result.notices if "assume 60 %" in notice.message]


def test_a_rods_plate_bears_on_the_rafter_at_its_angle():
    rod = {"kind": "rod", "first": "A", "last": "D", "diameter": 20, "hangers": 2, "preload": 20}
    (found,) = kingpost.check(drawn.planned(drawn.BARN, rod=rod), scenario="plan").specifications
    steps = {step.symbol: step.value for step in found.checks[0].steps}
    across = 4.502**2 / (4.502**2 + 5**2)
    assert steps["fc,α,k"] == approx(21 / (21 / 2.5 * across + 1 - across), rel=1e-4)
    assert (found.plate.thread, steps["A"]) == (24, approx(found.plate.length**2 - math.pi * 13**2))
    assert 0.8 < found.checks[0].utilisation <= 1


def test_the_spare_load_of_a_beam_by_hand():
    """Only the strength and the new load scatter; the exact β is a sum over the load's normal values."""
    strength = {"dist": "lognormal", "mean": STRENGTH, "cov": COV}
    beam = tie(
        decay={},
        materials={"old": {"fm": strength, "E": 10_000, "density": 400, "fv": 9}},
        actions={"w": {"kind": "permanent", "loads": [{"member": "tie", "q": 1}]}},
        analysis={"kmod": 1, "target": 3.3, "survival": False, "self_weight": False},
    )
    result = last(kingpost.spare(beam, spacing=2, threads=1))
    sigma, per_load = math.sqrt(math.log1p(COV**2)), 1e6 * 4**2 / 8 / (WIDTH * DEPTH**2 / 6)
    fifth = STRENGTH * math.exp(-1.64485 * sigma - sigma**2 / 2)
    assert result.by_check == approx((fifth / 1.3 / 1.35 / per_load - 1) / 2, abs=0.002)
    points, weights = special.roots_hermitenorm(20)
    stresses = per_load * (1 + 2 * result.by_reliability * (1 + 0.1 * points))
    pf = sum(
        w * special.ndtr((math.log(one / STRENGTH) + sigma**2 / 2) / sigma)
        for one, w in zip(stresses, weights, strict=True)
    )
    assert -special.ndtri(pf / weights.sum()) == approx(3.3, abs=0.03)
    with pytest.raises(kingpost.InputError, match="truss spacing"):
        next(kingpost.spare(beam))


def test_weight_must_come_off_the_barn_but_not_so_much_that_the_wind_lifts_it():
    barn = kingpost.example("barn")
    result = last(kingpost.spare(barn, threads=1))
    lighter = barn.model_copy(
        update={"roof": barn.roof.model_copy(update={"covering": 0.8 + result.by_check})}
    )
    assert (result.by_check < 0, kingpost.check(lighter).utilisation) == (True, approx(1, abs=0.002))
    assert (result.by_reliability, result.least) == (None, None)
    assert "joint ‘left heel’" in result.as_json()["cause"]["by_reliability"]


def test_the_past_has_not_borne_a_proposed_load():
    """With one strength and no scatter in the loads, a survivor fails only under more than it has borne."""
    analysis = {"kmod": 1, "survival": True, "self_weight": False}
    beam = tie(
        decay={},
        materials={
            "old": {
                "fm": {"dist": "lognormal", "mean": STRENGTH, "cov": COV},
                "E": 1e5,
                "density": 400,
                "fv": 9,
            }
        },
        actions={"w": {"kind": "permanent", "loads": [{"member": "tie", "q": 4}]}},
        timeline={"built": -50, "assessed": 0, "until": 2},
        analysis=analysis,
    )
    project = planned(beam, more={"kind": "load", "year": 1, "q": 1, "spacing": 1})
    result = last(kingpost.assess(project, scenario="plan", method="mc", samples=20_000, threads=1))
    sigma = math.sqrt(math.log1p(COV**2))
    old, new = (special.ndtr((math.log(3 * q / STRENGTH) + sigma**2 / 2) / sigma) for q in (4, 5))
    assert (result.annual[0].pf, result.annual[1].pf) == (0, approx((new - old) / (1 - old), rel=0.07))


def test_a_rotting_tie_is_dried_before_any_timber_is_cut():
    result = last(kingpost.propose_repairs(tie(80.0, rate=6.0), threads=1, cov=0.3))
    assert [result.project.repairs[name].kind for name in result.repairs] == ["dry"]
    assert result.passes


def test_the_advice_names_every_part_that_fails_the_check():
    barn = drawn.barn(("roof", "covering", 1.9), ("timeline", "until", 2028))
    project = drawn.planned(barn, heel=drawn.CASES["joint"][0])
    result = last(kingpost.compare_repairs(project, threads=1, samples=300))
    assert {one.item[1] for one in result.advice.failing} >= {"left heel", "right heel"}
    assert "joint ‘right heel’ (" in " ".join(result.advice.sentences)
    assert "right heel" in result.as_json()["scenarios"]["plan"]["governs"]["fail_the_check"]
