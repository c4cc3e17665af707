"""Finds the factor on the decay rates, and applies it on request."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.follower import Follower
from gui.forms.controls import Text
from gui.forms.layout import call_now_and_on, push_button, vbox
from gui.forms.model_form import ModelForm
from gui.jobs import worded
from gui.run_bar import RunBar
from gui.views.notices import texts
from solver.language import N_, _
from solver.project.decay import Side
from solver.project.fields import About, Model, Name, Positive, Year
from solver.project.model import Project
from solver.questions.updating.calibration import Calibration, calibrate_to_depth, calibrate_to_year

_HINT = N_(
    "One factor on all decay rates, with the lags kept: either the one at which β reaches the target in a "
    "year, or the one that gives a depth seen in that year."
)


class _Observation(Model):
    zone: Annotated[Name, About("Zone", refers="decay")]
    face: Annotated[Side, About("Face")]
    depth: Annotated[Positive, About("Depth", "mm")]


class _Goal(Model):
    year: Annotated[Year, About("Year", "year")]
    observation: Annotated[_Observation | None, About("Meet an observed depth")] = None


class CalibrationPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.form = document, ModelForm(_Goal)
        self.runner: Follower[Calibration] = Follower(
            document,
            _calibrate,
            self,
            inputs=lambda: (self.form.value(),) if self.form.is_valid() else None,
            starts="asked",
        )
        self.bar = RunBar(self.runner, _("Find the factor"))
        self.answer, self.apply = Text(bold=True), push_button(_("Apply it to the rates"), self._apply)
        vbox(Text(_(_HINT), quiet=True), self.form, self.bar, self.answer, self.apply, ..., on=self)
        self.bar.run_requested.connect(self._require_goal)
        self.form.changed.connect(self.runner.refresh)
        document.opened.connect(self.form.reset)
        call_now_and_on(self._draw, self.runner.changed)

    @property
    def result(self) -> Calibration | None:
        return self.runner.latest if self.runner.is_complete else None

    def show_project(self, project: Project) -> None:
        goal = self.form.value() or _Goal(year=project.timeline.until if project.timeline else 0)
        self.form.set_value(goal, project)

    def _require_goal(self) -> None:
        if not self.form.is_valid():
            self.bar.say(_("Complete the form first."), "error")

    def _draw(self) -> None:
        result = self.result
        self.answer.setText("\n".join([result.verdict, *texts(result.notices)]) if result else "")
        self.apply.setEnabled(result is not None)

    def _apply(self) -> None:
        if result := self.result:
            self.runner.forget()
            self._document.apply(
                _("Calibrate the decay rates"), lambda project: replace(result, project=project).calibrated
            )
            self.bar.say(_("The rates are now × {factor:.3g}.", factor=result.factor))


def _calibrate(project: Project, goal: _Goal) -> Iterator[Calibration]:
    if seen := goal.observation:
        return iter([calibrate_to_depth(project, seen.zone, seen.face, goal.year, seen.depth)])
    return worded(calibrate_to_year(project, goal.year), lambda result: result.finished and result.verdict)
