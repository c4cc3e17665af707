"""First sections for a template, by rule of thumb. They are a start for the analysis, not a design."""

import math
from dataclasses import dataclass
from itertools import pairwise

from solver.project.materials import strength_classes
from solver.project.roof import Roof
from solver.project.templates.shapes import Role, TrussOutline

Size = tuple[float, float]  # width and depth, mm

_USABLE = 0.8 / 1.3 * 0.8  # kmod over γM, with a fifth in hand for what the rule leaves out
_SNOW_SHAPE = 0.8  # μ1 of EN 1991-1-3, with snow guards
_WITH_WIND = 0.8 / 0.9  # the kmod of snow over that of wind
_SPREAD = 60  # mm that EN 1995-1-1 6.1.5 adds to a contact
_WIDTHS = range(60, 401, 20)
_TIE_SLENDERNESS = 24  # free length over depth, against sag
_SWAY_FACTOR = 10  # on the force at the foot with E05, which keeps the whole frame above 10
_SECONDARY = 0.7  # of a tie's strength; the rest is for the bending that the truss's sag forces on it


@dataclass(frozen=True)
class _Demand:
    force: float  # kN, compression positive
    moment: float  # kNm
    in_plane: float  # m
    out_of_plane: float
    sway: float = 0.0  # m over which the whole frame can buckle
    bearing: float = 0.0  # the sine of the angle at which its end presses across another's grain

    def fits(self, size: Size, timber: dict[str, float]) -> bool:
        width, depth = size
        stress = 1e3 * abs(self.force) / (width * depth)
        bending = 6e6 * self.moment / (width * depth**2) / timber["fm"]
        if self.force < 0:
            is_stiff = 1e3 * self.in_plane / depth <= _TIE_SLENDERNESS
            return is_stiff and stress / (_SECONDARY * timber["ft0"]) + bending <= _USABLE
        if self.bearing:
            across = 1e3 * self.force * self.bearing / (width * (depth / self.bearing + _SPREAD))
            if across > _USABLE * timber["fc90"]:
                return False
        sway = _SWAY_FACTOR * stress * 12 * (1e3 * self.sway / depth) ** 2
        if sway > math.pi**2 * timber["E05"]:
            return False
        slenderness = 1e3 * math.sqrt(12) * max(self.in_plane / depth, self.out_of_plane / width)
        euler = math.pi**2 * timber["E05"] / slenderness**2
        return stress / timber["fc0"] + stress / euler + bending <= _USABLE  # Rankine


def proposed_sizes(
    outline: TrussOutline, roof: Roof, purlins: float, strength_class: str
) -> dict[Role, Size]:
    """`purlins` is their spacing in m. All members have the same width, as in most roofs."""
    timber = strength_classes()[strength_class]
    demands = _demands(outline, roof, purlins)
    for width in _WIDTHS:
        depths = range(max(width, 80), round(2.2 * width), 20)
        sizes = {
            role: next(((float(width), float(d)) for d in depths if demand.fits((width, d), timber)), None)
            for role, demand in demands.items()
        }
        if all(sizes.values()):
            break
    return {role: size or (float(width), float(depths[-1])) for role, size in sizes.items()}


def _demands(outline: TrussOutline, roof: Roof, purlins: float) -> dict[Role, _Demand]:
    along = 1 / math.cos(outline.slope)
    # Design loads in kN per m of plan.
    weight = 1.35 * roof.covering_weight * along * roof.spacing
    snow = 1.5 * max(_SNOW_SHAPE * roof.ground_snow, roof.upkeep) * roof.spacing
    wind = 1.5 * _pressure_coefficient(outline.slope) * roof.peak_pressure * roof.spacing
    load = weight + snow
    across = weight + max(snow + 0.6 * wind * along**2, 0.5 * snow + wind * along**2)
    moment = max(across * _WITH_WIND, load) * outline.bay**2 / 8
    thrust = load * outline.chord_force
    sway = outline.span / 2 * along if outline.thrusts else 0.0
    web = max(bar.length for bar in outline.bars if bar.role == "webs")
    demands: dict[Role, _Demand] = {
        "rafters": _Demand(thrust * along, moment, outline.bay * along, purlins, sway),
        "ties": _Demand(-thrust, 0.0, max(outline.bay, _longest_free_tie(outline)), 0.0),
        "webs": _Demand(load * outline.web_force, 0.0, web, web, bearing=math.sin(outline.web_angle)),
    }
    return {role: demand for role, demand in demands.items() if any(bar.role == role for bar in outline.bars)}


def _pressure_coefficient(slope: float) -> float:
    """Roughly cpe − cpi on the windward slope, whose pitch is in radians."""
    return 0.3 + min(max(math.degrees(slope) / 75, 0.2), 0.7)


def _longest_free_tie(outline: TrussOutline) -> float:
    points = [point for bar in outline.bars for point in (bar.start, bar.end)]
    longest = 0.0
    for tie in (bar for bar in outline.bars if bar.role == "ties"):
        stations = sorted(math.dist(tie.start, point) for point in points if tie.passes(point))
        longest = max(longest, *(b - a for a, b in pairwise(stations)))
    return longest
