"""A project's joints in the Eurocode check: characteristic values, kmod and γM, under every combination.

Make `JointResistances` once. For each year take `in_year`, `add` every solved block to it, and list its
`checks` and `utilisations` beside the members'.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from solver.errors import Item, Notice
from solver.formats import figure
from solver.language import _
from solver.probability.distributions import Array
from solver.questions.code_check.calculation import Check, Step
from solver.questions.code_check.combinations import Combination, design_kmod
from solver.questions.code_check.premises import Alternative, alternative
from solver.questions.code_check.strengths import Characteristic, size_factor
from solver.structure.frame import Frame
from solver.structure.inputs import Inputs
from solver.structure.joints.cracks import heel_share
from solver.structure.joints.johansen import SPLITTING_FACTOR
from solver.structure.joints.kinds import notice, refusal
from solver.structure.joints.mechanics import Capacity, Mode, Note, Role, State, Timber, utilisation
from solver.structure.joints.resting import resting_seats
from solver.structure.joints.sampling import Sampler
from solver.structure.joints.seats import Seat, Seating, grouped_in
from solver.structure.joints.steps import GRIP, PULLED
from solver.structure.joints.working import plain, written
from solver.structure.profile import damp_ratio
from solver.structure.response import Linear
from solver.structure.solution import Solved
from solver.studies.service_life.factors import Factors

_WITH_FRACTILES = ("MPa", "kg/m³")  # a joint's own strengths and densities; sizes and rust stay at means
_LASTING = ("permanent", "long", "medium")  # the durations whose reversal 8.1.5 is about


class _Resistance(NamedTuple):
    joint: str
    mode: Mode
    capacity: Capacity  # characteristic
    working: list[Note]
    gamma_m: float
    member: str = ""  # whose section it is
    at_end: tuple[Linear, ...] = ()  # the axial force and the shear from which a turned force is found


class _Worst(NamedTuple):
    utilisation: float
    combination: int
    forces: Array
    resistance: _Resistance


class JointResistances:
    """Holds what no year changes. `kmod` has an entry for each combination."""

    def __init__(
        self,
        frame: Frame,
        materials: Mapping[str, Characteristic],
        factors: Factors,
        combinations: Sequence[Combination],
        kmod: Array,
    ) -> None:
        self.project, self.factors, self.combinations, self.kmod = frame.project, factors, combinations, kmod
        self.is_lasting = np.array([combination.duration in _LASTING for combination in combinations])
        seating, inputs = Seating(frame.rows), Inputs()
        seats = [seating.seat(name) for name in self.project.joints]
        seats += resting_seats(frame.rows, seating)
        self._seating = seating
        self.items = {seat.name: seat.item for seat in seats}
        self._joints = [(seat, Sampler(inputs, self.project, seat), seat.modes()) for seat in seats]
        self.kmods = {0: kmod}  # by the service class of a damp stretch
        for wet in {mode.service_class for *_others, modes in self._joints for mode in modes} - {0}:
            self.kmods[wet] = kmod * [damp_ratio(self.project, wet, one.duration) for one in combinations]
        self._materials, self._values = materials, inputs.at_means()
        for row, variable in enumerate(inputs.variables):
            if variable.item[0] == "joints" and variable.unit in _WITH_FRACTILES:
                self._values[row] = variable.distribution.fractile(0.05)
                if self._values[row, 0] <= 0:
                    reason = _("the 5 % fractile of {name} is 0: lower its CoV", name=variable.name)
                    raise refusal(variable.item[1], reason)

    @cached_property
    def alternatives(self) -> dict[str, Alternative]:
        seats = (seat for seat, _sampler, _modes in self._joints if seat.collection == "joints")
        return {seat.name: found for seat in seats if (found := alternative(self._seating, seat))}

    def in_year(self, year: int, otherwise: bool = False) -> "JointStrength":
        """`otherwise`: of the `alternatives`, which count in no result."""
        found, joints = [], self._joints
        if otherwise:
            others = self.alternatives
            joints = [
                (seat, sampler, others[seat.name].modes)
                for seat, sampler, _modes in joints
                if seat.collection == "joints" and seat.name in others
            ]
        for seat, sampler, modes in joints:
            state = sampler.state(self._values, year)
            own, other = (self._characteristic(seat, state, role) for role in ("own", "other"))
            state = state._replace(own=own, other=other)
            found += [self._resistance(seat, mode, state) for mode in modes]
        return JointStrength(self, found)

    def _resistance(self, seat: Seat, mode: Mode, state: State) -> _Resistance:
        """A net section is a check of the member, and so takes the member's γM and kh."""
        project, gamma_m = self.project, self.factors.gamma_m
        if mode.section is None:
            factor = gamma_m["steel" if mode.is_steel else "joints"]
            at_end = () if mode.turn is None else seat.mechanics.site.forces[:2]
            return _Resistance(seat.name, mode, *mode.worked(state), factor, at_end=at_end)
        role = mode.section[0]
        member, wood = project.members[seat.parts[role].member], state.timber(role)
        values, section = self._materials[member.material or ""], project.sections[member.section or ""]
        if project.design.size_factor:
            size = seat.parts[role].profile.scaled(section)
            sides = size[1], max(size)
            bending, tension = (size_factor(values, section, side) for side in sides)
            wood = wood._replace(fm=bending * wood.fm, ft0=tension * wood.ft0)
            state = state._replace(own=wood) if role == "own" else state._replace(other=wood)
        factor = gamma_m[values.product]
        return _Resistance(seat.name, mode, *mode.worked(state), factor, seat.parts[role].member)

    def _characteristic(self, seat: Seat, state: State, role: Role) -> Timber:
        material = self.project.members[seat.parts.get(role, seat.parts["own"]).member].material or ""
        values = self._materials[material]
        cracked = values.kcr * values.fv
        heel = cracked * heel_share(self.project.materials[material], cracked, values.kcr)
        same = {key: getattr(values, key) for key in ("density", "fm", "ft0", "fc0", "fc90")}
        return (
            state.timber(role)
            ._replace(
                **same,
                E=values.e05,
                fv=cracked,
                fv_uncracked=values.fv,
                splitting=SPLITTING_FACTOR,
                fv_heel=heel,
            )
            .with_fissures()
        )


class JointStrength:
    """One year: `add` each solved block of combinations, then ask for the `checks`."""

    def __init__(self, resistances: JointResistances, modes: list[_Resistance]) -> None:
        self._resistances, self._modes = resistances, modes
        self._worst: dict[tuple[str, str], _Worst] = {}
        self._lasting: dict[tuple[str, str], dict[int, _Worst]] = {}  # by joint and mode, then by sign

    def add(self, solved: Solved, block: slice, standing: Array) -> None:
        for resistance in self._modes:
            name, mode, capacity = resistance[:3]
            forces = np.array([solved.force(force) for force in (*mode.forces, *resistance.at_end)])
            if mode.ceiling:
                forces[0] = np.minimum(forces[0], solved.force(mode.ceiling))
            scale = standing / self._factor(resistance, block)
            found = _highest(scale * utilisation(capacity, *forces[:3]), block, forces, resistance)
            _keep(self._worst, (name, mode.name), found)
            for sign in (1, -1) if mode.alternates else ():
                ratios = sign * forces[0] / capacity.tension * scale * self._resistances.is_lasting[block]
                by_sign = self._lasting.setdefault((name, mode.name), {})
                _keep(by_sign, sign, _highest(ratios, block, forces, resistance))

    def utilisations(self) -> dict[Item, float]:
        highest: dict[Item, float] = {}
        found = [(name, worst.utilisation) for (name, _mode), worst in self._worst.items()]
        for name, value in found + [(check.name, check.utilisation) for check in self._alternating()]:
            item = self._resistances.items[name]
            highest[item] = max(highest.get(item, 0.0), value)
        return highest

    def by_mode(self) -> dict[tuple[str, str], float]:
        return {key: worst.utilisation for key, worst in self._worst.items()}

    def checks(self) -> Iterator[Check]:
        yield from map(self._written, self._worst.values())
        yield from self._alternating()

    def notices(self) -> list[Notice]:
        text = _("its force reverses under lasting loads, which this check allows for (8.1.5) and β does not")
        notices = dict.fromkeys(notice(one.name, text, False) for one in self._alternating())
        return grouped_in(self._resistances.project.layout, list(notices))

    def _alternating(self) -> Iterator[Check]:
        for (name, _mode), by_sign in self._lasting.items():
            lesser, greater = sorted(by_sign.values(), key=lambda worst: worst.utilisation)
            if lesser.utilisation < 1e-3:
                continue
            steps, numbers = [], []
            for index, worst in enumerate((greater, lesser), 1):
                force = abs(float(worst.forces[0]))
                sense = "tension" if worst.forces[0] > 0 else "compression"
                origin = f"{sense}, under {self._resistances.combinations[worst.combination].name}"
                steps.append(Step(f"N{index},d", force, "kN", origin))
                steps.append(Step(f"R{index},d", force / worst.utilisation, "kN", "of the fasteners"))
                numbers.append(f"{figure(force)}/{figure(force / worst.utilisation)}")
            yield Check(
                item=("joints", name),
                title="alternating force",
                clause="EN 1995-1-1 8.1.5",
                formula="N1,d/R1,d + 0.5·N2,d/R2,d ≤ 1",
                numbers=" + 0.5·".join(numbers),
                utilisation=greater.utilisation + lesser.utilisation / 2,
                combination=self._resistances.combinations[greater.combination],
                steps=tuple(steps),
            )

    def _factor(self, resistance: _Resistance, combinations: slice | int) -> Array | float:
        """From characteristic to design capacity."""
        kmod = (
            1.0
            if resistance.mode.is_steel
            else self._resistances.kmods[resistance.mode.service_class][combinations]
        )
        return kmod / resistance.gamma_m

    def _written(self, worst: _Worst) -> Check:
        (name, mode, capacity, working, gamma_m, member, at_end), resistances = (
            worst.resistance,
            self._resistances,
        )
        factor = float(self._factor(worst.resistance, worst.combination))
        steps = [Step(*line) for line in written(mode, capacity, working)]
        if member:
            sized = "characteristic, with kh where the project credits it"
            steps = [step._replace(origin=sized) if step.symbol in ("ft,0", "fm") else step for step in steps]
        if not mode.is_steel:
            source = design_kmod(resistances.project, resistances.combinations[worst.combination])[1]
            steps.append(
                Step("kmod", factor * gamma_m, "", "in the damp stretch" if mode.service_class else source)
            )
        steps.append(Step("γM", gamma_m))
        acts = mode.acts
        if at_end:
            (pull, shear), turn = worst.forces[3:], f"{figure(mode.turn or 0.0)}°"
            steps.append(Step("N", float(pull), "kN", "at the member's end; tension is positive"))
            steps.append(Step("V", float(shear), "kN", "there; positive where it lessens the thrust"))
            turned = "|{}·cos({turn}) + {}·sin({turn})|".format
            acts = f"{turned('N', 'V', turn=turn)} = {turned(figure(pull), figure(shear), turn=turn)}"
            acts = acts.replace("+ -", "− ").replace("-", "−").replace("e−", "e-")
        axial = capacity.tension if worst.forces[0] > 0 else capacity.compression
        is_idle = mode.name == PULLED and worst.forces[0] <= 0
        is_opened = mode.name == PULLED and worst.utilisation > 1
        if mode.name == PULLED and not is_idle:
            steps.insert(0, Step("RN", GRIP, "kN", "nominal: without a strap or bolt a step holds no pull"))
        limits = None if is_idle else axial, capacity.shear, capacity.moment
        symbols, numbers = {}, {}
        for letter, force, linear, limit in zip("NVM", worst.forces[:3], mode.forces, limits, strict=True):
            if linear and limit is not None:
                force = round(force, 9)  # what a pin leaves of a moment is rounding
                unit, design = "kNm" if letter == "M" else "kN", factor * plain(limit)
                symbol = "RN," + "ct"[bool(force > 0)] if letter == "N" and member else f"R{letter}"
                origin = f"{symbol}/γM = {figure(plain(limit))}/{figure(gamma_m)}"
                if not mode.is_steel:
                    origin = "kmod·" + origin.replace("= ", f"= {figure(factor * gamma_m)}·")
                steps.append(Step(f"{letter}d", abs(float(force)), unit, acts))
                steps.append(Step(f"R{letter},d", design, unit, origin))
                symbols[letter] = f"{letter}d/R{letter},d"
                numbers[letter] = f"{figure(abs(force))}/{figure(design)}"
        return Check(
            item=resistances.items[name],
            title=mode.name,
            clause=mode.clause,
            formula=f"{_sum(symbols)} ≤ 1" if symbols else mode.formula,
            numbers=_sum(numbers) or "never loaded this way",
            utilisation=worst.utilisation,
            combination=resistances.combinations[worst.combination],
            steps=tuple(steps),
            pull=float(worst.forces[0]) if is_opened else 0.0,
        )


def _highest(ratios: Array, block: slice, forces: Array, resistance: _Resistance) -> _Worst:
    at = int(ratios.argmax())
    return _Worst(float(ratios[at]), block.start + at, forces[:, at], resistance)


def _keep(known: dict[Any, _Worst], key: Any, found: _Worst) -> None:
    if key not in known or found.utilisation > known[key].utilisation:
        known[key] = found


def _sum(terms: dict[str, str]) -> str:
    forces = [terms[letter] for letter in "NV" if letter in terms]
    if len(forces) == 2:
        forces = [f"√(({forces[0]})² + ({forces[1]})²)"]
    return " + ".join(forces + [terms[letter] for letter in "M" if letter in terms])
