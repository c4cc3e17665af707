"""How much more load the roof can take."""

from typing import Annotated

from pydantic import Field

from gui.document import Document
from gui.follower import Follower
from gui.forms.layout import call_now_and_on, fixed_width, hbox, vbox
from gui.forms.model_form import ModelForm
from gui.repairs.choice import ScenarioChoice
from gui.run_bar import RunBar
from gui.views.chart import ChartPair
from gui.views.page import ResultPage
from gui.views.sheet import Sheet
from solver.language import _
from solver.project.fields import About, Model, Positive
from solver.project.sameness import REPAIRS, ROOF
from solver.questions.repairs.spare import Spare, spare
from solver.views.model import Chart, Paragraph, View
from solver.views.spare import spare_view


class _Strip(Model):
    spacing: Annotated[
        Positive | None, Field(le=30), About("Truss spacing", "m", "The roof has no loads of its own.")
    ] = None


class SparePage(ResultPage[Spare]):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.scenario, self.strip = ScenarioChoice(document), fixed_width(260, ModelForm(_Strip))
        self.strip.set_value(_Strip())
        self.runner = Follower(
            document,
            spare,
            self,
            inputs=lambda: (self.scenario.scenario, self.strip.value().spacing),
            reads={*ROOF, *REPAIRS},
            starts="asked",
        )
        self.run_bar, self.sheet, self.charts = RunBar(self.runner, _("Find")), Sheet(), ChartPair()
        vbox(hbox(self.scenario, self.strip, (self.run_bar, 1)), (self.sheet, 1), (self.charts, 1), on=self)
        self.scenario.changed.connect(self.runner.refresh)
        self.strip.changed.connect(self.runner.refresh)
        call_now_and_on(self._offer_strip, document.project_changed)
        self.follow(self.sheet, *self.charts.plots)

    def _offer_strip(self) -> None:
        self.strip.setVisible(not (self._document.project.roof or self._document.project.trusses))

    def display(self, result: Spare | None) -> None:
        hint = _(
            "Press Find for the permanent load that the roof can still take on all its slopes. To try a "
            "load on one slope, on the ceiling, or a new use, add it to a scenario on the Repairs page."
        )
        view = spare_view(result) if result else View(None, [Paragraph(hint, "note")])
        self.sheet.display(view)
        self.charts.display(view.all(Chart))
