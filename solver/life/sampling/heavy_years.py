"""Every mode's utilisation as each leading action grows, and the ways in which weak timber raises it."""

from dataclasses import dataclass

import numpy as np

from solver.life.model import Lifetime
from solver.life.sampling.directions import Worsening, find_worsening
from solver.life.sampling.year_loads import YearLoads
from solver.probability.distributions import Array, Indices
from solver.probability.working import Working
from solver.structure.model import Case, Schedule

# Standard normal values of a leader.
_LEVELS = np.arange(0, 8.6, 0.5)
_ENDS = np.array([0.0, 4.5])  # where only these are solved, the others follow by a straight line in the load
_NEAR_THE_WORST = 0.9


class HeavyYears:
    """Each ray keeps the few cases that come near to every mode's worst, in the median roof of `year`.

    The levels run through all rays, and end with the permanent actions alone.
    """

    def __init__(self, model: Lifetime, loads: YearLoads, year: int) -> None:
        self.model, self.loads, self.rays, self._year = model, loads, loads.leading_rays(), year
        self.solves = 0
        self._cases = [self._worst_cases(number) for number in range(len(self.rays))]
        dimensions = [loads.loads[ray.load].dimension for ray in self.rays]
        alone = [0] * bool(loads.permanent)
        self.levels = np.concatenate([*(ray.sign * _LEVELS for ray in self.rays), alone])
        self.dimensions = np.array(
            [-1 if at is None else at for at in dimensions for _ in _LEVELS] + [-1] * len(alone)
        )
        self._plans = {len(levels): self._plan(levels) for levels in (_LEVELS, _ENDS, _ENDS[1:])}

    def ways(self, year: int) -> Working[Worsening]:
        """At the level of `ByLevel.severity`."""

        def utilisation(normals: Array) -> Array:
            return self._solve(self.model.inputs.values(normals), year, 1).max(axis=0)

        return find_worsening(self.model, self.loads.structure, utilisation)

    def solve(self, values: Array, year: int, is_fine: bool) -> "ByLevel":
        """The utilisations of (row, sample) `values` in `year`, level by level.

        With `is_fine` every level is solved, which a mode that starts only under a heavy load needs.
        """
        levels = _LEVELS if is_fine else _ENDS
        used = self._solve(values, year, len(levels))
        if self.loads.permanent:
            used[-1] /= min(check.ratio for check in self.model.permanent_checks(year))
        return ByLevel(self, levels, used)

    def values_at(self, number: int, levels: Array) -> Array:
        """The load of a ray at these levels."""
        return self.loads.loads[self.rays[number].load].law.from_normal(self.rays[number].sign * levels)

    def _plan(self, levels: Array) -> tuple[Schedule, Array]:
        points = self.loads.typical_points(len(self.rays) * len(levels) + 1)
        for number, ray in enumerate(self.rays):
            rows = slice(number * len(levels), (number + 1) * len(levels))
            points[rows, ray.load, 0] = self.values_at(number, levels)
        outputs = [own for own in self._cases for _ in levels]
        outputs += [self.loads.permanent] * bool(self.loads.permanent)
        return self.loads.schedule(outputs), points

    def _solve(self, values: Array, year: int, levels: int) -> Array:
        (schedule, points), years = self._plans[levels], np.full(values.shape[1], float(year))
        self.solves += len(years) * len(schedule)
        return self.loads.utilisations(values, years, schedule, points, by_mode=True)

    def _worst_cases(self, number: int) -> list[Case]:
        loads, ray, inputs = self.loads, self.rays[number], self.model.inputs
        cases, point = loads.cases[ray.leader], loads.typical_points(1)
        point[0, ray.load] = self.values_at(number, _ENDS[1:])
        schedule = loads.schedule([[case] for case in cases], [0] * len(cases))
        median, years = inputs.values(np.zeros((inputs.dimension, 1))), np.array([float(self._year)])
        used = loads.utilisations(median, years, schedule, point, by_mode=True)[:, :, 0]
        self.solves += len(cases)
        worst, reached, chosen = used.max(axis=0), np.zeros(used.shape[1]), list[int]()
        while (wanted := reached < _NEAR_THE_WORST * worst - 0.02).any() or not chosen:
            chosen.append(int(((used >= _NEAR_THE_WORST * worst)[:, wanted] @ worst[wanted]).argmax()))
            reached = np.maximum(reached, used[chosen[-1]])
        return [cases[at] for at in chosen]


@dataclass(frozen=True, eq=False)
class ByLevel:
    heavy: HeavyYears
    levels: Array  # those that were solved for each ray
    used: Array  # (each ray's levels and then the permanent actions alone, mode, point)

    def severity(self) -> Array:
        """(mode, point): one measure of how hard each mode is pressed."""
        return self._at(self.used, [_ENDS[-1:]] * len(self.heavy.rays)).max(axis=0)

    def by_level(self, modes: Indices, points: Indices) -> Array:
        """The utilisation of these pairs, by (level, pair)."""
        return self._at(self.used[:, modes, points], [_LEVELS] * len(self.heavy.rays))

    def borne(self) -> Array:
        """(mode, point): ln of the utilisation under the heaviest year that the past has likely brought."""
        heavy = self.heavy
        records = [
            max(heavy.model.heaviest_borne(heavy.loads.leaders[ray.leader]) - 0.4, 0.0) for ray in heavy.rays
        ]
        return log_of(self._at(self.used, list(np.array(records)[:, None])).max(axis=0))

    def _at(self, used: Array, wanted: list[Array]) -> Array:
        parts, count = [], len(self.levels)
        for number, levels in enumerate(wanted):
            solved, loads = self.heavy.values_at(number, self.levels), self.heavy.values_at(number, levels)
            after = np.clip(np.searchsorted(self.levels, levels), 1, count - 1)
            spans = solved[after] - solved[after - 1]
            shares = (loads - solved[after - 1]) / np.where(spans == 0, 1.0, spans)
            light, heavy = used[number * count + after - 1], used[number * count + after]
            parts.append(light + shares.reshape(-1, *[1] * (used.ndim - 1)) * (heavy - light))
        return np.concatenate([*parts, used[count * len(wanted) :]])


def log_of(utilisation: Array) -> Array:
    return np.log(np.maximum(utilisation, 1e-9))
