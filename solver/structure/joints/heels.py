"""Bolts or screws through the heel of a step. Either can carry the thrust once the notch has failed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.language import N_, _, ngettext
from solver.project.joints.reinforcement import HeelBolts, Screws
from solver.structure.arithmetic import Value
from solver.structure.joints import johansen
from solver.structure.joints.contact import shared_width, solid_width
from solver.structure.joints.mechanics import (
    BOTH,
    Capacity,
    JointMode,
    JointSite,
    JointState,
    as_forces,
    left,
)
from solver.structure.joints.screws import ALONG, CORE, abreast, axial_capacity
from solver.structure.response import combined

FRICTION = 0.25  # under the screws' own clamping, and no other

_BOLT_SPACING = 5.0  # diameters, Table 8.4
_STEEPEST = 60.0  # degrees; beyond it the screws lie within 30° of the tie's grain


@dataclass(frozen=True)
class _Steel:
    site: JointSite
    notch: float  # the deepest

    @property
    def seat(self) -> float:
        return self.site.own.depth / self.site.sin

    @property
    def under(self) -> float:
        """The tie's depth below the notch."""
        return self.site.piece("other").depth - self.notch

    @property
    def width(self) -> float:
        return min(self.site.own.width, self.site.piece("other").width)

    def _sound_share(self, state: JointState) -> Value:
        share = left(solid_width(state)) / state.narrower
        return state.note("kb", share, "", _("the share of the width that is sound in both timbers"))


@dataclass(frozen=True)
class HeelScrews(_Steel):
    """Square to the member's back, so that its sliding pulls them."""

    screws: Screws

    @property
    def abreast(self) -> int:
        return min(max(abreast(self.screws, self.width), 1), self.screws.count)

    @property
    def holes(self) -> float:
        """What they take from the tie's width."""
        return self.abreast * CORE * self.screws.d

    def crossings(self) -> list[float]:
        """Where each file of them enters the tie, from the toe."""
        first, step = self.screws.thread / self.site.sin, ALONG * self.screws.d / self.site.cos
        return [first + index * step for index in range(math.ceil(self.screws.count / self.abreast))]

    def thrust(self, state: JointState) -> Value:
        """In N along the tie."""
        own, tie, site, whole = state.own, state.other, self.site, self.screws.thread
        below = np.minimum(whole - tie.loss.top / site.cos, (self.under - tie.loss.bottom) / site.cos)
        thread = left(np.minimum(whole - own.loss.top - own.loss.bottom, below))
        force = axial_capacity(
            state, self.screws, thread, np.minimum(own.density, tie.density), 90 - site.angle
        )
        force = self._sound_share(state) * force * (site.sin + FRICTION * site.cos)
        return state.note("Rs", force, "N", f"= kb·Fax·(sin(γ) + {FRICTION}·cos(γ))")

    def modes(self) -> list[JointMode]:
        site = self.site
        clamping = site.cos / (site.sin + FRICTION * site.cos)
        pressing = as_forces(combined((1.0, site.along(site.angle - 90)), (clamping, site.along(site.angle))))
        acts = _(
            "square to the tie, with {clamping:.3g} of the thrust for the screws' clamping", clamping=clamping
        )
        return [
            JointMode(
                N_("seat"), "EN 1995-1-1 6.1.5", "RN = b·l·fc,90", pressing, self._seat, BOTH, acts=acts
            )
        ]

    def refusals(self) -> Iterator[str]:
        if self.screws.thread >= (depth := self.site.own.depth):
            yield _("a member {depth:g} mm deep has no room for the screws' thread: shorten it", depth=depth)

    def doubts(self) -> Iterator[str]:
        room = abreast(self.screws, self.width) * sum(place <= self.seat for place in self.crossings())
        if room < self.screws.count:
            yield ngettext(
                "only {count} screw fits into the seat at the spacings of Table 8.6",
                "only {count} screws fit into the seat at the spacings of Table 8.6",
                room,
            )
        if self.site.angle > _STEEPEST:
            yield _("the screws lie within 30° of the tie's grain, for which (8.38) is not stated")

    def _seat(self, state: JointState) -> Capacity:
        own, tie = state.own, state.other
        width = left(shared_width(own, tie) - np.maximum(tie.loss.core_width, tie.waney("top")))
        state.sound("b", width, self.width, _("the width in contact"))
        length = own.outer_depth / self.site.sin
        state.sound("l", length, self.seat, _("the member's depth over sin γ"))
        strength = state.note("fc,90", np.minimum(tie.fc90, own.compression_at(90 - self.site.angle)))
        return Capacity(compression=1e-3 * width * length * strength)


@dataclass(frozen=True)
class ThroughBolts(_Steel):
    """Their washers take what lifts, so no rope effect is counted."""

    bolts: HeelBolts

    @property
    def holes(self) -> float:
        return self.bolts.d + 1

    def crossings(self) -> list[float]:
        step, count = _BOLT_SPACING * self.bolts.d, self.bolts.count
        return [self.seat / 2 + (index - (count - 1) / 2) * step for index in range(count)]

    def thrust(self, state: JointState) -> Value:
        own, tie, bolts, site = state.own, state.other, self.bolts, self.site
        d, fu = self._diameter(state), state.note("fu", state.values["fu"])
        moment = state.note("My", johansen.yield_moment(fu, d), "N·mm", "= 0.3·fu·d^2.6")
        fh1 = johansen.noted_embedment(state, 1, own.density, d, site.angle, site.own.wood)
        fh2 = johansen.noted_embedment(state, 2, tie.density, d, 0.0, site.piece("other").wood)
        johansen.note_ratio(state, fh1, fh2)
        above = self.crossings()[0] * site.sin / site.cos
        t1 = left(above - (own.loss.top + own.loss.bottom) / site.cos)
        t2 = left(self.under - left(tie.loss.top - self.notch) - tie.loss.bottom)
        state.sound("t1", t1, above, _("the member over the first bolt"))
        state.sound("t2", t2, self.under, _("the tie under the notch"))
        modes = johansen.noted_modes(state, johansen.single_shear(fh1, fh2, t1, t2, d, moment))
        number = johansen.effective_number(bolts.count, _BOLT_SPACING * bolts.d, bolts.d)
        state.note("nef", number, "", _("of {count} in a row, (8.34)", count=bolts.count))
        force = self._sound_share(state) * number * johansen.weakest(modes)
        return state.note("Rs", force, "N", f"= kb·nef·{johansen.least_of(modes)}")

    def modes(self) -> list[JointMode]:
        site, washers = self.site, "RN = kb·n·min(3·fc,90·Aw, 0.9·fu·As)"

        def sheared(state: JointState) -> Capacity:
            state.note("γ", site.angle)
            return Capacity(1e-3 * self.thrust(state))

        return [
            JointMode(
                name, clause, formula, as_forces(site.along(turn)), capacity, BOTH, rusts=True, turn=turn
            )
            for name, clause, formula, capacity, turn in (
                (N_("heel bolts in shear"), "EN 1995-1-1 8.2.2", "RN = Rs", sheared, site.angle),
                (N_("heel bolts in tension"), "EN 1995-1-1 8.5.2", washers, self._lifted, site.angle - 90),
            )
        ]

    def refusals(self) -> Iterator[str]:
        if self.crossings()[0] <= self.bolts.d or self.holes >= self.width:
            yield _(
                "the bolts do not fit into a seat {seat:.0f} mm long: use fewer or thinner ones",
                seat=self.seat,
            )

    def doubts(self) -> Iterator[str]:
        if self.width < 6 * self.bolts.d or self.crossings()[0] < 7 * self.bolts.d:
            yield _("the bolts stand nearer than 3 diameters to a side, or than 7 to the toe")
        if self.bolts.washer > self.width:
            yield _("the washers are wider than the timber, and only what bears on it counts")

    def _diameter(self, state: JointState) -> Value:
        return state.sound("d", state.rusted(self.bolts.d), self.bolts.d, _("the bolt"))

    def _lifted(self, state: JointState) -> Capacity:
        count, d = state.note("n", self.bolts.count, "", _("bolts")), self._diameter(state)
        area = johansen.washer_area(state, min(self.bolts.washer, self.width), self.bolts.d)
        thread = johansen.THREAD_AREA * math.pi / 4 * d**2
        state.note("As", thread, "mm²", f"= {johansen.THREAD_AREA}·π·d²/4")
        fc90 = state.note("fc,90", np.minimum(state.own.fc90, state.other.fc90))
        each = np.minimum(3 * fc90 * area, 0.9 * state.note("fu", state.values["fu"]) * thread)
        return Capacity(1e-3 * count * self._sound_share(state) * each)
