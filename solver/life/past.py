"""The past that a roof is credited with: which of its years are drawn, and what a result says of it."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import special

from solver.errors import Notice
from solver.language import _, joined, listed
from solver.life.duration import strength_ratio
from solver.probability.distributions import Array, Distribution
from solver.project.defects import Damp, Fissure, Rust
from solver.project.model import Project
from solver.structure.inputs import Variable
from solver.structure.model import StructuralModel
from solver.structure.profile import is_split
from solver.years import when

_YEARS_AT_ONCE = 24  # a roof that fails in these needs no others


class PastYears:
    """The slots of a history that hold the past's actions. The checks are convex, so in a run of like years
    none is worse than the corners of the box that holds all their actions.

    `epochs` tells of each whether its years are alike. With `takes_extremes`, such a run has two slots, for
    each annual maximum's largest and smallest value.
    """

    def __init__(
        self, epochs: dict[range, bool], variables: Sequence[Variable], takes_extremes: bool
    ) -> None:
        self.slots: list[int] = []  # the year of each
        # For each epoch: the slots of its corners, if any, and those of its years in parts, the latest first.
        self.runs: list[tuple[range, list[range]]] = []
        self._extremes: dict[int, int] = {}  # the first of two slots, and the years that they stand for
        companions = dict.fromkeys(one.key for one in variables if one.is_random and one.name != "value")
        self._bits = {key: bit for bit, key in enumerate(companions, 1)}
        for epoch, is_steady in epochs.items():
            first, corners = len(self.slots), 2 ** (1 + len(companions))
            if is_steady and takes_extremes and len(epoch) > 2:
                self._extremes[first], self.slots = len(epoch), [*self.slots, epoch[-1], epoch[-1]]
            else:
                self.slots += [epoch[-1]] * len(epoch) if is_steady else epoch
            own = range(first, len(self.slots))
            self.slots += [epoch[-1]] * corners * (is_steady and len(own) > 2 * corners)
            parts = [own[at : at + _YEARS_AT_ONCE] for at in range(0, len(own), _YEARS_AT_ONCE)]
            self.runs.append((range(own.stop, len(self.slots)), parts[::-1]))

    def fill(self, variable: Variable, values: Array, normals: Array) -> None:
        """Writes the extremes and the corners among a variable's (slot, sample) values."""
        for slot, years in self._extremes.items() if variable.name == "value" else ():
            values[slot : slot + 2] = _extremes(variable.distribution, normals[slot : slot + 2], years)
        for corners, parts in self.runs:
            if corners:
                years_values = values[parts[-1].start : parts[0].stop]
                is_high = np.arange(len(corners))[:, None] >> self._bits.get(variable.key, 0) & 1
                values[corners] = np.where(is_high, years_values.max(axis=0), years_values.min(axis=0))


def _extremes(law: Distribution, draws: Array, years: int) -> Array:
    log_largest = special.log_ndtr(draws[0]) / years
    log_smallest = log_largest + np.log(-np.expm1(special.log_ndtr(-draws[1]) / (years - 1)))
    return law.from_normal(special.ndtri_exp(np.array([log_largest, log_smallest])))


def recent_defects(project: Project) -> list[str]:
    """Those that come with the years, so that the roof may not have borne a single winter with them."""
    return [
        name
        for name, one in project.defects.items()
        if isinstance(one, Rust | Damp) or (isinstance(one, Fissure) and is_split(project, one))
    ]


def without_recent(project: Project) -> Project | None:
    """The roof that is known to have stood; None if that is today's."""
    if not (recent := recent_defects(project)):
        return None
    old = {name: one for name, one in project.defects.items() if name not in recent}
    return project.model_copy(update={"defects": old})


def without_past(project: Project, **analysis: object) -> Project:
    """No credit for having stood, nor for a proof load. `analysis` are further changes to its settings."""
    return project.with_analysis(survival=False, **analysis).model_copy(update={"proof_loads": ()})


def past_notices(frame: StructuralModel, stood: range, strength_falls: bool) -> Iterator[Notice]:
    """`stood` are the years that count as survived."""
    if not stood:
        return
    project, actions = frame.project, frame.actions
    dated = [name for name, one in actions.items() if not (one.acts_in(stood[0]) and one.acts_in(stood[-1]))]
    loads = (
        _("today's loads, but {names} only as dated", names=listed(dated, most=3))
        if dated
        else _("all of today's loads")
    )
    message = _(
        "The roof is credited with having stood from {first} to {last} with today's timbers, joints and "
        "supports, and under {loads}. If a load came later or anything was altered, date the load, or give "
        "the year since which the roof is unchanged."
    ).format(first=when(stood.start), last=when(stood.stop), loads=loads)
    kmod = "" if project.analysis.kmod is None else _("The one kmod holds for past and future.")
    yield Notice("assumption", joined(message, kmod), (("timeline", ""),))
    if strength_falls:
        message = _("Strength under permanent load goes on falling with its duration, past 50 years too.")
        if (lost := 1 - strength_ratio(len(stood) + 1)) > 0.005:
            message += _(
                " By {year} it is {lost:.0f} % below the code's kmod, which the β without the credit keeps. "
                "Where rot or a load is new, the credited β can therefore be the lower."
            ).format(year=when(stood.stop), lost=100 * lost)
        yield Notice("assumption", message, (("analysis", ""),))
    if late := [name for name, zone in project.decay.items() if project.start_of(zone) > stood.start]:
        message = _(
            "The past carries no rot before the start of {names}, so the roof gets no credit for any winter "
            "that it bore on rot found only later. That is the safe side."
        ).format(names=listed(late, most=3))
        yield Notice("assumption", message, tuple(("decay", name) for name in late))
    if recent := recent_defects(project):
        message = _(
            "Rust, damp and splits may be recent, so the roof gets no credit for having stood with {names}."
        ).format(names=listed(recent, most=3))
        yield Notice("assumption", message, tuple(("defects", name) for name in recent))
