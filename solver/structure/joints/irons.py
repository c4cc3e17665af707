"""Iron straps and oak pegs, which hold a carpentry joint when it is pulled."""

import math
from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from solver.language import N_, _
from solver.project.joints.carpentry import Iron, Peg
from solver.project.joints.corrosion import Rusting
from solver.project.joints.dowel import Dowel
from solver.structure.arithmetic import Value
from solver.structure.joints import johansen
from solver.structure.joints.contact import SPREAD, end_bearing
from solver.structure.joints.cuts import THROUGH, Cut
from solver.structure.joints.dowels import Dowels
from solver.structure.joints.mechanics import (
    BOTH,
    HINGE,
    OTHER,
    OWN,
    Capacity,
    JointMode,
    JointState,
    Mechanics,
    Quantities,
    Role,
    Stiffness,
    as_forces,
    left,
)
from solver.structure.joints.net import section_modes
from solver.structure.joints.screws import (
    crowding,
    fitting,
    screw_quantities,
    splitting_force,
    splitting_formula,
)
from solver.structure.response import combined

FLATTEST_TENON = 20.0  # degrees
MOVED = N_("the forces that its movement has put into the frame: give its member a misfit for those")

_HOLE_CLEARANCE = 1.0  # mm
_PEG_SOFTNESS = 0.5  # its slip modulus over a steel dowel's: an estimate
_SHEAR_PER_PULL = 10.0  # a pushed tenon splits nothing; a pulled one counts the shear up to this many pulls


class Irons(Mechanics[Iron]):
    """The two bars and their bolts."""

    @cached_property
    def bolts(self) -> Dowels:
        iron = self.joint
        same = {"d": iron.d, "fu": iron.fu, "corrosion": iron.corrosion}
        layout = {"steel": "outer", "plate": iron.thickness, "per_row": iron.bolts, "a1": iron.spacing}
        return Dowels(Dowel.model_validate({"kind": "dowel", "fastener": "bolt"} | same | layout), self.site)

    @property
    def length(self) -> float:
        return self.bolts.length

    def quantities(self) -> Quantities:
        return self.bolts.quantities() | {"fy": ("MPa", self.joint.fy)}

    def cuts(self) -> dict[Role, Cut]:
        return self.bolts.cuts()

    def modes(self) -> list[JointMode]:
        site, own, bolts = self.site, self.bolts.joint.own, self.bolts.fastener_mode()
        pull, at_last_bolt = as_forces(site.forces[0]), (*site.forces[:2], site.moment_at(self.length))
        in_bars, in_bolts = "RN = 2·t·(b − d0)·fy", bolts.formula.split(";")[0]

        def pulled(state: JointState) -> Capacity:
            return Capacity(bolts.capacity(state).tension)

        return [
            JointMode(N_("strap"), "EN 1993-1-1 6.2.3", in_bars, pull, self._bars, rusts=True, is_steel=True),
            JointMode(N_("strap's bolts"), bolts.clause, in_bolts, pull, pulled, bolts.timbers, rusts=True),
            *section_modes(self, "own", "own", [at_last_bolt], partial(self.bolts.net_cut, own)),
            *self.bolts.block_modes(own),
        ]

    def refusals(self) -> Iterator[str]:
        return self.bolts.refusals()

    def doubts(self) -> Iterator[str]:
        return self.bolts.doubts()

    def _bars(self, state: JointState) -> Capacity:
        """Rust works on both faces, both edges and in the hole."""
        iron = self.joint
        thickness = state.sound("t", state.rusted(iron.thickness), iron.thickness, _("each bar's thickness"))
        width = left(iron.width - iron.d - _HOLE_CLEARANCE - 4 * state.rust)
        state.sound("b − d0", width, iron.width, _("its width, less the hole and rust"))
        return Capacity(2e-3 * thickness * width * state.note("fy", state.values["fy"]))


class Straps(Irons, kind="strap"):
    """A stirrup."""

    def modes(self) -> list[JointMode]:
        return [*self.pulled_modes(), end_bearing(self.site, N_("end bearing"))]

    def pulled_modes(self) -> list[JointMode]:
        pull, formula = as_forces(self.site.forces[0]), "RN = b·lef·fc,90/sin(γ)"
        seat = JointMode(N_("bearing under the strap"), "EN 1995-1-1 6.1.5", formula, pull, self._seat, OTHER)
        return [*super().modes(), seat] if self._wraps else super().modes()

    def unchecked(self) -> Iterator[str]:
        if self._wraps:
            yield _("the iron's bending under the other timber, or sliding across the butt joint")
        else:
            yield _("the strap's hold at its far end, or sliding across the butt joint")

    @property
    def _wraps(self) -> bool:
        return self.site.other is not None and self.site.angle >= FLATTEST_TENON

    def _seat(self, state: JointState) -> Capacity:
        """The stirrup presses on the other timber's far face."""
        wood, bar = state.other, self.joint.width
        width = state.sound("b", wood.underside, wood.width, _("the other timber's width"))
        length = bar + min(bar, SPREAD) * (1 + self.site.other_runs_on)
        state.note("lef", length, "mm", _("the bar's {bar:g} mm, and the spread beside it", bar=bar))
        state.note("fc,90", wood.fc90)
        state.note("γ", self.site.angle)
        return Capacity(width * wood.fc90 * (1e-3 * length / self.site.sin))

    def stiffness(self, state: JointState) -> Stiffness:
        return Stiffness(getattr(self.joint, "slip", None) or self.bolts.stiffness(state).along, None, HINGE)


class Pegs(Mechanics[Peg], kind="peg"):
    @cached_property
    def stirrup(self) -> Straps | None:
        return Straps(self.joint.strap, self.site) if self.joint.strap else None

    @property
    def corrosion(self) -> Rusting | None:
        return self.stirrup.corrosion if self.stirrup else None

    @property
    def length(self) -> float:
        return self.stirrup.length if self.stirrup else 0.0

    @property
    def has_slipped(self) -> bool:
        return bool(self.joint.drawn)

    def quantities(self) -> Quantities:
        if self.stirrup:
            return self.stirrup.quantities()
        pegs: Quantities = {N_("peg fv"): ("MPa", self.joint.fv), N_("peg fm"): ("MPa", self.joint.fm)}
        return pegs | screw_quantities(self.joint.screws)

    def cuts(self) -> dict[Role, Cut]:
        """The mortise is as deep as the tenon is long."""
        joint, depth = self.joint, self.site.piece("other").depth
        length, hole = joint.edge + joint.relish, depth / 2 - joint.edge
        holes, reach = ((hole - joint.d / 2, hole + joint.d / 2),), length if length < depth else THROUGH
        bolts = self.stirrup.cuts() if self.stirrup else {}
        return {"other": Cut(mortise=joint.tenon, from_top=reach, holes=(holes,)), **bolts}

    def modes(self) -> list[JointMode]:
        """Pegs break before a strap yields, so with a strap they count for nothing."""
        site, in_shear, sliding = self.site, "RV = A·kcr·fv/1.5", as_forces(shear=self.site.forces[1])
        return [
            *(self.stirrup.pulled_modes() if self.stirrup else self._pulled_modes()),
            JointMode(N_("tenon in shear"), "EN 1995-1-1 6.1.7", in_shear, sliding, self._sliding, OWN),
            JointMode(N_("tenon's edge"), "EN 1995-1-1 6.1.5", "RV = t·l·fc,90", sliding, self._edge, OWN),
            end_bearing(site, N_("shoulder"), self.joint.tenon),
            *(() if self.stirrup else self._splitting_modes()),
            *section_modes(self, "other", "mortised"),
        ]

    def _pulled_modes(self) -> list[JointMode]:
        """Of the pegs and the tenon."""
        pull, kd = as_forces(self.site.forces[0]), "kd·" if self.has_slipped else ""
        no_clause = _("no clause: shear across the peg")
        return [
            JointMode(N_("peg shear"), no_clause, f"RN = {kd}2·n·fv·π·d²/4", pull, self._shear),
            JointMode(
                N_("peg bending"), "EN 1995-1-1 8.2.2", f"RN = {kd}2·n·Fv,R", pull, self._bending, BOTH
            ),
            JointMode(N_("relish"), "EN 1995-1-1 6.1.7", "RN = 2·n·t·l·kcr·fv", pull, self._relish, OWN),
            JointMode(N_("tenon in tension"), "EN 1995-1-1 6.1.2", "RN = Anet·ft,0", pull, self._net, OWN),
        ]

    def _splitting_modes(self) -> Iterator[JointMode]:
        """Of the cheeks: by the pull, and by (8.2) and (8.3) on each side of the node."""
        site, clause, formula = self.site, "EN 1995-1-1 8.1.4", f"RN = {splitting_formula(self.joint.screws)}"
        # Struts or a wall at the node take the pull out of the frame's shear, but not out of the timber.
        name, pull = N_("splitting of the other timber"), as_forces(site.forces[0])
        yield JointMode(name, clause, f"{formula}/(share·sin(γ))", pull, self._splitting, OTHER)
        acts = _("the shear beside the mortise, while the tenon is pulled")
        name, ceiling = N_("splitting by the larger shear"), combined((_SHEAR_PER_PULL, site.forces[0]))
        for _n, shear, _m in site.other_forces if site.to_ends else ():  # alone, it has no shear but its pull
            yield JointMode(
                name, clause, formula, as_forces(shear), self._cheeks, OTHER, ceiling=ceiling, acts=acts
            )

    def stiffness(self, state: JointState) -> Stiffness:
        if self.stirrup:
            return Stiffness(self.joint.slip or self.stirrup.bolts.stiffness(state).along, None, HINGE)
        each = johansen.slip_modulus(np.sqrt(state.own.density * state.other.density), self.joint.d)
        return Stiffness(self.joint.slip or 2e-3 * _PEG_SOFTNESS * self.joint.pegs * each, None, HINGE)

    def sources(self, state: JointState) -> Iterator[str]:
        if self.stirrup:
            return
        usual = all(getattr(self.joint, key) == Peg.model_fields[key].default for key in ("fv", "fm"))
        yield _("EN 1995-1-1 has no rule for wooden pegs: they bend as dowels do in (8.7), or shear across.")
        if usual:
            yield _(
                "Their strengths are Kingpost's assumption for oak. They are unconfirmed, and not tested "
                "here."
            )
        if not self.joint.slip:
            yield _(
                "The slip modulus of pegs is Kingpost's own estimate: {share:g} of a steel dowel's "
                "ρm^1.5·d/23 (Table 7.1), for each peg and plane.",
                share=_PEG_SOFTNESS,
            )

    def refusals(self) -> Iterator[str]:
        joint, own, other = self.joint, self.site.own, self.site.other
        if other is None:
            yield _("no other timber meets this end to take the mortise: choose another end or kind")
            return
        if self.site.angle < FLATTEST_TENON:
            message = N_("the timbers meet at {angle:.0f}°, too flat for a mortise: choose another kind")
            yield _(message, angle=self.site.angle)
        if joint.tenon >= min(own.width, other.width):
            message = N_("a tenon of {tenon:g} mm leaves no shoulders or cheeks: make it thinner")
            yield _(message, tenon=joint.tenon)
        if joint.pegs * joint.d >= own.depth:
            message = N_("the pegs are wider than the tenon's {depth:g} mm: use fewer or thinner ones")
            yield _(message, depth=own.depth)
        if joint.edge + joint.d / 2 >= other.depth:
            message = N_("the pegs miss a timber that is {depth:g} mm deep: move them nearer to the shoulder")
            yield _(message, depth=other.depth)
        yield from self.stirrup.refusals() if self.stirrup else ()

    def doubts(self) -> Iterator[str]:
        joint = self.joint
        if self.stirrup:
            yield from self.stirrup.doubts()
            return
        yield from crowding(joint.screws, self.site.piece("other").width, 2)
        if joint.drawn:
            message = N_(
                "the tenon is drawn by {drawn:g} mm, so its pegs or relish have yielded: they are taken to "
                "keep {share:.0%} of their strength. Draw a peg and look"
            )
            yield _(message, drawn=joint.drawn, share=max(1 - 2 * joint.drawn / joint.d, 0))
        distances = {_("the relish"): joint.relish, _("the distance from the shoulder"): joint.edge}
        for what, distance in distances.items():
            if distance < 2 * joint.d:
                message = N_("{what} is {distance:g} mm, less than the usual two diameters")
                yield _(message, what=what, distance=distance)
        if self.site.own.depth < (2.5 * joint.pegs + 0.5) * joint.d:
            yield _("the pegs stand closer than 2.5 diameters to each other, or 1.5 to the tenon's edge")
        if (other := self.site.other) is None:
            return
        if (far := other.depth - joint.edge) < 1.5 * joint.d:
            message = N_("the pegs are {far:g} mm from the far edge of '{name}', less than 1.5 diameters")
            yield _(message, far=far, name=other.name)
        half = self.site.own.depth / (2 * self.site.sin)
        for end in self.site.to_ends or ():
            if end and end - half < 2 * joint.d:
                message = N_(
                    "the end distance in '{name}', as drawn, is {beyond:.0f} mm beyond the mortise, less "
                    "than the {least:g} mm of two diameters"
                )
                yield _(message, name=other.name, beyond=max(end - half, 0), least=2 * joint.d)

    def unchecked(self) -> Iterator[str]:
        if self.stirrup:
            yield _("the iron's bending under the other timber")
        if self.has_slipped:
            yield _(MOVED)
        if self.site.to_ends and not all(self.site.to_ends):
            yield _("the timber between the mortise and the other timber's end, which may shear out")

    def _tenon(self, state: JointState, symbol: str = "t") -> Value:
        """Water lies in a mortise, so the tenon rots as the member's faces do."""
        whole = self.joint.tenon
        return state.sound(symbol, left(whole - state.own.lost_width), whole, _("the tenon's thickness"))

    def _cheek(self, state: JointState) -> Value:
        solid = state.other.width - np.maximum(self.joint.tenon, state.other.loss.core_width)
        return left(solid / 2 - state.other.lost_side)

    def _pegs(self, state: JointState) -> tuple[int, float]:
        """Their number and diameter."""
        count = state.note("n", self.joint.pegs, "", _("pegs"))
        return count, state.note("d", self.joint.d, "mm", _("their diameter"))

    def _kept(self, state: JointState) -> Value:
        """The share of their strength that drawn pegs keep: none at half a diameter."""
        if not self.joint.drawn:
            return 1.0
        drawn = state.note("s", self.joint.drawn * state.found, "mm", _("drawn"))
        return state.note(
            "kd", np.maximum(1 - 2 * drawn / self.joint.d, 1e-4), "", "= max(1 − 2·s/d, 0.0001)"
        )

    def _net_area(self, state: JointState, symbol: str) -> Value:
        (count, d), thickness = self._pegs(state), self._tenon(state)
        depth = state.sound("h", state.own.outer_depth, state.own.depth, _("its depth"))
        return state.note(symbol, thickness * left(depth - count * d), "mm²", "= t·(h − n·d)")

    def _shear(self, state: JointState) -> Capacity:
        (count, d), kept = self._pegs(state), self._kept(state)
        fv = state.note("fv", state.values["peg fv"], "MPa", _("of a peg, across its grain"))
        return Capacity(2e-3 * count * math.pi / 4 * d**2 * fv * kept)

    def _bending(self, state: JointState) -> Capacity:
        site, (count, d), kept = self.site, self._pegs(state), self._kept(state)
        fh1 = johansen.noted_embedment(state, 1, state.other.density, d, site.angle, site.piece("other").wood)
        fh2 = johansen.noted_embedment(state, 2, state.own.density, d, 0.0, site.own.wood)
        johansen.note_ratio(state, fh1, fh2)
        t1 = state.sound(
            "t1", self._cheek(state), (state.other.width - self.joint.tenon) / 2, _("each cheek")
        )
        t2 = self._tenon(state, "t2")
        fm = state.note("fm", state.values["peg fm"], "MPa", _("of a peg"))
        moment = state.note("My", fm * (math.pi * d**3 / 32), "N·mm", "= fm·π·d³/32")
        modes = johansen.noted_modes(state, johansen.double_shear(fh1, fh2, t1, t2, d, moment))
        plane = state.note("Fv,R", johansen.weakest(modes), "N", f"= {johansen.least_of(modes)}")
        return Capacity(2e-3 * count * plane * kept)

    def _relish(self, state: JointState) -> Capacity:
        wood, joint, whole = state.own, self.joint, self.joint.relish - self.joint.d / 2
        count, thickness = state.note("n", joint.pegs, "", _("pegs")), self._tenon(state)
        length = left(whole - wood.lost_length - joint.drawn * state.found)
        state.sound("l", length, whole, _("from the hole to the tenon's end"))
        return Capacity(2e-3 * count * thickness * length * state.note("kcr·fv", wood.fv))

    def _net(self, state: JointState) -> Capacity:
        return Capacity(1e-3 * self._net_area(state, "Anet") * state.note("ft,0", state.own.ft0))

    def _sliding(self, state: JointState) -> Capacity:
        return Capacity(shear=self._net_area(state, "A") * state.note("kcr·fv", state.own.fv) / 1.5e3)

    def _edge(self, state: JointState) -> Capacity:
        """The member's shear force presses the tenon against the end of the mortise."""
        wood, thickness = state.own, self._tenon(state)
        whole = min(self.joint.edge + self.joint.relish, self.site.piece("other").depth)
        length = left(whole - wood.lost_length - self.joint.drawn * state.found)
        state.sound("l", length, whole, _("its length in the mortise"))
        return Capacity(shear=1e-3 * thickness * length * state.note("fc,90", wood.fc90))

    def _cheeks(self, state: JointState) -> Capacity:
        screws = fitting(self.joint.screws, self.site.piece("other").width, 2)
        return Capacity(splitting_force(state, state.other, 2 * self._cheek(state), self.joint.edge, screws))

    def _splitting(self, state: JointState) -> Capacity:
        """Where the other timber runs on, each side of the mortise takes half."""
        force, share = self._cheeks(state).tension, state.note("share", self.site.pulled_share)
        state.note("γ", self.site.angle)
        return Capacity(force / (share * self.site.sin))
