"""Where snow drifts: in valleys, at parapets and against taller buildings, by EN 1991-1-3."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from solver.language import _
from solver.project.design import SnowRules
from solver.project.roof import Parapet, Roof, TallerBuilding
from solver.structure.roof_loads.bands import Step
from solver.structure.roof_loads.outline import LARGEST_STEP, Outline, RoofSide, valleys

DENSITY = 2.0  # kN/m³, of drifted snow
SHEDDING_PITCH = 15.0  # degrees; a steeper roof sheds snow on the one below
_PLACES = {"valley": "in the valleys", "left": "on the left", "right": "on the right"}  # in cases' names


@dataclass(frozen=True)
class Heap:
    """The last of its steps is μ at the peak. From there the snow falls away over `length` m."""

    steps: tuple[Step, ...]
    length: float = 0.0

    @property
    def peak(self) -> float:
        return self.steps[-1].value


@dataclass(frozen=True)
class Ramp:
    """Between two x, μ lies these `shares` of the way from the slope's own to the heap's peak."""

    left: float
    right: float
    shares: tuple[float, float]
    heap: Heap

    def share_at(self, x: float) -> float:
        first, last = self.shares
        return first + (last - first) * (x - self.left) / (self.right - self.left)


@dataclass(frozen=True)
class Drifts:
    """`exceptional` ones are those of Annex B."""

    roof: Roof
    outline: Outline
    runs: list[RoofSide]
    rules: SnowRules
    exceptional: bool = False

    def by_place(self) -> dict[str, list[Ramp]]:
        """A gable has its place even where its drift does not reach this truss."""
        found: dict[str, list[Ramp]] = defaultdict(list)
        for side, ramps in (*self._in_valleys(), *self._at_steps(), *self._at_obstacles()):
            found[_PLACES.get(side, "at the gable")] += ramps
        return dict(found)

    def _in_valleys(self) -> Iterator[tuple[str, list[Ramp]]]:
        for down, up in valleys(self.runs):
            heap = self._valley(down.right, down, up)
            gutter = [Ramp(down.right, up.left, (1, 1), heap)] if up.left > down.right else []
            yield "valley", [_ramp(down.right, down.left, heap), *gutter, _ramp(up.left, up.right, heap)]

    def _at_steps(self) -> Iterator[tuple[str, list[Ramp]]]:
        for first, second in pairwise(self.runs):
            if not second.step:
                continue
            # `way` leads from the step onto the lower roof.
            way, upper, lower = (1, first, second) if second.step < 0 else (-1, second, first)
            x, height = second.left, abs(second.step)
            if lower.sense == way and abs(lower.rise) > height - LARGEST_STEP:  # a saw's tooth
                yield "valley", [_ramp(x, lower.top, self._valley(x, lower))]
                continue
            above, below = (x - self.outline.left, self.outline.right - x)[::way]
            sheds = upper.sense == -way and max(slope.pitch for slope in upper.slopes) > SHEDDING_PITCH
            name = _("step at x = {x:z.2f} m", x=x)
            heap = self._taller(name, height, above, below, upper.width if sheds else 0.0)
            yield "right" if way > 0 else "left", [_ramp(x, x + way * heap.length, heap)]

    def _at_obstacles(self) -> Iterator[tuple[str, list[Ramp]]]:
        roof, left, right = self.roof, self.outline.left, self.outline.right
        for one in (*roof.parapets, *roof.taller_buildings):
            extent = (roof.length or math.inf) if one.is_at_gable else right - left
            if isinstance(one, TallerBuilding):
                name = _("taller building, {side}", side=_(one.side))
                heap = self._taller(name, one.height, one.width, extent, one.shedding)
            else:
                heap = self._parapet(_("parapet, {side}", side=_(one.side)), one.height, extent)
            if one.is_at_gable:
                yield one.side, self._across(one, heap)
            else:
                way, x = (1, left - one.distance) if one.side == "left" else (-1, right + one.distance)
                yield one.side, [_ramp(x, x + way * heap.length, heap)]

    def _across(self, obstacle: Parapet, heap: Heap) -> list[Ramp]:
        """A drift that falls away along the ridge is even across the truss."""
        spacing, length = self.roof.spacing, heap.length
        near = max(obstacle.distance - spacing / 2, 0.0)
        if near >= length:
            return []
        if self.roof.purlin_nodes:  # the mean would be too little for the purlins on the drift's side
            share, working = 1 - near / length, f"1 − {near:.2f}/{length:.2f}"
        else:
            far = min(near + spacing, length)
            share = (1 - (near + far) / 2 / length) * (far - near) / spacing
            working = f"(1 − {(near + far) / 2:.2f}/{length:.2f}) × {far - near:.2f}/{spacing:.4g}"
        what = _("Share of the peak, {near:.2f} to {far:.2f} m from it", near=near, far=near + spacing)
        heap = replace(heap, steps=(heap.steps[0], Step(what, working, share), *heap.steps[1:]))
        return [Ramp(self.outline.left, self.outline.right, (share, share), heap)]

    def _valley(self, x: float, *sides: RoofSide) -> Heap:
        """A valley with one side has an upright face for the other."""
        name = _("valley at x = {x:z.2f} m", x=x)
        if self.exceptional:
            depth, width = max(abs(run.rise) for run in sides), sum(run.width for run in sides)
            tops = [run.top for run in sides]
            beyond = [run for run in self.runs if run not in sides and {run.left, run.right} & {*tops}]
            fetch = width + max((run.width for run in beyond), default=0.0)
            peak = min(self._filled(depth), 2 * fetch / width, 5.0)
            working = f"min({self._filling(depth)}, 2 × {fetch:.2f}/{width:.2f}, 5)"
            return Heap((Step(_("Exceptional μ, {name}", name=name), working, peak, "", "Annex B2"),))
        first, second, *_rest = *(run.pitch for run in sides), 90.0
        working = f"min(0.8 + 0.8 × ({first:.1f} + {second:.1f})/60, 1.6)"
        peak = min(0.8 + 0.8 * (first + second) / 60, 1.6)
        return Heap((Step(_("Drift μ2, {name}", name=name), working, peak, "", "5.3.4"),))

    def _parapet(self, name: str, height: float, extent: float) -> Heap:
        if self.exceptional:
            return self._exceptional(name, height, 0.0, extent, "Annex B4")
        length = _length(name, height, "6.2")
        peak, working = _within(self._filled(height), self._filling(height), 0.8, 2.0)
        return Heap((length, Step(_("Drift μ2, {name}", name=name), working, peak, "", "6.2")), length.value)

    def _taller(self, name: str, height: float, upper: float, lower: float, shedding: float) -> Heap:
        """`upper` and `lower` are the widths of the two roofs, and `shedding` that of the slope above."""
        if self.exceptional:
            return self._exceptional(name, height, upper, lower, "Annex B3")
        length, working = _length(name, height, "5.3.6"), self._filling(height)
        if math.isfinite(lower):
            working = f"min(({upper:.2f} + {lower:.2f})/(2 × {height:.2f}), {working})"
        blown = min((upper + lower) / (2 * height), self._filled(height))
        blown, working = _within(blown, working, 0.8, self.rules.most_blown)
        slid = 0.8 * shedding / length.value
        peak, total = blown + slid, f"μw + μs = {blown:.3f} + {slid:.3f}"
        if self.rules.most_drift:
            peak, total = _within(peak, total, 0.8, self.rules.most_drift)
        steps = (
            length,
            Step(_("Blown μw"), working, blown, "", "5.3.6"),
            Step(_("Slid μs"), f"0.8 × {shedding:.2f}/{length.value:.2f}", slid, "", "5.3.6"),
            Step(_("Drift μ2, {name}", name=name), total, peak, "", "5.3.6"),
        )
        return Heap(steps, length.value)

    def _exceptional(self, name: str, height: float, upper: float, lower: float, clause: str) -> Heap:
        length, fetch = min(5 * height, lower, 15.0), max(upper, lower)
        peak = min(self._filled(height), 2 * fetch / length, 8.0)
        reach = f"min(5 × {height:.2f}, {lower:.2f}, 15)".replace("inf", "∞")
        working = f"min({self._filling(height)}, 2 × {fetch:.2f}/{length:.2f}, 8)".replace("inf", "∞")
        steps = (
            Step(_("Exceptional length, {name}", name=name), reach, length, "m", clause),
            Step(_("Exceptional μ, {name}", name=name), working, peak, "", clause),
        )
        return Heap(steps, length)

    def _filled(self, height: float) -> float:
        """μ of snow that lies so deep."""
        return DENSITY * height / self.roof.ground_snow

    def _filling(self, height: float) -> str:
        return f"{DENSITY:g} × {height:.2f}/{self.roof.ground_snow:g}"


def _length(name: str, height: float, clause: str) -> Step:
    length, working = _within(2 * height, f"2 × {height:.2f}", 5.0, 15.0)
    return Step(_("Drift length ls, {name}", name=name), working, length, "m", clause)


def _within(value: float, working: str, least: float, most: float) -> tuple[float, str]:
    text = _("{working}, within {least:g} to {most:g}", working=working, least=least, most=most)
    return min(max(value, least), most), text


def _ramp(peak: float, toe: float, heap: Heap) -> Ramp:
    return Ramp(peak, toe, (1, 0), heap) if peak < toe else Ramp(toe, peak, (0, 1), heap)
