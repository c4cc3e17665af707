"""From the findings to repairs: part by part, the first remedy that suffices, at its least standard size."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeVar

from solver.errors import InputError, Item, KingpostError, Notice
from solver.language import _, joined, listed, ngettext
from solver.life.model import Lifetime
from solver.life.repairs.details import Bridge
from solver.life.repairs.works import by_plain_name
from solver.probability.estimate import pf_of
from solver.probability.working import Working, relayed
from solver.project.edits import put, revised, unused_name
from solver.project.messages import part_name
from solver.project.model import Project
from solver.project.repairs import NewJoint, Scenario
from solver.questions.over_time.assess import quick_assessment
from solver.questions.over_time.result import Assessment
from solver.questions.repairs.advice import culprits, first_in_doubt
from solver.questions.repairs.checking import RepairedChecker, uses_in
from solver.questions.repairs.ladders import Size, ladders, wet_zones
from solver.questions.repairs.proposals import include
from solver.questions.repairs.scenario import assess
from solver.results import Result, json_of, last_of
from solver.structure.frame import warm_up
from solver.structure.whole_roof.unfolding import unfolded

_AIMS = (0.7, 0.3)  # of the target's pf, by quick estimates; the second if the full run finds the first short
_OWN_SHARE = 0.25  # of that, which one part may have
_MOST_STEPS, _MOST_STRIDES = 40, 7
_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Proposal(Result):
    """`project` is the user's, with the `repairs` added to `scenario`. Each has the part that it is for."""

    project: Project
    scenario: str
    repairs: dict[str, Item]
    unsolved: tuple[Item, ...] = ()  # for which no remedy was found
    assessment: Assessment | None = None  # of the scenario, in the end
    progress: float = 0.0

    @property
    def passes(self) -> bool:
        result = self.assessment
        return bool(result and first_in_doubt(result) is None and result.compliance.passes)

    @property
    def summary(self) -> str:
        found = ngettext("{count} repair is proposed.", "{count} repairs are proposed.", len(self.repairs))
        if parts := listed(map(part_name, self.unsolved), quoted=False):
            outcome = _("No standard remedy was found for {parts}.", parts=parts)
        elif self.passes:
            outcome = _("The roof passes the check and the target.")
        else:
            outcome = _("The roof is not yet shown to pass.")
        return joined(found if self.repairs else _("No repair is proposed."), outcome)

    @property
    def verdict(self) -> str:
        if self.assessment is None:
            return _("Searching…")
        return joined(self.summary, _("With ‘{name}’:", name=self.scenario), self.assessment.verdict)

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.assessment.notices if self.assessment else ()

    def as_json(self) -> dict[str, Any]:
        return {
            "scenario": self.scenario,
            "repairs": {name: self.project.repairs[name].as_json() for name in self.repairs},
            "for": {name: item[1] for name, item in self.repairs.items()},
            "unsolved": [item[1] or "whole frame" for item in self.unsolved],
            **json_of(self, "passes", "verdict", "assessment"),
        }


def propose_repairs(project: Project, scenario: str | None = None, **options: Any) -> Iterator[Proposal]:
    """Adds repairs to `scenario`, or to a new one, until the roof passes the check and the target.

    They are done in the year assessed, and have no costs. The options are those of the final `assess`.
    """
    if project.timeline is None:
        raise InputError(_("repairs need a truss and a timeline: give the years built, assessed and until"))
    warm_up()
    if scenario is None:
        scenario = unused_name("Proposed", project.scenarios)
        project = put(project, "scenarios", scenario, Scenario())
    search = _Search(_Trial(project, scenario))
    for aim in _AIMS:
        yield from relayed(search.run(aim * pf_of(project.analysis.target)), search.shown)
        last = yield from last_of(assess(search.trial.project, scenario=scenario, **options), search.shown())
        if search.unsolved or first_in_doubt(last) is None:
            break
    yield replace(search.shown(), assessment=last, progress=1.0)


def with_sizes(
    project: Project, scenario: str, limit: float = 0.9, only: Collection[str] | None = None
) -> Project:
    """With bolts entered in each splice and pair of plates that lacks them, for a utilisation of `limit`."""
    checker = RepairedChecker(project, scenario)
    stage = checker.in_year(checker.done)
    unbolted = (one for one in stage.details if isinstance(one, Bridge) and not one.bolts)
    wanted = [one for one in unbolted if only is None or one.repair in only]
    for found in stage.specify(checker.done, wanted, limit):
        bridge, group, repair = found.detail, found.group, project.repairs[found.repair]
        if group is None:
            raise InputError(found.notices[0].message, found.notices[0].items)
        assert isinstance(bridge, Bridge)
        usual = type(repair).model_fields["efficiency"].default
        changes: dict[str, Any] = {"bolts": group.bolts, "efficiency": usual}
        if bridge.overlap.is_splice:
            changes["fish"] = found.fish
        else:
            edges = [*bridge.gap, *(edge for one in bridge.groups(1e-3 * group.length) for edge in one)]
            offset = getattr(repair, "begin", 0.0) - bridge.room[0]  # a purlin's bay begins part of the way
            end = math.ceil(100 * max(edges)) / 100
            changes["begin"] = max(math.floor(100 * min(edges)) / 100, 0.0) + offset
            changes["end"] = min(end, bridge.length) + offset
        project = put(project, "repairs", found.repair, revised(repair, **changes))
    return project


class _Trial:
    """One scenario, looked at as far as is needed."""

    def __init__(self, project: Project, scenario: str) -> None:
        self.project, self.scenario, self.year = project, scenario, project.default_year()
        self._checker = RepairedChecker(project, scenario)
        self._years = self._checker.key_years(self.year)

    @property
    def roof(self) -> Project:
        return unfolded(self._checker.stage(self._checker.done).project)

    @cached_property
    def failing(self) -> dict[Item, set[str]]:
        """The modes in which each part fails the check, the most used part first."""
        results = {year: self._checker.check(year) for year in self._years}
        checks = [one for result in results.values() for one in result.strength if not one.passes]
        items = (use.item for use in uses_in(results) if use.fails)
        return {item: {one.title for one in checks if one.item == item} for item in items}

    @cached_property
    def _estimate(self) -> Assessment:
        return quick_assessment(Lifetime(self._checker.project, self._years))

    def adding(self, project: Project, name: str, keys: dict[str, Any]) -> Project:
        """With one more repair in this scenario and year."""
        return include(put(project, "repairs", name, keys | {"year": self.year}), self.scenario, name, True)

    def risky(self, allowed: float) -> dict[Item, set[str]]:
        """The parts that keep the annual pf above `allowed`, with their modes."""
        result, found = self._estimate, dict[Item, set[str]]()
        for year, item, share in culprits(result, allowed, _OWN_SHARE):
            modes = (one.mode for one in result.modes(year) if one.item == item and one.share > share / 10)
            found.setdefault(item, set()).update(modes)
        return by_plain_name(found)


class _Search:
    def __init__(self, trial: _Trial) -> None:
        self.trial, self.added, self.unsolved = trial, dict[str, Item](), list[Item]()
        self._steps = 0

    def shown(self) -> Proposal:
        trial, progress = self.trial, 0.9 * (1 - 0.75**self._steps)
        return Proposal(trial.project, trial.scenario, dict(self.added), tuple(self.unsolved), None, progress)

    def run(self, allowed: float) -> Working[None]:
        treated: list[Item] = []
        for _step in range(_MOST_STEPS):
            failing, risky = self.trial.failing, self.trial.risky(allowed)
            short = {item: failing.get(item, set()) | risky.get(item, set()) for item in (*failing, *risky)}
            yield
            if not (left := [item for item in short if item not in self.unsolved]):
                return
            self._steps += 1
            if self._dry(left):
                continue
            # The like part of each truss gets the same remedy, if it fails the check in the same ways.
            kinds = {item: (_typical(self.trial.roof, item), failing.get(item)) for item in left}
            items = [item for item in left if kinds[item] == kinds[left[0]]]
            if treated.count(items[0]) > 1 or not (yield from self._mend(items, short, allowed)):
                self.unsolved += items
            treated += items

    def _dry(self, items: list[Item]) -> bool:
        """Stopping the water costs no timber, and no other repair lasts without it."""
        trial, project = self.trial, self.trial.project
        zones = {zone: item for item in items if item[1] for zone in wet_zones(trial.roof, item, trial.year)}
        for zone, item in zones.items():
            name = unused_name(f"stop the water at {zone[:150]}", project.repairs)
            project = trial.adding(project, name, {"kind": "dry", "zone": zone})
            self.added[name] = item
        self.trial = _Trial(project, trial.scenario) if zones else trial
        return bool(zones)

    def _mend(self, items: list[Item], short: dict[Item, set[str]], allowed: float) -> Working[bool]:
        base = self._without(items)
        modes = set().union(*(short[item] for item in items))
        others, each = set(short) - set(items), [list(ladders(base.roof, item, modes)) for item in items]

        def cure(title: str, rung: Sequence[Size]) -> tuple[_Trial, dict[str, Item]] | None:
            """What it mends, what it cuts into and what it adds must all hold."""
            touched = {*items, *(("members", name) for size in rung for name in size.repairs)}

            def holds(found: Collection[Item]) -> bool:
                own = set(found) - others
                return not own & touched and all(name in getattr(base.roof, key) for key, name in own if name)

            with suppress(KingpostError):  # one that cannot be built
                trial, added = _with(base, title, dict(zip(items, rung, strict=True)))
                if holds(trial.failing) and holds(trial.risky(allowed)):
                    return trial, added
            return None

        for title, sizes in each[0]:
            alike = [next((own for name, own in found if name == title), []) for found in each[1:]]
            if found := (yield from _first(partial(cure, title), list(zip(sizes, *alike, strict=False)))):
                self.trial, added = found
                kept = self.trial.project.scenarios[self.trial.scenario].repairs
                self.added = {name: item for name, item in self.added.items() if name in kept} | added
                return True
        return False

    def _without(self, items: list[Item]) -> _Trial:
        """A part that is treated again loses its earlier remedy."""
        project, scenario = self.trial.project, self.trial.scenario
        earlier = [
            name for name, item in self.added.items() if item in items and project.repairs[name].kind != "dry"
        ]
        for name in earlier:
            project = include(project, scenario, name, False)
        repairs = {name: one for name, one in project.repairs.items() if name not in earlier}
        return _Trial(revised(project, repairs=repairs), scenario) if earlier else self.trial


def _first(attempt: Callable[[Any], _Found | None], rungs: Sequence[Any]) -> Working[_Found | None]:
    """The first rung that succeeds. Each costs a check, so a long ladder is climbed in strides."""
    stride = max(math.ceil(len(rungs) / _MOST_STRIDES), 1)
    for start in range(0, len(rungs), stride):
        *skipped, top = rungs[start : start + stride]
        if found := attempt(top):
            return next(filter(None, map(attempt, skipped)), found)
        yield
    return None


def _with(base: _Trial, title: str, sizes: dict[Item, Size]) -> tuple[_Trial, dict[str, Item]]:
    project, added, limit = base.project, {}, None
    for item, size in sizes.items():
        for part, keys in size.repairs.items():
            if size.section:
                label = " × ".join(f"{side:g}" for side in size.section.mean_size)
                is_known = project.sections.get(label) == size.section
                label = label if is_known else unused_name(label, project.sections)
                project, keys = put(project, "sections", label, size.section), keys | {"section": label}
            for name in project.scenarios[base.scenario].repairs if keys["kind"] == "joint" else ():
                if isinstance(old := project.repairs[name], NewJoint) and old.joint == part:
                    project = include(project, base.scenario, name, False)  # the new one takes it in
            name = unused_name(f"{part[:150]}: {title}", project.repairs)
            project, added[name], limit = base.adding(project, name, keys), item, size.limit
    if limit:
        project = with_sizes(project, base.scenario, limit, added)
    return _Trial(project, base.scenario), added


def _typical(roof: Project, item: Item) -> Item:
    part = roof.layout.part_of.get(item, "")
    return item[0], part if item[1] in roof.layout.gravity else item[1].removeprefix(f"{part}/")
