"""The method, error and seed of a run."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from gui.forms.layout import FLUSH, hbox
from gui.text import plain_label
from solver.language import _
from solver.probability.settings import FORMULA_COV, Settings
from solver.views.settings import method_titles

_ERRORS = (0.1, 0.05, FORMULA_COV, 0.01, 0.005)


class SettingsBar(QWidget):
    changed = Signal()

    def __init__(self, errors: Mapping[float | None, str] | None = None, largest_seed: int = 99_999) -> None:
        """`errors` are the shares of pf on offer, with their titles; by default those of a formula."""
        super().__init__()
        self.method, self.error, self.seed = QComboBox(), QComboBox(), QSpinBox(maximum=largest_seed)
        errors = errors or {error: f"{100 * error:g} %" for error in _ERRORS}
        for box, choices in ((self.method, method_titles()), (self.error, errors)):
            for value, title in choices.items():
                box.addItem(title, value)
        self.error.setCurrentIndex(0 if None in errors else _ERRORS.index(FORMULA_COV))
        self.error.setToolTip(_("Sampling ends when the standard error of pf is this share of pf."))
        self.seed.setKeyboardTracking(False)
        row = hbox(on=self, margins=FLUSH)
        controls = {_("Method"): self.method, _("Error of pf"): self.error, _("Seed"): self.seed}
        for text, control in controls.items():
            control.setAccessibleName(text)
            row.addWidget(plain_label(text))
            row.addWidget(control)
        row.addStretch()
        self.method.currentIndexChanged.connect(self._tell)
        self.error.currentIndexChanged.connect(self._tell)
        self.seed.valueChanged.connect(self._tell)

    @property
    def settings(self) -> Settings:
        return Settings(self.method.currentData(), self.seed.value(), cov=self.error.currentData())

    def _tell(self) -> None:
        self.error.setEnabled(self.method.currentData() not in ("form", "sorm"))
        self.changed.emit()
