"""The Leicester model of decay rates above ground (Brites et al., Eqs. 6 to 9)."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from solver.language import N_, _
from solver.project.fields import About, Model, Number, Positive
from solver.project.quantity import Uncertain
from solver.resources import data_table

CAVEAT = N_(
    "The Leicester model was calibrated on Australian timber exposed to rain. "
    "Under a sound roof it applies only where water gets in."
)
RATE_COV = 1.07  # what Brites et al. settle on for sheltered timber
HOURS_IN_A_YEAR = 8760


def species_classes() -> dict[str, int]:
    return data_table("leicester")["species"]


def free_face_geometry(side: str) -> float:
    """kg of a rafter's face that touches no other timber."""
    return float(data_table("leicester")["geometry"][side])


class Exposure(Model):
    species: Annotated[str | None, About("Species", help="Sets the durability class.")] = None
    durability_class: Annotated[
        Literal[1, 2, 3, 4] | None,
        About("Durability class", help="Of the heartwood above ground, by AS 5604; 1 is the most durable."),
    ] = None
    wood: Annotated[
        Literal["outer heartwood", "inner heartwood", "sapwood", "treated sapwood"], About("Wood")
    ]
    climate: Annotated[
        Literal["A", "B", "C", "D"] | None, About("Climate zone", help="A is the driest; B is temperate.")
    ] = None
    rain_hours: Annotated[
        Positive | None,
        Field(le=HOURS_IN_A_YEAR),
        About("Rain", "h/year", "How long it rains, or how long the leak runs."),
    ] = None
    thickness: Annotated[
        Number,
        Field(ge=2),
        About("Thickness", "mm", "Timber under 20 mm dries sooner and decays more slowly."),
    ]
    width: Annotated[
        Number, Field(ge=2), About("Width", "mm", "Timber over 50 mm splits as it dries and decays faster.")
    ]
    connector: Annotated[bool, About("A connector in this face", help="Doubles the rate.")] = False
    geometry: Annotated[
        Positive,
        Field(le=10),
        About(
            "Geometry kg",
            help="For a face that touches no other timber: 0.9 on top, 0.45 below, 0.3 at the sides. "
            "For a face in contact, type your own.",
        ),
    ]
    paint: Annotated[
        Number,
        Field(ge=1, le=3.5),
        About("Paint kp", help="1 if unpainted; 1.3 to 3.5 if painted, by the timber's class."),
    ] = 1.0
    cov: Annotated[
        Number, Field(ge=0, le=10), About("CoV of the rate", help="Field tests range from 0.7 to 2.")
    ] = RATE_COV

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.species is None) == (self.durability_class is None):
            raise ValueError(_("give either the 'species' or its 'durability_class'"))
        if self.species is not None and self.species not in species_classes():
            message = _(
                "the species '{species}' is unknown: give its 'durability_class', or choose from {choices}"
            )
            raise ValueError(message.format(species=self.species, choices=", ".join(species_classes())))
        if (self.climate is None) == (self.rain_hours is None):
            raise ValueError(_("give either the 'climate' zone or the 'rain_hours' in a year"))
        return self

    def factors(self) -> dict[str, float]:
        """The factors whose product is the mean rate, by the paper's symbols."""
        table = data_table("leicester")
        durability = self.durability_class or species_classes()[str(self.species)]
        by_rain = 0.03 * math.sqrt(self.rain_hours or 0.0)  # Eq. 8
        return {
            "kwood": table["wood"][self.wood][durability - 1],
            "kt": float(np.interp(self.thickness, table["thickness"]["mm"], table["thickness"]["factor"])),
            "kw": float(np.interp(self.width, table["width"]["mm"], table["width"]["factor"])),
            "kn": table["connector"] if self.connector else 1.0,
            "kg": self.geometry,
            "kp": self.paint,
            "kclimate": table["climate"][self.climate] if self.climate else by_rain,
        }

    def rate(self) -> Uncertain:
        """In mm/year."""
        return Uncertain(dist="lognormal", mean=math.prod(self.factors().values()), cov=self.cov)


def first_exposure(side: str, size: tuple[float, float]) -> Exposure:
    """The case of Brites et al. on a section of this width and depth in mm.

    `side` is a face, or "core": a hollow holds water, as a top face does.
    """
    return Exposure(
        durability_class=3,
        wood="outer heartwood",
        climate="B",
        width=max(size[0], 2.0),
        thickness=max(size[1], 2.0),
        geometry=free_face_geometry("top" if side == "core" else side),
    )


def assumed_rate(exposure: Exposure) -> Uncertain:
    """The model's rate in mm/year, as one to be typed over."""
    mean = float(f"{exposure.rate().mean:.4g}")
    return Uncertain(dist="lognormal", mean=mean, cov=exposure.cov, origin="assumed")
