"""The few of a year's cases that can govern a frame, for the methods that draw every year's loads."""

from collections.abc import Sequence

import numpy as np

from solver.life.design_points.search import YearSearch
from solver.life.model import Lifetime, as_outputs
from solver.life.simulation import Simulation
from solver.probability.distributions import Flags
from solver.probability.streams import stream
from solver.probability.working import Working
from solver.structure.model import Case, StructuralModel

_FEW = 4  # cases of one leader, all of which are kept
_LEVELS = np.array([-3.0, -1.0, 0.0, 0.5, 1.0, 1.5, 2.0, 2.0, 2.5, 2.5, 3.0, 3.0, 3.5, 4.0, 4.5, 5.5])
_SPREAD = 1.5  # of the trial points, in all but the leader
_NEAR_THE_WORST = 0.95
_IDLE = 0.4  # of a trial's highest utilisation, or of 1: a check below it needs no case of its own
_TRIALS = 256  # about one year's design points
_AS_BAD = 0.998  # of the utilisation under all cases
_NEAR_FAILURE = 0.8, 1.25


def few_cases(model: Lifetime, frame: StructuralModel, year: int) -> dict[str, list[int]]:
    """By leader: those of its cases that bring every check near to its worst, at points spread widely."""
    inputs, chosen = model.inputs, {}
    for leader in filter(None, model.leaders(year)):
        cases = model.cases(year, leader=leader)
        # With one-way members, a case's place among the others changes abruptly with the loads.
        if len(cases) <= _FEW or not frame.is_linear:
            chosen[leader] = list(range(len(cases)))
            continue
        points = _SPREAD * stream(0, f"cases/{leader}", 0).standard_normal((inputs.dimension, len(_LEVELS)))
        points[list(inputs.mixing(model.leading_row(year, leader)))] = _LEVELS
        schedule = frame.schedule(as_outputs([case] for case in cases))
        used = frame.by_place(inputs.values(points), schedule)
        worst = used.max(axis=0)
        matters = worst >= _IDLE * np.minimum(worst.max(axis=0), 1)
        chosen[leader] = _covering(used[:, matters] >= _NEAR_THE_WORST * worst[matters])
    return chosen


class Screened(Simulation):
    """Under few cases. One that is missed lessens the past's credit, but flatters the forecast."""

    def __init__(self, model: Lifetime) -> None:
        super().__init__(model)
        self._chosen: dict[int, dict[str, list[int]]] = {}  # by the identity of the combinations

    def cases(self, year: int, slot: int | None = None) -> list[Case]:
        cases = self.model.cases(year, slot=slot, leader="")
        for leader, chosen in self._chosen_in(year).items():
            own = self.model.cases(year, slot=slot, leader=leader)
            cases += [own[at] for at in chosen]
        return cases

    def verify(self, searches: Sequence[YearSearch]) -> Working[None]:
        """Before any use: tries all cases about the design points, and adds those that decide a failure."""
        for search in searches:
            chosen, frame = self._chosen_in(search.year), self.model.frame_in(search.year)
            led = {name: self.model.cases(search.year, leader=name) for name in chosen}
            names = [(name, at) for name in chosen for at in range(len(led[name]))]
            if search.points and len(names) > sum(map(len, chosen.values())):
                centres = np.array([one.point for one in search.points[: _TRIALS // 4]])
                scatter = stream(0, "cases", 1).standard_normal((centres.shape[1], _TRIALS)).T
                points = np.resize(centres, scatter.shape) + scatter
                schedule = frame.schedule(as_outputs([led[name][at]] for name, at in names))
                used = frame.utilisations(self.model.values_at(points), schedule)
                worst = used.max(axis=0)
                covers = (used >= _AS_BAD * worst)[:, (worst > _NEAR_FAILURE[0]) & (worst < _NEAR_FAILURE[1])]
                covers = covers[:, ~covers[[at in chosen[name] for name, at in names]].any(axis=0)]
                for name, at in (names[row] for row in _covering(covers)):
                    chosen[name].append(at)
            yield

    def _chosen_in(self, year: int) -> dict[str, list[int]]:
        if (key := id(self.model.combinations(year))) not in self._chosen:
            self._chosen[key] = few_cases(self.model, self.model.frame_in(year), year)
        return self._chosen[key]


def _covering(covers: Flags) -> list[int]:
    """Rows that between them cover every column that any does, the most useful first."""
    rows = []
    while covers.any():
        rows.append(int(covers.sum(axis=1).argmax()))
        covers = covers[:, ~covers[rows[-1]]]
    return rows
