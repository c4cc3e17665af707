"""What does the frame do at mean values?"""

from dataclasses import replace

from solver.life.evidence.estimates import at_posterior_means
from solver.life.evidence.updating import evidence_warnings
from solver.project.model import Project
from solver.structure.at_means.analysis import analyse_frame
from solver.structure.at_means.folding import folded
from solver.structure.at_means.result import FrameResult
from solver.structure.frame import Frame
from solver.structure.omissions import loads_to_come
from solver.structure.whole_roof.unfolding import unfolded


def analyse(
    project: Project,
    year: int | None = None,
    values: dict[str, float] | None = None,
    arrangements: dict[str, str] | None = None,
) -> FrameResult:
    """All the year's actions together, on the means that any inspections and measurements have updated.

    `values` replaces an action's mean, `arrangements` its first arrangement.
    """
    whole = unfolded(project)
    frame = Frame(at_posterior_means(whole), leans=False)
    result = analyse_frame(frame, year, values, arrangements)
    notices = (*evidence_warnings(whole), *loads_to_come(frame.mesh.actions, result.year), *result.notices)
    return replace(folded(result, frame), project=project, notices=notices)
