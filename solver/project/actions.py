"""Actions and the loads through which they reach the frame."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, Tag, model_validator

from solver.language import N_, _
from solver.project.fields import About, At, From, MemberName, Model, Name, Number, Sourced, To, Year, by_key
from solver.project.quantity import Quantity, Uncertain, distribution_of

ActionKind = Literal["permanent", "snow", "wind", "imposed"]
Duration = Literal["permanent", "long", "medium", "short", "instantaneous"]

# Where national annexes differ, the longer and so the more cautious class (EN 1995-1-1 Table 2.2).
_DEFAULT_DURATION: dict[ActionKind, Duration] = {
    "permanent": "permanent",
    "snow": "medium",
    "wind": "short",
    "imposed": "medium",
}
# A companion's default mean is the frequent value, ψ1 of EN 1990 Table A1.1 times the characteristic one.
COMPANION_SHARE = {
    "snow": 0.2, "wind": 0.2, "imposed": 0.5, "A": 0.5, "B": 0.5, "C": 0.7, "D": 0.7, "E": 0.9, "H": 0.0,
}  # fmt: skip
COMPANION_COV = 0.5
SIZES = ("q", "q_end", "fx", "fy", "m")  # the keys of a load that its action's value multiplies
STAIRS = 8  # the even steps in which the frame takes a load that falls from its peak to 0

Since = Annotated[Year | None, About("Since", "year", "If empty, since the roof was built.")]
Until = Annotated[Year | None, About("Until", "year", "The first year without it. If empty, it stays.")]
_Fx = Annotated[Number, About("Force to the right", "kN")]
_Fy = Annotated[Number, About("Force upwards", "kN", "A weight is negative.")]


def check_period(since: int | None, until: int | None) -> None:
    if since is not None and until is not None and until <= since:
        message = _("'until' ({until}) must come after 'since' ({since}): correct the years")
        raise ValueError(message.format(until=until, since=since))


def in_period(year: float, since: int | None, until: int | None) -> bool:
    """From the start of `since` to the start of `until`. None leaves that end open."""
    return (since is None or since <= year) and (until is None or year < until)


def default_duration(kind: ActionKind, category: str | None) -> Duration:
    """Storage is long-term: EN 1995-1-1 Table 2.2."""
    return "long" if category == "E" else _DEFAULT_DURATION[kind]


class NodeLoad(Model):
    node: Annotated[Name, About("Node", refers="nodes")]
    fx: _Fx = 0.0
    fy: _Fy = 0.0
    m: Annotated[Number, About("Moment", "kNm", "Anticlockwise.")] = 0.0


class PointLoad(Model):
    member: MemberName
    at: At
    fx: _Fx = 0.0
    fy: _Fy = 0.0


class LineLoad(Model):
    member: MemberName
    q: Annotated[Number, About("Load", "kN/m", "Positive downwards, or pressing on the top face.")]
    q_end: Annotated[
        Number | None,
        About("Load at its end", "kN/m", "It runs straight from the one to the other. If empty, even."),
    ] = None
    direction: Annotated[
        Literal["gravity", "projected", "normal"],
        About("Direction", help="Gravity: per length of member. Projected: per horizontal length, as snow."),
    ] = "gravity"
    begin: From = 0.0
    end: To = None

    @property
    def sizes(self) -> tuple[float, float]:
        """At its beginning and at its end, in kN/m."""
        return self.q, self.q if self.q_end is None else self.q_end

    @property
    def peak(self) -> float:
        return max(self.sizes, key=abs)

    def size_at(self, share: float) -> float:
        """`share` runs from 0 at its beginning to 1 at its end."""
        return self.q + (self.sizes[1] - self.q) * share

    def cuts(self, begin: float, end: float, stations: Sequence[float]) -> list[float]:
        """Its ends and, if it varies, the edges of two or more steps in each span.

        `begin` and `end` are its extent, and `stations` its member's nodes, all in m along the member.
        """
        cuts = [begin, end]
        if change := abs(self.sizes[1] - self.q):
            for near, far in pairwise([begin, *(at for at in stations if begin < at < end), end]):
                count = max(
                    math.ceil(STAIRS * change / abs(self.peak) * (far - near) / (end - begin) - 1e-6), 2
                )
                cuts += [near + (far - near) * step / count for step in range(1, count)]
        return cuts


Load = Annotated[
    Annotated[NodeLoad, Tag("(node)")] | Annotated[PointLoad, Tag("(at)")] | Annotated[LineLoad, Tag("(q)")],
    by_key(("node", "q", "at"), N_("a load needs a 'node', or a 'member' with either 'at' or 'q'")),
]


class Action(Sourced):
    kind: Annotated[ActionKind, About("Kind")]
    value: Annotated[
        Quantity, About("Value", "× loads", "Multiplies every load. If variable, the year's maximum.")
    ] = 1.0
    loads: Annotated[tuple[Load, ...], About("Loads")] = ()
    arrangements: Annotated[
        dict[Name, tuple[Load, ...]],
        About("Arrangements", help="Alternatives, such as snow on one side; each in turn joins the loads."),
    ] = {}
    companion: Annotated[
        Quantity | None,
        About("Companion value", "× loads", "While another action has its maximum. If empty, ψ1 × Qk."),
    ] = None
    duration: Annotated[
        Duration | None, About("Load duration", help="Sets kmod. If empty, by kind; storage is long.")
    ] = None
    category: Annotated[
        Literal["A", "B", "C", "D", "E", "H"] | None,
        About("Category of use", help="Of an imposed action; A if empty. H, roof upkeep, acts by itself."),
    ] = None
    separate: Annotated[
        bool, About("A snowfall of its own", help="Otherwise all snow actions come together, in full.")
    ] = False
    accidental: Annotated[
        Number | None,
        Field(gt=0, le=100),
        About(
            "Accidental factor Cesl",
            help="An exceptional snowfall over the characteristic one. If empty, none.",
        ),
    ] = None
    accidental_arrangements: Annotated[
        tuple[Name, ...],
        About(
            "Accidental arrangements", help="Exceptional drifts: checked in (6.11b) alone, and left out of β."
        ),
    ] = ()
    since: Since = None
    until: Until = None

    @model_validator(mode="after")
    def _permanent_is_simple(self) -> Self:
        if self.is_permanent and (self.arrangements or self.companion is not None):
            raise ValueError(_("a permanent action has no arrangements and no companion value: remove them"))
        if self.is_permanent and self.duration not in (None, "permanent"):
            raise ValueError(_("a permanent action lasts permanently: remove its duration"))
        if self.category and self.kind != "imposed":
            raise ValueError(_("only an imposed action has a category: remove it"))
        if self.separate and self.kind != "snow":
            raise ValueError(_("only snow can be a snowfall of its own: remove 'separate'"))
        if (self.accidental or self.accidental_arrangements) and self.kind != "snow":
            raise ValueError(_("only snow can be accidental: remove its accidental factor and arrangements"))
        if self.accidental_arrangements and not set(self.accidental_arrangements) < set(self.arrangements):
            raise ValueError(
                _("the accidental arrangements must be some of the arrangements, but not all: name them")
            )
        check_period(self.since, self.until)
        return self

    def acts_in(self, year: float) -> bool:
        return in_period(year, self.since, self.until)

    @property
    def is_permanent(self) -> bool:
        return self.kind == "permanent"

    @property
    def load_duration(self) -> Duration:
        return self.duration or default_duration(self.kind, self.category)

    @property
    def characteristic(self) -> float:
        """The mean of a permanent action, the 98 % fractile of a variable one.

        A value below 0, such as a suction, is exceeded in size once in 50 years at its 2 % fractile.
        """
        value = distribution_of(self.value)
        return value.mean if self.is_permanent else value.fractile(0.98 if value.mean >= 0 else 0.02)

    @property
    def companion_value(self) -> float | Uncertain:
        if self.companion is not None:
            return self.companion
        mean = COMPANION_SHARE[self.category or self.kind] * self.characteristic
        if mean <= 0 or distribution_of(self.value).sd == 0:
            return mean
        return Uncertain(dist="gamma", mean=mean, cov=COMPANION_COV)

    def alternatives(self) -> dict[str, tuple[Load, ...]]:
        """The complete loads of each arrangement; an action without any has one, named ''."""
        return {name: self.loads + own for name, own in self.arrangements.items()} or {"": self.loads}

    def usual(self) -> list[str]:
        """The names of the `alternatives` that are not accidental."""
        return [name for name in self.alternatives() if name not in self.accidental_arrangements]

    def all_loads(self) -> tuple[Load, ...]:
        return self.loads + tuple(load for own in self.arrangements.values() for load in own)
