"""What remains of a frame without some of its spans. `present` has a flag for each span of the mesh."""

import numpy as np
from scipy.linalg import lapack

from solver.probability.distributions import Array, Flags
from solver.probability.streams import stream
from solver.structure.frame import BEFORE_ANY_DECAY, Frame
from solver.structure.kernel import tables as t
from solver.structure.removal.bracing import Bracing
from solver.structure.stability import SMALLEST_STRAIN

_SHIFT = 1e-13
_MOVING = 1e-6  # of the largest movement
_SMALLEST_LOAD = 1e-9  # kN


class Topology:
    """The test of `stability.free_motion` on a dense matrix, since a study asks it thousands of times."""

    def __init__(self, frame: Frame) -> None:
        freedoms = frame.freedoms
        self._of_span, self._size = freedoms.of_span, freedoms.count + 1
        self._moves = freedoms.of_span[:, [0, 1, 3, 4]]
        self._strain = freedoms.resisted_strain()
        self._squares = np.einsum("sij,sik->sjk", self._strain, self._strain)
        self._slots = self._of_span[:, :, None] * self._size + self._of_span[:, None, :]
        self._springs = np.append(np.sign(freedoms.springs), 1.0)
        self._start = stream(0, "motion", 0).standard_normal(self._size)
        self._loaded_freedoms, self._loaded_spans = _loaded(frame)

    def standing(self, present: Flags) -> Flags | None:
        """The spans that remain when those that merely hang loose have dropped; None for a collapse.

        It is a collapse where an action bears on anything that can move, also after such a drop.
        """
        while present.any():
            if (self.unheld(present) & self._loaded_freedoms).any():
                return None
            motion = self.motion(present)
            if motion is None:
                return present
            is_moving = np.abs(motion) > _MOVING * np.abs(motion).max()
            loose = present & is_moving[self._moves].any(axis=1)
            ends = self._moves[loose].reshape(-1, 2)
            moving = ends[is_moving[ends].any(axis=1)]
            if not loose.any() or self._loaded_spans[loose].any() or self._loaded_freedoms[moving].any():
                return None
            present = present & ~loose
        return None

    def unheld(self, present: Flags) -> Flags:
        """By freedom: those that no span and no spring reaches."""
        reached = self._springs > 0
        reached[self._moves[present]] = True
        turns = self._of_span[present][:, [2, 5]]
        reached[turns[self._squares[present][:, [2, 5], [2, 5]] > 0]] = True
        return ~reached

    def motion(self, present: Flags, slack: int | None = None) -> Array | None:
        """A movement that strains nothing, in which all that can move does. The `slack` span may stretch."""
        strain, squares = self._strain, self._squares
        if slack is not None:
            strain, squares = strain.copy(), squares.copy()
            strain[slack, 0] = 0
            squares[slack] = strain[slack].T @ strain[slack]
        matrix = np.bincount(self._slots[present].ravel(), squares[present].ravel(), self._size**2)
        matrix = matrix.reshape(self._size, self._size)
        matrix[-1] = matrix[:, -1] = 0
        springs = self._springs + self.unheld(present)
        matrix[np.diag_indices(self._size)] += springs + _SHIFT * np.maximum(matrix.diagonal(), 1.0)
        factor, motion = lapack.dpotrf(matrix)[0], self._start
        for _ in range(5):  # inverse iteration
            motion = lapack.dpotrs(factor, motion)[0]
            motion /= np.linalg.norm(motion)
        strains = np.einsum("sij,sj->si", strain[present], motion[self._of_span[present]])
        return None if np.sum(strains**2) + springs @ motion**2 > SMALLEST_STRAIN**2 else motion


class Remains(Topology):
    """Every frame that it derives has the whole one's variables and places, and takes its schedules."""

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        self._frame, self._bracing = frame, Bracing(frame)
        self._means = frame.inputs.at_means()
        self._at_means = frame.schedule([frame.case_at_means(BEFORE_ANY_DECAY)])
        self._translations = np.unique(list(frame.freedoms.of_node.values()))
        self._falls = np.array([place.span is None for place in frame.places])

    def frame(self, present: Flags, dynamic: float = 1.0) -> Frame:
        """With the buckling lengths that the loss leaves. `dynamic` multiplies every load."""
        frame, tables = self._frame, self._frame.tables
        spans, segments, limits, terms = (
            table.copy() for table in (tables.spans, tables.segments, tables.limits, tables.terms)
        )
        own = spans[: len(present)]  # the links of sliding bearings follow
        own["presence"][~present], own["one_way"][~present] = t.ZERO_ROW, 0.0
        segments["presence"][~present[[segment.span for segment in frame.mesh.segments]]] = t.ZERO_ROW
        held = [limit.breaks for limit in frame.fittings.limits]
        limits["presence"][~present[held]] = t.ZERO_ROW
        for index in np.flatnonzero((own["one_way"] != 0) & (own["essential"] == 0)):
            spans["essential"][index] = self.motion(present, int(index)) is not None
        # The weight of what has dropped lies on nodes that are no longer there.
        loads = terms[tables.loads[0] : tables.loads[-1]]
        if len(unheld := np.flatnonzero(self.unheld(present))):
            loads["factor"][np.isin(loads["index"], unheld)] = 0.0
        if len(tables.chords):  # to the second order, the effects grow faster than the loads
            loads["factor"] *= dynamic
            dynamic = 1.0
        tables = tables._replace(spans=spans, segments=segments, limits=limits, terms=terms)
        return frame.with_tables(self._bracing.applied(tables, present), dynamic)

    def movement(self, frame: Frame) -> float:
        """Of a derived frame at mean values, over its size; infinite if it does not stand."""
        out = frame.evaluate(self._means, self._at_means, columns=True, details=True)
        if (out.columns[0, self._falls, 0] > 1).any():
            return np.inf
        return float(np.abs(out.response[0, self._translations, 0]).max()) / frame.mesh.size


def _loaded(frame: Frame) -> tuple[Flags, Flags]:
    """The freedoms and the spans on which an action bears. Without any action, the self weight counts."""
    bounds, terms = frame.tables.loads, frame.tables.terms
    first = bounds[len(frame.tables.members)]
    terms = terms[(first if first < bounds[-1] else bounds[0]) : bounds[-1]]
    rows = np.zeros(frame.rows.count, dtype=bool)
    rows[terms["index"][np.abs(terms["factor"]) > _SMALLEST_LOAD]] = True
    count = frame.freedoms.count
    rows[count] = False
    segments = rows[count + 1 : frame.rows.of_segment(len(frame.mesh.segments))].reshape(-1, t.FORCE_ROWS)
    return rows[: count + 1], np.array([segments[span.segments].any() for span in frame.mesh.spans])
