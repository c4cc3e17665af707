"""The loads that break a sampled roof in one year, found along rays by Newton's method.

The checks are all but linear in the loads, so the tangent plane at a ray's breaking load stands for the
failure near that ray. `year_chance` integrates the loads' distributions beyond the planes.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from solver.life.sampling.year_loads import Ray, YearLoads
from solver.probability.distributions import Array

_NEAR = 0.08  # of utilisation: the error of a tangent taken so near to 1 is of the second order
_MOST_STEPS = 14
_FIRST_GUESS = 3.5  # a standard normal value
_STEP = 1e-4  # of a load's size, and of kmod
_CLEARLY = 0.5  # in ln of strength: beyond all that load duration can change


@dataclass(frozen=True, eq=False)
class LoadPlanes:
    """A sample fails under a ray's leader where slopes · loads > limit."""

    rays: tuple[Ray, ...]
    slopes: Array  # (ray, load, sample)
    limits: Array  # (ray, sample)
    roots: Array  # (ray, sample): the breaking load times the ray's sign
    permanent: Array  # (check, sample): ln of the factor on kmod at which the permanent actions break it
    solves: int

    def without(self, ray: Ray) -> "LoadPlanes":
        kept = [at for at, own in enumerate(self.rays) if own != ray]
        rays = tuple(self.rays[at] for at in kept)
        return replace(
            self, rays=rays, slopes=self.slopes[kept], limits=self.limits[kept], roots=self.roots[kept]
        )

    def weakened(self, factor: float) -> "LoadPlanes":
        """Those of a roof whose utilisations are so many times higher."""
        return replace(self, limits=self.limits - (1 - 1 / factor))


class BreakingLoads:
    """`chosen` gives the rays that are followed, each with the numbers of its leader's cases that count."""

    def __init__(self, loads: YearLoads, chosen: Mapping[Ray, tuple[int, ...]]) -> None:
        self.loads, self.chosen, self.rays = loads, dict(chosen), tuple(chosen)
        # Each ray has an output at its point, and one for a small step in each load that acts with it.
        moves = [
            (number, load)
            for number, ray in enumerate(self.rays)
            for load in (-1, ray.leader, *loads.companions_of[ray.leader])
        ]
        self._ray_of, self._moved = np.array(moves, dtype=np.intp).reshape(-1, 2).T
        self._pushed = np.array([ray.load for ray in self.rays], dtype=np.intp)
        self._is_leading = np.array([ray.load == ray.leader for ray in self.rays], dtype=bool)[:, None]
        self._signs = np.array([ray.sign for ray in self.rays])[:, None]
        self._near, self._far = np.array([loads.reach(ray) for ray in self.rays]).reshape(-1, 2).T[:, :, None]
        self._steps = _STEP * np.array([load.law.sd or abs(load.law.mean) or 1.0 for load in loads.loads])
        # A step aims a little beyond the root, to stay on the plane of a part that has next to no strength.
        self._overshoots = 50 * self._steps[self._pushed, None]
        outputs = [
            [loads.cases[self.rays[at].leader][case] for case in chosen[self.rays[at]]] for at, _ in moves
        ]
        for case in loads.permanent:
            outputs += [[case], [replace(case, kmod=case.kmod * math.exp(-_STEP))]]
        self._schedule = loads.schedule(outputs) if outputs else None
        self.solves = sum(map(len, outputs))  # in one step

    def planes(self, values: Array, years: Array, guess: Array | None = None) -> LoadPlanes:
        """For (row, sample) values, each in its own year. `guess` is as `LoadPlanes.roots`."""
        count, rays = values.shape[1], len(self.rays)
        if guess is None:
            first = [ray.sign * self.loads.loads[ray.load].at(ray.sign * _FIRST_GUESS) for ray in self.rays]
            guess = np.repeat(np.array(first)[:, None], count, axis=1)
        roots, slopes = np.clip(guess, self._near, self._far), np.zeros((rays, len(self._steps), count))
        limits, permanent = np.zeros((rays, count)), np.zeros((len(self.loads.permanent), count))
        safe, broken = np.full((rays, count), -np.inf), np.full((rays, count), np.inf)
        active, solves = np.arange(count if self._schedule else 0), 0
        for step in range(_MOST_STEPS):
            if not len(active):
                break
            here, own = roots[:, active], values if step == 0 else values.take(active, axis=1)
            used, slope, limits[:, active], permanent[:, active] = self._tangents(own, years[active], here)
            slopes[:, :, active], solves = slope, solves + self.solves * len(active)
            rise = self._signs * slope[np.arange(rays), self._pushed]
            fails, falls = used > 1, rise < 0
            # Failing on both sides of the least utilisation, or at the far end, it fails under any load.
            always_fails = fails & falls & (np.isfinite(broken[:, active]) | (here >= self._far))
            is_beyond = fails & ~falls
            low = safe[:, active] = np.where(fails, safe[:, active], here)
            high = broken[:, active] = np.where(is_beyond, here, broken[:, active])
            newton = np.where(falls, np.inf, here + (1 - used) / np.maximum(rise, 1e-200))
            is_met = (np.abs(used - 1) < _NEAR) & (rise > 0) | (np.abs(newton - here) < 3 * self._overshoots)
            is_done = is_met | always_fails | np.where(is_beyond, here <= self._near, here >= self._far)
            newton += self._overshoots
            # A slack member makes the utilisation jump; then only the bracket helps.
            halved = (np.maximum(low, self._near) + np.minimum(high, self._far)) / 2
            is_inside = is_met | ((newton > low) | np.isinf(low)) & ((newton < high) | np.isinf(high))
            roots[:, active] = np.clip(np.where(is_inside, newton, halved), self._near, self._far)
            is_jump = ~is_done & (high - low < 3 * self._overshoots if step + 1 < _MOST_STEPS else True)
            ray, sample = np.nonzero(is_jump | always_fails)
            slopes[ray, :, active[sample]] = 0.0
            slopes[ray, self._pushed[ray], active[sample]] = self._signs[ray, 0] * is_jump[ray, sample]
            limits[ray, active[sample]] = np.where(is_jump, halved, -1.0)[ray, sample]
            is_open = ~is_done & ~is_jump
            is_lost = always_fails | is_beyond & (here <= self._near) & self._is_leading
            goes_on = is_open.any(axis=0) & ~is_lost.any(axis=0)
            roots[:, active] = np.where(~is_open & goes_on, here, roots[:, active])
            active = active[goes_on]
        return LoadPlanes(self.rays, slopes, limits, roots, permanent, solves)

    def _tangents(self, values: Array, years: Array, places: Array) -> tuple[Array, Array, Array, Array]:
        """At these (ray, sample) places: the utilisation, its plane's slopes and limit, and `permanent`."""
        assert self._schedule
        moves, is_step = np.arange(len(self._moved)), self._moved >= 0
        points = self.loads.typical_points(self._schedule.outputs, values.shape[1])
        points[moves, self._pushed[self._ray_of]] = (self._signs * places)[self._ray_of]
        steps = self._steps[self._moved[is_step], None]
        points[moves[is_step], self._moved[is_step]] += steps
        found = self.loads.utilisations(values, years, self._schedule, points)
        used, ray_of = found[moves[~is_step]], self._ray_of[is_step]
        slopes = np.zeros((len(self.rays), *points.shape[1:]))
        slopes[ray_of, self._moved[is_step]] = (found[moves[is_step]] - used[ray_of]) / steps
        limits = 1 - used + (slopes * points[moves[~is_step]]).sum(axis=1)
        plain, weaker = (np.log(np.maximum(found[len(moves) + at :: 2], 1e-30)) for at in (0, 1))
        power = (weaker - plain) / _STEP
        # Steel, a lost section and a mechanism owe nothing to kmod.
        unmoved = np.where(plain > 0, np.maximum(plain, _CLEARLY), np.minimum(plain, -_CLEARLY))
        return used, slopes, limits, np.where(power > 0.5, plain / np.maximum(power, 0.5), unmoved)
