"""Characteristic values from tests, by EN 14358:2016."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from solver.probability.distributions import Array

LEAST_COV = 0.05
_FRACTILE, _CONFIDENCE = 0.05, 0.75


@dataclass(frozen=True)
class Characteristic:
    """The standard's value for each kind of property. Only a positive sample has a `strength`."""

    ks: float
    strength: float | None  # lognormal
    density: float  # normal
    stiffness: float  # the mean


def tolerance_factor(n: int) -> float:
    """ks: the 5 % fractile at 75 % confidence lies so many standard deviations below the mean."""
    offset = -special.ndtri(_FRACTILE) * math.sqrt(n)
    return float(special.nctdtrit(n - 1, offset, _CONFIDENCE)) / math.sqrt(n)


def characteristic_values(sample: Array) -> Characteristic:
    """Of one `sample` of test results, in their own unit."""
    ks, mean, strength = tolerance_factor(sample.size), float(sample.mean()), None
    if sample.min() > 0:
        logs = np.log(sample)
        strength = math.exp(logs.mean() - ks * max(logs.std(ddof=1), LEAST_COV))
    return Characteristic(ks, strength, mean - ks * max(float(sample.std(ddof=1)), LEAST_COV * mean), mean)
