"""The wind's peak pressure, and its net pressure on a building's roof and walls, by EN 1991-1-4."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from solver.errors import Notice
from solver.language import N_, _, listed
from solver.project.annexes import climate
from solver.project.geometry import members_by_node, points_of
from solver.project.model import Project
from solver.project.roof import Roof
from solver.resources import data_table
from solver.structure.notices import assumption, unchecked, warning
from solver.structure.roof_loads.bands import (
    Band,
    Bands,
    Step,
    UprightFace,
    drag,
    faces_of,
    on_face,
    per_truss,
    signed,
)
from solver.structure.roof_loads.canopy import canopy_cases, canopy_notices
from solver.structure.roof_loads.outermost import outermost
from solver.structure.roof_loads.outline import ROOF
from solver.structure.roof_loads.zones import WAYS, Pressures

INTERNAL_PRESSURES = (-0.3, 0.2)  # cpi where the openings are unknown, 7.2.9
DOMINANT = 0.9  # cpi over the cpe of a face with three times the openings of the rest
SIDE_WALL = {"A": -1.2, "B": -0.8, "C": -0.5}  # to e/5, to e, and beyond
OUTER_PART = 0.2  # of the roof's width; a post within it stands under the eaves
_BUILDINGS = {
    "none": N_("a closed building"),
    "left": N_("a building that is open on the left"),
    "right": N_("a building that is open on the right"),
    "gable": N_("a building with an open gable"),
}


@dataclass(frozen=True)
class Wind(Pressures):
    """Its bands are net coefficients, positive towards the roof or the wall."""

    project: Project

    @cached_property
    def faces(self) -> list[UprightFace]:
        return list(faces_of(self.project, self.roof, self.outline))

    @property
    def drops_cases(self) -> bool:
        """With walls, posts or more slopes, a case whose forces lie between others' may still govern."""
        is_asked = self.roof.wind_cases == "outermost" and self.roof.open_sides != "all"
        return is_asked and self.outline.is_plain and not self.faces

    def steps(self) -> tuple[float, list[Step]]:
        """The peak pressure in kN/m², and its derivation."""
        roof = self.roof
        steps = [Step(*line) for line in climate.pressure_lines(self.project)] or _pressure_steps(roof)
        peak = steps[-1].value
        if roof.open_sides == "all":
            return peak, [*steps, per_truss(peak, roof.spacing, _("times cf"))]
        e = f"min({roof.length:g}, 2 × {roof.height:g})" if roof.length else f"2 × {roof.height:g}"
        edge = Step(_("Edge zone e/10"), f"{e}/10", self.edge, "m", _("Figures 7.6 to 7.8"))
        return peak, [*steps, edge, per_truss(peak, roof.spacing, _("times cpe − cpi"))]

    def cases(self) -> dict[str, Bands]:
        roof, faces, cases = self.roof, self.faces, {}
        if roof.open_sides == "all":
            return dict(canopy_cases(roof, self.outline, faces))
        for way, name, bands in self.external_cases():
            outside = (*bands, *(self._on_face(face, way) for face in faces if not face.is_free))
            drags = [drag(face, way) for face in faces if face.is_free and way]
            for cpi, basis in self._internal(way):
                title = f"{name}, cpi {cpi:+.2g}".replace("cpi -", "cpi −")
                cases[title] = (*(_net(band, cpi, basis) for band in outside), *drags)
        return outermost(cases, self.outline) if self.drops_cases else cases

    def notices(self) -> Iterator[Notice]:
        roof, outline = self.roof, self.outline
        upright = [face.name for face in self.faces]
        parts = listed([_("the roof"), *upright], quoted=False, most=8) if upright else _("the roof alone")
        if roof.open_sides == "all":
            yield assumption(N_("Wind acts on {parts}, of a barn without walls."), ROOF, parts=parts)
            yield from canopy_notices(outline)
        else:
            near = _(
                "near a gable, and all its strip takes the zones F and G there, which is on the safe side"
            )
            place = near if roof.near_gable else _("away from the gables")
            message = N_("Wind acts on {parts}, of {building}; the truss stands {place}.")
            yield assumption(message, ROOF, parts=parts, building=_(_BUILDINGS[roof.open_sides]), place=place)
            if roof.open_sides != "none":
                yield assumption(N_("Unconfirmed: cpi is 0.9 times the cpe of the open side."), ROOF)
            if not self.is_tabulated:
                message = N_(
                    "Unconfirmed: no one table has the wind on this shape. Each slope takes the zones of its "
                    "own pitch, one beyond 75° those of a wall, and no span shelters another."
                )
                yield assumption(message, ROOF)
        if any(face.edges for face in self.faces):
            message = N_(
                "The wind on a step acts at its top and its foot: it does not bend the posts between them."
            )
            yield unchecked(message, ROOF)
        if legs := self._legs():
            message = N_(
                "No wind acts on {names}, under the eaves. On the Loads page, give each the role 'wall' if "
                "it carries cladding, 'post' if it stands free, or 'bare' if a wall shelters it."
            )
            yield warning(message, ROOF, *(("members", name) for name in legs), names=listed(legs))

    def _on_face(self, face: UprightFace, way: int) -> Band:
        if way:
            step = self.on_wall(face.inwards == way)
            return on_face(face, step.value, "D" if face.inwards == way else "E", step)
        zone = "A" if self.roof.near_gable else "B"
        quantity = _("cpe {zone}, side wall", zone=zone)
        step = Step(quantity, _("along the wind"), SIDE_WALL[zone], "", "Table 7.1")
        return on_face(face, step.value, zone, step)

    def _internal(self, way: int) -> Iterator[tuple[float, tuple[Step, ...]]]:
        """Each cpi with its working. An open side lets in the pressure that its wall would have had."""
        roof, width = self.roof, self.outline.width
        if roof.open_sides == "none":
            yield from ((cpi, ()) for cpi in INTERNAL_PRESSURES)
            return
        length = roof.length or 2 * roof.height
        if roof.open_sides == "gable":
            head_on = [self.on_wall(is_windward, length) for is_windward in (True, False)]
            outside = [_side_wall(width, 10 * self.edge)] if way else head_on
        elif way:
            outside = [self.on_wall(WAYS[roof.open_sides] == way)]
        else:
            outside = [_side_wall(length, min(width, 2 * roof.height))]
        for step in outside:
            cpi, working = DOMINANT * step.value, f"{DOMINANT:g} × {signed(step.value)}"
            yield cpi, (step, Step(_("cpi behind the open side"), working, cpi, "", "7.2.9"))

    def _legs(self) -> list[str]:
        """Steep members without a role that stand alone on a support, near an edge of the roof."""
        project, outline, legs = self.project, self.outline, []
        meeting = members_by_node(project)
        for name in project.members.keys() - self.roof.roles.keys() - set(outline.members):
            (x0, y0), *_inner, (x1, y1) = points_of(project, name)
            foot = project.members[name].nodes[-(y1 < y0)]
            is_outer = min(x0 - outline.left, outline.right - x0) < OUTER_PART * outline.width
            is_steep = abs(y1 - y0) > max(3 * abs(x1 - x0), 1)
            if foot in project.supports and meeting[foot] == {name} and is_outer and is_steep:
                legs.append(name)
        return sorted(legs)


def _pressure_steps(roof: Roof) -> list[Step]:
    """The last is the peak velocity pressure at the ridge."""
    terrain = data_table("wind")["terrain"][roof.terrain]
    z0, z, co = terrain["z0"], max(roof.height, terrain["zmin"]), roof.orography
    kr = 0.19 * (z0 / 0.05) ** 0.07
    cr = kr * math.log(z / z0)
    vm = cr * co * roof.wind_speed
    turbulence = 1 / (co * math.log(z / z0))
    peak = f"(1 + 7 × {turbulence:.4f}) × ½ × 1.25 × {vm:.2f}²"
    return [
        Step(_("Terrain factor kr"), f"0.19 × ({z0:g}/0.05)^0.07", kr, "", "EN 1991-1-4 (4.5)"),
        Step(_("Roughness cr"), f"kr·ln(z/z0) = {kr:.4f} × ln({z:g}/{z0:g})", cr, "", "(4.4)"),
        Step(_("Mean speed vm"), f"cr·co·vb = {cr:.4f} × {co:g} × {roof.wind_speed:g}", vm, "m/s", "(4.3)"),
        Step(_("Turbulence Iv"), f"1/({co:g} × ln({z:g}/{z0:g}))", turbulence, "", "(4.7)"),
        Step(_("Peak pressure qp"), peak, roof.peak_pressure, "kN/m²", "(4.8)"),
    ]


def _net(band: Band, cpi: float, basis: tuple[Step, ...]) -> Band:
    working = f"{band.label}: ({signed(band.factor)} {'+' if cpi < 0 else '−'} {signed(abs(cpi))})"
    return replace(band, factor=round(band.factor - cpi, 12), label=working, basis=band.basis + basis)


def _side_wall(depth: float, e: float) -> Step:
    """The mean cpe of a wall that runs `depth` m along the wind."""
    widths = min(e / 5, depth), min(e, depth) - min(e / 5, depth), max(depth - e, 0.0)
    parts = [(cpe, width) for cpe, width in zip(SIDE_WALL.values(), widths, strict=True) if width]
    working = " + ".join(f"{-cpe:g} × {width:.2f}" for cpe, width in parts)
    mean = sum(cpe * width for cpe, width in parts) / depth
    return Step(_("Mean cpe, side wall"), f"−({working})/{depth:.2f}", mean, "", "Table 7.1")
