"""The loss of metal in air, by ISO 9224. Losses and rates are in µm on each face; all take arrays.

A rate is the loss in the first year, and `exponent` is b in loss = rate·years^b. `years` and `age` are years
of exposure.
"""

import numpy as np

from solver.project.joints.corrosion import Corrosion
from solver.structure.arithmetic import Value
from solver.structure.joints.mechanics import clamp

STEADY_FROM = 20.0  # years; from then on the loss follows its tangent

_SLOWEST = 1e-9  # µm in the first year


def metal_loss(rate: Value, exponent: float, years: Value) -> Value:
    """`rate` is the loss in the first year."""
    early = clamp(years, 0.0, STEADY_FROM) ** exponent
    return rate * (early + _steady_slope(exponent) * np.maximum(years - STEADY_FROM, 0.0))


def years_to_lose(thickness: Value, rate: Value, exponent: float) -> Value:
    """The years in which `thickness` µm are lost: the inverse of `metal_loss`."""
    ratio, knee = thickness / np.maximum(rate, _SLOWEST), STEADY_FROM**exponent
    return np.minimum(ratio, knee) ** (1 / exponent) + np.maximum(ratio - knee, 0.0) / _steady_slope(exponent)


def steel_loss(corrosion: Corrosion, years: Value, steel_rate: Value, zinc_rate: Value) -> Value:
    """The steel starts to rust when its zinc is gone. The rates are draws of `corrosion`'s own."""
    steel, zinc = corrosion.exponents
    if corrosion.zinc:
        years = years - years_to_lose(corrosion.zinc, zinc_rate, zinc)
    return metal_loss(steel_rate, steel, years)


def measured_loss(corrosion: Corrosion, years: Value, rate: Value, measured: Value, age: float) -> Value:
    """Passes through the loss `measured` at an `age`. It goes on as it has, or at `rate` if faster."""
    exponent = corrosion.exponents[0]
    now, then = metal_loss(1.0, exponent, years), float(metal_loss(1.0, exponent, age))
    if not then:
        return measured + rate * now
    pace = measured / then
    return pace * np.minimum(now, then) + np.maximum(rate, pace) * np.maximum(now - then, 0.0)


def _steady_slope(exponent: float) -> float:
    return float(exponent * STEADY_FROM ** (exponent - 1))
