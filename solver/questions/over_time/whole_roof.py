"""β of a whole roof: of each truss first, and then of all trusses and purlins together."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver.errors import NoResultError, Notice
from solver.language import N_, _
from solver.life.forecast import REMOTE
from solver.life.model import Lifetime
from solver.life.parts import Parts, States
from solver.probability.estimate import Probability, pf_of
from solver.probability.settings import Settings
from solver.questions.over_time.cautions import UnlikelySurvival, naming_truss
from solver.questions.over_time.reporting import Curve, Reporter, never_falling
from solver.questions.over_time.result import Assessment
from solver.questions.over_time.sampling import DRAWN, quick_sampling
from solver.questions.over_time.series import in_series

_LOOSER = 2.0  # than the roof's error: 10 % of pf is 0.03 in β
# Below this product of the trusses' chances of having stood, too few sampled roofs have stood as a whole.
_LEAST_SURVIVAL = 0.15
_FEW = 400  # samples of the purlins, unless they turn out to matter

_TRUSSES_PART = 0.4  # of the progress

Method = Callable[[Lifetime, Settings], Iterator[Assessment]]


def assess_roof(model: Lifetime, request: Settings, method: Method) -> Iterator[Assessment]:
    """`method` assesses one structure."""
    if len(model.project.trusses) == 1 and not model.original.project.layout.gravity:
        for roof in method(model, request):
            yield replace(roof, trusses=dict.fromkeys(model.project.trusses, roof))
        return
    model.remote = 0.0 if request.cov else _remote(model)
    parts, run = Parts(model), _Run(model, request, method)
    states = {name: parts.truss(name) for name in parts.trusses}
    yield from run.assess(states, request.loosened(_LOOSER), _TRUSSES_PART)
    if run.may_all_have_stood or request.method not in ("auto", "is"):
        solves = run.solves
        for roof in method(model, request):
            yield replace(
                roof,
                trusses={
                    name: _within(roof, name, own) for name, own in run.results.items() if roof.finished
                },
                solves=roof.solves + solves,
                progress=1.0 if roof.finished else _TRUSSES_PART + (1 - _TRUSSES_PART) * roof.progress,
                converged=roof.converged and all(own.converged for own in run.results.values()),
                notices=(*roof.notices, Notice("assumption", _(_OWN))),
            )
        return
    few = replace(request, cov=None, samples=request.samples or _FEW)
    rest = {"": own} if (own := parts.rest()) else {}
    yield from run.assess(rest, few, 0.1)
    if run.share_past():
        yield from run.assess(states, request.loosened(_LOOSER), 0.2)
        yield from run.assess(rest, few, 0.05)
    states |= rest
    series = in_series(run.shown, run.results)
    if series.rough:
        yield from run.assess({name: states[name] for name in series.rough}, request, 0.2)
        series = in_series(run.shown, run.results)
    notices = (*series.roof.notices, Notice("assumption", _(_BOUND)), Notice("assumption", _(_OWN)))
    if any(own.method == _(DRAWN) for own in run.results.values()):
        notices = (Notice("warning", _(_FULL_CREDIT)), *notices)
    yield replace(series.roof, solves=run.solves, seconds=request.seconds(), notices=notices)


def quick_whole_roof(model: Lifetime) -> Assessment:
    """With the purlins. As in `assess_roof`, it is the parts in series if the whole can hardly have stood."""
    with suppress(NoResultError):
        if (whole := quick_sampling(model)).survival is None or whole.survival > _LEAST_SURVIVAL:
            return whole
    return quick_roof(model, with_rest=True)


def quick_roof(model: Lifetime, with_rest: bool = False) -> Assessment:
    """The trusses' quick estimates in series, `with_rest` the purlins' too. It may lie below the roof's β."""
    parts, run = (
        Parts(model),
        _Run(model, Settings(threads=1), lambda own, _request: iter([quick_sampling(own)])),
    )
    rest = {"": own} if with_rest and (own := parts.rest()) else {}
    states = {name: parts.truss(name) for name in parts.trusses} | rest
    list(run.assess(states, Settings(), 0.0))
    if not run.may_all_have_stood and run.share_past():
        list(run.assess(states, Settings(), 0.0))
    roof = in_series(run.shown, run.results).roof
    return replace(
        roof, method=next(iter(run.results.values())).method, finished=False, converged=False, progress=0.0
    )


_OWN = N_(
    "Each truss's own β takes the loads that the purlins hand to it at mean stiffness and mean rot, and "
    "credits only its own past. If a neighbour fails, robustness says what follows."
)
_BOUND = N_(
    "By this model it is unlikely that every truss has stood, so the roof cannot be sampled as a whole. Its "
    "parts are taken to fail independently, though one storm may break several, and each is credited only "
    "with the mildest weather that the others' survival suggests. Both are on the safe side: in trials β "
    "lay up to 0.9 too low, and more where many trusses had weakened."
)
_FULL_CREDIT = N_(
    "Where each year's loads had to be drawn, a part keeps the full credit for its own past, though the "
    "others' survival suggests milder weather. If one truss has weakened, β may then be too high, in trials "
    "by up to 0.25: rely on β without the credit."
)


def _remote(model: Lifetime) -> float:
    return REMOTE * pf_of(model.project.analysis.target)


class _Run(Reporter):
    """Parts that are alike share one result; the others each have random numbers of their own."""

    def __init__(self, model: Lifetime, request: Settings, method: Method) -> None:
        super().__init__(model, request, _("the trusses and purlins in series, each by importance sampling"))
        self._method = method
        self.results: dict[str, Assessment] = {}  # "" is all that is no truss
        self.solves = 0
        self._alone: dict[str, Assessment] = {}  # the results from before `share_past`

    @property
    def may_all_have_stood(self) -> bool:
        return math.exp(-_hazard(self.results.values())) > _LEAST_SURVIVAL

    def share_past(self) -> bool:
        """From now on each part's credit allows for the others' survival. False if that changes nothing."""
        if self.model.yearly_rows and not self.model.creep:
            self._alone = dict(self.results)
        return bool(self._alone)

    def assess(self, parts: Mapping[str, States], request: Settings, step: float) -> Iterator[Assessment]:
        """`step` is this work's part of the progress."""
        done: list[tuple[States, Assessment]] = []
        for name, states in parts.items():
            own = next((result for like, result in done if like == states), None)
            if own is None:
                seeded = replace(request, seed=request.seed + list({**self.results, name: None}).index(name))
                model = Lifetime(states.first, self.model.years, request.method == "mc", states.later)
                model.remote = _remote(model)
                model.others_hazard = _hazard(one for other, one in self._alone.items() if other != name)
                with naming_truss(name):
                    for own in self._method(model, seeded):  # noqa: B007
                        yield self.shown
                assert own
                own = _with_survival_of(self._alone[name], own) if self._alone else own
                done.append((states, own))
                self.solves += own.solves
            self.results[name] = own
            self.advance(step / len(parts))


def _hazard(parts: Iterable[Assessment]) -> float:
    """-ln of the product of their chances to have stood."""
    return -sum(math.log(max(own.survival, 1e-300)) for own in parts if own.survival is not None)


def _with_survival_of(alone: Assessment, own: Assessment) -> Assessment:
    """A part's chance to have stood, and the doubt that it casts, are those under all weather."""
    doubts = (one for one in alone.notices if isinstance(one, UnlikelySurvival))
    others = (one for one in own.notices if not isinstance(one, UnlikelySurvival))
    return replace(own, survival=alone.survival, notices=(*doubts, *others))


def _within(roof: Assessment, truss: str, own: Assessment) -> Assessment:
    """A truss fails no more often than its roof, nor less than any of its parts in the roof's breakdown.

    Those know what a neighbour sheds when its rot is far worse than the mean.
    """
    table, columns, annual = roof.breakdown, roof.columns_by_part[truss], list(own.annual)
    least = np.nan_to_num(table.pf[:, columns] * np.exp(-2 * table.cov[:, columns]))
    for year in np.flatnonzero(least.max(axis=1, initial=0.0) > [at.pf for at in annual]).tolist():
        annual[year] = table.probability(year, columns[least[year].argmax()])

    def capped(part: Curve, whole: Curve) -> tuple[Probability, ...]:
        return tuple(all_ if 0 < all_.pf < one.pf else one for one, all_ in zip(part, whole, strict=False))

    cumulative = never_falling(own.cumulative, annual)
    return replace(own, annual=capped(annual, roof.annual), cumulative=capped(cumulative, roof.cumulative))
