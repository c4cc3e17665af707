"""Characteristic values, and the size factor."""

import math
from dataclasses import dataclass

from solver.errors import InputError
from solver.language import _
from solver.project.frame import Section
from solver.project.materials import CRACK_FACTOR, Kind, Material, strength_classes
from solver.project.model import Project
from solver.project.quantity import distribution_of, mean_of
from solver.structure.joints.cracks import heel_share

# A value leaves its class when it is typed, or when the one that it is derived from is.
_DERIVED_FROM = {"ft0": "fm", "fc0": "fm", "fv": "fm", "fc90": "density"}
_IN_TABLE = {"E": "E05", "density": "density_k"}
_DENSEST_WITH_SIZE_FACTOR = 700.0  # kg/m³, EN 1995-1-1 3.2(3)
_DEEPEST_UNCRACKED = 150.0  # mm, in the French annex
_REFERENCE_SHEAR = {"solid": 2.3, "glulam": 2.75}  # fv,ref,k in MPa, EN 1995-1-1:2025
_BOW_2025 = {"solid": 1 / 400, "glulam": 1 / 1000}


@dataclass(frozen=True)
class Characteristic:
    """MPa and kg/m³. All are 5 % fractiles but `e_mean`."""

    product: Kind
    source: str
    fm: float
    ft0: float
    fc0: float
    fv: float
    fc90: float
    e05: float
    density: float
    e_mean: float
    kcr: float  # 1 unless fv is a class's: any other fv allows for cracks already


def characteristic(project: Project, name: str) -> Characteristic:
    material = project.materials[name]
    properties, table = material.properties(), strength_classes().get(material.strength_class or "")
    values, typed = {}, []
    for key in ("fm", "ft0", "fc0", "fv", "fc90", "E", "density"):
        if table and all(getattr(material, one) is None for one in (key, _DERIVED_FROM.get(key, key))):
            values[key] = float(table[_IN_TABLE.get(key, key)])
            continue
        typed.append(key)
        values[key] = material.e05() if key == "E" else distribution_of(properties[key]).fractile(0.05)
        if values[key] <= 0:
            message = _(
                "material '{name}': the 5 % fractile of {key} is {value:.3g}, so it has no characteristic "
                "value: lower its CoV, or choose a lognormal distribution"
            ).format(name=name, key=key, value=values[key])
            raise InputError(message, [("materials", name)])
    fractiles = _("5 % fractiles of {keys}", keys=", ".join(typed)) if table else _("5 % fractiles")
    is_mean = material.E is not None and material.product != "steel" and not distribution_of(material.E).sd
    e_mean = mean_of(properties["E"])
    stiffness = _("E0,05 is {share:.2f} × the typed mean", share=values["E"] / e_mean) if is_mean else ""
    # A typed fv allows for cracks already. One that follows a class's typed fm does so by the usual kcr.
    follows_class = table and "fv" in typed and material.fv is None
    values["fv"] /= CRACK_FACTOR if follows_class else 1.0
    return Characteristic(
        product=material.product,
        source="; ".join(filter(None, (material.strength_class, fractiles if typed else "", stiffness))),
        e05=values.pop("E"),
        e_mean=e_mean,
        kcr=_crack_factor(project, material, table["fv"]) if table and material.fv is None else 1.0,
        **values,
    )


def _crack_factor(project: Project, material: Material, fv: float) -> float:
    """Of any depth, from the class's own `fv`: a timber that tests weak earns no smaller allowance."""
    match project.design.kcr:
        case "by strength":
            return heel_share(material, fv, 1.0)
        case "kv":
            return min(1.0, _REFERENCE_SHEAR[material.product] / fv)
        case "by depth":
            return CRACK_FACTOR
        case kcr:
            return kcr


def crack_factor(project: Project, values: Characteristic, depth: float) -> float:
    """kcr of a member that was built `depth` mm deep. France takes small dry timbers as uncracked."""
    is_small = (
        values.product == "solid" and depth <= _DEEPEST_UNCRACKED and project.analysis.service_class < 3
    )
    return 1.0 if is_small and project.design.kcr == "by depth" else values.kcr


def straightness_2025(values: Characteristic, section: Section) -> float:
    """βc of EN 1995-1-1:2025 Table 8.2. Its √3 is a rectangle's A·i/W; a round timber's is 2. Steel has 0."""
    core = 2.0 if section.is_round else math.sqrt(3)
    return (
        _BOW_2025.get(values.product, 0.0) * math.pi * core * math.sqrt(values.e05 * values.fc0) / values.fm
    )


def size_factor(values: Characteristic, section: Section, side: float) -> float:
    """kh of EN 1995-1-1 (3.1) and (3.2), for a side in mm."""
    if section.is_round or values.product == "steel":
        return 1.0
    if values.product == "glulam":
        return float(min(max(600 / side, 1.0) ** 0.1, 1.1))
    return 1.0 if values.density > _DENSEST_WITH_SIZE_FACTOR else float(min(max(150 / side, 1.0) ** 0.2, 1.3))
