"""What decay and defects leave of a cross-section, in mm. The kernel inlines these very functions.

A round section is taken as the ellipse within what is left of its diameters: exact for even decay,
and on the safe side for decay from one face.
"""

import math

from solver.structure.arithmetic import Value, maximum, minimum, where

THINNEST = 1.0  # a side below this is a failure

# Area over b·h, inertia over b·h³, and the peak shear stress over the mean.
RECTANGLE = (1.0, 1 / 12, 1.5)
ELLIPSE = (math.pi / 4, math.pi / 64, 4 / 3)

# An area, its first and second moment about the member's axis upwards, and the same to the front.
Moments = tuple[Value, Value, Value, Value, Value]
# The width and depth of what decay has left, and its middle upwards and to the front.
Outline = tuple[Value, Value, Value, Value]


def growing_years(year: Value, start: Value, stop: Value, lag: Value) -> Value:
    """For how long decay has grown by `year`: from `lag` years after the year `start`, until `stop`."""
    return maximum(minimum(year, stop) - start - lag, 0.0)


def remaining_side(size: Value, low: Value, high: Value, hollow: Value) -> tuple[Value, Value, Value, Value]:
    """Along one axis: the size and centre of what is left, then of the part of the hollow within it."""
    lower, upper = low - 0.5 * size, 0.5 * size - high
    hollow_lower, hollow_upper = maximum(lower, -0.5 * hollow), minimum(upper, 0.5 * hollow)
    inner = maximum(hollow_upper - hollow_lower, 0.0)
    return upper - lower, 0.5 * (lower + upper), inner, 0.5 * (hollow_lower + hollow_upper)


def bending_properties(
    outer: Value, inner: Value, side: tuple[Value, Value, Value, Value], gyration: Value
) -> tuple[Value, Value, Value]:
    """Centroid, inertia and section modulus, from the outer and the hollow area and `remaining_side`."""
    size, centre, hollow, hollow_centre = side
    area, apart = outer - inner, centre - hollow_centre
    shift = inner * apart / area
    inertia = gyration * (outer * size * size - inner * hollow * hollow) - outer * shift * apart
    inertia = maximum(inertia, gyration * area * THINNEST * THINNEST)
    return centre + shift, inertia, inertia / (0.5 * size + abs(shift))


def shear_area(outer: Value, inner: Value, depth: Value, hollow_depth: Value, web_share: Value) -> Value:
    """The area that carries the shear force: I·t/S of a box, as a multiple of a solid section's."""
    lever = (outer * depth * depth - inner * hollow_depth * hollow_depth) / (
        outer * depth - inner * hollow_depth
    )
    return web_share * lever * outer / depth


def remaining_section(
    width: Value,
    depth: Value,
    losses: tuple[Value, Value, Value, Value, Value, Value],
    shape: tuple[float, float, float],
) -> tuple[Value, Value, Value, Value, Value, Value, Value, Value, Value, Value, Value]:
    """b, h, A, Iy, Iz, Wy, Wz, the shear area, the centroid's offsets upwards and to the front, and `lost`.

    `losses` are top, bottom, front and back, then the hollow's width and depth. `lost` grows with the loss,
    and passes 1 where less than THINNEST is left; the other values are then those of that thickness.
    """
    top, bottom, front, back, core_width, core_depth = losses
    b, z, hollow_b, hollow_z = remaining_side(width, back, front, core_width)
    h, y, hollow_h, hollow_y = remaining_side(depth, bottom, top, core_depth)
    is_hollow = minimum(hollow_b, hollow_h) > 0.0
    hollow_b, hollow_h = where(is_hollow, hollow_b, 0.0), where(is_hollow, hollow_h, 0.0)
    lost = 1.0 + maximum(
        (THINNEST - b + hollow_b) / maximum(width, THINNEST),
        (THINNEST - h + hollow_h) / maximum(depth, THINNEST),
    )
    b, h = maximum(b, THINNEST), maximum(h, THINNEST)
    hollow_b, hollow_h = minimum(hollow_b, b - THINNEST), minimum(hollow_h, h - THINNEST)
    y, z = _within(y, 0.5 * depth), _within(z, 0.5 * width)
    fill, gyration = shape[0], shape[1] / shape[0]
    outer, inner = fill * b * h, fill * hollow_b * hollow_h
    up, iy, wy = bending_properties(outer, inner, (h, y, hollow_h, hollow_y), gyration)
    out, iz, wz = bending_properties(outer, inner, (b, z, hollow_b, hollow_z), gyration)
    web = shear_area(outer, inner, h, hollow_h, (b - hollow_b) / b) / shape[2]
    return b, h, outer - inner, iy, iz, wy, wz, web, up, out, lost


def with_corner(cut: Moments, size: Value, upwards: int, forwards: int, left: Outline) -> Moments:
    """Adds a triangle of this `size` along both faces; the two signs say at which corner."""
    b, h, y, z = left
    size = minimum(maximum(size, 0.0), minimum(b, h))
    y, z = y + upwards * (0.5 * h - size * (1 / 3)), z + forwards * (0.5 * b - size * (1 / 3))
    return _with_part(cut, 0.5 * size * size, y, z, size * size * (1 / 18), size * size * (1 / 18))


def with_slot(cut: Moments, slot: tuple[float, float, float, float], left: Outline) -> Moments:
    """Adds what is still timber of a rectangle: its bottom, top, back and front, from the member's axis."""
    b, h, y, z = left
    bottom, top = maximum(y - 0.5 * h, slot[0]), minimum(y + 0.5 * h, slot[1])
    back, front = maximum(z - 0.5 * b, slot[2]), minimum(z + 0.5 * b, slot[3])
    depth, width = maximum(top - bottom, 0.0), maximum(front - back, 0.0)
    y, z = 0.5 * (bottom + top), 0.5 * (back + front)
    return _with_part(cut, width * depth, y, z, depth * depth * (1 / 12), width * width * (1 / 12))


def _with_part(cut: Moments, area: Value, y: Value, z: Value, spread_y: Value, spread_z: Value) -> Moments:
    """The spreads are the squares of its own radii of gyration."""
    second_y, second_z = area * (y * y + spread_y), area * (z * z + spread_z)
    return cut[0] + area, cut[1] + area * y, cut[2] + second_y, cut[3] + area * z, cut[4] + second_z


def net_bending(
    gross: tuple[Value, Value, Value], net: Value, first: Value, second: Value, size: Value, middle: Value
) -> tuple[Value, Value, Value]:
    """Centroid, inertia and section modulus of the `net` area that a cut of these two moments leaves.

    `gross` is the area, centroid and inertia before it; `size` and `middle` give the outer fibres.
    """
    area, centroid, inertia = gross
    shift = _within((area * centroid - first) / net - middle, 0.5 * size)
    inertia += area * centroid * centroid - second - net * (middle + shift) * (middle + shift)
    inertia = maximum(inertia, net * (THINNEST * THINNEST / 12))
    return middle + shift, inertia, inertia / (0.5 * size + abs(shift))


def hollow_width(
    width: Value, depth: Value, losses: tuple[Value, Value, Value, Value, Value, Value]
) -> Value:
    """Of the part of it that lies within what decay has left. The arguments are `remaining_section`'s."""
    top, bottom, front, back, core_width, core_depth = losses
    across = remaining_side(width, back, front, core_width)[2]
    return where(remaining_side(depth, bottom, top, core_depth)[2] > 0.0, across, 0.0)


def shear_area_share(width: Value, slots: float, cracks: float, kcr: float, share_cut: Value) -> Value:
    """The share of the shear area that is left. Cracks count only beyond the 1 − kcr that fv allows for.

    `slots` and `cracks` are the mm that mortises and fissures take from the `width`; `share_cut` is the share
    of the area that is cut away.
    """
    width = maximum(width, THINNEST)
    net = maximum(width - slots, THINNEST)
    uncracked = minimum(maximum(net - cracks, THINNEST) / (kcr * net), 1.0)
    return minimum(net / width, maximum(1.0 - share_cut, THINNEST / width)) * uncracked


def tapered(wider: Value, deeper: Value) -> tuple[Value, Value]:
    """The factors on A and on Wy where the sides are larger by these parts of themselves."""
    depth = maximum(1.0 + deeper, 0.1)
    area = maximum(1.0 + wider, 0.1) * depth
    return area, area * depth


def _within(offset: Value, limit: Value) -> Value:
    return maximum(minimum(offset, limit), -limit)
