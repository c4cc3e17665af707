"""What the pages rest on, before any word is chosen: the roof as it stands, and with the work done."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from solver.errors import Item, KingpostError, Notice
from solver.language import speaking
from solver.life.repairs.works import by_plain_name, in_order, with_scenario, year_done
from solver.probability.estimate import pf_of
from solver.project.model import Project
from solver.project.repairs import AnyRepair
from solver.questions.compliance import Compliance, compliance
from solver.questions.over_time.result import Assessment
from solver.questions.plan.result import Plan
from solver.questions.repairs.advice import LEADING_SHARE, advise
from solver.questions.repairs.checking import Use, uses
from solver.questions.repairs.result import Comparison, Option
from solver.questions.verdict import RestsOnCredit
from solver.structure.whole_roof.unfolding import unfolded

_THREE_MONTHS = datetime.timedelta(days=92)


@dataclass(frozen=True)
class Outlook:
    """From the year `start` on. Each other year is the first of its kind, and None if there is none."""

    project: Project
    start: int
    result: Assessment | None  # only a firm one
    missed: int | None  # the target; also by a result that is not firm
    doubt: int | None  # the target is not met beyond the sampling error
    uncredited: int | None  # the same without the credit for having stood, if that is sooner
    checks: tuple[Compliance, ...]  # that of the first year if it objects, and last the gravest
    failing: tuple[Use, ...]  # the Eurocode check
    weak: tuple[Item, ...]  # where the risk lies, the worst first
    inspection: int
    later: dict[Item, int] = field(
        default_factory=dict
    )  # weak parts that can wait: when they miss the target

    @property
    def fails(self) -> int | None:
        """The Eurocode check, in strength."""
        return max(self.checks[-1].year, self.start) if self.checks[-1].standing == "fails" else None

    @property
    def due(self) -> int | None:
        """The first year in which work must have been done."""
        years = self.doubt, self.uncredited, self.fails
        return min((one for one in years if one is not None), default=None)

    @property
    def is_urgent(self) -> bool:
        return self.start in (self.missed, self.doubt)

    @property
    def is_clear(self) -> bool:
        return self.result is not None and self.due is None and self.checks[-1].passes

    @property
    def work(self) -> dict[str, AnyRepair]:
        """In its order."""
        plan = self.project
        return {name: plan.repairs[name] for name in in_order(plan, plan.scenario)} if plan.scenario else {}

    @property
    def has_repairs(self) -> bool:
        return any(not one.is_proposed_load for one in self.work.values())

    @property
    def merit(self) -> tuple[float, ...]:
        """The higher, the better."""
        years = (
            math.inf if year is None else year - (year == self.start) * 1e9 for year in (self.doubt, self.due)
        )
        return *years, -len(self.failing)


@dataclass(frozen=True)
class Proposal:
    """New loads or uses that get the same answer."""

    names: tuple[str, ...]
    cleared: Outlook | None  # the scenario that allows them
    is_calculated: bool  # firmly, in some scenario


@dataclass(frozen=True)
class Situation:
    project: Project
    frame: Project  # a whole roof unfolded
    today: Outlook  # if nothing is done
    after: Outlook | None  # with the work, from its last year
    too_late: int | None  # the work is due before this year, but not done by then
    reading: int | None  # the year of a measurement that may let some of the work wait
    notices: tuple[Notice, ...]
    proposals: tuple[Proposal, ...]

    @property
    def work(self) -> dict[str, AnyRepair]:
        return self.after.work if self.after else {}

    @property
    def warnings(self) -> list[Notice]:
        """Those that the pages do not put into words of their own."""
        return [
            one for one in self.notices if one.level != "assumption" and not isinstance(one, RestsOnCredit)
        ]

    @property
    def horizon(self) -> int:
        """The year three months after the report's date: what must precede it cannot wait."""
        day, start = datetime.date.today(), self.today.start
        with suppress(ValueError):
            day = datetime.date.fromisoformat(self.project.job.date.strip())
        soon = min(day, datetime.date.max - _THREE_MONTHS) + _THREE_MONTHS
        return max(start, soon.year) if start >= 1000 else start  # else it counts from the building


def situation(
    project: Project,
    assessment: Assessment | KingpostError,
    notices: Sequence[Notice],
    scenario: str | None = None,
    comparison: object = None,
    plan: object = None,
) -> Situation:
    """`assessment` is with the `scenario` carried out, if one is named. Else the work is the best among the
    `plan` and the `comparison`'s scenarios. Either counts only if it is a `Plan` or a `Comparison`.
    """
    with speaking("en"):  # checks are remembered with their wording
        options = comparison.options if isinstance(comparison, Comparison) else ()
        baseline = assessment if scenario is None else options[0].assessment if options else None
        today, after, work = _outlook(project, baseline), None, None
        best = plan.assessment if isinstance(plan, Plan) and plan.dates and plan.converged else None
        if scenario is not None:
            work, mended = assessment, with_scenario(project, scenario)
            after = _outlook(mended, work, year_done(mended))
            tried = [after]
        else:
            by_cost = sorted(options[1:], key=lambda one: (one.cost is None, one.cost or 0.0))
            tried = [_done(one.assessment) for one in by_cost if _adds_load(project, one)]
            remedies = [one.assessment for one in by_cost if one.repairs and not _adds_load(project, one)]
            if today.due is not None:  # else those repairs are only for the new load's sake
                remedies += [one.result for one in tried if one.result and one.has_repairs and _allows(one)]
            after = _best(today, best, remedies) if today.result else None
            work = after.result if after else None
        proposals = tuple(_proposals(project, [after, *tried] if after else tried))
        others = [baseline if scenario else work, *(one.cleared.result for one in proposals if one.cleared)]
        own = [one for other in others if isinstance(other, Assessment) for one in other.notices]
        told = {one.message: one for one in (*notices, *(one for one in own if one.level != "assumption"))}
        fork = plan.fork if isinstance(plan, Plan) and work is best else None
        too_late, reading = _too_late(after, work) if after else None, fork.year if fork else None
        return Situation(
            project, unfolded(project), today, after, too_late, reading, tuple(told.values()), proposals
        )


def _adds_load(project: Project, option: Option) -> bool:
    return any(project.repairs[name].is_proposed_load for name in option.repairs)


def _done(result: Assessment) -> Outlook:
    return _outlook(result.project, result, year_done(result.project))


def _too_late(after: Outlook, work: Assessment | KingpostError | None) -> int | None:
    """Work that counts from next year is done in this one, and can hardly come sooner."""
    whole = _outlook(after.project, work)
    return whole.due if whole.due is not None and max(whole.due, whole.start + 1) < after.start else None


def _allows(after: Outlook) -> bool:
    return after.is_clear and _too_late(after, after.result) is None


def _proposals(project: Project, tried: Sequence[Outlook]) -> Iterator[Proposal]:
    """Each is allowed by a scenario without repairs if there is one, and else by the first."""
    groups: dict[tuple[int | None, bool], list[str]] = defaultdict(list)
    tried = sorted(tried, key=lambda one: one.has_repairs)
    for name in (name for name, one in project.repairs.items() if one.is_proposed_load):
        own = [at for at, one in enumerate(tried) if one.result and name in one.work]
        groups[next((at for at in own if _allows(tried[at])), None), bool(own)].append(name)
    for (at, is_calculated), names in groups.items():
        yield Proposal(tuple(names), None if at is None else tried[at], is_calculated)


def _best(today: Outlook, planned: Assessment | None, scenarios: Sequence[Assessment]) -> Outlook | None:
    """Of equals, the one that comes in time, and then the first. A scenario must do some good."""
    found = map(_done, filter(None, (planned, *scenarios)))
    useful = [one for one in found if one.result and (one.result is planned or one.merit > today.merit)]
    return max(useful, key=lambda one: (one.merit, _outlook(one.project, one.result).merit[0]), default=None)


def _outlook(
    project: Project, outcome: Assessment | KingpostError | None, start: int | None = None
) -> Outlook:
    first = project.default_year()
    start = first if start is None else start
    result = outcome if isinstance(outcome, Assessment) else None
    project = result.project if result else project
    code = compliance(project)
    code = code.mended or code if start > first else code
    at_first = compliance(project, start) if code.year > start else code
    checks = (code,) if at_first.passes or at_first.standing == code.standing else (at_first, code)
    failing = () if code.passes else tuple(one for one in uses(project) if one.fails_by is not None)
    missed = _first_beyond(result, start, with_error=False) if result else None
    advice = advise(result) if result and result.converged else None
    if result is None or advice is None:
        return Outlook(project, start, None, missed, None, None, checks, failing, (), first + 1)
    doubt, bare = _first_beyond(result, start), result.without_credit
    uncredited = _first_beyond(bare, start) if bare and (result.rests_on_credit or start > first) else None
    weak = {one.item: one.share for one in advice.priorities} if doubt is not None else {}
    if doubt is not None and start > first:
        weak = _leading(result, doubt)
    if uncredited is not None and doubt is not None and uncredited >= doubt:
        uncredited = None
    if uncredited is not None and not weak:
        weak = _leading(result, uncredited)
    minor = (one for one in advice.priorities if one.share < LEADING_SHARE and start == first)
    later = by_plain_name({one.item: one.below_from for one in minor if one.below_from is not None})
    later = {item: year for item, year in later.items() if all(one.item != item for one in failing)}
    weakest, inspection = tuple(by_plain_name(weak)), advice.next_inspection
    return Outlook(
        project, start, result, missed, doubt, uncredited, checks, failing, weakest, inspection, later
    )


def _leading(result: Assessment, year: int) -> dict[Item, float]:
    shares = [(item, share) for item, share in result.shares(year).items() if item[1] and share > 0]
    return dict([one for one in shares if one[1] >= LEADING_SHARE] or shares[:1])


def _first_beyond(result: Assessment, start: int, with_error: bool = True) -> int | None:
    target = pf_of(result.target)
    chances = (one.interval()[1] if with_error else one.pf for one in result.annual)
    pairs = zip(result.years, chances, strict=True)
    return next((year for year, chance in pairs if year >= start and chance > target), None)
