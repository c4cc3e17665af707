"""What the pages of questions share, and the page of one that needs no form of its own."""

from collections.abc import Iterator
from typing import Generic, NamedTuple, Protocol

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.follower import Follower, Result
from gui.forms.layout import call_now_and_on, split, vbox
from gui.run_bar import RunBar
from gui.views.chart import ChartBrowser
from gui.views.sheet import Sheet
from solver.project.model import Project
from solver.views.model import Chart, View
from solver.views.registry import QUESTIONS, Question


class Fading(Protocol):
    def set_stale(self, stale: bool) -> None: ...


class ResultPage(QWidget, Generic[Result]):
    """Draws each answer of its `runner` once. A subclass makes the runner and its widgets, then `follow`s."""

    runner: Follower[Result]

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.result: Result | None = None  # the one that is drawn

    def follow(self, *fading: Fading) -> None:
        """The `fading` widgets turn grey while the result is stale."""
        self._fading = fading
        self.display(None)
        call_now_and_on(self._draw, self.runner.changed)

    def display(self, result: Result | None) -> None:
        raise NotImplementedError

    def show_state(self, is_stale: bool) -> None:
        """After every change of the runner, for whatever else depends on it."""

    def _draw(self) -> None:
        if self.runner.latest is not self.result:
            self.result = self.runner.latest
            self.display(self.result)
        for widget in self._fading:
            widget.set_stale(self.runner.is_stale)
        self.show_state(self.runner.is_stale)


class _Answer(NamedTuple):
    view: View
    progress: float


class QuestionPage(ResultPage[_Answer]):
    def __init__(self, document: Document, question: Question) -> None:
        super().__init__(document)

        def answers(project: Project) -> Iterator[_Answer]:
            return (_Answer(question.view_of(one), one.progress) for one in question.results(project))

        # It cannot know which parts of the project matter, so all of them do.
        self.runner = Follower(document, answers, self, reads=Project.model_fields)
        self.run_bar, self.sheet, self.charts = RunBar(self.runner), Sheet(), ChartBrowser()
        vbox(self.run_bar, (split({self.sheet: 1000, self.charts: 1000}), 1), on=self)
        self.follow(self.sheet, self.charts)

    def display(self, result: _Answer | None) -> None:
        charts = result.view.all(Chart) if result else []
        self.sheet.display(result.view if result else None)
        self.charts.display(charts)
        self.charts.setVisible(bool(charts))


def page_of(document: Document, key: str) -> QuestionPage:
    """For a question that is a tab of another's page."""
    return QuestionPage(document, next(one for one in QUESTIONS if one.key == key))
