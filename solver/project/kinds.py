"""Now in `writing`."""

from solver.project.writing import DRAFT, DRAWING, INPUTS_TITLE, PROJECT, REPORTS, is_same_kind, kind_of

__all__ = ["DRAFT", "DRAWING", "INPUTS_TITLE", "PROJECT", "REPORTS", "is_same_kind", "kind_of"]
