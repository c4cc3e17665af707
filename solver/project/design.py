"""The choices behind the Eurocode check. Every default is the recommended value; an annex replaces it."""

from collections.abc import Callable
from functools import cache, reduce
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Discriminator,
    Field,
    SerializationInfo,
    Tag,
    model_serializer,
    model_validator,
)

from solver.language import _, suggestion
from solver.project.annexes.annex import STANDS_IN, Annex, Found, allowances, annex_of, values_at
from solver.project.fields import About, Either, Model, Name, Number, PartialFactor, Positive

LONGEST_LIFE = 10_000  # years
HIGH_GROUND = 1000.0  # m; above it snow has other ψ, EN 1990 Table A1.1
# A site's names, and the part of an annex that has them.
ZONED = {"snow_zone": "ground_snow", "wind_zone": "wind_speed", "terrain": "exposure"}
_NOT_NATIONAL = ("kdef", "failure_mode", "target")

ReliabilityClass = Literal["RC1", "RC2", "RC3"]

_Share = Annotated[Number, Field(ge=0, le=1)]
_Reduction = Annotated[Number, Field(gt=0, le=1)]
_Ratio = Annotated[Number, Field(ge=10, le=5000)]
_Beta = Annotated[Number, Field(ge=0, le=8)]
_CrackRule = Literal["by strength", "by depth", "kv"]  # Germany's, France's, and the 2025 edition's
_BY_TYPE = Discriminator(lambda value: "(rule)" if isinstance(value, str) else "(number)")
_Years = Annotated[Number, Field(ge=1, le=LONGEST_LIFE)]


class ActionFactors(Model):
    """EN 1990 Table A1.2(B)."""

    gamma_g: Annotated[PartialFactor, About("γG, unfavourable")] = 1.35
    gamma_g_inf: Annotated[_Reduction, About("γG, favourable")] = 1.0
    gamma_q: Annotated[PartialFactor, About("γQ")] = 1.5
    xi: Annotated[_Reduction, About("ξ", help="On unfavourable permanent actions in (6.10b).")] = 0.85
    gamma_g2: Annotated[
        PartialFactor | None,
        About("γG2, unfavourable", help="On all weights but the members’ own. If empty, γG."),
    ] = None
    gamma_g2_inf: Annotated[_Reduction | None, About("γG2, favourable", help="If empty, γG.")] = None
    gamma_wind: Annotated[PartialFactor | None, About("γQ of wind", help="If empty, γQ.")] = None


class MaterialFactors(Model):
    """EN 1995-1-1 Table 2.3 and EN 1993-1-1 6.1."""

    solid: Annotated[PartialFactor, About("Solid timber")] = 1.3
    glulam: Annotated[PartialFactor, About("Glulam")] = 1.25
    joints: Annotated[PartialFactor, About("Joints")] = 1.3
    steel: Annotated[PartialFactor, About("Steel", help="γM0 and γM1.")] = 1.0


class CombinationFactors(Model):
    """EN 1990 Table A1.1. Category H, roof upkeep, acts by itself and has none."""

    snow_0: Annotated[_Share, About("Snow ψ0", help="0.7 above 1000 m and in the Nordic countries.")] = 0.5
    snow_2: Annotated[_Share, About("Snow ψ2", help="0.2 above 1000 m and in the Nordic countries.")] = 0.0
    wind_0: Annotated[_Share, About("Wind ψ0")] = 0.6
    wind_2: Annotated[_Share, About("Wind ψ2")] = 0.0
    homes_0: Annotated[_Share, About("Imposed A, B ψ0", help="Homes and offices.")] = 0.7
    homes_2: Annotated[_Share, About("Imposed A, B ψ2")] = 0.3
    crowds_0: Annotated[_Share, About("Imposed C, D ψ0", help="Assembly and shops.")] = 0.7
    crowds_2: Annotated[_Share, About("Imposed C, D ψ2")] = 0.6
    storage_0: Annotated[_Share, About("Imposed E ψ0", help="Storage.")] = 1.0
    storage_2: Annotated[_Share, About("Imposed E ψ2")] = 0.8


class Deflection(Model):
    """The defaults are the most lenient of EN 1995-1-1 Table 7.2 for a roof without precamber."""

    instantaneous: Annotated[_Ratio, About("At once, L over", help="The limit is the span over this.")] = (
        300.0
    )
    final: Annotated[_Ratio, About("Final, L over", help="The same, with creep.")] = 250.0
    lasting: Annotated[
        _Ratio | None, About("Lasting, L over", help="With creep, under the quasi-permanent loads alone.")
    ] = None
    variable_only: Annotated[
        bool, About("At once: variable loads only", help="The first limit leaves out the weights’ share.")
    ] = False
    kdef: Annotated[
        Number | None, Field(ge=0, le=5), About("kdef", help="If empty, by the service class.")
    ] = None
    failure_mode: Annotated[
        bool, About("Find its β", help="Treat the limit with creep as a failure mode with its own target.")
    ] = False
    target: Annotated[
        _Beta, About("Target β", "per year", "EN 1990 has 2.9 for irreversible serviceability limits.")
    ] = 2.9


class Life(Model):
    """A service life to which the factors of the check are adjusted."""

    years: Annotated[_Years, About("Life", "years", "The design life, or what remains of it.")] = 50.0
    basis: Annotated[
        Literal["class", "target"],
        About("Adjust to", help="A reliability class as Gwóźdź does, or the project's own target."),
    ] = "class"
    reliability_class: Annotated[ReliabilityClass, Field(alias="class"), About("Reliability class")] = "RC2"
    snow_cov: Annotated[
        Number, Field(gt=0, le=2), About("CoV of snow", help="Of the yearly maximum on the ground.")
    ] = 0.6
    strength_cov: Annotated[
        Number | None,
        Field(gt=0, le=1),
        About("CoV of strength", help="As measured. If empty, the one that the code's γM stands for."),
    ] = None
    permanent_cov: Annotated[
        Number, Field(gt=0, le=1), About("CoV of permanent load", help="The code's γG stands for 0.10.")
    ] = 0.1
    k_r: Annotated[bool, About("K_R on γM", help="Gwóźdź's proposal; EN 1990 has K_FI alone.")] = True
    k_fi_on_permanent: Annotated[
        bool, About("K_FI on γG too", help="As EN 1990 has it; Gwóźdź puts it on γQ alone.")
    ] = False
    rounded: Annotated[bool, About("Round as the paper does", help="η to 0.01, and K_R to 0.1.")] = False


Building = Literal["farm", "house", "public"]
Work = Literal["kept", "altered", "new"]


class Target(Model):
    """A target as its source states it. `analysis.target` holds its annual equivalent."""

    beta: Annotated[_Beta, About("β")]
    years: Annotated[_Years, About("Reference period", "years")] = 1.0
    source: Annotated[str, Field(max_length=300), About("Source")] = "typed"
    building: Annotated[Building | None, About("Building", help="The answer that chose the target.")] = None
    work: Annotated[Work | None, About("Work", help="The answer that chose the target.")] = None


class Durations(Model):
    """For actions that give none. The defaults are the longer ones of EN 1995-1-1 Table 2.2."""

    snow: Annotated[Literal["long", "medium", "short"], About("Snow duration")] = "medium"
    wind: Annotated[
        Literal["short", "short/instantaneous", "instantaneous"],
        About("Wind duration", help="Short/instantaneous: the check takes the mean of the two kmod."),
    ] = "short"


class SnowRules(Model):
    """EN 1991-1-3 5.3."""

    shape: Annotated[Number, Field(ge=0.5, le=2), About("Snow μ1", help="On a slope of up to 30°.")] = 0.8
    drift: Annotated[
        Literal["half", "bare"],
        About("Drifted slope", help="Half: Figure 5.3. Bare: one slope has up to 1.2, and the other none."),
    ] = "half"
    exceptional_drifts: Annotated[bool, About("Drifts by Annex B", help="As accidental loads.")] = False
    most_blown: Annotated[Number, Field(ge=0.8, le=8), About("Largest μw")] = 4.0
    most_drift: Annotated[Number | None, Field(ge=0.8, le=8), About("Largest μw + μs")] = None
    flat_extra: Annotated[
        Number, Field(ge=0, le=2), About("Extra on flat roofs", "kN/m²", "Below a slope of 3 %.")
    ] = 0.0


_Zone = Annotated[
    Name | None, BeforeValidator(lambda zone: f"{zone:g}" if type(zone) in (int, float) else zone)
]


class Site(Model):
    altitude: Annotated[
        Number | None, Field(ge=-500, le=5000), About("Altitude", "m", "Of the ground, above sea level.")
    ] = None
    snow_zone: Annotated[_Zone, About("Snow zone", help="From the annex’s map.")] = None
    snow_region: Annotated[
        bool, About("In the region of accidental snow", help="Such as the North German Plain.")
    ] = False
    wind_zone: Annotated[_Zone, About("Wind zone", help="In Great Britain, the map’s speed in m/s.")] = None
    terrain: Annotated[
        _Zone, About("Terrain", help="The annex’s own category. If empty, the nearest to the roof’s.")
    ] = None
    peak_pressure: Annotated[
        Positive | None,
        Field(le=10),
        About("Peak pressure qp", "kN/m²", "At the ridge, to overrule the annex’s. If empty, worked out."),
    ] = None
    accidental_snow: Annotated[
        Number | None,
        Field(ge=0, le=60),
        About("Accidental snow sAd", "kN/m²", "On the ground; 0 for none. If empty, as the annex has it."),
    ] = None


class Design(Model):
    """Always holds the values in force. A file holds only the engineer's own, beside the annex's name."""

    annex: Annotated[Either[Name, Annex] | None, About("National annex")] = None
    site: Annotated[Site, About("Site")] = Site()
    allowance: Annotated[
        Name | None, About("Existing structure", help="What a code allows a roof that already stands.")
    ] = None
    edition: Annotated[
        Literal["2004", "2025"],
        BeforeValidator(lambda year: str(year) if type(year) is int else year),
        About("EN 1995-1-1", help="Of 2025, only the rules that could be confirmed are taken over."),
    ] = "2004"
    saturated: Annotated[
        bool,
        About(
            "Wet timber is saturated", help="The 2025 edition’s class 4. If not, class 3 has a higher kmod."
        ),
    ] = True
    expression: Annotated[
        Literal["6.10", "6.10ab"],
        About("Combinations", help="EN 1990 (6.10), or the worse of (6.10a) and (6.10b)."),
    ] = "6.10"
    kcr: Annotated[
        Annotated[Annotated[_Reduction, Tag("(number)")] | Annotated[_CrackRule, Tag("(rule)")], _BY_TYPE],
        About("kcr", help="For cracks; on a strength class's shear strength."),
    ] = 0.67
    size_factor: Annotated[bool, About("Size factor kh", help="Credit small sections as 3.2 and 3.3 do.")] = (
        True
    )
    confidence: Annotated[
        PartialFactor, About("Confidence factor", help="Divides every strength, as γM does.")
    ] = 1.0
    factors: Annotated[ActionFactors, About("Factors on actions")] = ActionFactors()
    gamma_m: Annotated[MaterialFactors, About("γM")] = MaterialFactors()
    psi: Annotated[CombinationFactors, About("Combination factors")] = CombinationFactors()
    durations: Annotated[Durations, About("Load durations")] = Durations()
    snow: Annotated[SnowRules, About("Snow on the roof")] = SnowRules()
    deflection: Annotated[Deflection, About("Deflection")] = Deflection()
    life: Annotated[Life | None, About("Service life")] = None
    target: Annotated[Target | None, About("Source of the target")] = None
    # What the annex last filled in. A value that is not here, or has changed since, is the engineer's.
    filled: dict[str, bool | float | str | None] | None = None

    @property
    def country(self) -> Annex | None:
        return None if self.annex is None else annex_of(self.annex)

    def value(self, key: str) -> Any:
        """By a key of `recommended`, such as "gamma_m.solid"."""
        return reduce(getattr, key.split("."), self)

    def overruled(self) -> list[str]:
        """The keys whose values are the engineer's own."""
        filled = recommended() if self.filled is None else self.filled
        return [key for key in recommended() if key not in filled or self.value(key) != filled[key]]

    def prescribed(self) -> dict[str, Found]:
        """Every key's value by the annex, the edition and the allowance, with its mark."""
        altitude, annex = self.site.altitude or 0.0, self.country
        usual = recommended() | ({"psi.snow_0": 0.7, "psi.snow_2": 0.2} if altitude > HIGH_GROUND else {})
        found = {key: Found(value, STANDS_IN) for key, value in usual.items()}
        for key, value, group in values_at(annex.values, altitude) if annex else ():
            found[key] = Found(value, annex.mark(group) if annex else "", _(group.note))
        if self.edition == "2025":
            found["kcr"] = Found("kv", "one source", "EN 1995-1-1:2025")
        if self.allowance:
            allowance = allowances()[self.allowance]
            for key, value, group in values_at(allowance.values, altitude):
                found[key] = Found(value, group.mark, _(allowance.name))
        return found

    def restored(self) -> "Design":
        """Without the engineer's own values."""
        content = vars(self) | {"filled": {key: self.value(key) for key in recommended()}}
        return Design.model_validate(content)

    @model_validator(mode="wrap")
    @classmethod
    def _filled_in(cls, data: Any, validate: Callable[[Any], Self]) -> Self:
        design = validate(data)
        is_national = design.annex or design.allowance or design.site != Site()
        is_plain = not is_national and design.edition == "2004"
        if isinstance(data, Design) or (is_plain and design.filled is None):
            return design
        site = design._checked_site()
        is_edit = "filled" in design.model_fields_set
        own = design.overruled() if is_edit else [key for key in recommended() if _is_given(design, key)]
        filled = {key: found.rule for key, found in design.prescribed().items() if key not in own}
        annex = design.annex.strip().upper() if isinstance(design.annex, str) else design.annex
        content = vars(design) | {"annex": annex, "site": site, "filled": None if is_plain else filled}
        return validate(_with(content, filled))

    @model_serializer(mode="wrap")
    def _own_values_only(self, dump: Callable[[Self], dict[str, Any]], info: SerializationInfo) -> Any:
        """Even one that equals the recommended value is written, since the annex's may not."""
        content = dump(self)
        if not info.exclude_defaults or self.filled is None:
            return content
        del content["filled"]
        for key in recommended():
            group, _dot, name = key.rpartition(".")
            (content.get(group, {}) if group else content).pop(name, None)
        content = _with(content, {key: self.value(key) for key in self.overruled()})
        return {key: value for key, value in content.items() if value != {}}

    def _checked_site(self) -> Site:
        """With its zones as the annex spells them. Refuses all that is named and does not exist."""
        annex, spelt = self.country, {}
        if self.allowance and self.allowance not in allowances():
            message = _("the allowance '{name}' is unknown: choose from {names}")
            raise ValueError(message.format(name=self.allowance, names=", ".join(allowances())))
        for key in (key for group in (annex.values if annex else ()) for key in group.rules):
            if key not in recommended():
                message = _("the annex sets '{key}', which is not understood{hint}: correct or remove it")
                raise ValueError(message.format(key=key, hint=suggestion(key, recommended())))
        for key, part in ZONED.items():
            if (name := getattr(self.site, key)) is None:
                continue
            if annex is None:
                raise ValueError(_("the site’s {key} belongs to an annex: choose one, or remove it", key=key))
            try:
                spelt[key] = annex.known(part, name)
            except ValueError as error:
                raise ValueError(f"{key.replace('_', ' ')} {error}") from None
        return self.site.model_copy(update=spelt)


@cache
def recommended() -> dict[str, Any]:
    """Every value that an annex may set, by its key."""
    fields = Design.model_fields
    found = {key: fields[key].default for key in ("expression", "kcr", "confidence")}
    for group in ("factors", "gamma_m", "psi", "durations", "snow", "deflection"):
        found |= {f"{group}.{key}": value for key, value in fields[group].default if key not in _NOT_NATIONAL}
    return found


def _is_given(design: Design, key: str) -> bool:
    group, _dot, name = key.rpartition(".")
    return name in (getattr(design, group) if group else design).model_fields_set


def _with(content: dict[str, Any], values: dict[str, Any]) -> dict[str, Any]:
    """A design's content with `values`, by their keys, in their groups."""
    content = dict(content)
    for key, value in values.items():
        group, _dot, name = key.rpartition(".")
        content |= {group: dict(content.get(group, {})) | {name: value}} if group else {name: value}
    return content
