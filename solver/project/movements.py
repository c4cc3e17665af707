"""Now in `evidence`."""

from solver.project.evidence import Movement

__all__ = ["Movement"]
