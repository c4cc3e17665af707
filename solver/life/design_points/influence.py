"""How the design points, and the variables at each, bear on a year's β."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse.csgraph import connected_components

from solver.life.design_points.rays import unit
from solver.life.design_points.year_problem import FailurePoint, YearProblem, places_of
from solver.probability.distributions import Array
from solver.probability.multinormal import union
from solver.probability.streams import standard_normals
from solver.probability.working import finish
from solver.structure.inputs import Inputs

_PARALLEL = 1e-6  # of 1 − ρ²
_STEP = 1e-4
_DRAWS = 8192


def beta_slopes(points: Sequence[FailurePoint], system_beta: float) -> Array:
    """∂β of the series system by ∂β of each plane: only the part of it that no other plane hides counts.

    `system_beta` is that of the series of all the `points`.
    """
    betas, alphas = np.array([one.beta for one in points]), np.array([one.alpha for one in points])
    slopes = np.exp((system_beta**2 - betas**2) / 2)
    for k in range(len(points)):
        rho = alphas @ alphas[k]
        left, spread = betas - rho * betas[k], 1 - rho**2
        crossing = spread > _PARALLEL
        if (~crossing & (rho > 0))[:k].any():  # behind a likelier plane
            slopes[k] = 0.0
        elif crossing.any():
            on_plane = (alphas - np.outer(rho, alphas[k]))[crossing]
            slopes[k] *= 1 - union(left[crossing] / np.sqrt(spread[crossing]), on_plane)
    return slopes


def importance(inputs: Inputs, points: Sequence[FailurePoint]) -> tuple[Array, Array]:
    """By (point, dimension): each variable's share, and its squared correlation with the plane's α·u."""
    mixing, alphas = _mixing(inputs), np.array([one.alpha for one in points])
    if not inputs.updates:
        return _importance(mixing, alphas)
    # Evidence ties variables together, and differently at each point.
    parts = []
    for one in points:
        moved = _updated(inputs, one.point[:, None] + _STEP * np.eye(inputs.dimension, inputs.dimension + 1))
        local = unit(mixing @ (moved[:, :-1] - moved[:, -1:]) + _STEP**2 * mixing)
        parts.append(_importance(local, one.alpha[None]))
    return np.vstack([part[0] for part in parts]), np.vstack([part[1] for part in parts])


def means(inputs: Inputs) -> list[float]:
    """Of each dimension's variable; sampled where evidence has changed it."""
    result = np.array([inputs.variables[row].distribution.mean for row in inputs.dimension_rows])
    if inputs.updates:
        draws = standard_normals(0, list(inputs.dimensions), 0, _DRAWS)
        changed = np.abs(_mixing(inputs)) @ (_updated(inputs, draws) != draws).any(axis=1) > 0
        result[changed] = inputs.values(draws)[inputs.dimension_rows][changed].mean(axis=1)
    return list(map(float, result))


def _importance(mixing: Array, alphas: Array) -> tuple[Array, Array]:
    """Among correlated variables α depends on their order. Their joint share does not, and is divided by the
    margin's slope along each variable itself (Der Kiureghian's γ).
    """
    direct = np.linalg.solve(mixing.T, alphas.T).T ** 2
    count, block = connected_components(mixing != 0, directed=False)
    members = np.eye(count)[block]
    scale = (alphas**2 @ members) / np.maximum(direct @ members, 1e-300)
    return direct * scale[:, block], (alphas @ mixing.T) ** 2


def _mixing(inputs: Inputs) -> Array:
    mixing = np.zeros((inputs.dimension, inputs.dimension))
    for dimension, row in enumerate(inputs.dimension_rows):
        mixing[dimension, list(inputs.mixing(row))] = list(inputs.mixing(row).values())
    return mixing


def _updated(inputs: Inputs, normals: Array) -> Array:
    normals = normals.copy()
    for update in inputs.updates:
        update(normals)
    return normals


def shifted_betas(problem: YearProblem, points: Sequence[FailurePoint]) -> Array:
    """The points' β in a slightly different problem, to first order."""
    margins = finish(problem.at(*places_of(points)))
    return np.array([one.beta + margin / one.slopes[0] for one, margin in zip(points, margins, strict=True)])
