"""One joint at mean values: by itself, or in its place in a project."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from solver.errors import Notice
from solver.language import _
from solver.life.evidence.estimates import at_posterior_means
from solver.probability.distributions import Array
from solver.project.joints import AnyJoint
from solver.project.joints.file import MEMBER, OTHER, JointFile
from solver.project.model import Project
from solver.project.plausible import slip_notices
from solver.structure.decay import Loss
from solver.structure.inputs import Inputs
from solver.structure.joints.groups import Groups
from solver.structure.joints.kinds import mechanics_of
from solver.structure.joints.mechanics import (
    Capacity,
    DrawnTimber,
    JointMode,
    JointSite,
    JointState,
    Mechanics,
    utilisation,
)
from solver.structure.joints.notices import notice
from solver.structure.joints.places import piece_of
from solver.structure.joints.sampling import JointSampler
from solver.structure.joints.seats import Part, Seat, Seating
from solver.structure.joints.working import Line, plain, written
from solver.structure.response import Linear


class ModeCapacity(NamedTuple):
    """In kN and kNm; None is no limit. `load` breaks a joint that stands by itself in this mode."""

    name: str
    clause: str
    formula: str
    tension: float | None
    compression: float | None
    shear: float | None
    moment: float | None
    load: float | None
    working: tuple[Line, ...]

    @property
    def resistance(self) -> float:
        """To the force that the mode is chiefly about."""
        return self.tension or self.compression or self.shear or 0.0

    def as_json(self) -> dict[str, Any]:
        return self._asdict() | {"working": [line._asdict() for line in self.working]}


@dataclass(frozen=True)
class JointCapacity:
    """Short-term capacities at mean values, with no kmod and no partial factor."""

    mechanics: Mechanics[Any]
    checks: tuple[ModeCapacity, ...]
    letters: dict[str, float]  # Johansen's modes, in kN for one fastener and plane, without rope effect
    slip_modulus: float | None  # kN/mm: of one fastener and plane, or of a whole carpentry joint
    stiffness: float | None  # kN/mm, of the whole joint
    rotational_stiffness: float | None  # kNm/rad
    losses: tuple[Loss, Loss]  # of the member and of the other timber
    notices: tuple[Notice, ...]
    sources: tuple[str, ...] = ()  # of its stiffness and its rules, in sentences

    @property
    def joint(self) -> AnyJoint:
        joint: AnyJoint = self.mechanics.joint
        return joint

    @property
    def governing(self) -> ModeCapacity | None:
        """Of a joint by itself."""
        loaded = [check for check in self.checks if check.load is not None]
        return min(loaded, key=lambda check: check.load or 0.0, default=None)

    @property
    def capacity(self) -> float | None:
        return self.governing.load if self.governing else None

    def as_json(self) -> dict[str, Any]:
        loads = {check.name: check.load for check in self.checks if check.load is not None}
        return {
            "kind": self.joint.kind,
            "modes": self.letters or loads,
            "capacity": self.capacity,
            "governing": self.governing.name if self.governing else None,
            "slip_modulus": self.slip_modulus,
            "stiffness": self.stiffness,
            "rotational_stiffness": self.rotational_stiffness,
            "checks": [check.as_json() for check in self.checks],
            "warnings": [each.message for each in self.notices],
        }


class LoneJoint:
    """A joint file made ready to be sampled. Its forces are multiples of the load, which is their row 0."""

    def __init__(self, file: JointFile) -> None:
        self.inputs = Inputs()
        project = file.timbers.as_project() if file.timbers else Project()
        self.mechanics = mechanics_of(file.joint, _lone_site(file, project))
        seat = Seat("", self.mechanics, {"own": Part(MEMBER), "other": Part(OTHER)} if file.timbers else {})
        corrosion = self.mechanics.corrosion
        self._year = file.age + ((corrosion.since or 0) if corrosion else 0)
        self._sampler = JointSampler(self.inputs, project, seat, self._year)

    def state(self, values: Array) -> JointState:
        """Its sizes and strengths at (row, sample) `values`."""
        return self._sampler.state(values, self._year)


def joint_capacity(file: JointFile) -> JointCapacity:
    lone = LoneJoint(file)
    notices = [*slip_notices(file), *(notice("", doubt) for doubt in lone.mechanics.doubts())]
    return _capacity(lone.mechanics, lone.state(lone.inputs.at_means()), notices, is_alone=True)


def joint_in_project(project: Project, name: str, year: float) -> JointCapacity:
    """With the decay and rust of that year. Needs no analysis; `analyse` gives the utilisations."""
    project = at_posterior_means(project)
    seating, inputs = Seating.of(project), Inputs()
    seat = seating.seat(name)
    state = JointSampler(inputs, project, seat).state(inputs.at_means(), year)
    return _capacity(seat.mechanics, state, list(seating.doubts(seat)), is_alone=False)


def unit_utilisation(mode: JointMode, capacity: Capacity) -> Array:
    """Of a joint by itself, under 1 kN."""
    return np.asarray(utilisation(capacity, *(force.get(0, 0.0) for force in mode.forces)))


def _lone_site(file: JointFile, project: Project) -> JointSite:
    """The other timber ends at the joint and takes the whole thrust; a wall takes the rest."""
    pull = -1.0 if file.is_pushed else 1.0
    if file.timbers is None:
        return JointSite(DrawnTimber(), None, 0.0, ({0: pull}, {}, {}))
    own, other, turn = piece_of(project, MEMBER), piece_of(project, OTHER), math.radians(file.timbers.angle)
    if file.joint.kind == "bearing":
        return JointSite(own, None, 90.0, ({}, {0: 1.0}, {}), reaction={0: 1.0}, moment_gradient={0: 1.0})
    along, across = _load(-pull * math.cos(turn)), _load(-pull * math.sin(turn))
    shear = {} if file.joint.is_pushed else across  # a step or a shoe stands over its wall
    return JointSite(own, other, file.timbers.angle, ({0: pull}, {}, {}), ((along, shear, {}),), across)


def _load(factor: float) -> Linear:
    return {0: factor} if abs(factor) > 1e-9 else {}


def _capacity(
    mechanics: Mechanics[Any], state: JointState, notices: list[Notice], is_alone: bool
) -> JointCapacity:
    checks: dict[str, ModeCapacity] = {}
    for mode in mechanics.modes():
        capacity, notes = mode.worked(state)
        ratio = plain(unit_utilisation(mode, capacity)) if is_alone else 0.0
        tension, compression, shear, moment = map(_limit, capacity)
        load, working = 1 / ratio if ratio else None, tuple(written(mode, capacity, notes))
        found = ModeCapacity(*mode[:3], tension, compression, shear, moment, load, working)
        # One name may stand for both sides of a node, or both ends of a timber: the weakest is shown.
        checks[mode.name] = min(found, checks.get(mode.name, found), key=lambda check: check.resistance)
    along, _across, turning = map(_limit, mechanics.stiffness(state))
    dowels = mechanics if isinstance(mechanics, Groups) else None
    return JointCapacity(
        mechanics=mechanics,
        checks=tuple(checks.values()),
        letters=_letters(dowels, state) if dowels else {},
        slip_modulus=plain(dowels.slip_modulus(state)) if dowels else along,
        stiffness=along,
        rotational_stiffness=turning if mechanics.carries_moment else None,
        losses=(Loss(*map(plain, state.own.loss)), Loss(*map(plain, state.other.loss))),
        notices=tuple(notices),
        sources=tuple(_sources(mechanics, state)),
    )


def _sources(mechanics: Mechanics[Any], state: JointState) -> Iterator[str]:
    yield from mechanics.sources(state)
    if mechanics.joint.slip:
        yield _("Its slip modulus is as typed.")
    elif isinstance(mechanics, Groups):
        yield _("The fasteners' slip modulus is Kser of EN 1995-1-1 Table 7.1.")
    split = (role for mode in mechanics.modes() if "8.1.4" in mode.clause for role in mode.timbers)
    if any(mechanics.site.piece(role).wood == "hardwood" for role in split):
        yield _(
            "The splitting rule (8.4) is stated for softwood. The code has none for hardwood, so it stands "
            "in unchanged; that is unconfirmed."
        )


def _letters(dowels: Groups[Any], state: JointState) -> dict[str, float]:
    """Of outer plates, those of a thin one, of a thick one, or of both where it lies between."""
    groups = dowels.letters(state)
    if len(groups) == 2:
        share = plain(dowels.thick_share(state))
        groups = groups if 0 < share < 1 else [groups[int(share)]]
    return {letter: 1e-3 * plain(force) for group in groups for letter, force in group.items()}


def _limit(value: Array | float | None) -> float | None:
    return None if value is None or plain(value) < 0 else plain(value)
