"""The report's form, beside its preview. What is shown as current or saved is of the project as it stands."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QPushButton, QTabWidget, QWidget

from gui.dialogs import file_to_save, folder_of
from gui.document import Document
from gui.follower import Follower
from gui.forms.layout import call_now_and_on, fixed_width, hbox, prose, push_button, say, scrolled, vbox
from gui.live import Live
from gui.repairs.choice import ScenarioChoice
from gui.report.contents import Audience, Contents
from gui.report.job import JobForm, TextForm
from gui.report.photographs import PhotographList
from gui.report.preview import PagesView
from gui.report.production import Order, Production, produce
from gui.run_bar import RunBar
from gui.theme import theme
from gui.views.notices import texts
from solver.errors import InputError
from solver.language import N_, _, ngettext, sentence
from solver.probability.settings import Settings
from solver.project.sameness import ROOF, SIDE_QUESTIONS
from solver.project.writing import write_file

_FORMATS = {
    ".pdf": ("PDF", "mdi6.file-pdf-box", N_("To sign and send")),
    ".docx": ("DOCX", "mdi6.file-word-outline", N_("To edit in a word processor")),
    ".xlsx": ("XLSX", "mdi6.file-table-outline", N_("A workbook of all inputs and results")),
}
_INVITATION = N_(
    "Fill in the job on the left, and press Preview to see the pages.\nSaving needs no preview first."
)
_OUT_OF_DATE = N_("Out of date: the project or a choice has changed. Press Preview, or save a new report.")
_MOST_NOTICES = 3


class ReportPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._made: Production | None = None
        self._target: Path | None = None
        self._produce: Callable[[], Iterator[Production]] = lambda: iter(())
        self.scenario, self.audience = ScenarioChoice(document), Audience()
        self.runner: Follower[Production] = Follower(
            document,
            lambda _project, *_inputs: self._produce(),
            self,
            inputs=lambda: (self._present_order().options, self.scenario.scenario, *self.audience.chosen),
            reads={*ROOF, *SIDE_QUESTIONS},
            starts="asked",
        )
        self.job, self.text = JobForm(document), TextForm(document)
        self.photographs, self.contents = PhotographList(document), Contents(document)
        self.view = PagesView(_(_INVITATION))
        self.bar = RunBar(self.runner, _("Preview"), run=self.preview)
        self.warnings = prose("warning")
        self.savers = {suffix: self._saver(suffix) for suffix in _FORMATS}
        self._lay_out()
        self.runner.result.connect(self._take)
        self.runner.finished.connect(self._ended)
        for choice in (self.scenario, self.audience):
            choice.changed.connect(self.runner.refresh)
        self.audience.changed.connect(lambda: self.contents.show_kind(self.audience.chosen[0]))
        document.opened.connect(self._forget)
        document.assessment_changed.connect(self.runner.refresh)  # as after another seed or method
        choices = self.scenario.changed, self.audience.changed
        call_now_and_on(self._show_state, self.runner.changed, *choices, document.project_changed)

    def preview(self) -> None:
        self._start(None)

    def save_to(self, path: Path) -> None:
        from solver.report.writers import check_target

        try:
            check_target(path)
        except InputError as error:
            self.bar.say(sentence(error), "error")
        else:
            self._start(path)

    def _saver(self, suffix: str) -> QPushButton:
        name, icon, purpose = _FORMATS[suffix]
        saver = push_button(_("Save {name}…", name=name), lambda: self._ask_where(suffix))
        saver.setIcon(theme.icon(icon))
        saver.setToolTip(_(purpose))
        return saver

    def _lay_out(self) -> None:
        self.tabs = fixed_width(380, QTabWidget(documentMode=True))
        titles = _("Job"), _("Text"), _("Photographs"), _("Sections")
        for title, form in zip(titles, (self.job, self.text, self.photographs, self.contents), strict=True):
            form.setContentsMargins(10, 8, 10, 8)
            self.tabs.addTab(scrolled(form), title)
        right = vbox(hbox(self.scenario, (self.bar, 1), *self.savers.values()), self.warnings, (self.view, 1))
        hbox(vbox(fixed_width(380, self.audience), (self.tabs, 1)), (right, 1), on=self, margins=(0, 6, 8, 8))

    def _ask_where(self, suffix: str) -> None:
        document, title = self._document, _("Save the report")
        own = (word for word in self.audience.chosen if word not in ("full", "en"))
        stem = "-".join([document.path.stem if document.path else "report", *own])
        proposal = folder_of(document) / f"{stem}{suffix}"
        kind = f"{_FORMATS[suffix][0]} (*{suffix})"
        if path := file_to_save(self, title, proposal, kind, suffix, *_FORMATS):
            self.save_to(path)

    def _present_order(self) -> Order:
        """With the method, precision and seed of the window's own curve, so that the numbers are the same."""
        document, live = self._document, self.window().findChild(Live)
        options = live.options if live else Settings()
        choices = self.scenario.scenario, *self.audience.chosen
        return Order(document.project, options, document.path, document.history.isClean(), *choices)

    def _start(self, target: Path | None, stores_typing: bool = True) -> None:
        if stores_typing and (typing := self.focusWidget()) and self.tabs.isAncestorOf(typing):
            typing.clearFocus()  # which stores what is half typed
        order, self._target = self._present_order(), target
        assessment = self._document.assessment
        if assessment is not None:
            asked = assessment.request
            if Settings(asked.method, asked.seed, cov=asked.cov) != order.options:
                assessment = None
        self._produce = partial(produce, order, assessment, self._made, target)
        self.runner.run()

    def _take(self, result: Production) -> None:
        if result.order is None:
            self.bar.say(f"{result.doing}…")
            return
        self._made = result
        if self._is_behind(result.order):  # in its texts: the results are set again, under the new ones
            self._start(self._target, stores_typing=False)
            return
        self.view.set_pages(result.pages)
        self.bar.say(ngettext("{count} page.", "{count} pages.", len(result.pages)))
        if self._target is not None:
            self._write(self._target, result.content)

    def _write(self, path: Path, content: bytes) -> None:
        try:
            write_file(path, content)
        except InputError as error:
            self.bar.say(sentence(error), "error")
        else:
            self.bar.say(_("Saved {name}.", name=path.name), "good")
            self._document.said.emit(_("Saved the report as {path}", path=path))

    def _is_behind(self, order: Order) -> bool:
        present = self._present_order()
        return replace(order, source=present.source, is_saved=present.is_saved) != present

    def _ended(self) -> None:
        if self._target and not (self.runner.ran_out or self.runner.was_stopped):
            self.bar.say(_("The project changed meanwhile: nothing was saved."), "warning")
            self._document.said.emit(
                _("The project changed meanwhile, so the report was not saved. Save it again.")
            )

    def _forget(self) -> None:
        self._made = None
        self.view.set_pages([])
        self.bar.say("")

    def _show_state(self) -> None:
        is_stale = bool(self._made and self._made.order and self._is_behind(self._made.order))
        self.view.set_stale(is_stale)
        lines = list(map(sentence, texts(self._made.notices[-_MOST_NOTICES:]))) if self._made else []
        if is_stale:
            is_told = self.runner.is_running or self.runner.is_stale  # by the bar
            lines = [] if is_told else [_(_OUT_OF_DATE)]
        say(self.warnings, "\n".join(lines))
        for saver in self.savers.values():
            saver.setEnabled(not self.runner.is_running)
