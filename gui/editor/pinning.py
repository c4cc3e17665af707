"""Pinning photographs and notes from the drawing."""

from functools import partial
from textwrap import shorten

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QDialog, QMenu

from gui.editor.board import Board
from gui.editor.paint.survey import heads
from gui.forms.layout import vbox
from gui.report.photographs import PhotographList
from solver.errors import Item
from solver.language import _
from solver.project.geometry import position_of
from solver.project.job import PLACES
from solver.project.model import Point
from solver.project.pins import Pin, pins

_KEYS = {collection: key for key, collection in PLACES.items()} | {"supports": "node"}


def pin_list(board: Board) -> PhotographList:
    """Shows the list beside the drawing, which stays in use."""
    if (found := board.findChild(PhotographList)) is None:
        dialog = QDialog(board)
        dialog.setWindowTitle(_("Photographs and notes"))
        vbox(found := PhotographList(board.document), on=dialog)
        dialog.resize(420, 620)
    found.window().show()
    found.window().activateWindow()
    return found


def pin_at(board: Board, pixel: QPointF) -> Pin | None:
    shown = heads(board.shapes, board.viewport) if board.scene.names else []
    return next((pin for pin, _point, head in shown if head.contains(pixel)), None)


def open_pin(board: Board, number: int) -> None:
    pin_list(board).list.setCurrentRow(number)


def offer_pins(menu: QMenu, board: Board, items: list[Item], point: Point) -> None:
    """Adds to a context menu, for the most particular of the `items` at `point`, which is in m."""
    project = board.document.project
    collection, name = next((item for item in items if item[0] in _KEYS), ("", ""))
    if not collection:
        return
    place: dict[str, object] = {_KEYS[collection]: name}
    if collection == "members":
        place["at"] = round(position_of(project, name, point)[0], 2)
    menu.addSeparator()
    menu.addAction(_("Pin a note here"), lambda: pin_list(board).add_note(place))
    menu.addAction(_("Pin photographs here…"), lambda: pin_list(board).add_photographs(place))
    if loose := [pin for pin in pins(project) if pin.entry.place is None]:
        others = menu.addMenu(_("Pin one of the project's"))
        for pin in loose:
            words = pin.entry.caption or (pin.entry.picture.name if pin.entry.picture else "")
            title = f"{pin.label} {shorten(words, 50, placeholder='…')}".replace("&", "&&")
            others.addAction(title, partial(_pin, board, pin.number, place))


def _pin(board: Board, number: int, place: dict[str, object]) -> None:
    open_pin(board, number)
    pin_list(board).change(_("Pin a photograph"), place=place)
