"""Planning and comparing repairs with mouse and keys."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLineEdit

from gui.document import Document
from gui.forms.model_form import KindForms
from gui.repairs.page import RepairsPage
from kingpost import example, project_from_json
from solver.project.model import Project
from solver.project.repairs import KINDS
from tests.gui_fixtures import PATIENCE
from tests.repairs.roofs import tie
from tests.repairs.test_drawn import BARN

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def desk(qtbot):
    document = Document(tie())
    page = RepairsPage(document)
    qtbot.addWidget(page)
    page.resize(1280, 650)
    page.show()
    return document, page, page.inspector


def add(page, kind):
    page.kinds.actions()[list(KINDS).index(kind)].trigger()


def enter(qtbot, inspector, key, text):
    (entry,) = [one for one in inspector.findChildren(QLineEdit, key) if one.isVisible()]
    entry.selectAll()
    qtbot.keyClicks(entry, text)
    qtbot.keyClick(entry, Qt.Key.Key_Return)


def test_two_repairs_are_added_combined_and_compared(qtbot, desk):
    document, page, inspector = desk
    for kind, cost in (("dry", "400"), ("replace", "900")):
        qtbot.mouseClick(page.add_scenario, LEFT)
        enter(qtbot, inspector, "name", KINDS[kind][1])
        add(page, kind)
        enter(qtbot, inspector, "year", "4")
        enter(qtbot, inspector, "cost", cost)
    box = page.plan.visualItemRect(page.plan.item(0, 4))
    qtbot.mouseClick(page.plan.viewport(), LEFT, pos=QPoint(box.left() + 10, box.center().y()))
    assert document.project.scenarios["Replace a member"].repairs == ("replace a member", "stop the water")
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        qtbot.mouseClick(page.run_bar.button, LEFT)
    assert [curve.name for curve in page.plot.curves] == ["Do nothing", "Stop the water", "Replace a member"]
    assert page.table.topLevelItem(2).text(1) == "1 300"
    assert page.verdict.text().startswith("‘Stop the water’ is the cheapest")
    assert "Repair first: member ‘tie’" in page.advice.text()
    qtbot.mouseClick(page.plan.viewport(), LEFT, pos=page.plan.visualItemRect(page.plan.item(0, 0)).center())
    qtbot.mouseClick(page.delete, LEFT)
    assert list(document.project.repairs) == ["replace a member"]
    assert (page.plot.is_stale, page.advice.property("role")) == (True, "stale")
    document.history.undo()
    assert not page.plot.is_stale
    assert page.advice.property("role") in ("warning", "error")
    assert page.table.headerItem().textAlignment(0) & Qt.AlignmentFlag.AlignLeft


def test_every_kind_has_a_form_that_says_what_it_assumes_or_lacks(desk):
    document, page, inspector = desk
    page.reviewer.stop()
    document.set_live(False)
    for kind in KINDS:
        document.open(example("barn"))
        add(page, kind)
        assert inspector.form.findChild(KindForms).forms[kind].value().kind == kind
        assert (
            "still wet" if kind in ("plates", "flitch", "sister") else " in 2026: "
        ) in inspector.form.assumed.text()
    add(page, "rod")
    document.select([("scenarios", page.current.scenario)])
    assert inspector.form.contents.text().startswith("Repairs: change the attic’s use, add a rod.")


def test_a_joint_is_mended_and_a_splice_gets_its_bolts(qtbot, desk):
    document, page, inspector = desk
    document.open(project_from_json(BARN))

    def reviewed():
        qtbot.waitUntil(lambda: page.reviewer.is_complete, timeout=PATIENCE)
        return page.standing.text()

    add(page, "joint")
    assert "left heel, front face" in (before := reviewed())
    enter(qtbot, inspector, "notch", "60")
    assert reviewed() != before
    assert document.project.repairs["mend a joint"].becomes.notch == 60
    add(page, "splice")
    enter(qtbot, inspector, "to", "1.7")
    reviewed()
    page.tabs.setCurrentIndex(2)
    assert "grade 4.6" in page.scenario.work.toPlainText()
    assert page.scenario.sketch.figure.dimensions
    qtbot.mouseClick(page.scenario.enter, LEFT)
    assert document.project.repairs["replace an end"].bolts


def test_an_empty_project_is_told_what_it_lacks(desk):
    document, page, _ = desk
    document.open(Project())
    add(page, "dry")
    assert "timeline" in page.propose_bar.status.text()
