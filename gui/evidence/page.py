"""The evidence, beside the reliability with it and without it."""

from collections.abc import Iterator

import numpy as np
import pyqtgraph as pg

from gui.document import Document
from gui.evidence.calibration import CalibrationPanel
from gui.evidence.findings import FindingsForm
from gui.evidence.grading import GradingPanel
from gui.evidence.survey import SurveyPanel
from gui.follower import Follower, WhileShown
from gui.forms.controls import Choice
from gui.forms.layout import FLUSH, fixed_width, hbox, panel, prose, say, scrolled, stacked, tabbed
from gui.forms.past import PastForm
from gui.jobs import worded
from gui.plots.base import Plot, Row, pen
from gui.plots.years import YearsPlot
from gui.run_bar import RunBar
from gui.text import plain_tip
from gui.theme import set_role, theme
from gui.views.notices import first_lines, texts, verdict_label
from gui.views.page import ResultPage
from gui.views.table import TableView
from solver.language import _, sentence
from solver.life.evidence.estimates import BAND, DepthCourse, depth_course
from solver.life.evidence.updating import inspected_faces
from solver.project.decay import Side
from solver.project.model import Project
from solver.project.parts.names import with_every_zone
from solver.questions.updating.comparison import Updating, has_evidence, update
from solver.structure.whole_roof.unfolding import unfolded
from solver.views.evidence import PRIOR, UPDATED, estimates_table, updating_chart


class DepthPlot(Plot):
    """The depth of decay on one face against time, before and after its readings."""

    def __init__(self) -> None:
        self.course: DepthCourse | None = None
        super().__init__(_("Year"), _("Depth of decay (mm)"))
        self.legend.anchor((0, 0), (0, 0), offset=(8, 2))

    def show_course(self, course: DepthCourse | None) -> None:
        self.course = course
        self.redraw()

    def redraw(self) -> None:
        self.reset()
        if (course := self.course) is None:
            return
        self.add_course(course.years, course.prior, _("Prior"), PRIOR, is_dashed=True)
        self.add_course(course.years, course.updated, _("Updated"), UPDATED, is_dashed=False)
        years, read, errors = np.array([(one.year, one.depth or 0.0, one.error) for one in course.readings]).T
        ink = theme.colour("text")
        bars = pg.ErrorBarItem(
            x=years, y=read, top=2 * errors, bottom=np.minimum(2 * errors, read), pen=pen(ink)
        )
        symbols = ["t" if one.sound else "o" for one in course.readings]
        self.plotItem.addItem(bars)
        self.plotItem.addItem(pg.ScatterPlotItem(years, read, symbol=symbols, size=8, pen=None, brush=ink))

    def table(self) -> list[Row]:
        heading = ("year", *(f"{name} {share:.0%} (mm)" for name in ("prior", "updated") for share in BAND))
        if (course := self.course) is None:
            return [heading]
        return [heading, *zip(course.years, *course.prior.tolist(), *course.updated.tolist(), strict=True)]


class EvidencePage(ResultPage[Updating]):
    """Of a roof, the findings and the grading are the part's in view, and all else is the whole roof's."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.runner = Follower(document.whole, _updated, self, pause=0.25)
        self._estimated: object = ...  # the estimates on show, which change less often than the curves
        self._faces: list[tuple[str, Side]] = []
        self.form, self.survey = FindingsForm(document), SurveyPanel(document.whole)
        self.calibration, self.grading = CalibrationPanel(document.whole), GradingPanel(document)
        self.verdict, self.warnings = verdict_label(), prose("warning")
        self.grounds = prose()  # the rest of the verdict
        self.bar, self.curves = RunBar(self.runner, _("Update")), YearsPlot()
        self.face, self.depths, self.estimates = Choice("face", self._show_depths), DepthPlot(), TableView()
        self._readings = panel(self.face, (self.depths, 1), margins=FLUSH)
        forms = {
            _("Findings"): panel(PastForm(document), self.form, ...),
            _("Grading"): panel(self.grading.form, ...),
            _("Survey"): self.survey,
            _("Calibrate"): self.calibration,
        }
        self.tabs = fixed_width(330, tabbed({title: scrolled(form) for title, form in forms.items()}))
        head = self.verdict, self.grounds, self.warnings, self.bar
        plots = hbox((self.curves, 1), (self._readings, 1))
        results = stacked(panel(*head, (plots, 3), (self.estimates, 1), margins=(4, 9, 9, 6)), self.grading)
        self.tabs.currentChanged.connect(lambda tab: results.setCurrentIndex(int(tab == 1)))  # Grading
        hbox(self.tabs, (results, 1), on=self, margins=FLUSH)
        WhileShown(self, self._show_project, document.project_changed)
        self.follow(self.curves, self.depths, self.estimates)

    def _show_project(self) -> None:
        self.form.show_project(self._document.project)
        self.calibration.show_project(with_every_zone(self._document.whole.project))

    def display(self, result: Updating | None) -> None:
        self.verdict.setText(result.updated.headline if result else _("No result yet."))
        self.grounds.setText(result.grounds if result else "")
        # A roof has no curve until each of its trusses has one.
        has_curve = result and any(one.pf or (one.bound or 1) < 1 for one in result.updated.annual)
        self.curves.set_curves(
            updating_chart(result).curves if result and has_curve else (),
            result.updated.target if result else None,
        )
        warnings = list(map(sentence, texts(result.updated.notices if result else (), "warning")))
        say(self.warnings, first_lines(warnings))
        self.warnings.setToolTip(plain_tip("\n\n".join(warnings)))
        if result and result.finished:
            basis = _("Annual β by {method}.", method=result.method)
            invitation = _(
                "Add an inspection, a measurement or a proof load on the left, or import a survey."
            )
            self.bar.say(basis if has_evidence(unfolded(result.project)) else invitation)
        if result is None or result.estimates is not self._estimated:
            self._estimated = result and result.estimates
            self._show_estimates()

    def show_state(self, is_stale: bool) -> None:
        result = None if is_stale else self.result
        set_role(self.verdict, result.updated.tone if result and result.updated.finished else "stale")
        self.grounds.setEnabled(not is_stale)

    def _show_estimates(self) -> None:
        table = estimates_table(self.result.estimates if self.result else ())
        self.estimates.display(table)
        self.estimates.setVisible(bool(table.rows))
        self._faces = list(inspected_faces(unfolded(self.result.project))) if self.result else []
        titles = [
            _("{zone}, {side} face: median and 90 % band", zone=zone, side=_(side))
            for zone, side in self._faces
        ]
        self.face.display(enumerate(titles), max(min(self.face.currentIndex(), len(titles) - 1), 0))
        self._readings.setVisible(bool(titles))
        self._show_depths(self.face.currentIndex())

    def _show_depths(self, index: int) -> None:
        result = self.result
        self.depths.show_course(
            depth_course(unfolded(result.project), *self._faces[index]) if result and self._faces else None
        )


def _updated(project: Project) -> Iterator[Updating]:
    return worded(update(project), lambda one: one.updated.compliance)
