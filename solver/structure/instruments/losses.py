"""A drilling's marks in the terms of a zone: a depth on two faces, and a central hollow."""

from dataclasses import dataclass
from itertools import combinations_with_replacement

from solver.project.decay import Side
from solver.project.geometry import size_at
from solver.project.instruments.records import Drilling
from solver.project.model import Project

OPPOSITE: dict[Side, Side] = {"top": "bottom", "bottom": "top", "front": "back", "back": "front"}

_Span = tuple[float, float]
_TOUCHING = 1.0  # mm


@dataclass(frozen=True)
class Losses:
    """In mm. They cover every mark. `faces` lacks the far one if the needle stopped in sound wood."""

    faces: dict[Side, float]
    hollow: dict[str, float]  # "width" and "depth", the drilled one first; empty without a hollow
    size: float  # of the section, along the needle
    drilled: float  # from entry to exit, or to the needle's stop
    missing: float  # the part of `faces` where the needle met no timber
    is_extended: bool  # the needle stopped in unsound wood, which is taken to go on to the far face


def losses_of(project: Project, drilling: Drilling) -> Losses | None:
    """None until the drilling has an entry, and a member with a section."""
    if drilling.entry is None or drilling.member is None or not project.members[drilling.member].section:
        return None
    sides = dict(zip(("width", "depth"), size_at(project, drilling.member, drilling.at), strict=True))
    along, across = ("depth", "width") if drilling.face in ("top", "bottom") else ("width", "depth")
    size, drilled, dips = sides[along], drilling.end - drilling.entry, _dips(drilling, drilling.entry)
    is_through = drilling.exit is not None
    is_short = is_through and size - drilled > drilling.error and drilling.missing != "neither"
    missing = size - drilled if is_short else 0.0
    whole = drilled + missing if is_through else max(size, drilled)
    near = dips[0][1] if dips and dips[0][0] <= _TOUCHING else 0.0
    far = drilled - dips[-1][0] if dips and dips[-1][1] >= drilled - _TOUCHING else 0.0
    if missing and (drilling.missing == "entry" or (drilling.missing == "softer" and near > far)):
        dips = [(0.0, missing), *((begin + missing, end + missing) for begin, end in dips)]
    elif missing or (far and not is_through):
        dips.append((drilled, whole))
    near, hollow, far = _least_cover(dips, whole)
    faces = {drilling.face: near} | ({OPPOSITE[drilling.face]: far} if is_through or far else {})
    core = {along: hollow, across: drilling.across or min(hollow / size, 1) * sides[across]} if hollow else {}
    return Losses(faces, core, size, drilled, missing, bool(far) and not is_through)


def year_of(project: Project, drilling: Drilling) -> int:
    return project.default_year() if drilling.year is None else drilling.year


def _dips(drilling: Drilling, entry: float) -> list[_Span]:
    """Soft wood and voids alike, from the entry, in order and apart."""
    merged: list[_Span] = []
    for dip in sorted((*drilling.soft, *drilling.voids), key=lambda dip: dip.begin):
        begin, end = max(dip.begin, entry) - entry, min(dip.end, drilling.end) - entry
        if begin < end and merged and begin <= merged[-1][1] + _TOUCHING:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        elif begin < end:
            merged.append((begin, end))
    return merged


def _least_cover(dips: list[_Span], whole: float) -> tuple[float, float, float]:
    """The near depth, hollow and far depth that cover all `dips` and take the least of the section's area."""

    def cover(first: int, last: int) -> tuple[float, float, float]:
        hollow = max(whole - 2 * dips[first][0], 2 * dips[last - 1][1] - whole) if first < last else 0.0
        near, far = dips[first - 1][1] if first else 0.0, whole - dips[last][0] if last < len(dips) else 0.0
        return near, hollow, far

    covers = (cover(*cuts) for cuts in combinations_with_replacement(range(len(dips) + 1), 2))
    return min(covers, key=lambda one: (round(one[0] + one[1] ** 2 / whole + one[2], 6), one[1], one[2]))
