"""A plot as a picture or as its numbers."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QPoint, QRectF, Qt
from PySide6.QtGui import QImage, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication, QGraphicsView, QMenu

from gui.dialogs import file_to_save, warn
from solver.errors import InputError
from solver.language import N_, _
from solver.project.writing import csv_content, write_file

FORMATS = {".png": N_("PNG picture"), ".svg": N_("SVG drawing"), ".csv": N_("CSV table")}
_SHARPNESS = 2  # pixels of the picture to one of the screen


def show_menu(view: QGraphicsView, at: QPoint, save: Callable[[Path], None], stem: str) -> None:
    """The view's own actions, copying, and export through `save`. `stem` is the file name on offer."""

    def ask_and_save(suffix: str) -> None:
        try:
            if path := file_to_save(
                view, _("Export"), stem + suffix, f"{_(FORMATS[suffix])} (*{suffix})", suffix
            ):
                save(path)
        except InputError as error:
            warn(view, _("Export"), error)

    menu = QMenu(view)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.addActions(view.actions())
    menu.addSeparator()
    menu.addAction(_("Copy picture"), lambda: QApplication.clipboard().setImage(picture(view)))
    for suffix, title in FORMATS.items():
        menu.addAction(_("Export {title}…", title=_(title)), partial(ask_and_save, suffix))
    menu.popup(at)


def write(view: QGraphicsView, rows: Sequence[Sequence[object]], path: Path) -> None:
    buffer = QBuffer()
    match path.suffix.lower():
        case ".png":
            picture(view).save(buffer, "PNG")  # type: ignore[call-overload]
        case ".svg":
            drawing = QSvgGenerator()
            drawing.setOutputDevice(buffer)
            drawing.setResolution(view.logicalDpiX())
            drawing.setSize(view.viewport().size())
            drawing.setViewBox(view.viewport().rect())
            _paint(view, drawing)
        case ".csv":
            buffer.setData(csv_content(rows))
        case _:
            raise InputError(_("cannot export '{name}': end its name in .png, .svg or .csv", name=path.name))
    write_file(path, bytes(buffer.data().data()))


def picture(view: QGraphicsView) -> QImage:
    image = QImage(view.viewport().size() * _SHARPNESS, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_SHARPNESS)
    _paint(view, image)
    return image


def _paint(view: QGraphicsView, device: QPaintDevice) -> None:
    area = view.viewport().rect()
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(area, view.backgroundBrush())
        view.render(painter, QRectF(area), area)
