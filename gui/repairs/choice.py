"""A choice among the project's scenarios."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy

from gui.document import Document
from gui.forms.controls import Choice
from gui.forms.layout import call_now_and_on
from solver.language import _


class ScenarioChoice(Choice):
    """With `has_none` it also offers the roof as it stands, which is None; else it falls back on the last."""

    changed = Signal()

    def __init__(self, document: Document, has_none: bool = True) -> None:
        super().__init__("scenario", self.choose)
        self._document, self._has_none = document, has_none
        self.scenario: str | None = None
        self._names: list[str] = []
        self.setAccessibleName(_("Scenario"))
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.setFixedWidth(190)
        document.opened.connect(lambda: self.choose(None))
        call_now_and_on(self._follow, document.project_changed)

    def choose(self, name: str | None) -> None:
        names, before = list(self._document.project.scenarios), self.scenario
        self._names = names
        self.scenario = name if name in names else None if self._has_none or not names else names[-1]
        options = [(one, _("With ‘{name}’", name=one) if self._has_none else one) for one in names]
        none = [(None, _("The roof as it stands"))] if self._has_none else []
        self.display([*none, *options], self.scenario)
        self.setEnabled(bool(names))
        if self.scenario != before:
            self.changed.emit()

    def _follow(self) -> None:
        """A scenario that is renamed stays chosen."""
        names = list(self._document.project.scenarios)
        renamed = dict(zip(self._names, names, strict=True)) if len(names) == len(self._names) else {}
        self.choose(self.scenario if self.scenario in names else renamed.get(self.scenario or ""))
