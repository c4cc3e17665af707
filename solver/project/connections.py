"""Now in `geometry`."""

from solver.project.geometry import loose_ends, with_cause

__all__ = ["loose_ends", "with_cause"]
