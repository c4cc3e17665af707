"""Members that end free, singly or as a tree."""

from collections.abc import Container

from solver.project.geometry import members_by_node
from solver.project.model import Project


def stubs(project: Project, members: Container[str] = (), nodes: Container[str] = ()) -> set[str]:
    """Prunes the frame from its free ends inwards, up to its supports and to these members and nodes."""
    there, found, waiting = members_by_node(project), set[str](), list(project.members)
    while waiting:
        name = waiting.pop()
        own = project.members[name].nodes
        roots = [node for node in own if node in nodes or node in project.supports or len(there[node]) > 1]
        if name not in found and name not in members and len(roots) == 1 and len(there[roots[0]]) > 1:
            found.add(name)
            there[roots[0]].remove(name)
            waiting += there[roots[0]]
    return found
