import math
from collections import deque

import numpy as np
import pytest

from solver.errors import InputError, MechanismError
from solver.project.copying import mirror as mirrored
from solver.project.edits import put, remove, rename, revised
from solver.project.file import load_project, project_from_json
from solver.project.joints.presets import assign_joint, presets
from solver.project.reshaping import join_members, set_ends, split_member
from solver.questions.analyse import analyse
from solver.questions.code_check.check import check
from solver.questions.over_time.assess import assess
from solver.resources import RESOURCES
from solver.structure.frame import Frame
from solver.structure.joints.sampling import JointSampler
from solver.structure.joints.seats import Seating, joint_notices
from solver.structure.mesh import Mesh
from solver.studies.joint import joint_in_project

DOWEL = {"kind": "dowel", "t1": 45, "t2": 90, "d": 12, "fu": 400}
STEP = {"kind": "step", "member": "left", "end": "first", "notch": 45, "heel": 250}
SIN, COS = math.sin(math.radians(40)), math.cos(math.radians(40))
ANALYSIS = {"kmod": 1, "model_uncertainty": 1, "self_weight": False, "survival": False}


def near(value):
    return pytest.approx(value, rel=1e-3)


def last(results):
    return deque(results, maxlen=1)[0]


def beam(joint, load, value=1, density=420, tip=("y",)):
    """Of 2 m, 100 × 200 and E 10 000, clamped through its joint."""
    return project_from_json(
        {
            "format": 1,
            "nodes": {"A": [0, 0], "B": [2, 0]},
            "supports": {"A": {"fix": ["x", "y", "rotation"]}, "B": {"fix": tip}},
            "materials": {"m": {"fm": 60, "E": 10000, "density": density}},
            "sections": {"s": {"width": 100, "depth": 200}},
            "members": {
                "beam": {"nodes": ["A", "B"], "section": "s", "material": "m", "ends": ["rigid", "pinned"]}
            },
            "actions": {"load": {"kind": "permanent", "value": value, "loads": [{"node": "B"} | load]}},
            "joints": {"root": joint | {"member": "beam", "end": "first"}},
            "timeline": {"built": 0, "assessed": 0, "until": 1},
            "analysis": ANALYSIS,
        }
    )


def couple(joint=STEP, loads=None, mirror=1, **more):
    """Two rafters at 40° on a tie; the load at the apex presses each with 60 kN."""
    same = {"section": "s", "material": "m"}
    return project_from_json(
        {
            "format": 1,
            "nodes": {"A": [0, 0], "B": [mirror * 6 * COS, 0], "C": [mirror * 3 * COS, 3 * SIN]},
            "supports": {"A": {"fix": ["y"]}, "B": {"fix": ["x", "y"]}},
            "materials": {"m": {"class": "C24"}},
            "sections": {"s": {"width": 140, "depth": 200}},
            "members": {
                "tie": {"nodes": ["A", "B"]} | same,
                "left": {"nodes": ["A", "C"]} | same,
                "right": {"nodes": ["C", "B"]} | same,
            },
            "actions": {
                "load": {"kind": "permanent", "value": 1, "loads": loads or [{"node": "C", "fy": -120 * SIN}]}
            },
            "joints": {"heel": joint},
            "timeline": {"built": 0, "assessed": 0, "until": 100},
            "analysis": ANALYSIS,
        }
        | more
    )


def capacities(project, year=0, name="heel"):
    return {mode.name: mode.resistance for mode in joint_in_project(project, name, year).checks}


def rot(member, **faces):
    faces = {face: {"depth": 0, "rate": rate} for face, rate in faces.items()}
    return {"rot": {"member": member, "to": 0.4, "start": 0, "faces": faces}}


def test_a_dowel_slips_and_takes_the_frames_force():
    result = analyse(beam(DOWEL | {"density": 350}, {"fx": 10}))
    assert result.nodes["B"][0] == near(10e3 * 2000 / (1e4 * 2e4) + 10 / (2 * 350**1.5 * 12 / 23e3))
    assert result.joints["root"]["fasteners"] == near(10 / 12.844)
    assert result.joints["root"]["net section"] == near(10e3 / (90 * 188 * 36))


def test_a_group_turns_by_its_polar_moment():
    result = analyse(beam(DOWEL | {"per_row": 2, "rows": 2, "a1": 160, "a2": 120}, {"fy": -0.1}, tip=()))
    each = 2 * 4491
    bending, slip, turn = (
        100 * 2000**3 / (3e4 * 100 * 200**3 / 12),
        100 / (4 * each),
        100 * 2000**2 / (4e4 * each),
    )
    assert result.nodes["B"][1] == near(-bending - slip - turn)
    one = joint_in_project(result.project, "root", 0).checks[0].shear / 4
    assert result.joints["root"]["fasteners"] == near((0.2 / (4 * 0.1) + 0.1 / 4) / one)


def test_one_dowel_cannot_clamp_a_beam():
    with pytest.raises(MechanismError, match="carry no moment"):
        analyse(beam(DOWEL, {"fx": 1}, tip=()))


def test_a_rigid_end_with_a_carpentry_joint_is_a_pin(king_post):
    ends = [(name, end) for name in king_post.members if name != "tie" for end in ("first", "last")]
    rigid = assign_joint(king_post, ends, presets()["Iron stirrup"].joint)
    pinned = set_ends(rigid, [(name, side) for name in rigid.members for side in (0, 1)], "pinned")
    for name, member in analyse(pinned).members.items():
        assert analyse(rigid).members[name].utilisation == near(member.utilisation)
    assert check(rigid).stability.factor == near(check(pinned).stability.factor)


@pytest.mark.parametrize("method", ["auto", "form", "mc"])
def test_a_joint_shares_its_members_density_in_every_method(method):
    joint = {"kind": "dowel", "steel": "central", "t1": 12, "d": 12, "fu": 800}
    load, density = {"dist": "normal", "mean": 5.5, "sd": 0.5}, {"dist": "normal", "mean": 400, "sd": 40}
    result = last(assess(beam(joint, {"fx": 1}, load, density), method=method, threads=1))
    mean = 2 * 0.082 * 0.88 * 400 * 12 * 12e-3
    assert result.annual[0].beta == pytest.approx((mean - 5.5) / math.hypot(0.1 * mean, 0.5), abs=0.05)
    assert "joint ‘root’ governs (fasteners)" in result.verdict


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("place", [{}, {"member": "right", "end": "last"}])
def test_the_heel_takes_the_ties_whole_force(mirror, place):
    loads = [{"member": name, "q": 5, "direction": "projected"} for name in ("left", "right")]
    project = couple(STEP | place | {"wall": 200}, loads, mirror)
    used, carried, span = analyse(project).joints["heel"], capacities(project), 6 * COS
    assert used["heel shear"] * carried["heel shear"] == near(5 * span**2 / 8 / (3 * SIN))
    assert used["bearing on the wall"] * carried["bearing on the wall"] == near(5 * span / 2)


@pytest.mark.parametrize("mirror", [1, -1])
def test_the_notch_bends_the_rafter_so_that_its_top_is_pressed(mirror):
    assert analyse(couple(mirror=mirror)).members["left"].m_abs == near(60 * (0.2 - 0.045) / 2)
    assert analyse(couple(STEP | {"eccentric": False})).members["left"].m_abs == pytest.approx(0, abs=1e-9)
    loads = [{"node": "C", "fy": -120 * SIN}, {"member": "left", "q": 1, "direction": "normal"}]
    diagram = analyse(couple(loads=loads, mirror=mirror)).members["left"].diagram
    middle = np.interp(1.5, diagram.position, diagram.m)
    assert abs(middle) == pytest.approx(abs(diagram.m[0]) / 2 + 3**2 / 8, rel=0.01)  # it adds to the sagging


def test_the_code_check_of_a_step():
    settings = {"analysis": ANALYSIS | {"kmod": 0.9}, "design": {"factors": {"gamma_g": 1.0}}}
    found = {
        each.title: each for each in check(couple(**settings)).strength if each.item == ("joints", "heel")
    }
    assert {title: each.utilisation for title, each in found.items()} == near(
        {"front face": 1.0792, "heel shear": 0.9484, "notched section": 0.3220, "pulled apart": 0}
        | {"shear in the notched section": 0}
    )
    assert found["heel shear"].numbers == "45.96/48.46"
    german = check(couple(STEP | {"strength": "german"}, **settings)).as_json()["joints"]["heel"]
    assert {each["check"]: each["utilisation"] for each in german["checks"]}["front face"] == near(0.7615)


def test_the_code_check_of_a_row_of_bolts():
    joint = DOWEL | {"member": "tie", "end": "first", "per_row": 4, "a1": 84, "angles": [0, 0], "rows": 1}
    settings = {"analysis": ANALYSIS | {"kmod": 0.9}, "design": {"factors": {"gamma_g": 1.0}}}
    found = check(couple(joint, **settings)).as_json()["joints"]["heel"]
    assert (found["check"], found["utilisation"]) == ("fasteners", near(60 * COS / 26.523))


def test_a_step_fails_when_pulled_unless_strapped():
    uplift = [{"node": "C", "fy": 2}]
    assert analyse(couple(loads=uplift)).joints["heel"]["pulled apart"] > 1
    assert max(analyse(couple(STEP | {"strap": {}}, uplift)).joints["heel"].values()) < 0.1


def test_the_search_finds_a_rare_reversal():
    wind = {
        "kind": "wind",
        "value": {"dist": "normal", "mean": 2, "sd": 2},
        "loads": [{"node": "C", "fy": 1}],
    }
    project = put(couple(loads=[{"node": "C", "fy": -10}]), "actions", "wind", wind)
    result = last(assess(revised(project, timeline={"built": 0, "assessed": 0, "until": 0}), threads=1))
    assert result.annual[0].beta == pytest.approx((10 + 0.2 * SIN - 2) / 2, abs=0.05)


@pytest.mark.parametrize("mirror", [1, -1])
def test_decay_counts_on_the_face_where_it_is(mirror):
    sound = capacities(couple())

    def left(member, **faces):
        found = capacities(couple(mirror=mirror, decay=rot(member, **faces)), 10)
        return [found[mode] / sound[mode] for mode in ("front face", "heel shear")]

    assert left("tie", top=2) == near([25 / 45, 8 * 25 / 250])
    assert left("tie", bottom=2) == near([1, 230 / 250])
    assert left("tie", front=2) == near([120 / 140, 120 / 140 * 230 / 250])
    assert left("left", top=2) == near([25 / 45, 1])
    assert left("left", bottom=2) == near([1, 1])


def test_decay_elsewhere_leaves_the_joint_alone():
    zone = rot("tie", top=2)["rot"] | {"from": 1, "to": 2}
    assert not any(limit.ageing for limit in Frame(couple(decay={"rot": zone})).fittings.limits)


def test_decay_under_a_beams_end_is_a_notch():
    bearing = {"kind": "bearing", "member": "tie", "end": "first", "length": 200}
    project = couple(bearing, decay={"rot": rot("tie", bottom=5)["rot"] | {"to": 0.1}})
    fv = 0.67 * 4.0 * 37.09 / 24  # C24's mean lies as far above its 5 % value in shear as in bending
    assert capacities(project, 10)["shear at the notch"] == near(0.4509 * fv * 140 * 150 / 1.5e3)


@pytest.mark.parametrize("name", presets())
def test_rot_takes_every_kind_smoothly_to_failure_and_the_kernel_has_the_formulas_values(name):
    joint = presets()[name].joint
    end = ("tie" if joint.kind == "bearing" else "left", "first")
    rate = {"dist": "lognormal", "mean": 1, "cov": 0.5}
    faces = {face: {"depth": 1, "rate": rate} for face in ("top", "bottom", "front", "back")}
    zone = {"to": 0.4, "start": 0, "faces": faces, "core": {"width": 5, "depth": 5, "rate": 0.3}}
    decay = {member: zone | {"member": member} for member in ("tie", "left")}
    project = assign_joint(couple(decay=decay, joints={}), [end], joint)
    frame, years = Frame(project), np.arange(-2.0, 400.0, 0.5)
    seat = Seating(frame.rows).seat(next(iter(project.joints)))
    sampler = JointSampler(frame.inputs, project, seat)
    normals = np.random.default_rng(0).standard_normal((frame.inputs.dimension, 70)) * np.linspace(0, 4, 70)
    values = frame.inputs.values(normals)
    for mode, limit in zip(seat.mechanics.modes(), frame.fittings.limits, strict=True):
        found = (
            limit.ageing(values, years[::40]) if limit.ageing else dict(enumerate(values[list(limit.rows)]))
        )
        for position, wanted in enumerate(
            mode.capacity(sampler.state(values, years[::40, None])).reciprocals()
        ):
            if wanted is not None:
                assert np.isfinite(wanted).all()
                np.testing.assert_allclose(*np.broadcast_arrays(found[position], wanted), rtol=1e-6)
        for wanted in mode.capacity(sampler.state(values[:, :1], years[:, None])).reciprocals():
            if wanted is not None and mode.timbers:
                share = wanted[0, 0] / wanted[4:, 0]
                assert share[-1] < 1e-3
                assert -0.1 < np.diff(share).min() <= np.diff(share).max() < 1e-3


def test_the_rotten_heel_governs_years_before_any_member():
    project = load_project(RESOURCES / "examples" / "rotten-heel.kingpost")
    project = revised(project, analysis=revised(project.analysis, survival=False))
    jointed, bare = (last(assess(each, cov=0.2)) for each in (project, revised(project, joints={})))
    assert "joint ‘left heel’ governs (heel shear)" in jointed.verdict
    assert 2025 < jointed.target_reached < (bare.target_reached or 2076) - 10


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"notch": 200}, "cuts through 'tie'"),
        ({"to": "right"}, "not another member at node 'A'"),
        ({"end": "last", "wall": 200, "to": "right"}, "no support"),
        (
            {"kind": "dowel", "notch": None, "heel": None, "d": 12, "fu": 400, "t2": 150},
            "more than the member's",
        ),
    ],
)
def test_a_joint_that_cannot_be_built_is_refused(changes, reason):
    project = couple({key: value for key, value in (STEP | changes).items() if value is not None})
    with pytest.raises(InputError, match=reason) as refused:
        analyse(project)
    assert refused.value.items == (("joints", "heel"),)
    assert [notice.level for notice in joint_notices(Mesh(project))] == ["error", "assumption"]


def test_two_joints_cannot_share_an_end_and_a_joint_needs_one():
    with pytest.raises(InputError, match="same end"):
        analyse(couple(joints={"one": STEP, "two": STEP}))
    with pytest.raises(InputError, match="needs its place"):
        couple(STEP | {"end": None})


def test_joints_with_one_fault_share_a_warning():
    joints = {"one": STEP | {"notch": 60}, "two": STEP | {"notch": 60, "member": "right", "end": "last"}}
    notice, _ = Frame(couple(joints=joints)).fittings.notices
    assert (notice.level, len(notice.items)) == ("warning", 2)
    assert "deeper than the 50 mm" in notice.message


def test_edits_keep_joints_where_they_were():
    project = couple(STEP | {"member": "right", "end": "last", "to": "tie", "eccentric": False})
    before = analyse(project).joints["heel"]
    split = split_member(split_member(project, "right", 1.0), "tie", 1.0)
    assert (split.joints["heel"].member, split.joints["heel"].to) == ("right 2", "tie 2")
    joined = join_members(join_members(split, ["right 2", "right"]), ["tie", "tie 2"])
    for edited in (split, joined, rename(project, ("members", "tie"), "beam")):
        assert analyse(edited).joints["heel"] == pytest.approx(before, abs=1e-9)
    assert not remove(project, [("members", "right")]).joints


def test_a_mirrored_rafter_brings_its_joint():
    half = remove(couple(STEP | {"to": "tie"}), [("members", "right")])
    whole = mirrored(half, [("members", "left"), ("members", "tie")], 3 * COS)
    first, second = analyse(whole).joints.values()
    assert first == pytest.approx(second, abs=1e-6)
