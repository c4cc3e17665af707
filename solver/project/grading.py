"""Now in `evidence`."""

from solver.project.evidence import Grading, Rule, Shake, Species

__all__ = ["Grading", "Rule", "Shake", "Species"]
