"""A member or joint by its name in the trade, as far as its place in the truss tells that."""

import math
from collections.abc import Iterable
from itertools import pairwise

from solver.errors import Item
from solver.language import N_, _, listed, ngettext
from solver.project.by_part import members_in
from solver.project.model import Project

_JOINTS = {
    "step": N_("Notched joint"),
    "peg": N_("Pegged joint"),
    "strap": N_("Iron strap"),
    "bearing": N_("Bearing"),
}
_GLOSSES = {
    "Principal rafter": N_("main sloping timber"),
    "Tie beam": N_("bottom beam of the frame"),
    "King post": N_("central upright"),
    "Strut": N_("slanting prop"),
    "Bearing": N_("where a timber rests on its support"),
}
_TRUE = 5.0  # degrees from level or plumb


def quoted(name: str) -> str:
    return _("‘{name}’", name=name)


def names(texts: Iterable[str], most: int = 4) -> str:
    return listed(map(quoted, dict.fromkeys(texts)), quoted=False, most=most)


def located(frame: Project, item: Item) -> tuple[str, str]:
    """Its truss or purlin in a whole roof, else "", and its name there."""
    part = frame.layout.part_of.get(item, "")
    return part, item[1].removeprefix(f"{part}/") if part else item[1]


def is_purlin(frame: Project, item: Item) -> bool:
    return item[0] == "members" and item[1] in frame.layout.gravity


def title(frame: Project, items: list[Item]) -> str:
    """Of one item, of the same one in several trusses, or of bays of one purlin."""
    item, places = items[0], [located(frame, one) for one in items]
    (part, name), parts = places[0], list(dict.fromkeys(one[0] for one in places))
    if not name:
        return _("The truss as a whole")
    if is_purlin(frame, item):
        return ngettext(
            "Purlin {name} in {count} bay", "Purlin {name} in {count} bays", len(items), name=quoted(part)
        )
    own = f"{_(_kind(frame, item))} {quoted(name)}"
    if not part:
        return own
    text = _("{part} in truss {names}") if len(parts) == 1 else _("{part} in trusses {names}")
    return text.format(part=own, names=listed(parts, quoted=False, most=4))


def gloss(frame: Project, item: Item) -> str:
    """What the trade's name for it means; empty where that is plain."""
    if is_purlin(frame, item):
        return _("beam along the roof")
    joint = frame.joints.get(item[1]) if item[0] == "joints" else None
    member = joint.member if joint else None
    if joint and member in frame.members and _kind(frame, ("members", member)) == "Principal rafter":
        first, last = (frame.nodes[frame.members[member].nodes[end]][1] for end in (0, -1))
        if (first < last) == (joint.end == "first"):
            return _("at the foot of a main sloping timber")
    return _(_GLOSSES.get(_kind(frame, item), ""))


def _kind(frame: Project, item: Item) -> str:
    collection, name = item
    if name not in getattr(frame, collection, ()):
        return N_("New part")
    if collection != "members":
        return _JOINTS.get(frame.joints[name].kind, N_("Joint")) if collection == "joints" else N_("Timber")
    member = frame.members[name]
    if frame.materials[member.material or ""].product == "steel":
        return N_("Steel bar")
    (x0, y0), (x1, y1) = (frame.nodes[member.nodes[end]] for end in (0, -1))
    slope = math.degrees(math.atan2(abs(y1 - y0), abs(x1 - x0)))
    supports, is_covered = sum(node in frame.supports for node in member.nodes), _is_covered(frame, name)
    if slope > 90 - _TRUE:
        is_at_ridge = max(y0, y1) >= max(y for _x, y in frame.nodes.values())
        is_central = not supports and 0 < _across(frame, item, x0) < 1
        return N_("King post") if is_at_ridge and is_central else N_("Post")
    if slope < _TRUE:
        return N_("Tie beam") if supports > 1 and is_covered else N_("Beam")
    if not is_covered:
        return N_("Principal rafter")
    return N_("Strut") if len(member.nodes) == 2 and not supports else N_("Timber")


def _fellows(frame: Project, item: Item) -> list[str]:
    """The members of its truss."""
    return members_in(frame, located(frame, item)[0])


def _across(frame: Project, item: Item, x: float) -> float:
    """0 at the left end of its truss, and 1 at the right."""
    places = [frame.nodes[node][0] for node in frame.nodes_on(_fellows(frame, item))]
    return (x - min(places)) / (max(places) - min(places) or 1.0)


def _is_covered(frame: Project, name: str) -> bool:
    """Whether another member lies above the middle of its first span."""
    (x0, y0), (x1, y1) = (frame.nodes[node] for node in frame.members[name].nodes[:2])
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    spans = (
        sorted((frame.nodes[one], frame.nodes[other]))
        for fellow in _fellows(frame, ("members", name))
        if fellow != name
        for one, other in pairwise(frame.members[fellow].nodes)
    )
    return any(
        a[0] <= x <= b[0] and a[0] < b[0] and a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]) > y
        for a, b in spans
    )
