"""What to repair first, by when, and when to look again: three stated rules on the do-nothing curve."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from solver.errors import Item
from solver.language import N_, _, joined, listed
from solver.probability.estimate import pf_of
from solver.project.messages import part_name
from solver.questions.compliance import Compliance, Tone
from solver.questions.over_time.result import Assessment
from solver.questions.repairs.checking import Use, uses
from solver.results import json_of
from solver.years import when

LEADING_SHARE = 0.1
LONGEST_INTERVAL = 5  # years

_REMEDIES = {
    "fails": N_("Strengthen or relieve that part, or justify leaving it; add no load meanwhile."),
    "deflection": N_("Judge whether that sag does harm."),
    "uplift": N_("Anchor that support, or mark it as anchored if it is."),
    "doubtful": N_("Brace it, or allow for sway."),
    "unchecked": N_("Make it before relying on the roof."),
}


def rules() -> list[str]:
    return [
        _(
            "Repair first: the parts that govern at least {share:.0f} % of the failures in the first year in "
            "doubt, the largest share first; then those whose own failures miss the target later on.",
            share=100 * LEADING_SHARE,
        ),
        _(
            "Latest year to act: the year before the first in doubt, which is the first whose β less two "
            "standard errors lies below the target. Stopping the water restores nothing, and must come "
            "sooner."
        ),
        _(
            "Next inspection: halfway to the first year in doubt, and within {years} years.",
            years=LONGEST_INTERVAL,
        ),
    ]


@dataclass(frozen=True)
class Priority:
    item: Item  # a member or a joint
    share: float  # of the failures in the first year in doubt
    below_from: int | None  # the first year in which the failures that it governs miss the target

    @property
    def label(self) -> str:
        return part_name(self.item)


@dataclass(frozen=True)
class Advice:
    """`act_by` is None where no year of the forecast is in doubt."""

    priorities: tuple[Priority, ...]
    act_by: int | None
    is_urgent: bool  # the year assessed is itself in doubt
    next_inspection: int
    until: int
    compliance: Compliance
    uncredited_act_by: int | None = None  # the year to act by without the credit for having stood, if sooner
    failing: tuple[Use, ...] = ()  # every part that fails the Eurocode check, today or later
    follows_work: bool = False  # it is of the roof with a scenario carried out

    @property
    def tone(self) -> Tone:
        if self.is_urgent:
            return "error"
        return "good" if self.act_by is None and not self.reservations else "warning"

    @property
    def reservations(self) -> tuple[str, ...]:
        """What speaks for acting sooner than β alone asks."""
        found, code = [], self.compliance
        if not code.passes:
            remedy = _(_REMEDIES[code.standing])
            if code.standing == "fails" and code.year > code.first:
                remedy = _("Strengthen or relieve that part before {year}.", year=when(code.year))
            named = code.check and code.check.item
            others = listed((one.words for one in self.failing if one.item != named), quoted=False, most=12)
            too = _("These fail it too: {parts}.", parts=others) if others else ""
            found.append(joined(code.sentence, remedy, too))
        if (year := self.uncredited_act_by) == code.first:
            found.append(_("Without the credit for having stood, act now."))
        elif year is not None:
            found.append(_("Without the credit for having stood, act by {year}.", year=when(year)))
        return tuple(found)

    @property
    def deadline(self) -> str:
        """Empty where β sets none."""
        if self.act_by is None:
            return ""
        if self.reservations:
            return _("For β alone, act by {year} at the latest.", year=when(self.act_by))
        return _("Act by {year} at the latest.", year=when(self.act_by))

    def order(self, most: int | None = None) -> str:
        """What to repair first, naming at `most` so many parts; empty where none is known."""
        parts = _(", then ").join(priority.label for priority in self.priorities[:most])
        return _("Repair first: {parts}.", parts=parts) if parts else ""

    @property
    def work(self) -> tuple[str, ...]:
        """What β asks for. It never says "no repair" over a reservation."""
        if self.act_by is not None:
            deadline = _("Act now: prop, unload or close.") if self.is_urgent else self.deadline
            return tuple(filter(None, (self.order(), deadline)))
        year = when(self.until)
        if self.reservations:
            return (_("β meets its target until {year}, but that alone does not clear the roof.", year=year),)
        if self.follows_work:
            return (_("No further repair is needed until {year}.", year=year),)
        return (_("No repair is needed until {year}.", year=year),)

    @property
    def sentences(self) -> tuple[str, ...]:
        return *self.work, *self.reservations, _("Inspect again in {year}.", year=when(self.next_inspection))

    def as_json(self) -> dict[str, Any]:
        return {
            "priorities": [asdict(priority) for priority in self.priorities],
            **json_of(self, "act_by", "is_urgent", "next_inspection", "until", "uncredited_act_by"),
            "eurocode": self.compliance.as_json(),
            **json_of(self, "failing", "sentences"),
            "rules": rules(),
        }


def first_in_doubt(result: Assessment) -> int | None:
    """The first year in which the target is not met beyond the sampling error."""
    target = pf_of(result.target)
    pairs = zip(result.years, result.annual, strict=True)
    return next((year for year, annual in pairs if annual.interval()[1] > target), None)


def culprits(result: Assessment, allowed: float, own: float = 1.0) -> Iterator[tuple[int, Item, float]]:
    """Each year whose pf is above `allowed`, with a part to blame and its share of that year's failures.

    To blame are the leading part, and any other whose failures are more than the part `own` of `allowed`.
    """
    for year, annual in zip(result.years, result.annual, strict=True):
        for rank, (item, share) in enumerate(result.shares(year).items() if annual.pf > allowed else ()):
            if not rank or share * annual.pf > own * allowed:
                yield year, item, share


def advise(result: Assessment) -> Advice | None:
    """None where the samples are too few to tell."""
    if result.standing == "unknown":
        return None
    today, until, doubt = result.years[0], result.years[-1], first_in_doubt(result)
    interval = max(min(((until + 1 if doubt is None else doubt) - today) // 2, LONGEST_INTERVAL), 1)
    act_by, bare = _act_by(result), result.without_credit
    sooner = _act_by(bare) if bare and result.rests_on_credit and _act_by(bare) != act_by else None
    priorities = () if doubt is None else _priorities(result, doubt)
    code, project, look = result.compliance, result.project, today + interval
    failing = () if code.passes else tuple(one for one in uses(project) if one.fails)
    is_urgent, follows_work = doubt == today, bool(project.scenario)
    return Advice(priorities, act_by, is_urgent, look, until, code, sooner, failing, follows_work)


def _act_by(result: Assessment) -> int | None:
    doubt = first_in_doubt(result)
    return None if doubt is None else max(doubt - 1, result.years[0])


def _priorities(result: Assessment, doubt: int) -> tuple[Priority, ...]:
    """In later years only failures that a part governs count, or a sound one would be listed for load shed
    onto it. Today, a part also counts that a weaker one hides.
    """
    shares, target = _shares(result, doubt), pf_of(result.target)
    hidden = (item for item, own in result.items(doubt).items() if own.pf > target)
    below: dict[Item, int] = dict.fromkeys(hidden if doubt == result.years[0] else (), doubt)
    for year, annual in zip(result.years, result.annual, strict=True):
        for item, share in _shares(result, year).items() if annual.pf > target else ():
            if share * annual.pf > target:
                below.setdefault(item, year)
    leading = [item for item, share in shares.items() if share >= LEADING_SHARE] or list(shares)[:1]
    return tuple(
        Priority(item, shares.get(item, 0.0), below.get(item)) for item in dict.fromkeys([*leading, *below])
    )


def _shares(result: Assessment, year: int) -> dict[Item, float]:
    return {item: share for item, share in result.shares(year).items() if item[1] and share > 0}
