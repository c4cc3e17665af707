"""The System page: the roof as a block diagram above, and what each loss does below."""

from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QLayout, QSizePolicy, QToolButton, QWidget

from gui.diagram.own import OwnDiagram
from gui.diagram.studies import Studies
from gui.diagram.truss import Truss
from gui.diagram.view import DiagramView
from gui.document import Document
from gui.follower import Follower, Result
from gui.forms.layout import FLUSH, call_now_and_on, hbox, panel, prose, say, split, tabbed, vbox
from gui.plots.bars import BarChart
from gui.plots.years import YearsPlot
from gui.run_bar import RunBar
from gui.text import plain_label
from gui.views.notices import Notes, first_warning, reason, texts, verdict_label
from gui.views.page import page_of
from gui.views.table import TableView
from solver.errors import Item
from solver.language import _, joined
from solver.project.parts.names import within
from solver.questions.compliance import compliance_in
from solver.questions.robustness.result import Accident, Robustness
from solver.questions.robustness.roof_result import RoofRobustness, RoofSystem
from solver.questions.sharing import can_share
from solver.questions.verdict import beside_collapse
from solver.structure.notices import warnings_first
from solver.views import robustness as views
from solver.views.diagram import derived_shape
from solver.views.model import Chart
from solver.views.roof_robustness import lost_chart, lost_table, roof_shape, roof_summary

_HAZARDS = [10.0**-power for power in range(2, 7)]  # in a year


class SystemPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.studies = document, Studies(document, self)
        self._losses: Robustness | None = None  # on show
        self._shown: object = ()
        part = document.in_view
        self.back = QToolButton(autoRaise=True)
        self.back.setText("‹ " + _("Whole roof"))
        self.sharing = page_of(document, "sharing")
        self.verdict, self.basis, self.warning = verdict_label(), prose("muted"), prose("warning")
        self.derived, self.own, self.truss = DiagramView(part), OwnDiagram(document), Truss(part)
        self.bars, self.table, self.over_time, self.notes = BarChart(), TableView(), YearsPlot(), Notes()
        self.unfolded = QCheckBox(_("Show all") + "  ")
        self.run_bar = RunBar(self.studies.losses, _("Try losses"))
        self.dynamic = QDoubleSpinBox(minimum=1, maximum=3, singleStep=0.1, suffix=_(" × loads"))
        self.damage = QDoubleSpinBox(minimum=0, maximum=100, decimals=0, value=100, suffix=" %")
        self.hazard = QComboBox()
        self.hazard.addItem(_("not considered"))
        self.hazard.addItems([_("once in {years:,.0f} years", years=1 / chance) for chance in _HAZARDS])
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        diagrams = {_("Derived from the mechanics"): self.derived, _("Your diagram"): self.own}
        self.diagrams = tabbed({**diagrams, _("Load sharing"): self.sharing})
        self.diagrams.setCornerWidget(panel(hbox(self.back, self.unfolded), margins=FLUSH))
        self.results = tabbed({_("Losses"): self.bars, _("All indices"): self.table})
        self.results.addTab(self.over_time, _("Collapse over time"))
        self.results.addTab(self.notes, _("Notes"))
        left = split({self.diagrams: 6000, self.truss: 4000}, upright=True, collapsible=False)
        sudden = _("On all loads once anything has broken: 1 if slow, up to 2 if sudden.")
        often = _("P(H): how often a fire, a blow or a blunder strikes one member.")
        share = _("P(D|H): the share of those accidents that take the member out.")
        accident = hbox(
            _field(_("Dynamic factor"), self.dynamic, sudden),
            _field(_("Accident"), self.hazard, often),
            _field(_("It breaks the member"), self.damage, share),
        )
        controls = vbox(accident, self.run_bar, margins=(8, 0, 10, 6))
        self._right = panel((self.results, 1), controls, margins=FLUSH)
        columns = split({left: 5700, self._right: 4300}, collapsible=False)
        columns.setMinimumHeight(340)
        # A large diagram scrolls by itself, and must not stretch the page.
        columns.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        head = vbox(self.verdict, self.basis, self.warning, margins=(12, 8, 12, 2), gap=2)
        vbox(head, (columns, 1), on=self, margins=FLUSH)

    def _connect(self) -> None:
        document, studies = self._document, self.studies
        changes = studies.year.changed, studies.drawn.changed, document.project_changed, self.unfolded.toggled
        call_now_and_on(self._show_system, *changes, document.part_chosen)
        call_now_and_on(self._show_head, document.check_changed, document.assessment_changed)
        call_now_and_on(self._show_study, studies.losses.changed, document.part_chosen)
        document.year_changed.connect(lambda: self.over_time.set_year(document.year))
        self.bars.picked.connect(self._select_loss)
        self.table.picked.connect(self._pick)
        self.derived.opened.connect(document.choose)
        self.back.clicked.connect(lambda: document.choose(None))
        self.derived.unfold_requested.connect(lambda: self.unfolded.setChecked(True))
        self.diagrams.currentChanged.connect(self._turn)
        self.over_time.year_picked.connect(self._document.set_year)
        for box in (self.dynamic, self.damage):
            box.setKeyboardTracking(False)
            box.valueChanged.connect(self._set_accident)
        self.hazard.currentIndexChanged.connect(self._set_accident)
        self.damage.setEnabled(False)

    def _set_accident(self) -> None:
        hazard = [None, *_HAZARDS][self.hazard.currentIndex()]
        self.damage.setEnabled(hazard is not None)
        self.studies.set_accident(Accident(self.dynamic.value(), hazard, self.damage.value() / 100))

    @property
    def _opened(self) -> str | None:
        """The truss of a whole roof whose own system is on show."""
        system, part = self.studies.system, self._document.part
        return part if isinstance(system, RoofSystem) and part in system.like else None

    def _in_view(self, study: Robustness | None) -> Robustness | None:
        name = self._opened
        return study.within(name) if name and isinstance(study, RoofRobustness) else study

    def _turn(self, index: int) -> None:
        """Load sharing takes the whole page."""
        self.unfolded.setEnabled(index == 0)
        for widget in (self.truss, self._right):
            widget.setVisible(self.diagrams.widget(index) is not self.sharing)

    def _pick(self, item: Item) -> None:
        if item[0] == "trusses":
            self._document.choose(item[1])
        else:
            self._document.in_view.select([item])

    def _select_loss(self, index: int) -> None:
        if isinstance(self._losses, RoofRobustness) and not self._opened:
            self._pick(("trusses", self._losses.ranked_losses[index].truss))
        elif self._losses:
            self._pick(views.loss_groups(self._losses.ranked)[index][0].component.item)

    def _show_system(self) -> None:
        year, system, name = self.studies.year, self.studies.system, self._opened
        roof = system if isinstance(system, RoofSystem) else None
        system = roof.of(name or roof.weakest) if roof else system
        waiting = "" if year.error else _("Deriving…")
        message = _("No path to collapse lies within reach.") if system else waiting
        shown = len(system.derived.cuts) if system and self.unfolded.isChecked() else None
        shape = derived_shape(system.derived, shown) if system else None
        shape = roof_shape(roof) if roof and not name else shape
        self.derived.show_shape(shape, message, not year.is_current)
        self.own.show_system(system, not year.is_current)
        self.back.setVisible(bool(name))
        self.diagrams.setTabText(0, name or _("The whole roof") if roof else _("Derived from the mechanics"))
        self.diagrams.setTabVisible(2, can_share(self._document.project))
        self.over_time.set_year(self._document.year)
        self._show_head()
        self._show_notes()

    def _show_head(self) -> None:
        document, year, system = self._document, self.studies.year, self.studies.system
        if system is None:
            is_sought = year.is_busy and not year.error
            text = _("Looking for the paths to collapse…") if is_sought else _("No system yet.")
            say(self.verdict, text, "error" if year.error else "stale")
            self.basis.setText(reason(year.error))
            return
        code = compliance_in(check) if (check := document.current_check) else None
        objection = code.sentence if code and not code.passes else ""
        if document.check_error:
            objection = _("The Eurocode check could not be made.")
        curve, target = document.assessment, document.project.analysis.target
        is_clear = code and code.passes and not (curve and curve.rests_on_credit)
        role = "good" if system.first_failure.beta >= target and is_clear else "warning"
        role = "stale" if year.is_stale else "error" if system.collapse.beta < target else role
        chances = beside_collapse(system.first_failure, system.collapse, system.year)
        say(self.verdict, joined(chances, objection), role)
        drawn = _current(self.studies.drawn)
        if not isinstance(system, RoofSystem):
            self.basis.setText(views.system_summary(system, target, drawn))
        elif name := self._opened:
            like, own = system.like[name], _("{truss} by itself.", truss=name)
            if like != name:
                own = _("{truss} by itself, as {like}, the most used of its kind.", truss=name, like=like)
            self.basis.setText(joined(own, views.system_summary(system.of(name), target, drawn)))
        else:
            self.basis.setText(roof_summary(system, target))

    def _show_study(self) -> None:
        losses, study = self.studies.losses, self.studies.losses.latest
        if (shown := (_parts(study), self._document.part)) != self._shown:
            self._losses, self._shown = self._in_view(study), shown
            self._fill(self._losses)
        invitation = "" if losses.is_busy else _("Press Try losses to take out each member in turn")
        if invitation and self._document.project.trusses and not self._opened:
            invitation = _("Press Try losses to take out each truss and bearing in turn")
        for plot, content in ((self.bars, self.bars.bars), (self.over_time, self.over_time.curves)):
            plot.set_stale(losses.is_stale)
            plot.set_message("" if content else invitation)
        self.table.set_stale(losses.is_stale)
        if study and study.finished and losses.is_current:
            self.run_bar.say(study.verdict, "")
        elif study is None and not losses.error:
            self.run_bar.say("")
        self._show_notes()

    def _fill(self, study: Robustness | None) -> None:
        roof = study if isinstance(study, RoofRobustness) and not self._opened else None
        chart = lost_chart(roof) if roof else views.losses_chart(study) if study else Chart(_("Losses"), "")
        self.bars.display(chart)
        self.results.setTabText(0, chart.title)
        self.table.display(lost_table(roof) if roof else views.indices_table(study.ranked if study else ()))
        indices = () if roof else views.INDICES[: self.table.columnCount()]
        for column, (_header, meaning) in enumerate(indices):
            self.table.headerItem().setToolTip(column, _(meaning))
        curves = views.collapse_curves(study.over_time) if study and study.over_time else []
        self.over_time.set_curves(curves, self._document.project.analysis.target)

    def _show_notes(self) -> None:
        """The notices of all that is current, and the key elements on the truss."""
        studies, study = self.studies, _current(self.studies.losses)
        sources = _current(studies.drawn), _current(studies.year), study
        own = self._in_view(study)
        items = [within(self._document.project, item) for item in own.key_elements] if own else []
        self.truss.show_keys(list(dict.fromkeys(name for kind, name in items if kind == "members")))
        notices = warnings_first(one for source in sources if source for one in source.notices)
        say(self.warning, first_warning(texts(notices, "warning"), _("See Notes for more.")))
        self.notes.display(texts(notices))


def _field(title: str, box: QWidget, tip: str) -> QLayout:
    box.setToolTip(tip)
    box.setAccessibleName(title)
    return vbox(plain_label(title, "muted"), box, gap=1)


def _current(follower: Follower[Result]) -> Result | None:
    return follower.latest if follower.is_current else None


def _parts(study: Robustness | None) -> object:
    """What the plots show of it. It changes far less often than its progress."""
    return study and (study.year, study.removals, study.over_time, getattr(study, "losses", ()))
