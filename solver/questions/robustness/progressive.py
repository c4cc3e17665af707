"""Progressive collapse, sampled directly: the most overloaded part breaks, and the rest is solved again."""

import math
from collections import defaultdict
from contextlib import closing
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from scipy import sparse

from solver.life.design_points.search import RoughPoint, YearSearch
from solver.life.forecast import NEGLIGIBLE
from solver.life.model import Lifetime
from solver.life.sampling.proposal import ImportanceDensity
from solver.life.sampling.sampler import Sampler, side_by_side
from solver.life.sampling.scan import scan
from solver.life.sampling.tally import Tally, as_probabilities
from solver.life.sampling.year_loads import loads_by_epoch
from solver.life.simulation import Outcome, Simulation
from solver.probability.distributions import Array, Flags, Indices
from solver.probability.estimate import Probability
from solver.probability.settings import Settings
from solver.probability.working import Working, collected
from solver.questions.robustness.damage import Damage, DamageState
from solver.questions.robustness.paths import Path
from solver.questions.robustness.sequences import Sequences
from solver.structure.model import BLOCK

_PILOT = 1500  # samples
_BLOCK = 504  # samples; fewer would spread thinly over the states of damage
_MOST_PILOTS = 4
_EFFECTIVE = 20  # samples of equal weight that a pilot must be worth
_ROUGH, _ROUGH_IF_INCOMPLETE = 0.3, 0.1  # errors of pf
_FEWEST_FAILURES = 40  # of equal weight, before the share that ends in collapse is trusted
_SHARE_ERROR = 0.6  # of the requested error
_CHECK_ERROR = 0.15  # of pf without credit, which checks the derived system
_MOST_CENTRES = 60  # of paths to collapse, and of those not followed


class Sampled(NamedTuple):
    collapse: Probability  # like `assess`, conditional on survival where the project asks for that
    uncredited: Probability  # survival aside
    is_sound: bool  # enough samples collapsed, evenly enough, for the estimate to stand by itself


class Collapsing(Simulation):
    """A roof that fails only where its first failure ends in collapse."""

    def __init__(self, damage: Damage, start: DamageState, shared: bool) -> None:
        super().__init__(damage.model_of(start), shared)
        self._damage, self._start = damage, start

    def outcome(self, values: Array) -> Outcome:
        """The rows are collapse and first failure, under the shared actions: one year needs no others."""
        (falls, breaks), count = self._collapses(values), values.shape[1]
        fails, uncredited = (np.array([falls[row], breaks[row]]) for row in (0, -1))
        bits = np.zeros((-(-count // BLOCK), 2, len(self.model.modes)), dtype=np.uint8)
        stood = self._damage.past.has_stood(values)
        return Outcome(fails, ~fails, stood, np.zeros((2, count)), bits, uncredited)

    def _collapses(self, values: Array) -> Flags:
        """By (collapse and first failure, strength under permanent load, sample).

        Samples that reach one state are solved together.
        """
        damage, count, spans = self._damage, values.shape[1], self._damage.components.span_of_column
        falls, breaks = found = np.zeros(
            (2, count * (1 if self.model.long_term_row is None else 2)), dtype=bool
        )
        waiting: dict[DamageState, list[Indices]] = defaultdict(list, {self._start: [np.arange(len(falls))]})
        while waiting:
            size = min(len(state.lost) for state in waiting)
            for state in [state for state in waiting if len(state.lost) == size]:
                runs = np.concatenate(waiting.pop(state))
                samples, place = np.unique(runs % count, return_inverse=True)
                used = damage.checks.utilisations(state.frame, values.take(samples, axis=1))
                columns = used[runs // count, :, place].T
                worst = np.where((columns[spans < 0] > 1).any(axis=0), -1, spans[columns.argmax(axis=0)])
                fails = columns.max(axis=0) > 1
                breaks[runs[fails]] = True
                for span in np.unique(worst[fails]).tolist():
                    own = runs[fails & (worst == span)]
                    if (after := damage.after(state, span if span >= 0 else None)) is None:
                        falls[own] = True
                    else:
                        waiting[after].append(own)
        return found.reshape(2, -1, count)


def sample_collapse(
    damage: Damage,
    start: DamageState,
    first: Probability,
    found: Sequences | None,
    request: Settings,
    most: int,
) -> Working[Sampled]:
    """Importance sampling about the sequences, followed or not; without any, crude Monte Carlo.

    `first` is the chance of a first failure. With credit for the past few samples count, and the share of
    their first failures that ends in collapse is often known long before the chance of either.
    """
    model = damage.model_of(start)
    sampler = Sampler(Collapsing(damage, start, shared=found is not None), request)
    sampler.block = max(sampler.block, _BLOCK)
    proposal = ImportanceDensity.crude(model.inputs.dimension)
    if found is not None:
        proposal = _proposal(model, damage.year, found)
        if model.past:
            proposal = yield from _with_survivors(proposal, model)
        proposal = yield from _tuned(sampler, proposal, request)
    with closing(sampler.blocks(proposal, 10, request.samples or most)) as blocks:
        for tally in accumulate(block.tally for block in blocks):
            bounds = np.full(2, tally.bound(proposal.shares[0]))
            estimate = uncredited = as_probabilities(tally.ratio(tally.annual), bounds)[0]
            is_precise = estimate.cov is not None and (
                estimate.cov < request.error or estimate.pf < NEGLIGIBLE
            )
            if model.past:
                uncredited = as_probabilities(tally.uncredited(), bounds)[0]
            if model.past and found is not None and not is_precise and estimate.pf and first.pf:
                share, error = _share(tally)
                if (cov := math.hypot(error, first.cov or 0.0)) < (estimate.cov or 0.0):
                    estimate = Probability(share * first.pf, cov)
                    is_precise = error < _SHARE_ERROR * request.error
                    is_precise &= bool(start.lost) or (uncredited.cov or 0.0) < _CHECK_ERROR
            if request.error and tally.samples >= _PILOT and is_precise:
                break
            yield
    # A search that has left much out may have missed where the collapses lie, which the error understates.
    allowed = _ROUGH if found is None or found.is_complete else _ROUGH_IF_INCOMPLETE
    is_sound = estimate.cov is not None and estimate.cov <= allowed
    return Sampled(estimate, uncredited if uncredited.pf else estimate, is_sound)


def _share(tally: Tally) -> tuple[float, float]:
    """Of the survivors' first failures, those that end in collapse; and its CoV, by the delta method."""
    (fell, broke), (fell_squares, squares) = tally.annual[:2].tolist()
    share, effective = fell / broke, broke**2 / squares
    if effective < _FEWEST_FAILURES:
        return share, math.inf
    variance = (fell_squares * (1 - share) ** 2 + max(squares - fell_squares, 0) * share**2) / fell**2
    return share, math.sqrt(variance + 1 / effective**2)  # one more failure might have gone the other way


def _with_survivors(proposal: ImportanceDensity, model: Lifetime) -> Working[ImportanceDensity]:
    """Half goes to where `assess` looks: a roof that has stood fails elsewhere than its design points say."""
    other = ImportanceDensity.from_scan((yield from scan(model, loads_by_epoch(model))), with_loads=True)
    shares = np.concatenate([proposal.shares, other.shares[1:]]) / 2
    shares[0] += other.shares[0] / 2
    return ImportanceDensity(
        sparse.vstack([proposal.centres, other.centres[1:]], format="csr"), shares, shares
    )


def _tuned(sampler: Sampler, proposal: ImportanceDensity, request: Settings) -> Working[ImportanceDensity]:
    """Pilots move the density towards the collapses, until these no longer hang on a few samples."""
    for number in range(_MOST_PILOTS):
        count = min(_PILOT, request.samples or _PILOT)
        pilot = yield from collected(sampler.blocks(proposal, 11 + number, count))
        points, weights, fails = side_by_side(pilot, "points", "weights", "fails")
        proposal = proposal.adapted(points, weights, fails[:1])
        weights = weights[fails[0]]
        if weights.sum() ** 2 >= _EFFECTIVE * (weights @ weights):
            break
    return proposal


def _proposal(model: Lifetime, year: int, found: Sequences) -> ImportanceDensity:
    def centre(target: int, point: Array) -> RoughPoint:
        return RoughPoint(target, point, float(np.linalg.norm(point)))

    def centres(paths: list[Path]) -> list[RoughPoint]:
        likeliest = sorted(paths, key=lambda path: -path.open_pf)[:_MOST_CENTRES]
        return [centre(path.planes[0].target, path.point) for path in likeliest]

    firsts = [centre(one.target, max(one.beta, 0.0) * one.alpha) for one in found.roots[:_MOST_CENTRES]]
    groups = centres(found.paths), centres(found.paths), centres(found.unexplored), firsts
    return ImportanceDensity.around(model, [YearSearch(year, points) for points in groups if points])
