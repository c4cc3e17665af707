"""The columns of a survey table, and the cells of one row."""

import reprlib
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from solver.errors import InputError, Notice
from solver.language import _, listed, suggestion
from solver.project.decay import SIDES, Side
from solver.project.messages import singular
from solver.project.model import MOST_READINGS, TOLERANCE, Project
from solver.project.numbers import is_number, parse_number
from solver.project.tables import Row, Table
from solver.project.tables.table import CellError, is_missing, looks_like_code
from solver.project.tables.units import plain

_Word = TypeVar("_Word", bound=str)


class Column(NamedTuple):
    unit: str = ""
    others: tuple[str, ...] = ()  # headings that mean the same


# In the order of the blank table.
COLUMNS = {
    "truss": Column(others=("frame",)),
    "member": Column("", ("timber", "element", "member name")),
    "first node": Column(),
    "member length": Column("m"),
    "kind": Column("", ("finding",)),
    "position": Column("m", ("at", "station", "distance", "x", "from")),
    "to": Column("m"),
    "face": Column("", ("side",)),
    "width": Column("mm"),
    "depth": Column("mm", ("decay depth", "depth of decay", "decay", "loss")),
    "amount": Column("mm"),
    "type": Column(),
    "fissure level": Column("%"),
    "mortise offset": Column("mm"),
    "notch run": Column("mm"),
    "date": Column("", ("year", "survey date", "inspected")),
    "error": Column("mm", ("sd", "uncertainty")),
    "species": Column(),
    "rule": Column(),
    "knot": Column("mm", ("knots",)),
    "knot group": Column("mm"),
    "slope": Column("%", ("slope of grain", "grain slope")),
    "tangential slope": Column("%"),
    "wane": Column("mm"),
    "crack": Column("mm", ("cracks",)),
    "rings": Column("mm", ("ring width",)),
    "shake": Column("", ("ring shake",)),
    "faces seen": Column(),
    "speed": Column("m/s", ("wave speed",)),
    "density": Column("kg/m³", ("core density",)),
    "moisture": Column("%", ("moisture content", "mc")),
    "note": Column("", ("notes", "remark", "remarks", "comment", "comments")),
}
_OF_DECAY = ("member", "position", "face", "depth", "date")
# These mean nothing without a kind.
_BY_KIND = ("to", "width", "amount", "type", "fissure level", "mortise offset", "notch run")
_BY_THEMSELVES = {"knot", "speed", "density", "moisture", "note"}
# These may be filled all the way down.
_HARMLESS = {"truss", "first node", "member length", "date", "error", "species", "rule"}
_FACES: dict[str, tuple[Side, ...]] = {side: (side,) for side in SIDES}
_FACES |= {"all": SIDES, "upper": ("top",), "lower": ("bottom",), "underside": ("bottom",), "rear": ("back",)}
_LEAST_CODE = 900.0  # 99 may be true


class Entry:
    """One row. It remembers which cells were read, so that none that is filled goes unheard."""

    def __init__(self, table: Table, row: Row, columns: dict[str, int]) -> None:
        self.line, self._table, self._row, self._columns = row.line, table, row, columns
        self._read = set(_HARMLESS)

    @property
    def has_kinds(self) -> bool:
        """Whether its table has that column."""
        return "kind" in self._columns

    @property
    def unread(self) -> list[str]:
        return [key for key in self._columns if key not in self._read and self.has(key)]

    @contextmanager
    def refusing(self) -> Iterator[None]:
        """Gives a refusal the row's number."""
        try:
            yield
        except CellError as fault:
            raise InputError(f"{self._table.source}, {fault}") from None
        except InputError as fault:
            row = _("row {line}", line=self.line)
            raise InputError(f"{self._table.source}, {row}: {fault}") from None

    def has(self, *keys: str) -> bool:
        """Whether any of these cells is filled."""
        return any(
            not is_missing(self._row.cells[self._columns[key]]) for key in keys if key in self._columns
        )

    def text(self, key: str) -> str:
        self._read.add(key)
        return self._row.cells[self._columns[key]] if key in self._columns else ""

    def raw_number(self, key: str) -> float | None:
        """In the column's usual unit, even if it is a code for a missing value."""
        if not self.text(key):
            return None
        return self._table.number(self._row, self._columns[key], COLUMNS[key].unit)

    def is_code(self, key: str) -> bool:
        return is_number(self.text(key)) and looks_like_code(parse_number(self.text(key)))

    def number(self, key: str) -> float | None:
        value = self.raw_number(key)
        if value is not None and self.is_code(key) and not -90 < value < _LEAST_CODE:
            message = _("the {key} {text} is a code for a missing value: clear the cell")
            raise InputError(message.format(key=key, text=self.text(key)))
        return value and round(value, 6)

    def needed(self, *keys: str) -> float:
        """The first of these numbers that is given."""
        for key in keys:
            if (value := self.number(key)) is not None:
                return value
        message = _("it lacks '{key}': give a number, in {unit}", key=keys[0], unit=COLUMNS[keys[0]].unit)
        raise InputError(message)

    def word(self, key: str, words: Collection[_Word]) -> _Word:
        """One of `words`, however it is spelt."""
        text = self.text(key)
        if found := next((word for word in words if plain(word) == plain(text)), None):
            return found
        message = _("the {key} {text} is not known: write one of {words}")
        raise InputError(message.format(key=key, text=reprlib.repr(text), words=", ".join(words)))

    def name(self, names: Collection[str], collection: str = "members", key: str = "member") -> str:
        """`names` are those of that `collection` of the project."""
        if found := self.find(names, key):
            return found
        text, kind = self.text(key), _(singular(collection))
        message = _("there is no {kind} {text}{hint}: correct the name")
        raise InputError(message.format(kind=kind, text=reprlib.repr(text), hint=suggestion(text, names)))

    def find(self, names: Collection[str], key: str = "member") -> str | None:
        text = self.text(key)
        if exact := next((one for one in (text, text.removeprefix("'")) if one in names), None):
            return exact
        alike = [name for name in names if _folded(name) == _folded(text)]
        return alike[0] if len(alike) == 1 else None

    def faces(self) -> tuple[Side, ...]:
        text = self.text("face")
        if faces := _FACES.get(plain(text).removesuffix("s").removesuffix("face")):
            return faces
        message = _("{text} is no face: write top, bottom, front, back or all")
        raise InputError(message.format(text=reprlib.repr(text)))

    def position(self, project: Project, member: str, key: str = "position") -> float:
        """In m from the member's first node."""
        position, length = self.raw_number(key), project.length(member)
        if position is None or not 0 <= position <= length + TOLERANCE:
            message = _(
                "the position {text} is not on member '{member}', which is {length:.3f} m long: give it in m "
                "from the first node, or put its unit in the heading"
            )
            raise InputError(message.format(text=reprlib.repr(self.text(key)), member=member, length=length))
        return round(position, 3)


def entries(table: Table) -> tuple[list[Entry], list[Notice]]:
    """The rows, and a warning of any column that is filled but not understood."""
    found = {key: table.find(key, *column.others) for key, column in COLUMNS.items()}
    keys = {key for key, index in found.items() if index is not None}
    keys -= set() if "kind" in keys else set(_BY_KIND)
    is_of_decay = "depth" in keys or not keys & _BY_THEMSELVES or ("face" in keys and "knot" not in keys)
    needed = _OF_DECAY if is_of_decay and "kind" not in keys else ("member",)
    if missing := [f"'{key}'" for key in needed if key not in keys]:
        message = _(
            "{source} has no column {missing}: head its columns member, position, face, depth and date, or "
            "fill in a blank survey table"
        )
        raise InputError(message.format(source=table.source, missing=_(" or ").join(missing)))
    if len(table.rows) > MOST_READINGS:
        message = _("{source} has over {limit} rows: keep the deepest reading of each place")
        raise InputError(message.format(source=table.source, limit=MOST_READINGS))
    columns = {key: index for key, index in found.items() if key in keys and index is not None}
    others = [at for at in range(len(table.headings)) if at not in columns.values()]
    unknown = [table.headings[at] for at in others if any(row.cells[at] for row in table.rows)]
    message = _("These columns are not read: {headings}.", headings=listed(unknown))
    return [Entry(table, row, columns) for row in table.rows], [Notice("warning", message)] if unknown else []


def _folded(name: str) -> list[str]:
    return unicodedata.normalize("NFKC", name).casefold().split()
