"""A whole roof's trusses through the years, each by itself, and what is left of the roof without them."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from solver.life.evidence.estimates import with_updated_decay
from solver.life.model import Lifetime
from solver.project.each_truss import purlin_supports
from solver.project.model import Project
from solver.structure.frame import BEFORE_ANY_DECAY, Frame
from solver.structure.model import StructuralModel
from solver.structure.whole_roof.handed import Handed, parts_of

_MARKS = 5  # years in which the purlins' forces are found
_SAME_LOAD = 0.015


class States(NamedTuple):
    first: Project
    later: dict[int, Project]  # from each year in which it changes


class Parts:
    def __init__(self, model: Lifetime) -> None:
        self.trusses = [name for name, _at in purlin_supports(model.project) if name]
        marks = np.linspace(model.timeline.assessed, model.timeline.until, _MARKS).round().astype(int)
        self._years, self._works = sorted({*marks.tolist(), *model.later}), list(model.later)
        stages: dict[int | None, StructuralModel] = {None: model.original}
        stages.update(model.later.items())
        self._projects = {year: one.project for year, one in stages.items()}
        frames = {year: _at_updated_means(one) for year, one in stages.items()}
        self._handed = cache(lambda stage, year: Handed(frames[stage], year))

    def truss(self, name: str) -> States:
        """Before any rot has shifted load, and from each year in which work or its load changes it.

        Between two years it takes the heavier of their loads.
        """
        current, later = self._handed(None, BEFORE_ANY_DECAY), dict[int, Project]()
        first = current.truss(name, self._projects[None])
        for year, end in zip(self._years, [*self._years[1:], self._years[-1]], strict=True):
            stage = max((at for at in self._works if at <= year), default=None)
            heavier = max(
                (self._handed(stage, at) for at in (year, end)), key=lambda one: one.weight_on(name)
            )
            before, now = current.weight_on(name), heavier.weight_on(name)
            if year in self._works or abs(now - before) > _SAME_LOAD * abs(before):
                current, state = heavier, heavier.truss(name, self._projects[stage])
                if state != next(reversed(later.values()), first):
                    later[year] = state
        return States(first, later)

    def rest(self) -> States | None:
        """The purlins and all else, on trusses that yield and rot but are not checked."""
        if set(parts_of(self._projects[None]).values()) <= set(self.trusses):
            return None
        later = {year: self._without_checks(one) for year, one in self._projects.items() if year is not None}
        return States(self._without_checks(self._projects[None]), later)

    def _without_checks(self, whole: Project) -> Project:
        of_trusses = {item for item, part in parts_of(whole).items() if part in self.trusses}
        joints = {name: joint for name, joint in whole.joints.items() if ("joints", name) not in of_trusses}
        unchecked = frozenset(name for collection, name in of_trusses if collection == "members")
        return whole.model_copy(update={"joints": joints}).laid_out(
            replace(whole.layout, unchecked=unchecked)
        )


def _at_updated_means(structure: StructuralModel) -> Frame:
    if isinstance(structure, Frame) and not structure.project.inspections:
        return structure
    return Frame(with_updated_decay(structure.project))
