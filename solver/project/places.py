"""Now in `job`."""

from solver.project.job import PLACES, AtADefect, AtAJoint, AtANode, InDecay, OnAMember, Place

__all__ = ["PLACES", "AtADefect", "AtAJoint", "AtANode", "InDecay", "OnAMember", "Place"]
