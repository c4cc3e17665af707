"""Keeps the document's results abreast of its edits."""

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication

from gui import jobs
from gui.document import Document
from gui.follower import Follower
from gui.inspected import update_decay
from gui.jobs import Estimate
from gui.places import settings
from gui.worker import Runner
from solver.errors import KingpostError, NoResultError, Notice, Unchecked
from solver.language import _
from solver.probability.settings import Settings
from solver.project.model import Project
from solver.questions.compliance import Compliance
from solver.structure.at_means.result import FrameResult

_HEAD_START = 600  # ms that the first curve has at most


class Live(QObject):
    """Forces and the Eurocode check follow even a drag; problems and reliability wait for a pause.

    After a single edit the first curve has a head start on the rest, since all share one interpreter.
    """

    changed = Signal()
    notices_changed = Signal()

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        document.set_live(settings().value("live", True, bool) is True)
        self.is_ready = False
        self.options = Settings()
        self._estimate: Estimate | None = None  # the latest, which says what its assessment is worth
        self._preparation = Runner(self)
        self._head_start = QTimer(self, singleShot=True)
        self._head_start.timeout.connect(partial(document.set_head_start, False))
        follow = partial(Follower, document, parent=self, pause=0.0, starts="always")
        solving = partial(follow, ready=lambda: self.is_ready)
        self.runner = solving(self._estimates, inputs=lambda: (self.options,), starts="live", leads=True)
        self._frames = solving(jobs.solve_frame, inputs=lambda: (document.year,), in_drag=True)
        self._checks = solving(jobs.Checking(), inputs=lambda: (document.year,), in_drag=True)
        # Any edit may raise or settle a problem, even one of a note.
        self._problems = follow(jobs.find_problems, inputs=lambda: (document.project,))
        shown = document.in_view
        inspections = Follower(
            shown, update_decay, self, inputs=self._decay_inputs, starts="always", pause=0.0
        )
        self._preparation.finished.connect(self._prepared)
        self._frames.result.connect(self._frame_solved)
        self._frames.failed.connect(self._frame_failed)
        self._checks.result.connect(document.set_check)
        self._checks.failed.connect(self._check_failed)
        inspections.result.connect(shown.set_updated_decay)
        self.runner.result.connect(self._estimated)
        self.runner.failed.connect(self._run_failed)
        self.runner.changed.connect(self._run_changed)
        for signal in (self._checks.result, self._problems.result, document.opened):
            signal.connect(self.notices_changed)
        document.roof_changed.connect(self._roof_edited)

    @property
    def is_on(self) -> bool:
        return self._document.is_live

    @property
    def error(self) -> KingpostError | None:
        """Why this project has no assessment."""
        return _refusal(self.runner.error) if self.runner.error else None

    @property
    def is_quick(self) -> bool:
        latest = self._estimate
        return latest is not None and latest.is_quick and latest.assessment is self._document.assessment

    @property
    def is_current(self) -> bool:
        """Whether the document's assessment is of the project as it stands."""
        assessment = self._document.assessment
        return assessment is not None and self._document.holds(assessment.project)

    @property
    def compliance(self) -> Compliance | None:
        """That of the document's assessment; None in the moment after a first curve."""
        assessment, latest = self._document.assessment, self._estimate
        is_unchecked = latest is not None and not latest.is_checked and latest.assessment is assessment
        return None if assessment is None or is_unchecked else assessment.compliance

    @property
    def is_busy(self) -> bool:
        return self._preparation.is_running or self.runner.is_busy

    def notices(self) -> list[Notice]:
        """Everything to be said about the project as it stands, the gravest first."""
        document = self._document
        if not document.project.nodes:
            return []  # an empty sheet is no fault
        found = list(self._problems.latest or ())
        error = document.frame_error or self.error
        if error and not any(notice.level == "error" for notice in found):
            found.append(Notice("error", str(error), error.items))
        for result in (document.frame, document.assessment):
            if result is not None and document.holds(result.project):
                found += result.notices
        if check := document.current_check:
            found += [one for one in check.notices if one.level == "warning" or isinstance(one, Unchecked)]
        return sorted({notice.message: notice for notice in found}.values(), key=_rank)

    def prepare(self) -> None:
        self._preparation.call(jobs.prepare)
        self.changed.emit()

    def run(self) -> None:
        self.runner.run()
        self._document.run_requested.emit()

    def close(self) -> None:
        self.is_ready = False
        for runner in self.findChildren(Runner):
            runner.stop()
        self._head_start.stop()

    def set_on(self, is_on: bool) -> None:
        settings().setValue("live", is_on)
        self._document.set_live(is_on)
        self.changed.emit()

    def set_options(self, options: Settings) -> None:
        if options != self.options:
            self.options = options
            if self.is_on or self.runner.is_running:
                self.runner.run()

    def _estimates(self, project: Project, options: Settings) -> Iterator[Estimate]:
        """A run that nobody asked for leaves one core for drawing."""
        threads = None if self.runner.was_asked else max((os.cpu_count() or 1) - 1, 1)
        return jobs.estimate(project, replace(options, threads=threads))

    def _decay_inputs(self) -> tuple[()] | None:
        shown = self._document.in_view
        return () if shown.updated_decay.is_behind(shown.project) else None

    def _prepared(self) -> None:
        self.is_ready = not self._preparation.was_stopped
        if self.is_ready:
            for follower in self.findChildren(Follower):
                follower.refresh()
        self.changed.emit()

    def _roof_edited(self) -> None:
        is_coming = self.is_ready and self.runner.is_busy and not QGuiApplication.mouseButtons()
        self._head_start.start(_HEAD_START if is_coming else 0)
        self._document.set_head_start(is_coming)
        self.changed.emit()

    def _run_changed(self) -> None:
        if self._head_start.isActive() and (self.runner.is_current or not self.runner.is_busy):
            self._head_start.start(min(round(1000 * jobs.PAINTING), self._head_start.remainingTime()))
        self.changed.emit()

    def _frame_solved(self, frame: FrameResult) -> None:
        self._document.set_frame(frame)
        if self._frames.is_current:
            self.notices_changed.emit()

    def _frame_failed(self) -> None:
        if error := self._frames.error:
            self._document.set_frame(None, _refusal(error))
            self.notices_changed.emit()

    def _check_failed(self) -> None:
        if error := self._checks.error:
            self._document.set_check(None, _refusal(error))

    def _estimated(self, estimate: Estimate) -> None:
        self._estimate = estimate
        if estimate.assessment is not self._document.assessment:
            self._document.set_assessment(estimate.assessment)
            self.notices_changed.emit()
        else:
            self.changed.emit()

    def _run_failed(self) -> None:
        if self.is_current:  # what a failed run showed on its way is not to be trusted
            self._document.set_assessment(None)
        self.notices_changed.emit()


def _rank(notice: Notice) -> tuple[int, bool]:
    """What this roof leaves unchecked comes before what is assumed of any roof."""
    return ("error", "warning", "assumption").index(notice.level), not isinstance(notice, Unchecked)


def _refusal(error: Exception) -> KingpostError:
    if isinstance(error, KingpostError):
        return error
    return NoResultError(_("a fault in Kingpost ended the analysis"))
