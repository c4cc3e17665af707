"""Pair copulas on normal scores, worked in logarithms so that both tails keep their digits."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from solver.errors import InputError
from solver.language import _
from solver.probability.distributions import Array

ROTATIONS = (0, 90, 180, 270)
_REACH = 37.0  # beyond it Φ underflows


@dataclass(frozen=True)
class Copula:
    """A rotation of 90° mirrors the first variable, 270° the second, and 180° both."""

    family: str
    parameter: float
    rotation: int = 0

    def __post_init__(self) -> None:
        if self.family not in FAMILIES:
            message = _("there is no '{family}' copula: choose one of {known}")
            raise InputError(message.format(family=self.family, known=", ".join(FAMILIES)))
        if self.rotation not in ROTATIONS:
            message = _("a copula cannot be rotated by {rotation}°: give 0, 90, 180 or 270")
            raise InputError(message.format(rotation=self.rotation))
        family = FAMILIES[self.family]
        if not family.lowest <= self.parameter <= family.highest:
            hint = _("; rotate it by 90 or 270 for a negative dependence") if family.lowest >= 0 else ""
            message = _(
                "the parameter of a {family} copula cannot be {parameter:g}: "
                "give a value from {lowest:g} to {highest:g}{hint}"
            )
            raise InputError(message.format(**vars(self), **vars(family), hint=hint))

    def swapped(self) -> "Copula":
        """The same dependence with its two variables in the other order."""
        return Copula(self.family, self.parameter, -self.rotation % 360)

    def second_score(self, first: Array, independent: Array) -> Array:
        """Rosenblatt's inverse: the second normal score from the first and an independent one."""
        family = FAMILIES[self.family]
        if self._is_independence:
            return independent
        one, other = self._mirrored(first, independent)
        with np.errstate(divide="ignore", over="ignore"):
            return self._signs[1] * np.clip(family.second(self.parameter, one, other), -_REACH, _REACH)

    def log_density(self, first: Array, second: Array) -> Array:
        """ln c(Φ(first), Φ(second))."""
        if self._is_independence:
            return np.zeros(np.broadcast(first, second).shape)
        with np.errstate(divide="ignore"):
            return FAMILIES[self.family].log_density(self.parameter, *self._mirrored(first, second))

    @property
    def _is_independence(self) -> bool:
        return abs(self.parameter - FAMILIES[self.family].independent) < 1e-12

    @property
    def _signs(self) -> tuple[int, int]:
        return -1 if self.rotation in (90, 180) else 1, -1 if self.rotation in (180, 270) else 1

    def _mirrored(self, first: Array, second: Array) -> tuple[Array, Array]:
        one, other = self._signs
        return np.clip(one * first, -_REACH, _REACH), np.clip(other * second, -_REACH, _REACH)


def _log_expm1(x: Array) -> Array:
    return x + np.log(-np.expm1(-x))


def _gaussian_second(rho: float, first: Array, independent: Array) -> Array:
    return rho * first + math.sqrt(1 - rho**2) * independent


def _gaussian_log_density(rho: float, first: Array, second: Array) -> Array:
    return 0.5 * (second**2 - (second - rho * first) ** 2 / (1 - rho**2) - math.log1p(-(rho**2)))


def _clayton_second(theta: float, first: Array, independent: Array) -> Array:
    log_u, log_w = special.log_ndtr(first), special.log_ndtr(independent)
    exponent = _log_expm1(-theta / (1 + theta) * log_w) - theta * log_u
    return special.ndtri_exp(-np.logaddexp(0, exponent) / theta)


def _clayton_log_density(theta: float, first: Array, second: Array) -> Array:
    x, y = -special.log_ndtr(first), -special.log_ndtr(second)
    log_sum = np.logaddexp(theta * x, _log_expm1(theta * y))
    return math.log1p(theta) + (1 + theta) * (x + y) - (2 + 1 / theta) * log_sum


def _gumbel_second(theta: float, first: Array, independent: Array) -> Array:
    # With x = −ln u and t = ln((x^θ + y^θ)^(1/θ) / x), the condition is x (e^t − 1) + (θ − 1) t = −ln w.
    # That is convex in t, so Newton's method descends safely from an upper bound.
    x, target = -special.log_ndtr(first), -special.log_ndtr(independent)
    t = np.minimum(target / (x + theta - 1), np.log1p(target / x))
    for _step in range(60):
        grown = x * np.expm1(t)
        step = (grown + (theta - 1) * t - target) / (grown + x + theta - 1)
        t = t - step
        if not np.any(np.abs(step) > 1e-13 * t):
            break
    return special.ndtri_exp(-np.exp(np.log(x) + _log_expm1(theta * t) / theta))


def _gumbel_log_density(theta: float, first: Array, second: Array) -> Array:
    x, y = -special.log_ndtr(first), -special.log_ndtr(second)
    log_x, log_y = np.log(x), np.log(y)
    log_s = np.logaddexp(theta * log_x, theta * log_y) / theta
    s = np.exp(log_s)
    return x + y - s + (theta - 1) * (log_x + log_y) + (1 - 2 * theta) * log_s + np.log(s + (theta - 1))


def _frank_second(theta: float, first: Array, independent: Array) -> Array:
    first, theta = math.copysign(1, theta) * first, abs(theta)

    def fractile(one: Array, other: Array) -> Array:
        w = special.ndtr(other)
        below = w * math.exp(-theta) + special.ndtr(-other) * np.exp(-theta * special.ndtr(one))
        return np.log1p(-math.expm1(-theta) * w / below) / theta

    # The copula is radially symmetric, which gives 1 − v without a subtraction.
    lower, upper = fractile(first, independent), fractile(-first, -independent)
    return np.where(lower < upper, 1, -1) * special.ndtri(np.minimum(lower, upper))


def _frank_log_density(theta: float, first: Array, second: Array) -> Array:
    u, v, theta = special.ndtr(math.copysign(1, theta) * first), special.ndtr(second), abs(theta)
    log_below = np.logaddexp(
        np.log(-np.expm1(-theta * v)) - theta * u, np.log(-np.expm1(-theta * (1 - v))) - theta * v
    )
    return math.log(-theta * math.expm1(-theta)) - theta * (u + v) - 2 * log_below


@dataclass(frozen=True)
class CopulaFamily:
    lowest: float
    highest: float
    independent: float  # the parameter at which there is no dependence
    second: Callable[[float, Array, Array], Array]
    log_density: Callable[[float, Array, Array], Array]


FAMILIES = {
    "gaussian": CopulaFamily(-0.999999, 0.999999, 0.0, _gaussian_second, _gaussian_log_density),
    "gumbel": CopulaFamily(1.0, 100.0, 1.0, _gumbel_second, _gumbel_log_density),
    "clayton": CopulaFamily(0.0, 200.0, 0.0, _clayton_second, _clayton_log_density),
    "frank": CopulaFamily(-400.0, 400.0, 0.0, _frank_second, _frank_log_density),
}
