"""Timber bearing on timber or on a wall."""

from collections.abc import Iterator

import numpy as np

from solver.language import N_, _
from solver.project.joints.carpentry import Bearing
from solver.structure.arithmetic import Value
from solver.structure.joints.cuts import Cut
from solver.structure.joints.mechanics import (
    BOTH,
    OWN,
    Capacity,
    Forces,
    JointMode,
    JointSite,
    JointState,
    Mechanics,
    Quantities,
    Role,
    Timber,
    as_forces,
    clamp,
    left,
)
from solver.structure.joints.net import net_section, section_modes
from solver.structure.joints.screws import axial_capacity, crowding, fitting, opening_share, screw_quantities
from solver.structure.profile import notch_factor
from solver.structure.response import Linear, combined

SPREAD = 30.0  # mm by which a bearing counts as longer, 6.1.5(1)

_FADE = 10.0  # mm before a hollow reaches a plane, over which it comes to count


def shared_width(first: Timber, second: Timber) -> Value:
    """Where both are sound; they stand on one centre line."""
    front = np.minimum(first.width / 2 - first.loss.front, second.width / 2 - second.loss.front)
    return left(front + np.minimum(first.width / 2 - first.loss.back, second.width / 2 - second.loss.back))


def solid_width(state: JointState, lost: float = 0.0) -> Value:
    """The shared width, less what the joint has `lost` and the wider hollow; it may be negative."""
    own, other = state.own, state.other
    return shared_width(own, other) - lost - np.maximum(own.loss.core_width, other.loss.core_width)


def hollow_at(wood: Timber, depth: Value) -> Value:
    """The width that a hollow takes from a plane at this depth below a face."""
    cover = (wood.depth - wood.loss.core_depth) / 2 - depth
    return wood.loss.core_width * clamp(1 - cover / _FADE, 0.0, 1.0)


def end_bearing(site: JointSite, name: str, lost_width: float = 0.0) -> JointMode:
    """The member's end presses on the other timber, but for `lost_width` mm, such as a tenon's."""

    def capacity(state: JointState) -> Capacity:
        own, other = state.own, state.other
        width = left(solid_width(state, lost_width) - other.waney("top"))
        state.sound("b", width, state.narrower, _("the width in contact"))
        depth = state.sound("h", own.outer_depth, own.depth, _("the member's depth"))
        area = state.note("A", width * depth, "mm²", "= b·h")
        state.note("γ", site.angle)
        state.note("fc,0", other.fc0)
        state.note("fc,90", other.fc90)
        state.note("fc,0,own", own.fc0, "MPa", _("the member's"))
        strength = np.minimum(other.compression_at(site.angle), own.fc0)
        state.note("fc,α", strength, "MPa", "= min(1/(sin(γ)²/fc,90 + cos(γ)²/fc,0), fc,0,own)")
        return Capacity(compression=1e-3 * area * strength)

    return JointMode(name, "EN 1995-1-1 6.2.2", "RN = A·fc,α", as_forces(site.forces[0]), capacity, BOTH)


def wall_bearing(site: JointSite, role: Role, length: float, kc90: float = 1.0) -> JointMode:
    """Compression across the grain of the timber of that `role`, which lies `length` mm on the wall."""

    def capacity(state: JointState) -> Capacity:
        wood = state.timber(role)
        width = state.sound("b", wood.underside, wood.width, _("the timber's width"))
        borne = left(length - wood.lost_length) if role == "own" or site.other_ends else length
        state.sound("l", borne, length, _("its length on the wall"))
        effective = state.note("lef", borne + np.minimum(borne, SPREAD), "mm", f"= l + min(l, {SPREAD:g})")
        state.note("kc,90", kc90)
        return Capacity(compression=1e-3 * kc90 * width * effective * state.note("fc,90", wood.fc90))

    pressing, formula = as_forces(combined((-1.0, site.reaction or {}))), "RN = b·lef·kc,90·fc,90"
    name, acts = N_("bearing on the wall"), _("the wall's reaction")
    return JointMode(name, "EN 1995-1-1 6.1.5", formula, pressing, capacity, (role,), acts=acts)


class Bearings(Mechanics[Bearing], kind="bearing"):
    @property
    def length(self) -> float:
        return max(self.joint.length / 2, self.corner)

    @property
    def corner(self) -> float:
        return self.joint.corner or self.joint.length / 2

    def quantities(self) -> Quantities:
        return screw_quantities(self.joint.screws)

    def cuts(self) -> dict[Role, Cut]:
        return {"own": Cut(bottom_notch=self.joint.notch)} if self.joint.notch else {}

    def modes(self) -> list[JointMode]:
        return [wall_bearing(self.site, "own", self.joint.length, self.joint.kc90), *self._notch_modes()]

    def _notch_modes(self) -> Iterator[JointMode]:
        site = self.site
        if self.joint.notch or site.rot_reach is not None:
            forces, formula = as_forces(shear=site.forces[1]), "RV = kv·kcr·fv·b·hef/1.5"
            yield JointMode(N_("shear at the notch"), "EN 1995-1-1 6.5.2", formula, forces, self._notch, OWN)
        if self.joint.notch:  # the bending is greatest at the corner, or else at a clamped end
            places = (self.corner, 0.0) if site.is_held else (self.corner,)
            sides: list[Forces] = [(site.forces[0], {}, one) for at in places for one in self._moments(at)]
            yield from section_modes(self, "own", "notched", sides)

    def _moments(self, place: float) -> list[Linear]:
        """Those that the notched section is checked for, `place` mm from the end."""
        return [self.site.moment_at(place)]

    def refusals(self) -> Iterator[str]:
        if self.site.reaction is None:
            yield _("there is no support at this end: add one, or choose another kind of joint")
        if self.joint.notch >= self.site.own.depth:
            message = N_("its notch cuts through a beam {depth:g} mm deep: make it shallower")
            yield _(message, depth=self.site.own.depth)

    def doubts(self) -> Iterator[str]:
        if self.site.own.depth / 2 < self.joint.notch:
            yield _("the notch takes more than half of the depth, which is beyond what (6.62) was tested on")
        if self.joint.screws and not self.joint.notch:
            yield _("it has no notch, so its screws are not counted")
        yield from crowding(self.joint.screws, self.site.own.width, 1)

    def _notch(self, state: JointState) -> Capacity:
        """The cut and the edge of the rot are each a corner from which the beam may split."""
        wood, joint, site = state.own, self.joint, self.site
        net = net_section(wood, site.cuts.get("own") or Cut(bottom_notch=joint.notch))
        state.sound("b", net.web, wood.width, _("the timber's width"))
        depth = state.sound("h", left(wood.depth - wood.loss.top), wood.depth, _("its depth"))
        state.sound("hef", net.depth, wood.depth, _("its depth over the notch"))
        state.note("kcr·fv", wood.fv)
        kv = self._corner_factor(
            state if joint.notch else state.unwritten, 1, depth, joint.notch, self.corner
        )
        factors = ["kv,1" if joint.notch else "1"]
        # Screws hold the crack shut, up to twice what opened it.
        if joint.notch and (screws := fitting(joint.screws, site.own.width, 1)):
            shorter = np.minimum(joint.notch - wood.loss.bottom, net.depth)
            held = axial_capacity(state, screws, left(np.minimum(shorter, screws.thread)), wood.density)
            share = state.note("η", opening_share(1 - joint.notch / depth), "", "= 1 − 3·α1² + 2·α1³")
            screwed = held / (1.3 * share) / (wood.fv * net.web * net.depth / 1.5)
            state.note("ks", screwed, "", "= Fax/(1.3·η)/(kcr·fv·b·hef/1.5)")
            kv, factors = np.minimum(clamp(screwed, kv, 2 * kv), 1.0), ["1", "max(kv,1, ks)", "2·kv,1"]
        if site.rot_reach is not None:
            kv = np.minimum(kv, self._corner_factor(state, 2, depth, wood.loss.bottom, site.rot_reach))
            factors.append("kv,2")
        state.note("kv", kv, "", f"= min({', '.join(factors)})" if factors[1:] else f"= {factors[0]}")
        return Capacity(shear=kv * wood.fv * net.web * net.depth / 1.5e3)

    def _corner_factor(self, state: JointState, at: int, depth: Value, lost: Value, corner: float) -> Value:
        """(6.62). `at` is 1 for the cut, and 2 for the rot."""
        what, slope = (_("notch"), self.joint.slope) if at == 1 else (_("rot"), 0.0)
        share, is_glulam = clamp(1 - lost / depth, 1e-6, 1 - 1e-12), self.site.own.is_glulam
        state.note(f"α{at}", share, "", _("the share of h that the {what} leaves", what=what))
        state.note(f"x{at}", corner, "mm", _("from the reaction to the {what}'s corner", what=what))
        top = f"{6.5 if is_glulam else 5:g}·(1 + 1.1·{slope:g}^1.5/√(h))"
        formula = f"= min(1, {top}/(√(h)·(√(α#·(1 − α#)) + 0.8·x#/h·√(1/α# − α#²))))".replace("#", str(at))
        return state.note(f"kv,{at}", notch_factor(depth, lost, corner, slope, is_glulam), "", formula)
