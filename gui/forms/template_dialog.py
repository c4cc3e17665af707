"""Choosing a template, with a preview."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QIcon, QKeyEvent, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QListWidgetItem, QWidget

from gui.document import Document
from gui.editor.preview import Preview
from gui.forms.controls import Text
from gui.forms.field import number_text
from gui.forms.layout import fixed_width, hbox, scrolled, vbox
from gui.forms.model_form import ModelForm
from gui.theme import set_role, theme
from solver.language import N_, _, joined
from solver.project.edits import revised
from solver.project.materials import strength_classes
from solver.project.model import Project
from solver.project.new import BUILDINGS, WORKS
from solver.project.roof import TERRAINS
from solver.project.templates import Template
from solver.project.templates.shapes import SHAPES
from solver.studies.service_life.targets import conversion, target_of

if TYPE_CHECKING:
    from gui.window import Window

_ICON = QSize(64, 32)
_FIRST = "king-post-struts"
_LIMITS = N_("For spans of {spans} m and pitches of {pitches}°.")
_FLAT_LIMITS = N_("For spans of {spans} m and diagonals at {pitches}°.")
_ASSUMED = N_("Sections and loads are assumed: replace them with the roof's own.")


class TemplateDialog(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New from template"))
        self.project = Project()
        self.trusses = fixed_width(260, QListWidget())
        self.trusses.setIconSize(_ICON)
        for name, shape in SHAPES.items():
            self.trusses.addItem(QListWidgetItem(_icon(name), _(shape.title)))
        self.form = ModelForm(
            Template,
            without=["truss"],
            placeholders=dict.fromkeys(("building", "work"), N_("choose")),
            choices={
                "class": {name: name for name in strength_classes()},
                "terrain": TERRAINS,
                "building": BUILDINGS,
                "work": WORKS,
            },
        )
        self.preview, self.summary = Preview(), Text()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.create_button = buttons.addButton(_("Create"), QDialogButtonBox.ButtonRole.AcceptRole)
        set_role(self.create_button, "primary")
        inputs = fixed_width(380, scrolled(self.form))
        self.form.root.rows.addStretch()
        vbox(hbox(self.trusses, inputs, (vbox((self.preview, 1), self.summary), 1)), buttons, on=self)
        self.create_button.setDefault(True)  # which holds only once it is in the dialog
        self.resize(1240, 620)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.form.changed.connect(self._show)
        self.form.set_value(Template(truss=_FIRST))
        self.trusses.currentRowChanged.connect(self._choose)
        self.trusses.setCurrentRow(list(SHAPES).index(_FIRST))
        self.trusses.itemDoubleClicked.connect(self.accept)

    def accept(self) -> None:
        self.create_button.setFocus()  # which enters what is being typed
        if self.form.is_valid():
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field shows its effect, and does not close the dialog."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (is_enter and self.form.isAncestorOf(self.focusWidget() or self)):
            super().keyPressEvent(event)

    def _choose(self, index: int) -> None:
        """What was typed stays, as far as the other truss allows."""
        name, before = list(SHAPES)[index], self.form.value()
        shape = SHAPES[name]

        def within(value: float | None, limits: tuple[float, float, float]) -> float | None:
            return value if value is not None and limits[0] <= value <= limits[2] else None

        template = revised(
            before,
            truss=name,
            span=within(before.span, shape.spans),
            pitch=within(before.pitch, shape.pitches) if shape.is_flat == before.shape.is_flat else None,
            panels=before.panels if shape.panels else None,
        )
        self.form.set_value(template)
        self._show(template)

    def _show(self, template: Template) -> None:
        self.project, shape = template.project(), template.shape
        self.preview.show_project(self.project)
        for key, value in (template.usual() | {"height": template.usual_height()}).items():
            self.form.field(key).set_placeholder(number_text(value))
        self.form.show_fields(panels=shape.panels, ties="ties" in self.project.sections)
        sizes = ", ".join(f"{_(role)} {b:g} × {h:g}" for role, (b, h) in template.sizes().items())
        spans, pitches = (
            _("{low:g} to {high:g}", low=one[0], high=one[2]) for one in (shape.spans, shape.pitches)
        )
        limits = _FLAT_LIMITS if shape.is_flat else _LIMITS
        lines = (
            _("Sections in mm: {sizes}.", sizes=sizes),
            joined(_(limits, spans=spans, pitches=pitches), _(_ASSUMED)),
            _("Target: {target}", target=conversion(target_of(self.project))),
        )
        self.summary.setText("\n".join(lines))


def _icon(name: str) -> QIcon:
    icon = QIcon(_sketch(name, "timber_edge"))
    icon.addPixmap(_sketch(name, "on_accent"), QIcon.Mode.Selected)
    return icon


def _sketch(name: str, role: str) -> QPixmap:
    outline, sharpness = Template(truss=name).outline(), 3
    height = outline.rise
    scale = min((_ICON.width() - 4) / outline.span, (_ICON.height() - 6) / height)
    picture = QPixmap(_ICON * sharpness)
    picture.setDevicePixelRatio(sharpness)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme.colour(role), 1.2))
        painter.translate((_ICON.width() - outline.span * scale) / 2, (_ICON.height() + height * scale) / 2)
        for bar in outline.bars:
            painter.drawLine(*(QPointF(x * scale, -y * scale) for x, y in (bar.start, bar.end)))
    return picture


def new_from_template(document: Document, window: "Window") -> TemplateDialog:
    dialog = TemplateDialog(window)

    def finish(is_accepted: int) -> None:
        if is_accepted and not window.files.confirm_discard():
            dialog.open()  # the choices are not lost
            return
        if is_accepted:
            document.open(dialog.project)
            document.history.resetClean()  # it is in no file yet
        dialog.deleteLater()

    dialog.finished.connect(finish, Qt.ConnectionType.QueuedConnection)
    dialog.open()
    return dialog
