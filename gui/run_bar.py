"""Run and Stop in one button, with the progress, the time left and a line about the run."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QWidget

from gui.follower import Follower
from gui.forms.layout import FLUSH, hbox, say
from gui.text import plain_label
from gui.theme import set_role, theme
from gui.worker import Runner
from solver.language import _, sentence

_STEPS = 1000


class RunButton(QPushButton):
    """Calls `run`, or stops the `runner` while it is running."""

    def __init__(self, runner: Runner, title: str, run: Callable[[], object]) -> None:
        super().__init__()
        self._runner, self._title = runner, title
        self.setMinimumWidth(84)
        set_role(self, "primary")
        self.clicked.connect(lambda: runner.stop() if runner.is_running else run())
        runner.started.connect(self._refresh)
        runner.finished.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        running = self._runner.is_running
        self.setText(_("Stop") if running else self._title)
        self.setIcon(theme.icon("mdi6.stop" if running else "mdi6.play", "on_accent"))


class RunBar(QWidget):
    """Starts a Follower by itself; for a bare Runner, connect `run_requested` to what starts it."""

    run_requested = Signal()

    def __init__(self, runner: Runner, title: str = "", run: Callable[[], None] | None = None) -> None:
        """`run` stands in for the Follower's own, where the page has something to do first."""
        super().__init__()
        self._runner, self._title, self._complaint = runner, title or _("Run"), ""
        self.button = RunButton(runner, self._title, self.run_requested.emit)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedWidth(110)
        self.time_left = plain_label(role="muted")
        self.status = plain_label(role="muted", wrap=True)
        set_role(self.progress, "thin")
        hbox(self.button, self.progress, self.time_left, (self.status, 1), on=self, margins=FLUSH)
        runner.started.connect(self._started)
        runner.result.connect(self._advance)
        runner.paced.connect(self._show_time_left)
        runner.failed.connect(self._failed)
        runner.finished.connect(self._finished)
        if isinstance(runner, Follower):
            self.run_requested.connect(run or runner.run)
            runner.changed.connect(self._show_staleness)
        self.time_left.hide()
        self.progress.setVisible(runner.is_running)

    def say(self, text: str, role: str = "muted") -> None:
        self.status.setText(text)
        set_role(self.status, role)

    def _started(self) -> None:
        self.progress.setRange(0, 0)
        self.say("")
        self.progress.setVisible(self._runner.is_running)

    def _advance(self, result: object) -> None:
        if (progress := getattr(result, "progress", None)) is not None:
            self.progress.setRange(0, _STEPS)
            self.progress.setValue(round(progress * _STEPS))

    def _show_time_left(self, text: str) -> None:
        say(self.time_left, sentence(text))

    def _failed(self, error: Exception) -> None:
        self._complaint = sentence(error)
        self.say(self._complaint, "error")

    def _finished(self) -> None:
        if self._runner.was_stopped:
            self.say(_("Stopped before the end."), "warning")
        self.progress.setVisible(self._runner.is_running)

    def _show_staleness(self) -> None:
        follower, text = self._runner, self.status.text()
        assert isinstance(follower, Follower)
        out_of_date = _("Out of date: an input has changed. Press {run}.", run=self._title)
        if follower.is_stale and not follower.is_busy:
            self.say(out_of_date, "warning")
        elif text == out_of_date or (text == self._complaint and not follower.error):
            self.say("")
