"""The member formulas of EN 1995-1-1. The kernel inlines these very functions.

t, c, my and mz are stresses over strengths: tension, compression, and bending in and out of the plane.
`km` is the factor of 6.1.6 on the second bending stress. A `slenderness` is the relative one. Lengths are in
any one unit; `fc0` and `modulus`, which is E, are in MPa.
"""

import math

from solver.structure.arithmetic import Value, maximum, minimum, sqrt, where

KM_RECTANGLE = 0.7  # 6.1.6; 1 for other sections and for steel
# βc and the slenderness up to which nothing is lost (6.29); steel follows curve c of EN 1993-1-1.
BUCKLING_CURVES = {"solid": (0.2, 0.3), "glulam": (0.1, 0.3), "steel": (0.49, 0.2)}
STOCKY_IN_BENDING = 0.75  # 6.34


def tension_with_bending(t: Value, my: Value, mz: Value, km: Value) -> Value:
    """(6.17) and (6.18)."""
    return t + maximum(my + km * mz, km * my + mz)


def compression_with_bending(cy: Value, cz: Value, my: Value, mz: Value, km: Value) -> Value:
    """(6.23) and (6.24), where cy = c/kc,y and cz = c/kc,z."""
    return maximum(cy + (my + km * mz), cz + (km * my + mz))


def relative_slenderness(length: Value, radius_squared: Value, fc0: Value, modulus: Value) -> Value:
    """(6.21) and (6.22), from the buckling length and I/A in the same unit."""
    return (length / math.pi) * sqrt(fc0 / (modulus * radius_squared))


def buckling_factor(slenderness: Value, straightness: Value, plateau: Value) -> Value:
    """kc, (6.25) to (6.28). `straightness` is βc, and `plateau` the slenderness up to which kc is 1."""
    k = 0.5 * (1.0 + straightness * (slenderness - plateau) + slenderness * slenderness)
    return 1.0 / maximum(k + sqrt(maximum(k * k - slenderness * slenderness, 0.0)), 1.0)


def critical_bending_stress(width: Value, depth: Value, length: Value, modulus: Value) -> Value:
    """σm,crit of (6.32) in MPa, for a rectangle. `length` is the effective one, lef."""
    return 0.78 * width * width * modulus / (depth * length)


def lateral_buckling_factor(slenderness: Value) -> Value:
    """kcrit, (6.34), from the relative slenderness in bending √(fm/σm,crit)."""
    reduced = where(slenderness > 1.4, 1.0 / (slenderness * slenderness), 1.56 - 0.75 * slenderness)
    return where(slenderness > STOCKY_IN_BENDING, minimum(reduced, 1.0), 1.0)


def squared(ratio: Value) -> Value:
    """The square in (6.19) and (6.35). It stops at 1, where the check has failed and would only inflate."""
    return ratio * minimum(ratio, 1.0)


def slope_of_squared(ratio: Value) -> Value:
    """The derivative of `squared`. Never 0, since it divides."""
    return where(ratio > 1.0, 1.0, maximum(2.0 * ratio, 1e-6))


def lateral_with_compression(bending: Value, cz: Value) -> Value:
    """(6.35), where bending = my/kcrit. It holds where kcrit is 1, too."""
    return squared(bending) + cz


def lateral_buckling(bending: Value, cz: Value) -> Value:
    """(6.33) and (6.35), where bending = my/kcrit; cz is negative in tension."""
    return maximum(bending, lateral_with_compression(bending, cz))
