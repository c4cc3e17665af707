"""What stands on the walls, and what purlins and common rafters put on their fixings."""

from collections.abc import Callable
from typing import Any

import numpy as np

from solver.probability.distributions import Array
from solver.structure.holding import held_directions
from solver.structure.response import ResponseRows
from solver.structure.solution import Solved

Reactions = Callable[[str], Any]  # a support's fx, fy and m, by its node


class Bearings:
    """`walls` and `fixings` are nodes. That of a wall plate at a truss is among both."""

    def __init__(self, rows: ResponseRows) -> None:
        mesh, project = rows.mesh, rows.mesh.project
        self._rests = {node: rest for node, rest in project.layout.rests.items() if node in mesh.spans_at}
        self.walls = [
            node
            for node, support in project.supports.items()
            if node in rows.of_support and mesh.members_at(node).isdisjoint(project.layout.gravity)
            if held_directions(support) or support.holds("rotation")
        ]
        self.walls += [node for node, rest in self._rests.items() if rest.on in ("gable", "wall")]
        self.fixings = [node for node, rest in self._rests.items() if rest.host or rest.on == "seat"]

    def forces(self, solved: Solved) -> Array:
        """(each wall's node and then each fixing's; fx, fy or m; sample), as they act on the timber."""
        walls = (self.on_wall(solved.reactions, node) for node in self.walls)
        return np.array([*walls, *(self.on_fixing(solved.reactions, node) for node in self.fixings)])

    def on_wall(self, reactions: Reactions, node: str) -> Array:
        """In global axes. Sideways, a wall plate leans on the trusses, whose reactions have that."""
        own = reactions(node)
        if (rest := self._rests.get(node)) is None:
            return np.asarray(own)
        (x, y), across = rest.upwards, reactions(rest.twin)[1] * (not rest.host)
        return np.array([own[1] * x + across * y, own[1] * y - across * x, 0 * across])

    def on_fixing(self, reactions: Reactions, node: str) -> Array:
        """Along the sides of a purlin's section; of a rafter, in global axes."""
        own, rest = reactions(node), self._rests[node]
        if not rest.twin:
            return np.asarray(own)
        return np.array([reactions(rest.twin)[1], own[1] * (rest.on != "wall"), 0 * own[1]])
