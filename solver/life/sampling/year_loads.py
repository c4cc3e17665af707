"""One year's variable actions as a few random loads, and the utilisations at any values of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solver.life.model import Lifetime
from solver.probability.distributions import Array, Distribution
from solver.structure.model import Case, Schedule

FARTHEST = 9.0  # no load is followed beyond this standard normal value

_TYPICAL, _LIGHTEST = 0.5, -2.5  # standard normal values


@dataclass(frozen=True)
class Load:
    """An annual maximum or a companion value. One draw drives all its rows; its value is the first one's."""

    rows: tuple[int, ...]
    laws: tuple[Distribution, ...]
    dimension: int | None  # none if it is a plain number

    @property
    def law(self) -> Distribution:
        return self.laws[0]

    def at(self, normal: float) -> float:
        """Its value at the fractile of this standard `normal` value."""
        return float(self.law.from_normal(np.array([normal]))[0])

    def row_values(self, value: Array) -> list[Array]:
        if len(self.rows) == 1:
            return [value]
        normal = np.clip(self.law.to_normal(value), -2 * FARTHEST, 2 * FARTHEST)
        return [value, *(law.from_normal(normal) for law in self.laws[1:])]


class Ray(NamedTuple):
    """Under one leader, one load grows (`sign` 1) or shrinks (-1) while the others stay typical."""

    leader: int
    load: int
    sign: float


class YearLoads:
    """Serves all years that have the frame and the actions of `year`.

    Leader i has load i; the random companion values follow. Cases are dated 0, for each sample has its year.
    """

    def __init__(self, model: Lifetime, year: int) -> None:
        self.structure = model.frame_in(year)
        self.leaders = [name for name in model.leaders(year) if name]
        self.cases = [
            [replace(case, year=0) for case in model.cases(year, leader=name)] for name in self.leaders
        ]
        checks = model.permanent_checks(year)
        self.permanent = [replace(model.permanent_case(year, one.actions), year=0) for one in checks]
        inputs, yearly = model.inputs, set(model.yearly_rows)
        used = [yearly & {row for case in own for row in case.factors.values()} for own in self.cases]
        by_key: dict[str, list[int]] = {}
        for name in self.leaders:
            row = model.leading_row(year, name)
            by_key[inputs.variables[row].key] = [row]
        for row in sorted(set().union(*used)):
            variable = inputs.variables[row]
            if variable.is_random and row not in by_key.setdefault(variable.key, []):
                by_key[variable.key].append(row)
        self.loads = [
            Load(
                tuple(rows),
                tuple(inputs.variables[row].distribution for row in rows),
                next(iter(inputs.mixing(rows[0])), None),
            )
            for rows in by_key.values()
        ]
        self.companions = range(len(self.leaders), len(self.loads))
        self.companions_of = [[at for at in self.companions if self.loads[at].rows[0] in own] for own in used]
        self.typical = np.array([load.at(_TYPICAL) for load in self.loads])
        self._rows = [row for load in self.loads for row in load.rows]
        self._first_spare = len(inputs.variables)

    def leading_rays(self) -> list[Ray]:
        """A light year may be the dangerous one, where the action can reverse or no case leaves it out."""
        rays = []
        for leader, load in enumerate(self.loads[: len(self.leaders)]):
            law = load.law
            can_be_light = law.sd > 0 and (not self.permanent or law.fractile(1e-6) < -abs(law.mean))
            rays += [Ray(leader, leader, sign) for sign in ((1.0, -1.0) if can_be_light else (1.0,))]
        return rays

    def companion_rays(self) -> list[Ray]:
        return [
            Ray(leader, load, sign)
            for leader, own in enumerate(self.companions_of)
            for load in own
            for sign in ((1.0, -1.0) if self.loads[load].at(-FARTHEST / 2) < 0 else (1.0,))
        ]

    def reach(self, ray: Ray) -> tuple[float, float]:
        """Where a ray begins and ends, as its load times its sign. It does not pass through 0."""
        load = self.loads[ray.load]
        near = ray.sign * (
            load.at(ray.sign * _LIGHTEST) if ray.load == ray.leader else self.typical[ray.load]
        )
        is_away_from_zero = ray.sign * load.at(0) > 0
        return max(near, 0.0) if is_away_from_zero else near, ray.sign * load.at(ray.sign * FARTHEST)

    def schedule(self, outputs: Sequence[Iterable[Case]], points: Sequence[int] | None = None) -> Schedule:
        """Each output takes the worst of its cases at one point of loads: its own, unless `points` says."""
        cases = []
        for output, own in enumerate(outputs):
            first = self._first_spare + len(self._rows) * (output if points is None else points[output])
            moved = {row: first + at for at, row in enumerate(self._rows)}
            for case in own:
                factors = {pattern: moved.get(row, row) for pattern, row in case.factors.items()}
                cases.append(Case(output, case.year, case.kmod, factors))
        return self.structure.schedule(cases)

    def utilisations(
        self, values: Array, years: Array, schedule: Schedule, points: Array, by_mode: bool = False
    ) -> Array:
        """`values` are (row, sample), `years` (sample) and `points` (point, load, sample or 1)."""
        count = values.shape[1]
        extended = np.empty((self._first_spare + len(points) * len(self._rows), count))
        extended[: self._first_spare] = values[: self._first_spare]
        spare = extended[self._first_spare :].reshape(len(points), len(self._rows), count)
        rows = [row for at, load in enumerate(self.loads) for row in load.row_values(points[:, at])]
        for at, row in enumerate(rows):
            spare[:, at] = row
        return self.structure.utilisations(extended, schedule, years, by_mode)

    def typical_points(self, points: int, samples: int = 1) -> Array:
        return np.tile(self.typical[:, None], (points, 1, samples))


def loads_by_epoch(model: Lifetime) -> dict[range, YearLoads]:
    """Of the credited past, then of the forecast. Epochs of the same frame and actions share theirs."""
    known: dict[tuple[object, ...], YearLoads] = {}
    found = {}
    for epoch in (*model.epochs(model.stood), *model.epochs(model.years)):
        year = epoch[0]
        key = id(model.combinations(year)), *(check.actions for check in model.permanent_checks(year))
        found[epoch] = known[key] = known.get(key) or YearLoads(model, year)
    return found
