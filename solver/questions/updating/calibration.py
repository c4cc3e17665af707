"""The factor on all decay rates that meets an observed depth, or the target β in a given year."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from solver.errors import InputError, NoResultError, Notice
from solver.formats import beta_words
from solver.language import _, joined, suggestion
from solver.life.evidence.updating import face_in_words
from solver.life.model import Lifetime
from solver.probability.estimate import Probability, beta_of
from solver.probability.settings import Settings
from solver.project.by_part import holders, with_each_holder
from solver.project.decay import Progress, Side, Zone
from solver.project.edits import revised
from solver.project.job import MOST_RECORDS, AdoptedCalibration, CalibratedRate
from solver.project.model import Project
from solver.project.quantity import mean_of, scaled
from solver.questions.compliance import compliance
from solver.questions.over_time.assess import assess_model
from solver.results import Result, json_of
from solver.structure.decay import loss_at
from solver.structure.whole_roof.unfolding import unfolded
from solver.years import when

_SMALLEST, _LARGEST = 1e-3, 1e2  # factors
_COV = 0.03
_USUAL_TRIALS, _MOST_TRIALS = 8, 20
_FAR = 9.0  # a β


@dataclass(frozen=True)
class Calibration(Result):
    """`goal` says in words what the factor meets. `probability` is the annual one in the target year."""

    project: Project
    factor: float
    goal: str
    probability: Probability | None = None
    seed: int | None = None
    notices: tuple[Notice, ...] = ()
    progress: float = 1.0
    uncredited: Probability | None = None  # `probability` without the credit for having stood

    @property
    def method(self) -> str:
        return _("importance sampling") if self.probability else ""

    @property
    def error(self) -> float | None:
        return self.probability.cov if self.probability else None

    @cached_property
    def calibrated(self) -> Project:
        """With the record of this calibration, for its report."""
        found, after = mean_rates(self.project).items(), with_scaled_rates(self.project, self.factor)
        rates = tuple(
            CalibratedRate(zone=zone, face=face, before=rate) for (zone, face), rate in found if rate
        )
        records = (
            *after.job.calibrations,
            AdoptedCalibration(factor=self.factor, goal=self.goal, rates=rates),
        )
        job = after.job.model_copy(update={"calibrations": records[-MOST_RECORDS:]})
        return after.model_copy(update={"job": job})

    @property
    def verdict(self) -> str:
        inverse = f" (÷ {1 / self.factor:.3g})" if self.factor < 1 else ""
        factor = f"{self.factor:.3g}{inverse}"
        found = _("Decay rates × {factor}, with the lags kept, give {goal}.", factor=factor, goal=self.goal)
        if self.probability is None or not self.finished:
            return found
        bare = self.uncredited and beta_words(self.uncredited, self.project.analysis.target)
        return joined(
            found,
            _("Without the credit for having stood, β is {beta}.", beta=bare) if bare else "",
            _("With those rates the Eurocode check {finding}.", finding=compliance(self.calibrated).finding),
        )

    def as_json(self) -> dict[str, Any]:
        return {
            **json_of(self, "factor", "verdict"),
            "annual": self.probability.as_json() if self.probability else None,
            **json_of(self, "uncredited", "seed", "notices"),
        }


def mean_rates(project: Project) -> dict[tuple[str, str], float]:
    """In mm/year, by zone and by face or "core"."""
    return {
        (name, side): mean_of(part.effective_rate)
        for name, zone in project.decay.items()
        for side, part in (*zone.faces.items(), ("core", zone.core))
        if part
    }


def calibrate_to_depth(project: Project, zone: str, face: Side, year: int, depth: float) -> Calibration:
    """The factor on all decay rates with which the zone's `face` has decayed `depth` mm by `year`.

    At the mean values as typed; the scatter of the rates stays, as it would not with an inspection. In a
    whole roof, a truss's own zone has a name like "T2/rot".
    """
    roof, project = project, project if zone in project.decay else unfolded(project)
    if zone not in project.decay:
        message = _("there is no decay zone '{zone}'{hint}: correct the name")
        raise InputError(message.format(zone=zone, hint=suggestion(zone, project.decay)))
    where, items = face_in_words(zone, face), [("decay", zone)]
    if face not in project.decay[zone].faces:
        message = _("zone '{zone}' has no {face} face: choose one that it has", zone=zone, face=_(face))
        raise InputError(message, items)
    found = mean_of(project.decay[zone].faces[face].depth or 0.0)
    grown = getattr(loss_at(project, zone, year), face) - found
    if grown <= 1e-9:
        message = _(
            "at mean values {where} has not begun to grow by {year}, so no factor on its rate changes it: "
            "check the year, and the zone's start, rate and lag"
        )
        raise NoResultError(message.format(where=where, year=year), items)
    if not found < depth < math.inf:
        message = _(
            "the observed depth must exceed the {found:g} mm that {where} starts with: where nothing has "
            "grown, enter an inspection instead"
        )
        raise InputError(message.format(found=found, where=where), items)
    goal = _("{depth:g} mm on {where} in {year}, at mean values", depth=depth, where=where, year=when(year))
    return Calibration(roof, (depth - found) / grown, goal, notices=tuple(_notices(roof)))


def calibrate_to_year(
    project: Project, year: int, *, seed: int = 0, threads: int | None = None, cov: float | None = None
) -> Iterator[Calibration]:
    """Trial factors, of which the last is `finished`: there the annual β in `year` is the target.

    `cov` is the relative error of pf to reach in each trial, 0.05 for 5 %.
    """
    _require_growth(project, year)
    target, request = project.analysis.target, Settings("is", seed, threads, None, cov or _COV)
    goal = _("β {target:g} in {year}", target=target, year=when(year))
    result = Calibration(project, 1.0, goal, None, seed, tuple(_notices(project)), 0.0)
    trials: list[tuple[float, float]] = []  # ln factor, and β less the target
    for _trial in range(_MOST_TRIALS):
        factor = math.exp(_next_trial(trials))
        result = replace(result, factor=factor)
        for run in assess_model(Lifetime(with_scaled_rates(project, factor), [year]), request):
            done = len(trials) + run.progress
            yield replace(result, probability=run.annual[0], progress=done / max(_USUAL_TRIALS, done + 1))
        annual = run.annual[0]
        beta = min(max(beta_of(annual.bound or annual.pf), -_FAR), _FAR)
        trials.append((math.log(factor), beta - target))
        # The error of pf, as one of β.
        if run.converged and annual.pf and abs(beta - target) < request.error / max(target, 1):
            warnings = tuple(notice for notice in run.notices if notice.level == "warning")
            result = replace(result, uncredited=next(iter(run.uncredited), None))
            yield replace(result, probability=annual, notices=result.notices + warnings, progress=1.0)
            return
        if (factor < 1.01 * _SMALLEST and beta < target) or (factor > 0.99 * _LARGEST and beta > target):
            message = _(
                "no factor on the rates gives {goal}: even at × {factor:.3g} it is {beta:.2f}. Choose "
                "another year or target"
            )
            raise NoResultError(message.format(goal=goal, factor=factor, beta=beta))
    raise NoResultError(_("the factor did not settle: try another seed, or a larger error"))


def with_scaled_rates(project: Project, factor: float) -> Project:
    """Every rate's mean times the factor. Their CoVs and all lags stay as they are."""

    def changes(holder: Any) -> dict[str, Any]:
        return {"decay": {name: zone and _scaled_zone(zone, factor) for name, zone in holder.decay.items()}}

    return revised(with_each_holder(project, changes))


def _scaled_zone(zone: Zone, factor: float) -> Zone:
    faces = {side: _scaled(face, factor) for side, face in zone.faces.items()}
    return zone.model_copy(update={"faces": faces, "core": zone.core and _scaled(zone.core, factor)})


def _scaled(progress: Progress, factor: float) -> Progress:
    rate = progress.effective_rate
    if not mean_of(rate):
        return progress
    return progress.model_copy(
        update={"rate": scaled(rate, factor), "leicester": None, "lag": progress.effective_lag}
    )


def _next_trial(trials: list[tuple[float, float]]) -> float:
    """Ever longer steps until the target is passed, then false position between the nearest on each side."""
    safe, unsafe = [one for one in trials if one[1] > 0], [one for one in trials if one[1] <= 0]
    if not trials:
        return 0.0
    if not (safe and unsafe):
        step = math.copysign(2 ** (len(trials) - 1), trials[-1][1])
        return min(max(trials[-1][0] + step, math.log(_SMALLEST)), math.log(_LARGEST))
    (low, above), (high, below) = safe[-1], unsafe[-1]
    return low + (high - low) * min(max(above / (above - below), 0.1), 0.9)


def _require_growth(project: Project, year: int) -> None:
    if project.timeline and year not in project.timeline.years:
        message = _(
            "the year {year} lies outside the forecast, which runs from {first} to {last}: choose one within "
            "it, or lengthen the timeline"
        )
        raise InputError(
            message.format(year=year, first=project.timeline.assessed, last=project.timeline.until)
        )
    doubled = holders(with_scaled_rates(project, 2.0))
    if [one.decay for one in doubled] == [one.decay for one in holders(project)]:
        raise InputError(_("no decay zone has a rate, so there is nothing to calibrate: give one a rate"))


def _notices(project: Project) -> Iterator[Notice]:
    if any(one.inspections for one in holders(project)):
        yield Notice(
            "assumption", _("The factor acts on the rates as typed, which the inspections then update.")
        )
    if project.trusses:
        yield Notice("assumption", _("The factor acts on the rot in every truss and purlin."))
