import json
import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QWidget

from gui.document import Document
from gui.limit_states.page import LimitStatesPage
from solver.project.file import save_file
from solver.project.problem_file import load_problem
from tests.gui_fixtures import PATIENCE
from tests.probability.cases import problem, tail

CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def page(qtbot):
    page = LimitStatesPage(Document())
    qtbot.addWidget(page)
    page.show()
    page.activateWindow()
    QApplication.processEvents()
    return page


@pytest.fixture
def settled(qtbot, page):
    def settled():
        qtbot.waitUntil(lambda: not page.runner.is_busy, timeout=PATIENCE)
        return page.view.result

    return settled


@pytest.fixture
def enter(qtbot):
    def enter(part, name, text):
        entry = next(child for child in part.findChildren(QWidget, name) if hasattr(child, "selectAll"))
        entry.setFocus()
        entry.selectAll()
        qtbot.keyClicks(entry, text)
        qtbot.keyClick(entry, Qt.Key.Key_Return)

    return enter


def choose(part, name, text):
    box = part.findChild(QWidget, name)
    box.setCurrentIndex(box.findText(text))


def opened(page, folder, typed):
    save_file(typed, folder / "problem.json")
    page.open(folder / "problem.json")


def test_a_problem_is_typed_solved_saved_and_remembered(qtbot, page, settled, enter, tmp_path):
    page.buttons["New"].click()
    page.options.method.setCurrentIndex(page.options.method.findData("form"))
    for name, mean in (("R", "10"), ("S", "5")):
        qtbot.mouseClick(page.variables.add, Qt.MouseButton.LeftButton)
        enter(page.variables, "name", name)
        enter(page.variables, "value", mean)
        enter(page.variables, "value.cov", "0.2")
    page.limit_states.add.click()
    enter(page.limit_states, "formula", "R - S")
    assert settled().probability.beta == pytest.approx(math.sqrt(5))
    assert "β = 2.24" in page.view.headline.text()
    assert [(bar.name, bar.text) for bar in page.view.importance.bars] == [
        ("R", "80.0\u00a0%"),
        ("S", "20.0\u00a0%"),
    ]

    page.dependences.add.click()
    enter(page.dependences, "value", "0.5")
    assert page.view.importance.is_stale
    assert settled().probability.beta == pytest.approx(5 / math.sqrt(3))
    choose(page.dependences, "kind", "Gumbel copula")
    choose(page.dependences, "rotation", "270°")
    enter(page.variables, "name", "load")
    page.save_to(tmp_path / "mine.json")
    saved = json.loads((tmp_path / "mine.json").read_text())
    assert saved["limit_states"] == {"g1": "R - load"}
    assert saved["copulas"] == [
        {"between": ["R", "load"], "family": "gumbel", "parameter": 1.5, "rotation": 270}
    ]

    enter(page, "title", "Not yet saved")
    again = LimitStatesPage(Document())
    qtbot.addWidget(again)
    assert (again.draft.problem.title, again.name.text()) == ("Not yet saved", "mine.json (changed)")
    qtbot.keyClick(page.title, Qt.Key.Key_S, CONTROL)
    assert load_problem(tmp_path / "mine.json").title == "Not yet saved"


def test_systems_and_undo(qtbot, page, settled, enter, tmp_path):
    opened(page, tmp_path, problem(3, "2 - x0", "2 - x1", "3 - x2"))
    choose(page.system, "system", "all of them fail")
    assert settled().probability.pf == pytest.approx(tail(2) ** 2 * tail(3), rel=0.06)
    assert len(page.view.history.table()) > 2
    enter(page.system, "system.words", "g2 or (g0 and g9)")
    assert "'g9' is not a limit state" in page.system.complaint.text()
    enter(page.system, "system.words", "g2 or (g0 and g1)")
    assert settled().probability.pf == pytest.approx(tail(2) ** 2 + tail(3), rel=0.06)
    assert page.view.components.topLevelItemCount() == 3
    page.buttons["New"].click()
    assert page.view.result is None
    qtbot.keyClick(page.variables.table, Qt.Key.Key_Z, CONTROL)
    assert page.system.words.text() == "g2 or (g0 and g1)"


def test_mistakes_are_explained_and_leave_no_result(page, settled, enter, tmp_path):
    correlation = [["x0", "x1", 0.9], ["x0", "x2", 0.9], ["x1", "x2", 0.3]]
    opened(page, tmp_path, problem(3, "3 - x0", correlation=correlation))
    assert settled() is None
    assert "'x0', 'x1' and 'x2'" in page.run_bar.status.text()
    page.repair.click()
    assert settled().probability.pf == pytest.approx(tail(3), rel=0.06)
    enter(page.limit_states, "formula", "3 - y")
    assert settled() is None
    assert "'y' is not a variable" in page.run_bar.status.text()
    enter(page.variables, "name", "x1")
    assert "taken" in page.variables.form.complaints()["name"]
    page.open(tmp_path / "absent.json")
    assert "Could not open" in page.banner.label.text()
    assert page.draft.problem.limit_states == {"g0": "3 - y"}


def test_a_long_run_can_be_stopped(qtbot, page, tmp_path):
    opened(page, tmp_path, problem(1, "7 - x0"))
    page.options.method.setCurrentIndex(page.options.method.findData("mc"))
    qtbot.waitUntil(lambda: "No failure found" in page.view.headline.text(), timeout=PATIENCE)
    page.run_bar.button.click()
    assert not page.runner.is_running
    assert page.view.standing.text().startswith("Provisional")
