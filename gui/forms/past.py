"""What is known of the roof's past, which decides the credit for having stood."""

from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from gui.document import Document
from gui.forms.controls import Complaint, Entry, Text, column, row
from gui.forms.layout import call_now_and_on
from solver.language import N_, _
from solver.life import known_past as past
from solver.life.known_past import Known


class PastForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._wants_year = False  # the third answer is chosen, and its year not typed yet
        self.answers = {key: QRadioButton(_(text)) for key, text in past.ANSWERS.items()}
        self.year, self.complaint = (
            Entry("unchanged_since", N_("year"), self._enter),
            Complaint("unchanged_since.error"),
        )
        self.meaning = Text(quiet=True)
        self._year_row = row(_("Last changed in"), self.year)
        group, question = QButtonGroup(self), Text(_(past.QUESTION), bold=True)
        column(self, question, *self.answers.values(), self._year_row, self.complaint, self.meaning)
        for key, answer in self.answers.items():
            answer.setObjectName(f"past.{key}")
            answer.clicked.connect(lambda _checked=False, key=key: self._choose(key))
            group.addButton(answer)
        document.opened.connect(self.year.abandon)
        call_now_and_on(self._follow, document.project_changed)

    def _follow(self) -> None:
        self._wants_year = False
        self._display()

    def _display(self) -> None:
        project = self._document.project
        known, timeline = "since" if self._wants_year else past.known_of(project), project.timeline
        self.answers[known].setChecked(True)
        self.answers["since"].setEnabled(timeline is not None)
        self._year_row.setVisible(known == "since")
        since = timeline.unchanged_since if timeline else None
        self.year.display("" if since is None or self._wants_year else str(since))
        self.complaint.say("")
        self.meaning.setText(_(past.ASK_YEAR) if self._wants_year else past.meaning(project))

    def _choose(self, known: Known) -> None:
        timeline = self._document.project.timeline
        since = timeline.unchanged_since if timeline else None
        if known == "since" and since is None:
            self._store("nothing")  # no credit until the year is known
            self._wants_year = True
            self._display()
            self.year.setFocus()
        else:
            self._store(known, since)

    def _enter(self, text: str) -> None:
        try:
            year = int(text)
        except ValueError:
            self.complaint.say(_("Type a whole year, such as 1960."))
        else:
            self._store("since", year)

    def _store(self, known: Known, year: int | None = None) -> None:
        if error := self._document.apply(
            _("Edit the past"), lambda project: past.with_past(project, known, year)
        ):
            self.complaint.say(error)
        else:
            self._follow()
