"""The chance that a joint by itself fails under its load."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.errors import InputError
from solver.language import _
from solver.probability.distributions import Array
from solver.probability.methods import checked_reliability
from solver.probability.reliability import Reliability
from solver.probability.settings import Method, Settings
from solver.project.joints.file import JointFile
from solver.project.quantity import distribution_of
from solver.structure.inputs import Variable
from solver.studies.joint import LoneJoint, joint_capacity, unit_utilisation


class JointProblem:
    """A margin for each mode that the load acts on: kmod times the load that breaks it, less the load."""

    def __init__(self, file: JointFile) -> None:
        if file.load is None:
            raise InputError(
                _("the joint has no 'load': give one in kN, such as a distribution of its yearly maximum")
            )
        self._joint, self._kmod = LoneJoint(file), file.kmod
        load = Variable(("actions", ""), "load", "kN", distribution_of(file.load))
        self._load = self._joint.inputs.add(load)
        loaded = {check.name for check in joint_capacity(file).checks if check.load}
        self._modes = [mode for mode in self._joint.mechanics.modes() if mode.name in loaded]
        self.dimension, self.modes = self._joint.inputs.dimension, tuple(mode.name for mode in self._modes)

    def margins(self, points: Array) -> Array:
        values = self._joint.inputs.values(np.ascontiguousarray(points.T))
        state, load = self._joint.state(values), values[self._load]
        factors = [1.0 if mode.is_steel else self._kmod for mode in self._modes]
        ratios = [unit_utilisation(mode, mode.capacity(state)) for mode in self._modes]
        return np.column_stack([factor / ratio - load for factor, ratio in zip(factors, ratios, strict=True)])


@dataclass(frozen=True)
class JointReliability:
    """Over the period that the load's distribution is the maximum of."""

    file: JointFile
    seed: int
    estimate: Reliability

    @property
    def progress(self) -> float:
        return self.estimate.progress

    def as_json(self) -> dict[str, Any]:
        return self.estimate.as_json() | {"seed": self.seed}


def joint_reliability(
    file: JointFile,
    *,
    method: Method = "auto",
    seed: int = 0,
    threads: int | None = None,
    samples: int | None = None,
    cov: float | None = None,
) -> Iterator[JointReliability]:
    """Ever better estimates of the chance that any mode fails.

    The options are those of `Settings`: `cov` is the relative error of pf to reach, 0.05 for 5 %.
    """
    settings = Settings(method, seed, threads, samples, cov)
    for estimate in checked_reliability(JointProblem(file), None, settings):
        yield JointReliability(file, seed, estimate)
