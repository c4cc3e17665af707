"""The bolt study from end to end."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from solver.errors import InputError, Notice
from solver.language import _
from solver.probability.estimate import Probability, pf_of
from solver.probability.methods import Disagreement, checked_reliability, disagreement
from solver.probability.multinormal import union
from solver.probability.search import DesignPoint, design_point
from solver.probability.settings import Method, Settings
from solver.probability.streams import ordered_map
from solver.project.fastener_studies import BoltStudy
from solver.project.plausible import slips_first
from solver.studies.bolts.histories import BLOCK, Times, failure_times, sample_inputs, summarise
from solver.studies.bolts.influences import influences
from solver.studies.bolts.mechanics import THREAD_SHARE, Bolt, BoltProblem
from solver.studies.bolts.result import FAILURE, LONGEST_LIFE, BoltResult, Histories, Stage

HISTORIES, MOST_HISTORIES = 50_000, 1_000_000

_FORM_YEARS = 11
_POOR_FIT = 0.05


def bolt_study(
    study: BoltStudy,
    *,
    method: Method = "auto",
    seed: int = 0,
    threads: int | None = None,
    samples: int | None = None,
    cov: float | None = None,
) -> Iterator[BoltResult]:
    """Ever fuller results. The options are those of `Settings`.

    `method` and `cov` are for the chance of failure by the period's end; `samples` also counts the histories.
    """
    bolt, settings = Bolt(study), Settings(method, seed, threads, samples, cov)
    if not bolt.random:
        raise InputError(_("nothing about the bolt is uncertain: give a strength or a load a distribution"))
    count = min(samples or HISTORIES, MOST_HISTORIES)
    assumed = tuple(Notice("assumption", text) for text in _assumptions(bolt))
    result = BoltResult(study, seed, bolt.area, assumed)
    result = yield from _simulate(bolt, result, count, threads)
    result = yield from _estimate(bolt, result, settings)
    result = yield from _first_order(bolt, result)
    result = yield from influences(bolt, result, -(-count // BLOCK))
    yield replace(result, progress=1.0, finished=True)


def _simulate(bolt: Bolt, result: BoltResult, count: int, threads: int | None) -> Stage:
    def simulate(first: int) -> Times:
        return failure_times(
            bolt, sample_inputs(bolt, result.seed, first // BLOCK, min(BLOCK, count - first))
        )

    blocks = []
    for block in ordered_map(simulate, range(0, count, BLOCK), threads):
        blocks.append(block)
        yield replace(result, progress=0.25 * min(len(blocks) * BLOCK / count, 1.0))
    found = summarise(bolt, blocks, result.seed)
    doubts = [Notice("warning", text) for text in _doubts(found)]
    return _noting(replace(result, histories=found), doubts)


def _estimate(bolt: Bolt, result: BoltResult, settings: Settings) -> Stage:
    problem = BoltProblem(bolt, bolt.failures, bolt.study.years)
    for estimate in checked_reliability(problem, None, settings):
        yield replace(result, progress=0.25 + 0.15 * estimate.progress)
    if estimate.probability.pf == 1:  # the method's own words are about a formula's signs
        estimate = replace(estimate, notices=(Notice("warning", _("Every sample fails within the period.")),))
    return _noting(replace(result, estimate=estimate), estimate.notices)


def _first_order(bolt: Bolt, result: BoltResult) -> Stage:
    """Backwards in time, each search starting from the design point of the year after."""
    years = sorted({round(year) for year in np.linspace(0, bolt.study.years, _FORM_YEARS)}, reverse=True)
    points: dict[str, dict[int, DesignPoint]] = {state: {} for state in bolt.states}
    for number, state in enumerate(bolt.states):
        start = np.zeros(len(bolt.random))
        for year in years:
            point = design_point(BoltProblem(bolt, (state,), year).margins, 0, start, iterations=30)
            if point.converged:
                points[state][year], start = point, point.point
            yield replace(result, progress=0.4 + 0.2 * number / len(bolt.states))
    form = {
        state: {year: Probability(pf_of(point.beta)) for year, point in found.items()}
        for state, found in points.items()
    }
    form[FAILURE], histories = {}, result.histories
    for year in years:
        known = [points[state][year] for state in bolt.failures if year in points[state]]
        lost = [state for state in bolt.failures if year not in points[state]]
        # A state without a design point is left out only where no history reaches it.
        if known and histories and not any(histories.reached[state][year] for state in lost):
            form[FAILURE][year] = Probability(union([p.beta for p in known], [p.alpha for p in known]))
    last = form[FAILURE].get(bolt.study.years)
    doubts = disagreement(last.pf, result.estimate.probability) if last and result.estimate else ()
    said = any(isinstance(notice, Disagreement) for notice in result.notices)
    return _noting(replace(result, form=form), () if said else doubts)


def _noting(result: BoltResult, doubts: Iterable[Notice]) -> BoltResult:
    return replace(result, notices=slips_first(result.study, (*doubts, *result.notices)))


def _assumptions(bolt: Bolt) -> Iterator[str]:
    study = bolt.study
    if study.note:
        yield study.note
    if study.threaded and study.area is None and bolt.tabled_area is None:
        yield _(
            "No thread of {d:g} mm is tabled: its stress area is taken as {share:g} of the "
            "shank's, {area:.0f} mm². Give the area if you know it.",
            d=study.d,
            share=THREAD_SHARE,
            area=bolt.area,
        )
    yield _(
        "The whole load adds to the preload, and both act from the first day to the last. Chances are "
        "counted from new, so they are no annual values."
    )
    yield _(
        "The rust is even, without pits. The ISO 9223 rates are for steel in air: in damp or acidic "
        "timber, such as oak, it can be faster."
    )
    if study.fatigue:
        yield _(
            "The paper gives no value for the weakening k, or for the start and depth of a crack: their "
            "defaults are assumed."
        )


def _doubts(found: Histories) -> Iterator[str]:
    life = found.life
    if (at_once := found.reached[FAILURE][0]) > 0.5:
        yield _("{at_once:.0%} of the bolts fail when new: check the loads and their units.", at_once=at_once)
    if life.unfinished:
        yield _(
            "{unfinished:.3g} % of the bolts outlast {years:,.0f} years and are counted as "
            "failing then, so the mean times are lower bounds.",
            unfinished=100 * life.unfinished,
            years=LONGEST_LIFE,
        )
    if life.weibull and life.weibull.misfit > _POOR_FIT:
        yield _(
            "The Weibull distribution fits poorly: it is up to {misfit:.2f} from the simulated R(t). "
            "Use the simulated curve.",
            misfit=life.weibull.misfit,
        )
