"""A timber's own checks at a joint, on what its cuts and decay leave (EN 1995-1-1 5.2)."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from solver.language import N_, _
from solver.structure import checks
from solver.structure.arithmetic import Value
from solver.structure.joints.cuts import THROUGH, Band, Cut, merged
from solver.structure.joints.mechanics import (
    TRACE,
    BucklingLength,
    Capacity,
    Forces,
    JointMode,
    JointState,
    Mechanics,
    Role,
    Timber,
    as_forces,
    clamp,
    left,
)

_NAMES = {
    "own": (N_("net section"), N_("net section, sideways"), N_("shear in the net section")),
    "other": (
        N_("net section of the other timber"),
        N_("net section of the other timber, sideways"),
        N_("shear in the other timber"),
    ),
    "notched": (N_("notched section"), N_("notched section, sideways"), N_("shear in the notched section")),
    "mortised": (
        N_("mortised section"),
        N_("mortised section, sideways"),
        N_("shear in the mortised section"),
    ),
}
_DEPTH = N_("the depth, less decay, notches and holes")
_NET = "EN 1995-1-1 5.2, "
_AXIAL = (
    "RN,t = 1/(1/(Anet·ft,0) + e/(Wnet·fm) + 6·ez/(Anet·b·fm)); "
    "RN,c = 1/(1/(Anet·kc·fc,0) + e/(Wnet·fm) + 6·ez/(Anet·b·fm)); RM = Wnet·fm"
)
_SIDEWAYS = "RN,c = 1/(1/(Anet·kc·fc,0) + km·e/(Wnet·fm) + 6·ez/(Anet·b·fm)); RM = Wnet·fm/km"
_SHEAR = "RV = bnet·hnet·kcr·fv/1.5"


class NetSection(NamedTuple):
    """In mm."""

    width: Value  # between the sound faces
    web: Value  # less a mortise or a hollow
    depth: Value  # less notches and holes
    area: Value
    modulus: Value
    inertia: Value
    shift: Value  # of the centroid, from where decay alone leaves it


class _Outline:
    """The sound rectangle between the notches, less hollow and mortise. Heights are from its middle."""

    def __init__(self, wood: Timber, cut: Cut) -> None:
        loss = wood.loss
        top, bottom = np.maximum(loss.top, cut.top_notch), np.maximum(loss.bottom, cut.bottom_notch)
        self.depth, self.middle = left(wood.depth - top - bottom), (bottom - top) / 2
        self.width, half = wood.outer_width, self.depth / 2
        self.whole = -half, half
        self._voids: list[tuple[Value, Band]] = []
        if not _is_nothing(loss.core_width):
            self._add(loss.core_width, self.band(-loss.core_depth / 2, loss.core_depth / 2))
        if THROUGH in (cut.from_top, cut.from_bottom) or (cut.from_top and cut.from_bottom):
            self._add(cut.mortise, self.whole)
        elif cut.from_top:
            self._add(cut.mortise, self.band(wood.depth / 2 - cut.from_top, wood.depth))
        elif cut.from_bottom:
            self._add(cut.mortise, self.band(-wood.depth, cut.from_bottom - wood.depth / 2))
        if len(self._voids) == 2:  # what both take has been taken twice
            (hollow, core), (mortise, slot) = self._voids
            self._voids.append((-np.minimum(hollow, mortise), _shared(core, slot)))

    def band(self, lower: Value, upper: Value) -> Band:
        """From heights above the timber's axis."""
        return clamp(lower - self.middle, *self.whole), clamp(upper - self.middle, *self.whole)

    def moments(self, band: Band) -> list[Value]:
        """The area of the timber within a band, and its first and second moment."""
        parts = [(self.width, band)]
        for width, void in self._voids:
            parts.append((-width, void if band is self.whole else _shared(band, void)))
        return [sum(width * (upper**n - lower**n) for width, (lower, upper) in parts) / n for n in (1, 2, 3)]

    def _add(self, width: Value, band: Band) -> None:
        self._voids.append((np.minimum(width, self.width - TRACE / 2), band))


def net_section(wood: Timber, cut: Cut) -> NetSection:
    """One joint's holes never make up for the eccentricity of another cut, so no hole strengthens."""
    outline = _Outline(wood, cut)
    moments, depth = outline.moments(outline.whole), outline.depth
    centroid = moments[1] / np.maximum(moments[0], TRACE**2)
    for hole in merged(hole for own in cut.holes for hole in own):
        band = outline.band(*hole)
        moments = [whole - part for whole, part in zip(moments, outline.moments(band), strict=True)]
        depth = depth - (band[1] - band[0])
    area, drift = np.maximum(moments[0], TRACE**2), 0.0
    for own in cut.holes:
        taken = (outline.moments(outline.band(*hole)) for hole in own)
        drift = drift + np.abs(sum(first - part * centroid for part, first, _second in taken)) / area
    inertia = np.maximum(moments[2] - moments[1] ** 2 / area, TRACE**4)
    return NetSection(
        width=outline.width,
        web=left(outline.width - np.maximum(cut.mortise, wood.loss.core_width)),
        depth=left(depth),
        area=area,
        modulus=inertia / (outline.depth / 2 + np.abs(centroid) + drift),
        inertia=inertia,
        shift=np.abs(outline.middle + centroid - _centroid_uncut(wood)) + drift,
    )


def section_modes(
    joint: Mechanics[Any],
    role: Role,
    kind: str,
    sides: Sequence[Forces] = (),
    cut: Callable[[JointState], Cut] | None = None,
) -> list[JointMode]:
    """Axial force with bending, buckling out of the plane, and shear, named after the `kind` of section.

    They take the forces on each side of the node, or at the member's own end, unless `sides` gives others.
    `cut` replaces the cut as drawn.
    """
    site, piece = joint.site, joint.site.piece(role)

    def section(state: JointState) -> tuple[Timber, NetSection]:
        return state.timber(role), net_section(state.timber(role), cut(state) if cut else joint.cut(role))

    def axial(column: BucklingLength | None, is_sideways: bool, state: JointState) -> Capacity:
        """The shifted centroid always counts against the section, and compression is not squared."""
        wood, net = section(state)
        aside = np.abs(wood.loss.front - wood.loss.back) * (0.5 * site.decay_is_eccentric)
        _note_section(state, wood, net, aside)
        km = state.note("km", checks.KM_RECTANGLE, "", "6.1.6") if is_sideways else 1.0
        kc = _buckling_factor(state, wood, net.area, column, is_sideways, piece.is_glulam)
        moment, per_area = net.modulus * (wood.fm / (1e6 * km)), 1e3 / net.area
        bending = 1e-3 * net.shift / moment + aside * (6 * per_area / (net.width * wood.fm))
        tension, compression = (1 / (per_area / strength + bending) for strength in (wood.ft0, kc * wood.fc0))
        return Capacity(None if is_sideways else tension, compression, None, moment)

    def shear(state: JointState) -> Capacity:
        wood, net = section(state)
        width = state.sound("bnet", net.web, wood.width, _("the width, less decay, a mortise or a hollow"))
        depth = state.sound("hnet", net.depth, wood.depth, _(_DEPTH))
        return Capacity(shear=width * depth * (state.note("kcr·fv", wood.fv) / 1.5e3))

    @cache  # sides that buckle alike share one capacity
    def buckling(column: BucklingLength | None, is_sideways: bool) -> Callable[[JointState], Capacity]:
        return partial(axial, column, is_sideways)

    acts = _("in '{name}'", name=piece.name)
    modes, columns, names = [], site.columns.get(role), _NAMES[kind]
    for side, (n, v, m) in enumerate(sides or (site.other_forces if role == "other" else (site.forces,))):
        mode = partial(JointMode, timbers=(role,), section=(role, side), acts=acts)
        in_plane, sideways = columns[side] if columns else (None, None)
        clause = "6.2.3, 6.3.2 (6.23)" if columns else "6.2.3, 6.2.4"
        modes.append(mode(names[0], _NET + clause, _AXIAL, (n, {}, m), buckling(in_plane, False)))
        if sideways:
            modes.append(
                mode(names[1], _NET + "6.3.2 (6.24)", _SIDEWAYS, (n, {}, m), buckling(sideways, True))
            )
        modes.append(mode(names[2], _NET + "6.1.7", _SHEAR, as_forces(shear=v), shear))
    return [one for one in modes if any(one.forces)]


def _buckling_factor(
    state: JointState,
    wood: Timber,
    area: Value,
    column: BucklingLength | None,
    is_sideways: bool,
    is_glulam: bool,
) -> Value:
    """kc as for a decayed stretch: the column's stiffness, which no cut changes, and the local area."""
    if column is None:
        return state.note("kc", 1.0, "", _("nothing buckles at a pinned end"))

    def inertia(width: Value, depth: Value) -> Value:
        return width * depth * (width if is_sideways else depth) ** 2 / 12

    hollow = inertia(wood.loss.core_width, wood.loss.core_depth)
    decayed = np.maximum(inertia(wood.outer_width, wood.outer_depth) - hollow, TRACE**4)
    compliance = column.decayed / decayed + (1 - column.decayed) / inertia(wood.width, wood.depth)
    length = state.note("Lef", column.length, "mm", _("the buckling length"))
    state.note("I", 1 / compliance, "mm⁴", _("of the uncut member, weighted over that length"))
    state.note("E", wood.E, "MPa")
    slenderness = checks.relative_slenderness(length, 1 / (compliance * area), wood.fc0, wood.E)
    state.note("λrel", slenderness, "", "= Lef/π·√(fc,0·Anet/(E·I))")
    straightness, plateau = checks.BUCKLING_CURVES["glulam" if is_glulam else "solid"]
    origin = _("(6.25) to (6.28), with βc = {straightness}", straightness=straightness)
    return state.note("kc", checks.buckling_factor(slenderness, straightness, plateau), "", origin)


def _note_section(state: JointState, wood: Timber, net: NetSection, aside: Value) -> None:
    state.sound("b", net.width, wood.width, _("the width"))
    state.sound("hnet", net.depth, wood.depth, _(_DEPTH))
    void = np.maximum(net.width * net.depth - net.area - 1e-6, 0.0)
    state.note("Am", void, "mm²", _("a mortise, slot or hollow within them"))
    state.note("Anet", net.area, "mm²", "= b·hnet − Am")
    state.note("Inet", net.inertia, "mm⁴", _("of what is left, about its centroid"))
    state.note("z", net.inertia / net.modulus, "mm", _("from there to the farther edge"))
    state.note("Wnet", net.modulus, "mm³", "= Inet/z")
    state.note("e", net.shift, "mm", _("how far the cuts move the centroid"))
    state.note("ez", aside, "mm", _("how far decay moves it out of the plane"))
    state.note("ft,0", wood.ft0)
    state.note("fc,0", wood.fc0)
    state.note("fm", wood.fm)


def _centroid_uncut(wood: Timber) -> Value:
    """The frame's moment is about this height."""
    outline = _Outline(wood, Cut())
    if _is_nothing(wood.loss.core_width):
        return outline.middle
    area, first, _second = outline.moments(outline.whole)
    return outline.middle + first / np.maximum(area, TRACE**2)


def _shared(first: Band, second: Band) -> Band:
    return clamp(first[0], *second), clamp(first[1], *second)


def _is_nothing(size: Value) -> bool:
    """Known to be 0 in every sample."""
    return isinstance(size, float) and size == 0
