import pytest
from PySide6.QtCore import Qt

from gui.document import Document
from gui.sensitivity.page import SensitivityPage
from gui.worker import join_all
from solver.project.model import Project
from solver.questions.parameters import parameter
from tests.methods.bars import bars, exact_beta, lognormal

PATIENCE = 120_000  # ms; the kernel may have to compile


@pytest.fixture
def document():
    return Document(bars(years=3))


@pytest.fixture
def page(qtbot, document):
    page = SensitivityPage(document)
    qtbot.addWidget(page)
    page.resize(1200, 700)
    page.show()
    yield page
    page.hide()
    join_all()


def test_the_chart_follows_an_edit(qtbot, page, document):
    view = page.influence
    qtbot.waitUntil(lambda: view.result is not None, timeout=PATIENCE)
    assert [bar.name for bar in view.sources.bars] == [
        "Coming years' ‘pull’",
        "Strength and stiffness of ‘0’",
    ]
    assert view.year.value() == 2002
    document.apply(
        "Load", lambda project: parameter(project, "actions/pull/value/mean").with_value(project, 60)
    )
    assert view.sources.is_stale
    qtbot.waitUntil(lambda: not view.sources.is_stale, timeout=PATIENCE)
    assert view.result.beta == pytest.approx(exact_beta(load=lognormal(60, 0.3)), abs=1e-3)
    view.changes.picked.emit(0)
    assert page.currentWidget() is page.sweep
    assert page.sweep.input.currentText() == view.changes.bars[0].name


def test_a_sweep_by_keys(qtbot, page, document):
    view = page.sweep
    page.setCurrentWidget(view)
    view.choose("materials/wood/ft0/mean")
    view.values.setText("18 many")
    with qtbot.waitSignal(view.runner.finished, timeout=PATIENCE):
        qtbot.keyClick(view.values, Qt.Key.Key_Return)
    assert "many" in view.run_bar.status.text()
    assert not view.runner.is_running
    view.values.setText("18, 22,5")
    with qtbot.waitSignal(view.runner.finished, timeout=PATIENCE):
        qtbot.keyClick(view.values, Qt.Key.Key_Return)
    assert [curve.name for curve in view.plot.curves] == ["18 MPa", "22.5 MPa"]
    document.apply("Title", lambda project: project.model_copy(update={"title": "Another"}))
    assert not view.plot.is_stale
    document.apply(
        "Decay",
        lambda project: project.model_copy(
            update={"analysis": project.analysis.model_copy(update={"target": 2.0})}
        ),
    )
    assert view.plot.is_stale
    assert view.values.text() == "18, 22,5"


def test_an_empty_project_is_told_what_it_lacks(qtbot, page, document):
    with qtbot.waitSignal(page.influence.runner.failed, timeout=PATIENCE):
        document.open(Project())
    assert "member" in page.influence.run_bar.status.text()
    assert not page.influence.sources.bars
