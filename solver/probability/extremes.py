"""A Gumbel forecast from annual maxima.

With the prior 1/scale, the posterior of a return level gives exact confidence limits for any number of years.
Given the scale, exp(location/scale) has a gamma distribution, which leaves one integral over the scale.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from solver.probability.distributions import Array, Gumbel
from solver.probability.fitting import checked_sample, fit_gumbel
from solver.probability.predictive import DESIGN_TAIL

CONFIDENCE = 0.90
PERIODS = (2, 5, 10, 20, 50, 100, 300, 1000)
_SCALES = 241


@dataclass(frozen=True)
class ReturnLevel:
    period: float  # years
    level: float
    low: float
    high: float


@dataclass(frozen=True)
class GumbelForecast:
    law: Gumbel
    levels: tuple[ReturnLevel, ...]
    widened: Gumbel  # the same mean, and the 1000-year level that allows for the record's shortness

    def as_json(self) -> dict[str, Any]:
        return {
            "location": self.law.location,
            "scale": self.law.scale,
            "confidence": CONFIDENCE,
            "return_levels": [asdict(level) for level in self.levels],
            "with_uncertainty": {"mean": self.widened.mean, "cov": self.widened.cov},
        }


def reduced_variate(exceedance: ArrayLike) -> Array:
    """The abscissa of Gumbel paper: 3.9 for a yearly chance of 1 in 50."""
    return -np.log(-np.log1p(-np.asarray(exceedance, dtype=float)))


def gumbel_through(first: tuple[float, float], second: tuple[float, float]) -> Gumbel:
    """From two points of Gumbel paper, each a reduced variate and a value."""
    scale = (second[1] - first[1]) / (second[0] - first[0])
    return Gumbel(first[1] + (np.euler_gamma - first[0]) * scale, scale * math.pi / math.sqrt(6))


def forecast(maxima: ArrayLike, periods: Sequence[float] = PERIODS) -> GumbelForecast:
    """From one maximum for each year, the return levels of `periods` in years, in the unit of the maxima."""
    sample = checked_sample(maxima)
    law = fit_gumbel(sample)
    posterior = _Posterior((sample - law.location) / law.scale)

    def value(reduced: float) -> float:
        return law.location + law.scale * reduced

    levels = []
    for period in periods:
        variate = float(reduced_variate(1 / period))
        low, high = (posterior.limit(variate, (1 + side * CONFIDENCE) / 2) for side in (-1, 1))
        levels.append(ReturnLevel(period, value(variate), value(low), value(high)))
    design = float(reduced_variate(DESIGN_TAIL)), value(posterior.next_year(1 - DESIGN_TAIL))
    return GumbelForecast(law, tuple(levels), gumbel_through((np.euler_gamma, law.mean), design))


class _Posterior:
    """In units of the fitted scale, from the fitted location."""

    def __init__(self, reduced: Array) -> None:
        self._n = n = reduced.size
        self._scales = np.exp(np.linspace(-7, 11, _SCALES) / math.sqrt(n))
        lowest = reduced.min()
        sums = np.array([np.exp((lowest - reduced) / scale).sum() for scale in self._scales])
        self._log_rates = np.log(sums) - lowest / self._scales
        self._weights = special.softmax(
            (1 - n) * np.log(self._scales) - reduced.sum() / self._scales - n * self._log_rates
        )

    def limit(self, variate: float, probability: float) -> float:
        def chance(level: float) -> Array:
            exponent = self._log_rates + level / self._scales - variate
            return special.gammainc(self._n, np.exp(np.minimum(exponent, 700)))

        return self._fractile(chance, probability)

    def next_year(self, probability: float) -> float:
        def chance(value: float) -> Array:
            return np.exp(-self._n * np.logaddexp(0, -value / self._scales - self._log_rates))

        return self._fractile(chance, probability)

    def _fractile(self, chance: Callable[[float], Array], probability: float) -> float:
        from scipy.optimize import brentq  # slow to import

        return float(brentq(lambda value: self._weights @ chance(value) - probability, -1e4, 1e4))
