"""What a question may ask of a structure, whatever solves it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from solver.errors import Item
from solver.probability.distributions import Array
from solver.project.actions import Action
from solver.project.model import Project
from solver.structure.combinations import Pattern
from solver.structure.inputs import Inputs
from solver.structure.kernel import tables as t
from solver.structure.modes import Mode, Place

BLOCK = t.LANES  # samples that are solved together, and whose flags share a byte


@dataclass(frozen=True)
class Case:
    """`factors` gives the row of values that multiplies each pattern. An output takes its cases' worst."""

    output: int
    year: float
    kmod: float
    factors: dict[Pattern, int]
    strength: int = t.ONE_ROW  # the row of values that multiplies kmod


@dataclass(frozen=True)
class Schedule:
    """Cases packed for one model, to be used again and again. Only `solver.structure` reads the tables."""

    cases: t.Table
    factors: t.Table
    years: Array  # by state
    outputs: int

    def __len__(self) -> int:
        return len(self.cases)

    def only(self, numbers: NDArray[np.intp]) -> "Schedule":
        """These of its cases, each in its old output."""
        return replace(self, cases=self.cases[numbers], factors=self.factors[numbers])

    def apart(self, numbers: NDArray[np.intp]) -> "Schedule":
        """These of its cases, each in an output of its own."""
        cases = self.cases[numbers]
        cases["output"] = np.arange(len(numbers))
        return Schedule(cases, self.factors[numbers], self.years, len(numbers))

    @property
    def rows_per_case(self) -> int:
        """The spare rows of values that `by_sample` needs for each case."""
        return self.factors.shape[1] + 1

    def by_sample(self, values: Array, numbers: NDArray[np.intp]) -> "Schedule":
        """One output, in which each sample has its own cases: `numbers` is (case, sample), of one year.

        Their factors and kmod are written into the last rows of `values`, which must be spare.
        """
        first, samples = len(values) - len(numbers) * self.rows_per_case, np.arange(values.shape[1])
        spare = np.arange(first, len(values)).reshape(len(numbers), -1)
        for rows, chosen in zip(spare, numbers, strict=True):
            values[rows[:-1]] = values[self.factors[chosen].T, samples]
            values[rows[-1]] = self.cases["kmod"][chosen] * values[self.cases["strength"][chosen], samples]
        cases = np.repeat(self.cases[:1], len(numbers))
        cases["kmod"], cases["strength"] = 1.0, spare[:, -1]
        return Schedule(cases, spare[:, :-1].astype(np.int64, order="C"), self.years, 1)


class Failures(NamedTuple):
    worst: Array  # (output, sample): the highest utilisation
    governing: Array  # (output, sample): the number of the worst mode, where the sample fails
    bits: NDArray[np.uint8]  # (BLOCK of samples, output, mode): a bit for each sample that fails in it


class StructuralModel(Protocol):
    """One truss, a truss that has lost members, or several coupled trusses: nothing here is geometry.

    `values` are (row, sample), as `inputs.values` gives them. A utilisation above 1 is a failure.
    """

    project: Project
    inputs: Inputs
    modes: list[Mode]
    action_rows: dict[str, int]  # the row of each action's value

    @property
    def actions(self) -> dict[str, Action]: ...

    @property
    def places(self) -> list[Place]: ...

    @property
    def size(self) -> int:
        """A measure of one solution's cost."""

    @property
    def ages(self) -> bool:
        """Whether one year's structure can differ from another's."""

    @property
    def ages_from(self) -> float:
        """The first year in which decay or rust reaches it; infinite if none ever does."""

    @property
    def is_linear(self) -> bool:
        """Whether the forces of loads add up: not with one-way members, nor to the second order."""

    def parts_of(self, mode: Mode) -> tuple[Item, ...]:
        """The members and joints whose own properties decide a mode; none if no strength does."""

    def neighbours(self, place: Place) -> tuple[str, ...]:
        """The members whose stiffness draws force to a member's place, or from it."""

    def schedule(self, cases: Sequence[Case]) -> Schedule:
        """The cases of one output must stand together; keeping a year's together saves time."""

    def utilisations(
        self, values: Array, schedule: Schedule, years: Array | None = None, by_mode: bool = False
    ) -> Array:
        """The worst by (output, sample), or each mode's by (output, mode, sample).

        `years` is added, sample by sample, to the year of every case.
        """

    def by_place(self, values: Array, schedule: Schedule) -> Array:
        """The utilisations by (output, place, sample)."""

    def failures(self, values: Array, schedule: Schedule) -> Failures:
        """Which samples fail, and how: much quicker than `by_place` where few do."""
