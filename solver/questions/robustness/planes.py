"""Each component's ways of failing, to first order: the half-spaces α·u ≥ β at its design points."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy import special

from solver.life.design_points.rays import REACH, YearMargins, linearised
from solver.life.design_points.search import Rays
from solver.life.design_points.starts import StartFinder, Starts
from solver.probability.distributions import Array, Indices
from solver.probability.working import Working
from solver.questions.robustness.components import Component
from solver.questions.robustness.damage import Damage, DamageState

CERTAIN = -8.0  # the β of what fails whatever is drawn

_TURNS = 5
_SAME_PLANE = 0.985  # correlation
_RELEVANT = 2e-3  # of the component's likeliest way of failing
_FAR_BEHIND = 2.5  # in β; such a search is not worth another turn


@dataclass(frozen=True, eq=False)
class Plane:
    """`target` is as YearMargins counts them."""

    component: Component
    target: int
    beta: float
    alpha: Array


def component_planes(damage: Damage, state: DamageState) -> Working[list[Plane]]:
    """The likeliest first. Unlike the search of `assess`, this one follows the strong components too."""
    if not damage.model.inputs.dimension:
        return []
    margins = YearMargins(damage.model_of(state), damage.year, is_plain=True)
    starts = yield from StartFinder(margins, by_span=True).starts()
    owners = [damage.components.of_column[target % len(state.frame.places)] for target in starts.targets]
    betas, alphas = yield from _searched(margins, starts, owners)
    kept: dict[Component, list[Plane]] = defaultdict(list)
    for row in np.argsort(betas, kind="stable")[: np.isfinite(betas).sum()]:
        plane = Plane(owners[row], int(starts.targets[row]), float(betas[row]), alphas[row])
        known = kept[plane.component]
        matters = not known or special.ndtr(-plane.beta) > _RELEVANT * special.ndtr(-known[0].beta)
        if matters and all(other.alpha @ plane.alpha < _SAME_PLANE for other in known):
            known.append(plane)
    return sorted((plane for own in kept.values() for plane in own), key=lambda plane: plane.beta)


def tangents(points: Array, margins: Array, slopes: Array) -> tuple[Array, Array]:
    """β and α of each margin's tangent. One that no variable moves is certain to fail, or to hold."""
    alphas, betas = linearised(points, margins, slopes)
    is_flat = np.linalg.norm(alphas, axis=1) < 0.5
    alphas[is_flat] = np.eye(1, alphas.shape[1])
    betas[is_flat] = np.where(margins[is_flat] < 0, CERTAIN, np.inf)
    return np.maximum(betas, CERTAIN), alphas


def _searched(margins: YearMargins, starts: Starts, owners: list[Component]) -> Working[tuple[Array, Array]]:
    """Turns each ray towards its tangent's nearest point, and keeps its nearest failure."""
    here, slopes = yield from margins.gradients(starts.points, starts.targets, starts.free)
    reach, directions = tangents(starts.points, here, slopes)
    rays, active = Rays(margins, starts, directions), np.flatnonzero(starts.is_decay | (reach < 1.5 * REACH))
    betas, alphas = rays.betas, rays.directions  # each cast improves them in place
    owner_of = np.array([owners.index(one) for one in owners], dtype=int)
    for turn in range(_TURNS):
        if not len(active):
            break
        if turn:
            yield from rays.turn(active, starts.wider if turn > 1 else starts.free, inertia=0.001)
        before = betas[active]
        gains = before - np.minimum((yield from rays.cast(active)), 2 * REACH)
        best = np.full(len(owners), REACH)
        np.minimum.at(best, owner_of, betas)
        is_near = (betas[active] < best[owner_of[active]] + _FAR_BEHIND) | (turn == 0)
        active = active[is_near & (betas[active] > 0) & ((np.abs(gains) > 0.01) | (turn < 2))]
    failed = np.flatnonzero(betas == 0)
    betas[failed], alphas[failed] = yield from _behind_the_origin(margins, starts, failed)
    return betas, alphas


def _behind_the_origin(margins: YearMargins, starts: Starts, rows: Indices) -> Working[tuple[Array, Array]]:
    """What fails at the medians has a negative β: a few steps of Hasofer and Lind find it."""
    points = np.zeros((len(rows), starts.points.shape[1]))
    betas, alphas = np.zeros(len(rows)), points
    for _ in range(3 if len(rows) else 0):
        here, slopes = yield from margins.gradients(points, starts.targets[rows], starts.wider[rows])
        betas, alphas = tangents(points, here, slopes)
        betas = np.minimum(betas, 0.0)
        points = alphas * np.maximum(betas, -3.0)[:, None]
    return betas, alphas
