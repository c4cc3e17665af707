"""A probability of failure together with its own error."""

import math
from dataclasses import dataclass

from scipy import special


def beta_of(pf: float) -> float:
    """The reliability index β = −Φ⁻¹(pf)."""
    return float(-special.ndtri(pf))


def pf_of(beta: float) -> float:
    """The probability of failure Φ(−β)."""
    return float(special.ndtr(-beta))


@dataclass(frozen=True)
class Probability:
    """`cov` is the estimator's coefficient of variation: None for FORM and SORM, and where nothing failed.

    Where no sample failed, `pf` is 0 and says nothing by itself: `bound` is the 95 % upper bound to show.
    """

    pf: float
    cov: float | None = None
    bound: float | None = None

    @classmethod
    def or_bound(cls, pf: float, cov: float | None, bound: float) -> "Probability":
        """An estimate, for which `bound` stands in where it is 0. Neither is taken above 1."""
        return cls(min(pf, 1.0), cov) if pf > 0 else cls(0.0, None, min(bound, 1.0))

    @property
    def beta(self) -> float:
        return beta_of(self.pf)

    def interval(self, errors: float = 2.0) -> tuple[float, float]:
        """The lowest and highest pf within so many standard errors; symmetric in ln pf, so never negative."""
        if self.bound is not None:
            return self.pf, self.bound
        spread = math.exp(min(errors * (self.cov or 0.0), 50.0))
        return self.pf / spread, min(self.pf * spread, 1.0)

    def as_json(self) -> dict[str, float | None]:
        result = {"pf": self.pf, "beta": self.beta if math.isfinite(self.beta) else None, "cov": self.cov}
        return result if self.bound is None else result | {"pf_below": self.bound}
