"""The probability of a diagram that the user has drawn, from the components of the intact roof."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from solver.errors import Notice
from solver.formats import beta
from solver.language import _, listed
from solver.life.forecast import NEGLIGIBLE, UNSEEN
from solver.probability.estimate import Probability, beta_of
from solver.probability.systems import System
from solver.probability.working import Working
from solver.project.diagram import Block, Diagram, SpanBlock
from solver.questions.robustness.components import Component
from solver.questions.robustness.cuts import Derived, system_of
from solver.questions.robustness.planes import Plane

_WAYS_PER_BLOCK = (12, 4, 2, 1)  # the most that leaves few enough cut sets
_MORE_HOPEFUL = 0.1  # in β


@dataclass(frozen=True)
class Drawn:
    """No force is redistributed: a block fails as it would in the intact roof. None: there is no result."""

    diagram: Diagram
    system: Derived | None
    notices: tuple[Notice, ...]

    @property
    def probability(self) -> Probability | None:
        if self.system is None:
            return None
        return self.system.probability if self.system.probability.pf else UNSEEN

    def as_json(self) -> dict[str, Any] | None:
        return (
            self.system.as_json() | self.probability.as_json() if self.system and self.probability else None
        )


def components_of(block: Block, components: Sequence[Component]) -> list[Component]:
    own = [one for one in components if one.item == block.item]
    if isinstance(block, SpanBlock):
        spans = [one for one in own if one.span is not None]
        return [next((one for one in spans if block.at < one.stretch[1]), spans[-1])] if spans else []
    return own


def drawn_system(
    diagram: Diagram, components: Sequence[Component], planes: Sequence[Plane], derived: Derived
) -> Working[Drawn]:
    """`planes` stand with the likeliest first."""
    if not any(diagram.blocks()):
        return Drawn(diagram, None, ())
    own = {block: set(components_of(block, components)) for _each, block in diagram.blocks()}
    rows = {block: [at for at, one in enumerate(planes) if one.component in own[block]] for block in own}
    for ways in _WAYS_PER_BLOCK:
        cuts = _as_system(diagram, {block: found[:ways] for block, found in rows.items()}).cuts()
        if cuts is not None:
            system = yield from system_of([[planes[row] for row in cut] for cut in cuts])
            return Drawn(diagram, system, tuple(_doubts(system, derived, set().union(*own.values()))))
    message = _(
        "Your diagram has too many cut sets to be evaluated: put fewer series within parallel groups."
    )
    return Drawn(diagram, None, (Notice("warning", message),))


def _as_system(group: Diagram, rows: dict[Block, list[int]]) -> System:
    """A block is the series of its ways of failing; without any it never fails."""
    parts = (
        _as_system(part, rows) if isinstance(part, Diagram) else System("series", tuple(rows[part]))
        for part in group.parts
        if not isinstance(part, Diagram) or any(part.blocks())
    )
    return System(group.kind, tuple(parts))


def _doubts(system: Derived, derived: Derived, shown: set[Component]) -> Iterator[Notice]:
    own, reference = (beta_of(max(one.probability.pf, NEGLIGIBLE)) for one in (system, derived))
    if own > reference + _MORE_HOPEFUL:
        likely = [cut.components[0] for cut in derived.cuts if cut.probability.beta < own]
        names = listed(dict.fromkeys(one.label for one in likely if one not in shown), quoted=False)
        reason = _("It ignores the force that a broken member sheds onto the others.")
        message = _(
            "Your diagram (β {own}) is more hopeful than the mechanics (β {reference}). {reason}",
            own=beta(own) if system.probability.pf > NEGLIGIBLE else _("above {beta:.0f}", beta=own),
            reference=beta(reference),
            reason=_("It leaves out {names}.", names=names) if names else reason,
        )
        yield Notice("warning", message)
