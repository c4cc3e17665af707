"""What the model of one plane truss, its defects and the loads of a year leave out or take on trust."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from solver.errors import Item, Notice, Unchecked
from solver.language import N_, _, listed
from solver.project.actions import Action
from solver.project.annexes.climate import site_notices
from solver.project.decay import Zone
from solver.project.defects import AnyDefect, Damp, Fissure, Mortise, Notch, Scarf
from solver.project.frame import Section
from solver.project.geometry import lying_at
from solver.project.materials import Material
from solver.project.model import TOLERANCE, Project
from solver.structure.combinations import KMOD, acting_in, events
from solver.structure.decay import is_growing
from solver.structure.names import shown_name
from solver.structure.notices import assumption, unchecked, warning
from solver.structure.profile import is_split
from solver.years import when

ONE_PLANE_TRUSS = N_(
    "One plane truss is checked: not bracing and racking along the ridge, wind on the gables, purlins, "
    "common rafters, wall plates, walls or the fixings to them. The timber is taken as free of wane, "
    "fissures and cuts other than those described, and each reaction as acting right under its node: a "
    "bearing that lies further in or out, or has rotted at its outer edge, adds shear and bending to "
    "the timber's end."
)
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


def scope_notices(project: Project) -> Iterator[Notice]:
    yield assumption(ONE_PLANE_TRUSS)
    members = project.members.values()
    used = {"sections": {one.section for one in members}, "materials": {one.material for one in members}}
    assumed = [
        (collection, name)
        for collection, names in used.items()
        for name, item in getattr(project, collection).items()
        if name in names and _is_assumed(item)
    ]
    if assumed:
        message = N_("Sizes or timber that are marked as assumed: {names}.")
        yield assumption(message, *assumed, names=listed(name for _key, name in assumed))
    yield from _wet_timber(project)
    yield from _defects(project)
    yield from _tapers(project)
    yield from _bows(project)


def unrepaired(project: Project) -> Iterator[Notice]:
    if project.repairs and not project.scenario:
        yield assumption(N_("This is the roof without its proposed repairs, which are compared apart."))


def _is_assumed(item: Section | Material) -> bool:
    sides = (getattr(item, side, None) for side in ("width", "depth", "diameter"))
    return any(getattr(one, "origin", None) == "assumed" for one in (item, *sides))


def _is_wet(project: Project, zone: Zone, defect: AnyDefect) -> bool:
    """Whether the defect puts the whole zone into service class 3."""
    if not (isinstance(defect, Damp) and defect.service_class == 3 and defect.member == zone.member):
        return False
    (begin, end), (near, far) = project.extent(defect), project.extent(zone)
    return begin <= near and far <= end


def _wet_timber(project: Project) -> Iterator[Notice]:
    analysis = project.analysis
    growing = [
        name
        for name, zone in project.decay.items()
        if is_growing(project, zone)
        and not any(_is_wet(project, zone, one) for one in project.defects.values())
    ]
    if growing and (number := analysis.service_class) < 3 and analysis.kmod is None:
        zones, higher = [("decay", name) for name in growing], KMOD[number]["short"] / KMOD[3]["short"] - 1
        message = N_(
            "The timber at {zones} is checked in service class {number}, though rot grows only where it is "
            "wet. If it stays wet, class 3 applies: utilisations there rise by about {percent:.0f} %."
        )
        yield assumption(message, *zones, zones=listed(growing), number=number, percent=100 * higher)


def load_notices(project: Project, actions: dict[str, Action], year: int) -> Iterator[Notice]:
    """`actions` are all the project's, with those that follow from its roof."""
    yield from site_notices(project)
    acting = acting_in(actions, year)
    is_roof = any(action.kind == "snow" or action.category == "H" for action in acting.values())
    # A described roof says so itself, unless its wind is typed for other years.
    is_said = project.roof is not None and all(action.kind != "wind" for action in actions.values())
    is_calm = all(action.kind != "wind" for action in acting.values())
    if is_calm and (reason := project.analysis.no_wind):
        message = N_("The roof has no wind, because {reason}.")
        yield assumption(message, ("analysis", ""), reason=reason.rstrip("."))
    elif is_roof and is_calm and not is_said:
        message = N_(
            "The roof has no wind, which presses on a steep roof, racks it, and lifts a light one. Describe "
            "the roof on the Loads page, type the wind as an action, or say under Analysis why it has none."
        )
        yield warning(message)
    for together in events(acting).values():
        if len(together) > 1:
            message = N_(
                "The snow actions {names} are one snowfall, and act together in full. Make those that "
                "exclude each other arrangements of one action, or mark one as a snowfall of its own "
                "('separate')."
            )
            yield assumption(message, *(("actions", name) for name in together), names=listed(together))


def loads_to_come(actions: dict[str, Action], year: int) -> Iterator[Notice]:
    """For a result of that one year."""
    later = {name: one.since for name, one in actions.items() if one.since is not None and one.since > year}
    if later:
        dated = [(shown_name(name), when(since)) for name, since in later.items()]
        names = listed((_("'{name}' (from {year})", name=name, year=at) for name, at in dated), quoted=False)
        items = [("actions", name) for name in later]
        message = N_(
            "This is the roof in {year}, without the loads that are yet to come: {names}. Choose the year "
            "{last} or a later one to see them."
        )
        yield warning(message, *items, year=when(year), names=names, last=max(later.values()))


def _defects(project: Project) -> Iterator[Notice]:
    concerned: dict[str, list[Item]] = defaultdict(list)
    for name, defect in project.defects.items():
        for message in _reservations(project, defect):
            concerned[message].append(("defects", name))
    for message, items in concerned.items():
        text = _(message, names=listed((name for _kind, name in items), most=8))
        yield Unchecked("warning" if message in _WARNINGS else "assumption", text, tuple(items))


def _reservations(project: Project, defect: AnyDefect) -> Iterator[str]:
    member, (begin, end) = project.members[defect.member], project.extent(defect)
    material = project.materials.get(member.material or "")
    middle = defect.member, (begin + end) / 2, (end - begin) / 2 - TOLERANCE
    zones = [project.decay[name] for name in lying_at(project, "decay", *middle)]
    rotten = {side for zone in zones for side in zone.faces}
    match defect:
        case _ if material is None or material.product == "steel":
            return
        case Notch():
            places = zip(member.nodes, project.stations(defect.member), strict=True)
            within = {node for node, at in places if begin - TOLERANCE <= at <= end + TOLERANCE}
            is_at_end = begin < TOLERANCE or end > project.length(defect.member) - TOLERANCE
            is_upright = defect.face in ("top", "bottom")
            if not is_upright or not (is_at_end or within & project.supports.keys()):
                yield _CORNER
            if is_upright and rotten & {"top", "bottom"}:
                yield _THINNED
        case Fissure() if member.section and is_split(project, defect):
            yield _TIP
            if defect.level != 0.5 and ("top" if defect.level < 0.5 else "bottom") in rotten:
                yield _THINNED
            others = (project.defects[name] for name in lying_at(project, "defects", *middle))
            if any(zone.core for zone in zones) or any(map(_is_side_mortise, others)):
                yield _SPLIT_HOLLOW
        case Mortise() if _is_side_mortise(defect):
            yield _HOLE
        case Scarf() if not (defect.bending and defect.tension):
            yield _SCARF
        case Damp():
            yield _DAMP


def _is_side_mortise(defect: AnyDefect) -> bool:
    return isinstance(defect, Mortise) and defect.face in ("front", "back")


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
