"""Where each joint sits in the frame: its timbers, its forces and the decay that reaches it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import Any, NamedTuple

from solver.errors import InputError, Item, Notice, Unchecked
from solver.language import N_, _, sentence
from solver.project import defects
from solver.project.frame import SpringEnd
from solver.project.geometry import size_at, top_is_left
from solver.project.joints.carpentry import Step
from solver.project.model import TOLERANCE, Project
from solver.structure.buckling import buckling_windows
from solver.structure.freedoms import Freedoms
from solver.structure.holding import holding, tapered
from solver.structure.joints.cuts import Cut, together
from solver.structure.joints.kinds import mechanics_of
from solver.structure.joints.mechanics import BucklingLength, Forces, JointMode, JointSite, Mechanics, Role
from solver.structure.joints.notices import grouped, notice, refusal, unchecked
from solver.structure.joints.places import JointPlace, dot, is_steel
from solver.structure.joints.undescribed import Undescribed
from solver.structure.mesh import Mesh, SpanEnd
from solver.structure.profile import PLAIN, Profile, is_split, profile_of
from solver.structure.response import Linear, ResponseRows, combined

_FLAT = math.cos(math.radians(30))  # a timber within this of a support's bed lies on it


class Part(NamedTuple):
    """A member at a joint. `is_flipped`: the face that the joint calls top is the member's bottom."""

    member: str
    is_flipped: bool = False
    zones: tuple[str, ...] = ()
    profile: Profile = PLAIN  # its size at the joint, with the wane, fissures and damp that reach it
    uncounted: tuple[str, ...] = ()  # the other defects there


@dataclass(frozen=True)
class Seat:
    name: str
    mechanics: Mechanics[Any]
    parts: dict[Role, Part]
    end: SpanEnd = (0, 0)
    other_spans: tuple[int, ...] = ()  # on each side of the node
    collection: str = "joints"  # in which its name stands

    @property
    def item(self) -> Item:
        return self.collection, self.name

    def modes(self) -> list[JointMode]:
        """A damp stretch reaches those of its timber, and those of what is let into it, such as pegs."""
        classes = {role: part.profile.service_class for role, part in self.parts.items()}

        def wettest(mode: JointMode) -> int:
            roles = () if mode.is_steel else mode.timbers or classes
            return max((classes.get(role, classes["own"]) for role in roles), default=0)

        return [mode._replace(service_class=wettest(mode)) for mode in self.mechanics.modes()]

    def members_of(self, mode: JointMode) -> tuple[str, ...]:
        """Those whose timber matters to it: all of a joint's, or the one that a purlin's mode checks."""
        roles = self.parts if self.collection == "joints" else mode.timbers
        return tuple(self.parts[role].member for role in roles)

    def span_of(self, role: Role, side: int) -> int:
        return self.end[0] if role == "own" else self.other_spans[side]

    @property
    def is_hinge(self) -> bool:
        """A bearing joins the member to no other, and leaves its end as it is."""
        return not self.mechanics.carries_moment and not self.mechanics.joint.is_on_wall


class Seating:
    """Seats joints one by one, so that one that is refused does not hide the others."""

    def __init__(self, rows: ResponseRows) -> None:
        self.rows, self._mesh, self._project = rows, rows.mesh, rows.mesh.project
        self._places = {name: JointPlace(self._mesh, name) for name in self._project.joints}
        self._at: dict[str, list[JointPlace]] = defaultdict(list)
        for place in self._places.values():
            self._at[place.node].append(place)
        self._windows, self._cuts_at = cache(partial(buckling_windows, self._mesh)), cache(self._cuts)
        offsets = {place.end: offset for place in self._places.values() if (offset := self._offset(place))}
        self.offsets = tapered(self._mesh, offsets)

    @classmethod
    def of(cls, project: Project) -> "Seating":
        return cls(ResponseRows(Freedoms(Mesh(project))))

    @cached_property
    def undescribed(self) -> Undescribed:
        return Undescribed(self._mesh, self._places.values())

    def seat(self, name: str) -> Seat:
        place = self._places[name]
        self._require_room(place)
        mechanics = mechanics_of(place.joint, self._site(place), name)
        site = mechanics.site
        parts = {
            role: self.as_found(part, place.station(part.member), self._stretch(place, mechanics, role))
            for role, part in self._parts(place).items()
        }
        cuts = {
            role: together(own).flipped(part.is_flipped)
            for role, part in parts.items()
            if (own := self._cuts_at(place.node).get(part.member))
        }
        bent: dict[Role, list[SpanEnd]] = {
            "own": [place.end] if site.is_held and mechanics.carries_moment else [],
            "other": place.others if site.other_runs_on else [],
        }
        columns = {role: tuple(map(self._columns, ends)) for role, ends in bent.items() if ends}
        site = replace(
            site,
            rot_reach=self.rot_reach(parts["own"], place.station(place.member)),
            cuts=cuts,
            columns=columns,
            lies_on_wall=self._lies_on_wall(place),
            to_hold=self._to_hold(place.end) if mechanics.eccentricity else 0.0,
        )
        other_spans = tuple(end[0] for end in place.others)
        return Seat(name, replace(mechanics, site=site), parts, place.end, other_spans)

    def node_of(self, name: str) -> str:
        return self._places[name].node

    def with_neighbours(self, seat: Seat) -> tuple[list[str], Seat]:
        """The flatter members that may bear on this one, as struts on a post, and the joint if they do."""
        place, mesh = self._places[seat.name], self._mesh
        if not place.other_runs_on():
            return [], seat
        elsewhere = {one.member for one in self._at[place.node] if one.other != place.member}
        apart = {place.other, *elsewhere, *holding(mesh).idle, *mesh.running_through(place.node)}
        across = (-place.towards[1], place.towards[0])
        rise = dot(place.axis, across)
        ends = [
            end
            for end in mesh.spans_at[place.node]
            if (member := mesh.spans[end[0]].member) not in apart
            and not is_steel(self._project, member)
            and 0 < dot(mesh.away(end), across) * rise < rise**2 - 1e-6
        ]
        pushes = []  # on the node: a direction, and the force in it
        for end in (place.end, *ends):
            (x, y), (pull, push, _moment) = mesh.away(end), self._forces(end)
            pushes += [((x, y), pull), ((y, -x), push)]
        site = seat.mechanics.site
        axial, shear = (
            combined(*((sense * dot(way, axis), force) for way, force in pushes))
            for sense, axis in ((1.0, place.axis), (place.sense, place.right))
        )
        mechanics = replace(seat.mechanics, site=replace(site, forces=(axial, shear, site.forces[2])))
        return sorted(mesh.spans[end[0]].member for end in ends), replace(seat, mechanics=mechanics)

    def doubts(self, seat: Seat) -> Iterator[Notice]:
        place, mechanics, say = self._places[seat.name], seat.mechanics, partial(notice, seat.name)
        yield from map(say, mechanics.doubts())
        yield from (unchecked(seat.name, what) for what in mechanics.unchecked())
        for name in (name for part in seat.parts.values() for name in part.uncounted):
            text = _(
                "defect '{name}' lies within it, and is checked in its member but not in the joint", name=name
            )
            yield Unchecked(**vars(say(text)))
        if mechanics.site.is_held and seat.is_hinge:
            if isinstance(self._mesh.fixity(seat.end), SpringEnd):
                yield say(_("the end's typed rotational stiffness draws a moment that is not checked"))
            else:
                yield say(_("it carries no moment, so the rigid end acts as a pin"), False)
        if place.joint.to is None and place.other and len(self._mesh.members_at(place.node)) > 2:
            yield say(_("it is taken to be joined to '{other}'", other=place.other), False)
        members = (self._project.members[part.member] for part in seat.parts.values())
        if any(self._project.sections[member.section or ""].is_round for member in members):
            yield say(_("a round timber counts as the square within it"), False)

    def _lies_on_wall(self, place: JointPlace) -> bool:
        support = self._project.supports.get(place.node)
        if not (support and support.holds("y") and place.others and place.other_ends()):
            return False
        turn = math.radians(support.angle)
        return abs(dot(place.towards, (math.cos(turn), math.sin(turn)))) > _FLAT

    def _to_hold(self, end: SpanEnd) -> float:
        """In mm."""
        fading = tapered(self._mesh, {end: 1.0})
        return 1e3 * self._mesh.spans[end[0]].length / (1 - abs(fading.get((end[0], 1 - end[1]), 0.0)))

    def _parts(self, place: JointPlace) -> dict[Role, Part]:
        if not place.other:
            return {"own": Part(place.member)}
        is_flipped = place.is_acute_on_left() == top_is_left(self._project, place.member)
        return {"own": Part(place.member, is_flipped), "other": Part(place.other, not place.meets_top())}

    def _cuts(self, node: str) -> dict[str, list[Cut]]:
        """What each joint there takes from each member, with the member's own top as the top."""
        found = defaultdict(list)
        for place in self._at[node]:
            with suppress(InputError):  # said when that joint is seated
                self._require_room(place)
                parts = self._parts(place)
                for role, cut in mechanics_of(place.joint, self._site(place)).cuts().items():
                    found[parts[role].member].append(cut.flipped(parts[role].is_flipped))
        return found

    def _columns(self, end: SpanEnd) -> tuple[BucklingLength, BucklingLength]:
        mesh, member = self._mesh, self._mesh.spans[end[0]].member
        at = mesh.segments_of[member].index(self.rows.end_segment(*end)[0])

        def column(given: float | None) -> BucklingLength:
            window = self._windows(member, given)[at]
            decayed = sum(weight for segment, weight in window.weights if mesh.segments[segment].zones)
            return BucklingLength(1e3 * window.length, decayed)

        lengths = self._project.members[member].buckling
        return column(lengths.in_plane), column(lengths.out_of_plane)

    def _require_room(self, place: JointPlace) -> None:
        if place.other == place.member or (place.other and not place.others):
            reason = N_("member '{other}' is not another member at node '{node}': choose one that is")
            raise refusal(place.name, _(reason, other=place.other, node=place.node))
        for member in (place.member, place.other):
            if member and is_steel(self._project, member):
                message = N_("member '{member}' is steel, and joints are for timber: remove it")
                raise refusal(place.name, _(message, member=member))
        for twin in self._at[place.node]:
            is_alike = twin.joint.is_on_wall == place.joint.is_on_wall
            if twin is not place and twin.end == place.end and is_alike:
                message = N_("joint '{name}' sits at the same end: remove one of the two")
                raise refusal(place.name, _(message, name=twin.name))

    def _offset(self, place: JointPlace) -> float:
        if not isinstance(place.joint, Step) or not place.others:
            return 0.0
        try:
            own, other = place.piece(place.member), place.piece(place.other or "")
            site = JointSite(own, other, place.angle, ({}, {}, {}), reaction={})
            eccentricity = mechanics_of(place.joint, site).eccentricity
        except InputError:  # said when that joint is seated
            return 0.0
        return 1e-3 * eccentricity * (1 if place.is_acute_on_left() else -1)

    def _site(self, place: JointPlace) -> JointSite:
        project, (axial, shear, moment) = self._project, self._forces(place.end)
        return JointSite(
            own=place.piece(place.member),
            other=place.piece(place.other) if place.other else None,
            angle=place.angle if place.other else 90.0,
            forces=(axial, combined((place.sense, shear)), moment),
            other_forces=tuple(self._other_forces(place, end) for end in place.others),
            reaction=self.reaction(place.node),
            is_held=not self._mesh.spans[place.end[0]].is_pinned(place.end[1]),
            can_pull=project.members[place.member].carries != "compression",
            other_ends=place.other_ends(),
            opposite_notch=max(self._opposite_notches(place), default=0.0),
            other_runs_on=place.other_runs_on(),
            moment_gradient=self._gradient(place.end),
            other_gradient=self._gradient(place.others[0]) if place.others else {},
            to_ends=place.to_ends() if place.others else None,
            decay_is_eccentric=project.analysis.eccentricity,
        )

    def _gradient(self, end: SpanEnd) -> Linear:
        return combined((-1.0 if end[1] else 1.0, self.rows.end_forces(*end)[1]))

    def _other_forces(self, place: JointPlace, end: SpanEnd) -> Forces:
        axial, shear, moment = self._forces(end)
        return axial, combined((-1.0 if place.faces_left(end) == bool(end[1]) else 1.0, shear)), moment

    def _forces(self, end: SpanEnd) -> Forces:
        """The shear is square to the line of the nodes, even where a notch tilts the member's axis."""
        axial, _shear, moment = self.rows.end_forces(*end)
        return combined((1.0, axial)), self.rows.square_shear(*end, self.offsets), combined((1.0, moment))

    def reaction(self, node: str) -> Linear | None:
        """Of the support at this node, if it has one, square to its bed and upwards."""
        support = self._project.supports.get(node)
        if support is None:
            return None
        (x, y), turn = self.rows.reaction(node, self.offsets), math.radians(support.angle)
        return combined((-math.sin(turn), x), (math.cos(turn), y))

    def _opposite_notches(self, place: JointPlace) -> Iterator[float]:
        for twin in self._at[place.node] if place.others else ():
            is_beside = twin.other == place.other
            if isinstance(twin.joint, Step) and is_beside and twin.meets_top() != place.meets_top():
                yield twin.joint.deepest

    def _stretch(self, place: JointPlace, mechanics: Mechanics[Any], role: Role) -> tuple[float, float]:
        """What the joint covers of one of its members, in m from that member's first node."""
        end, (near, far) = place.end if role == "own" else place.others[0], mechanics.stretch(role)
        span = self._mesh.spans[end[0]]
        if near > -far and 1e-3 * far > span.length:
            message = N_("its bolts reach past the next node of '{member}': move them nearer, or use fewer")
            raise refusal(place.name, _(message, member=span.member))
        near, far = sorted(
            place.station(span.member) + (-1e-3 if end[1] else 1e-3) * at for at in (near, far)
        )
        return near, far

    def as_found(self, part: Part, at: float, stretch: tuple[float, float]) -> Part:
        """The `part` with the decay and defects of a `stretch`, and its size `at` the node; both in m.

        A joint that stands off its node has the size of the thinner end of its stretch.
        """
        project, member = self._project, part.member

        def is_within(item: Any) -> bool:
            begin, end = project.extent(item)
            return begin < stretch[1] and stretch[0] < end

        def counts(name: str) -> bool:
            defect = project.defects[name]
            if isinstance(defect, defects.Fissure):
                return not is_split(project, defect)
            return isinstance(defect, defects.Wane | defects.Damp)

        if not math.isclose(at, sum(stretch) / 2, abs_tol=TOLERANCE):
            at = min(stretch, key=lambda end: math.prod(size_at(project, member, end)))
        there = [name for name, one in project.defects.items() if one.member == member and is_within(one)]
        return part._replace(
            zones=tuple(name for name in self._mesh.zones_on[member] if is_within(project.decay[name])),
            profile=profile_of(project, member, at, at, list(filter(counts, there))),
            uncounted=tuple(name for name in there if not counts(name)),
        )

    def rot_reach(self, part: Part, station: float) -> float | None:
        """The mm from a `station`, in m along the member, to where the decay under it stops.

        None without such a corner: decay along the whole member leaves none.
        """
        project = self._project
        zones = [project.decay[name] for name in part.zones if "bottom" in project.decay[name].faces]
        reaches = [max(abs(edge - station) for edge in project.extent(zone)) for zone in zones]
        corners = [reach for reach in reaches if reach < project.length(part.member) - TOLERANCE]
        return 1e3 * max(corners) if corners else None


def joint_notices(mesh: Mesh) -> list[Notice]:
    """Why joints cannot be built, and what is doubtful about them. Needs no kernel."""
    if not _is_whole(mesh.project):
        return []
    notices: list[Notice] = []
    for _name, found in _reviews(mesh):
        notices += [Notice("error", sentence(found), found.items)] if isinstance(found, InputError) else found
    places = (JointPlace(mesh, name) for name in mesh.project.joints)
    return [*grouped(notices), *Undescribed(mesh, places).notices()]


def refusals(project: Project) -> dict[str, InputError]:
    """The joints that cannot be built."""
    try:
        reviews = list(_reviews(Mesh(project))) if project.joints and _is_whole(project) else []
    except InputError:  # the project has a fault that is not a joint's, and is reported elsewhere
        return {}
    return {name: found for name, found in reviews if isinstance(found, InputError)}


def _is_whole(project: Project) -> bool:
    return all(member.section and member.material for member in project.members.values())


def _reviews(mesh: Mesh) -> Iterator[tuple[str, InputError | list[Notice]]]:
    if not mesh.project.joints:
        return
    seating = Seating(ResponseRows(Freedoms(mesh)))
    for name in mesh.project.joints:
        try:
            yield name, list(seating.doubts(seating.seat(name)))
        except InputError as error:
            yield name, error
