"""The spare load where the loads are typed, and preloads in the check and in β, against answers by hand."""

import math

import pytest
from pytest import approx
from scipy import special

import kingpost
from solver.errors import Unchecked
from solver.life.model import Lifetime
from solver.life.repairs.works import carry_out, with_scenario
from solver.questions.over_time.assess import quick_assessment
from solver.report.deterministic import Deterministic
from solver.views.model import Paragraph
from tests.repairs.roofs import COV, DEPTH, STRENGTH, WIDTH, last, planned, tie
from tests.repairs.test_sizing import ROD, SHARE

SIGMA = math.sqrt(math.log1p(COV**2))
DESIGN = STRENGTH * math.exp(-1.64485 * SIGMA - SIGMA**2 / 2) / 1.3  # MPa
BEARS = DESIGN / 1.35 * (WIDTH * DEPTH**2 / 6) / (1e6 * 4**2 / 8)  # kN/m, by the check
QUICK = {"spacing": 2, "threads": 1, "samples": 200}


def beam(*loads, **changes):
    """Its loads are doubled by the action's value."""
    strength = {"dist": "lognormal", "mean": STRENGTH, "cov": COV}
    return tie(
        decay={},
        materials={"old": {"fm": strength, "E": 10_000, "density": 400, "fv": 9}},
        actions={"w": {"kind": "permanent", "value": 2, "loads": [{"member": "tie"} | one for one in loads]}},
        **{"timeline": {"built": 0, "assessed": 0, "until": 1}} | changes,
    )


def test_weight_comes_off_a_typed_covering():
    result = last(kingpost.spare(beam({"q": 1.5}), **QUICK))
    assert result.by_check == approx((BEARS - 3) / 2, abs=0.002)
    assert "must come off" in result.verdict


@pytest.mark.parametrize("load", [{"at": 2, "fy": -4}, {"q": 3, "to": 3}])
def test_weight_that_was_not_taken_off_is_not_called_too_little(load):
    result = last(kingpost.spare(beam(load), **QUICK))
    assert result.by_check is None
    assert "Taking weight off was not tried" in result.verdict


def test_a_scenario_is_named_and_lends_its_spacing():
    project = planned(beam({"q": 0.5}), felt={"kind": "load", "year": 1, "q": 0.1, "spacing": 2})
    result = last(kingpost.spare(project, "plan", threads=1, samples=200))
    assert result.by_check == approx((BEARS - 1) / 2 - 0.1, abs=0.002)
    assert result.verdict.startswith("Once ‘plan’ is carried out, from year 1: The roof can take")


def test_a_roof_that_needs_the_weight_is_told_so():
    """It is lifted by 3 kN/m, so it passes only between two loads."""
    result = last(kingpost.spare(beam({"q": -1.5}), **QUICK))
    assert result.by_check == approx((1.35 * BEARS + 3) / 1.35 / 2, abs=0.003)
    assert any("with no load added, the Eurocode check fails" in one.message for one in result.notices)


def test_a_spare_load_tells_of_a_scarf_that_is_only_assumed():
    project = planned(beam({"q": 0.2}), end={"kind": "splice", "year": 0, "member": "tie", "to": 1})
    result = last(kingpost.spare(project, "plan", **QUICK))
    assert any(one.level == "warning" and "assumes 60 %" in one.message for one in result.notices)


def test_a_heel_cannot_grow_unsaid():
    longer = {"kind": "step", "notch": 55, "heel": 400}
    work = {"kind": "joint", "year": 2026, "joint": "left heel", "becomes": longer}
    (said,) = carry_out(planned(kingpost.example("barn"), heel=work), "plan").assumptions
    assert "takes a new end" in said.message


def test_a_roof_that_can_hardly_have_stood_has_not_borne_a_proposed_load():
    """Each beam has borne 21 MPa. The new load adds 3 MPa on a whole bay, and half of that at the ends."""
    roof = beam(
        {"q": 3.5},
        trusses={f"T{at}": {"at": 2 * at} for at in range(3)},
        timeline={"built": 0, "assessed": 5, "until": 5},
        analysis={"kmod": 1, "self_weight": False},
    )
    roof = planned(roof, panels={"kind": "load", "year": 5, "q": 0.5})

    def bears(stress):
        return special.ndtr((math.log(STRENGTH / stress) - SIGMA**2 / 2) / SIGMA)

    exact = 1 - bears(24) * bears(22.5) ** 2 / bears(21) ** 3
    assert last(kingpost.assess(roof, scenario="plan", threads=1)).annual[0].pf == approx(exact, rel=0.1)
    assert quick_assessment(Lifetime(with_scenario(roof, "plan"))).annual[0].pf == approx(exact, rel=0.2)


@pytest.mark.parametrize(
    ("fit", "relief"), [({}, 150 * SHARE), ({"preload": 0}, 0), ({"preload": 40}, 40), ({"slack": 3}, 0)]
)
def test_the_check_and_beta_relieve_the_timber_by_the_preload_alone(fit, relief):
    """The fit is an action of its own, at 1.35 or 1.0, though the own weight is left out."""
    project = planned(tie(decay={}), rod=ROD | fit | {"year": 0})
    stress, fitted = 1e3 * (150 - relief) / (WIDTH * DEPTH), 150 * SHARE - relief
    force = 1.35 * 150 * (1 - SHARE) + max(1.35 * fitted, fitted)
    used = kingpost.check(project, scenario="plan").as_json()["members"]["tie"]["utilisation"]
    assert used == approx(1e3 * force / (WIDTH * DEPTH) / DESIGN, abs=1e-3)
    result = last(kingpost.assess(project, scenario="plan", threads=1))
    exact = (math.log(STRENGTH / stress) - SIGMA**2 / 2) / SIGMA
    assert result.items(0)["members", "tie"].beta == approx(exact, abs=0.05)
    warned = [
        one.items for one in result.notices if one.level == "warning" and "β is too high" in one.message
    ]
    assert warned == ([(("repairs", "rod"),)] if fit else [])


@pytest.mark.parametrize(
    ("work", "is_left_out"),
    [
        (ROD, True),
        ({"kind": "sister", "year": 5, "member": "tie", "from": 1, "to": 3, "width": 50}, True),
        ({"kind": "replace", "year": 5, "member": "tie"}, False),
    ],
)
def test_beta_names_the_connections_that_it_leaves_out(work, is_left_out):
    notices = Lifetime(with_scenario(planned(tie(decay={}), work=work), "plan")).notices
    named = [one.items for one in notices if isinstance(one, Unchecked) and "Not in β" in one.message]
    assert named == ([(("repairs", "work"),)] if is_left_out else [])


def test_a_calculation_without_beta_still_says_that_a_sisters_bolts_must_not_slip():
    work = {"kind": "sister", "year": 5, "member": "tie", "from": 1, "to": 3, "width": 50}
    project = planned(tie(decay={}), work=work)
    (notice,) = carry_out(project, "plan").assumptions
    (printed,) = Deterministic(project).blocks([Paragraph(notice.message)])
    assert "taken not to slip. A failure of the old timber" in printed.text
