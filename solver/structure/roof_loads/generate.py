"""Every action of a roof, with its derivation."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

from solver.errors import InputError
from solver.language import _
from solver.project.actions import Action, ActionKind, Load, default_duration
from solver.project.annexes import climate
from solver.project.edits import unused_name
from solver.project.geometry import members_by_node
from solver.project.model import Project
from solver.project.roof import WHOLE_COVERING, Period, Roof
from solver.structure.roof_loads.bands import Band, Bands, Step, per_truss
from solver.structure.roof_loads.derived import DerivedAction, annual_maximum, weight
from solver.structure.roof_loads.outline import ROOF, Outline, RoofPiece, Slope, ceiling_pieces, roof_outline
from solver.structure.roof_loads.placing import Direction, loads_from_bands, on_roof, purlin_places, weight_at
from solver.structure.roof_loads.snow import Snow
from solver.structure.roof_loads.wind import Wind
from solver.structure.stubs import stubs

Placer = Callable[[Sequence[Band], Direction], tuple[Load, ...]]


@dataclass(frozen=True)
class RoofActions:
    """Each method makes one action, or None where that load is 0.

    `carrier` turns loads per area of roof into loads on other members than the truss's.
    """

    project: Project
    roof: Roof
    carrier: Placer | None = None

    @property
    def outline(self) -> Outline:
        return roof_outline(self.project)

    @cached_property
    def snow(self) -> Snow:
        return Snow(self.roof, self.outline, self.project.design.snow)

    @cached_property
    def wind(self) -> Wind:
        return Wind(self.roof, self.outline, self.project)

    @cached_property
    def floor(self) -> list[RoofPiece]:
        """What carries the ceiling and the attic; nothing if neither has a load."""
        if not (self.roof.ceiling or self.roof.attic):
            return []
        if pieces := ceiling_pieces(self.project, self.outline):
            return pieces
        message = _(
            "no level member under the roof can carry the ceiling and the attic: give the members that do "
            "the role 'ceiling'"
        )
        raise InputError(message, [ROOF])

    def actions(self) -> dict[str, DerivedAction]:
        made = {
            f"roof covering {period.wording}".strip(): self._covering(layers, period)
            for period, layers in self.roof.layers_by_period().items()
        } | {
            "ceiling": self._ceiling(),
            "roof snow": self._snow(),
            "roof wind": self._wind(),
            "attic": self._attic(),
            "roof upkeep": self._upkeep(),
        }
        return {unused_name(name, self.project.actions): each for name, each in made.items() if each}

    def _covering(self, layers: dict[str, float], period: Period) -> DerivedAction | None:
        total = sum(layers.values())
        if not total:
            return None
        steps = [
            Step(_("covering") if name == WHOLE_COVERING else name, _("per area of slope"), load, "kN/m²")
            for name, load in layers.items()
        ]
        steps.append(per_truss(total, self.roof.spacing, _("along the slope")))
        value, place = weight(total, self.roof.permanent_cov), self._on_roof("gravity")
        cases = {"": self._everywhere}
        return _derived(cases, place, steps, kind="permanent", value=value, **period.as_json())

    def _ceiling(self) -> DerivedAction | None:
        roof = self.roof
        if not roof.ceiling:
            return None
        action = {"kind": "permanent", "value": weight(roof.ceiling, roof.permanent_cov)}
        return self._on_floor(_("Ceiling"), roof.ceiling, **action, **roof.ceiling_years.as_json())

    def _attic(self) -> DerivedAction | None:
        roof = self.roof
        if not roof.attic:
            return None
        action = {
            "kind": "imposed",
            "value": annual_maximum(roof.attic, roof.imposed_cov),
            "category": roof.attic_category,
            "duration": "long" if roof.attic_category == "E" else "medium",  # EN 1995-1-1 Table 2.2
        }
        return self._on_floor(_("Attic qk"), roof.attic, **action, **roof.attic_years.as_json())

    def _on_floor(self, quantity: str, load: float, **action: Any) -> DerivedAction | None:
        """An imposed load may also lie on either half."""
        left, right = min(piece.x0 for piece in self.floor), max(piece.x1 for piece in self.floor)
        middle, spacing, parts = (left + right) / 2, self.roof.spacing, {"": (left, right)}
        if action["kind"] == "imposed":
            parts = {"whole floor": (left, right), "left half": (left, middle), "right half": (middle, right)}
        cases: dict[str, Bands] = {name: (Band(*edges, 1.0),) for name, edges in parts.items()}
        steps = [Step(quantity, _("given"), load, "kN/m²"), per_truss(load, spacing, _("in plan"))]
        return _derived(
            cases, lambda bands: loads_from_bands(self.floor, bands, "projected", spacing), steps, **action
        )

    def _snow(self) -> DerivedAction | None:
        roof = self.roof
        if not roof.ground_snow:
            return None
        steps, exceptional = self.snow.steps(climate.snow_source(self.project)), self.snow.exceptional_cases()
        factor = None
        if (line := climate.accidental_snow(self.project)) and line.value:
            factor = line.value / roof.ground_snow
            working = f"sAd/sk = {line.value:.4g}/{roof.ground_snow:g}"
            steps += [Step(*line), Step(_("Accidental factor Cesl"), working, factor, "", "4.3")]
        return _derived(
            self.snow.cases() | exceptional,
            self._on_roof("projected"),
            steps,
            kind="snow",
            value=annual_maximum(roof.ground_snow, roof.snow_cov),
            duration=self._duration("snow", roof.snow_duration),
            accidental=factor,
            accidental_arrangements=tuple(exceptional),
        )

    def _wind(self) -> DerivedAction | None:
        roof = self.roof
        if not roof.wind_speed:
            return None
        peak, steps = self.wind.steps()
        value, duration = annual_maximum(peak, roof.wind_cov), self._duration("wind", roof.wind_duration)
        cases, place = self.wind.cases(), self._on_roof("normal")
        return _derived(cases, place, steps, kind="wind", value=value, duration=duration)

    def _duration(self, kind: ActionKind, own: str) -> str | None:
        """The roof's default gives way to the annex's. None leaves a class between two to the check."""
        national: str = getattr(self.project.design.durations, kind)
        return own if own != default_duration(kind, None) else None if "/" in national else national

    def _upkeep(self) -> DerivedAction | None:
        roof = self.roof
        if not (scale := roof.upkeep or roof.upkeep_point):
            return None
        instead = _("in place of qk, where it bends a rafter more")
        return _derived(
            {"whole roof": self._everywhere} if roof.upkeep else {},
            self._on_roof("projected"),
            [
                Step(_("Upkeep qk"), _("given"), roof.upkeep, "kN/m²", "EN 1991-1-1 Table 6.10"),
                per_truss(roof.upkeep, roof.spacing, _("in plan")),
                Step(_("Upkeep Qk"), instead, roof.upkeep_point, "kN"),
            ],
            others={} if self.carrier else dict(self._persons(roof.upkeep_point / scale)),
            kind="imposed",
            value=annual_maximum(scale, roof.imposed_cov),
            category="H",
            duration="short",
        )

    def _persons(self, load: float) -> Iterator[tuple[str, tuple[Load, ...]]]:
        """Qk in the longest bay of each slope, where QL/4 exceeds qL²/8."""
        roof = self.roof
        for number, slope in enumerate(self.outline.slopes, 1):
            # Of equal bays the lowest, on either slope.
            bays = sorted(self._bays(slope), key=lambda bay: abs(bay[0] - slope.eaves))
            left, right = max(bays, key=lambda bay: round(bay[1] - bay[0], 6))
            if roof.upkeep_point > roof.upkeep * roof.spacing * (right - left) / 2:
                x = (left + right) / 2
                if roof.applied != "along rafters":
                    x = min((abs(at - x), at) for at in purlin_places(self.project, roof, slope))[1]
                yield f"one person on slope {number}", (weight_at(self.project, slope, x, load),)

    def _bays(self, slope: Slope) -> Iterator[tuple[float, float]]:
        """The x from one node to the next at which a support or another member carries the slope."""
        project, idle, meeting = self.project, stubs(self.project), members_by_node(self.project)
        carried = {
            (name, project.nodes[node][0])
            for name in {piece.member for piece in slope.pieces}
            for node in project.members[name].nodes
            if len(meeting[node] - idle) > 1 or node in project.supports
        }
        inner = [piece.x1 for piece in slope.pieces[:-1] if (piece.member, piece.x1) in carried]
        return pairwise([slope.left, *inner, slope.right])

    @property
    def _everywhere(self) -> Bands:
        return (Band(self.outline.left, self.outline.right, 1.0),)

    def _on_roof(self, direction: Direction) -> Callable[[Bands], tuple[Load, ...]]:
        place: Placer = self.carrier or partial(on_roof, self.project, self.roof, self.outline)
        return lambda bands: place(bands, direction)


def _derived(
    cases: dict[str, Bands],
    place: Callable[[Bands], tuple[Load, ...]],
    steps: Sequence[Step],
    others: dict[str, tuple[Load, ...]] | None = None,
    **action: Any,
) -> DerivedAction | None:
    """Arrangements that are empty or repeat an earlier one are left out, unless they are accidental."""
    names: dict[frozenset[Load], str] = {}
    placed = {name: place(bands) for name, bands in cases.items()} | (others or {})
    accidental = action.get("accidental_arrangements", ())
    for name, loads in placed.items():
        if loads and name not in accidental:
            names.setdefault(frozenset(loads), name)
    if not names:
        return None
    kept = {name: placed[name] for name in (*names.values(), *accidental)}
    action |= {"loads": kept[""]} if "" in kept else {"arrangements": kept}
    bands = {name: cases.get(name, ()) for name in kept}
    return DerivedAction(Action(**action), tuple(steps), bands, placed, tuple(cases))
