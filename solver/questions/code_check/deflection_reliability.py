"""The limit on deflection with creep, as a failure mode with its own target."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.errors import InputError
from solver.language import N_, _
from solver.life.evidence.updating import apply_evidence
from solver.probability.distributions import Array
from solver.probability.estimate import Probability, beta_of, pf_of
from solver.probability.methods import reliability
from solver.probability.reliability import Reliability
from solver.probability.settings import DEFAULT_COV, Method, Settings
from solver.probability.streams import stream
from solver.project.model import Project
from solver.questions.code_check.combinations import psi
from solver.questions.code_check.deflection import Gauge, joint_creep, kdef_of
from solver.questions.code_check.loading import Loader
from solver.structure.at_means.analysis import checked_year
from solver.structure.combinations import acting_in, annual_combinations, yearly_row
from solver.structure.frame import Frame

_FARTHEST = 12.0  # a search may stray where no chance is left, and no frame can be solved
_SCREENING_SAMPLES, _SCREENING_SCATTER = 200, 2.5
_NEARLY_GOVERNS = 0.8


@dataclass(frozen=True)
class DeflectionReliability:
    """The chance that a limit is passed in that year."""

    project: Project
    year: int
    seed: int
    reliability: Reliability

    @property
    def progress(self) -> float:
        return self.reliability.progress

    @property
    def target(self) -> float:
        return self.project.design.deflection.target

    @property
    def meets_target(self) -> bool | None:
        """None while the samples cannot tell."""
        probability = self.reliability.probability
        if probability.bound is not None:
            return True if beta_of(probability.bound) >= self.target else None
        return probability.beta >= self.target

    def as_json(self) -> dict[str, Any]:
        own = {"year": self.year, "seed": self.seed, "target": self.target, "meets_target": self.meets_target}
        return own | self.reliability.as_json()


def deflection_reliability(
    project: Project, year: int | None = None, method: Method = "auto", effort: Settings | None = None
) -> Iterator[DeflectionReliability]:
    year, effort = checked_year(project, year), effort or Settings(cov=DEFAULT_COV)
    problem = _Capped(DeflectionProblem(project, year), max(5.0, project.design.deflection.target + 1.5))
    for result in reliability(problem, None, replace(effort, method=method)):
        own = replace(result, probability=problem.without_cap(result.probability), design_points=())
        yield DeflectionReliability(project, year, effort.seed, own)


@dataclass(frozen=True)
class _Capped:
    """Adds an independent mode of this β, so that no time goes on finding out how very stiff a roof is."""

    problem: "DeflectionProblem"
    beta: float

    @property
    def dimension(self) -> int:
        return self.problem.dimension + 1

    @property
    def modes(self) -> tuple[str, ...]:
        return *self.problem.modes, N_("far above the target")

    def margins(self, points: Array) -> Array:
        return np.column_stack([self.problem.margins(points[:, 1:]), 1 - points[:, 0] / self.beta])

    def without_cap(self, both: Probability) -> Probability:
        cap = pf_of(self.beta)
        if both.bound is not None or both.pf > 0.5:
            return both
        if both.pf < 2 * cap:
            return Probability(0.0, bound=max(both.interval()[1], cap))
        return Probability(both.pf - cap, both.cov and both.cov * both.pf / (both.pf - cap))


class DeflectionProblem:
    """One year's actions as `assess` combines them. What creeps is the permanent load and ψ2·Qk."""

    def __init__(self, project: Project, year: int) -> None:
        self._frame = frame = Frame(project)
        apply_evidence(frame.project, frame.inputs)
        self._year, self._loader, self._gauge = year, Loader(frame), Gauge(frame)
        if not self._gauge.reaches:
            raise InputError(
                _("the frame has no span whose deflection could be limited: leave that mode out")
            )
        self._limits = self._gauge.spans[:, None, None] / project.design.deflection.final
        self._table = self._load_table(project)
        self._slip = joint_creep(kdef_of(project))
        self._kept = self._screen()
        reaches = [self._gauge.reaches[index] for index in self._kept]
        self.modes = tuple(f"{reach.item[1] or 'frame'} {reach.worded(reach.title)}" for reach in reaches)

    @property
    def dimension(self) -> int:
        return self._frame.inputs.dimension

    def margins(self, points: Array) -> Array:
        return 1 - self._utilisations(points)[self._kept].max(axis=1).T

    def _screen(self) -> NDArray[np.intp]:
        """Keeps the spans, and their combinations, that govern or nearly do in some far-flung sample."""
        draws = stream(0, "deflection", 0).standard_normal((_SCREENING_SAMPLES, self.dimension))
        utilisations = self._utilisations(_SCREENING_SCATTER * draws)
        highest = utilisations.max(axis=1)
        matters = highest >= _NEARLY_GOVERNS * highest.max(axis=0)
        kept = np.unique(utilisations.argmax(axis=1)[matters])
        self._table = [part[:, kept] for part in self._table]
        return np.flatnonzero(matters.any(axis=1))

    def _load_table(self, project: Project) -> list[NDArray[Any]]:
        """By load factor and combination: it is a scale times a row of the values, plus an offset."""
        frame, index, kdef = self._frame, self._loader.index, kdef_of(project)
        actions = acting_in(frame.mesh.actions, self._year)
        combinations = annual_combinations(actions, project.analysis)
        rows = np.zeros((len(index) + 1, len(combinations)), dtype=int)
        scales, offsets, companions = np.ones(rows.shape), np.zeros(rows.shape), {}
        offsets[-1] = 1 + kdef
        for name, action in actions.items():
            if action.is_permanent:
                rows[index[name, ""]], scales[index[name, ""]] = frame.action_rows[name], 1 + kdef
            else:
                companions[name] = yearly_row(frame.inputs, actions, name, leads=False)
        maxima = {name: yearly_row(frame.inputs, actions, name, leads=True) for name in companions}
        creep = {
            name: kdef * psi(actions[name], project.design.psi)[1] * actions[name].characteristic
            for name in companions
        }
        for column, combination in enumerate(combinations):
            for pattern in (*combination.leading, *combination.companions):
                source = maxima if pattern in combination.leading else companions
                at, name = (index[pattern], column), pattern[0]
                rows[at], offsets[at] = source[name], creep[name]
        return [rows, scales, offsets]

    def _utilisations(self, points: Array) -> Array:
        """(reach, combination, sample)."""
        shape = self._table[0].shape
        step = max(self._loader.block // (4 * min(shape)), 1)
        blocks = [self._largest(points[first : first + step]) for first in range(0, len(points), step)]
        return np.concatenate([np.empty((len(self._limits), shape[1], 0)), *blocks], axis=2) / self._limits

    def _largest(self, points: Array) -> Array:
        values = self._frame.inputs.values(np.clip(points.T, -_FARTHEST, _FARTHEST))
        rows, scales, offsets = self._table
        loads = scales[:, :, None] * values[rows] + offsets[:, :, None]
        used = np.flatnonzero(rows.any(axis=1) | offsets.any(axis=1))
        if not self._frame.is_linear or loads.shape[1] <= len(used):
            return self._gauge.largest(self._deflections(values, loads))
        # Without contact each load is solved once, however many combinations it is in.
        units = self._deflections(values, np.repeat(np.eye(len(loads))[:, used, None], len(points), axis=2))
        return self._gauge.largest(np.einsum("sln,lcn->scn", units, loads[used]))

    def _deflections(self, values: Array, loads: Array) -> Array:
        """(station, load, sample), from (factor, load, sample)."""
        values = np.tile(values, loads.shape[1])
        solved = self._loader.solve(values, loads.reshape(len(loads), -1), self._year, self._slip)
        return self._gauge.deflections(solved).reshape(-1, *loads.shape[1:])
