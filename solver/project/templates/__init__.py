"""Trusses that are ready to run, from a span and a pitch."""

import math
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from solver.language import _, suggestion
from solver.project.building import FORECAST, node_name
from solver.project.design import Building, Work
from solver.project.draft import tidy
from solver.project.fields import About, Model, Number, Year
from solver.project.materials import Material
from solver.project.messages import parse, parse_attributes
from solver.project.model import TOLERANCE, Point, Project
from solver.project.new import new_project
from solver.project.roof import Roof, SiteTerrain
from solver.project.templates.shapes import SHAPES, Bar, Gable, Role, Shape, TrussOutline
from solver.project.templates.sizing import Size, proposed_sizes

WALLS = 5.0  # m, as the help of `height` says

# The fields that the loads come from, as the project's note names them.
_SITE = {"spacing": "truss spacing", "roof": "roof weight", "snow": "ground snow", "wind": "wind speed"}
_SITE |= {"terrain": "terrain", "height": "ridge height"}

_Side = Annotated[Number, Field(ge=20, le=2000)]


class Timber(Model):
    width: Annotated[_Side, About("Width", "mm")]
    depth: Annotated[_Side, About("Depth", "mm")]


class Template(Model):
    """What is left empty is chosen to suit the truss."""

    truss: Annotated[str, About("Truss")]
    span: Annotated[Number | None, About("Span", "m")] = None
    pitch: Annotated[Number | None, About("Pitch", "°", "Of a flat truss, the angle of its diagonals.")] = (
        None
    )
    panels: Annotated[Literal[4, 6, 8, 10, 12] | None, About("Panels")] = None
    spacing: Annotated[
        Number | None, Field(ge=0.3, le=8), About("Truss spacing", "m", "From one truss to the next.")
    ] = None
    purlins: Annotated[
        Number,
        Field(ge=0.2, le=10),
        About("Purlin spacing", "m", "The rafters' buckling length out of the plane."),
    ] = 1.5
    roof: Annotated[
        Number,
        Field(gt=0, le=10),
        About("Roof weight", "kN/m²", "Covering, battens and purlins, per area of slope."),
    ] = 0.8
    snow: Annotated[
        Number, Field(ge=0, le=15), About("Ground snow", "kN/m²", "The characteristic value, sk.")
    ] = 1.0
    wind: Annotated[
        Number, Field(ge=0, le=60), About("Wind speed", "m/s", "The basic velocity, vb. 0 for none.")
    ] = 24.0
    terrain: SiteTerrain = "III"
    height: Annotated[
        Number | None,
        Field(gt=0, le=200),
        About("Ridge height", "m", "Above the ground. If empty, on walls of 5 m."),
    ] = None
    strength_class: Annotated[str, Field(alias="class"), About("Strength class")] = "C24"
    built: Annotated[Year | None, About("Built", "year", "If empty, this year.")] = None
    building: Annotated[Building | None, About("Building", help="With the work, it sets the target β.")] = (
        None
    )
    work: Annotated[Work | None, About("Work", help="With the building, it sets the target β.")] = None
    rafters: Annotated[Timber | None, About("Own section for the rafters")] = None
    ties: Annotated[Timber | None, About("Own section for the ties")] = None
    webs: Annotated[Timber | None, About("Own section for posts and struts")] = None

    @model_validator(mode="after")
    def _suits_its_truss(self) -> Self:
        if self.truss not in SHAPES:
            message = _("there is no template '{truss}'{hint}: choose from {choices}")
            hint = suggestion(self.truss, SHAPES)
            raise ValueError(message.format(truss=self.truss, hint=hint, choices=", ".join(SHAPES)))
        shape = self.shape
        for name, value, (low, _usual, high), unit in (
            (_("span"), self.span, shape.spans, " m"),
            (_("pitch"), self.pitch, shape.pitches, "°"),
        ):
            if value is not None and not low <= value <= high:
                message = _(
                    "the {truss} template takes a {name} from {low:g} to {high:g}{unit}, not "
                    "{value:g}{unit}: correct it, or choose another template"
                ).format(truss=self.truss, name=name, low=low, high=high, unit=unit, value=value)
                raise ValueError(message)
        if self.panels and not shape.panels:
            message = _("the {truss} template has no panels to choose: leave them out")
            raise ValueError(message.format(truss=self.truss))
        if self.built is not None and self.built > date.today().year:
            message = _("the year {built} is still to come: give the year in which it was built")
            raise ValueError(message.format(built=self.built))
        return self

    @property
    def shape(self) -> Shape:
        return SHAPES[self.truss]

    def usual(self) -> dict[str, float]:
        """The values that stand for empty fields."""
        shape = self.shape
        usual = {"span": shape.spans[1], "pitch": shape.pitches[1], "spacing": shape.spacing}
        return usual | {"panels": shape.panels, "built": date.today().year}

    def value(self, name: str) -> Any:
        return self.usual()[name] if getattr(self, name) is None else getattr(self, name)

    def usual_height(self) -> float:
        return round(WALLS + self.outline().rise, 1)

    def site(self) -> Roof:
        """What the loads are worked out from. Only what was left at its usual value is called assumed."""
        usual = [words for key, words in _SITE.items() if self._is_usual(key)]
        is_typed = len(usual) < len(_SITE)
        note = f"Left at the usual values, and so assumed: {', '.join(usual)}."
        return Roof(
            spacing=self.value("spacing"),
            covering=self.roof,
            ground_snow=self.snow,
            snow_held=True,
            wind_speed=self.wind,
            terrain=self.terrain,
            height=self.height or self.usual_height(),
            origin=None if is_typed else "assumed",
            note=note if is_typed and usual else "",
        )

    def _is_usual(self, key: str) -> bool:
        return bool(getattr(self, key) == Template.model_fields[key].default)

    def outline(self) -> TrussOutline:
        span, pitch, panels = map(self.value, ("span", "pitch", "panels"))
        return self.shape.draw(Gable(span, math.radians(pitch), panels))

    def sizes(self) -> dict[Role, Size]:
        """Width and depth in mm: as typed, or else proposed."""
        outline = self.outline()
        parse(Material, {"class": self.strength_class})
        proposed = proposed_sizes(outline, self.site(), self.purlins, self.strength_class)
        typed = {role: timber for role in proposed if (timber := getattr(self, role))}
        return proposed | {role: (timber.width, timber.depth) for role, timber in typed.items()}

    def project(self) -> Project:
        outline, sizes, year = self.outline(), self.sizes(), date.today().year
        nodes = _named_nodes(outline.bars)
        grade_origin = "assumed" if self._is_usual("strength_class") else None
        left, right = (next(n for n, at in nodes.items() if at == tidy((x, 0))) for x in (0, outline.span))
        data = {
            "title": f"{self.shape.title}, {outline.span:g} m",
            "nodes": nodes,
            "supports": {left: {"fix": ["x", "y"]}, right: {"fix": ["x", "y"] if outline.thrusts else ["y"]}},
            "materials": {self.strength_class: {"class": self.strength_class, "origin": grade_origin}},
            "sections": {
                role: {"width": width, "depth": depth, "origin": None if getattr(self, role) else "assumed"}
                for role, (width, depth) in sizes.items()
            },
            "members": {bar.name: self._member(bar, nodes, outline.thrusts) for bar in outline.bars},
            "roof": self.site(),
            "timeline": {"built": self.value("built"), "assessed": year, "until": year + FORECAST},
        }
        return parse(Project, new_project(self.building, self.work).as_json() | data)

    def _member(self, bar: Bar, nodes: dict[str, Point], sways: bool) -> dict[str, Any]:
        passed = [name for name, point in nodes.items() if bar.passes(point)]
        unheld = min(self.purlins, bar.length) if bar.role == "rafters" else bar.length
        # A collar moves sideways with the rafters, so it does not shorten their buckling length.
        in_plane = round(bar.length, 3) if sways and bar.role == "rafters" else None
        return {
            "nodes": sorted(passed, key=lambda name: math.dist(bar.start, nodes[name])),
            "section": bar.role,
            "material": self.strength_class,
            "buckling": {"in_plane": in_plane, "out_of_plane": round(unheld, 3)},
        }


def from_template(truss: str, **choices: Any) -> Project:
    """A project from one of `SHAPES`. The choices are the fields of `Template`."""
    return parse_attributes(Template, {"truss": truss} | choices).project()


def _named_nodes(bars: list[Bar]) -> dict[str, Point]:
    """Lettered from left to right, the lowest row first."""
    ends = {tidy(point) for bar in bars for point in (bar.start, bar.end)}
    nodes: dict[str, Point] = {}
    for point in sorted(ends, key=lambda point: (point[1] > 0, point)):
        if all(math.dist(point, other) > TOLERANCE for other in nodes.values()):
            nodes[node_name(nodes)] = point
    return nodes
