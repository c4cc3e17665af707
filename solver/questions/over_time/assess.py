"""How safe is this roof, and for how long?"""

from collections.abc import Iterator

from solver.life.model import Lifetime
from solver.probability.settings import Method, Settings
from solver.project.model import Project
from solver.questions.code_check.check import uplift_warnings
from solver.questions.over_time.first_order import first_order
from solver.questions.over_time.result import Assessment
from solver.questions.over_time.sampling import importance_sampling, monte_carlo, quick_sampling
from solver.questions.over_time.subset import subset_simulation
from solver.questions.over_time.whole_roof import assess_roof, quick_roof, quick_whole_roof
from solver.structure.frame import warm_up


def assess(
    project: Project,
    *,
    method: Method = "auto",
    seed: int = 0,
    threads: int | None = None,
    samples: int | None = None,
    cov: float | None = None,
) -> Iterator[Assessment]:
    """Ever better results, of which the last is `finished`. To cancel, stop iterating.

    The options are those of `Settings`: `cov` is the relative error of pf to reach, 0.05 for 5 %.
    """
    warm_up()  # before the clock starts
    request = Settings(method, seed, threads, samples, cov)
    model = Lifetime(project, whole_past=method == "mc")
    model.notices += tuple(uplift_warnings(project))
    yield from assess_model(model, request)


def assess_model(model: Lifetime, request: Settings) -> Iterator[Assessment]:
    model.require_method(request.method)
    if model.project.trusses:
        return assess_roof(model, request, _assess_structure)
    return _assess_structure(model, request)


def _assess_structure(model: Lifetime, request: Settings) -> Iterator[Assessment]:
    if request.method in ("auto", "is"):
        return importance_sampling(model, request)
    if request.method == "mc" or not model.inputs.dimension:
        return monte_carlo(model, request)
    return subset_simulation(model, request) if request.method == "subset" else first_order(model, request)


def quick_assessment(model: Lifetime) -> Assessment:
    """For a search: of the model's years and all its parts, from few samples."""
    return quick_whole_roof(model) if len(model.project.trusses) > 1 else quick_sampling(model)


def quick_estimate(project: Project) -> Assessment:
    """The annual β in the first and the last year, from a short search and few samples."""
    years = sorted({project.timeline.assessed, project.timeline.until}) if project.timeline else None
    model = Lifetime(project, years)
    return quick_roof(model) if len(project.trusses) > 1 else quick_sampling(model)
