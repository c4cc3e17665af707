"""The units that tables are written in."""

import re
import unicodedata

from solver.errors import InputError
from solver.language import _

# For each kind of quantity, its units and their sizes.
KINDS = {
    "stress": {"MPa": 1.0, "N/mm²": 1.0, "GPa": 1e3, "kN/mm²": 1e3, "kN/cm²": 10.0, "kgf/cm²": 0.0980665}
    | {"psi": 0.00689475729, "ksi": 6.89475729},
    "density": {"kg/m³": 1.0, "g/cm³": 1e3, "kg/dm³": 1e3, "t/m³": 1e3, "lb/ft³": 16.0184634},
    "pressure": {"kN/m²": 1.0, "kPa": 1.0, "Pa": 1e-3, "N/m²": 1e-3, "kg/m²": 0.00980665, "psf": 0.04788026}
    | {"mm water": 0.00980665},
    "length": {"mm": 1e-3, "cm": 0.01, "m": 1.0, "inch": 0.0254, "ft": 0.3048},
    "speed": {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "knots": 1852 / 3600},
    "force": {"kN": 1.0},
    "line load": {"kN/m": 1.0, "N/mm": 1.0},
    "rate": {"mm/year": 1.0},
    "share": {"%": 1.0},
}
_SUBSCRIPTED = ("fm", "em", "rhom", "ρm")  # the m of f_m is no metre


def plain(text: str) -> str:
    """Without case, spaces and punctuation, for comparing names."""
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", text).casefold())


_SPELLINGS = {plain(unit): unit for units in KINDS.values() for unit in units}
_SPELLINGS |= {"inches": "inch", "kph": "km/h", "kt": "knots", "ms1": "m/s", "kgcm2": "kgf/cm²"}
_SPELLINGS |= dict.fromkeys(("mma", "mmy", "mmyr"), "mm/year")


def known_unit(text: str) -> str | None:
    """The usual spelling of the unit that `text` is, such as 'N/mm²' for 'n/mm2'."""
    return "inch" if plain(text) == "in" else _SPELLINGS.get(plain(text))


def title_and_unit(heading: str) -> tuple[str, str]:
    """'depth [mm]', 'depth in mm' and 'depth_mm' all give ('depth', 'mm'). Any text in brackets is a unit."""
    if bracketed := re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]", heading, re.DOTALL):
        return bracketed[1], known_unit(bracketed[2]) or bracketed[2].strip()
    starts = [word.start() for word in re.finditer(r"[^\W_]+|%", heading)][1:]
    for start in starts[-3:]:
        if (unit := _SPELLINGS.get(plain(heading[start:]))) and plain(heading) not in _SUBSCRIPTED:
            return re.sub(r"(\sin)?[\s,/_-]*$", "", heading[:start]), unit
    return heading, ""


def kind_of(unit: str) -> str | None:
    """What a `unit` in its usual spelling measures, such as 'stress'."""
    return next((kind for kind, units in KINDS.items() if unit in units), None)


def conversion(unit: str, wanted: str) -> float:
    """The factor that turns a number in `unit` into one in `wanted`."""
    if unit == wanted:
        return 1.0
    units = KINDS.get(kind_of(wanted) or "", {wanted: 1.0})
    if unit not in units:
        message = _("the unit '{unit}' cannot be turned into {wanted}: use one of {choices}")
        raise InputError(message.format(unit=unit, wanted=wanted, choices=", ".join(units)))
    return units[unit] / units[wanted]
