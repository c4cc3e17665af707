"""The stochastic model: from standard normal points to the rows of values that the kernel reads."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from solver.errors import Item
from solver.probability.distributions import Array, Distribution, Fixed, Lognormal, Normal
from solver.structure.names import shown_name

TINY = 1e-6  # the floor of sizes and strengths: a draw below it fails, and nothing divides by zero


@dataclass(frozen=True)
class Variable:
    """`name` is its key within the item, such as "fm" or "top rate". A draw below `floor` counts as that."""

    item: Item
    name: str
    unit: str
    distribution: Distribution
    floor: float = -math.inf

    @property
    def key(self) -> str:
        """Names its random stream and its dimension."""
        return "/".join((*self.item, self.name))

    @property
    def label(self) -> str:
        return f"{self.item[1]}: {shown_name(self.name)}" if self.item[1] else shown_name(self.name)

    @property
    def is_random(self) -> bool:
        return self.distribution.sd > 0


class Inputs:
    """Filled while frames are built. Frames that share it draw the same numbers for variables of one key."""

    def __init__(self) -> None:
        self.variables: list[Variable] = []  # by row
        self.dimensions: dict[str, int] = {}  # by key
        self.dimension_rows: list[int] = []  # the row that each dimension drives first
        # Each changes a (dimension, sample) array of standard normals in place, as evidence demands.
        self.updates: list[Callable[[Array], None]] = []
        self.settled: dict[Any, Any] = {}  # what the first frame decided, and later ones must keep
        self._rows: dict[Variable, int] = {}
        self._mixing: dict[int, dict[int, float]] = {}
        self._derived: list[tuple[range, Callable[[Array], Array]]] = []
        self.constant(0.0)  # tables.ZERO_ROW
        self.constant(1.0)  # tables.ONE_ROW
        self.constant(0.0)  # tables.YEARS_ROW

    @property
    def dimension(self) -> int:
        return len(self.dimensions)

    def add(self, variable: Variable) -> int:
        """The variable's row."""
        if variable not in self._rows:
            row = self._rows[variable] = self._new_row(variable)
            if variable.is_random:
                if variable.key not in self.dimensions:
                    self.dimensions[variable.key] = self.dimension
                    self.dimension_rows.append(row)
                self._mixing[row] = {self.dimensions[variable.key]: 1.0}
        return self._rows[variable]

    def constant(self, value: float) -> int:
        """A row of its own, which a caller may overwrite sample by sample."""
        return self._new_row(Variable(("", ""), "", "", Fixed(value, 0.0)))

    def correlate(self, rows: Sequence[int], cholesky: Array) -> None:
        """Correlates the normal images of these `rows`, by the lower Cholesky factor of their matrix."""
        dimensions = [self.dimensions[self.variables[row].key] for row in rows]
        for number, row in enumerate(rows):
            self._mixing[row] = dict(zip(dimensions, cholesky[number, : number + 1].tolist(), strict=False))

    def share(self, rows: Sequence[int], common: Sequence[int], correlation: float) -> None:
        """After `correlate`. Rows that share `common` ones have this correlation in standard normal space."""
        own, shared = ([self.dimensions[self.variables[row].key] for row in some] for some in (rows, common))
        beside = dict(zip(own, shared, strict=True))
        for row in rows:
            mixing = self._mixing[row].items()
            self._mixing[row] = {beside[at]: factor * math.sqrt(correlation) for at, factor in mixing}
            self._mixing[row] |= {at: factor * math.sqrt(1 - correlation) for at, factor in mixing}
        self.__dict__.pop("_plan", None)

    def mixing(self, row: int) -> dict[int, float]:
        """The row's standard normal image, as a factor on each dimension."""
        return self._mixing.get(row, {})

    def derive(self, count: int, function: Callable[[Array], Array]) -> range:
        """Rows that `function` computes from the values of earlier rows."""
        first = len(self.variables)
        for _ in range(count):
            self.constant(0.0)
        self._derived.append((range(first, first + count), function))
        return self._derived[-1][0]

    def values(self, normals: Array, spare_rows: int = 0) -> Array:
        """(dimension, sample) to (row, sample), with room for further rows below."""
        if self.updates:
            normals = normals.copy()
            for update in self.updates:
                update(normals)
        plan = self._plan
        values = np.empty((len(self.variables) + spare_rows, normals.shape[1]))
        own = np.add(plan.matrix @ normals, plan.offsets, out=values[: len(self.variables)])
        own[plan.lognormal] = np.exp(own[plan.lognormal])
        for row in plan.others:
            own[row] = self.variables[row].distribution.from_normal(own[row])
        np.maximum(own, plan.floors, out=own)
        return self.complete(values)

    def at_means(self, samples: int = 1) -> Array:
        means = np.array([[variable.distribution.mean] for variable in self.variables])
        return self.complete(np.repeat(means, samples, axis=1))

    def complete(self, values: Array) -> Array:
        """Computes the derived rows of (row, sample) `values` in place; needed again after others change."""
        for rows, function in self._derived:
            values[rows.start : rows.stop] = function(values)
        return values

    def _new_row(self, variable: Variable) -> int:
        self.__dict__.pop("_plan", None)
        self.variables.append(variable)
        return len(self.variables) - 1

    @cached_property
    def _plan(self) -> "_Plan":
        return _Plan(self.variables, self._mixing, self.dimension)


class _Plan:
    """Normal and lognormal variables, which are nearly all, take one sparse product between them."""

    def __init__(
        self, variables: list[Variable], mixing: dict[int, dict[int, float]], dimension: int
    ) -> None:
        self.lognormal = np.flatnonzero([isinstance(entry.distribution, Lognormal) for entry in variables])
        self.others: list[int] = []
        self.floors = np.array([[variable.floor] for variable in variables])
        self.offsets = np.zeros((len(variables), 1))
        scales = np.ones(len(variables))
        for row, variable in enumerate(variables):
            law = variable.distribution
            if isinstance(law, Lognormal):
                self.offsets[row], scales[row] = law.mu, law.sigma
            elif isinstance(law, Normal | Fixed):
                self.offsets[row], scales[row] = law.mean, law.sd
            else:
                self.others.append(row)
        entries = [(row, *entry) for row, factors in mixing.items() for entry in factors.items()]
        rows, columns, factors = np.array(entries).reshape(-1, 3).T
        at = rows.astype(int), columns.astype(int)
        self.matrix = sparse.csr_array((factors * scales[at[0]], at), shape=(len(variables), dimension))
