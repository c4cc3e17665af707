"""Nails and screws against ourocode 2.1.7, connectors against worked examples, and plates by hand."""

import math

import pytest

from solver.errors import InputError
from solver.project.joints.presets import presets
from solver.structure.joints.mechanics import JointState
from solver.structure.joints.screws import withdrawal
from solver.studies.joint import joint_capacity
from tests.joints.test_formulas import capacity, loads, near

BOARDS = {"t1": 40, "t2": 130, "fu": 600, "density": 350, "angles": [0, 90]}
NAIL = BOARDS | {"kind": "nail", "d": 4, "length": 100}
SCREW = BOARDS | {"kind": "screw", "d": 6, "core": 4, "length": 120, "thread": 80}
RING = {"kind": "ring", "planes": 1, "t1": 80, "t2": 80, "d": 12, "dc": 65, "he": 15, "density": 350}


@pytest.mark.parametrize(
    ("joint", "head", "plain", "roped", "slip"),
    [
        (NAIL, 9, 1.151, 1.298, 0.86976),
        (NAIL | {"fastener": "square", "length": 90}, 9, 1.307, 1.429, 0.86976),
        (NAIL | {"d": 6, "length": 120, "predrilled": True}, 9, 2.740, 3.034, 2.2454),
        (SCREW, 12, 1.346, 1.706, 1.6466),
        (SCREW | {"d": 12, "core": 8, "length": 160, "thread": 100}, 30, 4.097, 6.347, 3.2933),
    ],
)
def test_one_nail_or_screw(joint, head, plain, roped, slip):
    assert capacity(joint).capacity == near(plain)
    assert capacity(joint | {"washer": head}).capacity == near(roped)
    assert capacity(joint | {"density": 420}).slip_modulus == near(slip)


def test_a_row_of_nails_and_its_spacings():
    assert capacity(NAIL | {"per_row": 4, "a1": 48}).capacity == near(1.151 * 4**0.925)
    for changes, along, across in (
        ({}, [40, 20, 60, 20], [20, 20, 40, 28]),
        ({"d": 6, "predrilled": True}, [30, 18, 72, 18], [24, 24, 42, 42]),  # ourocode has 30 for the last
    ):
        least = capacity(NAIL | changes).mechanics.least_at
        assert [list(least(angle).values()) for angle in (0, 90)] == [near(along), near(across)]


def test_nails_from_both_faces_are_twice_those_from_one():
    assert capacity(NAIL | {"planes": 2, "both_faces": True}).capacity == near(2 * 1.151)
    with pytest.raises(InputError, match="from both faces"):
        capacity(NAIL | {"planes": 2})


def test_a_short_point_and_undrilled_oak_are_warned_of():
    text = " ".join(notice.message for notice in capacity(NAIL | {"length": 65, "density": 600}).notices)
    assert "enter 25 mm, less than the 32 mm" in text
    assert "should be pre-drilled" in text


def test_a_screw_is_withdrawn():
    state = JointState(None, None, {})
    assert [withdrawal(state, 12, 100, 350, angle) for angle in (90, 45)] == near([12326.7, 11206.1])
    assert withdrawal(state, 6, 80, 350) == near(7130.4 * 6 / 8)  # ourocode leaves kd of (8.40) out


@pytest.mark.parametrize(("dc", "he", "force"), [(65, 15, 18.3), (95, 15, 32.4), (160, 22.5, 70.8)])
def test_one_split_ring_has_the_tabled_capacity(dc, he, force):
    assert capacity(RING | {"dc": dc, "he": he}).capacity == pytest.approx(force, abs=0.05)


def test_a_splice_of_twelve_rings():
    """C30, two rows of six: 88.1 kN at kmod 0.6, from a capacity rounded to 18.3 kN."""
    splice = capacity(RING | {"density": 380, "per_row": 6, "rows": 2})
    assert splice.capacity * 0.6 / 1.3 == pytest.approx(88.1, rel=3e-3)
    assert capacity(RING | {"density": 420}).slip_modulus == near(13.65)
    assert capacity(RING | {"a3": 65, "t1": 36}).capacity == near(18.342 * 0.5 * 36 / 45)
    assert capacity(RING | {"angles": [90, 0]}).capacity == near(18.342 / 1.365)


def test_four_toothed_plates_with_their_bolts():
    """A public calculator gives 28.779 kN for the plates and 16.158 for the bolts, at kmod 0.8."""
    joint = RING | {"kind": "toothed", "dc": 75, "he": 17, "fu": 500, "per_row": 4, "angles": [90, 90]}
    assert capacity(joint).capacity * 0.8 / 1.3 == near(44.936)
    assert capacity(joint | {"type": "C10-C11"}).capacity * 0.8 / 1.3 == near(28.779 * 25 / 18 + 16.158)
    assert capacity(joint | {"dc": 65, "density": 420}).slip_modulus == near(10.2375)


def test_steel_plates_by_hand():
    joint = {"kind": "dowel", "fastener": "bolt", "steel": "outer", "plate": 6, "plate_depth": 60, "fy": 235}
    found = loads(joint | {"d": 12, "fu": 400, "per_row": 3, "a1": 84}, 0)
    assert found["steel plates"] == near(2 * 6 * (60 - 13) * 0.235)
    assert found["steel at the holes"] == near(3 * 2 * 0.4 * 0.400 * 0.72 * math.pi * 36)
    found = loads(joint | {"d": 12, "fu": 800, "plate": 3}, 0)
    assert found["steel at the holes"] == near(2 * 2.5 * 0.5 * 0.235 * 12 * 3)


def test_no_preset_breaks_a_rule():
    released = list(presets()).index("One dowel, as Aquino et al.")
    for title in list(presets())[released + 1 :]:
        assert not joint_capacity(presets()[title]).notices, title
