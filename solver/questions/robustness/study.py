"""Which members can the roof not lose, and how far is its collapse from its first failure?"""

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import count

from solver.errors import Notice
from solver.language import _
from solver.probability.settings import Method, Settings
from solver.probability.streams import one_blas_thread
from solver.probability.working import Found, Working, relayed
from solver.project.model import Project
from solver.questions.robustness.damage import Damage
from solver.questions.robustness.result import Accident, Robustness
from solver.questions.robustness.roof import RoofStudy
from solver.questions.robustness.roof_result import RoofRobustness, RoofSystem
from solver.questions.robustness.year import YearStudy
from solver.structure.frame import warm_up
from solver.structure.notices import warnings_first
from solver.structure.whole_roof.unfolding import unfolded

_INTACT = 2  # the time of the intact roof, in that of one loss
_PAUSES = 25  # after which a loss is about half done


def robustness(
    project: Project,
    year: int | None = None,
    *,
    accident: Accident | None = None,
    removals: bool = True,
    over_time: bool = False,
    method: Method = "auto",
    seed: int = 0,
    threads: int | None = None,
    samples: int | None = None,
    cov: float | None = None,
) -> Iterator[Robustness]:
    """Ever fuller results, of which the last is `finished`. To cancel, stop iterating.

    The last five options are those of `Settings`: `cov` is the relative error of pf to reach, 0.05 for 5 %.
    """
    warm_up()  # before the clock starts
    request, accident = Settings(method, seed, threads, samples, cov), accident or Accident()
    kind = RoofRobustness if unfolded(project).layout.part_of else Robustness
    result = kind(project, project.default_year() if year is None else year, accident, seed)
    # The matrices are small: BLAS's own threads would only wait for each other.
    with one_blas_thread():
        yield from _study(result, request, removals, over_time)


def _study(result: Robustness, request: Settings, removals: bool, over_time: bool) -> Iterator[Robustness]:
    """Fills the empty `result`."""
    project, year = result.project, result.year

    def study_of(year: int) -> YearStudy | RoofStudy:
        if isinstance(result, RoofRobustness):
            return RoofStudy(project, year, request, result.accident)
        return YearStudy(Damage(project, year, result.accident.dynamic), request, result.accident)

    study = study_of(year)
    shares, years, studies = study.shares() if removals else {}, study.years() if over_time else [], [study]
    planned = study.neighbours.planned() if removals and isinstance(study, RoofStudy) else []
    done, steps = 0, study.size * (_INTACT + sum(other != year for other in years))
    steps += sum(shares.values()) + _INTACT * len(planned)

    def step(work: Working[Found], share: int = 1) -> Generator[Robustness, None, Found]:
        """Reports before the work, and at each of its pauses."""
        nonlocal done
        parts = (done + share * pauses / (pauses + _PAUSES * share + 1) for pauses in count())
        reports = (replace(result, seconds=request.seconds(), progress=part / steps) for part in parts)
        yield next(reports)
        found = yield from relayed(work, reports.__next__)
        done += share
        return found

    system = yield from step(study.system(), _INTACT * study.size)
    drawn = (yield from step(system.drawn(project.diagram), 0)) if project.diagram else None
    notices = tuple(study.warnings())
    if drawn and isinstance(system, RoofSystem):
        message = _("Your diagram is of one truss: its β is for {name}, the weakest.", name=system.weakest)
        notices += (Notice("assumption", message),)
    notices += drawn.notices if drawn else ()
    result = replace(result, system=system, drawn=drawn, method=study.method, notices=notices)
    if isinstance(study, RoofStudy) and isinstance(result, RoofRobustness):
        for loss in planned:
            yield from step(study.neighbours.studied(loss), _INTACT)
            result = replace(result, losses=tuple(study.neighbours.losses))
    for component, share in shares.items():
        removal = yield from step(study.removal(component), share)
        result = replace(result, removals=(*result.removals, removal))
    for other in years:
        found = system
        if other != year:
            studies.append(study_of(other))
            found = yield from step(studies[-1].system(is_thorough=False), study.size)
        result = replace(result, over_time=(*result.over_time, found))
    notices += tuple(study.cautions())
    notices = warnings_first(notices)
    result = replace(result, notices=notices, converged=all(one.converged for one in studies))
    yield replace(result, seconds=request.seconds(), progress=1.0, finished=True)
