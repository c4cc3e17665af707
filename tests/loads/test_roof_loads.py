"""Expected values are worked by hand. Trusses stand 3 m apart, and most slopes are 3-4-5 triangles."""

import math
from itertools import pairwise

import pytest

from solver.errors import InputError
from solver.project.edits import put, remove, rename, revised
from solver.project.file import project_from_json, save_project
from solver.project.quantity import distribution_of
from solver.project.reshaping import move_nodes
from solver.structure.actions import all_actions
from solver.structure.roof_loads.review import (
    repeated_actions,
    roof_loads,
    roof_notices,
    without_typed_duplicates,
)

ROOF = {"spacing": 3, "covering": 0.8, "ground_snow": 1.5, "wind_speed": 26, "height": 8, "terrain": "III"}
QP = 0.6618  # kN/m², for that site
SYMMETRIC = [(0, 0), (4, 3), (8, 0)]
ASYMMETRIC = [(0, 0), (3, 3), (3 + 3 * math.sqrt(3), 0)]  # 45° and 30°
RUN = 3 * math.sqrt(3)
MONO = [(0, 0), (RUN, 3)]  # 30°, 6 m long
WAYS = ["along rafters", "at nodes", "at purlins"]


def truss(top, backwards=False, **roof):
    """Rafters through these points, each with a node at a third, and a tie."""
    nodes = {f"N{i}": point for i, point in enumerate(top)}
    members = {}
    for i, (a, b) in enumerate(pairwise(top)):
        nodes[f"P{i}"] = ((2 * a[0] + b[0]) / 3, (2 * a[1] + b[1]) / 3)
        members[f"rafter {i}"] = {"nodes": [f"N{i}", f"P{i}", f"N{i + 1}"][:: -1 if backwards else 1]}
    nodes |= {"L": (top[0][0], -0.5), "R": (top[-1][0], -0.5)}
    members["tie"] = {"nodes": ["L", "R"]}
    return project_from_json({"format": 1, "nodes": nodes, "members": members, "roof": ROOF | roof})


def down(project, action):
    return {case: -fy for case, (_, fy) in roof_loads(project).totals[action].items()}


def fractile(project, action, probability):
    return distribution_of(all_actions(project)[action].value).fractile(probability)


def test_worked_example_of_wind():
    project = truss(SYMMETRIC, wind_cov=0.23)
    steps = [step.value for step in roof_loads(project).actions["roof wind"].steps]
    assert steps[:5] == pytest.approx([0.21539, 0.70721, 18.388, 0.30456, QP], rel=1e-4)
    assert all_actions(project)["roof wind"].characteristic == pytest.approx(QP, rel=1e-4)
    # This scatter is the one that cprob implies.
    speeds = [math.sqrt(fractile(project, "roof wind", 1 - 1 / years) / QP) for years in (15, 100)]
    assert speeds == pytest.approx([0.9285, 1.0385], rel=1e-3)


def test_worked_example_of_snow():
    project = truss([(0, 0), (5, 5 * math.tan(math.radians(40)))], snow_cov=0.5)
    assert [step.value for step in roof_loads(project).actions["roof snow"].steps[1:3]] == pytest.approx(
        [0.5333, 0.8], 1e-4
    )
    assert down(project, "roof snow") == {"even": pytest.approx(0.8 * 3 * 5)}
    loads = [fractile(project, "roof snow", 1 - 1 / years) / 1.5 for years in (15, 100)]
    assert loads == pytest.approx([0.7915, 1.1185], rel=1e-3)


@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize("applied", WAYS)
class TestTotals:
    def test_symmetric(self, applied, backwards):
        project = truss(SYMMETRIC, backwards, applied=applied, ceiling=0.3, attic=0.5)
        snow = 0.8 * (60 - 36.869898) / 30 * 1.5 * 3 * 8
        assert down(project, "roof covering") == {"": pytest.approx(0.8 * 3 * 10)}
        assert down(project, "ceiling") == {"": pytest.approx(0.3 * 3 * 8)}
        assert list(down(project, "roof snow").values()) == pytest.approx([snow, 0.75 * snow, 0.75 * snow])
        assert down(project, "attic") == pytest.approx({"whole floor": 12, "left half": 6, "right half": 6})
        assert down(project, "roof upkeep") == {"whole roof": pytest.approx(0.4 * 3 * 8)}

    def test_asymmetric(self, applied, backwards):
        project = truss(ASYMMETRIC, backwards, applied=applied, wind_cases="all")
        left, right = 0.4 * 1.5 * 3 * 3, 0.8 * 1.5 * 3 * RUN
        assert down(project, "roof covering") == {"": pytest.approx(0.8 * 3 * (3 * math.sqrt(2) + 6))}
        assert down(project, "roof snow") == pytest.approx(
            {
                "even": left + right,
                "half on the left": left / 2 + right,
                "half on the right": left + right / 2,
            }
        )
        # Zones of 1.6 m. Windward at 45°: G 0.7, H 0.6. Leeward at 30°: J -0.5, I -0.4.
        front, back = 1.0 * 1.6 + 0.9 * 1.4, -0.2 * 1.6 - 0.1 * (RUN - 1.6)
        wind = roof_loads(project).totals["roof wind"]
        expected = (3 * QP * (front - back / math.sqrt(3)), -3 * QP * (front + back))
        assert wind["from the left: pressure, lee suction, cpi −0.3"] == pytest.approx(expected, rel=1e-4)
        # Windward at 30°: G -0.5, H -0.2. Leeward at 45°: J -0.3, I -0.2.
        front, back = -0.7 * 1.6 - 0.4 * (RUN - 1.6), -0.5 * 1.6 - 0.4 * 1.4
        expected = (3 * QP * (back - front / math.sqrt(3)), -3 * QP * (front + back))
        assert wind["from the right: suction, lee suction, cpi +0.2"] == pytest.approx(expected, rel=1e-4)

    @pytest.mark.parametrize("hand", [1, -1])
    def test_mono_pitch(self, applied, backwards, hand):
        project = truss(sorted((hand * x, y) for x, y in MONO), backwards, applied=applied, wind_cases="all")
        low, high = ("left", "right")[::hand]
        assert down(project, "roof covering") == {"": pytest.approx(0.8 * 3 * 6)}
        assert down(project, "roof snow") == {"even": pytest.approx(0.8 * 1.5 * 3 * RUN)}
        wind = roof_loads(project).totals["roof wind"]
        for case, net in {
            f"from the {low}: pressure, cpi −0.3": 1.0 * 1.6 + 0.7 * (RUN - 1.6),
            f"from the {high}: suction, cpi +0.2": -1.0 * RUN,
            "along the ridge, cpi +0.2": -1.2 * RUN,
        }.items():
            assert wind[case] == pytest.approx((hand * 3 * QP * net / math.sqrt(3), -3 * QP * net), rel=1e-4)


def test_the_edge_zone_lies_at_the_eaves_of_a_rafter_drawn_downwards():
    loads = all_actions(truss(MONO, backwards=True))["roof wind"].arrangements[
        "from the left: pressure, cpi −0.3"
    ]
    edge = 6 - 1.6 / math.cos(math.radians(30))
    assert [(load.q, load.begin, load.end) for load in loads] == [
        pytest.approx((3.0, edge, 6)),
        pytest.approx((2.1, 0, edge)),
    ]


def test_near_a_gable_the_corner_zones_apply():
    project = truss([(0, 0), (RUN, 3), (2 * RUN, 0)], near_gable=True)
    net = 2 * (-1.3 * RUN / 2 - 1.6 * RUN / 2)  # F to e/4 from each eaves, then G
    assert down(project, "roof wind")["along the ridge, cpi +0.2"] == pytest.approx(3 * QP * net, rel=1e-4)


def test_purlins_share_the_load_by_the_lever_rule():
    at_nodes = all_actions(truss(SYMMETRIC, applied="at nodes"))["roof covering"].loads
    assert {load.node: load.fy for load in at_nodes} == pytest.approx(
        {"N0": -2.5, "P0": -7.5, "N1": -7.5, "P1": -7.5, "N2": -5}
    )
    placed = all_actions(truss(MONO, applied="at purlins", purlins=[25, 75]))["roof covering"].loads
    assert [(load.at, load.fy) for load in placed] == [pytest.approx((1.5, -9)), pytest.approx((4.5, -9))]


def test_one_person_is_added_where_rafters_stand_close():
    expected = {"whole roof": 0.4 * 0.6 * 8, "one person on slope 1": 1, "one person on slope 2": 1}
    project = truss(SYMMETRIC, spacing=0.6)
    assert down(project, "roof upkeep") == pytest.approx(expected)
    assert all_actions(project)["roof upkeep"].category == "H"


def test_steep_slopes_shed_snow_and_leave_no_duplicates():
    assert list(down(truss([(0, 0), (1, 3), (7, 0)]), "roof snow")) == ["even", "half on the right"]
    steep = [(0, 0), (1, 3), (2, 0)]
    assert "roof snow" not in all_actions(truss(steep))
    assert down(truss(steep, snow_held=True), "roof snow")["even"] == pytest.approx(0.8 * 1.5 * 3 * 2)


@pytest.mark.parametrize("pitch", [5, 12, 22, 30, 40, 52, 70])
def test_the_outermost_wind_cases_keep_the_extreme_forces(pitch):
    top = [(0, 0), (5, 5 * math.tan(math.radians(pitch))), (10, 0)]
    few, every = (
        roof_loads(truss(top, wind_cases=cases)).totals["roof wind"] for cases in ("outermost", "all")
    )
    assert len(few) < len(every)
    for angle in range(0, 360, 15):
        c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        assert max(c * x + s * y for x, y in few.values()) == pytest.approx(
            max(c * x + s * y for x, y in every.values())
        )


@pytest.mark.parametrize(
    ("top", "name"),
    [
        ([(0, 0), (1, 3), (5, 4), (9, 3), (10, 0)], "mansard"),
        ([(0, 2), (4, 0), (8, 2)], "valley"),
        ([(0, 0), (2, 2), (4, 0), (6, 2), (8, 0)], "multi-span"),
        ([(0, 0), (3, 2), (6, 2), (9, 0)], "flat part"),
        ([(0, 0), (3, 2), (9, 2)], "flat part"),
        ([(0, 0), (4, 2), (4, 0.1), (8, 2)], "sawtooth"),
    ],
)
def test_a_broken_shape_is_named_and_wholly_loaded(top, name):
    loads = roof_loads(truss(top, wind_cases="all", near_gable=True))
    assert name in loads.outline.description
    for action in ("roof snow", "roof wind"):
        for bands in loads.actions[action].bands.values():
            assert sum(band.right - band.left for band in bands) == pytest.approx(top[-1][0])
    assert sum(notice.message.startswith("Unconfirmed") for notice in loads.notices) == 2
    length = sum(math.dist(a, b) for a, b in pairwise(top) if a[0] != b[0])
    assert down(truss(top, ground_snow=0, wind_speed=0), "roof covering") == {"": pytest.approx(2.4 * length)}


def test_a_flat_roof_gets_snow_and_wind():
    """e/10 is 1.6 m, so that G, H and I are 1.6, 6.4 and 4 m wide."""
    flat = truss([(0, 0), (12, 0.1)], wind_cases="all")
    assert down(flat, "roof snow") == {"even": pytest.approx(0.8 * 1.5 * 3 * 12)}
    wind = {case: force / (3 * QP) for case, force in down(flat, "roof wind").items()}
    for case, force in {
        "from the left: suction, cpi +0.2": -1.4 * 1.6 - 0.9 * 6.4 - 0.4 * 4,
        "from the right: pressure, cpi −0.3": -0.9 * 1.6 - 0.4 * 6.4 + 0.5 * 4,
        "along the building: suction, cpi +0.2": -0.9 * 12,
        "along the building: pressure, cpi −0.3": 0.5 * 12,
    }.items():
        assert wind[case] == pytest.approx(force, rel=1e-3)
    gable = down(truss([(0, 0), (12, 0.1)], near_gable=True), "roof wind")
    assert min(gable.values()) == pytest.approx(3 * QP * (-2.0 * 6 - 1.4 * 6), rel=1e-3)


def test_sagging_rafters_and_projecting_tie_ends_are_still_a_duo_pitch():
    project = move_nodes(truss(SYMMETRIC), {"P0": (4 / 3, 0.92), "L": (-0.4, 0), "R": (8.4, 0)})
    loads = roof_loads(project)
    assert loads.outline.description == "a duo-pitch roof of 36.9° and 36.9°, 8.00 m wide"
    assert any("ends of 'tie'" in notice.message for notice in loads.notices)


def test_roles_follow_their_members():
    project = truss(SYMMETRIC, ceiling=0.3, roles={"rafter 0": "ceiling"})
    project = rename(project, ("members", "rafter 0"), "left")
    assert down(project, "ceiling") == {"": pytest.approx(0.3 * 3 * 4)}
    assert remove(project, [("members", "left")]).roof.roles == {}
    with pytest.raises(InputError, match="role 'ceiling'"):
        all_actions(remove(truss(SYMMETRIC, ceiling=0.3), [("members", "tie")]))


def test_loads_follow_the_geometry_and_never_take_a_typed_name():
    project = put(truss(SYMMETRIC), "actions", "roof covering", {"kind": "permanent"})
    higher = move_nodes(project, {"N1": (4, 4)})
    assert all_actions(higher)["roof covering"].loads == ()
    assert down(higher, "roof covering 2") == {"": pytest.approx(0.8 * 3 * 8 * math.sqrt(2))}


def test_typed_roof_loads_are_warned_of_and_replaced(queen_post):
    project = revised(queen_post, roof=ROOF)
    assert repeated_actions(project) == ["roof", "snow"]
    assert sum("count twice" in notice.message for notice in roof_notices(project)) == 1
    replaced = without_typed_duplicates(project)
    assert {name: [load.member for load in a.loads] for name, a in replaced.actions.items()} == {
        "roof": ["tie"]
    }
    assert repeated_actions(replaced) == []


@pytest.mark.parametrize(
    ("wrong", "remedy"),
    [({"covering": 75}, "kN/m²"), ({"wind_speed": 95}, "m/s"), ({"spacing": 3000}, "in m")],
)
def test_a_number_in_another_unit_is_refused(wrong, remedy):
    with pytest.raises(InputError, match=f"{next(iter(wrong))}.*{remedy}"):
        truss(SYMMETRIC, **wrong)


def test_the_command(command, tmp_path, king_post):
    path = tmp_path / "roof.kingpost"
    save_project(truss(SYMMETRIC, covering={"tiles": 0.7, "battens": 0.1}), path)
    covering = command("loads", path, "--json").json["actions"]["roof covering"]
    assert (covering["characteristic"], covering["totals"][""]["fy"]) == pytest.approx((0.8, -24))
    assert "0.6618 kN/m²" in " ".join(command("loads", path).out.split())
    save_project(king_post, path)
    assert (command("loads", path).code, "no 'roof'" in command("loads", path).err) == (2, True)
