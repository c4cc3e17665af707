"""The base of the forms that edit the selected items of one collection."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.forms.controls import Complaint, column
from gui.forms.layout import call_now_and_on
from gui.forms.model_form import KindForms, ModelForm
from solver.language import N_, _
from solver.project.edits import Edit, put_all
from solver.project.model import Project

Form = TypeVar("Form", bound=ModelForm | KindForms)

_NOUNS = {
    "members": (N_("member"), N_("members")),
    "nodes": (N_("node"), N_("nodes")),
    "supports": (N_("support"), N_("supports")),
    "decay": (N_("decay zone"), N_("decay zones")),
    "defects": (N_("defect"), N_("defects")),
    "movements": (N_("movement"), N_("movements")),
    "sections": (N_("section"), N_("sections")),
    "materials": (N_("material"), N_("materials")),
    "actions": (N_("action"), N_("actions")),
    "joints": (N_("joint"), N_("joints")),
    "repairs": (N_("repair"), N_("repairs")),
    "scenarios": (N_("scenario"), N_("scenarios")),
    "trusses": (N_("truss"), N_("trusses")),
    "purlins": (N_("purlin"), N_("purlins")),
    "rafters": (N_("rafters"), N_("rafters")),
}


def noun(collection: str, count: int = 1) -> str:
    """What so many items of a `collection` are called."""
    return _(_NOUNS[collection][count > 1])


def selected(document: Document, collection: str) -> list[str]:
    """The names of the selected items of a `collection`."""
    return [name for kind, name in document.selection if kind == collection and name]


class SelectionForm(QWidget, Generic[Form]):
    """Follows the document by itself. A subclass names its `collection` and makes its `form`."""

    collection: ClassVar[str]
    form: Form

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.names: list[str] = []
        self.complaint = Complaint("error")
        column(self, self.complaint, *self.build())
        self.form.all_changed.connect(self._store)
        document.opened.connect(self._forget)
        call_now_and_on(self._follow, document.selection_changed, document.project_changed)

    def build(self) -> list[QWidget]:
        """Makes `form`, and returns it with whatever stands above and below it."""
        raise NotImplementedError

    def refresh(self, items: list[Any]) -> None:
        """Brings up to date whatever stands beside the form."""

    def chosen(self) -> list[str]:
        return selected(self.document, self.collection)

    def referred_to(self) -> Project:
        """Whose names the fields offer."""
        return self.document.project

    def read(self, project: Project, name: str) -> Any:
        return getattr(project, self.collection)[name]

    def write(self, project: Project, items: dict[str, Any]) -> Project:
        return put_all(project, self.collection, items)

    def change_each(self, change: Callable[[Any], Any]) -> None:
        """For a control outside the form: changes every selected item, in one step."""
        names = self.names
        self.apply(lambda project: self.write(project, {n: change(self.read(project, n)) for n in names}))

    def apply(self, edit: Edit, label: str = "") -> bool:
        error = self.document.apply(label or self._label(), edit)
        self.complaint.say(error)
        return error is None

    def _label(self) -> str:
        return _("Edit {items}", items=noun(self.collection, len(self.names)))

    def _store(self, items: Sequence[Any]) -> None:
        named = dict(zip(self.names, items, strict=True))
        if error := self.document.apply(self._label(), lambda project: self.write(project, named)):
            self.form.refuse(error)

    def _forget(self) -> None:
        self.names = []
        self.form.reset()

    def _take_selection(self) -> None:
        if (names := self.chosen()) != self.names:
            self._forget()
            self.names = names

    def _follow(self) -> None:
        self._take_selection()
        self.complaint.say("")
        if names := self.names:
            items = [self.read(self.document.project, name) for name in names]
            self.form.set_values(items, self.referred_to())
            self.refresh(items)


class ItemForm(SelectionForm[ModelForm]):
    """For a collection whose items all have the same fields."""


class KindForm(SelectionForm[KindForms]):
    """Each kind has its own fields, so of a mixed selection it edits those of the first one's kind."""

    def chosen(self) -> list[str]:
        items = getattr(self.document.project, self.collection)
        names = [name for name in super().chosen() if name in items]
        return [name for name in names if items[name].kind == items[names[0]].kind]
