"""A scenario analysed, checked and assessed like the roof itself. Without one, it is the plain question."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from typing import Any

from solver.errors import KingpostError, Notice
from solver.language import _
from solver.life.evidence.updating import evidence_warnings
from solver.life.past import without_past
from solver.life.repairs.works import carry_out, with_scenario
from solver.probability.settings import Method
from solver.project.model import Project
from solver.questions import analyse as plain_analysis
from solver.questions.code_check.check import Checker
from solver.questions.code_check.result import CodeCheck, History, by_item
from solver.questions.over_time import assess as plain_assessment
from solver.questions.over_time.result import Assessment
from solver.questions.repairs.checking import RepairedChecker
from solver.questions.repairs.sizing import Specification
from solver.structure.at_means.analysis import checked_year
from solver.structure.at_means.result import FrameResult
from solver.structure.mesh import Mesh
from solver.structure.notices import warnings_first
from solver.structure.problems import doubts
from solver.structure.roof_loads.review import roof_notices
from solver.structure.whole_roof.unfolding import unfolded
from solver.years import when


@dataclass(frozen=True, kw_only=True)
class ScenarioCheck(CodeCheck):
    """Its `project` is the roof with the work done; `plan` is the user's, following the scenario."""

    plan: Project
    before: CodeCheck | None  # the same year with nothing done, if that can be checked
    specifications: tuple[Specification, ...]

    @property
    def verdict(self) -> str:
        text = _("With ‘{name}’: {verdict}", name=self.plan.scenario, verdict=super().verdict)
        if any(not one.checks for one in self.specifications):
            return f"{text} " + _("A connection of the work could not be sized.")
        return text

    def as_json(self) -> dict[str, Any]:
        before: dict[str, Any] = {"utilisation": self.before.as_json()["utilisation"]} if self.before else {}
        for (collection, name), checks in by_item(self.before.strength if self.before else ()).items():
            if name:
                before.setdefault(collection, {})[name] = {"utilisation": checks[0].as_json()["utilisation"]}
        sized = {one.repair: one.as_json() for one in self.specifications}
        own = {"scenario": self.plan.scenario, "before": before or None, "specifications": sized}
        return super().as_json() | own


def analyse(
    project: Project,
    year: int | None = None,
    values: dict[str, float] | None = None,
    arrangements: dict[str, str] | None = None,
    scenario: str | None = None,
) -> FrameResult:
    """All the year's actions together, at the means that any inspections and measurements have updated.

    `values` replaces an action's mean, `arrangements` its first arrangement. With a `scenario`, its work up
    to that year is done, and the year is by default that of its last repair.
    """
    if scenario is None:
        return plain_analysis.analyse(project, year, values, arrangements)
    checker, year = _prepared(project, scenario, year)
    result = plain_analysis.analyse(checker.stage(year).project, year, values, arrangements)
    return replace(result, notices=_notices(checker, year, result.notices))


def check(project: Project, year: int | None = None, scenario: str | None = None) -> CodeCheck:
    """By partial factors, on the sections that mean decay leaves in that year. `scenario` as in `analyse`."""
    return Checker(project).check(year) if scenario is None else check_scenario(project, scenario, year)


def check_scenario(project: Project, scenario: str, year: int | None = None) -> ScenarioCheck:
    checker, year = _prepared(project, scenario, year)
    stage, before = checker.in_year(year), None
    result, sized = stage.check(year), stage.specify(year, stage.details)
    with suppress(KingpostError):
        before = Checker(project).check(year)
    doubts_of_work = (notice for one in sized for notice in one.notices)
    result = replace(result, notices=_notices(checker, year, [*doubts_of_work, *result.notices]))
    own = {field.name: getattr(result, field.name) for field in fields(result)}
    return ScenarioCheck(**own, plan=checker.project, before=before, specifications=sized)


def history(project: Project, scenario: str | None = None) -> Iterator[History]:
    """Ever longer histories of the utilisation, from the year in which a `scenario`'s work is done."""
    checker = RepairedChecker(project, scenario)
    for result in checker.in_year(checker.done).history():
        if (skipped := sum(year < checker.done for year in result.years)) < len(result.years):
            items = {item: values[skipped:] for item, values in result.items.items()}
            yield replace(result, years=result.years[skipped:], items=items)


def assess(
    project: Project,
    *,
    method: Method = "auto",
    seed: int = 0,
    threads: int | None = None,
    samples: int | None = None,
    cov: float | None = None,
    scenario: str | None = None,
) -> Iterator[Assessment]:
    """Ever better results, of which the last is `finished`. To cancel, stop iterating.

    With a `scenario`, each of its repairs counts from its year on.
    The options are those of `Settings`: `cov` is the relative error of pf to reach, 0.05 for 5 %.
    """
    plan = with_scenario(project, scenario)
    own = () if scenario is None else (_heading(scenario), *carry_out(plan, scenario).assumptions)
    run = plain_assessment.assess(plan, method=method, seed=seed, threads=threads, samples=samples, cov=cov)
    for result in run:
        yield replace(result, notices=(*own, *result.notices)) if own else result


def as_built(plan: Project, year: int) -> Project:
    """With the work up to that year done, and no credit for its past: for questions without scenarios."""
    built = RepairedChecker(plan).stage(year).project
    return plan.model_copy(update={"scenario": None}) if built is plan else without_past(built)


def _prepared(project: Project, scenario: str, year: int | None) -> tuple[RepairedChecker, int]:
    checker = RepairedChecker(project, scenario)
    return checker, checked_year(project, checker.done if year is None else year)


def _heading(scenario: str) -> Notice:
    message = _("This is the roof with scenario '{name}', and holds only once that is carried out.")
    return Notice("assumption", message.format(name=scenario), (("scenarios", scenario),))


def _notices(checker: RepairedChecker, year: int, own: Iterable[Notice]) -> tuple[Notice, ...]:
    """The repaired roof has no roof loads or inspections of its own: their notices are the project's."""
    plan, found = checker.project, list[Notice]()
    for notice in checker.works.assumptions:
        name = notice.items[0][1]
        if (due := plan.repairs[name].year) > year:
            late = _("Repair '{name}' comes only in {year}, and is left out.", name=name, year=when(due))
            notice = Notice("warning", late, notice.items)
        found.append(notice)
    # A rod passes the timbers freely, and a sister lies on one, as meant: only the user's own slips are told.
    frame, drawn = unfolded(plan), {name for name, one in plan.repairs.items() if one.kind == "member"}
    warnings = (one for one in doubts(Mesh(checker.stage(year).project)) if one.level == "warning")
    slips = {one for one in warnings if not drawn & {item[1] for item in one.items}}
    found += checker.works.of_the_roof(one for one in own if one not in slips)
    found += [one for one in doubts(Mesh(frame)) if one.level == "warning"]
    found += [*evidence_warnings(frame), *roof_notices(frame)]
    return warnings_first([_heading(plan.scenario or ""), *found])
