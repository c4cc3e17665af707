"""The title, the timeline and the settings of the analysis."""

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.forms.controls import Text, column
from gui.forms.layout import call_now_and_on
from gui.forms.model_form import ModelForm
from gui.forms.paragraph import Paragraph
from gui.forms.past import PastForm
from gui.service_life.question import TargetQuestion
from solver.language import N_, _
from solver.project.edits import revised
from solver.project.model import Project
from solver.project.settings import Analysis, Timeline


class ProjectForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.title = Paragraph("title")
        self.title.setAccessibleName(_("Title"))
        self.title.setPlaceholderText(_("Title"))
        self.title.entered.connect(self._store_title)
        self.timeline, self.past = ModelForm(Timeline, without=["unchanged_since"]), PastForm(document)
        self.analysis = ModelForm(Analysis, without=["survival"], placeholders={"kmod": N_("by duration")})
        timeline = Text(_("Timeline"), bold=True), self.timeline
        analysis = Text(_("Analysis"), bold=True), TargetQuestion(document), self.analysis
        column(self, self.title, 6, *timeline, 6, self.past, 6, *analysis)
        self.timeline.bind(document, _("Edit timeline"), lambda old, new: revised(old, timeline=new))
        self.analysis.bind(document, _("Edit analysis"), _with_analysis)
        document.opened.connect(self.title.abandon)
        call_now_and_on(self._follow, document.project_changed)

    def _follow(self) -> None:
        project = self.document.project
        self.title.display(project.title)
        self.timeline.set_value(project.timeline)
        self.analysis.set_value(project.analysis)

    def _store_title(self, title: str) -> None:
        self.document.apply(_("Edit title"), lambda project: revised(project, title=title))
        self._follow()


def _with_analysis(project: Project, analysis: Analysis) -> Project:
    """A typed target is no longer the one that a standard was cited for."""
    if analysis.target != project.analysis.target:
        return revised(project, analysis=analysis, design=revised(project.design, target=None))
    return revised(project, analysis=analysis)
