"""The best plan, with the assessment that confirms it and the plans that it has beaten."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from solver.errors import Notice
from solver.formats import beta_words, target_beta
from solver.language import _, joined, listed
from solver.project.model import Project
from solver.questions.compliance import Compliance, Tone, compliance
from solver.questions.family import Family
from solver.questions.over_time.result import Assessment
from solver.questions.plan.dates import Dates, adopted, carried_out, discounts, outlay, years_of
from solver.questions.plan.inspection import Fork
from solver.questions.repairs.advice import first_in_doubt
from solver.results import Result, json_of
from solver.years import when


@dataclass(frozen=True)
class Planning(Result):
    """A plan on its way."""

    project: Project
    progress: float


@dataclass(frozen=True)
class Trial:
    """A plan without an inspection."""

    dates: Dates
    outlay: float  # on the work, discounted
    risk: float  # the discounted chance of a failure; times its cost, it is the expected loss
    chance: float  # of a failure by the end of the forecast
    holds: bool  # the target, in every year

    @classmethod
    def assessed(cls, project: Project, dates: Dates, result: Assessment) -> "Trial":
        cumulative = [each.pf for each in result.cumulative]
        risk = float(np.diff(cumulative, prepend=0.0) @ discounts(project))
        return cls(dates, outlay(project, dates), risk, cumulative[-1], first_in_doubt(result) is None)

    def cost(self, failure: float) -> float:
        """The expected cost, where `failure` is the cost of one failure."""
        return self.outlay + failure * self.risk

    def as_json(self, failure: float) -> dict[str, Any]:
        """`failure` is the cost of one failure."""
        own = {"repairs": years_of(self.dates), "expected_cost": self.cost(failure)}
        return own | json_of(self, "outlay", "chance", "holds")


@dataclass(frozen=True)
class Plan(Family):
    """With a `fork`, `repairs` and `assessment` are those of acting, which is also safe with no reading."""

    project: Project
    baseline: Assessment  # of doing nothing
    assessment: Assessment
    blind: Trial  # the best without an inspection
    fork: Fork | None
    at_limit: Assessment | None  # of waiting, after a reading at the fork's limit
    trials: tuple[Trial, ...]
    by_failure_cost: tuple[tuple[float, Trial], ...]  # the best without an inspection, at each
    notices: tuple[Notice, ...]
    is_uncredited: bool = False  # planned without the credit for having stood, though the project takes it

    @property
    def dates(self) -> Dates:
        return self.fork.act if self.fork else self.blind.dates

    @property
    def repairs(self) -> dict[str, int | None]:
        """Each candidate's year; None if it is not done."""
        return self._all(self.dates)

    @property
    def inspections(self) -> tuple[Fork, ...]:
        return (self.fork,) if self.fork else ()

    @property
    def failure(self) -> float:
        return self.project.costs.failure or 0.0

    @property
    def parts(self) -> dict[str, float]:
        """Of the expected cost."""
        if fork := self.fork:
            return {"work": fork.outlay, "inspection": fork.fee, "failure": fork.loss}
        return {"work": self.blind.outlay, "inspection": 0.0, "failure": self.failure * self.blind.risk}

    @property
    def expected_cost(self) -> float:
        return sum(self.parts.values())

    @property
    def holds(self) -> bool:
        """Whether β keeps its target in every year, beyond the sampling error."""
        return first_in_doubt(self.assessment) is None

    @property
    def adopted(self) -> Project:
        """The project with the repairs in their years, as the scenario "Best plan"."""
        return adopted(self.project, self.dates)

    @property
    def _begun(self) -> Sequence[Assessment]:
        return [self.assessment]

    def amount(self, money: float) -> str:
        """To three digits, which is all that an expected cost has."""
        rounded = float(f"{money:.3g}")
        text = f"{rounded:,.0f}".replace(",", "\u00a0") if rounded >= 10 else f"{rounded:g}"
        return f"{text}\u00a0{self.project.costs.currency}".strip()

    @cached_property
    def reservations(self) -> str:
        """What follows "The plan" where more than β speaks against it; else empty."""
        own, found = self.assessment.compliance, []
        if not own.passes:
            found.append(_unmet(own))
        if self.fork:
            waiting = compliance(carried_out(self.project, self.fork.wait))
            is_left = _is_mended(own) and not _is_mended(waiting)
            if is_left and waiting.gravity[:2] == own.gravity[:2]:
                found = [_("{fault}, or for good if it waits", fault=found[0])]
            elif not waiting.passes and (waiting.gravity[:2] > own.gravity[:2] or is_left):
                found.append(_("{fault} if the work waits", fault=_unmet(waiting)))
        if self.is_uncredited:
            found.append(_("gives the roof no credit for having stood"))
        return _(", and ").join(found)

    @property
    def tone(self) -> Tone:
        if not self.holds:
            return "error"
        return "warning" if self.reservations else self.assessment.tone

    @property
    def headline(self) -> str:
        """What to do. Its first sentence has the `reservations`."""
        but = self.reservations
        if fork := self.fork:
            early = tuple(one for one in fork.act if one[0] < fork.year)
            act, wait = (in_words(dates[len(early) :]) for dates in (fork.act, fork.wait))
            rule = _(
                "In {year}, measure the decay on the {face} face of ‘{zone}’. Above {limit:g}\u00a0mm: "
                "{act}. Otherwise: {wait}."
            ).format(
                year=when(fork.year), face=_(fork.face), zone=fork.zone, limit=fork.limit, act=act, wait=wait
            )
            first = _("First: {work}.", work=in_words(early)) if early else ""
            return joined(_("The best plan {but}.", but=but) if but else "", first, rule)
        if self.holds:
            message = _("The best plan {but}. It is: {work}.") if but else _("The best plan: {work}.")
            return message.format(but=but, work=in_words(self.dates))
        result = self.assessment
        message = joined(
            _("No plan was found that keeps the target of {target}, and the closest {but}. It is: {work}.")
            if but
            else _("No plan was found that keeps the target of {target}. The closest: {work}."),
            _("It is in doubt from {year}, and its lowest β is {beta}."),
        )
        return message.format(
            but=but,
            target=target_beta(result.target),
            work=in_words(self.dates),
            year=when(first_in_doubt(result) or 0),
            beta=beta_words(result.annual[result.worst], result.target),
        )

    @property
    def grounds(self) -> str:
        """The cost, and the verdict on the roof with the work done."""
        cost = _("Its expected cost is {cost}.", cost=self.amount(self.expected_cost))
        if not self.dates:
            return joined(cost, self.assessment.verdict)
        return joined(cost, _("With the work done:"), self.assessment.verdict)

    @property
    def verdict(self) -> str:
        return joined(self.headline, self.grounds)

    def as_json(self) -> dict[str, Any]:
        return {
            "repairs": self.repairs,
            "inspections": [self._fork_json(fork) for fork in self.inspections],
            "expected_cost": self.expected_cost,
            "currency": self.project.costs.currency,
            **json_of(self, "parts", "holds", "verdict"),
            "without_inspection": self.blind.as_json(self.failure),
            "by_failure_cost": [{"failure": cost} | one.as_json(cost) for cost, one in self.by_failure_cost],
            "tried": [one.as_json(self.failure) for one in self.trials],
            **json_of(self, "assessment", "converged", "notices"),
        }

    def _fork_json(self, fork: Fork) -> dict[str, Any]:
        return json_of(fork, "year", "zone", "face", "chance") | {
            "act_above": fork.limit,
            "if_above": self._all(fork.act),
            "otherwise": self._all(fork.wait),
            "saves": self.blind.cost(self.failure) - fork.cost,
        }

    def _all(self, dates: Dates) -> dict[str, int | None]:
        return dict.fromkeys(self.project.repairs) | years_of(dates)


def _is_mended(found: Compliance) -> bool:
    """Whether the gravest finding ends with the work."""
    return found.mended is not None and found.mended.standing != found.standing


def _unmet(found: Compliance) -> str:
    texts = {
        "fails": _("leaves the Eurocode check failing from {year}"),
        "deflection": _("leaves the Eurocode check failing in deflection from {year}"),
        "uplift": _("leaves an uplift to be anchored from {year}"),
    }
    text = texts.get(found.standing, _("leaves the Eurocode check unproven from {year}"))
    return text.format(year=when(found.year)) + (_(" until the work is done") if _is_mended(found) else "")


def in_words(dates: Dates) -> str:
    parts = []
    for year, own in groupby(dates, lambda one: one[0]):
        names = listed([f"‘{name}’" for _year, name in own], quoted=False, most=None)
        parts.append(_("{repairs} in {year}", repairs=names, year=when(year)))
    return _(", then ").join(parts) or _("no work")
