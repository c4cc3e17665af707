"""What the dowel study answers."""

from dataclasses import asdict, dataclass, field
from typing import Any

from solver.errors import Notice
from solver.probability.copula_fit import Dependence
from solver.probability.copulas import Copula
from solver.probability.distributions import Array, Distribution
from solver.probability.estimate import Probability
from solver.probability.reliability import Reliability
from solver.project.fastener_studies import DowelStudy
from solver.results import Result, json_of


@dataclass(frozen=True)
class Design:
    """Of one fastener in one shear plane, at mean values unless named otherwise."""

    mode: str  # its letter in EN 1995-1-1
    hinges: int
    angle: float  # °
    moment: float  # My,eff in N·mm
    resistance: float  # R in kN
    characteristic: float  # Rk in kN
    zd: float  # the paper's Eq. 14: how many such joints would just meet the partial factors
    fasteners: int
    effective_fasteners: float


@dataclass(frozen=True, eq=False)
class Scatter:
    """The simulated tests of one timber's fh against My,eff."""

    timber: str
    embedment: Array  # MPa
    moment: Array  # N·mm
    dependence: Dependence
    inferred: Copula  # independence, if no family has a lower AIC
    gaussian: Copula


@dataclass(frozen=True)
class Comparison:
    """β under one model of dependence: "direct", "independent", "Gaussian", "inferred" or "typed"."""

    model: str
    form: Probability | None  # None if the search did not converge
    sampled: Reliability

    def as_json(self) -> dict[str, Any]:
        return json_of(self, "form", "sampled")


@dataclass(frozen=True, eq=False)
class DowelResult(Result):
    """The parts arrive one after another."""

    study: DowelStudy
    seed: int
    design: Design
    notices: tuple[Notice, ...]
    progress: float = 0.0
    finished: bool = False
    scatters: tuple[Scatter, ...] = ()
    moment: Distribution | None = None  # fitted to the simulated My,eff
    comparisons: tuple[Comparison, ...] = ()  # the direct model first
    importance: dict[str, float] = field(default_factory=dict)  # α² in the direct model

    @property
    def method(self) -> str:
        return self.comparisons[0].sampled.method if self.comparisons else ""

    @property
    def error(self) -> float | None:
        return max((cov for one in self.comparisons if (cov := one.sampled.probability.cov)), default=None)

    @property
    def converged(self) -> bool:
        return self.finished and all(one.sampled.converged for one in self.comparisons)

    def as_json(self) -> dict[str, Any]:
        law = self.moment
        return asdict(self.design) | {
            "seed": self.seed,
            "moment_fit": law and {"dist": type(law).__name__.lower(), "mean": law.mean, "cov": law.cov},
            "dependence": {
                each.timber: each.dependence.as_json() | {"inferred": asdict(each.inferred)}
                for each in self.scatters
            },
            "models": {each.model.lower(): each.as_json() for each in self.comparisons},
            **json_of(self, "importance", "notices"),
        }
