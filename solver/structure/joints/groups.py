"""What a group of fasteners carries, and each timber's net section, splitting and block shear."""

import math
from collections.abc import Iterator
from functools import cached_property, partial, reduce
from typing import ClassVar, NamedTuple

import numpy as np

from solver.language import N_, _
from solver.project.joints.dowel import Wood
from solver.project.joints.reinforcement import Screws
from solver.structure.arithmetic import Value
from solver.structure.joints import johansen
from solver.structure.joints.mechanics import (
    HINGE,
    Capacity,
    Forces,
    JointMode,
    JointState,
    Quantities,
    Stiffness,
    Timber,
    as_forces,
    left,
)
from solver.structure.joints.net import section_modes
from solver.structure.joints.pattern import G, Pattern
from solver.structure.joints.plates import SteelPlates
from solver.structure.joints.screws import fitting, screw_quantities, splitting_force, splitting_formula
from solver.structure.response import combined

_FARTHEST_END = 1000.0  # mm; no block tears out over more
_FC90_PER_DENSITY = 0.008  # JCSS
_FASTENERS = "RN = rows·planes·ke·Frow; RV = RN/k90; RM = RV·Σr²/(nf·rmax)"


class Rope(NamedTuple):
    """A fastener's withdrawal capacity in N, and the most that it may add to a mode, as a share (8.2.2)."""

    force: Value
    share: float


class Groups(Pattern[G]):
    """By the rules for dowels and bolts, which others override. A timber is 0 for t1 and 1 for t2."""

    clause: ClassVar[str] = ""

    @property
    def shank(self) -> float:
        """The diameter that bends and bears."""
        return self.d

    @property
    def crossed(self) -> int:
        """The shear planes of one fastener."""
        return self.joint.planes

    @property
    def moment_factor(self) -> float:
        return 0.3

    @property
    def k90(self) -> float:
        """Turning the force lowers the embedment strength, and so the capacity, by this at most."""
        return float(max(1.0, *(johansen.k90(self.shank, self._wood(at)) for at in self.joint.timbers)))

    def unit_slip(self, density: Value) -> Value:
        """Kser of Table 7.1 in N/mm, at a mean `density` in kg/m³."""
        return johansen.slip_modulus(density, self.shank)

    @cached_property
    def plates(self) -> SteelPlates | None:
        depth = self.joint.plate_depth if self.joint.steel != "none" else None
        return SteelPlates(self, depth, max(self.site.free, self.spacing("a3"))) if depth else None

    @property
    def effective_number(self) -> float:
        """Of one row of dowels or bolts."""
        return johansen.effective_number(self.joint.per_row, self.spacing("a1"), self.d, self.flattest)

    def counted(self, state: JointState) -> Value:
        """nef of one row."""
        if self.joint.per_row == 1:
            return state.note("nef", self.effective_number, "", _("one in each row"))
        state.note("n", self.joint.per_row, "", _("in each row"))
        state.note("a1", self.spacing("a1"), "mm")
        along = f"min(n, n^0.9·(a1/(13·{self.d:g}))^0.25)"
        turned = _("between {along} and n, at {angle:.0f}° of 90°", along=along, angle=self.flattest)
        return state.note("nef", self.effective_number, "", turned if self.flattest else f"= {along}")

    @property
    def forces(self) -> Forces:
        """Those that the fasteners carry."""
        axial, shear, moment = self.site.forces
        return axial, shear, moment if self.is_clamped else {}

    @property
    def is_clamped(self) -> bool:
        return self.site.is_held and self.carries_moment

    def quantities(self) -> Quantities:
        joint = self.joint
        sizes = {key: ("mm", size) for key in ("t1", "t2", "d") if (size := getattr(joint, key)) is not None}
        timbers, both = joint.timbers, joint.densities
        densities = {f"density {at + 1}": ("kg/m³", both[at]) for at in timbers} if both else {}
        plates = {"fy": ("MPa", joint.fy)} if self.plates else {}
        return sizes | {"fu": ("MPa", joint.fu)} | densities | plates | screw_quantities(joint.screws)

    def modes(self) -> list[JointMode]:
        modes = [self.fastener_mode(), *(self.plates.modes() if self.plates else ())]
        for timber in () if self.site.is_bare else self.drawn_timbers:
            role = self.role(timber)
            sides = [self.forces] if role == "own" else []
            modes += section_modes(self, role, role, sides, partial(self.net_cut, timber))
            modes += self._splitting_modes(timber) + self.block_modes(timber)
        return modes

    def fastener_mode(self) -> JointMode:
        usual = "EN 1995-1-1 8.2.2, 8.5.1" if self.joint.steel == "none" else "EN 1995-1-1 8.2.3, 8.5.1"
        name, clause, roles = N_("fasteners"), self.clause or usual, tuple(map(self.role, self.joint.timbers))
        return JointMode(
            name, clause, _FASTENERS, self.forces, self._capacity, roles, rusts=True, alternates=True
        )

    def block_modes(self, timber: int) -> list[JointMode]:
        """One for each end of this timber that the group may be drawn out of."""
        site, role = self.site, self.role(timber)
        if role == "own":
            name, ends = N_("block shear"), [(site.forces[0], self.spacing("a3"))]
        else:
            name, ends = N_("block shear of the other timber"), []
            for sign, distance in zip((-1.0, 1.0), self._end_distances(timber), strict=True):
                if distance < _FARTHEST_END:
                    ends.append((combined((sign, site.along(site.angle))), distance))
        acts = _("the pull along the other timber") if role == "other" else ""
        clause, formula = "EN 1995-1-1 Annex A", "RN = max(1.5·Anet,t·ft,0, 0.7·Anet,v·fv)"
        return [
            JointMode(
                name, clause, formula, as_forces(pull), partial(self._block, timber, end), (role,), acts=acts
            )
            for pull, end in ends
            if self.count > 1 or end < self.least["a3"] - 0.5
        ]

    def diameter(self, state: JointState) -> Value:
        d = state.values["d"] * (self.shank / self.d)
        return state.rusted(d) if self.joint.corrosion else d

    def embedment(self, state: JointState, timber: int, d: Value) -> Value:
        """The embedment strength fh of that timber in MPa, under a fastener of `d` mm."""
        density, angle = self.density(state, timber), self.angles[timber]
        return johansen.noted_embedment(state, timber + 1, density, d, angle, self._wood(timber))

    def letters(self, state: JointState) -> list[johansen.Modes]:
        """The modes of one plane in N, without rope effect: one group, or a thin and a thick plate's."""
        joint, fh, t = self.joint, [], []
        meaning = _("the fastener") if self.shank == self.d else _("1.1 times the screw's core")
        d = state.sound("d", self.diameter(state), self.shank, meaning)
        fu = state.note("fu", state.values["fu"])
        for at in joint.timbers:
            fh.append(self.embedment(state, at, d))
            t.append(self.noted_thickness(state, at))
        if joint.yield_moment == "blass":
            moment, bend = johansen.blass_moment(fh[0], fh[1], t[0], d, fu)
            state.note(_("bending angle"), bend, "°")
            state.note("My", moment, "N·mm", _("at that angle, after Blass"))
        else:
            moment = johansen.yield_moment(fu, d) * (self.moment_factor / 0.3)
            state.note("My", moment, "N·mm", f"= {self.moment_factor}·fu·d^2.6")
        if joint.steel == "none":
            johansen.note_ratio(state, *fh)
            modes = johansen.double_shear if self.crossed == 2 else johansen.single_shear
            return [johansen.noted_modes(state, modes(fh[0], fh[1], t[0], t[1], d, moment))]
        if joint.steel == "central":
            groups = [johansen.central_plate(fh[0], t[0], d, moment)]
        else:
            groups = list(johansen.outer_plates(fh[0], t[0], d, moment, self.crossed))
        return [johansen.noted_modes(state, group, joint.own + 1) for group in groups]

    def noted_thickness(self, state: JointState, timber: int) -> Value:
        whole, reach, name = self.drawn_thickness(timber), self.reach(timber), self.piece(timber).name
        meaning = _("the point's penetration") if reach < whole else _("the timber's thickness")
        meaning += f" ({name})" if name else ""
        return state.sound(f"t{timber + 1}", self.embedded(state, timber), min(whole, reach), meaning)

    def slip_modulus(self, state: JointState) -> Value:
        """In kN/mm, for one fastener in one plane."""
        densities = [self.density(state, timber) for timber in self.joint.timbers]
        if self.joint.steel != "none":
            return 2e-3 * self.unit_slip(densities[0])
        return 1e-3 * self.unit_slip(np.sqrt(densities[0] * densities[1]))

    def stiffness(self, state: JointState) -> Stiffness:
        whole = self.joint.slip or self.slip_modulus(state) * (self.joint.planes * self.count)
        turning = whole * (1e-3 * self.polar_moment / self.count) if self.carries_moment else HINGE
        return Stiffness(whole, whole, turning)

    def refusals(self) -> Iterator[str]:
        yield from self.plates.refusals() if self.plates else ()
        yield from super().refusals()

    def unchecked(self) -> Iterator[str]:
        site = self.site
        if self.plates:
            yield _("block tearing of the steel plates, or what they are fixed to")
        elif self.joint.steel != "none":
            yield _("the steel plates themselves, or what they are fixed to (8.2.3)")
        elif site.other is None:
            yield _("the piece that it is fixed to, which is not drawn")
        elif site.to_ends and not all(site.to_ends):
            message = N_(
                "the end distance in the other timber, which is drawn to end at the node and is taken to run "
                "on {least:.0f} mm past the fasteners (Tables 8.4, 8.5)"
            )
            yield _(message, least=self.least["a3"])
        if self.joint.planes == 1:
            yield _("the bending out of the plane that a single shear plane causes")

    def _wood(self, timber: int) -> Wood:
        return self.joint.wood or self.piece(timber).wood

    def density(self, state: JointState, timber: int) -> Value:
        return state.values.get(f"density {timber + 1}", self.timber(state, timber).density)

    def row(self, state: JointState) -> Value:
        """What one row carries in one plane, in N."""
        return state.note("Frow", self.plane(state) * self.counted(state), "N", "= nef·Fv,R")

    def plane(self, state: JointState) -> Value:
        """What one fastener carries in one plane, in N."""
        groups, rope = self.letters(state), self.rope(state)
        if len(groups) == 1:
            return self._weakest(state, "Fv,R", groups[0], rope)
        thin = self._weakest(state, "Fthin", groups[0], rope)
        thick = self._weakest(state, "Fthick", groups[1], rope)
        meaning = _("0 for a plate of half the diameter, 1 for a whole, 8.2.3(1)")
        share = state.note("kt", self.thick_share(state), "", meaning)
        return state.note("Fv,R", thin + (thick - thin) * share, "N", "= Fthin + kt·(Fthick − Fthin)")

    def thick_share(self, state: JointState) -> Value:
        return johansen.thick_share((self.joint.plate or 0) - 2 * state.rust, self.d)

    def _weakest(self, state: JointState, symbol: str, modes: johansen.Modes, rope: Rope | None) -> Value:
        """The first modes only crush, and have no rope effect."""
        if rope is None:
            return state.note(symbol, johansen.weakest(modes), "N", f"= {johansen.least_of(modes)}")
        items, count = list(modes.items()), len(self.joint.timbers)
        crushing, tilting = dict(items[:count]), dict(items[count:])
        roped = johansen.with_rope(johansen.weakest(tilting), rope.force, rope.share)
        least = johansen.least_of(tilting)
        formula = f"= min({johansen.least_of(crushing)}, {least} + min(Fax/4, {rope.share:g}·{least}))"
        return state.note(symbol, np.minimum(roped, johansen.weakest(crushing)), "N", formula)

    def rope(self, state: JointState) -> Rope | None:
        """8.5.2."""
        if not (washer := self.joint.washer) or self.joint.fastener != "bolt":
            return None
        if self.site.is_bare:  # a typed density has the JCSS's strength across the grain
            under = [_FC90_PER_DENSITY * self.density(state, at) for at in self.joint.timbers]
        else:
            under = [self.timber(state, at).fc90 for at in self.joint.timbers]
        area = johansen.washer_area(state, washer, self.d)
        fc90 = state.note("fc,90", reduce(np.minimum, under))
        thread = johansen.THREAD_AREA * math.pi / 4 * state.rusted(self.d) ** 2
        force = np.minimum(3 * fc90 * area, 0.9 * state.values["fu"] * thread)
        state.note("Fax", force, "N", f"= min(3·fc,90·Aw, 0.9·fu·{johansen.THREAD_AREA}·π·d²/4)")
        return Rope(force, johansen.BOLT_ROPE_SHARE)

    def turning(self, state: JointState, shear: Value) -> Value:
        """The moment that loads the outermost fastener as this shear loads each; None at a pin."""
        if not self.is_clamped:
            return None
        count = state.note("nf", self.count, "", _("fasteners"))
        polar = state.note("Σr²", self.polar_moment, "mm²", _("about their middle"))
        farthest = state.note("rmax", math.hypot(*self.extent) / 2, "mm", _("to the outermost"))
        return shear * (1e-3 * polar / farthest / count)

    def _capacity(self, state: JointState) -> Capacity:
        joint, row = self.joint, self.row(state)
        rows, planes = state.note("rows", joint.rows), state.note("planes", joint.planes)
        edges = math.prod(self._edge_factor(self.timber(state, at), at) for at in joint.timbers)
        state.note("ke", edges, "", _("1 until decay nears the holes from an edge"))
        axial = row * edges * (1e-3 * planes * rows)
        shear = axial / state.note("k90", self.k90, "", _("the most that a force across the grain loses"))
        return Capacity(axial, axial, shear, self.turning(state, shear))

    def _edge_factor(self, wood: Timber, timber: int) -> Value:
        """Falls from 1 to 0 as decay eats the last 3d of the edge, or what there was, down to the hole."""
        lost = wood.lost_edge
        if isinstance(lost, float) and lost == 0:
            return 1.0
        beside = left(self.edge(timber, wood.depth) - self.size / 2)
        return np.minimum(left(beside - lost) / np.minimum(beside, 2.5 * self.d), 1.0)

    def _block(self, timber: int, end: float, state: JointState) -> Capacity:
        """`end` is from the last fastener to the timber's end. A turned group tears out along the grain."""
        joint, wood, leaves = self.joint, self.timber(state, timber), self.leaves(timber)
        is_turned = self.role(timber) == "other" and self.site.angle >= 45
        counts = (joint.rows, joint.per_row) if is_turned else (joint.per_row, joint.rows)
        along, across = (  # between the holes
            max(extent - (count - 1) * self.d, 0.0)
            for extent, count in zip(self._extent_in(timber), counts, strict=True)
        )
        state.note("Lnet,t", across, "mm", _("across the group, between the holes"))
        meaning = _("along both sides of the group and on to the end, between the holes")
        length = state.note("Lnet,v", 2 * left(along + end - self.d / 2 - wood.lost_length), "mm", meaning)
        thickness = self.embedded(state, timber)
        state.note("t", thickness, "mm", _("the sound timber that the fasteners load"))
        torn, sheared, in_shear = across * thickness, length * thickness, "Lnet,v·t"
        if joint.steel == "central" or (joint.steel == "outer" and self.crossed == 1):  # a plug may tear out
            fh = johansen.embedment(self.density(state, timber), self.shank)
            is_thin = joint.steel == "outer" and (joint.plate or 0.0) < self.d
            moment = johansen.yield_moment(state.values["fu"], self.shank)
            plug = johansen.effective_thickness(fh, thickness, self.shank, moment, is_thin)
            state.note("tef", plug, "mm", _("how deep a plug tears out: the least of (A.6) or (A.7)"))
            sheared = np.minimum(sheared, length / 2 * (across + 2 * plug))
            in_shear = "min(Lnet,v·t, Lnet,v/2·(Lnet,t + 2·tef))"
        state.note("Anet,t", leaves * torn, "mm²", f"= {leaves}·Lnet,t·t")
        state.note("Anet,v", leaves * sheared, "mm²", f"= {leaves}·{in_shear}")
        ft0 = state.note("ft,0", wood.ft0)
        fv = state.note("fv", wood.fv_uncracked, "MPa", _("in shear, without kcr"))
        return Capacity(1e-3 * leaves * np.maximum(1.5 * torn * ft0, 0.7 * sheared * fv))

    def _splitting_modes(self, timber: int) -> list[JointMode]:
        site, role, formula = self.site, self.role(timber), splitting_formula(self._screws(timber))

        def sheared(state: JointState) -> Capacity:
            wood, width = self.timber(state, timber), self.embedded(state, timber) * self.leaves(timber)
            reach = wood.depth - left(self.edge(timber, wood.depth))
            return Capacity(shear=splitting_force(state, wood, width, reach, self._screws(timber)))

        def pulled(state: JointState) -> Capacity:
            force = sheared(state).shear
            state.note("share", site.pulled_share)
            return Capacity(force)

        name = N_("splitting") if role == "own" else N_("splitting of the other timber")
        mode, modes = partial(JointMode, name, "EN 1995-1-1 8.1.4", timbers=(role,)), []
        # Struts or a wall at the same node take the pull out of the frame's shear, but not out of the timber.
        if role == "other" and site.to_ends:
            pull = as_forces(combined((site.pulled_share, site.along(site.angle - 90))))
            acts = _("that share of the pull across the grain")
            modes.append(mode(f"RN = {formula}", pull, pulled, acts=acts))
        shears = [forces[1] for forces in ([site.forces] if role == "own" else site.other_forces)]
        acts = _("the larger shear beside the joint")
        return modes + [
            mode(f"RV = {formula}", as_forces(shear=one), sheared, acts=acts) for one in shears if one
        ]

    def _screws(self, timber: int) -> Screws | None:
        screws = self.joint.screws if timber == self.drawn_timbers[-1] else None
        return fitting(screws, self.drawn_thickness(timber), 2 * self.leaves(timber))
