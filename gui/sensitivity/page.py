"""The page that asks what β depends on."""

from PySide6.QtWidgets import QTabWidget

from gui.document import Document
from gui.sensitivity.influence import InfluenceView
from gui.sensitivity.sweep import SweepView
from solver.language import _


class SensitivityPage(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__(documentMode=True)
        self.influence, self.sweep = InfluenceView(document), SweepView(document)
        self.addTab(self.influence, _("What should I measure next?"))
        self.addTab(self.sweep, _("What if an input were different?"))
        self.influence.input_picked.connect(self._offer_sweep)

    def _offer_sweep(self, key: str) -> None:
        self.setCurrentWidget(self.sweep)
        self.sweep.choose(key)
