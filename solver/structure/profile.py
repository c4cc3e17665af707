"""A segment's timber as the survey finds it: its size there, and what defects take from it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.errors import InputError
from solver.language import N_, _
from solver.project import defects as kinds
from solver.project.actions import Duration
from solver.project.decay import SIDES
from solver.project.frame import Section
from solver.project.geometry import place_at, size_at
from solver.project.materials import CRACK_FACTOR
from solver.project.model import TOLERANCE, Project
from solver.structure.arithmetic import Value
from solver.structure.combinations import KMOD
from solver.structure.sections import THINNEST

_LARGEST_STEP = 0.08  # of a side, along one segment
_MOST_STEPS = 30  # between two stations
_IN_LINE = 0.01  # the sine of an angle
_OUTSIDE = 1e6  # mm
_BUTTING = 0.5  # assumed: of a scarf in compression, only half the section bears
_SHEARING = 0.25  # assumed: half the section carries shear, and splits from the cut at half its strength

Pair = tuple[float, float]
Four = tuple[float, float, float, float]


def notch_factor(depth: Value, notch: Value, corner: float, slope: float, is_glulam: bool) -> Value:
    """kv of EN 1995-1-1 (6.62). Lengths are in mm.

    `depth` is h, `notch` is h − hef, `corner` is x, from the reaction, and `slope` is i, run over rise.
    """
    alpha = np.minimum(np.maximum(1 - notch / depth, 1e-6), 1 - 1e-12)
    crack = np.sqrt(alpha * (1 - alpha)) + 0.8 * corner / depth * np.sqrt(1 / alpha - alpha * alpha)
    root = np.sqrt(depth)
    return np.minimum((6.5 if is_glulam else 5.0) * (1 + 1.1 * slope**1.5 / root) / (root * crack), 1.0)


class Notching(NamedTuple):
    """The arguments of `notch_factor`."""

    depth: float
    notch: float
    corner: float
    slope: float
    is_glulam: bool

    @property
    def kv(self) -> float:
        return float(notch_factor(*self))


@dataclass(frozen=True)
class Profile:
    """A segment's section. Sizes are in mm, but `size`, `taper` and the levels of fissures are ratios.

    Pairs are of width and depth, unless they say otherwise.
    """

    size: Pair = (1.0, 1.0)  # at its middle, over the section's mean
    taper: Pair = (0.0, 0.0)  # the change of `size` for each m
    trims: Four = (0.0, 0.0, 0.0, 0.0)  # cut off each of SIDES; rot goes on from there
    wane: Four = (0.0, 0.0, 0.0, 0.0)  # at each of CORNERS
    slots: tuple[Four, ...] = ()  # mortises: bottom, top, back and front, from the member's axis
    slot_width: float = 0.0  # what they take from the width that carries shear
    fissures: tuple[tuple[float, float, float], ...] = ()  # the level, and the depths from front and back
    cracks: float = 0.0  # what they take from that width
    splits: tuple[float, ...] = ()  # the levels of those that go right through
    stiffness: Pair = (1.0, 1.0)  # factors on EA and EI
    scarf: Four = (1.0, 1.0, 1.0, 1.0)  # factors in tension, compression, bending and shear
    notches: tuple[Notching, ...] = ()
    service_class: int = 0  # of a damp stretch
    damp: float = 1.0  # its factor on every strength, under the load that it harms most
    kcr: float = CRACK_FACTOR  # the uncracked share of the width that fv presumes

    @property
    def parts(self) -> list[float]:
        """Into which it is split, as shares of the depth."""
        return [upper - lower for lower, upper in pairwise(sorted({0.0, 1.0, *self.splits}))]

    @property
    def split(self) -> tuple[float, float, float]:
        """Factors on Iy, Wy and the shear area: the parts bend alike, and so share the load by stiffness."""
        inertia, largest = sum(part**3 for part in self.parts), max(self.parts)
        return inertia, inertia / largest, inertia / largest**2

    @property
    def shares(self) -> Four:
        """What scarfs and notches leave of the strength in tension, compression, bending and shear."""
        return *self.scarf[:3], self.scarf[3] * math.prod(notch.kv for notch in self.notches)

    @property
    def strength(self) -> tuple[float, ...]:
        """The factors on the four strengths: `shares`, and the damp as well."""
        return tuple(self.damp * share for share in self.shares)

    def scaled(self, section: Section) -> Pair:
        """The mean width and depth here, of a member that has this `section`."""
        return section.mean_size[0] * self.size[0], section.mean_size[1] * self.size[1]

    @property
    def tapers(self) -> bool:
        return any(self.taper)

    @property
    def is_cut(self) -> bool:
        return bool(any(self.wane) or self.slots or self.cracks or self.splits)

    @property
    def softening(self) -> float:
        """The rise of 1/EI for each m, as a part of itself."""
        return -self.taper[0] / self.size[0] - 3 * self.taper[1] / self.size[1]

    def sideways(self) -> "Profile":
        """The same timber, with its front for a top. Its `splits` are dropped."""
        (top, bottom, front, back), corners = self.trims, self.wane
        slots = tuple((*slot[2:], *slot[:2]) for slot in self.slots)
        wane = corners[0], corners[2], corners[1], corners[3]
        return replace(self, trims=(front, back, top, bottom), wane=wane, slots=slots, splits=())


PLAIN = Profile()


def taper_cuts(project: Project, member: str) -> Iterator[float]:
    """Positions, in m from its first node, between which the member's sides change little and linearly."""
    for near, far in pairwise(project.members[member].stations):
        sides = zip(near.size, far.size, strict=True)
        change = max(abs(one - other) / min(one, other) for one, other in sides)
        if change:
            steps = min(max(math.ceil(change / _LARGEST_STEP), 2), _MOST_STEPS)
            yield from np.linspace(near.at, far.at, steps + 1).tolist()


def profile_of(project: Project, member: str, begin: float, end: float, defects: Sequence[str]) -> Profile:
    """Of the member between two positions in m, all of which has the named `defects`."""
    own, profile = project.members[member], PLAIN
    if not (own.stations or defects) or own.section is None or own.material is None:
        return profile
    mean = np.array(project.sections[own.section].mean_size)
    near, far = (np.array(size_at(project, member, at)) / mean for at in (begin, end))
    if own.stations:
        size, taper = (near + far) / 2, (far - near) / max(end - begin, 1e-9)
        # The middle section is a little stiffer than the piece as a whole: Simpson's rule on 1/A and 1/I.
        ends = np.array([near, size, far]) / size
        axial, bending = (6 / float([1, 4, 1] @ (1 / (ends[:, 0] * ends[:, 1] ** power))) for power in (1, 3))
        profile = Profile(tuple(size.tolist()), tuple(taper.tolist()), stiffness=(axial, bending))
    for name in defects:
        profile = _with_defect(project, profile, name, tuple((mean * profile.size).tolist()))
    return profile


def notching(project: Project, notch: kinds.Notch) -> Notching | None:
    """With x from the nearest joint to the far corner. None where kv is 1 by (6.61), or has no rule."""
    member, (begin, end) = project.members[notch.member], project.extent(notch)
    product = project.materials[member.material or ""].product
    places = _joints_along(project, (notch.member,)) or [(0.0, member.nodes[0])]
    x, node, at = min((max(abs(begin - at), abs(end - at)), node, at) for at, node in places)
    is_over_support = node in project.supports and begin - TOLERANCE <= at <= end + TOLERANCE
    if product == "steel" or notch.face in ("front", "back") or (notch.face == "top" and is_over_support):
        return None
    h = size_at(project, notch.member, (begin + end) / 2)[1]
    return Notching(h, notch.depth, 1e3 * x, notch.slope, product == "glulam")


def _joints_along(project: Project, run: tuple[str, ...]) -> list[tuple[float, str]]:
    """The nodes at which a force can cross the last member of `run`, by their m from its first node.

    A sister's bolts are none, and neither is the cut between two rigid pieces of one straight timber.
    """

    def is_rigid(member: str, node: str) -> bool:
        one = project.members[member]
        return any(one.nodes[-side] == node and one.ends[side] == "rigid" for side in (0, 1))

    name, found = run[-1], []
    nodes = project.members[name].nodes
    for node, at in zip(nodes, project.stations(name), strict=True):
        others = [other for other in project.members_at(node) if other != name]
        x, y = place_at(project, name, at)[1]
        ways = (place_at(project, other, project.station(other, node))[1] for other in others)
        onward = [other for other in others if is_rigid(name, node) and is_rigid(other, node)]
        is_end = node in (nodes[0], nodes[-1]) and not onward
        if is_end or node in project.supports or any(abs(x * v - y * u) > _IN_LINE for u, v in ways):
            found.append((at, node))
        elif other := next((other for other in onward if other not in run), None):
            sense, start = -1 if node == nodes[0] else 1, project.station(other, node)
            found += [
                (at + sense * abs(far - start), to) for far, to in _joints_along(project, (*run, other))
            ]
    return found


def is_split(project: Project, fissure: kinds.Fissure) -> bool:
    """Whether it goes right through: by its own word, or since its depths meet at its middle."""
    width = size_at(project, fissure.member, sum(project.extent(fissure)) / 2)[0]
    return fissure.through or fissure.front + fissure.back >= width


def scarf_shares(scarf: kinds.Scarf) -> Four:
    """Of sound timber's strength in tension, compression, bending and shear."""
    bending = scarf.bending or kinds.SCARF_BENDING[scarf.type]
    # A strut bows, so a scarf that is weak in bending gives way before its butts are crushed.
    compression = scarf.compression or max(min(_BUTTING, 2 * bending), bending)
    tension = scarf.tension or kinds.SCARF_TENSION[scarf.type]
    return tension, compression, bending, scarf.shear or max(_SHEARING, bending)


def kmod_ratio(project: Project, service_class: int, duration: Duration | None = None) -> float:
    """Its kmod over the roof's, for loads of one `duration`; else the lowest of all durations."""
    own, general = KMOD[service_class], KMOD[project.analysis.service_class]
    return min(1.0, *(own[each] / general[each] for each in own if duration in (None, each)))


def _with_defect(project: Project, profile: Profile, name: str, size: Pair) -> Profile:
    """`size` is the sound timber's there, in mm. Defects in one place add up."""
    defect = project.defects[name]
    _require_fit(project, name, size)

    def trimmed(depth: float, *faces: str) -> Four:
        return tuple((np.array(profile.trims) + depth * np.isin(SIDES, faces)).tolist())

    match defect:
        case kinds.Wane():
            wane = np.maximum(profile.wane, defect.size * np.isin(kinds.CORNERS, defect.corners))
            return replace(profile, wane=tuple(wane.tolist()))
        case kinds.Fissure() if is_split(project, defect):
            fissures = (*profile.fissures, (defect.level, size[0], 0.0))
            return replace(profile, fissures=fissures, splits=(*profile.splits, defect.level))
        case kinds.Fissure():
            fissures = (*profile.fissures, (defect.level, defect.front, defect.back))
            return replace(profile, fissures=fissures, cracks=profile.cracks + defect.front + defect.back)
        case kinds.Mortise():
            is_upright = defect.face in ("top", "bottom")
            across = defect.offset - defect.width / 2, defect.offset + defect.width / 2
            floor = size[is_upright] / 2 - (defect.depth or _OUTSIDE)
            inwards = (floor, _OUTSIDE) if defect.face in ("top", "front") else (-_OUTSIDE, -floor)
            slot = (*inwards, *across) if is_upright else (*across, *inwards)
            width = profile.slot_width + defect.width * is_upright
            return replace(profile, slots=(*profile.slots, slot), slot_width=width)
        case kinds.Notch():
            notches = (*profile.notches, *filter(None, [notching(project, defect)]))
            return replace(profile, trims=trimmed(defect.depth, defect.face), notches=notches)
        case kinds.Scarf():
            shares, (axial, flexural) = scarf_shares(defect), profile.stiffness
            stiffness = axial * (defect.stiffness or _BUTTING), flexural * (defect.stiffness or shares[2])
            scarf = np.multiply(profile.scarf, shares).tolist()
            return replace(profile, stiffness=stiffness, scarf=tuple(scarf))
        case kinds.Rust():
            return replace(profile, trims=trimmed(defect.loss, *SIDES))
        case kinds.Damp():
            wettest = max(profile.service_class, defect.service_class)
            return replace(profile, service_class=wettest, damp=kmod_ratio(project, wettest))


def _require_fit(project: Project, name: str, size: Pair) -> None:
    defect = project.defects[name]
    member, fits = project.members[defect.member], True
    fault = N_(
        "it does not fit into member '{member}', which is {width:.0f} × {depth:.0f} mm there: check its sizes"
    )
    if not kinds.occurs_in(defect.kind, project.materials[member.material or ""].product):
        fits, fault = False, kinds.FOREIGN
    elif isinstance(defect, kinds.Wane) and project.sections[member.section or ""].is_round:
        fits, fault = False, N_("member '{member}' is round, and so has no wane: remove it")
    elif isinstance(defect, kinds.Wane):
        # Two waney corners of one face must not overlap.
        pairs = SIDES[:2], SIDES[2:]
        counts = (max(sum(face in corner for corner in defect.corners) for face in pair) for pair in pairs)
        fits = all(count * defect.size <= side for count, side in zip(counts, size, strict=True))
    elif isinstance(defect, kinds.Mortise):
        side = size[defect.face in ("front", "back")]
        fits = defect.width + 2 * abs(defect.offset) <= side and defect.width <= side - THINNEST
    elif isinstance(defect, kinds.Notch):
        fits = defect.depth <= size[defect.face in ("top", "bottom")] - THINNEST
    if not fits:
        message = _(fault, member=defect.member, width=size[0], depth=size[1])
        raise InputError(_("defect '{name}': {fault}", name=name, fault=message), [("defects", name)])
