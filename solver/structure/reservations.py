"""What defects, tapers and the second order leave unchecked, or take on trust."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from solver.errors import Item, Notice, Unchecked
from solver.language import N_, _, listed
from solver.project import defects as kinds
from solver.project.geometry import lying_at
from solver.project.model import TOLERANCE, Project
from solver.structure.notices import assumption, unchecked, warning
from solver.structure.profile import is_split

_STEEP = 1 / 20  # of the depth's change; km,α of (6.39) is then about 0.97
_STRAIGHT = {"solid": 300, "glulam": 500, "steel": 500}  # length over the bow that kc allows for, 10.2

_CORNER = N_(
    "Notch {names}: where the notched face is in tension, a crack can start from the corner at a fraction of "
    "the bending strength. That is not checked: kv covers only a notch at a bearing."
)
_TIP = N_(
    "Split {names} is taken to grow no longer. Tension across the grain at its tips is not checked: mark the "
    "tips and watch them, or clamp the timber."
)
_SPLIT_HOLLOW = N_(
    "Split {names} runs through a hollow or a side mortise, so its two parts are weaker than is taken. Check "
    "them by hand, or describe each as a member."
)
_HOLE = N_(
    "Mortise {names} is cut from the side. Tension across the grain at its corners, and the bending of the "
    "timber above and below it, are not checked."
)
_SCARF = N_(
    "Scarf {names}: its bending strength is from a few tests on new, tight joints. Its shares of tension, "
    "compression, shear and stiffness are assumed where they are not typed, and its pegs and keys are not "
    "checked. In a tie, type what they and any straps hold. A soft scarf draws little moment: try a stiffer "
    "one too."
)
_DAMP = N_("Damp stretch {names} is weaker, but is taken to creep no more than the rest, and not to rot.")
_THINNED = N_(
    "Defect {names} lies in rot of the top or the bottom. The lost timber counts, but a notch's kv and a "
    "split's level are those of the sound depth, which flatters: with a fifth of the depth gone, kv may be "
    "a quarter too high. Take a split at level 0.5, and check a notch's shear by hand."
)
_WARNINGS = (_SPLIT_HOLLOW, _THINNED)


def survey_notices(project: Project) -> Iterator[Notice]:
    concerned: dict[str, list[Item]] = defaultdict(list)
    for name, defect in project.defects.items():
        for message in _reservations(project, defect):
            concerned[message].append(("defects", name))
    for message, items in concerned.items():
        text = _(message, names=listed((name for _kind, name in items), most=8))
        yield Unchecked("warning" if message in _WARNINGS else "assumption", text, tuple(items))
    yield from _tapers(project)
    yield from _bows(project)


def _reservations(project: Project, defect: kinds.AnyDefect) -> Iterator[str]:
    member, (begin, end) = project.members[defect.member], project.extent(defect)
    material = project.materials.get(member.material or "")
    middle = defect.member, (begin + end) / 2, (end - begin) / 2 - TOLERANCE
    zones = [project.decay[name] for name in lying_at(project, "decay", *middle)]
    rotten = {side for zone in zones for side in zone.faces}
    match defect:
        case _ if material is None or material.product == "steel":
            return
        case kinds.Notch():
            places = zip(member.nodes, project.stations(defect.member), strict=True)
            within = {node for node, at in places if begin - TOLERANCE <= at <= end + TOLERANCE}
            is_at_end = begin < TOLERANCE or end > project.length(defect.member) - TOLERANCE
            is_upright = defect.face in ("top", "bottom")
            if not is_upright or not (is_at_end or within & project.supports.keys()):
                yield _CORNER
            if is_upright and rotten & {"top", "bottom"}:
                yield _THINNED
        case kinds.Fissure() if member.section and is_split(project, defect):
            yield _TIP
            if defect.level != 0.5 and ("top" if defect.level < 0.5 else "bottom") in rotten:
                yield _THINNED
            others = (project.defects[name] for name in lying_at(project, "defects", *middle))
            if any(zone.core for zone in zones) or any(map(_is_side_mortise, others)):
                yield _SPLIT_HOLLOW
        case kinds.Mortise() if _is_side_mortise(defect):
            yield _HOLE
        case kinds.Scarf() if not (defect.bending and defect.tension):
            yield _SCARF
        case kinds.Damp():
            yield _DAMP


def _is_side_mortise(defect: kinds.AnyDefect) -> bool:
    return isinstance(defect, kinds.Mortise) and defect.face in ("front", "back")


def _tapers(project: Project) -> Iterator[Notice]:
    steep = [
        name
        for name, member in project.members.items()
        if any(abs(a.depth - b.depth) > 1e3 * _STEEP * (b.at - a.at) for a, b in pairwise(member.stations))
    ]
    if steep:
        message = N_(
            "The depth of {names} changes by more than 1 in 20. The stresses across the grain at so steep a "
            "face are not checked (EN 1995-1-1 6.4.2). Describe a step as a notch."
        )
        yield unchecked(message, *(("members", name) for name in steep), names=listed(steep, most=8))


def _bows(project: Project) -> Iterator[Notice]:
    if project.analysis.second_order:
        message = N_(
            "Forces are of the second order in the plane, and each member has its measured bow. For "
            "strength the frame leans as in EN 1995-1-1 (5.1), the way that its loads push it, and kc "
            "carries the bow of (5.2), L/400. Creep does not add to the sway (2.2.2). Out of the plane "
            "nothing changes. These clauses are as recalled, and unconfirmed."
        )
        yield assumption(message, ("analysis", ""))
        return
    message = N_(
        "The bow of member '{name}' is more than the buckling rules allow for (EN 1995-1-1 10.2), and counts "
        "only to the second order: tick 'Second order' under Analysis."
    )
    for name, member in project.members.items():
        material = project.materials.get(member.material or "") if member.bow else None
        if material and abs(member.bow) * _STRAIGHT[material.product] > 1e3 * project.length(name):
            yield warning(message, ("members", name), name=name)
