"""Mixtures of normal densities in standard normal space, and fitting them to weighted failures.

`points` are (point, dimension), and `weights` has each one's importance weight, at any scale.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.probability.distributions import Array


@dataclass(frozen=True, eq=False)
class Gaussian:
    """A normal density: a scatter for each variable, and then a `stretch` along a few orthonormal `axes`."""

    mean: Array
    scatter: Array
    axes: Array  # (count, dimension)
    stretch: Array

    @classmethod
    def at(cls, mean: Array, scatter: float = 1.0) -> "Gaussian":
        """Centred on the point `mean`, with the standard deviation `scatter` in every direction."""
        return cls(mean, np.full(len(mean), scatter), np.empty((0, len(mean))), np.empty(0))

    def widened(self) -> "Gaussian":
        """Wider, most of all along its narrow axes, where the failure domain has the longer tails."""
        widths = np.linalg.norm(self.axes * self.scatter, axis=1) * self.stretch
        growth = 1 + 0.6 / math.sqrt(len(self.mean) + 1)
        stretch = self.stretch / np.clip(widths, 1 / (2 * growth - 0.8), 1)
        return Gaussian(self.mean, self.scatter * growth, self.axes, stretch)

    def place(self, normals: Array) -> Array:
        """Draws from this density, made of (point, dimension) standard `normals`."""
        if len(self.stretch):
            normals = normals + (normals @ self.axes.T * (self.stretch - 1)) @ self.axes
        return self.mean + self.scatter * normals

    def log_density(self, points: Array, squares: Array) -> Array:
        """Without the constant that all normal densities share. `squares` is `points` squared."""
        precision = self.scatter**-2
        distance = squares @ precision - points @ (2 * precision * self.mean) + precision @ self.mean**2
        if len(self.stretch):
            axes = self.axes / self.scatter
            distance += (points @ axes.T - axes @ self.mean) ** 2 @ (self.stretch**-2 - 1)
        return -distance / 2 - np.log(self.scatter).sum() - np.log(self.stretch).sum()

    def refitted(self, points: Array, weights: Array, efficiency: float = 1.0) -> "Gaussian":
        """Follows the points only where they differ from a unit normal by more than their own noise; in many
        dimensions a plain fit is worse than none. `efficiency` is below 1 for correlated points.
        """
        weights = weights / weights.sum()
        count = efficiency / (weights @ weights)
        if count < 8:
            return self
        size = len(self.mean)
        centre = weights @ points
        variance = weights @ (points - centre) ** 2 + 1e-12
        along = self.mean * (self.mean @ centre) / max(self.mean @ self.mean, 1e-12)
        mean = along + _denoised(centre - along, variance / count, size)
        # Most directions are still standard normal, so shrink towards the typical one, and that towards 1.
        logs = np.log(variance + 2 / count * np.minimum(variance * 10, 1))
        typical = float(np.median(logs)) if size > 8 else 0.0
        scatter = np.exp((typical + _denoised(logs - typical, 2 / count, size)) / 2)
        if size <= 8:
            scatter = np.ones(size)
        reduced = (points - centre) / scatter * np.sqrt(weights)[:, None]
        return Gaussian(mean, scatter, *_distinct_axes(reduced, mean / scatter, count))


def _denoised(values: Array, noise: Array | float, size: int) -> Array:
    return values * np.maximum(1 - math.log(size) * noise / np.maximum(values**2, 1e-300), 0)


def _distinct_axes(reduced: Array, towards: Array, count: float) -> tuple[Array, Array]:
    """The axes whose variance lies outside the Marchenko–Pastur band of pure noise, with their scatter."""
    size = reduced.shape[1]
    noise = math.sqrt(size / count)
    if size <= 200 and noise < 0.7:
        variances, vectors = np.linalg.eigh(reduced.T @ reduced)
        distinct = (variances < 0.8 * (1 - noise) ** 2) | (variances > 1.1 * (1 + noise) ** 2)
        distinct |= size <= 8 and noise < 0.4
        axes, variances = vectors.T[distinct], variances[distinct]
    elif towards @ towards > 1:
        axes = towards[None] / np.linalg.norm(towards)
        variances = ((reduced @ axes.T) ** 2).sum(axis=0)
    else:
        return np.empty((0, size)), np.empty(0)
    return axes, np.sqrt(np.maximum(variances * (1.2 + 2 * noise), 1e-10))


class Mixture:
    """A sampling density. `shares` are the weights of its components, in any unit."""

    def __init__(self, components: Sequence[Gaussian], shares: Sequence[float] | Array) -> None:
        self.components = list(components)
        self.shares = np.asarray(shares, dtype=float) / np.sum(shares)

    def draw(self, random: np.random.Generator, count: int) -> Array:
        points = random.standard_normal((count, len(self.components[0].mean)))
        # Each component gets its share, rounded at random: less scatter than the stated error allows for.
        ends = np.append(np.floor(count * np.cumsum(self.shares[:-1]) + random.random()).astype(int), count)
        for component, start, end in zip(self.components, [0, *ends], ends, strict=False):
            if end > start:
                points[start:end] = component.place(points[start:end])
        return points

    def log_weights(self, points: Array) -> Array:
        """ln of the standard normal density over this one."""
        terms = self._log_terms(points)
        top = terms.max(axis=0)
        return -np.einsum("ij,ij->i", points, points) / 2 - top - np.log(np.exp(terms - top).sum(axis=0))

    def refitted(self, points: Array, weights: Array, efficiency: float = 1.0) -> "Mixture":
        """One step of expectation and maximisation. Components that explain next to nothing are dropped."""
        terms = self._log_terms(points)
        responsibility = np.exp(terms - terms.max(axis=0))
        responsibility *= weights / (weights.sum() * responsibility.sum(axis=0))
        kept = np.flatnonzero(responsibility.sum(axis=1) > 1e-3 / len(self.components))
        responsibility = responsibility[kept]
        components = []
        for index, row in zip(kept, responsibility, strict=True):
            near = row > 1e-3 * row.max()
            components.append(self.components[index].refitted(points[near], row[near], efficiency))
        return Mixture(components, responsibility.sum(axis=1))

    def _log_terms(self, points: Array) -> Array:
        squares = points**2
        terms = np.array([component.log_density(points, squares) for component in self.components])
        return terms + np.log(self.shares)[:, None]


def blend(*parts: tuple[float, Mixture]) -> Mixture:
    """One mixture of several, each with its share."""
    components = [component for _, mixture in parts for component in mixture.components]
    return Mixture(components, np.concatenate([share * mixture.shares for share, mixture in parts]))
