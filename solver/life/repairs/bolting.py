"""A group of bolts that passes a member's forces to new material, by EN 1995-1-1 section 8.

Sizes are in mm and values characteristic. The bolts share a moment elastically, and have no rope effect.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np

from solver.language import N_
from solver.probability.distributions import Array
from solver.project.joints.dowel import Wood
from solver.project.materials import Material
from solver.project.quantity import distribution_of, lognormal, mean_of
from solver.project.repairs import Bolts
from solver.structure.joints import johansen

BOLT_STRENGTH = 400.0  # MPa, grade 4.6
ONE_SIDED = 2 / 3  # of its tensile strength, in a ply that is pulled off its axis
SLOT_PLAY = 2.0  # mm
# Its 5 % fractile of yield strength is 235 MPa.
S235 = Material(kind="steel", fm=lognormal(264.3, 0.07), E=210e3, density=7850)

_HOLE_PLAY = 1.0  # mm
_EDGE = {False: 4.0, True: 1.5}  # diameters: a loaded edge of timber, and of steel
_ROW_SPACING = 4.0  # diameters


@lru_cache(maxsize=64)
def fifth_percentiles(material: Material) -> dict[str, float]:
    """In MPa and kg/m³; fv allows for cracks."""
    return {key: max(distribution_of(one).fractile(0.05), 1e-6) for key, one in material.properties().items()}


class Ply(NamedTuple):
    """`thickness` is that of all its pieces together."""

    thickness: float
    depth: float
    material: Material

    @property
    def values(self) -> dict[str, float]:
        return fifth_percentiles(self.material)

    @property
    def is_steel(self) -> bool:
        return self.material.product == "steel"

    def embedment(self, d: float, angle: float) -> float:
        """fh in MPa under a bolt of `d` mm, at `angle` degrees between force and grain."""
        wood: Wood = "hardwood" if (self.material.strength_class or "").startswith("D") else "softwood"
        return float(johansen.embedment(self.values["density"], d, angle, wood))


class Overlap(NamedTuple):
    """A scarf is halved in the width, and fish plates cover a butt joint on both sides.

    A sister lies on one side, plates on both, and a flitch in the middle.
    """

    kind: Literal["scarf", "fish", "sister", "plates", "flitch"]
    old: Ply
    new: Ply

    @property
    def planes(self) -> int:
        return 1 if self.kind in ("scarf", "sister") else 2

    @property
    def is_splice(self) -> bool:
        """Its butts bear on each other."""
        return self.kind in ("scarf", "fish")

    def fished(self, thickness: float) -> "Overlap":
        """In place of this scarf, with steel plates of that thickness."""
        whole = self.old._replace(thickness=2 * self.old.thickness)
        return Overlap("fish", whole, Ply(2 * thickness, 10 * round(0.08 * whole.depth), S235))

    @property
    def grip(self) -> float:
        return self.old.thickness + self.new.thickness


class GroupCapacity(NamedTuple):
    """What the group carries of each force by itself, in kN and kNm."""

    title: str
    clause: str
    tension: float
    compression: float
    shear: float
    moment: float
    working: tuple[tuple[str, float, str], ...]
    is_steel: bool = False

    def parts(self, forces: Array) -> Array:
        """Of (N, V, M; ...), each over its capacity."""
        n, v, m = forces
        return np.abs([n / np.where(n > 0, self.tension, self.compression), v / self.shear, m / self.moment])


@dataclass(frozen=True)
class BoltGroup:
    overlap: Overlap
    bolts: Bolts

    @property
    def end_distance(self) -> float:
        return 10 * math.ceil(johansen.least_spacings(self.bolts.d, 0, True)["a3"] / 10)

    @property
    def length(self) -> float:
        return 2 * self.end_distance + (self.bolts.per_row - 1) * self.bolts.spacing

    @cached_property
    def _free_depth(self) -> float:
        return min(ply.depth - 2 * _EDGE[ply.is_steel] * self.bolts.d for ply in self.overlap[1:])

    @property
    def fits(self) -> bool:
        return self._free_depth >= (self.bolts.rows - 1) * _ROW_SPACING * self.bolts.d

    @property
    def row_spacing(self) -> float:
        return math.floor(self._free_depth / (self.bolts.rows - 1)) if self.bolts.rows > 1 else 0.0

    @cached_property
    def points(self) -> list[complex]:
        """Each bolt from the group's centre, along and across."""
        rows, count = self.bolts.rows, self.bolts.per_row
        return [
            complex((at - (count - 1) / 2) * self.bolts.spacing, (row - (rows - 1) / 2) * self.row_spacing)
            for at in range(count)
            for row in range(rows)
        ]

    @cached_property
    def _polar(self) -> float:
        return max(sum(abs(point) ** 2 for point in self.points), 1e-9)

    def shares(self, width: float, depth: float) -> dict[str, float]:
        """The group's shares, 0 to 1, of a sound member's resistance to each force and bending stiffness.

        The member's `width` and `depth` are in mm.
        """
        old, area = self.overlap.old, width * depth  # a round timber's are understated
        densities = [mean_of(ply.material.properties()["density"]) for ply in self._timbers]
        slip = johansen.slip_modulus(math.sqrt(densities[0] * densities[-1]), self.bolts.d)
        spring = float(slip) * (1 + self.overlap.new.is_steel) * self.overlap.planes * self._polar
        rigidity = mean_of(old.material.properties()["E"]) * area * depth**2 / 12
        shares = {
            "tension": 1e3 * min(mode.tension for mode in self.modes) / (area * old.values["ft0"]),
            "compression": 1e3 * min(mode.compression for mode in self.modes) / (area * old.values["fc0"]),
            "shear": 1.5e3 * min(mode.shear for mode in self.modes) / (area * old.values["fv"]),
            "bending": 6e6 * min(mode.moment for mode in self.modes) / (area * depth * old.values["fm"]),
            "stiffness": max(1 / (1 + rigidity / (spring * self.length)), 0.01),
        }
        return {key: min(share, 1.0) for key, share in shares.items()}

    @property
    def _timbers(self) -> list[Ply]:
        return [ply for ply in self.overlap[1:] if not ply.is_steel]

    @cached_property
    def modes(self) -> list[GroupCapacity]:
        kind, old, new = self.overlap
        modes = [self._bolts(), *self._across_grain(), self._net(N_("net section of the old timber"), old)]
        return modes if kind == "scarf" else [*modes, self._net(N_("net section of the new piece"), new)]

    def _one_bolt(self, angle: float) -> float:
        """In kN, of all its shear planes."""
        (kind, old, new), planes, d = self.overlap, self.overlap.planes, self.bolts.d
        moment, fh = johansen.yield_moment(BOLT_STRENGTH, d), old.embedment(d, angle)
        if kind == "flitch":
            each = min(johansen.central_plate(fh, old.thickness / 2, d, moment).values())
        elif new.is_steel:
            plates = johansen.outer_plates(fh, old.thickness, d, moment, planes)
            thin, thick = (min(one.values()) for one in plates)
            each = thin + johansen.thick_share(new.thickness / planes, d) * (thick - thin)
        else:
            modes = johansen.single_shear if planes == 1 else johansen.double_shear
            fh_new, t_new = new.embedment(d, angle), new.thickness / planes
            each = min(modes(fh_new, fh, t_new, old.thickness, d, moment).values())
        return float(1e-3 * planes * each)

    def _bolts(self) -> GroupCapacity:
        bolts, corner = self.bolts, self.points[-1]
        effective = johansen.effective_number(bolts.per_row, bolts.spacing, bolts.d)
        plain, across = self._one_bolt(0), self._one_bolt(90)
        along = plain * effective / bolts.per_row
        moment = 1e-3 * self._polar / max(math.hypot(corner.imag / along, corner.real / across), 1e-3)
        pressed = math.inf if self.overlap.is_splice else bolts.count * along
        working = (
            ("n", bolts.count, ""),
            ("nef", effective, ""),
            ("Fv,0,Rk", plain, "kN"),
            ("Fv,90,Rk", across, "kN"),
            ("Σr²", self._polar, "mm²"),
        )
        clause = "EN 1995-1-1 8.2, 8.5.1"
        return GroupCapacity(
            N_("bolts"), clause, bolts.count * along, pressed, bolts.count * across, moment, working
        )

    def _across_grain(self) -> list[GroupCapacity]:
        """A moment's couple shears the timber between the two halves of the group."""
        lever = 1e-3 * self._polar / max(sum(max(point.real, 0.0) for point in self.points), 1e-12)
        reach = self.points[-1].imag
        split = min(
            johansen.splitting(one.thickness, one.depth, one.depth / 2 + reach) for one in self._timbers
        )
        shear = min(one.thickness * one.depth * one.values["fv"] / 1.5 for one in self._timbers)

        def mode(title: str, clause: str, symbol: str, force: float) -> GroupCapacity:
            working = (symbol, force, "kN"), ("z", lever, "m")
            return GroupCapacity(
                title, f"EN 1995-1-1 {clause}", math.inf, math.inf, force, force * lever, working
            )

        return [
            mode(N_("splitting"), "8.1.4", "F90,Rk", 1e-3 * float(split)),
            mode(N_("shear between the bolts"), "6.1.7", "Vk", 1e-3 * shear),
        ]

    def _net(self, title: str, ply: Ply) -> GroupCapacity:
        hole, values = self.bolts.d + _HOLE_PLAY, ply.values
        levels = [point.imag for point in self.points[: self.bolts.rows]]
        area = ply.thickness * (ply.depth - hole * len(levels))
        inertia = ply.thickness * (ply.depth**3 / 12 - sum(hole * y * y + hole**3 / 12 for y in levels))
        modulus, is_centric = 2 * inertia / ply.depth, ply is self.overlap.old and self.overlap.planes == 2
        kt = 1.0 if is_centric or self.overlap.kind == "flitch" else ONE_SIDED
        working = ("Anet", area, "mm²"), ("Wnet", modulus, "mm³"), ("kt", kt, "")
        tension, compression = 1e-3 * area * values["ft0"] * kt, 1e-3 * area * values["fc0"]
        clause = "EN 1993-1-1 6.2.1" if ply.is_steel else "EN 1995-1-1 5.2, 6.2.3"
        moment = 1e-6 * modulus * values["fm"]
        return GroupCapacity(title, clause, tension, compression, math.inf, moment, working, ply.is_steel)
