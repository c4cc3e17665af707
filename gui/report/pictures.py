"""Choosing pictures. A large photograph takes a while to shrink, so they are read off the window's thread."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QWidget

from gui.dialogs import file_to_open, files_to_open, folder_of
from gui.document import Document
from gui.worker import Runner
from solver.errors import InputError
from solver.language import _
from solver.project.picture import SUFFIXES, Picture, read_picture

_KINDS = _("Pictures ({patterns})", patterns=" ".join(f"*.{one} *.{one.upper()}" for one in SUFFIXES))


class PictureReader(QObject):
    """A file that cannot be read does not hold back the others."""

    read = Signal(list)
    refused = Signal(str)

    def __init__(self, owner: QWidget, document: Document, longest_side: int) -> None:
        super().__init__(owner)
        self._owner, self._document, self._side, self.runner = owner, document, longest_side, Runner(self)
        self.runner.result.connect(self._deliver)
        document.opened.connect(self.runner.stop)

    def choose(self, title: str, many: bool) -> None:
        asked = (self._owner, title, folder_of(self._document), _KINDS)
        chosen = files_to_open(*asked) if many else [file_to_open(*asked)]
        if paths := [str(path) for path in chosen if path]:
            self.start(paths)

    def start(self, paths: Sequence[str]) -> None:
        self.runner.start(partial(_read, paths, self._side))

    def _deliver(self, outcome: tuple[list[Picture], list[str]] | None) -> None:
        pictures, reasons = outcome or ([], [])
        if pictures:
            self.read.emit(pictures)
        if reasons:
            self.refused.emit("\n".join(reasons))


def thumbnail(picture: Picture, width: int, height: int) -> QPixmap:
    return QPixmap.fromImage(_shrunk(picture, width, height))


@lru_cache(200)
def _shrunk(picture: Picture, width: int, height: int) -> QImage:
    image = QImage.fromData(picture.content)
    return image.scaled(
        width, height, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
    )


def _read(paths: Sequence[str], side: int) -> Iterator[tuple[list[Picture], list[str]] | None]:
    pictures, reasons = [], []
    for path in paths:
        yield None  # a chance to cancel
        try:
            pictures.append(read_picture(path, side))
        except InputError as error:
            reasons.append(str(error))
    yield pictures, reasons
