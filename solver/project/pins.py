"""The photographs and notes of a project, numbered as the report numbers them, and where each lies."""

from collections import Counter
from typing import NamedTuple

from solver.language import _
from solver.project.geometry import place_at
from solver.project.job import AtADefect, AtAJoint, AtANode, InDecay, OnAMember, Photograph, Place
from solver.project.model import Point, Project

_INSET = 0.15  # m along a joint's member, so that two joints at one node stay apart


class Pin(NamedTuple):
    """`number` is its position in the job's list. `point` is in m; None if it is not on this truss."""

    number: int
    label: str
    entry: Photograph
    point: Point | None

    @property
    def text(self) -> str:
        """Its place, and what was written."""
        return ": ".join(filter(None, (place_words(self.entry.place), self.entry.caption)))


def pins(project: Project, truss: str | None = None) -> list[Pin]:
    """P1, P2... for photographs and N1... for notes. With a `truss`, those of the others have no point."""
    found, counts = [], Counter[str]()
    for number, entry in enumerate(project.job.photographs):
        letter, place = _("P") if entry.picture else _("N"), entry.place
        counts[letter] += 1
        point = _point(project, place) if place and (truss is None or place.truss in (None, truss)) else None
        found.append(Pin(number, f"{letter}{counts[letter]}", entry, point))
    return found


def place_words(place: Place | None) -> str:
    match place:
        case None:
            return ""
        case OnAMember():
            words = _("{member} at {at:.2f} m", member=place.member, at=place.at)
        case AtANode():
            words = _("node {name}", name=place.node)
        case AtAJoint():
            words = _("joint {name}", name=place.joint)
        case InDecay():
            words = _("zone {name}", name=place.zone)
        case AtADefect():
            words = place.defect
    return f"{place.truss}, {words}" if place.truss else words


def _point(project: Project, place: Place) -> Point | None:
    match place:
        case AtANode():
            return project.nodes.get(place.node)
        case OnAMember() if place.member in project.members:
            member, at = place.member, min(place.at, project.length(place.member))
        case AtAJoint() if (joint := project.joints.get(place.joint)) and joint.member:
            member, length = joint.member, project.length(joint.member)
            at = min(_INSET, length / 4) if joint.end == "first" else max(length - _INSET, 0.75 * length)
        case InDecay() if zone := project.decay.get(place.zone):
            member, at = zone.member, sum(project.extent(zone)) / 2
        case AtADefect() if defect := project.defects.get(place.defect):
            member, at = defect.member, sum(project.extent(defect)) / 2
        case _:
            return None
    return place_at(project, member, at)[0]
