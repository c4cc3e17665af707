"""The joint, its design variable, and the paper's limit state under each model of dependence."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from solver.language import N_
from solver.probability.copulas import Copula
from solver.probability.distributions import Array, Distribution, distribution
from solver.project.edits import revised
from solver.project.fastener_studies import DowelStudy
from solver.project.joints.dowel import Dowel
from solver.project.joints.file import JointFile
from solver.project.quantity import Uncertain, distribution_of, mean_of
from solver.structure.arithmetic import Value
from solver.structure.inputs import TINY
from solver.structure.joints import johansen
from solver.structure.joints.dowels import Dowels
from solver.studies.dowel_study.result import Design
from solver.studies.joint import joint_capacity

Plate = Literal["none", "thin", "thick"]

TIMBERS = (N_("side"), N_("middle"))
DENSITY_COV, FU_COV = 0.10, 0.04  # the paper's, for a plain number
INDEPENDENCE = Copula("gaussian", 0.0)

_DENSITIES = (N_("side density"), N_("middle density"))
_LOWER, _UPPER = 0.05, 0.98  # the characteristic fractiles
_TWO_HINGES_FACTOR = 1.15  # of the code, on Johansen's own formula


@dataclass(frozen=True)
class Mechanism:
    """The one Johansen mode that is studied, with Blass's yield moment. In N, mm and MPa.

    `timbers` are 0 for t1 and 1 for t2; the dowel turns in the first. `fh` has a value for each.
    """

    letter: str  # in EN 1995-1-1 (8.6) to (8.13)
    hinges: int
    plate: Plate
    timbers: tuple[int, ...]
    t: float
    d: float

    def bent(self, fh: list[Value], fu: Value) -> johansen.Bent:
        """The dowel's moment in Nmm and its angle in degrees, where `fu` is its tensile strength.

        Beside a plate, the dowel bends over the same length as between two equal, harder timbers.
        """
        if self.plate == "none":
            return johansen.blass_moment(fh[0], fh[1], self.t, self.d, fu, self.hinges)
        if self.plate == "thick" and self.hinges == 1:
            return johansen.blass_moment(3 * fh[0], 3 * fh[0], self.t / math.sqrt(2), self.d, fu, 1)
        harder = fh[0] * (2 if self.plate == "thick" else 4)
        return johansen.blass_moment(harder, harder, self.t, self.d, fu, 2)

    def resistance(self, fh: list[Value], moment: Value) -> Value:
        """Of one fastener in one plane, without the code's 1.05 and 1.15 and without rope effect."""
        if self.plate == "thin":
            return johansen.two_hinges(fh[0], fh[0], self.d, moment)
        if self.plate == "thick":
            modes = johansen.central_plate(fh[0], self.t, self.d, moment)
            return modes["g"] if self.hinges == 1 else modes["h"] / _TWO_HINGES_FACTOR
        if self.hinges == 1:
            return johansen.one_hinge(fh[0], fh[1], self.t, self.d, moment)
        return johansen.two_hinges(fh[0], fh[1], self.d, moment)


def mechanisms(joint: Dowel, hinges: int) -> list[Mechanism]:
    """The joint's modes with so many hinges or, where its plates allow none, with the other number."""
    d = mean_of(joint.d)

    def mode(letter: str, count: int, plate: Plate, timbers: tuple[int, ...] = joint.timbers) -> Mechanism:
        return Mechanism(letter, count, plate, timbers, mean_of((joint.t1, joint.t2)[timbers[0]] or 0.0), d)

    is_double = joint.planes == 2
    if joint.steel == "none" and is_double:
        modes = [mode("j", 1, "none"), mode("k", 2, "none")]
    elif joint.steel == "none":
        modes = [mode("d", 1, "none"), mode("e", 1, "none", (1, 0)), mode("f", 2, "none")]
    elif joint.steel == "central":
        modes = [mode("g", 1, "thick"), mode("h", 2, "thick")]
    else:
        share = johansen.thick_share(joint.plate or 0.0, d)
        thin = [mode("k" if is_double else "b", 1, "thin")]
        thick = [mode("m", 2, "thick")] if is_double else [mode("d", 1, "thick"), mode("e", 2, "thick")]
        modes = thin * bool(share < 1) + thick * bool(share > 0)
    return [each for each in modes if each.hinges == hinges] or modes


class StudiedJoint:
    """Lists go by the mechanism's timbers. Forces are in N."""

    def __init__(self, study: DowelStudy) -> None:
        self.study, joint = study, study.joint
        moment = "blass" if joint.steel == "none" else "ec5"
        self.capacity = joint_capacity(JointFile(joint=revised(joint, yield_moment=moment, corrosion=None)))
        dowels = Dowels(joint, self.capacity.mechanics.site)
        self.count, self.planes = dowels.count, joint.planes
        self.effective_count = joint.rows * dowels.effective_number
        fu = _scattered(joint.fu, "lognormal", FU_COV)
        self.fu = distribution("fixed", fu.mean, 0.0) if study.fixed_fu else fu
        self.permanent, self.variable = distribution_of(study.permanent), distribution_of(study.variable)
        self._densities = [_scattered(each, "normal", DENSITY_COV) for each in joint.densities or ()]
        self._per_density = [
            johansen.embedment(1.0, dowels.d, angle, joint.wood or "softwood") for angle in dowels.angles
        ]
        self.mechanism = min(mechanisms(joint, study.hinges), key=lambda each: self._at(each, None)[1])
        self.timbers = [TIMBERS[timber] for timber in self.mechanism.timbers]
        (bent, mean), characteristic = self._at(self.mechanism, None), self._at(self.mechanism, _LOWER)[1]
        load = study.gamma_g * self.permanent.mean + study.gamma_q * self.variable.fractile(_UPPER)
        self.design = Design(
            mode=self.mechanism.letter,
            hinges=self.mechanism.hinges,
            angle=float(bent.angle),
            moment=float(bent.moment),
            resistance=1e-3 * mean,
            characteristic=1e-3 * characteristic,
            zd=1e3 * load * study.gamma_m / (self.planes * self.effective_count * characteristic),
            fasteners=self.count,
            effective_fasteners=self.effective_count,
        )

    def embedment(self, scores: Sequence[Array] | Array) -> list[Array]:
        """From the normal scores of the densities."""
        return [
            self._per_density[at] * np.maximum(self._densities[at].from_normal(score), TINY)
            for at, score in zip(self.mechanism.timbers, scores, strict=True)
        ]

    def simulate(self, scores: Array) -> tuple[list[Array], Array]:
        """fh and My,eff from the normal scores of fu and of the densities."""
        fh = self.embedment(scores[1:])
        return fh, self.mechanism.bent(fh, np.maximum(self.fu.from_normal(scores[0]), TINY)).moment

    def _at(self, mechanism: Mechanism, fractile: float | None) -> tuple[johansen.Bent, float]:
        """The bent dowel and R, at that fractile of fu and of the densities, or else at their means."""

        def value(law: Distribution) -> float:
            return max(law.fractile(fractile), TINY) if fractile else law.mean

        fh = [self._per_density[at] * value(self._densities[at]) for at in mechanism.timbers]
        bent = mechanism.bent(fh, value(self.fu))
        return bent, float(mechanism.resistance(fh, bent.moment))


@dataclass(frozen=True)
class Vine:
    """My,eff as a variable of its own, tied to each fh by a copula whose first variable is that fh."""

    moment: Distribution
    copulas: tuple[Copula, ...]

    @cached_property
    def partial_correlation(self) -> float:
        """Of the two fh, given My. It keeps the timbers uncorrelated, which two pair copulas alone do not."""
        first, second = map(_score_correlation, self.copulas)
        wanted = -first * second / math.sqrt(max((1 - first**2) * (1 - second**2), TINY))
        return min(max(wanted, -1.0), 1.0)

    def scores(self, normals: Array) -> list[Array]:
        """Of each fh, from the score of My and further independent normals."""
        own = list(normals[1:])
        if len(own) == 2:
            own[1] = self.partial_correlation * own[0] + math.sqrt(1 - self.partial_correlation**2) * own[1]
        return [c.swapped().second_score(normals[0], each) for c, each in zip(self.copulas, own, strict=True)]


@dataclass(frozen=True)
class DowelProblem:
    """g = zd·planes·nef·R − SG − SQ in kN, R being the fasteners' mean. No vine is the direct model.

    The two loads come first, then the steel at each fastener, then each timber at each fastener.
    """

    joint: StudiedJoint
    vine: Vine | None = None
    modes: tuple[str, ...] = ("joint",)

    @property
    def dimension(self) -> int:
        return 2 + (1 + len(self.joint.timbers)) * self.joint.count

    def margins(self, points: Array) -> Array:
        joint = self.joint
        normals = self._alike(points[:, 2:].T.reshape(1 + len(joint.timbers), joint.count, -1))
        if self.vine is None:
            fh, moment = joint.simulate(normals)
        else:
            fh = joint.embedment(self.vine.scores(normals))
            moment = np.maximum(self.vine.moment.from_normal(normals[0]), TINY)
        whole = joint.planes * joint.effective_count * joint.mechanism.resistance(fh, moment).mean(axis=0)
        load = joint.permanent.from_normal(points[:, 0]) + joint.variable.from_normal(points[:, 1])
        return (1e-3 * joint.design.zd * whole - load)[:, None]

    def importance(self, alpha: Array) -> dict[str, float]:
        """The direct model's α², summed over the fasteners."""
        shares = [*alpha[:2] ** 2, *(alpha[2:] ** 2).reshape(-1, self.joint.count).sum(axis=1)]
        densities = (_DENSITIES[at] for at in self.joint.mechanism.timbers)
        names = [N_("permanent load"), N_("variable load"), "fu", *densities]
        return {name: float(share) for name, share in zip(names, shares, strict=True)}

    def _alike(self, normals: Array) -> Array:
        """By the symmetric root of a matrix with one correlation between all fasteners."""
        correlation, count = self.joint.study.correlation, self.joint.count
        own, shared = math.sqrt(1 - correlation), math.sqrt(1 + (count - 1) * correlation)
        return own * normals + (shared - own) * normals.mean(axis=1, keepdims=True)


def _scattered(quantity: float | Uncertain, family: str, cov: float) -> Distribution:
    law = distribution_of(quantity)
    return law if law.sd else distribution(family, law.mean, cov * law.mean)


def _score_correlation(copula: Copula) -> float:
    nodes, weights = np.polynomial.hermite_e.hermegauss(32)
    first, other = np.meshgrid(nodes, nodes)
    return float(weights @ (first * copula.second_score(first, other)) @ weights / weights.sum() ** 2)
