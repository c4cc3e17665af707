"""A joint's state from the rows of the stochastic model: its members' own timber, decay and rust."""

from typing import NamedTuple

import numpy as np

from solver.language import N_
from solver.project.materials import CRACK_FACTOR
from solver.project.model import Project
from solver.project.quantity import distribution_of
from solver.structure.arithmetic import Value
from solver.structure.decay import Loss, stop_of
from solver.structure.inputs import TINY, Inputs, Variable
from solver.structure.joints.corrosion import measured_loss, steel_loss
from solver.structure.joints.cracks import heel_share
from solver.structure.joints.johansen import SPLITTING_FACTOR
from solver.structure.joints.mechanics import BOTH, JointMode, JointState, Timber
from solver.structure.joints.places import ROUND_TO_SQUARE
from solver.structure.joints.seats import Part, Seat
from solver.structure.sections import growing_years
from solver.structure.timber import add_member, add_zone

_BARE = Timber._make((np.inf, np.inf, *[np.nan] * 10, *Timber._field_defaults.values()))
_OPPOSITE = {"top": "bottom", "bottom": "top"}
_STRENGTHS = ("E", "density", "fm", "ft0", "fc0", "fv", "fc90")


class _Front(NamedTuple):
    name: str
    rows: tuple[int, int, int]  # depth as found, rate and lag
    walls: int
    start: float
    stop: float


class _Member:
    def __init__(self, inputs: Inputs, project: Project, part: Part) -> None:
        rows = add_member(inputs, project, part.member, extra=("fc90",))
        self._sides, self._strengths = (rows["width"], rows["depth"]), [rows[key] for key in _STRENGTHS]
        section, profile = project.sections[project.members[part.member].section or ""], part.profile
        self._scales = [size * (ROUND_TO_SQUARE if section.is_round else 1.0) for size in profile.size]
        self._wane = profile.wane[2:] + profile.wane[:2] if part.is_flipped else profile.wane
        width = profile.scaled(section)[0]
        self._unfissured = max(1 - profile.cracks / width, TINY)
        # Wane takes as much from a notch or a section as a slice of its area off the face would.
        corners = {"top": self._wane[:2], "bottom": self._wane[2:]}
        self._slices = {face: sum(size**2 for size in two) / (2 * width) for face, two in corners.items()}
        self._fv, material = rows["fv"], project.materials[project.members[part.member].material or ""]
        # Splitting scatters as the shear strength does, and keeps the code's value as its 5 % fractile.
        law = inputs.variables[self._fv].distribution
        cracked = max(law.fractile(0.05), law.mean / 3)
        uncracked = 1 / CRACK_FACTOR if material.strength_class and material.fv is None else 1.0
        self._of_fv = uncracked, heel_share(material, cracked), SPLITTING_FACTOR / cracked
        self.fronts: list[_Front] = []
        for name in part.zones:
            years = project.start_of(project.decay[name]), stop_of(project.decay[name])
            for front, own in add_zone(inputs, project, name):
                face = _OPPOSITE.get(front.name, front.name) if part.is_flipped else front.name
                self.fronts.append(_Front(face, own, front.walls, *years))

    def timber(self, values: Value, year: Value) -> Timber:
        sides = [values[row] * scale for row, scale in zip(self._sides, self._scales, strict=True)]
        strengths = [values[row] for row in self._strengths]
        strengths += [values[self._fv] * factor for factor in self._of_fv]
        depths: dict[str, Value] = {}
        for front in self.fronts if year is not None else ():
            found, rate, lag = (values[row] for row in front.rows)
            grown = (front.walls * rate) * growing_years(year, front.start, front.stop, lag)
            depth = grown + found * (year >= front.start)
            depths[front.name] = np.maximum(depths[front.name], depth) if front.name in depths else depth
        depths |= {face: depths.get(face, 0.0) + depth for face, depth in self._slices.items()}
        wood = Timber(*sides, *strengths)._replace(loss=Loss(**depths))
        return wood._replace(wane=self._wane, unfissured=self._unfissured).with_fissures()


class JointSampler:
    """Adds the joint's variables to `inputs`; those of its members are the frame's own."""

    def __init__(self, inputs: Inputs, project: Project, seat: Seat, now: float = 0.0) -> None:
        """`now` stands for the year assessed where there is no timeline."""
        members = {role: _Member(inputs, project, part) for role, part in seat.parts.items()}
        # Where it is joined to no timber, the member stands for the other too.
        self._members = {role: members.get(role, members["own"]) for role in BOTH if members}
        self._corrosion = corrosion = seat.mechanics.corrosion
        quantities, timeline = seat.mechanics.quantities(), project.timeline
        self._slipped_in = timeline.assessed if timeline and seat.mechanics.has_slipped else np.inf
        if corrosion:
            quantities[N_("rust rate")] = ("µm", corrosion.steel_rate)
            quantities[N_("zinc rate")] = ("µm", corrosion.zinc_rate if corrosion.zinc else 0.0)
            built, assessed = (timeline.built, timeline.assessed) if timeline else (0, now)
            self._since = built if corrosion.since is None else corrosion.since
            self._age = (assessed if corrosion.measured_in is None else corrosion.measured_in) - self._since
            if corrosion.measured is not None:
                quantities[N_("measured rust")] = ("mm", corrosion.measured)
        laws = {key: (unit, distribution_of(quantity)) for key, (unit, quantity) in quantities.items()}
        self._fixed = {key: law.mean for key, (_, law) in laws.items() if not law.sd}
        self._rows = {
            key: inputs.add(Variable(("joints", seat.name), key, unit, law, TINY))
            for key, (unit, law) in laws.items()
            if law.sd
        }

    def ages_from(self, mode: JointMode) -> float:
        """The first year in which decay, rust or a slip reaches this mode; infinite if none ever does."""
        members = [self._members[role] for role in mode.timbers] if self._members else []
        starts = [front.start for member in members for front in member.fronts]
        starts.append(np.inf if mode.section else self._slipped_in)
        return min(*starts, self._since if mode.rusts and self._corrosion else np.inf)

    def state(self, values: Value, year: Value = None) -> JointState:
        """In a year, or else as built. `values` are the rows, or a tape that stands for them."""
        own, other = (self._members[role].timber(values, year) if self._members else _BARE for role in BOTH)
        drawn = {key: values[row] for key, row in self._rows.items()} | self._fixed
        found = 1.0 if np.isinf(self._slipped_in) else 0.0 if year is None else year >= self._slipped_in
        if year is None or self._corrosion is None:
            return JointState(own, other, drawn, 0.0, found)
        age, rate = year - self._since, drawn["rust rate"]
        if self._corrosion.measured:
            rust = measured_loss(self._corrosion, age, rate, 1e3 * drawn["measured rust"], self._age)
        else:
            rust = steel_loss(self._corrosion, age, rate, drawn["zinc rate"])
        return JointState(own, other, drawn, 1e-3 * rust, found)
