"""Gwóźdź's factors between reliability classes. The equation numbers are the paper's.

`beta` is the target of the class in question, and `beta_rc2` that of class RC2 over the same period. `cov` is
the coefficient of variation of the strength, or in `k_f` of the action: 0.2 for 20 %.
"""

import math

from solver.project.design import ReliabilityClass
from solver.resources import data_table
from solver.studies.service_life.periods import beta_over

ANNUAL_BETA: dict[ReliabilityClass, float] = {"RC1": 4.2, "RC2": 4.7, "RC3": 5.2}  # EN 1990 Table B2
K_FI: dict[ReliabilityClass, float] = {"RC1": 0.9, "RC2": 1.0, "RC3": 1.1}  # Table B3
ALPHA_R, ALPHA_E = 0.8, 0.7  # EN 1990 C7

# The normal forms have poles near 0.28 and 0.33, so above this CoV strength is taken as lognormal.
LARGEST_NORMAL_COV = 0.20
CHARACTERISTIC_INDEX = 1.64  # the 5 % fractile, as the paper rounds it
DESIGN_INDEX = 3.04  # 0.8 × 3.8


def life_categories() -> list[tuple[int, float, float, str]]:
    """EN 1990 Table 2.1: the category, its shortest and longest life in years, and what it is for."""
    return [tuple(row) for row in data_table("service-life")["categories"]]


def class_beta(reliability_class: ReliabilityClass, years: float) -> float:
    """The class's target β over a reference period of so many `years`: equation 2."""
    return beta_over(ANNUAL_BETA[reliability_class], years)


def log_sd(cov: float) -> float:
    """The standard deviation of ln x, for a lognormal x of this `cov`."""
    return math.sqrt(math.log1p(cov**2))


def k_f(beta: float, beta_rc2: float, cov: float) -> float:
    """Equation 9, on a variable action."""
    return (1 + ALPHA_E * beta * cov) / (1 + ALPHA_E * beta_rc2 * cov)


def k_r_normal(beta: float, beta_rc2: float, cov: float) -> float:
    """Equation 7."""
    return (1 - ALPHA_R * beta_rc2 * cov) / (1 - ALPHA_R * beta * cov)


def k_r_lognormal(beta: float, beta_rc2: float, cov: float) -> float:
    return math.exp(ALPHA_R * (beta - beta_rc2) * log_sd(cov))


def k_r(beta: float, beta_rc2: float, cov: float) -> float:
    return (k_r_normal if cov <= LARGEST_NORMAL_COV else k_r_lognormal)(beta, beta_rc2, cov)


def gamma_m_normal(cov: float) -> float:
    """Equation 18."""
    return (1 - CHARACTERISTIC_INDEX * cov) / (1 - DESIGN_INDEX * cov)


def gamma_m_lognormal(cov: float) -> float:
    return math.exp((DESIGN_INDEX - CHARACTERISTIC_INDEX) * log_sd(cov))


def gamma_m(cov: float) -> float:
    return (gamma_m_normal if cov <= LARGEST_NORMAL_COV else gamma_m_lognormal)(cov)


def implied_cov(factor: float) -> float:
    """The CoV of a normal strength for which equation 18 gives this γM."""
    return (factor - 1) / (DESIGN_INDEX * factor - CHARACTERISTIC_INDEX)
