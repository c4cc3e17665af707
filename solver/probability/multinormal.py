"""Probabilities of unions and intersections of the half-spaces α·u ≥ β; deterministic, and good in the tail.

`alphas` has a row for each component, of any length. The rows may depend on each other.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from solver.errors import InputError
from solver.language import _
from solver.probability.distributions import Array
from solver.probability.polytope import Polytope, even_fractions

_CERTAIN = 38.0  # Φ(−38) underflows
_UNION_POINTS = 16384
_BLOCK = 2048


def intersection(betas: ArrayLike, alphas: ArrayLike) -> float:
    """The probability that all components fail: a parallel system."""
    beta, alpha = _components(betas, alphas)
    if np.any(beta >= _CERTAIN):
        return 0.0
    beta, alpha = beta[beta > -_CERTAIN], alpha[beta > -_CERTAIN]
    if len(beta) < 2:
        return float(special.ndtr(-beta).prod())
    if len(beta) == 2:
        return float(both_fail(beta[0], beta[1], alpha[0] @ alpha[1]))
    return Polytope(alpha, beta).probability()


def union(betas: ArrayLike, alphas: ArrayLike) -> float:
    """The probability that any component fails: a series system."""
    beta, alpha = _components(betas, alphas)
    single = special.ndtr(-beta)
    matters = single > 1e-9 * single.max(initial=0.0)
    beta, alpha = beta[matters], alpha[matters]
    lower, upper = ditlevsen_bounds(beta, alpha)
    if upper - lower <= 2e-4 * lower:
        return (lower + upper) / 2
    return min(max(_integrated_union(beta, principal_axes(alpha)), lower), upper)


def union_of_intersections(cuts: Sequence[tuple[Array, Array]]) -> float:
    """The probability that all components of any cut fail. Each cut is (betas, alphas), in one space."""
    if all(len(betas) == 1 for betas, _alphas in cuts):
        return union([betas[0] for betas, _alphas in cuts], [alphas[0] for _betas, alphas in cuts])
    if len(cuts) == 1:
        return intersection(*cuts[0])
    beta, alpha = _components(np.concatenate([b for b, _a in cuts]), np.vstack([a for _b, a in cuts]))
    alpha = principal_axes(alpha)
    ends = np.cumsum([len(betas) for betas, _alphas in cuts])
    starts = np.append(0, ends[:-1])
    total = 0.0
    for start, end in zip(starts, ends, strict=True):
        points, weights = Polytope(alpha[start:end], beta[start:end]).weighted_points()
        cuts_failed = np.logical_and.reduceat(points @ alpha.T >= beta - 1e-9, starts, axis=1).sum(axis=1)
        total += float(weights @ (1 / np.maximum(cuts_failed, 1)))
    return min(total, 1.0)


def both_fail(first: ArrayLike, second: ArrayLike, correlation: ArrayLike) -> Array:
    """The bivariate case, element by element: Plackett's integral, arranged so that no term is negative."""
    a, b = (np.clip(np.asarray(beta, dtype=float), -_CERTAIN, _CERTAIN) for beta in (first, second))
    rho = np.clip(correlation, -1.0, 1.0)
    opposed = np.maximum(special.ndtr(-np.maximum(a, b)) - special.ndtr(np.minimum(a, b)), 0)
    known = np.where(rho < 0, opposed, special.ndtr(-a) * special.ndtr(-b))
    # The angle is arccos |ρ|; the integral runs from ρ = −1 or from ρ = 0.
    end = np.arccos(np.abs(rho))
    low, width = np.where(rho < 0, 0.0, end), np.where(rho < 0, end, math.pi / 2 - end)
    nodes, weights = _quadrature()
    angle = np.maximum(low[..., None] + width[..., None] * nodes, 1e-100)
    a, b = a[..., None], np.where(rho < 0, -b, b)[..., None]
    exponent = (a - b) ** 2 / (2 * np.sin(angle) ** 2) + a * b / (1 + np.cos(angle))
    return known + width * (np.exp(-exponent) @ weights) / (2 * math.pi)


def ditlevsen_bounds(beta: Array, alpha: Array) -> tuple[float, float]:
    """Bounds on a series system from its pairs, the likeliest component first. `alpha` has unit rows."""
    order = np.argsort(beta, kind="stable")
    beta, correlation = beta[order], alpha[order] @ alpha[order].T
    single = special.ndtr(-beta)
    lower = upper = float(single[:1].sum())
    for k in range(1, len(beta)):
        pairs = both_fail(beta[:k], beta[k], correlation[k, :k])
        lower += max(float(single[k] - pairs.sum()), 0.0)
        upper += max(float(single[k] - pairs.max()), 0.0)
    return min(lower, 1.0), min(upper, 1.0)


def _integrated_union(beta: Array, alpha: Array) -> float:
    """Draws from each component's failures in proportion, and shares each point among the components that
    fail there (Owen, Maximov and Chertkov). The first axis, which they have most in common, is exact.
    """
    single = special.ndtr(-beta)
    fractions = even_fractions(_UNION_POINTS, alpha.shape[1] + 2)
    slope = np.where(np.abs(alpha[:, 0]) < 1e-12, 1e-12, alpha[:, 0])
    shares = 0.0
    for block in np.split(fractions, _UNION_POINTS // _BLOCK, axis=1):
        chosen = np.minimum(np.searchsorted(np.cumsum(single) / single.sum(), block[0]), len(beta) - 1)
        points = special.ndtri(block[2:]).T
        depth = -special.ndtri_exp(np.log(block[1]) + special.log_ndtr(-beta[chosen]))
        points += (depth - np.einsum("ij,ij->i", points, alpha[chosen]))[:, None] * alpha[chosen]
        on_line = special.ndtr((points[:, 1:] @ alpha[:, 1:].T - beta) / np.abs(slope))
        either_end = sum(on_line[:, side].max(axis=1, initial=0.0) for side in (slope > 0, slope < 0))
        shares += float((np.minimum(either_end, 1) / np.maximum(on_line.sum(axis=1), 1e-320)).sum())
    return float(single.sum()) * shares / _UNION_POINTS


def _components(betas: ArrayLike, alphas: ArrayLike) -> tuple[Array, Array]:
    beta, alpha = np.asarray(betas, dtype=float), np.asarray(alphas, dtype=float)
    if not len(beta):
        return beta, np.zeros((0, 1))
    if np.isnan(beta).any() or not np.isfinite(alpha).all() or alpha.ndim != 2 or len(alpha) != len(beta):
        message = _("each component needs a β and a row of numbers: one is missing or is not a number")
        raise InputError(message)
    lengths = np.linalg.norm(alpha, axis=1, keepdims=True)
    if not lengths.all():
        raise InputError(_("a component's alphas are all 0: give its direction"))
    return np.clip(beta, -_CERTAIN, _CERTAIN), alpha / lengths


def principal_axes(alpha: Array) -> Array:
    """The same half-spaces in as few dimensions as they span, the most shared first."""
    left, sizes, _right = np.linalg.svd(alpha, full_matrices=False)
    return (left * sizes)[:, sizes > 1e-8 * sizes[0]]


@cache
def _quadrature() -> tuple[Array, Array]:
    """Gauss's rule on (0, 1), drawn towards both ends, where the integrand can change quickly."""
    nodes, weights = np.polynomial.legendre.leggauss(64)
    angle = (nodes + 1) * math.pi / 2
    return (1 - np.cos(angle)) / 2, weights * np.sin(angle) * math.pi / 4
