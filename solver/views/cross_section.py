"""A cross-section with what decay and defects have left of it, for the window and the report."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from solver.project.frame import Section
from solver.structure.decay import Loss
from solver.structure.profile import PLAIN, Profile
from solver.views.figures import Figure, Look

Box = tuple[complex, complex]  # the lower left and the upper right corner


class Cut(NamedTuple):
    """Seen along the member, with its front on the left. Points are in mm from its axis."""

    size: tuple[float, float]  # width and depth, before any loss
    is_round: bool
    profile: Profile
    loss: Loss
    later: Loss  # dashed, where it differs

    @classmethod
    def of(cls, section: Section, loss: Loss, profile: Profile = PLAIN, later: Loss | None = None) -> "Cut":
        return cls(profile.scaled(section), section.is_round, profile, loss, later or loss)

    @property
    def whole(self) -> Box:
        return -complex(*self.size) / 2, complex(*self.size) / 2

    def box(self, loss: Loss) -> Box:
        """Round what the notches and this `loss` leave."""
        (top, bottom, front, back), (low, high) = np.add(self.profile.trims, loss[:4]), self.whole
        return low + complex(front, bottom), high - complex(back, top)

    @property
    def sound_size(self) -> tuple[float, float]:
        """The outer width and depth that are left."""
        low, high = self.box(self.loss)
        return max((high - low).real, 0.0), max((high - low).imag, 0.0)

    def figure(self) -> Figure:
        """Without dimensions."""
        figure, found = Figure(), self.box(Loss())
        layers: list[tuple[Look, Box]] = [("gone", self.whole), ("decay", found)]
        if (hollow := self._hollow(self.loss)) != self.whole:
            layers += ("member", self.box(self.loss)), ("gone", hollow), ("decay", hollow)
        if self.later != self.loss:
            layers += ("hidden", self.box(self.later)), ("hidden", self._hollow(self.later))
        for look, (low, high) in layers:
            if low.real < high.real and low.imag < high.imag:
                figure.add(look, *(_ellipse if self.is_round else _rectangle)(low, high))
        self._add_defects(figure, *found)
        return figure

    def _hollow(self, loss: Loss) -> Box:
        corner = complex(min(loss.core_width, self.size[0]), min(loss.core_depth, self.size[1])) / 2
        return -corner, corner

    def _add_defects(self, figure: Figure, low: complex, high: complex) -> None:
        half = self.whole[1]
        corners = -half.conjugate(), half, -half, half.conjugate()
        for at, size in zip(corners, self.profile.wane, strict=True):
            if size:
                figure.add(
                    "gone", at, at - math.copysign(size, at.real), at - 1j * math.copysign(size, at.imag)
                )
        for bottom, top, back, front in self.profile.slots:
            left, right = np.clip([-front, -back], low.real, high.real)
            under, over = np.clip([bottom, top], low.imag, high.imag)
            figure.add("gone", *_rectangle(complex(left, under), complex(right, over)))
        for level, *depths in self.profile.fissures:
            y = low.imag + level * (high - low).imag
            for x, reach in ((low.real, depths[0]), (high.real, -depths[1])):
                if reach:
                    figure.add("crack", complex(x, y), complex(x + reach, y))


def _rectangle(low: complex, high: complex) -> list[complex]:
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]


def _ellipse(low: complex, high: complex) -> list[complex]:
    half, ways = (high - low) / 2, (cmath.rect(1, step * math.tau / 48) for step in range(48))
    return [low + half + complex(half.real * way.real, half.imag * way.imag) for way in ways]
