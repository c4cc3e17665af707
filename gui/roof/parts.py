"""The lists and forms of a roof's trusses, purlins and common rafters, and of its ridge."""

from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QListWidget, QWidget

from gui.document import Document
from gui.forms.controls import Entry, Text, column, row, select_rows
from gui.forms.item_form import ItemForm
from gui.forms.layout import FLUSH, call_now_and_on, hbox, push_button
from gui.forms.model_form import ModelForm
from gui.views.table import TableView
from solver.formats import number
from solver.language import N_, _
from solver.project.by_part import trusses_of
from solver.project.edits import Edit, revised
from solver.project.frame import Section
from solver.project.model import Project
from solver.project.parts import arranging
from solver.project.trusses import Purlin, Rafters, Ridge, Truss
from solver.structure.new_roof import another_purlin, held_by_purlins, with_rafters, with_wall_plates
from solver.views.model import Table

_FINDINGS = ("decay", "defects", "inspections")


class _Parts(ItemForm):
    """The list of one kind of part, over the form of those that are selected."""

    opened = Signal(str)

    def fields(self) -> list[QWidget]:
        """Makes `form`, and returns it with whatever stands below it."""
        raise NotImplementedError

    def listing(self, roof: Project) -> Table:
        raise NotImplementedError

    def added(self, roof: Project) -> Project:
        raise NotImplementedError

    def build(self) -> list[QWidget]:
        self.list, self.name, self._details = TableView(), Entry("name"), QWidget()
        self.list.setSelectionMode(TableView.SelectionMode.ExtendedSelection)
        self.list.setMinimumHeight(150)
        self.add, self.remove = push_button(_("Add"), self._add), push_button(_("Remove"), self._remove)
        self.open = push_button(_("Open in the editor"), lambda: self.opened.emit(self.names[0]))
        self.buttons = hbox(self.add, self.remove, ..., self.open, on=(buttons := QWidget()), margins=FLUSH)
        column(self._details, row(_("Name"), self.name), *self.fields())
        self.list.itemSelectionChanged.connect(self._select)
        self.list.itemActivated.connect(self.open.click)
        self.name.entered.connect(self._rename)
        return [self.list, buttons, self._details]

    def write(self, project: Project, items: dict[str, Any]) -> Project:
        return arranging.arranged(project, **{self.collection: getattr(project, self.collection) | items})

    def _follow(self) -> None:
        super()._follow()
        table = self.listing(self.document.project)
        with QSignalBlocker(self.list):
            if table != self.list.table:
                self.list.display(table)
            select_rows(self.list, [at for at, key in enumerate(table.keys) if key in self.names])
        self.list.viewport().update()
        self.name.display(self.names[0] if len(self.names) == 1 else "")
        for control in (self.name, self.open):
            control.setEnabled(len(self.names) == 1)
        self.remove.setEnabled(bool(self.names))
        self._details.setVisible(bool(self.names))

    def _select(self) -> None:
        self.document.select((self.collection, name) for name in self.list.chosen())

    def _add(self) -> None:
        if self.apply(self.added, _("Add")):
            newest = list(getattr(self.document.project, self.collection))[-1]
            self.document.select([(self.collection, newest)])

    def _remove(self) -> None:
        items = [(self.collection, name) for name in self.names]
        self.apply(lambda roof: arranging.remove_parts(roof, items), _("Remove"))

    def _rename(self, text: str) -> None:
        item, new = (self.collection, self.names[0]), text.strip()
        if self.apply(lambda roof: arranging.rename_part(roof, item, new), _("Rename")):
            self.document.select([(self.collection, new)])


class Trusses(_Parts):
    collection = "trusses"

    def fields(self) -> list[QWidget]:
        self.form, self.own = ModelForm(Truss, ["at", "note"]), QListWidget()
        self.own.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.own.setAccessibleName(_("What it has of its own"))
        self.own.setMaximumHeight(110)
        self.revert = push_button(_("Make typical again"), self._revert)
        self.own.itemSelectionChanged.connect(lambda: self.revert.setEnabled(bool(self.own.selectedItems())))
        self._own = QWidget()
        column(self._own, Text(_("What it has of its own"), bold=True), self.own, hbox(self.revert, ...))
        return [self.form, self._own]

    def refresh(self, items: list[Truss]) -> None:
        self._differences = arranging.differences(items[0]) if len(items) == 1 else []
        self.own.clear()
        self.own.addItems([one.text for one in self._differences])
        self.revert.setEnabled(False)
        self._own.setVisible(bool(self._differences))

    def listing(self, roof: Project) -> Table:
        trusses = {name: roof.trusses[name] for name in trusses_of(roof)}
        rows = [[name, number(one.at, 2), arranging.summary(one)] for name, one in trusses.items()]
        return Table(_("Trusses"), (_("Truss"), _("At, m"), _("Differs in")), rows, keys=list(trusses))

    def added(self, roof: Project) -> Project:
        return arranging.add_truss(roof, self.names[-1] if self.names else None)

    def _revert(self) -> None:
        items = [self._differences[index.row()][:2] for index in self.own.selectedIndexes()]
        self.apply(lambda roof: arranging.made_typical(roof, self.names[0], items), _("Make typical again"))


class _Timbers(_Parts):
    """Their size stands in their form, unless a truss's member has that section too."""

    def with_size(self, form: ModelForm) -> ModelForm:
        self.size_form = ModelForm(Section, ["width", "depth"])
        self.size_form.changed.connect(self._resize)
        form.field("section").add(self.size_form)
        return form

    def refresh(self, items: list[Any]) -> None:
        roof, sections = self.document.project, {one.section for one in items}
        section = roof.sections[items[0].section]
        is_theirs = sections.isdisjoint(one.section for one in roof.members.values())
        self.size_form.setVisible(len(sections) == 1 and is_theirs and section.diameter is None)
        self.size_form.set_value(section)

    def _resize(self, section: Section) -> None:
        name = self.read(self.document.project, self.names[0]).section
        self.apply(lambda roof: revised(roof, sections=roof.sections | {name: section}), _("Edit section"))


def _faults(timber: Purlin | Rafters) -> str:
    return ", ".join((*timber.decay, *timber.defects))


class CommonRafters(_Timbers):
    collection = "rafters"

    def fields(self) -> list[QWidget]:
        self.open.hide()
        empty = {"count": N_("all along the roof"), "battens": N_("at the purlins"), "*.to": N_("the top")}
        self.form = self.with_size(ModelForm(Rafters, placeholders=empty))
        hint = _(
            "Rot and defects are measured up the slope from the eaves. Give rotten ones a row of their own."
        )
        return [self.form, Text(hint, quiet=True)]

    def refresh(self, items: list[Any]) -> None:
        """Their zones name them, and their inspections those zones."""
        super().refresh(items)
        own = {"members": dict.fromkeys(self.names[:1]), "decay": items[0].decay}
        self.form.set_values(items, self.document.project.model_copy(update=own))
        self.form.show_fields(**dict.fromkeys(_FINDINGS, len(items) == 1))

    def listing(self, roof: Project) -> Table:
        rows = [[name, _(one.slope), one.section, _faults(one)] for name, one in roof.rafters.items()]
        headers = _("Rafters"), _("Slope"), _("Section"), _("Rot and defects")
        return Table(_("Common rafters"), headers, rows, keys=list(roof.rafters))

    def added(self, roof: Project) -> Project:
        return with_rafters(roof)


class Purlins(_Timbers):
    collection = "purlins"

    def fields(self) -> list[QWidget]:
        self.form = self.with_size(ModelForm(Purlin, without=_FINDINGS))
        label = _("Add wall plates")
        self.add_plates = push_button(label, lambda: self.apply(with_wall_plates, label))
        self.buttons.insertWidget(1, self.add_plates)
        return [self.form, Text(_("Open it in the editor to draw its rot and defects."), quiet=True)]

    def listing(self, roof: Project) -> Table:
        rows = [[name, one.node, one.section, _faults(one)] for name, one in roof.purlins.items()]
        headers = _("Purlin"), _("On node"), _("Section"), _("Rot and defects")
        return Table(_("Purlins"), headers, rows, keys=list(roof.purlins))

    def added(self, roof: Project) -> Project:
        return another_purlin(roof)

    def write(self, project: Project, items: dict[str, Any]) -> Project:
        return self._holding(project, super().write(project, items))

    def apply(self, edit: Edit, label: str = "") -> bool:
        return super().apply(lambda roof: self._holding(roof, edit(roof)), label)

    def _holding(self, before: Project, roof: Project) -> Project:
        if {one.node for one in before.purlins.values()} == {one.node for one in roof.purlins.values()}:
            return roof
        if (held := held_by_purlins(roof)) != roof:
            self.document.said.emit(_("Out of the plane, the rafters now buckle from purlin to purlin."))
        return held


class RidgeForm(ModelForm):
    def __init__(self, document: Document) -> None:
        super().__init__(Ridge, placeholders={"*_gable": N_("none")})
        self.bind(document, _("Edit the ridge"), lambda roof, ridge: arranging.arranged(roof, ridge=ridge))
        call_now_and_on(
            lambda: self.set_value(document.project.ridge, document.project), document.project_changed
        )
