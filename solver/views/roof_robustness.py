"""The robustness of a whole roof: its trusses in series, and the loss of a truss or of its bearing.

A `target` is a reliability index β.
"""

from collections.abc import Iterator
from dataclasses import replace

from solver.formats import NONE, Cell, beta, beta_and_pf, join_nonempty, number, scientific
from solver.language import N_, _, joined, listed
from solver.probability.estimate import Probability, beta_of, pf_of
from solver.questions.robustness.result import YearSystem
from solver.questions.robustness.roof_result import RoofRobustness, RoofSystem, TrussLoss
from solver.structure.modes import Mode
from solver.views.diagram import BlockGroup, Leaf
from solver.views.model import Bar, Block, Chart, Paragraph, Table, Tone, failure, table
from solver.views.roof_detail import standing_for
from solver.years import when

_OUTCOMES = {"runs": N_("may run along"), "falls": N_("its bays fall"), "carried": N_("carried")}
_HIGHEST = 8.0  # β, in a chart


def roof_shape(system: RoofSystem) -> BlockGroup:
    """A block for each truss, with its β of collapse, and one for the purlins."""
    chances = [(("trusses", name), name, system.of(name).collapse) for name in system.like]
    chances += [(("purlins", ""), _("purlins"), system.purlins)] if system.purlins else []
    leaves = (
        Leaf(title, f"β {beta(chance)}", _least(chance), item, (at,))
        for at, (item, title, chance) in enumerate(chances)
    )
    return BlockGroup("series", tuple(leaves))


def truss_blocks(system: RoofSystem, target: float) -> Iterator[Block]:
    """The intact roof's parts, the likeliest to collapse first."""
    rows: list[tuple[Probability, list[Cell]]] = []
    for name, own in system.trusses.items():
        way = " → ".join(one.label for cut in own.derived.cuts[:1] for one in cut.components)
        names = listed((one for one, like in system.like.items() if like == name), quoted=False, most=12)
        rows.append((own.collapse, [names, beta(own.first_failure, target), beta(own.collapse, target), way]))
    if chance := system.purlins:
        index = beta(chance, target)
        rows.append((chance, [_("purlins, and any rafters"), index, index, _("any one breaks")]))
    headers = _("Part"), _("First failure β"), _("Collapse β"), _("Likeliest way to collapse")
    ranked = [cells for _chance, cells in sorted(rows, key=lambda row: -row[0].pf)]
    yield Table(_("Each truss by itself, and the purlins, the worst first"), headers, ranked)
    if words := standing_for(system.like):
        yield Paragraph(words, "note")


def lost_table(result: RoofRobustness) -> Table:
    """Each row's key is the truss."""
    target, losses = result.project.analysis.target, result.ranked_losses
    rows = []
    for one in losses:
        betas = (beta(chance, target) for chance in (one.collapse, one.purlins, one.spreads))
        modes = _mode(one.weakest), _mode(one.breaks)
        rows.append([_name(one), _outcome(one), *betas, *modes, scientific(one.from_hazard)])
    headers = [_("Without"), _("Outcome"), "β", _("Purlins β"), _("Neighbours β"), _("Most used purlin")]
    headers += _("Breaks next"), _("pf by accident")
    caption = _("After the loss of a whole truss or of its bearing, the worst first")
    return replace(table(caption, headers, rows), keys=[("trusses", one.truss) for one in losses])


def lost_blocks(result: RoofRobustness) -> Iterator[Block]:
    if result.losses:
        yield lost_table(result)
        note = _(
            "Each β is for one year: that a purlin breaks, that a neighbour collapses, and of either. A "
            "loss is carried if that chance is below 0.1. What breaks next need not bring a collapse."
        )
        yield Paragraph(note, "note")


def lost_chart(result: RoofRobustness) -> Chart:
    """A bar for each of its ranked losses."""
    bars = [_bar(one, result.project.analysis.target) for one in result.ranked_losses]
    title = _("Losses in {year}", year=when(result.year))
    return Chart(title, "", _("β after the loss, for one year"), bars=bars)


def first_and_collapse(system: YearSystem, target: float) -> str:
    first, collapse = beta_and_pf(system.first_failure, target), beta_and_pf(system.collapse, target)
    return _("First failure: {first}. Collapse: {collapse}.", first=first, collapse=collapse)


def survival_tone(collapse: Probability, target: float) -> Tone:
    """Of a loss that the roof outlasts."""
    return "warning" if collapse.interval(0)[1] > pf_of(target) else "good"


def _bar(loss: TrussLoss, target: float) -> Bar:
    tip = join_nonempty(
        _("A purlin breaks: {chance}", chance=beta_and_pf(loss.purlins, target)),
        _("A neighbour collapses: {chance}", chance=beta_and_pf(loss.spreads, target))
        if loss.spreads
        else "",
        *(_("{truss} takes {load} kN more", truss=name, load=number(gain, 1)) for name, gain in loss.gains),
        _("Breaks next: {part}", part=_mode(loss.breaks)) if loss.breaks else "",
        by="\n",
    )
    length = min(max(_least(loss.collapse), 0.0), _HIGHEST)
    if loss.outcome != "carried":
        return Bar(_name(loss), length, _outcome(loss), "error", tip)
    return Bar(
        _name(loss), length, f"β {beta(loss.collapse, target)}", survival_tone(loss.collapse, target), tip
    )


def roof_summary(system: RoofSystem, target: float) -> str:
    blocks = _("Each block has a truss's β of collapse; click to open it. They are taken as independent.")
    return joined(first_and_collapse(system, target), blocks)


def _least(chance: Probability) -> float:
    return beta_of(chance.pf or chance.bound or 0.0)


def _name(loss: TrussLoss) -> str:
    others = listed(loss.likewise, quoted=False, most=4)
    return _("{loss} (or {others})", loss=loss.label, others=others) if loss.likewise else loss.label


def _outcome(loss: TrussLoss) -> str:
    if not loss.takes:
        return _(_OUTCOMES[loss.outcome])
    return _("runs to {names}", names=", ".join(loss.takes)) + (_(", and on") if loss.runs_on else "")


def _mode(mode: Mode | None) -> str:
    return failure(mode.item, mode.name) if mode else NONE
