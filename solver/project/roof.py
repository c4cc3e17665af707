"""The roof and its site, from which the loads on one truss are worked out."""

import math
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from solver.language import N_, _, listed
from solver.project.actions import Since, Until, check_period, in_period
from solver.project.fields import About, Either, Model, Name, NonNegative, Number, Positive, Sourced
from solver.resources import data_table

Terrain = Literal["0", "I", "II", "III", "IV"]
SiteTerrain = Annotated[
    Terrain, About("Terrain", help="0 sea, I lakes, II open country, III villages or forest, IV city.")
]
Category = Literal["A", "B", "C", "D", "E"]
AtticUse = Annotated[Category, About("Attic use", help="A home, B office, C assembly, E storage.")]

TERRAINS: dict[Terrain, str] = {
    "0": N_("0: sea"),
    "I": N_("I: lakes, plains"),
    "II": N_("II: open country"),
    "III": N_("III: villages, forest"),
    "IV": N_("IV: city"),
}
AIR_DENSITY = 1.25  # kg/m³
WHOLE_COVERING = "covering"  # the name of the one layer, where the covering is a number


def _at_most(limit: float, unit: str) -> AfterValidator:
    def check(value: float) -> float:
        if value > limit:
            message = _("{value:g} is beyond {limit:g}: give it in {unit}")
            raise ValueError(message.format(value=value, limit=limit, unit=_(unit)))
        return value

    return AfterValidator(check)


_AreaLoad = Annotated[NonNegative, _at_most(15, N_("kN/m², where 100 kg/m² is 0.98"))]
_Cov = Annotated[NonNegative, _at_most(1.5, N_("parts of 1, such as 0.25 for 25 %"))]
_Factor = Annotated[Positive, Field(le=2)]
_Height = Annotated[Positive, _at_most(200, "m")]
_Covering = Either[_AreaLoad, dict[Name, _AreaLoad]]
_Purlins = Annotated[tuple[Annotated[Number, Field(ge=0, le=100)], ...], Field(min_length=1, max_length=50)]


class Period(Model):
    """The years in which a load is there: from the start of `since` to the start of `until`."""

    since: Since = None
    until: Until = None

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        check_period(self.since, self.until)
        return self

    def holds(self, year: int) -> bool:
        return in_period(year, self.since, self.until)

    @property
    def wording(self) -> str:
        """Such as "since 1990"; empty for always. It is part of an action's name, so it stays English."""
        if self.since is None:
            return "" if self.until is None else f"until {self.until}"
        return f"since {self.since}" if self.until is None else f"from {self.since} until {self.until}"


class Parapet(Model):
    """A wall that stands above the roof, along the eaves or across a gable."""

    side: Annotated[Literal["left", "right", "first gable", "last gable"], About("Side")]
    height: Annotated[_Height, About("Height", "m", "Above the roof that meets it.")]
    distance: Annotated[
        NonNegative,
        _at_most(1000, "m"),
        About(
            "Distance", "m", "At a gable, from this truss; a whole roof sets it. Else from the roof's edge."
        ),
    ] = 0.0

    @property
    def is_at_gable(self) -> bool:
        return self.side.endswith("gable")


class TallerBuilding(Parapet):
    """Such as a tower, or the nave above an aisle."""

    width: Annotated[Positive, _at_most(1000, "m"), About("Its width b1", "m", "Away from this roof.")]
    shedding: Annotated[
        NonNegative,
        _at_most(200, "m"),
        About(
            "Shedding slope", "m", "The plan width of its slope above 15° that falls this way. 0 for none."
        ),
    ]


class Roof(Sourced):
    """The first five suffice. A load of 0 makes no action."""

    spacing: Annotated[
        Positive, _at_most(30, "m"), About("Truss spacing", "m", "The width of roof that this truss carries.")
    ]
    covering: Annotated[
        _Covering, About("Covering", "kN/m²", "Per area of slope, with battens, common rafters and purlins.")
    ]
    ground_snow: Annotated[
        NonNegative,
        _at_most(30, "kN/m²"),
        About("Ground snow sk", "kN/m²", "From the national annex, at the site's altitude. 0 for none."),
    ]
    wind_speed: Annotated[
        NonNegative,
        _at_most(60, "m/s"),
        About("Wind speed vb", "m/s", "The basic velocity of the national annex. 0 for none."),
    ]
    height: Annotated[_Height, About("Ridge height", "m", "Above the ground.")]
    terrain: SiteTerrain = "II"
    applied: Annotated[
        Literal["along rafters", "at nodes", "at purlins"],
        About("Loads act", help="At nodes: a purlin lies on each node of the rafters."),
    ] = "along rafters"
    purlins: Annotated[
        _Purlins, About("Purlins", "%", "Places on each slope: 0 is the wall plate, 100 the ridge.")
    ] = (0.0, 50.0, 100.0)
    purlin_nodes: Annotated[
        tuple[Name, ...],
        About(
            "Purlins on nodes", help="On their slopes, these and the eaves take the loads.", refers="nodes"
        ),
    ] = ()
    ceiling: Annotated[_AreaLoad, About("Ceiling", "kN/m²", "With the attic's floor, per plan area.")] = 0.0
    attic: Annotated[_AreaLoad, About("Attic load qk", "kN/m²", "People and stores on the attic floor.")] = (
        0.0
    )
    attic_category: AtticUse = "A"
    upkeep: Annotated[_AreaLoad, About("Upkeep qk", "kN/m²", "Category H, per plan area.")] = 0.4
    upkeep_point: Annotated[
        NonNegative, _at_most(15, "kN"), About("Upkeep Qk", "kN", "One person, in place of qk.")
    ] = 1.0
    exposure: Annotated[_Factor, About("Exposure Ce", help="0.8 windswept, 1.2 sheltered.")] = 1.0
    thermal: Annotated[_Factor, About("Thermal Ct", help="Below 1 only if the roof loses much heat.")] = 1.0
    snow_held: Annotated[bool, About("Snow guards", help="Guards or a parapet keep snow from sliding.")] = (
        False
    )
    snow_duration: Annotated[
        Literal["long", "medium", "short"],
        About("Snow duration", help="Medium gives way to the Site page's."),
    ] = "medium"
    parapets: Annotated[tuple[Parapet, ...], Field(max_length=8), About("Parapets")] = ()
    taller_buildings: Annotated[
        tuple[TallerBuilding, ...], Field(max_length=8), About("Towers and taller buildings")
    ] = ()
    open_sides: Annotated[
        Literal["none", "left", "right", "gable", "all"],
        About("Open sides", help="One side without a wall, as a cart shed has; or all, as a Dutch barn."),
    ] = "none"
    blockage: Annotated[
        Number,
        Field(ge=0, le=1),
        About("Blockage φ", help="How full the open barn gets: 1 is up to the eaves."),
    ] = 1.0
    length: Annotated[
        Positive | None,
        About("Building length", "m", "Along the ridge. If empty, at least twice the height."),
    ] = None
    orography: Annotated[
        Number, Field(ge=1, le=2), About("Orography co", help="Above 1 on a hill or a cliff.")
    ] = 1.0
    near_gable: Annotated[bool, About("Near a gable", help="The truss stands in the corner zones F.")] = False
    wind_cases: Annotated[
        Literal["outermost", "all"],
        About("Wind cases", help="Outermost: leaves out those that lie between others, to be quicker."),
    ] = "outermost"
    wind_duration: Annotated[
        Literal["short", "instantaneous"], About("Wind duration", help="Short gives way to the Site page's.")
    ] = "short"
    permanent_cov: Annotated[_Cov, About("CoV of weights", help="Of the covering and the ceiling.")] = 0.1
    snow_cov: Annotated[_Cov, About("CoV of snow", help="Of the year's largest ground load.")] = 0.6
    wind_cov: Annotated[_Cov, About("CoV of wind", help="Of the year's largest pressure, not speed.")] = 0.35
    imposed_cov: Annotated[
        _Cov, About("CoV of imposed", help="Of the year's largest attic or upkeep load.")
    ] = 0.4
    roles: Annotated[
        dict[Name, Literal["ceiling", "bare", "wall", "post"]],
        About(
            "Roles", help="Members that carry the ceiling or a wall, or that stand free.", refers="members"
        ),
    ] = {}
    layer_years: Annotated[
        dict[Name, Period], About("Years of the layer", help="For a layer that was added or taken off.")
    ] = {}
    ceiling_years: Annotated[Period, About("Years of the ceiling")] = Period()
    attic_years: Annotated[Period, About("Years of the attic load")] = Period()

    @model_validator(mode="after")
    def _dates_its_own_layers(self) -> Self:
        for name in self.layer_years:
            if name not in self.layers:
                message = _(
                    "'layer_years' dates the layer '{name}', which the covering lacks: choose from {names}"
                )
                raise ValueError(message.format(name=name, names=listed(self.layers, most=None)))
        return self

    @property
    def layers(self) -> dict[str, float]:
        return self.covering if isinstance(self.covering, dict) else {WHOLE_COVERING: self.covering}

    @property
    def peak_pressure(self) -> float:
        """qp at the ridge in kN/m², by EN 1991-1-4 (4.8)."""
        terrain = data_table("wind")["terrain"][self.terrain]
        profile = self.orography * math.log(max(self.height, terrain["zmin"]) / terrain["z0"])
        mean = 0.19 * (terrain["z0"] / 0.05) ** 0.07 * profile * self.wind_speed
        return float((1 + 7 / profile) * AIR_DENSITY / 2 * mean**2 / 1000)

    @property
    def covering_weight(self) -> float:
        """Of all layers, whatever their years."""
        return sum(self.layers.values())

    def between_gables(self, first: float, last: float) -> "Roof":
        """For a truss whose strip of roof has its middle so many m from the two gables."""
        distances = {"first gable": first, "last gable": last}
        moved = {
            key: tuple(
                one.model_copy(update={"distance": distances.get(one.side, one.distance)})
                for one in getattr(self, key)
            )
            for key in ("parapets", "taller_buildings")
        }
        return self.model_copy(update=moved)

    def layers_by_period(self) -> dict[Period, dict[str, float]]:
        """The layers that came and went together, in kN/m²."""
        groups: dict[Period, dict[str, float]] = {}
        for name, load in self.layers.items():
            groups.setdefault(self.layer_years.get(name, Period()), {})[name] = load
        return groups


def coverings() -> dict[str, float]:
    """Typical layers of a roof, in kN/m² of slope. A project keeps its own copy of those it uses."""
    return dict(data_table("coverings"))
