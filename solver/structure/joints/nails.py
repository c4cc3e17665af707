"""Nails and screws in shear (EN 1995-1-1 8.3 and 8.7.1)."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import TypeVar

import numpy as np

from solver.language import N_, _
from solver.project.joints.engineered import Driven, Nail, Screw
from solver.project.quantity import distribution_of
from solver.structure.arithmetic import Value
from solver.structure.joints import johansen
from solver.structure.joints.groups import Groups, Rope
from solver.structure.joints.mechanics import JointState, clamp, left
from solver.structure.joints.screws import CORE, withdrawal

_THICKEST_UNDRILLED, _DENSEST_UNDRILLED = 6.0, 500.0  # mm and kg/m³, 8.3.1.1(2)
_ROW_EXPONENTS = (4, 7, 10, 14), (0.5, 0.7, 0.85, 1.0)  # kef against a1/d, Table 8.1
_HEAD_STRENGTH = 10.0  # MPa at 350 kg/m³: assumed, as makers declare it
D = TypeVar("D", bound=Driven)


class NailsOrScrews(Groups[D]):
    """Fasteners whose point ends in the timber."""

    least_penetration = 8.0  # diameters, 8.3.1.2

    @property
    def is_nail(self) -> bool:
        """Or else it follows the rules for bolts."""
        return True

    @property
    def crossed(self) -> int:
        return 1 if self.joint.both_faces else self.joint.planes

    @property
    def pointside(self) -> int:
        return self.joint.own if self.joint.steel != "none" else self.crossed % 2

    @cached_property
    def passed(self) -> float:
        """From the head to the last shear plane."""
        if self.joint.steel != "none":
            return self.joint.plate or 0.0
        return sum(map(self.drawn_thickness, range(self.crossed)))

    @property
    def penetration(self) -> float:
        return min(self.joint.length - self.passed, self.drawn_thickness(self.pointside))

    @cached_property
    def densest(self) -> float:
        """The higher characteristic density, which decides how easily the timber splits."""
        typed, timbers = self.joint.densities, self.joint.timbers
        return max(
            distribution_of(typed[at]).fractile(0.05) if typed else self.piece(at).density for at in timbers
        )

    def reach(self, timber: int) -> float:
        return self.penetration if timber == self.pointside else math.inf

    def hole(self, timber: int) -> float:
        """5.2(3)."""
        return self.d if self.joint.predrilled or self.d > _THICKEST_UNDRILLED else 0.0

    def least_at(self, angle: float) -> dict[str, float]:
        """Table 8.2, with every end and edge loaded."""
        if not self.is_nail:
            return johansen.least_spacings(self.d, angle, True)
        cos, sin, is_thick = math.cos(math.radians(angle)), math.sin(math.radians(angle)), self.d >= 5
        if self.joint.predrilled:
            a1, a2, a3, a4 = 4 + cos, 3 + sin, 7 + 5 * cos, 3 + (2 + 2 * is_thick) * sin
        elif self.densest <= 420.5:
            a1, a2, a3, a4 = 5 + (5 + 2 * is_thick) * cos, 5, 10 + 5 * cos, 5 + (2 + 3 * is_thick) * sin
        else:
            a1, a2, a3, a4 = 7 + 8 * cos, 7, 15 + 5 * cos, 7 + (2 + 3 * is_thick) * sin
        closer = 1.0 if self.joint.steel == "none" else 0.7  # 8.3.1.4
        return {"a1": closer * a1 * self.d, "a2": closer * a2 * self.d, "a3": a3 * self.d, "a4": a4 * self.d}

    @property
    def k90(self) -> float:
        return 1.0 if self.is_nail else super().k90

    def counted(self, state: JointState) -> Value:
        """(8.17). Below 7 d without pre-drilling, which the table leaves out, kef falls to 0 at 4 d."""
        if not self.is_nail:
            return super().counted(state)
        count = state.note("n", self.joint.per_row, "", _("in each row"))
        (spacings, exponents), spacing = _ROW_EXPONENTS, self.spacing("a1") / self.d
        closest = exponents[0] if self.joint.predrilled else 0.0
        kef = float(np.interp(spacing, spacings, (closest, *exponents[1:]), left=0.0))
        state.note("kef", kef, "", _("Table 8.1, for a1 = {spacing:.3g}·d", spacing=spacing))
        origin = _("n^kef along the grain, (8.17)") if self.flattest else "= n^kef"
        return state.note("nef", johansen.turned_number(count**kef, count, self.flattest), "", origin)

    def embedment(self, state: JointState, timber: int, d: Value) -> Value:
        """(8.15) and (8.16)."""
        if not self.is_nail:
            return super().embedment(state, timber, d)
        density, at = self.density(state, timber), timber + 1
        if self.joint.predrilled:
            return johansen.noted_embedment(state, at, density, d, 0.0, "softwood")
        state.note(f"ρ{at}", density, "kg/m³", _("the density"))
        fh = density * (0.082 / self.shank**0.3)  # a rusted nail bears on the same crushed timber
        return state.note(f"fh,{at}", fh, "MPa", f"= 0.082·ρ{at}/{self.shank:.4g}^0.3")

    def refusals(self) -> Iterator[str]:
        yield from super().refusals()
        if self.penetration <= self.d:
            remedy = _(", or drive them from both faces") if self.crossed == 2 else ""
            message = N_(
                "a length of {length:g} mm hardly reaches the last timber: choose longer ones{remedy}"
            )
            yield _(message, length=self.joint.length, remedy=remedy)

    def doubts(self) -> Iterator[str]:
        yield from super().doubts()
        joint, d = self.joint, self.d
        if self.penetration < (least := self.least_penetration * d) - 0.5:
            message = N_("the points enter {depth:.0f} mm, less than the {least:.0f} mm that the rules ask")
            yield _(message, depth=self.penetration, least=least)
        if joint.both_faces and self.drawn_thickness(1) - self.penetration < min(4 * d, self.penetration):
            yield _("the points overlap too far to stand opposite each other: they must be staggered")
        if joint.predrilled:
            return
        if d > _THICKEST_UNDRILLED or self.densest > _DENSEST_UNDRILLED:
            yield _("above 6 mm or 500 kg/m³ the timber should be pre-drilled, or it may have split")
        least = max(7 * d, (13 * d - 30) * self.densest / 400)
        if min(map(self.drawn_thickness, joint.timbers)) < least - 0.5:
            yield _("timber thinner than {least:.0f} mm should be pre-drilled (8.18)", least=least)


class Nails(NailsOrScrews[Nail], kind="nail"):
    clause, diameters = "EN 1995-1-1 8.2, 8.3.1", (1.8, 8.0)

    @property
    def moment_factor(self) -> float:
        """(8.14)."""
        return 0.45 if self.joint.fastener == "square" else 0.3

    def unit_slip(self, density: Value) -> Value:
        if self.joint.predrilled:
            return super().unit_slip(density)
        return density * np.sqrt(density) * (self.d**0.8 / 30)

    def rope(self, state: JointState) -> Rope | None:
        """(8.24) to (8.26), which fade out between 12 and 8 diameters of penetration."""
        if not (head := self.joint.washer):
            return None
        d = state.note("d0", self.d, "mm", _("the nail's diameter when new"))
        state.note("dh", head, "mm", _("that of its head"))
        point, depth = self.pointside + 1, self.embedded(state, self.pointside)
        held, formula = 20e-6 * d * self.density(state, point - 1) ** 2 * depth, f"20·ρ{point}²·d0·t{point}"
        if self.joint.steel == "none":
            through = 1e-6 * self.density(state, 0) ** 2 * (20 * d * self.embedded(state, 0) + 70 * head**2)
            held, formula = np.minimum(held, through), f"min({formula}, ρ1²·(20·d0·t1 + 70·dh²))"
        held = held * clamp(depth / (4 * d) - 2, 0.0, 1.0)
        state.note("Fax", held, "N", f"= {formula}·min(1, max(0, t{point}/(4·d0) − 2))/10^6")
        return Rope(held, 0.25 if self.joint.fastener == "square" else 0.15)


class ScrewsInShear(NailsOrScrews[Screw], kind="screw"):
    clause, diameters, least_penetration = "EN 1995-1-1 8.2, 8.7.1", (2.4, 24.0), 6.0

    @property
    def core(self) -> float:
        return self.joint.core or CORE * self.d

    @property
    def shank(self) -> float:
        """8.7.1(3): the thread is taken to reach the shear plane."""
        return min(1.1 * self.core, self.d)

    @property
    def is_nail(self) -> bool:
        return self.shank <= 6.0

    def rope(self, state: JointState) -> Rope | None:
        if not (head := self.joint.washer):
            return None
        d = state.note("ds", self.d, "mm", _("over the thread"))
        core = state.sound("d1", state.rusted(self.core), self.core, _("the core"))
        state.note("dh", head, "mm", _("the head"))
        whole = self.joint.thread or 0.6 * self.joint.length
        beyond = max(self.joint.length - self.passed - self.penetration, 0.0)  # sticks out of the far face
        thread = left(np.minimum(whole - beyond, self.embedded(state, self.pointside)))
        state.note("lef", thread, "mm", _("the thread in the last timber"))
        density = state.note("ρ", self.density(state, self.pointside), "kg/m³", _("that timber's density"))
        held = np.minimum(withdrawal(state, d, thread, density), state.values["fu"] * (math.pi / 4) * core**2)
        formula = "Fw, fu·π·d1²/4"
        if self.joint.steel == "none":
            held = np.minimum(held, _HEAD_STRENGTH * head**2 * (self.density(state, 0) / 350) ** 0.8)
            formula += f", {_HEAD_STRENGTH:g}·dh²·(ρ1/350)^0.8"
        return Rope(state.note("Fax", held, "N", f"= min({formula})"), 1.0)
