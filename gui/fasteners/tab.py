"""One study: where it starts from, its form, and its results, which follow every edit."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gui.dialogs import file_to_open, file_to_save
from gui.document import Document
from gui.fasteners.forms import StudyForm
from gui.follower import Follower
from gui.forms.controls import Choice, Complaint, row, scrolling
from gui.forms.layout import FLUSH, call_now_and_on, fixed_width, hbox, panel, prose, push_button, split, vbox
from gui.run_bar import RunBar
from gui.settings_bar import SettingsBar
from gui.text import plain_tip
from gui.theme import set_role
from gui.views.chart import ChartBrowser
from gui.views.page import ResultPage
from gui.views.sheet import Sheet
from gui.worker import Runner
from solver.errors import InputError
from solver.language import _
from solver.project.edits import unused_name
from solver.project.fastener_files import drop_study, keep_study
from solver.project.file import save_file
from solver.project.model import Project
from solver.views.model import Chart, View

_FILES = _("Studies (*.json);;All files (*)")

Source = tuple[str, str]  # "kept", "truss", "example" or "own", and a name
_OWN: Source = ("own", "")


@dataclass(frozen=True)
class Kind:
    """What differs between the two studies."""

    key: str  # in the project's studies
    noun: str
    examples: Callable[[], tuple[Any, ...]]
    load: Callable[[Path], Any]
    parts: Callable[[Project], list[str]]  # of the truss, from which one can start
    of_part: Callable[[Project, str], Any]
    run: Callable[..., Iterator[Any]]
    view: Callable[[Any], View]


class StudyTab(ResultPage[Any]):
    """A kept study is edited in the project, and so can be undone. Any other is the tab's own."""

    def __init__(self, document: Document, kind: Kind, form: StudyForm) -> None:
        super().__init__(document)
        self._kind, self._noun, self.form = kind, _(kind.noun), form
        self._examples = {study.title: study for study in kind.examples()}
        self._own: Any = None  # stays on offer when another is chosen
        self.study: Any = None
        self.source: Source = ("", "")
        self.options, self.starter = SettingsBar(), Runner(self)
        self.runner = Follower(
            document,
            lambda _project, study, settings: kind.run(study, **settings.keywords()),
            self,
            inputs=lambda: None if self.starter.is_running else (self.study, self.options.settings),
            reads=(),
            only_finished=True,
        )
        self.start, self.complaint = Choice("start", self._choose), Complaint("file.error")
        self.keep_button = push_button("", self._toggle_kept)
        self.headline, self.bar = prose("heading"), RunBar(self.runner)
        self.charts, self.sheet = ChartBrowser(), Sheet()
        self._lay_out()
        self.form.edited.connect(self._edit)
        self.options.changed.connect(self.runner.refresh)
        self.starter.started.connect(self.runner.refresh)
        self.starter.finished.connect(self.runner.refresh)
        self.starter.result.connect(lambda study: self._take(study, _OWN, afresh=True))
        self.starter.failed.connect(self._refuse_start)
        document.project_changed.connect(self._follow_project)
        self.follow(self.charts, self.sheet)
        call_now_and_on(self._begin, document.opened)

    def open(self, path: Path) -> None:
        self.starter.call(lambda: self._kind.load(path))

    def save_to(self, path: Path) -> None:
        try:
            save_file(self.study, path)
            self.complaint.say("")
            self._document.said.emit(_("Saved {name}", name=path.name))
        except InputError as error:
            self.complaint.say(error)

    @property
    def _kept(self) -> dict[str, Any]:
        kept: dict[str, Any] = getattr(self._document.project.studies, self._kind.key)
        return kept

    def _lay_out(self) -> None:
        files = push_button(_("Open…"), self._ask_to_open), push_button(_("Save as…"), self._ask_to_save)
        start = row(_("Start from"), self.start), row(None, *files, self.keep_button), self.complaint
        inputs = panel(panel(*start, margins=(8, 8, 8, 0)), (scrolling(self.form), 1), margins=FLUSH)
        halves = split({self.charts: 360, self.sheet: 220}, upright=True)
        results = vbox(row(None, self.bar, self.options), self.headline, (halves, 1), margins=(0, 8, 8, 8))
        hbox(fixed_width(390, inputs), (results, 1), on=self, margins=FLUSH)

    def _begin(self) -> None:
        if self._kept:
            self._choose(("kept", next(iter(self._kept))))
        elif self.source[0] != "own":
            self._choose(("example", next(iter(self._examples))))

    def _choose(self, source: Source) -> None:
        (place, name), project = source, self._document.project
        self.starter.stop()
        if place == "truss":  # a rod's force needs the solver, which may still be compiling
            self.starter.call(lambda: self._kind.of_part(project, name))
        else:
            studies = {"kept": self._kept, "example": self._examples, "own": {"": self._own}}
            self._take(studies[place][name], source, afresh=True)

    def _refuse_start(self, error: Exception) -> None:
        self._take(self.study, self.source)
        self.complaint.say(error)

    def _edit(self, study: Any) -> None:
        place, name = self.source
        if place != "kept":
            self._take(study, _OWN)
        elif error := self._document.apply(
            _("Edit the {study}", study=self._noun), lambda p: keep_study(p, name, study)
        ):
            self.form.refuse(error)

    def _toggle_kept(self) -> None:
        (place, name), kind, study = self.source, self._kind, self.study
        if place == "kept":
            label = _("Remove the {study}", study=self._noun)
            self._document.apply(label, lambda p: drop_study(p, kind.key, name))
            return
        name = unused_name(study.title.strip()[:150] or self._noun, self._kept)
        label = _("Keep the {study}", study=self._noun)
        if error := self._document.apply(label, lambda p: keep_study(p, name, study)):
            self.complaint.say(error)
        else:
            self._own = None if place == "own" else self._own
            self._take(study, ("kept", name))

    def _follow_project(self) -> None:
        place, name = self.source
        if place == "kept" and name not in self._kept:
            self._take(self.study, _OWN)
        elif place == "kept" and self._kept[name] != self.study:
            self._take(self._kept[name], self.source)
        else:
            self._offer()

    def _take(self, study: Any, source: Source, afresh: bool = False) -> None:
        self.study, self.source = study, source
        self._own = study if source[0] == "own" else self._own
        self.form.display(study, afresh)
        self.complaint.say("")
        self._offer()
        self.runner.refresh()

    def _offer(self) -> None:
        kept, parts = self._kept.items(), self._kind.parts(self._document.project)
        options = [(_OWN, _("Not kept: {name}", name=self._own.title or self._noun))] if self._own else []
        options += [(("kept", name), _("Kept: {name}", name=study.title or name)) for name, study in kept]
        options += [(("truss", name), _("The truss: {name}", name=name)) for name in parts]
        options += [(("example", title), _("Example: {name}", name=_(title))) for title in self._examples]
        self.start.display(options, self.source)
        text, hint = _("Keep in project"), _("Saves it with the project, and prints it in the report.")
        if self.source[0] == "kept":
            text, hint = _("Remove"), _("Takes it out of the project.")
        self.keep_button.setText(text)
        self.keep_button.setToolTip(plain_tip(hint))

    def display(self, result: Any) -> None:
        view = self._kind.view(result) if result else View(None, ())
        self.headline.setText(str(view.verdict or ""))
        self.charts.display(view.all(Chart))
        self.sheet.display(replace(view, verdict=None))

    def show_state(self, is_stale: bool) -> None:
        set_role(self.headline, "stale" if is_stale else "heading")

    def _ask_to_open(self) -> None:
        if path := file_to_open(self, _("Open a {study}", study=self._noun), "", _FILES):
            self.open(path)

    def _ask_to_save(self) -> None:
        if path := file_to_save(self, _("Save the {study}", study=self._noun), f"{self._noun}.json", _FILES):
            self.save_to(path)
