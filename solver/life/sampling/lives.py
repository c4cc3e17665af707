"""Sampled roofs through their whole lives, with each year's loads integrated out.

Given what is drawn once, the years are independent: a run of them is stood with the product of their chances.
The long-term strength, one draw for all years, is integrated out too.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from solver.life.duration import SCATTER
from solver.life.model import Lifetime
from solver.life.sampling.bisection import EpochChances, epoch_chances
from solver.life.sampling.breaking import BreakingLoads
from solver.life.sampling.year_chance import YearChance
from solver.life.sampling.year_loads import YearLoads
from solver.probability.distributions import Array

_PAST_WORTH = 20.0  # an error in the chances of the past counts so many times, for it reaches every year

# For each kind of year: what finds the breaking loads, and what integrates beyond them.
Tools = Mapping[YearLoads, tuple[BreakingLoads, YearChance]]


@dataclass(frozen=True, eq=False)
class Lives:
    """Chances by (year of the forecast, sample). `annual` and `cumulative` are times `stood`."""

    stood: Array  # (sample)
    fell: Array  # 1 - `stood`, with its digits
    annual: Array
    cumulative: Array
    uncredited: Array
    variable: Array  # of failing under a variable action, whatever the past
    proven: Array  # (sample): the least standard normal long-term strength with which it has stood
    hazards: dict[range, Array]  # (sample): the expected failures under variable actions, by past epoch
    solves: int


@dataclass(frozen=True, eq=False)
class Scale:
    """Roughly what a run will find, by year of the forecast, so that it knows which errors are small."""

    annual: Array  # the chance of having stood, and failing
    uncredited: Array


class LifeIntegrator:
    def __init__(self, model: Lifetime, epochs: Mapping[range, YearLoads]) -> None:
        self.model, self.epochs = model, epochs
        self._proofs = model.original.schedule(model.proofs) if model.proofs else None
        self._log_ratios: dict[range, Array] = {}
        for epoch in epochs:
            years = epoch[-1:] if self.is_past(epoch) and model.is_steady(epoch) else epoch
            ratios = [[check.ratio for check in model.permanent_checks(year)] for year in years]
            self._log_ratios[epoch] = np.log(ratios).T

    def is_past(self, epoch: range) -> bool:
        return epoch.start in self.model.stood

    def log_ratios(self, epoch: range) -> Array:
        """(check, year): ln of each permanent check's factor on kmod; of a steady past, the last year's."""
        return self._log_ratios[epoch]

    def needed_strength(self, permanent: Array, log_ratios: Array) -> Array:
        """The least standard normal long-term strength that bears the permanent checks of the first axis.

        Both are logarithms of factors on kmod: `permanent` of that at which a check fails, and `log_ratios`
        of that which it has.
        """
        needed = (permanent - log_ratios).max(axis=0, initial=-np.inf)
        if self.model.long_term_row is None:
            return np.where(needed > 0, np.inf, -np.inf)
        return (needed - SCATTER.mu) / SCATTER.sigma

    def lives(
        self, values: Array, weights: Array, tools: Tools, scale: Scale, tolerance: float, horizon: int
    ) -> Lives:
        """`values` are (row, sample); `weights` only tell which samples are worth solving closely.

        Only the first `horizon` years of the forecast are solved; no later year fails.
        """
        model, count = self.model, values.shape[1]
        guesses: dict[YearLoads, Array] = {}
        solves = len(model.proofs) * count

        def follow(epoch: range, loads: YearLoads, worth: Array) -> EpochChances:
            nonlocal solves
            years = epoch[-1:] if model.is_steady(epoch) else epoch
            worth = np.broadcast_to(worth, (len(epoch), count))
            found = epoch_chances(*tools[loads], values, years, guesses.get(loads), worth, tolerance)
            guesses[loads], solves = found.roots, solves + found.solves
            return found

        log_stands, proven, hazards = np.zeros(count), np.full(count, -np.inf), {}
        if self._proofs:
            proven[model.original.utilisations(values, self._proofs)[0] > 1] = np.inf
        for epoch in filter(self.is_past, self.epochs):
            worth = np.where(proven < np.inf, _PAST_WORTH * len(epoch), 0.0)
            found = follow(epoch, self.epochs[epoch], worth)
            solved = len(found.chances)
            hazards[epoch] = -_log_stands(found.chances).sum(axis=0) * (len(epoch) / solved)
            log_stands -= hazards[epoch]
            needed = self.needed_strength(found.permanent, self._log_ratios[epoch][:, :, None])
            proven = np.maximum(proven, needed.max(axis=0))
        # That the other parts have stood too speaks of mild weather: at worst, of the mildest pasts alone.
        log_stood = np.minimum(log_stands + model.others_hazard, 0.0) + special.log_ndtr(-proven)
        stood = np.exp(log_stood)
        worth = weights * np.maximum(stood / scale.annual[:, None], 1 / scale.uncredited[:, None])
        variable, breaks = np.zeros((2, len(model.years), count))
        needed = np.full(variable.shape, -np.inf)
        for epoch, loads in self.epochs.items():
            first = horizon if self.is_past(epoch) else model.years.index(epoch[0])
            if years := epoch[: max(horizon - first, 0)]:
                rows = slice(first, first + len(years))
                found = follow(years, loads, worth[rows])
                variable[rows], breaks[rows] = found.chances, (found.permanent[-1:] > 0).any(axis=0)
                log_ratios = self._log_ratios[epoch][:, : len(years), None]
                needed[rows] = self.needed_strength(found.permanent, log_ratios)
        log_bears = log_bearing(proven, needed)
        log_stands = _log_stands(variable)
        return Lives(
            stood=stood,
            fell=-np.expm1(log_stood),
            annual=-np.expm1(log_stands + log_bears) * stood,
            cumulative=-np.expm1(log_stands.cumsum(axis=0) + np.minimum.accumulate(log_bears)) * stood,
            uncredited=np.maximum(variable, breaks),
            variable=variable,
            proven=proven,
            hazards=hazards,
            solves=solves,
        )


def log_bearing(proven: Array, needed: Array) -> Array:
    """ln of the chance that a long-term strength above `proven` is above `needed` too."""
    logs, proven = np.zeros(needed.shape), np.broadcast_to(proven, needed.shape)
    more = needed > np.maximum(proven, -9.0)
    logs[more] = special.log_ndtr(-needed[more]) - special.log_ndtr(-proven[more])
    return logs


def _log_stands(chances: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.log1p(-chances)
