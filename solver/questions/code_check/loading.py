"""Combinations as samples: the frame solved under many of them at once."""

import copy
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.probability.distributions import Array
from solver.questions.code_check.combinations import Combination
from solver.structure.frame import Frame
from solver.structure.model import BLOCK, Case
from solver.structure.solution import Solved
from solver.studies.service_life.factors import Factors

_BLOCK = 12_000  # segments times samples at a time, which keeps the arrays in the processor's cache
_KSER_OVER_KU = 1.5  # EN 1995-1-1 (2.1)


class Loads(NamedTuple):
    """Combinations, and the same as the loader's columns."""

    combinations: Sequence[Combination]
    columns: Array

    @classmethod
    def of_all(cls, *parts: "Loads") -> "Loads":
        combinations = [one for part in parts for one in part.combinations]
        return cls(combinations, np.hstack([part.columns for part in parts]))

    def only(self, numbers: list[int]) -> "Loads":
        return Loads([self.combinations[at] for at in numbers], self.columns[:, numbers])


class Loader:
    """A load is a column of factors: one on each of the frame's patterns, and the last on its own weight."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.block = max(_BLOCK // len(frame.mesh.segments), BLOCK)
        self.index = {pattern: index for index, pattern in enumerate(frame.patterns)}
        self._rows = [frame.inputs.constant(0.0) for _ in frame.patterns]
        self._weights = frame.weight_rows
        self._slips = sorted({row for rows in frame.fittings.springs.values() for row in rows})
        self._moduli, self._slip = dict[int, float](), 1.0  # what divides each row of E, and the joints' K

    def softened(self, divisors: Mapping[str, float]) -> "Loader":
        """With the stiffness of each product, and of "joints", divided by these; by 1 where none is given."""
        loader, project = copy.copy(self), self.frame.project
        loader._slip = divisors.get("joints", 1.0)
        loader._moduli = {
            rows["E"]: divisors.get(project.materials[project.members[name].material or ""].product, 1.0)
            for name, rows in self.frame.member_rows.items()
        }
        return loader

    def for_strength(self, factors: Factors) -> "Loader":
        """To the second order, with Emean/γM and Ku/γM: EN 1995-1-1 2.2.2, (2.15), (2.16)."""
        if not self.frame.project.analysis.second_order:
            return self
        return self.softened({**factors.gamma_m, "joints": _KSER_OVER_KU * factors.gamma_m["joints"]})

    def loads(self, combinations: Sequence[Combination], factors: Factors) -> Loads:
        actions = self.frame.mesh.actions
        size = {
            name: one.characteristic * factors.on_characteristic(one.kind) for name, one in actions.items()
        }
        loads = np.zeros((len(self._rows) + 1, len(combinations)))
        for column, combination in enumerate(combinations):
            for term in combination.terms:
                if term.action is None:
                    loads[-1, column] = term.factor
                else:
                    row = self.index[term.action, term.arrangement]
                    loads[row, column] = term.factor * size[term.action]
        return Loads(combinations, loads)

    def solve(self, values: Array, loads: Array, year: float, slip: float = 1.0) -> Solved:
        """(row, load) `values`, which are overwritten, under `loads` in `year`.

        `slip` multiplies the joints' flexibility.
        """
        frame = self.frame
        values[self._rows] = loads[:-1]
        values[self._weights] *= loads[-1]
        values[self._slips] *= slip * self._slip
        values[list(self._moduli)] /= np.array(list(self._moduli.values()))[:, None]
        case = Case(0, year, 1.0, dict(zip(frame.patterns, self._rows, strict=True)))
        return frame.solve(values, [case])[0]

    def at_means(self, loads: Array, year: float, slip: float = 1.0) -> Iterator[tuple[slice, Solved]]:
        """Block by block, with mean sizes, stiffness and decay."""
        means = self.frame.inputs.at_means()
        for first in range(0, loads.shape[1], self.block):
            block = slice(first, min(first + self.block, loads.shape[1]))
            yield block, self.solve(np.repeat(means, block.stop - first, axis=1), loads[:, block], year, slip)

    def has_fallen(self, solved: Solved) -> NDArray[np.bool_]:
        """For each sample: whether the frame is a mechanism, or slides off its walls."""
        whole = [at for at, place in enumerate(self.frame.places) if place.span is None]
        return np.any(solved.utilisations[whole] > 1, axis=0)

    def of_units(self, read: Callable[[Solved], Array], year: float, slip: float = 1.0) -> Array:
        """What `read` finds under each load by itself, along the last axis. Without contact these add up."""
        units = self.at_means(np.eye(len(self._rows) + 1), year, slip)
        return np.concatenate([read(solved) for _, solved in units], axis=-1)
