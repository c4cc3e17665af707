"""Drafts of unsaved work, and their recovery after a crash.

Each window has one draft and holds a lock on it. A draft whose lock can be taken is an orphan.
"""

import threading
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from gui.banner import Banner
from gui.document import Document
from gui.files import Files
from gui.places import data_folder
from gui.worker import Runner
from solver.errors import InputError
from solver.language import _, sentence
from solver.project.file import project_from_json, read_json, write_json
from solver.project.model import Project

DELAY = 2000  # ms from an edit to its draft, however fast further edits follow


@dataclass(frozen=True)
class Draft:
    project: Project
    name: str
    path: Path | None
    stamp: int

    def write(self, file: Path) -> None:
        about = {"name": self.name, "path": str(self.path or ""), "stamp": self.stamp}
        write_json(about | {"project": self.project.as_json()}, file)

    @staticmethod
    def read(file: Path) -> "Draft":
        match read_json(file):
            case {"project": project, "name": str(name), "path": str(path), "stamp": int(stamp)}:
                return Draft(project_from_json(project), name, Path(path) if path else None, stamp)
        raise InputError(_("it is not a draft of Kingpost's"))


class Autosave(QObject):
    def __init__(self, document: Document, files: Files, banner: Banner, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._files, self._banner = document, files, banner
        self._folder = data_folder() / "recovery"
        with suppress(OSError):  # the first draft will say so
            self._folder.mkdir(parents=True, exist_ok=True)
        self.file = self._folder / f"{uuid.uuid4().hex}.json"
        self._locks: dict[Path, QLockFile] = {}
        self._claim(self.file)
        self._wanted: Draft | None = None
        self._writing = threading.Lock()
        self._has_warned = False
        self._runner = Runner(self)
        self._runner.failed.connect(self._warn)
        self._timer = QTimer(self, singleShot=True, interval=DELAY)
        self._timer.timeout.connect(self._save_in_background)
        document.project_changed.connect(self._schedule)
        files.changed.connect(self._save_in_background)

    def flush(self) -> bool:
        """Brings the draft up to date now."""
        self._wanted = self._draft()
        try:
            self._write()
        except InputError:
            return False
        return True

    def close(self) -> None:
        """After an orderly end nothing is left to recover, except orphans that got no answer."""
        self._timer.stop()
        self._wanted = None
        self._write()
        for lock in self._locks.values():
            lock.unlock()

    def offer_orphans(self) -> None:
        drafts = [file for file in self._folder.glob("*.json") if self._claim(file) and file.exists()]
        for file in sorted(drafts, key=lambda file: file.stat().st_mtime):
            self._offer(file)
        for file in (lock.with_suffix(".json") for lock in self._folder.glob("*.lock")):
            if not file.exists() and self._claim(file):  # left by a crash with nothing unsaved
                self._discard(file)

    def _claim(self, file: Path) -> bool:
        lock = QLockFile(str(file.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # stale only when its process is gone
        if file in self._locks or not lock.tryLock(0):
            return False
        self._locks[file] = lock
        return True

    def _offer(self, file: Path) -> None:
        discard = {_("Discard"): partial(self._discard, file)}
        try:
            draft = Draft.read(file)
        except InputError as error:
            text = _("The draft {file} cannot be recovered. {why}", file=file, why=sentence(error))
            self._banner.tell(text, choices=discard)
            return
        when = datetime.fromtimestamp(file.stat().st_mtime).strftime(_("%d %B %Y at %H:%M:%S"))
        text = _("Kingpost ended with unsaved work on {name}. A draft of {when} was kept.")
        text = text.format(name=draft.name, when=when)
        self._banner.tell(text, choices={_("Recover"): partial(self._recover, file, draft)} | discard)

    def _recover(self, file: Path, draft: Draft) -> None:
        if not self._files.confirm_discard():
            self._offer(file)
            return
        self._document.open(draft.project, draft.path)
        self._files.stamp = draft.stamp
        self._document.history.resetClean()
        if self.flush():
            self._discard(file)

    def _discard(self, file: Path) -> None:
        file.unlink(missing_ok=True)
        self._locks.pop(file).unlock()

    def _draft(self) -> Draft | None:
        document, files = self._document, self._files
        return Draft(document.project, files.name, document.path, files.stamp) if files.is_modified else None

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _save_in_background(self) -> None:
        self._wanted = self._draft()
        self._runner.call(self._write)

    def _write(self) -> None:
        """On either thread; whichever comes last writes the newest state."""
        with self._writing:
            if draft := self._wanted:
                draft.write(self.file)
            else:
                with suppress(OSError):
                    self.file.unlink()

    def _warn(self) -> None:
        if not self._has_warned:
            self._has_warned = True
            text = _("Autosave cannot write to {folder}: save your work yourself, and often.")
            self._banner.tell(text.format(folder=self._folder))
