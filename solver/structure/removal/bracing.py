"""The longer buckling lengths of members that have lost a brace, or a span of their own."""

from collections.abc import Iterator
from functools import cache
from itertools import groupby, pairwise

import numpy as np

from solver.probability.distributions import Flags
from solver.structure.buckling import Window, buckling_windows, wave_weights
from solver.structure.frame import Frame
from solver.structure.holding import holding
from solver.structure.kernel import tables as t

# Spans from one hold to the next, and whether each end is free.
Stretch = tuple[range, bool, bool]


class Bracing:
    def __init__(self, frame: Frame) -> None:
        self._mesh = mesh = frame.mesh
        self._holding = holding(mesh)
        everything = np.ones(len(mesh.spans), dtype=bool)
        self._original = {one for member in mesh.spans_of for one in self._stretches(member, everything)}
        self._windows = cache(self._longer_windows)

    def applied(self, tables: t.Tables, present: Flags) -> t.Tables:
        """Changes `tables.segments` in place, and adds the windows that they then point at."""
        mesh, segments = self._mesh, tables.segments
        nodes = {node for index in np.flatnonzero(~present) for node in mesh.spans[index].nodes}
        members = sorted({name for node in nodes for name in mesh.members_at(node)})
        changed = [
            one for name in members for one in self._stretches(name, present) if one not in self._original
        ]
        windows: list[tuple[int, bool, float, tuple[int, int]]] = []
        terms: list[tuple[int, float]] = []
        for (axis, window), own in (pair for stretch in changed for pair in self._windows(stretch).items()):
            ages = any(mesh.segments[at].zones for at, _ in window.weights)
            first = len(tables.terms) + len(terms)
            segments["windows"][own, axis] = len(tables.windows) + len(windows)
            segments["strength_ages"][own] |= ages
            windows.append((axis, ages, window.length, (first, first + len(window.weights))))
            terms += window.weights
        if not windows:
            return tables
        return tables._replace(
            windows=np.concatenate([tables.windows, np.array(windows, dtype=t.WINDOW)]),
            terms=np.concatenate([tables.terms, np.array(terms, dtype=t.TERM)]),
        )

    def _stretches(self, member: str, present: Flags) -> Iterator[Stretch]:
        mesh = self._mesh

        def is_held(node: str) -> bool:
            """What did not hold the whole frame's member holds no better now."""
            there = {at: mesh.spans[at].member for at, _ in mesh.spans_at[node]}
            own = [at for at in there if there[at] == member]
            if len(own) == 2 and not self._holding.holds(own[0], node):
                return False
            return node in mesh.project.supports or any(
                present[at] and there[at] != member and there[at] not in self._holding.idle for at in there
            )

        for is_present, group in groupby(mesh.spans_of[member], present.__getitem__):
            if is_present:
                run = list(group)
                held = [is_held(mesh.spans[at].nodes[0]) for at in run]
                held.append(is_held(mesh.spans[run[-1]].nodes[1]))
                cuts = [at for at, holds in enumerate(held) if holds or at in (0, len(run))]
                for begin, end in pairwise(cuts):
                    yield range(run[0] + begin, run[0] + end), not held[begin], not held[end]

    def _longer_windows(self, stretch: Stretch) -> dict[tuple[int, Window], list[int]]:
        """The segments of each axis and window. A typed length in the plane grows with the distance between
        holds; a typed length out of the plane stands for purlins, which the loss leaves in place.
        """
        mesh, (spans, is_free_at_begin, is_free_at_end) = self._mesh, stretch
        member = mesh.spans[spans[0]].member
        own = mesh.segments_in(spans)
        begin, end = mesh.segments[own[0]].begin, mesh.segments[own[-1]].end
        wave = begin - (end - begin) * is_free_at_end, end + (end - begin) * is_free_at_begin
        weights = wave_weights(mesh.segments_of[member], mesh.edges(member), (begin, end), wave)
        length, typed = wave[1] - wave[0], mesh.project.members[member].buckling
        before = dict(zip(mesh.segments_of[member], buckling_windows(mesh, member, None), strict=True))
        found: dict[tuple[int, Window], list[int]] = {}
        for segment in own:
            given = typed.in_plane
            grown = length if given is None else min(given * length / before[segment].length, length)
            if grown > (given or before[segment].length):
                found.setdefault((0, Window(grown, weights)), []).append(segment)
            if typed.out_of_plane is None and length > before[segment].length:
                found.setdefault((1, Window(length, weights)), []).append(segment)
        return found
