"""Single and double step joints, after the German annex to EN 1995-1-1. Friction is left out."""

import math
from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from solver.formats import four_digits
from solver.language import N_, _
from solver.project.joints.carpentry import Slipped, Step
from solver.project.joints.corrosion import Rusting
from solver.structure.arithmetic import Value
from solver.structure.joints.contact import hollow_at, shared_width, wall_bearing
from solver.structure.joints.cuts import THROUGH, Cut
from solver.structure.joints.heels import HeelScrews, ThroughBolts
from solver.structure.joints.irons import MOVED, Irons
from solver.structure.joints.mechanics import (
    BOTH,
    HINGE,
    OTHER,
    Capacity,
    JointMode,
    JointState,
    Mechanics,
    Quantities,
    Role,
    Stiffness,
    Timber,
    as_forces,
    left,
)
from solver.structure.joints.net import section_modes
from solver.structure.joints.screws import screw_quantities
from solver.structure.joints.working import plain

PULLED = N_("pulled apart")
GRIP = 0.1  # kN that an unstrapped joint holds, so that a strut's own weight is no failure
ANGLES = (10.0, 80.0)  # degrees between which a step can be cut
HEEL_PER_NOTCH = 8.0  # a longer heel carries no more
SHORTEST_HEEL = 200.0  # mm

_E90 = 1 / 30  # of E along the grain, JCSS
_ANNEX = "DIN EN 1995-1-1/NA 12.1"
# At the angle `a`; `m` marks the member's strengths.
_STRENGTHS = {
    "ec5": "1/(sin({a})²/fc,90{m} + cos({a})²/fc,0{m})",
    "german": "1/√((sin({a})²/(2·fc,90{m}))² + (sin({a})·cos({a})/(2·fv{m}))² + (cos({a})²/fc,0{m})²)",
}


class Steps(Mechanics[Step], kind="step"):
    """The front face halves the outer angle; a rear face is square to the member."""

    @cached_property
    def irons(self) -> Irons | None:
        return Irons(self.joint.strap, self.site) if self.joint.strap else None

    @cached_property
    def steel(self) -> list[HeelScrews | ThroughBolts]:
        """What passes through the heel. The first can take the thrust in the notch's place."""
        joint, place = self.joint, (self.site, self.joint.deepest)
        screws = [HeelScrews(*place, joint.screws)] if joint.screws else []
        return [*screws, *([ThroughBolts(*place, joint.bolts)] if joint.bolts else [])]

    @property
    def corrosion(self) -> Rusting | None:
        iron = self.joint.strap or self.joint.bolts
        return iron.corrosion if iron else None

    @cached_property
    def slipped(self) -> Slipped:
        return self.joint.slipped or Slipped()

    @property
    def has_slipped(self) -> bool:
        return self.slipped != Slipped()

    @property
    def seat(self) -> float:
        """The length of tie that the member covers."""
        return self.site.own.depth / self.site.sin

    @property
    def rear_heel(self) -> float:
        """From the tie's end to the bottom of the rear notch."""
        return self.joint.heel + self.seat - self.joint.deepest / math.tan(math.radians(self.site.angle))

    @property
    def length(self) -> float:
        return max(self.seat, self.joint.heel)

    @property
    def eccentricity(self) -> float:
        """The front face lies at the member's outer edge, the rear one at its inner; they share by depth."""
        front, rear, depth = self.joint.notch, self.joint.rear_notch or 0.0, self.site.own.depth
        front, rear = max(front - self.slipped.lifted, 0.01), max(rear - self.slipped.lifted, 0.0)
        return self.joint.eccentric * (front * (depth - front) - rear * (depth - rear)) / (2 * (front + rear))

    def quantities(self) -> Quantities:
        bolts: Quantities = {"fu": ("MPa", self.joint.bolts.fu)} if self.joint.bolts else {}
        return (self.irons.quantities() if self.irons else bolts) | screw_quantities(self.joint.screws)

    def cuts(self) -> dict[Role, Cut]:
        holes = max((steel.holes for steel in self.steel), default=0.0)
        tie = Cut(top_notch=self.joint.deepest, mortise=holes, from_top=THROUGH if holes else 0.0)
        return {"other": tie, **(self.irons.cuts() if self.irons else {})}

    def modes(self) -> list[JointMode]:
        site, joint = self.site, self.joint
        clause = _ANNEX if joint.strength == "german" else "EN 1995-1-1 (6.16)"
        face = "b·tv·fc,α/cos(α)" + (" + b·tv,2·fc,γ·cos(α)/cos(γ)" if joint.rear_notch else "")
        heel = "min(Rh,1·(Rf,1 + Rf,2)/Rf,1, Rh,2)" if joint.rear_notch else "bv·lv,ef·kcr·fv"
        if self.steel:
            face, heel = f"max({face}, Rs·cos(α)/cos(γ))", f"max(min({heel}, Rf·cos(γ)/cos(α)), Rs)"
        timbers = BOTH if joint.rear_notch or self.steel else OTHER
        at_face, at_heel = as_forces(site.along(site.angle / 2)), as_forces(site.along(site.angle))
        mode = partial(JointMode, rusts=bool(joint.bolts))
        modes = [
            mode(N_("front face"), clause, f"RN = {face}", at_face, self._face, BOTH, turn=site.angle / 2),
            mode(N_("heel shear"), _ANNEX, f"RN = {heel}", at_heel, self._heel, timbers, turn=site.angle),
            *section_modes(self, "other", "notched"),
        ]
        if joint.wall:
            modes.append(wall_bearing(site, "other", joint.wall))
        modes += [mode for steel in self.steel for mode in steel.modes()]
        if self.irons:
            modes += self.irons.modes()
        elif site.can_pull and not joint.bolts:
            # A negative capacity in compression keeps the margin linear, so a search can find the reversal.
            rule, grip = _("no pull without a strap"), Capacity(GRIP, -GRIP)
            modes.append(JointMode(PULLED, _ANNEX, rule, as_forces(site.forces[0]), lambda state: grip))
        return modes

    def stiffness(self, state: JointState) -> Stiffness:
        """Each timber is squeezed over its own depth, at half the angle to its grain."""
        half, depth = math.radians(self.site.angle / 2), self.joint.notch + (self.joint.rear_notch or 0)
        area, softer = state.narrower * depth / math.cos(half), 1 + (1 / _E90 - 1) * math.sin(half) ** 2
        give = sum(wood.depth / wood.E * softer for wood in (state.own, state.other))
        return Stiffness(self.joint.slip or 1e-3 * area / give, None, HINGE)

    def sources(self, state: JointState) -> Iterator[str]:
        site, joint = self.site, self.joint
        if self.eccentricity and site.to_hold:
            depth, notch = four_digits(site.own.depth), four_digits(joint.notch - self.slipped.lifted)
            yield _(
                "The notch's force passes e = {working}{e} mm off the member's axis, and bends it by N·e, "
                "which dies away over L = {length} mm. The joint's V is square to the line of the nodes; "
                "the member's shear diagram is dM/dx, which differs from it by |N|·e/L + p·e, where p is "
                "the load along the member.",
                working="" if joint.rear_notch else f"(h − tv)/2 = ({depth} − {notch})/2 = ",
                e=four_digits(self.eccentricity),
                length=four_digits(site.to_hold),
            )
        if not joint.slip:
            yield _(
                "The slip modulus of a step is Kingpost's own estimate: the face's area b·tv/cos(α) as "
                "built, over Σ h·(1 + 29·sin(α)²)/Emean of both timbers."
            )
        if site.piece("other").wood == "softwood":
            yield _(
                "Heel shear is a rule of the German annex and takes that annex's kcr: kcr·fv,k is at most "
                "2.0 MPa, or 2.5 in glulam, unless fv is typed. The other checks take the project's kcr."
            )
        if site.other_ends and (lost := plain(state.other.lost_length)) > 0.05:
            yield _(
                "The end grain of '{name}' is taken to rot as deep as its worst face, which shortens the "
                "heel and any bearing by {lost} mm.",
                name=site.piece("other").name,
                lost=four_digits(lost),
            )

    def refusals(self) -> Iterator[str]:
        site, joint = self.site, self.joint
        if site.other is None:
            yield _("no other timber meets this end to take the notch: choose another end or kind")
            return
        if not ANGLES[0] <= site.angle <= ANGLES[1]:
            message = N_(
                "it meets '{name}' at {angle:.0f}°, and a step needs {least:g}° to {most:g}°: join it to "
                "another member, or choose another kind"
            )
            yield _(message, name=site.other.name, angle=site.angle, least=ANGLES[0], most=ANGLES[1])
        if joint.deepest + site.opposite_notch >= site.other.depth:
            opposite = _(", with {depth:g} mm from the other side,", depth=site.opposite_notch)
            both = opposite if site.opposite_notch else ""
            message = N_(
                "a notch of {deepest:g} mm{both} cuts through '{name}', which is {depth:g} mm deep: make it "
                "shallower"
            )
            yield _(message, deepest=joint.deepest, both=both, name=site.other.name, depth=site.other.depth)
        if joint.notch + (joint.rear_notch or 0) / site.cos >= site.own.depth:
            message = N_("the member is {depth:g} mm deep, too little to fill the notch: make it shallower")
            yield _(message, depth=site.own.depth)
        if joint.wall and site.reaction is None:
            yield _("it has a length on the wall, but there is no support at this end: leave that empty")
        for part in filter(None, (self.irons, *self.steel)):
            yield from part.refusals()

    def doubts(self) -> Iterator[str]:
        site, joint = self.site, self.joint
        share = 1 / 6 if site.opposite_notch else min(max(2 / 3 - site.angle / 120, 1 / 6), 1 / 4)
        if site.other and joint.deepest > share * site.other.depth + 0.5:
            message = N_("the notch is deeper than the {most:.0f} mm that the rules allow")
            yield _(message, most=share * site.other.depth)
        if joint.heel < SHORTEST_HEEL:
            message = N_("the heel is shorter than the usual {least:g} mm, so one crack may run through it")
            yield _(message, least=SHORTEST_HEEL)
        if joint.rear_notch and joint.notch > min(0.8 * joint.rear_notch, joint.rear_notch - 10):
            yield _("the front notch should be at most 0.8 of the rear one, and 10 mm shallower")
        if site.other and site.to_ends and site.to_ends[0]:
            # The toe is where the member's outer face meets the tie's top.
            toe = (site.own.depth - site.other.depth * site.cos) / (2 * site.sin)
            if (drawn := max(site.to_ends[0] - toe, 0.0)) < joint.heel - 0.5:
                message = N_(
                    "the heel is given as {heel:g} mm, but '{name}' is drawn to end {drawn:.0f} mm in front "
                    "of the notch: correct the one or the other"
                )
                yield _(message, heel=joint.heel, name=site.other.name, drawn=drawn)
        if self.slipped.slid and not self.slipped.sheared:
            message = N_(
                "it has slid {slid:g} mm, which is taken for crushing. If a crack runs from the notch to the "
                "tie's end, say that the heel has sheared"
            )
            yield _(message, slid=self.slipped.slid)
        for part in filter(None, (self.irons, *self.steel)):
            yield from part.doubts()

    def unchecked(self) -> Iterator[str]:
        if self.site.other_runs_on:
            yield _("cracking from the notch's corner, where bending stretches the notched face (6.5.1)")
        if self.irons:
            yield _("the strap's hold on the other timber")
        if self.has_slipped:
            yield _(MOVED)
        if self.slipped.sideways:
            yield _("the twist from standing off the tie's middle")

    def _strength(self, wood: Timber, angle: float) -> Value:
        if self.joint.strength == "ec5":
            return wood.compression_at(angle)
        sin, cos = math.sin(math.radians(angle)), math.cos(math.radians(angle))
        across, shear = sin * sin / (2 * wood.fc90), sin * cos / (2 * wood.fv_uncracked)
        return 1 / np.sqrt(across**2 + shear**2 + (cos * cos / wood.fc0) ** 2)

    def _note_angles(self, state: JointState) -> None:
        state.note("γ", self.site.angle)
        state.note("α", self.site.angle / 2, "°", "= γ/2")

    def _faces(self, state: JointState) -> tuple[Value, Value]:
        """What the front and the rear face carry in N, square to the front one."""
        own, tie, joint, angle = state.own, state.other, self.joint, self.site.angle
        cos, lifted = math.cos(math.radians(angle / 2)), self.slipped.lifted * state.found
        hollow = np.maximum(hollow_at(own, joint.deepest), hollow_at(tie, joint.deepest))
        width = left(shared_width(own, tie) - hollow - self._overhang(state))
        state.sound("b", width, state.narrower, _("the width in contact"))
        depth = left(joint.notch - lifted - np.maximum(tie.loss.top, own.loss.top))
        state.sound("tv", depth, joint.notch, _("the notch's depth in contact"))
        self._note_angles(state)
        for wood, mark, meaning in ((tie, "", _("of the tie")), (own, ",m", _("of the member"))):
            state.note(f"fc,0{mark}", wood.fc0, "MPa", meaning)
            state.note(f"fc,90{mark}", wood.fc90, "MPa", meaning)
            if joint.strength == "german":
                state.note(f"fv{mark}", wood.fv_uncracked, "MPa", meaning)
        formula = _STRENGTHS[joint.strength].format
        strength = np.minimum(self._strength(tie, angle / 2), self._strength(own, angle / 2))
        state.note("fc,α", strength, "MPa", f"= min({formula(a='α', m='')}, {formula(a='α', m=',m')})")
        front = width * depth * (strength / cos)
        if not joint.rear_notch:
            return front, 0.0
        depth = left(joint.rear_notch - lifted - np.maximum(tie.loss.top, own.loss.bottom))
        state.sound("tv,2", depth, joint.rear_notch, _("the same of the rear notch"))
        strength = np.minimum(self._strength(tie, angle), own.fc0)
        state.note("fc,γ", strength, "MPa", f"= min({formula(a='γ', m='')}, fc,0,m)")
        return front, width * depth * (strength * (cos / self.site.cos))

    def _overhang(self, state: JointState) -> Value:
        """The width that a foot has lost by slipping sideways."""
        if not self.slipped.sideways:
            return 0.0
        spare = np.abs(state.other.outer_width - state.own.outer_width) / 2
        return np.maximum(self.slipped.sideways - spare, 0.0) * state.found

    @property
    def _per_thrust(self) -> float:
        """The force on the front face, over that along the tie, of a member without shear."""
        return math.cos(math.radians(self.site.angle / 2)) / self.site.cos

    def _face(self, state: JointState) -> Capacity:
        """The notch is brittle and fails before the steel works, so the stronger counts, never their sum."""
        force = sum(self._faces(state))
        if self.steel:
            force = np.maximum(force, self.steel[0].thrust(state) * self._per_thrust)
        return Capacity(compression=1e-3 * force)

    def _heel(self, state: JointState) -> Capacity:
        """Of a double step, the front plane takes its face's share, and the rear plane the whole thrust."""
        joint = self.joint
        force = self._plane(state, joint.notch, joint.heel)
        if joint.rear_notch or self.steel:
            front, rear = self._faces(state.unwritten)
        if joint.rear_notch:
            whole = self._plane(state, joint.rear_notch, self.rear_heel, ",2")
            state.note("Rh,1", force, "N", "= bv·lv,ef·kcr·fv")
            state.note("Rh,2", whole, "N", "= bv,2·lv,ef,2·kcr·fv")
            state.note("Rf,1", front, "N", _("the first term of the front face's check"))
            state.note("Rf,2", rear, "N", _("its second term"))
            force = np.minimum(force * (front + rear) / front, whole)
        if self.steel:  # the steel takes over from a crushed face as from a sheared heel
            self._note_angles(state)
            faces = state.note(
                "Rf", front + rear, "N", _("what the notch's faces carry, as in their own check")
            )
            force = np.maximum(np.minimum(force, faces / self._per_thrust), self.steel[0].thrust(state))
        return Capacity(compression=1e-3 * force)

    def _plane(self, state: JointState, notch: float, heel: float, mark: str = "") -> Value:
        """What the timber in front of a notch carries, in N."""
        tie, slipped = state.other, self.slipped
        width = np.minimum(tie.outer_width - tie.waney("top", notch), state.own.width)
        width = left(width - hollow_at(tie, notch) - self._overhang(state))
        state.sound(f"bv{mark}", width, state.narrower, _("the width in shear"))
        lost = (heel if slipped.sheared else slipped.slid) * state.found
        ahead = left((heel - tie.lost_length if self.site.other_ends else heel) - lost)
        state.sound(f"lv{mark}", ahead, heel, _("the timber in front of the notch"))
        depth = left(notch - tie.loss.top - slipped.lifted * state.found)
        state.sound(f"tv{mark}", depth, notch, _("the notch's depth in the tie"))
        length = np.minimum(ahead, HEEL_PER_NOTCH * depth)
        state.note(f"lv,ef{mark}", length, "mm", f"= min(lv{mark}, {HEEL_PER_NOTCH:g}·tv{mark})")
        fv = state.note("kcr·fv", tie.fv_heel, "MPa", _("in shear, with the German annex's kcr"))
        return width * length * fv
