"""An annex in a project: overruling, saving, an office's own file, and the page."""

import json

import pytest
from PySide6.QtWidgets import QFileDialog
from pytest import approx

import kingpost
from gui.document import Document
from gui.site.page import SitePage
from solver.project.design import Design
from solver.project.edits import rename, revised

AUSTRIA = {
    "code": "AT",
    "name": "<b>Austria",
    "ground_snow": [{"mark": "two sources", "rules": {"old 2": "(0.642*2 + 0.009)*(1 + (A/728)^2)"}}],
    "values": [{"rules": {"gamma_m.glulam": 1.4}}, {"above": 1000, "rules": {"durations.snow": "long"}}],
}


def barn(design, **roof):
    content = kingpost.example("barn").as_json()
    own = {key: value for key, value in (content["roof"] | roof).items() if value is not None}
    return kingpost.project_from_json(content | {"design": design, "roof": own})


def test_an_overruling_survives_even_where_it_is_the_recommended_value():
    own = {"annex": "IT", "kcr": 0.67, "gamma_m": {"solid": 1.3}, "factors": {"gamma_g2": None}}
    project = rename(barn(own), ("members", "tie"), "beam")
    assert project.as_json()["design"] == own
    assert kingpost.project_from_json(json.loads(json.dumps(project.as_json()))) == project
    design = revised(project.design, annex="DE")
    assert (design.kcr, design.gamma_m.glulam, design.durations.snow) == (0.67, 1.3, "short")
    assert revised(design, annex="IT").restored().as_json() == {"annex": "IT"}
    assert revised(design, annex=None) == Design()
    assert kingpost.site(project).as_json()["values"]["gamma_m.solid"] == {
        "value": 1.3,
        "mark": "set by the engineer",
        "note": "in place of 1.5",
    }


def test_the_roof_follows_the_site_until_it_is_overruled():
    site = {"altitude": 620, "snow_zone": 2, "wind_zone": 3}
    project = barn({"annex": "DE", "site": site}, ground_snow=None, wind_speed=None)
    assert (project.roof.ground_snow, project.roof.wind_speed) == (approx(2.16), 27.5)
    assert kingpost.site(project, snow_zone="1").project.roof.ground_snow == approx(1.10)
    low = kingpost.site(barn({"annex": "DE", "site": site}, ground_snow=1.0), altitude=1380)
    assert (low.ground_snow, low.lines["ground_snow"].mark) == (1.0, "set by the engineer")
    assert (low.project.design.psi.snow_0, low.project.design.durations.snow) == (0.7, "medium")
    assert any("below the 7.89 of the annex" in one.message for one in kingpost.check(low.project).notices)


def test_an_offices_annex_travels_in_the_project(command, tmp_path):
    (annex := tmp_path / "austria.json").write_text(json.dumps(AUSTRIA), encoding="utf-16")
    kingpost.save_project(barn({}), path := tmp_path / "barn.kingpost")
    place = "--snow-zone", "old 2", "--altitude", 728
    assert command("site", "--annex-file", annex, *place, "--project", path, "--output", path).code == 0
    annex.unlink()
    found = command("site", "--project", path, "--json").json
    assert (found["ground_snow"], found["marks"]["ground_snow"]) == (approx(2.586), "the office’s file")
    assert kingpost.load_project(path).design.gamma_m.glulam == 1.4
    with pytest.raises(kingpost.InputError, match=r"there is no annex 'AT'.*load an office’s annex file"):
        barn({"annex": "AT"})


def test_a_saved_copy_means_the_same(command, tmp_path):
    place = "--snow-zone", "E", "--wind-zone", 3, "--altitude", 1200, "--json"
    shipped = command("site", "--country", "FR", "--save-annex", tmp_path / "own.json", *place).json
    copied = command("site", "--annex-file", tmp_path / "own.json", *place).json
    for key in ("ground_snow", "peak_pressure"):
        assert copied[key] == shipped[key]
    assert [one["value"] for one in copied["values"].values()] == [
        one["value"] for one in shipped["values"].values()
    ]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"ground_snow": [{"rules": {"1": "open(A)"}}]}, "'open' is not a function"),
        ({"ground_snow": [{"rules": {"1": "0.5 + H/100"}}]}, "It may use A"),
        ({"ground_snow": [{"rules": {"1": [[500, 1], [200, 2]]}}]}, "must rise in altitude"),
        ({"values": [{"rules": {"gamma_m.solids": 1.3}}]}, "did you mean 'gamma_m.solid'"),
        ({"values": [{"above": 800, "rules": {"gamma_m.solid": 0.5}}]}, "solid: must be 1 or more"),
        ({"exposure": [{"rules": {"flat": 2}}]}, "'terrains' must name"),
    ],
)
def test_a_faulty_annex_is_refused(tmp_path, change, words):
    (path := tmp_path / "annex.json").write_text(json.dumps(AUSTRIA | change))
    with pytest.raises(kingpost.InputError, match=words):
        kingpost.site(annex_file=path)


def test_the_page(qtbot, tmp_path, monkeypatch):
    page = SitePage(document := Document(barn({})))
    qtbot.addWidget(page)
    page.show()

    def choose(name, text):
        choice = page.form.field(name).choice
        choice.setCurrentIndex(choice.findText(text))

    def enter(field, text):
        field.entry.selectAll()
        qtbot.keyClicks(field.entry, f"{text}\r")

    assert "No national annex" in page.sheet.toPlainText()
    choose("annex", "Germany")
    choose("site.snow_zone", "2")
    enter(page.form.field("site.altitude"), 620)
    assert document.project.roof.ground_snow == approx(2.16)
    assert page.charts.plots[0].chart.series[-1].y == approx([2.16])
    enter(page.choices.design.field("gamma_m.glulam"), 1.25)
    assert page.choices.marks["gamma_m.glulam"].text() == "set by the engineer: in place of 1.3"
    choose("annex", "Great Britain")
    enter(page.form.field("site.wind_zone"), 20)
    assert document.project.roof.wind_speed == approx(32.4)
    site = {"altitude": 620, "wind_zone": "20"}
    assert document.project.as_json()["design"] == {"annex": "GB", "site": site, "gamma_m": {"glulam": 1.25}}
    (path := tmp_path / "annex.json").write_text(json.dumps(AUSTRIA))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    page.load.click()
    page.choices.restore.click()
    choose("site.snow_zone", "old 2")
    assert (document.project.design.gamma_m.glulam, document.project.design.site.snow_zone) == (1.4, "old 2")
    assert page.sheet.toPlainText().startswith("<b>Austria, 620 m")
