"""A project's joints in the Eurocode check: characteristic values, kmod and γM, under every combination.

Make `JointResistances` once. For each year take `in_year`, `add` every solved block to it, and list its
`checks` and `utilisations` beside the members'.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from solver.errors import Item, Notice
from solver.formats import four_digits
from solver.language import N_, _
from solver.probability.distributions import Array
from solver.questions.code_check.calculation import Check, Step, substituted
from solver.questions.code_check.combinations import Combination, design_kmod
from solver.questions.code_check.premises import Alternative, alternative
from solver.questions.code_check.strengths import Characteristic, size_factor
from solver.structure.inputs import Inputs
from solver.structure.joints.cracks import heel_share
from solver.structure.joints.johansen import SPLITTING_FACTOR
from solver.structure.joints.mechanics import Capacity, JointMode, JointState, Note, Role, Timber, utilisation
from solver.structure.joints.notices import grouped_in, notice, refusal
from solver.structure.joints.resting import resting_seats
from solver.structure.joints.sampling import JointSampler
from solver.structure.joints.seats import Seat, Seating
from solver.structure.joints.steps import GRIP, PULLED
from solver.structure.joints.working import in_numbers, plain, written
from solver.structure.solution import Solved
from solver.studies.service_life.factors import Factors

_WITH_FRACTILES = ("MPa", "kg/m³")  # a joint's own strengths and densities; sizes and rust stay at means
_LASTING = ("permanent", "long", "medium")  # the durations whose reversal 8.1.5 is about


class _Resistance(NamedTuple):
    seat: Seat
    mode: JointMode
    capacity: Capacity  # characteristic
    working: list[Note]
    gamma_m: float
    factors: Array  # from characteristic to design capacity, for each combination


class _Worst(NamedTuple):
    utilisation: float
    combination: int
    forces: Array
    resistance: _Resistance


class JointResistances:
    """Holds what no year changes. `kmod_in` gives each combination's kmod in a mode's service class."""

    def __init__(
        self,
        seating: Seating,
        materials: Mapping[str, Characteristic],
        factors: Factors,
        combinations: Sequence[Combination],
        kmod_in: Callable[[int], Array],
    ) -> None:
        self.project, self.factors, self.combinations = seating.rows.mesh.project, factors, combinations
        self.is_lasting = np.array([combination.duration in _LASTING for combination in combinations])
        self._seating, self._materials, self._kmod_in, inputs = seating, materials, kmod_in, Inputs()
        seats = [*map(seating.seat, self.project.joints), *resting_seats(seating)]
        self._joints = [(seat, JointSampler(inputs, self.project, seat), seat.modes()) for seat in seats]
        self._values = inputs.at_means()
        for row, variable in enumerate(inputs.variables):
            if variable.item[0] == "joints" and variable.unit in _WITH_FRACTILES:
                self._values[row] = variable.distribution.fractile(0.05)
                if self._values[row, 0] <= 0:
                    reason = _("the 5 % fractile of {name} is 0: lower its CoV", name=variable.name)
                    raise refusal(variable.item[1], reason)

    @cached_property
    def alternatives(self) -> dict[Item, Alternative]:
        seats = (seat for seat, _sampler, _modes in self._joints if seat.collection == "joints")
        return {seat.item: found for seat in seats if (found := alternative(self._seating, seat))}

    def in_year(self, year: int, otherwise: bool = False) -> "JointStrength":
        """`otherwise`: of the `alternatives`, which count in no result."""
        found = []
        for seat, sampler, modes in self._joints:
            if otherwise:
                if seat.item not in self.alternatives:
                    continue
                modes = self.alternatives[seat.item].modes
            state = sampler.state(self._values, year)
            own, other = (self._characteristic(seat, state, role) for role in ("own", "other"))
            found += [self._resistance(seat, mode, state._replace(own=own, other=other)) for mode in modes]
        return JointStrength(self, found)

    def _resistance(self, seat: Seat, mode: JointMode, state: JointState) -> _Resistance:
        """A net section is a check of the member, and so takes the member's γM and kh."""
        project, product = self.project, "steel" if mode.is_steel else "joints"
        if mode.section:
            role = mode.section[0]
            member, wood = project.members[seat.parts[role].member], state.timber(role)
            values, section = self._materials[member.material or ""], project.sections[member.section or ""]
            product, size = values.product, seat.parts[role].profile.scaled(section)
            if project.design.size_factor:
                bending, tension = (size_factor(values, section, side) for side in (size[1], max(size)))
                wood = wood._replace(fm=bending * wood.fm, ft0=tension * wood.ft0)
                state = state._replace(own=wood) if role == "own" else state._replace(other=wood)
        kmod = np.ones(len(self.combinations)) if mode.is_steel else self._kmod_in(mode.service_class)
        gamma_m = self.factors.gamma_m[product]
        return _Resistance(seat, mode, *mode.worked(state), gamma_m, kmod / gamma_m)

    def _characteristic(self, seat: Seat, state: JointState, role: Role) -> Timber:
        material = self.project.members[seat.parts.get(role, seat.parts["own"]).member].material or ""
        values = self._materials[material]
        cracked = values.kcr * values.fv
        heel = cracked * heel_share(self.project.materials[material], cracked, values.kcr)
        same = {key: getattr(values, key) for key in ("density", "fm", "ft0", "fc0", "fc90")}
        wood = state.timber(role)._replace(**same, E=values.e05, splitting=SPLITTING_FACTOR)
        return wood._replace(fv=cracked, fv_uncracked=values.fv, fv_heel=heel).with_fissures()


class JointStrength:
    """One year: `add` each solved block of combinations, then ask for the `checks`."""

    def __init__(self, resistances: JointResistances, modes: list[_Resistance]) -> None:
        self._resistances, self._modes = resistances, modes
        self._worst: dict[tuple[str, str], _Worst] = {}
        self._lasting: dict[tuple[str, str], dict[int, _Worst]] = {}  # by joint and mode, then by sign

    def add(self, solved: Solved, block: slice, standing: Array) -> None:
        """`block` says which combinations are `solved`. Those that are not `standing` have no forces."""
        for resistance in self._modes:
            seat, mode, capacity = resistance[:3]
            at_end = () if mode.turn is None else seat.mechanics.site.forces[:2]
            forces = np.array([solved.force(force) for force in (*mode.forces, *at_end)])
            if mode.ceiling:
                forces[0] = np.minimum(forces[0], solved.force(mode.ceiling))
            key, scale = (seat.name, mode.name), standing / resistance.factors[block]
            _keep(
                self._worst,
                key,
                _highest(scale * utilisation(capacity, *forces[:3]), block, forces, resistance),
            )
            for sign in (1, -1) if mode.alternates else ():
                ratios = sign * forces[0] / capacity.tension * scale * self._resistances.is_lasting[block]
                _keep(self._lasting.setdefault(key, {}), sign, _highest(ratios, block, forces, resistance))

    def utilisations(self) -> dict[Item, float]:
        highest: dict[Item, float] = {}
        found = [(worst.resistance.seat.item, worst.utilisation) for worst in self._worst.values()]
        for item, value in found + [(check.item, check.utilisation) for check in self._alternating()]:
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
            steps, combinations = [], self._resistances.combinations
            for index, worst in enumerate((greater, lesser), 1):
                force, under = abs(float(worst.forces[0])), combinations[worst.combination].name
                sense = _("tension, under {name}") if worst.forces[0] > 0 else _("compression, under {name}")
                steps.append(Step(f"N{index},d", force, "kN", sense.format(name=under)))
                steps.append(Step(f"R{index},d", force / worst.utilisation, "kN", _("of the fasteners")))
            formula, used = "N1,d/R1,d + 0.5·N2,d/R2,d", greater.utilisation + lesser.utilisation / 2
            words = (
                N_("alternating force"),
                "EN 1995-1-1 8.1.5",
                f"{formula} ≤ 1",
                substituted(formula, steps),
            )
            yield Check(("joints", name), *words, used, combinations[greater.combination], tuple(steps))

    def _written(self, worst: _Worst) -> Check:
        seat, mode, capacity, working, gamma_m, factors = worst.resistance
        factor, combination = (
            float(factors[worst.combination]),
            self._resistances.combinations[worst.combination],
        )
        steps = written(mode, capacity, working)
        if mode.section:
            sized = _("characteristic, with kh where the project credits it")
            steps = [step._replace(origin=sized) if step.symbol in ("ft,0", "fm") else step for step in steps]
        if not mode.is_steel:
            source = design_kmod(self._resistances.project, combination)[1]
            origin = _("in the damp stretch") if mode.service_class else source
            steps.append(Step("kmod", factor * gamma_m, "", origin))
        steps.append(Step("γM", gamma_m))
        acts = mode.acts
        if mode.turn is not None:
            (pull, shear), turn = worst.forces[3:].tolist(), f"{four_digits(mode.turn)}°"
            steps.append(Step("N", pull, "kN", _("at the member's end; tension is positive")))
            steps.append(Step("V", shear, "kN", _("there; positive where it lessens the thrust")))
            turned = f"|N·cos({turn}) + V·sin({turn})|"
            acts = f"{turned} = {in_numbers(turned, {'N': four_digits(pull), 'V': four_digits(shear)})}"
            acts = acts.replace("+ -", "− ").replace("-", "−").replace("e−", "e-")
        axial = capacity.tension if worst.forces[0] > 0 else capacity.compression
        if mode.name == PULLED and worst.forces[0] <= 0:
            axial = None
        elif mode.name == PULLED:
            steps.insert(
                0, Step("RN", GRIP, "kN", _("nominal: without a strap or bolt a step holds no pull"))
            )
        limits, ratios = (axial, capacity.shear, capacity.moment), {}
        for letter, force, linear, limit in zip("NVM", worst.forces[:3], mode.forces, limits, strict=True):
            if linear and limit is not None:
                force = round(force, 9)  # what a pin leaves of a moment is rounding
                unit, symbol = "kNm" if letter == "M" else "kN", f"R{letter}"
                if letter == "N" and mode.section:
                    symbol += ",t" if force > 0 else ",c"
                origin = f"{symbol}/γM = {four_digits(plain(limit))}/{four_digits(gamma_m)}"
                if not mode.is_steel:
                    origin = "kmod·" + origin.replace("= ", f"= {four_digits(factor * gamma_m)}·")
                steps.append(Step(f"{letter}d", abs(float(force)), unit, acts))
                steps.append(Step(f"R{letter},d", factor * plain(limit), unit, origin))
                ratios[letter] = f"{letter}d/R{letter},d"
        formula = _sum(ratios)
        return Check(
            item=seat.item,
            title=mode.name,
            clause=mode.clause,
            formula=f"{formula} ≤ 1" if formula else mode.formula,
            numbers=substituted(formula, steps) or _("never loaded this way"),
            utilisation=worst.utilisation,
            combination=combination,
            steps=tuple(steps),
            pull=float(worst.forces[0]) if mode.name == PULLED and worst.utilisation > 1 else 0.0,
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
