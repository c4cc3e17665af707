"""Give the costs, find the best plan, and adopt it as a scenario."""

from collections.abc import Iterator
from typing import NamedTuple

from gui.document import Document
from gui.follower import Follower, WhileShown
from gui.forms.layout import FLUSH, hbox, prose, push_button, say, sidebar, split, vbox
from gui.forms.model_form import ModelForm
from gui.run_bar import RunBar
from gui.text import plain_label
from gui.views.chart import ChartBrowser
from gui.views.page import ResultPage
from gui.views.sheet import Sheet
from solver.language import N_, _, joined, listed
from solver.project.edits import revised
from solver.project.model import Project
from solver.project.repairs import Costs
from solver.project.sameness import ROOF
from solver.questions.plan.dates import SCENARIO, Dates, adopted, proposals
from solver.questions.plan.planning import plan
from solver.questions.plan.result import Plan
from solver.views.model import Chart, Paragraph, View
from solver.views.plan import plan_view
from solver.views.repairs import money

_HINT = N_(
    "Give the cost of a failure, and press Plan. Kingpost chooses among the repairs of the Repairs page, and "
    "finds their years: the least expected cost that keeps β above its target."
)


class _Answer(NamedTuple):
    progress: float
    view: View | None = None
    dates: Dates = ()

    @property
    def finished(self) -> bool:
        return self.view is not None


def _answers(project: Project, *_candidates: object) -> Iterator[_Answer]:
    """The view makes the Eurocode check, so it too is made on the runner's thread."""
    for one in plan(project):
        yield _Answer(1.0, plan_view(one), one.dates) if isinstance(one, Plan) else _Answer(one.progress)


class PlanPage(ResultPage[_Answer]):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.runner = Follower(
            document,
            _answers,
            self,
            inputs=self._candidates,
            reads={*ROOF, "costs"},
            starts="asked",
            only_finished=True,
        )
        self.run_bar, self.sheet, self.charts = RunBar(self.runner, _("Plan")), Sheet(), ChartBrowser()
        self.form = ModelForm(Costs, placeholders={"inspection": N_("none planned")})
        self.repairs = prose("muted")
        self.adopt = push_button(_("Adopt as a scenario"), self._adopt)
        costs, candidates = plain_label(_("Costs"), "heading"), plain_label(_("Candidates"), "heading")
        halves = split({self.sheet: 1100, self.charts: 900}, upright=True)
        self.charts.titles.setFixedWidth(200)
        right = vbox(hbox((self.run_bar, 1), self.adopt), (halves, 1), margins=(6, 9, 9, 9))
        hbox(sidebar(300, costs, self.form, candidates, self.repairs), (right, 1), on=self, margins=FLUSH)
        self.form.bind(document, _("Edit the costs"), lambda old, new: revised(old, costs=new))
        WhileShown(self, self._follow, document.project_changed)
        self.follow(self.sheet, self.charts)

    def _candidates(self) -> tuple[object, ...]:
        """Without the years, which the plan finds, so that adopting it leaves it current."""
        project = self._document.project
        repairs = {
            name: one.model_copy(update={"year": 0, "note": ""}) for name, one in project.repairs.items()
        }
        return repairs, proposals(project)

    def _follow(self) -> None:
        project = self._document.project
        self.form.set_value(project.costs, project)
        prices = {
            name: _("no cost yet") if one.cost is None else money(one.cost)
            for name, one in project.repairs.items()
        }
        prices |= {name: _("always, as proposed") for _year, name in proposals(project)}
        lines = [f"{name}: {price}" for name, price in prices.items()]
        say(self.repairs, "\n".join([*lines, _("Add repairs and their costs on the Repairs page.")]))

    def _adopt(self) -> None:
        assert self.runner.latest
        before, dates = self._document.project, self.runner.latest.dates
        self._document.apply(_("Adopt the plan"), lambda project: adopted(project, dates))
        moved = {name for year, name in dates if before.repairs[name].year != year}
        others = [
            name for name, one in before.scenarios.items() if name != SCENARIO and moved & {*one.repairs}
        ]
        also = _("Its years now hold in {names} too.", names=listed(others)) if others else ""
        self.run_bar.say(joined(_("The plan is the scenario '{name}'.", name=SCENARIO), also), "good")

    def display(self, result: _Answer | None) -> None:
        view = result.view if result and result.view else View(None, [Paragraph(_(_HINT), "note")])
        self.sheet.display(view)
        self.charts.display(view.all(Chart))
        self.charts.setVisible(result is not None)

    def show_state(self, is_stale: bool) -> None:
        self.adopt.setEnabled(bool(self.result and self.result.dates) and not is_stale)
