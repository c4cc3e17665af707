"""DXF drawings in and out. An import has a preview, and the project changes only on Import."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLineF, QSignalBlocker, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QFileDialog, QListWidget, QListWidgetItem, QWidget

from gui.dialogs import file_to_open, folder_of, warn, with_suffix
from gui.document import Document
from gui.drawings.dialog import DrawingDialog
from gui.editor.paint.sheet import pen
from gui.editor.preview import Preview
from gui.forms.layout import hbox, messages, panel, say, vbox
from gui.forms.model_form import ModelForm
from gui.text import plain_label
from gui.theme import theme
from solver.errors import InputError
from solver.language import N_, _, ngettext
from solver.project.dxf.export import export_dxf
from solver.project.dxf.importing import Imported, convert, default_layers, with_frame_of
from solver.project.dxf.options import Options
from solver.project.dxf.reading import DxfDrawing, read_drawing
from solver.project.edits import revised
from solver.project.geometry import Floats
from solver.project.model import Project

_FIELDS = ("units", "plane", "drawn_as", "width", "gap", "join_crossings", "main_part")
_PLANES = {"xy": "XY", "xz": "XZ", "yz": "YZ", "fitted": N_("fitted to the lines")}
_EXPORTS = {
    "mm": N_("DXF in millimetres (*.dxf)"),
    "cm": N_("DXF in centimetres (*.dxf)"),
    "m": N_("DXF in metres (*.dxf)"),
}


def export_drawing(document: Document, window: QWidget) -> None:
    title, kinds = _("Export a drawing"), {_(kind): units for units, kind in _EXPORTS.items()}
    proposal = folder_of(document) / f"{document.path.stem if document.path else 'truss'}.dxf"
    name, kind = QFileDialog.getSaveFileName(window, title, str(proposal), ";;".join(kinds))
    if path := with_suffix(window, name, ".dxf"):
        try:
            export_dxf(document.project, path, units := kinds.get(kind, "mm"))
        except InputError as error:
            warn(window, title, error)
        else:
            document.said.emit(_("Exported {path}, in {units}", path=path, units=units))


def import_drawing(document: Document, window: QWidget) -> "ImportDialog | None":
    kinds = _("DXF drawings (*.dxf *.DXF);;All files (*)")
    if not (path := file_to_open(window, _("Import a drawing"), folder_of(document), kinds)):
        return None
    dialog = ImportDialog(document, path, window)
    dialog.open()
    return dialog


class ImportDialog(DrawingDialog):
    def __init__(self, document: Document, path: Path, parent: QWidget | None = None) -> None:
        super().__init__(document, parent, _("Import {name}", name=path.name), _("Import"))
        self.drawing: DxfDrawing | None = None
        self.imported: Imported | None = None
        self.layers, self.preview = QListWidget(), _TracedPreview()
        self.form = ModelForm(Options, _FIELDS, choices={"plane": _PLANES})
        self.form.set_value(Options())
        self.warnings = plain_label(role="warning", wrap=True)
        self.account = plain_label(role="muted", wrap=True)
        heading = plain_label(_("Layers"), "heading")
        self.inputs = panel(heading, (self.layers, 1), self.form, margins=(0, 0, 6, 0))
        self.inputs.setFixedWidth(290)
        self.inputs.setEnabled(False)
        replaces = _(
            "Import replaces the open truss, with its supports, loads and decay. Undo brings it back."
        )
        foot = hbox((plain_label(replaces if document.project.nodes else "", wrap=True), 1), self.buttons)
        outcome = vbox(self.summary, (self.preview, 1), self.warnings, self.account, foot)
        self.lay_out(self.inputs, (outcome, 1))
        self.runner.result.connect(self._receive)
        self.layers.itemChanged.connect(self._convert)
        self.form.changed.connect(self._convert)
        self.take.clicked.connect(self._take)
        self._start(_("Reading {name}…", name=path.name), lambda: read_drawing(path))

    def _start(self, doing: str, work: Callable[[], Any]) -> None:
        self.imported = None
        self.take.setEnabled(False)
        say(self.summary, doing, "muted")
        self.runner.call(work)

    def _convert(self) -> None:
        if (drawing := self.drawing) is None:
            return
        layers = enumerate(drawing.layer_counts)
        ticked = [name for row, name in layers if self.layers.item(row).checkState() == Qt.CheckState.Checked]
        options = revised(self.form.value(), layers=ticked)
        self._start(_("Finding the members…"), lambda: convert(drawing, options))

    def _receive(self, result: DxfDrawing | Imported) -> None:
        if isinstance(result, Imported):
            self._show(result)
            return
        self.drawing, shown = result, default_layers(result)
        with QSignalBlocker(self.layers):
            for layer, count in result.layer_counts.items():
                text = ngettext("{layer}  ({count} line)", "{layer}  ({count} lines)", count, layer=layer)
                item = QListWidgetItem(text, self.layers)
                item.setCheckState(Qt.CheckState.Checked if layer in shown else Qt.CheckState.Unchecked)
        self.inputs.setEnabled(True)
        self._convert()

    def _show(self, imported: Imported) -> None:
        self.imported, used = imported, imported.options
        say(self.summary, imported.summary, "heading")
        self.preview.lines = imported.lines
        self.preview.show_project(imported.project)
        say(self.warnings, messages(imported.notices, "warning"))
        say(self.account, messages(imported.notices, "assumption"))
        for name in ("units", "plane", "drawn_as"):
            if getattr(self.form.value(), name) is None:
                proposal = self.form.wording((name,), getattr(used, name))
                self.form.field(name).set_placeholder(_("proposed: {value}", value=proposal))
        self.form.field("gap").set_placeholder(f"{used.gap:g}")
        self.form.field("width").setEnabled(used.drawn_as == "outlines")
        join, leave_out = self.form.field("join_crossings").tick, self.form.field("main_part").tick
        join.setText(_("Join crossings ({count} found)", count=len(imported.crossings)))
        leave_out.setText(_("Leave out loose parts ({count} found)", count=imported.parts - 1))
        self.take.setEnabled(True)

    def refuse(self, error: Exception) -> None:
        super().refuse(error)
        self.preview.lines = None
        self.preview.show_project(Project())
        self.warnings.hide()
        self.account.hide()

    def _take(self) -> None:
        if imported := self.imported:
            said = _("{summary}. Next, give it supports, sections and materials", summary=imported.summary)
            self.finish(_("Import a drawing"), lambda old: with_frame_of(old, imported.project), said)


class _TracedPreview(Preview):
    """The members found, under the lines as they were drawn."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: Floats | None = None
        self.scene.names = False

    def paint_over(self, painter: QPainter) -> None:
        if self.lines is not None:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(theme.colour("accent", 0.8), 0.8))
            painter.drawLines([QLineF(*map(self.viewport.to_screen, line)) for line in self.lines.tolist()])
