"""The robustness of a whole roof: its trusses in series, and the loss of a truss or of its bearing."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from solver.formats import beta_words
from solver.language import N_, _, joined, listed
from solver.probability.estimate import Probability
from solver.project.by_part import item_in
from solver.questions.robustness.components import Component
from solver.questions.robustness.cuts import independent_bounds
from solver.questions.robustness.result import KEY_ELEMENT, Robustness, YearSystem
from solver.structure.modes import Mode

Outcome = Literal["runs", "falls", "carried"]

_SENTENCES: dict[Outcome, str] = {
    "runs": N_("A failure may run along the roof after the loss of {what}."),
    "falls": N_("The purlins do not carry the loss of {what}: the bays beside it fall."),
    "carried": N_("The neighbours carry the loss of {what}, and the lowest β is then {beta}."),
}


def any_of(chances: Iterable[Probability]) -> Probability:
    """As if they were independent, which errs on the safe side. Their errors are added in full."""
    parts = list(chances)
    if len(parts) == 1:
        return parts[0]
    pf = independent_bounds([one.pf for one in parts])[1]
    if not pf:
        return Probability(0.0, None, min(sum(one.bound or 0.0 for one in parts), 1.0))
    error = sum(one.pf * (one.cov or 0.0) for one in parts) / sum(one.pf for one in parts)
    return Probability(pf, None if all(one.cov is None for one in parts) else error)


def component_in(truss: str, component: Component) -> Component:
    return replace(component, item=item_in(truss, component.item))


@dataclass(frozen=True, eq=False, kw_only=True)
class RoofSystem(YearSystem):
    """Its components are those of the trusses that were studied, by their names in the roof."""

    like: dict[str, str]  # along the ridge: for each truss, the one that was studied in its place
    trusses: dict[str, YearSystem]  # those, each by itself under the loads that its purlins hand it
    purlins: Probability | None  # that any breaks, which counts as a collapse

    @property
    def weakest(self) -> str:
        """The truss that is likeliest to collapse."""
        return max(self.trusses, key=lambda name: self.trusses[name].collapse.pf)

    def of(self, truss: str) -> YearSystem:
        return self.trusses[self.like[truss]]

    @property
    def for_diagram(self) -> YearSystem:
        return self.trusses[self.weakest]


@dataclass(frozen=True)
class TrussLoss:
    """The roof for one year without a truss, or without one of its bearings. No credit for having stood."""

    truss: str
    bearing: str | None  # its node, by the truss's own name
    likewise: tuple[str, ...]  # the other trusses that it stands for
    purlins: Probability  # that one breaks; certain where they cannot span the gap at all
    spreads: Probability | None = None  # that a neighbour collapses, were the purlins to hold
    failure: Probability | None = None  # of any further purlin, member or joint; None for a mechanism
    breaks: Mode | None = None  # the likeliest of those, by its name in the roof
    weakest: Mode | None = None  # the most used bay of the purlins
    gains: tuple[tuple[str, float], ...] = ()  # the permanent load that each neighbour takes over, in kN
    takes: tuple[str, ...] = ()  # the trusses that are likely to follow, in their order
    runs_on: bool = False  # beyond those, where it was no longer followed
    pull: float | None = None  # kN on the worst fixing of the truss as it hangs, under permanent loads
    from_hazard: float | None = None

    @property
    def label(self) -> str:
        return _label(self.truss, self.bearing)

    @property
    def collapse(self) -> Probability:
        """That the loss is not carried."""
        return any_of(filter(None, (self.purlins, self.spreads)))

    @property
    def outcome(self) -> Outcome:
        if self.spreads and self.spreads.pf >= KEY_ELEMENT:
            return "runs"
        return "falls" if self.collapse.pf >= KEY_ELEMENT else "carried"

    def as_json(self) -> dict[str, Any]:
        chances = {key: getattr(self, key) for key in ("collapse", "purlins", "spreads", "failure")}
        modes = {"breaks_next": self.breaks, "weakest_purlin": self.weakest}
        return {
            "outcome": self.outcome,
            "like": self.truss,
            "mechanism": self.failure is None,
            **{key: one and one.as_json() for key, one in chances.items()},
            **{key: one and {"item": one.item[1], "mode": one.name} for key, one in modes.items()},
            "gains": dict(self.gains),
            **{key: getattr(self, key) for key in ("takes", "runs_on", "pull", "from_hazard")},
        }


@dataclass(frozen=True)
class RoofRobustness(Robustness):
    """`losses` come after `system`. `removals` are within each truss that was studied, without any help."""

    system: RoofSystem | None = None
    losses: tuple[TrussLoss, ...] = ()

    @property
    def ranked_losses(self) -> list[TrussLoss]:
        """The worst first."""
        return sorted(self.losses, key=lambda one: (list(_SENTENCES).index(one.outcome), -one.collapse.pf))

    def within(self, truss: str) -> "RoofRobustness":
        """With only the removals that hold for that truss, by its own names."""
        prefix = f"{self.system.like.get(truss)}/" if self.system else ""
        own = tuple(
            replace(one, component=replace(one.component, item=(collection, name.removeprefix(prefix))))
            for one in self.removals
            for collection, name in [one.component.item]
            if name.startswith(prefix)
        )
        return replace(self, removals=own)

    @property
    def _losses(self) -> str:
        said = [self._sentence(outcome) for outcome in _SENTENCES]
        if keys := [name for _kind, name in self.key_elements]:
            said.append(
                _("By itself a truss cannot lose: {names}.", names=listed(keys, quoted=False, most=4))
            )
        return joined(*said)

    def _sentence(self, outcome: Outcome) -> str:
        own = [one for one in self.ranked_losses if one.outcome == outcome]
        if not own:
            return ""
        if outcome == "carried":
            what = (
                _("any truss or bearing") if len(own) == len(self.losses) else _("any other truss or bearing")
            )
            return _(_SENTENCES[outcome], what=what, beta=beta_words(own[0].collapse, decimals=1))
        every, names = len(self.system.like) if self.system else 0, []
        for bearing in dict.fromkeys(one.bearing for one in own):
            trusses = [name for one in own if one.bearing == bearing for name in (one.truss, *one.likewise)]
            words = _("any truss") if len(trusses) == every else listed(trusses, quoted=False, most=4)
            names.append(_label(words, bearing))
        return _(_SENTENCES[outcome], what=_(", or of ").join(names))

    def as_json(self) -> dict[str, Any]:
        system, losses = (
            self.system,
            [(name, one) for one in self.losses for name in (one.truss, *one.likewise)],
        )
        trusses = {}
        if system:
            trusses = {
                name: {"like": like} | system.of(name).chances_json() for name, like in system.like.items()
            }
        return super().as_json() | {
            "trusses": trusses,
            "purlin_failure": system and system.purlins and system.purlins.as_json(),
            "lost_trusses": {name: one.as_json() for name, one in losses if not one.bearing},
            "lost_bearings": {f"{name}/{one.bearing}": one.as_json() for name, one in losses if one.bearing},
        }


def _label(truss: str, bearing: str | None) -> str:
    return _("bearing {node} of {truss}", node=bearing, truss=truss) if bearing else truss
