"""The posterior of one inspected face, and of one measured member."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import special

from solver.life.evidence.transport import LogLikelihood, Transport
from solver.probability.distributions import Array, Distribution
from solver.probability.polytope import even_fractions
from solver.project.evidence import Inspection, Measurement
from solver.structure.decay import lag_at_rate
from solver.structure.sections import growing_years

FACE_PARTS = ("rate", "lag", "depth")  # the rate first: its far tail matters most, and is then the most exact
# The properties that each kind of measurement tells of.
MEASURED = {"E": ("E",), "density": ("density",), "core": ("density",), "wave": ("E", "density")}
DYNAMIC_OVER_STATIC = 1.22  # ρv² over E in bending: Hassan, Horáček and Tippner, Scots pine
# Assumed. That of a speed leaves ρv² about as good a guide to strength as it is in real spruce, 0.65.
COMMON_ERROR = {"core": 0.03, "wave": 0.075}

_FINEST_DEPTH = 0.01  # mm; a smaller error counts as this
_FINEST_SHARE = 1e-4  # of a measured property, likewise
_POINTS = 8192


class Posterior:
    """Of a few standard normal coordinates. `log_likelihood` is 0 where every reading is met exactly."""

    def __init__(self, log_likelihood: LogLikelihood, dimension: int, readings: int) -> None:
        self._log_likelihood, self._readings = log_likelihood, readings
        self.dimension = dimension
        self.transport = Transport(log_likelihood, dimension) if dimension else None

    @cached_property
    def points(self) -> Array:
        """(coordinate, point), evenly spread over the posterior."""
        return self.transport(even_normals(self.dimension)) if self.transport else np.empty((0, 1))

    @cached_property
    def credibility(self) -> float:
        """The chance of readings that fit the model this badly: a χ² test, exact where all is normal."""
        misfit = (self.points**2).sum(axis=0) - 2 * self._log_likelihood(list(self.points))
        return float(special.chdtrc(self._readings, max(np.min(misfit), 0.0)))


@dataclass(frozen=True)
class FaceModel:
    """A face's depth in time, as a function of one standard normal for each random part."""

    laws: tuple[Distribution, ...]  # as FACE_PARTS
    start: float
    stop: float
    lag_follows: bool = False  # the law of the lag is then that at the mean rate

    @property
    def random_parts(self) -> list[str]:
        return [part for part, law in zip(FACE_PARTS, self.laws, strict=True) if law.sd]

    def parts(self, normals: Sequence[Array]) -> list[Array]:
        """The rate in mm a year, the lag in years and the depth at the start in mm.

        `normals` has an array for each of them that is random.
        """
        drawn = iter(normals)
        rate, lag, found = (
            np.maximum(law.from_normal(next(drawn)) if law.sd else np.array([law.mean]), 0.0)
            for law in self.laws
        )
        return [rate, lag_at_rate(lag, rate, self.laws[0].mean) if self.lag_follows else lag, found]

    def depth(self, parts: list[Array], year: float) -> Array:
        """In mm in `year`, from what `parts` returns."""
        rate, lag, found = parts
        growing = growing_years(np.array(year), np.array(self.start), np.array(self.stop), lag)
        return (found + rate * growing) * (year >= self.start)


def even_normals(dimension: int) -> Array:
    return special.ndtri(even_fractions(_POINTS, dimension)) if dimension else np.empty((0, 1))


@lru_cache(maxsize=512)
def face_posterior(face: FaceModel, readings: tuple[Inspection, ...]) -> Posterior:
    def log_likelihood(normals: Sequence[Array]) -> Array:
        parts = face.parts(normals)
        depths = {year: face.depth(parts, year) for year in {reading.year for reading in readings}}
        return sum((_of_reading(reading, depths[reading.year]) for reading in readings), np.zeros(1))

    return Posterior(log_likelihood, len(face.random_parts), len(readings))


@lru_cache(maxsize=512)
def member_posterior(
    laws: tuple[tuple[str, Distribution, tuple[float, ...]], ...], readings: tuple[Measurement, ...]
) -> Posterior:
    """Each measured property comes with its law, and with its standard normal image in the coordinates."""
    observed = list(_observations(readings))

    def log_likelihood(normals: Sequence[Array]) -> Array:
        values = {}
        for name, law, factors in laws:
            image = sum(
                (factor * normal for factor, normal in zip(factors, normals, strict=True)), np.zeros(1)
            )
            values[name] = law.from_normal(np.clip(image, -35, 35))
        if {"E", "density"} <= values.keys():
            stiffness, density = (np.maximum(values[name], 1.0) for name in ("E", "density"))
            values["wave"] = np.sqrt(DYNAMIC_OVER_STATIC * 1e6 * stiffness / density)
        return sum(
            (-(((values[name] - value) / error) ** 2) / 2 for name, value, error in observed), np.zeros(1)
        )

    return Posterior(log_likelihood, len(laws[0][2]), len(observed))


def _observations(readings: tuple[Measurement, ...]) -> Iterator[tuple[str, float, float]]:
    """What is observed, its value and its error. Cores, and waves, share an error that no repeat lessens."""
    pooled = defaultdict[str, list[tuple[float, float]]](list)
    for reading in readings:
        error = max(reading.standard_error, _FINEST_SHARE * reading.value)
        if reading.kind in COMMON_ERROR:
            # A default error grows with the value, and must not favour the low readings.
            pooled[reading.kind].append((reading.at_standard_moisture, (error / reading.value) ** -2))
        else:
            yield reading.kind, reading.value, error
    for kind, own in pooled.items():
        values, weights = np.array(own).T
        mean = float(np.average(values, weights=weights))
        share = math.sqrt(1 / weights.sum() + COMMON_ERROR[kind] ** 2)
        yield "density" if kind == "core" else kind, mean, share * mean


def _of_reading(reading: Inspection, depth: Array) -> Array:
    error, read = max(reading.error, _FINEST_DEPTH), reading.depth or 0.0
    if reading.sound:
        return special.log_ndtr((read - depth) / error) - special.log_ndtr(read / error)
    return -(((depth - read) / error) ** 2) / 2
