"""Reliability against time by sampling: crude, or about the failures, the loads drawn or integrated."""

import itertools
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import TypeVar

import numpy as np

from solver.errors import Notice
from solver.language import N_, _
from solver.life.model import Lifetime
from solver.life.sampling.audit import Audit
from solver.life.sampling.conditional import ConditionalSampler, LifeBlock
from solver.life.sampling.proposal import ImportanceDensity
from solver.life.sampling.sampler import Block, Sampler, side_by_side, total_of
from solver.life.sampling.scan import scan
from solver.life.sampling.tally import Tally
from solver.life.sampling.year_chance import MOST_COMPANIONS
from solver.life.sampling.year_loads import YearLoads, loads_by_epoch
from solver.life.simulation import Simulation
from solver.probability.settings import DEFAULT_COV, Settings
from solver.probability.working import collected, finish
from solver.questions.over_time.result import Assessment
from solver.questions.over_time.runs import BUDGET, ModeSums, SamplingRun

CONDITIONAL = N_("importance sampling, with each year's loads integrated")
DRAWN = N_("importance sampling, with each year's loads drawn")

_PILOTS, _FEWEST = (400, 600), 1500  # samples, with the loads integrated
_DRAWN_PILOT, _DRAWN_FEWEST = 4000, 4000
_PILOT_BUDGET = 3.0  # seconds, by the rough cost
_PILOT_TOLERANCE = 0.2
_SCREENED = 120  # samples
_LATER_AUDITED = 0.1  # draws for each sample, after the first round
_BLOCKS_LEARNT_FROM = 4
_SPARE = 1.05
_QUICK_SAMPLES, _QUICK_SCREENED, _QUICK_BUDGET = (48, 400), 12, 0.03
_SCAN_SHARE, _PILOT_SHARE = 0.08, 0.08  # of the progress bar
_Block = TypeVar("_Block", Block, LifeBlock)


def monte_carlo(model: Lifetime, request: Settings) -> Iterator[Assessment]:
    run = SamplingRun(model, request, _("Monte Carlo"))
    yield from _count_failures(run, Sampler(Simulation(model, shared=False), request))


def importance_sampling(model: Lifetime, request: Settings) -> Iterator[Assessment]:
    """Scans for the failures, learns from two pilots, and then counts fresh samples alone.

    The loads are integrated out where that is right, which an audit under all combinations decides.
    """
    epochs = loads_by_epoch(model)
    run = SamplingRun(model, request, _(CONDITIONAL), least_error=(request.error or DEFAULT_COV) / 10)
    run.scan = yield from run.during(scan(model, epochs), _SCAN_SHARE)
    audit = None
    if _can_integrate(model, epochs):
        run.proposal = ImportanceDensity.from_scan(run.scan, with_loads=False)
        sampler = ConditionalSampler(model, epochs, run.scan, request)
        yield from _learn(run, sampler)
        if (audit := (yield from _sum_chances(run, sampler))) is None:
            return
        del sampler
    slower = SamplingRun(model, request, _(DRAWN))
    slower.scan, slower.solves = run.scan, run.solves or run.scan.solves
    slower.update(progress=run.shown.progress)
    if audit:
        message = _(
            "On this roof the quick way of integrating the loads was {error:.0%} off in its audit, so every "
            "year's loads were drawn instead, which is slower.",
            error=abs(audit.ratio - 1),
        )
        slower.update(notices=(*model.notices, Notice("assumption", message)))
    slower.proposal = ImportanceDensity.from_scan(run.scan, with_loads=True)
    yield from _draw(slower, Sampler(Simulation(model.with_whole_past()), request))


def quick_sampling(model: Lifetime) -> Assessment:
    """No pilots, no audit and few samples. Under creep its kmod is only a guide."""
    epochs, run = loads_by_epoch(model), SamplingRun(model, Settings(threads=1), _("quick estimate"))
    run.scan = finish(scan(model, epochs))
    if _can_integrate(model, epochs):
        run.proposal = ImportanceDensity.from_scan(run.scan, with_loads=False)
        sampler = ConditionalSampler(model, epochs, run.scan, run.request)
        finish(sampler.screen_centres(_QUICK_SCREENED))
        count = int(np.clip(_QUICK_BUDGET / sampler.cost, *_QUICK_SAMPLES))
        return run.show(total_of(sampler.blocks(run.proposal, 0, count, run.horizon, _PILOT_TOLERANCE)), 0.0)
    run.proposal, drawing = (
        ImportanceDensity.from_scan(run.scan, with_loads=True),
        Sampler(Simulation(model), run.request),
    )
    count = int(np.clip(_QUICK_BUDGET / drawing.cost, 500, _DRAWN_FEWEST))
    return run.show(total_of(drawing.blocks(run.proposal, 0, count)), 0.0)


def _can_integrate(model: Lifetime, epochs: dict[range, YearLoads]) -> bool:
    """Creep carries damage from one year's loads to the next."""
    return not model.creep and all(len(loads.companions) <= MOST_COMPANIONS for loads in epochs.values())


def _pilot(
    run: SamplingRun, blocks: Generator[_Block, None, None], share: float
) -> Generator[Assessment, None, list[_Block]]:
    """Shows a pilot's curve, and returns its blocks. `share` is its part of the progress."""
    pilot = yield from run.during(collected(blocks))
    run.solves += sum(block.solves for block in pilot)
    yield run.show(total_of(pilot), run.shown.progress + share)
    return pilot


def _learn(run: SamplingRun, sampler: ConditionalSampler) -> Iterator[Assessment]:
    """Which combinations to follow, and where to sample."""
    yield from run.during(sampler.screen_centres(_SCREENED))
    for round_number, size in enumerate(_PILOTS, -len(_PILOTS)):
        count = int(
            min(size, max(_PILOT_BUDGET / sampler.cost, size / 2), max(run.request.samples or size, 100))
        )
        blocks = sampler.blocks(run.proposal, round_number, count, run.horizon, _PILOT_TOLERANCE)
        pilot = yield from _pilot(run, blocks, _PILOT_SHARE)
        run.proposal = sampler.adapted(pilot, run.proposal, run.horizon)
        yield from run.during(sampler.screen_pilot(pilot, _SCREENED // len(_PILOTS)))
    run.solves += sampler.solves


def _sum_chances(run: SamplingRun, sampler: ConditionalSampler) -> Generator[Assessment, None, Audit | None]:
    """In rounds, so that threads change nothing. Each leaves out the late years that are settled.

    Returns the audit if it fails.
    """
    most, begun = run.request.samples or max(int(BUDGET / sampler.cost), _FEWEST), run.shown.progress
    tolerance, count = 0.6 * min(run.request.error or DEFAULT_COV, 2 * DEFAULT_COV), min(_FEWEST, most)
    expected = run.request.samples or 2 * _FEWEST
    tally: Tally | None = None
    audit: Audit | None = None
    for round_number in itertools.count():
        kept: list[LifeBlock] = []
        audited = _LATER_AUDITED if round_number else 1.0
        blocks = sampler.blocks(run.proposal, round_number, count, run.horizon, tolerance, audited)
        with closing(blocks):
            for block in blocks:
                tally = block.tally if tally is None else tally + block.tally
                audit = block.audit if audit is None else audit + block.audit
                run.solves += block.solves
                kept = [*kept, block][:_BLOCKS_LEARNT_FROM]
                if not audit.is_passed:
                    return audit
                progress = begun + (1 - begun) * tally.samples / max(expected, tally.samples + 1)
                if tally.samples >= run.shown.samples and run.is_due():
                    run.show(tally, progress, _audited_modes(run, sampler, audit, tally))
                yield run.shown
        assert tally is not None
        assert audit is not None
        shares = run.shares_done(tally) if run.request.error else np.zeros(1)
        if shares.min() >= 1 or tally.samples >= most or run.cannot_have_stood(tally):
            yield run.conclude(tally, _audited_modes(run, sampler, audit, tally))
            break
        if run.request.error:
            run.settle(tally, horizon=int(np.flatnonzero(shares < 1)[-1]) + 1)
        expected = int(min(_SPARE * tally.samples / max(shares.min(), 1e-9), most))
        count = min(max(expected - tally.samples, _FEWEST // 3), tally.samples, most - tally.samples)
        if count > _FEWEST / 2:
            run.proposal = sampler.adapted(kept, run.proposal, run.horizon)
    return None


def _audited_modes(run: SamplingRun, sampler: ConditionalSampler, audit: Audit, tally: Tally) -> ModeSums:
    """Between audited years each mode's pf moves in step with the roof's, so a steady one stays steady."""
    years, audited = sampler.model.years, sampler.auditor.years
    (pf, cov), (total, squares) = run.estimates(tally)[0], np.maximum(audit.failed, 1e-150)
    known = pf[np.searchsorted(years, audited)]
    by_time = np.interp(years, audited, np.arange(len(audited)))
    before, after = np.floor(by_time).astype(int), np.ceil(by_time).astype(int)
    rise = known[after] - known[before]
    is_clear = np.abs(rise) > 0.2 * known[before]
    late = np.where(
        is_clear, np.clip((pf - known[before]) / np.where(is_clear, rise, 1), 0, 1), by_time - before
    )
    late = (late * known[after] / np.maximum(known[before] + late * rise, 1e-300))[:, None]  # its part of pf
    parts, shares, sightings = (
        (1 - late) * (own / total[:, None])[before] + late * (own / total[:, None])[after]
        for own in (audit.by_mode, audit.governing, audit.by_mode * (total**2 / squares)[:, None])
    )
    of_sightings = np.maximum(1 - parts, 0) / np.maximum(sightings, 1e-9)
    variance = cov[:, None] ** 2 / np.maximum(parts, 1e-9) + of_sightings
    return pf[:, None] * parts, np.sqrt(variance), shares


def _draw(run: SamplingRun, sampler: Sampler) -> Iterator[Assessment]:
    affordable = max(_PILOT_BUDGET / sampler.cost, _DRAWN_PILOT / 4)
    size = int(min(_DRAWN_PILOT + 10 * len(run.proposal.shares), affordable, run.request.samples or np.inf))
    for round_number in (2, 3):
        pilot = yield from _pilot(run, sampler.blocks(run.proposal, round_number, size), _PILOT_SHARE / 2)
        run.proposal = run.proposal.adapted(*side_by_side(pilot, "points", "weights", "fails"))
        del pilot
    yield from _count_failures(run, sampler)


def _count_failures(run: SamplingRun, sampler: Sampler) -> Iterator[Assessment]:
    """A pilot's curve stays on show until this one rests on as many samples."""
    most, begun = run.request.samples or max(int(BUDGET / sampler.cost), _DRAWN_FEWEST), run.shown.progress
    earlier, solves = run.solves, sampler.simulation.solves
    with closing(sampler.blocks(run.proposal, 0, most)) as blocks:
        for tally in itertools.accumulate(block.tally for block in blocks):
            run.solves = earlier + tally.samples * solves
            done = (
                min(run.shares_done(tally).min(), tally.samples / _DRAWN_FEWEST) if run.request.error else 0.0
            )
            if done >= 1 or tally.samples >= most or run.cannot_have_stood(tally):
                break
            if run.is_due():
                progress = begun + (1 - begun) * max(done, tally.samples / most)
                is_better = tally.samples >= run.shown.samples
                yield run.show(tally, progress, _counted_modes(tally)) if is_better else run.shown
    yield run.conclude(tally, _counted_modes(tally))


def _counted_modes(tally: Tally) -> ModeSums:
    return *tally.ratio(tally.by_mode), tally.governing
