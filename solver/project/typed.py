"""Now in `edits`."""

from solver.project.edits import typed_over

__all__ = ["typed_over"]
