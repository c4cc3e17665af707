"""What a table is: columns that turn the items of a collection into text, and text into changes."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from functools import reduce
from typing import Any, ClassVar, NamedTuple

from gui.forms.groups import at
from solver.errors import InputError
from solver.language import N_, _, suggestion
from solver.project.edits import put_all, unused_name
from solver.project.messages import parse, singular
from solver.project.model import Project
from solver.project.numbers import format_number, parse_number
from solver.project.plausible import slips_in
from solver.project.references import Path

Entry = dict[str, Any]  # an item as JSON


class Cell(NamedTuple):
    text: str
    scale: float = 1.0  # from the unit of its heading to the column's


@dataclass(frozen=True)
class Column:
    """Shows the place `path` of an entry. `aliases` are other headings that mean the same.

    A text must be among the `options`, or is `parsed`. `shown` gives the cell's value from what is there;
    `stored` gives what is to be there, from what was there and the value that is typed.
    """

    title: str
    path: Path
    unit: str = ""  # only numbers have one
    aliases: tuple[str, ...] = ()
    is_required: bool = False
    options: Callable[[Project], Sequence[str]] | None = None
    parsed: Callable[[Project, str], Any] = lambda _project, text: text
    shown: Callable[[Any], Any] = lambda there: there
    stored: Callable[[Any, Any], Any] = lambda _old, value: value

    def read(self, entry: Entry) -> Any:
        return self.shown(reduce(at, self.path, entry))

    def write(self, entry: Entry, value: Any) -> None:
        """Changes the entry in place."""
        holder: Any = reduce(at, self.path[:-1], entry)
        holder[self.path[-1]] = self.stored(at(holder, self.path[-1]), value)

    @property
    def heading(self) -> str:
        return f"{_(self.title)} ({_(self.unit)})" if self.unit else _(self.title)

    def text(self, entry: Entry) -> str:
        value = self.read(entry)
        return "" if value is None else format_number(value) if self.unit else str(value)

    def value(self, project: Project, cell: Cell) -> Any:
        if not cell.text:
            if self.is_required:
                raise InputError(_("it is empty: fill it in"))
            return None
        if self.unit:
            return float(f"{parse_number(cell.text) * cell.scale:.15g}")
        if self.options:
            return known_name(cell.text, self.options(project), _(self.title).lower())
        return self.parsed(project, cell.text)


class Row(NamedTuple):
    """Changes to the item `name`; to a new one if there is none of that name. `line` counts from 0."""

    line: int
    name: str
    cells: dict[int, Cell]


class CellError(InputError):
    def __init__(self, reason: str, line: int, column: int | None) -> None:
        super().__init__(reason)
        self.line, self.column = line, column


class Sheet:
    """Column 0 is the name. A new item starts as the `blank`, and is named after the `stem`."""

    title: ClassVar[str]
    collection: ClassVar[str]
    hint: ClassVar[str]
    model: ClassVar[Any]
    columns: ClassVar[tuple[Column, ...]]
    stem: ClassVar[str]
    blank: ClassVar[Entry] = {}

    def entry(self, project: Project, name: str) -> Entry:
        entry: Entry = getattr(project, self.collection)[name].model_dump(mode="json")
        return entry

    def new_name(self, taken: set[str]) -> str:
        return unused_name(self.stem, taken)

    def prepared(self, project: Project, rows: Sequence[Row]) -> Project:
        """The project with whatever the rows name and can be made on the spot."""
        return project

    def item(self, project: Project, name: str, entry: Entry) -> Any:
        return parse(self.model, entry)

    def stored(self, project: Project, items: dict[str, Any]) -> Project:
        return put_all(project, self.collection, items)

    def texts(self, project: Project, name: str) -> list[str]:
        entry = self.entry(project, name)
        return [name, *(column.text(entry) for column in self.columns[1:])]

    def cautions(self, project: Project) -> dict[tuple[str, int], str]:
        """The likely slips of the items, by name and column."""
        found: dict[tuple[str, int], str] = {}
        for slip in slips_in(project):
            if slip.path[0] == self.collection:
                for name in [str(step) for step in slip.path[1:2]] or [name for _kind, name in slip.items]:
                    found.setdefault((name, self._column_of(project, name, slip.path[2:])), slip.text)
        return found

    def _column_of(self, project: Project, name: str, path: Path) -> int:
        """The column that goes blank without this value; else the name's."""
        entry, without = self.entry(project, name), self.entry(project, name)
        holder = reduce(at, path[:-1], without)
        if path and isinstance(holder, dict):
            holder[str(path[-1])] = None
        columns = enumerate(self.columns[1:], 1)
        return next((index for index, column in columns if column.read(entry) != column.read(without)), 0)

    def with_rows(self, project: Project, rows: Sequence[Row]) -> Project:
        """All rows or none: raises a CellError that says where."""
        project = self.prepared(project, rows)
        taken = set(getattr(project, self.collection)) | {row.name for row in rows}
        items: dict[str, Any] = {}
        lines: dict[str, int] = {}
        for row in rows:
            name = row.name or self.new_name(taken)
            taken.add(name)
            if name in items:
                reason = _("'{name}' stands in row {row} too: rename one", name=name, row=lines[name] + 1)
                raise CellError(reason, row.line, 0)
            items[name], lines[name] = self._item_of(project, name, row), row.line
        try:
            return self.stored(project, items)
        except InputError as error:
            for kind, name in error.items:
                if kind == self.collection and name in lines:
                    raise CellError(str(error), lines[name], None) from None
            raise

    def _draft(self, project: Project, name: str) -> Entry:
        return (
            self.entry(project, name) if name in getattr(project, self.collection) else deepcopy(self.blank)
        )

    def _item_of(self, project: Project, name: str, row: Row) -> Any:
        is_new, entry, values = name not in getattr(project, self.collection), self._draft(project, name), {}
        shown = [] if is_new else self.texts(project, name)
        for index, column in enumerate(self.columns[1:], 1):
            cell = row.cells.get(index, Cell("") if is_new else None)
            # A cell that comes back as it was shown keeps all its digits, and its distribution.
            if cell is None or (shown and cell == Cell(shown[index])):
                continue
            try:
                values[index] = column.value(project, cell)
                column.write(entry, values[index])
            except InputError as error:
                raise CellError(str(error), row.line, index) from None
        try:
            return self.item(project, name, entry)
        except InputError as error:
            raise CellError(str(error), row.line, self._culprit(project, name, values)) from None

    def _culprit(self, project: Project, name: str, values: dict[int, Any]) -> int | None:
        """The one optional cell without which the row would be right."""
        for suspect in (index for index in values if not self.columns[index].is_required):
            entry = self._draft(project, name)
            with suppress(InputError):
                for index in values.keys() - {suspect}:
                    self.columns[index].write(entry, values[index])
                self.item(project, name, entry)
                return suspect
        return next(iter(values)) if len(values) == 1 else None


def known_name(text: str, known: Sequence[str], kind: str) -> str:
    """A name as the project spells it; capitals may differ if that leaves no doubt."""
    if text in known:
        return text
    alike = [name for name in known if name.casefold() == text.casefold()]
    if len(alike) == 1:
        return alike[0]
    reason = _("'{text}' is not known{hint}: correct it, or add that {kind} first")
    raise InputError(reason.format(text=text, hint=suggestion(text, known), kind=singular(kind)))


def name_column(*aliases: str) -> Column:
    return Column(N_("Name"), ("name",), aliases=("id", "label", "no", "nr", "number", *aliases))
