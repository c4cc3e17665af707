"""New joints, and members that relieve the old timber. Each changes the site, and says what it assumes."""

import math
from collections.abc import Iterator
from typing import Any

from solver.errors import InputError
from solver.language import _
from solver.life.evidence.estimates import with_updated_decay
from solver.life.repairs.bolting import Ply
from solver.life.repairs.details import Anchorage
from solver.life.repairs.site import PLANES, RepairDraft
from solver.life.repairs.timber import ply_of
from solver.project.actions import NodeLoad
from solver.project.edits import revised
from solver.project.fields import Model
from solver.project.frame import Member, Section, Springs, Support
from solver.project.geometry import place_at, position_of
from solver.project.joints.carpentry import Step
from solver.project.model import TOLERANCE, Point
from solver.project.quantity import mean_of
from solver.project.repairs import Fitted, NewJoint, NewMember, Prop, Rod
from solver.structure.at_means.analysis import analyse_frame
from solver.structure.frame import Frame
from solver.structure.joints.seats import Seating
from solver.structure.loading import GRAVITY

_ON_MEMBER = 0.15  # m from its axis
_AT_NODE = 0.05  # m
_HEAVY = 0.2  # of a rod's strength, taken by its own weight


def joint(site: RepairDraft, _name: str, work: NewJoint) -> str:
    old, new = site.project.joints[work.joint], work.becomes
    place = {"member": old.member, "end": old.end, "to": None if new.is_on_wall else new.to or old.to}
    site.put("joints", work.joint, revised(_with_new_steel(new, old, work.year), **place))
    site.renewed["joints", work.joint] = work.year
    Seating.of(site.project).seat(work.joint)  # refuses one that cannot be built
    text = _(
        "joint '{name}' has no credit for what its pegs or steel have borne, and rot that reaches it still "
        "counts",
        name=work.joint,
    )
    if new.kind != old.kind:
        text += _(
            ". The old cuts count only as far as the new joint has them: fill the others, or record them as "
            "defects"
        )
    if isinstance(new, Step) and isinstance(old, Step) and mean_of(new.heel) > mean_of(old.heel):
        text += _(". Its heel is longer than the old one, which takes a new end on the other timber")
    return text


def member(site: RepairDraft, name: str, work: NewMember) -> str:
    ends = {"first": (work.first, work.first_at), "last": (work.last, work.last_at)}
    nodes = tuple(
        _node_at(site, at, f"{name}: {end}") if at else node or "" for end, (node, at) in ends.items()
    )
    _span(site, nodes, ("out_of_plane",) if work.carries == "both" else PLANES)
    new = Member(nodes=nodes, section=work.section, material=work.material, carries=work.carries)
    piece = site.add("members", name, new)
    for end in ends if work.joint else ():
        joint = revised(_with_new_steel(work.joint, None, work.year), member=piece, end=end, to=None)
        added = site.add("joints", f"{name}: {end} end", joint)
        Seating.of(site.project).seat(added)  # refuses one that cannot be built
    text = _fit(site, piece, work) + _(". It holds nothing out of the truss's plane")
    return text if work.joint else text + _(". Its connections are not checked: give it a 'joint'")


def rod(site: RepairDraft, name: str, work: Rod) -> str:
    nodes, steel = (work.first, work.last), site.steel(work.material)
    run = _span(site, nodes, PLANES)
    length, area, values = abs(run), math.pi * work.diameter**2 / 4, steel.properties()
    # The anchorages give way in series with the rod: kN/mm × m / mm² to MPa.
    changes = {"E": 1 / (1 / mean_of(values["E"]) + area / (1e6 * work.stiffness * length))}
    weight = 1e-9 * GRAVITY * area * mean_of(values["density"])  # kN/m
    bending = min((work.hangers or length) / length, 1.0) ** 2  # its moment, over that without hangers
    if bending < 1:
        changes["density"] = bending * mean_of(values["density"])
        site.weigh(*(NodeLoad(node=node, fy=-(1 - bending) * weight * length / 2) for node in nodes))
    timbers = tuple(found for node in nodes for found in _timbers_at(site, node, run))
    new = Member(
        nodes=nodes,
        section=site.add("sections", name, Section(diameter=work.diameter)),
        material=site.add("materials", name, steel.model_copy(update=changes)),
        carries="tension",
    )
    piece = site.add("members", name, new)
    site.details.append(Anchorage(name, piece, timbers, (work.diameter, work.diameter), length, is_rod=True))
    text = _fit(site, piece, work) + _(
        ". It does not rust. Its anchorages are not in β, and a failure of the old timber still counts as "
        "failure"
    )
    used = 1e6 * bending * weight * abs(run.real) * length / (area * work.diameter * mean_of(values["fm"]))
    if used > _HEAVY and site.project.analysis.self_weight:
        text += _(
            ". Bending under its own weight takes {share:.0f} % of its strength: give it 'hangers', or more "
            "of them",
            share=100 * used,
        )
    return text


def prop(site: RepairDraft, name: str, work: Prop) -> str:
    site.check_position(work.member, work.at)
    head = site.node_on(work.member, work.at, f"{name}: head")
    site.keep_buckling_lengths(head)
    (x, y), timbers = site.project.nodes[head], tuple(_timbers_at(site, head, 1j, work.member))
    foot = site.add("nodes", f"{name}: foot", (x, y - work.height))
    site.put("supports", foot, Support(fix=("x",), springs=Springs(y=work.stiffness)))
    new = Member(nodes=(foot, head), section=work.section, material=work.material, carries="compression")
    piece = site.add("members", name, new)
    size = ply_of(site, piece, (0.0, work.height))[:2]
    site.details.append(Anchorage(name, piece, timbers, size, work.height, is_rod=False))
    return _fit(site, piece, work) + _(
        ". It must be held sideways at both ends. What it stands on is not checked; its head is not in β"
    )


def _with_new_steel(new: Any, old: Any, year: int) -> Any:
    """Steel rusts from that year on, unless the old joint has the same corrosion in the same place."""
    changes = {
        key: _with_new_steel(part, getattr(old, key, None), year)
        for key, part in new
        if isinstance(part, Model)
    }
    rust = changes.get("corrosion")
    if rust and rust.since is None and rust != getattr(old, "corrosion", None):
        changes["corrosion"] = revised(rust, since=year)
    return new.model_copy(update=changes)


def _span(site: RepairDraft, nodes: tuple[str, ...], planes: tuple[str, ...]) -> complex:
    """From the first node to the last, in m. The new member will brace nothing in these planes."""
    run = complex(*site.project.nodes[nodes[1]]) - complex(*site.project.nodes[nodes[0]])
    if abs(run) < TOLERANCE:
        raise InputError(_("its two ends lie at one place: choose two that lie apart"))
    for node in nodes:
        if not site.project.members_at(node):
            raise InputError(_("node '{node}' belongs to no member: choose a node of the truss", node=node))
        site.keep_buckling_lengths(node, planes)
    return run


def _node_at(site: RepairDraft, point: Point, stem: str) -> str:
    own = (name for name in site.before.members if site.holds(("members", name)))
    places = {name: position_of(site.project, name, point) for name in own}
    name = min(places, key=lambda name: places[name][1])
    if places[name][1] > _ON_MEMBER:
        message = _(
            "the point {x:g}, {y:g} lies {gap:.2f} m from the nearest member, '{name}': move it onto one"
        )
        raise InputError(message.format(x=point[0], y=point[1], gap=places[name][1], name=name))
    return site.node_on(name, places[name][0], stem, _AT_NODE)


def _timbers_at(site: RepairDraft, node: str, force: complex, only: str = "") -> Iterator[tuple[Ply, float]]:
    project = site.project
    for name in project.members_at(node):
        if only in ("", name) and site.material_of(name).product != "steel":
            at = project.station(name, node)
            turn = force / complex(*place_at(project, name, at)[1])
            yield ply_of(site, name, (at, at)), math.degrees(math.atan2(abs(turn.imag), abs(turn.real)))


def _fit(site: RepairDraft, name: str, work: Fitted) -> str:
    """Gives the new member the misfit at which it has its preload, at mean values under the weights alone."""
    if work.preload is None and not work.slack:
        return _("it must be tightened or jacked until it takes its share of the weight already there")
    project, new = site.project, site.project.members[name]
    inspected = with_updated_decay(site.before).decay
    untouched = (zone for zone, one in project.decay.items() if one is site.before.decay.get(zone))
    decay = project.decay | {zone: inspected[zone] for zone in untouched}
    calm = {action: 0.0 for action, one in project.actions.items() if not one.is_permanent}

    def force(misfit: float) -> float:
        members = project.members | {name: revised(new, carries="both", misfit=misfit)}
        frame = Frame(project.model_copy(update={"members": members, "decay": decay}), leans=False)
        found = analyse_frame(frame, work.year, calm).members[name]
        return (found.n_max + found.n_min) / 2

    tight = force(0.0)
    if (stiffness := tight - force(1.0)) < 1e-6:  # kN/mm
        raise InputError(_("the frame does not resist its being tightened: leave 'preload' and 'slack' out"))
    sign = {"tension": 1.0, "compression": -1.0}.get(new.carries, math.copysign(1.0, tight))
    wanted = sign * (work.preload or 0.0)
    misfit = (tight - wanted) / stiffness
    misfit += (force(misfit) - wanted) / stiffness  # other one-way members may open or close on the way
    site.revise("members", name, misfit=misfit + sign * work.slack)
    if work.preload:
        text = _(
            "it is fitted with a force of {force:g} kN, which must be kept up as the timber shrinks and "
            "creeps"
        )
    else:
        text = _("it is fitted with {slack:g} mm of play, and bears only what is added from then on")
    return text.format(force=work.preload, slack=work.slack)
