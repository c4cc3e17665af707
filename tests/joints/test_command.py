import json

import pytest

from solver.project.file import save_file
from solver.project.joints.file import load_joint
from solver.project.joints.presets import presets

BOLT = {"kind": "dowel", "planes": 2, "t1": 45, "t2": 90, "d": 12, "fu": 400, "density": 350}
TIMBERS = {"member": {"width": 140, "depth": 160}, "angle": 40}


@pytest.fixture
def run(command, tmp_path):
    def run(joint, *options, **more):
        path = tmp_path / "joint.json"
        path.write_text(json.dumps({"format": 1, "joint": joint} | more))
        return command("joint", path, *options)

    return run


def test_a_dowel(run):
    found = run(BOLT | {"density": {"dist": "normal", "mean": 350, "cov": 0.1}}, "--json").json
    assert found["modes"] == pytest.approx({"g": 13.638, "h": 13.638, "j": 6.422, "k": 7.844}, rel=1e-3)
    assert found["capacity"] == pytest.approx(12.844, rel=1e-3)
    assert found["slip_modulus"] == pytest.approx(350**1.5 * 12 / 23e3)
    assert "Capacity 12.84 kN" in run(BOLT).out


@pytest.mark.parametrize("method", ["auto", "form", "mc"])
def test_reliability_where_the_capacity_is_linear_in_a_normal_density(run, method):
    joint = BOLT | {"t1": 12, "t2": 200, "fu": 800, "density": {"dist": "normal", "mean": 400, "sd": 40}}
    mean = 0.8 * 2 * 0.082 * 0.88 * 400 * 12 * 12e-3
    load = {"dist": "normal", "mean": 4.5, "sd": 0.5}
    found = run(joint, "--json", "--method", method, load=load, kmod=0.8).json["reliability"]
    assert found["beta"] == pytest.approx((mean - 4.5) / ((0.1 * mean) ** 2 + 0.25) ** 0.5, abs=0.03)


def test_close_spacing_is_a_warning(run):
    (warning,) = run(BOLT | {"per_row": 2, "a1": 40}, "--json").json["warnings"]
    assert "a1 is 40 mm, below the 60 mm" in warning


@pytest.mark.parametrize(
    ("joint", "more", "reason"),
    [
        (BOLT | {"d": 100}, {}, "wider than the timber"),
        (BOLT | {"d": 0.012}, {}, "in mm"),
        (BOLT | {"density": 0.35}, {}, "kg/m³"),
        (BOLT | {"planes": 3}, {}, "planes"),
        (BOLT | {"diameter": 12}, {}, "'diameter' is not understood"),
        (BOLT | {"kind": "glue"}, {}, "one of dowel, step"),
        (BOLT | {"member": "tie"}, {}, "belongs in a project"),
        (BOLT | {"steel": "outer"}, {}, "'plate'"),
        ({"kind": "dowel", "d": 12, "fu": 400}, {}, "lacks 't1', 't2' and 'density'"),
        (BOLT | {"rows": 6}, {"timbers": TIMBERS}, "use fewer or thinner"),
        ({"kind": "step", "notch": 40, "heel": 200}, {}, "needs 'timbers'"),
        ({"kind": "step", "notch": 170, "heel": 200}, {"timbers": TIMBERS}, "cuts through"),
        ({"kind": "step", "notch": 40, "heel": 200}, {"timbers": TIMBERS | {"angle": 0}}, "10° to 80°"),
        ({"kind": "bearing", "length": 200, "notch": 160}, {"timbers": TIMBERS}, "cuts through"),
        (
            {"kind": "peg", "tenon": 140, "d": 20, "relish": 60, "edge": 60},
            {"timbers": TIMBERS},
            "no shoulders",
        ),
    ],
)
def test_refusals(run, joint, more, reason):
    outcome = run(joint, "--json", **more)
    assert (outcome.code, outcome.out) == (2, "")
    assert reason in outcome.err


@pytest.mark.parametrize("name", presets())
def test_presets_are_sound_and_survive_a_file(name, command, tmp_path):
    path = tmp_path / "joint.json"
    save_file(presets()[name], path)
    assert load_joint(path) == presets()[name]
    found = command("joint", path, "--json").json
    assert found["warnings"] == []
    assert 5 < found["capacity"] < 500
