"""The reliability of a roof without its evidence, beside that with it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from solver.errors import Notice
from solver.language import _, joined
from solver.life.evidence.estimates import Estimate, estimates
from solver.life.model import Lifetime
from solver.life.past import without_past
from solver.project.by_part import holders, with_each_holder
from solver.project.model import Project
from solver.questions.over_time.assess import assess
from solver.questions.over_time.reporting import never_falling
from solver.questions.over_time.result import Assessment
from solver.results import Result
from solver.structure.whole_roof.unfolding import unfolded
from solver.years import when

_READINGS = ("inspections", "measurements")


@dataclass(frozen=True)
class Updating(Result):
    """The updated curve comes first, so `prior` is None in the early results of a stream."""

    project: Project
    prior: Assessment | None
    updated: Assessment
    estimates: tuple[Estimate, ...]
    progress: float

    @property
    def finished(self) -> bool:
        return self.prior is not None and self.prior.finished

    @property
    def converged(self) -> bool:
        return self.prior is not None and self.prior.converged and self.updated.converged

    @property
    def method(self) -> str:
        return self.updated.method

    @property
    def seed(self) -> int:
        return self.updated.seed

    @property
    def error(self) -> float | None:
        return self.updated.error

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.updated.notices

    @property
    def grounds(self) -> str:
        """The verdict after its headline."""
        if self.prior is None or self.prior is self.updated:
            return self.updated.grounds
        before = {
            "safe": _("Without the evidence: above the target throughout."),
            "later": _(
                "Without the evidence: below the target from {year}.", year=when(self.prior.critical_year)
            ),
            "now": _("Without the evidence: below the target today."),
            "unknown": _("Without the evidence: too few samples to tell."),
        }
        return joined(self.updated.grounds, before[self.prior.standing])

    @property
    def verdict(self) -> str:
        return joined(self.updated.headline, self.grounds)

    def as_json(self) -> dict[str, Any]:
        return {
            "prior": self.prior.as_json() if self.prior else None,
            "updated": self.updated.as_json(),
            "estimates": [estimate.as_json() for estimate in self.estimates],
            "verdict": self.verdict,
            "converged": self.converged,
        }


def update(project: Project, **options: Any) -> Iterator[Updating]:
    """Ever better pairs of curves. The options are those of `assess`."""
    Lifetime(project).require_method(options.get("method", "auto"))
    found = tuple(estimates(unfolded(project)))
    for updated in assess(project, **options):
        result = Updating(project, None, updated, found, updated.progress / 2)
        yield result
    if not has_evidence(project):
        yield replace(result, prior=result.updated, progress=1.0)
        return
    for prior in assess(without_evidence(project), **options):
        if known := known_prior(updated):  # the second run adds only the cumulative curve and the modes
            cumulative = never_falling(prior.cumulative, known.annual)
            prior = replace(prior, annual=known.annual, cumulative=cumulative)
        yield replace(result, prior=prior, progress=(1 + prior.progress) / 2)


def known_prior(updated: Assessment) -> Assessment | None:
    """The annual curve without the evidence, where that is only what the roof has borne."""
    return None if has_readings(updated.project) else updated.without_credit


def has_readings(project: Project) -> bool:
    """Inspections or measurements, in any part of the roof."""
    return any(getattr(holder, key, ()) for holder in holders(project) for key in _READINGS)


def has_evidence(project: Project) -> bool:
    timeline = project.timeline
    has_stood = project.analysis.survival and timeline is not None and timeline.unchanged_years
    return bool(has_stood or has_readings(project) or project.proof_loads)


def without_evidence(project: Project) -> Project:
    """No readings, no proof loads, and no credit for having stood."""
    bare = with_each_holder(project, lambda holder: {key: () for key in _READINGS if hasattr(holder, key)})
    return without_past(bare)
