"""The one class that follows a question."""

import threading

import pytest
from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.follower import Follower
from gui.run_bar import RunBar
from solver.errors import NoResultError
from solver.project.edits import revised
from solver.project.sameness import ROOF
from tests.gui_fixtures import PATIENCE


class Bench:
    """A page whose question is the project's target."""

    def __init__(self, qtbot, **options):
        self.qtbot, self.document, self.page = qtbot, Document(), QWidget()
        self.runs, self.go_on = [], threading.Event()
        self.go_on.set()
        self.follower = Follower(self.document, self.work, self.page, pause=0.0, **options)
        self.bar = RunBar(self.follower)
        self.bar.setParent(self.page)
        qtbot.addWidget(self.page)

    def work(self, project, *inputs):
        self.runs.append(project.analysis.target)
        yield "rough"
        while not self.go_on.wait(0.005):
            yield "rough"
        if project.analysis.target == 5:
            raise NoResultError("too high")
        yield project.analysis.target, *inputs

    def aim(self, target):
        self.document.apply("Target", lambda one: revised(one, analysis={"target": target}))

    def settled(self):
        self.qtbot.waitUntil(lambda: not self.follower.is_busy, timeout=PATIENCE)
        return self.follower.latest


@pytest.fixture
def bench(qtbot):
    bench = Bench(qtbot, reads=ROOF - {"design"})
    bench.aim(3)
    assert (bench.settled(), bench.runs) == (None, [])  # hidden
    bench.page.show()
    assert bench.settled() == (3,)
    return bench


def test_only_an_edit_of_what_it_reads_asks_again(bench):
    bench.document.apply("Other", lambda one: revised(one, title="Barn", design={"expression": "6.10ab"}))
    assert (bench.follower.is_complete, bench.follower.is_busy) == (True, False)
    bench.aim(3.5)
    bench.aim(4)
    assert bench.follower.is_stale
    assert (bench.settled(), bench.runs) == ((4,), [3, 4])


def test_with_live_off_it_goes_stale_and_waits_for_run(bench):
    bench.document.set_live(False)
    bench.aim(4)
    assert (bench.settled(), bench.follower.is_stale) == ((3,), True)
    assert bench.bar.status.text().startswith("Out of date")
    bench.document.history.undo()
    assert (bench.follower.is_complete, bench.bar.status.text()) == (True, "")
    bench.aim(4)
    bench.document.run_requested.emit()
    assert bench.settled() == (4,)


def test_with_live_off_showing_a_page_asks_once(bench):
    bench.page.hide()
    bench.aim(4)
    bench.document.set_live(False)
    bench.page.show()
    assert bench.settled() == (4,)
    bench.aim(3.5)
    assert (bench.settled(), bench.runs) == ((4,), [3, 4])


def test_a_stopped_run_stays_stopped_but_a_hidden_one_resumes(bench, qtbot):
    bench.go_on.clear()
    bench.aim(4)
    qtbot.waitUntil(lambda: bench.follower.is_current, timeout=PATIENCE)
    bench.page.hide()
    assert (bench.settled(), bench.follower.is_complete) == ("rough", False)
    bench.page.show()
    qtbot.waitUntil(lambda: len(bench.runs) == 3, timeout=PATIENCE)
    bench.bar.button.click()
    bench.document.apply("Title", lambda one: revised(one, title="Barn"))
    assert (bench.follower.is_busy, bench.bar.status.text()) == (False, "Stopped before the end.")
    bench.go_on.set()
    bench.bar.button.click()
    assert bench.settled() == (4,)


def test_a_failure_withdraws_the_result_and_is_of_one_question(bench):
    bench.aim(5)
    assert (bench.settled(), bench.bar.status.text()) == (None, "Too high.")
    bench.aim(4)
    assert (bench.follower.error, bench.bar.status.text()) == (None, "")


def test_a_study_runs_only_when_asked_and_is_keyed_on_its_inputs(qtbot):
    seeds = [1]
    bench = Bench(qtbot, starts="asked", inputs=lambda: (seeds[-1],))
    bench.page.show()
    bench.aim(3)
    assert bench.settled() is None
    bench.follower.run()
    bench.page.hide()
    assert bench.settled() == (3, 1)
    seeds.append(2)
    bench.follower.refresh()
    assert (bench.follower.is_stale, bench.follower.is_busy) == (True, False)
