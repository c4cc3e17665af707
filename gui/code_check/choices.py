"""The national choices with how sure each is, and two settings of the analysis that go with them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea

from gui.document import Document
from gui.forms.controls import Text
from gui.forms.layout import call_now_and_on, panel, push_button, say
from gui.forms.model_form import ModelForm
from solver.language import N_, _
from solver.project.annexes.annex import STANDS_IN
from solver.project.design import Design, recommended
from solver.project.edits import revised
from solver.project.settings import Analysis
from solver.questions.code_check.basis import WORDS, choices, is_in_use

_NATIONAL = ["expression", "kcr", "size_factor", "confidence"]
_NATIONAL += ["durations", "deflection", "factors", "gamma_m", "psi", "snow"]
_EMPTY = {"factors.gamma_g2*": N_("as γG"), "*.gamma_wind": N_("as γQ"), "*.lasting": N_("no limit")}


class Choices(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__(widgetResizable=True)
        self._document = document
        self.analysis = ModelForm(Analysis, ["service_class", "shear_deformation"])
        worded = dict.fromkeys(("expression", "kcr", "snow.drift"), WORDS)
        self.design = ModelForm(Design, _NATIONAL, choices=worded, placeholders=_EMPTY)
        self.marks = {key: Text(quiet=True) for key in recommended()}
        for key, mark in self.marks.items():
            mark.setAlignment(Qt.AlignmentFlag.AlignRight)
            mark.setContentsMargins(0, 0, 0, 6)
            self.design.field(key).add(mark)
        self.restore = push_button("", lambda: self.design.changed.emit(document.project.design.restored()))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidget(panel(self.restore, self.analysis, self.design, ...))
        self.analysis.bind(document, _("Change the analysis"), lambda old, new: revised(old, analysis=new))
        self.design.bind(
            document, _("Change the national choices"), lambda old, new: revised(old, design=new)
        )
        call_now_and_on(self._follow, document.project_changed)

    def _follow(self) -> None:
        project, design = self._document.project, self._document.project.design
        self.analysis.set_value(project.analysis)
        self.design.set_value(design)
        for one in choices(design):
            is_news = is_in_use(one) and (design.annex or one.mark != STANDS_IN)
            say(self.marks[one.key], one.source if is_news else "")
        self.restore.setText(
            _("Back to the annex’s values") if design.annex else _("Back to the recommended values")
        )
        self.restore.setEnabled(bool(design.overruled()))
