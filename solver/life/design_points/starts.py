"""Where to look for failures: at every member under every leading action, and at every face of every zone."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from solver.errors import Item
from solver.life.design_points.rays import YearMargins, unit
from solver.probability.bracket import first_failure
from solver.probability.distributions import Array, Flags, Indices
from solver.probability.working import Working
from solver.structure.modes import MECHANISM, Place
from solver.structure.timber import zone_dimensions

_HEAVY_YEAR = 2.5  # the leading action's standard normal value at a start
_EXTREME_YEAR = 6.0
_PRESSED = 1.0  # a margin: a utilisation of 1/e
_DECAY_RADII = np.array([0.0, 0.75, 1.5, 2.25, 3.0, 3.75, 4.5, 5.5, 6.5, 8.0])
_DECAY_MIXES = ({"depth": 1.0, "width": 1.0}, {"rate": 1.0, "lag": -0.3}, {"rate": 1.0, "lag": -1.0})
_MODES_PER_FACE = 4
_FEW_DIMENSIONS = 120


@dataclass(frozen=True)
class Starts:
    """A row for each search. It moves in its `free` dimensions, and in its last step in the `wider` ones."""

    points: Array
    targets: Indices
    free: Flags
    wider: Flags
    is_decay: Flags  # it starts in a zone


class StartFinder:
    def __init__(self, margins: YearMargins, by_span: bool = False) -> None:
        """With `by_span` each span of a member gets starts of its own."""
        self._margins, self._frame, self._inputs = margins, margins.frame, margins.model.inputs
        self._own: dict[Item, list[int]] = defaultdict(list)
        for dimension, row in enumerate(self._inputs.dimension_rows):
            self._own[self._inputs.variables[row].item].append(dimension)
        project = self._frame.project
        self._zones = {
            name: zone for name, zone in project.decay.items() if project.start_of(zone) <= margins.year
        }
        self._common = [
            at for item, own in self._own.items() if item[0] in ("actions", "analysis") for at in own
        ]
        # Places of one mode and one state of decay fail alike, so the worst stands for all.
        self._groups: dict[object, list[int]] = defaultdict(list)
        for column, place in enumerate(self._frame.places):
            if place.kind is not MECHANISM and place.can_fail:
                state = column if place.segment is None else place.zones
                self._groups[place.mode, by_span and place.span, state].append(column)

    def starts(self) -> Working[Starts]:
        found = yield from self._under_loads()
        count = len(found)
        found += yield from self._in_decay()
        shape = len(found), self._inputs.dimension
        points, free, wider = np.zeros(shape), np.zeros(shape, dtype=bool), np.zeros(shape, dtype=bool)
        for row, (point, target) in enumerate(found):
            place = self._frame.places[target % len(self._frame.places)]
            points[row] = point
            free[row, self._dimensions(place.members, place.mode.item)] = True
            wider[row, self._around(place)] = True
        for name in self._zones:
            own = zone_dimensions(self._inputs, name)
            free[:, own] |= points[:, own].any(axis=1, keepdims=True)
        targets = np.array([target for _, target in found], dtype=np.intp)
        return Starts(points, targets, free, wider | free, np.arange(len(found)) >= count)

    def _under_loads(self) -> Working[list[tuple[Array, int]]]:
        """In a heavy year. A mode that only an extreme one brings on, as uplift does, starts there too."""
        heavy = [
            (at, self._heavy(name, sign), self._load_ratio(name, sign))
            for at, name in enumerate(self._margins.leaders)
            for sign in self._signs(name)
        ]
        points = np.array([point for _, point, _ in heavy])
        extreme = points * (_EXTREME_YEAR / _HEAVY_YEAR)
        values = yield from self._margins.of_all(np.vstack([points, extreme]))
        found, count = [], len(self._frame.places)
        for row, (leader, point, ratio) in enumerate(heavy):
            near, far = (values[at, leader * count :] for at in (row, row + len(heavy)))
            for columns in self._groups.values():
                found.append((point, leader * count + columns[near[columns].argmin()]))
                worst = columns[far[columns].argmin()]
                if far[worst] < min(_PRESSED, near[worst] - np.log(1.3 * ratio)):
                    found.append((extreme[row], leader * count + worst))
        return found

    def _load_ratio(self, leader: str, sign: float) -> float:
        """Of an extreme year's leading action to a heavy one's, and at least 1."""
        if not leader:
            return 1.0
        law = self._inputs.variables[self._leading_row(leader)].distribution
        heavy, extreme = np.abs(law.from_normal(sign * np.array([_HEAVY_YEAR, _EXTREME_YEAR])))
        return float(max(extreme / max(heavy, 1e-12), 1.0))

    def _in_decay(self) -> Working[list[tuple[Array, int]]]:
        """Follows each face until something fails, and starts there at the modes that it worsens most."""
        rays = [ray for name in self._zones for ray in self._decay_rays(name)]
        if not rays:
            return []
        points = np.array(rays)[:, None, :] * _DECAY_RADII[:, None]
        values = yield from self._margins.of_all(points.reshape(-1, points.shape[2]))
        found, count = [], len(self._frame.places)
        groups = list(self._groups.values())
        order, firsts = np.concatenate(groups), np.cumsum([0, *map(len, groups[:-1])])
        for ray, course in zip(points, values.reshape(len(rays), len(_DECAY_RADII), -1), strict=True):
            last = int(first_failure(course[:, course[0] > 0].min(axis=1, initial=np.inf) < 0))
            # How much of its margin each target has lost, just before the failure and at it.
            before = max(last - 1, 1)
            lost = (course[0] - course[before : last + 1].mean(axis=0)) / np.maximum(course[0], 1e-3)
            for leader, own in enumerate(lost.reshape(-1, count)):
                best = np.maximum.reduceat(own[order], firsts)
                for group in np.argsort(-best)[:_MODES_PER_FACE]:
                    if best[group] > max(0.03, 0.1 * min(best.max(), 1.0)):
                        columns = groups[group]
                        found.append((ray[before], leader * count + columns[own[columns].argmax()]))
        return found

    def _decay_rays(self, zone: str) -> list[Array]:
        """For each face: a deep loss, a fast one, a fast and early one. Then all faces together."""
        rays = []
        by_face: dict[str, dict[str, int]] = defaultdict(dict)
        for dimension in self._own["decay", zone]:
            face, what = self._inputs.variables[self._inputs.dimension_rows[dimension]].name.split()
            by_face[face][what] = dimension
        for dimensions in by_face.values():
            mixes = {
                tuple((dimensions[what], share) for what, share in mix.items() if what in dimensions)
                for mix in _DECAY_MIXES
            }
            for mix in sorted(mixes - {()}):
                rays.append(np.zeros(self._inputs.dimension))
                rays[-1][[dimension for dimension, _ in mix]] = unit(np.array([share for _, share in mix]))
        return [*rays, unit(np.sum(rays, axis=0))] if len(by_face) > 1 else rays

    def _heavy(self, leader: str, sign: float) -> Array:
        point = np.zeros(self._inputs.dimension)
        if leader:
            point[list(self._inputs.mixing(self._leading_row(leader)))] = sign * _HEAVY_YEAR
        return point

    def _leading_row(self, leader: str) -> int:
        return self._margins.model.leading_row(self._margins.year, leader)

    def _signs(self, leader: str) -> tuple[float, ...]:
        """A light year may be the dangerous one, where the action can reverse or no case leaves it out."""
        if not leader:
            return (1.0,)
        law = self._inputs.variables[self._leading_row(leader)].distribution
        is_covered = "" in self._margins.leaders and law.fractile(1e-6) > -abs(law.mean)
        return (1.0,) if law.sd == 0 or is_covered else (1.0, -1.0)

    def _dimensions(self, members: tuple[str, ...], item: Item) -> list[int]:
        zones = [name for name, zone in self._zones.items() if zone.member in members]
        own = [at for one in (item, *(("members", name) for name in members)) for at in self._own[one]]
        return self._common + own + [at for name in zones for at in zone_dimensions(self._inputs, name)]

    def _around(self, place: Place) -> list[int]:
        """The neighbours, whose stiffness draws force to a member or from it."""
        if self._inputs.dimension <= _FEW_DIMENSIONS:
            return list(range(self._inputs.dimension))
        members = self._frame.neighbours(place)
        return self._dimensions(members, ("", "")) if members else []
