"""What a checking engineer needs: forces that add up, sizes that are drawn, and the origin of each input."""

import html
import re

import numpy as np
import pytest
from pytest import approx

import kingpost
from solver.project.building import assumed_material, assumed_section
from solver.project.edits import rename, revised, typed_over
from solver.project.frame import Section
from solver.project.plausible import slips_in
from solver.project.templates import Template
from solver.questions.code_check.tracing import Tracer
from solver.questions.updating.calibration import calibrate_to_depth
from solver.report.figures.style import label, render
from solver.report.fonts import SANS
from solver.report.model import Figure
from solver.studies.samples.adoption import adopt
from solver.studies.samples.uses import find_use
from solver.views.model import Bullets, Callout, Facts, Heading, Paragraph, Table
from tests.report.test_content import blocks, made, table

BEAM = {
    "format": 1,
    "nodes": {"A": [0, 0], "B": [4, 0]},
    "supports": {"A": {"fix": ["x", "y"]}, "B": {"fix": ["y"]}},
    "materials": {"C24": {"class": "C24"}},
    "sections": {"beam": {"width": 100, "depth": 200}},
    "members": {"beam": {"nodes": ["A", "B"], "section": "beam", "material": "C24"}},
    "actions": {
        "tiles": {"kind": "permanent", "value": 1, "loads": [{"member": "beam", "q": 1.0}]},
        "snow": {"kind": "snow", "value": 1, "loads": [{"member": "beam", "q": 2.0}]},
    },
}


def texts(figure):
    """Matplotlib writes each line of text into the SVG as a comment."""
    return [
        html.unescape(text) for text in re.findall(r"<!-- (.*?) -->", render(figure, "svg", [SANS]).decode())
    ]


@pytest.fixture(scope="module")
def barn():
    return made(kingpost.example("barn"), "survey", "forces", "joints", "calculations", kind="eurocode")


def test_a_beam_s_design_moment_is_added_up_from_its_load_cases():
    report = made(kingpost.project_from_json(BEAM), "forces", "calculations", kind="eurocode")
    weight = 0.1 * 0.2 * 420 * 9.81e-3
    trace = blocks(report, "calculations", Table)[0]
    assert list(trace.headers) == ["Load case", "G1", "G0", "S1", "Factored sum"]
    assert [cell.number for cell in trace.rows[0][1:-1]] == approx([1.35, 1.35, 1.5])
    moment = (1.35 * (1 + weight) + 1.5 * 2) * 4**2 / 8
    assert [cell.number for cell in trace.rows[1][1:]] == approx([2.0, 2 * weight, 4.0, moment], rel=1e-3)
    cases = table(report, "forces", "The load cases")
    assert {row[0]: row[-1].number for row in cases.rows} == approx(
        {"G0": 2 * weight, "G1": 2, "S1": 4}, rel=1e-3
    )
    assert f"{moment:.2f}" in texts(blocks(report, "forces", Figure)[0])


@pytest.mark.parametrize(("name", "analysis"), [("church", {}), ("barn", {"second_order": True})])
def test_every_force_of_every_check_is_traced(name, analysis):
    project = kingpost.example(name)
    result = kingpost.check(revised(project, analysis=revised(project.analysis, **analysis)))
    tracer = Tracer(result)
    for check in (one for one in result.strength if one.item[1] and one.utilisation):
        trace, steps = tracer.trace(check), {step.symbol: abs(step.value) for step in check.steps}
        assert trace, (check.item, check.title)
        sums = {symbol: abs(trace.factors @ forces) for symbol, forces in trace.cases.items()}
        assert sums == approx({symbol: steps[symbol] for symbol in sums}, rel=2e-3, abs=2e-3)


def test_the_reactions_of_each_case_hold_its_loads(barn):
    for _code, _name, *cells in table(barn, "forces", "The load cases").rows:
        fx, fy, rx, *ry = (cell.number for cell in cells)
        assert (fx + rx, fy + sum(ry)) == approx((0, 0), abs=1e-6)


def test_a_decayed_section_and_a_joint_are_drawn_with_their_sizes(barn):
    drawn = texts(blocks(barn, "survey", Figure)[-1])
    assert {"180", "280", "b 172", "h 265", "decay: top 15, back 8", "h 228"} <= set(drawn)
    assert {"tv 55", "lv 300"} <= set(texts(blocks(barn, "joints", Figure)[0]))
    face = table(barn, "joints", "Every check of joint ‘left heel’").rows[0]
    strength = 1 / (np.sin(np.radians(21)) ** 2 / 2.5 + np.cos(np.radians(21)) ** 2 / 21)
    resistance = 172 * 40 * strength / np.cos(np.radians(21)) / 1000
    assert "b·tv·fc,α/cos(α) = 172·40·" in face[1]
    assert float(face[1].split()[-2]) == approx(resistance, rel=1e-3)


def test_nothing_is_printed_twice(barn):
    tables = [block for one in barn.sections for block in one.on_paper() if isinstance(block, Table)]
    assert len({str(one.rows) for one in tables}) == len(tables)
    headings = [one.text for one in blocks(barn, "calculations", Heading)]
    assert sum("queen post" in text for text in headings) == 1  # the other is its mirror image


def test_each_thing_that_is_not_checked_says_so(barn):
    *_warnings, listed = blocks(barn, "limits", Bullets)
    assert all("not checked" in item.lower() for item in listed.items)
    assert any("the connections at 'B'" in item for item in listed.items)


def test_known_forces_that_nothing_is_shown_to_hold_open_the_limits(barn):
    assert blocks(barn, "limits", Heading)[0].text == "To settle before signing"
    said = " ".join(one.text for one in blocks(barn, "limits", Callout))
    assert all(words in said for words in ("Friction alone", "a design pull of", "stands off its node"))


def test_a_heel_tells_what_a_checker_would_have_to_guess(barn):
    said = " ".join(one.text for one in blocks(barn, "joints", Paragraph))
    assert "e = (h − tv)/2 = (280 − 55)/2 = 112.5 mm" in said
    assert f"L = {1e4 / 3 / np.cos(np.radians(42)):.0f} mm" in said
    derived = table(barn, "joints", "What the more used checks of ‘right heel’")
    assert "the timber in front of the notch: 300, less 12" in [row[-1] for row in derived.rows]
    assert said.count("takes that annex's kcr") == 1
    assert sum("front face" in one.text for one in blocks(barn, "joints", Heading)) == 1
    assert any("e is 112.5 mm" in one.text for one in blocks(barn, "calculations", Paragraph))


def test_every_failing_check_of_a_joint_is_written_out():
    report = made(kingpost.example("church"), "joints", kind="eurocode")
    headings = {one.text for one in blocks(report, "joints", Heading)}
    modes = "peg shear", "relish", "splitting of the other timber"
    assert {f"Joint post foot: {mode}" for mode in modes} <= headings
    said = " ".join(one.text for one in blocks(report, "joints", Paragraph))
    assert all(words in said for words in ("stated for softwood", "assumption for oak"))
    derived = table(report, "joints", "What the more used checks of ‘post foot’")
    assert {"Fv,g", "Fv,h", "Fv,j", "Fv,k", "Fv,R"} <= {row[1] for row in derived.rows}


def test_a_long_name_is_wrapped_and_never_cut(king_post):
    name = "the node at the foot of the left rafter"
    assert label(name, 14).split() == name.split()
    report = made(rename(king_post, ("nodes", "A"), name), "survey", kind="eurocode")
    assert name in " ".join(texts(blocks(report, "survey", Figure)[0]))


def test_what_is_typed_is_not_called_assumed():
    project = Template(truss="king-post", rafters={"width": 140, "depth": 220}, snow=1.4).project()
    assert {name: one.origin for name, one in project.sections.items()} == {
        "rafters": None,
        "ties": "assumed",
        "webs": "assumed",
    }
    assert (project.roof.origin, "snow" in project.roof.note, "wind" in project.roof.note) == (
        None,
        False,
        True,
    )
    wider = typed_over(old := assumed_section(), revised(old, width=150.0))
    assert (wider.origin, wider.width, wider.depth.origin) == (None, 150, "assumed")
    both = typed_over(wider, revised(wider, depth=revised(wider.depth, mean=200.0)))
    assert (both.depth.origin, both.mean_size) == (None, (150, 200))
    assert typed_over(old, revised(old, note="to be measured")).origin == "assumed"
    oak = assumed_material()
    assert typed_over(oak, revised(oak, strength_class="D30")).origin is None


def test_a_size_typed_in_a_form_is_no_longer_assumed(qtbot):
    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QLineEdit

    from gui.forms.model_form import ModelForm

    qtbot.addWidget(form := ModelForm(Section))
    form.set_value(assumed_section())
    for key, size in (("width", "150"), ("depth", "200")):
        (entry := form.findChild(QLineEdit, key)).selectAll()
        qtbot.keyClicks(entry, size)
        qtbot.keyClick(entry, Qt.Key.Key_Return)
    assert form.value().mean_size == (150, 200)
    assert "assumed" not in str(form.value().as_json())


def test_an_adopted_fit_is_reported_while_an_input_rests_on_it(king_post, tmp_path):
    values = [31.2, 38.5, 42.0, 27.9, 35.4, 33.3]
    (path := tmp_path / "tests.csv").write_text("\n".join(["fm (MPa)", *map(str, values)]))
    tested = adopt(
        king_post, kingpost.fit(path, "fm (MPa)"), find_use(king_post, "materials.pine.fm")
    ).project
    project = rename(kingpost.project_from_json(tested.as_json()), ("materials", "pine"), "fir")
    report = made(revised(project, timeline={"built": 0, "assessed": 0, "until": 0}), "adopted", cov=0.3)
    assert "6 values from tests.csv" in blocks(report, "adopted", Facts)[0].entries[0][1]
    normal = next(row for row in table(report, "adopted", "Fits by").rows if row[0] == "Normal")
    assert normal[2].number == approx(np.mean(values))
    assert [cell.number for cell in table(report, "adopted", "The values").rows[0][:6]] == values
    assert not blocks(report, "adopted", Callout)
    assert not slips_in(project)

    def with_strength(fm):
        changed = revised(project, materials={"fir": revised(project.materials["fir"], fm=fm)})
        return made(changed, "adopted", kind="eurocode")

    edited = with_strength(revised(project.materials["fir"].fm, mean=50.0))
    assert "has been changed" in blocks(edited, "adopted", Callout)[0].text
    assert "adopted" not in [section.key for section in with_strength(30.0).sections]


def test_an_adopted_calibration_is_reported():
    # 15 mm as found and 0.4 mm a year: 23 mm after ten years takes twice the rate.
    calibrated = calibrate_to_depth(kingpost.example("barn"), "rafter foot", "top", 2036, 23).calibrated
    report = made(rename(calibrated, ("decay", "rafter foot"), "foot"), "adopted", kind="eurocode")
    zone, face, *rates = table(report, "adopted", "Mean rates").rows[0]
    assert (zone, face, [cell.number for cell in rates]) == ("foot", "top", approx([0.4, 0.8, 0.8]))
