"""What was found, place by place: what the survey saw there, and what the calculation makes of it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from solver.errors import Item
from solver.language import N_, _
from solver.project.decay import Zone
from solver.project.model import Project
from solver.project.quantity import mean_of
from solver.views.owner.numbers import whole
from solver.views.owner.parts import gloss, is_purlin, located, title
from solver.views.owner.situation import Outlook, Situation
from solver.years import when

_DEFECTS = {
    "wane": N_("a waney edge"),
    "fissure": N_("a crack"),
    "mortise": N_("a mortise"),
    "notch": N_("a notch"),
    "scarf": N_("an old scarf joint"),
    "rust": N_("rust"),
    "damp": N_("damp"),
}


@dataclass(frozen=True)
class Place:
    """One mark on the drawing. In a whole roof, `items` are one part of all trusses where it is alike."""

    items: list[Item]
    title: str
    facts: tuple[str, ...]
    needs_work: bool
    is_rotting: bool


def places(situation: Situation) -> list[Place]:
    """The gravest first."""
    frame, today = situation.frame, situation.today
    facts: dict[Item, list[str]] = defaultdict(list)
    for item, words in _survey(frame, today.start):
        facts[item].append(words)
    sags = today.checks[-1].standing == "deflection"
    judged = dict.fromkeys((_own(frame, item) for item in today.weak), _weakness(today))
    for use in sorted(today.failing, key=lambda one: one.is_today):
        now = _("sags too much") if sags else _("below the standards")
        judged[_own(frame, use.item)] = now if use.is_today else _("will fall below the standards")
    for item, words in judged.items():
        facts[item].append(words)
    grave, weakest = troubled(frame, today), [_own(frame, item) for item in today.weak[:1]]
    groups: dict[tuple, list[Item]] = defaultdict(list)
    for item in dict.fromkeys([*grave, *facts]):
        groups[_likeness(frame, item), tuple(dict.fromkeys(facts[item]))].append(item)
    rotting = {("members", one.member) for one in frame.decay.values() if is_growing(one, today.start)}
    found = []
    for (_like, own), items in groups.items():
        if set(weakest) & set(items):
            own = (*own, _("the likeliest place for a break"))
        meaning = gloss(frame, items[0])
        named = title(frame, items) + (f" ({meaning})" if meaning else "")
        found.append(Place(items, named, own, items[0] in grave, not rotting.isdisjoint(items)))
    return found


def _weakness(today: Outlook) -> str:
    """Of a part that carries the risk, though the check does not name it."""
    code = today.checks[0]
    is_whole = code.standing not in ("doubtful", "unchecked") and code.check and code.check.utilisation < 100
    if is_whole or code.year > today.start:
        return _("passes the check today, but needs work to lower the chance of a break")
    return _("needs work to lower the chance of a break")


def troubled(frame: Project, outlook: Outlook) -> list[Item]:
    """What needs work, the most pressing first."""
    failing = [
        [one.item for one in outlook.failing if one.is_today == is_today] for is_today in (True, False)
    ]
    order = (outlook.weak, *failing) if outlook.is_urgent else (failing[0], outlook.weak, failing[1])
    return list(dict.fromkeys(_own(frame, item) for items in order for item in items))


def referred(frame: Project, items: Iterable[Item], marked: Sequence[Place]) -> list[str]:
    """Each with the numbers of its marks on the drawing, if it has any."""
    groups: dict[tuple, list[Item]] = defaultdict(list)
    for item in items:
        groups[_likeness(frame, item)].append(item)
    texts = []
    for own in groups.values():
        marks = [str(count) for count, place in enumerate(marked, 1) if set(own) & set(place.items)]
        texts.append(title(frame, own) + (f"\u00a0({', '.join(marks)})" if marks else ""))
    return texts


def findings(situation: Situation, found: Sequence[Place], most: int) -> Iterator[str]:
    """Of `most` places; the rest are counted."""
    for count, place in enumerate(found[:most], 1):
        yield f"({count}) " + _("{part}: {facts}.", part=place.title, facts=_("; ").join(place.facts))
    frame = situation.frame
    if rest := [(item, place.needs_work) for place in found[most:] for item in place.items]:
        rotten = {("members", zone.member) for zone in frame.decay.values()}
        yield _(
            "Further places, not marked: {count}. Too weak: {grave}. With rot: {rotten}.",
            count=len(rest),
            grave=sum(needs_work for _item, needs_work in rest),
            rotten=sum(item in rotten for item, _needs_work in rest),
        )
    if sag := max((one.sag or 0.0 for one in frame.movements.values()), default=0.0):
        yield _("The timbers have sagged by up to {depth} mm.", depth=whole(sag))
    if spread := max((one.spread or 0.0 for one in frame.movements.values()), default=0.0):
        yield _("The feet have spread by up to {depth} mm.", depth=whole(spread))
    if not (frame.decay or frame.defects or any(_survey(frame, situation.today.start))):
        yield _("No rot or damage is recorded.")


def is_growing(zone: Zone, year: int) -> bool:
    rates = (mean_of(part.effective_rate) for part in (*zone.faces.values(), zone.core) if part)
    return (zone.stop is None or zone.stop > year) and any(rate > 0 for rate in rates)


def _own(frame: Project, item: Item) -> Item:
    """A purlin's two beams are one timber."""
    return item[0], frame.layout.sideways.get(item[1], item[1])


def _likeness(frame: Project, item: Item) -> tuple[str, str]:
    part, name = located(frame, item)
    return ("purlins", part) if is_purlin(frame, item) else (item[0], name)


def _survey(frame: Project, year: int) -> Iterator[tuple[Item, str]]:
    for name, zone in frame.decay.items():
        yield ("members", zone.member), _rot(frame, name, year)
    for name, joint in frame.joints.items():
        slipped = getattr(joint, "slipped", None)
        if getattr(joint, "drawn", 0) or (slipped and any(value for _key, value in slipped)):
            yield ("joints", name), _("sheared off") if slipped and slipped.sheared else _("out of its seat")
        irons = (getattr(one, "corrosion", None) for one in (joint, *(value for _key, value in joint)))
        if any(getattr(one, "measured", None) for one in irons):
            yield ("joints", name), _("rust")
    for defect in frame.defects.values():
        yield ("members", defect.member), _(_DEFECTS[defect.kind])


def _rot(frame: Project, name: str, today: int) -> str:
    zone = frame.decay[name]
    depths = [
        (mean_of(face.depth or 0.0), frame.start_of(zone)) for face in zone.faces.values() if face.depth
    ]
    depths += [
        (one.depth or 0.0, one.year) for one in frame.inspections if one.zone == name and not one.sound
    ]
    depth, year = max(depths, default=(0.0, today))
    if zone.core:
        words = _("rotted hollow")
    elif depth:
        words = _("rot about {depth} mm deep in {year}", depth=whole(max(depth, 1)), year=when(int(year)))
    else:
        return _("rot is expected")
    return _("{rot}, and spreading", rot=words) if is_growing(zone, today) else words
