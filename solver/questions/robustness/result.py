"""The results of a study of robustness."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any

from solver.errors import InputError, Item, Notice
from solver.formats import beta_words
from solver.language import _, joined, listed
from solver.life.forecast import NEGLIGIBLE
from solver.probability.estimate import Probability, beta_of
from solver.probability.working import Working
from solver.project.diagram import Diagram
from solver.project.model import Project
from solver.questions.compliance import compliance
from solver.questions.robustness.components import Component
from solver.questions.robustness.cuts import Derived
from solver.questions.robustness.drawn import Drawn, drawn_system
from solver.questions.robustness.planes import Plane
from solver.questions.verdict import beside_collapse
from solver.results import Result
from solver.years import when

AGREEMENT = 0.15  # in β, between the derived system and direct sampling
KEY_ELEMENT = 0.1  # the annual chance of collapse without a component, from which the roof cannot lose it
CERTAIN = Probability(1.0, 0.0)


@dataclass(frozen=True)
class Accident:
    """What takes a component away."""

    dynamic: float = 1.0  # on all loads, once anything has broken
    hazard: float | None = None  # P(H), per year
    damage: float = 1.0  # P(D|H)

    def __post_init__(self) -> None:
        if not 1 <= self.dynamic <= 3:
            message = _("the dynamic factor must lie from 1 to 3, not {factor}: 1 is a slow loss")
            raise InputError(message.format(factor=self.dynamic))
        for name, chance in ((_("hazard"), self.hazard), (_("damage"), self.damage)):
            if chance is not None and not 0 <= chance <= 1:
                message = _("the {name} is a probability: give it from 0 to 1, not {chance}")
                raise InputError(message.format(name=name, chance=chance))

    def chance_of(self, collapse: Probability) -> float | None:
        """P(F|DH) P(D|H) P(H) of Ellingwood and Leyendecker, from the chance of collapse after a loss."""
        return self.hazard and (collapse.pf or collapse.bound or 0.0) * self.damage * self.hazard


@dataclass(frozen=True, eq=False)
class YearSystem:
    """The intact roof in one year. `collapse` is the figure to use, and never exceeds `first_failure`."""

    year: int
    first_failure: Probability
    collapse: Probability
    derived: Derived
    sampled: Probability | None  # progressive collapse, survival aside; None without a sound estimate
    components: tuple[Component, ...]
    planes: tuple[Plane, ...]  # the likeliest first
    # First failure and collapse without the credit for having stood, where they have that.
    uncredited: tuple[Probability, Probability] | None = None

    @property
    def betas(self) -> dict[Component, float]:
        """Each component's β at its likeliest design point; infinite where none lies within reach."""
        found = {plane.component: plane.beta for plane in reversed(self.planes)}
        return {one: found.get(one, math.inf) for one in self.components}

    @property
    def agrees(self) -> bool | None:
        """Whether sampling confirms the derived system; None where it cannot tell."""
        if self.sampled is None:
            return None
        first, second = (
            beta_of(min(max(one.pf, NEGLIGIBLE), 0.99)) for one in (self.derived.probability, self.sampled)
        )
        return abs(first - second) <= AGREEMENT

    @property
    def for_diagram(self) -> "YearSystem":
        """The system whose parts the engineer's diagram names."""
        return self

    def drawn(self, diagram: Diagram) -> Working[Drawn]:
        own = self.for_diagram
        return drawn_system(diagram, own.components, own.planes, own.derived)

    def chances_json(self) -> dict[str, Any]:
        return _pair_json(self.first_failure, self.collapse)

    def as_json(self) -> dict[str, Any]:
        return {
            "derived": self.derived.as_json(),
            "sampled": self.sampled and self.sampled.as_json(),
            "agrees": self.agrees,
            "uncredited": self.uncredited and _pair_json(*self.uncredited),
            "components": [one.as_json() | {"beta": beta} for one, beta in self.betas.items()],
        }


@dataclass(frozen=True)
class Indices:
    """Measures of robustness. Each is None where the probabilities do not define it."""

    robustness: float | None  # Rajčić et al.: β damaged / β intact, and 0 where failure is certain
    redundancy_index: float | None  # Frangopol and Curley: (pf damaged − pf intact) / pf intact
    redundancy_factor: float | None  # Frangopol and Curley: β intact / (β intact − β damaged)
    vulnerability: float | None  # Lind: pf damaged / pf intact

    @classmethod
    def of(cls, intact: Probability, damaged: Probability) -> "Indices":
        is_known = intact.pf > 0 and damaged.pf > 0
        ratio = damaged.pf / intact.pf if is_known else None
        robustness = factor = None
        if damaged.pf >= 1:
            robustness, factor = 0.0, 0.0
        elif is_known and intact.beta > 0:
            robustness = damaged.beta / intact.beta
            factor = 1 / (1 - robustness) if robustness < 1 else None
        return cls(robustness, None if ratio is None else ratio - 1, factor, ratio)

    def as_json(self) -> dict[str, float | None]:
        return asdict(self)


@dataclass(frozen=True)
class Removal:
    """The roof without one component, for one year."""

    component: Component
    is_mechanism: bool
    failure: Probability  # of any further member or joint
    collapse: Probability
    indices: Indices  # from `failure` and the intact roof's first failure
    collapse_indices: Indices
    from_hazard: float | None  # P(F|DH) P(D|H) P(H)
    others: dict[Item, float] = field(default_factory=dict)  # β damaged / β intact of each other item
    dropped: tuple[Component, ...] = ()  # what hung loose

    @property
    def is_key(self) -> bool:
        return self.collapse.pf >= KEY_ELEMENT

    @property
    def severity(self) -> tuple[bool, float, float]:
        return self.is_mechanism, self.collapse.pf, self.failure.pf

    def as_json(self) -> dict[str, Any]:
        others: dict[str, dict[str, float]] = {}
        for (collection, name), index in self.others.items():
            others.setdefault(collection, {})[name] = index
        return {
            "mechanism": self.is_mechanism,
            **self.failure.as_json(),
            "index": self.indices.robustness,
            **({"between": list(self.component.nodes)} if self.component.nodes else {}),
            "key_element": self.is_key,
            "indices": self.indices.as_json(),
            "collapse": self.collapse.as_json() | {"indices": self.collapse_indices.as_json()},
            "from_hazard": self.from_hazard,
            "component_indices": others,
            "dropped": [one.label for one in self.dropped],
        }


@dataclass(frozen=True)
class Robustness(Result):
    """Its parts fill up as the study goes on: first `system`, then `removals`, then `over_time`."""

    project: Project
    year: int
    accident: Accident
    seed: int
    method: str = ""
    system: YearSystem | None = None
    drawn: Drawn | None = None
    removals: tuple[Removal, ...] = ()  # each span, then each joint
    over_time: tuple[YearSystem, ...] = ()
    notices: tuple[Notice, ...] = ()
    seconds: float = 0.0
    progress: float = 0.0
    finished: bool = False
    converged: bool = True  # the requested error was reached for every first failure

    @property
    def error(self) -> float | None:
        """Of the intact roof's first failure and collapse."""
        chances = (self.system.first_failure, self.system.collapse) if self.system else ()
        return max((one.cov for one in chances if one.cov), default=None)

    @property
    def ranked(self) -> list[Removal]:
        """The worst loss first."""
        return sorted(self.removals, key=lambda removal: removal.severity, reverse=True)

    @property
    def key_elements(self) -> list[Item]:
        return list(dict.fromkeys(removal.component.item for removal in self.ranked if removal.is_key))

    @property
    def verdict(self) -> str:
        """What the roof cannot lose, a first failure beside a collapse, and the year's Eurocode check."""
        if self.system is None or not self.finished:
            return self._losses
        chances = beside_collapse(self.system.first_failure, self.system.collapse, self.year)
        credit = ""
        if bare := self.system.uncredited:
            first, collapse = (beta_words(one, self.project.analysis.target) for one in bare)
            credit = _(
                "Without the credit for having stood, β is {first} for a first failure and {collapse} for a "
                "collapse."
            ).format(first=first, collapse=collapse)
        return joined(self._losses, chances, credit, compliance(self.project, self.year).sentence)

    @property
    def _losses(self) -> str:
        if not self.removals:
            return ""
        keys, year = [name for _kind, name in self.key_elements], when(self.year)
        if not keys:
            text = _("In {year} the roof can lose any one member; it would miss {worst} most.")
            return text.format(year=year, worst=self.ranked[0].component.label)
        if len(keys) == len({removal.component.item for removal in self.removals}):
            return _("In {year} every member is a key element: the roof cannot lose any.", year=year)
        return _(
            "In {year} the roof cannot lose: {names}.", year=year, names=listed(keys, quoted=False, most=4)
        )

    def as_json(self) -> dict[str, Any]:
        system = self.system
        return {
            "year": self.year,
            "intact": system and system.first_failure.as_json(),
            "collapse": system and system.collapse.as_json(),
            "removed": self._by_name("members"),
            "removed_joints": self._by_name("joints"),
            "system": system and system.as_json(),
            "diagram": self.drawn and self.drawn.as_json(),
            "over_time": [{"year": one.year} | one.chances_json() for one in self.over_time],
            "eurocode": compliance(self.project, self.year).as_json(),
            "verdict": self.verdict,
            "dynamic_factor": self.accident.dynamic,
            **{key: getattr(self, key) for key in ("method", "seed", "seconds", "converged")},
            "notices": [notice.as_json() for notice in self.notices],
        }

    def _by_name(self, collection: str) -> dict[str, Any]:
        """A continuous member stands with the span whose loss makes a further failure likeliest."""
        by_name: dict[str, list[Removal]] = {}
        for removal in self.removals:
            if removal.component.item[0] == collection:
                by_name.setdefault(removal.component.item[1], []).append(removal)
        return {
            name: max(own, key=lambda one: (one.is_mechanism, one.failure.pf, one.collapse.pf)).as_json()
            | {"key_element": any(one.is_key for one in own)}
            | ({"spans": [one.as_json() for one in own]} if len(own) > 1 else {})
            for name, own in by_name.items()
        }


def _pair_json(first_failure: Probability, collapse: Probability) -> dict[str, Any]:
    return {"first_failure": first_failure.as_json(), "collapse": collapse.as_json()}
