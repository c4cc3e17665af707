"""Now in `repairs`."""

from solver.project.repairs import Costs

__all__ = ["Costs"]
