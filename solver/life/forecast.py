"""The probability of failure in each year, and where it stands against the target."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from solver.errors import InputError, Item, Notice
from solver.language import _
from solver.probability.distributions import Array
from solver.probability.estimate import Probability, beta_of, pf_of
from solver.probability.settings import Settings
from solver.project.model import Project
from solver.results import Result

NEGLIGIBLE = pf_of(8.0)  # no effort goes into a smaller probability
UNSEEN = Probability(0.0, None, NEGLIGIBLE)
# Of the target's pf. So rare a failure of a roof would take most of the time, and decides nothing.
REMOTE = 1e-3


@dataclass(frozen=True)
class ModeResult:
    """One way of failing, in one year."""

    item: Item  # the member or joint
    mode: str
    probability: Probability  # annual, of this mode by itself
    share: float  # of the year's failures, those in which this mode is the worst


@dataclass(frozen=True, eq=False)
class Breakdown:
    """`pf` and `cov` are (year, each mode and then each item); a NaN `cov` marks a first-order value."""

    modes: tuple[tuple[Item, str], ...]
    items: tuple[Item, ...]
    pf: Array
    cov: Array
    bounds: Array  # (year,): where pf is 0
    shares: Array  # (year, mode)

    @property
    def columns(self) -> dict[object, int]:
        """Of each mode, and of each item."""
        return {key: at for at, key in enumerate((*self.modes, *self.items))}

    def probability(self, year: int, column: int) -> Probability:
        pf, cov = float(self.pf[year, column]), float(self.cov[year, column])
        if pf > 0:
            return Probability(pf, None if math.isnan(cov) else cov)
        return Probability(0.0, None, float(self.bounds[year]))


@dataclass(frozen=True)
class Forecast(Result):
    """A quick estimate has only the first and the last year, and no `cumulative`."""

    project: Project
    years: tuple[int, ...]
    annual: tuple[Probability, ...]
    cumulative: tuple[Probability, ...]
    target: float  # annual β
    method: str  # in words: the one that was used
    request: Settings
    samples: int
    solves: int
    seconds: float
    progress: float  # 0 to 1
    finished: bool  # the last of its stream
    converged: bool  # the requested error was reached in every year
    notices: tuple[Notice, ...]
    survival: float | None  # the chance of standing until assessed, where results are conditional on it
    breakdown: Breakdown
    # `annual` without the credit for having stood, where it has that
    uncredited: tuple[Probability, ...] = ()

    @property
    def seed(self) -> int:
        return self.request.seed

    @property
    def target_reached(self) -> int | None:
        """The first year below the target."""
        return next(
            (year for year, at in zip(self.years, self.annual, strict=True) if at.beta < self.target), None
        )

    @property
    def critical_year(self) -> int:
        """The one in which the target is reached, or else the last."""
        return self.years[-1] if self.target_reached is None else self.target_reached

    @property
    def decisive_year(self) -> int:
        """The one in which the target is reached, or else the worst."""
        return self.years[self.worst] if self.target_reached is None else self.target_reached

    @property
    def worst(self) -> int:
        """The position of the year with the highest annual probability."""
        return max(range(len(self.years)), key=lambda at: (self.annual[at].pf, at))

    @property
    def error(self) -> float | None:
        """The largest CoV of the annual pf, among the years in which it matters."""
        return max((at.cov for at in self.annual if at.cov is not None and at.pf > NEGLIGIBLE), default=None)

    @property
    def standing(self) -> Literal["safe", "later", "now", "unknown"]:
        """Above the target throughout, below it from a later year, below it today, or too few samples."""
        reached = self.target_reached
        before = self.annual if reached is None else self.annual[: self.years.index(reached)]
        if any(at.bound is not None and beta_of(at.bound) < self.target for at in before):
            return "unknown"
        return "safe" if reached is None else "now" if reached == self.years[0] else "later"

    @property
    def is_close(self) -> bool:
        """Whether the sampling error reaches below the target in some year."""
        return any(each.interval()[1] > pf_of(self.target) for each in self.annual)

    @cached_property
    def without_credit(self) -> Self | None:
        """For its `annual`, `standing` and `target_reached` alone; None where there is no credit."""
        if not self.uncredited:
            return None
        return replace(self, annual=self.uncredited, uncredited=(), cumulative=(), survival=None)

    @property
    def rests_on_credit(self) -> bool:
        """Whether the target would be missed sooner, or not be shown to hold, without the credit."""
        bare = self.without_credit
        if bare is None or not self.cumulative or self.standing in ("now", "unknown"):
            return False
        own, other = (math.inf if one.target_reached is None else one.target_reached for one in (self, bare))
        return other < own or bare.standing == "unknown"

    def modes(self, year: int) -> list[ModeResult]:
        """The largest share first."""
        row, table = self._row(year), self.breakdown
        results = [
            ModeResult(item, name, table.probability(row, column), float(table.shares[row, column]))
            for column, (item, name) in enumerate(table.modes)
            if item[1] or table.pf[row, column] > 0
        ]
        return sorted(results, key=lambda result: (-result.share, -result.probability.pf))

    def items(self, year: int) -> dict[Item, Probability]:
        """The annual probability that each member or joint fails, in any mode."""
        row, table = self._row(year), self.breakdown
        columns = enumerate(table.items, len(table.modes))
        return {item: table.probability(row, column) for column, item in columns if item[1]}

    def shares(self, year: int) -> dict[Item, float]:
        """The share of that year's failures that each member or joint governs, the largest first."""
        shares: dict[Item, float] = defaultdict(float)
        for mode in self.modes(year):
            shares[mode.item] += mode.share
        return dict(sorted(shares.items(), key=lambda entry: -entry[1]))

    def _row(self, year: int) -> int:
        if year not in self.years:
            message = _("this result has no year {year}: it runs from {first} to {last}")
            raise InputError(message.format(year=year, first=self.years[0], last=self.years[-1]))
        return self.years.index(year)


def as_shares(parts: Array) -> Array:
    """(year, mode), so that each year's add up to 1."""
    return parts / np.maximum(parts.sum(axis=1, keepdims=True), 1e-300)
