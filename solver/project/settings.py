"""The years to look at, and the settings of the analysis."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver.language import N_, _
from solver.project.fields import About, Model, Number, Positive, Year
from solver.project.quantity import PositiveQuantity, Uncertain, mean_of

LONGEST_FORECAST = 500  # years
LONGEST_PAST = 2000  # years
HOURS_A_YEAR = 8766.0

_Hours = Annotated[Positive, Field(le=HOURS_A_YEAR)]
_HOURS = N_("For how long the year's largest load of this duration class acts.")


class Timeline(Model):
    built: Annotated[Year, About("Built", "year")]
    assessed: Annotated[Year, About("Assessed", "year", "The first year of the forecast.")]
    until: Annotated[Year, About("Until", "year", "The last year of the forecast.")]
    unchanged_since: Annotated[
        Year | None,
        About(
            "Unchanged since",
            "year",
            "The last change to its timbers, joints or supports, or to loads that are not dated. "
            "Survival counts from then. If empty, since it was built.",
        ),
    ] = None

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if not self.built <= self.assessed <= self.until:
            message = _(
                "built ({built}), assessed ({assessed}) and until ({until}) must follow in that order: "
                "correct the years"
            )
            raise ValueError(message.format(built=self.built, assessed=self.assessed, until=self.until))
        if (since := self.unchanged_since) is not None and not self.built <= since <= self.assessed:
            message = _(
                "unchanged_since ({year}) must lie between built ({built}) and assessed ({assessed}): "
                "correct the year"
            )
            raise ValueError(message.format(year=since, built=self.built, assessed=self.assessed))
        if self.until - self.assessed > LONGEST_FORECAST:
            message = _("the forecast may cover {limit} years at most: lower 'until'")
            raise ValueError(message.format(limit=LONGEST_FORECAST))
        if self.assessed - self.built > LONGEST_PAST:
            message = _("the roof may be {limit} years old at most: correct 'built'")
            raise ValueError(message.format(limit=LONGEST_PAST))
        return self

    @property
    def years(self) -> range:
        return range(self.assessed, self.until + 1)

    @property
    def unchanged_years(self) -> range:
        """Those through which the roof has stood as it is now."""
        return range(self.built if self.unchanged_since is None else self.unchanged_since, self.assessed)


class Creep(Model):
    """Gerhards' damage model. The durations give about the kmod of their classes in EN 1995-1-1."""

    a: Annotated[PositiveQuantity, About("a", "× strength", "The stress that breaks timber in an hour.")] = (
        Uncertain(dist="normal", mean=0.9, sd=0.02)
    )
    b: Annotated[
        Number, Field(ge=0.01, le=0.2), About("b", "× strength", "Its fall for each tenfold duration.")
    ] = 0.0495
    long: Annotated[_Hours, About("Long-term load", "hours a year", _HOURS)] = HOURS_A_YEAR / 2
    medium: Annotated[_Hours, About("Medium-term load", "hours a year", _HOURS)] = 168.0
    short: Annotated[_Hours, About("Short-term load", "hours a year", _HOURS)] = 1.0
    instantaneous: Annotated[_Hours, About("Instantaneous load", "hours a year", _HOURS)] = 0.01

    @model_validator(mode="after")
    def _is_a_share(self) -> Self:
        if mean_of(self.a) > 1.5:
            message = _("a = {value:g} is no share of the strength: give 0.9 for 90 %")
            raise ValueError(message.format(value=mean_of(self.a)))
        return self


class Analysis(Model):
    target: Annotated[
        Number,
        Field(ge=0, le=8),
        About("Target β", "per year", "3.3 is only the level below which an existing house is condemned."),
    ] = 3.3
    service_class: Annotated[
        Literal[1, 2, 3], About("Service class", help="2 for an unheated roof, 3 where timber stays wet.")
    ] = 2
    kmod: Annotated[
        Positive | None,
        Field(le=2),
        About("One kmod for all", help="A research setting. If empty, by service class and load duration."),
    ] = None
    model_uncertainty: Annotated[
        PositiveQuantity, About("Model uncertainty", "× strength", "One draw for the whole structure.")
    ] = 1.0
    eccentricity: Annotated[bool, About("Eccentricity", help="One-sided decay moves the centroid.")] = True
    survival: Annotated[bool, About("Survival", help="Credit the roof with having stood until now.")] = True
    self_weight: Annotated[bool, About("Self weight", help="Of the members as they were built.")] = True
    shear_deformation: Annotated[bool, About("Shear deformation", help="With G = E/16 for timber.")] = False
    second_order: Annotated[
        bool, About("Second order", help="Axial forces act on the swayed and bowed frame. Slower.")
    ] = False
    no_wind: Annotated[
        str | None,
        Field(max_length=300),
        About("No wind, because", help="If wind is left out on purpose. It is then listed as an assumption."),
    ] = None
    decay_correlation: Annotated[
        Number,
        Field(ge=0, le=0.95),
        About(
            "Rot together",
            help="The correlation of the rates on the faces of a zone and of zones that touch. "
            "0: each face rots by itself, and cutting a zone in two changes the result.",
        ),
    ] = 0.0
    lag_follows_rate: Annotated[
        bool, About("Fast rot starts sooner", help="An uncertain lag follows each sample's own rate.")
    ] = False
    density_correlation: Annotated[
        Number,
        Field(ge=0, le=0.6),
        About(
            "Density tells",
            help="Its correlation with bending strength: 0.37 in real spruce, 0.6 by the JCSS. "
            "Those with the other properties follow in proportion.",
        ),
    ] = 0.6
    creep: Annotated[
        Creep | None, About("Creep rupture", help="Gerhards' damage model, in place of kmod.")
    ] = None

    @model_validator(mode="after")
    def _counts_duration_once(self) -> Self:
        if self.creep is not None and self.kmod is not None:
            raise ValueError(_("'kmod' and 'creep' both allow for load duration: keep one"))
        return self
