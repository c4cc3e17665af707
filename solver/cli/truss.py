"""The commands that ask about a project. Each imports its own question, so that the others cost no time."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from solver.cli.options import (
    FRACTION,
    NOT_NEGATIVE,
    FiniteRange,
    command,
    output_option,
    sampling_options,
    scenario_option,
    seed_option,
    threads_option,
    wants_json,
    year_option,
)
from solver.cli.output import (
    IMPRECISE,
    last_with_progress,
    print_json,
    print_notices,
    print_result,
    print_view,
    save_output,
    say_written,
    show,
    show_plain,
)
from solver.errors import InputError, NoResultError
from solver.language import _
from solver.probability.settings import Settings
from solver.project.decay import SIDES
from solver.project.file import load_project
from solver.project.numbers import parse_number
from solver.report.kinds import KINDS, LANGUAGES
from solver.report.titles import OPTIONAL_SECTIONS
from solver.views.model import View

_SECTION = click.Choice(OPTIONAL_SECTIONS)


@command
@click.argument("project")
def loads_command(project: str) -> None:
    """Work out the roof's weight, snow, wind and imposed loads."""
    from solver.questions.roof_loads import roof_loads
    from solver.views.loads import loads_view

    print_result(roof_loads(load_project(project)), loads_view)


@command
@click.argument("project")
@year_option
@scenario_option
def analyse_command(project: str, year: int | None, scenario: str | None) -> None:
    """Displacements, reactions and forces at mean values. For the Eurocode utilisation, see `check`."""
    from solver.questions.repairs.scenario import analyse
    from solver.views.forces import frame_view

    print_result(analyse(load_project(project), year, scenario=scenario), frame_view)


@command
@click.argument("path", metavar="PROJECT")
@year_option
@scenario_option
@click.option("--explain", is_flag=True, help="Write out every check: clause, formula, numbers, result.")
@click.option("--history", is_flag=True, help="Add the utilisation in each year of the timeline.")
@click.option(
    "--deflection-beta", is_flag=True, help="Add β of the deflection limit, as the project may ask."
)
@sampling_options
def check_command(path: str, year: int | None, scenario: str | None, **options: Any) -> None:
    """Utilisations by partial factors. Only β of the deflection limit takes the sampling options."""
    from solver.life.repairs.works import with_scenario
    from solver.questions.code_check.deflection_reliability import deflection_reliability
    from solver.questions.repairs import scenario as asked
    from solver.views.check import check_view
    from solver.views.roof import with_ranking
    from solver.views.scenario import closing_blocks

    explain, history, deflection_beta = map(options.pop, ("explain", "history", "deflection_beta"))
    project = load_project(path)
    result, sag = asked.check(project, year, scenario), None
    years = last_with_progress(asked.history(project, scenario), _("Years")) if history else None
    if deflection_beta or project.design.deflection.failure_mode:
        settings = Settings(**options)
        effort = replace(settings, cov=settings.error or None)
        built = asked.as_built(with_scenario(project, scenario), result.year) if scenario else project
        stream = deflection_reliability(built, result.year, settings.method, effort)
        sag = last_with_progress(stream, _("Deflection"))
    if wants_json():
        parts = {"history": years, "deflection_reliability": sag}
        print_json(result.as_json() | {key: part.as_json() for key, part in parts.items() if part})
        return
    print_view(with_ranking(check_view(result, years, sag, closing_blocks(result, explain)), result))


@command
@click.argument("projects", metavar="PROJECT...", nargs=-1, required=True)
@scenario_option
@sampling_options
def assess_command(projects: tuple[str, ...], scenario: str | None, **options: Any) -> None:
    """The reliability index for every year, and the year in which it falls below the target.

    Several projects give one table, the most urgent truss first.
    """
    from solver.questions.building import assess_building
    from solver.questions.repairs.scenario import assess
    from solver.views.assessment import assessment_view, effort
    from solver.views.building import building_view
    from solver.views.roof import with_ranking

    def timed_view(result: Any) -> View:
        view = with_ranking(assessment_view(result), result)
        return replace(view, blocks=[*view.blocks, effort(result)])

    if len(projects) == 1:
        print_result(
            assess(load_project(projects[0]), scenario=scenario, **options), timed_view, _("Assessing")
        )
        return
    if scenario is not None:
        raise InputError(_("a scenario belongs to one project: give only that file"))
    building = last_with_progress(assess_building(projects, **options), _("Assessing"))
    show(building, building_view)
    if not building.converged:
        unfinished = [one for one in building.trusses if not (one.assessment and one.assessment.converged)]
        kind = InputError if any(isinstance(one.error, InputError) for one in unfinished) else NoResultError
        raise kind("\n".join(f"{one.path}: {one.error or _(IMPRECISE)}" for one in unfinished))


@command
@click.argument("project")
@output_option(help="Write the project in which each graded member has its grade's material.")
def grade_command(project: str, output: str | None) -> None:
    """Grade the timbers by what was measured on them, to UNI 11119 or DIN 4074."""
    from solver.questions.grading import grade
    from solver.views.grading import grading_view

    result = grade(load_project(project))
    if not result.pieces:
        raise InputError(_("no member is graded: add 'gradings' to the project, or import a survey table"))
    if output:
        result = grade(result.adopted)
        save_output(result.project, output)
    show(result, grading_view)
    if output:
        say_written(output)


@command
@click.argument("project")
@click.option(
    "--year", type=int, required=True, help="When β is to reach the target, or when --depth was seen."
)
@click.option("--depth", type=NOT_NEGATIVE, help="An observed depth of decay, in mm.")
@click.option("--zone", help="Where that depth was seen.")
@click.option("--face", type=click.Choice(SIDES), help="On which face.")
@output_option(help="Write the project with the scaled rates to this file.")
@seed_option
@threads_option
@click.option("--cov", type=FRACTION, help="The error of pf.  [default: 0.03]")
def calibrate_command(project: str, year: int, output: str | None, **options: Any) -> None:
    """The factor on all decay rates that meets a target year, or an observed depth."""
    from solver.questions.updating.calibration import calibrate_to_depth, calibrate_to_year
    from solver.views.evidence import calibration_view

    zone, face, depth = seen = [options.pop(key) for key in ("zone", "face", "depth")]
    if None not in seen:
        result = calibrate_to_depth(load_project(project), zone, face, year, depth)
    elif seen == [None, None, None]:
        stream = calibrate_to_year(load_project(project), year, **options)
        result = last_with_progress(stream, _("Calibrating"))
    else:
        raise InputError(_("an observation needs --depth, --zone and --face: give all three, or none"))
    if output:
        save_output(result.calibrated, output)
    show(result, calibration_view)


@command
@click.argument("project")
@click.option("--year", type=int, help="[default: the year the target is reached, or else the last]")
@seed_option
@threads_option
def sensitivity_command(project: str, **options: Any) -> None:
    """What to measure next, the likeliest failure, and how much each input moves β."""
    from solver.questions.sensitivity import sensitivity
    from solver.views.sensitivity import sensitivity_view

    print_result(sensitivity(load_project(project), **options), sensitivity_view, _("Searching"))


@command
@click.argument("project")
@click.argument("key", metavar="[INPUT]", required=False)
@click.argument("values", nargs=-1)
@sampling_options
def sweep_command(project: str, key: str | None, values: tuple[str, ...], **options: Any) -> None:
    """β against time for several VALUES of one INPUT. Without an input, lists those of the project.

    Put -- before the values if one is negative.
    """
    from solver.questions.parameters import parameters
    from solver.questions.sweep import sweep
    from solver.views.sweep import inputs_table, sweep_view

    loaded = load_project(project)
    if key is not None:
        numbers = [parse_number(value) for value in values] or None
        print_result(sweep(loaded, key, numbers, **options), sweep_view, _("Sweeping"))
    else:
        known = parameters(loaded).values()
        inputs = {one.key: {"label": one.label, "unit": one.unit, "value": one.value} for one in known}
        show_plain({"inputs": inputs}, inputs_table(known))


@command
@click.argument("project")
@year_option
@click.option(
    "--dynamic", type=FiniteRange(1, 3), default=1.0, help="Factor on the loads after a loss.  [default: 1]"
)
@click.option("--hazard", type=FiniteRange(0, 1), help="P(H): the annual chance of an accident at a member.")
@click.option(
    "--damage", type=FiniteRange(0, 1), default=1.0, help="P(D|H): that it breaks the member.  [default: 1]"
)
@click.option("--over-time", is_flag=True, help="Add the β of collapse through the years.")
@sampling_options
def robustness_command(
    project: str, dynamic: float, hazard: float | None, damage: float, **options: Any
) -> None:
    """What the loss of each member does, and the chance of collapse beside that of a first failure."""
    from solver.questions.robustness.result import Accident
    from solver.questions.robustness.study import robustness
    from solver.views.robustness import robustness_view

    results = robustness(load_project(project), accident=Accident(dynamic, hazard, damage), **options)
    print_result(results, robustness_view, _("Removing members"))


@command
@click.argument("project")
@click.option("--scenario", "scenarios", multiple=True, help="Only this scenario; may be repeated.")
@sampling_options
def repairs_command(project: str, scenarios: tuple[str, ...], **options: Any) -> None:
    """Repair scenarios beside doing nothing: cost, years gained, and what to do by when."""
    from solver.questions.repairs.compare import compare_repairs
    from solver.views.repairs import comparison_view

    results = compare_repairs(load_project(project), scenarios or None, **options)
    print_result(results, comparison_view, _("Comparing"))


@command
@click.argument("project")
@click.option("--scenario", metavar="NAME", help="Add to this scenario.  [default: a new one]")
@output_option(help="Write the project with the repairs to this file. Without it, nothing is written.")
@sampling_options
def propose_command(project: str, output: str | None, **options: Any) -> None:
    """The least repairs with which the roof passes the Eurocode check and the target."""
    from solver.questions.repairs.remedies import propose_repairs
    from solver.views.scenario import proposal_view

    result = last_with_progress(propose_repairs(load_project(project), **options), _("Searching"))
    if output:
        save_output(result.project, output)
    show(result, proposal_view)


@command
@click.argument("project")
@output_option(help="Write the project with the plan as its scenario 'Best plan'.")
@sampling_options
def plan_command(project: str, output: str | None, **options: Any) -> None:
    """Which repairs to do, in which years, and when to inspect, for the least expected cost."""
    from solver.questions.plan.planning import plan
    from solver.views.plan import plan_view

    result: Any = last_with_progress(plan(load_project(project), **options), _("Plan"))
    if output:
        save_output(result.adopted, output)
    print_result(result, plan_view)


@command
@click.argument("project")
@scenario_option
@click.option(
    "--spacing", type=FiniteRange(0, 30, min_open=True), help="In m, for a truss without roof loads."
)
@sampling_options
def spare_command(project: str, **options: Any) -> None:
    """The permanent load in kN/m² that the roof can still take, by the Eurocode check and by β."""
    from solver.questions.repairs.spare import spare
    from solver.views.spare import spare_view

    print_result(spare(load_project(project), **options), spare_view, _("Searching"))


@command
@click.argument("path", metavar="PROJECT", type=click.Path(path_type=Path))
@click.option(
    "--output", "-o", "outputs", required=True, multiple=True, help="A .pdf, .docx or .xlsx; may be repeated."
)
@click.option("--omit", multiple=True, type=_SECTION, help="Leave out this section too.")
@click.option(
    "--include",
    multiple=True,
    type=_SECTION,
    help="Put this section in. Sensitivity and robustness are slow, and come only on request.",
)
@click.option(
    "--kind",
    type=click.Choice(tuple(KINDS)),
    default="full",
    help="The full assessment (default), a Eurocode calculation alone, or two pages for the owner.",
)
@click.option("--language", type=click.Choice(tuple(LANGUAGES)), default="en", help="Of the owner's pages.")
@scenario_option
@sampling_options
def report_command(path: Path, outputs: tuple[str, ...], **options: Any) -> None:
    """Write the report as PDF, as editable DOCX, or as a workbook of all inputs and results."""
    from solver.report.making import make_report
    from solver.report.writers import check_target, write_report

    project = load_project(path)
    for output in outputs:
        check_target(output)
    making = make_report(project, source=path, **options)
    report = last_with_progress(making, _("Making the report")).report
    assert report is not None
    written = [notice for output in outputs for notice in write_report(report, output)]
    notices = dict.fromkeys([*report.notices, *written])
    if wants_json():
        print_json(report.as_json() | {"files": outputs, "notices": [notice.as_json() for notice in notices]})
    else:
        print_notices(notices)
        click.echo(report.headline + "\n" + _("Written: {files}", files=", ".join(outputs)))
    if report.refusal is not None:
        raise report.refusal
