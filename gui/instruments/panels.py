"""The form, plot and findings of one drilling, and of one logger."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.forms.controls import Complaint, Text
from gui.forms.cross_section import CrossSection
from gui.forms.layout import FLUSH, fixed_width, hbox, panel, push_button, say, vbox
from gui.forms.model_form import ModelForm
from gui.instruments.profile_plot import ProfilePlot
from gui.views.chart import SeriesPlot
from gui.views.sheet import Sheet
from solver.errors import InputError
from solver.language import N_, _
from solver.project.edits import put, revised
from solver.project.frame import Section
from solver.project.geometry import size_at
from solver.project.instruments.marks import proposed, with_dips
from solver.project.instruments.records import Drilling, Logger
from solver.project.model import Project
from solver.structure.decay import Loss
from solver.structure.instruments.adoption import adopt
from solver.structure.instruments.losses import losses_of
from solver.studies.instruments import ClimateResult, with_service_class
from solver.views.climate import climate_view
from solver.views.drilling import drilling_view
from solver.views.model import Chart

_HINT = N_("Drag the lines and the bands. A double click adds soft wood, or removes a band.")
_CHOICES = {
    "use": {
        "depths": N_("Depths and hollow"),
        "inspection": N_("An inspection"),
        "record": N_("A record only"),
    },
    "missing": {
        "softer": N_("On the softer face"),
        "entry": N_("At the entry"),
        "exit": N_("At the exit"),
        "neither": N_("Was never there"),
    },
}


class RecordPanel(QWidget):
    """The results of the record `name`. The page puts its `controls` beside them."""

    collection: str
    controls: QWidget

    def __init__(self, document: Document, form: ModelForm) -> None:
        super().__init__()
        self.document, self.name, self.form = document, "", form
        self.sheet, self.complaint, self.outcome = Sheet(), Complaint("error"), Text()
        form.bind(document, _("Edit a record"), self.with_record)

    @property
    def record(self) -> Any:
        return getattr(self.document.project, self.collection)[self.name]

    def show_record(self, name: str) -> None:
        if name != self.name:
            self.name = name
            self.form.reset()
        self.complaint.say("")
        say(self.outcome, "")
        self.form.set_value(self.record, self.document.project)
        self.draw(self.document.project)

    def draw(self, project: Project) -> None:
        raise NotImplementedError

    def with_record(self, project: Project, record: Any) -> Project:
        return put(project, self.collection, self.name, record)


class DrillingPanel(RecordPanel):
    collection = "drillings"

    def __init__(self, document: Document) -> None:
        form = ModelForm(
            Drilling,
            without=("source", "instrument", "unit", "curve", "feed"),
            choices=_CHOICES,
            placeholders={"exit": N_("in the timber"), "across": N_("in proportion")},
        )
        super().__init__(document, form)
        self.plot, self.picture = ProfilePlot(), CrossSection()
        self.adopt = push_button(_("Adopt"), self._adopt, "primary", "adopt")
        self.again = push_button(_("Propose again"), lambda: self._store(_("Edit a record"), proposed))
        self.controls = panel(form, ..., margins=FLUSH)
        side = self.picture, hbox(self.again, self.adopt), self.complaint, self.outcome
        below = hbox((self.sheet, 1), fixed_width(290, panel(*side, ..., margins=FLUSH)))
        vbox((self.plot, 5), Text(_(_HINT), quiet=True), (below, 4), on=self, margins=FLUSH)
        # Queued, since redrawing removes the very mark that is being let go.
        self.plot.marked.connect(self._mark, Qt.ConnectionType.QueuedConnection)

    def draw(self, project: Project) -> None:
        drilling = self.record
        self.plot.show_drilling(drilling)
        self.sheet.display(drilling_view(drilling, project, self.name))
        losses = losses_of(project, drilling)
        self.adopt.setEnabled(drilling.use != "record")
        self.form.show_fields(across=losses and losses.hollow)
        if losses is None:
            self.picture.display(None, Loss())
            return
        sizes = {f"core_{key}": size for key, size in losses.hollow.items()}
        section = project.sections[project.members[drilling.member].section or ""]
        width, depth = size_at(project, drilling.member, drilling.at)
        section = Section(diameter=depth) if section.is_round else Section(width=width, depth=depth)
        self.picture.display(section, Loss(**losses.faces, **sizes))

    def with_record(self, project: Project, record: Drilling) -> Project:
        return super().with_record(
            project, record if record.sound == self.record.sound else with_dips(record)
        )

    def _store(self, label: str, change: Callable[[Drilling], Drilling]) -> None:
        self.document.apply(label, lambda project: put(project, "drillings", self.name, change(self.record)))

    def _mark(self, changes: dict[str, Any]) -> None:
        if self.name in self.document.project.drillings:
            self._store(_("Move a mark"), partial(revised, **changes))
            self.plot.redraw()  # a mark that has not changed, or was refused, goes back

    def _adopt(self) -> None:
        try:
            if not self.form.is_valid():
                raise InputError(_("correct the value that is marked in the form first"))
            project, said = adopt(self.document.project, self.name)
        except InputError as error:
            self.complaint.say(error)
            return
        self.document.apply(_("Adopt a drilling"), lambda _old: project)
        say(self.outcome, "\n".join(said))


class LoggerPanel(RecordPanel):
    collection = "loggers"

    def __init__(self, document: Document) -> None:
        form = ModelForm(Logger, ("member", "note"), placeholders={"member": N_("the whole truss")})
        super().__init__(document, form)
        self.plots = SeriesPlot(), SeriesPlot()
        self.adopt = push_button("", self._adopt, "primary", "adopt")
        self.controls = panel(form, self.adopt, self.outcome, ..., margins=FLUSH)
        for plot in self.plots:
            plot.legend.setColumnCount(2)
        hbox((vbox(*self.plots), 9), (self.sheet, 10), on=self, margins=FLUSH)

    def draw(self, project: Project) -> None:
        result = ClimateResult(self.record, project, self.name)
        view = climate_view(result)
        self.sheet.display(view)
        for plot, chart in zip(self.plots, view.all(Chart), strict=True):
            plot.display(chart)
        given = project.analysis.service_class
        self.adopt.setText(_("Adopt service class {found}", found=result.least_class))
        self.adopt.setVisible(result.least_class > given)
        say(self.outcome, _("The project has service class {given}.", given=given))

    def _adopt(self) -> None:
        self.document.apply(_("Adopt a service class"), lambda one: with_service_class(one, self.record))
