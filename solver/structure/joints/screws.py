"""Screws along their axis (EN 1995-1-1 8.7.2), and the cracks that they hold shut. In N, mm and MPa.

`d` is the diameter over the thread, and `thread` its length that holds, lef. `density` is in kg/m³, and
`angle` in degrees from the screw to the grain.
"""

import math
from collections.abc import Iterator

import numpy as np

from solver.language import N_, _, ngettext
from solver.project.joints.reinforcement import Screws
from solver.structure.arithmetic import Value
from solver.structure.joints import johansen
from solver.structure.joints.mechanics import JointState, Quantities, Timber, left

CORE = 0.6  # of the thread's diameter; the least that 8.7.2(4) covers
ALONG, ACROSS, EDGE = 7.0, 5.0, 4.0  # the least spacings of Table 8.6, in diameters


def screw_quantities(screws: Screws | None) -> Quantities:
    return {N_("screw fu"): ("MPa", screws.fu)} if screws else {}


def abreast(screws: Screws, width: float) -> int:
    """How many fit side by side in a timber."""
    return max(math.floor((width / screws.d - 2 * EDGE) / ACROSS + 1e-9) + 1, 0)


def fitting(screws: Screws | None, width: float, sides: int) -> Screws | None:
    """Those that count against a crack: one file across the width, on each of its `sides`."""
    return screws and screws.model_copy(
        update={"count": min(screws.count, sides * max(abreast(screws, width), 1))}
    )


def crowding(screws: Screws | None, width: float, sides: int) -> Iterator[str]:
    """A doubt if the screws do not all fit in so many `sides`, each a row across a timber of this `width`."""
    if screws and (room := sides * abreast(screws, width)) < screws.count:
        yield ngettext(
            "there is room for {count} screw next to the crack (Table 8.6), and others do not count",
            "there is room for {count} screws next to the crack (Table 8.6), and others do not count",
            room,
        )


def withdrawal(state: JointState, d: float, thread: Value, density: Value, angle: float = 90.0) -> Value:
    """(8.38) to (8.40), of one screw at this angle to the grain. The working wants ds, lef and ρ."""
    turn = math.radians(state.note("ε", angle, "°", _("from the screw to the grain")))
    strength = 0.52 * d**-0.5 * thread**-0.1 * density**0.8
    state.note("fax", strength, "MPa", "= 0.52·ρ^0.8/(√(ds)·lef^0.1)")
    force = strength * thread * (d * min(d / 8, 1.0) / (1.2 * math.cos(turn) ** 2 + math.sin(turn) ** 2))
    return state.note("Fw", force, "N", "= fax·ds·lef·min(ds/8, 1)/(1.2·cos(ε)² + sin(ε)²)")


def axial_capacity(
    state: JointState, screws: Screws, thread: Value, density: Value, angle: float = 90.0
) -> Value:
    """Of them all together. `thread` is what holds in sound timber, on the shorter side."""
    count = state.note("ns", screws.count, "", _("screws"))
    d = state.note("ds", screws.d, "mm", _("over their thread"))
    state.sound("lef", thread, screws.thread, _("their thread in sound timber, on the shorter side"))
    state.note("ρ", density, "kg/m³", _("the density"))
    held = withdrawal(state, d, thread, density, angle)
    fu = state.note("fu,s", state.values["screw fu"], "MPa", _("the screws' tensile strength"))
    force = count**0.9 * np.minimum(held, fu * (math.pi / 4 * (CORE * d) ** 2))
    return state.note("Fax", force, "N", f"= ns^0.9·min(Fw, fu,s·π·({CORE}·ds)²/4)")


def opening_share(ratio: Value) -> Value:
    """Of a force across the grain, what pulls open a crack at this part of the depth from the loaded edge."""
    return 1 - 3 * ratio**2 + 2 * ratio**3


def splitting_formula(screws: Screws | None) -> str:
    return "max(C·b·√(he/(1 − he/h)), Fax/(2·η))" if screws else "C·b·√(he/(1 − he/h))"


def splitting_force(
    state: JointState, wood: Timber, width: Value, reach: Value, screws: Screws | None
) -> Value:
    """In kN. `reach` is to the farthest fastener from the loaded edge, which may be either.

    Screws act once it has cracked, half of them on each side.
    """
    state.note("C", wood.splitting)
    state.note("b", width, "mm", _("the sound timber that the fasteners load"))
    loaded = left(reach - wood.lost_edge)
    state.sound("he", loaded, reach, _("from the loaded edge to the farthest fastener"))
    depth = state.note("h", np.maximum(wood.depth, loaded + 1.0), "mm", _("the timber's depth"))
    force = johansen.splitting(width, depth, loaded, wood.splitting)
    if screws:
        shorter = np.minimum(np.minimum(reach, wood.depth - reach), screws.thread)
        held = axial_capacity(state, screws, left(shorter - wood.lost_edge), wood.density)
        share = state.note("η", opening_share(loaded / depth), "", "= 1 − 3·(he/h)² + 2·(he/h)³")
        force = np.maximum(force, held / (2 * share))
    return 1e-3 * force
