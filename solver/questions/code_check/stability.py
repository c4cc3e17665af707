"""The frame's elastic critical load factor in its plane, and whether it sways. In kN and m."""

from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackError, eigsh

from solver.errors import NoResultError
from solver.language import _
from solver.probability.distributions import Array
from solver.probability.streams import one_blas_thread, stream
from solver.questions.code_check.resistance import Resistance
from solver.structure.frame import Frame
from solver.structure.holding import holding
from solver.structure.solution import Solved
from solver.structure.stability import free_motion

FIRST_ORDER_LIMIT = 10.0  # EN 1993-1-1 (5.1); EN 1995-1-1 has no such limit of its own

_PIECES = 6  # to a span
_OWN = 2 * (_PIECES + 1)  # a span's displacements and rotations
_LARGEST_DENSE = 2000
_COVERED = 1.1  # a buckling length this near to the sway mode's stands for it
_NO_FORCE = 1e-5  # kN

# A cubic beam element of unit length: bending, what shear adds to it, and the work of a unit axial force.
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_SHEAR = np.array([[0, 0, 0, 0], [0, 1, 0, -1], [0, 0, 0, 0], [0, -1, 0, 1]])
_GEOMETRIC = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30


@dataclass(frozen=True)
class Stability:
    """Factors on the design loads, with E0,05; infinite where nothing is compressed."""

    factor: float
    sway_factor: float  # of the lowest mode in which nodes move
    swaying: tuple[str, ...]  # the members whose buckling length is too short for that mode

    @property
    def is_first_order(self) -> bool:
        return self.sway_factor >= FIRST_ORDER_LIMIT or not self.swaying


def stability(frame: Frame, solved: Solved, resistance: Resistance) -> Stability:
    """For the first sample of `solved`; `resistance` gives E0,05 and the Euler loads that the check took."""
    model, mesh = _Model(frame, solved, resistance), frame.mesh
    factor, _shape = _lowest(model.stiffness, model.geometric)
    sway, shape = _lowest(model.stiffness, _spread(model.chord_turn, model.leaning))
    if not np.isfinite(sway):
        return Stability(factor, sway, ())
    # The chords alone leave out the members' own curvature; Rayleigh's quotient puts it back.
    sway = max(factor, 1 / max(1 / sway, shape @ model.geometric @ shape / (shape @ model.stiffness @ shape)))
    work = model.leaning * (model.chord_turn @ shape) ** 2
    assumed = resistance.euler_load[:, 0] / np.maximum(model.compression, _NO_FORCE)
    swaying = (
        span.member
        for stretch, share in zip(holding(mesh).stretches, work / work.max(), strict=True)
        if share > 0.2
        for span in (mesh.spans[index] for index, _way in stretch.spans)
        if assumed[span.segments].min() > _COVERED * sway
    )
    return Stability(factor, float(sway), tuple(dict.fromkeys(swaying)))


class _Model:
    """The frame's own freedoms, and further ones within each span and behind each of its hinges."""

    def __init__(self, frame: Frame, solved: Solved, resistance: Resistance) -> None:
        self._frame, sections = frame, solved.sections
        self.lengths = np.array([span.length for span in frame.mesh.spans])
        n, _v, _m, px, _py = solved.forces[:, :, 0]
        self.compression = px * frame.segments.length / 2 - n
        self.compression[np.abs(self.compression) < _NO_FORCE] = 0.0
        softer = (resistance.e_mean / resistance.e05)[:, 0]
        rows = sections.axial_flexibility, sections.bending_flexibility, sections.shear_flexibility
        axial, bending, shear, thrust = self._by_piece(
            np.array([*(row[:, 0] * softer for row in rows), self.compression])
        )
        self._joints = solved.slips[..., 0]
        own, ends, slips = self._numbering()
        stretch = ends[3] - ends[0]
        # A chord runs from hold to hold: what moves between them is the member's own buckling.
        stretches = holding(frame.mesh).stretches
        pairs = np.array([(row, span) for row, one in enumerate(stretches) for span, _way in one.spans]).T
        along = sparse.csr_array((np.ones(len(self.lengths)), tuple(pairs)))
        self.chord_turn = sparse.diags_array(1 / (along @ self.lengths)) @ along @ (ends[4] - ends[1])
        self.leaning = along @ (thrust.mean(axis=1) * self.lengths)  # kNm for each radian
        flexibility = axial.mean(axis=1) * self.lengths + self._joints[:, :, 0].sum(axis=1)
        piece = (self.lengths / _PIECES)[:, None, None, None]
        phi = 12 * (shear / bending)[:, :, None, None] / piece**2
        elements = (_BENDING + phi * _SHEAR) / ((1 + phi) * bending[:, :, None, None] * piece**3)
        supports = np.pad(frame.freedoms.springs, (0, own.shape[1] - frame.freedoms.count))
        self.stiffness = (
            own.T @ self._assembled(elements) @ own
            + _spread(stretch, self._engaged(thrust) / flexibility)
            + sum((_spread(slip, stiffness) for slip, stiffness in slips), sparse.diags_array(supports))
        )
        self.geometric = own.T @ self._assembled(_GEOMETRIC * thrust[:, :, None, None] / piece) @ own

    def _by_piece(self, values: Array) -> Array:
        """(row, segment) to (row, span, piece): means over equal pieces, so a short segment does no harm."""
        segments = self._frame.segments
        owner = np.array([segment.span for segment in self._frame.mesh.segments])
        piece, begin = self.lengths[owner, None] / _PIECES, segments.begin[:, None]
        edges = np.clip(piece * np.arange(_PIECES + 1), begin, begin + segments.length[:, None])
        shares = values[:, :, None] * (np.diff(edges) / piece)
        return np.add.reduceat(shares, [span.segments.start for span in self._frame.mesh.spans], axis=1)

    def _engaged(self, thrust: Array) -> Array:
        """A slack member holds nothing; but of crossed ones that alone hold the frame, one tightens."""
        members, spans = self._frame.project.members, self._frame.mesh.spans
        is_one_way = np.array([members[span.member].carries != "both" for span in spans])
        is_slack = is_one_way & (np.abs(thrust).min(axis=1) < _NO_FORCE)
        for stretch in holding(self._frame.mesh).stretches if is_slack.any() else ():
            is_slack[[span for span, _way in stretch.spans if is_slack[span]][1:]] = (
                False  # one gap is enough
            )
        gaps = set(np.flatnonzero(is_slack).tolist())
        is_needed = bool(gaps) and free_motion(self._frame.freedoms, gaps) is not None
        return np.where(is_slack, 0.5 * is_needed, 1.0)

    def _numbering(
        self,
    ) -> tuple[sparse.csr_array, list[sparse.csr_array], list[tuple[sparse.csr_array, Array]]]:
        """From all freedoms to the spans' own, to their six at the nodes, and to each joint's slip."""
        freedoms, spans = self._frame.freedoms, self._frame.mesh.spans
        is_new = np.ones((len(spans), _OWN), dtype=bool)
        at_ends = [0, 1, _OWN - 2, _OWN - 1]
        flexibility = self._joints[:, :, 1:].reshape(-1, 4)
        is_pinned = np.array([[False, span.is_pinned(0), False, span.is_pinned(1)] for span in spans])
        is_new[:, at_ends] = is_pinned | (flexibility > 0)
        size = freedoms.count + int(is_new.sum())
        ends = [self._at_node(side, axis, size) for side in (0, 1) for axis in range(3)]
        numbers = freedoms.count + np.cumsum(is_new).reshape(is_new.shape) - 1
        own = [_picking(numbers[:, at], is_new[:, at], size) for at in range(_OWN)]
        slips = []
        for index, (at, end) in enumerate(zip(at_ends, (ends[1], ends[2], ends[4], ends[5]), strict=True)):
            own[at] = own[at] + sparse.diags_array(1.0 - is_new[:, at]) @ end
            is_sprung = (flexibility[:, index] > 0) & ~is_pinned[:, index]
            slips.append((own[at] - end, is_sprung / np.where(is_sprung, flexibility[:, index], 1.0)))
        return sparse.vstack(own, format="csr"), ends, slips

    def _at_node(self, side: int, axis: int, size: int) -> sparse.csr_array:
        """Each span's movement at one node: along it, to its left, or turning."""
        freedoms, spans = self._frame.freedoms, self._frame.mesh.spans
        cos, sin = np.array([freedoms.to_node_axes(span.nodes[side], span.cos, span.sin) for span in spans]).T
        zero = 0 * cos
        factors = np.array([(cos, sin, zero), (-sin, cos, zero), (zero, zero, zero + 1)][axis]).T
        numbers = freedoms.of_span[:, 3 * side : 3 * side + 3]
        return _picking(numbers, factors * (numbers < freedoms.count), size)

    def _assembled(self, elements: Array) -> sparse.csr_array:
        """(span, piece, 4, 4), with rotations times the piece's length, onto the spans' own freedoms."""
        count = len(self.lengths)
        scale = (self.lengths / _PIECES)[:, None, None] ** np.array([0, 1, 0, 1])
        numbers = (2 * np.arange(_PIECES)[:, None] + np.arange(4)) * count + np.arange(count)[:, None, None]
        rows, columns = np.broadcast_arrays(numbers[..., :, None], numbers[..., None, :])
        entries = elements * scale[..., :, None] * scale[..., None, :]
        return sparse.csr_array((entries.ravel(), (rows.ravel(), columns.ravel())), shape=(count * _OWN,) * 2)


def _picking(numbers: Array, factors: Array, size: int) -> sparse.csr_array:
    """A row for each span, with these factors in these columns."""
    rows = np.indices(numbers.shape)[0]
    kept = factors != 0
    return sparse.csr_array((factors[kept].astype(float), (rows[kept], numbers[kept])), (len(numbers), size))


def _spread(strain: sparse.csr_array, stiffness: Array) -> sparse.csr_array:
    return strain.T @ sparse.diags_array(stiffness) @ strain


def _lowest(stiffness: sparse.csr_array, geometric: sparse.csr_array) -> tuple[float, Array]:
    """The lowest positive factor on `geometric` that cancels the stiffness, and its shape."""
    size = stiffness.shape[0]
    if not geometric.count_nonzero():
        return np.inf, np.zeros(size)
    try:
        values, shapes = _largest_eigenvalue(geometric, stiffness)
    except (linalg.LinAlgError, RuntimeError):
        raise NoResultError(_("the frame's critical load factor could not be found")) from None
    return (float(1 / values[0]) if values[0] > 1e-9 else np.inf), shapes[:, 0]


def _largest_eigenvalue(matrix: sparse.csr_array, weight: sparse.csr_array) -> Any:
    """Lanczos is much the quicker, but a taut, slender rod can keep it from converging."""
    size = matrix.shape[0]
    start = stream(0, "buckling", 0).standard_normal(size)
    try:
        # On vectors, BLAS's threads cost far more than they give.
        with one_blas_thread() if size > _LARGEST_DENSE else nullcontext():
            return eigsh(matrix, 1, sparse.csc_array(weight), which="LA", v0=start, tol=1e-7, maxiter=50)
    except ArpackError:
        if size > _LARGEST_DENSE:
            raise
    return linalg.eigh(matrix.toarray(), weight.toarray(), subset_by_index=[size - 1] * 2)
