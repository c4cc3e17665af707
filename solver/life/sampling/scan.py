"""Where a roof's failures lie, roughly: the centres that sampling starts from, and a β for every mode.

Three things add up to a failure: rot, followed along rays on a grid; a heavy year, on a grid of levels; and
weak timber, along each mode's own gradient. One solution serves all modes, so the work grows with the frame's
size and no faster.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, special

from solver.life.design_points.rays import REACH
from solver.life.model import Lifetime
from solver.life.sampling.directions import Worsening, ageing_rays
from solver.life.sampling.heavy_years import HeavyYears, log_of
from solver.life.sampling.year_loads import YearLoads
from solver.probability.distributions import Array, Indices
from solver.probability.working import Working

_RADIUS_STEP = 0.6
_RADII = _RADIUS_STEP * np.arange(1, 15)
_AFFECTED = 1.04  # times the utilisation without the ray's rot
_CHANGED = 1.5
_USUAL_GAIN = 0.12  # of a utilisation, for one standard deviation of the weights
_RELEVANT = 8.0  # in β²/2 beyond a year's nearest failure
_FLATTER = 0.6
_MOST_IN_ROT, _MOST_SOUND = 150, 3000  # centres of one year
_NUMBERS_AT_ONCE = 200_000  # modes times points

# `cost` is β²/2, `weaker` and `heavier` are distances along the way, and `level` is that of the leader.
_FAILURE = np.dtype(
    [(name, int) for name in ("year", "point", "way", "mode", "dimension")]
    + [(name, float) for name in ("cost", "weaker", "heavier", "level")]
)
_Failures = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Scan:
    centres: sparse.csr_array  # (centre, dimension), in what is drawn once
    heavy_years: sparse.csr_array  # the same shape: each centre's leading action
    years: Array  # (centre)
    modes: Indices  # (centre)
    shares: Array  # (centre): of its year's failures, each year adding up to about 1
    efforts: Array  # the same, but flatter, since a centre's own share is only a first guess
    places: Indices  # (centre): one number for those that lie close together
    anchors: list[int]  # the years of the forecast that were scanned
    betas: Array  # (anchor, mode), to first order and without credit for the past
    past_betas: Array  # (mode): of failing under the worst that the past has brought
    solves: int

    def probabilities(self, years: Sequence[int]) -> Array:
        """(year, mode), from `betas`; 0 beyond REACH."""
        by_anchor = np.array([np.interp(years, self.anchors, one) for one in np.eye(len(self.anchors))])
        betas = by_anchor.T @ self.betas
        return np.where(betas < REACH, special.ndtr(-betas), 0.0)


def scan(model: Lifetime, epochs: Mapping[range, YearLoads]) -> Working[Scan]:
    """`epochs` begin with those of the past."""
    scanner = _Scanner(model)
    known: dict[YearLoads, HeavyYears] = {}
    for epoch, loads in reversed(list(epochs.items())):
        known[loads] = known.get(loads) or HeavyYears(model, loads, epoch[-1])
    for epoch, loads in epochs.items():
        for year in _anchors(model, epoch, len(epochs)):
            yield from scanner.scan(known[loads], year, model.is_steady(epoch))
    return scanner.result(sum(heavy.solves for heavy in known.values()))


def _anchors(model: Lifetime, epoch: range, epochs: int) -> list[int]:
    """Rot changes the picture fastest in its first years."""
    if epoch.start in model.stood:
        return [epoch[-1]]
    steps = [step for step in (2, 6, 14, 28, 60, 120, 240) if step < 0.8 * len(epoch)]
    steps = [] if model.is_steady(epoch) else steps if epochs < 8 else steps[1::2]
    return sorted({epoch[0], epoch[-1], *(epoch[step] for step in steps)})


class _Scanner:
    """Point 0 is the origin; the others lie on the rays of ageing."""

    def __init__(self, model: Lifetime) -> None:
        self._model, rays = model, ageing_rays(model.inputs)
        origin = sparse.csr_array((1, model.inputs.dimension))
        self._points = sparse.vstack([origin, sparse.kron(rays, _RADII[:, None])], format="csr")
        self._distances = np.append(0.0, np.tile(_RADII, rays.shape[0]))
        # ln of the utilisation that each mode has borne: by ageing point where the past had any ageing.
        self._borne = np.full((len(model.modes), 1), -np.inf, dtype=np.float32)
        if model.proofs:
            values, schedule = self._values(np.zeros(1, dtype=int)), model.original.schedule(model.proofs)
            self._borne[:] = log_of(model.original.utilisations(values, schedule, by_mode=True)[0])
        self._betas: dict[int, Array] = {}
        self._past_betas = np.full(len(model.modes), REACH)
        self._last_ways: tuple[HeavyYears, Array, Worsening] | None = None
        self._groups: list[tuple[_Failures, Worsening, float]] = []

    def scan(self, heavy: HeavyYears, year: int, is_steady: bool) -> Working[None]:
        model, count, origin = self._model, 1 if is_steady else len(self._distances), np.zeros(0)
        is_past, step = year in model.stood, max(_NUMBERS_AT_ONCE // len(model.modes), 8)
        betas = (
            self._past_betas if is_past else self._betas.setdefault(year, np.full(len(model.modes), REACH))
        )
        weights = {False: 0.4, True: 0.6} if model.past and not is_past else {False: 0.5 if is_past else 1.0}
        found = dict.fromkeys(weights, np.zeros(0, _FAILURE))
        if is_past and count > self._borne.shape[1]:
            self._borne = np.repeat(self._borne, count, axis=1)
        chunks = [np.arange(first, min(first + step, count)) for first in range(1, count, step)]
        for points in (np.zeros(1, dtype=int), *chunks):
            solved = heavy.solve(self._values(points), year, is_fine=points[0] == 0)
            severity = solved.severity()
            if points[0] == 0:
                origin, ways = severity, (yield from self._ways(heavy, year, severity))
            way, at = np.nonzero((severity > (_AFFECTED * origin if points[0] else 0))[ways.modes])
            failures = np.zeros(len(way), _FAILURE)
            failures["year"], failures["point"] = year, points[at]
            failures["way"], failures["mode"] = way, ways.modes[way]
            if is_past:
                own = slice(None) if is_steady else points
                self._borne[:, own] = np.maximum(self._borne[:, own], solved.borne())
                used, levels, dimensions = np.exp(self._borne_by(failures))[None], np.zeros(1), np.full(1, -1)
            else:
                used = solved.by_level(failures["mode"], at)
                levels, dimensions = heavy.levels, heavy.dimensions
            # A gain found under uplift says nothing of a lighter year, in which other forces press the mode.
            pressed = severity[failures["mode"], at]
            gain = ways.gain[way] * pressed
            gain = np.where(used > 0.99 * pressed, gain, np.minimum(gain, _USUAL_GAIN * used))
            distances = _distances(used, ways.steepness[way], gain)
            for is_credited in weights:
                best = self._settle(failures, levels, *distances, is_credited)
                failures["level"], failures["dimension"] = levels[best], dimensions[best]
                if not is_credited:
                    np.minimum.at(betas, failures["mode"], np.sqrt(2 * failures["cost"]))
                found[is_credited] = _likeliest(np.concatenate([found[is_credited], failures]))
            yield
        self._groups += [(found[is_credited], ways, weight) for is_credited, weight in weights.items()]

    def result(self, solves: int) -> Scan:
        centres, shares = [], []
        for own, ways, weight in self._groups:
            weaker, heavier = (
                sparse.diags_array(own[name]) @ getattr(ways, name)[own["way"]]
                for name in ("weaker", "heavier")
            )
            centres.append(self._points[own["point"]] + weaker + heavier)
            odds = np.exp(np.outer([1.0, _FLATTER], own["cost"][:1] - own["cost"]))
            shares.append(weight * odds / odds.sum(axis=1, keepdims=True))
        failures = np.concatenate([own for own, *_ in self._groups])
        steps = np.rint((failures["weaker"] + failures["heavier"] / 2) / _RADIUS_STEP)
        led = np.flatnonzero(failures["dimension"] >= 0)
        places = np.column_stack([failures["point"], failures["way"] * (steps != 0), steps])
        shape, anchors = (len(failures), self._model.inputs.dimension), sorted(self._betas)
        return Scan(
            centres=sparse.vstack(centres, format="csr"),
            heavy_years=sparse.csr_array(
                (failures["level"][led], (led, failures["dimension"][led])), shape=shape
            ),
            years=failures["year"].astype(float),
            modes=failures["mode"],
            shares=np.hstack(shares)[0],
            efforts=np.hstack(shares)[1],
            places=np.unique(places, axis=0, return_inverse=True)[1].ravel(),
            anchors=anchors,
            betas=np.array([self._betas[year] for year in anchors]),
            past_betas=self._past_betas,
            solves=solves,
        )

    def _ways(self, heavy: HeavyYears, year: int, severity: Array) -> Working[Worsening]:
        """The last ones serve until rot has changed the median roof."""
        known = self._last_ways
        if known is None or known[0] is not heavy or (severity > _CHANGED * known[1] + 0.02).any():
            known = self._last_ways = heavy, severity, (yield from heavy.ways(year))
        return known[2]

    def _values(self, points: Indices) -> Array:
        return self._model.values_at(self._points[points].toarray())

    def _borne_by(self, failures: _Failures) -> Array:
        return self._borne[failures["mode"], failures["point"] * (self._borne.shape[1] > 1)]

    def _settle(
        self,
        failures: _Failures,
        levels: Array,
        needed: Array,
        heavy: Array,
        steepness: Array,
        is_credited: bool,
    ) -> Indices:
        """Places each failure at the level that makes it likeliest, which is returned. See `_distances`."""
        radii, penalties = np.maximum(needed, 0), np.zeros(1)
        if is_credited:
            # A roof that has stood is no weaker than it has proved; a little beyond that, few are left.
            weakest = np.clip(-self._borne_by(failures) / steepness, -REACH, 2 * REACH)
            radii, penalties = np.minimum(radii, weakest), (needed > weakest) * (3 + 15 * (needed - weakest))
        costs = (levels[:, None] ** 2 + radii**2) / 2 + penalties
        best = costs.argmin(axis=0), np.arange(len(failures))
        # The grid overshoots a failure by rot alone, on average by half a step.
        distances = self._distances[failures["point"]] - (costs[best] == 0) * _RADIUS_STEP / 2
        failures["cost"] = costs[best] + np.maximum(distances, 0) ** 2 / 2
        failures["heavier"] = radii[best] * heavy[best]
        failures["weaker"] = radii[best] * np.sqrt(1 - heavy[best] ** 2)
        return best[0]


def _distances(used: Array, steepness: Array, gain: Array) -> tuple[Array, Array, Array]:
    """From (level, failure) utilisations, which become (used + gain × heavier) × e^(steepness × weaker).

    Returns the distance at which that reaches 1, negative if it is passed; the part of it that is `heavier`;
    and the mean rise of ln utilisation on the way.
    """
    used, steepness, gain = np.maximum(used, 1e-12), np.maximum(steepness, 1e-6), gain * (used > 1e-4)
    # One step of Hasofer and Lind, from a roof that is heavier by one standard deviation.
    slope = gain / (used + gain)
    heavier = np.clip((slope - np.log(used + gain)) * slope / (steepness**2 + slope**2), 0, REACH)
    heavier *= used < 1
    weaker = np.clip(-np.log(used + gain * heavier) / steepness, 0, 2 * REACH)
    needed, margin = np.hypot(weaker, heavier), -np.log(used)
    is_short = needed > 1e-6
    mean_rise, first_rise = margin / np.maximum(needed, 1e-6), np.hypot(steepness, gain / used)
    rise = np.maximum(np.where(is_short & (needed < REACH), mean_rise, first_rise), 1e-6)
    share = np.where(is_short, heavier / np.maximum(needed, 1e-6), np.minimum(gain / used / rise, 1))
    return np.where(is_short, needed, np.maximum(margin / rise, -2 * REACH)), share, rise


def _likeliest(failures: _Failures) -> _Failures:
    """Those that matter. Where the timber need not be weak, a point's first mode stands for all."""
    failures = failures[np.argsort(failures["cost"], kind="stable")]
    failures = failures[failures["cost"] < min(failures["cost"][:1].sum() + _RELEVANT, REACH**2 / 2)]
    is_sound, is_own = failures["point"] == 0, (failures["weaker"] != 0) | (failures["heavier"] != 0)
    is_own[np.unique(np.where(is_own, -1, failures["point"]), return_index=True)[1]] = True
    rank = np.where(is_sound, np.cumsum(is_sound & is_own), np.cumsum(~is_sound & is_own))
    return failures[is_own & (rank <= np.where(is_sound, _MOST_SOUND, _MOST_IN_ROT))]
