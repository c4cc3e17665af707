"""What is missing, wrong, doubtful or assumed in a project. Needs no kernel."""

import math
from collections.abc import Iterator
from itertools import pairwise

from solver.errors import InputError, Notice
from solver.language import N_, _, listed
from solver.project.actions import NodeLoad
from solver.project.geometry import crossings, loose_ends, members_by_node
from solver.project.grades import grade_notices
from solver.project.messages import folded
from solver.project.model import Project
from solver.project.plausible import is_to_scale, slip_notices
from solver.project.quantity import mean_of
from solver.structure.actions import all_actions
from solver.structure.freedoms import Freedoms
from solver.structure.friction import friction_notices
from solver.structure.instruments.doubts import instrument_notices
from solver.structure.joints.seats import joint_notices
from solver.structure.loading import GRAVITY
from solver.structure.mesh import IN_LINE, Mesh
from solver.structure.notices import assumption, fault, refusal, warning
from solver.structure.omissions import scope_notices, unrepaired
from solver.structure.roof_loads.review import roof_notices
from solver.structure.stability import require_stable
from solver.structure.timber import correlation_notices

_LEVELS = ("error", "warning", "assumption")
_LACKS = {"section": N_("no section"), "material": N_("no material")}
_MOST_LISTED = 10
_HAIRPIN = math.cos(math.radians(170))  # of the turn at a node
_HEAVY_ROD = 0.2  # bending stress from its own weight, over the yield strength


def problems(project: Project) -> list[Notice]:
    """Errors first, then warnings, then assumptions; within each, causes before what they lead to."""
    try:
        errors = list(_lacking(project))
        if not project.members:
            return [*errors, *slip_notices(project)]
        mesh = Mesh(project)
    except InputError as error:
        return [refusal(error), *slip_notices(project)]
    if project.supports:
        try:
            require_stable(Freedoms(mesh))
        except InputError as error:
            errors.append(refusal(error))
    told = " ".join(error.message for error in errors)
    found = [*errors, *(one for one in doubts(mesh) if one.message not in told), *joint_notices(mesh)]
    return sorted(found, key=lambda notice: _LEVELS.index(notice.level))


def require_complete(project: Project) -> None:
    if errors := list(_lacking(project)):
        lines = [error.message for error in errors[:_MOST_LISTED]]
        if len(errors) > _MOST_LISTED:
            lines.append(_("And {count} more.", count=len(errors) - _MOST_LISTED))
        raise InputError("\n".join(lines), [item for error in errors for item in error.items])


def doubts(mesh: Mesh) -> list[Notice]:
    """The warnings and assumptions that go with every result."""
    project = mesh.project
    if project.layout.part_of:
        return list(project.layout.notices)
    of_lengths = [*_geometry(mesh), *oddities(mesh), *roof_notices(project)] if is_to_scale(project) else []
    return [
        *slip_notices(project),
        *folded([*of_lengths, *_rotations(mesh), *_splices(mesh), *_idle(mesh)]),
        *instrument_notices(project),
        *grade_notices(project),
        *correlation_notices(project),
        *_assumptions(project),
        *friction_notices(project),
        *scope_notices(project),
    ]


def _lacking(project: Project) -> Iterator[Notice]:
    if not project.members:
        yield fault(N_("The project has no members: draw some, or start from a template."))
        return
    for name, member in project.members.items():
        if lacks := [_(text) for key, text in _LACKS.items() if getattr(member, key) is None]:
            message = N_("Member '{name}' has {lacks}: give it one.")
            yield fault(message, ("members", name), name=name, lacks=listed(lacks, quoted=False))
    yield from doubled_back(project)
    if not project.supports:
        yield fault(N_("The project has no supports: add them where the truss rests on the walls."))
    used = set(members_by_node(project))
    for name, action in all_actions(project).items():
        for node in sorted({load.node for load in action.all_loads() if isinstance(load, NodeLoad)} - used):
            message = N_("Action '{name}' loads node '{node}', which no member reaches: connect the node.")
            yield fault(message, ("nodes", node), name=name, node=node)


def _geometry(mesh: Mesh) -> Iterator[Notice]:
    project = mesh.project
    yield from (ends := list(loose_ends(project)))
    told = {frozenset(name for _, name in end.items[:2]) for end in ends}
    for crossing in crossings(project):
        (first, second), (x, y) = crossing.members, crossing.point
        if frozenset(crossing.members) in told:
            continue
        message = N_(
            "Members '{first}' and '{second}' meet at ({x:.3f}, {y:.3f}) without a shared node, so they pass "
            "each other freely. If they are connected, join them there."
        )
        yield warning(message, ("members", first), ("members", second), first=first, second=second, x=x, y=y)
    for node in project.nodes:
        if node not in mesh.spans_at:
            message = N_("Node '{node}' belongs to no member, and is left out.")
            if node in project.supports:
                message = N_("Node '{node}' has a support, but belongs to no member, and is left out.")
            yield warning(message, ("nodes", node), node=node)


def _rotations(mesh: Mesh) -> Iterator[Notice]:
    for node, ends in mesh.spans_at.items():
        held, through, is_clamped = mesh.held_at(node), mesh.running_through(node), mesh.is_clamped(node)
        if len(held) == 1 and not is_clamped and len(ends) + (node in mesh.project.supports) > 1:
            member = mesh.spans[held[0][0]].member
            message = N_(
                "The end of member '{member}' at node '{node}' is in effect a pin: nothing else holds the "
                "node's rotation. Make another end there rigid too, or make this one pinned."
            )
            yield warning(message, ("members", member), ("nodes", node), member=member, node=node)
        elif is_clamped and not held:
            message = N_(
                "The support at '{node}' holds rotation, but only pinned ends meet it, so it acts as a pin. "
                "Make the member's end rigid to clamp it."
            )
            yield warning(message, ("supports", node), node=node)
        elif len(through) > 1 and (is_clamped or len(held) > 2 * len(through)):
            message = N_(
                "Members cross at node '{node}' as at a pin; what is rigid there holds '{member}' alone."
            )
            yield assumption(message, ("nodes", node), node=node, member=through[0])


def _splices(mesh: Mesh) -> Iterator[Notice]:
    """A buckling length runs on over a rigid splice, but ends at a hinge in line."""
    project = mesh.project
    for node, ends in mesh.spans_at.items():
        if len(ends) != 2 or node in project.supports or mesh.held_at(node) == ends:
            continue
        first, second = (mesh.spans[index] for index, _ in ends)
        one, other = first.member, second.member
        lengths = (project.members[name].buckling for name in (one, other))
        is_open = any(None in (given.in_plane, given.out_of_plane) for given in lengths)
        if one != other and is_open and first.kink(second) < IN_LINE:
            message = N_(
                "Members '{first}' and '{second}' meet in line at node '{node}', which nothing holds, yet "
                "their buckling lengths end there. If they are in compression, join them into one member, or "
                "give their buckling lengths."
            )
            yield warning(message, ("members", one), ("members", other), first=one, second=other, node=node)


def _idle(mesh: Mesh) -> Iterator[Notice]:
    project = mesh.project
    if not mesh.actions:
        message = N_("The truss carries only its own weight: add the roof's weight, snow and wind.")
        yield warning(message)
    for name, action in mesh.actions.items():
        if not action.all_loads():
            message = N_("Action '{name}' has no loads, so it does nothing.")
            yield warning(message, ("actions", name), name=name)
    for name, zone in project.decay.items():
        parts = [*zone.faces.values(), *([zone.core] if zone.core else [])]
        if not any(part.is_measured or part.rate or part.leicester for part in parts):
            message = N_(
                "Decay zone '{name}' has no depth and no rate on any face, so it takes nothing away."
            )
            yield warning(message, ("decay", name), name=name)
        elif zone.is_measured and project.timeline and project.start_of(zone) in project.timeline.years[1:]:
            message = N_("Decay zone '{name}' has a depth, which counts only from its start in {start}.")
            yield warning(message, ("decay", name), name=name, start=zone.start)
        elif zone.start is None and project.timeline:
            message = N_("Decay zone '{name}' has no start year; {year} is taken.")
            yield assumption(message, ("decay", name), name=name, year=project.start_of(zone))


def _assumptions(project: Project) -> Iterator[Notice]:
    if unset := [name for name, member in project.members.items() if member.buckling.out_of_plane is None]:
        is_all = len(unset) == len(project.members)
        which = _("every member") if is_all else listed(unset, quoted=False, most=_MOST_LISTED)
        message = N_(
            "Purlins or ties are taken to hold the joints sideways: no buckling length out of the plane is "
            "given for {which}."
        )
        yield assumption(message, *(("members", name) for name in unset), which=which)
    yield from unrepaired(project)
    if (kmod := project.analysis.kmod) is not None:
        message = N_("One kmod of {kmod:g} replaces service class and load duration: a research setting.")
        yield assumption(message, ("analysis", ""), kmod=kmod)


def doubled_back(project: Project) -> Iterator[Notice]:
    """Nodes out of order make a member run to one end and back over itself."""
    for name, member in project.members.items():
        points = [complex(*project.nodes[node]) for node in member.nodes]
        for node, before, here, after in zip(member.nodes[1:], points, points[1:], points[2:], strict=False):
            turn = (after - here) / (here - before)
            if turn.real < _HAIRPIN * abs(turn):
                message = N_(
                    "Member '{name}' doubles back at node '{node}': list its nodes in order, from one end to "
                    "the other."
                )
                yield fault(message, ("members", name), name=name, node=node)
                break


def oddities(mesh: Mesh) -> Iterator[Notice]:
    yield from _twins(mesh)
    yield from _sagging_rods(mesh)


def _twins(mesh: Mesh) -> Iterator[Notice]:
    owners: dict[object, str] = {}
    pairs: dict[tuple[str, str], None] = {}
    for name, member in mesh.project.members.items():
        for ends in pairwise(member.nodes):
            owner = owners.setdefault((frozenset(ends), member.section, member.material), name)
            if owner != name:
                pairs[owner, name] = None
    for first, second in pairs:
        message = N_(
            "Members '{first}' and '{second}' lie one on the other, and both count. Unless they are a pair "
            "of timbers side by side, remove one."
        )
        yield warning(message, ("members", first), ("members", second), first=first, second=second)


def _sagging_rods(mesh: Mesh) -> Iterator[Notice]:
    project, shares = mesh.project, dict[str, float]()
    for span in mesh.spans if project.analysis.self_weight else ():
        member = project.members[span.member]
        material = project.materials.get(member.material or "")
        section = project.sections.get(member.section or "")
        if material and section and material.product == "steel":
            properties = material.properties()
            area_over_modulus = (8 if section.is_round else 6) / (1e-3 * section.mean_size[1])  # 1/m
            weight = mean_of(properties["density"]) * GRAVITY * abs(span.cos)  # N/m³, across the span
            share = 1e-6 * weight * span.length**2 / 8 * area_over_modulus / mean_of(properties["fm"])
            shares[span.member] = max(shares.get(span.member, 0.0), share)
    for name, share in shares.items():
        if share > _HEAVY_ROD:
            message = N_(
                "Member '{name}' is checked as a beam under its own weight, which alone takes about "
                "{percent:.0f} % of its strength. A taut rod bends far less, so its utilisation is too high. "
                "Its β is then too low."
            )
            yield warning(message, ("members", name), name=name, percent=100 * share)
