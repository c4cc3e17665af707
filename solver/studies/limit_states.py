"""The reliability of typed limit states: of their system, of each by itself, and what drives it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from solver.errors import Item, NoResultError, Notice
from solver.language import _
from solver.probability.estimate import Probability
from solver.probability.formula_problem import FormulaProblem
from solver.probability.methods import checked_reliability, reliability
from solver.probability.reliability import UNKNOWN, Reliability
from solver.probability.search import DesignPoint
from solver.probability.settings import Method, Settings
from solver.project.problem_file import ProblemFile
from solver.results import Result, json_of, last_of

_LONGEST_HISTORY = 200
_MOST_POINTS = 100


@dataclass(frozen=True)
class LikeliestFailure:
    """A design point in the user's units."""

    limit_states: tuple[str, ...]
    beta: float  # its distance from the origin in standard normal space
    share: float  # among the design points, to first order
    values: dict[str, float]
    alphas: dict[str, float]  # positive where a larger value leads to failure; the squares sum to 1

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"limit_states": list(self.limit_states)}


@dataclass(frozen=True)
class ProblemResult(Result):
    problem: ProblemFile
    seed: int
    probability: Probability = UNKNOWN
    method: str = ""  # in words: the one that was used
    evaluations: int = 0  # for the system's probability; components and checks come on top
    converged: bool = False
    components: dict[str, Probability | None] = field(default_factory=dict)  # None: no valid result
    design_points: tuple[LikeliestFailure, ...] = ()  # the likeliest first
    history: tuple[tuple[int, Probability], ...] = ()  # the estimate after so many evaluations
    notices: tuple[Notice, ...] = ()
    seconds: float = 0.0
    progress: float = 0.0
    finished: bool = False

    @property
    def inputs(self) -> ProblemFile:
        return self.problem

    @property
    def error(self) -> float | None:
        return self.probability.cov

    @property
    def importance(self) -> dict[str, float]:
        """Each variable's α², averaged over the design points by their shares, largest first."""
        shares: dict[str, float] = {}
        for point in self.design_points:
            for name, alpha in point.alphas.items():
                shares[name] = shares.get(name, 0.0) + point.share * alpha**2
        return dict(sorted(shares.items(), key=lambda entry: -entry[1]))

    def as_json(self) -> dict[str, Any]:
        invalid = {"pf": None, "beta": None, "cov": None}
        return self.probability.as_json() | {
            **json_of(self, "method", "evaluations", "converged", "seed", "seconds"),
            "components": {name: p.as_json() if p else invalid for name, p in self.components.items()},
            **json_of(self, "importance", "design_points"),
            "warnings": [notice.message for notice in self.notices],
        }


def solve_problem(
    problem: ProblemFile,
    *,
    method: Method = "auto",
    seed: int = 0,
    threads: int | None = None,
    samples: int | None = None,
    cov: float | None = None,
) -> Iterator[ProblemResult]:
    """Ever better results: first the system's probability, then that of each limit state by itself.

    The options are those of `Settings`.
    """
    settings = Settings(method, seed, threads, samples, cov)
    for result in _solve(problem, settings):
        yield replace(result, seconds=settings.seconds())


def _solve(problem: ProblemFile, settings: Settings) -> Iterator[ProblemResult]:
    whole, system = problem.build(), problem.build_system()
    modes, result = whole.only(*problem.system_modes()), ProblemResult(problem, settings.seed)
    system_part = 1.0 if len(whole.modes) == 1 else 0.5  # of the progress
    for estimate in checked_reliability(modes, system, settings):
        history = result.history
        if estimate.probability.cov is not None and estimate.probability != result.probability:
            history = history[:: 1 + (len(history) > _LONGEST_HISTORY)]
            history += ((estimate.evaluations, estimate.probability),)
        result = replace(
            result,
            probability=estimate.probability,
            method=estimate.method,
            evaluations=estimate.evaluations,
            history=history,
            progress=system_part * estimate.progress,
        )
        yield result
    result, points = replace(result, notices=estimate.notices), estimate.design_points
    if not points and settings.method in ("mc", "subset"):  # which do not look for them
        with suppress(NoResultError):
            points = (yield from last_of(reliability(modes, system, Settings("form")), result)).design_points
    likeliest = _in_units(modes, points[:_MOST_POINTS])
    result = replace(result, converged=estimate.converged, design_points=likeliest)
    if settings.method == "mc":
        settings = replace(settings, cov=None, samples=result.evaluations)
    for done, name in enumerate(whole.modes, 1):
        if name not in modes.modes:
            result = _warned(result, _("The limit state '{name}' is not part of the system.", name=name))
        alone: Reliability | None = estimate
        # By a run of its own: the system's samples may never come near a component's likeliest failure.
        if modes.modes != (name,):
            try:
                alone = yield from last_of(checked_reliability(whole.only(name), None, settings), result)
            except NoResultError as error:
                doubt = _("No result for '{name}' by itself: {error}.", name=name, error=error)
                alone, result = None, _warned(result, doubt, error.items)
        components = result.components | {name: alone.probability if alone else None}
        progress = system_part + (1 - system_part) * done / len(whole.modes)
        result = replace(result, components=components, progress=progress)
    yield replace(result, progress=1.0, finished=True)


def _warned(result: ProblemResult, message: str, items: tuple[Item, ...] = ()) -> ProblemResult:
    return replace(result, notices=(*result.notices, Notice("warning", message, items)))


def _in_units(problem: FormulaProblem, points: tuple[DesignPoint, ...]) -> tuple[LikeliestFailure, ...]:
    total, joint = sum(point.pf for point in points), problem.joint
    return tuple(
        LikeliestFailure(
            tuple(problem.modes[mode] for mode in point.cut),
            point.beta,
            point.pf / total,
            {name: float(value[0]) for name, value in joint.values(point.point[np.newaxis]).items()},
            dict(zip(joint.names, joint.importance(point.point, point.alpha).tolist(), strict=True)),
        )
        for point in points
    )
