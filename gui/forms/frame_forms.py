"""The forms of nodes, supports, sections and members."""

import math
from functools import partial
from itertools import pairwise
from typing import Annotated, Any

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.forms.controls import Choice, Text, common, icon_button, row
from gui.forms.item_form import ItemForm, selected
from gui.forms.layout import call_now_and_on, push_button
from gui.forms.lists import StationsField
from gui.forms.model_form import ModelForm
from solver.language import N_, _
from solver.project.building import add_zone, assumed_material, assumed_section
from solver.project.edits import put, revised, unused_name
from solver.project.evidence import Movement
from solver.project.fields import About, Model, Number
from solver.project.frame import Member, Section, Support
from solver.project.geometry import size_at
from solver.project.model import Project
from solver.project.new import usual_size
from solver.project.reshaping import move_nodes

FIRST_ZONE = 0.5  # m from the first node, where a bearing rots

_ASSUMED = {"sections": assumed_section(), "materials": assumed_material()}
_LINKS = {  # the hint for editing it, that for copying it, and the copy's step in the history
    "section": (
        N_("Edit this section"),
        N_("A new section for the selection, starting as a copy"),
        N_("Add section"),
    ),
    "material": (
        N_("Edit this material"),
        N_("A new material for the selection, starting as a copy"),
        N_("Add material"),
    ),
}
_CARRIES = {
    "both": N_("tension and compression"),
    "compression": N_("compression only"),
    "tension": N_("tension only"),
}


class _Node(Model):
    x: Annotated[Number, About("x, to the right", "m")]
    y: Annotated[Number, About("y, upwards", "m")]
    support: Annotated[Support | None, About("Support")] = None
    movement: Annotated[Movement | None, About("Measured sag or spread")] = None


class NodeForm(ItemForm):
    collection = "nodes"

    def build(self) -> list[QWidget]:
        self.form = ModelForm(_Node, labels={"support.springs": ""})
        return [self.form, _Computed(self.document, "nodes")]

    def read(self, project: Project, name: str) -> _Node:
        x, y = project.nodes[name]
        return _Node(x=x, y=y, support=project.supports.get(name), movement=project.movements.get(name))

    def write(self, project: Project, items: dict[str, _Node]) -> Project:
        supports = project.supports | {name: node.support for name, node in items.items()}
        movements = project.movements | {name: node.movement for name, node in items.items()}
        places = {name: (node.x, node.y) for name, node in items.items()}
        if any(place != project.nodes[name] for name, place in places.items()):
            project = move_nodes(project, places)
        return revised(
            project,
            supports={name: support for name, support in supports.items() if support},
            movements={name: movement for name, movement in movements.items() if movement},
        )


class MovementForm(ItemForm):
    collection = "movements"

    def build(self) -> list[QWidget]:
        self.form = ModelForm(Movement)
        return [self.form, _Computed(self.document, self.collection)]


class _Computed(Text):
    """What the check computes where the selected node's sag or spread was measured."""

    def __init__(self, document: Document, collection: str) -> None:
        super().__init__(name="computed")
        self._document, self._collection = document, collection
        call_now_and_on(
            self._follow, document.check_changed, document.selection_changed, document.project_changed
        )

    def _follow(self) -> None:
        check, nodes = self._document.current_check, selected(self._document, self._collection)
        self.setText("\n".join(one.sentence for one in (check.shape if check else ()) if [one.node] == nodes))


class SupportForm(ItemForm):
    collection = "supports"

    def build(self) -> list[QWidget]:
        self.form = ModelForm(Support, labels={"springs": ""})
        return [self.form]


class SectionForm(ItemForm):
    collection = "sections"

    def build(self) -> list[QWidget]:
        self.shape = Choice("shape", lambda is_round: self.change_each(partial(_reshaped, is_round)))
        self.form, self.users = ModelForm(Section), Text(quiet=True)
        return [row(_("Shape"), self.shape), self.form, self.users]

    def refresh(self, items: list[Section]) -> None:
        is_round = common([section.is_round for section in items])
        self.shape.display([(False, _("rectangular")), (True, _("round"))], is_round)
        self.form.show_fields(width=is_round is False, depth=is_round is False, diameter=is_round is True)
        self.users.setText(users_of(self.document.project, "section", self.names))


def _reshaped(is_round: bool, section: Section) -> Section:
    if is_round == section.is_round:
        return section
    if is_round:
        return revised(section, width=None, depth=None, diameter=section.width)
    return revised(section, width=section.diameter, depth=section.diameter, diameter=None)


def users_of(project: Project, key: str, names: list[str]) -> str:
    """A sentence on the members whose `key`, 'section' or 'material', is one of `names`."""
    users = [name for name, member in project.members.items() if getattr(member, key) in names]
    if len(users) > 6:
        return _("Used by {count} members.", count=len(users))
    return _("Used by {members}.", members=", ".join(users)) if users else _("No member uses it yet.")


class MemberForm(ItemForm):
    collection = "members"

    def build(self) -> list[QWidget]:
        self.course = Text(quiet=True)
        self.form = ModelForm(
            Member,
            without=["nodes"],
            labels={"ends.0": N_("First end"), "ends.1": N_("Last end")},
            placeholders={"*.in_plane": N_("between nodes"), "*.out_of_plane": N_("held at joints")},
            choices={"carries": _CARRIES},
            editors={"stations": StationsField},
        )
        self.form.field("stations").propose = self._next_station
        for key, (edit, copy, label) in _LINKS.items():
            line = self.form.field(key).choice.parentWidget().layout()
            line.addWidget(
                icon_button(f"{key}.edit", "mdi6.pencil-outline", _(edit), partial(self._open, key))
            )
            line.addWidget(
                icon_button(f"{key}.new", "mdi6.plus", _(copy), partial(self._copy, key, _(label)))
            )
        self.decay = push_button(_("Add decay"), self._add_decay, name="add_decay")
        return [self.course, self.form, self.decay]

    def refresh(self, items: list[Member]) -> None:
        length = sum(map(self.document.project.length, self.names))
        nodes = " – ".join(items[0].nodes) if len(items) == 1 else _("Together")
        self.course.setText(_("{nodes}, {length:.3f} m long", nodes=nodes, length=length))
        self.decay.setVisible(len(items) == 1)

    def _next_station(self) -> dict[str, float]:
        """The ends first, then the middle of the widest gap; with the size that the member has there."""
        project, name = self.document.project, self.names[0]
        member, length = project.members[name], math.floor(1e3 * project.length(name)) / 1e3
        places = [station.at for station in member.stations]
        if not places or places[0] > 0.05 * length:
            at = 0.0
        elif places[-1] < 0.95 * length:
            at = length
        else:
            at = round(sum(max(pairwise(places), key=lambda gap: gap[1] - gap[0])) / 2, 2)
        width, depth = size_at(project, name, at) if places else usual_size(project, name)
        return {"at": at, "width": round(width, 1), "depth": round(depth, 1)}

    def _open(self, key: str) -> None:
        names = [name for member in self.form.values() if (name := getattr(member, key))]
        if names:
            self.document.select((f"{key}s", name) for name in names)

    def _copy(self, key: str, label: str) -> None:
        collection, names = f"{key}s", self.names
        known: dict[str, Any] = getattr(self.document.project, collection)
        original = known.get(getattr(self.form.value(), key), _ASSUMED[collection])
        new = unused_name(names[0] if len(names) == 1 else key, known)

        def edit(project: Project) -> Project:
            project = put(project, collection, new, original)
            return self.write(project, {name: revised(project.members[name], **{key: new}) for name in names})

        if self.apply(edit, label):
            self.document.select([(collection, new)])

    def _add_decay(self) -> None:
        member = self.names[0]
        if self.apply(
            lambda p: add_zone(p, member, 0.0, min(FIRST_ZONE, p.length(member))), _("Add decay zone")
        ):
            self.document.select([("decay", list(self.document.project.decay)[-1])])
