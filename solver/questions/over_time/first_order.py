"""Reliability against time by FORM and SORM: each year is a series system of all its design points."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np
from scipy import special

from solver.errors import NoResultError, Notice
from solver.language import _
from solver.life.design_points.following import follow, mode_probabilities, past_stretches
from solver.life.design_points.histories import HalfSpaces, SurvivalFactors, join_years
from solver.life.design_points.search import YearSearch, search_year, search_years
from solver.life.design_points.year_problem import FailurePoint, YearPoints, YearProblem, places_of, settle
from solver.life.few_cases import Screened
from solver.life.forecast import NEGLIGIBLE, Breakdown
from solver.life.model import Lifetime
from solver.life.sampling.proposal import ImportanceDensity
from solver.life.sampling.sampler import Sampler
from solver.life.sampling.tally import as_probabilities
from solver.probability.distributions import Array
from solver.probability.estimate import Probability, beta_of
from solver.probability.form import second_order
from solver.probability.methods import disagreement
from solver.probability.multinormal import union
from solver.probability.settings import Settings
from solver.probability.working import Working, finish
from solver.questions.over_time.cautions import survival_warnings
from solver.questions.over_time.reporting import Reporter
from solver.questions.over_time.result import Assessment
from solver.structure.modes import Mode

_CURVED_SHARE = 1e-3  # of pf; a lesser design point keeps its plane
_CURVED_ALPHA = 2e-3  # a variable with less influence is taken as flat
_LARGEST_CORRECTION = 5.0  # of pf; beyond it the parabola is no guide
_UNCORRECTED_SHARE = 0.1
_CHECK_BUDGET = 1.0  # seconds, by the rough cost
_CHECK_SAMPLES = 2000, 20_000
_CHECK_COV = 0.3


@dataclass(frozen=True, eq=False)
class _Year:
    modes: list[Mode]  # of each plane
    planes: HalfSpaces
    pf: float
    solves: int
    uncredited: float  # `pf` at the plain kmod
    is_too_curved: bool


def first_order(model: Lifetime, request: Settings) -> Iterator[Assessment]:
    """FORM, or SORM if the request says so. Only the check by sampling uses the seed."""

    name, stretches = request.method.upper(), past_stretches(model)
    report = Reporter(model, request, _("{method} at all design points", method=name))
    searches = yield from report.during(search_years(model), 0.1)
    of_past, stood = [], sorted(stretches)
    for year in sorted({*stood[::6], *stood[-1:]}):
        of_past.append((yield from report.during(search_year(model, year))))
    wanted = [*stretches, *model.years]
    following = follow(model, [*of_past, *searches], wanted, lambda: report.advance(0.35 / len(wanted)))
    found = yield from report.during(following)
    years: dict[int, _Year] = {}
    for year in wanted:
        years[year] = yield from report.during(_year(model, found[year], name == "SORM"), 0.14 / len(wanted))
    past = [replace(years[year].planes, count=count) for year, count in stretches.items()]
    future = [years[year] for year in model.years]
    is_yearly = np.isin(list(model.inputs.dimensions), model.yearly_keys)
    life = yield from report.during(join_years(past, [year.planes for year in future], is_yearly), 0.1)
    nearest = yield from report.during(mode_probabilities(model, searches), 0.1)
    breakdown = yield from report.during(_breakdown(report, future, life, nearest))
    annual, cumulative = (
        [_probability(year.pf * factor, year.pf) for year, factor in zip(future, factors, strict=True)]
        for factors in (life.annual, life.cumulative)
    )
    uncredited = [_probability(year.uncredited, 0.0) for year in future]
    report.show_curves(annual, cumulative, uncredited, life.survival, breakdown=breakdown)
    warnings = yield from report.during(_check(report, searches), 0.15)
    if curved := [year for year in model.years if years[year].is_too_curved]:
        message = _(
            "In {count} of the years, first in year {year}, a design point that matters is too strongly "
            "curved for SORM, and counts as in FORM. Compare with the automatic method."
        )
        warnings.append(Notice("warning", message.format(count=len(curved), year=curved[0])))
    spent: list[YearSearch | _Year] = [*of_past, *searches, *years.values()]
    report.update(solves=report.shown.solves + sum(part.solves for part in spent))
    yield report.finish([*warnings, *survival_warnings(report.shown)])


def _probability(pf: float, regardless: float) -> Probability:
    """Where survival rules out all that the integral sees, it resolves no less than a part in a thousand."""
    return Probability.or_bound(float(pf), None, max(1e-3 * regardless, NEGLIGIBLE))


def _year(model: Lifetime, found: YearPoints, is_curved: bool) -> Working[_Year]:
    points, solves, pf, uncorrected = found.points, found.solves, found.pf, 0.0
    betas = np.array([one.beta for one in points])
    alphas = np.array([one.alpha for one in points]).reshape(len(points), model.inputs.dimension)
    if is_curved and points:
        problem = YearProblem(model, found.year)
        for index, contribution in enumerate(HalfSpaces(betas, alphas).contributions()):
            if points[index].pf > _CURVED_SHARE * found.pf:
                if (beta := _curved_beta(problem, points[index])) is None:
                    uncorrected += contribution
                else:
                    betas[index] = beta
                yield
        solves, pf = solves + problem.solves, union(betas, alphas)
    plain = yield from _plain_pf(model, found, HalfSpaces(betas, alphas), pf)
    order = np.argsort(betas, kind="stable")
    modes, planes = [points[index].mode for index in order], HalfSpaces(betas[order], alphas[order])
    return _Year(modes, planes, pf, solves, plain, uncorrected > _UNCORRECTED_SHARE * found.pf)


def _plain_pf(model: Lifetime, found: YearPoints, planes: HalfSpaces, pf: float) -> Working[float]:
    """`pf` with the plain kmod for the permanent actions. `planes` are those of the points, curved or not."""
    columns = len(model.frame_in(found.year).places)
    lasting = [at for at, one in enumerate(found.points) if one.target < columns]
    if model.long_term_row is None or found.year not in model.years or not lasting:
        return pf
    problem = YearProblem(model, found.year, is_plain=True)
    betas, alphas = planes.betas.copy(), planes.alphas.copy()
    for at in lasting:
        one = found.points[at]
        for plain in (yield from settle(problem, [one])).points:
            betas[at], alphas[at] = betas[at] + plain.beta - one.beta, plain.alpha
    return union(betas, alphas)


def _curved_beta(problem: YearProblem, one: FailurePoint) -> float | None:
    """The β of a plane with the same probability as the parabola."""
    finish(problem.learn(*places_of([one])))
    free = np.abs(one.alpha) > _CURVED_ALPHA
    try:
        within = replace(one, point=one.point[free], alphas=one.alphas[:, free])
        pf = second_order(problem.margin_of(one.target, free, one.point), within)
    except NoResultError:
        return None
    is_sound = 1 / _LARGEST_CORRECTION < pf / max(one.pf, 1e-300) < _LARGEST_CORRECTION and pf < 1
    return beta_of(pf) if is_sound else None


def _breakdown(
    report: Reporter, future: Sequence[_Year], life: SurvivalFactors, nearest: Array
) -> Working[Breakdown]:
    """A mode that matters little has the β of its nearest failure, with no credit for survival."""
    blank, column = report.shown.breakdown, report.shown.breakdown.columns
    pf = report.with_items(nearest)
    shares = np.zeros_like(nearest)
    for row, (year, factors) in enumerate(zip(future, life.planes, strict=True)):
        betas, alphas = year.planes.betas, year.planes.alphas
        parts = year.planes.contributions() * factors
        np.add.at(shares[row], [column[mode] for mode in year.modes], parts / max(parts.sum(), 1e-300))
        for key in {*year.modes, *(mode.item for mode in year.modes)}:
            own = [index for index, mode in enumerate(year.modes) if key in (mode, mode.item)]
            credit = np.average(factors[own], weights=special.ndtr(-betas[own]) + 1e-300)
            pf[row, column[key]] = credit * union(betas[own], alphas[own])
            yield
        pf[row] = np.minimum(pf[row], min(year.pf * life.annual[row], 1.0))
    bounds = np.full(len(future), NEGLIGIBLE)
    return replace(blank, pf=pf, cov=np.full_like(pf, np.nan), bounds=bounds, shares=shares)


def _check(report: Reporter, searches: list[YearSearch]) -> Working[list[Notice]]:
    """A small sample shows what planes cannot: a surface far from flat."""
    model, result, screened = report.model, report.shown, Screened(report.model)
    yield from screened.verify(searches)
    count = int(np.clip(_CHECK_BUDGET / screened.cost, *_CHECK_SAMPLES))
    blocks = Sampler(screened, report.request).blocks(ImportanceDensity.around(model, searches), 0, count)
    tally = None
    with closing(blocks):
        for tally in accumulate(block.tally for block in blocks):  # noqa: B007
            yield
    assert tally is not None
    report.update(solves=result.solves + count * screened.solves)
    kinds = (_("annual"), tally.annual, result.annual), (_("cumulative"), tally.cumulative, result.cumulative)
    for kind, sums, own in kinds:
        pairs = zip(model.years, own, as_probabilities(tally.ratio(sums), np.ones(len(own))), strict=True)
        apart = [
            (year, planes, sampled)
            for year, planes, sampled in pairs
            if sampled.pf > NEGLIGIBLE
            and (sampled.cov or 0) < _CHECK_COV
            and disagreement(planes.pf, sampled)
        ]
        if apart:
            year, planes, sampled = max(apart, key=lambda one: abs(one[1].beta - one[2].beta))
            message = _(
                "A check by sampling disagrees with {method} in {count} of the years, most in year {year}: "
                "the {kind} β is {sampled:.2f} by sampling, against {own:.2f}. Do not rely on this curve; "
                "use the automatic method."
            )
            betas = {"sampled": sampled.beta, "own": beta_of(planes.bound or planes.pf)}
            method = report.request.method.upper()
            return [
                Notice(
                    "warning", message.format(method=method, count=len(apart), year=year, kind=kind, **betas)
                )
            ]
    return []
