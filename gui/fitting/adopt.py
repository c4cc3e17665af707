"""Putting the sample into the project."""

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.forms.controls import Choice, Complaint, Entry, Text, Tick, column, row
from gui.forms.layout import call_now_and_on, prose, push_button, say
from gui.text import plain_label
from gui.views.notices import texts
from solver.errors import InputError
from solver.language import _
from solver.project.numbers import parse_number
from solver.studies.samples.adoption import Adoption, adopt
from solver.studies.samples.summary import SampleFit
from solver.studies.samples.uses import Use, uses


class AdoptPanel(QWidget):
    """Shows what would change before anything does."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._sample: SampleFit | None = None
        self._use: Use | None = None
        self._unit = ""
        self.adoption: Adoption | None = None
        self.use, self.unit = Choice("use", self._choose_use), Choice("unit", self._choose_unit)
        self.per, self.prior = Entry("per"), Tick("prior", _("Update the material's value as a prior"))
        self.prior.setChecked(True)
        self.change, self.complaint = Text(), Complaint("refusal")
        self.warnings, self.assumptions = prose("warning"), Text(quiet=True)
        self.button = push_button("", self._apply, "primary")
        self._unit_row = row(_("Column's unit"), self.unit)
        hint = _("The reading at which the action's value is 1.")
        self._per_row = row(_("Loads arise at"), self.per, hint=hint)
        choices = row(_("Input"), self.use), self._unit_row, self._per_row, self.prior
        outcome = self.complaint, self.change, self.warnings, self.button, self.assumptions
        column(self, plain_label(_("Use in the project"), "heading"), *choices, *outcome)
        call_now_and_on(self._display, self.per.textChanged, self.prior.ticked, document.project_changed)

    def set_sample(self, sample: SampleFit | None) -> None:
        before, self._sample = self._sample, sample
        if sample and (before is None or before.column != sample.column):
            fitting = [use for use in uses(self._document.project) if use.unit_of(sample.column) in use.units]
            # Only a unit that leaves one input chooses it: MPa may be any strength.
            named = [use for use in fitting if use.unit]
            self._choose_use(named[0] if len(named) == 1 else None)
        else:
            self._display()

    def _choose_use(self, use: Use | None) -> None:
        self._use, self._unit = use, use.unit_of(self._sample.column) if use and self._sample else ""
        self.per.clear()
        self._display()

    def _choose_unit(self, unit: str) -> None:
        self._unit = unit
        self._display()

    def _apply(self) -> None:
        if adoption := self.adoption:
            self._document.apply(_("Use test data"), lambda _each: adoption.project)
            self._document.said.emit(f"{adoption.use.label}: {adoption.after}.")

    def _display(self) -> None:
        known = uses(self._document.project)
        use = self._use if self._use in known else None
        self.setEnabled(self._sample is not None)
        self.use.display([(each, each.label) for each in known], use)
        self.unit.display([(unit, unit) for unit in (use.units if use else ())], self._unit)
        self.per.set_unit(self._unit)
        self._unit_row.setVisible(use is not None)
        self._per_row.setVisible(use is not None and use.collection == "actions")
        self.prior.setVisible(use is not None and use.collection == "materials")
        self.adoption, refusal = None, ""
        if use and self._sample:
            try:
                self.adoption = self._adopted(self._sample, use)
            except InputError as error:
                refusal = str(error)
        self.complaint.say(refusal)
        self._show_change()

    def _adopted(self, sample: SampleFit, use: Use) -> Adoption:
        if use.is_maxima and sample.forecast is None:
            raise InputError(_("this input takes annual maxima: tick the box above if the values are such"))
        per = parse_number(self.per.text()) if self.per.text().strip() else None
        project, prior = self._document.project, self.prior.isChecked()
        return adopt(project, sample, use, unit=self._unit, per=per, prior=prior)

    def _show_change(self) -> None:
        adoption = self.adoption
        is_applied = adoption is not None and adoption.project == self._document.project
        change = _("Now: {before}", before=adoption.before) if adoption else ""
        if adoption and not is_applied:
            change += "\n" + _("New: {after}", after=adoption.after)
        notices = adoption.notices if adoption else ()
        say(self.change, change)
        say(self.warnings, "\n".join(texts(notices, "warning")))
        say(self.assumptions, "\n".join(each.message for each in notices if each.level != "warning"))
        self.button.setText(_("In the project") if is_applied else _("Put in the project"))
        self.button.setEnabled(adoption is not None and not is_applied)
