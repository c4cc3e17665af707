"""The one shape of every check: clause, formula, numbers, result. All of it is plain text and numbers."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from solver.errors import Item
from solver.formats import four_digits
from solver.language import N_, _
from solver.questions.code_check.combinations import Combination
from solver.structure.joints.working import Line, in_numbers

FRAME: Item = ("frame", "")
Step = Line  # of a check


def substituted(formula: str, steps: Iterable[Step]) -> str:
    """With the value of each step in place of its symbol."""
    return in_numbers(formula, {step.symbol: four_digits(step.value) for step in steps})


@dataclass(frozen=True)
class Check:
    """One verification of one item, where and when it is worst. It passes up to a utilisation of 1."""

    item: Item
    title: str
    clause: str
    formula: str
    numbers: str  # the formula with the values put in
    utilisation: float
    combination: Combination
    steps: tuple[Step, ...] = ()
    position: float | None = None  # m along the member
    pull: float = 0.0  # kN that open a joint which has nothing to hold them; they say more than its ratio

    @property
    def passes(self) -> bool:
        return self.utilisation <= 1

    @property
    def is_telling(self) -> bool:
        """Whether its utilisation is worth printing: not beside a pull, nor where next to nothing is left."""
        return self.utilisation < 100 and not self.pull

    @property
    def name(self) -> str:
        """Its item's. The frame's is in English, as in results."""
        return self.item[1] or N_("whole frame")

    @property
    def shown_name(self) -> str:
        return self.item[1] or _(self.name)

    @property
    def result(self) -> str:
        """The last line of the calculation."""
        value = f" = {four_digits(self.utilisation)} {'≤' if self.passes else '>'} 1"
        outcome = _("passes") if self.passes else _("fails")
        return f"{self.numbers}{value if math.isfinite(self.utilisation) else ''}: {outcome}"

    def as_json(self) -> dict[str, Any]:
        return {
            "utilisation": self.utilisation if math.isfinite(self.utilisation) else None,
            "passes": self.passes,
            "check": self.title,
            "clause": self.clause,
            "combination": self.combination.name,
            "position": self.position,
            "formula": self.formula,
            "numbers": self.numbers,
            "steps": [step._asdict() for step in self.steps],
        }
