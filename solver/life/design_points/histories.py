"""Years joined into a life, on their tangent planes.

Given all that is drawn once, the years are independent, and each one's chance of failing is a normal tail.
What is left is an integral over the shared variables, taken on fixed Sobol' points about the design points.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from solver.probability.distributions import Array, Flags
from solver.probability.multinormal import both_fail
from solver.probability.polytope import even_fractions
from solver.probability.working import Working

_POINTS, _BLOCK = 32768, 1024
_MOST_PLANES = 60  # of one year
_MOST_CENTRES = 600
_MOST_AXES = 200
_ORIGIN_SHARE = 0.1
_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class HalfSpaces:
    """One year's half-spaces α·u ≥ β, the likeliest first. It stands for `count` like years."""

    betas: Array
    alphas: Array
    count: int = 1

    def contributions(self) -> Array:
        """Roughly what each adds to those before it: its own probability less its largest overlap."""
        own = special.ndtr(-self.betas)
        for k in range(1, len(own)):
            own[k] -= both_fail(self.betas[:k], self.betas[k], self.alphas[:k] @ self.alphas[k]).max()
        return np.maximum(own, 0)


@dataclass(frozen=True, eq=False)
class SurvivalFactors:
    """Factors on the annual probabilities, so that most of the integral's own error cancels."""

    annual: Array  # (year,): from regardless of survival to conditional on it
    cumulative: Array  # (year,): from annual regardless of survival to cumulative and conditional
    planes: list[Array]  # as `annual`, for each plane
    survival: float


def join_years(
    past: Sequence[HalfSpaces], future: Sequence[HalfSpaces], is_yearly: Flags
) -> Working[SurvivalFactors]:
    """`is_yearly` marks the dimensions that are drawn anew each year."""
    axes = _shared_axes([*past, *future], is_yearly)
    before, ahead = ([_Year(planes, is_yearly, axes) for planes in years] for years in (past, future))
    centres, shares = _mixture([*before, *ahead])
    sums, fell, stood = np.zeros((3, len(ahead))), 0.0, 0.0
    by_plane = [np.zeros((2, len(year.betas))) for year in ahead]
    for block in np.split(even_fractions(_POINTS, len(axes) + 1), _POINTS // _BLOCK, axis=1):
        points = special.ndtri(block[1:]) + centres[np.searchsorted(np.cumsum(shares[:-1]), block[0])].T
        weights = 1 / (shares @ np.exp(centres @ points - (centres**2).sum(axis=1, keepdims=True) / 2))
        log_survives = sum((year.count * year.log_stands(points) for year in before), np.zeros(_BLOCK))
        kept = weights * np.exp(log_survives)
        fell, stood = fell - weights @ np.expm1(log_survives) / _POINTS, stood + kept.sum() / _POINTS
        log_stands = np.array([year.log_stands(points) for year in ahead])
        fails = -np.expm1(log_stands)
        sums += fails @ weights, fails @ kept, -np.expm1(log_stands.cumsum(axis=0)) @ kept
        for year, own in zip(ahead, by_plane, strict=True) if past else ():
            own += np.array([weights, kept]) @ special.ndtr(-year.distances(points)).T
        yield
    survival = float(1 - fell if fell < 0.5 else stood)
    annual, cumulative = sums[1:] / np.maximum(sums[0] * survival, _TINY)
    planes = [np.ones(len(year.betas)) for year in future]
    for factors, (regardless, conditional) in zip(planes, by_plane, strict=True):
        seen = np.flatnonzero(regardless * survival > _TINY)
        factors[seen] = conditional[seen] / regardless[seen] / survival
    return SurvivalFactors(annual, cumulative, planes, survival)


class _Year:
    """Planes that one yearly action drives fail together; those of different actions, independently."""

    def __init__(self, planes: HalfSpaces, is_yearly: Flags, axes: Array) -> None:
        self.betas, alphas = planes.betas[:_MOST_PLANES], planes.alphas[:_MOST_PLANES]
        self.count = planes.count
        self.shared = (alphas * ~is_yearly) @ axes.T
        yearly = np.column_stack([np.zeros(len(alphas)), alphas[:, is_yearly], -alphas[:, is_yearly]])
        self._spread = np.maximum(np.linalg.norm(alphas[:, is_yearly], axis=1, keepdims=True), 1e-9)
        drivers = yearly.argmax(axis=1)
        self._groups = [np.flatnonzero(drivers == driver) for driver in np.unique(drivers)]

    def distances(self, points: Array) -> Array:
        """(plane, point): the β that is left once the shared variables are known."""
        return np.clip((self.betas[:, None] - self.shared @ points) / self._spread, -38.0, 38.0)

    def log_stands(self, points: Array) -> Array:
        distances = self.distances(points)
        tails = (special.log_ndtr(distances[group].min(axis=0)) for group in self._groups)
        return sum(tails, np.zeros(points.shape[1]))


def _shared_axes(years: Sequence[HalfSpaces], is_yearly: Flags) -> Array:
    shared = np.vstack([year.alphas[:_MOST_PLANES] for year in years]) * ~is_yearly
    sizes, axes = np.linalg.eigh(shared.T @ shared)
    return axes.T[sizes > 1e-6][::-1][:_MOST_AXES]


def _mixture(years: Sequence[_Year]) -> tuple[Array, Array]:
    """Every year gets the same effort, however small its probability."""
    centres = np.vstack([np.maximum(year.betas, 0)[:, None] * year.shared for year in years])
    own = [special.softmax(0.6 * special.log_ndtr(-year.betas)) for year in years if len(year.betas)]
    shares = np.concatenate([np.zeros(0), *own])
    kept = np.sort(np.argsort(-shares, kind="stable")[:_MOST_CENTRES])
    shares = np.append(_ORIGIN_SHARE * shares[kept].sum() or 1.0, shares[kept])
    return np.vstack([np.zeros(centres.shape[1]), centres[kept]]), shares / shares.sum()
