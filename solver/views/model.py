"""What a view is made of. It is all plain data, and none of its text is ever read as markup."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

from solver.errors import Item, KingpostError, Notice
from solver.formats import NONE, Cell, PrintedNumber
from solver.language import _, sentence
from solver.probability.distributions import Array
from solver.probability.estimate import Probability

Tone = Literal["good", "warning", "error", "plain"]

Tones = dict[tuple[int, int], Tone]  # of a table's cells, by row and column

_BOUNDS = (">\u00a0", "<\u00a0", "≥ ", "≤ ")
_Kind = TypeVar("_Kind")


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["body", "note", "lead", "formula"] = "body"  # a lead is a note on what follows


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Callout:
    tone: Tone
    title: str
    text: str = ""

    def __str__(self) -> str:
        return f"{self.title} {self.text}".strip()


@dataclass(frozen=True)
class KeyFigures:
    """Side by side, each with its label, its figure and a line of explanation."""

    entries: Sequence[tuple[str, Cell, str]]


@dataclass(frozen=True)
class Facts:
    entries: Sequence[tuple[str, Cell]]


@dataclass(frozen=True)
class Table:
    """A column of short `PrintedNumber`s stands right. One without rows is not drawn."""

    caption: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    medium: Literal["all", "workbook"] = "all"  # "workbook": only there, or where a page asks for it
    extract: Sequence[int] | None = None  # the rows that go on paper, if not all; it may be none
    keys: Sequence[Hashable] = ()  # what each row is about, such as an `Item`, for a click to select
    tones: Tones = field(default_factory=dict)  # in the window
    tips: Sequence[str] = ()  # in the window, for each row
    is_ranking: bool = False  # the terminal, too, prints only the `extract`

    def extracted(self, rows: Iterable[int], is_ranking: bool = False) -> "Table":
        """With only the rows at these positions on paper, and of a ranking also in the terminal."""
        extract = [at for at in rows if at < len(self.rows)]
        return replace(
            self, extract=extract if len(extract) < len(self.rows) else None, is_ranking=is_ranking
        )

    def top(self, most: int) -> "Table":
        """As a ranking: paper and the terminal have its first `most` rows."""
        return self.extracted(range(most), is_ranking=True)

    def is_numeric(self, column: int) -> bool:
        cells = [row[column] for row in self.rows]
        has_numbers = any(isinstance(cell, PrintedNumber) or cell.startswith(_BOUNDS) for cell in cells)
        is_blank = all(cell == NONE for cell in cells)
        return (has_numbers or is_blank) and all(len(str(cell)) < 16 for cell in cells)


@dataclass(frozen=True, eq=False)
class Series:
    """NaN is a gap. `colour` counts through the palette; one without a name is not in the legend."""

    name: str
    x: Array
    y: Array
    colour: int = 0
    style: Literal["line", "dashed", "points", "cloud"] = "line"
    shaded_to: Array | None = None  # the area between `y` and these values is tinted


@dataclass(frozen=True)
class Curve:
    """Probabilities of failure against the years. By default its `colour` is its place in the list."""

    name: str
    years: Sequence[int]
    probabilities: Sequence[Probability]
    dashed: bool = False
    colour: int | None = None
    uncredited: Sequence[Probability] = ()  # the same without the credit for having stood, drawn dotted


@dataclass(frozen=True)
class Bar:
    """`text` stands at its end; by default it is the value. `colour` is a tone or a place in the palette."""

    name: str
    value: float
    text: str = ""
    colour: int | Tone = 0
    tip: str = ""


@dataclass(frozen=True)
class Chart:
    """Has one of `series`, `curves` (drawn as β, with their errors), or `bars`, which `x_label` describes."""

    title: str
    caption: str
    x_label: str = ""
    y_label: str = ""
    series: Sequence[Series] = ()
    curves: Sequence[Curve] = ()
    bars: Sequence[Bar] = ()
    limit: float | None = None  # a line: the target β, or a utilisation of 1
    limit_label: str = ""  # of `series`
    y_range: tuple[float, float] | None = None  # of `series`
    logarithmic: Literal["", "x", "y", "xy"] = ""  # these axes
    mark: float | None = None  # of `series`: an upright line, such as at the chosen life
    corner: tuple[int, int] | None = (
        None  # free for the window's legend: (0, 0) top left, (1, 1) bottom right
    )
    x_ticks: Sequence[tuple[float, str]] = ()  # of `series`: places and labels, on probability paper
    y_ticks: Sequence[tuple[float, str]] = ()
    crossing: int | None = None  # the year in which the first of the `curves` falls below the target


Block = Heading | Paragraph | Bullets | Callout | KeyFigures | Facts | Table | Chart


@dataclass(frozen=True)
class View:
    """One result. The terminal ends with the `verdict`; the window and the report begin with it."""

    verdict: Callout | None
    blocks: Sequence[Block]
    notices: Sequence[Notice] = ()
    title: str = ""

    def all(self, kind: type[_Kind]) -> list[_Kind]:
        """Its blocks of one kind."""
        return [block for block in self.blocks if isinstance(block, kind) and is_drawn(block)]


def is_drawn(block: object) -> bool:
    return not isinstance(block, Table) or bool(block.rows)


def table(caption: str, headers: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Table:
    """Without the columns that hold nothing."""
    listed = list(rows)
    kept = [
        at for at in range(len(headers)) if not listed or any(row[at] not in ("", NONE) for row in listed)
    ]
    return Table(caption, [headers[at] for at in kept], [[row[at] for at in kept] for row in listed])


def printed_years(years: Sequence[int], *marked: int | None) -> list[int]:
    """The positions of about a dozen round years, the ends, and each marked year with the one before."""
    step = next(step for step in (1, 2, 5, 10, 25, 50, 100) if len(years) <= 13 * step)
    wanted = {years[0], years[-1], *(year - back for year in marked if year is not None for back in (0, 1))}
    return [at for at, year in enumerate(years) if year % step == 0 or year in wanted]


def part(item: Item) -> str:
    """A member or a joint, for a table."""
    return _("joint {name}", name=item[1]) if item[0] == "joints" else item[1] or _("whole frame")


def failure(item: Item, mode: str) -> str:
    """A part with its way of failing."""
    return f"{part(item)}: {_(mode)}"


def not_computed(what: str, error: KingpostError) -> Callout:
    return Callout("warning", _("{what} could not be computed.", what=what), sentence(error))


def unconverged() -> str:
    return _("The requested precision was not reached: take these figures as a guide only.")
