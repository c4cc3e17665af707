"""The Eurocode check of a roof whose scenario is carried out, in any year."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from solver.errors import Item, KingpostError
from solver.formats import utilisation
from solver.language import _
from solver.life.repairs.details import Anchorage, Bridge, Detail
from solver.life.repairs.works import Stage, Works, carry_out, with_scenario, year_done
from solver.project.messages import part_name
from solver.project.model import Project
from solver.project.remembering import remembered
from solver.questions.code_check.calculation import Check
from solver.questions.code_check.check import Checker
from solver.questions.code_check.result import CodeCheck, by_item
from solver.questions.repairs.forces import DesignForces
from solver.questions.repairs.sizing import Specification, specifications
from solver.structure.actions import all_actions
from solver.structure.whole_roof.unfolding import unfolded
from solver.years import when


class StageChecker(Checker):
    """Bolts that a repair gives are part of the roof, and are checked with it."""

    def __init__(self, stage: Stage) -> None:
        super().__init__(stage.project)
        self.details = stage.details

    def check(self, year: int | None = None) -> CodeCheck:
        result = super().check(year)
        given = [one for one in self.details if isinstance(one, Bridge) and one.bolts]
        own = [check for one in self.specify(result.year, given) for check in one.checks]
        rods = {one.member for one in self.details if isinstance(one, Anchorage) and one.is_rod}
        sags = tuple(one for one in result.deflection if one.name not in rods)  # a rod's does no harm
        return replace(result, strength=(*result.strength, *own), deflection=sags)

    def specify(self, year: int, details: Sequence[Detail], limit: float = 1.0) -> tuple[Specification, ...]:
        """What is not given is sized for a utilisation of `limit`."""
        if not details:
            return ()
        forces = DesignForces(self._stage(year).ultimates, (one.member for one in details), year)
        return tuple(specifications(self.project, details, forces, limit))


class RepairedChecker:
    """Follows that `scenario`, or else the project's own, if any. `done` is the year of its last repair."""

    def __init__(self, project: Project, scenario: str | None = None) -> None:
        project = with_scenario(project, scenario)
        self.project, self.done = project, year_done(project)
        nothing = Works({}, (), frozenset(), {})
        self.works = carry_out(project, project.scenario, at_means=True) if project.scenario else nothing
        self._checkers: dict[int | None, StageChecker] = {}

    def stage(self, year: int) -> Stage:
        return self.works.built.get(self._since(year)) or Stage(self.project, {}, ())  # type: ignore[arg-type]

    def in_year(self, year: int) -> StageChecker:
        if (since := self._since(year)) not in self._checkers:
            self._checkers[since] = StageChecker(self.stage(year))
        return self._checkers[since]

    def check(self, year: int) -> CodeCheck:
        return self.in_year(year).check(year)

    def turns(self) -> list[int]:
        """The years in which work is done, or a load comes or goes."""
        states = [unfolded(self.project), *(stage.project for stage in self.works.built.values())]
        actions = [action for state in states for action in all_actions(state).values()]
        dates = {*self.works.built, *(date for action in actions for date in (action.since, action.until))}
        return sorted(date for date in dates if date is not None)

    def key_years(self, first: int | None = None) -> list[int]:
        """From `first`, or else from the work on: those in which the roof may be at its worst."""
        first = self.done if first is None else first
        last = self.project.timeline.until if self.project.timeline else self.done
        turns = (year - back for year in self.turns() if first < year <= last for back in (0, 1))
        return sorted({first, *turns, last})

    def _since(self, year: int) -> int | None:
        return max((since for since in self.works.built if since <= year), default=None)


@dataclass(frozen=True)
class Use:
    """How much the Eurocode check uses one part: its worst `check`, and the `year` of that."""

    check: Check
    year: int
    fails_by: int | None  # the first of the key years in which it fails
    is_today: bool  # that is the first of them all
    further: tuple[Check, ...] = ()  # its other checks that fail in that `year`

    @property
    def item(self) -> Item:
        return self.check.item

    @property
    def fails(self) -> bool:
        return self.fails_by is not None

    @property
    def words(self) -> str:
        """Of one that fails."""
        date = _("in {year}") if self.is_today else _("by {year}")
        return f"{part_name(self.item)} ({_(self.check.title)}, {date.format(year=when(self.fails_by or 0))})"

    @property
    def cell(self) -> str:
        return f"{_(self.check.title)} {utilisation(self.check.utilisation)}"

    def as_json(self) -> dict[str, Any]:
        own = {key: self.check.as_json()[key] for key in ("check", "utilisation")}
        return {"item": self.check.name, **own, "year": self.year, "fails_by": self.fails_by}


@remembered
def uses(project: Project) -> tuple[Use, ...]:
    """Of every part once any scenario's work is done, the most used first; none if no check can be made."""
    try:
        checker = RepairedChecker(project)
        return uses_in({year: checker.check(year) for year in checker.key_years()})
    except KingpostError:
        return ()


def uses_in(results: dict[int, CodeCheck]) -> tuple[Use, ...]:
    """Deflection counts where it is over its limit. Once a part has rotted through, only that one does."""
    found: dict[Item, Use] = {}
    for year, result in results.items():
        checks = [*result.strength, *(one for one in result.deflection if not one.passes)]
        if found and not result.reactions:
            checks = [one for one in checks if one.utilisation == float("inf")]
        for item, (check, *others) in by_item(checks).items():
            old = found.get(item)
            further = tuple(one for one in others if not one.passes)
            new = Use(check, year, None if check.passes else year, year == min(results), further)
            if old and old.fails:
                new = replace(new, fails_by=old.fails_by, is_today=old.is_today)
            found[item] = new if not old or check.utilisation > old.check.utilisation + 1e-9 else old
    return tuple(sorted(found.values(), key=lambda one: -one.check.utilisation))
