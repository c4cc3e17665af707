"""The bearings of purlins, wall plates and common rafters. They count as checks of their members."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from solver.language import N_, _
from solver.project.joints.carpentry import Bearing
from solver.project.layout import Rest
from solver.structure.joints.contact import SPREAD, Bearings, wall_bearing
from solver.structure.joints.cuts import Cut
from solver.structure.joints.mechanics import (
    OTHER,
    OWN,
    Capacity,
    JointMode,
    JointSite,
    JointState,
    Role,
    as_forces,
    left,
)
from solver.structure.joints.net import net_section
from solver.structure.joints.places import is_steel, piece_of
from solver.structure.joints.seats import Part, Seat, Seating
from solver.structure.mesh import SpanEnd
from solver.structure.response import Linear, ResponseRows, combined

_NAMES = {
    "truss": N_("bearing on the truss"),
    "gable": N_("bearing on the gable"),
    "wall": N_("crushing under the truss"),
    "seat": N_("bearing at the seat"),
}
# Each end lies on another timber, and so fails in a mode of its own.
_UNDER = N_("crushing of the truss under its first end"), N_("crushing of the truss under its last end")


@dataclass(frozen=True)
class Rests(Bearings):
    """One bay's end, with its share of the bearing. `beside` is that of the beam for the other axis."""

    node: str
    side: int  # of the bay
    rest: Rest
    beside: JointSite | None

    def modes(self) -> list[JointMode]:
        site, acts = self.site, _("this bay's, at '{node}'", node=self.node)
        pressed = wall_bearing(site, "own", self.joint.length)._replace(name=_NAMES[self.rest.on], acts=acts)
        if self.rest.on == "wall":
            acts = _("this bay's share of the truss's reaction at '{node}'", node=self.rest.host)
            return [pressed._replace(acts=acts)]
        modes = [pressed]
        if site.other:
            name, formula = _UNDER[self.side], "RN = l·lef·fc,90"
            modes.append(pressed._replace(name=name, formula=formula, capacity=self._under, timbers=OTHER))
        if self.beside:
            forces, both = (
                as_forces(self.beside.forces[1], site.forces[1]),
                _("N is the shear sideways; ") + acts,
            )
            name, formula = N_("shear about both axes"), "RN = kcr·fv·b·h/1.5; RV = kcr·fv·b·h/1.5"
            modes.append(JointMode(name, "EN 1995-1-1 6.1.7", formula, forces, self._shear, OWN, acts=both))
        for mode in self._notch_modes():
            modes.append(mode._replace(section=("own", 0)) if mode.section else mode._replace(acts=acts))
        return modes

    def _moments(self, place: float) -> list[Linear]:
        """With km = 1, the moment about the other axis counts by the ratio of the two moduli."""
        ratio = (self.site.own.depth - self.joint.notch) / self.site.own.width
        own, other = self.site.moment_at(place), self.beside.moment_at(place) if self.beside else {}
        return [combined((1.0, own), (sign * ratio, other)) for sign in (1, -1)] if other else [own]

    def _under(self, state: JointState) -> Capacity:
        wood = state.other
        length = left(self.joint.length * (1 - (wood.lost_width + wood.waney("top")) / wood.width))
        state.sound("l", length, self.joint.length, _("this bay's share of the truss's width"))
        meaning = _("the purlin's width, and {spread:g} on each side", spread=SPREAD)
        effective = state.note("lef", state.own.outer_width + 2 * SPREAD, "mm", meaning)
        return Capacity(compression=1e-3 * length * effective * state.note("fc,90", wood.fc90))

    def _shear(self, state: JointState) -> Capacity:
        wood = state.own
        net = net_section(wood, Cut(bottom_notch=self.joint.notch))
        width = state.sound("b", net.web, wood.width, _("the timber's width"))
        depth = state.sound("h", net.depth, wood.depth, _("its depth"))
        force = width * depth * (state.note("kcr·fv", wood.fv) / 1.5e3)
        return Capacity(force, force, force)


def resting_seats(seating: Seating) -> Iterator[Seat]:
    """Each is named as its member. A steel purlin has none, nor has a wall plate on which no truss stands."""
    rows = seating.rows
    mesh, project = rows.mesh, rows.mesh.project
    for node, rest in project.layout.rests.items():
        if rest.on == "wall" and rest.host not in rows.of_support:
            continue
        ends = mesh.spans_at.get(node, [])
        for end, twin in zip(ends, mesh.spans_at.get(rest.twin, ends), strict=True):
            if not is_steel(project, mesh.spans[end[0]].member):
                yield _seat(seating, rest, end, twin, len(ends))


def _seat(seating: Seating, rest: Rest, end: SpanEnd, twin: SpanEnd, sharing: int) -> Seat:
    rows = seating.rows
    project, span = rows.mesh.project, rows.mesh.spans[end[0]]
    site, length, at = _site(rows, end), rest.length, span.begin + end[1] * span.length

    def as_found(member: str, at: float, reach: float) -> Part:
        return seating.as_found(Part(member), at, (at - 1e-3 * reach, at + 1e-3 * reach))

    parts: dict[Role, Part] = {"own": as_found(span.member, at, max(site.own.depth, length))}
    if rest.host:
        host = _host(rows, rest)
        there = project.station(host, rest.host)
        piece = piece_of(project, host, there)
        length = piece.width
        if rest.on == "wall":
            site = replace(site, reaction=combined((1 / sharing, seating.reaction(rest.host) or {})))
        elif not is_steel(project, host):
            site, parts["other"] = replace(site, other=piece), as_found(host, there, site.own.width)
    joint = Bearing(kind="bearing", length=length / sharing, notch=rest.notch)
    site = replace(site, rot_reach=seating.rot_reach(parts["own"], at))
    mechanics = Rests(joint, site, span.nodes[end[1]], end[1], rest, _site(rows, twin) if rest.twin else None)
    return Seat(span.member, mechanics, parts, end, collection="members")


def _site(rows: ResponseRows, end: SpanEnd) -> JointSite:
    project, span, sign = rows.mesh.project, rows.mesh.spans[end[0]], 1.0 if end[1] else -1.0
    axial, shear, moment = (combined((1.0, force)) for force in rows.end_forces(*end))
    return JointSite(
        own=piece_of(project, span.member),
        other=None,
        angle=90.0,
        forces=(axial, shear, moment),
        reaction=combined((sign * span.sin, axial), (-sign * span.cos, shear)),
        is_held=not span.is_pinned(end[1]),
        moment_gradient=combined((-sign, shear)),
        decay_is_eccentric=project.analysis.eccentricity,
    )


def _host(rows: ResponseRows, rest: Rest) -> str:
    """The flattest timber stands on a plate. A purlin lies on one that runs through, or the narrowest."""
    mesh = rows.mesh
    if rest.on == "wall":
        spans = (mesh.spans[at] for at, _side in mesh.spans_at[rest.host])
        return min((abs(span.sin), span.member) for span in spans)[1]
    names = sorted(mesh.running_through(rest.host) or mesh.members_at(rest.host))
    return min(names, key=lambda name: (is_steel(mesh.project, name), piece_of(mesh.project, name).width))
