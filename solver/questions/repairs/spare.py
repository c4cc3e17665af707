"""How much more permanent load the roof can take on all its slopes: by the Eurocode check, and by β."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

from solver.errors import InputError, Item, KingpostError, Notice
from solver.formats import beta, target_beta, utilisation
from solver.language import _, joined
from solver.life.model import Lifetime
from solver.life.repairs.loads import weights_of
from solver.life.repairs.works import carry_out, with_scenario, year_done
from solver.probability.estimate import pf_of
from solver.probability.settings import Settings
from solver.probability.working import Working, relayed
from solver.project.edits import unused_name
from solver.project.messages import parse, part_name
from solver.project.model import Project
from solver.project.repairs import NewLoad, Scenario
from solver.questions.code_check.result import CodeCheck
from solver.questions.over_time.assess import assess_model, quick_assessment
from solver.questions.over_time.result import Assessment
from solver.questions.repairs.checking import RepairedChecker
from solver.results import Result, json_of, last_of
from solver.structure.frame import warm_up
from solver.years import when

MOST = 30.0  # kN/m²; the search ends there
_FINEST = 0.001  # kN/m²
_COV = 0.03  # of pf, unless another is asked for: about 0.01 in β
_NEAR = 0.08  # in β: so close, the last step follows the slope
_SOME = 0.1  # kN/m²; a smaller spare load may be within the error of a quick estimate
_HOPELESS = 0.4  # in β, by a quick estimate
_HIGHEST_BETA = 8.0
_FEW, _MOST_STEPS = 5, 12  # trials in search of a load that passes: once they get worse, and in all


@dataclass(frozen=True)
class Limit:
    """`load` is in kN/m² of slope, and None where none passes. The rest is what governs there."""

    load: float | None
    item: Item
    mode: str
    year: int
    value: float  # the utilisation, or β
    tried: tuple[tuple[float, float], ...]  # each load with its value
    cause: str = ""  # why none passes

    def as_json(self) -> dict[str, Any]:
        value = self.value if math.isfinite(self.value) else None
        return {"item": self.item[1] or "whole frame", "mode": self.mode, "year": self.year, "value": value}


@dataclass(frozen=True)
class Spare(Result):
    """A limit is None until it has been found. The load goes on in `year`."""

    project: Project
    scenario: str | None
    year: int
    check: Limit | None = None  # in that year
    check_until: Limit | None = None  # in every year of the forecast, with mean decay
    reliability: Limit | None = None
    progress: float = 0.0
    converged: bool = False
    notices: tuple[Notice, ...] = ()
    has_covering: bool = True  # whose weight the search could take off

    @property
    def limits(self) -> dict[str, Limit]:
        keys = "by_check", "by_check_until", "by_reliability"
        found = zip(keys, (self.check, self.check_until, self.reliability), strict=True)
        return {key: limit for key, limit in found if limit}

    @property
    def by_check(self) -> float | None:
        return self.check.load if self.check else None

    @property
    def by_reliability(self) -> float | None:
        return self.reliability.load if self.reliability else None

    @property
    def least(self) -> float | None:
        """The largest load that passes all three."""
        loads = [limit.load for limit in self.limits.values() if limit.load is not None]
        return min(loads, default=None) if len(loads) == len(self.limits) else None

    @property
    def verdict(self) -> str:
        if not self.finished:
            return _("Searching…")
        if self.scenario is None:
            return self._finding
        words = _("Once ‘{name}’ is carried out, from {year}: {finding}")
        return words.format(name=self.scenario, year=when(self.year), finding=self._finding)

    @property
    def _finding(self) -> str:
        least = self.least
        if least is None:
            causes = dict.fromkeys(limit.cause for limit in self.limits.values())
            if self.has_covering:
                text = _("No load may be added, and taking weight off is not enough: repair first.")
                return joined(text, *causes)
            untried = _(
                "Taking weight off was not tried, since none is known to lie evenly on the slopes: lighten "
                "an action in a scenario, or repair."
            )
            return joined(_("No load may be added."), *causes, untried)
        limit = next(one for one in self.limits.values() if one.load == least)
        text = _("The roof can take {load:.2f} kN/m² more.")
        if least < 0:
            text = _("{load:.2f} kN/m² must come off the roof.")
        rule = _("the target β") if limit is self.reliability else _("the Eurocode check")
        words = _("That is set by {rule} in {year}, at {part} ({mode}).")
        return joined(
            text.format(load=abs(math.floor(100 * least + 1e-9) / 100)),
            words.format(rule=rule, year=when(limit.year), part=part_name(limit.item), mode=_(limit.mode)),
        )

    def as_json(self) -> dict[str, Any]:
        return {
            **{key: limit.load for key, limit in self.limits.items()},
            "governs": {key: limit.as_json() for key, limit in self.limits.items()},
            "cause": {key: limit.cause for key, limit in self.limits.items() if limit.load is None},
            **json_of(self, "year", "scenario", "verdict", "converged", "notices"),
        }


def spare(
    project: Project, scenario: str | None = None, spacing: float | None = None, **options: Any
) -> Iterator[Spare]:
    """Ever more complete results. The options are those of `assess`.

    With a `scenario` the load goes on after its work. `spacing` in m is for a truss without roof loads; by
    default it is that of a proposed load.
    """
    if project.timeline is None:
        message = _("the project has no timeline: give the years built, assessed and until")
        raise InputError(message, [("timeline", "")])
    spacing = spacing or max((getattr(one, "spacing", 0) or 0 for one in project.repairs.values()), default=0)
    if not (project.roof or spacing or len(project.trusses) > 1):
        message = _(
            "a load in kN/m² needs the truss spacing: describe the loads under 'roof', or give the spacing "
            "(--spacing)"
        )
        raise InputError(message, [("roof", "")])
    warm_up()
    settings, search = Settings(**options), _Search(project, scenario, spacing or None)
    result = Spare(project, scenario, search.year, has_covering=search.has_covering)
    for key, work, progress in (
        ("check", search.by_check([search.year]), 0.2),
        ("check_until", search.by_check(search.years), 0.4),
        ("reliability", search.by_reliability(settings), 1.0),
    ):
        limit: Any = yield from relayed(work, partial(replace, result))
        result = replace(result, **{key: limit}, progress=progress)
    search.notices += _needs_weight(result)
    yield replace(result, converged=search.converged, notices=tuple(dict.fromkeys(search.notices)))


def _needs_weight(result: Spare) -> Iterator[Notice]:
    """Against uplift a smaller load is worse, so the largest that passes does not vouch for all below it."""
    for key, limit in result.limits.items():
        bare, target = dict(limit.tried).get(0.0), result.project.analysis.target
        if bare is not None and (limit.load or 0.0) > _SOME:
            if key == "by_reliability" and bare < target:
                found = _("β is only about {beta}", beta=beta(bare, target, 1))
            elif key != "by_reliability" and bare > 1:
                found = _("the Eurocode check fails, at {value}", value=utilisation(bare))
            else:
                continue
            text = _(
                "Weight helps this roof: with no load added, {found}. Check the very load as a scenario."
            )
            yield Notice("warning", text.format(found=found))


class _Search:
    def __init__(self, project: Project, scenario: str | None, spacing: float | None) -> None:
        self._project, self._spacing, self.year = (
            project,
            spacing,
            year_done(with_scenario(project, scenario)),
        )
        self._repairs = project.scenarios[scenario].repairs if scenario else ()
        self._checker = cache(lambda load: RepairedChecker(self._loaded(load)))
        self._check = cache(self._checked)
        self.years, self.converged = self._checker(0.0).key_years(), True
        left = min(self._checker(0.0).works.left.get(side, 1.0) for side in ("left", "right"))
        covering = left * sum(weights_of(project, self.year, spacing=spacing).values())
        self._lowest, self.has_covering = -math.floor(covering / _FINEST + 1e-6) * _FINEST, covering > 0
        message = _(
            "The load is permanent, lies evenly on all slopes from {year} on, and earns no credit from the "
            "past. On one slope alone a smaller load can be worse: check that as a scenario. Purlins and "
            "common rafters count only if they are drawn."
        )
        self.notices = [Notice("assumption", message.format(year=when(self.year)))]
        if scenario:
            stage = self._checker(0.0).in_year(self.year)
            doubts = (one for sized in stage.specify(self.year, stage.details) for one in sized.notices)
            self.notices += (*carry_out(project, scenario).assumptions, *doubts)

    def by_check(self, years: list[int]) -> Working[Limit]:
        tried: dict[float, float] = {}

        def worst(load: float) -> CodeCheck | None:
            checks = [self._check(load, year) for year in years]
            return None if None in checks else max(filter(None, checks), key=lambda one: one.utilisation)

        def margin(load: float) -> float:
            tried[load] = found.utilisation if (found := worst(load)) else math.inf
            return 1 - min(tried[load], 1e3)

        load = yield from _largest(margin, self._lowest, 0.001)
        result = worst(at := min(tried, key=tried.__getitem__) if load is None else load)
        assert result is not None
        check, cause = result.governing, ""
        if load is None:
            words = _("{change}, {part} still fails the check in {year} ({mode}, {value}).")
            figures = {
                "change": _change(at),
                "year": when(result.year),
                "value": utilisation(check.utilisation),
            }
            cause = words.format(part=part_name(check.item), mode=_(check.title), **figures)
        elif result.standing == "doubtful" or result.uplift or result.sagging:
            text = _("Only strength limits the load. {change}: {verdict}")
            self.notices.append(Notice("warning", text.format(change=_change(load), verdict=result.verdict)))
        curve = tuple(sorted(tried.items()))
        return Limit(load, check.item, check.title, result.year, check.utilisation, curve, cause)

    def by_reliability(self, settings: Settings) -> Working[Limit]:
        """Quick estimates find the place and the slope, and one full run or two correct it."""
        target, quick = self._project.analysis.target, dict[float, Assessment]()
        request = settings if settings.cov or settings.samples else replace(settings, cov=_COV)

        def margin(load: float) -> float:
            if load not in quick:
                quick[load] = quick_assessment(Lifetime(self._loaded(load), self.years))
            return _least_beta(quick[load]) - target

        found = yield from _largest(margin, self._lowest, 2 * _NEAR)
        load = max(quick, key=margin) if found is None else found
        result, exact = quick[load], dict[float, float]()
        is_doubtful = result.annual[result.worst].interval(3)[0] < pf_of(target)
        if found is not None or margin(load) > -_HOPELESS or is_doubtful:
            step = max(0.15, abs(load) / 8)
            slope, found = min((margin(load + step) - margin(load)) / step, -0.05), None
            for _round in range(6):
                result = yield from last_of(assess_model(Lifetime(self._loaded(load), self.years), request))
                gap = exact[load] = _least_beta(result) - target
                if len(exact) > 1 and abs(gap - exact[before := list(exact)[-2]]) > _NEAR:
                    slope = min((gap - exact[before]) / (load - before), -0.01)
                better = min(math.floor((load - gap / slope) / _FINEST) * _FINEST, MOST)
                if abs(gap) < _NEAR or max(better, self._lowest) == load:
                    found = round(better, 3) if better >= self._lowest else None
                    break
                load = max(better, self._lowest)
            else:
                self.converged = False
            self.converged &= result.converged and result.standing != "unknown"
            self.notices += [notice for notice in result.notices if notice.level == "warning"]
            bare = None if found is None else result.without_credit
            if bare and _least_beta(bare) < _least_beta(result) - _NEAR:
                text = _("The load by β rests on the credit for having stood: without it, β is only {beta}.")
                self.notices.append(Notice("warning", text.format(beta=beta(_least_beta(bare), target))))
        year = result.years[result.worst]
        worst, cause = result.modes(year)[0], ""
        if found is None:
            words = _(
                "{change}, β is still {beta} in {year}, against a target of {target}: {part} governs "
                "({mode})."
            )
            betas = {"beta": beta(_least_beta(result), target, 1), "target": target_beta(target)}
            governs = {"part": part_name(worst.item), "mode": _(worst.mode)}
            cause = words.format(change=_change(load), year=when(year), **betas, **governs)
        tried = {at: margin(at) + target for at in list(quick) if not exact or abs(at - load) > 0.1}
        tried |= {at: gap + target for at, gap in exact.items()}
        value = _least_beta(result) if found in (None, MOST) else target
        return Limit(found, worst.item, worst.mode, year, value, tuple(sorted(tried.items())), cause)

    def _checked(self, load: float, year: int) -> CodeCheck | None:
        """None where the load is too much for the frame to be solved."""
        try:
            return self._checker(load).check(year)
        except KingpostError:
            if not load:
                raise
            return None

    def _loaded(self, load: float) -> Project:
        project, name = self._project, unused_name("added load", self._project.repairs)
        added = parse(NewLoad, {"kind": "load", "year": self.year, "q": load, "spacing": self._spacing})
        repairs = project.repairs | {name: added}
        scenarios = {name: Scenario(repairs=(*self._repairs, name))}
        return project.model_copy(update={"repairs": repairs, "scenarios": scenarios, "scenario": name})


def _least_beta(result: Assessment) -> float:
    return min(max(result.annual[result.worst].beta, -_HIGHEST_BETA), _HIGHEST_BETA)


def _change(load: float) -> str:
    if load < 0:
        return _("With {load:.2f} kN/m² off", load=-load)
    return _("With {load:.2f} kN/m² more", load=load) if load else _("With no load added")


def _largest(margin: Callable[[float], float], lowest: float, close: float) -> Working[float | None]:
    """The largest load whose margin is 0 or more, to within `close` of it. It pauses after each trial.

    Weight may help against uplift, so a roof that fails is tried both lighter and heavier.
    """
    margins = {0.0: margin(0.0)}
    yield
    if margins[0.0] < 0:
        margins[0.5] = margin(0.5)
    # The loads that pass may be a narrow band. The checks are convex, so a secant cannot step over it.
    for _step in range(_MOST_STEPS):
        *others, low = sorted(margins, key=margins.__getitem__)
        if margins[low] >= 0:
            break
        near = min(others, key=lambda load: abs(load - low))
        slope = (margins[low] - margins[near]) / (low - near)
        load = round(min(max(low + (close / 2 - margins[low]) / (slope or -1e-9), lowest), MOST), 3)
        if beyond := [other for other in others if min(low, load) <= other <= max(low, load)]:
            load = round((low + min(beyond, key=lambda other: abs(other - low))) / 2, 3)
        if load in margins or abs(load - low) < _FINEST / 2 or (beyond and len(margins) > _FEW):
            return None
        margins[load] = margin(load)
        yield
    else:
        return None
    high = min((load for load in margins if load > low and margins[load] < 0), default=None)
    while high is None:
        load = min(max(3 * low, low + 0.5), MOST)
        margins[load] = margin(load)
        yield
        low, high = (load, None) if margins[load] >= 0 else (low, load)
        if low == MOST:
            return MOST
    weights = [1.0, 1.0]  # the Illinois rule: an end that stays counts less and less
    while margins[low] > close and high - low > 1.5 * _FINEST:
        above, below = weights[0] * (margins[low] - close / 2), weights[1] * min(close / 2 - margins[high], 4)
        load = round(min(max(low + (high - low) * above / (above + below), low + _FINEST), high - _FINEST), 3)
        margins[load] = margin(load)
        yield
        if margins[load] >= 0:
            low, weights = load, [1.0, weights[1] * 0.7]
        else:
            high, weights = load, [weights[0] * 0.7, 1.0]
    return low
