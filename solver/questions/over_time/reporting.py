"""The assessments of a method that has nothing to show until late."""

from collections.abc import Generator, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solver.errors import Notice
from solver.life.forecast import Breakdown
from solver.life.model import Lifetime
from solver.probability.distributions import Array
from solver.probability.estimate import Probability
from solver.probability.reliability import UNKNOWN
from solver.probability.settings import Settings
from solver.probability.working import Found, Working, relayed
from solver.questions.over_time.result import Assessment

Curve = Sequence[Probability]  # by year


class Reporter:
    """`shown` begins as an assessment that knows nothing."""

    def __init__(self, model: Lifetime, request: Settings, method: str) -> None:
        self.model, self.request = model, request
        years, modes, items = len(model.years), tuple(model.modes), tuple(model.items)
        empty = np.zeros((years, len(modes) + len(items)))
        self.shown = Assessment(
            project=model.project,
            years=model.years,
            annual=(UNKNOWN,) * years,
            cumulative=(UNKNOWN,) * years,
            target=model.project.analysis.target,
            method=method,
            request=request,
            samples=0,
            solves=0,
            seconds=0.0,
            progress=0.0,
            finished=False,
            converged=False,
            notices=model.notices,
            survival=None,
            breakdown=Breakdown(modes, items, empty, empty, np.ones(years), empty[:, : len(modes)]),
        )

    def update(self, **changes: Any) -> Assessment:
        self.shown = replace(self.shown, seconds=self.request.seconds(), **changes)
        return self.shown

    def show_curves(
        self, annual: Curve, cumulative: Curve, uncredited: Curve, survival: float, **changes: Any
    ) -> Assessment:
        """`uncredited` and `survival`, the chance of having stood, count only for a roof with a past."""
        return self.update(
            annual=tuple(annual),
            cumulative=never_falling(cumulative, annual),
            uncredited=tuple(uncredited) if self.model.past else (),
            survival=survival if self.model.past else None,
            **changes,
        )

    def advance(self, step: float) -> None:
        """Adds `step` to the progress, which runs from 0 to 1."""
        self.update(progress=self.shown.progress + step)

    def during(self, work: Working[Found], step: float = 0.0) -> Generator[Assessment, None, Found]:
        """`step` is the work's part of the progress."""
        found = yield from relayed(work, lambda: self.shown)
        self.advance(step)
        return found

    def with_items(self, of_modes: Array) -> Array:
        """Adds a column for each member or joint, which is as likely to fail as its likeliest mode.

        `of_modes` are probabilities, with a column for each mode.
        """
        of_items = np.zeros((len(self.model.items), len(of_modes)))
        np.maximum.at(of_items, self.model.item_of, of_modes.T)
        return np.hstack([of_modes, of_items.T])

    def finish(self, warnings: Iterable[Notice], converged: bool = True) -> Assessment:
        notices = *warnings, *self.shown.notices
        return self.update(progress=1.0, finished=True, converged=converged, notices=notices)


def never_falling(cumulative: Curve, annual: Curve) -> tuple[Probability, ...]:
    """The true values never fall, and never lie below the annual ones; estimates may, within their errors.

    A quick estimate has no `cumulative`, and gets none.
    """
    ordered: list[Probability] = []
    for candidates in zip(cumulative, annual, strict=False):
        ordered.append(max(*candidates, *ordered[-1:], key=lambda probability: probability.pf))
    return tuple(ordered)
