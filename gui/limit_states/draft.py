"""The problem being typed, with its history. It is kept between runs, so that closing loses nothing."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject

from gui.files import is_example
from gui.forms.history import History
from gui.places import settings
from solver.errors import InputError
from solver.project.file import save_file
from solver.project.problem_file import ProblemFile, load_problem, problem_from_json
from solver.resources import RESOURCES

EXAMPLE = RESOURCES / "problems" / "joist.json"
_KEY = "limit_states/draft"


class _State(NamedTuple):
    problem: ProblemFile
    path: Path | None = None


class Draft(History[_State]):
    """Opening a file or starting anew is a step in the history too, so neither needs a question."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(_restored(), parent)
        self._on_disk: dict[Path, ProblemFile] = {}
        if self.path and settings().value(f"{_KEY}_saved", False, bool):
            self._on_disk[self.path] = self.problem

    @property
    def problem(self) -> ProblemFile:
        return self.present.problem

    @property
    def path(self) -> Path | None:
        return self.present.path

    @property
    def is_saved(self) -> bool:
        return self.path is not None and self._on_disk.get(self.path) == self.problem

    def apply(self, edit: Callable[[ProblemFile], ProblemFile]) -> InputError | None:
        try:
            self.push(_State(edit(self.problem), self.path))
        except InputError as error:
            return error
        return None

    def new(self) -> None:
        self.push(_State(ProblemFile()))

    def open(self, path: Path) -> None:
        self._on_disk[path] = problem = load_problem(path)
        self.push(_State(problem, None if is_example(path) else path))

    def save(self, path: Path) -> None:
        save_file(self.problem, path)
        self._on_disk[path] = self.problem
        before = self.path
        for index, state in enumerate(self._states):
            if index == self._position or (before and state.path == before):
                self._states[index] = _State(state.problem, path)
        self._announce()

    def _announce(self) -> None:
        store = settings()
        store.setValue(_KEY, json.dumps(self.problem.as_json()))
        store.setValue(f"{_KEY}_path", str(self.path or ""))
        store.setValue(f"{_KEY}_saved", self.is_saved)
        super()._announce()


def _restored() -> _State:
    store = settings()
    try:
        problem = problem_from_json(json.loads(str(store.value(_KEY, "", str))))
    except (ValueError, InputError):
        return _State(load_problem(EXAMPLE))
    path = str(store.value(f"{_KEY}_path", "", str))
    return _State(problem, Path(path) if path else None)
