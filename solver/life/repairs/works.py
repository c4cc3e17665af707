"""A scenario's repairs, carried out in the order of their years."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from solver.errors import InputError, Item, Notice, Unchecked
from solver.language import _, listed, ngettext, suggestion
from solver.life.evidence.estimates import with_updated_decay
from solver.life.repairs import alongside, loads, relief, timber
from solver.life.repairs.details import Bridge, Detail
from solver.life.repairs.site import RepairDraft
from solver.life.repairs.targets import targets
from solver.project.model import Project
from solver.project.references import renamed
from solver.project.repairs import KINDS, AnyRepair, Fitted
from solver.structure.problems import require_complete
from solver.structure.whole_roof.unfolding import unfolded

_RENEWED = re.compile(r" \(new in -?\d+\)$")  # a name, not wording: random streams are keyed by it
_WORKS: dict[str, Callable[[RepairDraft, str, Any], str]] = {
    "dry": timber.dry,
    "replace": timber.replace,
    "splice": timber.splice,
    "plates": timber.plates,
    "flitch": alongside.add_flitch,
    "joint": relief.joint,
    "lighten": loads.lighten,
    "sister": alongside.add_sister,
    "member": relief.member,
    "rod": relief.rod,
    "prop": relief.prop,
    "load": loads.load,
    "use": loads.use,
}


@dataclass(frozen=True)
class Stage:
    """The structure from one year on: an ordinary project, in which a whole roof is unfolded."""

    project: Project
    renewed: dict[Item, str]  # the name under which each replaced member or joint draws its own numbers
    details: tuple[Detail, ...]


@dataclass(frozen=True)
class Works:
    built: dict[int, Stage]  # by the year from which the structure is so
    assumptions: tuple[Notice, ...]  # one for each repair
    made: frozenset[Item]  # zones, materials and the like that only stand for the work in the model
    left: dict[str, float]  # the share of today's weight on each slope

    @cached_property
    def stages(self) -> dict[int, Project]:
        """For sampling: what is new has a new name."""
        return {year: _with_names(stage.project, stage.renewed) for year, stage in self.built.items()}

    def of_the_roof(self, notices: Iterable[Notice]) -> list[Notice]:
        """Without doubts about the stand-ins, which the user has not typed."""
        return [one for one in notices if not one.items or not self.made.issuperset(one.items)]


def by_plain_name(entries: dict[Item, Any]) -> dict[Item, Any]:
    """From the items of sampled stages to the project's own. A renewed one takes the old one's place."""
    plain: dict[Item, Any] = {}
    for (collection, name), value in entries.items():
        item = collection, _RENEWED.sub("", name)
        if item not in plain or item[1] != name:
            plain[item] = value
    return plain


def with_scenario(project: Project, name: str | None) -> Project:
    """What `assess` takes to follow the scenario of that `name`. None leaves the project as it is."""
    if name is None:
        return project
    if name not in project.scenarios:
        message = _("there is no scenario '{name}'{hint}: correct the name, or add it")
        raise InputError(message.format(name=name, hint=suggestion(name, project.scenarios)))
    return project.model_copy(update={"scenario": name})


def stages(project: Project) -> dict[int, Project]:
    """What the structure becomes, by the year from which it is so."""
    return carry_out(project, project.scenario).stages if project.scenario else {}


def cautions(project: Project, works: Works) -> Iterator[Notice]:
    """What β misses of the `works` of the scenario that is followed."""
    assert project.scenario
    done = {name: project.repairs[name] for name in in_order(project, project.scenario)}
    fitted = [
        name
        for name, one in done.items()
        if isinstance(one, Fitted) and (one.preload is not None or one.slack)
    ]
    if fitted:
        message = _(
            "β is too high for the timber relieved by {names}. The preload or slack is set for the mean "
            "weights, so in a heavier roof the model lets the new part take a share of the excess, which on "
            "site stays in the timber. For a tie under weight alone that added 0.15 to 0.6 to β, most with a "
            "stiff part and an uncertain weight: keep such a margin, or weigh the roof's layers.",
            names=listed(fitted),
        )
        yield Notice("warning", message, tuple(("repairs", name) for name in fitted))
    details = (one for stage in works.built.values() for one in stage.details)
    if fixed := list(dict.fromkeys(one.repair for one in details if not isinstance(one, Bridge))):
        message = _(
            "Not in β: the anchorages, bearings or bolts of {names}. β takes them to hold; only the "
            "scenario's Eurocode check covers them, by partial factors.",
            names=listed(fixed, most=None),
        )
        yield Unchecked("assumption", message, tuple(("repairs", name) for name in fixed))


def year_done(project: Project) -> int:
    """That of the last repair of the scenario that is followed; without any, the year assessed."""
    names = project.scenarios[project.scenario].repairs if project.scenario else ()
    return max((project.repairs[name].year for name in names), default=project.default_year())


def in_order(project: Project, scenario: str) -> list[str]:
    """By year, and within a year by kind, so that the order of a scenario's list does not matter."""
    repairs, kinds = project.repairs, list(KINDS)
    return sorted(
        project.scenarios[scenario].repairs,
        key=lambda name: (repairs[name].year, kinds.index(repairs[name].kind), name),
    )


def carry_out(project: Project, scenario: str, at_means: bool = False) -> Works:
    """`at_means` starts from the decay that the inspections show, for work that draws no samples."""
    asked = project.model_copy(update={"scenario": None}) if project.scenario else project
    require_complete(frame := unfolded(asked))
    site, built, assumptions = RepairDraft(asked, with_updated_decay(frame) if at_means else frame), {}, []
    for name in in_order(project, scenario):
        repair, items, count = project.repairs[name], (("repairs", name),), len(site.project.members)
        try:
            _check_year(project, repair.year)
            assumed = _do(site, name, repair)
        except InputError as error:
            message = _("repair '{name}' of scenario '{scenario}': {reason}")
            raise InputError(message.format(name=name, scenario=scenario, reason=error), items) from error
        renewed = {item: f"{item[1]} (new in {year})" for item, year in site.renewed.items()}
        built[repair.year] = Stage(site.project, renewed, tuple(site.details))
        message = _("Repair '{name}' in {year}: {assumed}.", name=name, year=repair.year, assumed=assumed)
        # A new member does less than the model says unless it is tightened on site.
        is_loose = isinstance(repair, Fitted) and (repair.preload == 0 or bool(repair.slack))
        is_tightened = len(site.project.members) > count and not is_loose
        assumptions.append(Notice("warning" if is_tightened else "assumption", message, items))
    return Works(built, tuple(assumptions), frozenset(site.made), site.left)


def _do(site: RepairDraft, name: str, repair: AnyRepair) -> str:
    texts = []
    for site.part, own in targets(site.asked, site.before, repair):  # noqa: B020
        texts.append(_WORKS[repair.kind](site, name, own))
    first, *others = texts
    more = ngettext(". Likewise in {count} more place", ". Likewise in {count} more places", len(others))
    return first + more if others else first


def _with_names(project: Project, names: dict[Item, str]) -> Project:
    if not names:
        return project

    def name_of(collection: str, name: str) -> str:
        return names.get((collection, name), name)

    new: Project = renamed(project, name_of)
    members = {name_of("members", name): one for name, one in new.members.items()}
    joints = {name_of("joints", name): one for name, one in new.joints.items()}
    old = project.layout
    layout = replace(
        old,
        part_of={(item[0], name_of(*item)): part for item, part in old.part_of.items()},
        sideways={name_of("members", one): name_of("members", other) for one, other in old.sideways.items()},
        gravity={name_of("members", name): share for name, share in old.gravity.items()},
    )
    return new.model_copy(update={"members": members, "joints": joints}).laid_out(layout)


def _check_year(project: Project, year: int) -> None:
    timeline = project.timeline
    if timeline is None:
        raise InputError(_("the project has no timeline: give the years built, assessed and until"))
    if year < timeline.assessed:
        message = _(
            "{year} lies before the year assessed, {first}: correct the year, or, if the work has been done, "
            "draw the truss as it now stands"
        )
        raise InputError(message.format(year=year, first=timeline.assessed))
    if year > timeline.until:
        message = _("{year} lies beyond the forecast, which ends in {last}: correct either")
        raise InputError(message.format(year=year, last=timeline.until))
