"""The variables, their dependence, the limit states and their system."""

from collections.abc import Sequence
from itertools import combinations
from typing import Annotated, Any, Literal

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHeaderView, QSizePolicy, QWidget

from gui.forms.controls import Choice, Complaint, Entry, column, icon_button, row
from gui.forms.layout import FLUSH, hbox, vbox
from gui.forms.model_form import ModelForm
from gui.limit_states.draft import Draft
from gui.text import plain_label
from gui.views.table import TableView
from solver.errors import InputError
from solver.language import N_, _
from solver.probability.formula import FUNCTIONS
from solver.project import problem_edits as edits
from solver.project.edits import revised
from solver.project.fields import About, Model, Name, Number
from solver.project.problem_file import CopulaPair, ProblemFile
from solver.project.quantity import Quantity, Uncertain, distribution_of
from solver.views.model import Table

_KINDS = {
    "pearson": _("correlation (Pearson)"),
    "gaussian": _("Gaussian copula"),
    "gumbel": _("Gumbel copula"),
    "clayton": _("Clayton copula"),
    "frank": _("Frank copula"),
}
# Each gives a Kendall's τ of about 1/3.
_FIRST_VALUES = {"pearson": 0.5, "gaussian": 0.5, "gumbel": 1.5, "clayton": 1.0, "frank": 3.3}
_FORMULA_HELP = _("Resistance minus load. Use + - * / ^, pi and {functions}.", functions=", ".join(FUNCTIONS))
_ROTATION_HELP = N_("90° mirrors the first variable and 270° the second: both give a negative dependence.")


class ItemList(QWidget):
    """A list, over a form for the chosen item. A subclass says what they are, and how they are edited."""

    def __init__(self, draft: Draft, title: str, noun: str, headers: Sequence[str], form: ModelForm) -> None:
        super().__init__()
        self.draft, self.form, self.table = draft, form, TableView()
        self._title, self._headers = title, headers
        self.add = icon_button(f"add {noun}", "mdi6.plus", _("Add a {noun}", noun=_(noun)), self._add)
        hint = _("Remove the chosen {noun}", noun=_(noun))
        self.remove = icon_button(f"remove {noun}", "mdi6.delete-outline", hint, self._remove)
        self._items: list[Any] = []
        # The table takes the room that is left; its own wish for height would make the page scroll.
        self.table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.table.setMinimumHeight(72)
        self.table.setColumnCount(len(headers))
        self.table.header().setSectionResizeMode(len(headers) - 1, QHeaderView.ResizeMode.Stretch)
        heading = hbox((plain_label(title, "heading"), 1), self.add, self.remove)
        vbox(heading, (self.table, 1), form, on=self, margins=FLUSH)
        self.table.currentItemChanged.connect(self._turn)
        form.changed.connect(self._edit)
        draft.changed.connect(self.refresh)

    def items(self, problem: ProblemFile) -> list[Any]:
        raise NotImplementedError

    def row(self, item: Any) -> Sequence[str]:
        raise NotImplementedError

    def fresh(self, problem: ProblemFile) -> Any:
        raise NotImplementedError

    def with_item(self, problem: ProblemFile, old: Any, new: Any) -> ProblemFile:
        """`old` is None for an item that is added."""
        raise NotImplementedError

    def without(self, problem: ProblemFile, item: Any) -> ProblemFile:
        raise NotImplementedError

    @property
    def current(self) -> Any:
        index = self.table.currentIndex().row()
        return self._items[index] if 0 <= index < len(self._items) else None

    def refresh(self) -> None:
        before, index = self._items, self.table.currentIndex().row()
        self._items = self.items(self.draft.problem)
        # Follow the one item that is new or changed, wherever it now stands.
        known = set(before)
        novel = [place for place, item in enumerate(self._items) if item not in known]
        index = novel[0] if len(novel) == 1 else min(max(index, 0), len(self._items) - 1)
        with QSignalBlocker(self.table):
            if self._items != before:
                rows = [self.row(item) for item in self._items]
                self.table.display(
                    Table(self._title, self._headers, rows, tips=[": ".join(row) for row in rows])
                )
            if item := self.table.topLevelItem(index):
                self.table.setCurrentItem(item)
        self.show_current()

    def show_current(self) -> None:
        self.form.setVisible(self.current is not None)
        self.remove.setEnabled(self.current is not None)
        if self.current is not None:
            self.form.set_value(self.current)

    def _turn(self) -> None:
        self.form.reset()
        self.show_current()

    def _add(self) -> None:
        self.table.setFocus()  # which hands over what is being typed
        self.form.reset()
        self.draft.apply(lambda problem: self.with_item(problem, None, self.fresh(problem)))
        if entry := self.form.findChild(Entry):
            entry.setFocus()
            entry.selectAll()

    def _remove(self) -> None:
        self.draft.apply(lambda problem: self.without(problem, self.current))

    def _edit(self, item: Any) -> None:
        if error := self.draft.apply(lambda problem: self.with_item(problem, self.current, item)):
            self.form.refuse(error)


class Variable(Model):
    name: Annotated[Name, About("Name")]
    value: Annotated[Quantity, About("Mean", help="In any unit, as long as the formulas agree with it.")]


class LimitState(Model):
    name: Annotated[Name, About("Name")]
    formula: Annotated[str, About("g =", help=_FORMULA_HELP)] = ""


class Dependence(Model):
    first: Annotated[Name, About("Between", refers="variables")]
    second: Annotated[Name, About("and", refers="variables")]
    kind: Annotated[Literal["pearson", "gaussian", "gumbel", "clayton", "frank"], About("Kind")] = "pearson"
    value: Annotated[Number, About("Value", help="The correlation, or the copula's parameter.")] = 0.5
    rotation: Annotated[Literal[0, 90, 180, 270], About("Rotation", help=_ROTATION_HELP)] = 0


class Variables(ItemList):
    def __init__(self, draft: Draft) -> None:
        headers = [_("Name"), _("Mean"), _("Distribution")]
        super().__init__(draft, _("Variables"), N_("variable"), headers, ModelForm(Variable))
        self.form.field("value").more.setChecked(True)

    def items(self, problem: ProblemFile) -> list[Variable]:
        return [Variable(name=name, value=value) for name, value in problem.variables.items()]

    def row(self, item: Variable) -> Sequence[str]:
        known, words = distribution_of(item.value), _("fixed")
        if isinstance(item.value, Uncertain) and known.sd:
            measure, scatter = (_("sd"), known.sd) if item.value.cov is None else (_("CoV"), known.cov)
            words = f"{_(item.value.dist)}, {measure} {scatter:.3g}"
        return item.name, f"{known.mean:.6g}", words

    def fresh(self, problem: ProblemFile) -> Variable:
        value = Uncertain(dist="normal", mean=1.0, cov=0.1)
        return Variable(name=edits.free_name("X", problem.variables), value=value)

    def with_item(self, problem: ProblemFile, old: Variable | None, new: Variable) -> ProblemFile:
        return edits.with_variable(problem, (old or new).name, new.name, new.value)

    def without(self, problem: ProblemFile, item: Variable) -> ProblemFile:
        return edits.without_variable(problem, item.name)


class LimitStates(ItemList):
    def __init__(self, draft: Draft) -> None:
        headers = [_("Name"), _("g (it fails where g ≤ 0)")]
        super().__init__(draft, _("Limit states"), N_("limit state"), headers, ModelForm(LimitState))

    def items(self, problem: ProblemFile) -> list[LimitState]:
        return [LimitState(name=name, formula=text) for name, text in problem.limit_states.items()]

    def row(self, item: LimitState) -> Sequence[str]:
        return item.name, " ".join(item.formula[:600].split())

    def fresh(self, problem: ProblemFile) -> LimitState:
        return LimitState(name=edits.free_name("g", problem.limit_states))

    def with_item(self, problem: ProblemFile, old: LimitState | None, new: LimitState) -> ProblemFile:
        return edits.with_limit_state(problem, (old or new).name, new.name, new.formula)

    def without(self, problem: ProblemFile, item: LimitState) -> ProblemFile:
        return edits.without_limit_state(problem, item.name)


class Dependences(ItemList):
    def __init__(self, draft: Draft) -> None:
        form = ModelForm(
            Dependence, choices={"kind": _KINDS, "rotation": {a: f"{a}°" for a in range(0, 360, 90)}}
        )
        super().__init__(draft, _("Dependence"), N_("dependence"), [_("Pair"), _("Value"), _("Kind")], form)

    def items(self, problem: ProblemFile) -> list[Dependence]:
        return [Dependence(first=a, second=b, value=value) for a, b, value in problem.correlation] + [
            Dependence(
                first=c.between[0], second=c.between[1], kind=c.family, value=c.parameter, rotation=c.rotation
            )
            for c in problem.copulas
        ]

    def row(self, item: Dependence) -> Sequence[str]:
        rotated = _(", rotated {angle}°", angle=item.rotation) if item.rotation else ""
        return f"{item.first}, {item.second}", f"{item.value:g}", _KINDS[item.kind] + rotated

    def fresh(self, problem: ProblemFile) -> Dependence:
        if pair := self._free_pair(problem):
            return Dependence(first=pair[0], second=pair[1], value=0.0)
        raise InputError(_("every pair of random variables has a dependence already"))

    def with_item(self, problem: ProblemFile, old: Dependence | None, new: Dependence) -> ProblemFile:
        if old and old.kind != new.kind and {old.kind, new.kind} != {"pearson", "gaussian"}:
            new = new.model_copy(update={"value": _FIRST_VALUES[new.kind]})
        items = self.items(problem)
        index = items.index(old) if old else len(items)
        items[index : index + 1] = [new]
        return _with_dependences(problem, items)

    def without(self, problem: ProblemFile, item: Dependence) -> ProblemFile:
        items = self.items(problem)
        items.remove(item)
        return _with_dependences(problem, items)

    def show_current(self) -> None:
        self.form.set_names({"variables": list(self.draft.problem.variables)})
        super().show_current()
        self.form.field("rotation").setVisible(self.current is not None and self.current.kind != "pearson")
        self.add.setEnabled(self._free_pair(self.draft.problem) is not None)

    def _free_pair(self, problem: ProblemFile) -> tuple[str, str] | None:
        taken = {frozenset((item.first, item.second)) for item in self.items(problem)}
        names = [name for name, value in problem.variables.items() if distribution_of(value).sd]
        return next((pair for pair in combinations(names, 2) if frozenset(pair) not in taken), None)


def _with_dependences(problem: ProblemFile, items: Sequence[Dependence]) -> ProblemFile:
    return revised(
        problem,
        correlation=[(d.first, d.second, d.value) for d in items if d.kind == "pearson"],
        copulas=[
            CopulaPair(between=(d.first, d.second), family=d.kind, parameter=d.value, rotation=d.rotation)
            for d in items
            if d.kind != "pearson"
        ],
    )


class SystemBox(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self.kind, self.words = Choice("system", self._choose), Entry("system.words", act=self._enter)
        self.complaint = Complaint("system.error")
        hint = _(
            "Join names with 'and', 'or' and brackets: g3 or (g1 and g2). Put a name with spaces in quotes."
        )
        rows = row(_("Fails when"), self.kind), row(_("In words"), self.words, hint=hint)
        column(self, plain_label(_("System"), "heading"), *rows, self.complaint)
        draft.changed.connect(self.refresh)

    def refresh(self) -> None:
        problem = self._draft.problem
        names = list(problem.limit_states)
        system = problem.system or {"series": names}
        kind = next((kind for kind in ("series", "parallel") if system == {kind: names}), "typed")
        kinds = {"series": _("any limit state fails"), "parallel": _("all of them fail")}
        self.kind.display([*kinds.items(), ("typed", _("as typed below"))], kind)
        self.words.display(edits.system_in_words(system))
        self.complaint.say("")
        self.setEnabled(bool(names))

    def _choose(self, kind: str) -> None:
        if kind == "typed":
            self.words.setFocus()
            return
        system = {"parallel": list(self._draft.problem.limit_states)} if kind == "parallel" else None
        self._draft.apply(lambda problem: revised(problem, system=system))

    def _enter(self, text: str) -> None:
        self.complaint.say(self._draft.apply(lambda problem: edits.with_system_in_words(problem, text)))
