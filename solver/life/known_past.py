"""The question about the roof's past, and what each answer means."""

from typing import Literal

from solver.errors import InputError
from solver.language import N_, _
from solver.project.edits import revised
from solver.project.model import Project
from solver.years import when

Known = Literal["nothing", "built", "since"]

QUESTION = N_("What is known of this roof’s past?")
ANSWERS: dict[Known, str] = {
    "nothing": N_("Nothing certain"),
    "built": N_("Unchanged since it was built"),
    "since": N_("Unchanged since a later year"),
}
ASK_YEAR = N_(
    "Type the year of the last change to its timbers, joints or supports. Until then it gets no credit."
)


def known_of(project: Project) -> Known:
    if not project.analysis.survival:
        return "nothing"
    return "built" if project.timeline is None or project.timeline.unchanged_since is None else "since"


def with_past(project: Project, known: Known, year: int | None = None) -> Project:
    """`year` is that of the last change, for the answer "since". The answer "nothing" keeps any such year."""
    timeline = project.timeline
    if timeline is not None and known != "nothing":
        if known == "since" and not (year is not None and timeline.built <= year <= timeline.assessed):
            message = _("give a year from {built}, when it was built, to {assessed}")
            raise InputError(message.format(built=timeline.built, assessed=timeline.assessed))
        timeline = revised(timeline, unchanged_since=year if known == "since" else None)
    return revised(
        project, timeline=timeline, analysis=revised(project.analysis, survival=known != "nothing")
    )


def meaning(project: Project) -> str:
    """What the answer that the project holds does to its results."""
    if not project.analysis.survival:
        return _("No credit is taken for having stood, and the timber has the code’s kmod, whatever its age.")
    years = project.timeline.unchanged_years if project.timeline else range(0)
    if not years:
        return _("It has not stood unchanged for a year yet, so there is nothing to credit.")
    return _(
        "It is credited with having stood as it is since {year}, with the same timbers, joints, supports and "
        "loads. β without the credit stands beside it. Date any load that came later, such as new tiles or a "
        "ceiling, with ‘Since’ on its action or on the Loads page: an undated load counts as borne all that "
        "time.",
        year=when(years.start),
    )
