"""What the Eurocode check says over a forecast. No verdict on β is given without it."""

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal

from solver.errors import KingpostError
from solver.formats import utilisation
from solver.language import _, joined, listed, ngettext
from solver.project.grades import Unsupported
from solver.project.messages import part_name
from solver.project.model import Project
from solver.project.remembering import remembered
from solver.questions.code_check.calculation import Check
from solver.results import json_of
from solver.years import when

if TYPE_CHECKING:
    from solver.questions.code_check.result import CodeCheck

Tone = Literal["good", "warning", "error"]
Standing = Literal["passes", "deflection", "uplift", "doubtful", "fails", "unchecked"]

_GRAVITY: tuple[Standing, ...] = ("passes", "deflection", "uplift", "doubtful", "unchecked", "fails")


@dataclass(frozen=True)
class Compliance:
    """The gravest finding from the year `first` to `last`, in the first `year` in which it is made."""

    standing: Standing
    first: int
    last: int
    year: int
    check: Check | None = None  # the one that governs
    others: int = 0  # further members and joints that fail in that year
    uplift: float = 0.0  # kN, at a support that is not anchored
    reason: str = ""  # why no check could be made
    mended: "Compliance | None" = None  # from a scenario's last repair on, where the finding precedes it
    is_overweight: bool = False  # the permanent loads alone fail it

    @property
    def passes(self) -> bool:
        return self.standing == "passes"

    @property
    def gravity(self) -> tuple[int, int, float]:
        """For ranking: by the kind of finding, then the sooner, then the higher utilisation."""
        used = self.check.utilisation if self.check else 0.0
        return _GRAVITY.index(self.standing), self.first - self.year, used

    @property
    def tone(self) -> Tone:
        return "good" if self.passes else "error" if self.standing == "fails" else "warning"

    @property
    def finding(self) -> str:
        """What follows "The Eurocode check"."""
        check, year = self.check, when(self.year)
        date = _("in {year}", year=year) if self.year == self.first else _("from {year}", year=year)
        if check is None:
            if self.year > self.first:
                return _("could not be made from {year}: {reason}", year=year, reason=self.reason)
            return _("could not be made: {reason}", reason=self.reason)
        if self.standing == "passes":
            text = _("passes until {year}") if self.last > self.first else _("passes in {year}")
            return text.format(year=when(self.last))
        if self.standing == "doubtful":
            return _("is not proven {date}, since the frame may sway", date=date)
        if self.standing == "uplift":
            text = _("passes in strength, but {date} an uplift of {force:.1f} kN needs an anchor")
            return text.format(date=date, force=self.uplift)
        what = f"{part_name(check.item)}, {_(check.title)}"
        if check.pull:
            what = _("{check} by {force:.1f} kN", check=what, force=check.pull)
        elif check.is_telling:
            what = _("{check}, utilisation {value}", check=what, value=utilisation(check.utilisation))
        if self.standing == "deflection":
            return _("passes in strength, but fails in deflection {date}: {check}", date=date, check=what)
        more = ngettext("; {count} more part fails", "; {count} more parts fail", self.others)
        return _("fails {date}: {check}", date=date, check=what) + (more if self.others else "")

    @property
    def sentence(self) -> str:
        text = _("The Eurocode check {finding}.", finding=self.finding)
        if own := self.mended:
            after = _("After the work of {year} it {finding}.", year=when(own.first), finding=own.finding)
            return joined(text, after)
        return text

    @property
    def cell(self) -> str:
        """For a table's column "Eurocode check"."""
        if (check := self.check) is None:
            text = _("not made")
        elif self.standing in ("passes", "doubtful"):
            text = _("passes") if self.passes else _("not proven")
        elif self.standing == "uplift":
            text = _("uplift of {force:.1f} kN needs an anchor", force=self.uplift)
        else:
            used = f" {utilisation(check.utilisation)}" if check.is_telling else ""
            used = _(" by {force:.1f} kN", force=check.pull) if check.pull else used
            text = _("fails: {check}") if self.year == self.first else _("fails from {year}: {check}")
            text = text.format(year=self.year, check=f"{check.shown_name}, {_(check.title)}{used}")
        if self.mended:
            return _("{before}; after the work: {after}", before=text, after=self.mended.cell)
        return text

    def as_json(self) -> dict[str, Any]:
        check = self.check
        return json_of(self, "standing", "year") | {
            "item": check and check.name,
            **{key: check and check.as_json()[key] for key in ("check", "clause", "utilisation")},
            "others_failing": self.others,
            "uplift": self.uplift,
            "after_repairs": self.mended and self.mended.as_json(),
            "verdict": self.sentence,
        }


def compliance(project: Project, year: int | None = None) -> Compliance:
    """In one `year`, or else through the project's forecast, with a planned scenario's work done.

    It takes a few checks, and is remembered: a window asks for it first on another thread than its own.
    """
    for _pause in checking(project, year):
        pass
    return _known(project)[year]


def checking(project: Project, year: int | None = None) -> Iterator[None]:
    """The work of `compliance`, with a pause after each check. To cancel, stop iterating."""
    known = _known(project)
    if year not in known:
        forecast = project.timeline.years if project.timeline else [project.default_year()]
        years = forecast if year is None else [year]
        try:
            known[year] = yield from _of_project(project, years[0], years[-1])
        except KingpostError as error:
            known[year] = _unchecked(error, years[0], years[-1], years[0])


def compliance_in(result: "CodeCheck") -> Compliance:
    """Of one year's check."""
    year = result.year
    doubted = [item[1] for one in result.notices if isinstance(one, Unsupported) for item in one.items]
    if result.standing == "passes" and doubted:
        reason = _("the grading does not support the material of {names}", names=listed(doubted))
        return Compliance("unchecked", year, year, year, reason=reason)
    if result.standing == "passes" and result.uplift:
        return Compliance("uplift", year, year, year, result.governing, uplift=result.uplift)
    if result.standing == "passes" and result.sagging:
        return Compliance("deflection", year, year, year, result.sagging)
    others = {check.item for check in result.strength if not check.passes} - {result.governing.item}
    found = Compliance(result.standing, year, year, year, result.governing, len(others), result.uplift)
    return replace(found, is_overweight=bool(result.under_weights))


@remembered
def _known(_project: Project) -> dict[int | None, Compliance]:
    return {}


def _of_project(project: Project, first: int, last: int) -> Generator[None, None, Compliance]:
    from solver.questions.repairs.checking import RepairedChecker  # the window starts without the solver

    checker = RepairedChecker(project)

    @cache
    def in_year(year: int) -> Compliance:
        try:
            return compliance_in(checker.check(year))
        except KingpostError as error:
            return _unchecked(error, year, year, year)

    turns = [first, *(year for year in checker.turns() if first < year <= last), last + 1]
    found = yield from _gravest(in_year, turns)
    done = checker.done
    if not found.passes and found.year < done <= last:
        mended = yield from _gravest(in_year, turns[turns.index(done) :])
        return replace(found, mended=mended)
    return found


def _gravest(in_year: Callable[[int], Compliance], turns: Sequence[int]) -> Generator[None, None, Compliance]:
    """Between two `turns` the loads and the timbers stay, and only rot and rust go on: so the ends tell."""

    def gravity(year: int) -> int:
        return in_year(year).gravity[0]

    worst = turns[0]
    for begin, end in pairwise(turns):
        worst = max(worst, begin, key=gravity)
        if in_year(worst).standing == "fails":
            break
        yield
        if gravity(end - 1) > gravity(worst):
            sound, worst = begin, end - 1
            while worst - sound > 1:
                yield
                middle = (sound + worst) // 2
                sound, worst = (sound, middle) if gravity(middle) >= gravity(worst) else (middle, worst)
    return replace(in_year(worst), first=turns[0], last=turns[-1] - 1)


def _unchecked(error: KingpostError, first: int, last: int, year: int) -> Compliance:
    return Compliance("unchecked", first, last, year, reason=str(error).partition("\n")[0].rstrip("."))
