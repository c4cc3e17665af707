"""Plan repairs and new loads, look at one scenario in full, and compare all with doing nothing."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QPlainTextEdit, QPushButton

from gui.document import Document, names_in
from gui.follower import Follower, live_is_off
from gui.forms.inspector import Inspector
from gui.forms.layout import (
    call_now_and_on,
    fixed_width,
    hbox,
    panel,
    prose,
    push_button,
    say,
    stacked,
    tabbed,
    vbox,
)
from gui.jobs import worded
from gui.plots.years import YearsPlot
from gui.repairs.choice import ScenarioChoice
from gui.repairs.plan import PLANNED, Plan
from gui.repairs.scenario import Review, ScenarioTabs, review
from gui.run_bar import RunBar
from gui.text import plain_label
from gui.theme import set_role
from gui.views.notices import texts
from gui.views.page import ResultPage
from gui.views.table import TableView
from solver.language import N_, _, sentence
from solver.project.edits import Edit, put, unused_name
from solver.project.model import Project
from solver.project.repairs import KINDS, Scenario
from solver.project.sameness import REPAIRS, ROOF
from solver.questions.repairs.advice import rules
from solver.questions.repairs.compare import compare_repairs
from solver.questions.repairs.proposals import propose
from solver.questions.repairs.remedies import Proposal, propose_repairs, with_sizes
from solver.questions.repairs.result import Comparison
from solver.questions.verdict import FIRST_FAILURE
from solver.views.model import Callout
from solver.views.repairs import advice_callout, comparison_view, cost_table, governing_table, scenarios_chart

_HINT = N_(
    "Propose finds the least repairs that the roof needs. Add repair has every kind, and new loads too. "
    "Both add to the current scenario.\n\nClick a repair, or a scenario's heading, to edit it here. Tick "
    "the repairs that belong to each scenario.\n\nOther pages show the roof as it stands, unless they offer "
    "a scenario."
)


class _ScenarioPlot(YearsPlot):
    def redraw(self) -> None:
        super().redraw()
        self.legend.anchor((0, 1), (0, 1), (8, -4))  # repaired curves fill the top right


class _WorkInspector(Inspector):
    """Builds no form for a member or a zone, which the drawing's inspector has built already."""

    def _follow(self) -> None:
        if any(collection in PLANNED for collection, _name in self.document.selection):
            super()._follow()


class RepairsPage(ResultPage[Comparison]):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._tone = "plain"  # of its advice
        self.runner = Follower(
            document,
            lambda project: worded(compare_repairs(project), comparison_view),
            self,
            reads={*ROOF, *REPAIRS},
            starts="asked",
        )
        self.run_bar = RunBar(self.runner, _("Compare"))
        self.current = ScenarioChoice(document, has_none=False)
        self.reviewer: Follower[Review] = Follower(
            document,
            review,
            self,
            inputs=lambda: (self.current.scenario,) if self.current.scenario else None,
            reads={*ROOF, *REPAIRS},
        )
        self.proposer: Follower[Proposal] = Follower(
            document,
            lambda project, scenario: worded(propose_repairs(project, scenario), lambda one: one.verdict),
            self,
            inputs=lambda: (self.current.scenario,),
            reads=Project.model_fields,
            starts="asked",
        )
        self.propose_bar, self.standing = RunBar(self.proposer, _("Propose")), prose()
        self.scenario, self.governs = ScenarioTabs(self._enter_sizes), TableView()
        self.plan, self.plot, self.table = Plan(document), _ScenarioPlot(), TableView()
        self.add_repair, self.kinds = QPushButton(_("Add repair")), QMenu(self)
        self.add_scenario = push_button(_("Add scenario"), self._add_scenario)
        self.delete = push_button(_("Delete"), self.plan.delete_selected)
        self.inspector = _WorkInspector(document)
        self.verdict, self.advice = prose("heading"), prose()
        self.warnings, self.assumptions = QPlainTextEdit(readOnly=True), QPlainTextEdit(readOnly=True)
        self._lay_out()
        for kind, (_model, title) in KINDS.items():
            self.kinds.addAction(_(title), partial(self._add_repair, kind))
        self.add_repair.setMenu(self.kinds)
        self.runner.started.connect(lambda: self.tabs.setCurrentIndex(0))
        self.proposer.finished.connect(self._take_proposal)
        for follower in (self.reviewer, self.proposer):
            self.current.changed.connect(follower.refresh)
        self.follow(self.plot, self.table, self.governs)
        call_now_and_on(self._draw_review, self.reviewer.changed, self.current.changed)
        call_now_and_on(self._follow_selection, document.selection_changed)

    def run(self) -> None:
        self.runner.run()

    def _lay_out(self) -> None:
        tables = {_("Cost and years"): self.table, _("What governs next"): self.governs}
        notices = {_("Assumptions and rules"): self.assumptions, _("Warnings"): self.warnings}
        self.details = tabbed({**tables, **notices}, flat=True)
        self.details.setFixedHeight(140)
        hint = plain_label(_(_HINT), role="muted", wrap=True)
        hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        hint.setMargin(8)
        self._side = fixed_width(340, stacked(hint, self.inspector))
        self.current.setToolTip(_("The current scenario: new repairs join it."))
        buttons = hbox(self.current, self.add_repair, self.add_scenario, self.delete, (self.propose_bar, 1))
        compared = panel(self.run_bar, self.verdict, self.advice, (self.plot, 1), self.details)
        self.tabs = tabbed({_("All, over the years"): compared} | self.scenario.pages, flat=True)
        hbox((vbox(buttons, self.plan, self.standing, (self.tabs, 1)), 1), self._side, on=self)

    def _add_repair(self, kind: str) -> None:
        document = self._document
        chosen = tuple(dict.fromkeys((*document.in_view.selection, *self.plan.selected())))
        edit = partial(
            propose, kind=kind, selection=chosen, scenario=self.current.scenario, part=document.part
        )
        self._add("repairs", _("Add repair"), edit)

    def _add_scenario(self) -> None:
        name = unused_name("Scenario", self._document.project.scenarios)
        self._add("scenarios", _("Add scenario"), lambda project: put(project, "scenarios", name, Scenario()))

    def _add(self, collection: str, label: str, edit: Edit) -> None:
        if error := self._document.apply(label, edit):
            self.propose_bar.say(sentence(error), "error")
        else:
            self.propose_bar.say("")
            self._document.select([(collection, list(getattr(self._document.project, collection))[-1])])

    def _enter_sizes(self) -> None:
        edit = partial(with_sizes, scenario=self.current.scenario or "")
        if error := self._document.apply(_("Enter the bolts"), edit):
            self.propose_bar.say(sentence(error), "error")

    def _take_proposal(self) -> None:
        if (found := self.proposer.latest) and self.proposer.is_complete:
            self.proposer.forget()
            self._document.apply(_("Propose repairs"), lambda _project: found.project)
            self.current.choose(found.scenario)
            self.propose_bar.say(found.summary, "good" if found.passes else "warning")
            self.tabs.setCurrentIndex(1)

    def _draw_review(self) -> None:
        reviewer, has_scenario = self.reviewer, self.current.scenario is not None
        found = reviewer.latest if has_scenario else None
        if has_scenario and reviewer.error:
            say(self.standing, sentence(reviewer.error), "error")
        elif found:
            say(self.standing, str(found.verdict), "stale" if reviewer.is_stale else found.verdict.tone)
        else:
            say(self.standing, live_is_off() if has_scenario and not reviewer.is_busy else "", "muted")
        self.scenario.display(found, reviewer.is_stale)
        for tab in range(1, self.tabs.count()):
            self.tabs.setTabEnabled(tab, has_scenario)

    def _follow_selection(self) -> None:
        for name in names_in(self._document.selection, "scenarios")[:1]:
            self.current.choose(name)
        is_chosen = bool(self.plan.selected())
        self.delete.setEnabled(is_chosen)
        self._side.setCurrentIndex(is_chosen)

    def show_state(self, is_stale: bool) -> None:
        set_role(self.advice, "stale" if is_stale else self._tone)
        for widget in (self.verdict, self.details):
            widget.setEnabled(not is_stale)

    def display(self, result: Comparison | None) -> None:
        advice = advice_callout(result.advice) if result and result.advice else Callout("plain", "")
        self.verdict.setText(result.verdict if result and result.baseline.finished else "")
        self.advice.setText(advice.title)
        self._tone = advice.tone
        self.details.setVisible(result is not None)
        if result is None:
            self.plot.set_curves(())
            self.plot.set_message(_("Add a repair, and press Compare"))
        else:
            self.plot.display(scenarios_chart(result))
            self.plot.set_message("" if self.plot.curves else _("Comparing…"))
            self.table.display(cost_table(result))
            self.governs.display(governing_table(result))
            self._show_notices(result)

    def _show_notices(self, result: Comparison) -> None:
        warnings, assumed = texts(result.notices, "warning"), texts(result.notices, "assumption")
        self.warnings.setPlainText("\n".join(warnings))
        self.assumptions.setPlainText("\n".join((*assumed, *rules())))
        self.details.setTabText(3, _("Warnings ({count})", count=len(warnings)))
        self.details.setTabVisible(3, bool(warnings))
        if result.finished and warnings:
            self.run_bar.say(_("Read the warnings below."), "warning")
        elif result.finished:
            self.run_bar.say(_(FIRST_FAILURE))
