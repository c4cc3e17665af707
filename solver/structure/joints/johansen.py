"""One fastener in one shear plane, by EN 1995-1-1 section 8. In N, mm, MPa and degrees.

`d` is the fastener's diameter, `fu` its tensile strength, and `moment` its yield moment My in Nmm. `fh`,
`fh1` and `fh2` are embedment strengths, and `t`, `t1` and `t2` timber thicknesses or penetrations; in double
shear, timber 1 is a side member. `density` is in kg/m³, and `angle` lies between force and grain. `Modes` are
capacities in N by the code's letters, without the rope effect. A `Value` may be an array.
"""

import math
from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

import numpy as np

from solver.language import _
from solver.project.joints.dowel import Wood
from solver.structure.arithmetic import Value
from solver.structure.joints.mechanics import JointState, clamp, left

TEST_SLIP = 15.0  # mm, at which EN 26891 ends a test
SPLITTING_FACTOR = 14.0  # N/mm^1.5, characteristic, in (8.4)
BOLT_ROPE_SHARE = 0.25  # 8.2.2(2)
THREAD_AREA = 0.72  # over the shank's; the least of M8 to M30

_K90 = {"softwood": 1.35, "lvl": 1.30, "hardwood": 0.90}
_BLASS_STEPS = 5  # each gains more than a digit; a fixed number keeps the result smooth

Modes = dict[str, Value]

# The modes in writing, by their letters.
_BETWEEN_TIMBERS = {
    "ag": "fh,1·t1·d",
    "b": "fh,2·t2·d",
    "h": "0.5·fh,2·t2·d",
    "c": "fh,1·t1·d/(1 + βh)·(√(βh + 2·βh²·(1 + t2/t1 + (t2/t1)²) + βh³·(t2/t1)²) − βh·(1 + t2/t1))",
    "dj": "1.05·fh,1·t1·d/(2 + βh)·(√(2·βh·(1 + βh) + 4·βh·(2 + βh)·My/(fh,1·d·t1²)) − βh)",
    "e": "1.05·fh,1·t2·d/(1 + 2·βh)·(√(2·βh²·(1 + βh) + 4·βh·(1 + 2·βh)·My/(fh,1·d·t2²)) − βh)",
    "fk": "1.15·√(2·βh/(1 + βh))·√(2·My·fh,1·d)",
}
_AGAINST_STEEL = {
    "a": "0.4·fh,#·t#·d",
    "bk": "1.15·√(2·My·fh,#·d)",
    "cf": "fh,#·t#·d",
    "dg": "fh,#·t#·d·(√(2 + 4·My/(fh,#·d·t#²)) − 1)",
    "ehm": "2.3·√(My·fh,#·d)",
    "jl": "0.5·fh,#·t#·d",
}


def noted_modes(state: JointState, modes: Modes, plated: int = 0) -> Modes:
    """Against steel, `plated` is the timber's number."""
    for letter, force in modes.items():
        table = _AGAINST_STEEL if plated else _BETWEEN_TIMBERS
        formula = next(text for letters, text in table.items() if letter in letters)
        state.note(f"Fv,{letter}", force, "N", "= " + formula.replace("#", str(plated)))
    return modes


def weakest(modes: Modes) -> Value:
    return reduce(np.minimum, modes.values())


def least_of(letters: Iterable[str]) -> str:
    symbols = [f"Fv,{letter}" for letter in letters]
    return f"min({', '.join(symbols)})" if symbols[1:] else symbols[0]


def k90(d: Value, wood: Wood) -> Value:
    """(8.33)."""
    return _K90[wood] + 0.015 * d


def embedment(density: Value, d: Value, angle: float = 0.0, wood: Wood = "softwood") -> Value:
    """(8.31) and (8.32), at an angle between force and grain."""
    along = 0.082 * (1 - 0.01 * d) * density
    return along / (1 + (k90(d, wood) - 1) * math.sin(math.radians(angle)) ** 2) if angle else along


def noted_embedment(
    state: JointState, number: int, density: Value, d: Value, angle: float, wood: Wood
) -> Value:
    """The same for timber 1 or 2."""
    formula = f"= 0.082·(1 − 0.01·d)·ρ{number}"
    state.note(f"ρ{number}", density, "kg/m³", _("the density"))
    if angle:
        state.note(f"α{number}", angle, "°", _("from the force to the grain"))
        formula += f"/(({_K90[wood]} + 0.015·d)·sin(α{number})² + cos(α{number})²)"
    return state.note(f"fh,{number}", embedment(density, d, angle, wood), "MPa", formula)


def note_ratio(state: JointState, fh1: Value, fh2: Value) -> None:
    state.note("βh", fh2 / fh1, "", "= fh,2/fh,1")


def washer_area(state: JointState, washer: float, d: float) -> Value:
    """Its hole is 2 mm wider than the bolt."""
    meaning = _("under a washer of {washer:g} mm, less its hole", washer=washer)
    return state.note("Aw", left(math.pi / 4 * (washer**2 - (d + 2) ** 2)), "mm²", meaning)


def yield_moment(fu: Value, d: Value) -> Value:
    """My in Nmm, (8.30)."""
    return 0.3 * fu * d**2.6


def one_hinge(fh1: Value, fh2: Value, t1: Value, d: Value, moment: Value) -> Value:
    """Johansen's mode with one hinge in each plane, turning in timber 1, without the code's 1.05."""
    beta = fh2 / fh1
    root = np.sqrt(2 * beta * (1 + beta) * t1 * t1 + 4 * beta * (2 + beta) * moment / (fh1 * d))
    return fh1 * d / (2 + beta) * (root - beta * t1)


def two_hinges(fh1: Value, fh2: Value, d: Value, moment: Value) -> Value:
    """Without the code's 1.15."""
    return np.sqrt(4 * moment * d * fh1 * fh2 / (fh1 + fh2))


class Bent(NamedTuple):
    moment: Value
    angle: Value


def blass_moment(fh1: Value, fh2: Value, t1: Value, d: Value, fu: Value, hinges: int = 1) -> Bent:
    """The moment at the angle to which the dowel bends in a test.

    With one hinge this is Aquino et al.'s Eq. 3 to 6. With two, the dowel bends between its hinges.
    """
    plastic, angle = 0.8 * fu * d**3 / 6, 45.0
    for _step in range(_BLASS_STEPS):
        moment = plastic * _mobilised(angle)
        if hinges == 1:
            length = t1 / 2 + one_hinge(fh1, fh2, t1, d, moment) / (fh1 * d) * (0.5 + fh2 / fh1)
        else:
            length = two_hinges(fh1, fh2, d, moment) / d * (1 / fh1 + 1 / fh2)
        angle = np.arctan(TEST_SLIP / length) * (180 / math.pi)
    return Bent(plastic * _mobilised(angle), angle)


def _mobilised(angle: Value) -> Value:
    return np.minimum((0.866 + 0.00295 * angle) * (1 - np.exp(-0.248 / 0.866 * angle)), 1.0)


def single_shear(fh1: Value, fh2: Value, t1: Value, t2: Value, d: Value, moment: Value) -> Modes:
    """Timber to timber, (8.6)."""
    beta, r, first = fh2 / fh1, t2 / t1, fh1 * t1 * d
    root = np.sqrt(beta + 2 * beta**2 * (1 + r + r * r) + beta**3 * r * r)
    return {
        "a": first,
        "b": fh2 * t2 * d,
        "c": first / (1 + beta) * (root - beta * (1 + r)),
        "d": 1.05 * one_hinge(fh1, fh2, t1, d, moment),
        "e": 1.05 * one_hinge(fh2, fh1, t2, d, moment),
        "f": 1.15 * two_hinges(fh1, fh2, d, moment),
    }


def double_shear(fh1: Value, fh2: Value, t1: Value, t2: Value, d: Value, moment: Value) -> Modes:
    """Timber to timber, (8.7)."""
    return {
        "g": fh1 * d * t1,
        "h": 0.5 * fh2 * d * t2,
        "j": 1.05 * one_hinge(fh1, fh2, t1, d, moment),
        "k": 1.15 * two_hinges(fh1, fh2, d, moment),
    }


def central_plate(fh: Value, t: Value, d: Value, moment: Value) -> Modes:
    """A steel plate between two timbers, each `t` thick, (8.11)."""
    line = fh * d
    return {
        "f": line * t,
        "g": line * (np.sqrt(2 * t * t + 4 * moment / line) - t),
        "h": 2.3 * np.sqrt(moment * line),
    }


def outer_plates(fh: Value, t: Value, d: Value, moment: Value, planes: int) -> tuple[Modes, Modes]:
    """For thin and for thick plates: (8.9) and (8.10) in single shear, (8.12) and (8.13) in double."""
    hinge = 1.15 * np.sqrt(2 * moment * fh * d)
    if planes == 1:
        thick = dict(zip("cde", central_plate(fh, t, d, moment).values(), strict=True))
        return {"a": 0.4 * fh * d * t, "b": hinge}, thick
    crushing = 0.5 * fh * d * t
    return {"j": crushing, "k": hinge}, {"l": crushing, "m": math.sqrt(2) * hinge}


def thick_share(plate: Value, d: Value) -> Value:
    """0 for a thin plate, 1 for a thick one, and linear between (8.2.3). `plate` is its thickness."""
    return clamp(2 * plate / d - 1, 0.0, 1.0)


def with_rope(capacity: Value, withdrawal: Value, share: float = BOLT_ROPE_SHARE) -> Value:
    """A mode's `capacity` with its rope effect: `withdrawal`/4, but that `share` of it at most (8.2.2)."""
    return capacity + np.minimum(withdrawal / 4, share * capacity)


def effective_number(n: int, spacing: float, d: float, angle: float = 0.0) -> float:
    """nef of (8.34) and (8.35), for one row of `n` fasteners whose `spacing` is a1."""
    along = min(n, n**0.9 * (spacing / (13 * d)) ** 0.25) if n > 1 else 1.0
    return float(along + (n - along) * angle / 90)


def turned_number(along: float, n: int, angle: float) -> float:
    """8.1.2(5): of n in a row, `along` count for the part of the force that follows the grain."""
    return min(along / max(math.cos(math.radians(angle)), 1e-9), n)


def slip_modulus(density: Value, d: Value) -> Value:
    """Kser of Table 7.1, in N/mm, timber to timber."""
    return density * np.sqrt(density) * d / 23


def splitting(width: Value, depth: Value, loaded_depth: Value, factor: Value = SPLITTING_FACTOR) -> Value:
    """F90 of (8.4), in N. `loaded_depth` is he, from the loaded edge to the farthest fastener."""
    return factor * width * np.sqrt(loaded_depth * depth / (depth - loaded_depth))


def effective_thickness(fh: Value, t: Value, d: Value, moment: Value, is_thin: bool) -> Value:
    """tef of (A.6) or (A.7). The least of the modes' is taken, so that it does not jump with the mode."""
    hinge = moment / (fh * d)
    if is_thin:
        return np.minimum(0.4 * t, 1.4 * np.sqrt(hinge))
    return np.minimum(2 * np.sqrt(hinge), np.sqrt(2 * t * t + 4 * hinge) - t)


def least_spacings(d: float, angle: float, is_bolt: bool) -> dict[str, float]:
    """Tables 8.4 and 8.5. The force may reverse, so every end and edge counts as loaded."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return {
        "a1": (4 + cos if is_bolt else 3 + 2 * cos) * d,
        "a2": (4 if is_bolt else 3) * d,
        "a3": max(7 * d, 80.0),
        "a4": max(2 + 2 * sin, 3.0) * d,
    }
