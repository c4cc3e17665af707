"""What each segment can carry in one year: its remaining section, strengths and buckling factors."""

from typing import NamedTuple, Self

import numpy as np

from solver.probability.distributions import Array
from solver.project.materials import CRACK_FACTOR
from solver.questions.code_check.strengths import (
    Characteristic,
    characteristic,
    crack_factor,
    size_factor,
    straightness_2025,
)
from solver.structure import checks
from solver.structure.arithmetic import Value
from solver.structure.frame import Frame
from solver.structure.sections import tapered
from solver.structure.solution import Sections
from solver.studies.service_life.factors import Factors


class Resistance(NamedTuple):
    """Columns with a row for each segment, or the numbers of one. In mm and MPa; y is in the plane."""

    fm: Value
    ft0: Value
    fc0: Value
    fv: Value
    e05: Value
    e_mean: Value
    kcr: Value
    gamma_m: Value
    kh_y: Value
    kh_z: Value
    kh_t: Value
    straightness: Value  # βc of the 2025 edition; 0 under that of 2004
    share_t: Value  # these four are what a scarf or a notch leaves of each strength
    share_c: Value
    share_m: Value
    share_v: Value
    km: Value
    is_steel: Value
    width: Value
    depth: Value
    area: Value
    wy: Value
    wz: Value
    shear_area: Value
    ez: Value
    lost: Value
    widening: Value  # as `Sections` has them
    deepening: Value
    length_y: Value
    radius_y: Value
    slenderness_y: Value
    kc_y: Value
    length_z: Value
    radius_z: Value
    slenderness_z: Value
    kc_z: Value
    is_stocky: Value
    critical_stress: Value
    slenderness_m: Value
    k_crit: Value

    def at(self, segment: int) -> Self:
        return type(self)(*(float(column[segment, 0]) for column in self))

    def along(self, distance: Value) -> Self:
        """So many m from the segment's middle, where it tapers."""
        if not np.any(self.widening) and not np.any(self.deepening):
            return self
        wider, deeper = self.widening * distance, self.deepening * distance
        (area, modulus), across = tapered(wider, deeper), tapered(deeper, wider)[1]
        whole = self._replace(width=self.width * (1 + wider), depth=self.depth * (1 + deeper))
        return whole._replace(
            area=self.area * area,
            shear_area=self.shear_area * area,
            wy=self.wy * modulus,
            wz=self.wz * across,
        )

    @property
    def euler_load(self) -> Value:
        """In the plane and in kN, over the buckling length that the check takes."""
        return 1e-3 * self.area * self.fc0 / self.slenderness_y**2


class Resistances:
    """Holds what no year changes."""

    def __init__(self, frame: Frame, factors: Factors) -> None:
        project, self._segments = frame.project, frame.segments
        used = dict.fromkeys(member.material or "" for member in project.members.values())
        self.materials: dict[str, Characteristic] = {name: characteristic(project, name) for name in used}
        self._frame, self._factors = frame, factors
        timbers = [(one.member, one.profile.size, one.profile.cracks > 0) for one in frame.mesh.segments]
        given = {timber: self._of_member(*timber) for timber in set(timbers)}
        self._given = np.array([given[timber] for timber in timbers]).T[:, :, None]
        self._shares = np.array([segment.profile.shares for segment in frame.mesh.segments]).T[:, :, None]
        self._lengths = [self._segments.buckling(axis) for axis in (0, 1)]

    def of(self, solved: Sections) -> Resistance:
        """For the first sample."""
        sections, segments = Sections(*(part[:, :1] for part in solved)), self._segments
        fm, _, _, _, e05, *_ = self._given
        in_plane, out_of_plane = (self._buckling(sections, axis) for axis in (0, 1))
        critical = checks.critical_bending_stress(sections.width, sections.depth, out_of_plane[0], e05)
        slenderness = np.sqrt(fm / critical) * segments.is_rectangular[:, None]
        is_stocky = (np.hstack([in_plane[2], out_of_plane[2]]) <= segments.plateau).all(axis=1, keepdims=True)
        return Resistance._make(
            (
                *self._given,
                *self._shares,
                segments.km[:, None],
                segments.is_steel[:, None],
                *(sections.width, sections.depth, sections.area),
                *(sections.modulus_y, sections.modulus_z, sections.shear_area),
                1e3 * np.abs(sections.offset_z),
                *(sections.lost, sections.widening, sections.deepening),
                *in_plane,
                *out_of_plane,
                is_stocky & (segments.is_steel[:, None] == 0),
                critical,
                slenderness,
                checks.lateral_buckling_factor(np.maximum(slenderness, checks.STOCKY_IN_BENDING)),
            )
        )

    def _of_member(self, name: str, size: tuple[float, float], is_cracked: bool) -> tuple[float, ...]:
        """kh is that of the section as built: rot does not make the timber that is left stronger."""
        project = self._frame.project
        member = project.members[name]
        values, section = self.materials[member.material or ""], project.sections[member.section or ""]
        width, depth = np.multiply(section.mean_size, size)[:: -1 if name in project.layout.sideways else 1]
        kh = [size_factor(values, section, side) for side in (depth, width, max(width, depth))]
        strengths = values.fm, values.ft0, values.fc0, values.fv, values.e05, values.e_mean
        kcr, material = crack_factor(project, values, depth), project.materials[member.material or ""]
        if is_cracked and material.strength_class and material.fv is None:
            kcr = min(kcr, CRACK_FACTOR)  # the shear area has lost only what the cracks take beyond that
        return (
            *strengths,
            kcr,
            self._factors.gamma_m[values.product],
            *(kh if project.design.size_factor else [1.0] * 3),
            straightness_2025(values, section) if project.design.edition == "2025" else 0.0,
        )

    def _buckling(self, sections: Sections, axis: int) -> tuple[Array, Array, Array, Array]:
        """The buckling length, the radius of gyration, λrel and kc."""
        segments, (_, _, fc0, _, e05, *_) = self._segments, self._given
        length, weights = 1e3 * self._lengths[axis][0][:, None], self._lengths[axis][1]
        inertia = (sections.inertia_y, sections.inertia_z)[axis]
        radius_squared = 1 / (weights @ (1 / inertia)) / sections.area
        slenderness = checks.relative_slenderness(length, radius_squared, fc0, e05)
        # A curve without a plateau is the second order's, in either edition.
        newer, plateau = self._given[-1], segments.plateau[:, [axis]]
        straightness = np.where(newer * plateau > 0, newer, segments.straightness[:, [axis]])
        kc = checks.buckling_factor(slenderness, straightness, plateau)
        return length, np.sqrt(radius_squared), slenderness, kc
