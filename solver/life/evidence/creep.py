"""Creep rupture by Gerhards' model: timber under a stress ratio s fails after 10^((a − s) / b) hours."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from solver.errors import Notice
from solver.language import N_, _, joined
from solver.probability.distributions import Array, Flags
from solver.project.actions import Duration
from solver.project.quantity import distribution_of, mean_of
from solver.project.settings import HOURS_A_YEAR, Creep
from solver.structure.combinations import KMOD
from solver.structure.inputs import Inputs, Variable
from solver.structure.model import Case, Schedule, StructuralModel

# A period that is reported, one that the roof is known to have stood through, or one that only does damage.
Role = Literal["forecast", "borne", "passing"]

_LARGEST_EXPONENT = 600.0


@dataclass(frozen=True)
class Pulse:
    """Hours under the worst of these cases."""

    cases: list[Case]
    hours: float


@dataclass(frozen=True, eq=False)
class LoadPeriod:
    """A year or a proof load. `own` and `shared` are (pulse,): the hours of each under either actions."""

    role: Role
    frame: StructuralModel
    schedule: Schedule
    own: Array
    shared: Array


class Gerhards:
    """Damage adds up for each mode, at its worst place. Steel and lost sections take none."""

    def __init__(
        self, creep: Creep, service_class: Literal[1, 2, 3], inputs: Inputs, frames: Sequence[StructuralModel]
    ) -> None:
        self._creep = creep
        self._intercept = inputs.add(Variable(("analysis", ""), N_("creep a"), "", distribution_of(creep.a)))
        # What wetness takes from the short-term strength; the rest of kmod is load duration.
        self._moisture = KMOD[service_class]["instantaneous"] / KMOD[1]["instantaneous"]
        self._modes = {frame: _places_by_mode(frame) for frame in frames}

    def hours(self, duration: Duration) -> float:
        return HOURS_A_YEAR if duration == "permanent" else float(getattr(self._creep, duration))

    def equivalent_kmod(self, hours: float) -> float:
        """The stress ratio that breaks undamaged timber in so many hours. It guides the searches."""
        return self._moisture * max(mean_of(self._creep.a) - self._creep.b * math.log10(hours), 0.05)

    def period(
        self,
        role: Role,
        frame: StructuralModel,
        steady: list[Pulse],
        own: list[Pulse],
        shared: list[Pulse] | None = None,
    ) -> LoadPeriod:
        pulses = [*steady, *own, *(shared or ())]
        cases = [
            replace(case, output=output, kmod=self._moisture)
            for output, pulse in enumerate(pulses)
            for case in pulse.cases
        ]
        hours, place = np.array([pulse.hours for pulse in pulses]), np.arange(len(pulses))
        is_own = place < len(steady) + len(own)
        is_shared = is_own if shared is None else (place < len(steady)) | ~is_own
        return LoadPeriod(role, frame, frame.schedule(cases), hours * is_own, hours * is_shared)

    def live_through(
        self, periods: list[LoadPeriod], values: Array
    ) -> tuple[Flags, Flags, Flags, Array, NDArray[np.uint8]]:
        """The fields of an `Outcome`, for (row, sample) `values`.

        A year that breaks the roof leaves its damage as it found it, so that `annual` stays the chance for
        the roof as it stands, as it is with kmod.
        """
        damage = np.zeros((len(periods[0].frame.modes), values.shape[1]))
        survived, years = np.ones(values.shape[1], dtype=bool), []
        for period in periods:
            own, shared = damage + self._damage(period, values)
            stands = own.max(axis=0) < 1
            damage = np.where(stands, own, damage)
            if period.role == "borne":
                survived &= stands
            elif period.role == "forecast":
                fails = shared >= 1
                bits = np.packbits(fails, axis=1, bitorder="little").T
                years.append((fails.any(axis=0), stands, shared.argmax(axis=0).astype(float), bits))
        fails, stands, governing, bits = map(np.array, zip(*years, strict=True))
        return fails, stands, survived, governing, np.ascontiguousarray(bits.swapaxes(0, 1))

    def _damage(self, period: LoadPeriod, values: Array) -> Array:
        """(own or shared, mode, sample): what the period adds. Timber breaks at 1."""
        columns = period.frame.by_place(values, period.schedule)
        ratios = np.zeros((len(columns), len(period.frame.modes), values.shape[1]))
        is_sudden = np.ones(len(period.frame.modes), dtype=bool)
        for mode, own, creeps in self._modes[period.frame]:
            ratios[:, mode], is_sudden[mode] = columns[:, own].max(axis=1), not creeps
        is_broken = ratios > 1
        rates = (ratios - values[self._intercept]) * (math.log(10) / self._creep.b)
        np.exp(np.clip(rates, -_LARGEST_EXPONENT, _LARGEST_EXPONENT, out=rates), out=rates)
        rates[:, is_sudden] = 0
        hours = np.array([period.own, period.shared])
        broken = np.array([is_broken[pulses > 0].any(axis=0) for pulses in hours])
        return np.einsum("ks,smn->kmn", hours, rates) + broken

    def notice(self) -> Notice:
        message = _(
            "Gerhards' creep damage replaces kmod, with a = {a:g} and b = {b:g}. Each year's largest load "
            "lasts {long:g} h if long-term, {medium:g} h if medium-term, {short:g} h if short-term and "
            "{instantaneous:g} h if instantaneous."
        ).format_map(dict(self._creep) | {"a": mean_of(self._creep.a)})
        wet = _("Wetness lowers the strengths by the factor {factor:.2f}.", factor=self._moisture)
        return Notice("assumption", joined(message, wet if self._moisture < 1 else ""), (("analysis", ""),))


def _places_by_mode(frame: StructuralModel) -> list[tuple[int, list[int], bool]]:
    """Each mode's number, those of its places, and whether it creeps."""
    number = {mode: index for index, mode in enumerate(frame.modes)}
    places: dict[int, list[int]] = {}
    for index, place in enumerate(frame.places):
        places.setdefault(number[place.mode], []).append(index)
    return [(mode, own, any(frame.places[at].creeps for at in own)) for mode, own in places.items()]
