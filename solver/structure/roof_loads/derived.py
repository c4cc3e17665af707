"""A generated action together with the steps that led to it."""

from dataclasses import asdict, dataclass
from typing import Any

from solver.errors import Notice
from solver.language import _, joined
from solver.probability.distributions import distribution
from solver.project.actions import Action, Load
from solver.project.quantity import Uncertain
from solver.project.roof import Period
from solver.structure.names import shown_name
from solver.structure.roof_loads.bands import Band, Step
from solver.structure.roof_loads.outline import Outline


@dataclass(frozen=True)
class DerivedAction:
    """The action's value is in kN/m², its loads are per kN/m². `bands` are by arrangement."""

    action: Action
    steps: tuple[Step, ...]
    bands: dict[str, tuple[Band, ...]]
    placed: dict[str, tuple[Load, ...]]  # every arrangement, even one that is empty or repeats another
    spread: tuple[str, ...]  # those of them that are loads per area

    @property
    def scatter(self) -> str:
        value = self.action.value
        if not isinstance(value, Uncertain):
            return _("fixed")
        kind = _("normal") if self.action.is_permanent else _("annual maximum Gumbel")
        return _("{kind}, mean {mean:.3f} kN/m², CoV {cov:g}", kind=kind, mean=value.mean, cov=value.cov)

    def caption(self, name: str) -> str:
        """The action's name, its years and its scatter."""
        years = _period(self.action)
        return f"{shown_name(joined(name.removesuffix(years).strip(), years))}: {self.scatter}"

    def basis(self, *arrangements: str) -> list[Step]:
        """The coefficients that these arrangements use, each once."""
        return list(
            dict.fromkeys(step for name in arrangements for band in self.bands[name] for step in band.basis)
        )

    def zones(self, arrangement: str) -> list[Step]:
        """The characteristic load on each part of the roof from left to right, and then on the walls."""
        steps, value = [], self.action.characteristic
        for band in sorted(self.bands[arrangement], key=lambda band: (band.face is not None, band.left)):
            where = _("x = {left:z.2f} to {right:z.2f} m", left=band.left, right=band.right)
            rows = [(band.face.name if band.face else where, band.factor, band.label)]
            if band.last:
                rows = [
                    (_("from x = {x:z.2f} m", x=band.left), band.factor, band.label),
                    (_("straight to x = {x:z.2f} m", x=band.right), *band.last),
                ]
            for place, factor, label in rows if band.label else ():
                steps.append(Step(place, f"{label} × {value:.4g}", factor * value, "kN/m²", band.clause))
        return steps


@dataclass(frozen=True)
class RoofLoads:
    """`totals` are the characteristic (fx, fy) in kN, by action and arrangement."""

    outline: Outline
    actions: dict[str, DerivedAction]
    totals: dict[str, dict[str, tuple[float, float]]]
    notices: tuple[Notice, ...]

    def as_json(self) -> dict[str, Any]:
        return {
            "shape": self.outline.shape,
            "pitches": [slope.pitch for slope in self.outline.slopes],
            "rafters": self.outline.members,
            "actions": {
                name: derived.action.as_json()
                | {
                    "characteristic": derived.action.characteristic,
                    "derivation": [asdict(step) for step in (*derived.steps, *derived.basis(*derived.bands))],
                    "zones": {case: list(map(asdict, derived.zones(case))) for case in derived.bands},
                    "totals": {case: {"fx": fx, "fy": fy} for case, (fx, fy) in self.totals[name].items()},
                }
                for name, derived in self.actions.items()
            },
            "notices": [notice.as_json() for notice in self.notices],
        }


def years_of(action: Action) -> str:
    """Such as "since 1990"; empty for an action that is always there."""
    return shown_name(_period(action))


def _period(action: Action) -> str:
    return Period(since=action.since, until=action.until).wording


def weight(mean: float, cov: float) -> float | Uncertain:
    return Uncertain(dist="normal", mean=mean, cov=cov) if cov else mean


def annual_maximum(characteristic: float, cov: float) -> float | Uncertain:
    """The Gumbel distribution whose 98 % fractile is the characteristic value."""
    if not cov:
        return characteristic
    mean = characteristic / distribution("gumbel", 1, cov).fractile(0.98)
    return Uncertain(dist="gumbel", mean=mean, cov=cov)
