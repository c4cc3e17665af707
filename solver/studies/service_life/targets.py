"""Published targets with their reference periods, and the annual β that the analysis is held against."""

import math
from dataclasses import dataclass
from typing import Any

from solver.errors import InputError
from solver.language import _, suggestion
from solver.project.design import Target
from solver.project.edits import revised
from solver.project.model import Project
from solver.resources import data_table
from solver.studies.service_life.periods import beta_over


@dataclass(frozen=True)
class PublishedTarget:
    key: str
    source: str
    case: str
    beta: float
    years: float | None  # None: the remaining life
    confirmed: bool  # against a public copy of the table
    serviceability: bool

    def over(self, life: float) -> Target:
        """As a `Target`. The remaining `life`, in years, is its period if it has none of its own."""
        doubt = "" if self.confirmed else _("; unconfirmed")
        source = f"{_(self.source)}, {_(self.case)}{doubt}"
        return Target(beta=self.beta, years=self.years or life, source=source)


def published_targets() -> dict[str, PublishedTarget]:
    return {
        key: PublishedTarget(
            key, table["source"], case, beta, table["years"], table["confirmed"], table["serviceability"]
        )
        for table in data_table("service-life")["targets"]
        for key, case, beta in table["rows"]
    }


def published_target(key: str) -> PublishedTarget:
    known = published_targets()
    if key not in known:
        text = _("the target '{key}' is unknown{hint}: `kingpost life --targets` lists them")
        raise InputError(text.format(key=key, hint=suggestion(key, known)))
    return known[key]


def annual_beta(target: Target) -> float:
    """A converted value is rounded up to 0.01, so that what is shown is what is used."""
    if target.years == 1:
        return target.beta
    return math.ceil(100 * beta_over(target.beta, 1.0, target.years)) / 100


def conversion(target: Target) -> str:
    """The target in one sentence, with its conversion."""
    if target.years == 1:
        return _("β = {beta:g} per year ({source}).", beta=target.beta, source=target.source)
    return _(
        "β = {beta:g} over {years:g} years ({source}) is β = {annual:g} "
        "per year, by Φ(β1) = Φ({beta:g})^(1/{years:g}), EN 1990 (C.3)."
    ).format(annual=annual_beta(target), **vars(target))


def target_of(project: Project) -> Target:
    """The project's target as its source states it; a source that `analysis.target` has left is ignored."""
    stated = project.design.target
    if stated is not None and math.isclose(annual_beta(stated), project.analysis.target):
        return stated
    return Target(beta=project.analysis.target, source=_("as set in the project"))


def target_json(target: Target) -> dict[str, Any]:
    return target.model_dump() | {"annual_beta": annual_beta(target), "conversion": conversion(target)}


def with_target(project: Project, target: Target) -> Project:
    analysis = revised(project.analysis, target=annual_beta(target))
    return revised(project, analysis=analysis, design=revised(project.design, target=target))


def with_deflection_target(project: Project, target: Target) -> Project:
    deflection = revised(project.design.deflection, target=annual_beta(target), failure_mode=True)
    return revised(project, design=revised(project.design, deflection=deflection))
