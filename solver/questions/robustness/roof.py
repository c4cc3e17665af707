"""One year of a whole roof: each kind of truss by itself, the purlins, and all of them in series."""

from collections.abc import Iterator
from dataclasses import replace

from solver.errors import Notice, Unchecked
from solver.formats import number
from solver.language import N_, _
from solver.life.evidence.estimates import with_updated_decay
from solver.life.model import Lifetime
from solver.life.past import without_past
from solver.life.repairs.works import stages
from solver.probability.estimate import Probability
from solver.probability.settings import Settings
from solver.probability.working import Working
from solver.project.by_part import item_in
from solver.project.model import Project
from solver.questions.over_time.cautions import OfSampling, naming_truss, of_truss
from solver.questions.robustness.cautions import assumptions
from solver.questions.robustness.components import Component
from solver.questions.robustness.cuts import Derived, independent_bounds
from solver.questions.robustness.damage import Damage
from solver.questions.robustness.neighbours import Neighbours, usage
from solver.questions.robustness.result import Accident, Removal, YearSystem
from solver.questions.robustness.roof_result import RoofSystem, TrussLoss, any_of, component_in
from solver.questions.robustness.year import LooseRuns, YearStudy, rounded, spread_years
from solver.structure.at_means.analysis import analyse_frame
from solver.structure.frame import BEFORE_ANY_DECAY, Frame
from solver.structure.like_trusses import kinds_of, stand_ins
from solver.structure.removal.excerpt import checking_only, members_of
from solver.structure.whole_roof.handed import Handed
from solver.structure.whole_roof.unfolding import unfolded

_IN_SERIES = N_(
    "Each truss is studied by itself, under the loads that its purlins hand it, and the most used of like "
    "trusses stands for them all. The roof's chances take the trusses and the purlins to fail independently, "
    "and a broken purlin for a collapse. They credit no help to a truss as it fails, since the storm that "
    "breaks it strains its neighbours too, nor the purlins for having stood."
)
_AFTER_A_LOSS = N_(
    "A lost truss leaves its weight and its loads on the purlins and bearings nearest to them; one that has "
    "lost a bearing hangs from the purlins. The damaged roof stands for a year, with no credit for its past. "
    "A neighbour's collapse is counted as if the purlins held. Like losses are worked out once."
)


class RoofStudy:
    """Has what `study` asks of a `YearStudy`. `project` is a whole roof, or an unfolded one."""

    def __init__(self, project: Project, year: int, request: Settings, accident: Accident) -> None:
        self._project, self._year, self._runs = project, year, LooseRuns(request)
        self._works, self._whole = stages(project), unfolded(project)
        if done := [since for since in self._works if since <= year]:  # new work has no past
            self._whole = without_past(self._works[max(done)])
        whole, self._frame = self._whole, Frame(with_updated_decay(self._whole))
        before, handed = (Handed(self._frame, at) for at in (BEFORE_ANY_DECAY, year))
        kinds = {name: (kind, kinds_of(project)[name]) for name, kind in kinds_of(whole).items()}
        used = {name: one.utilisation for name, one in usage(self._frame, year).items()}
        self._like = stand_ins(kinds, used)
        self._studies: dict[str, YearStudy] = {}
        for name in (name for name in kinds if self._like[name] == name):
            damage = Damage(before.truss(name, whole), year, accident.dynamic, handed.truss(name, whole))
            self._studies[name] = YearStudy(damage, request, accident, is_part=True)
        self.neighbours = Neighbours(whole, handed, used, year, kinds, self._runs, accident)
        self.size = len(self._studies)

        self._owners = {
            component_in(name, one): (name, one)
            for name, study in self._studies.items()
            for one in study.damage.components.removable
        }

    @property
    def method(self) -> str:
        return next(iter(self._studies.values())).method

    @property
    def converged(self) -> bool:
        return self._runs.converged and all(one.converged for one in self._studies.values())

    def shares(self) -> dict[Component, int]:
        studies = self._studies.items()
        return {component_in(name, at): share for name, one in studies for at, share in one.shares().items()}

    def years(self) -> list[int]:
        assert self._project.timeline
        return spread_years(self._project.timeline, self._frame.ages, self._works, self._year)

    def system(self, is_thorough: bool = True) -> Working[RoofSystem]:
        trusses = {}
        for name, study in self._studies.items():
            with naming_truss(name):
                trusses[name] = yield from study.system(is_thorough)
        purlins = yield from self._purlins()
        every = [trusses[like] for like in self._like.values()]
        rest = [(purlins, purlins)] if purlins else []
        credited = [(one.first_failure, one.collapse) for one in every]
        bare = [one.uncredited or own for one, own in zip(every, credited, strict=True)]
        first, collapse = map(any_of, zip(*credited, *rest, strict=True))
        first_bare, collapse_bare = map(any_of, zip(*bare, *rest, strict=True))
        planes = ((name, plane) for name, one in trusses.items() for plane in one.planes)
        return RoofSystem(
            year=self._year,
            first_failure=first,
            collapse=collapse,
            derived=_derived(trusses, [one.derived for one in every]),
            sampled=None,
            components=tuple(
                component_in(name, at) for name, one in trusses.items() for at in one.components
            ),
            planes=tuple(replace(one, component=component_in(name, one.component)) for name, one in planes),
            uncredited=(first_bare, collapse_bare) if any(one.uncredited for one in every) else None,
            like=self._like,
            trusses=trusses,
            purlins=purlins,
        )

    def removal(self, component: Component) -> Working[Removal]:
        name, own = self._owners[component]
        found = yield from self._studies[name].removal(own)
        return replace(
            found,
            component=component,
            others={item_in(name, item): index for item, index in found.others.items()},
            dropped=tuple(component_in(name, one) for one in found.dropped),
        )

    def warnings(self) -> Iterator[Notice]:
        for name, study in self._studies.items():
            yield from (of_truss(name, one) for one in study.warnings())

    def cautions(self) -> Iterator[Notice]:
        for name, study in self._studies.items():
            doubts = (one for one in study.notices if isinstance(one, OfSampling))
            yield from (of_truss(name, one) for one in (*study.removal_warnings(), *doubts))
        yield from self._runs.doubts
        yield from analyse_frame(self._frame, self._year).notices
        yield Notice("assumption", _(_IN_SERIES))
        if self.neighbours.losses:
            yield from _of_losses(self.neighbours.losses, self._whole.layout.shares)
        of_trusses = (one for study in self._studies.values() for one in assumptions(study.damage))
        yield from {one.message: one for one in of_trusses}.values()

    def _purlins(self) -> Working[Probability | None]:
        """That any breaks, or a rafter. No credit for the past, whose every year would solve the roof."""
        whole = self._whole
        if not (others := whole.members.keys() - members_of(whole, self._like)):
            return None
        model = Lifetime(checking_only(without_past(whole, creep=None), others), [self._year])
        result = yield from self._runs.assessed(model, _("The purlins"))
        return rounded(result.annual[0])


def _derived(trusses: dict[str, YearSystem], every: list[Derived]) -> Derived:
    """The cut sets of the studied `trusses`, and the chance of `every` truss's."""
    cuts = [
        replace(cut, components=tuple(component_in(name, one) for one in cut.components))
        for name, system in trusses.items()
        for cut in system.derived.cuts
    ]

    def bounds(key: str) -> tuple[float, float]:
        lower, upper = zip(*(getattr(one, key) for one in every), strict=True)
        return max(lower), independent_bounds(upper)[1]

    return Derived(
        tuple(sorted(cuts, key=lambda cut: -cut.probability.pf)),
        Probability(independent_bounds([one.probability.pf for one in every])[1]),
        bounds("simple_bounds"),
        bounds("ditlevsen_bounds"),
        min(sum(one.left_out for one in every), 1.0),
    )


def _of_losses(losses: list[TrussLoss], shares: bool) -> Iterator[Notice]:
    yield Notice("assumption", _(_AFTER_A_LOSS))
    if not shares:
        message = _(
            "Load sharing is switched off, so no neighbour helps a lost truss, and none is dragged down."
        )
        yield Notice("assumption", message, (("ridge", ""),))
    if pull := max(one.pull or 0.0 for one in losses):
        message = _(
            "A truss that has lost a bearing hangs on its purlins' fixings, with up to {pull} kN on one "
            "under the permanent loads alone. They are taken to hold: a purlin that only lies on the truss "
            "does not."
        )
        yield Unchecked("warning", message.format(pull=number(pull, 1)))
    message = _(
        "What falls may also pull the other trusses over along the ridge, or strike them. Neither is checked."
    )
    yield Unchecked("assumption", message)
