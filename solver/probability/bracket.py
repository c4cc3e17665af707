"""The search along a ray: bracket its first failure on a grid, and narrow the bracket."""

from dataclasses import dataclass

import numpy as np

from solver.probability.distributions import Array, Flags, Indices


def first_failure(fails: Flags) -> Indices:
    """The first step that fails, along the last axis; where none does, the last step."""
    return np.where(fails.any(axis=-1), fails.argmax(axis=-1), fails.shape[-1] - 1)


@dataclass(frozen=True, eq=False)
class Bracket:
    """By ray: the stretch in which its margin first falls below 0. Of one that never fails, the last stretch.

    It has no width where the ray fails at its first step.
    """

    meets: Flags  # whether the ray fails anywhere
    safe: Array  # the distance at which the stretch begins
    width: Array
    safe_margin: Array
    failing_margin: Array

    @classmethod
    def on_grid(cls, distances: Array, margins: Array) -> "Bracket":
        """From the (ray, step) `margins` at rising `distances`."""
        rays, after = np.arange(len(margins)), first_failure(margins < 0)
        before, distances = np.maximum(after - 1, 0), np.broadcast_to(distances, margins.shape)
        safe, failing = distances[rays, before], distances[rays, after]
        meets = margins[rays, after] < 0
        return cls(meets, safe, failing - safe, margins[rays, before], margins[rays, after])

    def inner_steps(self, parts: int) -> Array:
        """(ray that meets a failure, step): the distances that divide its stretch into so many parts."""
        return self._steps(parts)[self.meets, 1:-1]

    def narrowed(self, inner_margins: Array) -> "Bracket":
        """To the first part that fails, given the margins at the `inner_steps`."""
        rays, parts = np.arange(len(self.meets)), inner_margins.shape[1] + 1
        margins = np.column_stack([self.safe_margin, np.zeros((len(rays), parts - 1)), self.failing_margin])
        margins[self.meets, 1:-1] = inner_margins
        after = np.maximum(first_failure(margins < 0), 1)
        safe = self._steps(parts)[rays, after - 1]
        return Bracket(self.meets, safe, self.width / parts, margins[rays, after - 1], margins[rays, after])

    @property
    def to_crossing(self) -> Array:
        """How far beyond `safe` a straight line between the two margins passes 0."""
        above, below = np.maximum(self.safe_margin, 0), np.minimum(self.failing_margin, -1e-12)
        return self.width * above / (above - below)

    def _steps(self, parts: int) -> Array:
        return self.safe[:, None] + self.width[:, None] * np.linspace(0, 1, parts + 1)
