"""The Eurocode check of a project: in one year, and from year to year."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby

from solver.errors import InputError, Item, NoResultError, Notice
from solver.formats import four_digits, utilisation
from solver.language import N_, _, listed
from solver.life.evidence.estimates import with_updated_decay
from solver.life.evidence.updating import evidence_warnings
from solver.project.actions import Action
from solver.project.layout import Layout
from solver.project.model import Project
from solver.questions.code_check.basis import basis_notices
from solver.questions.code_check.calculation import FRAME, Check, Step
from solver.questions.code_check.combinations import MOST_SEPARATE_PERMANENT, Combination, Combiner
from solver.questions.code_check.deflection import Serviceability
from solver.questions.code_check.loading import Loader, Loads
from solver.questions.code_check.naming import with_their_worst
from solver.questions.code_check.premises import Premise, premise, premise_notices
from solver.questions.code_check.reactions import (
    Reactions,
    fixing_notices,
    sliding_notices,
    uplift_notices,
    walls_and_fixings,
)
from solver.questions.code_check.result import CodeCheck, History, by_item
from solver.questions.code_check.shape import Comparison, compared, shape_notices
from solver.questions.code_check.sliding import SLID, Sliding
from solver.questions.code_check.stability import FIRST_ORDER_LIMIT, Stability, stability
from solver.questions.code_check.strength import Strength, Ultimate
from solver.structure.at_means.analysis import checked_year
from solver.structure.combinations import acting_in
from solver.structure.frame import Frame
from solver.structure.joints.steps import GRIP
from solver.structure.notices import warnings_first
from solver.structure.omissions import load_notices, loads_to_come
from solver.structure.problems import doubts
from solver.structure.whole_roof.unfolding import unfolded
from solver.studies.service_life.factors import Factors, accidental_factors, applied_life, factors_of
from solver.years import when


def check(project: Project, year: int | None = None) -> CodeCheck:
    """By partial factors, on the sections that mean decay leaves in that year."""
    return Checker(project).check(year)


def utilisation_history(project: Project) -> Iterator[History]:
    """Ever longer histories, from the year assessed to the timeline's end."""
    return Checker(project).history()


def uplift_warnings(project: Project) -> list[Notice]:
    """Of supports that are not anchored, from the first year of the timeline in which each one lifts."""
    try:
        return Checker(project).uplift_warnings()
    except InputError as error:
        message = _("Uplift at the supports could not be checked: {reason}.", reason=error)
        return [Notice("warning", message, error.items)]


class _Stage:
    """The combinations of those years in which the same actions act."""

    def __init__(self, loader: Loader, factors: Factors, actions: dict[str, Action]) -> None:
        self._loader, self._factors, project = loader, factors, loader.frame.project
        self.actions, self.loader = actions, loader.for_strength(factors)
        # Misfits and settlements take the own weight's factor, and act even where that weight is left out.
        has_own = project.analysis.self_weight or bool(loader.frame.tables.imposed)
        self.combiner = Combiner(actions, has_own, project.design, factors)
        self._situations = [(factors, loader.loads(self.combiner.ultimate(), factors))]
        if accidents := self.combiner.accidental():
            plain = accidental_factors(project.design)
            self._situations.append((plain, loader.loads(accidents, plain)))
        self.loads = Loads.of_all(*(loads for _factors, loads in self._situations))

    @cached_property
    def ultimates(self) -> list[Ultimate]:
        """The persistent situation, and any accidental one, which has other γM."""
        return [Ultimate(self._loader, factors, loads) for factors, loads in self._situations]

    def utilisations(self, year: int) -> dict[Item, float]:
        found = [Strength(ultimate, year).utilisations() for ultimate in self.ultimates]
        for second, first in self._loader.frame.project.layout.sideways.items():
            for each in found:
                each["members", first] = max(each["members", first], each.pop(("members", second)))
        found += [{check.item: check.utilisation} for check in self.sliding.checks(year)]
        return {item: max(each.get(item, 0.0) for each in found) for item in found[0] | found[-1]}

    @cached_property
    def _weights(self) -> Ultimate | None:
        loads, lasting = self._situations[0][1], {*self.combiner.permanent}
        actions = ({term.action for term in one.terms} for one in loads.combinations)
        own = [at for at, acting in enumerate(actions) if acting <= lasting]
        return Ultimate(self._loader, self._factors, loads.only(own)) if own else None

    def under_weights(self, year: int) -> dict[Item, float]:
        """The members and joints that fail under the permanent loads alone, the worst first."""
        used = Strength(self._weights, year).utilisations() if self._weights else {}
        failing, sideways = dict[Item, float](), self._loader.frame.project.layout.sideways
        for (kind, name), value in sorted(used.items(), key=lambda entry: -entry[1]):
            if name and 1 < value < math.inf:
                failing.setdefault((kind, sideways.get(name, name)), value)
        return failing

    @cached_property
    def service(self) -> Serviceability:
        return Serviceability(self._loader, self._factors, self.combiner)

    @cached_property
    def _equilibrium(self) -> Loads:
        return self._loader.loads(self.combiner.equilibrium(), self._factors)

    @cached_property
    def sliding(self) -> Sliding:
        return Sliding(self.loader, self.loads, self._equilibrium)

    def reactions(self, year: int) -> Reactions:
        return walls_and_fixings(self.loader, self.loads, self._equilibrium, year)


class Checker:
    """A project made ready for the check, to be asked about any year, from any thread."""

    def __init__(self, project: Project) -> None:
        self.project, self._factors = project, factors_of(project)
        self._frame = Frame(with_updated_decay(unfolded(project)))
        self._loader = Loader(self._frame)
        self._stages: dict[tuple[str, ...], _Stage] = {}

    def check(self, year: int | None = None) -> CodeCheck:
        year = checked_year(self.project, year)
        stage, actions = self._stage(year), self._frame.mesh.actions
        strength, *_accidents = strengths = [Strength(one, year, in_full=True) for one in stage.ultimates]
        found, of_frame = (None, []) if strength.has_fallen else self._stability(strengths, year)
        reactions, fixings = Reactions({}, {}) if strength.has_fallen else stage.reactions(year)
        sliding = [] if strength.has_fallen else list(stage.sliding.checks(year))
        layout = self._frame.project.layout
        checks = (*_worst_of(strengths, layout.sideways), *of_frame, *sliding)
        premises = () if strength.has_fallen else _premises(stage, strengths)
        fails = not strength.has_fallen and not all(check.passes for check in checks)
        under_weights = stage.under_weights(year) if fails else {}
        notices = [
            *(notice for each in strengths for notice in _warnings(each, found, year)),
            *_pulled_apart(checks, layout),
            *_fails_unloaded(under_weights, layout),
            *_further_failures(checks, layout),
            *premise_notices(premises, layout),
            *shape_notices(self._shape),
            *([] if all(check.passes for check in sliding) else [Notice("warning", _(SLID))]),
            *uplift_notices(reactions, layout=layout),
            *sliding_notices(reactions, layout),
            *fixing_notices(fixings, layout),
            *loads_to_come(actions, year),
            *load_notices(self.project, actions, year),
            *_combination_notices(stage),
            *self._notices,
            *strength.notices(),
        ]
        return CodeCheck(
            project=self.project,
            year=year,
            strength=checks,
            deflection=() if strength.has_fallen else tuple(stage.service.checks(year)),
            stability=found,
            factors=self._factors,
            materials=stage.ultimates[0].resistances.materials,
            combinations=len(stage.loads.combinations),
            notices=warnings_first(notices),
            reactions=reactions,
            fixings=fixings,
            shape=self._shape,
            premises=premises,
            under_weights=under_weights,
        )

    def history(self) -> Iterator[History]:
        years, ages, last = self._years, self._frame.ages, None
        rows: list[dict[Item, float]] = []
        for year in years:
            stage = self._stage(year)
            is_new, last = ages or stage is not last, stage
            rows.append(stage.utilisations(year) if is_new else rows[-1])
            if ages or year == years[-1]:
                items = {item: tuple(row[item] for row in rows) for item in rows[0]}
                yield History(self.project, tuple(years[: len(rows)]), items, len(rows) / len(years))

    def uplift_warnings(self) -> list[Notice]:
        notices, known = list[Notice](), set[str]()
        for stage, (year, *_later) in groupby(self._years, self._stage):
            found = stage.reactions(year).walls.items()
            new = {node: one for node, one in found if one.lifting and not one.anchored and node not in known}
            dated = "" if year == self._years[0] else _(" from {year}", year=when(year))
            notices += uplift_notices(new, dated, self._frame.project.layout)
            known.update(new)
        return notices

    @property
    def _years(self) -> Sequence[int]:
        return self.project.timeline.years if self.project.timeline else [self.project.default_year()]

    def _stage(self, year: int) -> _Stage:
        actions = acting_in(self._frame.mesh.actions, year)
        if (names := tuple(actions)) not in self._stages:
            self._stages[names] = _Stage(self._loader, self._factors, actions)
        return self._stages[names]

    def _stability(self, strengths: list[Strength], year: int) -> tuple[Stability | None, list[Check]]:
        try:
            found = [
                (stability(self._frame, solved, strengths[0].resistance), loads.combinations[0])
                for each in strengths
                for loads in each.most_compressed()
                for _block, solved in self._loader.at_means(loads.columns, year)
            ]
        except NoResultError:
            return None, []
        if not found:
            return Stability(math.inf, math.inf, ()), []
        lowest, combination = min(found, key=lambda each: each[0].factor)
        sway = min((one for one, _loads in found), key=lambda one: (one.is_first_order, one.sway_factor))
        swaying = () if self.project.analysis.second_order else sway.swaying  # the forces then include it
        worst = Stability(lowest.factor, sway.sway_factor, swaying)
        return worst, [_buckling_check(worst, combination)] if math.isfinite(worst.factor) else []

    @cached_property
    def _shape(self) -> tuple[Comparison, ...]:
        return tuple(compared(self._loader, self._factors))

    @cached_property
    def _notices(self) -> list[Notice]:
        project, own = unfolded(self.project), self._frame.fittings.notices
        return [*evidence_warnings(project), *_assumptions(project), *own, *doubts(self._frame.mesh)]


def _worst_of(situations: Sequence[Strength], sideways: dict[str, str]) -> list[Check]:
    """An accident's check counts where it is worse than the usual one; so does a purlin's second beam's."""
    usual, *accidents = situations
    checks = _with_worse(list(usual.checks()), [check for each in accidents for check in each.checks()])
    clause = _("{clause}, about its other axis")
    turned = [
        replace(check, item=("members", sideways[check.name]), clause=clause.format(clause=check.clause))
        for check in checks
        if check.name in sideways
    ]
    return _with_worse([check for check in checks if check.name not in sideways], turned, 1e-9)


def _with_worse(checks: list[Check], others: list[Check], margin: float = 0.0) -> list[Check]:
    """Each of the `others` replaces the check of its item and kind, if that is the lesser."""
    places = {(check.item, check.title): at for at, check in enumerate(checks)}
    for check in others:
        if (at := places.get((check.item, check.title))) is None:
            checks.append(check)
        elif check.utilisation > checks[at].utilisation + margin:
            checks[at] = check
    return checks


def _assumptions(project: Project) -> Iterator[Notice]:
    yield from basis_notices(project.design)
    if life := applied_life(project):
        yield Notice("assumption", f"{_('The factors are adjusted to a service life.')} {life.summary}")
        yield from life.notices
    if project.analysis.second_order:
        message = _(
            "For strength, the second order takes the design stiffness Emean/γM, and ⅔·Kser/γM in joints "
            "(EN 1995-1-1 2.2.2, 2.4.1). So sway is in the forces, and needs no longer buckling lengths."
        )
        yield Notice("assumption", message)
    if project.decay:
        yield Notice("assumption", _("Decay is taken at its mean here; β allows for its scatter."))
    if project.measurements:
        message = _("Measured densities and stiffnesses change no characteristic value here; they update β.")
        yield Notice("assumption", message)


def _combination_notices(stage: _Stage) -> Iterator[Notice]:
    if all(action.is_permanent for action in stage.actions.values()):
        yield Notice("warning", _("The roof has no snow, wind or imposed load: only weights are checked."))
    if len(stage.combiner.permanent) > MOST_SEPARATE_PERMANENT:
        message = _("With so many permanent actions, only one at a time takes another factor than the rest.")
        yield Notice("assumption", message)


def _buckling_check(found: Stability, combination: Combination) -> Check:
    origin = _("the lowest factor on these loads that buckles the frame, with E0,05")
    steps = [Step("αcr", found.factor, "", origin)]
    if math.isfinite(found.sway_factor):
        origin = _("the same for sway; from {limit:g} on, first-order forces will do")
        steps.append(Step("αcr,sway", found.sway_factor, "", origin.format(limit=FIRST_ORDER_LIMIT)))
    words = (
        N_("elastic buckling in the plane"),
        "EN 1995-1-1 5.4.4",
        "1/αcr ≤ 1",
        f"1/{four_digits(found.factor)}",
    )
    return Check(FRAME, *words, 1 / found.factor, combination, tuple(steps))


def _pulled_apart(checks: Sequence[Check], layout: Layout) -> Iterator[Notice]:
    pulls = {one.name: (one.pull, _("up to {force:.1f} kN", force=one.pull)) for one in checks if one.pull}
    if pulls:
        message = _(
            "A design pull opens the step joint at {names}. A step holds no pull: the utilisation is over a "
            "nominal {grip:g} kN, so its size says nothing of the timber. Describe the strap or bolt that is "
            "there, or add one for that force."
        ).format(names=with_their_worst(layout, pulls), grip=GRIP)
        yield Notice("warning", message, tuple(("joints", name) for name in pulls))


def _premises(stage: _Stage, strengths: Sequence[Strength]) -> tuple[Premise, ...]:
    taken, otherwise = (
        {key: max(used[key] for used in situations) for key in situations[0]}
        for situations in zip(*(each.of_joints() for each in strengths), strict=True)
    )
    return tuple(premise(one, taken, otherwise) for one in stage.ultimates[0].joints.alternatives.values())


def _fails_unloaded(failing: dict[Item, float], layout: Layout) -> Iterator[Notice]:
    found: dict[str, tuple[float, str]] = {}
    for (_kind, name), used in failing.items():
        found.setdefault(name, (used, str(utilisation(used))))
    if found:
        message = _(
            "The permanent loads alone, with their partial factors and their kmod, fail the check at "
            "{names}. Keeping snow, people or stores off the roof does not mend that."
        )
        yield Notice("warning", message.format(names=with_their_worst(layout, found)), tuple(failing))


def _further_failures(checks: Sequence[Check], layout: Layout) -> Iterator[Notice]:
    """A table of each part's worst check would hide them, and mending that one would not be enough."""
    items, found = [], {}
    for item, (worst, *others) in by_item(checks).items():
        failing = [f"{_(one.title)} {one.utilisation:.2f}" for one in others if not one.passes]
        if failing and math.isfinite(worst.utilisation):
            items.append(item)
            found[item[1]] = others[0].utilisation, ", ".join(failing)
    if found:
        message = _("Besides their worst, further checks fail at {names}.")
        yield Notice("warning", message.format(names=with_their_worst(layout, found)), tuple(items))


def _warnings(strength: Strength, found: Stability | None, year: int) -> Iterator[Notice]:
    for item, combination in strength.gone_slack.items():
        message = _(
            "Under {combination} member '{name}' goes slack and the frame is a mechanism. "
            "The other utilisations leave out every such combination, so they may be too low."
        )
        yield Notice("warning", message.format(combination=combination.name, name=item[1]), (item,))
    if strength.has_fallen:
        message = _("In {year} decay has gone through a member: the other utilisations mean little.")
        yield Notice("warning", message.format(year=when(year)))
    elif found is None:
        message = _("The critical load factor could not be found: check for sway by other means.")
        yield Notice("warning", message)
    elif not found.is_first_order:
        message = _(
            "The frame sways at {factor:.2g} times the design loads, which is below {limit:g}: the "
            "first-order results are unsafe. Tick 'Second order' under Analysis, or brace it, or "
            "give {names} a buckling length in the plane that allows for sway."
        ).format(factor=found.sway_factor, limit=FIRST_ORDER_LIMIT, names=listed(found.swaying))
        yield Notice("warning", message, tuple(("members", name) for name in found.swaying))
