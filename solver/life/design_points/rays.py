"""Many design points of one year at once, by turning rays from the origin towards the nearest failure.

A ray finds the boundary by bracketing, so neither a lag's zero gradient nor a rotten section's steep one
leads it astray.
"""

import numpy as np

from solver.life.model import Lifetime, as_outputs
from solver.probability.bracket import Bracket
from solver.probability.distributions import Array, Flags, Indices
from solver.probability.working import Working
from solver.structure.model import BLOCK, Schedule
from solver.structure.modes import MECHANISM, Mode

REACH = 10.0  # no ray looks beyond this β
WIDE_RADII = np.array([0.0, 1.5, 3.0, 4.0, 5.0, 6.0, 7.0, 8.5, REACH])  # that bracket a first failure

GRADIENT_STEP = 0.02
_SECONDS_PER_BATCH = 0.04
_REMEMBERED = 4  # cases of one target
_LOW_UTILISATION = 0.1


class YearMargins:
    """A target is one of the frame's places under one leading action: leader × places + place.

    Each target remembers the few of its leader's cases that have governed it. A search moves under those
    alone, and tries all again wherever it stops. With `is_plain` the permanent actions meet the plain kmod,
    as they do without credit for having stood.
    """

    def __init__(self, model: Lifetime, year: int, is_plain: bool = False) -> None:
        self.model, self.year, self.frame = model, year, model.frame_in(year)
        self.leaders = model.leaders(year)
        cases = [
            model.plain_cases(year) if is_plain and not name else model.cases(year, leader=name)
            for name in self.leaders
        ]
        self._firsts = np.cumsum([0, *map(len, cases)])
        self._all = self.frame.schedule(as_outputs(cases))
        self._known = np.zeros((len(cases) * len(self.frame.places), _REMEMBERED), dtype=np.intp)
        self._counts = np.zeros(len(self._known), dtype=np.intp)
        for leader, own in enumerate(cases):
            if len(own) <= _REMEMBERED:
                rows = slice(leader * len(self.frame.places), (leader + 1) * len(self.frame.places))
                self._known[rows] = self._firsts[leader] + np.arange(_REMEMBERED) % len(own)
                self._counts[rows] = len(own)
        is_linear = [not one.kind.by_strength and one.kind is not MECHANISM for one in self.frame.places]
        self._is_linear = np.tile(is_linear, len(self.leaders))
        self.solves = 0

    def mode_of(self, target: int) -> Mode:
        return self.frame.places[target % len(self.frame.places)].mode

    def of_all(self, points: Array, are_close: bool = False) -> Working[Array]:
        """(point, dimension) to (point, target). Points that `are_close` take the first one's worst cases."""
        schedule, parts = self._all, []
        if are_close and len(schedule) > _REMEMBERED * len(self.leaders):
            used = self._each(self.model.values_at(points[:1]), np.arange(len(schedule)))[:, :, 0]
            ends = zip(self._firsts, self._firsts[1:], strict=False)
            rows = np.unique([first + used[first:end].argmax(axis=0) for first, end in ends])
            schedule = schedule.only(rows)
        for part in self._batches(len(points), len(schedule)):
            used = self._solve(self.model.values_at(points[part]), schedule)
            parts.append(_margin(used.reshape(len(self._known), -1).T, self._is_linear))
            yield
        return np.concatenate(parts)

    def along(self, directions: Array, targets: Indices, radii: Array) -> Working[Array]:
        """Each ray's own margin at its (ray, step) radii, under the cases known to govern it."""
        if (new := np.flatnonzero(self._counts[targets] == 0)).size:
            yield from self.learn(directions[new] * radii[new, -1:], targets[new])
        rays, flat = np.repeat(np.arange(len(targets)), radii.shape[1]), radii.ravel()
        margins = np.empty(len(rays))
        for part in self._batches(len(rays), _REMEMBERED):
            margins[part] = self._own(directions[rays[part]] * flat[part, None], targets[rays[part]])
            yield
        return margins.reshape(radii.shape)

    def to_failure(self, directions: Array, targets: Indices, radii: Array) -> Working[Bracket]:
        """Brackets each ray's first failure among its (ray, step) `radii`, and narrows that to a fifth."""
        rough = Bracket.on_grid(radii, (yield from self.along(directions, targets, radii)))
        meets = rough.meets
        return rough.narrowed(
            (yield from self.along(directions[meets], targets[meets], rough.inner_steps(5)))
        )

    def at(self, points: Array, targets: Indices) -> Working[Array]:
        """Each point's own margin, under all cases."""
        yield from self.learn(points, targets)
        return (yield from self.along(points, targets, np.ones((len(points), 1))))[:, 0]

    def gradients(self, points: Array, targets: Indices, free: Flags) -> Working[tuple[Array, Array]]:
        """The margin at each point under all cases, and its gradient in that point's `free` dimensions."""
        here = yield from self.at(points, targets)
        rays, dimensions = np.nonzero(free)
        slopes = np.zeros_like(points)
        for part in self._batches(len(rays), _REMEMBERED):
            ray, dimension = rays[part], dimensions[part]
            moved = points[ray]
            moved[np.arange(len(ray)), dimension] += GRADIENT_STEP
            slopes[ray, dimension] = (self._own(moved, targets[ray]) - here[ray]) / GRADIENT_STEP
            yield
        return here, slopes

    def learn(self, points: Array, targets: Indices) -> Working[bool]:
        """Tries all cases at each target's point. Returns whether one governs that was not known."""
        (leaders, columns), is_new = np.divmod(targets, len(self.frame.places)), False
        for leader in np.intersect1d(leaders, np.flatnonzero(np.diff(self._firsts) > _REMEMBERED)):
            rays, cases = np.flatnonzero(leaders == leader), np.arange(*self._firsts[leader : leader + 2])
            for own in (rays[part] for part in self._batches(len(rays), len(cases))):
                used = self._each(self.model.values_at(points[own]), cases)[
                    :, columns[own], np.arange(len(own))
                ]
                for target, by_case in zip(targets[own].tolist(), used.T, strict=True):
                    is_new |= self._remember(target, by_case, cases)
                yield
        return is_new

    def _remember(self, target: int, used: Array, cases: Indices) -> bool:
        """The newest stands first, and the oldest makes room."""
        count, known = self._counts[target], self._known[target]
        if count and used[known - cases[0]].max() >= used.max() * (1 - 1e-9):
            return False
        known[:] = [cases[used.argmax()], *known[:-1]] if count else cases[used.argmax()]
        self._counts[target] = min(count + 1, _REMEMBERED)
        return True

    def _own(self, points: Array, targets: Indices) -> Array:
        """One solution serves points under different cases: their factors and kmod are rows of values."""
        count = int(self._counts[targets].max())
        values = self.model.values_at(points, count * self._all.rows_per_case)
        used = self._solve(values, self._all.by_sample(values, self._known[targets].T[:count]))
        own = used[0, targets % len(self.frame.places), np.arange(len(points))]
        return _margin(own, self._is_linear[targets])

    def _each(self, values: Array, rows: Indices) -> Array:
        """(case, column, point)."""
        return self._solve(values, self._all.apart(rows))

    def _batches(self, points: int, cases: int) -> list[slice]:
        size = max(int(_SECONDS_PER_BATCH / self.model.cost(cases + 2)), BLOCK)
        return [slice(first, first + size) for first in range(0, points, size)]

    def _solve(self, values: Array, schedule: Schedule) -> Array:
        self.solves += values.shape[1] * len(schedule)
        return self.frame.by_place(values, schedule)


def _margin(utilisation: Array, is_linear: Flags) -> Array:
    """-ln u is nearly linear in lognormal strengths; its tangent carries it on through u = 0."""
    high = np.maximum(utilisation, _LOW_UTILISATION)
    return np.where(is_linear, 1 - utilisation, (high - utilisation) / _LOW_UTILISATION - np.log(high))


def linearised(points: Array, margins: Array, slopes: Array) -> tuple[Array, Array]:
    """The direction and distance of the tangent plane's nearest point: a step of Hasofer and Lind."""
    steepness = np.maximum(np.linalg.norm(slopes, axis=1), 1e-12)
    return -slopes / steepness[:, None], (margins - (slopes * points).sum(axis=1)) / steepness


def unit(vectors: Array) -> Array:
    """Each of the `vectors`, along the last axis, scaled to a length of 1."""
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12)
