"""Which uncertainties drive one year's β, and how much each input moves it. All to first order."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import count
from typing import Any

import numpy as np

from solver import formats
from solver.errors import InputError, Item, NoResultError, Notice
from solver.language import _, joined
from solver.life.design_points.influence import beta_slopes, importance, means, shifted_betas
from solver.life.design_points.rays import REACH
from solver.life.design_points.year_problem import FailurePoint, YearProblem, design_points
from solver.life.model import Lifetime
from solver.probability.distributions import Array
from solver.probability.estimate import beta_of
from solver.probability.methods import disagreement
from solver.probability.working import relayed
from solver.project.by_part import by_part
from solver.project.edits import revised
from solver.project.model import Project
from solver.questions.over_time.assess import assess
from solver.questions.over_time.sampling import quick_sampling
from solver.questions.parameters import Parameter, parameters
from solver.questions.sources import Source, source_of
from solver.results import Result, json_of
from solver.structure.frame import warm_up
from solver.structure.inputs import Variable

_STEP = 1e-4  # of an input's value
_CHOOSING, _SEARCHING = 0.45, 0.2  # parts of the time: the year's choice, and of the rest the search
_MOST_POINTS = 40
_LEAST_SHARE = 0.005  # of a design point that is listed
_WORTH_A_SURVEY = 0.05
_NO_PART = 1e-4  # of the uncertainty


@dataclass(frozen=True)
class Factor:
    """One variable. The `share`s add up to 1; correlated variables each `explain` more than their share."""

    variable: Variable
    mean: float  # after any inspections and measurements
    share: float
    explains: float  # the part of the uncertainty that knowing this variable alone would remove
    at_points: tuple[float, ...]  # its value at each of the result's `points`


@dataclass(frozen=True)
class LikeliestFailure:
    """A design point. Its `share` is its weight in the factors."""

    item: Item
    mode: str
    beta: float
    share: float


@dataclass(frozen=True)
class Elasticity:
    parameter: Parameter
    elasticity: float  # the relative change of β over that of the input
    per_tenth: float  # the change of β when the input rises by 10 %, along the tangent


@dataclass(frozen=True)
class Sensitivity(Result):
    """Every list has its largest entry first. Until `finished` they may be empty."""

    project: Project
    year: int
    seed: int
    beta: float = math.nan  # annual, by FORM, with no credit for survival
    sources: tuple[tuple[Source, float], ...] = ()  # each with its share
    factors: tuple[Factor, ...] = ()
    points: tuple[LikeliestFailure, ...] = ()
    elasticities: tuple[Elasticity, ...] = ()
    notices: tuple[Notice, ...] = ()
    progress: float = 0.0
    finished: bool = False

    @property
    def method(self) -> str:
        return _("{method} at all design points", method="FORM")

    @property
    def advice(self) -> str:
        """What to measure next, in plain words."""
        beyond = sum(share for source, share in self.sources if source.remedy == "none")
        within = [(source, share) for source, share in self.sources if source.remedy != "none"]
        if not within or within[0][1] < _WORTH_A_SURVEY:
            text = _("No one survey would help much: {share} of the uncertainty cannot be measured.")
            return text.format(share=formats.percent(beyond))
        source, share = within[0]
        largest = _("{source} makes up {share} of the uncertainty.")
        rest = _("Another {share} cannot be measured.", share=formats.percent(beyond))
        largest = largest.format(source=source.title, share=formats.percent(share))
        return joined(largest, source.advice, rest if beyond >= _WORTH_A_SURVEY else "")

    def as_json(self) -> dict[str, Any]:
        return json_of(self, "year", "beta", "method", "advice") | {
            "sources": [asdict(source) | {"share": share} for source, share in self.sources],
            "design_points": [asdict(point) for point in self.points],
            "variables": {
                one.variable.key: {
                    "unit": one.variable.unit,
                    "mean": one.mean,
                    "design_values": list(one.at_points),
                    "importance": one.share,
                    "explains": one.explains,
                }
                for one in self.factors
            },
            "elasticities": {
                one.parameter.key: {
                    "value": one.parameter.value,
                    "elasticity": one.elasticity,
                    "beta_per_10_percent": one.per_tenth,
                }
                for one in self.elasticities
            },
            **json_of(self, "notices"),
        }


def sensitivity(
    project: Project, year: int | None = None, *, seed: int = 0, threads: int | None = None
) -> Iterator[Sensitivity]:
    """Ever fuller results for one `year`: by default that in which the target is reached, or else the last.

    Only that choice samples, with this `seed` and on so many `threads`.
    """
    warm_up()
    begun = _CHOOSING if year is None else 0.0
    if year is None:
        for run in assess(project, seed=seed, threads=threads):
            year = run.critical_year
            yield Sensitivity(project, year, seed, progress=begun * run.progress)
    assert year is not None
    bare = revised(project, analysis=revised(project.analysis, survival=False))
    problem, result = _problem(bare, year), Sensitivity(project, year, seed, progress=begun)
    searched = begun + _SEARCHING * (1 - begun)
    waiting = (replace(result, progress=begun + (searched - begun) * at / (at + 40)) for at in count())
    found = yield from relayed(design_points(problem), lambda: next(waiting))
    found.require_convergence()
    if not found.points or found.pf == 1:
        why = (
            _("failure is certain")
            if found.points
            else _("no failure lies within β = {reach:g}", reach=REACH)
        )
        message = _("in year {year} {why}, so no input matters: choose another year", year=year, why=why)
        raise NoResultError(message)
    points, beta = found.points[:_MOST_POINTS], beta_of(found.pf)
    slopes = beta_slopes(points, beta)
    result = _with_factors(replace(result, beta=beta), problem.model, points, slopes / slopes.sum())
    yield replace(result, progress=searched)
    varied, elasticities = _distinct_inputs(project, result.factors), []
    betas = shifted_betas(problem, points)
    for number, one in enumerate(varied):
        if (rates := _beta_rates(problem, one, points, betas)) is not None:
            slope = float(slopes @ rates)
            elasticities.append(Elasticity(one, slope / beta if beta else math.nan, slope / 10))
        yield replace(result, progress=searched + (0.97 - searched) * (number + 1) / len(varied))
    yield replace(
        result,
        elasticities=tuple(sorted(elasticities, key=lambda one: -abs(one.per_tenth))),
        notices=tuple(_notices(project, problem.model, found.pf)),
        progress=1.0,
        finished=True,
    )


def _problem(project: Project, year: int) -> YearProblem:
    timeline = project.timeline
    if timeline is not None and year not in timeline.years:
        message = _("year {year} lies outside the forecast: choose from {first} to {last}")
        raise InputError(message.format(year=year, first=timeline.assessed, last=timeline.until))
    problem = YearProblem(Lifetime(project, [year]), year)
    if not problem.model.inputs.dimension:
        raise InputError(_("nothing in the project is uncertain: give a strength or a load a distribution"))
    return problem


def _with_factors(
    result: Sensitivity, model: Lifetime, points: Sequence[FailurePoint], weights: Array
) -> Sensitivity:
    inputs, actions = model.inputs, model.frame_in(result.year).actions
    shares, explained = ((weights @ part).tolist() for part in importance(inputs, points))
    listed = [index for index in np.argsort(-weights, kind="stable") if weights[index] >= _LEAST_SHARE]
    values = inputs.values(np.column_stack([points[index].point for index in listed]))
    factors, sources = [], defaultdict[Source, float](float)
    for row, mean, share, explains in zip(
        inputs.dimension_rows, means(inputs), shares, explained, strict=True
    ):
        factors.append(Factor(inputs.variables[row], mean, share, explains, tuple(values[row].tolist())))
        if share > 0:
            sources[source_of(inputs.variables[row], actions)] += share
    return replace(
        result,
        sources=tuple(sorted(sources.items(), key=lambda pair: -pair[1])),
        factors=tuple(sorted(factors, key=lambda factor: -factor.share)),
        points=tuple(
            LikeliestFailure(points[at].mode.item, points[at].mode.name, points[at].beta, float(weights[at]))
            for at in listed
        ),
    )


def _distinct_inputs(project: Project, factors: Sequence[Factor]) -> list[Parameter]:
    """In a zone with one rate, that rate stands for all. A truss that has no part in the risk is left out."""
    shares = {one.variable.item: one.share for one in reversed(factors)}
    idle = {
        ("trusses", name) for name, own in by_part(project, shares).items() if sum(own.values()) < _NO_PART
    }
    inputs = (one for one in parameters(project).values() if one.parts[0][0][:2] not in idle)
    smooth = (one for one in inputs if one.is_smooth and one.value)
    return list({(one.aspect, *(path for path, _value in one.parts)): one for one in smooth}.values())


def _beta_rates(
    problem: YearProblem, varied: Parameter, points: Sequence[FailurePoint], betas: Array
) -> Array | None:
    """Each point's dβ / d ln(input). The project itself is changed, so derived inputs follow."""
    for step in (_STEP, -_STEP):  # backwards where the input stands at its upper limit
        try:
            changed = _problem(varied.scaled(problem.model.project, 1 + step), problem.year)
        except InputError:
            continue
        if changed.model.inputs.dimensions == problem.model.inputs.dimensions:
            return (shifted_betas(changed, points) - betas) / step
    return None


def _notices(project: Project, model: Lifetime, pf: float) -> Iterator[Notice]:
    """`model` is that of the project with survival off."""
    if model.past or (project.analysis.survival and model.timeline.unchanged_years):
        yield Notice("assumption", _("These figures give the roof no credit for having stood until now."))
    quick = quick_sampling(model)
    sampled = (quick.uncredited or quick.annual)[0]
    if sampled.pf and disagreement(pf, sampled):
        message = _(
            "The first-order β ({form}) and sampling ({sampled}) disagree: take these figures as a guide "
            "only, and confirm them with a sweep.",
            form=formats.beta(beta_of(pf)),
            sampled=formats.beta(sampled),
        )
        yield Notice("warning", message)
