"""The member checks under every combination, and where each is worst."""

from typing import NamedTuple

import numpy as np

from solver.language import N_
from solver.probability.distributions import Array
from solver.questions.code_check.resistance import Resistance
from solver.structure import checks
from solver.structure.arithmetic import Value
from solver.structure.modes import COMPRESSION, LATERAL_BUCKLING, MEMBER_MODES, TENSION, FailureMode, Ratios
from solver.structure.solution import Solved

# The code checks a stocky member's compression by itself, too.
CRUSHING = FailureMode("crushing", N_("compression"), "6.1.4 (6.2)", "6.2.4", written="{compression}")
KINDS = (TENSION, CRUSHING, *(kind for kind in MEMBER_MODES if kind.by_strength and kind is not TENSION))

_NOISE = 1e-7  # kN and kNm


class Strengths(NamedTuple):
    """Design values, MPa."""

    ft: Value
    fc: Value
    fm_y: Value
    fm_z: Value
    fv: Value


class Stresses(NamedTuple):
    """Magnitudes, MPa."""

    axial: Value
    bending_y: Value
    bending_z: Value
    shear: Value


def strengths(r: Resistance, kmod: Value) -> Strengths:
    """The design strengths in MPa, by EN 1995-1-1 (2.14). Steel takes no `kmod`."""
    scale = np.where(r.is_steel, 1.0, kmod) / r.gamma_m
    bending = r.share_m * r.fm * scale
    axial = r.kh_t * r.ft0 * scale * r.share_t, r.fc0 * scale * r.share_c
    return Strengths(*axial, r.kh_y * bending, r.kh_z * bending, r.fv * scale * r.share_v)


def stresses(r: Resistance, n: Value, v: Value, m: Value, mz: Value) -> Stresses:
    """`mz` is a purlin's moment about its other axis."""
    axial = abs(n)
    return Stresses(
        axial * (1e3 / r.area),
        abs(m) * (1e6 / r.wy),
        axial * (1e3 * r.ez / r.wz) + abs(mz) * (1e6 / r.wz),
        abs(v) * (1e3 / (r.kcr * r.shear_area)),
    )


def utilisations(r: Resistance, n: Array, stress: Stresses, f: Strengths) -> list[Array]:
    """For each of KINDS; 0 where a check does not apply. `n` is the axial force, negative in compression."""
    my, mz, pressed = stress.bending_y / f.fm_y, stress.bending_z / f.fm_z, n < 0
    t, c = stress.axial / f.ft, stress.axial / f.fc * pressed
    cy, cz = c / r.kc_y, c / r.kc_z
    # (6.19) and (6.20) are (6.23) and (6.24) with c² in place of c/kc.
    own_y, own_z = (np.where(r.is_stocky, checks.squared(c), column) for column in (cy, cz))
    is_crushed_only = r.is_stocky & (my + mz == 0)
    is_slender = r.slenderness_m > checks.STOCKY_IN_BENDING
    # With a kcrit of 1, (6.35) can pass (6.24) only where km is below 1.
    lateral = checks.lateral_with_compression(my, cz) * (pressed & (r.km < 1))
    own = {
        TENSION: checks.tension_with_bending(t, my, mz, r.km) * ~pressed,
        CRUSHING: c * r.is_stocky,
        COMPRESSION: checks.compression_with_bending(own_y, own_z, my, mz, r.km)
        * (pressed & ~is_crushed_only),
        LATERAL_BUCKLING: np.where(is_slender, checks.lateral_buckling(my / r.k_crit, cz), lateral)
        * (my > 0),
    }
    ratios = Ratios(t * ~pressed, c, my, mz, stress.shear / f.fv)
    return [kind.formula(ratios) if kind.formula else own[kind] for kind in KINDS]


class Envelope:
    """By kind and segment: the highest utilisation so far, its combination, and its place and forces."""

    def __init__(self, resistance: Resistance) -> None:
        self.resistance = resistance
        shape = len(KINDS), len(resistance.area)
        self.utilisation, self.combination = np.zeros(shape), np.zeros(shape, dtype=int)
        self.state = np.zeros((*shape, 5))  # distance from the segment's start, N, V, My, Mz

    def add(self, solved: Solved, first: int, kmod: Array, standing: Array) -> None:
        """A block of combinations from number `first` on. Those that are not `standing` have no forces."""
        distance, n, *_others = state = _stations(solved, standing, self.resistance, kmod)
        r = self.resistance.along(distance - solved.segments.length[:, None] / 2)
        segments = np.arange(distance.shape[1])
        for kind, values in enumerate(utilisations(r, n, stresses(r, *state[1:]), strengths(r, kmod))):
            column = values.max(axis=0).argmax(axis=1)
            station = values[:, segments, column].argmax(axis=0)
            highest = values[station, segments, column]
            worse = highest > self.utilisation[kind]
            self.utilisation[kind, worse] = highest[worse]
            self.combination[kind, worse] = first + column[worse]
            self.state[kind, worse] = np.transpose([part[station, segments, column] for part in state])[worse]


def _stations(solved: Solved, standing: Array, r: Resistance, kmod: Array) -> list[Array]:
    """Distance, N, V, My and Mz at each segment's ends and peaks: (station, segment, sample)."""
    n, v, m, px, py = solved.forces * standing
    length = solved.segments.length[:, None]
    crest = _over(-v, py)
    # Where the axial force varies too, a sum of the two peaks a little to one side of the peak moment.
    drift = _over(px, np.abs(py)) * (1e-3 * r.wy * r.kh_y * r.fm / r.area)
    in_plane = np.where(n > px * crest, -1 / (r.kh_t * r.ft0), 1 / (r.kc_y * r.fc0))
    peaks = crest, crest + drift * in_plane, crest + drift / (r.km * r.kc_z * r.fc0)
    lateral, per_moment = crest, 1e6 / (r.wy * r.k_crit * strengths(r, kmod).fm_y)
    for _step in range(2):  # the peak of (6.35) depends on its own bending term
        slope = checks.slope_of_squared(abs(_moment(np.clip(lateral, 0, length), v, m, py)) * per_moment)
        lateral = crest + drift * r.k_crit / (slope * r.kc_z * r.fc0)
    places: list[Value] = [0.0, length, *peaks, lateral]
    other = solved.segments.sideways
    if np.any(r.widening) or np.any(r.deepening):  # the stress peaks towards the thinner end
        peak = abs(_moment(np.clip(crest, 0, length), v, m, py))
        shift = _over(peak * (r.widening + 2 * r.deepening), np.abs(py))
        places += [place - shift for place in peaks]
    vz = mz = pz = 0 * v
    if other.any():  # where each of (6.11) and (6.12) peaks
        vz, mz, pz = (force[other] * (other > 0)[:, None] for force in (v, m, py))
        on_y, on_z = np.sign(py) / (r.wy * r.kh_y), np.sign(pz) / (r.wz * r.kh_z)
        for weight in (r.km, 1 / r.km):
            load = np.maximum(on_y * py + weight * on_z * pz, 1e-20)
            places.append(-(on_y * v + weight * on_z * vz) / load)
    x = np.clip(np.broadcast_arrays(*places), 0, length)
    forces = n - px * x, v + py * x, _moment(x, v, m, py), _moment(x, vz, mz, pz)
    return [x, *(force * (abs(force) > _NOISE) for force in forces)]


def _moment(x: Value, v: Array, m: Array, py: Array) -> Value:
    """At x m from a segment's start."""
    return m + (v + py * x / 2) * x


def _over(value: Array, load: Array) -> Array:
    """0 where there is no load."""
    return np.divide(value, load, out=np.zeros_like(load), where=load != 0)
