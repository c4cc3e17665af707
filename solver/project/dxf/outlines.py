"""Centre lines and depths of timbers that a survey shows in outline. Lengths are in m."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.errors import InputError
from solver.language import _
from solver.project.dxf.reading import NO_LOOP
from solver.project.geometry import Floats, nearest_on

DEPTHS = (0.04, 0.6)
LEAST_SLENDERNESS = 2.5  # length over depth
LARGEST_TAPER = math.radians(2.0)
WIDEST_BREAK = 0.7  # of an edge, where another timber covers it
ON_LINE = 0.005
SLACK = 0.02
LONGEST_REACH = 4.0  # depths by which a centre line may be drawn out to meet another
MOST_OUTLINE_LINES = 3000


@dataclass(frozen=True, eq=False)
class Timbers:
    """A line that is no part of an outline is kept, with a depth of 0. `share` is the length explained."""

    lines: Floats
    depths: Floats
    share: float


def timbers(lines: Floats, loops: Sequence[int]) -> Timbers:
    """A timber is two long parallel edges: of one closed polyline, or else of any lines."""
    if len(lines) > MOST_OUTLINE_LINES:
        message = _("outlines are sought among {limit} lines at most: choose fewer layers")
        raise InputError(message.format(limit=MOST_OUTLINE_LINES))
    sides = defaultdict(list)
    for index, loop in enumerate(loops):
        sides[loop].append(index)
    loose, found = sides.pop(NO_LOOP, []), []
    for indices in sides.values():
        own = list(_between_edges(lines[indices]))
        if len(own) == 1 and _within(lines[indices], *own[0]).all():
            found += own
        else:
            loose += indices
    rest = lines[loose]
    found += _between_edges(rest)
    for axis, depth in found:
        rest = rest[~_within(rest, axis, depth)]
    axes = np.array([*(axis for axis, _ in found), *rest])
    depths = np.array([depth for _, depth in found] + [0.0] * len(rest))
    share = float(1 - _lengths(rest).sum() / _lengths(lines).sum())
    return Timbers(_brought_together(axes, depths), depths, share)


def _lengths(lines: Floats) -> Floats:
    return np.linalg.norm(lines[:, 1] - lines[:, 0], axis=-1)


def _relative(lines: Floats, axis: Floats) -> Floats:
    """Coordinates along an axis from its start, and to its left."""
    x, y = (axis[1] - axis[0]) / math.dist(*axis)
    return (lines - axis[0]) @ np.array([[x, -y], [y, x]])


def _edges(lines: Floats) -> Floats:
    """Joins the pieces of each straight edge, across the breaks where other timbers meet it."""
    rest, edges = lines[np.argsort(-_lengths(lines))], []
    while len(rest):
        seen = _relative(rest, rest[0])
        begins, ends = seen[:, :, 0].min(axis=1), seen[:, :, 0].max(axis=1)
        in_line, taken = np.abs(seen[:, :, 1]).max(axis=1) <= ON_LINE, np.arange(len(rest)) == 0
        while True:
            low, high = begins[taken].min() - WIDEST_BREAK, ends[taken].max() + WIDEST_BREAK
            reach = (begins <= high) & (ends >= low)
            if not (in_line & reach & ~taken).any():
                break
            taken |= in_line & reach
        points, along = rest[taken].reshape(-1, 2), seen[taken, :, 0].ravel()
        edges.append(points[[along.argmin(), along.argmax()]])
        rest = rest[~taken]
    return np.array(edges).reshape(-1, 2, 2)


def _between_edges(lines: Floats) -> Iterator[tuple[Floats, float]]:
    """An edge with more than one possible partner is left alone: the timber could lie on either side."""
    edges = _edges(lines)
    partners = [_partners(edges, edge) for edge in edges]
    for index, own in enumerate(partners):
        if len(own) == 1 and own[0] > index and partners[own[0]] == [index]:
            seen = _relative(edges[own[0]], edges[index])
            other = edges[own[0]][seen[:, 0].argsort()]
            axis = (edges[index] + other) / 2
            yield axis, float(np.abs(_relative(np.array([edges[index], other]), axis)[:, :, 1]).mean() * 2)


def _partners(edges: Floats, edge: Floats) -> list[int]:
    seen, length, lengths = _relative(edges, edge), math.dist(*edge), _lengths(edges)
    gap = np.abs(seen[:, :, 1].mean(axis=1))
    overlap = np.minimum(seen[:, :, 0].max(axis=1), length) - np.maximum(seen[:, :, 0].min(axis=1), 0)
    parallel = np.abs(seen[:, 1, 1] - seen[:, 0, 1]) <= lengths * math.sin(LARGEST_TAPER)
    beside = (overlap >= LEAST_SLENDERNESS * gap) & (overlap >= np.maximum(lengths, length) / 2)
    return np.flatnonzero(parallel & beside & (gap >= DEPTHS[0] - 1e-9) & (gap <= DEPTHS[1] + 1e-9)).tolist()


def _within(lines: Floats, axis: Floats, depth: float) -> NDArray[np.bool_]:
    """Which lines are a timber's edges, notches and end cuts."""
    seen, length = _relative(lines, axis), math.dist(*axis)
    width = depth / 2 + SLACK + length * math.sin(LARGEST_TAPER) / 4
    past_end = np.abs(seen[:, :, 0] - length / 2) - length / 2
    inside = ((past_end <= 3 * depth) & (np.abs(seen[:, :, 1]) <= width)).all(axis=1)
    # A line from edge to edge far from the ends is the web of a lattice girder.
    return inside & ((past_end.max(axis=1) >= -depth) | (np.ptp(seen[:, :, 1], axis=1) < 0.75 * depth))


def _brought_together(axes: Floats, depths: Floats) -> Floats:
    """Takes each end that lies on or in another timber to the nearest meeting of their centre lines."""
    result, lengths = axes.copy(), _lengths(axes)
    for index, axis in enumerate(axes):
        seen = _relative(axes, axis)
        run = seen[:, 1] - seen[:, 0]
        crosses = np.abs(run[:, 1]) > lengths * math.sin(2 * LARGEST_TAPER)
        share = -seen[:, 0, 1] / np.where(crosses, run[:, 1], 1.0)
        meeting = seen[:, 0, 0] + share * run[:, 0]
        size = np.maximum(depths, depths[index])
        crosses &= np.abs(share - 0.5) * lengths <= lengths / 2 + LONGEST_REACH * size
        for end in (0, 1):
            gap = nearest_on(axis[end], axes[:, 0], axes[:, 1])[1]
            move = np.abs(meeting - end * lengths[index])
            near = crosses & (gap <= (depths + depths[index]) / 2 + SLACK)
            near &= (move <= LONGEST_REACH * size) & (move < lengths[index] / 2)
            if near.any():
                along = meeting[near][move[near].argmin()]
                result[index, end] = axis[0] + (axis[1] - axis[0]) * along / lengths[index]
    return result
