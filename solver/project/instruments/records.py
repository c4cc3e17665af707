"""What a project keeps of a drill file or a logger file. A record alone changes no result."""

import datetime
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from solver.language import N_, _
from solver.probability.distributions import Array
from solver.project.decay import Side
from solver.project.fields import (
    LARGEST_NUMBER,
    About,
    At,
    Model,
    Name,
    NonNegative,
    Note,
    Number,
    Positive,
    Year,
)

DRILL_SUFFIXES = (".rgp", ".pdc", ".dpa")
RECORD_SUFFIXES = (*DRILL_SUFFIXES, ".txt", ".csv", ".tsv", ".xlsx", ".xls", ".ods")
STEP = 0.5  # mm from one value of a kept curve to the next
SHORTEST_HOLE, LONGEST_HOLE = 10.0, 2000.0  # mm
MOST_DAYS = 7400  # twenty years
MOST_RECORDS = 500
MOST_DIPS = 250


def values_of(trace: str) -> Array:
    return np.array(trace.split(), dtype=float)


def trace_of(values: Array) -> str:
    """To three digits. NaN is a gap."""
    return " ".join(f"{value:z.0f}" if abs(value) >= 100 else f"{round(value, 2):z.3g}" for value in values)


def _check_trace(trace: str) -> str:
    try:
        if not (abs(values_of(trace)) > LARGEST_NUMBER).any():
            return trace
    except ValueError:
        pass
    raise ValueError(_("must be numbers with spaces between them: read the instrument's file again"))


# Numbers in one text, which takes one line of the file.
Trace = Annotated[str, Field(max_length=10 * MOST_DAYS), AfterValidator(_check_trace)]
_ALONG = N_("Along the needle's path, as on the plot.")


class Dip(Model):
    begin: Annotated[NonNegative, Field(alias="from"), About("From", "mm", _ALONG)]
    end: Annotated[NonNegative, Field(alias="to"), About("To", "mm", _ALONG)]

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.end <= self.begin:
            raise ValueError(_("'to' must lie beyond 'from': correct one of them"))
        return self


class Drilling(Model):
    """One hole of a resistance drill. `curve` and `feed` are means over each STEP."""

    member: Annotated[Name | None, About("Member", refers="members")] = None
    at: At = 0.0
    face: Annotated[Side, About("Drilled from")] = "top"
    year: Annotated[Year | None, About("Year", "year", "If empty, the year assessed.")] = None
    use: Annotated[Literal["depths", "inspection", "record"], About("Adopt as")] = "depths"
    entry: Annotated[NonNegative | None, About("Entry", "mm", _ALONG)] = None
    exit: Annotated[NonNegative | None, About("Exit", "mm", "If empty, the hole ends in the timber.")] = None
    sound: Annotated[
        Positive | None,
        About("Sound level", help="The resistance of sound wood, above the friction. It sets the proposals."),
    ] = None
    soft: Annotated[tuple[Dip, ...], Field(max_length=MOST_DIPS), About("Soft wood")] = ()
    voids: Annotated[tuple[Dip, ...], Field(max_length=MOST_DIPS), About("Voids")] = ()
    missing: Annotated[
        Literal["softer", "entry", "exit", "neither"],
        About("Missing timber", help="Where it was lost, if the drill met less timber than the section has."),
    ] = "softer"
    across: Annotated[
        Positive | None,
        About("Hollow across", "mm", "At right angles to the needle. If empty, in the section's proportion."),
    ] = None
    error: Annotated[Positive, About("Error", "mm", "The standard deviation of a depth.")] = 3.0
    length: Annotated[Positive, About("Zone length", "m", "Of a new zone, about the hole.")] = 0.5
    note: Note = ""
    source: str = ""
    instrument: str = ""
    unit: Literal["%", "relative"] = "%"
    curve: Trace
    feed: Trace = ""

    @model_validator(mode="after")
    def _marks_lie_on_the_curve(self) -> Self:
        curve = values_of(self.curve)
        if not SHORTEST_HOLE <= STEP * len(curve) <= LONGEST_HOLE or np.isnan(curve).any():
            raise ValueError(_("the curve is too short, too long or has gaps: read the drill's file again"))
        if self.entry is not None and self.end - self.entry < 2 * STEP:
            raise ValueError(_("the entry must lie before the exit, and on the curve: move it"))
        if max((self.end, *(dip.end for dip in (*self.soft, *self.voids)))) > self.depth:
            raise ValueError(_("a mark lies beyond the curve's end at {end:g} mm: move it", end=self.depth))
        return self

    @property
    def depth(self) -> float:
        """How far the needle ran, in mm."""
        return STEP * len(self.curve.split())

    @property
    def end(self) -> float:
        """Where the needle left the timber or stopped, in mm."""
        return self.depth if self.exit is None else self.exit


class Logger(Model):
    """A record of the air. Each trace has a value a day, worked out from all of that day's readings."""

    member: Annotated[
        Name | None, About("Beside", help="If empty, it stands for the whole truss.", refers="members")
    ] = None
    note: Note = ""
    source: str = ""
    doubts: tuple[str, ...] = ()  # from reading the file
    rows: Annotated[int, Field(gt=0)]
    mean_temperature: Number
    mean_rh: Number
    activation: Annotated[Number, Field(ge=0, le=1)]  # the peak of the VTT model's
    first_day: Annotated[datetime.date, Field(lt=datetime.date(9000, 1, 1))]
    temperature: Trace
    rh: Trace
    moisture: Trace  # at equilibrium, in %
    growth: Trace  # hours in which rot can grow

    @model_validator(mode="after")
    def _has_whole_days(self) -> Self:
        traces = self.temperature, self.rh, self.moisture, self.growth
        first, *others = (np.isnan(values_of(trace)) for trace in traces)
        if first.all() or not all(np.array_equal(first, gaps) for gaps in others):
            raise ValueError(_("its daily values do not match each other: read the logger's file again"))
        return self
