"""A mode's capacity written out: each formula in symbols and in numbers. Formulas are in N and mm."""

import re
from typing import NamedTuple

import numpy as np

from solver.formats import four_digits
from solver.language import N_, _
from solver.structure.arithmetic import Value
from solver.structure.joints.mechanics import Capacity, JointMode, Note

# The unit and the meaning of the symbols that many modes share.
USUAL = {
    "C": ("", N_("of (8.4), where its characteristic value is 14")),
    "kcr·fv": ("MPa", N_("in shear, allowing for cracks")),
    "ft,0": ("MPa", N_("in tension along the grain")),
    "fc,0": ("MPa", N_("in compression along the grain")),
    "fc,90": ("MPa", N_("in compression across the grain")),
    "fm": ("MPa", N_("in bending")),
    "fu": ("MPa", N_("the fastener's tensile strength")),
    "fy": ("MPa", N_("the steel's yield strength")),
    "γ": ("°", N_("the angle between the timbers")),
    "share": ("", N_("of the pull, on one side of the joint")),
}


class Line(NamedTuple):
    """`origin` is what the value means, where it comes from, or its formula and the same in numbers."""

    symbol: str
    value: float
    unit: str = ""
    origin: str = ""

    @property
    def quantity(self) -> str:
        return f"{four_digits(self.value)} {self.unit}".strip()


def written(mode: JointMode, capacity: Capacity, working: list[Note]) -> list[Line]:
    """The capacity's working, and then the mode's own formulas, whose results are in kN and kNm."""
    lines: dict[str, Line] = {}
    known: dict[str, str] = {}
    for symbol, value, unit, origin, whole in working:
        number = plain(value)
        if origin.startswith("= "):
            origin = f"{origin[2:]} = {in_numbers(origin[2:], known)}"
        elif not origin and symbol in USUAL:
            unit, origin = USUAL[symbol][0], _(USUAL[symbol][1])
        elif whole is not None and (lost := plain(whole) - number) > 0.05:
            origin += _(": {whole}, less {lost}", whole=four_digits(number + lost), lost=four_digits(lost))
        lines.setdefault(symbol, Line(symbol, number, unit, origin))
        known[symbol] = four_digits(number) + ("°" if unit == "°" else "")
    axial = capacity.compression if capacity.tension is None else capacity.tension
    results = dict(zip(("RN,t", "RN,c", "RV", "RM", "RN"), (*capacity, axial), strict=True))
    for symbol, _equals, formula in (part.partition(" = ") for part in mode.formula.split("; ")):
        if results.get(symbol) is not None:
            number = plain(results[symbol])
            unit, base, scale = ("kNm", "N·mm", 1e6) if symbol == "RM" else ("kN", "N", 1e3)
            origin = _("{formula}, in {unit}", formula=f"{formula} = {in_numbers(formula, known)}", unit=base)
            lines[symbol] = Line(symbol, number, unit, origin)
            known[symbol] = four_digits(scale * number)
    return list(lines.values())


def plain(value: Value) -> float:
    """Of a number, or of one sample."""
    return float(np.ravel(value)[0])


def in_numbers(formula: str, known: dict[str, str]) -> str:
    """With the `known` text of each symbol in its place."""
    symbols = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    return re.sub(rf"(?<![\w,])({symbols})(?![^\W²³]|,\w)", lambda at: known[at[1]], formula)
