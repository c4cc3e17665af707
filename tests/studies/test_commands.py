import json

import pytest

from solver.project.fastener_files import example_bolts, example_dowels, keep_study
from solver.project.file import load_project, save_file, save_project
from solver.project.joints.presets import presets
from solver.resources import RESOURCES
from solver.studies.bolts.start import load_bolt_study
from solver.studies.dowel_study.start import load_dowel_study

PLAIN = {"kind": "dowel", "planes": 2, "t1": 45, "t2": 90, "d": 12, "fu": 427, "density": 450}
ROD = RESOURCES / "studies" / "bolt-tie-rod.json"


def written(tmp_path, content):
    path = tmp_path / "file.json"
    path.write_text(json.dumps({"format": 1} | content))
    return path


def test_a_plain_joint_file_is_enough(command, tmp_path):
    path = written(tmp_path, {"joint": PLAIN})
    found = command("dowel-study", path, "--json").json
    assert found["moment"] == pytest.approx(88_962, abs=1)
    assert found["models"]["direct"]["sampled"]["beta"] == pytest.approx(4.81, abs=0.02)
    assert any("CoV of 0.1" in notice["message"] for notice in found["notices"])
    assert "Mode k, two hinges" in command("dowel-study", path, "--hinges", 2, "--method", "form").out


def test_a_joint_file_with_timbers_gives_their_thickness(tmp_path):
    save_file(presets()["One bolt, double shear"], tmp_path / "joint.json")
    joint = load_dowel_study(tmp_path / "joint.json").joint
    assert (joint.t1, joint.t2, joint.angles) == (45, 90, (35, 0))


def test_bolt_prints_tables_and_json(command):
    assert "mean time to failure" in command("bolt", ROD, "--samples", 2000).out
    found = command("bolt", ROD, "--samples", 2000, "--json").json
    assert len(found["years"]) == len(found["reliability"]) == 151
    assert [chain["basis"] for chain in found["markov"]] == ["counted", "stress ratios"]


def test_studies_come_back_from_their_files_and_from_a_project(tmp_path, hanger):
    project = hanger
    for studies, load in ((example_bolts(), load_bolt_study), (example_dowels(), load_dowel_study)):
        for study in studies:
            save_file(study, own := tmp_path / f"{type(study).__name__}.json")
            assert load(own) == study
            project = keep_study(project, study.title, study)
            save_project(project, tmp_path / "roof.kingpost")
            assert load(tmp_path / "roof.kingpost", study.title) == study
    assert load_project(tmp_path / "roof.kingpost") == project


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("bolt", {"joint": PLAIN}, "joint in shear"),
        ("bolt", {"d": 10, "fy": 650, "fu": 800, "prelaod": 20}, "did you mean 'preload'"),
        ("bolt", {"nodes": {}, "members": {}}, "no steel rod"),
        ("dowel-study", {"d": 10}, "lacks the key 'joint'"),
        ("dowel-study", {"joint": {"kind": "step"}}, "another kind"),
        ("dowel-study", {"joint": PLAIN, "hinge": 2}, "did you mean 'hinges'"),
        ("dowel-study", {"joint": PLAIN, "load": 3, "hinge": 2}, "did you mean 'hinges'"),
    ],
)
def test_a_wrong_file_is_refused_by_name(command, tmp_path, name, content, words):
    outcome = command(name, written(tmp_path, content))
    assert outcome.code == 2
    assert words in outcome.err
