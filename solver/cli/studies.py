"""The commands that need no truss. Each imports its own study, so that the others cost no time."""

from typing import Any

import click

from solver.cli.options import command, sampling_options, wants_json
from solver.cli.output import last_with_progress, print_view, show
from solver.language import _


@command
@click.argument("file")
@sampling_options
def joint_command(file: str, **options: Any) -> None:
    """The capacity of the joint in a joint FILE, and its reliability if the file has a load."""
    from solver.project.joints.file import load_joint
    from solver.studies.joint import joint_capacity
    from solver.views.joints import capacity_view, reliability_view

    described = load_joint(file)
    result, found = joint_capacity(described), None
    if described.load is not None:
        from solver.studies.joint_reliability import joint_reliability  # loads the methods

        found = last_with_progress(joint_reliability(described, **options), _("Reliability"))
    show(result, lambda one: capacity_view(one, described.title), reliability=found and found.as_json())
    if found and not wants_json():
        print_view(reliability_view(found))


@command
@click.argument("file")
@click.option("--name", help="If FILE is a project: a study that is kept with it, or a steel rod.")
@sampling_options
def bolt_command(file: str, name: str | None, **options: Any) -> None:
    """The life of a rusting bolt or tie rod under tension and fatigue.

    FILE is a bolt study or a project.
    """
    from solver.studies.bolts.start import load_bolt_study
    from solver.studies.bolts.study import bolt_study
    from solver.views.bolts import bolt_view

    study = load_bolt_study(file, name)
    result = last_with_progress(bolt_study(study, **options), _("Bolt"))
    show(result, bolt_view, study=study.model_dump(mode="json", exclude_none=True))


@command
@click.argument("file")
@click.option("--name", help="If FILE is a project: a study that is kept with it, or a dowel joint.")
@click.option(
    "--hinges", type=click.IntRange(1, 2), help="For each shear plane.  [default: the file's, or 1]"
)
@sampling_options
def dowel_study_command(file: str, name: str | None, hinges: int | None, **options: Any) -> None:
    """The copulas of a dowel joint, and its β under each.

    FILE is a joint file, a dowel study or a project.
    """
    from solver.project.edits import revised
    from solver.studies.dowel_study.start import load_dowel_study
    from solver.studies.dowel_study.study import dowel_study
    from solver.views.dowels import dowel_view

    study = load_dowel_study(file, name)
    study = revised(study, hinges=hinges or study.hinges)
    result = last_with_progress(dowel_study(study, **options), _("Dowel study"))
    show(result, dowel_view)


@command
@click.argument("problem")
@sampling_options
def reliability_command(problem: str, **options: Any) -> None:
    """The probability of failure of the limit states typed in a PROBLEM file."""
    from solver.project.problem_file import load_problem
    from solver.studies.limit_states import solve_problem
    from solver.views.limit_states import problem_view

    result = last_with_progress(solve_problem(load_problem(problem), **options), _("Reliability"))
    show(result, problem_view)
