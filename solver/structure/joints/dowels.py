"""Dowels and bolts, and the connectors round bolts (EN 1995-1-1 8.5, 8.6, 8.9 and 8.10)."""

import math
from collections.abc import Iterator
from functools import reduce
from typing import TypeVar

import numpy as np

from solver.language import N_, _
from solver.project.joints.dowel import Dowel
from solver.project.joints.engineered import Connector, Ring, Toothed
from solver.structure.arithmetic import Value
from solver.structure.joints import johansen
from solver.structure.joints.groups import Groups
from solver.structure.joints.mechanics import JointState, left

_LONGEST_ROW = 10  # (8.71) falls again beyond this
C = TypeVar("C", bound=Connector)


class Dowels(Groups[Dowel], kind="dowel"):
    pass


class Connectors(Groups[C]):
    @property
    def size(self) -> float:
        return self.joint.dc

    def hole(self, timber: int) -> float:
        """As wide as takes what the bolt's hole and the grooves take together."""
        cut = min(self._faces(timber) * self.joint.he / self.drawn_thickness(timber), 1.0)
        return self.d + (self.joint.dc - self.d) * cut

    def refusals(self) -> Iterator[str]:
        yield from super().refusals()
        for timber in self.joint.timbers:
            if self._faces(timber) * self.joint.he >= self.drawn_thickness(timber):
                yield _("the connectors cut through t{number}: choose shallower ones", number=timber + 1)

    def doubts(self) -> Iterator[str]:
        yield from super().doubts()
        for timber in self.joint.timbers:
            if self.drawn_thickness(timber) < (least := (0.75 + 1.5 * self._faces(timber)) * self.joint.he):
                message = N_("t{number} is below the {least:.0f} mm that the connectors need (8.9(2))")
                yield _(message, number=timber + 1, least=least)

    def unchecked(self) -> Iterator[str]:
        yield from super().unchecked()
        if self.joint.corrosion:
            yield _("the rusting of the connectors themselves")

    def _faces(self, timber: int) -> int:
        return self.joint.planes if timber else 1

    def _spacings(self, angle: float, along: float, end: float) -> dict[str, float]:
        """Tables 8.7 to 8.9, with every end and edge loaded, and never less than for the bolts."""
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        own = {"a1": 1.2 + along * cos, "a2": 1.2, "a3": end, "a4": 0.6 + 0.2 * sin}
        return {key: max(own[key] * self.size, bolts) for key, bolts in super().least_at(angle).items()}

    def _factors(self, state: JointState, end: float, densest: float) -> tuple[Value, Value, Value]:
        """k1, k2 and k3; `end` is the end distance that loses nothing, in diameters."""
        timbers = self.joint.timbers
        dc = state.note("dc", self.joint.dc, "mm", _("the connector's diameter"))
        he = state.note("he", self.joint.he, "mm", _("how deep it is embedded"))
        needs = {at: 1 + 2 * self._faces(at) for at in timbers}
        k1 = reduce(np.minimum, (self.noted_thickness(state, at) / (needs[at] * he) for at in timbers), 1.0)
        ends = (self.shortest_end(at) - self.timber(state, at).lost_length for at in timbers)
        a3 = left(reduce(np.minimum, ends))
        state.sound("a3", a3, min(map(self.shortest_end, timbers)), _("the shortest end"))
        density = reduce(np.minimum, (self.density(state, at) for at in timbers))
        state.note("ρ,min", density, "kg/m³", _("the lower density"))
        ratios = ", ".join(f"t{at + 1}/({need}·he)" for at, need in needs.items())
        return (
            state.note("k1", k1, "", f"= min(1, {ratios})"),
            state.note("k2", np.minimum(a3 / (end * dc), 1.0), "", f"= min(1, a3/({end:g}·dc))"),
            state.note("k3", np.minimum(density / 350, densest), "", f"= min({densest}, ρ,min/350)"),
        )

    def _effective_connectors(self, state: JointState) -> Value:
        """(8.71), for the part of the force along the grain."""
        count = min(state.note("n", self.joint.per_row, "", _("in each row")), _LONGEST_ROW)
        along = 2 + (1 - count / 20) * (count - 2) if count > 2 else count
        origin = _("2 + (1 − n/20)·(n − 2) along the grain, for n from 3 to 10, (8.71)")
        return state.note(
            "nef,c", johansen.turned_number(along, self.joint.per_row, self.flattest), "", origin
        )


class Rings(Connectors[Ring], kind="ring"):
    """The bolt only holds the timbers together."""

    clause = "EN 1995-1-1 8.9"

    def least_at(self, angle: float) -> dict[str, float]:
        return self._spacings(angle, 0.8, 2.0)

    @property
    def k90(self) -> float:
        """(8.68)."""
        return 1.3 + 0.001 * self.joint.dc

    def unit_slip(self, density: Value) -> Value:
        return density * (self.joint.dc / 2)

    def letters(self, state: JointState) -> list[johansen.Modes]:
        return []

    def row(self, state: JointState) -> Value:
        joint, (k1, k2, k3) = self.joint, self._factors(state, 2.0, 1.75)
        k4 = state.note("k4", 1.0 if joint.steel == "none" else 1.1, "", _("1.1 against steel"))
        along = k1 * k3 * np.minimum(k2 * (k4 * 35 * joint.dc**1.5), 31.5 * joint.dc * joint.he)
        state.note("Fv,0", along, "N", "= k1·k3·min(k2·k4·35·dc^1.5, 31.5·dc·he)")
        k90 = state.note("k90", self.k90, "", "= 1.3 + 0.001·dc")
        angle = max(self.angles[at] for at in joint.timbers)
        state.note("α", angle, "°", _("the larger angle of force to grain"))
        each = along / (1 + (k90 - 1) * math.sin(math.radians(angle)) ** 2)
        state.note("Fv,R", each, "N", "= Fv,0/(k90·sin(α)² + cos(α)²)")
        return state.note("Frow", self._effective_connectors(state) * each, "N", "= nef,c·Fv,R")


class ToothedPlates(Connectors[Toothed], kind="toothed"):
    """Plate and bolt both yield, and 8.10(1) adds them."""

    clause = "EN 1995-1-1 8.10, 8.2"

    @property
    def _is_pressed(self) -> bool:
        return self.joint.type == "C1-C9"

    def least_at(self, angle: float) -> dict[str, float]:
        return self._spacings(angle, *((0.3, 1.5) if self._is_pressed else (0.8, 2.0)))

    def unit_slip(self, density: Value) -> Value:
        return density * (self.joint.dc * (1.5 / 4 if self._is_pressed else 1 / 2))

    def row(self, state: JointState) -> Value:
        constant, end = (18, 1.5) if self._is_pressed else (25, 2.0)
        bolts = self.plane(state) * self.counted(state)
        k1, k2, k3 = self._factors(state, end, 1.5)
        each = k1 * k2 * k3 * (constant * self.joint.dc**1.5)
        state.note("Fv,c,R", each, "N", f"= {constant}·k1·k2·k3·dc^1.5")
        force = bolts + self._effective_connectors(state) * each
        return state.note("Frow", force, "N", "= nef·Fv,R + nef,c·Fv,c,R")
