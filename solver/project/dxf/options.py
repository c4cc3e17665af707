"""The choices of an import, and the plane and the unit that are proposed where they are left open."""

import math
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from solver.project.fields import About, Model, Number
from solver.project.geometry import Floats

Plane = Literal["xy", "xz", "yz", "fitted"]
Unit = Literal["mm", "cm", "dm", "m", "in", "ft"]

METRES = {"mm": 0.001, "cm": 0.01, "dm": 0.1, "m": 1.0, "in": 0.0254, "ft": 0.3048}
PLANES: tuple[Plane, ...] = ("xy", "xz", "yz", "fitted")

PLAUSIBLE_SIZE = (1.0, 100.0)  # m
LIKELY_SIZE = (2.5, 35.0)  # m; beyond it a header's unit is questioned
TRUSTED_SIZE = (1.0, 45.0)  # m; beyond it a likelier unit is taken
USUAL_SIZE = 10.0  # m
THIN = 0.002  # of its size; a thinner drawing lies in one plane
NEARLY_THIN = 0.05

_AXES = {"xy": [0, 1, 2], "xz": [0, 2, 1], "yz": [1, 2, 0]}


class Options(Model):
    """What is None is proposed from the drawing."""

    layers: tuple[str, ...] | None = None
    units: Annotated[Unit | None, About("Units", help="Check the span above the preview.")] = None
    plane: Annotated[Plane | None, About("Plane", help="The plane in which the truss stands.")] = None
    drawn_as: Annotated[
        Literal["centre lines", "outlines"] | None,
        About("Drawn as", help="Of an outline, the centre line and the depth are found."),
    ] = None
    width: Annotated[
        Number | None, Field(ge=2, le=2000), About("Timber width", "mm", "An outline shows only the depth.")
    ] = None
    gap: Annotated[
        Number | None,
        Field(ge=1, le=1000),
        About("Merge within", "mm", "Ends this close to an end or a line are joined to it."),
    ] = None
    join_crossings: Annotated[bool, About("Join crossings", help="Gives the two a node in common.")] = False
    main_part: Annotated[bool, About("Leave out loose parts", help="Lines that do not touch the truss.")] = (
        False
    )


def proposed_plane(segments: Floats) -> Plane:
    """A plane of the axes if the drawing lies in one, else its own, else the one that hides least.

    `segments` are (segment, end, xyz), in drawing units.
    """
    thickness = {plane: _thickness(segments, plane) for plane in PLANES}
    if flat := [plane for plane in PLANES if thickness[plane] <= THIN]:
        return flat[0]
    # Lines at stray elevations, or trusses one behind the other, may span more across their plane than in it.
    slack = THIN * extents(segments).max()
    for plane in PLANES[:3]:
        if np.ptp(seen_in(segments, plane)[:, :, 2], axis=1).max() <= slack:
            return plane
    nearest = min(PLANES[:3], key=thickness.__getitem__)
    return "fitted" if thickness["fitted"] < NEARLY_THIN < thickness[nearest] else nearest


def seen_in(segments: Floats, plane: Plane) -> Floats:
    """The segments as right, up and the depth that is dropped."""
    if plane != "fitted":
        return segments[:, :, _AXES[plane]]
    points = segments.reshape(-1, 3)
    normal = np.linalg.eigh(np.cov(points.T))[1][:, 0]
    right = np.cross((0.0, 0.0, 1.0), normal)
    if np.linalg.norm(right) < 0.1:  # It lies on the ground, where up is y.
        right = np.cross((0.0, 1.0, 0.0), normal)
    right /= np.linalg.norm(right) * np.sign(right[np.abs(right).argmax()])
    up = np.cross(normal, right)
    up *= np.sign(up[np.abs(up).argmax()])
    return segments @ np.array([right, up, normal]).T


def extents(segments: Floats) -> Floats:
    """The size of the box around the `segments` along each axis, in their unit."""
    return np.ptp(segments.reshape(-1, segments.shape[-1]), axis=0)


def is_plausible(size: float, limits: tuple[float, float] = PLAUSIBLE_SIZE) -> bool:
    """Whether a drawing of this `size` may be a truss. It and the `limits` are in m."""
    return limits[0] <= size <= limits[1]


def likelier_unit(size: float) -> str | None:
    """The first of the units in common use that gives a truss of ordinary size."""
    units = ("mm", "m", "cm", "in", "ft")
    return next((unit for unit in units if is_plausible(size * METRES[unit], LIKELY_SIZE)), None)


def proposed_unit(size: float, header_unit: str | None) -> str:
    """`size` is in drawing units. A header often has a template's default, so it counts only if likely."""
    if header_unit and is_plausible(size * METRES[header_unit], TRUSTED_SIZE):
        return header_unit
    if header_unit and is_plausible(size * METRES[header_unit]):
        return "mm" if likelier_unit(size) == "mm" else header_unit
    # Metres and millimetres are far commoner than centimetres.
    common = [unit for unit in ("m", "mm") if is_plausible(size * METRES[unit])]
    return min(common or ["m", "cm", "mm"], key=lambda unit: abs(math.log(size * METRES[unit] / USUAL_SIZE)))


def _thickness(segments: Floats, plane: Plane) -> float:
    sides = extents(seen_in(segments, plane))
    return float(sides[2] / sides.max())
