"""The year that every view shows, and the figures of that year."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QLabel, QSlider, QSpinBox, QWidget

from gui.document import Document
from gui.forms.layout import hbox
from gui.live import Live
from gui.text import plain_label
from gui.theme import set_role
from solver import formats
from solver.formats import beta_text
from solver.language import N_, _
from solver.questions.verdict import UNCREDITED

_BETA_TIP = N_(
    "The annual reliability index β, give or take two standard errors, and the probability pf "
    "that a first member or joint fails in this year.<br>A higher β is safer."
)
_UTILISATION_TIP = N_(
    "<p>The highest utilisation in strength of any member or joint in this year, by the partial "
    "factors of the Eurocodes. Above 1.00 the check fails. The Eurocode page has the working.</p>"
)


class YearBar(QWidget):
    def __init__(self, document: Document, live: Live) -> None:
        super().__init__()
        self._document, self._live = document, live
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMinimumWidth(60)  # with all three figures, the window must fit 1366 px
        self.box = QSpinBox()
        self.box.setKeyboardTracking(False)
        self.reliability = self._figure(_("annual") + " β −8.88 ± 8.88, pf 8.8e-88", _(_BETA_TIP))
        tip = _("{curve}: the annual β in this year", curve=_(UNCREDITED))
        self.uncredited = self._figure(_("without credit {beta}", beta="β > 8.88 "), tip)
        self.utilisation = self._figure(
            _("Eurocode utilisation {value}", value="88.88 "), _(_UTILISATION_TIP)
        )
        controls = QLabel(_("Year")), self.box, self.slider
        figures = self.reliability, self.uncredited, self.utilisation
        hbox(*controls, *figures, on=self, margins=(14, 0, 8, 0)).setSpacing(10)
        for control in (self.slider, self.box):
            control.setAccessibleName(_("Year"))
            control.valueChanged.connect(document.set_year)
        results = document.assessment_changed, document.check_changed
        for signal in (document.project_changed, document.year_changed, *results):
            signal.connect(self._refresh)
        self._refresh()

    def _figure(self, widest: str, tip: str) -> QLabel:
        """Of a fixed width, which keeps the slider still under the mouse."""
        label = plain_label()
        label.setFixedWidth(self.fontMetrics().horizontalAdvance(widest))
        label.setToolTip(tip)
        return label

    def _refresh(self) -> None:
        year, timeline = self._document.year, self._document.project.timeline
        first, last = (timeline.assessed, timeline.until) if timeline else (year, year)
        for control in (self.slider, self.box):
            with QSignalBlocker(control):
                if (control.minimum(), control.maximum(), control.value()) != (first, last, year):
                    control.setRange(first, last)
                    control.setValue(year)
                control.setEnabled(last > first)
        self._show_reliability(year)
        self._show_utilisation()

    def _show_reliability(self, year: int) -> None:
        assessment, text, bare = self._document.assessment, "", ""
        if assessment is not None and year in assessment.years:
            at = assessment.years.index(year)
            text = formats.beta_and_pf(assessment.annual[at], assessment.target)
            if assessment.uncredited:
                beta = beta_text(assessment.uncredited[at], assessment.target)
                bare = _("without credit {beta}", beta=beta)
        word = _("roof’s") if self._document.project.trusses else _("annual")
        word = _("about") if self._live.is_quick else word
        self.reliability.setText(f"{word} {text}" if text.startswith("β") else text)
        self.uncredited.setText(bare)
        self.uncredited.setVisible(assessment is not None and bool(assessment.uncredited))
        for label in (self.reliability, self.uncredited):
            set_role(label, "" if self._live.is_current else "stale")

    def _show_utilisation(self) -> None:
        document = self._document
        if (check := document.check) is None:
            is_refused = document.check_error is not None and document.frame is not None
            self.utilisation.setText(_("no Eurocode check") if is_refused else "")
            set_role(self.utilisation, "warning")
            return
        text = _("Roof’s utilisation {value}") if check.project.trusses else _("Eurocode utilisation {value}")
        self.utilisation.setText(text.format(value=formats.utilisation(check.utilisation)))
        role = {"passes": "muted", "doubtful": "warning", "fails": "error"}[check.standing]
        set_role(self.utilisation, role if document.current_check else "stale")
