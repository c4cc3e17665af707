"""Sampled roofs taken through their years under drawn loads: which fail, when, and how."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from solver.life.evidence.creep import LoadPeriod, Pulse, Role
from solver.life.evidence.proof import credited_proofs
from solver.life.model import Lifetime, as_outputs
from solver.probability.distributions import Array, Flags
from solver.structure.model import Case, Schedule, StructuralModel

# Of a year's cases: under the shared actions, under its own, and with survival the permanent actions alone,
# at the long-term strength that is left for them and at the plain kmod.
_Part = Literal["shared", "own", "long-term", "plain"]


@dataclass(frozen=True)
class Outcome:
    """Arrays of (year, sample), but for `survived` (sample) and `mode_bits` (block of lanes, year, mode)."""

    fails: Flags  # under the shared year's actions
    stands: Flags  # under that year's own actions
    survived: Flags
    governing: Array
    mode_bits: NDArray[Any]
    uncredited: Flags  # as `fails`, were survival switched off


class Simulation:
    """Of the model's `values`. Without `shared`, each year's own actions serve for both results, as in crude
    Monte Carlo.
    """

    def __init__(self, model: Lifetime, shared: bool = True) -> None:
        self.model, self.shared = model, shared

    def cases(self, year: int, slot: int | None = None) -> list[Case]:
        """Those that a year is tried under."""
        return self.model.cases(year, slot=slot)

    def has_stood(self, values: Array) -> Flags:
        """By sample: whether it bears all that the roof is known to have borne."""
        if self.model.creep:
            return self.outcome(values).survived
        stood = np.ones(values.shape[1], dtype=bool)
        for frame, bound, schedules in self._past:
            open_ = np.flatnonzero(stood)
            for schedule in (bound, *schedules) if bound else schedules:
                if len(open_):
                    fails = frame.utilisations(values.take(open_, axis=1), schedule)[0] > 1
                    stood[open_[fails]] = schedule is bound
                    open_ = open_[fails if schedule is bound else ~fails]
        return stood

    def outcome(self, values: Array) -> Outcome:
        """What becomes of each roof of the (row, sample) `values` in each year of the forecast."""
        if self.model.creep:
            lived = self.model.creep.live_through(self._creep_periods, values)
            return Outcome(*lived, uncredited=lived[0])
        runs = [frame.failures(values, schedule) for frame, schedule, _ in self._forecast]
        worst, governing, bits = runs[0]
        if len(runs) > 1:
            worst = np.concatenate([run.worst for run in runs])
            governing = np.concatenate([run.governing for run in runs])
            bits = np.concatenate([run.bits for run in runs], axis=1)
        parts = np.array([part for *_, own in self._forecast for part in own])
        seen = np.flatnonzero(parts == ("shared" if self.shared else "own"))
        own = np.flatnonzero(parts == "own") if "own" in parts else seen
        fails, stands, survived = worst[seen] > 1, worst[own] <= 1, self.has_stood(values)
        if "long-term" not in parts:
            return Outcome(fails, stands, survived, governing[seen], bits[:, seen], fails)
        long_term = np.flatnonzero(parts == "long-term")
        return Outcome(
            fails | (worst[long_term] > 1),
            stands & (worst[long_term] <= 1),
            survived,
            np.where(worst[long_term] > worst[seen], governing[long_term], governing[seen]),
            bits[:, seen] | bits[:, long_term],
            fails | (worst[parts == "plain"] > 1),
        )

    @cached_property
    def solves(self) -> int:
        """Frame solutions for each sample."""
        if self.model.creep:
            return sum(len(period.schedule) for period in self._creep_periods)
        schedules = [schedule for _, schedule, _ in self._forecast]
        for _frame, bound, own in self._past:  # most samples pass a bound, and need no more
            schedules += [bound, *own[: len(own) // 8]] if bound else own
        return sum(map(len, schedules))

    @property
    def cost(self) -> float:
        """Roughly the seconds of one sample."""
        return self.model.cost(self.solves)

    @cached_property
    def _forecast(self) -> list[tuple[StructuralModel, Schedule, list[_Part]]]:
        model, schedules = self.model, []
        slots = enumerate(model.years, len(model.past_years.slots))
        for frame, years in groupby(slots, lambda at: model.frame_in(at[1])):
            parts = [part for slot, year in years for part in self._parts(year, slot).items()]
            schedule = frame.schedule(as_outputs(cases for _, cases in parts))
            schedules.append((frame, schedule, [name for name, _ in parts]))
        return schedules

    def _parts(self, year: int, slot: int) -> dict[_Part, list[Case]]:
        model, parts = self.model, dict[_Part, list[Case]]()
        if self.shared:
            parts["shared"] = self.cases(year)
        if model.is_complete or not self.shared:
            parts["own"] = self.cases(year, slot)
        if model.long_term_row is None:
            return parts
        long_term, (plain,) = model.cases(year, leader=""), model.plain_cases(year)
        # An output needs a case: where no action varies, one at a strength that nothing reaches.
        parts = {name: own[len(long_term) :] or [replace(plain, kmod=1e9)] for name, own in parts.items()}
        return parts | {"long-term": long_term, "plain": [plain]}

    @cached_property
    def _past(self) -> list[tuple[StructuralModel, Schedule | None, list[Schedule]]]:
        """For each of `PastYears.runs`, and for the proof loads."""
        model, frame, past = self.model, self.model.frames[0], self.model.past_years

        def schedule(slots: range) -> Schedule:
            return frame.schedule([case for at in slots for case in self.cases(past.slots[at], at)])

        runs = [
            (frame, schedule(bound) if bound else None, [*map(schedule, parts)]) for bound, parts in past.runs
        ]
        return (
            [(model.original, None, [model.original.schedule(model.proofs)]), *runs] if model.proofs else runs
        )

    @cached_property
    def _creep_periods(self) -> list[LoadPeriod]:
        """Every year since the building, each after its proof loads."""
        assert self.model.creep
        model, creep, periods = self.model, self.model.creep, []

        def pulses(year: int, leaders: list[str], slot: int | None) -> list[Pulse]:
            hours = {name: creep.hours(model.duration(year, name)) for name in leaders}
            return [Pulse(model.cases(year, slot=slot, leader=name), hours[name]) for name in leaders]

        for slot, year in enumerate(range(model.timeline.built, max(model.years) + 1)):
            for test, case in zip(credited_proofs(model.project), model.proofs, strict=True):
                if test.year == year:
                    pulse = Pulse([case], creep.hours(test.duration))
                    periods.append(creep.period("borne", model.original, [pulse], []))
            leaders = [name for name in model.leaders(year) if name]
            role: Role = "forecast" if year in model.years else "borne" if year in model.stood else "passing"
            steady, own = pulses(year, [""], slot), pulses(year, leaders, slot)
            common = pulses(year, leaders, None) if self.shared and year in model.years else None
            periods.append(creep.period(role, model.frame_in(year), steady, own, common))
        return periods
