"""The length over which each segment buckles, and the weight of each section within it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise

from solver.project.model import TOLERANCE
from solver.structure.holding import UnbracedRun, holding
from solver.structure.mesh import Mesh


@dataclass(frozen=True)
class Window:
    """1/I = Σ weight / I of each segment: Rayleigh's quotient for a half sine wave."""

    length: float  # m
    weights: tuple[tuple[int, float], ...]


def buckling_windows(mesh: Mesh, member: str, given: float | None) -> list[Window]:
    """One for each segment of the member. A `given` length is centred on the segment, within the member."""
    own, edges = mesh.segments_of[member], mesh.edges(member)
    windows: list[Window] = []
    for stretch, group in groupby(mesh.spans_of[member], holding(mesh).of_span.__getitem__):
        inside = mesh.segments_in(list(group))
        if given is None or (given >= stretch.length and any(stretch.is_free)):
            whole = _whole(mesh, stretch)
            windows += [Window(given or whole.length, whole.weights)] * len(inside)
            continue
        begin, end = mesh.segments[inside[0]].begin, mesh.segments[inside[-1]].end
        low, high = (begin, end) if given <= end - begin else (0.0, edges[-1])
        reach = min(max(given, TOLERANCE), high - low)
        for run in _runs(mesh, inside):
            centred = (mesh.segments[run[0]].begin + mesh.segments[run[-1]].end - reach) / 2
            start = min(max(centred, low), high - reach)
            weights = wave_weights(own, edges, (start, start + reach), (start, start + reach))
            windows += [Window(given, weights)] * len(run)
    return windows


def _whole(mesh: Mesh, stretch: UnbracedRun) -> Window:
    segments = [at for span, entry in stretch.spans for at in mesh.spans[span].segments[:: 1 - 2 * entry]]
    edges = list(accumulate((mesh.segments[at].length for at in segments), initial=0.0))
    length, (is_free_at_begin, is_free_at_end) = stretch.length, stretch.is_free
    # A cantilever is half of a wave whose crest lies at its root.
    wave = -length * is_free_at_end, length * (1 + is_free_at_begin)
    return Window(wave[1] - wave[0], wave_weights(segments, edges, (0.0, length), wave))


def _runs(mesh: Mesh, segments: range) -> list[list[int]]:
    """Each segment by itself, but those that only an idle node parts count as one."""
    runs = [[segments[0]]]
    for before, at in pairwise(segments):
        first, second = mesh.segments[before], mesh.segments[at]
        is_idle = first.span != second.span and mesh.spans[second.span].nodes[0] not in holding(mesh).loaded
        if is_idle and first.zones == second.zones:
            runs[-1].append(at)
        else:
            runs.append([at])
    return runs


def wave_weights(
    segments: Sequence[int], edges: list[float], stretch: tuple[float, float], wave: tuple[float, float]
) -> tuple[tuple[int, float], ...]:
    """Each segment's share of ∫sin² over the `stretch`, for a half sine wave between the ends of `wave`.

    These two and the segments' `edges` are positions in m. The shares add up to 1.
    """

    def integral(position: float) -> float:
        angle = 2 * math.pi * (min(max(position, stretch[0]), stretch[1]) - wave[0]) / (wave[1] - wave[0])
        return angle - math.sin(angle)

    total = integral(stretch[1]) - integral(stretch[0])
    shares = ((after - before) / total for before, after in pairwise(map(integral, edges)))
    return tuple((segment, share) for segment, share in zip(segments, shares, strict=True) if share > 0)
