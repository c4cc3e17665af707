"""The partial factors that the check uses: the national ones, or those adjusted to a service life."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

from scipy import special

from solver.errors import Notice
from solver.language import _, duration, joined
from solver.project.design import Design, Life, Target
from solver.project.edits import revised
from solver.project.model import Project
from solver.results import json_of
from solver.studies.service_life import classes, periods
from solver.studies.service_life.classes import ALPHA_E, ALPHA_R, CHARACTERISTIC_INDEX, DESIGN_INDEX
from solver.studies.service_life.periods import CODE_PERIOD, Eta
from solver.studies.service_life.targets import target_of

VARIABLE_KINDS = ("snow", "wind", "imposed")
TIMBER_PRODUCTS = ("solid", "glulam")

_CODE_BETA = classes.class_beta("RC2", CODE_PERIOD)  # what the national factors stand for
_CODE_PERMANENT_COV = 0.1
_IMPOSED_COV = 0.4


@dataclass(frozen=True)
class Factors:
    gamma_g: float
    gamma_g_inf: float
    xi: float
    gamma_q: dict[str, float]  # by kind of action
    gamma_m: dict[str, float]  # solid, glulam, joints, steel
    eta: Eta = Eta()  # noqa: RUF009

    def on_characteristic(self, kind: str) -> float:
        """η on the load itself: wind pressure goes with the square of the speed."""
        return {"snow": self.eta.snow, "wind": self.eta.wind**2}.get(kind, 1.0)

    def climate(self, sk: float | None, vb: float | None) -> dict[str, float]:
        """From a 50-year ground snow load `sk` in kN/m² and wind speed `vb` in m/s. qb is in kN/m²."""
        snow = {} if sk is None else {"sk": self.eta.snow * sk}
        speed = None if vb is None else self.eta.wind * vb
        return snow | ({} if speed is None else {"vb": speed, "qb": periods.velocity_pressure(speed)})

    def rows(self) -> dict[str, float]:
        """Every factor under the name that tables show."""
        return {
            "γG": self.gamma_g,
            **{f"γQ {_(kind)}": value for kind, value in self.gamma_q.items()},
            **{f"γM {_(product)}": value for product, value in self.gamma_m.items()},
            _("η snow load"): self.eta.snow,
            _("η wind speed"): self.eta.wind,
            _("η highest temperature"): self.eta.t_max,
            _("η lowest temperature"): self.eta.t_min,
        }


@dataclass(frozen=True)
class ServiceLife:
    life: Life
    beta: float  # the target over the life
    annual_beta: float
    categories: tuple[int, ...]  # two and three overlap, and a life between the tabulated ones has none
    national: Factors
    factors: Factors
    derivation: dict[str, float]  # the intermediate factors, by their symbols
    notices: tuple[Notice, ...]

    @property
    def summary(self) -> str:
        name = self.life.reliability_class if self.life.basis == "class" else _("The target")
        text = _("{name}: β = {beta:.2f} over {years}, {annual:.2f} per year.")
        figures = text.format(
            name=name, beta=self.beta, years=duration(self.life.years), annual=self.annual_beta
        )
        numbers = _(" or ").join(map(str, self.categories))
        return joined(figures, numbers and _("Design life category {numbers} of EN 1990.", numbers=numbers))

    def as_json(self) -> dict[str, Any]:
        return {
            "years": self.life.years,
            "basis": self.life.basis,
            "class": self.life.reliability_class if self.life.basis == "class" else None,
            **json_of(self, "categories", "beta", "annual_beta"),
            **asdict(self.factors),
            **json_of(self, "derivation", "notices"),
        }


def national_factors(design: Design) -> Factors:
    given = design.factors
    gamma_q = dict.fromkeys(VARIABLE_KINDS, given.gamma_q) | {"wind": given.gamma_wind or given.gamma_q}
    return Factors(given.gamma_g, given.gamma_g_inf, given.xi, gamma_q, design.gamma_m.model_dump())


def service_life(life: Life, project: Project | None = None) -> ServiceLife:
    """The project gives the national factors and the target; without one, the defaults do."""
    project = project or Project()
    national, by_class = national_factors(project.design), life.basis == "class"
    target = Target(beta=classes.ANNUAL_BETA[life.reliability_class]) if by_class else target_of(project)
    beta, annual = (periods.beta_over(target.beta, years, target.years) for years in (life.years, 1.0))
    factors, derivation = (
        _by_class(life, national, beta) if by_class else _by_target(life, national, beta, target)
    )
    categories = tuple(at for at, low, high, _use in classes.life_categories() if low <= life.years <= high)
    return ServiceLife(life, beta, annual, categories, national, factors, derivation, tuple(_notices(life)))


def applied_life(project: Project) -> ServiceLife | None:
    return None if project.design.life is None else service_life(project.design.life, project)


def factors_of(project: Project) -> Factors:
    """Each γM includes the confidence factor."""
    adjusted, design = applied_life(project), project.design
    factors = national_factors(design) if adjusted is None else adjusted.factors
    gamma_m = {key: design.confidence * value for key, value in factors.gamma_m.items()}
    return replace(factors, gamma_m=gamma_m)


def accidental_factors(design: Design) -> Factors:
    """EN 1990 Table A1.3 and EN 1995-1-1 Table 2.3. No service life changes an accident."""
    gamma_m = dict.fromkeys(design.gamma_m.model_dump(), design.confidence)
    return Factors(1.0, 1.0, 1.0, dict.fromkeys(VARIABLE_KINDS, 1.0), gamma_m)


def with_life(project: Project, life: Life | None) -> Project:
    """The national factors stay as they are, so applying twice changes nothing, and None goes back."""
    return revised(project, design=revised(project.design, life=life))


def _eta(life: Life) -> Eta:
    exact = periods.eta(life.years, life.snow_cov)
    return Eta(*(round(value, 2) for value in asdict(exact).values())) if life.rounded else exact


def _by_class(life: Life, national: Factors, beta: float) -> tuple[Factors, dict[str, float]]:
    beta_rc2 = classes.class_beta("RC2", life.years)
    k_fi = classes.K_FI[life.reliability_class]
    derivation = {"K_FI": k_fi, "K_F snow": classes.k_f(beta, beta_rc2, life.snow_cov)}
    gamma_m = dict(national.gamma_m)
    for product in (*TIMBER_PRODUCTS, "joints"):
        measured = life.strength_cov if product in TIMBER_PRODUCTS else None
        cov = measured or classes.implied_cov(gamma_m[product])
        k_r = round(classes.k_r(beta, beta_rc2, cov), 1 if life.rounded else 15)
        derivation |= {f"CoV {product}": cov, f"K_R {product}": k_r}
        base = classes.gamma_m(measured) if measured else gamma_m[product]
        gamma_m[product] = max(1.0, base * (k_r if life.k_r else 1.0))
    factors = replace(
        national,
        gamma_g=national.gamma_g * (k_fi if life.k_fi_on_permanent else 1.0),
        gamma_q={kind: k_fi * value for kind, value in national.gamma_q.items()},
        gamma_m=gamma_m,
        eta=_eta(life),
    )
    return factors, derivation


def _by_target(
    life: Life, national: Factors, beta: float, target: Target
) -> tuple[Factors, dict[str, float]]:
    """Each factor times its design value for this roof over its design value for RC2 and 50 years."""
    eta, here, code = _eta(life), _design_variate(beta, life.years), _design_variate(_CODE_BETA, CODE_PERIOD)
    snow = periods.snow_ratio(here, life.snow_cov) / periods.snow_ratio(code, life.snow_cov)
    wind = periods.wind_pressure_ratio(here) / periods.wind_pressure_ratio(code)
    imposed = classes.k_f(periods.beta_over(target.beta, CODE_PERIOD, target.years), _CODE_BETA, _IMPOSED_COV)
    omega = {
        "permanent": (1 + ALPHA_E * beta * life.permanent_cov)
        / (1 + ALPHA_E * _CODE_BETA * _CODE_PERMANENT_COV),
        "snow": snow / eta.snow,
        "wind": wind / eta.wind**2,
        "imposed": max(1.0, imposed),
    }
    for product in (*TIMBER_PRODUCTS, "joints"):
        measured = life.strength_cov if product in TIMBER_PRODUCTS else None
        omega[product] = _strength_ratio(national.gamma_m[product], beta, measured)
    factors = replace(
        national,
        gamma_g=max(1.0, national.gamma_g * omega["permanent"]),
        gamma_q={kind: max(1.0, value * omega[kind]) for kind, value in national.gamma_q.items()},
        gamma_m={name: max(1.0, value * omega.get(name, 1.0)) for name, value in national.gamma_m.items()},
        eta=eta,
    )
    return factors, {f"ω {name}": value for name, value in omega.items()}


def _notices(life: Life) -> Iterator[Notice]:
    if life.basis == "target":
        text = _(
            "These factors rest on the fixed sensitivities of EN 1990 C7, and none is taken below 1. A roof "
            "that just passes with them can miss the target: β decides."
        )
        yield Notice("warning", text)
    else:
        if (life.strength_cov or 0) > classes.LARGEST_NORMAL_COV:
            text = _(
                "Above a CoV of 0.20 the paper's normal forms of K_R and γM near their poles, so the "
                "lognormal forms are used. They give less than the normal forms do at 0.20."
            )
            yield Notice("assumption", text)
        if life.reliability_class == "RC3" and not life.k_fi_on_permanent:
            text = _("K_FI is on γQ alone, as in the paper. EN 1990 Table B3 puts it on γG too.")
            yield Notice("assumption", text)
        if life.reliability_class == "RC1" and life.k_r:
            yield Notice("warning", _("K_R lowers γM below the code's value, which EN 1990 does not allow."))
    if life.years < periods.SHORTEST_RETURN_PERIOD:
        text = _("η is that of 5 years, the shortest return period of EN 1991-1-3 (D.1).")
        yield Notice("assumption", text)


def _design_variate(beta: float, years: float) -> float:
    """The yearly Gumbel variate of the value that the life's maximum passes with a chance of Φ(−0.7 β)."""
    return math.log(years) - math.log(-special.log_ndtr(ALPHA_E * beta))


def _strength_ratio(national: float, beta: float, measured: float | None) -> float:
    """Lognormal at every CoV, so that more scatter never gives a smaller factor."""
    implied = math.log(national) / (DESIGN_INDEX - CHARACTERISTIC_INDEX)
    here = (ALPHA_R * beta - CHARACTERISTIC_INDEX) * (classes.log_sd(measured) if measured else implied)
    return math.exp(here - (ALPHA_R * _CODE_BETA - CHARACTERISTIC_INDEX) * implied)
