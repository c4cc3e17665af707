"""What the bolt study answers. Times are in years from new."""

from collections.abc import Generator
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from solver.errors import Notice
from solver.language import N_
from solver.probability.distributions import Array
from solver.probability.estimate import Probability
from solver.probability.reliability import Reliability
from solver.project.fastener_studies import BoltStudy
from solver.results import Result

FAILURE = N_("failure")  # the first of the limit states that count as one
LONGEST_LIFE = 10_000.0  # years; a history that lasts so long is followed no further


@dataclass(frozen=True)
class WeibullFit:
    """Of the bolts that outlast their first day; `at_once` is the share that do not."""

    shape: float
    scale: float
    at_once: float
    mean: float
    misfit: float  # the largest gap to the simulated R(t)

    def reliability(self, years: Array) -> Array:
        """R(t): the chance that a bolt outlasts so many `years`."""
        with np.errstate(over="ignore"):
            return (1 - self.at_once) * np.exp(-((years / self.scale) ** self.shape))


@dataclass(frozen=True)
class Life:
    mttf: float
    error: float  # the standard error of `mttf`
    unfinished: float  # the share that outlast LONGEST_LIFE; if there are any, the means are lower bounds
    median: float
    critical: float | None  # when the accepted chance is reached; None if too few samples tell
    remaining: float | None  # from now until then
    mean_remaining: float | None  # of the bolts that stand now
    weibull: WeibullFit | None


@dataclass(frozen=True, eq=False)
class Chain:
    """`matrices[i]` leads from year i to the next, and `occupancy[i]` is the chance of each state then."""

    pathway: str  # "tension" or "fatigue"
    basis: str  # "stress ratios" or "counted"
    states: tuple[str, str, str]
    matrices: Array
    occupancy: Array

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"matrices": self.matrices.tolist(), "occupancy": self.occupancy.tolist()}


@dataclass(frozen=True)
class Sensitivity:
    """(∂y/∂x)·(x/y), with the whole distribution of x scaled."""

    variable: str
    reliability: float | None  # y is R at the period's end; None if too few samples fail or survive
    error: float | None  # its standard error
    mttf: float | None


@dataclass(frozen=True, eq=False)
class Histories:
    """The Monte Carlo simulation. Curves have a value for each whole year from 0."""

    count: int
    reached: dict[str, Array]  # the chance, by limit state and for FAILURE
    mean_times: dict[str, float]
    life: Life
    density: tuple[Array, Array]  # of the failure times: years, and the chance per year
    loss: Array  # mm: the 5 % fractile, the mean and the 95 % fractile
    chains: tuple[Chain, ...]

    @property
    def reliability(self) -> Array:
        return 1 - self.reached[FAILURE]

    def probability(self, state: str, year: int) -> Probability:
        pf = float(self.reached[state][year])
        if not pf:
            return Probability(0.0, bound=min(3 / self.count, 1.0))
        return Probability(pf, ((1 - pf) / (pf * self.count)) ** 0.5)


@dataclass(frozen=True, eq=False)
class BoltResult(Result):
    """The parts arrive one after another."""

    study: BoltStudy
    seed: int
    area: float  # mm², as new
    notices: tuple[Notice, ...]
    progress: float = 0.0
    finished: bool = False
    histories: Histories | None = None
    estimate: Reliability | None = None  # of failure by the period's end, by the method asked for
    form: dict[str, dict[int, Probability]] = field(default_factory=dict)  # years with a design point
    sensitivities: tuple[Sensitivity, ...] = ()
    sweep: dict[float, dict[str, float]] = field(default_factory=dict)  # mean times, by rust rate in µm

    @property
    def method(self) -> str:
        return self.estimate.method if self.estimate else ""

    @property
    def error(self) -> float | None:
        return self.estimate.probability.cov if self.estimate else None

    @property
    def converged(self) -> bool:
        return self.estimate is not None and self.estimate.converged

    def as_json(self) -> dict[str, Any]:
        content: dict[str, Any] = {"seed": self.seed, "area": self.area, "period": self.study.years}
        if self.estimate:
            content["failure"] = self.estimate.as_json()
        if found := self.histories:
            content |= asdict(found.life) | {
                "samples": found.count,
                "years": list(range(self.study.years + 1)),
                "reliability": found.reliability.tolist(),
                "reached": {state: curve.tolist() for state, curve in found.reached.items()},
                "mean_times": found.mean_times,
                "loss": dict(zip(("low", "mean", "high"), found.loss.tolist(), strict=True)),
                "markov": [chain.as_json() for chain in found.chains],
            }
        return content | {
            "form": {
                state: [{"year": year} | chance.as_json() for year, chance in sorted(curve.items())]
                for state, curve in self.form.items()
            },
            "sensitivities": [asdict(each) for each in self.sensitivities],
            "sweep": [{"rate": rate, "mean_times": times} for rate, times in self.sweep.items()],
            "notices": [notice.as_json() for notice in self.notices],
        }


Stage = Generator[BoltResult, None, BoltResult]  # reports its progress, and returns the fuller result
