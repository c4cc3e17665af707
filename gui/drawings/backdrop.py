"""Scaling a picture by two points, to trace over it."""

import math
from collections.abc import Iterable
from functools import partial
from typing import Annotated

from pydantic import Field
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QDialog, QWidget

from gui.dialogs import file_to_open, folder_of
from gui.document import Document
from gui.drawings.dialog import DrawingDialog
from gui.editor.paint.frame import paint_backdrop
from gui.editor.paint.sheet import pen
from gui.editor.preview import Preview
from gui.forms.layout import panel, push_button, say, vbox
from gui.forms.model_form import ModelForm
from gui.text import plain_label
from solver.errors import InputError
from solver.language import N_, _
from solver.project.edits import revised
from solver.project.fields import About, Model, Number, Positive
from solver.project.picture import SUFFIXES, Backdrop, Pair, Picture, read_picture, scaled_backdrop

CLICK = 4  # pixels that the mouse may move in a click
_HINT = N_(
    "The wheel zooms and dragging pans. A further click moves the nearer point.\n\n"
    "Perspective is not corrected: use a scan, or a photograph taken square on."
)
_STEPS = (
    N_("Click the first of two points whose distance you know, such as the two bearings."),
    N_("Click the second point."),
    N_("Type the distance between the two points."),
)


class Placing(Model):
    distance: Annotated[
        Positive | None, Field(le=1000), About("Distance", "m", "Between the two points.")
    ] = None
    x: Annotated[Number, About("Point 1 at x", "m", "Where the first point lies in the drawing.")] = 0.0
    y: Annotated[Number, About("Point 1 at y", "m")] = 0.0
    level: Annotated[bool, About("The two points are level", help="Turns the picture to make them so.")] = (
        False
    )
    opacity: Annotated[Number, Field(ge=5, le=100), About("Opacity", "%")] = 50.0


def choose_backdrop(document: Document, window: QWidget) -> QDialog | None:
    """Asks for a picture if the project has none yet, and opens the dialog that scales or removes it."""
    dialog = BackdropDialog(document, window)
    if document.project.backdrop is None and not dialog.ask_for_picture():
        dialog.deleteLater()
        return None
    dialog.open()
    return dialog


class BackdropDialog(DrawingDialog):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent, _("Trace over a picture"), _("Place it"))
        present = document.project.backdrop
        self.backdrop: Backdrop | None = None
        self.picker, self.form = _Picker(), ModelForm(Placing)
        self.form.set_value(Placing(opacity=max(100 * present.opacity, 5)) if present else Placing())
        self.another = push_button(_("Another picture…"), self.ask_for_picture)
        self.remove = push_button(_("Remove the picture"), lambda: self._store(_("Remove the picture"), None))
        hint = plain_label(_(_HINT), "muted", wrap=True)
        side = panel(self.form, hint, ..., self.another, self.remove, self.buttons, margins=(6, 0, 0, 0))
        side.setFixedWidth(250)
        self.lay_out((vbox(self.summary, (self.picker, 1)), 1), side)
        self.remove.setVisible(present is not None)
        self.runner.result.connect(self._show_picture)
        self.picker.picked.connect(self._follow)
        self.form.changed.connect(self._follow)
        self.take.clicked.connect(self._take)
        self._show_picture(present.picture if present else None)

    def ask_for_picture(self) -> bool:
        patterns = " ".join(f"*.{suffix} *.{suffix.upper()}" for suffix in SUFFIXES)
        kinds = _("Pictures ({patterns});;All files (*)", patterns=patterns)
        owner = self if self.isVisible() else self.parentWidget()
        if path := file_to_open(owner, _("Choose a picture"), folder_of(self.document), kinds):
            say(self.summary, _("Reading {name}…", name=path.name), "muted")
            self.runner.call(partial(read_picture, path))
        return path is not None

    def _show_picture(self, picture: Picture | None) -> None:
        self.picker.show_picture(picture)
        self._follow()

    def _follow(self) -> None:
        placing, points, present = self.form.value(), self.picker.points, self.document.project.backdrop
        picture, placed = self.picker.picture, None
        tell = partial(say, self.summary, role="heading")
        tell(_(_STEPS[len(points)]) if picture else _("Choose a picture."))
        if present and picture is present.picture and not points:
            placed = present
            tell(_("To scale the picture anew, click two points whose distance you know."))
        elif picture and len(points) == 2 and placing.distance:
            try:
                at = (placing.x, placing.y)
                placed = scaled_backdrop(picture, points[0], points[1], placing.distance, at, placing.level)
                tell(_("The picture is {width:.2f} m wide.", width=placed.scale * picture.width))
            except InputError as error:
                self.refuse(error)
        elif len(points) == 2:
            self.form.field("distance").entry.setFocus()
        self.backdrop = placed and revised(placed, opacity=placing.opacity / 100)
        # Enabled before the distance is entered, since a click on it is what enters the distance.
        self.take.setEnabled(placed is not None or len(points) == 2)

    def _take(self) -> None:
        self.take.setFocus()
        if self.backdrop and self.form.is_valid():
            self._store(_("Place the picture"), self.backdrop)

    def _store(self, label: str, backdrop: Backdrop | None) -> None:
        self.finish(label, partial(revised, backdrop=backdrop))


class _Picker(Preview):
    """Its world is the picture at one unit a pixel. `points` are pixels from the top left."""

    picked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.picture: Picture | None = None
        self.points: list[Pair] = []
        self._pressed_at = QPointF()
        self.setCursor(Qt.CursorShape.CrossCursor)

    def show_picture(self, picture: Picture | None) -> None:
        self.picture, self.points = picture, []
        self.fit()

    def fit(self, also: Iterable[Pair] = ()) -> None:
        if self.picture:
            corners = [(0.0, 0.0), (self.picture.width, -self.picture.height), *also]
            self.viewport.fit(corners, QRectF(self.rect()).adjusted(6, 6, -6, -6))
        self.keeps_fitted = True
        self.redraw()

    def paint_over(self, painter: QPainter) -> None:
        if self.picture is None:
            return
        painter.setTransform(self.viewport.transform())
        paint_backdrop(painter, Backdrop(picture=self.picture, scale=1.0, opacity=1.0))
        painter.resetTransform()
        sheet, spots = self.sheet(painter), [self.viewport.to_screen((x, -y)) for x, y in self.points]
        for outline in (pen("base", 4), pen("accent", 1.5)):
            sheet.use(outline).drawPolyline(spots)
            for spot in spots:
                painter.drawEllipse(spot, 7, 7)
        for number, spot in enumerate(spots, 1):
            sheet.text(str(number), spot - QPointF(0, 20), "on_accent", "accent")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        is_click = (event.position() - self._pressed_at).manhattanLength() <= CLICK
        if self.picture and is_click and event.button() == Qt.MouseButton.LeftButton:
            x, y = self.viewport.to_world(event.position())
            if len(self.points) < 2:
                self.points.append((x, -y))
            else:
                self.points[min((0, 1), key=lambda index: math.dist(self.points[index], (x, -y)))] = (x, -y)
            self.update()
            self.picked.emit()
