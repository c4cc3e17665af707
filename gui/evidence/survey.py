"""Takes a survey table from a file or the clipboard into the project."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QApplication, QFileDialog, QPlainTextEdit, QWidget

from gui.dialogs import file_to_open, folder_of
from gui.document import Document
from gui.forms.controls import Complaint, Text
from gui.forms.layout import call_now_and_on, hbox, push_button, vbox
from gui.forms.model_form import ModelForm
from solver.errors import InputError
from solver.language import N_, _
from solver.project.survey import SurveyOptions, import_survey
from solver.project.survey.blank import export_survey
from solver.project.tables import Table, parse_table, read_table
from solver.views.files import survey_text

_HINT = N_(
    "The blank table lists the members, and takes decay, sizes, defects, the shape, grading, cores, wave "
    "speeds, moisture and notes. For decay alone, head a table member, position (m), face, depth (mm) and "
    "date. A reading within a zone becomes an inspection; any other, a new zone."
)
_BLANKS = {_("Excel workbook (*.xlsx)"): ".xlsx", _("CSV table (*.csv)"): ".csv"}
_KINDS = _("Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods);;All files (*)")


class SurveyPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.form, self.complaint = ModelForm(SurveyOptions), Complaint("error")
        self.open = push_button(_("Import a file…"), self._choose)
        self.paste = push_button(_("Paste"), self._paste)
        self.blank = push_button(_("Save a blank table for the site…"), self._save_blank)
        self.outcome = QPlainTextEdit(readOnly=True)
        self.form.set_value(SurveyOptions())
        hint, buttons = Text(_(_HINT), quiet=True), hbox(self.open, self.paste)
        vbox(hint, self.blank, self.form, buttons, self.complaint, (self.outcome, 1), ..., on=self)
        call_now_and_on(self._clear, document.project_changed)

    def take(self, read: Callable[[], Table]) -> None:
        """One step of the history, so one undo takes the whole survey out again."""
        self._clear()
        if not self.form.is_valid():
            self.complaint.say(_("correct the value that is marked above first"))
            return
        try:
            survey = import_survey(self._document.project, read(), self.form.value())
        except InputError as error:
            self.complaint.say(_("Nothing is imported: {error}", error=error))
            return
        self._document.apply(_("Import a survey"), lambda _old: survey.project)
        self.outcome.setPlainText(survey_text(survey))
        self.outcome.show()

    def _paste(self) -> None:
        self.take(partial(parse_table, QApplication.clipboard().text()))

    def _choose(self) -> None:
        if path := file_to_open(self, _("Import a survey"), folder_of(self._document), _KINDS):
            self.take(partial(read_table, path))

    def _save_blank(self) -> None:
        document, asks = self._document, QFileDialog.Option.DontConfirmOverwrite  # none is ever replaced
        proposal = folder_of(document) / f"{document.path.stem if document.path else 'roof'}-survey"
        name, kind = QFileDialog.getSaveFileName(
            self, _("Save a blank survey table"), str(proposal), ";;".join(_BLANKS), options=asks
        )
        if name:
            self._clear()
            name += "" if name.lower().endswith((*_BLANKS.values(),)) else _BLANKS.get(kind, ".xlsx")
            try:
                export_survey(document.project, name)
            except InputError as error:
                self.complaint.say(error)
            else:
                document.said.emit(_("Written to {path}.", path=name))

    def _clear(self) -> None:
        self.complaint.say("")
        self.outcome.hide()
