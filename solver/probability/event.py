"""The one interface between models and reliability methods, and the failure that they all look for."""

from typing import Protocol

import numpy as np

from solver.errors import NoResultError, Notice
from solver.language import _, listed
from solver.probability.distributions import Array, Flags
from solver.probability.systems import System

# Of pf, the part that may lie where a limit state has no value before the result is refused.
UNDEFINED_SHARE = 1e-3


class Problem(Protocol):
    """Maps independent standard normal points to signed margins; a margin at or below 0 is a failure."""

    @property
    def dimension(self) -> int: ...

    @property
    def modes(self) -> tuple[str, ...]:
        """A name for each column of `margins`."""

    def margins(self, points: Array) -> Array:
        """(points, dimension) to (points, modes). Pure, and safe to call from several threads."""


class Event:
    """Counts its evaluations. `peek` does not, so that threads may call it; their caller counts.

    Without a `system` the modes are in series. With `opposite`, the event is that the system stands.
    `points` are (point, dimension) in standard normal space, as a `Problem` takes them.
    """

    def __init__(self, problem: Problem, system: System | None = None, *, opposite: bool = False) -> None:
        self.problem = problem
        self.dimension = problem.dimension
        system = system or System("series", tuple(range(len(problem.modes))))
        self.system = system.dual() if opposite else system
        self.opposite = opposite  # the event is survival
        self.evaluations = 0
        self._scales = np.ones(len(problem.modes))
        self._undefined_at: Array | None = None

    def margins(self, points: Array) -> Array:
        """Each mode's margin, as (point, mode)."""
        self.evaluations += len(points)
        return self._margins(points)

    def value(self, points: Array) -> Array:
        """The whole event's margin at each point: at or below 0 it happens."""
        self.evaluations += len(points)
        return self.peek(points)

    def peek(self, points: Array) -> Array:
        return self.combine(self._margins(points))

    def combine(self, margins: Array) -> Array:
        """The system's margin. NaN stays NaN, which `fails` counts as a failure."""
        return self.system.margin(margins / self._scales)

    def governing_cut(self, margins: Array) -> tuple[int, ...]:
        """The modes of the cut set that governs at one point, from each mode's margin there."""
        return self.system.governing_cut(np.where(np.isnan(margins), -np.inf, margins) / self._scales)

    def balance(self, margins: Array) -> None:
        """Scales each mode by its scatter in a sample, so that its unit cannot hide it behind another.

        `margins` are (point, mode).
        """
        if margins.shape[1] > 1:
            low, middle, high = np.quantile(np.nan_to_num(margins).clip(-1e150, 1e150), [0.02, 0.5, 0.98], 0)
            spread = np.where(middle > low, middle - low, high - low)
            self._scales = np.where(spread > 0, spread, np.where(middle != 0, np.abs(middle) / 10, 1.0))

    def note_undefined(self, points: Array) -> None:
        """Keeps one of these points, at which the system has no value, for the message."""
        if len(points) and self._undefined_at is None:
            self._undefined_at = points[0]

    def at_origin(self) -> Array:
        """The system's margin at the medians. Refuses if it has no value there."""
        origin = np.zeros((1, self.dimension))
        value = self.value(origin)
        self.note_undefined(origin[np.isnan(value)])
        self.check_undefined(1.0)
        return value

    def check_undefined(self, share: float) -> tuple[Notice, ...]:
        """Refuses a result that depends on points without a value; `share` is their part of it."""
        if self._undefined_at is None:
            return ()
        margins = self._margins(self._undefined_at[None])[0]
        names = [name for name, margin in zip(self.problem.modes, margins, strict=True) if np.isnan(margin)]
        items = tuple(("limit_states", name) for name in names)
        if share > UNDEFINED_SHARE:
            message = _(
                "limit state {names} gives no number (NaN) for values that can occur, so there is no valid "
                "β. Look for a root or logarithm of a negative number, and use a distribution that stays "
                "positive, or max(x, 0)"
            )
            raise NoResultError(message.format(names=listed(names)), items)
        message = _(
            "The limit state {names} gives no number (NaN) for some very rare values. They count as "
            "failures, and barely change pf."
        )
        return (Notice("warning", message.format(names=listed(names)), items),)

    def _margins(self, points: Array) -> Array:
        margins = self.problem.margins(points)
        # A margin of exactly 0 is a failure, so it must not be a survival too.
        return np.where(margins == 0, 1e-100, -margins) if self.opposite else margins


def fails(values: Array) -> Flags:
    """Which of these margins are at or below 0, or NaN."""
    return ~(values > 0)
