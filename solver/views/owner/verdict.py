"""Whether it is safe, and what that answer leaves out."""

from collections import defaultdict
from collections.abc import Iterator

from solver.errors import Outstanding, Unchecked
from solver.language import N_, _, joined, ngettext
from solver.questions.compliance import Compliance
from solver.questions.over_time.cautions import UnlikelySurvival
from solver.structure.actions import all_actions
from solver.views.model import Callout, Tone
from solver.views.owner.numbers import excess, odds, times
from solver.views.owner.parts import located, names
from solver.views.owner.situation import Outlook, Situation
from solver.years import when

_MARKEDLY = 2.0  # times the chance
_OVERLOADED = 1.5  # a utilisation that uses up the loads' partial factors
_MOST_NAMED = 3
_OBJECTIONS = {
    "deflection": N_("It sags more than the building standards allow."),
    "uplift": N_("Wind could lift it off a wall, as no anchor is recorded there."),
    "doubtful": N_("It could sway sideways, so the check to the building standards does not clear it."),
    "unchecked": N_("The check to the building standards could not be made."),
}


def as_it_stands(situation: Situation) -> Callout:
    """Where the proposal leaves the roof worse off, that leads."""
    tone, headline = judged(situation, situation.today)
    today, after = situation.today, situation.after
    text = joined(*_grounds(today), _credit(today), *_doubts(situation))
    if after and tone != "error" and _is_worse(after, today):
        text = joined(_("As it stands:"), headline, text)
        tone, headline = judged(situation, after)
        headline = joined(_("With the proposed changes:"), headline)
    elif situation.proposals:
        text = joined(text, _("This verdict does not allow for the proposed new load or use."))
    return Callout(tone, headline, text)


def must_close(today: Outlook) -> bool:
    worst = today.checks[-1].check  # a pull's ratio is over a nominal grip
    return today.is_urgent or (_overload(today) >= 100 and not (worst and worst.pull))


def entry(situation: Situation) -> tuple[str, str]:
    """Whether people may go in, and on what terms."""
    today, horizon = situation.today, situation.horizon
    if must_close(today):
        return _("No"), _("Not until it is propped or repaired.")
    standings = {one.standing for one in today.checks if one.year <= horizon}
    if (
        today.result is None
        or today.result.years[-1] < horizon - 1
        or any(year is not None and year <= horizon for year in (today.doubt, today.uncredited))
        or standings & {"doubtful", "unchecked"}
        or any(one.is_overweight and one.year <= horizon for one in today.checks)
        or _overload(today, horizon) >= _OVERLOADED
    ):
        return _("Ask first"), _("Keep them out until the engineer agrees.")
    if standings & {"fails", "uplift"}:
        return _("For now"), _("But not in heavy snow or storms, until it is put right.")
    if any(one.kind == "snow" for one in all_actions(situation.frame).values()):
        return _("Yes"), _("In snow too, as far as the roof was checked.")
    return _("Yes"), _("As far as the roof was checked.")


def without_credit(today: Outlook) -> str:
    """The odds without the credit for having stood, where they are markedly worse."""
    result = today.result
    if result and result.uncredited and result.uncredited[0].pf > _MARKEDLY * result.annual[0].pf:
        return odds(result.uncredited[0])
    return ""


def _overload(today: Outlook, year: int | None = None) -> float:
    """The utilisation, if the check fails by that year or else the first; 0 if it does not."""
    worst, last = today.checks[-1].check, today.start if year is None else year
    return worst.utilisation if worst and today.fails is not None and today.fails <= last else 0.0


def _credit(today: Outlook) -> str:
    if not (today.result and (bare := without_credit(today))):
        return ""
    return _(
        "The chance of {odds} counts on the roof having stood so long. Unless its timbers, joints and loads "
        "have long been as they are now, {bare} applies.",
        odds=odds(today.result.annual[0]),
        bare=bare,
    )


def _doubts(situation: Situation) -> Iterator[str]:
    if not (warnings := situation.warnings):
        return
    if any(isinstance(one, UnlikelySurvival) for one in warnings):
        yield _("By the calculation it was unlikely to stand so long, so these figures are suspect.")
    yield ngettext(
        "The calculation raised {count} doubt that could change this verdict: ask the engineer.",
        "The calculation raised {count} doubts that could change this verdict: ask the engineer.",
        len(warnings),
    )
    own = [[item for item in one.items if item[0] in ("members", "joints") and item[1]] for one in warnings]
    parts = dict.fromkeys(located(situation.frame, item)[1] for items in own for item in items)
    if all(own) and len(parts) <= _MOST_NAMED:
        yield _("In question: {names}.", names=names(parts))


def _is_worse(after: Outlook, today: Outlook) -> bool:
    if today.result is None or after.result is None:
        return today.result is not None
    is_sooner = after.due is not None and (today.due is None or after.due < today.due)
    return is_sooner or (today.checks[-1].passes and not after.checks[-1].passes)


def with_the_work(situation: Situation, after: Outlook) -> Callout:
    tone, headline = judged(situation, after)
    grounds = approximation(after) if after.is_clear else _grounds(after)
    return Callout(tone, "", joined(_("Once all the listed work is done:"), headline, *grounds))


def has_unchecked_joints(situation: Situation) -> bool:
    return bool({"nodes", "supports"} & _unchecked(situation).keys())


def not_checked(situation: Situation) -> Iterator[str]:
    """What could govern in this very roof."""
    found, frame = _unchecked(situation), situation.frame
    if "nodes" in found:
        joints_left = _("some of the joints") if frame.joints else _("all the joints")
        pulls = (one.items[0] for one in situation.notices if isinstance(one, Outstanding) and one.items)
        if most := next((located(frame, item)[1] for item in pulls if item[0] == "members"), ""):
            joints_left = _(
                "{joints}, above all where {name} is held", joints=joints_left, name=names([most])
            )
        yield joints_left
    if "supports" in found:
        yield _("how the timbers are held on the walls")
    if len(joints := dict.fromkeys(found.get("joints", ()))) > _MOST_NAMED:
        yield _("some ways in which {count} of the joints could give way", count=len(joints))
    elif joints:
        yield _("some ways in which {names} could give way", names=names(joints))
    if len(members := dict.fromkeys(found.get("members", ()))) > _MOST_NAMED:
        yield _("some details of {count} of the timbers", count=len(members))
    elif members:
        yield _("some details of {names}", names=names(members))
    if "defects" in found:
        yield _("whether cracks, cuts or old repairs get worse")
    if found.keys() & {"actions", "roof"}:
        yield _("some effects of wind or snow")


def left_out(situation: Situation) -> Iterator[str]:
    """What no calculation of a truss covers."""
    project = situation.project
    assumed = (item for one in situation.notices if one.level == "assumption" for item in one.items)
    if any(collection in ("sections", "materials") for collection, _name in assumed):
        yield _("Some sizes or kinds of timber are assumed.")
    if not project.trusses:
        yield _("One truss was calculated. The other trusses may be in a different state.")
    yield joined(
        _(
            "Not covered: walls, the timbers along their tops (wall plates), the light rafters under the "
            "roofing, wind bracing, fire, and hidden or new rot."
        ),
        "" if project.purlins else _("Nor are the beams along the roof (purlins)."),
    )


def _unchecked(situation: Situation) -> dict[str, list[str]]:
    """Names by collection. The members that a connection's notice lists are only its neighbours."""
    found = defaultdict(list)
    for notice in situation.notices:
        items = notice.items if isinstance(notice, Unchecked) else ()
        has_nodes = any(collection == "nodes" for collection, _name in items)
        for item in items:
            if not (has_nodes and item[0] == "members"):
                found[item[0]].append(located(situation.frame, item)[1])
    return found


def judged(situation: Situation, outlook: Outlook) -> tuple[Tone, str]:
    """The gravest that is true."""
    result, start, standings = outlook.result, outlook.start, {one.standing for one in outlook.checks}
    if result is None:
        if outlook.is_urgent or outlook.fails == start:
            return "error", _("No firm result, and the roof may be unsafe.")
        return "warning", _("No firm result: do not take the roof to be safe.")
    if outlook.missed == start:
        return "error", _("The roof is not safe enough.")
    if outlook.is_urgent:
        return "error", _("The roof is at the very limit of safety.")
    if outlook.fails == start:
        return "error", _("The roof is weaker than the building standards require.")
    if outlook.uncredited == start or standings & {"uplift", "doubtful", "unchecked"}:
        return "warning", _("The roof is not shown to be safe in every respect.")
    if outlook.due is not None:
        text = _("What was checked is safe enough for now, but needs work by the end of {year}.")
        return "warning", text.format(year=when(outlook.due - 1))
    if "deflection" in standings:
        return "warning", _("What was checked is strong enough, but sags too much.")
    doubts = situation.warnings or has_unchecked_joints(situation) or any(approximation(outlook))
    doubts = doubts or result.rests_on_credit or any(one.level != "assumption" for one in result.notices)
    text = _("What was checked is safe enough until {year}.", year=when(result.years[-1]))
    return "warning" if doubts else "good", text


def _grounds(outlook: Outlook) -> Iterator[str]:
    checks = list(outlook.checks)
    if outlook.result and outlook.fails == outlook.start and not outlook.is_urgent:
        yield _check(checks.pop())  # it gives the headline
        yield _(
            "The standards demand a safety margin, so work is due although the chance of a break is within "
            "its limit."
        )
    yield _risk(outlook)
    if outlook.uncredited is not None:
        text = _("That counts on its having stood so long; otherwise the limit may be passed from {year}.")
        yield text.format(year=when(outlook.uncredited))
    for code in checks:
        words = _check(code)
        is_later = code.year > outlook.start and not code.passes
        yield _("From {year}: {finding}", year=when(code.year), finding=words) if is_later else words
    if outlook.checks[-1].uplift and all(one.standing != "uplift" for one in outlook.checks):
        yield _(_OBJECTIONS["uplift"])
    yield from approximation(outlook)


def _risk(outlook: Outlook) -> str:
    if outlook.result is None:
        return _("The chance that a timber or joint breaks could not be worked out firmly.")
    if outlook.missed == outlook.start:
        return _("The chance that a timber or joint breaks is above the accepted limit.")
    if outlook.doubt is not None:
        text = _("The chance that a timber or joint breaks reaches the accepted limit in {year}.")
        return text.format(year=when(outlook.doubt))
    text = _("The chance that a timber or joint breaks stays within the accepted limit until {year}.")
    return text.format(year=when(outlook.result.years[-1]))


def _check(code: Compliance) -> str:
    if code.passes:
        return _("It passes the check to the European building standards (Eurocodes).")
    if code.standing != "fails" or code.check is None:
        return _(_OBJECTIONS[code.standing])
    if code.check.pull:  # its ratio would mislead
        how = _("A joint could be pulled open, and nothing is shown to hold it.")
    elif (used := code.check.utilisation) >= 100:
        how = _("One part has no strength left.")
    elif used >= 2:
        how = _("At worst, a part is loaded to {factor} times what they allow.", factor=times(used))
    else:
        how = _("At worst, a part is loaded {excess} beyond what they allow.", excess=excess(used))
    weight = _("It fails even under its own weight.") if code.is_overweight else ""
    return joined(_("It fails the check to the European building standards (Eurocodes)."), how, weight)


def approximation(outlook: Outlook) -> Iterator[str]:
    if outlook.result and outlook.result.request.method in ("form", "sorm"):
        yield _("The chance is only an approximation.")
