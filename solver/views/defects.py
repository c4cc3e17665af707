"""Defects in words, and as they look from the front. The editor and the report both draw these marks."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from solver.formats import percent
from solver.language import _, listed
from solver.project import defects as kinds
from solver.project.geometry import size_at, turns_of
from solver.project.model import Point, Project
from solver.structure.profile import is_split, kmod_ratio, notching, scarf_shares

Spot = tuple[float, float, float]  # see `Mark`
# A line or a hidden one is open; the others are areas.
Look = Literal["line", "hidden", "gone", "hole", "recess", "rust", "damp"]

# The joint's line on the side: along the scarf from 0 to 1, and from the bottom (-1) to the top (1).
_SCARFS: dict[kinds.ScarfType, list[list[Point]]] = {
    "halved": [[(0.08, 1), (0, 0), (1, 0), (0.92, -1)]],
    "side-halved": [[(0, 1), (0, -1)], [(1, 1), (1, -1)]],
    "face-halved": [[(0, 1), (0, 0), (1, 0), (1, -1)]],
    "splayed": [[(0.05, 1), (0, 0.7), (0.52, -0.2), (0.48, 0.2), (1, -0.7), (0.95, -1)]],
    "lapped": [[(0.2, 1), (0, 0), (1, 0), (0.8, -1)]],
}


class Mark(NamedTuple):
    """A point is a position along the member in m, a face (1 is the top, -1 the bottom, 0 the axis), and the
    mm above that face. So a mark follows a member that tapers."""

    look: Look
    points: list[Spot]


def marks(project: Project, defect: kinds.AnyDefect) -> Iterator[Mark]:
    begin, end = project.extent(defect)

    def line(face: float, above: float = 0.0, inset: float = 0.0) -> list[Spot]:
        return [(at, face, above) for at in turns_of(project, defect.member, begin + inset, end - inset)]

    def layer(face: int, depth: float | None, inset: float = 0.0) -> list[Spot]:
        return line(face) + (line(-face) if depth is None else line(face, -face * depth, inset))[::-1]

    def hidden(area: list[Spot]) -> Mark:
        return Mark("hidden", [*area, area[0]])

    match defect:
        case kinds.Wane():
            for face, word in ((1, "top"), (-1, "bottom")):
                if f"{word} front" in defect.corners:
                    yield Mark("recess", layer(face, defect.size))
                elif f"{word} back" in defect.corners:
                    yield hidden(layer(face, defect.size))
        case kinds.Fissure() if defect.through:
            level, inset = 2 * defect.level - 1, (end - begin) / 4
            yield Mark("hole", line(level, 10, inset) + line(level)[::-1])
        case kinds.Fissure():
            steps = sorted({begin + (end - begin) * step / 9 for step in range(10)})
            course = [(at, 2 * defect.level - 1, 6.0 * (-1) ** step) for step, at in enumerate(steps)]
            yield Mark("line" if defect.front else "hidden", course)
        case kinds.Mortise(face="top" | "bottom"):
            area = layer(1 if defect.face == "top" else -1, defect.depth)
            yield from (Mark("recess", area), hidden(area))
        case kinds.Mortise():
            area = line(0, defect.offset + defect.width / 2) + line(0, defect.offset - defect.width / 2)[::-1]
            yield Mark("hole", area) if defect.face == "front" or defect.depth is None else hidden(area)
        case kinds.Notch(face="top" | "bottom"):
            inset = min(1e-3 * defect.slope * defect.depth, (end - begin) / 2)
            yield Mark("gone", layer(1 if defect.face == "top" else -1, defect.depth, inset))
        case kinds.Notch():
            yield Mark("recess", layer(1, None)) if defect.face == "front" else hidden(layer(1, None))
        case kinds.Scarf():
            for is_behind, cut in enumerate(_SCARFS[defect.type]):
                course = [(begin + share * (end - begin), face, 0.0) for share, face in cut]
                yield Mark("hidden" if is_behind else "line", course)
        case kinds.Rust() | kinds.Damp():
            yield Mark(defect.kind, layer(1, None))


def title(defect: kinds.AnyDefect) -> str:
    return _(kinds.KINDS[defect.kind][1])


def as_found(defect: kinds.AnyDefect) -> str:
    return f"{title(defect)}: {summary(defect)}"


def caption(project: Project, defect: kinds.AnyDefect, at: float) -> str:
    """Of its cross-section `at` so many m along the member, which must have a section and a material."""
    text = _("{defect} in {b:.0f} × {h:.0f} mm at {at:.2f} m. Checked with: {effect}.")
    b, h = size_at(project, defect.member, at)
    return text.format(defect=title(defect), b=b, h=h, at=at, effect=effect(project, defect))


def effect(project: Project, defect: kinds.AnyDefect) -> str:
    """What the checks make of it. Its member must have a section and a material."""
    match defect:
        case kinds.Fissure() if is_split(project, defect):
            return _("two beams, each bending by itself")
        case kinds.Fissure():
            return _("shear on the uncracked width, if that is less than kcr·b")
        case kinds.Notch() if notch := notching(project, defect):
            return _("net section, and kv = {kv:.2f} in shear", kv=notch.kv)
        case kinds.Scarf():
            words = _("{t} of the strength in tension, {c} in compression, {m} in bending, {v} in shear")
            tension, compression, bending, shear = map(percent, scarf_shares(defect))
            return words.format(t=tension, c=compression, m=bending, v=shear)
        case kinds.Damp():
            return _("strengths down to {share:.0f} %", share=100 * kmod_ratio(project, defect.service_class))
    return _("net section")


def summary(defect: kinds.AnyDefect) -> str:
    """What was found, without its kind."""
    match defect:
        case kinds.Wane():
            some = listed(map(_, defect.corners), quoted=False)
            where = _("all corners") if set(defect.corners) == set(kinds.CORNERS) else some
            return _("{size:g} mm at {corners}", size=defect.size, corners=where)
        case kinds.Fissure(through=True):
            return _("right through, at {level:g} of the depth", level=defect.level)
        case kinds.Fissure():
            return _(
                "{front:g} mm from the front, {back:g} mm from the back", front=defect.front, back=defect.back
            )
        case kinds.Mortise():
            depth = _("{depth:g} mm deep", depth=defect.depth) if defect.depth else _("right through")
            words = _(
                "{width:g} mm wide, {depth} from the {face}",
                width=defect.width,
                depth=depth,
                face=_(defect.face),
            )
            return words + _(", {offset:g} mm off centre", offset=defect.offset) if defect.offset else words
        case kinds.Notch():
            words = _("{depth:g} mm deep from the {face}", depth=defect.depth, face=_(defect.face))
            return words + _(", sloped 1 in {slope:g}", slope=defect.slope) if defect.slope else words
        case kinds.Scarf():
            return _(defect.type)
        case kinds.Rust():
            return _("{loss:g} mm from each face", loss=defect.loss)
        case kinds.Damp():
            return _("service class {number}", number=defect.service_class)
