"""Grading in place: the sheets, and beside them each piece's grade with its reasons."""

from typing import Annotated

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.follower import WhileShown
from gui.forms.layout import hbox, messages, prose, push_button, say, vbox
from gui.forms.model_form import ModelForm
from gui.plots.bars import BarChart
from gui.views.notices import verdict_label
from gui.views.table import TableView
from solver.errors import InputError
from solver.language import N_, _, sentence
from solver.project.edits import revised
from solver.project.evidence import Grading
from solver.project.fields import About, Model
from solver.questions.grading import Grades, grade
from solver.views.grading import grades_table, piece_chart


class _Sheets(Model):
    gradings: Annotated[tuple[Grading, ...], About("Graded pieces", help="The worst of each feature.")] = ()


class GradingPanel(QWidget):
    """`form` is for the page to place."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.result: Grades | None = None
        empty = {"gradings.*.face": N_("the narrower"), "gradings.*.rings": N_("not measured")}
        self.form = ModelForm(_Sheets, placeholders=empty)
        self.verdict, self.table, self.chart = verdict_label(), TableView(), BarChart()
        self.warnings, self.basis = prose("warning"), prose("muted")
        self.adopt = push_button(_("Use the grades"), self._adopt, "primary")
        self.adopt.setToolTip(_("Gives each graded member the material of its grade."))
        head = hbox((self.verdict, 1), self.adopt)
        vbox(head, self.warnings, (self.table, 2), (self.chart, 3), self.basis, on=self, margins=(4, 9, 9, 6))
        self.form.bind(document, _("Edit the grading"), lambda old, sheets: revised(old, **dict(sheets)))
        self.table.itemSelectionChanged.connect(self._draw)
        WhileShown(self, self._show, document.project_changed)

    def _adopt(self) -> None:
        self._document.apply(_("Use the grades"), lambda project: grade(project).adopted)

    def _show(self) -> None:
        project = self._document.project
        self.form.set_value(_Sheets(gradings=project.gradings), project)
        try:
            self.result = result = grade(project)
        except InputError as error:
            self.result, result = None, Grades(project, {}, {}, ())
            self.verdict.setText(sentence(error))
        else:
            self.verdict.setText(result.verdict)
        say(self.warnings, messages(result.notices, "warning"))
        invitation = _("Add a piece on the left, with its species, knots and slope of grain.")
        say(self.basis, messages(result.notices, "assumption") or invitation)
        self.adopt.setEnabled(bool(result.pieces) and result.adopted != project)
        self.table.display(grades_table(result))
        self._draw()

    def _draw(self) -> None:
        pieces = self.result.pieces if self.result else {}
        if name := next(iter(self.table.chosen() or pieces), None):
            self.chart.display(piece_chart(name, pieces[name]))
        else:
            self.chart.set_bars(())
