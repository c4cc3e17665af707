"""A project's joints as fittings of its frame."""

import math
from collections.abc import Callable
from functools import cache, partial

from solver.language import _
from solver.probability.distributions import Array
from solver.project.reshaping import set_ends
from solver.structure.arithmetic import Value
from solver.structure.fittings import Fittings, Limit
from solver.structure.freedoms import Freedoms
from solver.structure.inputs import Inputs
from solver.structure.joints.mechanics import Capacity, JointState
from solver.structure.joints.notices import grouped_in
from solver.structure.joints.resting import resting_seats
from solver.structure.joints.sampling import JointSampler
from solver.structure.joints.seats import Seat, Seating
from solver.structure.joints.tape import Tape
from solver.structure.kernel.tables import ZERO_ROW
from solver.structure.mesh import Mesh
from solver.structure.profile import kmod_ratio
from solver.structure.response import ResponseRows
from solver.structure.stability import free_motion, mechanism_error

_FLEXIBILITY_UNITS = (1e-3, 1e-3, 1.0)  # from kN/mm and kNm/rad to the kernel's m/kN and rad/kNm


def attach_joints(rows: ResponseRows, inputs: Inputs) -> Fittings:
    project = rows.mesh.project
    seating = Seating(rows)
    seats = [seating.seat(name) for name in project.joints]
    _require_stable_on_hinges(rows.mesh, seats)
    notices = grouped_in(project.layout, [doubt for seat in seats for doubt in seating.doubts(seat)])
    seats += resting_seats(seating)
    fittings = Fittings(offsets=seating.offsets, notices=[*notices, *seating.undescribed.notices()])
    samplers = [JointSampler(inputs, project, seat) for seat in seats]
    steady = _SteadyRows(inputs)
    for seat, sampler in zip(seats, samplers, strict=True):
        state = sampler.state(steady.tape)
        stiffness = zip(_FLEXIBILITY_UNITS, seat.mechanics.stiffness(state), strict=True)
        flexibility = [None if part is None else unit / part for unit, part in stiffness]
        along, across, turning = steady.rows(flexibility)
        if along != ZERO_ROW:
            fittings.springs[seat.end] = along, across, turning
        ageing = cache(partial(_ageing, sampler))  # the two sides of a node share a capacity
        for mode in seat.modes():
            damp = kmod_ratio(project, mode.service_class) if mode.service_class else 1.0
            ages_from = sampler.ages_from(mode)
            ages = math.isfinite(ages_from)
            limit = Limit(
                item=seat.item,
                mode=mode.name,
                span=seat.end[0],
                members=seat.members_of(mode),
                forces=mode.forces,
                rows=steady.rows([None] * 4 if ages else mode.capacity(state).reciprocals(damp)),
                is_steel=mode.is_steel,
                ageing=ageing(mode.capacity, damp) if ages else None,
                ages_from=ages_from,
                ceiling=mode.ceiling or {},
                weakens=seat.span_of(*mode.section) if mode.section else None,
            )
            fittings.limits.append(limit)
    steady.derive()
    return fittings


def _require_stable_on_hinges(mesh: Mesh, seats: list[Seat]) -> None:
    """A frame may owe its stability to rigid ends whose joints carry no moment."""
    hinges = [seat for seat in seats if seat.is_hinge and mesh.fixity(seat.end) == "rigid"]
    if not hinges:
        return
    ends = [(seat.parts["own"].member, seat.end[1]) for seat in hinges]
    freedoms = Freedoms(Mesh(set_ends(mesh.project, ends, "pinned")))
    if (motion := free_motion(freedoms)) is not None:
        opening = _("Carpentry joints and single fasteners carry no moment, so the frame is a mechanism")
        raise mechanism_error(freedoms, motion, opening)


class _SteadyRows:
    """What no year changes, for all joints in one go. Nothing else may add rows until `derive`."""

    def __init__(self, inputs: Inputs) -> None:
        self.tape, self._inputs = Tape(), inputs
        self._rows: dict[int, int] = {}  # by step

    def rows(self, parts: list[Value]) -> list[int]:
        return [ZERO_ROW if part is None else self._row(self.tape.step_of(part)) for part in parts]

    def derive(self) -> None:
        if self._rows:
            program = self.tape.program(list(self._rows))
            self._inputs.derive(len(self._rows), lambda values: program(values)[:, 0])

    def _row(self, step: int) -> int:
        return self._rows.setdefault(step, len(self._inputs.variables) + len(self._rows))


def _ageing(
    sampler: JointSampler, capacity: Callable[[JointState], Capacity], damp: float
) -> Callable[[Array, Array], dict[int, Array]]:
    """Positions of equal capacity get one and the same array."""
    tape = Tape()
    parts = capacity(sampler.state(tape, tape.year)).reciprocals(damp)
    steps = {position: tape.step_of(part) for position, part in enumerate(parts) if part is not None}
    outputs = list(dict.fromkeys(steps.values()))
    program = tape.program(outputs)

    def by_year(values: Array, years: Array) -> dict[int, Array]:
        found = dict(zip(outputs, program(values, years), strict=True))
        return {position: found[step] for position, step in steps.items()}

    return by_year
