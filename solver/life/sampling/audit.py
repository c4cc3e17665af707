"""The planes put to the test, on roofs and years drawn from among the failures.

Each is solved afresh in its own year, and then under every combination, at loads drawn beyond slightly
weakened planes. That shows what the lines between years, the screening and the planes get wrong together,
and which modes fail.
"""

from dataclasses import dataclass, fields, replace
from functools import cache

import numpy as np

from solver.life.sampling.breaking import LoadPlanes
from solver.life.sampling.lives import LifeIntegrator, Lives, Tools, log_bearing
from solver.life.sampling.year_loads import YearLoads
from solver.probability.distributions import Array, Indices
from solver.structure.model import Schedule

_WEAKENED = 1.04
_LARGEST_RATIO = 20.0
_ALLOWED, _ALLOWED_IN_A_YEAR = 0.02, 0.06  # of pf


@dataclass(frozen=True, eq=False)
class Audit:
    """Sums by audited year. A draw's ratio is its true chance of failing over the one that was counted."""

    draws: Array  # (3, year): their number, the sum of the ratios, and of their squares
    failed: Array  # (2, year): the weights of the failures, and their squares
    by_mode: Array  # (year, each mode and then each item): the weights of those in which it fails
    governing: Array  # (year, mode): and of those in which it is the worst
    solves: int

    def __add__(self, other: "Audit") -> "Audit":
        return Audit(*(getattr(self, field.name) + getattr(other, field.name) for field in fields(self)))

    @property
    def ratio(self) -> float:
        return float(self.draws[1].sum() / self.draws[0].sum()) if self.draws[0].any() else 1.0

    @property
    def is_passed(self) -> bool:
        """False only where the planes are wrong beyond doubt, overall or in one year."""
        count, total, squares = np.column_stack([self.draws.sum(axis=1), self.draws])
        allowed = np.array([_ALLOWED, *[_ALLOWED_IN_A_YEAR] * (len(count) - 1)])
        scatter = np.sqrt(np.maximum(squares - total**2 / np.maximum(count, 1), 0))
        return bool((np.abs(total - count) <= allowed * count + 3 * scatter + 1).all())


class Auditor:
    """`years` are those of the forecast that are audited."""

    def __init__(self, integrator: LifeIntegrator, years: list[int]) -> None:
        self._integrator, self._model, self.years = integrator, integrator.model, years
        self._schedule = cache(_all_cases)

    def __call__(
        self,
        values: Array,
        weights: Array,
        lives: Lives,
        tools: Tools,
        draws: int,
        random: np.random.Generator,
    ) -> Audit:
        """Takes so many `draws` in each year."""
        model, modes, years = self._model, len(self._model.modes), len(self.years)
        shapes = (3, years), (2, years), (years, modes + len(model.items)), (years, modes)
        sums, failed, by_mode, governing = map(np.zeros, shapes)
        audit = Audit(sums, failed, by_mode, governing, 0)
        rows, solves = np.searchsorted(model.years, self.years), 0
        parts = lives.annual[rows] * weights
        for epoch, loads in self._integrator.epochs.items():
            own = [at for at, year in enumerate(self.years) if year in epoch and parts[at].sum() > 0]
            if not own or not draws:
                continue
            audited = np.repeat(own, draws)
            samples = np.concatenate([resampled(parts[at], draws, random) for at in own])
            dates = np.array(self.years)[audited]
            counted = lives.annual[rows[audited], samples] / lives.stood[samples]
            log_ratios = self._integrator.log_ratios(epoch)[:, dates - epoch.start]
            breaker, chance = tools[loads]
            drawn = values.take(samples, axis=1)
            planes = breaker.planes(drawn, dates.astype(float))
            needed = self._integrator.needed_strength(planes.permanent, log_ratios)
            breaks = -np.expm1(log_bearing(lives.proven[samples], needed))
            weakened = planes.weakened(_WEAKENED)
            points = np.empty((0, len(dates)))
            if loads.leaders:
                points = chance.failing_loads(weakened, samples, random)
            schedule = self._schedule(loads)
            used = loads.utilisations(drawn, dates.astype(float), schedule, points[None], by_mode=True)
            solves += planes.solves + len(schedule) * len(samples)
            lasting = (used[: len(log_ratios)] / np.exp(log_ratios)[:, None]).max(axis=0, initial=0.0)
            variable = used[len(log_ratios) :].max(axis=0, initial=0.0)
            fails, tested = variable.max(axis=0) > 1, (1 - breaks) * chance(weakened, samples) / counted
            ratios = (breaks + (1 - breaks) * chance(planes, samples)) / counted
            ratios = np.clip(ratios + tested * (fails * 1.0 - _is_beyond(planes, points)), 0, _LARGEST_RATIO)
            np.add.at(audit.draws.T, audited, np.column_stack([np.ones(len(ratios)), ratios, ratios**2]))
            worth = parts[audited].sum(axis=1) / len(weights)
            # Under the permanent actions the worst mode fails, at whatever long-term strength that takes.
            lasting /= np.clip(0.999 * lasting.max(axis=0), 1e-30, 1.0)
            for found, share in ((variable, tested * fails), (lasting, breaks / counted)):
                self._count(audit, audited, found, worth * np.minimum(share, _LARGEST_RATIO))
        return replace(audit, solves=solves)

    def _count(self, audit: Audit, audited: Indices, used: Array, weights: Array) -> None:
        mode, draw = np.nonzero(used > 1)
        items = np.unique(np.column_stack([self._model.item_of[mode], draw]), axis=0).T
        np.add.at(audit.failed.T, audited, np.column_stack([weights, weights**2]))
        np.add.at(audit.by_mode, (audited[draw], mode), weights[draw])
        np.add.at(audit.by_mode, (audited[items[1]], len(used) + items[0]), weights[items[1]])
        np.add.at(audit.governing, (audited, used.argmax(axis=0)), weights)


def resampled(weights: Array, count: int, random: np.random.Generator) -> Indices:
    """So many samples, each as often as its weight says."""
    sums = np.cumsum(weights / weights.max())
    return np.searchsorted(sums, (np.arange(count) + 1 - random.random()) / count * sums[-1] * (1 - 1e-12))


def _is_beyond(planes: LoadPlanes, loads: Array) -> Array:
    return ((planes.slopes * loads).sum(axis=1) > planes.limits).any(axis=0)


def _all_cases(loads: YearLoads) -> Schedule:
    """An output for each permanent check, and one for all variable actions, at one point of loads."""
    outputs = [[case] for case in loads.permanent]
    if loads.cases:
        outputs.append([case for own in loads.cases for case in own])
    return loads.schedule(outputs, [0] * len(outputs))
