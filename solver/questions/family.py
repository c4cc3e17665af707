"""What a comparison of scenarios, a sweep and a plan have in common: they rest on a family of assessments."""

from collections.abc import Iterable, Sequence

from solver.errors import Notice
from solver.questions.over_time.result import Assessment
from solver.results import Result


class Family(Result):
    def _runs(self) -> tuple[Sequence[Assessment], int]:
        """The assessments begun so far, and how many there will be."""
        raise NotImplementedError

    @property
    def method(self) -> str:
        return self._runs()[0][0].method

    @property
    def seed(self) -> int:
        return self._runs()[0][0].seed

    @property
    def error(self) -> float | None:
        return max((one.error for one in self._runs()[0] if one.error is not None), default=None)

    @property
    def progress(self) -> float:
        begun, count = self._runs()
        return sum(one.progress for one in begun) / count

    @property
    def finished(self) -> bool:
        begun, count = self._runs()
        return len(begun) == count and begun[-1].finished

    @property
    def converged(self) -> bool:
        return self.finished and all(one.converged for one in self._runs()[0])


def holders(named: Iterable[tuple[str, Iterable[Notice]]]) -> dict[Notice, list[str]]:
    """From the notices under each name, the names that have each notice."""
    names: dict[Notice, list[str]] = {}
    for name, notices in named:
        for notice in notices:
            names.setdefault(notice, []).append(name)
    return names
