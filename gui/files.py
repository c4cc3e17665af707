"""New, open and save, with the questions that keep work from being lost."""

from collections.abc import Collection
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QWidget

from gui.dialogs import Answer, ask, file_to_open, file_to_save, finish_typing
from gui.document import Document
from gui.places import settings
from solver.errors import InputError
from solver.language import N_, _, sentence
from solver.project.file import load_project, save_project
from solver.project.new import new_project
from solver.resources import RESOURCES

SUFFIXES = (".kingpost", ".json")
PROJECT_FILES = N_("Kingpost projects (*.kingpost *.json);;All files (*)")
MOST_RECENT = 10


class Files(QObject):
    changed = Signal()  # the name, or whether there is unsaved work
    refused = Signal(str)

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self._example = ""
        self.stamp = 0  # when the file was last changed, as far as we know
        document.opened.connect(self._opened)
        document.history.cleanChanged.connect(self.changed)

    @property
    def name(self) -> str:
        return self._document.path.stem if self._document.path else self._example or _("Untitled")

    @property
    def is_modified(self) -> bool:
        return not self._document.history.isClean()

    def new(self) -> None:
        if self.confirm_discard():
            self._document.open(new_project())

    def choose_and_open(self) -> None:
        if path := file_to_open(self._window, _("Open a project"), _last_folder(), _(PROJECT_FILES)):
            self.open(path)

    def open(self, path: Path) -> bool:
        """An example opens without its path, so that saving asks for a new one."""
        path = path.resolve()
        try:
            project = load_project(path)
            if self.is_modified:
                if not self.confirm_discard():
                    return False
                project = load_project(path)  # the answer may have been to save this very file
        except InputError as error:
            self.refused.emit(_("Could not open {name}. {why}", name=path.name, why=sentence(error)))
            return False
        self._document.open(project, None if is_example(path) else path)
        if is_example(path):
            self._example = _("{title} example", title=example_title(path))
            self.changed.emit()
        return True

    def save(self) -> bool:
        finish_typing()
        path = self._document.path
        if path is None:
            return self.save_as()
        if _stamp(path) not in (0, self.stamp):
            question = _("{name} was changed elsewhere after you opened it. Replace it with your version?")
            answer = ask(
                self._window, question.format(name=path.name), Answer.Yes | Answer.No | Answer.Cancel
            )
            if answer != Answer.Yes:
                return answer == Answer.No and self.save_as()
        return self.save_to(path)

    def save_as(self) -> bool:
        finish_typing()
        proposal, kinds = _last_folder() / f"{self.name}{SUFFIXES[0]}", _("Kingpost projects (*.kingpost)")
        path = file_to_save(self._window, _("Save the project"), proposal, kinds, *SUFFIXES)
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        path = path.resolve()
        try:
            if is_example(path):
                raise InputError(_("the examples stay as they are: choose another folder"))
            save_project(self._document.project, path)
        except InputError as error:
            self.refused.emit(_("Not saved. {why}", why=sentence(error)))
            return False
        self._document.path, self.stamp = path, _stamp(path)
        self._document.history.setClean()
        _remember(path)
        self._document.said.emit(_("Saved {path}", path=path))
        self.changed.emit()
        return True

    def confirm_discard(self) -> bool:
        """Offers to save unsaved work. True if the project may now be replaced or closed."""
        finish_typing()
        if not self.is_modified:
            return True
        buttons = Answer.Save | Answer.Discard | Answer.Cancel
        answer = ask(self._window, _("Save the changes to {name}?", name=self.name), buttons, Answer.Save)
        return answer == Answer.Discard or (answer == Answer.Save and self.save())

    def _opened(self) -> None:
        self._example = ""
        if path := self._document.path:
            self.stamp = _stamp(path)
            _remember(path)
        self.changed.emit()


def recent_paths() -> list[Path]:
    names = settings().value("recent", [], list)
    return [Path(name) for name in names if isinstance(name, str) and name] if isinstance(names, list) else []


def _last_folder() -> Path:
    return next((path.parent for path in recent_paths() if path.parent.is_dir()), Path.home())


def dropped(event: QDropEvent, suffixes: Collection[str] = ()) -> list[Path]:
    """The files and folders that are dragged in; with `suffixes`, only those that have one of them."""
    paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
    return [path for path in paths if not suffixes or path.suffix.lower() in suffixes]


def is_example(path: Path) -> bool:
    return path.resolve().is_relative_to(RESOURCES.resolve())


def example_title(path: Path) -> str:
    return _(path.stem.replace("-", " ").capitalize())


def _remember(path: Path) -> None:
    paths = list(dict.fromkeys([path, *recent_paths()]))[:MOST_RECENT]
    settings().setValue("recent", [str(each) for each in paths])


def _stamp(path: Path) -> int:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return 0
