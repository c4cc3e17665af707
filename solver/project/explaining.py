"""Now in `plausible`."""

from solver.project.plausible import explained

__all__ = ["explained"]
