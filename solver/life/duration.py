"""Strength under permanent load, for a roof that is credited with having stood.

The kmod of the permanent class is that of 50 years. A load that has lasted less proves less, and timber that
has borne it for longer goes on losing strength; one kmod for both would make every survivor safe for ever.
"""

import math
from typing import NamedTuple

from solver.language import N_
from solver.probability.distributions import Lognormal
from solver.project.actions import Action
from solver.structure.combinations import acting_in
from solver.structure.inputs import Variable

REFERENCE_YEARS = 50
FALL = 0.0495 / 0.6  # of kmod, for each tenfold duration: the slope of Gerhards' line
# The scatter of that line's intercept, over the same kmod; one draw for the structure.
SCATTER = Lognormal(1.0, 0.02 / 0.6)
LONG_TERM_STRENGTH = Variable(("analysis", ""), N_("long-term strength"), "", SCATTER)


class PermanentCheck(NamedTuple):
    """These actions and the self weight, at `ratio` times the kmod of the permanent class."""

    actions: tuple[str, ...]
    ratio: float


def strength_ratio(years: float) -> float:
    """The strength under a load that lasts so many `years`, over that under one of 50 years."""
    return 1 - FALL * math.log10(years / REFERENCE_YEARS)


def proven(actions: dict[str, Action], origin: int, year: int) -> PermanentCheck:
    """What standing through a past `year` proves: its loads, for as long as they had all been unchanged.

    `actions` are the permanent ones of all years; nothing counts before `origin`.
    """
    dates = [date for action in actions.values() for date in (action.since, action.until) if date is not None]
    changed = max([origin, *(date for date in dates if date <= year)])
    return PermanentCheck(tuple(acting_in(actions, year)), strength_ratio(max(year + 1 - changed, 1)))


def demanded(actions: dict[str, Action], origin: int, year: int) -> list[PermanentCheck]:
    """What a `year` of the forecast asks: each load, with all older ones, for its own duration.

    That is the rule of EN 1995-1-1 3.1.3(2). The last check has all the loads of the year.
    """
    starts = {name: origin if one.since is None else max(one.since, origin) for name, one in actions.items()}
    # A load that takes another's place carries on its damage.
    gone = [
        starts[name] for name, one in actions.items() if one.until is not None and origin < one.until <= year
    ]
    starts = {name: min([starts[name], *gone]) for name in acting_in(actions, year)}
    dates, checks = sorted({origin, *starts.values()}), []
    for start, following in zip(dates, [*dates[1:], year + 1], strict=True):
        # A small new load escapes its own check, but may speed up the old loads' damage so many times.
        pace = max((following - start) / REFERENCE_YEARS, 1)
        lasted = max(following - start + pace * (year + 1 - following), 1)
        names = tuple(name for name in starts if starts[name] <= start)
        checks.append(PermanentCheck(names, min(strength_ratio(lasted), 1.0)))
    return checks
