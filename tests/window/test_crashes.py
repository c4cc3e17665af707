import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from PySide6.QtWidgets import QWidget

from gui import autosave
from gui.banner import Banner
from gui.document import Document
from gui.faults import FaultHandler
from gui.files import Files
from gui.worker import join_all
from solver.project.edits import revised
from solver.project.file import load_project, save_project

ROOT = Path(__file__).parents[2]

# Edits without a pause, and titles the project with the time of each edit.
EDITING = """
import os, sys, time
from pathlib import Path
from PySide6.QtCore import QTimer
from gui import autosave, session
from gui.window import Window
from solver.project.edits import revised

autosave.DELAY = 100
application = session.create_application()
window = Window()
window.files.open(Path(sys.argv[1]))

def hang(descriptor):
    print("saving", flush=True)
    time.sleep(600)

def edit():
    window.document.apply("Edit", lambda project: revised(project, title=str(time.time())))
    has_draft = window.autosave.file.exists()
    if has_draft and sys.argv[2] == "saving":
        with window.autosave._writing:
            os.fsync = hang
            window.files.save()
    elif has_draft:
        print("editing", flush=True)

timer = QTimer(interval=20)
timer.timeout.connect(edit)
timer.start()
application.exec()
"""


class Desk(QWidget):
    """Just the parts of a window that keep drafts, since a whole one is slow to build."""

    def __init__(self):
        super().__init__()
        self.document, self.banner = Document(parent=self), Banner()
        self.files = Files(self.document, self)
        self.autosave = autosave.Autosave(self.document, self.files, self.banner, self)
        self.autosave.offer_orphans()

    def closeEvent(self, event):
        self.document.history.blockSignals(True)
        self.autosave.close()
        self.banner.close()


@pytest.fixture
def open_desk(qtbot):
    desks = []
    yield lambda: desks.append(Desk()) or desks[-1]
    for desk in desks:
        desk.close()


def retitle(window, title):
    window.document.apply("Title", lambda project: revised(project, title=title))


def crash(window):
    """Leaves the draft behind without its lock."""
    join_all()  # a crashed process writes nothing later
    window.autosave.flush()
    window.autosave._locks.pop(window.autosave.file).unlock()


@pytest.mark.parametrize("moment", ["editing", "saving"])
def test_a_killed_process_loses_no_file_and_hardly_any_work(open_window, king_post, tmp_path, moment):
    path = tmp_path / "roof.kingpost"
    save_project(king_post, path)
    command, environment = [sys.executable, "-c", EDITING, path, moment], {"QT_QPA_PLATFORM": "offscreen"}
    with subprocess.Popen(command, cwd=ROOT, env=os.environ | environment, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline().strip() == moment.encode()
        finally:
            process.kill()
            killed = time.time()
    assert load_project(path) == king_post
    window = open_window()
    assert "unsaved work on roof" in window.banner.label.text()
    window.banner.buttons["Recover"].click()
    recovered = window.document.project
    assert killed - float(recovered.title) + autosave.DELAY / 1000 < 30
    assert revised(recovered, title=king_post.title) == king_post
    assert window.isWindowModified()
    assert window.files.save()
    assert load_project(path) == recovered


def test_windows_leave_each_others_drafts_alone(open_desk, home):
    first = open_desk()
    retitle(first, "First")
    first.autosave.flush()
    second = open_desk()
    assert not second.banner.isVisible()
    retitle(second, "Second")
    crash(first)
    crash(second)
    third, fourth = open_desk(), open_desk()
    assert not fourth.banner.isVisible()
    third.banner.buttons["Discard"].click()
    third.banner.close_button.click()
    third.close()
    assert len(list(home.glob("recovery/*.json"))) == 1
    fourth.autosave.offer_orphans()
    fourth.banner.buttons["Recover"].click()
    assert fourth.document.project.title in ("First", "Second")
    assert list(home.glob("recovery/*.json")) == [fourth.autosave.file]


def test_saving_and_an_orderly_end_leave_no_draft(open_window, qtbot, home, tmp_path):
    window = open_window()
    retitle(window, "Mine")
    qtbot.waitUntil(window.autosave.file.exists, timeout=30_000)
    window.files.save_to(tmp_path / "roof.kingpost")
    qtbot.waitUntil(lambda: not window.autosave.file.exists())
    window.close()
    assert not list(home.glob("recovery/*"))


def test_a_damaged_draft_is_named_and_kept(open_desk, home):
    draft = home / "recovery" / "old.json"
    draft.parent.mkdir()
    draft.write_text("[1]")
    assert "cannot be recovered" in open_desk().banner.label.text()
    assert draft.exists()


def test_an_unexpected_error_is_shown_and_loses_nothing(open_desk, home):
    window = open_desk()
    retitle(window, "Mine")
    FaultHandler(window).handle(KeyError, KeyError("<b>"), None)
    assert window.banner.isVisible()
    assert "KeyError: '<b>'" in window.banner.label.text()
    assert autosave.Draft.read(window.autosave.file).project == window.document.project
    assert "KeyError" in (home / "errors.log").read_text()
