"""The work that follows an edit. The solver is imported here, on a runner's thread, to start quickly."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVar

from solver.errors import InputError, NoResultError, Notice
from solver.probability.settings import Settings
from solver.project.model import Project
from solver.questions.compliance import checking, compliance
from solver.questions.over_time.result import Assessment
from solver.structure.at_means.result import FrameResult

if TYPE_CHECKING:
    from solver.questions.code_check.check import Checker
    from solver.questions.code_check.result import CodeCheck

PAINTING = 0.08  # s for which the window has the interpreter to itself, to paint a first curve

Result = TypeVar("Result")

_UNFOLDING = threading.Lock()


@dataclass(frozen=True)
class Estimate:
    assessment: Assessment
    is_quick: bool = False
    is_checked: bool = True  # its `compliance` is at hand
    progress: float = 0.0  # of the full run


def prepare() -> None:
    from solver.structure.frame import warm_up

    warm_up()


def unfolded_once(project: Project) -> Project:
    """The project itself. Every job begins by unfolding a roof; one does it, and the others wait for it."""
    if project.trusses:
        from solver.structure.whole_roof.unfolding import unfolded

        with _UNFOLDING, suppress(InputError):
            unfolded(project)
    return project


def find_problems(_roof: Project, whole: Project) -> tuple[Notice, ...]:
    from solver.structure.roof_problems import roof_problems

    return tuple(roof_problems(unfolded_once(whole)))


def solve_frame(project: Project, year: int) -> FrameResult:
    from solver.questions.analyse import analyse

    return analyse(unfolded_once(project), year)


class Checking:
    """Checks a year, and keeps the project ready for the next."""

    def __init__(self) -> None:
        self._checker: Checker | None = None

    def __call__(self, project: Project, year: int) -> "CodeCheck":
        from solver.questions.code_check.check import Checker

        if self._checker is None or self._checker.project is not project:
            self._checker = Checker(unfolded_once(project))
        return self._checker.check(year)


def worded(results: Iterable[Result], words: Callable[[Result], object]) -> Iterator[Result]:
    """Passes the `results` on, having called `words` on each so that its verdict is cached.

    A verdict's first wording makes the Eurocode check, which must not fall to the window's thread.
    """
    for result in results:
        words(result)
        yield result


def estimate(project: Project, settings: Settings) -> Iterator[Estimate]:
    """The quick estimate, and then the full run from when it has something to say."""
    from solver.questions.over_time.assess import assess, quick_estimate

    unfolded_once(project)
    try:
        quick: Estimate | None = Estimate(quick_estimate(project), is_quick=True, is_checked=False)
    except NoResultError:
        quick = None
    if quick:
        yield quick
        time.sleep(PAINTING)
        yield from (quick for _ in checking(quick.assessment.project))
        yield (quick := replace(quick, is_checked=True))
    for result in assess(project, **settings.keywords()):
        if result.finished or result.standing != "unknown":
            quick = None
        compliance(result.project)
        yield replace(quick or Estimate(result), progress=result.progress)
