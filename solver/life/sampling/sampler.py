"""Blocks of samples, drawn in order and evaluated on threads."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.life.sampling.proposal import ImportanceDensity
from solver.life.sampling.tally import Tally
from solver.life.simulation import Simulation
from solver.probability.distributions import Array, Flags
from solver.probability.settings import Settings
from solver.probability.streams import ordered_map, stream
from solver.structure.model import BLOCK

_SECONDS_PER_BLOCK = 0.03
_LARGEST_BLOCK = 4096


@dataclass(frozen=True)
class Block:
    """`points`, `weights` and `fails` are those of the survivors that fail in some year."""

    tally: Tally
    points: Array
    weights: Array
    fails: Flags
    solves: int


class Sampler:
    """Each variable has a stream of its own in each round."""

    def __init__(self, simulation: Simulation, request: Settings) -> None:
        self.simulation, self._request, self.cost = simulation, request, simulation.cost
        lanes = round(min(_SECONDS_PER_BLOCK / self.cost, _LARGEST_BLOCK) / BLOCK)
        # An odd number keeps the rows of an array from meeting in the processor's cache.
        self.block = (lanes | 1) * BLOCK

    def blocks(
        self, proposal: ImportanceDensity, round_number: int, samples: int
    ) -> Generator[Block, None, None]:
        simulation, model = self.simulation, self.simulation.model

        def evaluate(draws: tuple[Array, Array, Array]) -> Block:
            normals, history, lattice = draws
            weights = proposal.shift(normals, proposal.spread_evenly(normals, lattice))
            outcome = simulation.outcome(model.values(normals, history))
            kept = np.flatnonzero(outcome.fails.any(axis=0) & outcome.survived & simulation.shared)
            tally, solves = (
                Tally.of_outcome(outcome, weights, model.item_of),
                len(weights) * simulation.solves,
            )
            return Block(tally, normals[:, kept], weights[kept], outcome.fails[:, kept], solves)

        return ordered_map(evaluate, self._draws(round_number, samples), self._request.threads)

    def _draws(self, round_number: int, samples: int) -> Iterator[tuple[Array, Array, Array]]:
        model = self.simulation.model
        keys = [*model.inputs.dimensions, *(f"{key}/history" for key in model.yearly_keys), "centre"]
        *streams, picker = (stream(self._request.seed, key, round_number) for key in keys)
        for first in range(0, samples, self.block):
            count = min(self.block, samples - first)
            normals = np.empty((model.inputs.dimension, count))
            history = np.empty((len(model.yearly_keys), count, model.slots))
            for own, row in zip(streams, (*normals, *history), strict=True):
                own.standard_normal(out=row)
            yield normals, history, picker.random(2)


def side_by_side(blocks: Sequence[object], *parts: str) -> list[NDArray[Any]]:
    """Each named array of these blocks, joined along its samples."""
    return [np.hstack([getattr(block, part) for block in blocks]) for part in parts]


def total_of(blocks: Iterable[Any]) -> Tally:
    """The sum of these blocks' tallies."""
    return reduce(add, (block.tally for block in blocks))
