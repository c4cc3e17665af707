"""The page on which limit states are typed, and solved as they change. It is apart from the truss."""

from collections.abc import Callable
from pathlib import Path

from gui.banner import Banner
from gui.dialogs import file_to_open, file_to_save, finish_typing
from gui.document import Document
from gui.follower import Follower
from gui.forms.controls import Entry, icon_button
from gui.forms.history import OwnFilePage
from gui.forms.layout import hbox, push_button, vbox
from gui.limit_states.draft import EXAMPLE, Draft
from gui.limit_states.inputs import Dependences, LimitStates, SystemBox, Variables
from gui.limit_states.results import ResultView
from gui.run_bar import RunBar
from gui.settings_bar import SettingsBar
from gui.text import plain_label
from solver.errors import InputError
from solver.language import N_, _, sentence
from solver.probability.joint import ContradictoryCorrelations
from solver.probability.settings import Settings
from solver.project.edits import revised
from solver.project.problem_edits import with_correlations
from solver.project.problem_file import ProblemFile
from solver.studies.limit_states import ProblemResult, solve_problem

_FILES = _("Problem files (*.json);;All files (*)")
_EMPTY = N_("Add the variables with +, and then a limit state such as R - S.")


class LimitStatesPage(OwnFilePage):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.draft, self.options, self.banner = Draft(self), SettingsBar(), Banner()
        self.runner: Follower[ProblemResult] = Follower(
            document,
            lambda _project, problem, settings: solve_problem(problem, **settings.keywords()),
            self,
            inputs=self._question,
            reads=(),
            pause=0.0,
        )
        self.variables, self.limit_states = Variables(self.draft), LimitStates(self.draft)
        self.dependences, self.system = Dependences(self.draft), SystemBox(self.draft)
        self.view, self.title, self.name = ResultView(), Entry("title"), plain_label(role="muted")
        self.run_bar = RunBar(self.runner)
        self.repair = push_button(_("Use the nearest valid correlations"), self._repair)
        self._lay_out()
        self.title.entered.connect(lambda title: self.draft.apply(lambda old: revised(old, title=title)))
        self.draft.changed.connect(self._follow)
        self.options.changed.connect(self.runner.refresh)
        self.runner.changed.connect(self._draw)
        self.draft.changed.emit()

    def open(self, path: Path) -> None:
        self._on_file(_("Could not open {name}.", name=path.name), lambda: self.draft.open(path))

    def save_to(self, path: Path) -> None:
        if self._on_file(_("Not saved."), lambda: self.draft.save(path)):
            self._document.said.emit(_("Saved {name}", name=path))

    def _lay_out(self) -> None:
        self.buttons = {
            "New": push_button(_("New"), self.draft.new),
            "Open": push_button(_("Open…"), self._choose_and_open),
            "Save": push_button(_("Save"), lambda: self._save(self.draft.path)),
            "Save as": push_button(_("Save as…"), lambda: self._save(None)),
            "Example": push_button(_("Example"), lambda: self.open(EXAMPLE)),
            "Undo": icon_button("Undo", "mdi6.undo", _("Undo"), lambda: self.draft.move(-1)),
            "Redo": icon_button("Redo", "mdi6.redo", _("Redo"), lambda: self.draft.move(1)),
        }
        self.variables.setFixedWidth(290)
        self.limit_states.setMinimumWidth(340)
        middle = vbox((self.limit_states, 3), self.system, (self.dependences, 2), margins=(8, 0, 8, 0))
        right = vbox(self.options, self.run_bar, self.repair, (self.view, 1))
        bar = hbox(*self.buttons.values(), (self.title, 1), self.name)
        vbox(bar, self.banner, (hbox(self.variables, (middle, 2), (right, 3)), 1), on=self)

    def _follow(self) -> None:
        draft = self.draft
        self.title.display(draft.problem.title, _("Title"))
        name = draft.path.name if draft.path else _("No file")
        self.name.setText(name if draft.is_saved or not draft.path else _("{name} (changed)", name=name))
        self.show_history(draft)
        self.run_bar.button.setEnabled(bool(draft.problem.limit_states))
        if not draft.problem.limit_states:
            self.runner.forget()
        self.runner.refresh()
        self._draw()

    def _question(self) -> tuple[ProblemFile, Settings] | None:
        problem = self.draft.problem
        return (revised(problem, title=""), self.options.settings) if problem.limit_states else None

    def _draw(self) -> None:
        self.view.display(self.runner.latest, self.runner.is_stale)
        self.repair.setVisible(isinstance(self.runner.error, ContradictoryCorrelations))
        if not self.draft.problem.limit_states:
            self.run_bar.say(_(_EMPTY))

    def _repair(self) -> None:
        if isinstance(error := self.runner.error, ContradictoryCorrelations):
            self.draft.apply(lambda problem: with_correlations(problem, error.nearest))

    def _choose_and_open(self) -> None:
        folder = self.draft.path.parent if self.draft.path else Path.home()
        if path := file_to_open(self, _("Open a problem"), folder, _FILES):
            self.open(path)

    def _save(self, path: Path | None) -> None:
        """Without a `path`, it asks for one."""
        finish_typing()
        proposal = self.draft.path or Path.home() / "problem.json"
        if path := path or file_to_save(self, _("Save the problem"), proposal, _FILES):
            self.save_to(path)

    def _on_file(self, excuse: str, action: Callable[[], None]) -> bool:
        try:
            action()
        except InputError as error:
            self.banner.tell(f"{excuse} {sentence(error)}", "error")
            return False
        self.banner.clear_errors()
        return True
