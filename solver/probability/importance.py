"""Importance sampling from a mixture that adapts to the failure domain and keeps a defensive part."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from solver.language import N_, _
from solver.probability.distributions import Array
from solver.probability.estimate import Probability
from solver.probability.event import Event
from solver.probability.exploration import DesignPointSearch
from solver.probability.mixture import Gaussian, Mixture, blend
from solver.probability.reliability import Reliability
from solver.probability.sampling import Block, WeightedSums, blocks, conclusion, draw_block, sample_limit
from solver.probability.settings import Settings
from solver.probability.streams import stream
from solver.probability.subset import SubsetRun

METHOD = N_("importance sampling")

_MOST_ROUNDS = 10
_MOST_RESTARTS = 4
_FEW_DIMENSIONS = 12  # up to here one point says where a region of failure lies
_HEAVY = 25.0  # a weight of so many times pf marks a place that the mixture neglects
_CHAIN_EFFICIENCY = 0.2  # of an independent sample, what one state of a chain is worth
_LARGEST_VARIANCE = 3000.0  # the relative variance of one sample beyond which its error cannot be trusted


class ImportanceSampler:
    """Starts from the design points and from the failures of one subset run, which are found independently
    of each other. Samples that shaped the mixture never count towards the estimate.
    """

    def __init__(
        self, event: Event, settings: Settings, search: DesignPointSearch, subset_run: SubsetRun
    ) -> None:
        self._event, self._settings, self._search, self._subset_run = event, settings, search, subset_run
        self._random = stream(settings.seed, "adaptation", 0)
        self._pool: list[Block] = []
        self._adopted: set[int] = set()
        self._fitted = standard = Mixture([Gaussian.at(np.zeros(event.dimension))], [1.0])
        self.variance = math.inf  # relative, of one sample
        self.estimate = Probability(subset_run.pf, 1.0)
        self._adopt_centres(0.9)
        if len(subset_run.failures):
            # Chains repeat themselves, and may have lost a region that the design points know.
            failures, even = subset_run.failures, np.ones(len(subset_run.failures))
            apart, whole = (
                start.refitted(failures, even, _CHAIN_EFFICIENCY) for start in (self._fitted, standard)
            )
            self._fitted = blend((0.4, self._fitted), (0.3, apart), (0.3, whole))

    def adapt(self) -> Iterator[Reliability]:
        size = min(max(1000, 25 * self._event.dimension, 40 * len(self._fitted.components)), 8000)
        for index in range(_MOST_ROUNDS):
            sums = WeightedSums(self._event)
            sums.add(block := draw_block(self._event, self._proposal(), self._random, size))
            yield self._so_far()
            if not sums.probability.cov:
                continue
            before, self.variance = self.variance, size * sums.probability.cov**2
            self.estimate = sums.probability
            yield from self._learn(block)
            if self.variance < 5 or (index > 1 and 0.7 * before < self.variance < size / 50):
                return
            size = min(int(1.3 * size), 8000)

    @property
    def is_trustworthy(self) -> bool:
        """Whether the mixture also covers the failures that the subset run reached by its own way."""
        return self._samples_to_cover() < 10 * _LARGEST_VARIANCE and self.variance < _LARGEST_VARIANCE / 10

    def sample(self) -> Generator[Reliability, None, bool]:
        """Returns False, without a last result, if the weights stay too uneven for an honest error."""
        event, settings = self._event, self._settings
        for attempt in range(_MOST_RESTARTS + 1):
            sums, needed = WeightedSums(event), self._samples_to_cover()
            for block in blocks(event, self._proposal(), settings, f"weighted {attempt}"):
                sums.add(block)
                probability = sums.probability
                exhausted = sums.count >= sample_limit(settings, event.dimension)
                if sums.failures > 1000:
                    event.check_undefined(sums.undefined_share / 100)
                variance = sums.count * (probability.cov or 0.0) ** 2
                uneven = sums.heaviest_share > 0.2 and sums.failures > 200
                if uneven and variance > 3 * self.variance + 5 and attempt < _MOST_RESTARTS:
                    yield from self._learn(block)
                    yield from self.adapt()
                    break
                sees_nothing = not probability.pf and (exhausted or sums.count > 100_000)
                if variance > _LARGEST_VARIANCE or sees_nothing:
                    return False
                progress = min(sums.progress(settings), sums.count / needed, 0.95 if uneven else 1.0)
                if progress == 1 or exhausted:
                    yield conclusion(event, settings, _(METHOD), probability, sums.undefined_share)
                    return True
                yield Reliability(probability, _(METHOD), event.evaluations, progress)
        return False

    def _so_far(self) -> Reliability:
        return Reliability(self.estimate, _(METHOD), self._event.evaluations, 0.0)

    def _samples_to_cover(self) -> float:
        """Enough to expect several hits where the subset run's least covered failures lie."""
        if not len(self._subset_run.failures) or not self.estimate.pf:
            return 1.0
        log_weight = np.quantile(self._proposal().log_weights(self._subset_run.failures), 0.9)
        return 50 * math.exp(min(max(log_weight - math.log(self.estimate.pf), -5.0), 50.0))

    def _learn(self, block: Block) -> Iterator[Reliability]:
        self._pool, size = [*self._pool[-2:], block], self._event.dimension
        points = np.vstack([block.points for block in self._pool])
        weights = np.concatenate([_pooled(block.weights, size) for block in self._pool])
        if size <= _FEW_DIMENSIONS and self.variance > _HEAVY and len(self._subset_run.failures):
            points = np.vstack([points, self._subset_run.failures])
            weights = np.append(weights, np.full(len(self._subset_run.failures), _CHAIN_EFFICIENCY))
        heavy = np.argsort(-block.weights)[:3]
        heavy = heavy[block.weights[heavy] > _HEAVY * np.sum(np.sort(block.weights)[:-3]) / block.count]
        neglected = np.vstack([block.points[heavy], self._uncovered_failures()])
        if len(neglected):
            yield from (self._so_far() for _step in self._search.from_failures(neglected, patience=1))
            self._adopt_centres(0.2)
            # More components help only where there are enough failures to fit them to.
            most = min(3 + len(points) / (5 * size**2), 60)
            if size <= _FEW_DIMENSIONS and len(self._fitted.components) < most:
                added = Mixture([Gaussian.at(point, 0.7) for point in neglected], np.ones(len(neglected)))
                self._fitted = blend((0.8, self._fitted), (0.2, added))
        for _step in range(2):
            self._fitted = self._fitted.refitted(points, weights)
            yield self._so_far()

    def _uncovered_failures(self) -> Array:
        failures = self._subset_run.failures
        if not len(failures):
            return np.empty((0, self._event.dimension))
        excess = self._proposal().log_weights(failures) - math.log(self.estimate.pf or 1.0)
        worst = np.argsort(-excess)[:30:10]
        return failures[worst[excess[worst] > math.log(4 * _HEAVY)]]

    def _centres(self) -> dict[int, tuple[Array, float]]:
        """The centre and distance of each region of failure that matters, by a lasting key."""
        search = self._search
        found = {k: (p.point * (p.beta > 0), max(p.beta, 0.0)) for k, p in enumerate(search.points)}
        for k, (_cut, point) in enumerate(search.unconverged):
            found[-1 - k] = point, float(np.linalg.norm(point))
        least = search.nearest
        # A far point can matter more than its distance says if the near ones lead into narrow regions.
        rarity = -2 * math.log(self.estimate.pf or 1.0)
        return {key: entry for key, entry in found.items() if entry[1] ** 2 < max(least**2, rarity) + 18}

    def _adopt_centres(self, share: float) -> None:
        fresh = [centre for key, centre in self._centres().items() if key not in self._adopted]
        self._adopted.update(self._centres())
        if fresh:
            self._fitted = blend((1 - share, self._fitted), (share, _around(fresh)))

    def _proposal(self) -> Mixture:
        fitted, size = self._fitted, self._event.dimension
        evened = np.sqrt(fitted.shares)
        distance = min(self._search.nearest**2, -2 * math.log(self.estimate.pf or 1e-300))
        wide = Gaussian.at(np.zeros(size), math.sqrt(1 + (distance + 2) / size))
        parts = [
            (0.55, fitted),
            (0.25, Mixture([component.widened() for component in fitted.components], evened)),
            (0.08, Mixture([wide], [1.0])),
        ]
        if centres := list(self._centres().values()):
            parts.append((0.12, _around(centres)))
        return blend(*parts)


def _around(centres: list[tuple[Array, float]]) -> Mixture:
    """Unit components, with shares between the first-order ones and equal ones."""
    squares = np.array([distance**2 for _centre, distance in centres])
    return Mixture(
        [Gaussian.at(centre) for centre, _distance in centres], np.exp((squares.min() - squares) / 4) + 0.02
    )


def _pooled(weights: Array, dimension: int) -> Array:
    """Flattened until a few samples cannot take over a fit, and summing to their effective number."""
    if not weights.any():
        return weights
    weights = weights / weights.max()
    weights = np.minimum(weights, weights.mean() * math.sqrt(len(weights)))
    for _step in range(5):
        if weights.sum() ** 2 > min(len(weights) / 2, 10 * dimension, 40) * (weights @ weights):
            break
        weights = weights**0.8
    return weights * weights.sum() / (weights @ weights)
