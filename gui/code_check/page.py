"""The Eurocode page: the checks, the chosen one written out, and utilisation beside β."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QWidget

from gui.code_check.check_list import CheckList
from gui.code_check.choices import Choices
from gui.code_check.over_time import OverTime
from gui.code_check.sheet import CalculationSheet
from gui.document import Document
from gui.follower import Follower, live_is_off
from gui.forms.layout import FLUSH, call_now_and_on, prose, push_button, say, split, tabbed, vbox
from gui.jobs import Checking
from gui.views.notices import Notes, first_warning, reason, texts, verdict_label
from gui.views.table import TableView
from solver.language import _, joined, sentence
from solver.probability.settings import DEFAULT_COV, Settings
from solver.project.edits import revised
from solver.project.model import Project
from solver.questions.code_check.check import utilisation_history
from solver.questions.code_check.deflection_reliability import DeflectionReliability, deflection_reliability
from solver.questions.code_check.result import CodeCheck, History
from solver.views import check as views
from solver.views.check import reactions_table

_COMBINATION = 2  # its column, which is too wide for this panel


class Reactions(QWidget):
    """Each support's extremes, and the combination of the chosen one."""

    def __init__(self) -> None:
        super().__init__()
        self.table, self.combination = TableView(), prose()
        self.caption = prose("muted")
        self.table.setFrameShape(QFrame.Shape.NoFrame)
        self.table.currentItemChanged.connect(
            lambda row: self.combination.setText(f"EN 1990 {row.text(_COMBINATION)}" if row else "")
        )
        self._result: CodeCheck | None = None
        vbox(self.caption, self.table, self.combination, on=self)

    def show_result(self, result: CodeCheck | None, is_stale: bool) -> None:
        self.setEnabled(not is_stale)
        self.table.set_stale(is_stale)
        if result is self._result:
            return
        self._result, view, chosen = result, self.table, max(self.table.currentIndex().row(), 0)
        view.display(table := reactions_table(result) if result else None)
        self.caption.setText(sentence(table.caption) if table else "")
        if row := view.topLevelItem(min(chosen, view.topLevelItemCount() - 1)):
            view.setColumnHidden(_COMBINATION, True)
            view.header().setStretchLastSection(False)
            view.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
            view.setCurrentItem(row)


class CodeCheckPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.check = Follower(
            document, Checking(), self, inputs=lambda: (document.year,), starts="always", in_drag=True
        )
        self.history: Follower[History] = Follower(
            document, utilisation_history, self, ready=lambda: self.check.is_current
        )
        self.sampling: Follower[DeflectionReliability] = Follower(
            document, _sampled, self, inputs=self._year_to_sample, ready=lambda: self.check.is_current
        )
        self.verdict, self.basis = verdict_label(), prose("muted")
        self.warning, self.deflection = prose("warning"), prose()
        self.checks, self.sheet, self.notes = CheckList(), CalculationSheet(), Notes()
        self.over_time, self.choices = OverTime(document), Choices(document)
        self.reactions, self.shape = Reactions(), TableView()
        self.second_order = push_button(_("Analyse to the second order"), self._go_to_second_order)
        pages = {_("Over time"): self.over_time, _("Reactions"): self.reactions, _("Shape"): self.shape}
        self.tabs = tabbed({**pages, _("National choices"): self.choices, _("Assumptions"): self.notes})
        columns = split({self.checks: 2700, self.sheet: 4100, self.tabs: 3700}, collapsible=False)
        head = vbox(self.verdict, self.basis, self.deflection, self.warning, margins=(12, 8, 12, 2), gap=2)
        head.addWidget(self.second_order, 0, Qt.AlignmentFlag.AlignLeft)
        vbox(head, (columns, 1), on=self, margins=FLUSH)
        call_now_and_on(self._show_check, self.check.changed)
        for follower in (self.history, self.sampling):
            self.check.changed.connect(follower.refresh)
        self.history.changed.connect(self._show_history)
        self.checks.chosen.connect(self._show_chosen)
        call_now_and_on(self._show_deflection, self.sampling.changed, self.check.changed)

    def _year_to_sample(self) -> tuple[int] | None:
        return (self._document.year,) if self._document.project.design.deflection.failure_mode else None

    def _show_check(self) -> None:
        result, error, is_current = self.check.latest, self.check.error, self.check.is_current
        notices = result.notices if result else ()
        if result is None:
            self.basis.setText(reason(error))
        role = views.verdict(result).tone if result and is_current else "error" if error else "stale"
        say(self.verdict, result.verdict if result else _("No check yet.") if error else _("Checking…"), role)
        say(self.warning, first_warning(texts(notices, "warning"), _("See Assumptions for more.")))
        self.notes.display(texts(notices))
        self.checks.show_result(result, not is_current)
        self.reactions.show_result(result, not is_current)
        self.shape.display(views.shape_table(result) if result else None)
        self.shape.set_stale(not is_current)
        self.tabs.setTabVisible(self.tabs.indexOf(self.shape), bool(result and result.shape))
        self.second_order.setVisible(
            bool(result and result.stability and not result.stability.is_first_order)
        )
        self._show_chosen()

    def _go_to_second_order(self) -> None:
        self._document.apply(
            _("Second order"), lambda old: revised(old, analysis=revised(old.analysis, second_order=True))
        )

    def _show_chosen(self) -> None:
        self.sheet.show_check(self.checks.current, not self.check.is_current)
        self._show_history()

    def _show_history(self) -> None:
        follower, plot, chosen = self.history, self.over_time.utilisation, self.checks.current
        history = None if self.check.error else follower.latest
        plot.show_history(history, chosen.item if chosen else None)
        plot.set_stale(not follower.is_current)
        waiting = live_is_off() if history and follower.is_stale and not follower.is_busy else ""
        plot.set_message(_("The later years could not be checked") if follower.error else waiting)
        if self.check.latest is not None:
            outcome = ""
            if history and follower.is_current and len(history.years) > 1:
                is_known = follower.is_complete or history.first_failure is not None
                outcome = views.history_outcome(history) if is_known else ""
            self.basis.setText(joined(views.basis(self.check.latest), outcome))

    def _show_deflection(self) -> None:
        follower, role, idle = self.sampling, "stale", joined(_("Deflection has no β."), live_is_off())
        text = _("Deflection: finding β…") if follower.is_busy else idle
        if follower.error:
            text, role = _("Deflection has no β: {reason}", reason=follower.error), "error"
        elif follower.latest and follower.is_complete:
            verdict = views.deflection_verdict(follower.latest)
            text, role = verdict.title, verdict.tone
        say(self.deflection, text if self._year_to_sample() else "", role)


def _sampled(project: Project, year: int) -> Iterator[DeflectionReliability]:
    return deflection_reliability(project, year, "auto", Settings(threads=1, cov=DEFAULT_COV))
