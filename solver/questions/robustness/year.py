"""First failure and collapse in one year, of the intact roof and after each loss."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import cast

import numpy as np

from solver.errors import Item, NoResultError, Notice
from solver.language import _
from solver.life.forecast import NEGLIGIBLE, REMOTE, UNSEEN
from solver.life.model import Lifetime
from solver.probability.estimate import Probability, pf_of
from solver.probability.settings import Settings
from solver.probability.working import Working
from solver.project.settings import Timeline
from solver.questions.over_time.assess import assess_model
from solver.questions.over_time.cautions import OfSampling
from solver.questions.over_time.result import Assessment
from solver.questions.robustness.cautions import assumptions, removal_warnings, system_warnings
from solver.questions.robustness.components import Component
from solver.questions.robustness.cuts import Derived, system_of
from solver.questions.robustness.damage import Damage, DamageState
from solver.questions.robustness.planes import component_planes
from solver.questions.robustness.progressive import Sampled, sample_collapse
from solver.questions.robustness.result import CERTAIN, Accident, Indices, Removal, YearSystem
from solver.questions.robustness.sequences import Sequences, search_sequences

_MOST_SAMPLES, _MOST_IF_COSTLY = 200_000, 30_000  # the second after a loss, and among very many paths
_LIKELY = 0.1  # from this chance of a failure, a few crude samples are tried before any search
_FEW_SAMPLES = 4000
_LOOSER = 3.0  # than the roof's error: 15 % of pf is 0.05 in β
_BRIEF = 300  # samples, which are mostly enough for a loose error
_YEARS = 6  # of the curve against time, where anything ages


class YearStudy:
    """Of one truss. Its `system` comes first, then any `removal`, and last its `cautions`."""

    size = 1  # trusses

    def __init__(self, damage: Damage, request: Settings, accident: Accident, is_part: bool = False) -> None:
        """`is_part`: it is one truss of a whole roof, and needs no precision far above the target."""
        self._is_part = is_part
        self.damage, self._request, self._accident = damage, request, accident
        damage.model.require_method(request.method)
        self.method, self.converged = "", True
        self.notices: tuple[Notice, ...] = ()
        self._items: dict[Item, Probability] = {}
        self._by_state: dict[DamageState | None, Removal] = {}  # by what the loss leaves
        self._removals: list[Removal] = []
        self.is_sampling = request.method not in ("form", "sorm")

    def shares(self) -> dict[Component, int]:
        """Each loss's part of the time. A mechanism takes none, nor does a state that an earlier one left."""
        damage = self.damage
        states = [damage.after(damage.intact, one.span) for one in damage.components.removable]
        shares = (int(state is not None and state not in states[:at]) for at, state in enumerate(states))
        return dict(zip(damage.components.removable, shares, strict=True))

    def years(self) -> list[int]:
        model = self.damage.model
        ages = bool(model.project.decay) or self.damage.frame.ages
        return spread_years(model.timeline, ages, model.later, self.damage.year)

    def warnings(self) -> Iterator[Notice]:
        return system_warnings(self._system, self.is_sampling)

    def cautions(self) -> Iterable[Notice]:
        return *self.removal_warnings(), *self.notices, *assumptions(self.damage)

    def removal_warnings(self) -> Iterator[Notice]:
        return removal_warnings(self.damage, self._removals)

    def system(self, is_thorough: bool = True) -> Working[YearSystem]:
        damage, intact = self.damage, self.damage.intact
        assessment = yield from self._first_failure(intact)
        self.method, self.notices = assessment.method, assessment.notices
        self._items = assessment.items(damage.year)
        first = rounded(assessment.annual[0])
        found = yield from self._sequences(intact, is_thorough or not self.is_sampling)
        derived = yield from _derived(found)
        sampled = (yield from self._sampled(intact, first, found)) if self.is_sampling else None
        collapse = first if self._is_brittle(intact) else _collapse(first, derived, sampled)
        components = dict.fromkeys([*damage.components.removable, *(one.component for one in found.roots)])
        checked = sampled.uncredited if sampled and sampled.is_sound else None
        uncredited = None
        if assessment.uncredited:
            bare = rounded(assessment.uncredited[0])
            own = sampled and sampled._replace(collapse=sampled.uncredited)
            uncredited = bare, bare if self._is_brittle(intact) else _collapse(bare, derived, own)
        self._system: YearSystem = YearSystem(
            damage.year, first, collapse, derived, checked, tuple(components), tuple(found.roots), uncredited
        )
        return self._system

    def removal(self, component: Component) -> Working[Removal]:
        state, system = self.damage.after(self.damage.intact, component.span), self._system
        if state not in self._by_state:
            with naming_loss(component.label, component.item):
                failure, collapse, others = (
                    (yield from self._after_loss(state)) if state else (CERTAIN, CERTAIN, {})
                )
            indices = Indices.of(system.first_failure, failure), Indices.of(system.collapse, collapse)
            risk = self._accident.chance_of(collapse)
            self._by_state[state] = Removal(component, not state, failure, collapse, *indices, risk, others)
        lost = sorted(state.lost - {component.span}) if state else []
        dropped = tuple(self.damage.components.spans[span] for span in lost)
        self._removals.append(replace(self._by_state[state], component=component, dropped=dropped))
        return self._removals[-1]

    def _after_loss(self, state: DamageState) -> Working[tuple[Probability, Probability, dict[Item, float]]]:
        """Any further failure, collapse, and the index of each item that is left."""
        assessment = yield from self._first_failure(state)
        left = {one.item for one in self.damage.components.removable if one.span not in state.lost}
        others = {
            item: index
            for item, damaged in assessment.items(self.damage.year).items()
            if item in left
            and (index := Indices.of(self._items[item], rounded(damaged)).robustness) is not None
        }
        first = rounded(assessment.annual[0])
        return first, (yield from self.collapse_of(state, first)), others

    def collapse_of(self, state: DamageState, first: Probability) -> Working[Probability]:
        """From the chance of a `first` failure in that state. It derives the diagram only if it must."""
        if first.pf < NEGLIGIBLE or self._is_brittle(state):
            return first
        if self.is_sampling and first.pf > _LIKELY:
            crude = yield from sample_collapse(self.damage, state, first, None, self._request, _FEW_SAMPLES)
            if crude.collapse.pf > _LIKELY / 2 and crude.is_sound:
                return _at_most(crude.collapse, first)
        found = yield from self._sequences(state, not self.is_sampling)
        sampled = (yield from self._sampled(state, first, found)) if self.is_sampling else None
        if sampled and sampled.is_sound:
            return _at_most(sampled.collapse, first)
        return _collapse(first, (yield from _derived(found)), sampled)

    def _is_brittle(self, state: DamageState) -> bool:
        """Whether any further failure is the end."""
        spans = range(len(self.damage.components.spans))
        return all(self.damage.after(state, span) is None for span in spans if span not in state.lost)

    def _first_failure(self, state: DamageState) -> Working[Assessment]:
        result = yield from _assessed(self.damage.model_of(state), self._request, REMOTE * self._is_part)
        self.converged &= result.converged
        return result

    def _sequences(self, state: DamageState, is_thorough: bool) -> Working[Sequences]:
        roots = yield from component_planes(self.damage, state)
        return (yield from search_sequences(self.damage, state, roots, is_thorough))

    def _sampled(self, state: DamageState, first: Probability, found: Sequences) -> Working[Sampled]:
        most = _MOST_SAMPLES if found.is_complete and not state.lost else _MOST_IF_COSTLY
        if self._is_part and _is_remote(first, self.damage.model.project.analysis.target):
            most = _FEW_SAMPLES
        guide = None if self._request.method == "mc" else found
        return sample_collapse(self.damage, state, first, guide, self._request, most)


def _assessed(model: Lifetime, request: Settings, enough: float) -> Working[Assessment]:
    """Any error will do once the chance is surely below `enough` times the target's."""
    with closing(cast(Generator[Assessment, None, None], assess_model(model, request))) as results:
        for result in results:
            yield
            if result.samples >= _FEW_SAMPLES and _is_remote(result.annual[0], result.target, enough):
                return replace(result, converged=True)
    return result


def _is_remote(chance: Probability, target: float, share: float = REMOTE) -> bool:
    return 0 < chance.interval(3)[1] < share * pf_of(target)


class LooseRuns:
    """Assesses the lesser parts of a whole roof to a loose error, and keeps what sampling says of them."""

    def __init__(self, request: Settings) -> None:
        self.request, self.converged, self.doubts = request.loosened(_LOOSER), True, list[Notice]()

    def assessed(self, model: Lifetime, about: str) -> Working[Assessment]:
        """By a few samples if they reach the error, and else until that or the target is met.

        `about` says what is sampled.
        """
        request = self.request
        few = (
            [replace(request, samples=_BRIEF)]
            if request.method in ("auto", "is") and not request.samples
            else []
        )
        for settings in (*few, request):
            result = yield from _assessed(model, settings, 1.0)
            if result.converged:
                break
        self.converged &= result.converged
        doubts = (one for one in result.notices if isinstance(one, OfSampling))
        self.doubts += [replace(one, message=f"{about}: {one.message}") for one in doubts]
        return result


@contextmanager
def naming_loss(label: str, item: Item) -> Iterator[None]:
    """A refusal within it says what had been lost."""
    try:
        yield
    except NoResultError as error:
        raise NoResultError(_("without {part}: {error}", part=label, error=error), [item]) from error


def spread_years(timeline: Timeline, ages: bool, works: Iterable[int], year: int) -> list[int]:
    """Evenly spread, on both sides of each year of `works`, and with `year` itself."""
    spread = np.linspace(timeline.assessed, timeline.until, _YEARS if ages else 2).round()
    repairs = {done - before for done in works for before in (0, 1)}
    return sorted({*map(int, spread), *repairs, year}.intersection(timeline.years))


def _derived(found: Sequences) -> Working[Derived]:
    derived = yield from system_of([path.planes for path in found.paths])
    # A sequence's first block shows its component's own β, not that of one way of failing.
    own = {plane.component: plane.beta for plane in reversed(found.roots)}
    cuts = tuple(replace(cut, betas=(own[cut.components[0]], *cut.betas[1:])) for cut in derived.cuts)
    return replace(derived, cuts=cuts, left_out=min(found.left_out, 1 - derived.probability.pf))


def _collapse(first: Probability, derived: Derived, sampled: Sampled | None) -> Probability:
    """The sampled value where it is sound; else the larger of that and of all that the search allows."""
    own = sampled.collapse if sampled else Probability(0.0)
    allowed = derived.probability.pf + derived.left_out
    if not (sampled and sampled.is_sound) and allowed > max(own.pf, NEGLIGIBLE):
        own = Probability(allowed)
    return _at_most(own if own.pf else UNSEEN, first)


def _at_most(collapse: Probability, first: Probability) -> Probability:
    """A collapse begins with a first failure; only the scatter of two estimates could say otherwise."""
    if not first.pf:
        return first if collapse.pf or (first.bound or 0.0) < (collapse.bound or 0.0) else collapse
    return first if collapse.pf > first.pf else rounded(collapse)


def rounded(probability: Probability) -> Probability:
    """Where every sample fails, rounding leaves pf a hair below 1, and so a β that means nothing."""
    return CERTAIN if probability.pf > 1 - 1e-9 else probability
