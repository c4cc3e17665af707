"""One year of a roof, in every state of damage. All states draw the same numbers."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from solver.errors import InputError
from solver.language import _
from solver.life.few_cases import Screened, few_cases
from solver.life.model import Lifetime, as_outputs
from solver.probability.distributions import Array
from solver.project.model import Project
from solver.questions.robustness.components import Components
from solver.structure.at_means.analysis import ABSURD_MOVEMENT
from solver.structure.frame import Frame
from solver.structure.model import Case, Schedule, StructuralModel
from solver.structure.removal.remains import Remains

# The spans that are gone.
Lost = frozenset[int]

MOST_SPANS = 400

_IN_DOUBT = 0.9  # utilisation
_WORTH_SCREENING = 48  # samples


@dataclass(frozen=True, eq=False)
class DamageState:
    """What stands after a loss. `lost` includes what has dropped because it hung loose."""

    lost: Lost
    frame: Frame
    movement: float  # at mean values, over the frame's size


class YearChecks:
    """One year's utilisations, for the roof's frame in any state of damage.

    Under the few cases that can govern it, and under all for the samples in doubt.
    """

    def __init__(self, model: Lifetime, year: int) -> None:
        self._model, self._year = model, year
        self._led = {name: model.cases(year, leader=name) for name in model.leaders(year) if name}
        self._permanent = [model.cases(year, leader="")]
        self._permanent += [model.plain_cases(year)] * (model.long_term_row is not None)
        self._all = self._schedule([case for own in self._led.values() for case in own])
        self._few: dict[StructuralModel, Schedule] = {}

    def utilisations(self, frame: StructuralModel, values: Array) -> Array:
        """(strength, column, sample): at the long-term strength, and then at the plain one if it differs."""
        if values.shape[1] < _WORTH_SCREENING:
            return self._solve(frame, values, self._all)
        if frame not in self._few:
            chosen = few_cases(self._model, frame, self._year)
            self._few[frame] = self._schedule([self._led[name][at] for name in chosen for at in chosen[name]])
        used = self._solve(frame, values, self._few[frame])
        worst = used.max(axis=1)
        in_doubt = np.flatnonzero(((worst > _IN_DOUBT) & (worst <= 1)).any(axis=0))
        if len(in_doubt) and len(self._few[frame]) < len(self._all):
            used[:, :, in_doubt] = self._solve(frame, values.take(in_doubt, axis=1), self._all)
        return used

    def _schedule(self, led: list[Case]) -> Schedule:
        groups = filter(None, (*self._permanent, led))
        return self._model.frame_in(self._year).schedule(as_outputs(groups))

    def _solve(self, frame: StructuralModel, values: Array, schedule: Schedule) -> Array:
        used = frame.by_place(values, schedule)
        return np.maximum(used[:-1], used[-1]) if self._led and len(used) > 1 else used


class Damage:
    """Makes each state once, whichever thread asks. `now` is the structure in that year, if another."""

    def __init__(self, project: Project, year: int, dynamic: float = 1.0, now: Project | None = None) -> None:
        self.year, self.dynamic = year, dynamic
        self.omits_creep = project.analysis.creep is not None
        later = {year: now} if now and now != project else None
        self.model = Lifetime(project.with_analysis(creep=None), [year], later=later)
        frame = self.model.frame_in(year)
        assert isinstance(frame, Frame), "spans are removed from one truss"
        self.frame = frame
        _require_study(self.model, frame, year)
        self.components, self.checks = Components(frame), YearChecks(self.model, year)
        self.past = Screened(self.model)  # for `has_stood` alone
        self._remains = Remains(frame)
        self.intact = DamageState(frozenset(), frame, 0.0)
        self._states: dict[Lost, DamageState | None] = {self.intact.lost: self.intact}

    def after(self, state: DamageState, span: int | None) -> DamageState | None:
        """None is a collapse; so is the failure of a component without a span."""
        return None if span is None else self.without(state.lost | {span})

    def without(self, spans: Iterable[int]) -> DamageState | None:
        lost = frozenset(spans)
        if lost not in self._states:
            self._states.setdefault(lost, self._made(lost))
        return self._states[lost]

    def model_of(self, state: DamageState) -> Lifetime:
        return self.model if state is self.intact else self.model.damaged(state.frame)

    def _made(self, lost: Lost) -> DamageState | None:
        present = np.ones(len(self.frame.mesh.spans), dtype=bool)
        present[list(lost)] = False
        standing = self._remains.standing(present)
        if standing is None:
            return None
        if standing.sum() < present.sum():
            return self.without(np.flatnonzero(~standing).tolist())
        frame = self._remains.frame(present, self.dynamic)
        movement = self._remains.movement(frame)
        return None if movement > ABSURD_MOVEMENT else DamageState(lost, frame, movement)


def _require_study(model: Lifetime, frame: Frame, year: int) -> None:
    if len(frame.mesh.spans) > MOST_SPANS:
        message = _(
            "the frame has {count} spans, and a study of robustness takes {most} at most: study one truss at "
            "a time"
        )
        raise InputError(message.format(count=len(frame.mesh.spans), most=MOST_SPANS))
    timeline = model.timeline
    first = timeline.assessed if model.past else timeline.built
    if year < first:
        if model.past:
            message = _(
                "the roof is known to have stood until {year}: choose a year from {year} on", year=first
            )
        else:
            message = _("the roof was built in {year}: choose a year from {year} on", year=first)
        raise InputError(message, [("timeline", "")])
