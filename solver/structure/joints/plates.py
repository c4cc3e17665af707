"""The steel plates of a group of fasteners (EN 1993-1-1 and -1-8). They have no kmod."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from solver.language import N_, _
from solver.structure import checks
from solver.structure.arithmetic import Value
from solver.structure.joints.johansen import THREAD_AREA
from solver.structure.joints.mechanics import Capacity, JointMode, JointState, left

_MODULUS = 210_000.0  # MPa
_EDGE = 1.5  # holes from a fastener to the plate's edge or end, at least
_SECTION = "RN,t = np·tp·hnet·fy; RN,c = χ·np·tp·hnet·fy; RV = np·tp·hnet·fy/(1.5·√(3)); RM = χ·np·Wnet·fy"
_HOLES = "RN = nf·min(np·Fb, planes·Fs); RV = RN; RM = RV·Σr²/(nf·rmax)"


@dataclass(frozen=True)
class SteelPlates:
    """`depth` is across the rows, and `free` the length over which a plate may buckle, in mm."""

    group: Any  # its `Groups`
    depth: float
    free: float

    @property
    def count(self) -> int:
        return int(self.group.joint.planes) if self.group.joint.steel == "outer" else 1

    @property
    def hole(self) -> float:
        return float(self.group.d + (1 if self.group.d < 16 else 2))

    def modes(self) -> list[JointMode]:
        mode = partial(JointMode, forces=self.group.forces, rusts=True, is_steel=True)
        return [
            mode(N_("steel plates"), "EN 1993-1-1 6.2, 6.3.1", _SECTION, capacity=self._section),
            mode(N_("steel at the holes"), _("EN 1993-1-8 Table 3.4"), _HOLES, capacity=self._holes),
        ]

    def refusals(self) -> Iterator[str]:
        if self.depth < (least := self.group.extent[1] + 2 * _EDGE * self.hole):
            yield _("the plates must be {least:.0f} mm deep to hold their holes: deepen them", least=least)

    def _shared(self, state: JointState) -> tuple[Value, Value, Value]:
        """The thickness, the hole and fy."""
        plate = self.group.joint.plate
        state.note("np", self.count, "", _("plates"))
        return (
            state.sound("tp", state.rusted(plate), plate, _("their thickness")),
            state.note("d0", self.hole + 2 * state.rust, "mm", _("a hole")),
            state.note("fy", state.values["fy"]),
        )

    def _section(self, state: JointState) -> Capacity:
        """A length of at least the depth lets the strut's χ stand for lateral buckling too."""
        thickness, hole, fy = self._shared(state)
        depth = state.sound("hp", self.depth - 2 * state.rust, self.depth, _("their depth"))
        rows = state.note("rows", self.group.joint.rows)
        net = state.note("hnet", left(depth - rows * hole), "mm", "= hp − rows·d0")
        spread = rows * (rows**2 - 1) * self.group.spacing("a2") ** 2 / 12
        state.note("Σy²", spread, "mm²", _("of the rows, from the axis"))
        modulus = thickness * left(depth**3 - 12 * spread * hole - rows * hole**3) / (6 * left(depth))
        state.note("Wnet", modulus, "mm³", "= tp·(hp³ − 12·Σy²·d0 − rows·d0³)/(6·hp)")
        length = 0.7 * max(self.free, self.depth)
        state.note("Lef", length, "mm", _("0.7 of the free length, or of the depth"))
        slenderness = checks.relative_slenderness(length, thickness**2 / 12, fy, _MODULUS)
        state.note("λrel", slenderness, "", f"= Lef/(π·tp)·√(12·fy/{_MODULUS:.0f})")
        chi = checks.buckling_factor(slenderness, *checks.BUCKLING_CURVES["steel"])
        state.note("χ", chi, "", _("curve c, (6.49)"))
        force = 1e-3 * self.count * thickness * net * fy
        shear, moment = force / (1.5 * math.sqrt(3)), 1e-6 * self.count * chi * modulus * fy
        return Capacity(force, chi * force, shear, moment)

    def _holes(self, state: JointState) -> Capacity:
        """fy stands for the plate's fu/γM2, which is no less up to S355; the 0.4 is 0.5/γM2."""
        group, joint, (thickness, _hole, fy) = self.group, self.group.joint, self._shared(state)
        d = state.note("d", group.diameter(state), "mm", _("the fastener"))
        fu = state.note("fu", state.values["fu"])
        counts = {"a1": joint.per_row, "a2": joint.rows}
        pitch = min((group.spacing(key) for key in counts if counts[key] > 1), default=math.inf) / self.hole
        factor = max(min(2.5, 1.4 * pitch - 1.7), 0.01) * max(min(_EDGE / 3, pitch / 3 - 0.25), 0.01)
        state.note("k1·αb", factor, "", _("by the spacing, and {edge} holes to the plate's end", edge=_EDGE))
        bearing = state.note("Fb", factor * fy * d * thickness, "N", "= k1·αb·fy·d·tp")
        shear = fu * (0.4 * THREAD_AREA * math.pi / 4) * d * d
        state.note("Fs", shear, "N", f"= 0.4·fu·{THREAD_AREA}·π·d²/4")
        planes, count = state.note("planes", joint.planes), state.note("nf", group.count, "", _("fasteners"))
        force = 1e-3 * count * np.minimum(self.count * bearing, planes * shear)
        return Capacity(force, force, force, group.turning(state, force))
