"""A sampled roof's chance of failing in one year: the loads' distributions, integrated beyond its planes.

Each annual maximum is integrated exactly. The companion values, which all leaders of a year share, are
integrated on a randomly shifted lattice that reaches into their upper tails.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import special

from solver.life.sampling.breaking import LoadPlanes
from solver.life.sampling.year_loads import FARTHEST, YearLoads
from solver.probability.distributions import Array, Indices

MOST_COMPANIONS = 4  # with more, these lattices are too coarse

# By the number of companions: the points, and the generator of a Korobov lattice that spreads them well.
_LATTICES = ((1, 0), (13, 0), (34, 13), (79, 23), (251, 30))
_SHIFT, _SPREAD = 0.9, 1.5  # of the normal density that the points follow
_RULES = 128
_AT_ONCE = 40_000  # numbers; they stay in the processor's cache

_Single = NDArray[np.float32]


class YearChance:
    """Each sample has a number, which picks one of several independently shifted lattices."""

    def __init__(self, loads: YearLoads, random: np.random.Generator) -> None:
        self._loads, count = loads, len(loads.companions)
        size, generator = _LATTICES[count]
        lattice = np.outer(generator ** np.arange(count), np.arange(size)) % size / size
        even = special.ndtri(np.maximum((lattice[:, None] + random.random((count, _RULES, 1))) % 1, 1e-12))
        normals = _SHIFT + _SPREAD * even
        weights = np.exp((even**2 - normals**2).sum(axis=0) / 2)
        self._weights = (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32)
        points = [
            loads.loads[at].law.from_normal(own) for at, own in zip(loads.companions, normals, strict=True)
        ]
        self._points = np.array(points, dtype=np.float32).reshape(count, _RULES, size)

    def __call__(self, planes: LoadPlanes, numbers: Indices) -> Array:
        """Of a failure under any variable action, by sample."""
        chances, step = np.empty(len(numbers)), _AT_ONCE // self._weights.shape[1]
        for first in range(0, len(numbers), step):
            part = slice(first, first + step)
            rules = numbers[part] % _RULES
            fails = np.zeros_like(self._weights[rules])
            for below, above in self._tails(planes, part, rules):
                own = np.minimum(below + above, 1)
                fails += own - fails * own
            chances[part] = np.einsum("ij,ij->i", fails, self._weights[rules])
        return np.minimum(chances, 1.0)

    def failing_loads(self, planes: LoadPlanes, numbers: Indices, random: np.random.Generator) -> Array:
        """(load, sample): a year's loads, drawn given that they lie beyond a plane."""
        rules, samples, leaders = numbers % _RULES, np.arange(len(numbers)), len(self._loads.leaders)
        below, above = np.zeros((2, leaders, *self._weights[rules].shape))
        for leader, tails in enumerate(self._tails(planes, slice(None), rules)):
            below[leader], above[leader] = tails
        fails = np.minimum(below + above, 1)
        # By the first leader that fails: those before it stand, and those after it are free.
        firsts = fails * np.cumprod(np.vstack([np.ones_like(fails[:1]), 1 - fails[:-1]]), axis=0)
        sums = (firsts * self._weights[rules]).transpose(1, 0, 2).reshape(len(numbers), -1).cumsum(axis=1)
        picked = (sums < random.random((len(numbers), 1)) * sums[:, -1:]).sum(axis=1)
        first, point = np.divmod(picked, self._weights.shape[1])
        loads = np.empty((len(self._loads.loads), len(numbers)))
        loads[leaders:] = self._points[:, rules, point]
        for leader in range(leaders):
            high, fail = above[leader, samples, point], fails[leader, samples, point]
            even = random.random(len(numbers))
            exceedance = np.where(leader < first, high + even * (1 - fail), even)
            beyond = even * fail
            exceedance = np.where(
                leader == first, np.where(beyond < high, beyond, 1 - fail + beyond), exceedance
            )
            normals = np.clip(-special.ndtri(np.clip(exceedance, 0, 1)), -2 * FARTHEST, 2 * FARTHEST)
            loads[leader] = self._loads.loads[leader].law.from_normal(normals)
        return loads

    def _tails(
        self, planes: LoadPlanes, part: slice, rules: Indices
    ) -> list[tuple[_Single | float, _Single]]:
        """For each leader, by (sample, point): the chance that its maximum is too small, and too large."""
        loads, points, tails = self._loads, self._points[:, rules], []
        for leader, load in enumerate(loads.loads[: len(loads.leaders)]):
            lower: _Single | None = None
            upper = np.full((len(rules), 1), 1e30, dtype=np.float32)
            for number in (at for at, ray in enumerate(planes.rays) if ray.leader == leader):
                slopes = planes.slopes[number, :, part]
                least = 1e-9 / (load.law.sd or abs(load.law.mean) or 1.0)
                rise = np.where(np.abs(slopes[leader]) < least, least, slopes[leader])
                bound = _single(planes.limits[number, part] / rise)
                for at in loads.companions_of[leader]:
                    bound = bound - _single(slopes[at] / rise) * points[at - len(loads.leaders)]
                if (falls := rise < 0).any():
                    lower = np.maximum(
                        -1e30 if lower is None else lower, np.where(falls[:, None], bound, -1e30)
                    )
                    bound[falls] = 1e30
                upper = np.minimum(upper, bound)
            tails.append(
                (0.0 if lower is None else load.law.non_exceedance(lower), load.law.exceedance(upper))
            )
        return tails


def _single(column: Array) -> _Single:
    return np.clip(column, -1e30, 1e30).astype(np.float32)[:, None]
