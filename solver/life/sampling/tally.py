"""Running sums over weighted samples, and the probabilities that follow from them."""

from collections.abc import Iterable
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from solver.life.sampling.lives import Lives
from solver.life.simulation import Outcome
from solver.probability.distributions import Array, Indices
from solver.probability.estimate import Probability
from solver.structure.model import BLOCK

_BYTE_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0, bitorder="little").astype(float)


@dataclass(frozen=True)
class Tally:
    """The first axis holds Σx, Σx² and, for `annual` and `cumulative`, Σx·weight."""

    samples: int
    annual: Array  # (3, year)
    cumulative: Array
    regardless: Array  # (2, year): annual, survival aside
    survived: Array  # (2,)
    fell: Array
    by_mode: Array  # (2, year, each mode and then each item)
    governing: Array  # (year, mode)

    @classmethod
    def of_lives(cls, lives: Lives, weights: Array) -> "Tally":
        """`weights` has each sample's importance weight. Without modes: an audit finds those."""
        kept, none = weights * lives.stood, np.zeros(0)
        annual, cumulative, uncredited = (
            np.array([own @ weights, own**2 @ weights**2, own @ (weights * kept)])
            for own in (lives.annual, lives.cumulative, lives.uncredited)
        )
        survived, fell = (_moments(own).sum(axis=1) for own in (kept, weights * lives.fell))
        return cls(len(weights), annual, cumulative, uncredited[:2], survived, fell, none, none)

    @classmethod
    def of_outcome(cls, outcome: Outcome, weights: Array, item_of: Indices) -> "Tally":
        """`item_of` gives each mode's item."""
        years, modes = outcome.mode_bits.shape[1:]
        kept = weights * outcome.survived
        failing = np.flatnonzero(outcome.fails.any(axis=0))
        fails, own = outcome.fails[:, failing], kept[failing]
        # A failure counts until a year's own actions fail the roof anew, so each history counts once.
        counts = fails.astype(float)
        stands = outcome.stands[:, failing]
        for year in range(1, years if len(failing) else 0):
            counts[year] += counts[year - 1] * stands[year]
        row, sample = np.nonzero(fails)
        worst = row * modes + outcome.governing[row, failing[sample]].astype(int)
        annual = _moments(own) @ fails.T
        return cls(
            samples=len(weights),
            annual=annual[[0, 1, 1]],
            cumulative=np.array([counts @ own, counts**2 @ own**2, counts @ own**2]),
            regardless=_moments(weights) @ outcome.uncredited.T,
            survived=_moments(kept).sum(axis=1),
            fell=_moments(weights - kept).sum(axis=1),
            by_mode=_by_mode(outcome.mode_bits, kept, item_of),
            governing=np.bincount(worst, own[sample], years * modes).astype(float).reshape(years, modes),
        )

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(getattr(self, field.name) + getattr(other, field.name) for field in fields(self)))

    @property
    def survival(self) -> float:
        """From the rarer of the two outcomes, which is the better known."""
        fell = self.fell[0] / self.samples
        return float(1 - fell if fell < 0.5 and self.survived[0] else self.survived[0] / self.samples)

    def bound(self, unshifted: float) -> float:
        """What no failure among the survivors proves, at 95 %. Only the `unshifted` share of them counts."""
        return 3 / max(unshifted * self.samples * self.survival, 3)

    def uncredited(self) -> tuple[Array, Array]:
        """The annual pf, survival aside, and its CoV."""
        total, squares = self.regardless
        scatter = squares / np.maximum(total, 1e-150) ** 2
        return total / self.samples, np.sqrt(np.maximum(scatter - 1 / self.samples, 0))

    def ratio(self, sums: Array) -> tuple[Array, Array]:
        """pf and its CoV by the delta method, from `sums` such as `annual`, given that the roof has stood."""
        count, total = self.samples, np.maximum(sums[0], 1e-300)
        scatter = sums[1] / total / total
        survival = max(self.survival, 1e-300)
        with np.errstate(over="ignore"):  # without survivors the error is endless
            of_survival = max(self.fell[1] - self.fell[0] ** 2 / count, 0) / count**2 / survival / survival
        pf, variance = sums[0] / count / survival, scatter - 1 / count + of_survival
        if len(sums) > 2 and self.survived[1] > 0:
            # Dividing by the survivors' own weights cancels more scatter where either outcome is common.
            is_common = (pf > 0.3) | (survival < 0.5)
            normalised = (
                scatter - 2 * sums[2] / total / self.survived[0] + self.survived[1] / self.survived[0] ** 2
            )
            pf = np.where(is_common, sums[0] / self.survived[0], pf)
            variance = np.where(is_common, normalised, variance)
        return pf, np.sqrt(np.maximum(variance, 0))


def as_probabilities(estimates: Iterable[Array], bounds: Array) -> list[Probability]:
    """From pf and its CoV. `bounds` stand in where pf is 0."""
    pf, cov = estimates
    return list(map(Probability.or_bound, pf.tolist(), cov.tolist(), bounds.tolist()))


def _by_mode(mode_bits: NDArray[np.uint8], weights: Array, item_of: Indices) -> Array:
    (blocks, years, modes), items = mode_bits.shape, item_of.max() + 1
    place, mode = np.divmod(np.flatnonzero(mode_bits), modes)
    bits = mode_bits[place // years, place % years, mode]
    both, position = np.unique(place * items + item_of[mode], return_inverse=True)
    item_bits = np.zeros(len(both), dtype=bits.dtype)
    np.bitwise_or.at(item_bits, position, bits)
    block, year = np.divmod(np.concatenate([place, both // items]), years)
    column = np.concatenate([mode, modes + both % items])
    # The sum of the weights for each pattern of lanes is looked up, not unpacked.
    padded = np.pad(weights, (0, blocks * BLOCK - len(weights)))
    patterns = _moments(padded).reshape(2, blocks, BLOCK) @ _BYTE_BITS
    sums = patterns[:, block, np.concatenate([bits, item_bits])]
    width = modes + items
    totals = [np.bincount(year * width + column, row, years * width) for row in sums]
    return np.array(totals, dtype=float).reshape(2, years, width)


def _moments(weights: Array) -> Array:
    return np.array([weights, weights**2])
