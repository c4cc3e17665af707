"""An edit of all trusses must leave each as the same edit would have left it alone."""

import math

import pytest

import kingpost
from solver.project import building, reshaping
from solver.project.each_truss import truss_project
from solver.project.edits import put, rename, revised
from solver.project.file import project_from_json, save_project
from solver.project.parts import arranging
from solver.project.parts.editing import part_project, with_part
from solver.project.pins import pins
from solver.project.trusses import DICT_COLLECTIONS, LIST_COLLECTIONS, Ridge
from solver.structure.roof_problems import roof_problems


def edited(roof, part, edit):
    before = part_project(roof, part)
    changed = with_part(roof, part, before, edit(before))
    assert project_from_json(changed.as_json()) == changed
    return changed


def frame(project):
    return {key: getattr(project, key) for key in (*DICT_COLLECTIONS, *LIST_COLLECTIONS)}


def reading(zone):
    return {"zone": zone, "face": "top", "year": 2026, "depth": 22, "error": 2}


@pytest.fixture(scope="module")
def church():
    return kingpost.example("church")


@pytest.fixture(scope="module")
def roof(church):
    """T2 has rot with a reading, a load, a tie of its own size, and a prop. T3 lacks a strut."""
    roof = kingpost.make_roof(church, trusses=3, surveyed=1, continuous=True)
    for edit in (
        lambda one: building.add_zone(one, "tie", 7.6, 8.2),
        lambda one: revised(one, inspections=[reading("decay")]),
        lambda one: put(
            one, "actions", "bell", {"kind": "permanent", "loads": [{"member": "tie", "at": 6, "fy": -2}]}
        ),
        lambda one: put(one, "sections", "thin", {"width": 200, "depth": 280}),
        lambda one: put(one, "members", "tie", revised(one.members["tie"], section="thin")),
    ):
        roof = edited(roof, "T2", edit)
    return edited(roof, "T3", lambda one: reshaping.delete(one, [("members", "left strut")]))


def test_a_new_roof_has_its_gables_purlins_and_batch(roof, church):
    assert [truss.at for truss in roof.trusses.values()] == [3, 6, 9]
    assert roof.ridge == Ridge(first_gable=0, last_gable=12, batch=0.3)
    assert [purlin.node for purlin in roof.purlins.values()] == ["D", "E", "F"]
    assert (roof.decay, roof.trusses["T1"].decay) == ({}, church.decay)
    held = roof.members["left rafter"].buckling.out_of_plane
    assert held == pytest.approx(math.hypot(2.1, 2.5025), abs=0.001)
    tilted = kingpost.make_roof(church, trusses=2, tilted=True, gables=0)
    assert [purlin.tilt for purlin in tilted.purlins.values()] == [50, 0, 50]
    assert (tilted.decay, tilted.ridge.last_gable) == (church.decay, None)


@pytest.mark.parametrize(
    "edit",
    [
        lambda one: rename(one, ("members", "tie"), "beam"),
        lambda one: rename(one, ("nodes", "C"), "wall"),
        lambda one: rename(one, ("nodes", "D"), "Q"),
        lambda one: rename(one, ("materials", "D30"), "oak"),
        lambda one: reshaping.delete(one, [("members", "tie")]),
        lambda one: reshaping.delete(one, [("members", "king post")]),
        lambda one: reshaping.move_nodes(one, {"A": (-0.3, 0), "C": (8.9, 0)}),
        lambda one: reshaping.split_member(one, "tie", 5.0),
        lambda one: reshaping.set_ends(one, [("tie", 0)], "rigid"),
        lambda one: building.add_node(one, (2.0, 0.0)),
    ],
)
def test_an_edit_of_all_is_that_edit_of_each(roof, edit):
    changed = edited(roof, None, edit)
    for name in roof.trusses:
        assert frame(truss_project(changed, name)) == frame(edit(truss_project(roof, name)))


def test_a_truss_keeps_what_is_its_own(roof):
    changed = edited(roof, None, lambda one: building.add_zone(one, "king post", 0, 0.4))
    own = truss_project(changed, "T2")
    assert {name: zone.member for name, zone in own.decay.items()} == {"decay": "king post", "decay 2": "tie"}
    assert own.inspections[0].zone == "decay 2"
    changed = edited(
        roof, None, lambda one: put(one, "members", "tie", revised(one.members["tie"], section="webs"))
    )
    assert [truss_project(changed, name).members["tie"].section for name in roof.trusses] == [
        "webs",
        "thin",
        "webs",
    ]


def test_what_is_common_changes_for_all_from_any_truss(roof):
    snowy = edited(roof, "T1", lambda one: revised(one, roof=revised(one.roof, ground_snow=2.0)))
    assert (snowy.roof, snowy.trusses) == (revised(roof.roof, ground_snow=2.0), roof.trusses)
    deeper = edited(roof, "T1", lambda one: put(one, "sections", "purlins", {"width": 160, "depth": 260}))
    assert (deeper.sections["purlins"].depth, deeper.trusses) == (260, roof.trusses)
    assert (
        "beam"
        in edited(roof, "T1", lambda one: rename(one, ("members", "tie"), "beam")).trusses["T2"].members
    )


def test_a_pin_stays_with_its_truss(roof):
    note = {"caption": "wet", "place": {"zone": "decay"}}
    pinned = edited(roof, "T2", lambda one: revised(one, job=revised(one.job, photographs=[note])))
    pinned = edited(pinned, "T2", lambda one: rename(one, ("decay", "decay"), "wall end"))
    pinned = edited(pinned, "T1", lambda one: revised(one, job=revised(one.job, client="Parish")))
    assert pinned.job.photographs[0].place.as_json() == {"zone": "wall end", "truss": "T2"}
    assert [bool(pins(part_project(pinned, part))[0].point) for part in (None, "T1", "T2")] == [
        False,
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("part", "edit", "words"),
    [
        (
            None,
            lambda one: reshaping.delete(one, [("nodes", "D")]),
            "node 'D' is needed by purlin 'purlin D'",
        ),
        (None, lambda one: rename(one, ("sections", "webs"), "thin"), "'T2' has a section 'thin'"),
        ("T1", lambda one: revised(one, roof=revised(one.roof, spacing=2)), "move them on the Roof page"),
        (
            "T1",
            lambda one: revised(one, proof_loads=[{"year": 2020, "action": "attic", "value": 1}]),
            "every truss",
        ),
        ("purlin D", lambda one: building.add_node(one, (1, 1)), "takes only"),
    ],
)
def test_what_a_roof_cannot_hold_is_refused(roof, part, edit, words):
    with pytest.raises(kingpost.InputError, match=words):
        edited(roof, part, edit)


def test_a_reading_of_all_trusses_is_not_dropped_in_one(church):
    roof = kingpost.make_roof(revised(church, inspections=[reading("rafter foot")]), trusses=2)
    with pytest.raises(kingpost.InputError, match="one of all trusses"):
        edited(roof, "T1", lambda one: revised(one, inspections=[]))


def test_rot_on_a_purlin_keeps_its_place_in_the_roof(roof):
    roof = edited(roof, "purlin D", lambda one: building.add_zone(one, "purlin D", 4, 5))
    roof = arranging.arranged(roof, ridge=revised(roof.ridge, first_gable=1.0))
    zone = arranging.rename_part(roof, ("purlins", "purlin D"), "north").purlins["north"].decay["decay"]
    assert (zone.member, zone.begin, zone.end) == ("north", 3, 4)


def test_trusses_are_added_and_removed(roof):
    longer = arranging.add_truss(arranging.add_truss(roof), "T1")
    assert (longer.trusses["T4"].at, longer.trusses["T5"].at, longer.ridge.last_gable) == (12, 4.5, 15)
    assert arranging.remove_parts(longer, [("trusses", "T4"), ("trusses", "T5")]).trusses == roof.trusses
    assert not arranging.made_typical(roof, "T2", [("decay", "decay")]).trusses["T2"].inspections


def test_the_errors_of_every_truss_are_listed(roof):
    for name in ("T1", "T3"):
        roof = edited(roof, name, lambda one: put(one, "members", "tie", {"nodes": ["A", "B", "C"]}))
    [error] = (notice for notice in roof_problems(roof) if notice.level == "error")
    assert error.message.startswith("T1 and T3: Member 'tie' has no section")
    assert error.items == (("members", "T1/tie"), ("members", "T3/tie"))


def test_gathered_trusses_are_what_they_were(church, tmp_path, command):
    work = {"repairs": {"dry": {"kind": "dry", "year": 2030}}, "scenarios": {"A": {"repairs": ["dry"]}}}
    trusses = {
        "west": reshaping.delete(revised(church, **work), [("members", "left strut")]),
        "middle": revised(church, decay={}, roof=revised(church.roof, spacing=4)),
        "east": revised(church, inspections=[reading("rafter foot")], **work),
    }
    paths = [tmp_path / f"{name}.kingpost" for name in trusses]
    for truss, path in zip(trusses.values(), paths, strict=True):
        save_project(truss, path)
    assert command("roof", *paths, "--purlins", "none", "--output", tmp_path / "roof.kingpost").code == 0
    roof = kingpost.load_project(tmp_path / "roof.kingpost")
    assert [truss.at for truss in roof.trusses.values()] == [3, 7, 11]
    assert all(frame(truss_project(roof, name)) == frame(truss) for name, truss in trusses.items())
    assert [roof.repairs[name].truss for name in roof.scenarios["A"].repairs] == ["west", "east"]
    save_project(revised(church, roof=revised(church.roof, ground_snow=2)), paths[2])
    with pytest.raises(
        kingpost.InputError, match=r"'west' and 'east' differ in 'roof', ground_snow \(0.7, 2.0\)"
    ):
        kingpost.make_roof(paths)
    assert kingpost.make_roof(paths, first_rules=True).roof.ground_snow == 0.7
