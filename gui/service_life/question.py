"""Two plain questions about the building and the work, whose answers set the target."""

from typing import Any

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.forms.controls import Choice, Text, column, translated
from gui.forms.layout import call_now_and_on
from solver.language import _
from solver.project.new import BUILDINGS, WORKS, target_for
from solver.studies.service_life.targets import conversion, target_of, with_target


class TargetQuestion(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.building = Choice("building", lambda answer: self._answer(building=answer))
        self.work, self.source = Choice("work", lambda answer: self._answer(work=answer)), Text(quiet=True)
        building, work = _("What is the building?"), _("The roof is to be")
        self.building.setAccessibleName(building)
        self.work.setAccessibleName(work)
        column(self, Text(building), self.building, Text(work), self.work, self.source)
        call_now_and_on(self._show, document.project_changed)

    def _show(self) -> None:
        target = target_of(self._document.project)
        self.building.display(translated(BUILDINGS), target.building)
        self.work.display(translated(WORKS), target.work)
        self.source.setText(_("Target: {target}", target=conversion(target)))

    def _answer(self, **answer: Any) -> None:
        answers = target_of(self._document.project).model_dump(include={"building", "work"}) | answer
        self._document.apply(
            _("Choose the target"), lambda project: with_target(project, target_for(**answers))
        )
