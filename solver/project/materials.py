"""Materials: a strength class, or three reference properties with the others derived as the JCSS does."""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from solver.language import _, listed
from solver.project.fields import About, Sourced
from solver.project.quantity import PositiveQuantity, Uncertain, distribution_of, lognormal, mean_of
from solver.resources import data_table

Kind = Literal["solid", "glulam", "steel"]

REFERENCE_PROPERTIES = ("fm", "E", "density")
DERIVED_PROPERTIES = ("ft0", "fc0", "fv", "fc90")

# JCSS Probabilistic Model Code 3.5.
_BENDING_COV = {"solid": 0.25, "glulam": 0.15}
_COV_RATIO = {"ft0": 1.2, "fc0": 0.8, "fv": 1.0}  # to that of fm
_ACROSS_COV = 0.10

_E05_SHARE = {"solid": 2 / 3, "glulam": 5 / 6, "steel": 1.0}  # as in the softwood and glulam classes
_NORMAL_95 = 1.6448536269514722

CRACK_FACTOR = 0.67  # kcr, EN 1995-1-1 6.1.7


def strength_classes() -> dict[str, dict[str, float]]:
    """EN 338 and EN 14080 by class: fm, ft0, ft90, fc0, fc90, fv, E, E05, G, density_k, density."""
    return data_table("strength-classes")["classes"]


class Material(Sourced):
    """A property that is given replaces the class's, or the derived one."""

    strength_class: Annotated[
        str | None, Field(alias="class"), About("Strength class", help="EN 338 or EN 14080.")
    ] = None
    kind: Annotated[Kind | None, About("Kind")] = None
    fm: Annotated[
        PositiveQuantity | None,
        About("Bending strength", "MPa", "Not the characteristic value. For steel, the yield strength."),
    ] = None
    E: Annotated[PositiveQuantity | None, About("Modulus of elasticity", "MPa", "The mean, not E0,05.")] = (
        None
    )
    density: Annotated[PositiveQuantity | None, About("Density", "kg/m³")] = None
    ft0: Annotated[PositiveQuantity | None, About("Tension along the grain", "MPa")] = None
    fc0: Annotated[PositiveQuantity | None, About("Compression along the grain", "MPa")] = None
    fv: Annotated[PositiveQuantity | None, About("Shear strength", "MPa", "Allowing for cracks.")] = None
    fc90: Annotated[PositiveQuantity | None, About("Compression across the grain", "MPa")] = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        name = self.strength_class
        if name is None:
            if missing := listed(key for key in REFERENCE_PROPERTIES if getattr(self, key) is None):
                raise ValueError(
                    _("lacks {keys}: give fm, E and density, or a 'class' like C24", keys=missing)
                )
        elif name not in strength_classes():
            message = _("the class '{name}' is unknown: choose from {choices}")
            raise ValueError(message.format(name=name, choices=", ".join(strength_classes())))
        elif self.kind not in (None, self.product):
            message = _("class {name} is {product}, not {kind}: drop one")
            raise ValueError(message.format(name=name, product=self.product, kind=self.kind))
        if self.E is not None and mean_of(self.E) < 100:
            message = _("E = {value:g} MPa cannot be right: give it in MPa, not GPa")
            raise ValueError(message.format(value=mean_of(self.E)))
        return self

    @property
    def product(self) -> Kind:
        """The kind, whether given or implied by the class."""
        if self.strength_class is None:
            return self.kind or "solid"
        return "glulam" if self.strength_class.startswith("GL") else "solid"

    def properties(self) -> dict[str, float | Uncertain]:
        """Every reference and derived property, as the reliability analysis takes it."""
        if self.strength_class is None:
            reference = self._given(REFERENCE_PROPERTIES)
            derived = _by_jcss(self.product, reference)
        else:
            reference = self._of_class(strength_classes()[self.strength_class])
            derived = _by_class(self.strength_class, reference)
        return reference | derived | self._given(DERIVED_PROPERTIES)

    def e05(self) -> float:
        """E0,05 in MPa. An E without scatter is a mean, of which it is the usual share."""
        law = distribution_of(self.properties()["E"])
        if law.sd:
            return law.fractile(0.05)
        table = strength_classes().get(self.strength_class or "")
        return law.mean * (table["E05"] / table["E"] if table else _E05_SHARE[self.product])

    def _given(self, names: tuple[str, ...]) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}

    def _of_class(self, table: dict[str, float]) -> dict[str, Any]:
        """E and the density keep both the class's mean and its 5 % value, which fixes their CoVs."""
        sigma = math.sqrt(_NORMAL_95**2 - 2 * math.log(table["E05"] / table["E"])) - _NORMAL_95
        density_cov = (1 - table["density_k"] / table["density"]) / _NORMAL_95
        reference: dict[str, Any] = {
            "fm": _from_fifth_percentile(table["fm"], _BENDING_COV[self.product]),
            "E": table["E"],
            "density": Uncertain(dist="normal", mean=table["density"], cov=density_cov),
        } | self._given(REFERENCE_PROPERTIES)
        if not isinstance(reference["E"], Uncertain) or reference["E"].dist == "fixed":
            reference["E"] = lognormal(mean_of(reference["E"]), math.sqrt(math.expm1(sigma**2)))
        return reference


def from_allowable(allowable: dict[str, float], factor: float, like: str) -> Material:
    """Solid timber whose 5 % strengths are `factor` times some allowable stresses.

    Args:
        allowable: "bending", "compression", "shear" and the mean "E", in MPa.
        like: the strength class whose density and bearing strength it has.
    """
    cov, other = _BENDING_COV["solid"], Material(strength_class=like).properties()
    stresses = {"fm": allowable["bending"], "ft0": 0.6 * allowable["bending"]}  # the share of the JCSS
    stresses |= {"fc0": allowable["compression"], "fv": allowable["shear"]}
    laws: dict[str, Any] = {
        key: _from_fifth_percentile(factor * stress, _COV_RATIO.get(key, 1.0) * cov)
        for key, stress in stresses.items()
    }
    laws |= {"density": other["density"], "fc90": other["fc90"]}
    laws["E"] = Material(strength_class="C24", E=float(allowable["E"])).properties()["E"]
    rounded = {
        key: Uncertain(dist=law.dist, mean=float(f"{law.mean:.4g}"), cov=round(law.cov, 3))
        for key, law in laws.items()
    }
    return Material.model_validate(rounded)


def _by_jcss(product: Kind, reference: dict[str, Any]) -> dict[str, Any]:
    """The derived properties of a material without a class; for timber, the formulas for softwood."""
    fm, density = distribution_of(reference["fm"]), distribution_of(reference["density"])
    if product == "steel":
        strength = reference["fm"]
        shear = lognormal(fm.mean / math.sqrt(3), fm.cov)
        return {"ft0": strength, "fc0": strength, "fv": shear, "fc90": strength}
    return {
        "ft0": lognormal(0.6 * fm.mean, _COV_RATIO["ft0"] * fm.cov),
        "fc0": lognormal(5 * fm.mean**0.45, _COV_RATIO["fc0"] * fm.cov),
        "fv": lognormal(0.2 * fm.mean**0.8, _COV_RATIO["fv"] * fm.cov),
        "fc90": Uncertain(dist="normal", mean=0.008 * density.mean, cov=density.cov),
    }


def _by_class(name: str, reference: dict[str, Any]) -> dict[str, Any]:
    """The class's 5 % values, with the JCSS's scatter.

    With a typed fm they are those of a class of the same series that has its 5 % value: in proportion
    below the lowest class, and never beyond the highest. fc90 is in proportion to a typed density.
    """
    fm, density = distribution_of(reference["fm"]), distribution_of(reference["density"])
    classes = strength_classes()
    series = [table for other, table in classes.items() if _series(other) == _series(name)]
    grades, grade = [0.0, *(table["fm"] for table in series)], max(fm.fractile(0.05), 0.01 * fm.mean)
    derived: dict[str, Any] = {}
    for key, ratio in _COV_RATIO.items():
        fifth = float(np.interp(grade, grades, [0.0, *(table[key] for table in series)]))
        derived[key] = _from_fifth_percentile(fifth * (CRACK_FACTOR if key == "fv" else 1), ratio * fm.cov)
    across = classes[name]["fc90"] * density.mean / classes[name]["density"]
    mean = across / (1 - _NORMAL_95 * _ACROSS_COV)
    return derived | {"fc90": Uncertain(dist="normal", mean=mean, cov=_ACROSS_COV)}


def _series(strength_class: str) -> str:
    """C, D, GLh or GLc."""
    return "".join(filter(str.isalpha, strength_class))


def _from_fifth_percentile(characteristic: float, cov: float) -> Uncertain:
    sigma = math.sqrt(math.log1p(cov**2))
    return lognormal(characteristic * math.exp(_NORMAL_95 * sigma + sigma**2 / 2), cov)
