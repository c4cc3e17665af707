"""A bolt study from its file, or from a steel rod of a truss."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from solver.errors import InputError
from solver.language import _, duration
from solver.probability.distributions import Distribution
from solver.project.fastener_files import chosen_name, read_study
from solver.project.fastener_studies import LONGEST_PERIOD, BoltStudy
from solver.project.file import FilePath, project_from_json
from solver.project.messages import parse
from solver.project.model import Project
from solver.project.quantity import Uncertain, distribution_of, mean_of

TENSILE_OVER_YIELD = 1.25  # the least among the bolt grades up to 8.8
DEFAULT_PERIOD = 50  # years


def load_bolt_study(path: FilePath, name: str | None = None) -> BoltStudy:
    """Of a project, `name` is a study that is kept with it or one of its steel rods."""
    data = read_study(path, name)
    if "members" in data:
        from solver.structure.whole_roof.unfolding import unfolded  # a roof's rods have names like "T2/rod"

        project = unfolded(project_from_json(data))
        kept = project.studies.bolts
        name = chosen_name(name, [*kept, *rods(project)], _("steel rod or bolt study"))
        return kept.get(name) or study_of_rod(project, name)
    if "joint" in data:
        message = _("'{path}' describes a joint in shear: choose a bolt study, or study it as a dowel")
        raise InputError(message.format(path=path))
    return parse(BoltStudy, data)


def rods(project: Project) -> list[str]:
    """The round steel members."""
    return [
        name
        for name, member in project.members.items()
        if member.section
        and member.material
        and project.sections[member.section].is_round
        and project.materials[member.material].product == "steel"
    ]


def study_of_rod(project: Project, name: str) -> BoltStudy:
    """Threaded, bare, with no preload and in category C2."""
    member, timeline = project.members[name], project.timeline
    fy = project.materials[member.material or ""].properties()["ft0"]
    years = max(timeline.until - timeline.built, 1) if timeline else DEFAULT_PERIOD
    if years > LONGEST_PERIOD:
        message = _("a rod can be followed for {most} years at most: shorten the timeline")
        raise InputError(message.format(most=LONGEST_PERIOD))
    note = _(
        "The truss gave the diameter, fy, and the largest pull of {years}. It does not tell the "
        "thread, the preload, the corrosion or fu (taken as {ratio:g} fy): check them."
    )
    law = distribution_of(fy)
    content = {
        "title": name,
        "d": mean_of(project.sections[member.section or ""].diameter or 0.0),
        "fy": fy,
        "fu": _quantity("lognormal", TENSILE_OVER_YIELD * law.mean, TENSILE_OVER_YIELD * law.sd),
        "load": _largest_pull(project, name, years),
        "years": years,
        "note": note.format(years=duration(years), ratio=TENSILE_OVER_YIELD),
        "age": float(timeline.assessed - timeline.built) if timeline else 0.0,
    }
    return parse(BoltStudy, content)


def _largest_pull(project: Project, name: str, years: int) -> float | Uncertain:
    """Each variable action in turn has its maximum of the period, beside the others' companion values."""
    from solver.structure.at_means.analysis import analyse_frame  # loads the kernel
    from solver.structure.frame import Frame

    frame = Frame(project)
    actions = frame.mesh.actions
    arrangements: dict[str, str] = {}
    spreads, maxima = {}, {}  # means and standard deviations
    for key, action in actions.items():
        law = distribution_of(action.value if action.is_permanent else action.companion_value)
        spreads[key] = law.mean, law.sd
        if not action.is_permanent:
            maxima[key] = _maximum(distribution_of(action.value), years)
    usual = {key: mean for key, (mean, _sd) in spreads.items()}

    def pull(values: dict[str, float], trial: dict[str, str] | None = None) -> float:
        return analyse_frame(frame, None, usual | values, arrangements | (trial or {})).members[name].n_max

    for key, (largest, _sd) in maxima.items():
        pulls = {each: pull({key: largest}, {key: each}) for each in actions[key].alternatives()}
        arrangements[key] = max(pulls, key=pulls.__getitem__)
    cases = [_moments(pull, spreads | {key: maximum}) for key, maximum in maxima.items()]
    mean, sd = max(cases or [_moments(pull, spreads)], key=lambda case: case[0] + 3 * case[1])
    if mean < 1e-3:
        message = _("rod '{name}' is not pulled under the project's loads", name=name)
        raise InputError(message, [("members", name)])
    return _quantity("gumbel" if maxima else "normal", mean, sd)


def _moments(
    pull: Callable[[dict[str, float]], float], spreads: dict[str, tuple[float, float]]
) -> tuple[float, float]:
    """The pull's mean and standard deviation, to first order."""
    means = {key: mean for key, (mean, _sd) in spreads.items()}
    centre = pull(means)
    changes = (pull(means | {key: mean + sd}) - centre for key, (mean, sd) in spreads.items() if sd)
    return centre, math.hypot(*changes)


def _maximum(annual: Distribution, years: int) -> tuple[float, float]:
    """The mean and standard deviation of the largest of so many independent years."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    values = annual.from_normal(special.ndtri_exp(special.log_ndtr(nodes) / years))
    mean = float(np.average(values, weights=weights))
    return mean, math.sqrt(np.average((values - mean) ** 2, weights=weights))


def _quantity(family: str, mean: float, sd: float) -> float | Uncertain:
    rounded, cov = float(f"{mean:.4g}"), round(sd / mean, 3)
    return parse(Uncertain, {"dist": family, "mean": rounded, "cov": cov}) if cov else rounded
