"""A run of failures, and the planes that stand for each where they are likeliest together."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from solver.life.design_points.rays import GRADIENT_STEP, REACH, YearMargins
from solver.probability.bracket import Bracket
from solver.probability.distributions import Array
from solver.probability.polytope import nearest_point
from solver.probability.working import Working
from solver.questions.robustness.components import Component
from solver.questions.robustness.damage import Damage, DamageState
from solver.questions.robustness.planes import Plane, tangents

_ALONG = np.linspace(0.0, 1.4, 15)
_SAME_WAY = 0.95  # correlation
_WAYS = 3  # of each component in each state
_CLOSE = 0.03  # in β
_IDLE = 3.25  # the margin at a utilisation of 0.5 %
_ON_SURFACE, _NEAR_SURFACE = 0.01, 0.4  # margins; from further off a tangent is no guide


@dataclass(eq=False)
class Path:
    """`state` is the one in which the last plane fails; `open_pf` bounds what the path can still add."""

    planes: tuple[Plane, ...]
    state: DamageState
    point: Array  # where it is likeliest, once `is_settled`; until then, where its parent is
    open_pf: float
    is_settled: bool = False
    known_paths: int = -1  # how many had been found when `open_pf` was measured

    @property
    def betas(self) -> Array:
        return np.array([plane.beta for plane in self.planes])

    @property
    def alphas(self) -> Array:
        return np.array([plane.alpha for plane in self.planes])


class Tangents:
    def __init__(self, damage: Damage, roots: list[Plane]) -> None:
        self._damage, inputs = damage, damage.model.inputs
        self._margins_in = cache(
            lambda state: YearMargins(damage.model_of(state), damage.year, is_plain=True)
        )
        is_decay = [inputs.variables[row].item[0] == "decay" for row in inputs.dimension_rows]
        self._rotten = [plane for plane in roots if np.linalg.norm(plane.alpha[is_decay]) > 0.4]

    def _tangent(self, state: DamageState, target: int, point: Array) -> Working[tuple[float, float, Array]]:
        """One check's margin at the point, and its tangent's β and α."""
        free = np.ones((1, len(point)), dtype=bool)
        here, slopes = yield from self._margins_in(state).gradients(point[None], np.array([target]), free)
        (beta,), (alpha,) = tangents(point[None], here, slopes)
        return here[0], float(beta), alpha

    def next_planes(self, state: DamageState, point: Array) -> Working[list[Plane]]:
        """Every check's tangent at the point, and of each component the few that lie nearest."""
        moved = np.vstack([point, point + GRADIENT_STEP * np.eye(len(point))])
        margins = yield from self._margins_in(state).of_all(moved, are_close=True)
        targets = np.flatnonzero(margins[0] < _IDLE)
        here, slopes = margins[0, targets], (margins[1:, targets] - margins[0, targets]).T / GRADIENT_STEP
        betas, alphas = tangents(point[None], here, slopes)
        gaps = betas - alphas @ point
        owners, kept = self._damage.components.of_column, dict[Component, list[Plane]]()
        for row in np.argsort(gaps, kind="stable"):
            if betas[row] < 1.2 * REACH:
                target = int(targets[row])
                plane = Plane(owners[target % len(owners)], target, float(betas[row]), alphas[row])
                known = kept.setdefault(plane.component, [])
                if len(known) < _WAYS and all(other.alpha @ plane.alpha < _SAME_WAY for other in known):
                    known.append(plane)
        return [plane for own in kept.values() for plane in own]

    def next_by_decay(self, state: DamageState, point: Array) -> Working[list[Plane]]:
        """A tangent cannot see rot that has not begun: these follow the ways in which rot breaks a member.

        They start from `point`, in standard normal space.
        """
        ways = [one for one in self._rotten if one.component.span not in state.lost]
        if not ways:
            return []
        alphas, targets = np.array([one.alpha for one in ways]), np.array([one.target for one in ways])
        begins = alphas @ point
        steps = np.maximum(np.array([one.beta for one in ways]) - begins, 1.0)[:, None] * _ALONG
        points = point + steps[:, :, None] * alphas[:, None, :]
        yield from self._margins_in(state).learn(points[:, len(_ALONG) // 2], targets)
        margins = yield from self._margins_in(state).along(
            points.reshape(-1, len(point)), np.repeat(targets, len(_ALONG)), np.ones((steps.size, 1))
        )
        bracket = Bracket.on_grid(steps, margins.reshape(steps.shape))
        return [
            Plane(ways[at].component, ways[at].target, float(begins[at] + bracket.safe[at]), ways[at].alpha)
            for at in np.flatnonzero(bracket.meets & (bracket.width > 0))
        ]

    def settle(self, path: Path) -> Working[None]:
        """Takes the last plane's tangent again, where that failure is likeliest together with the others."""
        margins, parent = self._margins_in(path.state), path.point
        path.is_settled = True
        for _ in range(4):
            last, nearest = path.planes[-1], nearest_point(path.alphas, path.betas)
            if nearest is None or np.linalg.norm(nearest[0] - parent) < 0.1:
                return
            line = parent + _ALONG[:, None] * (nearest[0] - parent)
            course = yield from margins.at(line, np.full(len(line), last.target))
            bracket = Bracket.on_grid(np.arange(len(line), dtype=float), course[None])  # in steps of the line
            safe = int(bracket.safe[0])
            _margin, beta, alpha = yield from self._tangent(path.state, last.target, line[safe])
            if bracket.meets[0] and bracket.width[0]:
                beta = float(alpha @ (line[safe] + bracket.to_crossing * (line[safe + 1] - line[safe])))
            path.planes = (*path.planes[:-1], replace(last, beta=min(beta, 3 * REACH), alpha=alpha))
            if abs(beta - last.beta) < _CLOSE and alpha @ last.alpha > 0.998:
                return

    def refresh(self, path: Path, start: DamageState) -> Working[None]:
        """Later failures have moved the point: the earlier planes that bind there are taken again."""
        planes, state, point = list(path.planes), start, path.point
        for index, plane in enumerate(planes[:-1]):
            if abs(plane.beta - plane.alpha @ point) < _CLOSE and point @ point > plane.beta**2 + 0.1:
                margin, beta, alpha = yield from self._tangent(state, plane.target, point)
                if _ON_SURFACE < abs(margin) < _NEAR_SURFACE and abs(beta - alpha @ point) < 1:
                    planes[index] = replace(plane, beta=beta, alpha=alpha)
            state = self._damage.after(state, plane.component.span) or state
        path.planes = tuple(planes)
