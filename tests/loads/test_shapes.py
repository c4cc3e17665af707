"""Drifts, broken roofs, walls and open barns, by hand. sk is 1.5 kN/m², the ridge 8 m high, e/10 1.6 m."""

import json
import math
from functools import partial

import pytest
from pytest import approx

import kingpost
from solver.errors import InputError, Unchecked
from solver.project.each_truss import truss_project
from solver.project.edits import revised
from solver.project.file import project_from_json
from solver.report.figures.loads import load_figures
from solver.report.figures.style import render
from solver.structure.actions import all_actions
from solver.structure.combinations import annual_combinations
from solver.structure.roof_loads.review import roof_loads, roof_notices
from tests.frames import CLAMP, PIN, RIGID, ROLLER, frame
from tests.loads.test_roof_loads import QP, ROOF, RUN, WAYS, down, truss

FLAT = [(0, 0), (12, 0)]
DUO = [(0, 0), (RUN, 3), (2 * RUN, 0)]  # 30°
RISE = 4 * math.tan(math.radians(15))
TWO_SPANS = [(0, 0), (4, RISE), (8, 0), (12, RISE), (16, 0)]
MANSARD = [(0, 0), (2, 2 * math.sqrt(3)), (6, 2 * math.sqrt(3) + RISE), (10, 2 * math.sqrt(3)), (12, 0)]
AISLE = [(0, 0), (6, 0), (6, 2), (6 + RUN, 5), (6 + 2 * RUN, 2)]
TOWER = {"side": "first gable", "height": 4, "width": 6, "shedding": 0}


def shapes(project, case, action="roof snow"):
    """Each band of the roof: from, to, and its factors there."""
    bands = sorted(roof_loads(project).actions[action].bands[case], key=lambda band: band.left)
    own = (band for band in bands if not band.face)
    return [approx((one.left, one.right, one.factor, one.factor_at(one.right)), abs=1e-6) for one in own]


def net(project, case):
    """The wind's coefficients from left to right."""
    bands = roof_loads(project).actions["roof wind"].bands[case]
    return approx([band.factor for band in sorted(bands, key=lambda band: (band.left, band.right))])


def said(project, words):
    return [notice for notice in roof_notices(project) if words in notice.message]


def test_a_valley():
    project = truss(TWO_SPANS)
    assert list(down(project, "roof snow")) == [
        "even",
        "half on the left",
        "half on the right",
        "drift in the valleys",
    ]
    expected = [(0, 4, 0.8, 0.8), (4, 8, 0.8, 1.2), (8, 12, 1.2, 0.8), (12, 16, 0.8, 0.8)]
    assert shapes(project, "drift in the valleys") == expected
    steep = truss([(0, 2), (1, 0), (3, 0), (5, 2)])  # 63° and 45°, with a flat gutter
    assert shapes(steep, "drift in the valleys") == [(0, 1, 0.8, 1.6), (1, 3, 1.6, 1.6), (3, 5, 1.6, 0.8)]
    assert said(steep, "no rule for a valley")[0].level == "warning"


@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize("applied", WAYS)
def test_a_parapet_s_drift_has_its_force_and_its_moment(applied, backwards):
    """μ2 = 2 × 1.2/1.5 over 5 m: a triangle of 9 kN at 5/3 m, on an even 43.2 kN."""
    nodes = {"A": [0, 0], "M": [4, 0], "B": [12, 0]}
    roof = ROOF | {"applied": applied, "parapets": [{"side": "left", "height": 1.2}]}
    project = frame(nodes, {"beam": "BMA" if backwards else "AMB"}, {"A": PIN, "B": ROLLER}, roof=roof)
    values = dict.fromkeys(all_actions(project), 0.0) | {"roof snow": 1.5}
    result = kingpost.analyse(project, values=values, arrangements={"roof snow": "drift on the left"})
    assert [result.reactions[node][1] for node in "AB"] == approx([21.6 + 7.75, 21.6 + 1.25])


def test_two_parapets_hold_the_snow_and_the_deeper_drift_counts():
    parapets = [{"side": side, "height": 3} for side in ("left", "right")]  # μ2 = 2 over 6 m
    project = truss([(0, 0), (8, 0)], parapets=parapets)
    assert shapes(project, "drift on the right") == [(0, 2, 0.8, 0.8), (2, 8, 0.8, 2)]
    assert shapes(project, "every drift") == [(0, 4, 2, 1.2), (4, 8, 1.2, 2)]
    steep = truss([(0, 0), (3, 3), (6, 0)], parapets=parapets[:1])
    assert shapes(steep, "even") == [(0, 3, 0.8, 0.8), (3, 6, 0.4, 0.4)]


def test_a_taller_building_beside_the_roof_and_a_step_in_it():
    nave = {"side": "right", "height": 3, "width": 10, "shedding": 5}
    peak = (10 + 12) / 6 + 0.8 * 5 / 6
    assert shapes(truss(FLAT, taller_buildings=[nave]), "drift on the right") == [
        (0, 6, 0.8, 0.8),
        (6, 12, 0.8, peak),
    ]
    german = revised(truss(FLAT, taller_buildings=[nave]), design={"snow": {"most_drift": 2.4}})
    assert shapes(german, "drift on the right")[1] == (6, 12, 0.8, 2.4)
    assert shapes(truss(AISLE), "drift on the left")[1] == (1, 6, 0.8, 2 * 2 / 1.5 + 0.8 * RUN / 5)
    saw = truss([(0, 0), (4, 2), (4, 0), (8, 2)])
    assert shapes(saw, "drift in the valleys") == [(0, 4, 0.8, 0.8), (4, 8, 1.6, 0.8)]


def test_a_drift_at_a_gable_reaches_only_the_trusses_near_it(king_post):
    """μ2 = (6 + 18)/(2 × 4) = 3, over 8 m."""
    trusses = {f"T{at}": {"at": at} for at in range(3, 18, 3)}
    roof = ROOF | {"length": 18, "taller_buildings": [TOWER]}
    whole = revised(truss(FLAT), roof=roof, trusses=trusses, ridge={"first_gable": 0, "last_gable": 18})
    found = [down(truss_project(whole, name), "roof snow").get("drift at the gable") for name in trusses]
    shares = 1 - 3 / 8, 1 - 6 / 8, (0.5 / 8 / 2) * 0.5 / 3
    assert found == [*(approx(54 * (0.8 + 2.2 * share)) for share in shares), None, None]


def test_purlins_carry_a_tower_s_drift_to_the_trusses(king_post):
    section, material = next(iter(king_post.sections)), next(iter(king_post.materials))
    purlins = {node: {"node": node, "section": section, "material": material} for node in "DEF"}
    trusses, roof = {f"T{at}": {"at": at} for at in range(0, 18, 3)}, ROOF | {"taller_buildings": [TOWER]}
    whole = revised(king_post, actions={}, roof=roof, trusses=trusses, purlins=purlins)
    even, drifted = (
        kingpost.analyse(whole, arrangements={"roof snow": case}).members
        for case in ("even", "drift at the gable")
    )
    assert drifted["T3/tie"].n_max > 1.3 * even["T3/tie"].n_max
    assert drifted["T15/tie"].n_max == approx(even["T15/tie"].n_max)


def test_snow_on_a_mansard_and_on_a_sprocket():
    assert down(truss(MANSARD), "roof snow") == approx(
        {"even": 0.8 * 4.5 * 8, "half on the left": 0.8 * 4.5 * 6, "half on the right": 0.8 * 4.5 * 6}
    )
    assert shapes(truss([(0, 0), (2, 2), (4, 6)]), "even") == [(0, 2, 0.4, 0.4), (2, 4, 0.4, 0.4)]


def test_national_shapes_of_snow():
    british = revised(truss(DUO), design={"snow": {"drift": "bare"}})
    assert shapes(british, "blown to the right") == [(0, RUN, 0, 0), (RUN, 2 * RUN, 1.2, 1.2)]
    wet = revised(truss(FLAT), design={"snow": {"shape": 1, "flat_extra": 0.2}})
    assert down(wet, "roof snow") == {"even": approx(1.7 * 36)}


def test_the_roof_s_default_durations_give_way_to_the_annex():
    design = {"durations": {"snow": "short", "wind": "instantaneous"}}
    actions = all_actions(revised(truss(DUO), design=design))
    assert [actions[name].duration for name in ("roof snow", "roof wind")] == ["short", "instantaneous"]
    assert (
        all_actions(revised(truss(DUO, snow_duration="long"), design=design))["roof snow"].duration == "long"
    )


def test_exceptional_drifts_are_accidental_and_stay_out_of_beta():
    rules = {"snow": {"exceptional_drifts": True}}
    valley = revised(truss([(0, 0), (3, 3), (6, 0), (9, 3), (12, 0)], exposure=1.2), design=rules)
    assert shapes(valley, "exceptional drift in the valleys") == [(3, 6, 0, 3), (6, 9, 3, 0)]  # 2 × 9/6
    walled = revised(truss(FLAT, parapets=[{"side": "left", "height": 1.8}]), design=rules)
    assert shapes(walled, "exceptional drift on the left") == [(0, 9, 2.4, 0)]
    patterns = {
        one for each in annual_combinations(all_actions(walled), walled.analysis) for one in each.leading
    }
    assert {case for name, case in patterns if name == "roof snow"} == {"even", "drift on the left"}
    assert isinstance(said(walled, "but not in β")[0], Unchecked)


def test_accidental_snow_governs_the_check_and_is_rare_in_beta():
    roof = ROOF | {"wind_speed": 0, "covering": 0.5}
    project = frame({"A": [0, 0], "B": [4, 0]}, {"beam": "AB"}, {"A": PIN, "B": ROLLER}, roof=roof)
    parts = {"materials": {"wood": {"class": "C24"}}, "sections": {"bar": {"width": 200, "depth": 200}}}
    project = revised(project, **parts, design={"site": {"accidental_snow": 2.3 * 1.5}})
    governing = kingpost.check(project).governing
    moment = 3 * (0.5 + 0.8 * 2.3 * 1.5) * 4**2 / 8
    assert governing.combination.expression == "6.11b"
    assert governing.utilisation == approx(moment * 1e6 / (200**3 / 6) / (0.8 * 24))
    # (2.3 × 2.555 − 1)/0.6 standard deviations are a Gumbel variate of 11.0.
    assert "once in 60\u202f000 years" in said(project, "(6.11b)")[0].message


def test_wind_on_broken_roofs():
    case = "from the left: suction, lee suction, cpi +0.2"
    mansard = [0.7, 0.7, -0.8, -0.3, -1.0, -0.4, -0.3, -0.2]
    assert [cpe - 0.2 for cpe in mansard] == net(truss(MANSARD, wind_cases="all"), case)
    spans = [-0.8, -0.3, -1.3, -0.9, -0.7, -0.5, -1.0, -0.4]
    assert [cpe - 0.2 for cpe in spans] == net(truss(TWO_SPANS, wind_cases="all"), case)
    assert [cpe - 0.2 for cpe in spans[::-1]] == net(
        truss(TWO_SPANS, wind_cases="all"), case.replace("left", "right")
    )
    top = truss([(0, 0), (1.5, 1.5), (11.5, 1.5), (13, 0)], wind_cases="all")
    assert [cpe - 0.2 for cpe in (0, -1.3, -0.4, -0.2, -0.3)] == net(top, case)
    spire = truss([(0, 0), (1, 4.5), (2, 0)], wind_cases="all")  # walls, at h/d = 4
    assert net(spire, "from the left: pressure, cpi −0.3") == [1.1, -0.35]


def test_a_parapet_eases_the_suction_on_a_flat_roof():
    project = truss(FLAT, parapets=[{"side": "left", "height": 0.6}], wind_cases="all")  # hp/h = 0.075
    assert net(project, "from the left: suction, cpi +0.2") == [-1.05, -0.9, -0.4]
    assert net(project, "from the right: suction, cpi +0.2") == [-0.4, -0.9, -1.4]


def test_wind_presses_on_a_step():
    project, wall = truss(AISLE, wind_cases="all"), 0.7 + 0.1 * (8 / (6 + 2 * RUN) - 0.25) / 0.75
    slopes = (1.0 * 1.6 + 0.7 * (RUN - 1.6) - 0.3 * RUN) / math.sqrt(3)
    push, _lift = roof_loads(project).totals["roof wind"]["from the left: pressure, cpi −0.3"]
    assert push == approx(3 * QP * (2 * (wall + 0.3) + slopes), rel=1e-4)


def shed(role="wall", upwards=True, **roof):
    """A flat roof of 8 m, so that h/d is 1, on two posts of 4 m that are 100 mm wide."""
    nodes = {"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]}
    posts = {"left": "AB", "right": "DC"}
    members = {
        name: {"nodes": list(ends if upwards else ends[::-1]), "ends": RIGID} for name, ends in posts.items()
    }
    roof = ROOF | {"wind_cases": "all", "roles": dict.fromkeys(posts, role) if role else {}} | roof
    return frame(nodes, members | {"beam": "BC"}, dict.fromkeys("AD", CLAMP), roof=roof)


@pytest.mark.parametrize("upwards", [True, False])
@pytest.mark.parametrize(
    ("role", "case", "pushes"),
    [
        ("wall", "from the left: suction, cpi +0.2", (3 * 0.6, 3 * 0.7)),
        ("wall", "from the right: suction, cpi −0.3", (3 * -0.2, 3 * -1.1)),
        ("wall", "along the building: suction, cpi +0.2", (-3, 3)),
        ("post", "from the right: suction, cpi +0.2", (-0.24, -0.24)),
    ],
)
def test_wind_on_walls_and_posts(role, case, pushes, upwards):
    project = shed(role, upwards)
    values = dict.fromkeys(all_actions(project), 0.0) | {"roof wind": 1.0}
    result = kingpost.analyse(project, values=values, arrangements={"roof wind": case})
    total = 4 * sum(pushes)
    assert -sum(result.reactions[node][0] for node in "AD") == approx(total, abs=1e-6)
    # The beam shares the sway, and props each post by 3/16 of the difference.
    assert result.members["beam"].n_max == approx(-3 / 16 * 4 * (pushes[0] - pushes[1]), abs=1e-3)
    assert roof_loads(project).totals["roof wind"][case][0] == approx(QP * total, rel=1e-4, abs=1e-6)


@pytest.mark.parametrize(
    "build", [shed, partial(truss, MANSARD), partial(truss, [(0, 0), (3, 2), (7, 2), (10, 0)])]
)
def test_walls_and_broken_roofs_keep_every_wind_case(build):
    default, every = (roof_loads(build(wind_cases=cases)) for cases in ("outermost", "all"))
    assert default.totals["roof wind"] == every.totals["roof wind"]


def test_a_post_without_a_role_is_warned_of_and_a_beam_is_no_wall():
    assert said(shed(None), "No wind acts on 'left' and 'right'")[0].level == "warning"
    assert not said(shed("bare"), "No wind acts")
    with pytest.raises(InputError, match=r"'tie' lies flatter than 45°"):
        all_actions(truss(DUO, roles={"tie": "wall"}))


def test_an_open_side_sets_the_pressure_inside():
    open_left = shed(None, open_sides="left", length=20)
    assert net(open_left, "from the left: suction, cpi +0.72") == [-1.2 - 0.72, -0.7 - 0.72]
    assert net(open_left, "from the right: suction, cpi −0.45") == [-0.7 + 0.45, -1.2 + 0.45]
    inside = 0.9 * (1.2 * 1.6 + 0.8 * 6.4 + 0.5 * 12) / 20
    assert net(open_left, "along the building: pressure, cpi −0.59") == [0.2 + inside]
    assert net(shed(None, open_sides="gable", length=8), "along the building: suction, cpi +0.72") == [-1.42]


def test_a_barn_without_walls():
    barn = truss(DUO, open_sides="all", blockage=0.5)
    forces = {case: force / (3 * QP * RUN) for case, force in down(barn, "roof wind").items()}
    assert sorted(forces.values()) == approx([-2.3, -1.15, -1.15, 0.9, 0.9, 1.8], rel=1e-4)
    assert not said(barn, "tables for open barns end")
    steep = truss([(0, 0), (3, 3), (6, 0)], open_sides="all")
    assert net(steep, "from the left: down") == [1.125, 1.125]
    assert said(steep, "tables for open barns end")[0].level == "warning"
    lean_to = truss(DUO[:2], open_sides="all")  # full, it lifts less than empty
    assert shapes(lean_to, "from the right: up", "roof wind") == [(RUN / 4, RUN, 0, -1.8 * 8 / 3)]
    assert down(lean_to, "roof wind")["from the left: down"] == approx(1.2 * 3 * QP * RUN, rel=1e-4)


def test_the_command_shows_the_working_in_sentences(command, tmp_path):
    path = tmp_path / "roof.kingpost"
    path.write_text(json.dumps(truss([(0, 0), (4, 3), (8, 0)], taller_buildings=[TOWER]).as_json()))
    text = " ".join(command("loads", path).out.split())
    for words in ("0.4 at 30°, 0.6 at 45°", "H: (0.492 + 0.3) × 0.6618", "Blown μw", "The roof rests on"):
        assert words in text


def test_the_report_s_diagrams_carry_their_values():
    project = project_from_json(shed(parapets=[{"side": "left", "height": 1.2}]).as_json())
    wanted = {name: all_actions(project)[name] for name in ("roof snow", "roof wind")}
    drawn = render(next(load_figures(project, wanted)), "svg", ["DejaVu Sans"]).decode()
    for value in ("7.20 to 3.60", "1.19", "−2.78"):  # the drift; 0.6 and −1.4 times 3 × 0.6618
        assert f"<!-- {value} -->" in drawn
