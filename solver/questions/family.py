"""What a comparison of scenarios, a sweep and a plan have in common: they rest on a family of assessments."""

from collections.abc import Sequence

from solver.questions.over_time.result import Assessment
from solver.results import Result


class Family(Result):
    @property
    def _begun(self) -> Sequence[Assessment]:
        raise NotImplementedError

    @property
    def _planned(self) -> int:
        """How many assessments there will be."""
        return len(self._begun)

    @property
    def method(self) -> str:
        return self._begun[0].method

    @property
    def seed(self) -> int:
        return self._begun[0].seed

    @property
    def error(self) -> float | None:
        return max((one.error for one in self._begun if one.error is not None), default=None)

    @property
    def progress(self) -> float:
        return sum(one.progress for one in self._begun) / self._planned

    @property
    def finished(self) -> bool:
        return len(self._begun) == self._planned and self._begun[-1].finished

    @property
    def converged(self) -> bool:
        return self.finished and all(one.converged for one in self._begun)
