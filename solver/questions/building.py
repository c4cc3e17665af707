"""The trusses of a building, each from its own file, ranked by urgency."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from os.path import realpath
from pathlib import Path
from typing import Any

from solver.errors import KingpostError, Notice
from solver.language import _, joined, ngettext
from solver.probability.estimate import beta_of
from solver.project.file import FilePath, load_project
from solver.questions.compliance import compliance
from solver.questions.over_time.assess import assess
from solver.questions.over_time.result import Assessment
from solver.results import Result, json_of


@dataclass(frozen=True)
class Truss:
    """One file. It has a finished assessment, or the reason for none, or it is still waiting."""

    path: Path
    name: str
    assessment: Assessment | None = None
    error: KingpostError | None = None

    def as_json(self) -> dict[str, Any]:
        content = {"file": str(self.path), "name": self.name, "error": self.error and str(self.error)}
        if (result := self.assessment) is None:
            return content
        return content | {"title": result.project.title, "standing": result.standing} | result.as_json()


@dataclass(frozen=True)
class Building(Result):
    trusses: tuple[Truss, ...]  # in the order given
    progress: float = 0.0

    def ranked(self) -> list[tuple[int | None, Truss]]:
        """The most urgent first. Those without a result follow, with no rank."""
        urgency = {truss.path: _urgency(truss.assessment) for truss in self.trusses if truss.assessment}
        done = sorted((one for one in self.trusses if one.assessment), key=lambda one: urgency[one.path])
        return [*enumerate(done, 1), *((None, truss) for truss in self.trusses if not truss.assessment)]

    @property
    def converged(self) -> bool:
        return all(truss.assessment and truss.assessment.converged for truss in self.trusses)

    @property
    def verdict(self) -> str:
        counts = Counter(truss.assessment.standing if truss.assessment else "" for truss in self.trusses)
        words = {
            "now": _("{count} below the target already"),
            "later": _("{count} below the target in a later year"),
            "safe": _("{count} above the target throughout"),
            "unknown": _("{count} with too few samples to tell"),
            "": _("{count} not assessed"),
        }
        parts = ", ".join(text.format(count=counts[key]) for key, text in words.items() if counts[key])
        count = ngettext(
            "{count} truss: {parts}.", "{count} trusses: {parts}.", len(self.trusses), parts=parts
        )
        return joined(count, *self._objections())

    def _objections(self) -> Iterator[str]:
        results = [(truss.name, truss.assessment) for _rank, truss in self.ranked() if truss.assessment]
        failing = [(name, result.compliance) for name, result in results if not result.compliance.passes]
        if failing:
            name, worst = max(failing, key=lambda pair: pair[1].gravity)
            yield _("The Eurocode check of ‘{name}’ {finding}.", name=name, finding=worst.finding)
        if others := len(failing[1:]):
            yield ngettext("{count} more does not pass it.", "{count} more do not pass it.", others)
        if resting := [f"‘{name}’" for name, result in results if result.rests_on_credit]:
            yield _("The verdict rests on the credit for having stood for {names}.", names=", ".join(resting))

    @property
    def notices(self) -> tuple[Notice, ...]:
        spans = {(one.years[0], one.years[-1]) for truss in self.trusses if (one := truss.assessment)}
        message = _("The timelines differ: each truss is ranked from its own year assessed.")
        return (Notice("warning", message),) if len(spans) > 1 else ()

    def as_json(self) -> dict[str, Any]:
        trusses = [{"rank": rank} | truss.as_json() for rank, truss in self.ranked()]
        return {"trusses": trusses} | json_of(self, "verdict", "notices")


def building_of(paths: Iterable[FilePath]) -> Building:
    """Not yet assessed. A file counts once, and files of one name are told apart by their paths."""
    unique: dict[str, Path] = {}
    for path in paths:
        unique.setdefault(realpath(path), Path(path))
    stems = Counter(path.stem for path in unique.values())
    return Building(
        tuple(Truss(path, path.stem if stems[path.stem] == 1 else str(path)) for path in unique.values())
    )


def assess_building(paths: Iterable[FilePath], **options: Any) -> Iterator[Building]:
    """Each project file in `paths` as `assess` would do it with `options`. One that fails stops no other."""
    trusses = list(building_of(paths).trusses)
    for place, truss in enumerate(trusses):
        try:
            for result in assess(load_project(truss.path), **options):
                yield Building(tuple(trusses), (place + result.progress) / len(trusses))
            compliance(result.project)  # now, so that the table need not wait for it
            trusses[place] = replace(truss, assessment=result)
        except KingpostError as error:
            trusses[place] = replace(truss, error=error)
    yield Building(tuple(trusses), 1.0)


def _urgency(result: Assessment) -> tuple[float, float, bool, float]:
    """By the years until it misses the target or fails the Eurocode check, then by those until it misses
    the target, and then by the margin in that year or the worst one.
    """
    reached, code, today = result.target_reached, result.compliance, result.years[0]
    decisive = result.annual[result.years.index(result.decisive_year)]
    left = math.inf if reached is None else reached - today
    trouble = min(left, code.year - today if code.standing == "fails" else math.inf)
    margin = beta_of(decisive.pf if decisive.bound is None else decisive.bound) - result.target
    return trouble, left, result.standing != "unknown", margin
