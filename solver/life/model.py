"""A roof through its years, as a function of standard normal points.

A point holds all that is drawn once, and the actions of one *shared* year, which stands in turn for each
year of the forecast. The *history* holds the actions of every year, past and future, drawn independently.
"""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace

import numpy as np
from scipy import special

from solver.errors import InputError
from solver.language import _
from solver.life.duration import LONG_TERM_STRENGTH, PermanentCheck, demanded, proven
from solver.life.evidence.creep import Gerhards
from solver.life.evidence.proof import credited_proofs, proof_cases, proof_notices
from solver.life.evidence.updating import apply_evidence
from solver.life.past import PastYears, past_notices, without_recent
from solver.life.repairs.works import carry_out, cautions
from solver.probability.distributions import Array
from solver.project.actions import Duration
from solver.project.model import Project
from solver.structure.at_means.analysis import analyse_frame
from solver.structure.combinations import (
    TurkstraCombination,
    acting_in,
    annual_combinations,
    events,
    yearly_row,
)
from solver.structure.frame import Frame
from solver.structure.inputs import Inputs
from solver.structure.model import Case, StructuralModel

_SECONDS_PER_SEGMENT = 4e-8  # a rough cost, which only sizes the blocks; no result depends on the clock


class Lifetime:
    """`years` may be a few of the forecast's; a cumulative result needs them all.

    Of a run of like past years, the history holds only each action's largest and smallest value. That is
    exact for one variable action; with several it credits a little less than `whole_past`, which is slower.
    `later` gives the structure from each year in which it changes, in place of the project's scenario.
    """

    def __init__(
        self,
        project: Project,
        years: Sequence[int] | None = None,
        whole_past: bool = False,
        later: Mapping[int, Project] | None = None,
    ) -> None:
        self.project, self.inputs = project, Inputs()
        original = Frame(project, self.inputs)
        if project.timeline is None:
            raise InputError(
                _("The project has no timeline: give the years built, assessed and until."),
                [("timeline", "")],
            )
        self.timeline, analysis = project.timeline, project.analysis
        self.years = tuple(project.timeline.years if years is None else years)
        self.is_complete = self.years == tuple(project.timeline.years)
        self.known_years = 0  # so many of the first are taken from another run, and need no precision
        self.remote = 0.0  # nor does a year whose pf is clearly below this
        # -ln of the least chance that the rest of the roof has stood the same weather, where this is a part.
        self.others_hazard = 0.0
        works = carry_out(project, project.scenario) if project.scenario and later is None else None
        later = works.stages if works else later or {}
        changed = {year: Frame(stage, self.inputs) for year, stage in sorted(later.items())}
        self.stood = self.timeline.unchanged_years if analysis.survival else range(0)
        earlier = without_recent(original.project) if self.stood else None
        frames = [*([Frame(earlier, self.inputs)] if earlier else []), original, *changed.values()]
        # All else sees them through the protocol.
        self.original: StructuralModel = original
        self.later: Mapping[int, StructuralModel] = changed
        self.frames: Sequence[StructuralModel] = frames  # the first is that of the past
        self.modes = list(dict.fromkeys(mode for frame in self.frames for mode in frame.modes))
        number = {item: at for at, item in enumerate(dict.fromkeys(mode.item for mode in self.modes))}
        self.items, self.item_of = list(number), np.array([number[mode.item] for mode in self.modes])
        self._damaged: StructuralModel | None = None
        # The rows that are drawn anew each year, by frame and action: as the leader, and as a companion.
        self._yearly: dict[StructuralModel, dict[str, tuple[int, ...]]]
        self._yearly = {frame: self._add_yearly(frame) for frame in self.frames}
        self.yearly_rows = sorted(
            {row for by in self._yearly.values() for rows in by.values() for row in rows}
        )
        self.yearly_keys = list(dict.fromkeys(self.inputs.variables[row].key for row in self.yearly_rows))
        self._combinations: dict[tuple[StructuralModel, tuple[str, ...]], list[TurkstraCombination]] = {}
        self.notices = analyse_frame(original).notices  # which also refuses a mechanism
        self.notices += (*apply_evidence(original.project, self.inputs), *proof_notices(project))
        self.notices += (*cautions(project, works),) if works else ()
        self.proofs = proof_cases(self.original)
        for frame in frames:
            frame.number_modes(self.modes)
        if not analysis.self_weight and not any(a.all_loads() for a in self.original.actions.values()):
            raise InputError(_("The project has no loads: add an action, or switch the self weight on."))
        # Results are conditional unless this is empty: the years stood, or else that of a proof load.
        self.past = self.stood or range(self.timeline.assessed - bool(self.proofs), self.timeline.assessed)
        self.creep = analysis.creep and Gerhards(
            analysis.creep, analysis.service_class, self.inputs, self.frames
        )
        # The row of the strength under permanent load, where that falls with the years.
        strength_falls = self.stood and not self.creep and analysis.kmod is None
        self.long_term_row = self.inputs.add(LONG_TERM_STRENGTH) if strength_falls else None
        self.notices += (*past_notices(self.original, self.stood, bool(strength_falls)),)
        if self.creep:
            self.notices += (self.creep.notice(),)
        self.past_years = self._past_years(whole_past)

    @property
    def slots(self) -> int:
        """The length of a history."""
        if self.creep:
            return max(self.years) + 1 - self.timeline.built
        return len(self.past_years.slots) + len(self.years)

    def with_whole_past(self) -> "Lifetime":
        """A copy, never a rebuild: the project knows nothing of a frame that is `damaged`."""
        other = copy(self)
        other.past_years = self._past_years(whole_past=True)
        return other

    def damaged(self, frame: StructuralModel) -> "Lifetime":
        """The same past, variables and cases, but in its `years` this frame, which has lost some parts."""
        other = copy(self)
        other._damaged, other._yearly = (
            frame,
            self._yearly | {frame: self._yearly[self.frame_in(self.years[0])]},
        )
        return other

    def require_method(self, method: str) -> None:
        """Refuses a method that would pass over a part of this model."""
        if self.creep and method in ("form", "sorm", "subset"):
            message = _(
                "the method '{method}' cannot follow creep damage through the years: use 'auto' or 'mc', or "
                "switch creep rupture off"
            )
        elif self.proofs and method in ("form", "sorm"):
            message = _(
                "the method '{method}' cannot take a proof load into account: use 'auto', 'subset' or 'mc', "
                "or remove the proof load"
            )
        else:
            return
        raise InputError(message.format(method=method), [("analysis", "")])

    def heaviest_borne(self, leader: str) -> float:
        """A standard normal value of this action a little beyond the most that the roof has borne; else 0."""
        action = self.original.actions.get(leader)
        borne = sum(map(action.acts_in, self.stood)) if action else 0
        records = [0.6 - special.ndtri(1 / borne)] if borne > 1 else []
        for test in credited_proofs(self.project):
            if test.action == leader:
                law = self.inputs.variables[self.original.action_rows[leader]].distribution
                records.append(0.4 + min(law.to_normal(np.array([test.value]))[0], 8.0))
        return float(max([0.0, *records]))

    def frame_in(self, year: int) -> StructuralModel:
        if self._damaged is not None and year in self.years:
            return self._damaged
        if year < self.timeline.assessed:
            return self.frames[0]
        return self.frames[-1 - sum(start > year for start in self.later)]

    def epochs(self, years: Iterable[int]) -> list[range]:
        """Runs of these years within which no repair is done, no load comes or goes, and no zone starts."""
        actions = [action for frame in self.frames for action in frame.actions.values()]
        changes = {
            *self.later,
            *[self.timeline.assessed] * (self.frames[0] is not self.original),
            *(date for action in actions for date in (action.since, action.until)),
            *map(self.project.start_of, self.original.project.decay.values()),
            self.original.ages_from,
        }
        runs: list[range] = []
        for year in years:
            goes_on = runs and runs[-1].stop == year and year not in changes
            runs.append(range(runs.pop().start if goes_on else year, year + 1))
        return runs

    def is_steady(self, epoch: range) -> bool:
        """Whether the structure is one and the same all through it."""
        return epoch[-1] < self.frame_in(epoch[-1]).ages_from

    def combinations(self, year: int) -> list[TurkstraCombination]:
        """One and the same list for years of the same frame and actions."""
        frame = self.frame_in(year)
        actions = acting_in(frame.actions, year)
        if (key := (frame, tuple(actions))) not in self._combinations:
            self._combinations[key] = annual_combinations(actions, self.project.analysis)
        return self._combinations[key]

    def permanent_checks(self, year: int) -> list[PermanentCheck]:
        """The last has all the year's permanent actions. There is none where heavier cases cover it."""
        actions = {name: one for name, one in self.frame_in(year).actions.items() if one.is_permanent}
        if self.combinations(year)[0].leader:
            return []
        if self.long_term_row is None:
            return [PermanentCheck(tuple(acting_in(actions, year)), 1.0)]
        if year < self.timeline.assessed:
            return [proven(actions, self.stood.start, year)]
        return demanded(actions, self.stood.start, year)

    def permanent_case(self, year: int, actions: Iterable[str]) -> Case:
        """These permanent actions and the self weight, at the plain kmod."""
        rows = self.frame_in(year).action_rows
        return Case(0, year, self.combinations(year)[0].kmod, {(name, ""): rows[name] for name in actions})

    def plain_cases(self, year: int) -> list[Case]:
        """The permanent actions alone, without the fall of strength that goes with credit for the past."""
        if self.long_term_row is None:
            return self.cases(year, leader="")
        return [self.permanent_case(year, self.permanent_checks(year)[-1].actions)]

    def cases(self, year: int, *, slot: int | None = None, leader: str | None = None) -> list[Case]:
        """One year's combinations, under a slot of the history or else the shared actions; all for output 0.

        With `leader`, only those that this action leads; "" leads the permanent actions alone.
        Under creep their kmod is only a guide, for it leaves out the damage of earlier variable actions.
        """
        frame, cases = self.frame_in(year), []
        for check in self.permanent_checks(year) if not leader else ():
            case = self.permanent_case(year, check.actions)
            if self.creep:
                hours = self.creep.hours("permanent") * max(year + 1 - self.timeline.built, 1)
                case = replace(case, kmod=self.creep.equivalent_kmod(hours))
            elif self.long_term_row is not None:
                case = replace(case, kmod=case.kmod * check.ratio, strength=self.long_term_row)
            cases.append(case)
        yearly = self._yearly[frame]
        steady = (name for name in acting_in(frame.actions, year) if name not in yearly)
        permanent = {(name, ""): frame.action_rows[name] for name in steady}
        for one in self.combinations(year):
            if one.leader and leader in (None, one.leader):
                rows = {pattern: self._row(yearly[pattern[0]][0], slot) for pattern in one.leading}
                rows |= {pattern: self._row(yearly[pattern[0]][1], slot) for pattern in one.companions}
                hours = self.creep.hours(self.duration(year, one.leader)) if self.creep else 0.0
                kmod = self.creep.equivalent_kmod(hours) if self.creep else one.kmod
                cases.append(Case(0, year, kmod, permanent | rows))
        return cases

    def leaders(self, year: int) -> list[str]:
        return list(dict.fromkeys(one.leader for one in self.combinations(year)))

    def leading_row(self, year: int, leader: str) -> int:
        """The row of the leader's annual maximum: a random one, if its event has any."""
        frame = self.frame_in(year)
        rows = [self._yearly[frame][name][0] for name in events(acting_in(frame.actions, year))[leader]]
        return max(rows, key=lambda row: self.inputs.variables[row].is_random)

    def values_at(self, points: Array, spare_rows: int = 0) -> Array:
        """(point, dimension) standard normals to (row, point) values, without a history."""
        return self.inputs.values(np.ascontiguousarray(points.T), spare_rows)

    def values(self, normals: Array, history: Array) -> Array:
        """From (dimension, sample) and (yearly key, sample, slot) standard normals."""
        first = len(self.inputs.variables)
        values = self.inputs.values(normals, spare_rows=len(self.yearly_rows) * self.slots)
        for number, row in enumerate(self.yearly_rows):
            variable = self.inputs.variables[row]
            draws = history[self.yearly_keys.index(variable.key)]
            drawn = values[first + number * self.slots : first + (number + 1) * self.slots]
            drawn[:] = variable.distribution.from_normal(draws).T
            self.past_years.fill(variable, drawn, draws.T)
        return values

    def cost(self, solves: int) -> float:
        """Roughly the seconds of one sample."""
        return _SECONDS_PER_SEGMENT * (solves * self.original.size + self.inputs.dimension)

    def duration(self, year: int, leader: str) -> Duration:
        return self.frame_in(year).actions[leader].load_duration if leader else "permanent"

    def _row(self, row: int, slot: int | None) -> int:
        if slot is None:
            return row
        return len(self.inputs.variables) + self.yearly_rows.index(row) * self.slots + slot

    def _past_years(self, whole_past: bool) -> PastYears:
        has_one_event = len(events(self.original.actions)) < 2
        epochs = {epoch: self.is_steady(epoch) for epoch in self.epochs(self.stood) if not self.creep}
        variables = [self.inputs.variables[row] for row in self.yearly_rows]
        return PastYears(epochs, variables, takes_extremes=has_one_event or not whole_past)

    def _add_yearly(self, frame: StructuralModel) -> dict[str, tuple[int, ...]]:
        actions = frame.actions
        roles = (True, False) if len(events(actions)) > 1 else (True,)
        return {
            name: tuple(yearly_row(self.inputs, actions, name, leads) for leads in roles)
            for name, action in actions.items()
            if not action.is_permanent
        }


def as_outputs(groups: Iterable[Iterable[Case]]) -> list[Case]:
    """The cases for a schedule in which each group has an output of its own."""
    return [replace(case, output=at) for at, cases in enumerate(groups) for case in cases]
