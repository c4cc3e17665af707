"""Climatic actions at another return period, and β over another reference period."""

import math
from dataclasses import dataclass

from scipy import special

CODE_PERIOD = 50.0  # years: the return period of a characteristic value
SHORTEST_RETURN_PERIOD = 5.0  # years: EN 1991-1-3 (D.1) holds for a yearly chance of 0.2 or less

_EULER = 0.57722


@dataclass(frozen=True)
class Eta:
    """Factors on the characteristic snow load, wind speed and shade temperatures."""

    snow: float = 1.0
    wind: float = 1.0
    t_max: float = 1.0
    t_min: float = 1.0


def beta_over(beta: float, years: float, given_years: float = 1.0) -> float:
    """The β over `years` that matches `beta` over `given_years`.

    EN 1990 (C.3), which takes the years as independent. Logarithms keep the digits of the tail.
    """
    if years == given_years:
        return beta
    return float(special.ndtri_exp(special.log_ndtr(beta) * years / given_years))


def gumbel_variate(return_period: float) -> float:
    return -math.log(-math.log1p(-1 / return_period))


def snow_ratio(variate: float, cov: float) -> float:
    """sn/sk of EN 1991-1-3 (D.1), at a `gumbel_variate`. `cov` is that of the annual maximum."""
    return (1 + cov * math.sqrt(6) / math.pi * (variate - _EULER)) / (1 + 2.5923 * cov)


def wind_pressure_ratio(variate: float) -> float:
    """The square of cprob at a `gumbel_variate`: EN 1991-1-4 (4.2) with K = 0.2 and n = 0.5."""
    return (1 + 0.2 * variate) / (1 + 0.2 * gumbel_variate(CODE_PERIOD))


def eta(years: float, snow_cov: float) -> Eta:
    """At a return period of so many years, and of no fewer than five. Temperatures: EN 1991-1-5 A.2."""
    variate = gumbel_variate(max(years, SHORTEST_RETURN_PERIOD))
    return Eta(
        snow=snow_ratio(variate, snow_cov),
        wind=math.sqrt(wind_pressure_ratio(variate)),
        t_max=0.781 + 0.056 * variate,
        t_min=0.393 + 0.156 * variate,
    )


def velocity_pressure(speed: float) -> float:
    """qb in kN/m² from m/s, EN 1991-1-4 (4.10)."""
    return 0.5 * 1.25e-3 * speed**2
