"""The remedies for one member or joint, the least loss of old timber first, each in ever larger sizes."""

import math
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import product
from typing import Any, NamedTuple

from solver.errors import InputError, Item
from solver.life.repairs.timber import is_growing
from solver.project.edits import revised
from solver.project.frame import Section
from solver.project.geometry import size_at
from solver.project.joints import KINDS, AnyJoint
from solver.project.joints.presets import in_place_of
from solver.project.joints.reinforcement import GRADE_4_6, S235
from solver.project.messages import parse
from solver.project.model import Project
from solver.questions.repairs.proposals import unplaced
from solver.structure.joints.seats import Seating
from solver.structure.joints.steps import PULLED

_SOUND = 0.1  # m of sound timber that is cut out with the rot
_LIMITS = (0.9, 0.7, 0.55, 0.4)  # the utilisation for which bolts are sized; buckling and β may need less
_STRAPS = ((40, 6, 2, 12), (50, 6, 2, 16), (60, 8, 3, 16), (80, 8, 3, 20), (100, 10, 4, 20), (140, 12, 5, 24))
_SHOES = ((16, 1, 3), (16, 2, 2), (16, 2, 3), (20, 2, 3), (20, 2, 4), (20, 2, 6))
_GALVANISED = {"category": "C2", "zinc": 55}


class Size(NamedTuple):
    """`repairs` are as the file has them, without years, by the name of what they mend."""

    repairs: dict[str, dict[str, Any]]
    limit: float | None = None  # their bolts are to be sized for this utilisation
    section: Section | None = None  # of a member that is replaced


Ladder = tuple[str, list[Size]]


def wet_zones(roof: Project, item: Item, year: int) -> list[str]:
    """Those at that part which nothing will stop."""
    zones = (name for name in _zones_at(roof, item) if roof.decay[name].stop is None)
    return [name for name in zones if is_growing(roof.decay[name], year)]


def ladders(roof: Project, item: Item, modes: Collection[str]) -> Iterator[Ladder]:
    """`roof` is a plane frame in which that part fails in these `modes`. Each ladder has a title."""
    if item[0] == "members" and item[1] in roof.members:
        yield from _of_member(roof, item[1])
    elif item[0] == "joints":
        name, splices = item[1], _splices(roof, _zones_at(roof, item))
        steel = [(title, list(_buildable(roof, name, joints))) for title, joints in _steel(roof, name, modes)]
        yield from steel
        yield "new end", splices
        yield "steel shoe", list(_buildable(roof, name, _shoes(roof, name)))
        for _title, sizes in steel if splices else ():
            both = [splices[2]._replace(repairs=splices[2].repairs | one.repairs) for one in sizes]
            yield "new end and steel", both


def _zones_at(roof: Project, item: Item) -> list[str]:
    if item[0] == "joints":
        return [zone for part in Seating.of(roof).seat(item[1]).parts.values() for zone in part.zones]
    return [name for name, zone in roof.decay.items() if item == ("members", zone.member)]


def _of_member(roof: Project, name: str) -> Iterator[Ladder]:
    member, length = roof.members[name], roof.length(name)
    (width, depth), section = size_at(roof, name, length / 2), roof.sections[member.section or ""]
    zones = _zones_at(roof, ("members", name))
    defects = (one.kind for one in roof.defects.values() if one.member == name)
    is_faulty = zones or any(kind not in ("wane", "damp") for kind in defects)

    def one(kind: str, limit: float | None = None, **keys: Any) -> Size:
        return Size({name: {"kind": kind, "member": name} | keys}, limit)

    if roof.materials[member.material or ""].product != "steel":
        if is_faulty:
            pairs = zip((0.3, 0.4, 0.5, 0.7), _LIMITS, strict=True)
            sizes = [one("plates", limit, thickness=_up(part * width), efficiency=1) for part, limit in pairs]
            yield "side plates", sizes
        yield "sister", [one("sister", width=_up(part * width)) for part in (0.3, 0.45, 0.6, 0.8, 1.0)]
        if not is_faulty:
            sizes = [one("flitch", thickness=thick, depth=_up(0.85 * depth)) for thick in (8, 12, 20)]
            yield "flitch plate", sizes
        yield "new end", _splices(roof, zones)
    scales = (1.0, 1.1, 1.2, 1.35, 1.5, 1.75, 2.0)
    if section.is_round:
        sections = [Section(diameter=math.ceil(scale * depth)) for scale in scales]
    else:
        sections = [
            Section(width=_up(width * math.sqrt(scale)), depth=_up(depth * scale)) for scale in scales
        ]
    yield "new timber", [one("replace")._replace(section=each) for each in sections]


def _splices(roof: Project, zones: Iterable[str]) -> list[Size]:
    """Of each timber, from the end that lies nearer to its rot."""
    stretches: dict[str, list[float]] = {}
    for zone in zones:
        stretches.setdefault(roof.decay[zone].member, []).extend(roof.extent(roof.decay[zone]))
    repairs = {}
    for member, edges in stretches.items():
        # Fish plates need room for their bolts in the new piece.
        length, least = roof.length(member), 6e-3 * size_at(roof, member, edges[0])[1]
        far = {"to": round(max(max(edges) + _SOUND, least), 2)}
        near = {"from": round(max(min(min(edges) - _SOUND, length - least), 0.0), 2)}
        place = far if min(edges) < length - max(edges) else near
        repairs[member] = {"kind": "splice", "member": member, "efficiency": 1} | place
    return [Size(repairs, limit) for limit in _LIMITS] if repairs else []


def _steel(roof: Project, name: str, modes: Collection[str]) -> Iterator[tuple[str, list[dict[str, Any]]]]:
    """Each size as the keys of the joint that change."""
    joint: Any = roof.joints[name]
    depths = (size_at(roof, member, 0.0)[1] for member in (joint.member, joint.to) if member)
    depth, new = min(depths), {"fu": GRADE_4_6, "corrosion": _GALVANISED}
    straps = [
        {"width": width, "thickness": thick, "bolts": count, "d": d, "spacing": 8 * d, "fy": S235} | new
        for width, thick, count, d in _STRAPS
    ]

    def screws(*threads: float) -> list[dict[str, Any]]:
        sizes = sorted(product((2, 4, 6, 8, 10, 12, 16), (8, 10, 12), threads), key=math.prod)
        return [
            {"screws": {"count": count, "d": d, "thread": _up(thread * depth)}} for count, d, thread in sizes
        ]

    if "bearing on the wall" in modes:
        key = "length" if joint.kind == "bearing" else "wall"
        lengths = (_up(scale * (getattr(joint, key, None) or 0)) for scale in (1.25, 1.5, 2, 2.5))
        yield "longer bearing", [{key: length} for length in lengths]
    if joint.kind == "step":
        bolts = [{"strap": None, "bolts": {"d": d, "washer": 5 * d} | new} for d in (12, 16, 20, 24)]
        is_pulled = any(mode == PULLED or "strap" in mode or "heel bolts" in mode for mode in modes)
        if is_pulled:
            yield "bolt through the heel", bolts
            yield "strap", [{"bolts": None, "strap": strap} for strap in straps]
        held = bolts[2] if is_pulled else {}
        yield "screws", [one | held for one in screws(0.6, 0.8)]
        if joint.rear_notch is None:
            deeper = [{"notch": joint.notch + more} | held for more in (5, 10, 15, 25)]
            yield "notch recut and packed", deeper
        return
    if hasattr(joint, "screws") and any("splitting" in mode or "notch" in mode for mode in modes):
        yield "screws", screws(0.4)
    if joint.kind == "peg":
        yield "strap", [{"strap": strap} for strap in straps]
        yield "new pegs", [{"d": joint.d + more, "drawn": 0} for more in (0, 3, 6)]
    elif joint.kind == "strap":
        yield "new strap", straps
    elif hasattr(joint, "per_row"):
        yield "more fasteners", [{"per_row": joint.per_row + more} for more in (1, 2, 3, 5)]


def _shoes(roof: Project, name: str) -> Iterator[dict[str, Any]]:
    """Their bolts begin beyond the rot."""
    parts, at = Seating.of(roof).seat(name).parts, roof.node_of(roof.joints[name])
    for d, rows, count in _SHOES:
        shoe: dict[str, Any] = {"kind": "shoe", "d": d, "rows": rows, "per_row": count, "a1": 8 * d}
        for role, part in parts.items():
            station = roof.station(part.member, at)
            edges = [abs(edge - station) for zone in part.zones for edge in roof.extent(roof.decay[zone])]
            if edges:
                shoe["reach" if role == "own" else "other_reach"] = _up(1e3 * max(edges) + 7 * d + 10)
        yield shoe | {"corrosion": _GALVANISED}


def _buildable(roof: Project, name: str, changes: Iterable[dict[str, Any]]) -> Iterator[Size]:
    """Those that fit, and break no more of the rules on spacing than the old joint does."""
    old = roof.joints[name]

    def doubts(joint: AnyJoint) -> int:
        seat = Seating.of(roof.model_copy(update={"joints": roof.joints | {name: joint}})).seat(name)
        return len(list(seat.mechanics.doubts()))

    allowed = doubts(old)
    for change in changes:
        kind = change.get("kind")
        with suppress(InputError):
            new = in_place_of(old, parse(KINDS[kind], change)) if kind else revised(old, **change)
            if doubts(new) <= (allowed if new.kind == old.kind else 0):
                yield Size({name: {"kind": "joint", "joint": name, "becomes": unplaced(new)}})


def _up(size: float) -> float:
    """To whole centimetres, in mm."""
    return 10.0 * math.ceil(size / 10 - 1e-9)
