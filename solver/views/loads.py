"""The actions that follow from the roof, with their derivation."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from solver.formats import Cell, number, numbers, yes_no
from solver.language import _, capital, joined, listed, sentence
from solver.questions.roof_loads import LoadsAlongTheRidge
from solver.structure.names import shown_name
from solver.structure.roof_loads.bands import Step
from solver.structure.roof_loads.derived import RoofLoads
from solver.views.model import Callout, Table, View, table


def loads_view(loads: RoofLoads | LoadsAlongTheRidge) -> View:
    if isinstance(loads, LoadsAlongTheRidge):
        blocks = [*derivations(loads), *along_the_ridge(loads)]
        return View(_of_a_roof(loads), blocks, loads.notices, loads.project.title)
    tables = [*(derivation_table(loads, name) for name in loads.actions), totals_table(loads.totals)]
    return View(outline(loads), tables, loads.notices)


def outline(loads: RoofLoads) -> Callout:
    return Callout("plain", sentence(loads.outline.description))


def totals_table(totals: Mapping[str, Mapping[str, tuple[float, float]]]) -> Table:
    """`totals` are (fx, fy) in kN, by action and arrangement; those two names are a row's key."""
    sums = {(name, case): force for name, cases in totals.items() for case, force in cases.items()}
    rows = [[*map(shown_name, key), *numbers((fx, -fy), 2)] for key, (fx, fy) in sums.items()]
    headers = _("Action"), _("Arrangement"), _("To the right, kN"), _("Downwards, kN")
    return Table(_("The sum of each action at its characteristic value"), headers, rows, keys=list(sums))


def derivation_table(loads: RoofLoads, name: str, arrangement: str | None = None) -> Table:
    """Of the action `name`, down to the load on each part of the roof in one arrangement, or in all."""
    derived = loads.actions[name]
    cases = list(derived.bands) if arrangement is None else [arrangement]
    rows = [_row(step) for step in (*derived.steps, *derived.basis(*cases))]
    for case in cases:
        if zones := derived.zones(case):
            rows += [[f"{capital(shown_name(case))}:", "", "", "", ""], *map(_row, zones)]
    headers = _("Quantity"), _("Working"), _("Result"), _("Unit"), _("Clause")
    return Table(_("Derivation of {action}", action=derived.caption(name)), headers, rows)


def _of_a_roof(loads: LoadsAlongTheRidge) -> Callout:
    shapes = dict.fromkeys(sentence(one.loads.outline.description) for one in loads.trusses.values())
    text = _("Each truss takes half of each of its bays; continuous purlins then shift some of that load.")
    return Callout("plain", joined(*shapes), text)


def along_the_ridge(loads: LoadsAlongTheRidge) -> Iterator[Table]:
    """The totals on each truss, and the line loads on each purlin."""
    pressing = {
        name: {action: max(-fy for _fx, fy in cases.values()) for action, cases in one.loads.totals.items()}
        for name, one in loads.trusses.items()
    }
    actions = list(dict.fromkeys(action for own in pressing.values() for action in own))
    rows = []
    for name in sorted(pressing, key=lambda name: -round(sum(pressing[name].values()), 6)):
        truss, forces = loads.trusses[name], numbers(map(pressing[name].get, actions), 1)
        rows.append([name, number(truss.strip, 2), yes_no(truss.near_gable), *forces])
    caption = _("The most that each characteristic action presses on each truss, in kN, the heaviest first")
    yield table(caption, (_("Truss"), _("Strip, m"), _("Near a gable"), *map(shown_name, actions)), rows)
    rows = [
        [name, shown_name(action), *numbers(one, 2)]
        for name, own in loads.purlins.items()
        for action, one in own.items()
        if any(one)
    ]
    headers = _("Purlin"), _("Action"), _("Pressing"), _("Lifting"), _("Sideways")
    yield table(_("The largest characteristic load on each purlin, in kN/m"), headers, rows)


def derivations(loads: LoadsAlongTheRidge, without: str = "") -> Iterator[Table]:
    """Once for all trusses whose loads differ only by their strips, with the widest one's figures.

    Those that hold for the truss `without` are left out.
    """
    trusses = sorted(loads.trusses.items(), key=lambda entry: -round(entry[1].strip, 6))
    for action in dict.fromkeys(name for _truss, one in trusses for name in one.loads.actions):
        bands = {
            name: one.loads.actions[action].bands for name, one in trusses if action in one.loads.actions
        }
        while bands:
            first = next(iter(bands))
            alike = [name for name in loads.trusses if bands.get(name) == bands[first]]
            bands = {name: own for name, own in bands.items() if name not in alike}
            if without in alike:
                continue
            names = _("every truss") if len(alike) == len(trusses) else listed(alike, quoted=False, most=12)
            whole = derivation_table(loads.trusses[first].loads, action)
            text = _("{caption}. For {names}, with the strip of {first}")
            yield replace(whole, caption=text.format(caption=whole.caption, names=names, first=first))


def _row(step: Step) -> list[Cell]:
    return [step.quantity, step.working, number(step.value), step.unit, shown_name(step.clause)]
