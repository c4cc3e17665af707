"""What the purlins and the neighbours make of the loss of a truss, or of its bearing."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from solver.errors import MechanismError
from solver.language import _
from solver.life.evidence.estimates import with_updated_decay
from solver.life.forecast import UNSEEN
from solver.life.model import Lifetime
from solver.life.past import without_past
from solver.probability.estimate import Probability, pf_of
from solver.probability.working import Found, Working
from solver.project.by_part import item_in
from solver.project.model import Project
from solver.project.quantity import scaled
from solver.questions.over_time.result import Assessment
from solver.questions.over_time.sampling import quick_sampling
from solver.questions.robustness.damage import Damage
from solver.questions.robustness.result import CERTAIN, KEY_ELEMENT, Accident
from solver.questions.robustness.roof_result import TrussLoss, any_of
from solver.questions.robustness.year import LooseRuns, YearStudy, naming_loss, rounded
from solver.structure.combinations import acting_in
from solver.structure.frame import Frame
from solver.structure.like_trusses import stand_ins
from solver.structure.model import Case
from solver.structure.modes import SECTION_LOST, Mode
from solver.structure.removal import excerpt as cut
from solver.structure.whole_roof.handed import Handed, parts_of

_KEPT, _SAMPLED = 3, 2  # trusses on each side of a loss: for the neighbours' loads, and under the purlins
_FEELS_IT = 1.05  # times its utilisation before, in the truss after the next
_STEPS = 2  # of a failure along the roof that are followed
_AS_BAD = 0.97, 1.003  # a case that is so much of one already worked out takes its result


class Usage(NamedTuple):
    utilisation: float
    mode: Mode


def usage(frame: Frame, year: int) -> dict[str, Usage]:
    """Each part's highest at mean strength, under each characteristic action in turn."""
    actions, values = acting_in(frame.actions, year), frame.inputs.at_means()
    for name, action in actions.items():
        values[frame.action_rows[name]] = action.characteristic
    rows = {pattern: frame.action_rows[pattern[0]] for pattern in frame.patterns if pattern[0] in actions}
    weights = {pattern: row for pattern, row in rows.items() if actions[pattern[0]].is_permanent}
    cases = [Case(0, year, 1.0, weights), *(Case(0, year, 1.0, weights | {at: rows[at]}) for at in rows)]
    found, parts = frame.by_place(values, frame.schedule(cases))[0, :, 0].tolist(), parts_of(frame.project)
    return {
        parts[place.mode.item]: Usage(value, place.mode)
        for value, place in sorted(zip(found, frame.places, strict=True), key=lambda pair: pair[0])
        if place.mode.item in parts and (place.kind is not SECTION_LOST or value > 1)
    }


class _Failing(NamedTuple):
    first: Probability
    collapse: Probability
    breaks: Mode | None


class Neighbours:
    """`handed` and the utilisations `used` are the intact roof's. `kinds` are equal for like trusses."""

    def __init__(
        self,
        whole: Project,
        handed: Handed,
        used: Mapping[str, float],
        year: int,
        kinds: Mapping[str, Hashable],
        runs: LooseRuns,
        accident: Accident,
    ) -> None:
        # The model uncertainty divides every load effect. The damaged roof has borne nothing yet.
        sudden = scaled(whole.analysis.model_uncertainty, 1 / accident.dynamic)
        self._whole = without_past(whole, creep=None, model_uncertainty=sudden)
        self._year, self._kinds, self._runs, self._accident = year, kinds, runs, accident
        self._names, self._handed, self._used = list(kinds), handed, used
        self.losses: list[TrussLoss] = []  # those that have been studied
        self._bays, self._known = cut.bays_of(whole), list[tuple[Hashable, list[float], Any]]()

    def planned(self) -> list[TrussLoss]:
        """Each loss before it is studied. Of like ones, that with the most used neighbours stands for all."""
        around = {name: sum(self._used[one] for one in self._within([name], 1)) for name in self._names}
        like = stand_ins({name: self._surroundings(name) for name in self._names}, around)
        return [
            TrussLoss(name, node, tuple(one for one in like if like[one] == name != one), CERTAIN)
            for name in self._names
            if like[name] == name
            for node in (None, *self._bearings(name))
        ]

    def _bearings(self, truss: str) -> list[str]:
        parts = parts_of(self._whole)
        held = (node for node, support in self._whole.supports.items() if support.holds("y"))
        return [node.removeprefix(f"{truss}/") for node in held if parts.get(("nodes", node)) == truss]

    def studied(self, loss: TrussLoss) -> Working[TrussLoss]:
        """`loss` is one of the `planned`."""
        with naming_loss(loss.label, ("trusses", loss.truss)):
            loss, following = yield from self._after(loss, [loss.truss])
            for _step in range(_STEPS):
                if following:
                    loss = replace(loss, takes=(*loss.takes, *following))
                    _later, following = yield from self._after(
                        replace(loss, bearing=None), [loss.truss, *loss.takes]
                    )
        risk = self._accident.chance_of(loss.collapse)
        loss = replace(loss, takes=(*loss.takes, *following), runs_on=bool(following), from_hazard=risk)
        self.losses.append(loss)
        return loss

    def _after(self, loss: TrussLoss, lost: list[str]) -> Working[tuple[TrussLoss, list[str]]]:
        """Also the trusses that are likely to collapse next, unless the purlins are likelier to break."""
        damaged, has_dropped = self._damaged(loss, lost, _KEPT)
        bays = {bay for bay in cut.bays_of(damaged) if self._bays[bay] & set(self._within(lost, 1))}
        is_held = damaged.layout.shares and any(self._bays[bay] & set(lost) for bay in bays)
        if not (is_held or loss.bearing):
            return loss, []
        try:
            frame = Frame(with_updated_decay(damaged))
            handed, used = Handed(frame, self._year), usage(frame, self._year)
            parts = parts_of(damaged)
            beams = [used[name] for name in dict.fromkeys(parts["members", bay] for bay in sorted(bays))]
            key = loss.bearing, len(lost), frozenset(self._side(loss.truss, step) for step in (-1, 1))
            work = self._purlins(loss, lost, bays)
            purlins = yield from self._reused(key, [one.utilisation for one in beams], work)
            weakest = max(beams, key=lambda one: one.utilisation).mode if beams else None
            failing = {"": _Failing(purlins, purlins, weakest)}
            if loss.bearing:
                like, sizes = (loss.bearing, self._kinds[loss.truss], "hangs"), [used[loss.truss].utilisation]
                failing[loss.truss] = yield from self._reused(like, sizes, self._hanging(loss))
        except MechanismError:
            return loss, []
        others = {}
        for name in (name for name in self._within(lost, 2 * is_held) if name not in lost):
            growth = used[name].utilisation / self._accident.dynamic
            if name in self._within(lost, 1) or growth > _FEELS_IT * self._used[name]:
                sizes = [used[name].utilisation, handed.weight_on(name)]
                alone = self._alone(name, handed, damaged)
                others[name] = yield from self._reused((self._kinds[name], loss.bearing), sizes, alone)
        part, first = max((failing | others).items(), key=lambda entry: entry[1].first.pf)
        loss = replace(
            loss,
            purlins=CERTAIN if has_dropped else purlins,
            spreads=any_of(one.collapse for one in others.values()) if others else None,
            failure=any_of(one.first for one in (failing | others).values()),
            weakest=weakest,
            breaks=first.breaks and Mode(item_in(part, first.breaks.item), first.breaks.name),
            gains=tuple((name, handed.weight_on(name) - self._handed.weight_on(name)) for name in others),
            pull=max([0.0, *(-one for one in handed.weights_on(loss.truss))]) if loss.bearing else None,
        )
        if not loss.spreads or loss.spreads.pf < max(KEY_ELEMENT, purlins.pf):
            return loss, []
        least = min(KEY_ELEMENT, max(one.collapse.pf for one in others.values()))
        return loss, [name for name, one in others.items() if one.collapse.pf >= least]

    def _damaged(self, loss: TrussLoss, lost: list[str], reach: int) -> tuple[Project, bool]:
        near = cut.excerpt(self._whole, self._within(lost, reach))
        if loss.bearing:
            return cut.without_bearing(near, f"{loss.truss}/{loss.bearing}"), False
        return cut.without_trusses(near, lost)

    def _reused(self, key: Hashable, sizes: list[float], work: Working[Found]) -> Working[Found]:
        """Does the `work`, unless a like case had all of these `sizes` as large, or a little larger."""
        for known, others, found in self._known:
            pairs = zip(sizes, others, strict=False)
            if known == key and all(
                _AS_BAD[0] * other <= size <= _AS_BAD[1] * other for size, other in pairs
            ):
                return found
        self._known.append((key, sizes, found := (yield from work)))
        return found

    def _purlins(self, loss: TrussLoss, lost: list[str], bays: set[str]) -> Working[Probability]:
        """The chance that any of these breaks."""
        if not bays:
            return UNSEEN
        model = Lifetime(cut.checking_only(self._damaged(loss, lost, _SAMPLED)[0], bays), [self._year])
        result = yield from self._runs.assessed(model, _("The purlins without {part}", part=loss.label))
        return rounded(result.annual[0])

    def _hanging(self, loss: TrussLoss) -> Working[_Failing]:
        """Roughly: it only tells what breaks next. Should the truss then collapse, it is a lost one."""
        damaged = self._damaged(loss, [loss.truss], _SAMPLED)[0]
        yield
        own = cut.checking_only(damaged, cut.members_of(damaged, [loss.truss]))
        result = quick_sampling(Lifetime(own, [self._year]))
        first, mode = rounded(result.annual[0]), _likeliest(result)
        plain = mode and Mode((mode.item[0], mode.item[1].removeprefix(f"{loss.truss}/")), mode.name)
        return _Failing(first, first, plain)

    def _alone(self, name: str, handed: Handed, damaged: Project) -> Working[_Failing]:
        """A neighbour by itself, under the loads that it is now handed."""
        try:
            damage = Damage(handed.truss(name, damaged), self._year)
        except MechanismError:
            return _Failing(CERTAIN, CERTAIN, None)
        study = YearStudy(damage, self._runs.request, Accident(), is_part=True)
        result = yield from self._runs.assessed(damage.model, _("Truss '{name}' beside a loss", name=name))
        first = collapse = rounded(result.annual[0])
        if first.pf >= pf_of(result.target):  # one that meets the target stands for both
            collapse = yield from study.collapse_of(damage.intact, first)
        return _Failing(first, collapse, _likeliest(result))

    def _within(self, trusses: Iterable[str], reach: int) -> list[str]:
        places = [self._names.index(name) for name in trusses]
        return self._names[max(min(places) - reach, 0) : max(places) + reach + 1]

    def _next(self, name: str, step: int) -> str | None:
        at = self._names.index(name) + step
        return self._names[at] if 0 <= at < len(self._names) else None

    def _surroundings(self, name: str) -> Hashable:
        sides = ((self._kinds.get(self._next(name, step) or ""), self._side(name, step)) for step in (-1, 1))
        return self._kinds[name], frozenset(sides)

    def _side(self, name: str, step: int) -> Hashable:
        """The purlins' bays up to the next truss and beyond it, with all that is found on them."""
        whole, other = self._whole, self._next(name, step)
        findings = [(key, one.member) for key, one in (*whole.decay.items(), *whole.defects.items())]

        def described(bay: str) -> Hashable:
            member, found = whole.members[bay], tuple(key for key, on in findings if on == bay)
            place = parts_of(whole)["members", bay], name in self._bays[bay], round(whole.length(bay), 2)
            return place, member.section, member.material, found

        return other is None, frozenset(
            described(bay) for bay, own in self._bays.items() if other in own or own == {other or name}
        )


def _likeliest(result: Assessment) -> Mode | None:
    modes = result.modes(result.years[0])
    return next((Mode(one.item, one.mode) for one in modes if one.probability.pf and one.item[1]), None)
