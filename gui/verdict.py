"""The answer, with the Eurocode check, what it rests on, and the controls of the run."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QGridLayout,
    QLabel,
    QMenu,
    QProgressBar,
    QSizePolicy,
    QWidget,
    QWidgetAction,
)

from gui.document import Document
from gui.forms.layout import panel, say
from gui.live import Live
from gui.run_bar import RunButton
from gui.settings_bar import SettingsBar
from gui.text import plain_label, plain_tip
from gui.theme import theme
from gui.views.notices import reason
from gui.widgets import menu_button
from solver.formats import percent
from solver.language import _, joined, sentence
from solver.probability.settings import DEFAULT_COV
from solver.project.model import Project
from solver.questions.over_time.result import Assessment
from solver.questions.verdict import FIRST_FAILURE, credit
from solver.views.assessment import precision

# Each standing has a shape as well as a colour.
_MARKS = {
    "safe": ("mdi6.check-circle", "good"),
    "later": ("mdi6.clock-alert", "warning"),
    "reserved": ("mdi6.alert", "warning"),
    "now": ("mdi6.alert-octagon", "error"),
    "unknown": ("mdi6.help-circle-outline", "muted"),
    "rough": ("mdi6.approximately-equal-box", "muted"),
    "busy": ("mdi6.timer-sand", "muted"),
    "empty": ("mdi6.pencil-outline", "muted"),
    "refused": ("mdi6.close-circle-outline", "error"),
    "stale": ("mdi6.history", "stale"),
}
_LONGEST_LINE = 240
_ERRORS = (0.2, 0.1, 0.02, 0.01)  # of pf, on offer beside the standard one


@dataclass(frozen=True)
class Verdict:
    mark: str
    headline: str
    detail: str
    is_doubtful: bool = False
    eurocode: str = ""
    eurocode_role: str = "muted"
    credit: str = ""
    credit_role: str = "muted"


def verdict_of(document: Document, live: Live) -> Verdict:
    assessment = document.assessment
    if not document.project.members:
        advice = _("Or start from a template or an example, under File.")
        return Verdict("empty", _("Draw a truss to begin."), advice)
    if not live.is_ready:
        advice = _("The first start takes longest. You can draw meanwhile.")
        return Verdict("busy", _("Preparing the solver…"), advice)
    if not live.is_current and (error := live.error or document.frame_error):
        return Verdict("refused", _("No result yet."), reason(error))
    if assessment is None:
        if live.is_busy:
            return Verdict("busy", _("Assessing the roof…"), "")
        return Verdict("unknown", _("Not assessed yet."), _("Press Run."))
    if not live.is_current:
        advice = _("Updating…") if live.is_busy else _("Press Run.")
        detail = joined(_("Out of date: the project has changed."), advice)
        stale = _qualified("stale", detail, assessment, live)
        return replace(stale, eurocode_role="stale", credit_role="stale")
    if _is_unloaded(document.project):
        advice = _(
            "The plots are of the bare truss. Give the roof on the Loads page, or draw forces and line loads."
        )
        return Verdict("unknown", _("No loads yet."), advice, is_doubtful=True)
    if live.is_quick:
        advice = _refining(live) if live.is_busy else _("Press Run to refine it.")
        detail = joined(_("Quick estimate, of the first and last year only."), advice)
        return _qualified("rough", detail, assessment, live, is_doubtful=True)
    return _of_full_run(assessment, live)


def _qualified(
    mark: str, detail: str, assessment: Assessment, live: Live, is_doubtful: bool = False
) -> Verdict:
    compliance = live.compliance
    return Verdict(
        mark,
        joined(_("Whole roof:") if assessment.project.trusses else "", assessment.headline),
        detail,
        is_doubtful,
        eurocode=compliance.sentence if compliance else _("Making the Eurocode check…"),
        eurocode_role=compliance.tone if compliance and not compliance.passes else "muted",
        credit=credit(assessment),
        credit_role="warning" if assessment.rests_on_credit else "muted",
    )


def _refining(live: Live) -> str:
    return joined(_("Refining…"), sentence(live.runner.time_left))


def _is_unloaded(project: Project) -> bool:
    is_own = any(truss.actions for truss in project.trusses.values())
    return not (project.roof or is_own or any(any(one.all_loads()) for one in project.actions.values()))


def _of_full_run(assessment: Assessment, live: Live) -> Verdict:
    is_running = live.runner.is_running
    if assessment.finished:
        caution = "" if assessment.converged else _("Less precise than asked for.")
    else:
        caution = _refining(live) if is_running else _("Stopped early.")
    is_doubtful = bool(caution) and not is_running
    mark: str = assessment.standing
    if mark == "safe" and assessment.tone != "good":  # the green tick is kept for a roof without a doubt
        is_reserved = assessment.rests_on_credit or not assessment.compliance.passes
        mark = "reserved" if is_reserved else "rough"
    return _qualified(mark, joined(caution, precision(assessment)), assessment, live, is_doubtful)


class VerdictBar(QWidget):
    def __init__(self, document: Document, live: Live) -> None:
        super().__init__()
        self._document, self._live = document, live
        self._shown: Verdict | None = None
        self.mark = QLabel()
        self.headline, self.detail = plain_label(wrap=True), plain_label(role="muted", wrap=True)
        self.headline.setStyleSheet(f"font-size: {1.2 * self.font().pointSizeF():.1f}pt; font-weight: 600")
        self.eurocode, self.credit = plain_label(wrap=True), plain_label(wrap=True)
        for label in (self.headline, self.eurocode, self.credit, self.detail):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.switch = QCheckBox(_("Live"))
        self.switch.setChecked(live.is_on)
        self.switch.setToolTip(_("Assess again after every edit"))
        self.switch.toggled.connect(live.set_on)
        self.button = RunButton(live.runner, _("Run"), live.run)
        self.button.setToolTip(_("Run (F5) or stop (Shift+F5) the assessment"))
        self.options = menu_button("mdi6.tune-variant", _("Method, precision and seed"), self._options_menu())
        self.progress = QProgressBar(textVisible=False)
        self.progress.setObjectName("run")
        self._lay_out()
        for signal in (live.changed, live.runner.paced, document.assessment_changed, document.frame_changed):
            signal.connect(self._refresh)
        theme.changed.connect(self._retheme)
        self._refresh()

    def _lay_out(self) -> None:
        grid = QGridLayout(self)
        grid.setContentsMargins(12, 0, 8, 0)
        grid.setHorizontalSpacing(10)
        grid.setVerticalSpacing(1)
        grid.addWidget(self.progress, 0, 0, 1, 5)
        grid.setRowMinimumHeight(1, 3)
        grid.addWidget(self.mark, 2, 0, 2, 1)
        grid.addWidget(self.headline, 2, 1)
        for row, label in enumerate((self.eurocode, self.credit, self.detail), start=3):
            grid.addWidget(label, row, 1, 1, 4)
        for column, control in enumerate((self.switch, self.button, self.options), start=2):
            grid.addWidget(control, 2, column)
        grid.setColumnStretch(1, 1)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def _options_menu(self) -> QMenu:
        errors = {None: _("{error} (standard)", error=percent(DEFAULT_COV))}
        bar = SettingsBar(errors | {cov: str(percent(cov)) for cov in _ERRORS}, largest_seed=2**31 - 1)
        bar.changed.connect(lambda: self._live.set_options(bar.settings))
        menu, holder = QMenu(self), QWidgetAction(self)
        note = _("Every year is sampled to this error. The same seed gives the same result.")
        holder.setDefaultWidget(panel(bar, plain_label(note, "muted")))
        menu.addAction(holder)
        return menu

    def _retheme(self) -> None:
        self._shown = None
        self._refresh()

    def _refresh(self) -> None:
        live, assessment = self._live, self._document.assessment
        self.switch.setChecked(live.is_on)
        has_progress = live.runner.is_running and live.is_current and not live.is_quick
        self.progress.setMaximum(100 if live.is_ready else 0)
        self.progress.setValue(round(100 * assessment.progress) if assessment and has_progress else 0)
        if (verdict := verdict_of(self._document, live)) != self._shown:
            self._show(verdict)

    def _show(self, verdict: Verdict) -> None:
        self._shown = verdict
        self.mark.setPixmap(theme.icon(*_MARKS[verdict.mark]).pixmap(QSize(30, 30), self.devicePixelRatio()))
        detail = joined(sentence(verdict.detail), _(FIRST_FAILURE)) if verdict.eurocode else verdict.detail
        for label, text, role in (
            (self.headline, verdict.headline, "stale" if verdict.mark == "stale" else ""),
            (self.eurocode, verdict.eurocode, verdict.eurocode_role),
            (self.credit, verdict.credit, verdict.credit_role),
            (self.detail, detail, "warning" if verdict.is_doubtful else "muted"),
        ):
            is_long = len(text) > _LONGEST_LINE
            say(label, text[:_LONGEST_LINE] + "…" if is_long else text, role)
            label.setToolTip(plain_tip(text) if is_long else "")
        self._claim_height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._claim_height()

    def _claim_height(self) -> None:
        """A splitter does not ask how high wrapped text is, and would cut a line off."""
        if self.isVisible() and (grid := self.layout()):
            # During a run it only grows, or each edit would resize the plots twice before its first curve.
            least = self.minimumHeight() if self._live.runner.is_busy else 0
            self.setMinimumHeight(max(grid.heightForWidth(self.width()), least))
