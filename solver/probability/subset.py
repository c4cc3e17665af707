"""Subset simulation. One run sets the levels; independent repeats on those levels are then free of bias,
and their scatter gives the error, which the textbook formula understates.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from solver.errors import NoResultError
from solver.language import N_, _
from solver.probability.distributions import Array
from solver.probability.estimate import Probability
from solver.probability.event import Event
from solver.probability.reliability import UNKNOWN, Reliability
from solver.probability.sampling import conclusion, monte_carlo, sample_limit, target_cov
from solver.probability.settings import Settings
from solver.probability.streams import ordered_map, stream

METHOD = N_("subset simulation")

_CHAINS = 200  # in one run
LINKS = 10  # states in each chain; one in so many passes each level
_MOST_LEVELS = 60
_FEWEST_REPEATS = 30
_ACCEPTANCE = 0.4


@dataclass
class SubsetRun:
    """A run from the whole space down to the failure domain."""

    levels: list[tuple[float, float]] = field(default_factory=list)  # each threshold, and the step within it
    pf: float = 1.0
    failures: Array = field(default_factory=lambda: np.empty((0, 0)))
    undefined: Array = field(default_factory=lambda: np.empty((0, 0)))
    evaluations: int = 0

    @property
    def samples_per_chain(self) -> int:
        """In a repeat on its levels."""
        return LINKS + (LINKS - 1) * len(self.levels)

    def end(self, points: Array, values: Array) -> "SubsetRun":
        """Closes the run on its last level's `points`, whose margins are the `values`."""
        self.pf *= float(np.mean(values <= 0))
        self.failures, self.undefined = points[values <= 0], points[np.isneginf(values)]
        return self

    def explore(
        self, event: Event, random: np.random.Generator, points: Array, values: Array
    ) -> Iterator[None]:
        """Chooses levels and steps on its way down from crude `points` with the margins `values`.

        Yields after each level.
        """
        step, chains, values = 0.6, max(len(points) // LINKS, 1), _ordered(values)
        while len(self.levels) < _MOST_LEVELS:
            threshold = float(np.partition(values, chains - 1)[chains - 1])
            if threshold == values.max():  # a plateau: go on with what lies below it
                threshold = float(values[values < threshold].max(initial=-np.inf))
            if threshold <= 0:
                break
            points, values, step = self.descend(event, random, points, values, threshold, step, adapt=True)
            self.levels.append((threshold, step))
            event.evaluations += chains * (LINKS - 1)
            yield
        self.end(points, values)

    def descend(
        self,
        event: Event,
        random: np.random.Generator,
        seeds: Array,
        values: Array,
        threshold: float,
        step: float,
        adapt: bool = False,
    ) -> tuple[Array, Array, float]:
        """One level: Markov chains from the `seeds` whose `values` pass the threshold, which stay below it.

        Their proposal keeps the normal density in any dimension. Returns points, margins and the last step.
        """
        passed, chains = np.flatnonzero(values <= threshold), max(len(seeds) // LINKS, 1)
        self.pf *= len(passed) / len(seeds)
        self.evaluations += chains * (LINKS - 1)
        chosen = np.resize(random.permutation(passed), chains)
        points, margins = np.empty((LINKS, chains, seeds.shape[1])), np.empty((LINKS, chains))
        points[0], margins[0] = seeds[chosen], values[chosen]
        for link in range(1, LINKS):
            last = points[link - 1]
            proposed = math.sqrt(1 - step**2) * last + step * random.standard_normal(last.shape)
            reached = _ordered(event.peek(proposed))
            accepted = reached <= threshold
            points[link] = np.where(accepted[:, None], proposed, last)
            margins[link] = np.where(accepted, reached, margins[link - 1])
            if adapt:
                step = min(step * math.exp(1.5 * (accepted.mean() - _ACCEPTANCE) / math.sqrt(link)), 1.0)
        return points.reshape(-1, seeds.shape[1]), margins.ravel(), step


def subset_simulation(event: Event, settings: Settings) -> Iterator[Reliability]:
    """Au and Beck's method: pf as a product of the conditional probabilities of nested levels."""
    random = stream(settings.seed, "levels", 0)
    points = random.standard_normal((_CHAINS * LINKS, event.dimension))
    margins = event.margins(points)
    event.balance(margins)
    first = SubsetRun()
    for _level in first.explore(event, random, points, event.combine(margins)):
        yield Reliability(UNKNOWN, _(METHOD), event.evaluations, 0.0)
    yield from repeated_runs(event, settings, first)


def repeated_runs(event: Event, settings: Settings, first: SubsetRun) -> Iterator[Reliability]:
    """Repeats on the levels of the `first` run, which itself does not count."""
    if not first.levels or not first.pf:
        samples = settings.samples or (None if first.pf else 1_000_000 // max(event.dimension // 10, 1))
        yield from monte_carlo(event, replace(settings, samples=samples))
        return
    limit, goal = settings.samples or sample_limit(settings, event.dimension) // 5, target_cov(settings)

    chains = max(min(_CHAINS, limit // (first.samples_per_chain * _FEWEST_REPEATS)), 20)

    def work(index: int) -> SubsetRun:
        return repeat(event, stream(settings.seed, "repeat", index), first.levels, chains)

    ratios, undefined, spent = [], 0.0, 0
    for run in ordered_map(work, count(), settings.threads):
        ratios.append(run.pf / first.pf)
        spent += run.evaluations
        event.evaluations += run.evaluations
        if len(run.undefined) and len(nan := run.undefined[np.isnan(event.peek(run.undefined))]):
            event.note_undefined(nan)
            undefined += ratios[-1] * len(nan) / len(run.failures)
        probability = _mean_of(np.array(ratios), first.pf)
        by_error = min((goal / probability.cov) ** 2, len(ratios) / _FEWEST_REPEATS) if probability.cov else 0
        progress = min(max(by_error, spent / limit), len(ratios) / 10, 1.0)
        if progress == 1:
            break
        yield Reliability(probability, _(METHOD), event.evaluations, progress)
    if not probability.pf:
        raise NoResultError(_("no repeat of the subset simulation reached a failure: allow more samples"))
    yield conclusion(event, settings, _(METHOD), probability, undefined / sum(ratios))


def _mean_of(ratios: Array, unit: float) -> Probability:
    if len(ratios) < 4 or not ratios.any():
        return UNKNOWN
    mean = float(ratios.mean())
    # Student's factor: the scatter of a few repeats is itself uncertain.
    variance = ratios.var(ddof=1) / len(ratios) * (len(ratios) - 1) / (len(ratios) - 3)
    return Probability(min(unit * mean, 1.0), max(math.sqrt(variance) / mean, 1e-9))


def repeat(
    event: Event, random: np.random.Generator, levels: list[tuple[float, float]], chains: int
) -> SubsetRun:
    """One run of so many Markov `chains` on fixed `levels`: each a margin, and the step below it."""
    points = random.standard_normal((chains * LINKS, event.dimension))
    values = _ordered(event.peek(points))
    run = SubsetRun(evaluations=len(points))
    for threshold, step in levels:
        if values.min() > threshold:
            break
        points, values, _step = run.descend(event, random, points, values, threshold, step)
    return run.end(points, values)


def _ordered(values: Array) -> Array:
    return np.where(np.isnan(values), -np.inf, values)
