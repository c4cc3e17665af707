"""Every result that the report prints, all of one project; or the reason why there is none."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from solver.errors import KingpostError, NoResultError, Notice
from solver.language import _
from solver.life.repairs.works import with_scenario, year_done
from solver.probability.settings import Settings
from solver.project.model import Project
from solver.project.sameness import SIDE_QUESTIONS, same_roof
from solver.questions.code_check.calculation import Check
from solver.questions.code_check.deflection_reliability import DeflectionReliability, deflection_reliability
from solver.questions.code_check.result import CodeCheck, History
from solver.questions.code_check.tracing import Tracer
from solver.questions.over_time.result import Assessment
from solver.questions.repairs.compare import compare_repairs, compare_with
from solver.questions.repairs.result import Comparison
from solver.questions.repairs.scenario import analyse, as_built, assess, check, history
from solver.questions.repairs.spare import Spare, spare
from solver.questions.robustness.agreement import in_line_with
from solver.questions.robustness.result import Robustness
from solver.questions.robustness.study import robustness
from solver.questions.sensitivity import Sensitivity, sensitivity
from solver.questions.sharing import Sharing, can_share, sharing_beside
from solver.questions.sweep import Sweep, sweep
from solver.questions.updating.comparison import has_evidence, has_readings, known_prior, without_evidence
from solver.report.cases import Cases
from solver.report.drawing import untold
from solver.report.titles import TITLES, sections_of
from solver.structure.at_means.result import FrameResult
from solver.studies.bolts.result import BoltResult
from solver.studies.bolts.study import bolt_study
from solver.studies.dowel_study.result import DowelResult
from solver.studies.dowel_study.study import dowel_study
from solver.views.check import worst_first
from solver.views.conclusions import Standing, standing, standing_by_check
from solver.views.registry import QUESTIONS

Outcome = TypeVar("Outcome")

_OWNER_NEEDS = ("repairs", "plan")  # the sections whose studies the owner's pages draw on
_NOT_ASSESSED = NoResultError("a Eurocode calculation has no assessment")


@dataclass(frozen=True)
class Findings:
    """None marks a result that no chosen section needs."""

    project: Project
    options: Settings
    source: Path | None
    omitted: frozenset[str]
    problems: tuple[Notice, ...]
    scenario: str | None  # the results are with its work done
    kind: str
    language: str
    frame: FrameResult | KingpostError
    check: CodeCheck | KingpostError
    assessment: Assessment | KingpostError = _NOT_ASSESSED
    spare: Spare | KingpostError | None = None
    history: History | KingpostError | None = None
    deflection: DeflectionReliability | KingpostError | None = None
    prior: Assessment | KingpostError | None = None
    sensitivity: Sensitivity | KingpostError | None = None
    robustness: Robustness | KingpostError | None = None
    repairs: Comparison | KingpostError | None = None
    dowels: dict[str, DowelResult | KingpostError] = field(default_factory=dict)
    bolts: dict[str, BoltResult | KingpostError] = field(default_factory=dict)
    sweeps: dict[str, Sweep | KingpostError] = field(default_factory=dict)
    answers: dict[str, Any] = field(default_factory=dict)  # of the questions that need only their view

    @property
    def year(self) -> int:
        return self.project.default_year()

    @property
    def years(self) -> list[int]:
        """The year assessed, and any later one up to which the forecast runs."""
        return sorted({self.year, self.project.timeline.until if self.project.timeline else self.year})

    @cached_property
    def built(self) -> tuple[Project, int]:
        """The roof with any scenario's work done, and the year from which it is so."""
        return _built(self.project, self.scenario)

    @cached_property
    def tracer(self) -> Tracer:
        return Tracer(needed(self.check))

    @cached_property
    def cases(self) -> Cases:
        """Full names, where the section that explains the short ones is missing."""
        if "forces" in self.omitted or isinstance(self.check, KingpostError):
            return Cases()
        return Cases([self.tracer.frame.mesh.actions])

    @cached_property
    def worst_truss(self) -> tuple[Project, Check]:
        """The truss to draw, under the check's names, and its governing check. Of a roof, the most used."""
        project, checks = self.tracer.frame.project, worst_first(needed(self.check).strength)
        part_of = project.layout.part_of
        worst = next((one for one in checks if part_of.get(one.item) in self.project.trusses), None)
        if worst is None:
            return project, checks[0]
        prefix, own = f"{part_of[worst.item]}/", {}
        for key in ("members", "supports", "decay", "joints"):
            own[key] = {name: one for name, one in getattr(project, key).items() if name.startswith(prefix)}
        return project.model_copy(update=own), worst

    def holds_for(self, project: Project, options: Settings, scenario: str | None) -> bool:
        """Whether that project differs from this one in its texts and pictures alone."""
        is_same = (options, scenario) == (self.options, self.scenario)
        return is_same and same_roof(project, self.project, SIDE_QUESTIONS)

    @cached_property
    def notices(self) -> list[Notice]:
        """Those that bear on the verdict."""
        return self.notices_of(self.frame, self.assessment, self.check)

    def notices_of(self, *results: FrameResult | Assessment | CodeCheck | KingpostError) -> list[Notice]:
        """After the project's own, and each once."""
        found = list(self.problems)
        for result in results:
            found += () if isinstance(result, KingpostError) else result.notices
        return untold(found)

    @property
    def warnings(self) -> list[Notice]:
        return [notice for notice in self.notices if notice.level != "assumption"]

    @cached_property
    def standing(self) -> Standing:
        """What the first page may claim."""
        if self.kind == "eurocode":
            return standing_by_check(self.check, len(self.warnings))
        return standing(self.assessment, len(self.warnings))

    @property
    def firm(self) -> Assessment | None:
        """The assessment, if a verdict can rest on it."""
        result = self.assessment
        return result if isinstance(result, Assessment) and not self.standing.refusal else None


def _built(project: Project, scenario: str | None) -> tuple[Project, int]:
    if scenario is None:
        return project, project.default_year()
    year = year_done(plan := with_scenario(project, scenario))
    return as_built(plan, year), year


def needed(outcome: Outcome | KingpostError) -> Outcome:
    """A result that one cannot do without; the reason why there is none is raised."""
    if isinstance(outcome, KingpostError):
        raise outcome
    return outcome


class Study(NamedTuple):
    """`key` is its field of the findings, and `name` its entry there."""

    key: str
    title: str
    weight: float  # its part of the time, roughly
    start: Callable[[], Any]  # gives a result, or a stream of them
    name: str | None = None

    def outcome_in(self, findings: Findings) -> Any:
        """None where it was not made."""
        found = getattr(findings, self.key)
        if found is _NOT_ASSESSED:
            return None
        return found if self.name is None else found.get(self.name)


def studies(
    project: Project,
    options: Settings,
    kind: str,
    omitted: frozenset[str],
    known: Assessment | None,
    found: dict[str, Any],
    scenario: str | None = None,
) -> Iterator[Study]:
    """`known` takes the place of a new assessment only if it is a whole run, of this very roof.

    When a study starts, `found` must hold the outcomes of those before it, by their keys.
    """
    given, (built, year) = options.keywords(), _built(project, scenario)
    omitted |= set(TITLES) - set(_OWNER_NEEDS if kind == "owner" else sections_of(kind))

    def assessed() -> Any:
        is_usable = known and same_roof(known.project, project) and known.finished and known.cumulative
        return known if is_usable and not scenario else assess(project, scenario=scenario, **given)

    def prior() -> Any:
        updated = found["assessment"]
        reused = known_prior(updated) if isinstance(updated, Assessment) else None
        return reused or assess(without_evidence(project), scenario=scenario, **given)

    def sources() -> Iterator[Sensitivity]:
        result = needed(found["assessment"])
        return sensitivity(result.project, result.critical_year, seed=options.seed, threads=options.threads)

    def system() -> Iterator[Robustness]:
        for result in robustness(built, year, **given):
            own = found["assessment"]
            yield in_line_with(result, own) if result.finished and isinstance(own, Assessment) else result

    def sharing() -> Iterator[Sharing]:
        return sharing_beside(needed(found["assessment"]), project, **given)

    def repairs() -> Iterator[Comparison]:
        if scenario:
            return compare_repairs(project, [scenario], **given)
        return compare_with([replace(needed(found["assessment"]), project=project)], project, **given)

    yield Study("frame", _("Forces"), 0.3, partial(analyse, project, scenario=scenario))
    yield Study("check", _("The Eurocode check"), 0.3, partial(check, project, scenario=scenario))
    if kind != "eurocode":
        yield Study("assessment", _("Reliability"), 2, assessed)
    if "eurocode" not in omitted and project.timeline:
        yield Study("history", _("The check over the years"), 0.5, partial(history, project, scenario))
    if "eurocode" not in omitted and kind == "full" and project.design.deflection.failure_mode:
        effort = replace(options, cov=options.error or None)
        sag = partial(deflection_reliability, built, year, options.method, effort)
        yield Study("deflection", _("The reliability of deflection"), 1, sag)
    if "evidence" not in omitted and has_evidence(project):
        weight = 2 if has_readings(project) else 0
        yield Study("prior", _("Reliability without the evidence"), weight, prior)
    if "sensitivity" not in omitted:
        yield Study("sensitivity", _("Sensitivity"), 2, sources)
        for key in () if scenario else dict.fromkeys(project.job.sweeps):
            title = _("The sweep of ‘{key}’", key=key)
            yield Study("sweeps", title, 5, partial(sweep, project, key, **given), key)
    if "robustness" not in omitted:
        yield Study("robustness", _("Robustness"), 6, system)
    if "sharing" not in omitted and can_share(project) and not scenario:
        yield Study("answers", _("Load sharing"), 2, sharing, "sharing")
    is_compared = scenario and kind != "eurocode"  # page one tells of the roof without the work
    if is_compared or ("repairs" not in omitted and project.scenarios):
        yield Study("repairs", _("The comparison of repairs"), 2 * len(project.scenarios), repairs)
    loads = [one for one in project.repairs.values() if one.is_proposed_load]
    if "spare" not in omitted and loads:
        spacing = getattr(loads[0], "spacing", None)
        yield Study("spare", _("The spare load"), 4, partial(spare, project, scenario, spacing, **given))
    if "fasteners" not in omitted:
        for name, dowel in project.studies.dowels.items():
            title = _("The dowel study ‘{name}’", name=name)
            yield Study("dowels", title, 5, partial(dowel_study, dowel, **given), name)
        for name, bolt in project.studies.bolts.items():
            title = _("The bolt study ‘{name}’", name=name)
            yield Study("bolts", title, 3, partial(bolt_study, bolt, **given), name)
    for one in QUESTIONS:
        if one.is_generic("section") and one.key not in omitted:
            yield Study("answers", _(one.title), 2, partial(one.results, project, **given), one.key)
