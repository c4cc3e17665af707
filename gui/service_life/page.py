"""The page on which a target and a service life are chosen, and applied to the check."""

from PySide6.QtWidgets import QComboBox, QTabWidget, QWidget

from gui.document import Document
from gui.follower import WhileShown
from gui.forms.controls import NARROW
from gui.forms.layout import FLUSH, call_now_and_on, hbox, prose, push_button, say, sidebar, vbox
from gui.forms.model_form import ModelForm
from gui.service_life.target_box import TargetBox
from gui.text import plain_label
from gui.views.chart import SeriesPlot
from gui.views.notices import texts
from gui.views.table import TableView
from solver.language import _
from solver.project.design import Life
from solver.project.edits import revised
from solver.studies.service_life.classes import life_categories
from solver.studies.service_life.factors import ServiceLife, service_life, with_life
from solver.views.life import LIFE_CHARTS, factors_table

_ONLY_FOR = {"class": "class", "k_r": "class", "k_fi_on_permanent": "class", "permanent_cov": "target"}


class LifePlots(QTabWidget):
    """Gwóźdź's curves, each with the chosen life marked on it. Only the plot in view is worked out."""

    def __init__(self) -> None:
        super().__init__()
        self._result: ServiceLife | None = None
        for title in LIFE_CHARTS:
            self.addTab(SeriesPlot(), _(title))
        self.currentChanged.connect(self._draw)

    def show_life(self, result: ServiceLife) -> None:
        self._result = result
        self._draw()

    def _draw(self) -> None:
        plot = self.currentWidget()
        if isinstance(plot, SeriesPlot) and self._result is not None:
            plot.display(list(LIFE_CHARTS.values())[self.currentIndex()](self._result))


class ServiceLifePage(QWidget):
    """The form is a draft: the project changes only on Apply."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._applied: Life | None = None
        self.target = TargetBox(document)
        self.category = QComboBox(
            placeholderText=_("Take the life from a category of EN 1990…"), sizeAdjustPolicy=NARROW
        )
        for number, shortest, longest, use in life_categories():
            years = longest if number < 5 else shortest
            title = _("{number}: {use}, {years:g} years", number=number, use=_(use), years=years)
            self.category.addItem(title, float(years))
        self.form = ModelForm(
            Life, choices={"basis": {"class": _("a reliability class"), "target": _("the project's target")}}
        )
        self.summary = prose("heading")
        self.state, self.notices = prose(), prose("muted")
        self.apply = push_button(_("Apply to the check"), self._apply, "primary")
        self.remove = push_button(_("Back to the code's factors"), self._remove)
        self.table, self.plots = TableView(), LifePlots()
        life = vbox(
            plain_label(_("Service life"), "heading"), self.category, self.form, margins=(0, 0, 0, 12)
        )
        inputs = sidebar(360, life, plain_label(_("Target"), "heading"), self.target)
        buttons, results = hbox(self.apply, self.remove, (self.state, 1)), hbox(self.table, (self.plots, 1))
        right = vbox(self.summary, buttons, (results, 1), self.notices, margins=(6, 9, 9, 9))
        hbox(inputs, (right, 1), on=self, margins=FLUSH)
        self.category.activated.connect(self._take_category)
        self.form.changed.connect(self._show)
        WhileShown(self, self._follow, document.project_changed)
        call_now_and_on(self._start_afresh, document.opened)

    def _start_afresh(self) -> None:
        self._applied = self._document.project.design.life
        self.form.reset()
        self.form.set_value(self._applied or Life())
        self._show()

    def _follow(self) -> None:
        life = self._document.project.design.life
        if life is not None and life != self._applied:
            self.form.set_value(life)
        self._applied = life
        self._show()

    def _take_category(self, index: int) -> None:
        self.form.set_value(revised(self.form.value(), years=self.category.itemData(index)))
        self.category.setCurrentIndex(-1)
        self._show()

    def _apply(self) -> None:
        if self.form.is_valid():
            self._document.apply(
                _("Apply the service life"), lambda project: with_life(project, self.form.value())
            )

    def _remove(self) -> None:
        self._document.apply(_("Remove the service life"), lambda project: with_life(project, None))

    def _show(self) -> None:
        life = self.form.value()
        result = service_life(life, self._document.project)
        self.form.show_fields(**{name: life.basis == basis for name, basis in _ONLY_FOR.items()})
        self.target.set_life(life.years)
        self.summary.setText(result.summary)
        self.notices.setText("\n".join(texts(result.notices)))
        self.apply.setEnabled(life != self._applied)
        self.remove.setEnabled(self._applied is not None)
        if life == self._applied:
            say(self.state, _("The check uses these factors."), "good")
        elif self._applied:
            say(self.state, _("The check uses another life."), "muted")
        else:
            say(self.state, _("The check uses the code's factors."), "muted")
        roof = self._document.project.roof
        self.table.display(factors_table(result, *((roof.ground_snow, roof.wind_speed) if roof else ())))
        self.table.setFixedWidth(self.table.header().length() + 24)  # room for a scroll bar
        self.plots.show_life(result)
