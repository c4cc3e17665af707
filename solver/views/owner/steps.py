"""What to do, by when, and at what cost."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from solver.errors import InputError, Item
from solver.formats import NONE, Cell
from solver.language import N_, _, joined, ngettext
from solver.life.repairs.targets import targets
from solver.probability.estimate import Probability, pf_of
from solver.project.model import Project
from solver.project.repairs import AnyRepair
from solver.views.model import KeyFigures, Table, table
from solver.views.owner.found import Place, is_growing, referred, troubled
from solver.views.owner.numbers import money, odds
from solver.views.owner.parts import located, names, quoted
from solver.views.owner.situation import Outlook, Situation
from solver.views.owner.verdict import entry, has_unchecked_joints, must_close, without_credit
from solver.years import when

_WORKS = {
    "dry": N_("Stop the water getting in"),
    "replace": N_("Replace the timber"),
    "splice": N_("Splice in new timber"),
    "plates": N_("Bolt on side plates"),
    "flitch": N_("Let in a steel plate"),
    "joint": N_("Strengthen the joint"),
    "lighten": N_("Take weight off the roof"),
    "sister": N_("Bolt a new timber alongside"),
    "member": N_("Add a collar or strut"),
    "rod": N_("Add a steel tie rod"),
    "prop": N_("Put in a prop"),
    "load": N_("Proposed new load"),
    "use": N_("Proposed new use of the attic"),
}
_REMEDIES = {
    "deflection": N_("Have the engineer judge whether the sag does harm."),
    "uplift": N_("Have the roof anchored to the walls, or its anchors confirmed."),
    "doubtful": N_("Have the truss braced, or its sway calculated."),
    "unchecked": N_("Have the check to the building standards completed."),
}


@dataclass(frozen=True)
class Step:
    year: int  # the last in which it may be done; less than the year assessed for "now"
    date: str
    text: str
    cost: Cell = ""
    is_deadline: bool = True  # else it is upkeep, or the owner's own wish


def steps(situation: Situation, marked: Sequence[Place], most: int) -> list[Step]:
    """In their order. Past `most` repairs, the rest are summed up in one."""
    found = [
        *_precautions(situation),
        *_works(situation, marked, most),
        *_still_needed(situation, marked, most),
        *_upkeep(situation),
    ]
    return sorted(found, key=lambda step: step.year)


def timetable(found: Sequence[Step]) -> Table:
    return table("", [_("When"), _("What"), _("Cost")], ([one.date, one.text, one.cost] for one in found))


def key_figures(situation: Situation, found: Sequence[Step]) -> KeyFigures:
    today, first = situation.today, next((one for one in found if one.is_deadline), None)
    act = _("When to act"), first.date if first else _("No repair due"), ""
    label = _("Yearly chance of a break")
    chance = label, _("Not known"), ""
    if result := today.result:
        limit = _("The engineer accepts up to {odds}.", odds=odds(Probability(pf_of(result.target))))
        bare = without_credit(today)
        worse = _("Could be {odds}: see above.", odds=bare) if bare else ""
        note = joined(_("As of {year}.", year=when(today.start)), worse, limit)
        chance = label, odds(result.annual[0]), note
    people = _("May people go in today?"), *entry(situation)
    return KeyFigures([people, act, (_("Cost"), *_cost(situation)), chance])


def _before(situation: Situation, year: int, text: str, is_deadline: bool = True) -> Step:
    """To be done before that year begins."""
    if year <= situation.horizon:
        return Step(situation.today.start - 1, _("Now"), text, "", is_deadline)
    return Step(year - 1, _("By the end of {year}", year=when(year - 1)), text, "", is_deadline)


def _soon(situation: Situation, text: str) -> Step:
    return Step(situation.horizon - 1, _("Within three months"), text, is_deadline=False)


def _precautions(situation: Situation) -> Iterator[Step]:
    today, after = situation.today, situation.after
    if must_close(today):
        text = _("Keep people out, and have the roof propped as the engineer directs, or repaired.")
        yield _before(situation, today.start, text)
    elif today.due is not None and today.due <= situation.horizon:
        yield _before(situation, today.start, _("Put no more weight on the roof or in the attic."))
    if today.result is None or (after and after.result is None):
        yield _before(situation, today.start, _("Have the engineer complete the calculation."))
    if situation.too_late is not None:
        text = _("The work is planned too late: bring it forward, or have the roof propped until it is done.")
        yield _before(situation, situation.too_late, text)


def _works(situation: Situation, marked: Sequence[Place], most: int) -> Iterator[Step]:
    costs, work = situation.project.costs, list(situation.work.items())
    remedies = [(name, one) for name, one in work if not one.is_proposed_load]
    shown = remedies if len(remedies) <= most + 1 else remedies[:most]

    def priced(year: int, text: str, repairs: Sequence[AnyRepair]) -> Step:
        amounts = [one.cost for one in repairs]
        cost = _("not priced") if None in amounts else money(sum(filter(None, amounts)), costs.currency)
        if year <= situation.horizon:
            return Step(situation.today.start - 1, _("Now"), text, cost)
        return Step(year - 1, _("Before {year}", year=when(year)), text, cost)

    def titled(name: str, repair: AnyRepair) -> str:
        return _("{part}: {facts}.", part=_(_WORKS[repair.kind]), facts=quoted(name))

    for name, repair in shown:
        where = _some(referred(situation.frame, _parts(situation, repair), marked), 2)
        yield priced(repair.year, joined(titled(name, repair), f"{where}." if where else ""), [repair])
    if rest := [one for _name, one in remedies[len(shown) :]]:
        text = _("{count} further repairs, listed in the engineer’s full report.", count=len(rest))
        yield priced(rest[0].year, text, rest)
    for name, repair in work:
        if repair.is_proposed_load:
            text = titled(name, repair)
            date = _("After the repairs") if remedies else _("From {year}", year=when(repair.year))
            if not (situation.after and situation.after.is_clear and situation.too_late is None):
                date = _("Not yet")
                text = joined(text, _("Do not go ahead until the engineer has cleared it."))
            cost = money(repair.cost, costs.currency) if repair.cost else ""
            yield Step(max(situation.horizon, work[-1][1].year), date, text, cost, False)


def _some(parts: Sequence[str], most: int) -> str:
    count = max(len(parts) - most, 0)
    more = [ngettext("and {count} other part", "and {count} other parts", count)] * bool(count)
    return _("; ").join([*parts[:most], *more])


def _parts(situation: Situation, repair: AnyRepair) -> Iterator[Item]:
    if repair.kind in ("replace", "splice", "plates", "flitch", "joint", "sister", "prop"):
        key = "joint" if repair.kind == "joint" else "member"
        is_surveyed = getattr(repair, key) in {*getattr(situation.frame, f"{key}s")}
        if situation.project.trusses and not is_surveyed:
            with suppress(InputError):  # it may be work on an earlier repair
                own = targets(situation.project, situation.frame, repair)
                yield from ((f"{key}s", getattr(one, key)) for _part, one in own)
        else:
            yield f"{key}s", getattr(repair, key)


def _still_needed(situation: Situation, marked: Sequence[Place], most: int) -> Iterator[Step]:
    """What the listed work, if there is any, leaves undone."""
    outlook = situation.after or situation.today
    if outlook.due is not None:
        frame, first = situation.frame, max(outlook.inspection + 1, outlook.due, situation.horizon)
        items = troubled(frame, outlook)
        later = [item for item in items[1:] if outlook.later.get(item, first) > first]
        named = _some(referred(frame, (item for item in items if item not in later), marked), most)
        named = named or _("The truss as a whole")
        text = _("Have these repaired or strengthened: {parts}.", parts=named)
        if situation.after:
            why = _("The listed work is not enough by itself.")
        elif tried := [name for name, one in situation.project.repairs.items() if not one.is_proposed_load]:
            why = _("No repair proposed so far is shown to be enough.")
            why = joined(why, _("In question: {names}.", names=names(tried)) if len(tried) <= 4 else "")
        else:
            why = _(
                "No repair has been designed yet: ask the engineer for a design, and a carpenter for a quote."
            )
        yield _before(situation, _soonest(situation, outlook, outlook.due), joined(text, why))
        if later:
            year = min(outlook.later[item] for item in later)
            named = _some(referred(frame, later, marked), most)
            text = _("Let the next inspection set a date, before {year}, to repair these too: {parts}.")
            yield Step(year, _("Later"), text.format(year=when(year), parts=named), is_deadline=False)
    standings = {one.standing: one.year for one in outlook.checks}
    if outlook.checks[-1].uplift:
        standings.setdefault("uplift", outlook.checks[-1].year)
    for standing, year in standings.items():
        if standing in _REMEDIES:
            yield _before(situation, year, _(_REMEDIES[standing]))


def _soonest(situation: Situation, outlook: Outlook, due: int) -> int:
    """A fault that is there today, and still there after the work, does not wait for the work."""
    today = situation.today.due
    return min(due, today) if due == outlook.start and today is not None else due


def _upkeep(situation: Situation) -> Iterator[Step]:
    year, dried = situation.today.start, [one.zone for one in situation.work.values() if one.kind == "dry"]
    frame = situation.frame
    wet = (name for name, zone in frame.decay.items() if is_growing(zone, year))
    if None not in dried and any(located(frame, ("decay", name))[1] not in dried for name in wet):
        text = _("Find and stop the water that feeds the rot. That does not restore lost strength.")
        yield _soon(situation, text)
    if has_unchecked_joints(situation):
        yield _soon(situation, _("Have the engineer confirm the joints and supports that were not checked."))
    if (reading := situation.reading) is not None:
        date = _("In {year}", year=when(reading)) if reading >= situation.horizon else _("Now")
        text = _("Have the rot measured again: the result may let later work wait.")
        yield Step(reading, date, text, is_deadline=False)
    text = _("Have the roof inspected, and sooner after any leak, damage or change of use.")
    yield _before(situation, (situation.after or situation.today).inspection + 1, text, is_deadline=False)


def _cost(situation: Situation) -> tuple[Cell, str]:
    outlook = situation.after or situation.today
    is_open = outlook.result is None or outlook.due is not None
    is_open = is_open or any(one.standing not in ("passes", "deflection") for one in outlook.checks)
    return price(situation.project, situation.work.values(), is_open)


def price(project: Project, work: Collection[AnyRepair], is_open: bool = False) -> tuple[Cell, str]:
    """Undiscounted, as the owner will pay it, and a note. `is_open` says that more work is needed."""
    costs, known = project.costs, [one.cost for one in work if one.cost is not None]
    if not any(known):
        is_needed = is_open or any(one.cost is None and not one.is_proposed_load for one in work)
        if is_needed:
            return _("Not known"), _("The work has not been priced yet.")
        if all(one.is_proposed_load for one in work):
            return NONE, ""
    scaffold = costs.scaffold * len({one.year for one in work if not one.is_proposed_load})
    total = money(sum(known) + scaffold, costs.currency)
    note = _("At today’s prices, with {amount} for scaffolding.", amount=money(scaffold, costs.currency))
    note = note if scaffold else _("At today’s prices.")
    if is_open or len(known) < len(work):
        return _("Over {amount}", amount=total), joined(note, _("Some work is not priced."))
    return total, note
