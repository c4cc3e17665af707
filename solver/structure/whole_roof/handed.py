"""Each truss by itself, under the loads that the whole roof hands to it through its purlins."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from solver.errors import Item
from solver.probability.distributions import Array
from solver.project.actions import Action, Load, NodeLoad
from solver.project.edits import unused_name
from solver.project.layout import Layout
from solver.project.model import Project
from solver.project.parts.pruning import loaded_item, names_any
from solver.project.quantity import Uncertain
from solver.project.references import references, renamed
from solver.project.remembering import remembered
from solver.project.trusses import DICT_COLLECTIONS, LIST_COLLECTIONS
from solver.structure.frame import Frame
from solver.structure.kernel.tables import ONE_ROW, ZERO_ROW
from solver.structure.model import Case
from solver.structure.response import value_of

OWN_WEIGHT = Uncertain(dist="normal", mean=1.0, cov=0.1)  # of timbers that stand as a load


@remembered
def parts_of(whole: Project) -> dict[Item, str]:
    """The truss or purlin of each item of an unfolded roof. What a repair added goes with what it touches."""
    parts = dict(whole.layout.part_of)
    for _step in range(3):  # a new prop has a new foot, which has a new support
        for key in set(DICT_COLLECTIONS) - {"actions", "sections", "materials"}:
            for name, entry in getattr(whole, key).items():
                if (key, name) in parts and key != "members":
                    continue
                linked = [(key, name), ("nodes", name)] if key == "supports" else [(key, name)]
                uses = (one for one in references(entry) if one.collection in ("nodes", "members"))
                linked += [(one.collection, one.name) for one in uses]
                if part := next((parts[item] for item in linked if item in parts), None):
                    parts |= {item: part for item in linked if item not in parts}
    return parts


def items_of(whole: Project, part: str) -> set[Item]:
    return {item for item, owner in parts_of(whole).items() if owner == part}


class Handed:
    """The forces on the purlins' fixings in one year, at mean stiffness and mean decay."""

    def __init__(self, frame: Frame, year: float) -> None:
        self._frame, self._whole = frame, frame.project
        # By the truss's node: fx + i·fy under the own weight, then for each kN of each pattern's action.
        self._forces: dict[str, Array] = defaultdict(lambda: np.zeros(1 + len(frame.patterns), complex))
        if not self._whole.layout.rests_on:
            return
        weights = {(at, ""): row for at, row in frame.action_rows.items() if frame.actions[at].is_permanent}
        means = frame.inputs.at_means()
        # Each on top of the permanent loads, which keep one-way members as they mostly are.
        cases = [Case(0, year, 1.0, {}), Case(1, year, 1.0, weights)]
        for pattern in frame.patterns:
            toggled = weights | {pattern: ZERO_ROW if pattern in weights else ONE_ROW}
            cases.append(Case(len(cases), year, 1.0, toggled))
        response = np.hstack([solved.response for solved in frame.solve(means, cases)])
        sizes = [(-means[weights[one], 0] or 1.0) if one in weights else 1.0 for one in frame.patterns]
        for node, (host, upwards) in self._whole.layout.rests_on.items():
            found = value_of(response, frame.rows.fixing(node))
            self._forces[host] += -complex(*upwards) * np.append(found[0], (found[2:] - found[1]) / sizes)

    def weight_on(self, truss: str) -> float:
        """In kN, of the permanent loads."""
        return sum(self.weights_on(truss))

    def weights_on(self, truss: str) -> list[float]:
        """The same at each of its nodes that carries a purlin; below 0, the purlin holds the truss up."""
        actions = (self._frame.actions[name] for name, _case in self._frame.patterns)
        sizes = [1.0, *(one.characteristic if one.is_permanent else 0.0 for one in actions)]
        return [-float(own.imag @ sizes) for own in self._forces_on(truss).values()]

    def truss(self, truss: str, whole: Project) -> Project:
        """Out of the unfolded roof `whole`, with the names that it has by itself: like trusses are equal."""
        part_of, forces = parts_of(whole), self._forces_on(truss)
        own = items_of(whole, truss)

        def short(_collection: str, name: str) -> str:
            return name.removeprefix(f"{truss}/")

        def loads(typed: tuple[Load, ...], column: int) -> tuple[Load, ...]:
            handed = (
                NodeLoad(node=host, fx=_rounded(force[column].real), fy=_rounded(force[column].imag))
                for host, force in forces.items()
            )
            return renamed((*(load for load in typed if loaded_item(load) in own), *handed), short)

        changes: dict[str, Any] = {}
        for key in LIST_COLLECTIONS:
            changes[key] = renamed(tuple(one for one in getattr(whole, key) if names_any(one, own)), short)
        for key in set(DICT_COLLECTIONS) - {"actions"}:
            entries = getattr(whole, key)
            kept = [name for name in entries if part_of.get((key, name), truss) == truss]
            changes[key] = {short(key, name): renamed(entries[name], short) for name in kept}
        column, actions = {pattern: at for at, pattern in enumerate(self._frame.patterns, 1)}, {}
        for name, action in whole.actions.items():
            cases = {case: loads(typed, column[name, case]) for case, typed in action.alternatives().items()}
            actions[name] = action.model_copy(update={"loads": cases.pop("", ()), "arrangements": cases})
        if self._forces:
            weight = Action(kind="permanent", value=OWN_WEIGHT, loads=loads((), 0))
            actions[unused_name("purlins", actions)] = weight
        alone = Layout(batch=whole.layout.batch)
        return whole.model_copy(update=changes | {"actions": actions}).laid_out(alone)

    def _forces_on(self, truss: str) -> dict[str, Array]:
        part_of = self._whole.layout.part_of
        return {host: own for host, own in self._forces.items() if part_of["nodes", host] == truss}


def _rounded(force: float) -> float:
    """To four digits, and to 1 N."""
    return round(force, min(3 - math.floor(math.log10(abs(force) or 1.0)), 3)) + 0.0
