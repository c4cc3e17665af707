"""The density that is sampled: unit normals about the design points of all years, and about the origin."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, special

from solver.life.design_points.search import RoughPoint, YearSearch
from solver.life.model import Lifetime
from solver.life.sampling.scan import Scan
from solver.probability.distributions import Array, Indices

# The origin's share bounds every weight, and catches a likely failure that the search has missed.
DEFENSIVE_SHARE = 0.08
_KEPT_SHARE = 0.22  # of the first and of the last shares: a pilot sees too little to be trusted alone
_MOST_PER_YEAR = 400
_MOST_ADDED = 40
_MOST_MERGED = 1500
_LEAST_SHARE = 1e-3  # of the largest
_NEGLIGIBLE_PART = 1e-7
_CLOSE = 0.6
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True, eq=False)
class ImportanceDensity:
    """The first centre is the origin; with it alone, this is crude Monte Carlo."""

    centres: sparse.csr_array  # (centre, dimension): a failure needs few variables
    shares: Array
    prior: Array  # the shares before any pilot, of the centres that it had then

    @classmethod
    def crude(cls, dimension: int) -> "ImportanceDensity":
        return cls(sparse.csr_array((1, dimension)), np.ones(1), np.ones(1))

    @classmethod
    def around(cls, model: Lifetime, searches: list[YearSearch]) -> "ImportanceDensity":
        centres, shares = [np.zeros(model.inputs.dimension)], [0.0]
        for search in searches:
            points = search.points[:_MOST_PER_YEAR]
            # Flatter than the probabilities, since a design point's own is only a first guess.
            weights = special.softmax([0.6 * special.log_ndtr(-found.beta) for found in points] or [0.0])
            for found, weight in zip(points, weights, strict=False):
                own = [found.point, *_beyond_the_past(model, found, search.year)]
                centres += own
                shares += [weight / len(own)] * len(own)
        return cls._defended(*_merged(sparse.csr_array(np.array(centres)), np.array(shares)))

    @classmethod
    def from_scan(cls, scan: Scan, with_loads: bool) -> "ImportanceDensity":
        """`with_loads` shifts the shared year's leading action too."""
        centres, places = scan.centres, scan.places
        if with_loads:
            levels = np.rint(scan.heavy_years.sum(axis=1))
            leaders = (scan.heavy_years != 0) @ np.arange(centres.shape[1])
            centres = centres + scan.heavy_years
            places = np.column_stack([places, levels, leaders])
            places = np.unique(places, axis=0, return_inverse=True)[1].ravel()
        shares = np.bincount(places, scan.efforts).astype(float)
        firsts = np.unique(places, return_index=True)[1]
        kept = np.flatnonzero(shares > _LEAST_SHARE * shares.max(initial=0.0))
        centres = sparse.vstack(
            [sparse.csr_array((1, centres.shape[1])), centres[firsts[kept]]], format="csr"
        )
        shares = np.append(0.0, shares[kept]).astype(float)
        return cls._defended(*(_merged(centres, shares) if len(shares) < _MOST_MERGED else (centres, shares)))

    @classmethod
    def _defended(
        cls, centres: sparse.csr_array, shares: Array, prior: Array | None = None
    ) -> "ImportanceDensity":
        if not shares.any():
            return cls.crude(centres.shape[1])
        shares = shares / shares.sum() * (1 - DEFENSIVE_SHARE)
        shares[0] += DEFENSIVE_SHARE
        return cls(centres, shares, shares if prior is None else prior)

    def shift(self, normals: Array, picks: Array) -> Array:
        """Moves (dimension, sample) normals to the centres that uniform `picks` choose. Returns weights."""
        if len(self.shares) == 1:
            return np.ones(normals.shape[1])
        normals += self.centres[self._picked(picks)].toarray().T
        return 1 / (self.shares @ _density_ratios(self.centres, normals))

    def adapted(self, points: Array, weights: Array, chances: Array) -> "ImportanceDensity":
        """Learns from a pilot's (dimension, sample) points, and their (year, sample) chances of failing."""
        parts = chances[chances.any(axis=1)] * weights  # each sample's part in each year's probability
        if len(self.shares) == 1 or not parts.size:
            return self
        parts /= np.maximum(parts.sum(axis=1, keepdims=True), 1e-300)
        parts[parts < _NEGLIGIBLE_PART] = 0  # subnormal numbers are slow
        useful = np.flatnonzero(parts.any(axis=0))
        points, weights, parts = points[:, useful], weights[useful], parts[:, useful]
        ratios = _ratios_to_sampled(self.centres, points, weights)
        moved = self._moved_centres(points, ratios, parts)
        centres = sparse.vstack([self.centres, moved], format="csr")
        before, squares = np.pad(self.shares, (0, moved.shape[0])), parts**2
        ratios = np.vstack([ratios, _ratios_to_sampled(moved, points, weights)])
        shares = 0.5 * before + 0.5 / len(before)
        # Lowers the sum over the years of each relative variance squared, so that the worst years gain most.
        for _ in range(15):
            change = 1 / (np.maximum(shares, 1e-12).astype(np.float32) @ ratios).astype(float)
            pull = change**2 * ((squares @ change) @ squares)
            gains = ratios @ np.maximum(pull / pull.max(), 1e-12).astype(np.float32)
            shares *= (gains / (shares @ gains)) ** 0.6
            shares /= shares.sum()
        shares = (1 - 2 * _KEPT_SHARE) * shares + _KEPT_SHARE * before
        shares[: len(self.prior)] += _KEPT_SHARE * self.prior
        return self._defended(centres, shares, self.prior)

    def spread_evenly(self, normals: Array, random: Array) -> Array:
        """Returns `picks`, and redraws each sample's distance along its centre's direction, on one lattice.

        Those two decide most of a sample's part in pf. Each sample keeps its distribution, so nothing is
        biased, and the stated error claims none of the gain. `random` is two uniform numbers.
        """
        steps = np.arange(normals.shape[1])
        picks = (steps + random[0]) / len(steps)
        if len(self.shares) > 1:
            picked = self._picked(picks)
            lengths = np.sqrt(np.maximum(self.centres.power(2).sum(axis=1), 1e-24))
            directions = self.centres[picked].toarray().T / lengths[picked]
            wanted = special.ndtri(np.maximum((steps * _GOLDEN + random[1]) % 1, 1e-16))
            normals += directions * (wanted - np.einsum("ij,ij->j", directions, normals))
        return picks

    def _picked(self, picks: Array) -> Indices:
        return np.searchsorted(np.cumsum(self.shares[:-1]), picks)

    def _moved_centres(self, points: Array, ratios: NDArray[np.float32], parts: Array) -> sparse.csr_array:
        """The mean failure of each centre that matters, in the dimensions where the pilot is clear."""
        importance = (parts**2).sum(axis=1) @ parts
        totals = self.shares * (ratios @ importance)
        chosen = np.argsort(-totals)[:_MOST_ADDED]
        chosen = chosen[totals[chosen] > 1e-3 * totals.sum()]
        owned = ratios[chosen] * importance
        owned /= owned.sum(axis=1, keepdims=True)
        centres = self.centres[chosen].toarray()
        moves, noise = owned @ points.T - centres, np.sqrt((owned**2).sum(axis=1, keepdims=True))
        clear = np.sqrt(2 * np.log(len(points) + 1)) * noise
        return sparse.csr_array(centres + np.where(np.abs(moves) > clear, moves, 0.0))


def _merged(centres: sparse.csr_array, shares: Array) -> tuple[sparse.csr_array, Array]:
    """Neighbouring years find much the same points; each gives its share to the first one close by."""
    squares = centres.power(2).sum(axis=1)
    is_close = squares[:, None] + squares - 2 * (centres @ centres.T).toarray() < _CLOSE**2
    is_kept, merged = np.zeros(len(shares), dtype=bool), np.zeros(len(shares))
    for index in (0, *np.argsort(-shares[1:], kind="stable") + 1):
        close = np.flatnonzero(is_close[index] & is_kept)
        keeper = close[0] if len(close) else index
        is_kept[keeper] = True
        merged[keeper] += shares[index]
    return centres[np.flatnonzero(is_kept)], merged[is_kept]


def _ratios_to_sampled(centres: sparse.csr_array, points: Array, weights: Array) -> NDArray[np.float32]:
    return np.maximum(_density_ratios(centres, points) * weights, 1e-12).astype(np.float32)


def _density_ratios(centres: sparse.csr_array, points: Array) -> Array:
    """(centre, sample): each centre's density over the standard normal one."""
    exponents = centres @ points
    exponents -= 0.5 * centres.power(2).sum(axis=1)[:, None]
    return np.exp(exponents, out=exponents)


def _beyond_the_past(model: Lifetime, found: RoughPoint, year: int) -> list[Array]:
    """A roof that has stood for long fails only under more than it has borne: a second centre, out there."""
    leader = model.leaders(year)[found.target // len(model.frame_in(year).places)]
    if not leader or found.beta == 0:
        return []
    point = found.point.copy()
    for dimension in model.inputs.mixing(model.leading_row(year, leader)):
        load, record = point[dimension], model.heaviest_borne(leader)
        if 0 < load < record and load < found.beta - 0.01:
            point *= max(found.beta**2 - load * record, 0) / (found.beta**2 - load**2)
            point[dimension] = record
            return [point]
    return []
