"""Making a roof from the open truss, or from a file for each truss."""

import re
from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.dialogs import files_to_open, folder_of
from gui.document import Document
from gui.files import PROJECT_FILES, Files
from gui.follower import Follower, WhileShown
from gui.forms.controls import Complaint, Text, Tick, column, discard
from gui.forms.field import number_text
from gui.forms.layout import FLUSH, hbox, panel, push_button, say, scrolled
from gui.forms.model_form import ModelForm
from gui.roof.picture import RoofPicture
from solver.errors import InputError
from solver.language import N_, _
from solver.project.edits import revised
from solver.project.model import Project
from solver.project.parts.arranging import USUAL_SPACING
from solver.project.parts.gathering import NO_FINDINGS, load_trusses
from solver.structure.new_roof import NewRoof, assumed, new_roof, purlin_nodes
from solver.views.roof_plan import Stick, sticks

_INVITATION = N_(
    "This project is one truss. Make it the typical truss of a whole roof: each truss then keeps only what "
    "is its own, and the purlins are checked too."
)


class RoofStart(QWidget):
    source_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.gathered: dict[str, Project] = {}
        self.ticks: dict[str, Tick] = {}
        self.form = ModelForm(NewRoof, without=["purlins"], placeholders={"surveyed": N_("all are like it")})
        self.form.set_value(NewRoof())
        self._ticks = column(ticks := QWidget(), Text(_("Purlins"), bold=True))
        ticks.setContentsMargins(0, 8, 0, 0)
        self.form.field("width").rows.insertWidget(0, ticks)
        self.source, self.assumed, self.complaint = Text(), Text(quiet=True), Complaint("error")
        self.make = push_button(_("Make the roof"), self._make, "primary")
        self.files = push_button(_("Gather files instead…"), self._choose_files)
        self.picture = RoofPicture(is_plan=False)
        self.preview: Follower[tuple[list[Stick], str]] = Follower(
            document, _preview, self, inputs=lambda: (self.gathered, self._wanted()), starts="always"
        )
        buttons = hbox(self.make, self.files)
        inputs = scrolled(panel(self.source, self.form, self.complaint, self.assumed, buttons, ...))
        inputs.setFixedWidth(360)
        hbox(inputs, (self.picture, 1), on=self, margins=FLUSH)
        self.form.changed.connect(self._refresh)
        self.preview.changed.connect(self._draw)
        document.opened.connect(self._forget)
        WhileShown(self, self._refresh, document.project_changed)

    def gather(self, paths: Iterable[Path]) -> None:
        """In the order of their names, where 2 comes before 10. No files cancel the gathering."""
        ordered = sorted(paths, key=_natural_order)
        try:
            self.gathered = load_trusses(ordered) if ordered else {}
        except InputError as error:
            self.complaint.say(str(error))
            self._document.refuse(error)
        else:
            self._refresh()
            self.source_changed.emit()

    def _forget(self) -> None:
        self.gathered = {}

    def _choose_files(self) -> None:
        title, folder = _("Gather trusses"), folder_of(self._document)
        self.gather([] if self.gathered else files_to_open(self, title, folder, _(PROJECT_FILES)))

    def _truss(self) -> Project:
        return next(iter(self.gathered.values()), self._document.project)

    def _wanted(self) -> NewRoof:
        purlins = [node for node, tick in self.ticks.items() if tick.isChecked()]
        return revised(self.form.value(), purlins=purlins)

    def _refresh(self) -> None:
        truss, wanted = self._truss(), self.form.value()
        if list(nodes := purlin_nodes(truss)) != list(self.ticks):
            for tick in self.ticks.values():
                discard(tick, self._ticks)
            self.ticks = {node: Tick(f"purlins.{node}", "") for node in nodes}
            for tick in self.ticks.values():
                tick.display(True)
                tick.ticked.connect(self.preview.refresh)
                self._ticks.addWidget(tick)
        for node, tick in self.ticks.items():
            x, y = truss.nodes[node]
            text = _("On node {node}, at {x:.2f}; {y:.2f} m", node=node, x=x, y=y)
            tick.setText(text.replace("&", "&&"))
        spacing = wanted.spacing or (truss.roof.spacing if truss.roof else USUAL_SPACING)
        for name in ("spacing", "gables"):
            self.form.field(name).set_placeholder(number_text(spacing))
        is_surveyed = truss.repairs or any(getattr(truss, key) for key in NO_FINDINGS)
        is_one = not self.gathered
        self.form.show_fields(trusses=is_one, surveyed=is_one and is_surveyed, first_rules=not is_one)
        files = _("A new project gathers these, in this order: {names}.", names=", ".join(self.gathered))
        self.source.setText(_(_INVITATION) if is_one else files)
        self.files.setText(_("Gather files instead…") if is_one else _("Cancel"))
        self.preview.refresh()

    def _draw(self) -> None:
        space, words = self.preview.latest or ([], "")
        self.picture.show_roof(space)
        say(self.assumed, words)
        self.complaint.say(str(self.preview.error or ""))

    def _make(self) -> None:
        self.make.setFocus()  # which enters what is being typed
        document, truss, files = self._document, self._truss(), self.window().findChild(Files)
        if not self.form.is_valid():
            return
        try:
            roof = new_roof(self.gathered or truss, self._wanted())
        except InputError as error:
            self.complaint.say(str(error))
            return
        if not self.gathered:
            document.apply(_("Make a roof"), lambda _truss: roof)
        elif files is None or files.confirm_discard():
            document.open(roof)
            document.history.resetClean()  # it is in no file yet
        if document.project is roof:
            document.said.emit(assumed(truss, roof))


def _natural_order(path: Path) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(9), path.name.casefold())


def _preview(project: Project, gathered: dict[str, Project], wanted: NewRoof) -> tuple[list[Stick], str]:
    roof = new_roof(gathered or project, wanted)
    return sticks(roof), assumed(next(iter(gathered.values()), project), roof)
