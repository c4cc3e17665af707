"""Keeps the answer to one question abreast of the document."""

import time
from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from PySide6.QtCore import QEvent, QObject, QTimer, Signal, SignalInstance
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.worker import Runner
from solver.language import _
from solver.project.model import Project
from solver.project.sameness import ROOF

Result = TypeVar("Result")

_PAUSE_IN_DRAG = 0.4  # s
_REST = 9  # during a drag it rests this many times as long as it worked, since it shares the interpreter


def live_is_off() -> str:
    """For a view without a RunBar, whose answer is stale and not on its way."""
    return _("Live is off: press Run.")


class WhileShown(QObject):
    """For work that takes a moment: calls `draw` on each of the `signals`, but only while `page` is in view.

    A hidden page catches up when it is shown, and so costs an edit no time.
    """

    def __init__(self, page: QWidget, draw: Callable[[], None], *signals: SignalInstance) -> None:
        super().__init__(page)
        self._page, self._draw = page, draw
        page.installEventFilter(self)
        for signal in signals:
            signal.connect(self._follow)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self._draw()
        return False

    def _follow(self) -> None:
        if self._page.isVisible():
            self._draw()


class _Question(NamedTuple):
    project: Project
    inputs: tuple[Any, ...]


class Follower(Runner, Generic[Result]):
    """Runs `work(project, *inputs())` on a thread, whenever its answer is wanted and out of date.

    A view connects `changed`, and draws `latest`, `is_stale` and `error`. A RunBar shows the rest.
    """

    changed = Signal()

    def __init__(
        self,
        document: Document,
        work: Callable[..., Result | Iterator[Result]],
        parent: QObject,
        *,
        inputs: Callable[[], tuple[Any, ...] | None] = tuple,
        reads: Collection[str] = ROOF,
        starts: Literal["always", "live", "asked"] = "live",
        ready: Callable[[], bool] = lambda: True,
        pause: float = 0.15,
        in_drag: bool = False,
        leads: bool = False,
        only_finished: bool = False,
    ) -> None:
        """
        work: gives one result, or an iterator of ever better ones. It must not touch Qt.
        parent: if it is a widget, nothing runs unasked while it is hidden.
        inputs: the further arguments of `work`, such as the year, or None while there is nothing to ask.
        reads: the keys of the project that matter to the answer.
        starts: after every change; or so while Live is on, and else when the widget is shown or Run is
            pressed; or only on `run`.
        ready: holds a start back. Call `refresh` when it, or an input that is not the document's, changes.
        pause: s without a change, before it starts by itself.
        in_drag: for short work, which follows even a drag. A run is then left to finish, or none ever would.
        leads: the one question that the others give a head start.
        only_finished: results on the way only move the RunBar; `latest` waits for the `finished` one.
        """
        super().__init__(parent, lanes=2 if leads else 1)
        self._document, self._work, self._read_inputs, self._reads = document, work, inputs, frozenset(reads)
        self._starts, self._ready, self._pause = starts, ready, 0.0 if in_drag else pause
        self._in_drag, self._leads, self._only_finished = in_drag, leads, only_finished
        self._page = parent if isinstance(parent, QWidget) else None
        self.latest: Result | None = None  # it stays, stale, until a newer one comes
        self.was_asked = False  # the latest run is the user's wish
        self._inputs: tuple[Any, ...] | None = None
        self._asked: _Question | None = None  # of the latest run
        self._answered: _Question | None = None  # of `latest`
        self._error: Exception | None = None
        self._is_complete = False  # `latest` was the last of its run
        self._has_ended = False  # what was asked ran out or was stopped, and is not asked again
        self._is_forced = False  # `run` waits for its start
        self._is_invited = False  # one run is wanted though Live is off
        self._calm_at = self._rested_at = 0.0
        self._told: tuple[object, ...] = ()
        self._wait = QTimer(self, singleShot=True)
        self._wait.timeout.connect(self._start_when_calm)
        self.result.connect(self._take)
        self.failed.connect(self._take_error)
        self.finished.connect(self._ended)
        document.opened.connect(self.forget)
        document.project_changed.connect(self._edited)
        document.year_changed.connect(self.refresh)
        document.whole.head_start_ended.connect(self.refresh)
        if starts == "live":
            document.whole.live_changed.connect(self._switched)
            document.whole.run_requested.connect(self._invite)
        if self._page:
            self._page.installEventFilter(self)

    @property
    def is_current(self) -> bool:
        """Whether `latest` answers the question as it stands, if only in part."""
        return self._stands(self._answered)

    @property
    def is_stale(self) -> bool:
        return self.latest is not None and not self.is_current

    @property
    def is_complete(self) -> bool:
        """Whether `latest` is current, and the last of its run."""
        return self._is_complete and self.is_current

    @property
    def error(self) -> Exception | None:
        """Why the question as it stands has no answer."""
        return self._error if self._error and self._stands(self._asked) else None

    @property
    def is_busy(self) -> bool:
        """It runs, or soon will."""
        return self.is_running or self._is_due()

    def run(self) -> None:
        """Starts afresh, whatever Live says, as soon as it is `ready`."""
        self._inputs, self._calm_at = self._read_inputs(), 0.0
        self._is_forced = self._inputs is not None
        self._start_when_calm()

    def stop(self) -> None:
        """It stays stopped until the question changes, or until `run`."""
        if not self._stands(self._asked):
            self._asked, self._error = self._question(), None
        self._has_ended, self._is_forced, self._is_invited = True, False, False
        super().stop()
        self._tell()

    def forget(self) -> None:
        """Drops the run and its result."""
        self.latest = self._asked = self._answered = self._error = None
        self._is_invited = self._starts == "live" and self._page is not None and self._is_shown()
        self.abandon()
        self._tell()

    def refresh(self) -> None:
        """Reads the inputs again."""
        before, self._inputs = self._inputs, self._read_inputs()
        if before is not None and before != self._inputs and not self._in_drag:
            self._put_off()
        is_awaited = self._is_shown() or self._starts == "asked" or self.was_asked
        if self.is_running and not (is_awaited and (self._in_drag or self._stands(self._asked))):
            self.abandon()
        self._schedule()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and not event.spontaneous():
            self._is_invited = self._starts == "live"
            self.refresh()
        elif event.type() == QEvent.Type.Hide:
            QTimer.singleShot(0, self, self.refresh)  # later, since the page may be in its destructor
        return False

    def _question(self) -> _Question | None:
        return None if self._inputs is None else _Question(self._document.project, self._inputs)

    def _stands(self, question: _Question | None) -> bool:
        return (
            question is not None
            and question.inputs == self._inputs
            and self._document.holds(question.project, reads=self._reads)
        )

    def _is_shown(self) -> bool:
        return self._page is None or self._page.isVisible()

    def _is_due(self) -> bool:
        if self._inputs is None or self._is_forced:
            return self._inputs is not None
        follows = self._starts == "always" or (self._starts == "live" and self._document.whole.is_live)
        is_wanted = (follows or self._is_invited) and self._is_shown()
        is_dealt_with = (self.is_running or self._has_ended) and self._stands(self._asked)
        return is_wanted and not is_dealt_with and not self.is_complete

    def _edited(self) -> None:
        self._put_off()
        self.refresh()

    def _put_off(self) -> None:
        self._calm_at = time.monotonic() + (_PAUSE_IN_DRAG if QGuiApplication.mouseButtons() else self._pause)

    def _switched(self) -> None:
        if self._document.whole.is_live:
            self._has_ended = False
        elif self.is_running:
            self.stop()
        self.refresh()

    def _invite(self) -> None:
        if self._page and self._page.isVisible():
            self._is_invited, self._has_ended = True, False
            self.refresh()

    def _seconds_to_wait(self) -> float:
        return (min(self._calm_at, self._rested_at) if self._in_drag else self._calm_at) - time.monotonic()

    def _schedule(self) -> None:
        if self._is_due():
            self._wait.start(max(round(1000 * self._seconds_to_wait()), 0))
        else:
            self._is_invited = False
        self._tell()

    def _start_when_calm(self) -> None:
        gives_way = self.is_running or (self._document.whole.has_head_start and not self._leads)
        question = self._question()
        if question and self._is_due() and self._ready() and (self._is_forced or not gives_way):
            if self._seconds_to_wait() > 0.002:
                self._schedule()
                return
            self._asked, self._error, self.was_asked = question, None, self._is_forced
            self._has_ended = self._is_forced = self._is_invited = False
            self.start(partial(self._results, question))
        self._tell()

    def _results(self, question: _Question) -> Iterator[Result]:
        """On the runner's thread."""
        began = time.thread_time()
        try:
            outcome = self._work(question.project, *question.inputs)
            yield from outcome if isinstance(outcome, Iterator) else (outcome,)
        finally:
            self._rested_at = time.monotonic() + _REST * (time.thread_time() - began)

    def _take(self, result: Any) -> None:
        if self._only_finished and not result.finished:
            return
        self.latest, self._answered, self._is_complete = result, self._asked, False
        self._tell()

    def _take_error(self, error: Exception) -> None:
        self._error = error
        if self.error:  # what a failed run showed on its way is not to be trusted
            self.latest = self._answered = None

    def _ended(self) -> None:
        if self.ran_out:
            self._has_ended = True
            self._is_complete |= self._answered is self._asked
        self._schedule()

    def _tell(self) -> None:
        state = id(self.latest), self.error, self.is_current, self.is_complete, self.is_running, self.is_busy
        if state != self._told:
            self._told = state
            self.changed.emit()
