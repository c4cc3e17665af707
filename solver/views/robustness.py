"""From a first failure to collapse: the system, and the loss of each member."""

from collections.abc import Iterator, Sequence
from functools import partial

from solver.formats import (
    NONE,
    Cell,
    beta,
    beta_and_pf,
    beta_words,
    number,
    probability_cells,
    probability_headers,
    scientific,
)
from solver.language import N_, _, joined
from solver.questions.robustness.drawn import Drawn
from solver.questions.robustness.result import Removal, Robustness, YearSystem
from solver.questions.robustness.roof_result import RoofRobustness, RoofSystem
from solver.views.assessment import method_note
from solver.views.model import Bar, Block, Callout, Chart, Curve, Paragraph, Table, View, table, unconverged
from solver.views.roof_robustness import first_and_collapse, lost_blocks, survival_tone, truss_blocks
from solver.years import when

# The columns of `indices_table`: each heading, and what it means.
INDICES = (
    (N_("Without"), ""),
    (N_("Failure β"), N_("The annual β of any further failure.")),
    (N_("Index"), N_("β after the loss over β of the intact roof, for the first failure.")),
    (N_("Collapse β"), N_("The annual β of collapse after the loss.")),
    (N_("Index"), N_("β after the loss over β of the intact roof, for collapse.")),
    (N_("Redundancy"), N_("Frangopol and Curley's β intact / (β intact − β damaged), for collapse.")),
    (
        N_("Vulnerability"),
        N_("Lind's pf damaged / pf intact, for collapse. Frangopol and Curley's RI is 1 less."),
    ),
    (N_("Suffers most"), N_("The other member or joint whose β falls most, with its index.")),
    (
        N_("pf by accident"),
        N_("P(F|DH) P(D|H) P(H): the annual chance of a collapse through an accident here."),
    ),
)

_MOST_CUTS, _MOST_IN_A_ROOF = 10, 30
_FALLS = 0.5  # the pf of collapse at which β turns negative


def robustness_view(result: Robustness) -> View:
    """Of a finished study."""
    took = Paragraph(_("It took {seconds} s.", seconds=number(result.seconds, 1)), "note")
    blocks = *system_blocks(result), *loss_blocks(result), took
    return View(robustness_verdict(result), blocks, result.notices, result.project.title)


def robustness_verdict(result: Robustness) -> Callout:
    return Callout("plain", result.verdict, "" if result.converged else unconverged())


def system_blocks(result: Robustness, is_assessed: bool = False) -> Iterator[Block]:
    """The intact roof. `is_assessed` says that its first failure is taken from the assessment."""
    system = result.system
    assert system is not None
    derived, target = system.derived, result.project.analysis.target
    yield Paragraph(
        _(
            "A first failure need not bring the roof down, if other members take over. A key element is one "
            "without which the roof would probably not last the year. Most trusses have them: they are the "
            "parts to protect and to inspect."
        )
    )
    first, collapse = system.uncredited or (None, None)
    events = {
        _("First failure"): system.first_failure,
        _("First failure, without credit for survival"): first,
        _("Collapse"): system.collapse,
    }
    drawn = result.drawn.probability if result.drawn else None
    if isinstance(system, RoofSystem):
        caption = _(
            "The intact roof in {year}, for one year, with its parts in series", year=when(result.year)
        )
        events[_("Collapse, without credit for survival")] = collapse
        events[_("Collapse of {name} by the engineer’s diagram", name=system.weakest)] = drawn
    else:
        caption = _("The intact truss in {year}, for one year", year=when(result.year))
        caption += "" if is_assessed else _(", from samples of its own")
        events[_("Collapse by direct sampling, without credit for survival")] = system.sampled
        if derived.cuts:
            events[_("Collapse by the derived system, likewise")] = derived.probability
            events[_("Collapse by the mean of its simple bounds")] = derived.mean_of_bounds
        events[_("Collapse by the engineer’s diagram")] = drawn
    rows = [[name, *probability_cells(one, target)] for name, one in events.items() if one]
    yield Table(caption, (_("Event"), *probability_headers()), rows)
    if isinstance(system, RoofSystem):
        yield from truss_blocks(system, target)
    if derived.cuts:
        rows = [
            [" → ".join(one.label for one in cut.components), *probability_cells(cut.probability)[:2]]
            for cut in derived.cuts
        ]
        yield Table(_("Ways to collapse"), (_("Sequence of failures"), "β", "pf"), rows).top(_MOST_CUTS)
        left_out = _("Left out: up to {pf}.", pf=scientific(derived.left_out))
        yield Paragraph(joined(_bounds(system), left_out), "note")


def loss_blocks(result: Robustness, most: int | None = None) -> Iterator[Block]:
    """The roof without each part, and through the years. Paper has only the `most` worst losses."""
    errors, target = ("pf", _("Error")), result.project.analysis.target
    failure, collapse = ((name, *errors, _("Index")) for name in (_("Failure β"), _("Collapse β")))
    headers = _("Without"), _("Outcome"), *failure, *collapse, _("pf by accident")
    caption = _("After the loss of each part, the worst first. The index is β damaged over β intact")
    if is_roof := isinstance(result, RoofRobustness):
        yield from lost_blocks(result)
        caption = _("Within a truss by itself: ") + caption[:1].lower() + caption[1:]
        most = most or _MOST_IN_A_ROOF
    losses = table(caption, headers, map(_loss_cells, result.ranked))
    yield losses.extracted(range(most or len(losses.rows)), is_ranking=is_roof)
    yield indices_table(result.ranked)
    cells = partial(probability_cells, target=target)
    rows = [
        [number(one.year, 0), *cells(one.first_failure), *cells(one.collapse)] for one in result.over_time
    ]
    columns = _("Year"), _("First failure β"), *errors, _("Collapse β"), *errors
    yield Table(_("Through the years"), columns, rows)
    yield method_note(result)


def system_summary(system: YearSystem, target: float, drawn: Drawn | None) -> str:
    """The figures of a block diagram, and of the engineer's `drawn` one, against the `target` β."""
    parts = [first_and_collapse(system, target)]
    if bare := system.uncredited:
        text = _("Without the credit for having stood, β is {first} and {collapse}.")
        parts.append(text.format(first=beta_words(bare[0], target), collapse=beta_words(bare[1], target)))
    parts.append(_("The roof falls when all blocks of any one column have failed."))
    if system.derived.cuts:
        parts += [_("Derived: β {beta}.", beta=beta(system.derived.probability, target)), _bounds(system)]
    if system.sampled:
        text = N_("Sampled: β {beta}, which agrees.") if system.agrees else N_("Sampled: β {beta}.")
        parts.append(_(text, beta=beta(system.sampled, target)))
    if drawn and drawn.probability:
        parts.append(_("Your diagram: {chance}.", chance=beta_and_pf(drawn.probability, target)))
    return joined(*parts)


def indices_table(removals: Sequence[Removal]) -> Table:
    """Every measure of robustness. Each row's key is the member or joint that is lost."""
    rows = []
    for one in removals:
        indices, weakest = one.collapse_indices, min(one.others, key=one.others.__getitem__, default=None)
        rows.append(
            [
                one.component.label,
                _("mechanism") if one.is_mechanism else beta(one.failure),
                number(one.indices.robustness, 2),
                beta(one.collapse),
                number(indices.robustness, 2),
                number(indices.redundancy_factor),
                scientific(indices.vulnerability),
                f"{weakest[1]} ({number(one.others[weakest], 2)})" if weakest else NONE,
                *([] if one.from_hazard is None else [scientific(one.from_hazard)]),
            ]
        )
    headers = [_(header) for header, _meaning in INDICES[: len(rows[0]) if rows else None]]
    return Table(_("All indices"), headers, rows, "workbook", keys=[one.component.item for one in removals])


def loss_groups(removals: Sequence[Removal]) -> list[list[Removal]]:
    """The spans of a member that all bring the roof down go together; any other loss stands alone."""
    groups: dict[object, list[Removal]] = {}
    for one in removals:
        key = (one.component.item, one.is_mechanism) if one.collapse.pf > _FALLS else one.component
        groups.setdefault(key, []).append(one)
    return list(groups.values())


def losses_chart(result: Robustness) -> Chart:
    """A bar for each of the `loss_groups` of its ranked removals."""
    bars = [_bar(group, result.project.analysis.target) for group in loss_groups(result.ranked)]
    title = _("Losses in {year}", year=when(result.year))
    return Chart(title, "", _("Robustness index: β of collapse after the loss / β intact"), bars=bars)


def collapse_curves(years: Sequence[YearSystem]) -> list[Curve]:
    numbers = [one.year for one in years]
    return [
        Curve(_("Collapse"), numbers, [one.collapse for one in years]),
        Curve(_("First failure"), numbers, [one.first_failure for one in years], dashed=True),
    ]


def _bounds(system: YearSystem) -> str:
    lower, upper = map(scientific, system.derived.ditlevsen_bounds)
    return _("Ditlevsen’s bounds on its pf: {lower} to {upper}.", lower=lower, upper=upper)


def _outcome(removal: Removal) -> str:
    return _("mechanism") if removal.is_mechanism else _("key element") if removal.is_key else _("stands")


def _loss_cells(removal: Removal) -> list[Cell]:
    cells: list[Cell] = [removal.component.label, _outcome(removal)]
    for chance, indices in ((removal.failure, removal.indices), (removal.collapse, removal.collapse_indices)):
        cells += [*probability_cells(chance), number(indices.robustness, 2)]
    return [*cells, scientific(removal.from_hazard)]


def _bar(group: list[Removal], target: float) -> Bar:
    worst, collapse = group[0], group[0].collapse
    name, index = worst.component.label, worst.collapse_indices.robustness
    if len(group) > 1:
        name = _("{member}, {count} spans", member=worst.component.item[1], count=len(group))
    text = f"{number(index, 2)}  (β {beta(collapse, target)})" + (
        f", {_outcome(worst)}" if worst.is_key else ""
    )
    text = _("mechanism") if worst.is_mechanism else _("collapses") if collapse.pf > _FALLS else text
    line = _("Collapse without {part}: {chance}")
    tip = "\n".join(
        line.format(part=one.component.label, chance=beta_and_pf(one.collapse, target)) for one in group
    )
    return Bar(
        name, max(index or 0.0, 0.0), text, "error" if worst.is_key else survival_tone(collapse, target), tip
    )
