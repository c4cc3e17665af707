"""The choices of a run, which are the same for every question that samples."""

import time
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any, Literal, get_args

from solver.errors import InputError
from solver.language import _

Method = Literal["auto", "form", "sorm", "mc", "is", "subset"]

DEFAULT_COV = 0.05  # of a truss, whose every sample costs frame solutions
FORMULA_COV = 0.02  # of limit states in closed form


@dataclass(frozen=True)
class Settings:
    """Sampling stops at `cov` or after `samples`, whichever is given and comes first.

    Args:
        method: FORM, SORM, crude Monte Carlo, importance sampling, subset simulation, or the best that suits.
        seed: the same seed gives the same result, on any number of threads.
        threads: how many to run; None for one on each core.
        samples: the most to draw.
        cov: the coefficient of variation of the estimate of pf to reach, 0.05 for 5 %.
    """

    method: Method = "auto"
    seed: int = 0
    threads: int | None = None
    samples: int | None = None
    cov: float | None = None
    began: float = field(default_factory=time.perf_counter, compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.method not in get_args(Method):
            message = _("the method '{method}' is unknown: choose from {known}")
            raise InputError(message.format(method=self.method, known=", ".join(get_args(Method))))
        for name, count in (("threads", self.threads), ("samples", self.samples)):
            if count is not None and (not isinstance(count, Integral) or count < 1):
                message = _("{name} must be a whole number from 1 up, not {count}")
                raise InputError(message.format(name=name, count=count))
        if self.cov is not None and not 0 < self.cov <= 1:
            message = _("cov must be above 0 and at most 1, not {cov}: give 0.05 for 5 %")
            raise InputError(message.format(cov=self.cov))

    def error_or(self, default: float) -> float:
        """The CoV to reach: `default` where no limit is given, and 0 where only the samples count."""
        return self.cov or (0.0 if self.samples else default)

    @property
    def error(self) -> float:
        """The CoV to reach on a truss."""
        return self.error_or(DEFAULT_COV)

    def loosened(self, factor: float) -> "Settings":
        """With `factor` times the CoV to reach, and 1 at most."""
        return replace(self, cov=min(factor * self.error, 1.0) or None)

    def keywords(self) -> dict[str, Any]:
        """As `assess` and the other questions take them."""
        return {name: value for name, value in vars(self).items() if name != "began"}

    def seconds(self) -> float:
        """Since these settings were made, which a question does as it starts."""
        return time.perf_counter() - self.began
