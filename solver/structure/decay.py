"""The depth of decay in a year, for drawings, forms and reports."""

from typing import NamedTuple

import numpy as np

from solver.probability.distributions import Array, Distribution
from solver.probability.streams import standard_normals
from solver.project.decay import LAG_EXPONENT, SIDES, Progress, Zone
from solver.project.model import Project
from solver.project.quantity import Uncertain, distribution_of, mean_of
from solver.structure.sections import growing_years

NEVER = 1e9  # the year in which a zone that stays wet stops

_DRAWS = 4000
_SLOWEST = 1e-6  # of the mean rate; keeps a lag finite


class Loss(NamedTuple):
    """In mm."""

    top: float = 0.0
    bottom: float = 0.0
    front: float = 0.0
    back: float = 0.0
    core_width: float = 0.0
    core_depth: float = 0.0


class Front(NamedTuple):
    """One entry of `Loss` as it advances. A hollow widens at both of its walls."""

    name: str
    found: float | Uncertain
    progress: Progress
    walls: int

    @property
    def laws(self) -> tuple[Distribution, ...]:
        """Of its depth as found, its rate and its lag."""
        quantities = self.found, self.progress.effective_rate, self.progress.effective_lag
        return tuple(map(distribution_of, quantities))

    @property
    def owner(self) -> str:
        return self.name.partition("_")[0]


def fronts(zone: Zone) -> list[Front]:
    faces = [Front(side, face.depth or 0.0, face, 1) for side in SIDES if (face := zone.faces.get(side))]
    if zone.core is None:
        return faces
    core = zone.core
    return [*faces, Front("core_width", core.width, core, 2), Front("core_depth", core.depth, core, 2)]


def stop_of(zone: Zone) -> float:
    return NEVER if zone.stop is None else zone.stop


def is_growing(project: Project, zone: Zone) -> bool:
    has_rate = any(mean_of(front.progress.effective_rate) for front in fronts(zone))
    return has_rate and stop_of(zone) > project.default_year()


def lag_follows(project: Project, progress: Progress) -> bool:
    """A plain number is exact, and stays."""
    uncertain = (distribution_of(part).sd for part in (progress.effective_rate, progress.effective_lag))
    return project.analysis.lag_follows_rate and all(uncertain) and mean_of(progress.effective_rate) > 0


def lag_at_rate(lag: Array, rate: Array, mean_rate: float) -> Array:
    """Brites et al., Eq. 10, sample by sample. `lag` is in years at the mean rate; rates are in mm/year."""
    return np.asarray(lag * np.maximum(rate / mean_rate, _SLOWEST) ** LAG_EXPONENT)


def loss_at(project: Project, zone: Zone | str, year: float, fractile: float | None = None) -> Loss:
    """The depths in mm: at mean values, or at a `fractile` (0 to 1) sampled from the quantities as typed."""
    zone = project.decay[zone] if isinstance(zone, str) else zone
    start = project.start_of(zone)
    if year < start:
        return Loss()
    depths = {}
    for front in fronts(zone):
        if fractile is None:
            found, rate, lag = (np.array([law.mean]) for law in front.laws)
        else:
            draws = standard_normals(0, ("found", "rate", "lag"), 0, _DRAWS)
            drawn = (law.from_normal(u) for law, u in zip(front.laws, draws, strict=True))
            found, rate, lag = (np.maximum(one, 0) for one in drawn)
            if lag_follows(project, front.progress):
                lag = lag_at_rate(lag, rate, mean_of(front.progress.effective_rate))
        depth = found + front.walls * rate * growing_years(year, start, stop_of(zone), lag)
        depths[front.name] = float(depth[0] if fractile is None else np.quantile(depth, fractile))
    return Loss(**depths)
