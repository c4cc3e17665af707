"""What is plausible for each number of a file: by its unit, with one table of exceptions.

These are judgements, drawn wide. A value outside its range draws a warning and is used as it is.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from solver.language import N_


@dataclass(frozen=True)
class Range:
    """Of the size of a value, or of a distribution's mean. 0 always passes: it says 'none'."""

    low: float
    high: float
    # Units in which it may have been typed, the likeliest first, and the factors that give what was meant.
    mistakes: dict[str, float] = field(default_factory=dict)
    cov: float = 3.0  # the widest in use, that of decay rates, is 2
    of: str = ""  # what has such values, where the field alone does not say
    remedy: str = N_("Check the number and its unit.")  # where no mistake explains it

    def __contains__(self, value: float) -> bool:
        return value == 0 or self.low <= abs(value) <= self.high

    def between(self, low: float, high: float, **changes: Any) -> "Range":
        return replace(self, low=low, high=high, **changes)


PER_CENT = {N_("per cent"): 0.01}
ANY = Range(0, math.inf, cov=math.inf)
# A year is held against the timeline.
YEAR = Range(0, math.inf, of="year")
BETA = Range(1, 6, of="β")

_M = Range(0, 100, {"mm": 1e-3, "cm": 0.01})
_MM = Range(1, 2000, {"m": 1e3, "cm": 10}, cov=0.5)
_MPA = Range(0.1, 2500, {"GPa": 1e3, "Pa": 1e-6, "kPa": 1e-3}, cov=0.8)
_DENSITY = Range(150, 1500, {"g/cm³": 1e3, "kN/m³": 1e3 / 9.81}, cov=0.5)
_KN = Range(0, 1000, {"N": 1e-3})
_FACTOR = Range(0, 10, PER_CENT)
_PRESSURE = Range(0, 20, {"kg/m²": 9.81e-3, "N/m²": 1e-3})

BY_UNIT = {
    "": _FACTOR,
    "%": Range(0, 100),
    "°": Range(0, 360),
    "m": _M,
    "mm": _MM,
    "µm": Range(0.3, 2000, {"mm": 1e3}),
    "mm²": Range(3, 40_000, {"m²": 1e6, "cm²": 100}),
    "1/mm": Range(0, 10, {"1/m": 1e-3}),
    "m per pixel": Range(1e-5, 1, {N_("mm per pixel"): 1e-3}),
    "mm/year": Range(0.005, 20, {"m/year": 1e3, "µm/year": 1e-3}),
    "m/s": Range(10, 60, {"km/h": 1 / 3.6}),
    "MPa": _MPA,
    "kg/m³": _DENSITY,
    "kN": _KN,
    "kNm": Range(0, 1000, {"Nm": 1e-3, "Nmm": 1e-6}),
    "kN/m": Range(0, 150, {"N/m": 1e-3}),
    "kN/m²": _PRESSURE,
    "kN/mm": Range(0.01, 1000, {"kN/m": 1e-3}),
    "kNm/rad": Range(0, 1e6, {"Nmm/rad": 1e-6}),
    "year": YEAR,
    "years": Range(0, 1000),
    "a year": Range(0, 1e9),
    "h/year": Range(0, 8766),
    "hours a year": Range(0, 8766),
    "per year": BETA,
    "× loads": Range(0, 1000, {"N": 1e-3}),
    "× depth": Range(0, 1, PER_CENT),
    "× sound": Range(0, 1, PER_CENT),
    "× strength": Range(0.3, 2, PER_CENT, cov=0.5),
}

_TIMBER = {"fm": (3, 200), "ft0": (1, 200), "fc0": (3, 120), "fv": (0.3, 25), "fc90": (0.3, 30)}
_STEEL = _MPA.between(50, 2500, of=N_("steel"))
_E = _MPA.between(1000, 50_000, of=N_("timber"))
LOSS = _MM.between(0.5, 500, cov=3.0)
_COUNT = Range(0, 50)
_COV = Range(0, 1.5, PER_CENT)
_WEIGHT = _PRESSURE.between(0, 5)
_ERROR = _MM.between(0.1, 50)
_AS_A_FACTOR = N_("It multiplies every strength: for a scatter of 10 %, give a mean of 1 and a CoV of 0.1.")
_SPACING = _M.between(0.2, 12)


def _of_material(timber: Range, steel: Range = _STEEL) -> Callable[[Any], Range]:
    remedy = N_("Check the unit, and the material's kind.")
    timber, steel = replace(timber, of="timber", remedy=remedy), replace(steel, of="steel", remedy=remedy)
    return lambda material: steel if material.product == "steel" else timber


def _of_measurement(share: float) -> Callable[[Any], Range]:
    stiffness, density = (whole.between(share * whole.low, whole.high, of="") for whole in (_E, _DENSITY))
    speed = Range(share * 2000, 6800, {"km/s": 1e3}, remedy=N_("It is the speed along the grain, in m/s."))
    return lambda measurement: {"E": stiffness, "wave": speed}.get(measurement.kind, density)


# By the name of the model, or of one of its bases, and the field. A function is given the item.
EXCEPTIONS: dict[str, dict[str, Range | Callable[[Any], Range]]] = {
    "Project": {"nodes": ANY},  # the origin may lie anywhere, so it is the members' lengths that count
    "Truss": {"nodes": ANY, "at": _M.between(0, 300)},
    "Rafters": {"count": ANY, "spacing": _M.between(0.2, 1.5), "distance": _M.between(0, 150)},
    "Support": {"friction": Range(0.1, 0.7), **dict.fromkeys(("settlement", "shift"), _MM.between(0.5, 300))},
    "Ridge": dict.fromkeys(("first_gable", "last_gable"), _M.between(0, 300)),
    "Member": {"misfit": Range(0, 100), "bow": _MM.between(0.5, 500)},
    "Movement": dict.fromkeys(("sag", "spread", "error"), _MM.between(0.5, 1000)),
    "Rust": {"loss": _MM.between(0.05, 20)},
    "Backdrop": {"corner": ANY},
    "Picture": dict.fromkeys(("width", "height"), ANY),
    "Material": {
        **{key: _of_material(_MPA.between(*limits)) for key, limits in _TIMBER.items()},
        "E": _of_material(_E, _MPA.between(50_000, 300_000)),
        "density": _of_material(_DENSITY, _DENSITY.between(6000, 9000)),
    },
    "Section": {
        "width": _MM.between(4, 1500),
        "depth": _MM.between(4, 2500),
        "diameter": _MM.between(4, 1000),
    },
    "Buckling": dict.fromkeys(("in_plane", "out_of_plane"), _M.between(0, 50)),
    "Face": {"depth": LOSS},
    "Core": dict.fromkeys(("width", "depth"), LOSS.between(1, 1000)),
    "Progress": {"lag": Range(0, 500)},
    "Inspection": {"year": YEAR, "depth": LOSS, "error": _ERROR},
    "Measurement": {"value": _of_measurement(1), "error": _of_measurement(0.01)},
    "Grading": {
        **dict.fromkeys(("knot", "knot_group"), Range(8, 600, {"cm": 10})),
        "rings": Range(0.3, 20, {"cm": 10}),
    },
    "SurveyOptions": {"error": _ERROR},
    "Drilling": {"error": _ERROR, **dict.fromkeys(("entry", "exit", "sound"), ANY)},
    "Dip": dict.fromkeys(("begin", "end"), ANY),  # marks are held against their curve
    "Logger": dict.fromkeys(("rows", "mean_temperature", "mean_rh"), ANY),
    "ProofLoad": {"year": YEAR},
    "Roof": {
        "spacing": _SPACING,
        **dict.fromkeys(("covering", "ceiling", "upkeep"), _WEIGHT),
        "upkeep_point": _KN.between(0, 10),
        "height": _M.between(1, 150),
        "length": _M.between(1, 300),
        "purlins": Range(2, 100, {N_("parts of 1"): 100}),
        **dict.fromkeys(("permanent_cov", "snow_cov", "wind_cov", "imposed_cov"), _COV),
    },
    "NewRoof": {"spacing": _SPACING, "trusses": Range(0, 60), "surveyed": Range(0, 60)},
    "Template": {"spacing": _SPACING},
    "Exposure": {"cov": _COV.between(0, 3)},
    "Analysis": {
        "kmod": _FACTOR.between(0.1, 1.1),
        "model_uncertainty": replace(BY_UNIT["× strength"], remedy=_AS_A_FACTOR),
    },
    "Creep": {"b": _FACTOR},
    "Design": {"filled": ANY},
    "Site": {"altitude": Range(0, 3000, {N_("feet"): 0.3048}), "peak_pressure": _PRESSURE.between(0.2, 4)},
    "Rules": dict.fromkeys(("above", "up_to", "numbers", "rules"), ANY),
    "Deflection": dict.fromkeys(("instantaneous", "final", "lasting"), Range(50, 2000)),
    "Target": {"beta": BETA},
    "Work": {"cost": ANY},
    "Costs": {
        **dict.fromkeys(("failure", "scaffold", "inspection"), ANY),
        "discount": Range(0, 0.15, PER_CENT),
        "reading_error": _ERROR,
    },
    "Group": {"d": _MM.between(2, 60), "fu": _STEEL, "fy": _STEEL, "per_row": _COUNT, "rows": _COUNT},
    "Shoe": {"fu": _STEEL, "fy": _STEEL, "per_row": _COUNT, "rows": _COUNT},
    **{name: {"fu": _STEEL, "count": _COUNT} for name in ("Screws", "HeelBolts")},
    "Rusting": {"measured": _MM.between(0.05, 20, cov=1.0)},
    "Peg": {"d": _MM.between(8, 80), "pegs": _COUNT, "fv": _MPA.between(1, 50), "fm": _MPA.between(10, 250)},
    "Iron": {"d": _MM.between(4, 60), "fy": _STEEL, "fu": _STEEL, "bolts": _COUNT},
    "Step": {"notch": _MM.between(8, 300), "rear_notch": _MM.between(8, 300), "heel": _MM.between(30, 3000)},
    "Bearing": {"slope": Range(0, 20)},
    "BoltStudy": {"fy": _STEEL, "fu": _STEEL},
    "DowelStudy": {"simulations": ANY},
    "TypedCopula": {"parameter": ANY},
    "Fatigue": {"category": _MPA.between(10, 200)},
    # Its variables are whatever the user's formulas make of them.
    "ProblemFile": dict.fromkeys(("variables", "correlation"), ANY),
    "CopulaPair": {"parameter": ANY},
    "Variable": {"value": ANY},
    "Dependence": {"value": ANY},
}


def range_of(model: type, name: str, unit: str) -> Range | Callable[[Any], Range] | None:
    """None where a new unit has no range yet."""
    own = (EXCEPTIONS[base.__name__].get(name) for base in model.__mro__ if base.__name__ in EXCEPTIONS)
    return next(filter(None, own), BY_UNIT.get(unit))
