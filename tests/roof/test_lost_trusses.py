"""The loss of a truss or of its bearing, against beams that can be worked out by hand."""

import math

import numpy as np
import pytest
from PySide6.QtCore import Qt
from scipy import stats

import kingpost
from solver.probability.settings import Settings
from solver.probability.working import finish
from solver.project.file import project_from_json
from solver.questions.robustness.roof import RoofStudy
from solver.structure.removal.excerpt import without_bearing, without_trusses
from solver.structure.whole_roof.unfolding import unfolded

E, LOAD_COV, STRENGTH_COV = 10_000.0, 0.2, 0.25
W_BEAM, W_PURLIN = 200 * 240**2 / 6e6, 200 * 200**2 / 6e6  # kNm for each MPa


def lognormal(mean, cov):
    return {"dist": "lognormal", "mean": mean, "cov": cov}


def beams(count=3, beam=50, purlin=25, continuous=True, **more):
    """Of 6 m, 2.5 m apart, each with 10 kN at its middle, under the one purlin. The strengths are means."""
    wood = {"E": E, "density": 450, "fv": 40, "ft0": 30, "fc0": 30, "fc90": 30}
    return project_from_json(
        {
            "format": 1,
            "nodes": {"A": [0, 0], "M": [3, 0], "B": [6, 0]},
            "supports": {"A": {"fix": ["x", "y"]}, "B": {"fix": ["y"]}},
            "materials": {
                "beams": wood | {"fm": lognormal(beam, STRENGTH_COV)},
                "purlins": wood | {"fm": lognormal(purlin, STRENGTH_COV)},
            },
            "sections": {"beam": {"width": 200, "depth": 240}, "purlin": {"width": 200, "depth": 200}},
            "members": {"beam": {"nodes": ["A", "M", "B"], "section": "beam", "material": "beams"}},
            "actions": {
                "load": {
                    "kind": "permanent",
                    "value": lognormal(10, LOAD_COV),
                    "loads": [{"node": "M", "fy": -1}],
                }
            },
            "timeline": {"built": 2026, "assessed": 2026, "until": 2027},
            "analysis": {"self_weight": False, "kmod": 1.0, "survival": False},
            "trusses": {f"T{at + 1}": {"at": 2.5 * at} for at in range(count)},
            "purlins": {
                "P": {"node": "M", "section": "purlin", "material": "purlins", "continuous": continuous}
            },
        }
        | more
    )


def pf(strength, stress, pieces=1):
    """That any of so many independent pieces breaks under one load, whose mean gives that stress."""
    points, weights = np.polynomial.hermite_e.hermegauss(60)
    load, own = (math.sqrt(math.log1p(cov**2)) for cov in (LOAD_COV, STRENGTH_COV))
    each = stats.norm.cdf((math.log(stress / strength) - load**2 / 2 + load * points + own**2 / 2) / own)
    return float((1 - (1 - each) ** pieces) @ weights / weights.sum())


def study(project, **options):
    result = kingpost.final(kingpost.robustness(project, cov=0.02, **options))
    return result, {one.label: one for one in result.losses}


def without_t2(project, **accident):
    roof = RoofStudy(project, 2026, Settings(cov=0.02), kingpost.Accident(**accident))
    return finish(
        roof.neighbours.studied(next(one for one in roof.neighbours.planned() if one.label == "T2"))
    )


@pytest.fixture(scope="module")
def three():
    return study(beams(), accident=kingpost.Accident(hazard=1e-3))


@pytest.mark.parametrize("label", ["T2", "bearing A of T2"])
def test_the_purlin_spans_a_lost_beam_and_hands_half_of_its_load_to_each_neighbour(three, label):
    loss = three[1][label]
    assert loss.purlins.pf == pytest.approx(pf(25, 10 * 5 / 4 / W_PURLIN, pieces=2), rel=0.15)
    assert loss.spreads.pf == pytest.approx(2 * pf(50, 15 * 6 / 4 / W_BEAM), rel=0.15)
    assert dict(loss.gains) == pytest.approx({"T1": 5, "T3": 5}, rel=0.5 * LOAD_COV)
    assert (loss.outcome, loss.weakest.item[1][:2], loss.breaks.item[1][:2]) == ("carried", "P/", "P/")
    assert loss.from_hazard == pytest.approx(1e-3 * loss.collapse.pf)


def test_the_intact_roof_is_its_trusses_in_series(three):
    result, losses = three
    assert result.system.collapse.pf == pytest.approx(3 * pf(50, 10 * 6 / 4 / W_BEAM), rel=0.1)
    assert set(result.system.like.values()) == {"T1"}
    assert losses["T1"].likewise == ("T3",)
    found = result.as_json()
    assert set(found["lost_trusses"]) == {"T1", "T2", "T3"}
    assert len(found["lost_bearings"]) == 6
    assert found["removed"]["T1/beam"]["mechanism"]
    assert "The neighbours carry the loss of any" in result.verdict
    assert losses["bearing A of T2"].pull == pytest.approx(10, rel=LOAD_COV)
    assert any("fixings" in one.message and one.level == "warning" for one in result.notices)


def test_a_sudden_loss_multiplies_the_loads():
    loss = without_t2(beams(), dynamic=1.5)
    assert loss.purlins.pf == pytest.approx(pf(25, 1.5 * 10 * 5 / 4 / W_PURLIN, pieces=2), rel=0.15)
    assert loss.spreads.pf == pytest.approx(2 * pf(50, 1.5 * 15 * 6 / 4 / W_BEAM), rel=0.15)


def test_a_strong_purlin_drags_weak_neighbours_down():
    loss = without_t2(beams(beam=12, purlin=200))
    assert loss.spreads.pf == pytest.approx(1 - (1 - pf(12, 15 * 6 / 4 / W_BEAM)) ** 2, rel=0.1)
    assert (loss.outcome, loss.takes) == ("runs", ("T1", "T3"))


@pytest.mark.parametrize("change", [{"continuous": False}, {"ridge": {"sharing": False}}, {"purlins": {}}])
def test_without_a_purlin_that_shares_the_bays_fall_and_no_more(change):
    loss = without_t2(beams(**change))
    assert (loss.outcome, loss.collapse.pf, loss.spreads) == ("falls", 1.0, None)


def test_a_wreck_leaves_its_weight_and_loads_by_the_lever_rule():
    loads = [{"member": "beam", "q": 2}, {"member": "beam", "at": 1, "fy": -6}]
    whole = unfolded(beams(actions={"load": {"kind": "permanent", "loads": loads}}, analysis={"kmod": 1.0}))
    own = 0.2 * 0.24 * 450 * 9.81e-3
    lost, hanging = without_trusses(whole, ["T2"])[0], without_bearing(whole, "T2/A")
    moments = [kingpost.analyse(one).members["P/T1–T2"].m_abs for one in (lost, hanging)]
    by_itself = 0.2 * 0.2 * 450 * 9.81e-3 * 5**2 / 8
    on_purlin = (2 + own) * 3 + 6 / 3, (2 + own) * 6 + 6 * 5 / 3
    assert moments == pytest.approx([by_itself + force * 5 / 4 for force in on_purlin], rel=1e-3)


def test_like_losses_in_a_long_roof_are_worked_out_once():
    trusses = {f"T{at + 1}": {"at": 2.5 * at} for at in range(12)}
    trusses["T6"]["sections"] = {"beam": {"width": 200, "depth": 200}}
    roof = RoofStudy(beams(trusses=trusses), 2026, Settings(), kingpost.Accident())
    groups = [{one.truss, *one.likewise} for one in roof.neighbours.planned() if not one.bearing]
    assert sorted(map(sorted, groups)) == [
        ["T1", "T12"], ["T10", "T3", "T4", "T8", "T9"], ["T11", "T2"], ["T5", "T7"], ["T6"]
    ]  # fmt: skip
    assert roof.size == 2


def test_sharing_relieves_a_slight_beam_as_the_closed_form():
    trusses = {f"T{at + 1}": {"at": 2.5 * at} for at in range(3)}
    trusses["T2"]["sections"] = {"beam": {"width": 200, "depth": 160}}
    result = kingpost.final(kingpost.compare_sharing(beams(trusses=trusses), cov=0.02))
    strong, slight, purlin = 6**3 / 240**3, 6**3 / 160**3, 5**3 / 200**3  # flexibilities, in proportion
    shed = 10 * (slight - strong) / (slight + strong / 2 + purlin)
    for side, load in ((result.on, 10 - shed), (result.off, 10)):
        expected = pf(50, load * 6 / 4 / (200 * 160**2 / 6e6))
        assert side.assessment.trusses["T2"].annual[0].pf == pytest.approx(expected, rel=0.12)
    with pytest.raises(kingpost.InputError, match="continuous"):
        kingpost.final(kingpost.compare_sharing(beams(continuous=False)))


def test_the_diagram_has_the_roof_at_its_top_and_opens_into_trusses(qtbot):
    from gui.diagram.page import SystemPage
    from gui.document import Document

    page = SystemPage(document := Document(beams(continuous=False)))
    qtbot.addWidget(page)
    page.resize(1280, 640)
    page.show()
    qtbot.mouseClick(page.run_bar.button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: page.studies.year.is_current and page.studies.losses.is_complete, timeout=180_000)
    view = page.derived
    assert [block.leaf.title for block in view.blocks] == ["T1", "T2", "T3", "purlins"]
    assert "bearing A of T2" in [bar.name for bar in page.bars.bars]
    qtbot.mouseClick(
        view.viewport(), Qt.MouseButton.LeftButton, pos=view.mapFromScene(view.blocks[1].rect().center())
    )
    assert document.part == "T2"
    assert {block.leaf.title for block in view.blocks} == {"beam A–M", "beam M–B"}
    assert [bar.text for bar in page.bars.bars] == ["mechanism"]
    qtbot.mouseClick(page.back, Qt.MouseButton.LeftButton)
    assert len(view.blocks) == 4
