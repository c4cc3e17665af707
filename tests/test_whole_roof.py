"""Coupled trusses against closed forms and a space frame."""

import json
import math

import numpy as np
import pytest
from scipy import stats

import kingpost
from solver.life.model import Lifetime
from solver.probability.settings import Settings
from solver.project.each_truss import truss_project, with_truss
from solver.project.file import project_from_json
from solver.questions.over_time.assess import assess_model, quick_assessment
from solver.resources import RESOURCES
from solver.structure.whole_roof.unfolding import unfolded

E = 10_000.0
CHURCH = json.loads((RESOURCES / "examples" / "church.kingpost").read_text())


def along(*places, **own):
    return {f"T{number}": {"at": at} | own.get(f"T{number}", {}) for number, at in enumerate(places, 1)}


def beams(continuous=True, **more):
    return {
        "format": 1,
        "nodes": {"A": [0, 0], "M": [3, 0], "B": [6, 0]},
        "supports": {"A": {"fix": ["x", "y"]}, "B": {"fix": ["y"]}},
        "materials": {"wood": {"fm": 30, "E": E, "density": 450}},
        "sections": {"beam": {"width": 200, "depth": 240}, "purlin": {"width": 150, "depth": 200}},
        "members": {"beam": {"nodes": ["A", "M", "B"], "section": "beam", "material": "wood"}},
        "actions": {"load": {"kind": "permanent", "value": 10}},
        "analysis": {"self_weight": False, "kmod": 1.0},
        "trusses": along(0, 2.5, 5, T2={"actions": {"load": {"loads": [{"node": "M", "fy": -1}]}}}),
        "purlins": {"P": {"node": "M", "section": "purlin", "material": "wood", "continuous": continuous}},
    } | more


def test_three_beams_under_a_continuous_purlin_share_as_the_closed_form():
    beam, purlin = 6**3 / (48 * E * 200 * 240**3 / 12e9), 5**3 / (48 * E * 150 * 200**3 / 12e9)
    shed = 10 * beam / (1.5 * beam + purlin)
    result = kingpost.analyse(project_from_json(beams()))
    assert result.members["T2/beam"].m_abs == pytest.approx((10 - shed) * 6 / 4)
    assert result.members["T1/beam"].m_abs == pytest.approx(shed / 2 * 6 / 4)
    assert result.members["P/T1–T2"].m_abs == pytest.approx(shed * 5 / 4)
    assert result.fixings["P/T2"][1] == pytest.approx(-shed)


@pytest.mark.parametrize("data", [beams(continuous=False), beams(ridge={"sharing": False})])
def test_without_sharing_each_carries_its_own(data):
    result = kingpost.analyse(project_from_json(data))
    assert [result.members[f"T{at}/beam"].m_abs for at in (1, 2)] == pytest.approx([0, 15], abs=1e-9)


def church(*places, purlins=("D", "E", "F"), tilt=0, **more):
    purlin = {"section": "purlins", "material": "D30", "continuous": True}
    return (
        CHURCH
        | {
            "sections": CHURCH["sections"] | {"purlins": {"width": 180, "depth": 220}},
            "trusses": along(*places),
            "purlins": {
                f"P{node}": purlin | {"node": node, "tilt": tilt * (node != "E")} for node in purlins
            },
        }
        | more
    )


@pytest.mark.parametrize("sharing", [True, False])
def test_the_walls_take_the_whole_covering(sharing):
    roof = {
        "spacing": 1,
        "covering": 0.9,
        "ground_snow": 0,
        "wind_speed": 0,
        "height": 14,
        "upkeep": 0,
        "upkeep_point": 0,
    }
    data = church(
        0,
        3,
        7,
        purlins="ADEF",
        tilt=50,
        roof=roof,
        analysis={"self_weight": False},
        ridge={"sharing": sharing},
    )
    reactions = kingpost.analyse(project_from_json(data)).reactions
    on_walls = np.sum([force for node, force in reactions.items() if node.startswith("T")], axis=0)
    assert on_walls == pytest.approx([0, 0.9 * 7 * 2 * math.hypot(4.2, 5.005), 0], abs=1e-6)


def test_a_tilted_purlin_bends_about_both_axes():
    roof = CHURCH["roof"] | {"ground_snow": 0, "wind_speed": 0, "upkeep": 0, "upkeep_point": 0, "attic": 0}
    data = church(0, 4, tilt=50, roof=roof, analysis={"self_weight": False, "service_class": 2})
    moment = 1.35 * 0.9 * math.hypot(2.1, 2.5025) * 4**2 / 8 * 1e6
    my, mz = (
        moment * math.cos(math.radians(50)) / (180 * 220**2 / 6),
        moment * math.sin(math.radians(50)) / (220 * 180**2 / 6),
    )
    project = project_from_json(data)
    checked = kingpost.check(project).as_json()["members"]["PD/T1–T2"]["utilisation"]
    assert checked == pytest.approx((0.7 * my + mz) / (0.6 * 30 / 1.3), rel=1e-6)
    mean = project.materials["D30"].properties()["fm"].mean
    assert kingpost.analyse(project).members["PD/T1–T2"].utilisation == pytest.approx(
        (0.7 * my + mz) / 1.35 / mean
    )


def seven_trusses(tilt):
    places, wood = (0, 3, 6.5, 9, 12, 16, 19), {"D30": {"fm": 40, "E": E, "density": 600}}
    loads = [{"node": "D", "fx": 4, "fy": -10}, {"node": "F", "fy": -6}]
    data = church(
        *places, tilt=tilt, roof=None, decay={}, joints={}, materials=wood, analysis={"self_weight": False}
    )
    data["actions"] = {"load": {"kind": "permanent", "loads": loads}}
    data["trusses"]["T3"] |= {
        "members": {"left strut": None},
        "sections": {"rafters": {"width": 120, "depth": 140}},
    }
    data["trusses"]["T5"] |= {"actions": {"load": {"loads": [{"node": "E", "fx": 10, "fy": -80}]}}}
    return project_from_json(data)


def space_frame(project, tilt):
    from Pynite import FEModel3D

    model, places = FEModel3D(), [truss.at for truss in project.trusses.values()]
    model.add_material("wood", E * 1e3, E * 1e3 / 16, 0.3, 0)

    def add(name, near, far, size, pins, rotation=0):
        b, h = (side / 1e3 for side in size)
        model.add_section(name, b * h, h * b**3 / 12, b * h**3 / 12, 1e-12)
        model.add_member(name, near, far, "wood", name, rotation=rotation)
        model.def_releases(name, Rzi=pins[0], Rzj=pins[1])

    # The trusses have no stiffness out of their planes, and the purlins none in torsion.
    for truss, z in zip(project.trusses, places, strict=True):
        own = truss_project(project, truss)
        for node, (x, y) in own.nodes.items():
            model.add_node(f"{truss}/{node}", x, y, z)
            fix = own.supports[node].fix if node in own.supports else ()
            is_free = node in "DEF"
            model.def_support(
                f"{truss}/{node}", "x" in fix, "y" in fix, True, not is_free, not is_free, node in "ACE"
            )
        for name, member in own.members.items():
            for at in range(last := len(member.nodes) - 1):
                near, far = (f"{truss}/{node}" for node in member.nodes[at : at + 2])
                add(
                    f"{truss}/{name}{at}",
                    near,
                    far,
                    own.sections[member.section].mean_size,
                    (at == 0, at == last - 1),
                )
                section = model.sections[f"{truss}/{name}{at}"]
                section.Iy = 1e-12
        for load in own.actions["load"].loads:
            model.add_node_load(f"{truss}/{load.node}", "FX", load.fx)
            model.add_node_load(f"{truss}/{load.node}", "FY", load.fy)
    for node, side in zip("DEF", (1, 0, -1), strict=True):
        for at in range(1, 7):
            add(f"P{node}{at}", f"T{at}/{node}", f"T{at + 1}/{node}", (180, 220), (False, False), side * tilt)
    return model


@pytest.mark.parametrize("tilt", [0, 50])
def test_seven_trusses_agree_with_a_space_frame(tilt):
    model = space_frame(project := seven_trusses(tilt), tilt)
    model.analyze_linear(check_stability=False)
    result = kingpost.analyse(project)
    for name, node in model.nodes.items():
        expected = 1e3 * node.DX["Combo 1"], 1e3 * node.DY["Combo 1"]
        assert result.nodes[name] == pytest.approx(expected, rel=1e-3, abs=1e-4)
    for at in range(1, 7):
        member = model.members[f"PD{at}"]
        expected = max(abs(member.max_moment("Mz")), abs(member.min_moment("Mz")))
        assert result.members[f"PD/T{at}–T{at + 1}"].m_abs == pytest.approx(expected, rel=1e-3)


SIGMA, SCALE = math.sqrt(math.log(1.04)), 18 * math.sqrt(6) / math.pi  # of the ties' strength and pull
PULL = stats.gumbel_r(60 - np.euler_gamma * SCALE, SCALE)


def ties(**more):
    strength = {"dist": "lognormal", "mean": 20, "cov": 0.2}
    return {
        "format": 1,
        "nodes": {"A": [0, 0], "B": [3, 0]},
        "supports": {"A": {"fix": ["x", "y"]}, "B": {"fix": ["y"]}},
        "materials": {"wood": {"fm": 30, "E": E, "density": 450, "ft0": strength, "fc0": 30, "fv": 4}},
        "sections": {"s": {"width": 100, "depth": 100}},
        "members": {"tie": {"nodes": ["A", "B"], "section": "s", "material": "wood"}},
        "actions": {
            "pull": {
                "kind": "snow",
                "value": {"dist": "gumbel", "mean": 60, "cov": 0.3},
                "loads": [{"node": "B", "fx": 1}],
            }
        },
        "timeline": {"built": 2026, "assessed": 2026, "until": 2035},
        "analysis": {"self_weight": False, "kmod": 1.0, "survival": False},
        "trusses": along(0, 3, 6, T2={"sections": {"s": {"width": 100, "depth": 90}}}),
    } | more


@pytest.mark.parametrize("batch", [0, 0.7])
def test_three_ties_under_one_load_agree_with_the_series_integral(batch):
    sigma, scale = math.sqrt(math.log(1.04)), 18 * math.sqrt(6) / math.pi
    load = stats.gumbel_r(60 - np.euler_gamma * scale, scale)
    level, (common, weights) = np.linspace(1, 400, 4000)[:, None], np.polynomial.hermite_e.hermegauss(40)

    def pf(areas, years=1):
        reduced = [(np.log(level / (20 * area)) + sigma**2 / 2) / sigma for area in areas]
        holds = np.prod(
            [stats.norm.sf((one - batch**0.5 * common) / (1 - batch) ** 0.5) for one in reduced], axis=0
        )
        density = years * load.pdf(level) * load.cdf(level) ** (years - 1)
        return float(np.trapezoid((density * (1 - holds)) @ weights, level[:, 0]) / weights.sum())

    *_, result = kingpost.assess(project_from_json(ties(ridge={"batch": batch})), cov=0.01)
    assert result.converged
    assert result.annual[0].pf == pytest.approx(pf([10, 9, 10]), rel=0.03)
    assert result.cumulative[-1].pf == pytest.approx(pf([10, 9, 10], 10), rel=0.03)
    found = [own["annual"][0]["pf"] for own in result.as_json()["trusses"].values()]
    assert found == pytest.approx([pf([10]), pf([9]), pf([10])], rel=0.06)


def test_trusses_that_can_hardly_all_have_stood_are_put_in_series_on_the_safe_side():
    data = ties(trusses=along(*range(6)), timeline={"built": 1826, "assessed": 2026, "until": 2027})
    data["analysis"]["survival"], data["sections"]["s"]["depth"] = True, 75
    level = np.linspace(1, 400, 8000)
    below, strength = PULL.cdf(level), stats.lognorm(SIGMA, scale=150 * math.exp(-(SIGMA**2) / 2))
    holds = strength.sf(level[1:] - 0.025)
    exact = 1 - (holds**6 @ np.diff(below**201)) / (holds**6 @ np.diff(below**200))
    # One tie, after the mildest pasts that are together as likely as the survival of five others.
    stood = np.minimum(below**200, (holds @ np.diff(below**200)) ** 5) * strength.pdf(level)

    *_, result = kingpost.assess(project_from_json(data))
    assert "series" in result.method
    assert result.converged
    assert result.annual[0].cov <= 0.05
    assert result.annual[0].pf == pytest.approx(1 - (stood @ below / stood.sum()) ** 6, rel=0.12)
    assert exact < result.annual[0].pf
    assert sum(result.shares(2026).values()) == pytest.approx(1)
    assert any("fail independently" in notice.message for notice in result.notices)
    assert not any("full credit" in notice.message for notice in result.notices)


def test_parts_in_series_whose_loads_are_drawn_warn_of_their_full_credit():
    """Under creep the loads cannot be integrated, so the others' survival is not allowed for."""
    data = ties(trusses=along(*range(6)), timeline={"built": 2016, "assessed": 2026, "until": 2026})
    data["analysis"] = {"self_weight": False, "survival": True, "creep": {}}
    data["sections"]["s"]["depth"] = 60
    *_, result = kingpost.assess(project_from_json(data), samples=500, threads=1)
    assert "series" in result.method
    assert [one.level for one in result.notices if "full credit" in one.message] == ["warning"]
    assert result.without_credit.annual[0].pf > result.annual[0].pf


def test_a_weakened_tie_is_not_credited_with_storms_that_its_neighbours_rule_out():
    """Twelve ties have stood 200 years of one weather. Then the first loses 40 % of its section."""
    data = ties(timeline={"built": 1826, "assessed": 2026, "until": 2026}, ridge={"batch": 0})
    data["analysis"]["survival"], data["sections"]["s"]["depth"] = True, 65
    thin = {"sections": {"s": {"width": 100, "depth": 39}}}
    before, after = (project_from_json(data | {"trusses": along(*range(12), T1=own)}) for own in ({}, thin))
    model = Lifetime(before, later={2026: unfolded(after)})
    strength = stats.lognorm(SIGMA, scale=130 * math.exp(-(SIGMA**2) / 2))
    level = np.linspace(1, 400, 800)
    past, coming = (np.gradient(PULL.cdf(level) ** years) for years in (200, 1))
    sound, weak = (strength.sf(np.maximum(level[:, None], level / left)) for left in (1, 0.6))
    exact = 1 - past @ (sound**11 * weak) @ coming / (past @ strength.sf(level) ** 12)

    *_, result = assess_model(model, Settings(threads=1))
    for found in (result, quick_assessment(model)):
        assert stats.norm.isf(exact) - 0.55 < found.annual[0].beta < stats.norm.isf(exact)
    assert result.survival == pytest.approx(past @ strength.sf(level), rel=0.1)
    assert any("chance of only" in notice.message for notice in result.notices)


def test_a_roof_of_one_truss_gives_that_trusss_results():
    alone, roof = project_from_json(CHURCH), project_from_json(CHURCH | {"trusses": along(5)})
    for question in (kingpost.analyse, kingpost.check):
        own, whole = (question(one).as_json() for one in (alone, roof))
        for key in ("members", "joints"):
            assert json.dumps(whole[key]).replace("T1/", "") == json.dumps(own[key])


def test_an_edit_of_one_truss_is_kept_as_its_difference():
    project = project_from_json(church(0, 3, 6))
    changed = truss_project(project, "T2")
    changed = changed.model_copy(update={"decay": {}, "nodes": changed.nodes | {"B": (4.2, -0.05)}})
    saved = with_truss(project, "T2", changed).as_json()
    assert saved["trusses"]["T2"] == {
        "at": 3,
        "nodes": {"B": [4.2, -0.05]},
        "decay": dict.fromkeys(CHURCH["decay"]),
    }
    assert truss_project(project_from_json(saved), "T2") == changed


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"trusses": along(0, 0.1)}, "at least 0.2 m beyond 'T1'"),
        ({"trusses": along(0, 3, T2={"members": {"bean": None}})}, "removes 'bean'"),
        ({"trusses": along(0, 3, T2={"supports": {"B": None}})}, "truss 'T2'.*mechanism"),
        ({"trusses": along(0, 3, T2={"actions": {"load": {"kind": "snow"}}})}, "only the loads"),
        ({"trusses": along(0)}, "nothing to span"),
        ({"trusses": {}}, "no trusses"),
        ({"decay": {"rot": {"member": "P", "from": 4, "to": 6}}}, "within its 5 m"),
        ({"trusses": along(*range(61))}, "60"),
    ],
)
def test_a_roof_that_cannot_be_is_refused(change, words):
    with pytest.raises(kingpost.InputError, match=words):
        kingpost.analyse(project_from_json(beams(**change)))
