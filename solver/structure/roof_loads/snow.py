"""The arrangements of snow on a roof of any shape, by EN 1991-1-3."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations, groupby, pairwise

import numpy as np

from solver.errors import Notice
from solver.language import N_, _
from solver.project.design import SnowRules
from solver.project.roof import Roof
from solver.structure.notices import assumption, warning
from solver.structure.roof_loads.bands import Band, Bands, Step, per_truss
from solver.structure.roof_loads.drifts import Drifts, Ramp
from solver.structure.roof_loads.outline import ROOF, Outline, RoofSide, Slope, valleys

LEVEL = 1.0  # degrees; a flatter part of a broken roof leans to neither side
PONDING = 0.03  # the fall below which an annex may add for water
STEEPEST_VALLEY = 60.0  # degrees, 5.3.4


@dataclass(frozen=True)
class Snow:
    """Its bands are multiples of the ground load."""

    roof: Roof
    outline: Outline
    rules: SnowRules

    @cached_property
    def runs(self) -> list[RoofSide]:
        return self.outline.runs(0.0 if self.outline.is_plain else LEVEL)

    @cached_property
    def shapes(self) -> dict[Slope, Step]:
        """μ1 of Table 5.2, which counts on the snow's sliding off."""
        return {slope: self._shape(run, slope) for run in self.runs for slope in run.slopes}

    def steps(self, source: str) -> list[Step]:
        """`source` is the working of the ground load."""
        roof = self.roof
        steps = [Step(_("Ground snow sk"), source, roof.ground_snow, "kN/m²", "EN 1991-1-3 4.1")]
        for slope, shape in self.shapes.items():
            extra, side = self._extra(slope), self._side(slope)
            load = shape.value * self._site * roof.ground_snow + extra
            working = f"μ1·Ce·Ct·sk = {shape.value:.3f} × {roof.exposure:g} × {roof.thermal:g}"
            working += f" × {roof.ground_snow:g}" + (f" + {extra:g}" if extra else "")
            on_slope = Step(_("Snow s") + side, working, load, "kN/m²", "(5.1)")
            steps += [shape, on_slope, per_truss(load, roof.spacing, _("in plan"), side)]
        return steps

    def cases(self) -> dict[str, Bands]:
        cases = {"even": tuple(map(self._even, self.outline.slopes))}
        senses = [run.sense for run in self.runs if run.sense]
        if (1, -1) in pairwise(senses):
            for side, other, sense in (("left", "right", 1), ("right", "left", -1)):
                name = f"half on the {side}" if self.rules.drift == "half" else f"blown to the {other}"
                cases[name] = tuple(self._uneven(run, sense, one) for run in self.runs for one in run.slopes)
        places = Drifts(self.roof, self.outline, self.runs, self.rules).by_place()
        cases |= {f"drift {place}": self._drifted(ramps) for place, ramps in places.items()}
        if len(places) > 1:
            cases["every drift"] = self._drifted([ramp for ramps in places.values() for ramp in ramps])
        return cases

    def exceptional_cases(self) -> dict[str, Bands]:
        """Annex B: the rest of the roof is bare, and Ce and Ct do not count."""
        if not self.rules.exceptional_drifts:
            return {}
        places = Drifts(self.roof, self.outline, self.runs, self.rules, exceptional=True).by_place()
        return {f"exceptional drift {place}": self._drifted(ramps, True) for place, ramps in places.items()}

    @property
    def _site(self) -> float:
        return self.roof.exposure * self.roof.thermal

    def _side(self, slope: Slope) -> str:
        slopes = self.outline.slopes
        if len(slopes) > 2:
            return _(", slope {number}", number=slopes.index(slope) + 1)
        return "" if len(slopes) == 1 else (_(", left"), _(", right"))[slopes.index(slope)]

    def _shape(self, run: RoofSide, slope: Slope) -> Step:
        below, is_held = self._downhill(run, slope)
        flattest, most = min(one.pitch for one in (slope, *below)), self.rules.shape
        is_whole = is_held or self.roof.snow_held or flattest <= 30
        shape = most if is_whole else most * max(60 - flattest, 0.0) / 30
        working = _("pitch {pitch:.1f}°", pitch=slope.pitch)
        if self.roof.snow_held:
            working = _("held by guards")
        elif is_held and slope.pitch > 30:
            working = _("held by the wall at its foot")
        elif flattest < slope.pitch and slope.pitch > 30 and shape:
            working = _("held by the slope of {pitch:.1f}° below it", pitch=flattest)
        elif 0 < shape < most:
            working = f"{most:g} × (60 − {slope.pitch:.1f})/30"
        return Step(_("Shape μ1") + self._side(slope), working, shape, "", "Table 5.2")

    def _downhill(self, run: RoofSide, slope: Slope) -> tuple[list[Slope], bool]:
        """The slopes over which this one's snow would slide, and whether it would then meet a wall."""
        at, way = self.runs.index(run), -run.sense
        if not way:
            return [], False
        below = list(run.slopes[run.slopes.index(slope) :: way][1:])
        if not 0 <= at + way < len(self.runs):
            sides = {one.side for one in (*self.roof.parapets, *self.roof.taller_buildings)}
            return below, ("right" if way > 0 else "left") in sides
        beyond = self.runs[at + way]
        climb = way * (beyond if way > 0 else run).step
        return below + list(beyond.slopes) * (not climb and not beyond.sense), climb > 0

    def _extra(self, slope: Slope) -> float:
        return self.rules.flat_extra * (abs(slope.rise) < PONDING * slope.width)

    def _load(self, slope: Slope, shape: float, working: str) -> tuple[float, str]:
        """A band's factor and label."""
        factor, label = shape * self._site, f"{working} × {self._site:g}"
        if extra := self._extra(slope):
            return factor + extra / self.roof.ground_snow, f"({label} + {extra:g}/{self.roof.ground_snow:g})"
        return factor, label

    def _even(self, slope: Slope, share: float = 1.0) -> Band:
        shape = self.shapes[slope].value
        clause = f"Figure 5.{len(self.runs) + 1}" if self.outline.is_plain else "5.3"
        load = self._load(slope, share * shape, f"{share:g} × {shape:.3f}")
        return Band(slope.left, slope.right, *load, clause)

    def _uneven(self, run: RoofSide, swept: int, slope: Slope) -> Band:
        """The wind has swept the slopes of that sense."""
        if self.rules.drift == "half" or not run.sense:
            return self._even(slope, 0.5 if run.sense == swept else 1.0)
        shape = max(float(np.interp(slope.pitch, (15, 30, 60), (0.8, 1.2, 0))), self.shapes[slope].value)
        shape *= run.sense != swept
        return Band(slope.left, slope.right, *self._load(slope, shape, f"{shape:.3f}"), _("national annex"))

    def _drifted(self, ramps: Sequence[Ramp], is_bare: bool = False) -> Bands:
        return tuple(band for slope in self.outline.slopes for band in self._heaped(slope, ramps, is_bare))

    def _heaped(self, slope: Slope, ramps: Sequence[Ramp], is_bare: bool) -> Iterator[Band]:
        """Where drifts overlap, the deepest counts."""
        base = 0.0 if is_bare else self.shapes[slope].value
        reaching = (ramp for ramp in ramps if ramp.left < slope.right and slope.left < ramp.right)
        ramps = [ramp for ramp in reaching if ramp.heap.peak > base]

        def shape(x: float, ramp: Ramp) -> float:
            return base + (ramp.heap.peak - base) * ramp.share_at(x)

        def load(x: float, ramp: Ramp) -> tuple[float, str]:
            share, peak, mu = ramp.share_at(x), ramp.heap.peak, shape(x, ramp)
            if is_bare:
                return mu, f"{share:z.3f} × {peak:.3f}"
            between = f"({base:.3f} + {share:.3f} × {peak - base:.3f})"
            return self._load(slope, mu, between if 1e-9 < share < 1 - 1e-9 else f"{mu:z.3f}")

        def deepest(strip: tuple[float, float]) -> Ramp | None:
            x = sum(strip) / 2
            there = (ramp for ramp in ramps if ramp.left < x < ramp.right)
            return max(there, key=partial(shape, x), default=None)

        edges = {slope.left, slope.right, *(x for ramp in ramps for x in (ramp.left, ramp.right))}
        for one, other in combinations(ramps, 2):
            near, far = (shape(x, one) - shape(x, other) for x in (slope.left, slope.right))
            if near * far < 0:
                edges.add(slope.left + slope.width * near / (near - far))
        inside = sorted(x for x in edges if slope.left <= x <= slope.right)
        for ramp, group in groupby((pair for pair in pairwise(inside) if pair[1] - pair[0] > 1e-9), deepest):
            strips = list(group)
            left, right = strips[0][0], strips[-1][1]
            if ramp:
                first, last, steps = load(left, ramp), load(right, ramp), ramp.heap.steps
                yield Band(left, right, *first, steps[-1].clause, steps, None if last == first else last)
            elif not is_bare:
                yield Band(left, right, *self._load(slope, base, f"{base:.3f}"), "Table 5.2")


def snow_notices(snow: Snow) -> Iterator[Notice]:
    obstacles = (*snow.roof.parapets, *snow.roof.taller_buildings)
    if obstacles:
        yield assumption(N_("Snow drifts only at what is listed, and none overhangs the eaves."), ROOF)
    else:
        message = N_("No snow drifts against a higher building or a parapet, and none overhangs the eaves.")
        yield assumption(message, ROOF)
    if any(shape.value < snow.rules.shape for shape in snow.shapes.values()):
        message = N_("Snow is free to slide off the steep slopes: no snow guards or parapet hold it.")
        yield assumption(message, ROOF)
    if obstacles and any(slope.pitch > 30 for slope in snow.outline.slopes):
        yield assumption(N_("A drift lies as deep on a steep slope as on a flat roof, to be safe."), ROOF)
    if any(one.is_at_gable for one in obstacles):
        yield assumption(N_("A drift at a gable covers the roof's whole width, to be safe."), ROOF)
    if any(run.pitch > STEEPEST_VALLEY for sides in valleys(snow.runs) for run in sides):
        message = N_(
            "EN 1991-1-3 has no rule for a valley with a side steeper than 60°. μ2 = 1.6 stands in, and may "
            "be too low: type the rest of a deeper drift as a snow action."
        )
        yield warning(message, ROOF)
    if not snow.outline.is_plain:
        message = N_(
            "Unconfirmed: each slope takes the snow of its own pitch, or of a flatter one below it, and the "
            "uneven cases of a duo-pitch roof hold for every span."
        )
        yield assumption(message, ROOF)
