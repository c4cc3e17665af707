"""Kingpost from Python. The names in `__all__` are all that is public, and keep working in later releases.

A long analysis is a stream of ever better results: iterate to watch it, stop to cancel it, or take `final`.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from solver.errors import InputError, KingpostError, MechanismError, NoResultError, Notice
from solver.language import suggestion
from solver.probability.settings import Method, Settings
from solver.project import survey
from solver.project.design import Life
from solver.project.dxf.export import export_dxf
from solver.project.dxf.importing import import_dxf
from solver.project.file import FilePath, load_project, project_from_json, save_project
from solver.project.joints.file import load_joint
from solver.project.messages import parse
from solver.project.model import Project
from solver.project.plausible import explained
from solver.project.problem_file import load_problem, problem_from_json
from solver.project.survey.blank import export_survey
from solver.project.tables import read_table
from solver.project.templates import from_template
from solver.questions.bearings import bearings
from solver.questions.building import assess_building
from solver.questions.code_check import deflection_reliability as deflection
from solver.questions.code_check.check import utilisation_history
from solver.questions.editions import compare_editions
from solver.questions.grading import grade
from solver.questions.parameters import parameters
from solver.questions.plan.planning import plan
from solver.questions.repairs.compare import compare_repairs
from solver.questions.repairs.remedies import propose_repairs
from solver.questions.repairs.scenario import analyse, assess, check
from solver.questions.repairs.spare import spare
from solver.questions.robustness.result import Accident
from solver.questions.robustness.study import robustness
from solver.questions.roof_loads import roof_loads
from solver.questions.sensitivity import sensitivity
from solver.questions.sharing import compare_sharing
from solver.questions.site import SiteValues, at_site, site_values
from solver.questions.sweep import sweep
from solver.questions.updating.calibration import calibrate_to_depth, calibrate_to_year
from solver.questions.updating.comparison import update
from solver.resources import example_paths
from solver.structure.new_roof import make_roof
from solver.studies.bolts.start import load_bolt_study
from solver.studies.bolts.study import bolt_study
from solver.studies.dowel_study.start import load_dowel_study
from solver.studies.dowel_study.study import dowel_study
from solver.studies.instruments import climate, drill
from solver.studies.joint import joint_capacity
from solver.studies.joint_reliability import joint_reliability
from solver.studies.limit_states import solve_problem as reliability
from solver.studies.samples.summary import SampleFit, fit_column
from solver.studies.service_life.factors import ServiceLife, service_life

__all__ = [
    "Accident",
    "InputError",
    "KingpostError",
    "MechanismError",
    "NoResultError",
    "Project",
    "analyse",
    "assess",
    "assess_building",
    "bearings",
    "bolt_study",
    "calibrate_to_depth",
    "calibrate_to_year",
    "check",
    "climate",
    "compare_editions",
    "compare_repairs",
    "compare_sharing",
    "deflection_reliability",
    "dowel_study",
    "drill",
    "example",
    "export_dxf",
    "export_survey",
    "final",
    "fit",
    "from_template",
    "grade",
    "import_dxf",
    "import_survey",
    "joint_capacity",
    "joint_reliability",
    "life",
    "load_bolt_study",
    "load_dowel_study",
    "load_joint",
    "load_problem",
    "load_project",
    "make_roof",
    "parameters",
    "plan",
    "problem_from_json",
    "project_from_json",
    "propose_repairs",
    "reliability",
    "report",
    "robustness",
    "roof_loads",
    "save_project",
    "sensitivity",
    "site",
    "spare",
    "sweep",
    "update",
    "utilisation_history",
]  # fmt: skip

_Result = TypeVar("_Result")

analyse, check, assess, update = explained(analyse), explained(check), explained(assess), explained(update)
compare_repairs, robustness = explained(compare_repairs), explained(robustness)
sensitivity, sweep, plan = explained(sensitivity), explained(sweep), explained(plan)
spare, propose_repairs = explained(spare), explained(propose_repairs)


def final(results: Iterable[_Result]) -> _Result:
    """Runs a stream to its end, and returns its last result."""
    return deque(results, maxlen=1)[0]


def example(name: str) -> Project:
    """One of the projects that ship with Kingpost, such as "king-post"."""
    paths = {path.stem: path for path in example_paths()}
    if name not in paths:
        raise InputError(
            f"there is no example '{name}'{suggestion(name, paths)}: choose from {', '.join(paths)}"
        )
    return load_project(paths[name])


def deflection_reliability(
    project: Project, year: int | None = None, *, method: Method = "auto", **options: Any
) -> Iterator[deflection.DeflectionReliability]:
    """The annual β against the limit on deflection. The options are those of `assess`."""
    return deflection.deflection_reliability(project, year, method, Settings(**options))


def life(
    years: float, reliability_class: str = "RC2", project: Project | None = None, **choices: Any
) -> ServiceLife:
    """The target, climatic actions and partial factors for a service life; `choices` as in `design.life`."""
    return service_life(parse(Life, {"years": years, "class": reliability_class} | choices), project)


def site(project: Project | None = None, *, country: str | None = None, **choices: Any) -> SiteValues:
    """What an annex gives a site; `choices` as in `design.site`. The result's `project` has it applied."""
    return site_values(at_site(project or Project(), annex=country, **choices))


def fit(
    table: FilePath, column: str | int, *, paired_with: str | int | None = None, maxima: bool = False
) -> SampleFit:
    """The distributions of one column of a CSV or XLSX file, ranked."""
    return fit_column(read_table(table), column, paired_with=paired_with, maxima=maxima)


def import_survey(project: Project, table: FilePath, **choices: Any) -> survey.Survey:
    """A table of decay, sizes, defects, grading, readings and notes; the result's `project` has them."""
    return survey.import_survey(project, read_table(table), parse(survey.SurveyOptions, choices))


def report(
    project: Project,
    output: FilePath,
    *,
    omit: Iterable[str] = (),
    kind: str = "full",
    language: str = "en",
    **options: Any,
) -> list[Notice]:
    """Writes PDF, DOCX or XLSX by the extension, and returns the warnings. Options as for `assess`.

    `kind` is "full", "eurocode" or "owner"; only the owner's pages have a `language`, such as "de".
    """
    from solver.report.making import make_report  # loads matplotlib
    from solver.report.writers import check_target, write_report

    check_target(output)
    made = final(make_report(project, omit=omit, kind=kind, language=language, **options)).report
    assert made is not None
    notices = [*made.notices, *write_report(made, output)]
    if made.refusal is not None:
        raise made.refusal
    return notices
