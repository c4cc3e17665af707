"""Choosing the target: a published one or a typed one, always with its reference period."""

from PySide6.QtWidgets import QComboBox, QWidget

from gui.document import Document
from gui.follower import WhileShown
from gui.forms.controls import NARROW
from gui.forms.layout import FLUSH, call_now_and_on, prose, push_button, vbox
from gui.forms.model_form import ModelForm
from gui.service_life.question import TargetQuestion
from solver.language import _
from solver.project.design import Target
from solver.studies.service_life import targets
from solver.views.life import source_title, targets_in_use


class TargetBox(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._life = 50.0
        self.question = TargetQuestion(document)
        self.current = prose()
        self.question.source.hide()  # `current` says it
        self.source, self.case = QComboBox(sizeAdjustPolicy=NARROW), QComboBox(sizeAdjustPolicy=NARROW)
        self.typed = ModelForm(Target, ["beta", "years"])
        self.typed.set_value(Target(beta=3.8, years=50.0))
        self.preview = prose("muted")
        self.use = push_button("", self._apply)
        choice = self.source, self.case, self.typed, self.preview, self.use
        vbox(self.question, self.current, *choice, on=self, margins=FLUSH)
        self.source.setAccessibleName(_("Source of the target"))
        self.case.setAccessibleName(_("Case"))
        self._tables: dict[str, list[targets.PublishedTarget]] = {}
        for published in targets.published_targets().values():
            self._tables.setdefault(source_title(published), []).append(published)
        self.source.addItems([*self._tables, _("Typed")])
        self.case.currentIndexChanged.connect(self._show)
        self.typed.changed.connect(self._show)
        WhileShown(self, self._show, document.project_changed)
        call_now_and_on(self._list_cases, self.source.currentIndexChanged)

    def set_life(self, years: float) -> None:
        """For the targets whose period is the remaining life."""
        self._life = years
        self._show()

    def _rows(self) -> list[targets.PublishedTarget]:
        return self._tables.get(self.source.currentText(), [])

    def _chosen(self) -> Target:
        rows = self._rows()
        return rows[max(self.case.currentIndex(), 0)].over(self._life) if rows else self.typed.value()

    def _is_for_deflection(self) -> bool:
        return any(row.serviceability for row in self._rows())

    def _list_cases(self) -> None:
        self.case.clear()
        self.case.addItems([f"β {row.beta:g}: {_(row.case)}" for row in self._rows()])
        self.case.setVisible(bool(self._rows()))
        self.typed.setVisible(not self._rows())
        self._show()

    def _show(self) -> None:
        self.current.setText(targets_in_use(self._document.project))
        self.preview.setText(targets.conversion(self._chosen()))
        self.use.setText(_("Use for deflection") if self._is_for_deflection() else _("Use this target"))

    def _apply(self) -> None:
        edit = targets.with_deflection_target if self._is_for_deflection() else targets.with_target
        if self._rows() or self.typed.is_valid():
            self._document.apply(_("Choose the target"), lambda project: edit(project, self._chosen()))
