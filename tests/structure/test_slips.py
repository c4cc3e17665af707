"""Input as an outsider writes it, slips included."""

import warnings

import pytest
from pytest import approx

from solver.errors import InputError, NoResultError
from solver.project.file import load_project
from solver.questions.analyse import analyse
from solver.questions.code_check.check import check
from solver.questions.over_time.assess import assess
from solver.resources import RESOURCES
from solver.structure.mesh import Mesh
from solver.structure.problems import oddities, problems
from tests.frames import PIN, ROLLER, frame, lognormal, timber

NODES = {"A": [0, 0], "B": [4, 0]}
EVEN = [{"member": "beam", "q": 1}]
CALENDAR = {"built": 1900, "assessed": 2020, "until": 2021}
STEEL = {"kind": "steel", "fm": 235, "E": 210_000, "density": 7850}


def beam(members=None, nodes=NODES, **more):
    more = {"materials": timber(), "sections": {"bar": {"width": 150, "depth": 200}}} | more
    return frame(nodes, members or {"beam": "AB"}, {"A": PIN, "B": ROLLER}, EVEN, **more)


def warned(result):
    return " ".join(notice.message for notice in result.notices if notice.level == "warning")


@pytest.mark.parametrize("command", [analyse, check])
def test_nodes_out_of_order_are_refused(command):
    with pytest.raises(InputError, match="'beam' doubles back at node 'B'"):
        command(beam({"beam": "ABC"}, NODES | {"C": [2, 0.02]}))


def test_a_knee_is_no_doubling_back():
    result = analyse(beam({"beam": "ACB"}, NODES | {"C": [2, 3]}))
    assert result.reactions["A"][1] == approx(13**0.5)


@pytest.mark.parametrize("command", [analyse, check])
def test_an_age_in_place_of_a_year_does_not_hide_the_decay(command):
    with pytest.raises(InputError, match="built in 1900"):
        command(beam(timeline=CALENDAR), 30)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"materials": timber(fm=30e6)},
            "3e+07 MPa is unlikely for timber (above 200 MPa). If it is in Pa, give 30.",
        ),
        ({"materials": timber(density=4.2)}, "If it is in kN/m³, give 428.1."),
        ({"materials": timber(E=210_000)}, "the material's kind"),
        ({"materials": timber(E=lognormal(11_000, 10))}, "For 10 %, give 0.1."),
        ({"members": {"beam": "AB", "again": "BA"}}, "'beam' and 'again' lie one on the other"),
        (
            {"timeline": CALENDAR, "decay": {"z": {"member": "beam", "start": 0, "faces": {}}}},
            "before the roof was built",
        ),
    ],
)
def test_a_likely_slip_is_pointed_out(changes, words):
    assert words in warned(analyse(beam(**changes)))


@pytest.mark.parametrize("command", [analyse, check])
@pytest.mark.parametrize(
    ("rate", "words"), [(0.1, "change nothing"), (lognormal(0.1, 0.02), "hardly credible")]
)
def test_rot_that_was_found_and_is_not_in_the_model_is_pointed_out(command, rate, words):
    decay = {"z": {"member": "beam", "start": 2000, "faces": {"front": {"rate": rate, "lag": 0}}}}
    found = [{"year": 2020, "zone": "z", "face": "front", "depth": 70, "error": 3}]
    assert words in warned(command(beam(timeline=CALENDAR, decay=decay, inspections=found)))


def test_one_kmod_does_not_let_a_suction_carry_the_weight():
    actions = {
        "weight": {"kind": "permanent", "value": 8, "loads": EVEN},
        "wind": {"kind": "wind", "value": 3, "loads": [{"member": "beam", "q": -1}]},
    }
    changes = {"materials": timber(fm=lognormal(30, 0.25)), "analysis": {"kmod": 1, "survival": False}}
    *_, result = assess(beam(actions=actions, timeline=CALENDAR, **changes))
    # P(fm < 16 MPa), with ln fm normal: mean 3.37088, sd 0.24622.
    assert result.annual[0].pf == approx(7.551e-3, rel=3 * result.annual[0].cov)


def test_a_rods_bending_under_its_own_weight_is_pointed_out():
    # ρ g L² / d = 77.0 MPa, of 235.
    rod = {"materials": {"wood": STEEL}, "sections": {"bar": {"diameter": 16}}}
    assert "about 33 %" in warned(analyse(beam(**rod, analysis={"self_weight": True})))
    assert "own weight" not in warned(analyse(beam(**rod)))


@pytest.mark.parametrize("path", sorted((RESOURCES / "examples").glob("*.kingpost")), ids=lambda p: p.stem)
def test_the_examples_hold_no_slip(path):
    assert not list(oddities(Mesh(load_project(path))))


@pytest.mark.parametrize(("foot", "words"), [(0, "on 'tie'"), (0.02, "20 mm from 'tie'")])
def test_a_loose_post_is_named_before_the_mechanism_and_once(foot, words):
    nodes = NODES | {"D": [2, 2], "P": [2, foot]}
    members = {"tie": "AB", "left": "AD", "right": "BD", "post": "PD"}
    project = frame(nodes, members, {"A": PIN, "B": ROLLER}, [{"node": "D", "fy": -1}])
    with pytest.raises(
        InputError, match=f"^Members 'tie' and 'post' have no shared node.*{words}.*mechanism"
    ):
        analyse(project)
    assert [notice.level for notice in problems(project) if "'post'" in notice.message] == ["error"]


def test_one_cause_gives_one_warning_that_selects_every_culprit():
    spare = {f"S{number}": [number, 5] for number in range(30)}
    (notice,) = (one for one in problems(beam(nodes=NODES | spare)) if "no member" in one.message)
    assert notice.items == tuple(("nodes", node) for node in spare)
    assert notice.message.endswith("and 26 more.")


def test_a_suction_is_the_same_with_its_sign_in_the_value_or_in_the_load():
    def utilisation(sign):
        value = {"dist": "normal", "mean": 4 * sign, "cov": 0.3}
        wind = {"kind": "wind", "value": value, "loads": [{"member": "beam", "q": -sign}]}
        return check(beam(materials={"wood": {"class": "C24"}}, actions={"wind": wind})).utilisation

    moment = 1.5 * (4 + 2.05375 * 1.2) * 4**2 / 8  # kNm, on W = 1e6 mm³
    assert [utilisation(1), utilisation(-1)] == approx([moment / (0.9 * 24 / 1.3)] * 2, rel=1e-4)


@pytest.mark.parametrize("length", [1e-6, 1e-30])
def test_a_tiny_buckling_length_means_held_throughout(length):
    held = {"beam": {"nodes": ["A", "B"], "buckling": {"in_plane": length, "out_of_plane": length}}}
    actions = {"push": {"kind": "permanent", "loads": [{"node": "B", "fx": -360}]}}
    assert analyse(beam(held, actions=actions)).members["beam"].utilisation == approx(12 / 24)


def test_the_check_says_that_it_leaves_out_combinations_in_which_the_frame_falls():
    actions = {"wind": {"kind": "wind", "loads": [{"node": "B", "fx": 8}]}}
    result = check(beam({"beam": {"nodes": ["A", "B"], "carries": "compression"}}, actions=actions))
    assert "1.5 × wind member 'beam' goes slack" in warned(result)


def test_a_roof_without_survivors_is_refused_without_stray_output():
    actions = {"weight": {"kind": "permanent", "value": lognormal(40, 0.01), "loads": EVEN}}
    with warnings.catch_warnings(action="error"), pytest.raises(NoResultError, match="would not have stood"):
        list(assess(beam(actions=actions, timeline=CALENDAR), samples=1000))
