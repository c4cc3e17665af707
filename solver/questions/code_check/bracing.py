"""What must hold the members sideways, if their buckling lengths out of the plane are to be true.

By EN 1995-1-1 9.2.5, with its recommended factors. Each member's largest thrust stands for its mean.
"""

import math
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from solver.probability.distributions import Array
from solver.project.model import TOLERANCE, Project
from solver.questions.code_check.loading import Loader
from solver.questions.code_check.strengths import characteristic
from solver.structure import checks

KS, KF3 = 4.0, 30.0
KF = {"solid": 50.0, "glulam": 80.0, "steel": 50.0}  # kf,1 and kf,2; steel is taken as solid timber

_LEAST_THRUST = 1.0  # kN


class Brace(NamedTuple):
    """Of one member; in a whole roof, of that member in the truss where it is pressed most."""

    member: str
    length: float  # m
    spacing: float  # a, in m: its buckling length out of the plane
    thrust: float  # Nd in kN, with that of a beam's bending (9.36)
    force: float  # Fd in kN at each hold (9.35)
    stiffness: float  # C in kN/mm of each hold (9.34)
    trusses: int = 1  # n: those in which it is pressed
    line_load: float | None = None  # qd in kN/m on the bracing of all (9.37); None if held only at its ends

    def as_json(self) -> dict[str, Any]:
        return self._asdict()


def bracing(loader: Loader, loads: Array, year: int) -> list[Brace]:
    """The largest force first. `loads` are the design combinations, as the loader's columns."""
    frame, project = loader.frame, loader.frame.project
    length, peaks = frame.segments.length[:, None], []
    for _block, solved in loader.at_means(loads, year):
        n, v, m, px, py = solved.forces * ~loader.has_fallen(solved)
        crest = np.clip(np.divide(-v, py, out=np.zeros_like(v), where=py != 0), 0, length)
        moments = [np.abs(m + (v + py * x / 2) * x) for x in (0.0, crest, length)]
        peaks.append([np.maximum(-n, px * length - n).max(axis=1), np.max(moments, axis=(0, 2))])
    thrusts, bending = np.max(peaks, axis=0)
    spacings, alike = frame.segments.buckling(1)[0], defaultdict[str, list[Brace]](list)
    for name, own in frame.mesh.segments_of.items():
        if name in project.layout.gravity:
            continue
        thrust = max(float(thrusts[own].max()), 0.0) + _of_bending(project, name, float(bending[own].max()))
        if thrust >= _LEAST_THRUST:
            spacing = float(spacings[own].min())
            force = thrust / KF[project.materials[project.members[name].material or ""].product]
            brace = Brace(name, project.length(name), spacing, thrust, force, 1e-3 * KS * thrust / spacing)
            alike[project.layout.plain(name)].append(brace)
    return sorted(map(_of_all, alike.values()), key=lambda one: -round(one.force, 6))


def _of_bending(project: Project, name: str, moment: float) -> float:
    """(9.36), with the kcrit of the member if nothing held it between its ends."""
    member = project.members[name]
    section, values = project.sections[member.section or ""], characteristic(project, member.material or "")
    if section.is_round:
        return 0.0
    width, depth = section.mean_size
    critical = checks.critical_bending_stress(width, depth, 1e3 * project.length(name), values.e05)
    return (1 - float(checks.lateral_buckling_factor(math.sqrt(values.fm / critical)))) * 1e3 * moment / depth


def _of_all(braces: list[Brace]) -> Brace:
    """Of one member in each of several trusses."""
    most = max(braces, key=lambda one: round(one.thrust, 6))
    total = sum(one.thrust for one in braces)
    line_load = min(1.0, math.sqrt(15 / most.length)) * total / (KF3 * most.length)
    is_held = most.spacing < most.length - 2 * TOLERANCE
    return most._replace(trusses=len(braces), line_load=line_load if is_held else None)
