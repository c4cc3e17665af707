"""The actions: their statistics, where they bear, and how the roof's own were worked out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.formats import NONE, Cell, join_nonempty, number, numbers
from solver.language import _, capital, joined
from solver.project.actions import Action, LineLoad, Load, NodeLoad
from solver.project.by_part import trusses_of
from solver.project.each_truss import strip, truss_project
from solver.project.model import Project
from solver.questions.code_check.combinations import psi
from solver.questions.roof_loads import LoadsAlongTheRidge
from solver.questions.roof_loads import roof_loads as along_roof
from solver.report.cases import Cases
from solver.report.figures.loads import load_figures
from solver.report.findings import Findings
from solver.report.inputs import inputs_table, origin_of, quantity_cells
from solver.report.model import Block
from solver.structure.actions import all_actions
from solver.structure.names import shown_name
from solver.structure.roof_loads.derived import RoofLoads, years_of
from solver.structure.roof_loads.review import roof_loads, total_force
from solver.views.loads import along_the_ridge, derivation_table, derivations, totals_table
from solver.views.model import Heading, Paragraph, Table, table


def blocks(findings: Findings) -> Iterator[Block]:
    project = findings.project
    if project.trusses:
        name = _heaviest(project)
        if isinstance(whole := project.roof and along_roof(project), LoadsAlongTheRidge):
            yield from along_the_ridge(whole)
            yield from derivations(whole, without=name)
        text = _("The rest of this section is of truss {name}, before continuous purlins shift any load.")
        yield Paragraph(text.format(name=name), "lead")
        project = truss_project(project, name)
    actions = all_actions(project)
    is_full = findings.kind == "full"
    meaning = _("An action’s value multiplies its loads.")
    if is_full:
        meaning += _(
            " That of a variable action is its largest in a year, and its characteristic value the one that "
            "is passed once in 50 years. Its companion value is the mean that it has while another peaks."
        )
    weights = (
        _("The members’ own weight is not added."),
        _("The members’ own weight is added, as built and at the mean density."),
    )
    yield Paragraph(joined(meaning, weights[project.analysis.self_weight]), "lead")
    headers = [_("Action"), _("Kind"), _("Duration"), _("Characteristic"), _("Unit"), "ψ0", "ψ2"]
    headers += [_("Mean"), _("Distribution"), _("Companion")] * is_full + [_("Origin")]
    yield table(_("The values of the actions"), headers, _values(project, actions, is_full))
    dated = ([shown_name(name), years] for name, one in actions.items() if (years := years_of(one)))
    yield table(_("Actions that were not always there"), (_("Action"), _("Acts")), dated)
    yield from load_figures(project, actions, findings.cases.codes)
    totals = totals_table({name: _totals(project, action) for name, action in actions.items()})
    is_repeated = findings.cases.codes and not findings.tracer.frame.project.layout.part_of  # with the forces
    yield replace(totals, medium="workbook") if is_repeated else totals
    headers = [_("Action"), _("Arrangement"), _("On"), _("Place"), "fx, kN", "fy, kN", "m, kNm", "q, kN/m"]
    caption = _("Loads as given, for a value of 1; fy is positive upwards, m anticlockwise, q downwards")
    yield table(caption, [*headers, _("At its end")], _given(project))
    if project.roof is not None:
        yield Heading(_("Loads from the roof, by EN 1991"))
        if origin := origin_of(project.roof):
            yield Paragraph(_("Origin: {origin}", origin=origin), "note")
        unused = {
            "purlins": project.roof.applied != "at purlins",
            "attic_category": not project.roof.attic,
            "blockage": project.roof.open_sides != "all",
        }
        yield inputs_table(_("The roof and its site"), project.roof, [key for key in unused if unused[key]])
        if (loads := roof_loads(project)).actions:
            yield _derivation(loads, findings.cases)


def _heaviest(roof: Project) -> str:
    """The truss whose loads are drawn: of those with the widest strip, the first."""
    strips = {name: strip(roof, name) for name in trusses_of(roof)}
    return max(strips, key=lambda name: round(strips[name][1] - strips[name][0], 6))


def _values(project: Project, actions: dict[str, Action], is_full: bool) -> Iterator[list[Cell]]:
    are_several = sum(not one.is_permanent for one in actions.values()) > 1
    for name, action in actions.items():
        is_typed, kind = name in project.actions, join_nonempty(_(action.kind), action.category, by=" ")
        mean, _unit, family, cov, origin = quantity_cells(
            action.value, "", origin_of(action) if is_typed else ""
        )
        factors = numbers((None, None) if action.is_permanent else psi(action, project.design.psi))
        companion: Cell = NONE
        if are_several and not action.is_permanent:
            beside, _unit, its_family, its_cov, _origin = quantity_cells(action.companion_value, "")
            companion = f"{beside}" + (f", {its_family}, {its_cov}" if its_family else "")
        uncertain = [mean, f"{family}, {cov}" if family else "", companion] * is_full
        value = number(action.characteristic), "" if is_typed else "kN/m²"
        yield [shown_name(name), kind, _(action.load_duration), *value, *factors, *uncertain, origin]


def _derivation(loads: RoofLoads, cases: Cases) -> Table:
    """One table for all actions. A row that ends in a colon heads those below it."""
    rows: list[Sequence[Cell]] = []
    for name, derived in loads.actions.items():
        own = derivation_table(loads, name)
        codes = {f"{capital(shown_name(case))}:": cases.codes.get((name, case)) for case in derived.bands}
        rows.append([f"{capital(shown_name(name))}:", "", "", "", ""])
        for first, *rest in own.rows:
            code = codes.get(str(first))
            rows.append([f"{code}. {first}" if code else first, *rest])
    return replace(own, caption=_("Derivation of the characteristic loads"), rows=rows)


def _totals(project: Project, action: Action) -> dict[str, tuple[float, float]]:
    cases = action.alternatives().items()
    return {case: total_force(project, loads, action.characteristic) for case, loads in cases}


def _given(project: Project) -> Iterator[list[Cell]]:
    for name, action in project.actions.items():
        cases = [(_("all") if action.arrangements else "", action.loads), *action.arrangements.items()]
        yield from ([name, case, *_load(project, load)] for case, loads in cases for load in loads)


def _load(project: Project, load: Load) -> list[Cell]:
    if isinstance(load, LineLoad):
        begin, end = project.extent(load)
        place = _(
            "{begin:.2f} to {end:.2f} m, {direction}", begin=begin, end=end, direction=_(load.direction)
        )
        return [load.member, place, NONE, NONE, NONE, number(load.q), number(load.q_end)]
    if isinstance(load, NodeLoad):
        return [_("node {name}", name=load.node), "", *numbers((load.fx, load.fy, load.m, None, None))]
    return [load.member, _("at {at:.2f} m", at=load.at), *numbers((load.fx, load.fy, None, None, None))]
