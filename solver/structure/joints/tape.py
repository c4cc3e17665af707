"""The joints' numpy formulas, recorded once as a list of operations that compiled code replays.

A search asks for a few samples hundreds of times, and numpy's cost for each call would outweigh the frame's
solution. Recording also folds the constants, shares what repeats, and lifts what no year changes out of the
loop over the years. The formulas stay the ones that the forms and the code check call.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from solver.probability.distributions import Array
from solver.structure.arithmetic import Value
from solver.structure.joints import operations as op
from solver.structure.kernel.tables import YEARS_ROW, aligned

_CODES = {
    np.add: op.ADD,
    np.subtract: op.SUBTRACT,
    np.multiply: op.MULTIPLY,
    np.divide: op.DIVIDE,
    np.maximum: op.MAXIMUM,
    np.minimum: op.MINIMUM,
    np.greater_equal: op.AT_LEAST,
    np.sqrt: op.SQRT,
    np.absolute: op.ABS,
    np.power: op.POWER,
    np.exp: op.EXP,
    np.arctan: op.ARCTAN,
}
_NEUTRAL = {op.ADD: 0, op.SUBTRACT: 0, op.MULTIPLY: 1, op.DIVIDE: 1, op.POWER: 1}  # changes nothing
_NO_YEARS = np.zeros(1)

# A code with two earlier steps; or LOAD with a row, or CONSTANT with a number.
Step = tuple[int, Any, int]


class Recorded(NDArrayOperatorsMixin):
    """Stands for an array in a formula."""

    def __init__(self, tape: "Tape", step: int) -> None:
        self.tape, self.step = tape, step

    def __array_ufunc__(self, function: np.ufunc, method: str, *operands: Value, **options: Any) -> Value:
        if function is np.negative:
            return self * -1.0
        return self.tape.apply(_CODES[function], operands[0], operands[-1])

    def __bool__(self) -> bool:
        raise TypeError("a recorded formula cannot branch on a sampled value")


class Tape:
    """Indexed like the rows of values."""

    def __init__(self) -> None:
        self._steps: dict[Step, int] = {}
        self.year = self._record((op.YEAR, 0, 0)) + self[YEARS_ROW]

    def __getitem__(self, row: int) -> Recorded:
        return self._record((op.LOAD, row, 0))

    def apply(self, code: int, first: Value, second: Value) -> Value:
        """Records the operation of this `code` on two operands, and returns its result."""
        if code in (op.ADD, op.MULTIPLY, op.MAXIMUM, op.MINIMUM) and not isinstance(first, Recorded):
            first, second = second, first
        if not isinstance(second, Recorded):
            if _NEUTRAL.get(code) == second:
                return first
            if (code, second) == (op.MULTIPLY, 0):
                return 0.0
            if code == op.DIVIDE:
                return first * (1 / second)
            if code == op.POWER and second in (2, 3):
                return first * first ** (second - 1)
        return self._record((code, self.step_of(first), self.step_of(second)))

    def step_of(self, value: Value) -> int:
        """Equal for values that are worked out alike."""
        return (value if isinstance(value, Recorded) else self._record((op.CONSTANT, float(value), 0))).step

    def program(self, outputs: Sequence[int]) -> "Program":
        return Program(list(self._steps), outputs)

    def _record(self, step: Step) -> Recorded:
        return Recorded(self, self._steps.setdefault(step, len(self._steps)))


class Program:
    """Rows of (code, target, first, second) on registers. The constants have the first registers."""

    def __init__(self, steps: list[Step], outputs: Sequence[int]) -> None:
        reads = [step[1:] if step[0] < op.LOAD else () for step in steps]
        needed, yearly = set(outputs), {0}
        for index in reversed(range(len(steps))):
            needed.update(reads[index] if index in needed else ())
        for index in range(len(steps)):
            yearly.update([index] if yearly.intersection(reads[index]) else ())
        constants = [index for index in sorted(needed) if steps[index][0] == op.CONSTANT]
        order = sorted(needed.difference(constants), key=lambda index: (index in yearly, index))
        # What is stored, or read in the loop but made before it, keeps its register.
        last_read: dict[int, float] = {read: index for index in order for read in reads[index]}
        lasting = {read for index in needed & yearly for read in reads[index] if read not in yearly}
        last_read |= dict.fromkeys((*outputs, *constants, *lasting), math.inf)
        register = {index: number for number, index in enumerate(constants)}
        free: list[int] = []
        self._registers, rows = len(constants), []
        for index in order:
            free += {register[read] for read in reads[index] if last_read[read] == index}
            register[index] = free.pop() if free else self._registers
            self._registers = max(self._registers, register[index] + 1)
            operands = [register[read] for read in reads[index]] or steps[index][1:]
            rows.append((steps[index][0], register[index], *operands))
        rows += [(op.STORE, slot, register[index], 0) for slot, index in enumerate(outputs)]
        self._rows, self._outputs = np.array(rows, dtype=np.int64), len(outputs)
        self._first_yearly = len(set(order) - yearly)
        self._constants = np.array([steps[index][1] for index in constants], dtype=float)[:, None]

    def __call__(self, values: Array, years: Array = _NO_YEARS) -> Array:
        """From (row, sample) to (output, year, sample)."""
        from solver.structure.joints.replay import replay  # loads numba

        registers = aligned(self._registers, op.WIDTH)
        registers[: len(self._constants)] = self._constants
        values = np.ascontiguousarray(values, dtype=float)
        out = np.empty((self._outputs, len(years), values.shape[1]))
        replay(self._rows, self._first_yearly, values, years, registers, out)
        return out
