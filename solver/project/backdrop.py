"""Now in `picture`."""

from solver.project.picture import CLOSEST_POINTS, Backdrop, Pair, scaled_backdrop

__all__ = ["CLOSEST_POINTS", "Backdrop", "Pair", "scaled_backdrop"]
