"""The combinations of EN 1990, with every arrangement, and with favourable actions lightened or left out."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import product
from typing import Any, get_args

from solver.errors import InputError
from solver.language import N_, _
from solver.project.actions import COMPANION_SHARE, Action, Duration
from solver.project.design import CombinationFactors, Design
from solver.project.model import Project
from solver.structure.combinations import events, kmod_of
from solver.structure.names import shown_name
from solver.studies.service_life.factors import Factors

MOST_COMBINATIONS = 100_000
MOST_SEPARATE_PERMANENT = 6  # beyond this, no more than one at a time differs from the rest
GAMMA_G_STABILISING = 0.9  # EN 1990 Table A1.2(A)

_DURATIONS: tuple[Duration, ...] = get_args(Duration)
_KMOD_UNSATURATED = dict(zip(_DURATIONS, (0.55, 0.6, 0.7, 0.8, 1.0), strict=True))  # class 3 of 2025
_PSI_GROUP = {"A": "homes", "B": "homes", "C": "crowds", "D": "crowds", "E": "storage"}


@dataclass(frozen=True, slots=True)
class Term:
    action: str | None  # None is the members' own weight
    arrangement: str
    factor: float  # on the characteristic value

    def __str__(self) -> str:
        name = _("self weight") if self.action is None else shown_name(self.action)
        return f"{self.factor:.4g} × {name}" + (
            f" ({shown_name(self.arrangement)})" if self.arrangement else ""
        )


Terms = tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Combination:
    expression: str
    terms: Terms
    duration: Duration  # of its shortest action, which sets kmod
    is_halfway: bool = False  # that action lies between this class and the next shorter one

    @property
    def name(self) -> str:
        return f"({_(self.expression)}) " + (" + ".join(map(str, self.terms)) or _("no load"))

    def as_json(self) -> dict[str, Any]:
        return {"expression": self.expression, "duration": self.duration, "terms": [*map(asdict, self.terms)]}


def psi(action: Action, table: CombinationFactors) -> tuple[float, float]:
    """ψ0 and ψ2."""
    if action.category == "H":
        return 0.0, 0.0
    group = _PSI_GROUP[action.category or "A"] if action.kind == "imposed" else action.kind
    return getattr(table, f"{group}_0"), getattr(table, f"{group}_2")


def design_kmod(project: Project, combination: Combination) -> tuple[float, str]:
    """With where it comes from."""
    analysis, design = project.analysis, project.design
    if analysis.kmod:
        return analysis.kmod, _("set in the project")
    first = _DURATIONS.index(combination.duration)
    durations = _DURATIONS[first : first + 1 + combination.is_halfway]
    values = [kmod_of(analysis, duration) for duration in durations]
    source = _("Table 3.1: service class {number}", number=analysis.service_class)
    if design.edition == "2025" and analysis.service_class == 3:
        source = _("2025 edition: service class {number}", number=3 + design.saturated)
        values = values if design.saturated else [_KMOD_UNSATURATED[duration] for duration in durations]
    which = (_("the mean of {} and {}") if combination.is_halfway else "{}").format(*map(_, durations))
    return sum(values) / len(values), f"{source}, {which}"


class Combiner:
    """`actions` are those of one year. `factors.eta` is not in the terms: it belongs to their values.

    A variable action here is an event, under its first action's name: all snow comes as one.
    """

    def __init__(
        self, actions: dict[str, Action], self_weight: bool, design: Design, factors: Factors
    ) -> None:
        self._design, self._factors, self._actions = design, factors, actions
        self._events = events(actions)
        self._variable = {name: actions[name] for name in self._events}
        self._psi = {name: psi(action, design.psi) for name, action in self._variable.items()}
        # The parts of a snowfall all last as long as the longest.
        self._lasts = {
            part: min(self._shortness(actions[name]) for name in parts)
            for parts in self._events.values()
            for part in parts
        }
        self.permanent: list[str | None] = [name for name, action in actions.items() if action.is_permanent]
        self.permanent += [None] if self_weight else []
        self._refuse_too_many()
        gamma = {name: factors.gamma_q[action.kind] for name, action in self._variable.items()}
        self._beside = {name: gamma[name] * self._psi[name][0] for name in gamma}
        self._design_cases = list(self._led(gamma, self._beside))

    def ultimate(self) -> list[Combination]:
        """The heaviest permanent factors come first, so that they are the ones named in a tie."""
        factors, led = self._factors, self._design_cases
        if self._design.expression == "6.10":
            return self._joined("6.10", self._permanent_terms(), [(), *led])
        unled = list(self._accompanying(list(self._variable), self._beside))
        return [
            *self._joined("6.10a", self._permanent_terms(), unled),
            *self._joined("6.10b", self._permanent_terms(factors.xi), led),
        ]

    def accidental(self) -> list[Combination]:
        """(6.11b): an exceptional snowfall or drift, with each other action in turn at ψ1, the rest at ψ2."""
        cases: list[Terms] = []
        for event, parts in self._events.items():
            snowfall = max(self._actions[name].accidental or 0.0 for name in parts)
            if not (ways := (self._ways(event, snowfall) if snowfall else []) + self._drifts(event)):
                continue
            others = self._companions(event)
            lasting = {name: self._psi[name][1] for name in others}
            for main in others or [event]:
                frequent = COMPANION_SHARE[self._actions[main].category or self._actions[main].kind]
                factors = lasting | {main: max(frequent, self._psi[main][1])}
                cases += [own + beside for beside in self._accompanying(others, factors) for own in ways]
        return self._joined("6.11b", self._weights(1.0), list(dict.fromkeys(cases)))

    def equilibrium(self) -> list[Combination]:
        """Against lifting: every weight at its lightest."""
        weights = tuple(
            Term(name, "", min(GAMMA_G_STABILISING, self._pair(name)[1])) for name in self.permanent
        )
        return self._joined("6.10, EQU", [weights], [(), *self._design_cases])

    def characteristic(self, kdef: float = 0.0) -> list[Combination]:
        """(6.14b). With kdef, each factor includes its action's creep: EN 1995-1-1 (2.3) to (2.5)."""
        leading = {name: 1 + psi_2 * kdef for name, (_psi_0, psi_2) in self._psi.items()}
        beside = {name: psi_0 + psi_2 * kdef for name, (psi_0, psi_2) in self._psi.items()}
        expression = N_("6.14b with creep") if kdef else "6.14b"
        return self._joined(expression, self._weights(1 + kdef), [(), *self._led(leading, beside)])

    def lasting(self, kdef: float) -> list[Combination]:
        """The quasi-permanent combinations (6.16b), with their creep: each factor is times 1 + `kdef`."""
        factors = {name: psi_2 * (1 + kdef) for name, (_psi_0, psi_2) in self._psi.items()}
        cases = list(self._accompanying(list(factors), factors))
        return self._joined(N_("6.16b with creep"), self._weights(1 + kdef), cases)

    def _shortness(self, action: Action) -> float:
        """The place of its class among the durations."""
        is_between = action.kind == "wind" and not action.duration and "/" in self._design.durations.wind
        return _DURATIONS.index(action.load_duration) + is_between / 2

    def _weights(self, factor: float) -> list[Terms]:
        """The one case in which all permanent actions have this factor."""
        return [tuple(Term(name, "", factor) for name in self.permanent)]

    def _joined(self, expression: str, permanent: list[Terms], variable: list[Terms]) -> list[Combination]:
        shortest = [max((self._lasts[term.action or ""] for term in terms), default=0) for terms in variable]
        return [
            Combination(expression, weights + terms, _DURATIONS[int(place)], place % 1 > 0)
            for weights in permanent
            for terms, place in zip(variable, shortest, strict=True)
        ]

    def _pair(self, name: str | None, xi: float = 1.0) -> tuple[float, float]:
        """γG, unfavourable and favourable. A service life scales γG2 as it does γG."""
        given, upper, lower = self._design.factors, self._factors.gamma_g, self._factors.gamma_g_inf
        if name is not None:
            upper *= (given.gamma_g2 or given.gamma_g) / given.gamma_g
            lower = given.gamma_g2_inf or lower
        return upper if xi == 1 else max(xi * upper, 1.0), lower

    def _permanent_terms(self, xi: float = 1.0) -> list[Terms]:
        """Each permanent action is a source of its own, and may be favourable by itself."""
        count, pairs = len(self.permanent), [self._pair(name, xi) for name in self.permanent]
        if count <= MOST_SEPARATE_PERMANENT:
            choices = list(product(*pairs))
        else:
            choices = [
                tuple(pair[(index == odd) != light] for index, pair in enumerate(pairs))
                for light in (False, True)
                for odd in range(-1, count)
            ]
        return [
            tuple(Term(name, "", factor) for name, factor in zip(self.permanent, choice, strict=True))
            for choice in dict.fromkeys(choices)
        ]

    def _led(self, leading: dict[str, float], beside: dict[str, float]) -> Iterator[Terms]:
        for name in self._variable:
            ways = self._ways(name, leading[name])
            for others in self._accompanying(self._companions(name), beside):
                yield from (own + others for own in ways)

    def _ways(self, event: str, factor: float) -> list[Terms]:
        """Each of its actions in each of its arrangements that is not accidental."""
        ways = {name: self._actions[name].usual() for name in self._events[event]}
        return list(product(*([Term(name, way, factor) for way in ways[name]] for name in ways)))

    def _drifts(self, event: str) -> list[Terms]:
        """The ways in which at least one of its actions is in an accidental arrangement."""
        parts = {name: self._actions[name] for name in self._events[event]}
        ways = product(*([Term(name, way, 1.0) for way in one.alternatives()] for name, one in parts.items()))
        usual = set(self._ways(event, 1.0))
        return [terms for terms in ways if terms not in usual]

    def _companions(self, leader: str) -> list[str]:
        """Upkeep of the roof does not meet snow or wind: EN 1991-1-1 3.3.2."""
        upkeep = self._variable[leader].category == "H"
        return [
            name
            for name, action in self._variable.items()
            if name != leader and action.category != "H" and not (upkeep and action.kind != "imposed")
        ]

    def _accompanying(self, names: list[str], factors: dict[str, float]) -> Iterator[Terms]:
        options = [[(), *self._ways(name, factors[name])] for name in names if factors[name] > 0]
        return (sum(choice, ()) for choice in product(*options))

    def _refuse_too_many(self) -> None:
        ways = {
            name: math.prod(len(self._actions[part].alternatives()) for part in parts)
            for name, parts in self._events.items()
        }
        led = sum(
            ways[name] * math.prod(ways[other] + 1 for other in self._companions(name)) for name in ways
        )
        if (count := led * len(self._permanent_terms())) > MOST_COMBINATIONS:
            message = _(
                "the actions make {count:.3g} combinations, and the check takes {most} at most: merge the "
                "actions that act together, and make those that exclude each other arrangements of one"
            ).format(count=count, most=MOST_COMBINATIONS)
            raise InputError(message, [("actions", name) for name in ways])
