"""What a new project starts with. It is written into the file, so that an old file keeps its meaning."""

from typing import Any

from solver.language import N_
from solver.project.decay import Zone
from solver.project.design import Building, Design, Target, Work
from solver.project.leicester import assumed_rate, first_exposure
from solver.project.model import TOLERANCE, Project
from solver.project.quantity import Uncertain
from solver.project.settings import Analysis
from solver.resources import data_table

BUILDINGS: dict[Building, str] = {
    "farm": N_("A barn or shed that people seldom enter"),
    "house": N_("A house, an office or a workshop"),
    "public": N_("A church, a hall or a school"),
}
WORKS: dict[Work, str] = {
    "kept": N_("Kept as it is: may it stay in use?"),
    "altered": N_("Repaired, altered or put to a new use"),
    "new": N_("Built new, or rebuilt"),
}
USUAL_BUILDING: Building = "house"
USUAL_WORK: Work = "altered"

# JCSS Probabilistic Model Code 3.5 gives a standard deviation of 0.05 to 0.10, and 0.10 with load duration.
_MODEL_UNCERTAINTY = Uncertain(
    dist="lognormal", mean=1.0, cov=0.1, origin="assumed", note="JCSS Probabilistic Model Code 3.5"
)
_DECAY_CORRELATION = 0.5  # an assumption: no measured value is known
_DENSITY_CORRELATION = 0.37  # with bending strength, in the Austrian spruce of the WoodSimulatR data


def target_for(building: Building | None, work: Work | None) -> Target:
    """The published annual target for the answers to two questions; one left open counts as the usual."""
    data, answers = data_table("service-life"), (building or USUAL_BUILDING, work or USUAL_WORK)
    key = data["questions"][answers[1]][answers[0]]
    source, beta = next(
        (f"{table['source']}, {case}", beta)
        for table in data["targets"]
        for name, case, beta in table["rows"]
        if name == key
    )
    words = (BUILDINGS[answers[0]], WORKS[answers[1]].partition(":")[0])
    reason = f"{'chosen' if building and work else 'assumed'} for {'; '.join(words).lower()}"
    return Target(beta=beta, source=f"{source}; {reason}", building=building, work=work)


def new_project(building: Building | None = None, work: Work | None = None) -> Project:
    """An empty project whose settings do not flatter the roof. `building` and `work` choose its target."""
    target = target_for(building, work)
    analysis = Analysis(
        target=target.beta,
        model_uncertainty=_MODEL_UNCERTAINTY,
        survival=False,
        decay_correlation=_DECAY_CORRELATION,
        lag_follows_rate=True,
        density_correlation=_DENSITY_CORRELATION,
    )
    return Project(analysis=analysis, design=Design(target=target))


def usual_size(project: Project, member: str) -> tuple[float, float]:
    """A member's width and depth in mm, or common ones while it has no section."""
    section = project.sections.get(project.members[member].section or "")
    return section.mean_size if section else (120.0, 180.0)


def active_rate(project: Project, member: str, side: str) -> Uncertain:
    """Rot is active until the user says that it is dry: the rate in mm/year of a new face, or "core"."""
    return assumed_rate(first_exposure(side, usual_size(project, member)))


def stretch_about(at: float, length: float, whole: float) -> dict[str, Any]:
    """The "from" and "to" of a stretch of that `length` about `at`, on a member `whole` m long."""
    length = min(max(length, 2 * TOLERANCE), whole)
    begin = min(max(at - length / 2, 0.0), whole - length)
    return {"from": round(begin, 4), "to": round(begin + length, 4)}


def measured_zone(project: Project, member: str, at: float, length: float, year: int) -> tuple[str, Zone]:
    """A name for it, and a zone of that `length` in m, still without faces, about a reading `at` m."""
    stretch = stretch_about(at, length, project.length(member))
    zone = Zone.model_validate({"member": member, "origin": "measured", "start": year} | stretch)
    return f"{member[:150]} at {at:g} m", zone
