"""Sampling of what is drawn once. Each sampled roof then gets its exact chances, not a yes or a no."""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass

import numpy as np

from solver.life.forecast import NEGLIGIBLE
from solver.life.model import Lifetime
from solver.life.sampling.audit import Audit, Auditor, resampled
from solver.life.sampling.breaking import BreakingLoads
from solver.life.sampling.lives import LifeIntegrator, Lives, Scale
from solver.life.sampling.proposal import ImportanceDensity
from solver.life.sampling.sampler import side_by_side
from solver.life.sampling.scan import Scan
from solver.life.sampling.screening import screened
from solver.life.sampling.tally import Tally
from solver.life.sampling.year_chance import YearChance
from solver.life.sampling.year_loads import YearLoads
from solver.probability.distributions import Array
from solver.probability.settings import Settings
from solver.probability.streams import ordered_map, stream
from solver.probability.working import Working

_SECONDS_PER_BLOCK = 0.17
_STEPS_PER_LIFE = 5  # Newton steps, roughly
_BLOCKS = 48, 800  # the fewest and the most samples
_NUMBERS_PER_BLOCK = 1_000_000
_YEARS_LEARNT_FROM = 24
_MEDIAN_SHARE = 0.05  # the weight of the median roof in the screening


@dataclass(frozen=True, eq=False)
class LifeBlock:
    tally: Tally
    audit: Audit
    points: Array  # (dimension, sample)
    weights: Array
    lives: Lives

    @property
    def solves(self) -> int:
        return self.lives.solves + self.audit.solves


class ConditionalSampler:
    """Follows no combination until `screen_centres` has chosen some."""

    def __init__(
        self, model: Lifetime, epochs: dict[range, YearLoads], scan: Scan, request: Settings
    ) -> None:
        self.model, self._epochs, self._scan = model, epochs, scan
        self._seed, self._threads = request.seed, request.threads
        self.integrator = LifeIntegrator(model, epochs)
        self.auditor = Auditor(self.integrator, scan.anchors)
        self.breakers = {loads: BreakingLoads(loads, {}) for loads in epochs.values()}

        self.solves = scan.solves  # of all but the blocks
        pf = np.maximum(scan.probabilities(model.years).sum(axis=1), NEGLIGIBLE)
        self.scale = Scale(pf * (0.05 if model.past else 1.0), pf)

    @property
    def cost(self) -> float:
        """Roughly the seconds of one sample."""
        return self.model.cost(_STEPS_PER_LIFE * (4 + max(one.solves for one in self.breakers.values())))

    @property
    def block(self) -> int:
        """The most samples at a time."""
        ageing = [len(epoch) for epoch in self._epochs if not self.model.is_steady(epoch)]
        widest = max(len(self.model.inputs.variables), len(self.model.years), *ageing)
        return int(np.clip(min(_SECONDS_PER_BLOCK / self.cost, _NUMBERS_PER_BLOCK / widest), *_BLOCKS))

    def screen_centres(self, most: int) -> Working[None]:
        """Tries every combination on the likeliest failures that the scan found, so many for each state."""
        scan, groups = self._scan, len(np.unique(self._scan.years))
        median = np.zeros((self.model.inputs.dimension, 1))
        for loads in self.breakers:
            years = [year for epoch, own in self._epochs.items() if own is loads for year in epoch]
            own = np.flatnonzero(np.isin(scan.years, years))
            if not len(own):
                yield from self._screen(loads, median, np.array(years[-1:]), np.ones(1))
                continue
            # Each mode's likeliest centre goes first, for a rare case may be the one that breaks a rare mode.
            own = own[np.argsort(-scan.shares[own], kind="stable")]
            is_first = np.zeros(len(own), dtype=bool)
            is_first[np.unique(scan.modes[own], return_index=True)[1]] = True
            own = own[np.argsort(-scan.shares[own] * np.where(is_first, 30, 1), kind="stable")[:most]]
            points = scan.centres[own].toarray().T
            yield from self._screen(loads, points, scan.years[own], scan.shares[own] / groups**0.5)
            # The scan misses a mode that shows nothing short of a rare storm, such as a joint pulled apart.
            yield from self._screen(loads, median, np.array(years[:1]), np.full(1, _MEDIAN_SHARE))

    def adapted(
        self, blocks: list[LifeBlock], proposal: ImportanceDensity, horizon: int
    ) -> ImportanceDensity:
        """A better proposal for the first `horizon` years of the forecast."""
        points, weights = side_by_side(blocks, "points", "weights")
        annual, cumulative, uncredited, stood, fell = side_by_side(
            [block.lives for block in blocks], "annual", "cumulative", "uncredited", "stood", "fell"
        )
        # Neighbouring years ask for the same; the first few differ most.
        years = np.unique(np.rint(np.geomspace(1, horizon, _YEARS_LEARNT_FROM)).astype(int)) - 1
        anchors = np.flatnonzero(np.isin(self.model.years[:horizon], self._scan.anchors))
        years = np.union1d(years, anchors)
        years = years[years >= min(self.model.known_years, horizon - 1)]
        rows = [annual[years], cumulative[years]]
        if self.model.past:
            rows += [uncredited[years], (stood if fell @ weights > 0.5 * len(weights) else 0 * fell)[None]]
        chances = np.vstack(rows)
        return proposal.adapted(points, weights, chances[chances @ weights > 0.1 * NEGLIGIBLE * len(weights)])

    def screen_pilot(self, pilot: list[LifeBlock], draws: int) -> Working[None]:
        """Learns the sizes to expect, and tries every combination on so many of the pilot's failures."""
        points, weights = side_by_side(pilot, "points", "weights")
        stood, annual, uncredited, variable = side_by_side(
            [block.lives for block in pilot], "stood", "annual", "uncredited", "variable"
        )
        weights = weights / len(weights)
        self.scale = scale = Scale(
            *(np.maximum(own @ weights, 1e-3 * NEGLIGIBLE) for own in (annual, uncredited))
        )
        parts = variable * weights * (stood / scale.annual[:, None] + 1 / scale.uncredited[:, None])
        random = stream(self._seed, "screening", 1)
        for epoch, loads in self._epochs.items():
            if self.integrator.is_past(epoch):
                # A failure that the past's planes miss would have weeded out these roofs.
                hazards = np.minimum(np.hstack([block.lives.hazards[epoch] for block in pilot]), 10)
                own, years = (annual / scale.annual[:, None]).mean(axis=0) * hazards * weights, epoch[-1:]
            else:
                own, years = parts[np.isin(self.model.years, epoch)].ravel() / (2 * len(parts)), epoch
            if (total := own.sum()) > 0:
                count = max(round(draws * min(total, 1)), 8)
                year, sample = np.divmod(resampled(own, count, random), len(weights))
                yield from self._screen(
                    loads, points[:, sample], years[0] + year, np.full(count, total / count)
                )

    def blocks(
        self,
        proposal: ImportanceDensity,
        round_number: int,
        samples: int,
        horizon: int,
        tolerance: float,
        audited: float = 0.0,
    ) -> Generator[LifeBlock, None, None]:
        """Only the first `horizon` years of the forecast are solved.

        `tolerance` is that of the lines between years; `audited` is the audit's draws for each sample.
        """

        def evaluate(job: tuple[int, Array, Array]) -> LifeBlock:
            number, normals, lattice = job
            weights = proposal.shift(normals, proposal.spread_evenly(normals, lattice))
            random = stream(self._seed, f"year loads {round_number}", number)
            tools = {loads: (breaker, YearChance(loads, random)) for loads, breaker in self.breakers.items()}
            values = self.model.inputs.values(normals)
            lives = self.integrator.lives(values, weights, tools, self.scale, tolerance, horizon)
            draws = math.ceil(audited * len(weights) / len(self.auditor.years))
            audit = self.auditor(values, weights, lives, tools, draws, random)
            return LifeBlock(Tally.of_lives(lives, weights), audit, normals, weights, lives)

        return ordered_map(evaluate, self._draws(round_number, samples), self._threads)

    def _draws(self, round_number: int, samples: int) -> Iterator[tuple[int, Array, Array]]:
        """Each variable has a stream of its own in each round; those that are integrated out have none."""
        inputs, model = self.model.inputs, self.model
        drawn = [at for key, at in inputs.dimensions.items() if key not in model.yearly_keys]
        keys = list(inputs.dimensions)
        *streams, picker = (
            stream(self._seed, key, round_number) for key in (*(keys[at] for at in drawn), "centre")
        )
        for number, part in enumerate(np.array_split(np.arange(samples), math.ceil(samples / self.block))):
            normals = np.zeros((inputs.dimension, len(part)))
            for own, at in zip(streams, drawn, strict=True):
                own.standard_normal(out=normals[at])
            yield number, normals, picker.random(2)

    def _screen(self, loads: YearLoads, points: Array, years: Array, weights: Array) -> Working[None]:
        chance = YearChance(loads, stream(self._seed, "screening", 0))
        step = max(_NUMBERS_PER_BLOCK // len(self.model.inputs.variables), 1)
        for part in (slice(first, first + step) for first in range(0, len(years), step)):
            values = self.model.values_at(points[:, part].T)
            self.breakers[loads], solves = screened(
                self.breakers[loads], chance, values, years[part].astype(float), weights[part]
            )
            self.solves += solves
            yield
