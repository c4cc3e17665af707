"""Marginal distributions as maps from the standard normal, exact in both far tails.

`u` is a standard normal value, and `x` a value of the variable in its own unit.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Array = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

_LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)


@dataclass(frozen=True)
class Distribution(ABC):
    """A distribution given by its mean and standard deviation."""

    mean: float
    sd: float

    @abstractmethod
    def from_normal(self, u: Array) -> Array:
        """The values that have the same fractiles as the standard normal values `u`."""

    @abstractmethod
    def to_normal(self, x: Array) -> Array:
        """The inverse of `from_normal`; infinite outside the support."""

    @abstractmethod
    def log_pdf(self, x: Array) -> Array:
        """The natural logarithm of the density at `x`."""

    @property
    def cov(self) -> float:
        return self.sd / abs(self.mean) if self.mean else math.inf

    def fractile(self, probability: float) -> float:
        """The value that is not exceeded with this `probability`: 0.05 for the 5 % fractile."""
        return float(self.from_normal(special.ndtri(np.array([probability])))[0])

    def exceedance(self, x: NDArray[Any]) -> NDArray[Any]:
        """The chance of a value above x."""
        return special.ndtr(-self.to_normal(x))

    def non_exceedance(self, x: NDArray[Any]) -> NDArray[Any]:
        return special.ndtr(self.to_normal(x))

    def pdf(self, x: ArrayLike) -> Array:
        with np.errstate(all="ignore"):
            return np.exp(self.log_pdf(np.asarray(x, dtype=float)))


class Fixed(Distribution):
    def from_normal(self, u: Array) -> Array:
        return np.full(np.shape(u), self.mean)

    def to_normal(self, x: Array) -> Array:
        return np.where(x < self.mean, -np.inf, np.inf)

    def log_pdf(self, x: Array) -> Array:
        return np.where(x == self.mean, np.inf, -np.inf)


class Normal(Distribution):
    def from_normal(self, u: Array) -> Array:
        return self.mean + self.sd * u

    def to_normal(self, x: Array) -> Array:
        return (x - self.mean) / self.sd

    def log_pdf(self, x: Array) -> Array:
        return -0.5 * self.to_normal(x) ** 2 - _LOG_ROOT_TWO_PI - math.log(self.sd)


class Lognormal(Distribution):
    @cached_property
    def sigma(self) -> float:
        return math.sqrt(math.log1p(self.cov**2))

    @cached_property
    def mu(self) -> float:
        return math.log(self.mean) - self.sigma**2 / 2

    def from_normal(self, u: Array) -> Array:
        return np.exp(self.mu + self.sigma * u)

    def to_normal(self, x: Array) -> Array:
        return (_log_of_positive(x) - self.mu) / self.sigma

    def log_pdf(self, x: Array) -> Array:
        inside = np.where(x > 0, x, 1.0)
        density = -0.5 * self.to_normal(inside) ** 2 - _LOG_ROOT_TWO_PI - np.log(self.sigma * inside)
        return np.where(x > 0, density, -np.inf)


class Gumbel(Distribution):
    """Of maxima."""

    @property
    def scale(self) -> float:
        return self.sd * math.sqrt(6) / math.pi

    @property
    def location(self) -> float:
        return self.mean - np.euler_gamma * self.scale

    def from_normal(self, u: Array) -> Array:
        return self.location - self.scale * _log_of_positive(-special.log_ndtr(u))

    def to_normal(self, x: Array) -> Array:
        return special.ndtri_exp(-np.exp((self.location - x) / self.scale))

    def exceedance(self, x: NDArray[Any]) -> NDArray[Any]:
        reduced = self._log_rate(x)
        rate = np.exp(reduced, out=reduced)
        return np.where(rate < 1e-3, rate, 1 - np.exp(-rate)) if rate.itemsize < 8 else -np.expm1(-rate)

    def non_exceedance(self, x: NDArray[Any]) -> NDArray[Any]:
        return np.exp(-np.exp(self._log_rate(x)))

    def _log_rate(self, x: NDArray[Any]) -> NDArray[Any]:
        return np.clip((float(self.location) - x) * (1 / self.scale), -80.0, 4.0)  # safe in single precision

    def log_pdf(self, x: Array) -> Array:
        reduced = (x - self.location) / self.scale
        return -reduced - np.exp(-reduced) - math.log(self.scale)


class Gamma(Distribution):
    # The exact inverse costs a microsecond, several frame solutions; a cubic table of ln x keeps ten digits.
    _REACH = 12.0
    _STEP = 1 / 64

    @property
    def shape(self) -> float:
        return self.cov**-2

    @property
    def scale(self) -> float:
        return self.mean / self.shape

    def from_normal(self, u: Array) -> Array:
        if self._cubics is None or np.size(u) == 0 or not np.abs(u).max() < self._REACH:
            return self._exact(u)
        position = (u + self._REACH) / self._STEP
        cell = position.astype(np.intp)
        position -= cell
        constant, linear, square, cube = (row.take(cell, mode="clip") for row in self._cubics)
        return np.exp(constant + position * (linear + position * (square + position * cube)))

    def _exact(self, u: Array) -> Array:
        tail = special.ndtr(-np.abs(u))
        upper, lower = special.gammainccinv(self.shape, tail), special.gammaincinv(self.shape, tail)
        return self.scale * np.where(u > 0, upper, lower)

    @cached_property
    def _cubics(self) -> Array | None:
        u = np.arange(-self._REACH, self._REACH + self._STEP / 2, self._STEP)
        x = self._exact(u)
        if x[0] < 1e-300:
            return None
        value = np.log(x)
        slope = self._STEP * np.exp(-0.5 * u**2 - _LOG_ROOT_TWO_PI - self.log_pdf(x) - value)
        rise, left, right = np.diff(value), slope[:-1], slope[1:]
        return np.array([value[:-1], left, 3 * rise - 2 * left - right, left + right - 2 * rise])

    def to_normal(self, x: Array) -> Array:
        reduced = np.maximum(x, 0) / self.scale
        lower, upper = special.gammainc(self.shape, reduced), special.gammaincc(self.shape, reduced)
        return np.where(lower < 0.5, special.ndtri(lower), -special.ndtri(upper))

    def log_pdf(self, x: Array) -> Array:
        reduced = np.where(x > 0, x, 1.0) / self.scale
        density = (self.shape - 1) * np.log(reduced) - reduced - math.lgamma(self.shape)
        return np.where(x > 0, density - math.log(self.scale), -np.inf)


class Weibull(Distribution):
    """With two parameters."""

    @cached_property
    def shape(self) -> float:
        from scipy.optimize import brentq  # slow to import, and seldom needed

        def excess(inverse: float) -> float:
            return math.lgamma(1 + 2 * inverse) - 2 * math.lgamma(1 + inverse) - math.log1p(self.cov**2)

        return 1 / brentq(excess, 0.0, 2 * self.cov + 1, xtol=1e-15)

    @cached_property
    def scale(self) -> float:
        return self.mean / math.gamma(1 + 1 / self.shape)

    def from_normal(self, u: Array) -> Array:
        return self.scale * (-special.log_ndtr(-u)) ** (1 / self.shape)

    def to_normal(self, x: Array) -> Array:
        return -special.ndtri_exp(-((np.maximum(x, 0) / self.scale) ** self.shape))

    def log_pdf(self, x: Array) -> Array:
        reduced = np.where(x > 0, x, 1.0) / self.scale
        density = (self.shape - 1) * np.log(reduced) - reduced**self.shape + math.log(self.shape / self.scale)
        return np.where(x > 0, density, -np.inf)


class Exponential(Weibull):
    @cached_property
    def shape(self) -> float:
        return 1.0


class Uniform(Distribution):
    @classmethod
    def between(cls, low: float, high: float) -> "Uniform":
        return cls((low + high) / 2, (high - low) / math.sqrt(12))

    @property
    def half_width(self) -> float:
        return self.sd * math.sqrt(3)

    def from_normal(self, u: Array) -> Array:
        inset = 2 * self.half_width * special.ndtr(-np.abs(u))
        return np.where(u > 0, self.mean + self.half_width - inset, self.mean - self.half_width + inset)

    def to_normal(self, x: Array) -> Array:
        tail = np.maximum(self.half_width - np.abs(x - self.mean), 0) / (2 * self.half_width)
        return np.where(x > self.mean, -1, 1) * special.ndtri(tail)

    def log_pdf(self, x: Array) -> Array:
        return np.where(np.abs(x - self.mean) <= self.half_width, -math.log(2 * self.half_width), -np.inf)


FAMILIES: dict[str, type[Distribution]] = {
    "normal": Normal,
    "lognormal": Lognormal,
    "gumbel": Gumbel,
    "gamma": Gamma,
    "weibull": Weibull,
    "exponential": Exponential,
    "uniform": Uniform,
}
POSITIVE_FAMILIES = ("lognormal", "gamma", "weibull", "exponential")


def distribution(family: str, mean: float, sd: float) -> Distribution:
    """The member of a family with these moments; without scatter, a fixed value."""
    return FAMILIES[family](mean, sd) if sd > 1e-12 * abs(mean) else Fixed(mean, 0.0)


def _log_of_positive(x: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(x, 0))
