"""The current scenario: before and after, the work to price, its check in full, and its forces."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from gui.forms.controls import Choice
from gui.forms.layout import hbox, panel, push_button, vbox
from gui.joints.sketch import Sketch
from gui.views.chart import ChartView
from gui.views.sheet import Sheet
from gui.views.table import TableView
from solver.language import _
from solver.life.repairs.details import Bridge
from solver.project.model import Project
from solver.questions.compliance import compliance
from solver.questions.repairs.scenario import analyse, check_scenario
from solver.views.check import check_view, verdict, working, worst_first
from solver.views.figures import Figure
from solver.views.forces import frame_view
from solver.views.model import Callout, Chart, Table, View
from solver.views.repair_figures import truss_figure, work_figures
from solver.views.scenario import before_and_after, before_and_after_chart, work_blocks

_MOST_WRITTEN = 12


class Review(NamedTuple):
    verdict: Callout
    table: Table
    chart: Chart
    truss: Figure
    figures: dict[str, Figure]
    views: tuple[View, View, View]  # the work, the check and the forces
    has_open_sizes: bool


def review(project: Project, scenario: str) -> Review:
    """On a runner's thread."""
    result = check_scenario(project, scenario)
    checks = [
        *worst_first(result.strength)[:_MOST_WRITTEN],
        *(check for one in result.specifications for check in one.checks),
    ]
    written = [block for check in dict.fromkeys(checks) for block in working(check)]
    own = [one for one in result.notices if one.items[:1] and one.items[0][0] == "repairs"]
    views = (
        View(None, [*work_blocks(result)], own),
        check_view(result, more=written),
        frame_view(analyse(project, scenario=scenario)),
    )
    is_open = any(
        isinstance(one.detail, Bridge) and one.group and not one.detail.bolts for one in result.specifications
    )
    pair = before_and_after(result), before_and_after_chart(result)
    said, later = verdict(result), compliance(result.plan)
    if said.tone == "good" and not (later.mended or later).passes:  # the rot goes on
        said = Callout("warning", said.title, later.sentence)
    return Review(said, *pair, truss_figure(result), work_figures(result), views, is_open)


class ScenarioTabs:
    """The widgets of a review. `pages` are by their tabs' titles."""

    def __init__(self, enter_sizes: Callable[[], None]) -> None:
        self._review: Review | None = None
        self.table, self.chart, self.truss = TableView(), ChartView(), Sketch(120)
        self.work, self.check, self.forces = self._sheets = Sheet(), Sheet(), Sheet()
        self.drawn, self.sketch = Choice("sketch", self._draw_sketch), Sketch(200)
        self.enter = push_button(_("Enter these bolts"), enter_sizes)
        self.enter.setToolTip(_("Writes them into the repairs, so that the check and β count them."))
        self._drawing = panel(hbox((self.drawn, 1), self.enter), (self.sketch, 1))
        hbox((vbox((self.table, 3), (self.truss, 2)), 5), (self.chart, 4), on=(compared := QWidget()))
        self.pages = {
            _("Before and after"): compared,
            _("To price"): panel((self._drawing, 5), (self.work, 4)),
            _("Check in full"): self.check,
            _("Forces"): self.forces,
        }

    def display(self, found: Review | None, is_stale: bool) -> None:
        if found is not self._review:
            self._review, names = found, list(found.figures if found else ())
            self.table.display(found.table if found else None)
            self.chart.display(found.chart if found else None)
            self.truss.show_figure(found.truss if found else Figure())
            for sheet, view in zip(self._sheets, found.views if found else (None,) * 3, strict=True):
                sheet.display(view)
            chosen = self.drawn.currentText() if self.drawn.currentText() in names else next(iter(names), "")
            self.drawn.display([(name, name) for name in names], chosen)
            self._draw_sketch(chosen)
        self._drawing.setVisible(bool(found and found.figures))
        self.enter.setVisible(bool(found and found.has_open_sizes))
        self.enter.setEnabled(not is_stale)
        for widget in (self.table, self.chart, *self._sheets):
            widget.set_stale(is_stale)

    def _draw_sketch(self, name: str) -> None:
        self.sketch.show_figure(self._review.figures.get(name, Figure()) if self._review else Figure())
