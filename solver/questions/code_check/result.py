"""What the check finds in one year, and over the years."""

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from solver.errors import Item, Notice
from solver.formats import number, utilisation
from solver.language import _, joined
from solver.project.by_part import parts_json
from solver.project.model import Project
from solver.questions.code_check.calculation import FRAME, Check
from solver.questions.code_check.premises import Premise
from solver.questions.code_check.reactions import Reaction, fixing_json
from solver.questions.code_check.shape import Comparison
from solver.questions.code_check.stability import Stability
from solver.questions.code_check.strengths import Characteristic
from solver.studies.service_life.factors import Factors
from solver.years import when


def by_item(checks: Iterable[Check]) -> dict[Item, list[Check]]:
    """Each item's checks, the governing one first."""
    grouped: dict[Item, list[Check]] = {}
    for check in checks:
        grouped.setdefault(check.item, []).append(check)
    return {item: sorted(own, key=lambda check: -check.utilisation) for item, own in grouped.items()}


@dataclass(frozen=True)
class CodeCheck:
    project: Project
    year: int
    strength: tuple[Check, ...]  # the ultimate limit state: members, joints and the frame's stability
    deflection: tuple[Check, ...]
    stability: Stability | None  # None where it could not be found
    factors: Factors
    materials: dict[str, Characteristic]
    combinations: int  # how many were checked for strength
    notices: tuple[Notice, ...]
    reactions: dict[str, Reaction] = field(default_factory=dict)  # none where the frame has fallen
    shape: tuple[Comparison, ...] = ()  # the measured sag and spread, in the year assessed
    fixings: dict[str, Reaction] = field(default_factory=dict)  # of purlins and common rafters
    premises: tuple[Premise, ...] = ()  # of the joints
    under_weights: dict[Item, float] = field(default_factory=dict)  # what the permanent loads alone fail

    @property
    def governing(self) -> Check:
        return max(self.strength, key=lambda check: check.utilisation)

    @property
    def utilisation(self) -> float:
        return self.governing.utilisation

    @property
    def members(self) -> dict[str, Check]:
        """The governing check of each."""
        return {name: own[0] for (kind, name), own in by_item(self.strength).items() if kind == "members"}

    @property
    def uplift(self) -> float:
        """The most at a support that is not anchored, in kN."""
        return max((one.uplift for one in self.reactions.values() if not one.anchored), default=0.0)

    @property
    def sagging(self) -> Check | None:
        """The deflection that is furthest over its limit, if any is."""
        over = (check for check in self.deflection if not check.passes)
        return max(over, key=lambda check: check.utilisation, default=None)

    @property
    def standing(self) -> Literal["passes", "doubtful", "fails"]:
        """Of strength. Doubtful: the utilisations pass, but the frame may sway."""
        if not self.governing.passes:
            return "fails"
        return "passes" if self.stability and self.stability.is_first_order else "doubtful"

    @property
    def verdict(self) -> str:
        worst = self.governing
        opening = {"passes": _("Passes"), "doubtful": _("Not proven"), "fails": _("Fails")}[self.standing]
        if self.project.timeline or self.project.decay:
            opening = _("{outcome} in {year}", outcome=opening, year=when(self.year))
        value = _("utilisation {value}, ", value=utilisation(worst.utilisation)) if worst.is_telling else ""
        sag = self.sagging
        return joined(
            f"{opening}: {value}{worst.shown_name}, {_(worst.title)}.",
            _("A pull of {force:.1f} kN needs a strap or bolt.", force=worst.pull) if worst.pull else "",
            _("Sway may make it higher.") if self.standing == "doubtful" else "",
            _("Deflection is over its limit: {name}.", name=sag.shown_name) if sag else "",
            _("Uplift of {force} kN needs an anchor.", force=number(self.uplift, 1)) if self.uplift else "",
        )

    def as_json(self) -> dict[str, Any]:
        items: dict[str, dict[str, Any]] = {"members": {}}
        grouped, stability = by_item(self.strength), self.stability
        for item, own in grouped.items():
            if item != FRAME:
                entry = own[0].as_json() | {"checks": [check.as_json() for check in own]}
                items.setdefault(item[0], {})[item[1]] = entry
        worst = {item: (own[0].utilisation, own[0].title) for item, own in grouped.items()}
        fixings = {node: fixing_json(one) for node, one in self.fixings.items()}
        return {
            "year": self.year,
            "standing": self.standing,
            "verdict": self.verdict,
            "utilisation": _finite(self.utilisation),
            **items,
            **parts_json(self.project, worst),
            "deflection": [{"item": check.name} | check.as_json() for check in self.deflection],
            "reactions": {node: reaction.as_json() for node, reaction in self.reactions.items()},
            **({"fixings": fixings} if fixings else {}),
            "shape": [one.as_json() for one in self.shape],
            "second_order": self.project.analysis.second_order,
            "critical_load_factor": stability and _finite(stability.factor),
            "sway_load_factor": stability and _finite(stability.sway_factor),
            "combinations": self.combinations,
            "factors": asdict(self.factors),
            "materials": {name: asdict(values) for name, values in self.materials.items()},
            "notices": [notice.as_json() for notice in self.notices],
        }


@dataclass(frozen=True)
class History:
    """The utilisation in strength of each member and joint, for the years done so far."""

    project: Project
    years: tuple[int, ...]
    items: dict[Item, tuple[float, ...]]
    progress: float

    @property
    def highest(self) -> tuple[float, ...]:
        return tuple(map(max, zip(*self.items.values(), strict=True)))

    @property
    def first_failure(self) -> int | None:
        return next((year for year, value in zip(self.years, self.highest, strict=True) if value > 1), None)

    def as_json(self) -> dict[str, Any]:
        items: dict[str, dict[str, Any]] = {}
        for (kind, name), values in self.items.items():
            items.setdefault(kind, {})[name] = list(map(_finite, values))
        own = {"years": list(self.years), "utilisation": list(map(_finite, self.highest))}
        return {**own, "first_failure": self.first_failure, **items}


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
