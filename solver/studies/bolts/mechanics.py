"""A rusting bolt's stresses and the years in which it reaches each limit state. In kN, mm, MPa and years."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.language import N_
from solver.probability.distributions import Array, Distribution
from solver.project.fastener_studies import BoltStudy
from solver.project.quantity import Uncertain, distribution_of
from solver.resources import data_table
from solver.structure.arithmetic import Value
from solver.structure.inputs import TINY
from solver.structure.joints.corrosion import steel_loss, years_to_lose
from solver.studies.bolts import sn_curve

YIELD, RUPTURE, LIMIT, MINER = N_("yield"), N_("rupture"), N_("fatigue limit"), N_("Miner's sum")
THREAD_SHARE = 0.72  # of the shank's area: the least among the tabled threads
FOREVER = 1e9  # years

_STEPS = np.linspace(0.0, 1.0, 49)[:, None] ** 1.5  # of Miner's sum; short at first, when rust is fastest
_MIDDLES = (_STEPS[1:] + _STEPS[:-1]) / 2

Values = dict[str, Array]


@dataclass(frozen=True)
class Bolt:
    """Every method takes values by variable, each an array of samples. All damage only grows."""

    study: BoltStudy

    @cached_property
    def tabled_area(self) -> float | None:
        area: float | None = data_table("bolts")["stress_areas"].get(f"{self.study.d:g}")
        return area

    @cached_property
    def area(self) -> float:
        shank = math.pi / 4 * self.study.d**2
        threaded = self.tabled_area or THREAD_SHARE * shank
        return self.study.area or (threaded if self.study.threaded else shank)

    @cached_property
    def radius(self) -> float:
        return math.sqrt(self.area / math.pi)

    @property
    def states(self) -> tuple[str, ...]:
        return (YIELD, RUPTURE, LIMIT, MINER) if self.study.fatigue else (YIELD, RUPTURE)

    @property
    def failures(self) -> tuple[str, ...]:
        """The limit states of which any one is the bolt's failure."""
        return (self.study.failure, *self.states[2:])

    @cached_property
    def laws(self) -> dict[str, Distribution]:
        study, fatigue = self.study, self.study.fatigue
        quantities: dict[str, float | Uncertain] = {
            N_("yield strength"): study.fy,
            N_("tensile strength"): study.fu,
            N_("preload"): study.preload,
            N_("load"): study.load,
            N_("rust rate"): study.corrosion.steel_rate,
            N_("zinc rate"): study.corrosion.zinc_rate if study.corrosion.zinc else 0.0,
        }
        if fatigue:
            quantities |= {
                N_("stress range"): fatigue.stress_range,
                N_("cycles"): fatigue.cycles,
                N_("detail category"): fatigue.category,
                N_("Miner's sum"): fatigue.miner,
                N_("fatigue ratio"): fatigue.limit_ratio,
                N_("safety factor"): fatigue.safety_factor,
                N_("weakening"): fatigue.k,
            }
        return {name: distribution_of(quantity) for name, quantity in quantities.items()}

    @cached_property
    def random(self) -> tuple[str, ...]:
        return tuple(name for name, law in self.laws.items() if law.sd)

    def values(self, normals: Array) -> Values:
        """From a row of standard normals for each random variable."""
        rows = zip(self.random, normals, strict=True)
        drawn = {name: np.maximum(self.laws[name].from_normal(row), TINY) for name, row in rows}
        return self.means(normals.shape[1]) | drawn

    def means(self, count: int = 1) -> Values:
        return {name: np.full(count, law.mean) for name, law in self.laws.items()}

    def loss(self, values: Values, years: Value) -> Value:
        """From the radius, in mm, so many `years` from new."""
        return 1e-3 * steel_loss(self.study.corrosion, years, values["rust rate"], values["zinc rate"])

    def stress(self, values: Values, years: Value) -> Value:
        """In MPa, on the area that is left."""
        return self._force(values) / (self.area * self._area_left(self.loss(values, years)))

    def fatigue_share(self, values: Values, years: Value) -> Value:
        """What is left of the resistance to fatigue: rust both weakens the steel and thins it."""
        loss = self.loss(values, years)
        return np.maximum(1 - values["weakening"] * loss, TINY) * self._area_left(loss)

    def category(self, values: Values) -> Array:
        return values["detail category"] * sn_curve.size_factor(self.study.d)

    def margin(self, state: str, values: Values, years: float) -> Array:
        """Zero or less once the state is reached. Forces stand for stresses, which have no bound."""
        if state == MINER:
            return np.log(np.maximum(self.time_to(MINER, values), TINY) / max(years, TINY / 2))
        if state == LIMIT:
            return self._fatigue_limit(values) * self.fatigue_share(values, years) - values["stress range"]
        left = 1 - self.loss(values, years) / self.radius
        return self._strength(state, values) * left * np.abs(left) - self._force(values) / self.area

    def time_to(self, state: str, values: Values) -> Array:
        """In years from new; 0 where the state is reached at once."""
        if state == MINER:
            return self.time_to_damage(values, values["Miner's sum"])
        if state == LIMIT:
            return self._time_to_weaken(values, values["stress range"] / self._fatigue_limit(values))
        needed = self._force(values) / (self._strength(state, values) * self.area)
        return self._time_to_lose(values, self.radius * (1 - np.sqrt(needed)))

    def time_to_damage(self, values: Values, damage: Array) -> Array:
        """When Miner's sum reaches `damage`: exact while the zinc lasts, and by the midpoint rule after."""
        stress_range, category = values["stress range"], self.category(values)

        def rate(years: Value) -> Value:
            felt = stress_range / self.fatigue_share(values, years)
            return values["cycles"] * sn_curve.damage_per_cycle(felt, category)

        begins = self._time_to_weaken(values, stress_range / (sn_curve.CUT_OFF * category))
        rusts = np.maximum(begins, self._zinc_life(values))
        first = rate(rusts)
        latest = begins + damage / first
        span = np.maximum(np.minimum(latest, self._time_to_weaken(values, 0 * first)) - rusts, 0.0)
        rates = rate(rusts + span * _MIDDLES)
        steps = span * np.diff(_STEPS, axis=0)
        before = first * (rusts - begins) + np.cumsum(rates * steps, axis=0) - rates * steps
        lasted = np.clip((damage - before) / rates, 0.0, steps).sum(axis=0)
        return np.minimum(np.minimum(latest, rusts + lasted), FOREVER)

    def _force(self, values: Values) -> Array:
        """In N."""
        return 1e3 * (values["preload"] + values["load"])

    def _strength(self, state: str, values: Values) -> Array:
        """A bolt that breaks has also yielded, however the two strengths were drawn."""
        tensile = values["tensile strength"]
        return np.minimum(values["yield strength"], tensile) if state == YIELD else tensile

    def _fatigue_limit(self, values: Values) -> Array:
        return values["fatigue ratio"] * values["tensile strength"] / values["safety factor"]

    def _area_left(self, loss: Value) -> Value:
        return np.maximum(1 - loss / self.radius, TINY) ** 2

    def _zinc_life(self, values: Values) -> Value:
        corrosion = self.study.corrosion
        return years_to_lose(corrosion.zinc, values["zinc rate"], corrosion.exponents[1])

    def _time_to_lose(self, values: Values, loss: Array) -> Array:
        exponent = self.study.corrosion.exponents[0]
        bare = years_to_lose(1e3 * np.maximum(loss, 0.0), values["rust rate"], exponent)
        return np.where(loss > 0, np.minimum(self._zinc_life(values) + bare, FOREVER), 0.0)

    def _time_to_weaken(self, values: Values, share: Array) -> Array:
        """When `fatigue_share` falls to `share`."""
        k = values["weakening"] * self.radius
        lost = np.zeros_like(share)  # over the radius
        if not share.any():
            return self._time_to_lose(values, self.radius / np.maximum(k, 1.0))
        share = np.clip(share, TINY, 1.0)
        for _ in range(40):  # Newton's method, which cannot overshoot on a falling convex curve
            weak, thin = 1 - k * lost, 1 - lost
            step = (weak * thin * thin - share) / (thin * (k * thin + 2 * weak))
            lost = lost + step
            if not np.any(step > 1e-13):
                break
        return self._time_to_lose(values, self.radius * lost)


@dataclass(frozen=True)
class BoltProblem:
    """Whether the bolt has reached these limit states so many years from new."""

    bolt: Bolt
    modes: tuple[str, ...]
    years: float

    @property
    def dimension(self) -> int:
        return len(self.bolt.random)

    def margins(self, points: Array) -> Array:
        values = self.bolt.values(points.T)
        return np.column_stack([self.bolt.margin(state, values, self.years) for state in self.modes])
