"""The ultimate limit state in one year: every combination solved, and the worst of each check kept."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, partial

import numpy as np

from solver.errors import Item, Notice, Unchecked
from solver.formats import four_digits
from solver.language import N_, _, listed
from solver.probability.distributions import Array
from solver.project.model import Project
from solver.questions.code_check import members
from solver.questions.code_check.calculation import FRAME, Check, Step
from solver.questions.code_check.combinations import Combination, design_kmod
from solver.questions.code_check.demands import Demands
from solver.questions.code_check.joints import JointResistances
from solver.questions.code_check.loading import Loader, Loads
from solver.questions.code_check.premises import Used
from solver.questions.code_check.resistance import Resistances
from solver.questions.code_check.surveyed import Surveyed
from solver.questions.code_check.working import Writer
from solver.structure.joints.seats import Seating
from solver.structure.modes import GOES_SLACK, LATERAL_BUCKLING, SECTION_LOST, SLIDES
from solver.structure.profile import kmod_ratio
from solver.structure.solution import Solved
from solver.structure.stability import mechanism_error
from solver.studies.service_life.factors import Factors


class Ultimate:
    """The combinations as the loader's columns; the same in every year."""

    def __init__(self, loader: Loader, factors: Factors, loads: Loads) -> None:
        frame, (self.combinations, self.loads) = loader.frame, loads
        self.loader, self.resistances = loader.for_strength(factors), Resistances(frame, factors)
        self.kmod = np.array([design_kmod(frame.project, one)[0] for one in self.combinations])
        self._kmod_in = cache(partial(_damp_kmod, frame.project, self.combinations, self.kmod))
        seating, materials = Seating(frame.rows), self.resistances.materials
        self.joints = JointResistances(seating, materials, factors, self.combinations, self._kmod_in)
        self.demands = Demands(seating, materials, factors)
        self.gaps = {at: one.mode.item for at, one in enumerate(frame.places) if one.kind is GOES_SLACK}
        self.links = [at for at, one in enumerate(frame.places) if one.kind is SLIDES]
        self._classes = [segment.profile.service_class for segment in frame.mesh.segments]

    def kmod_along(self, block: slice) -> Array:
        """For a block of combinations; by segment too, if a stretch is damp."""
        if not any(self._classes):
            return self.kmod[block]
        return np.array([self._kmod_in(service_class)[block] for service_class in self._classes])


def _damp_kmod(project: Project, combinations: Sequence[Combination], kmod: Array, wet: int) -> Array:
    """The `kmod` of each combination in a stretch of the service class `wet`; 0 is the roof's own."""
    return kmod * [kmod_ratio(project, wet, one.duration) for one in combinations] if wet else kmod


class Strength:
    """`in_full`, it also tries the joints' alternatives, for `of_joints`."""

    def __init__(self, ultimate: Ultimate, year: int, in_full: bool = False) -> None:
        self._ultimate, self._frame = ultimate, ultimate.loader.frame
        # The one-way members whose force reverses with nothing to take over, and where it first does.
        self.gone_slack: dict[Item, Combination] = {}
        self.buckled: Combination | None = None  # the first that the frame cannot bear to the second order
        self._thrusts = np.zeros((2, len(ultimate.combinations)))
        self._joints = ultimate.joints.in_year(year)
        self._otherwise = ultimate.joints.in_year(year, otherwise=True) if in_full else None
        self._demands: list[Array] = []
        for block, solved in ultimate.loader.at_means(ultimate.loads, year):
            if block.start == 0:
                self.resistance = ultimate.resistances.of(solved.sections)
                self._envelope = members.Envelope(self.resistance)
            standing = self._standing(solved, block.start)
            self._envelope.add(solved, block.start, ultimate.kmod_along(block), standing)
            for joints in filter(None, (self._joints, self._otherwise)):
                joints.add(solved, block, standing)
            self._demands.append(ultimate.demands.highest(solved.response * standing, ultimate.kmod[block]))
            self._weigh_thrusts(solved, block, standing)

    @property
    def has_fallen(self) -> bool:
        """Whether a section is gone, so that the other members' forces mean little."""
        return bool(self.resistance.lost.max() > 1)

    def of_joints(self) -> tuple[Used, Used]:
        """The utilisations of their modes as modelled, and in their alternatives."""
        return self._joints.by_mode(), self._otherwise.by_mode() if self._otherwise else {}

    def most_compressed(self) -> list[Loads]:
        """The combinations that bring one member nearest to its Euler load, and press the frame most."""
        loads = Loads(self._ultimate.combinations, self._ultimate.loads)
        return [
            loads.only([at]) for at in sorted({int(row.argmax()) for row in self._thrusts if row.max() > 0})
        ]

    def utilisations(self) -> dict[Item, float]:
        highest = np.where(self.resistance.lost[:, 0] > 1, math.inf, self._envelope.utilisation.max(axis=0))
        found: dict[Item, float] = {
            ("members", name): float(highest[own].max()) for name, own in self._frame.mesh.segments_of.items()
        }
        if self._frame.project.analysis.second_order:
            found[FRAME] = math.inf if self.buckled else 0.0
        found |= {item: max(used, found.get(item, 0.0)) for item, used in self._joints.utilisations().items()}
        return found | dict.fromkeys(self.gone_slack, math.inf)

    def checks(self) -> Iterator[Check]:
        for name, own in self._frame.mesh.segments_of.items():
            yield from self._failures(name, own)
            utilisation = self._envelope.utilisation[:, own]
            # A member that carries nothing still has its line.
            for kind in np.flatnonzero(utilisation.any(axis=1)).tolist() or [0]:
                yield self._written(name, kind, own[utilisation[kind].argmax()])
        yield from self._joints.checks()
        if self.buckled:
            words = _("the frame finds its balance, with Ed = Emean/γM"), _("it buckles under these loads")
            title = N_("buckling to the second order")
            yield Check(FRAME, title, "EN 1995-1-1 5.4.4", *words, math.inf, self.buckled)

    def notices(self) -> Iterator[Notice]:
        """What the checks leave out under these forces."""
        yield from self._joints.notices()
        if self.buckled:
            message = _(
                "Under {combination} the frame buckles. The other utilisations leave out every such "
                "combination, so they may be too low."
            )
            yield Notice("warning", message.format(combination=self.buckled.name))
        if not self.has_fallen:
            yield from self._ultimate.demands.notices(np.max(self._demands, axis=0))
        r, lateral = self.resistance, self._envelope.utilisation[members.KINDS.index(LATERAL_BUCKLING)]
        # Table 6.1 gives 0.9·L + 2·h for an even load on the top.
        is_short = ((r.k_crit < 1) & (2 * r.depth > 0.1 * r.length_z))[:, 0] & (lateral > 0.5)
        if deep := sorted(name for name, own in self._frame.mesh.segments_of.items() if is_short[own].any()):
            message = _(
                "Lateral buckling of {names} takes the load at the axis. For a load on the top edge, give "
                "0.9 times the length out of the plane plus twice the depth (EN 1995-1-1 6.3.3)."
            ).format(names=listed(deep, most=8))
            yield Unchecked("assumption", message, tuple(("members", name) for name in deep))

    def _standing(self, solved: Solved, first: int) -> Array:
        standing = np.all(solved.utilisations[self._ultimate.links] <= 1, axis=0)
        for column, item in self._ultimate.gaps.items():
            if (is_open := solved.utilisations[column] > 1).any():
                self.gone_slack.setdefault(item, self._ultimate.combinations[first + is_open.argmax()])
                standing &= ~is_open
        falls = standing & solved.is_mechanism
        if falls.any() and self._frame.project.analysis.second_order:
            self.buckled = self.buckled or self._ultimate.combinations[first + int(falls.argmax())]
        elif falls.any() and not self.has_fallen:
            at = int(falls.argmax())
            name = self._ultimate.combinations[first + at].name
            opening = _("Under {combination} the frame is all but a mechanism", combination=name)
            raise mechanism_error(self._frame.freedoms, solved.response[:, at], opening)
        return standing & ~falls

    def _weigh_thrusts(self, solved: Solved, block: slice, standing: Array) -> None:
        length, n, px = solved.segments.length, solved.forces[0], solved.forces[3]
        thrust = np.maximum(px * length[:, None] / 2 - n - 1e-6, 0) * standing
        self._thrusts[:, block] = (thrust / self.resistance.euler_load).max(axis=0), length @ thrust

    def _failures(self, name: str, own: range) -> Iterator[Check]:
        item, worst = ("members", name), own[self.resistance.lost[own].argmax()]
        if self.resistance.lost[worst, 0] > 1:
            at, first = self._frame.mesh.segments[worst].begin, self._ultimate.combinations[0]
            clause, rule = f"EN 1995-1-1 {SECTION_LOST.clause}", _("at least 1 mm of sound timber is left")
            found = _("decay has gone through at {position} m", position=four_digits(at))
            yield Check(item, SECTION_LOST.wording, clause, rule, found, math.inf, first, position=at)
        if slack := self.gone_slack.get(item):
            carries = _(self._frame.project.members[name].carries)
            rule = _("the frame stands while this member carries only {force}", force=carries)
            found = _("the force reverses, and nothing else holds the frame")
            yield Check(item, GOES_SLACK.wording, GOES_SLACK.clause, rule, found, math.inf, slack)

    def _written(self, name: str, kind: int, segment: int) -> Check:
        envelope, project = self._envelope, self._frame.project
        number = envelope.combination[kind, segment]
        combination, own = self._ultimate.combinations[number], self._frame.mesh.segments[segment]
        value, origin = design_kmod(project, combination)
        if own.profile.damp < 1:
            value *= kmod_ratio(project, wet := own.profile.service_class, combination.duration)
            origin = _("Table 3.1: a damp stretch of service class {wet}, ", wet=wet) + _(
                combination.duration
            )
        kmod = Step("kmod", value, "", origin)
        distance, *forces = envelope.state[kind, segment].tolist()
        source = self._ultimate.resistances.materials[project.members[name].material or ""].source
        position = own.begin + distance
        there = self.resistance.at(segment).along(distance - own.length / 2)
        writer = Writer(there, forces, kmod, source, Surveyed(project, own, position))
        words, used = writer.write(members.KINDS[kind]), float(envelope.utilisation[kind, segment])
        return Check(("members", name), *words, used, combination, tuple(writer.steps.values()), position)
