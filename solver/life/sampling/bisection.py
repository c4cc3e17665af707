"""Each sampled roof through one epoch: solved at both ends, and between them where it changes."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from solver.life.sampling.breaking import BreakingLoads
from solver.life.sampling.year_chance import YearChance
from solver.probability.distributions import Array, Flags, Indices

_LEAST, _MOST = -9.0, 5.0  # Φ⁻¹ of a year's chance of failing
_PERMANENT_BAND = 0.15  # in ln of strength: nearer to failing than this, the permanent actions matter
_PERMANENT_ERROR = 0.025  # in the same, for each unit of tolerance


@dataclass(frozen=True, eq=False)
class EpochChances:
    """A steady epoch has one year, which stands for all."""

    chances: Array  # (year, sample): of failing under a variable action
    permanent: Array  # (check, year, sample): as `Planes.permanent`
    roots: Array  # of its last year, as a guess for the next
    solves: int


def epoch_chances(
    breaker: BreakingLoads,
    chance: YearChance,
    values: Array,
    years: range,
    guess: Array | None,
    worth: Array,
    tolerance: float,
) -> EpochChances:
    """A stretch of years is halved until a straight line errs by less than `tolerance` of the chance itself.

    It is also left alone where `worth`, by (year, sample), times its error is under half of `tolerance`.
    Nothing is taken to be monotonic: a redundant frame may shed load from its rot.
    `values` are (row, sample), and `guess` is the breaking loads to start from, as (ray, sample).
    """
    count, checks = values.shape[1], len(breaker.loads.permanent)
    states = np.full((1 + checks, len(years), count), np.nan)  # Φ⁻¹ of the chance, then the permanent checks
    solves = 0

    def solve(year: Indices, sample: Indices, guess: Array | None) -> Array:
        nonlocal solves
        planes = breaker.planes(values.take(sample, axis=1), (year + years.start).astype(float), guess)
        states[0, year, sample] = np.clip(special.ndtri(chance(planes, sample)), _LEAST, _MOST)
        states[1:, year, sample], solves = planes.permanent, solves + planes.solves
        return planes.roots

    sample, early = np.arange(count), np.zeros(count, dtype=np.intp)
    late = early + len(years) - 1
    early_roots = solve(early, sample, guess)
    last_roots = late_roots = solve(late, sample, early_roots) if len(years) > 1 else early_roots
    bends = np.full((1 + checks, count), np.inf)
    while True:
        before, after = states[:, early, sample], states[:, late, sample]
        errors = np.minimum(bends, np.abs(after - before) / 2)
        is_rough = _is_rough(before, after, errors, worth[early, sample], tolerance)
        rough = np.flatnonzero(is_rough & (late - early > 1))
        if not len(rough):
            break
        sample, early, late = sample[rough], early[rough], late[rough]
        early_roots, late_roots, middle = early_roots[:, rough], late_roots[:, rough], (early + late) // 2
        share = (middle - early) / (late - early)
        roots = solve(middle, sample, early_roots + share * (late_roots - early_roots))
        line = before[:, rough] + share * (after[:, rough] - before[:, rough])
        # Half the bend, where a parabola would leave a quarter, since it may be a kink.
        bends = np.tile(np.abs(states[:, middle, sample] - line) / 2, 2)
        sample, early, late = np.tile(sample, 2), np.append(early, middle), np.append(middle, late)
        early_roots, late_roots = np.hstack([early_roots, roots]), np.hstack([roots, late_roots])
    states = _joined(states)
    chances = np.where(states[0] >= _MOST, 1.0, special.ndtr(states[0]) * (states[0] > _LEAST))
    return EpochChances(chances, states[1:], last_roots, solves)


def _is_rough(before: Array, after: Array, errors: Array, worth: Array, tolerance: float) -> Flags:
    steepest = np.clip(0.0, np.minimum(before[0], after[0]), np.maximum(before[0], after[0]))
    error = errors[0] * np.exp(-(steepest**2) / 2) / np.sqrt(2 * np.pi)
    is_rough = (error > tolerance * special.ndtr(steepest)) & (error * worth > tolerance / 2)
    low, high = np.minimum(before[1:], after[1:]), np.maximum(before[1:], after[1:])
    is_near = (high > -_PERMANENT_BAND - 0.1) & (low < _PERMANENT_BAND)
    is_crossed = (low <= 0) & (high > 0)
    is_unsure = (is_crossed | is_near & (errors[1:] > _PERMANENT_ERROR * tolerance)).any(axis=0)
    return is_rough | is_unsure & (worth > 0)


def _joined(states: Array) -> Array:
    """Straight lines between the years that were solved."""
    years = np.arange(states.shape[1])[:, None]
    is_solved = ~np.isnan(states[0])
    early = np.maximum.accumulate(np.where(is_solved, years, 0))
    late = np.minimum.accumulate(np.where(is_solved, years, len(years) - 1)[::-1])[::-1]
    before, after = (np.take_along_axis(states, at[None], axis=1) for at in (early, late))
    return before + (years - early) / np.maximum(late - early, 1) * (after - before)
