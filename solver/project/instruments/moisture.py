"""What the air does to timber: its moisture, its service class, and whether rot can grow. Never a rate."""

import datetime
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from solver.language import _
from solver.probability.distributions import Array
from solver.project.instruments.logger_files import Readings
from solver.project.instruments.records import Logger, trace_of, values_of

ROT_MOISTURE = 20.0  # %
CLASS_HUMIDITIES = (65.0, 85.0)  # % at 20 °C, which end service classes 1 and 2: EN 1995-1-1 2.3.1.3
# Kingpost's own judgement, all five.
FEW_WEEKS = 21  # days a year
LAG = 14  # days over which the outer wood averages the air
WHOLE_YEAR = 330  # days of the calendar with readings
ACTIVE_HOURS, ACTIVE_DAYS = 24, 14  # a year: of growth by the VTT model; over ROT_MOISTURE without frost

_RECOVERY = 17520.0  # h in which the VTT model's activation falls from 1 to 0
_LONGEST_STEP = 3.0  # h; a longer one than this and than usual is a gap


def equilibrium_moisture(temperature: Any, rh: Any) -> Any:
    """In %, of °C and % (Simpson, FPL-RN-0268)."""
    t = temperature
    x = (0.805 + 0.000736 * t - 0.00000273 * t**2) * np.minimum(rh, 100) / 100
    a, b = 6.27 - 0.00938 * t - 0.000303 * t**2, np.maximum(1.91 + 0.0407 * t - 0.000293 * t**2, 0)
    bound = (a * x + 2 * a * b * x**2) / (1 + a * x + a * b * x**2)
    return 1800 / (349 + 1.29 * t + 0.0135 * t**2) * (x / (1 - x) + bound)


def activation_speed(temperature: Any, rh: Any) -> Any:
    """1/t_crit in 1/h, of °C and % (Viitanen et al. 2010); 0 where their fit turns negative."""
    t, rh = temperature, np.minimum(rh, 100)
    above, below = 720 * (2.3 * t + 0.035 * rh - 0.024 * t * rh), -42.9 + 0.14 * t + 0.45 * rh
    return np.where((above > 0) & (below > 0), below / np.maximum(above, 1e-9), 0.0)


def logger_of(readings: Readings) -> Logger:
    """The record that a project keeps. Each reading stands for the time until the next."""
    temperature, rh = readings.temperature, readings.rh
    steps = 24 * np.diff(readings.times)
    usual = min(float(np.median(steps[steps > 0])), 24) if steps.any() else 1.0
    hours = np.append(np.where(steps > max(1.5 * usual, _LONGEST_STEP), usual, steps), usual)
    can_grow = (temperature > 0) & (rh > 95)
    level = peak = 0.0
    for change in (hours * np.where(can_grow, activation_speed(temperature, rh), -1 / _RECOVERY)).tolist():
        peak = max(peak, level := min(max(level + change, 0.0), 1.0))
    days = np.floor(readings.times + 1e-6).astype(int)
    weights = hours + 1e-9  # a repeated time still counts, if it is its day's only one
    totals = np.bincount(days - days[0], weights)
    totals[totals == 0] = np.nan

    def daily(values: Any) -> Array:
        return np.asarray(np.bincount(days - days[0], weights * values) / totals)

    doubts = readings.doubts
    if usual > _LONGEST_STEP + 0.01:
        doubts += (_("The readings are {step:.0f} hours apart, and may miss the humid hours.", step=usual),)
    return Logger(
        source=readings.source,
        doubts=doubts,
        rows=len(days),
        mean_temperature=float(temperature.mean()),
        mean_rh=float(rh.mean()),
        activation=round(peak, 4),
        first_day=datetime.date.fromordinal(days[0]),
        temperature=trace_of(daily(temperature)),
        rh=trace_of(daily(rh)),
        moisture=trace_of(daily(equilibrium_moisture(temperature, rh))),
        growth=trace_of(daily(can_grow) * totals),
    )


class Month(NamedTuple):
    """Means in °C and %, but for the `days` with readings and the sum of `growth_hours`."""

    month: str
    days: int
    temperature: float
    rh: float
    moisture: float
    growth_hours: float


@dataclass(frozen=True)
class Climate:
    """What follows from a `logger`. Counts are those of its worst 365 days."""

    logger: Logger

    @cached_property
    def dates(self) -> list[datetime.date]:
        return [self.logger.first_day + datetime.timedelta(day) for day in range(len(self.moisture))]

    @cached_property
    def moisture(self) -> Array:
        """Of the outer wood on each day, in %: the mean of the LAG days up to it. NaN in a gap."""
        daily = values_of(self.logger.moisture)
        sums, counts = (_running(one, LAG) for one in (np.nan_to_num(daily), ~np.isnan(daily)))
        return np.where(np.isnan(daily), np.nan, sums / np.maximum(counts, 1))

    @property
    def months(self) -> list[Month]:
        """Those with readings."""
        logger, names = self.logger, np.array([date.isoformat()[:7] for date in self.dates])
        traces = logger.temperature, logger.rh, logger.moisture, logger.growth
        daily = np.array([values_of(trace) for trace in traces])
        is_known = ~np.isnan(self.moisture)
        own = {name: daily[:, is_known & (names == name)] for name in dict.fromkeys(names[is_known].tolist())}
        return [
            Month._make((name, days.shape[1], *days[:3].mean(axis=1).tolist(), float(days[3].sum())))
            for name, days in own.items()
        ]

    @property
    def covered(self) -> int:
        """The days of the calendar on which it has readings, in any year."""
        known = zip(self.dates, ~np.isnan(self.moisture), strict=True)
        return len({(date.month, date.day) for date, is_known in known if is_known})

    @property
    def days_over(self) -> list[int]:
        """On which the wood is wetter than service class 1 allows, and than class 2."""
        limits = (round(float(equilibrium_moisture(20, rh)), 1) + 1e-6 for rh in CLASS_HUMIDITIES)
        return [round(_worst_year(self.moisture > limit)) for limit in limits]

    @property
    def least_class(self) -> int:
        """The service class that the record proves, however short it is."""
        return 1 + sum(days > FEW_WEEKS for days in self.days_over)

    @property
    def service_class(self) -> int | None:
        return self.least_class if self.covered >= WHOLE_YEAR else None

    @property
    def growth_hours(self) -> float:
        return _worst_year(np.nan_to_num(values_of(self.logger.growth)))

    @property
    def damp_days(self) -> int:
        """On which the wood is over ROT_MOISTURE, and there is no frost."""
        return round(_worst_year((self.moisture > ROT_MOISTURE) & (values_of(self.logger.temperature) > 0)))

    @property
    def is_active(self) -> bool | None:
        """Whether the air alone could keep rot alive; None if a short record shows no such time."""
        if self.growth_hours >= ACTIVE_HOURS or self.damp_days >= ACTIVE_DAYS:
            return True
        return None if self.service_class is None else False


def _running(values: Any, days: int) -> Array:
    return np.convolve(np.asarray(values, dtype=float), np.ones(days))[: len(values)]


def _worst_year(values: Any) -> float:
    return float(_running(values, 365).max())
