"""The few wind cases that enclose the rest."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from solver.structure.roof_loads.bands import Bands
from solver.structure.roof_loads.outline import Outline


def outermost(cases: dict[str, Bands], outline: Outline) -> dict[str, Bands]:
    """Keeps the cases whose forces on the two halves of the roof are no blend of other cases' forces,
    and those that press or pull hardest anywhere. Only for a plain roof without upright faces.
    """
    edges = {x for bands in cases.values() for band in bands for x in (band.left, band.right)}
    ridge = outline.slopes[0].right if len(outline.slopes) == 2 else (outline.left + outline.right) / 2
    strips = [(a, b) for a, b in pairwise(sorted({*edges, ridge})) if b - a > 1e-6]
    pressures = np.array([[_factor_at(bands, (a + b) / 2) for a, b in strips] for bands in cases.values()])
    halves = np.array([(b - a, 0.0) if b <= ridge else (0.0, b - a) for a, b in strips])
    kept = _hull([complex(*forces) for forces in (pressures @ halves).round(9)])
    for strip in (*pressures.T, *-pressures.T):
        if strip.max() > strip[list(kept)].max() + 1e-9:
            kept.add(int(strip.argmax()))
    return {name: bands for index, (name, bands) in enumerate(cases.items()) if index in kept}


def _factor_at(bands: Bands, x: float) -> float:
    return sum(band.factor for band in bands if band.left <= x < band.right)


def _hull(points: Sequence[complex]) -> set[int]:
    """The corners of the convex hull, by a monotone chain: scipy.spatial is slow to import."""
    order = sorted(set(points), key=lambda point: (point.real, point.imag))
    corners = set()
    for half in (order, order[::-1]):
        chain: list[complex] = []
        for point in half:
            while len(chain) > 1 and ((chain[-1] - chain[-2]).conjugate() * (point - chain[-1])).imag <= 1e-7:
                chain.pop()
            chain.append(point)
        corners |= {points.index(point) for point in chain}
    return corners
