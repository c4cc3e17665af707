"""Which of a year's combinations can break the roof first: all are tried, and those that add to pf kept."""

import numpy as np

from solver.life.sampling.breaking import BreakingLoads, LoadPlanes
from solver.life.sampling.year_chance import YearChance
from solver.life.sampling.year_loads import Ray, YearLoads
from solver.probability.distributions import Array

_WORTH_KEEPING = 6e-4  # of the failures, over all years
_MOST_ADDED = 40  # to one ray at a time


def screened(
    breaker: BreakingLoads, chance: YearChance, values: Array, years: Array, weights: Array
) -> tuple[BreakingLoads, int]:
    """The breaker with what it misses on these samples, and the solutions that this took.

    `weights` are the samples' parts in the failures, and add up to 1 over all that the run will meet.
    `values` are (row, sample), and `years` has each sample's own year.
    """
    loads, solves, known_rays = breaker.loads, 0, breaker.rays
    planes = breaker.planes(values, years)
    heavy, light = ([ray for ray in loads.leading_rays() if ray.sign == sign] for sign in (1, -1))
    for rays in (heavy, light, loads.companion_rays()):
        if not rays:
            continue
        reached = [_reached(loads, planes, ray) for ray in rays]
        tails, spent = _tails(loads, rays, reached, values, years)
        known = [_tail(loads, ray, place) for ray, place in zip(rays, reached, strict=True)]
        counted = chance(planes, np.arange(len(years)))
        whole = np.max([counted, *(own.max(axis=0) for own in tails)], axis=0)
        worth, chosen = weights * (1 - counted) / np.maximum(whole, 1e-30), dict(breaker.chosen)
        for ray, own, seen in zip(rays, tails, known, strict=True):
            for _ in range(_MOST_ADDED):
                gains = np.maximum(own - seen, 0) @ worth
                gains[list(chosen.get(ray, ()))] = 0
                if gains.max() < _WORTH_KEEPING:
                    break
                chosen[ray] = (*chosen.get(ray, ()), int(gains.argmax()))
                seen = np.maximum(seen, own[gains.argmax()])
        solves += planes.solves + spent
        if chosen != breaker.chosen:
            breaker = BreakingLoads(loads, dict(sorted(chosen.items())))
            planes = breaker.planes(values, years)
    # A large companion breaks the roof under every leader, so one leader's ray may add nothing to another's.
    samples = np.arange(len(years))
    counted, chosen = chance(planes, samples), dict(breaker.chosen)
    worth = weights / np.maximum(counted, 1e-30)
    for ray in sorted(set(chosen).difference(known_rays), key=lambda ray: (ray.load == ray.leader, ray)):
        left = chance(planes.without(ray), samples)
        if (counted - left) @ worth < _WORTH_KEEPING / 2:
            planes, counted = planes.without(ray), left
            del chosen[ray]
    return breaker if chosen == breaker.chosen else BreakingLoads(loads, chosen), solves


def _reached(loads: YearLoads, planes: LoadPlanes, ray: Ray) -> Array:
    """Where the ray first meets a known plane, as its load times its sign; infinite where it meets none."""
    near, far = loads.reach(ray)
    own = [at for at, known in enumerate(planes.rays) if known.leader == ray.leader]
    start = loads.typical.copy()
    start[ray.load] = ray.sign * near
    left = planes.limits[own] - start @ planes.slopes[own]
    rise = np.maximum(ray.sign * planes.slopes[own, ray.load], 1e-200)
    met = (near + np.maximum(left, 0) / rise).min(axis=0, initial=np.inf)
    return np.where(met > far, np.inf, met)


def _tails(
    loads: YearLoads, rays: list[Ray], reached: list[Array], values: Array, years: Array
) -> tuple[list[Array], int]:
    """For each ray, by (case, sample): the chance of a load that breaks it before a known plane does."""
    points = loads.typical_points(2 * len(rays), len(years))
    outputs, point_of, ends = [], [], []
    for number, (ray, place) in enumerate(zip(rays, reached, strict=True)):
        near, far = loads.reach(ray)
        end = np.minimum(place, far)
        ends.append((near + 0.4 * (end - near) * (place < far), end))
        for side in (0, 1):
            points[2 * number + side, ray.load] = ray.sign * ends[-1][side]
            outputs += [[case] for case in loads.cases[ray.leader]]
            point_of += [2 * number + side] * len(loads.cases[ray.leader])
    found = loads.utilisations(values, years, loads.schedule(outputs, point_of), points)
    tails, first = [], 0
    for ray, (begin, end) in zip(rays, ends, strict=True):
        count = len(loads.cases[ray.leader])
        light, heavy = found[first : first + 2 * count].reshape(2, count, -1)
        root = end - (heavy - 1) / np.maximum(heavy - light, 1e-9) * (end - begin)
        tails.append(_tail(loads, ray, np.where(heavy > 1, np.maximum(root, loads.reach(ray)[0]), np.inf)))
        first += 2 * count
    return tails, found.size


def _tail(loads: YearLoads, ray: Ray, places: Array) -> Array:
    law, is_met = loads.loads[ray.load].law, np.isfinite(places)
    tails = np.zeros(places.shape)
    beyond = law.exceedance if ray.sign > 0 else law.non_exceedance
    tails[is_met] = beyond(ray.sign * places[is_met]) if law.sd else 1.0
    return tails
