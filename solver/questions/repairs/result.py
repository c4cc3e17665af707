"""Scenarios beside doing nothing: what each costs, and the years that it gains."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from solver.errors import Item, Notice
from solver.language import N_, _, joined
from solver.life.repairs.works import year_done
from solver.probability.estimate import pf_of
from solver.project.model import Project
from solver.questions.family import Family
from solver.questions.over_time.result import Assessment
from solver.questions.repairs.advice import Advice, advise, culprits, first_in_doubt
from solver.questions.repairs.checking import Use, uses
from solver.questions.verdict import FIRST_FAILURE, credit
from solver.results import json_of
from solver.structure.notices import holders
from solver.years import when

DO_NOTHING = N_("Do nothing")


@dataclass(frozen=True)
class Governing:
    """What governs once the work is done."""

    used: Use | None  # the part that the Eurocode check uses most; None where it could not be made
    leader: Item  # the part with the most failures in `year`, the worst one
    mode: str
    year: int
    failing: tuple[Item, ...]  # the check, in any year
    missing: tuple[Item, ...]  # the target

    def as_json(self) -> dict[str, Any]:
        return {
            "check": self.used and self.used.as_json(),
            "reliability": {"item": self.leader[1], "mode": self.mode, "year": self.year},
            "fail_the_check": [item[1] for item in self.failing],
            "miss_the_target": [item[1] for item in self.missing],
        }


def governing(result: Assessment) -> Governing:
    project, done = result.project, year_done(result.project)
    after = [pair for pair in zip(result.annual, result.years, strict=True) if pair[1] >= done]
    year = max(after, key=lambda pair: (pair[0].pf, pair[1]))[1]
    worst, found = result.modes(year)[0], uses(project)
    missing = {item: None for at, item, _share in culprits(result, pf_of(result.target)) if at >= done}
    failing = tuple(one.item for one in found if one.fails)
    return Governing(next(iter(found), None), worst.item, worst.mode, year, failing, tuple(missing))


@dataclass(frozen=True)
class Option:
    """One scenario, or doing nothing."""

    name: str
    repairs: tuple[str, ...]  # in the order in which they are done
    cost: float | None  # None unless every repair has one
    assumptions: tuple[Notice, ...]
    assessment: Assessment
    baseline: Assessment  # of doing nothing

    @property
    def years_gained(self) -> int | None:
        """By which the first year below the target is put off; None where the forecast cannot tell."""
        standings = {self.assessment.standing, self.baseline.standing}
        if "unknown" in standings or standings == {"safe"}:
            return None
        return _end_of_service(self.assessment) - _end_of_service(self.baseline)

    @property
    def is_cut_off(self) -> bool:
        """The forecast ends first, so the true gain or loss is at least as large."""
        return "safe" in (self.assessment.standing, self.baseline.standing)

    @property
    def cost_per_year(self) -> float | None:
        gained = self.years_gained
        return self.cost / gained if self.cost is not None and gained and gained > 0 else None

    def as_json(self) -> dict[str, Any]:
        return self.assessment.as_json() | {
            **json_of(self, "repairs", "cost", "years_gained"),
            "cut_off": self.is_cut_off,
            "cost_per_year": self.cost_per_year,
            "assumptions": [notice.message for notice in self.assumptions],
            "governs": governing(self.assessment).as_json(),
        }


@dataclass(frozen=True)
class Comparison(Family):
    """`options` begins with doing nothing, and has one more for each of the `scenarios` begun so far."""

    project: Project
    scenarios: tuple[str, ...]
    options: tuple[Option, ...]

    @property
    def baseline(self) -> Assessment:
        return self.options[0].assessment

    @property
    def _begun(self) -> Sequence[Assessment]:
        return [option.assessment for option in self.options]

    @property
    def _planned(self) -> int:
        return len(self.scenarios) + 1

    @cached_property
    def advice(self) -> Advice | None:
        return advise(self.baseline) if self.baseline.finished else None

    @property
    def sufficient(self) -> list[Option]:
        """Those that meet the target in every year beyond the sampling error, the cheapest first."""
        done = (one for one in self.options if one.assessment.finished)
        good = [one for one in done if first_in_doubt(one.assessment) is None]
        return sorted(good, key=lambda one: (one.cost is None, one.cost or 0.0))

    @property
    def verdict(self) -> str:
        """The decision, with what the Eurocode check and the credit for having stood say to it."""
        good, until = self.sufficient, when(self.baseline.years[-1])
        if not self.finished or not self.scenarios or (good and good[0] is self.options[0]):
            return _("If nothing is done: {verdict}", verdict=_continued(self.baseline.verdict))
        if not good:
            text = _("No scenario is shown to keep the target in every year until {year}.", year=until)
            return joined(text, _(FIRST_FAILURE))
        named = good[:1]
        if len(good) == 1:
            choice = _("Only {names} keeps the target until {year}.")
        elif good[-1].cost is None:
            named = good
            choice = _("These keep the target until {year}: {names}. Give every repair a cost to rank them.")
        else:
            choice = _("{names} is the cheapest scenario that keeps the target until {year}.")
        names = ", ".join(f"‘{one.name}’" for one in named)
        return joined(choice.format(names=names, year=until), *map(_reservations, named))

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The warnings, each with the options that it holds for, and then what the repairs assume."""
        named = [(_(DO_NOTHING), self.options[0]), *((one.name, one) for one in self.options[1:])]
        warnings = [
            notice if len(own) == len(self.options) else _labelled(notice, own)
            for notice, own in holders((name, one.assessment.notices) for name, one in named).items()
            if notice.level == "warning"
        ]
        used = {name for scenario in self.project.scenarios.values() for name in scenario.repairs}
        for name in self.project.repairs:
            if name not in used:
                message = _("Repair '{name}' is in no scenario, so it changes nothing.", name=name)
                warnings.append(Notice("warning", message, (("repairs", name),)))
        # What a repair assumes may depend on the others of its scenario; only then is that named.
        assumed = holders((name, one.assumptions) for name, one in named)
        versions = Counter(notice.items for notice in assumed)
        notes = (one if versions[one.items] == 1 else _labelled(one, assumed[one]) for one in assumed)
        return *warnings, *notes

    def as_json(self) -> dict[str, Any]:
        return {
            "do_nothing": self.baseline.as_json(),
            "scenarios": {option.name: option.as_json() for option in self.options[1:]},
            **json_of(self, "advice", "verdict", "converged", "notices"),
        }


def _labelled(notice: Notice, names: list[str]) -> Notice:
    return replace(notice, message=f"{', '.join(names)}: {notice.message}")


def _end_of_service(result: Assessment) -> int:
    return result.years[-1] + 1 if result.target_reached is None else result.target_reached


def _reservations(option: Option) -> str:
    result = option.assessment
    text = _("With ‘{name}’, {check}", name=option.name, check=_continued(result.compliance.sentence))
    return joined(text, credit(result) if result.rests_on_credit else "")


def _continued(sentence: str) -> str:
    return sentence if sentence.startswith("β") else sentence[0].lower() + sentence[1:]
