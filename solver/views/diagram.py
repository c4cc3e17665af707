"""What a block diagram shows: the system that the mechanics give, or the one that the engineer drew."""

import math
from dataclasses import dataclass

from solver.errors import Item
from solver.formats import beta, number
from solver.language import _
from solver.project.diagram import Block, Diagram, Kind, Place, SpanBlock
from solver.questions.robustness.cuts import CutSet, Derived
from solver.questions.robustness.drawn import components_of
from solver.questions.robustness.result import YearSystem
from solver.views.model import part

_MATTERS = 1e-3  # of the likeliest cut set
_FEWEST, _MOST = 4, 7  # cut sets on show while folded


@dataclass(frozen=True)
class Leaf:
    """One without an `item` stands for what is folded away."""

    title: str
    note: str
    beta: float | None = None
    item: Item | None = None
    place: Place = ()


@dataclass(frozen=True)
class BlockGroup:
    kind: Kind
    parts: tuple["Leaf | BlockGroup", ...]
    caption: str = ""


def derived_shape(derived: Derived, shown: int | None = None) -> BlockGroup:
    """The likeliest `shown` cut sets, by default those that matter, and one block for the rest."""
    cuts = derived.cuts
    if shown is None:
        matter = sum(cut.probability.pf > _MATTERS * cuts[0].probability.pf for cut in cuts)
        shown = min(max(matter, _FEWEST), _MOST)
    shown += shown + 1 == len(cuts)  # a fold of one saves no room
    parts: list[Leaf | BlockGroup] = [_cut_shape(cut, at) for at, cut in enumerate(cuts[:shown])]
    if rest := cuts[shown:]:
        note = _("from {beta}", beta=_note(rest[0].probability.beta))
        parts.append(Leaf(_("{count} more…", count=len(rest)), note))
    return BlockGroup("series", tuple(parts))


def drawn_shape(diagram: Diagram, system: YearSystem | None, within: Place = ()) -> BlockGroup:
    """With each block's β, if there is a `system`. `within` is the place of this diagram in a larger one."""
    parts: list[Leaf | BlockGroup] = []
    for index, inner in enumerate(diagram.parts):
        if not isinstance(inner, Diagram):
            parts.append(_block_shape(inner, system, (*within, index)))
        elif any(inner.blocks()):
            parts.append(drawn_shape(inner, system, (*within, index)))
    return BlockGroup(diagram.kind, tuple(parts))


def _note(index: float) -> str:
    return "β > 10" if index == math.inf else f"β {beta(index)}"


def _cut_shape(cut: CutSet, at: int) -> Leaf | BlockGroup:
    whole = cut.probability.beta
    if len(cut.components) == 1:
        return Leaf(cut.components[0].label, _note(whole), whole, cut.components[0].item, (at,))
    leaves = tuple(
        Leaf(one.label, _("then {beta}", beta=_note(own)) if step else _note(own), own, one.item, (at, step))
        for step, (one, own) in enumerate(zip(cut.components, cut.betas, strict=True))
    )
    return BlockGroup("parallel", leaves, _("together {beta}", beta=_note(whole)))


def _block_shape(block: Block, system: YearSystem | None, place: Place) -> Leaf:
    own, title = components_of(block, system.components) if system else [], part(block.item)
    if isinstance(block, SpanBlock):
        title = own[0].label if own else _("{member} at {at} m", member=title, at=number(block.at, 2))
    if system is None or not own:
        return Leaf(title, "", None, block.item, place)
    index = min(system.betas[one] for one in own)
    return Leaf(title, _note(index), index, block.item, place)
