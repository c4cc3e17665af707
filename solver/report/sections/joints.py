"""Each joint: its sketch, what it is made of, every way of failing, and the governing one written out."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solver.errors import Item
from solver.formats import (
    NONE,
    Cell,
    beta,
    four_digits,
    join_nonempty,
    marked_approximate,
    number,
    utilisation,
)
from solver.language import _, joined, pattern_of, sentence
from solver.life.evidence.estimates import at_posterior_means
from solver.life.repairs.works import by_plain_name
from solver.probability.estimate import Probability
from solver.project.fields import Model, described
from solver.project.joints.common import PLACE
from solver.project.model import Project
from solver.project.quantity import Uncertain, distribution_of
from solver.questions.code_check.calculation import Check
from solver.questions.code_check.result import CodeCheck, by_item
from solver.questions.over_time.result import Assessment
from solver.report.figures.sketch import sketch_figure
from solver.report.findings import Findings
from solver.report.inputs import input_rows, origin_of
from solver.report.model import Block
from solver.report.sections import calculations
from solver.structure.whole_roof.unfolding import unfolded
from solver.studies.joint import joint_in_project
from solver.views.check import worst_first
from solver.views.figures import figure_of
from solver.views.joints import capacity_view, whereabouts
from solver.views.model import Heading, Paragraph, Table, table
from solver.years import when

_MOST_WRITTEN, _MOST_LISTED = 6, 20
_ROUGH = 0.25  # CoV of pf
_IDLE, _TELLING = 1e-9, 0.3  # utilisations; from the second on, a check's derived values are shown


def blocks(findings: Findings) -> Iterator[Block]:
    project, result = at_posterior_means(unfolded(findings.built[0])), findings.check
    if not project.joints:
        return
    found = result.strength if isinstance(result, CodeCheck) else ()
    checks = by_item(one for one in found if one.item[0] == "joints" and one.name in project.joints)
    drawn: dict[str, str] = {}
    told: set[str] = set()
    if not checks:
        yield from _overview(findings, project, list(project.joints))
        for name in list(project.joints)[: 5 * _MOST_WRITTEN]:
            yield from _joint(findings, project, name, [], drawn, told)
        return
    ranked = worst_first(check for own in checks.values() for check in own)
    groups = calculations.alike_groups(ranked, lambda a, b: _are_alike(project, checks, a, b))
    shown = calculations.most_used(groups, _MOST_WRITTEN)
    opening = _(
        "Each joint is checked in {year}, after decay and rust. A design resistance is kmod/γM times the "
        "characteristic one.",
        year=when(findings.built[1]),
    )
    some = _("The {count} most used of {all} are written out.", count=sum(map(len, shown)), all=len(ranked))
    yield Paragraph(joined(opening, calculations.tracing_note(findings), some if shown != groups else ""))
    yield from _overview(
        findings, project, list(dict.fromkeys([*(one.name for one in ranked), *project.joints]))
    )
    for first, *twins in shown:
        note = calculations.twins_note(twins)
        yield from _joint(findings, project, first.name, checks[first.item], drawn, told, note)


def _are_alike(project: Project, checks: dict[Item, list[Check]], one: Check, other: Check) -> bool:
    first, second = (project.joints[each.name].model_dump(exclude={*PLACE}) for each in (one, other))
    if first != second or not calculations.is_alike(one, other):
        return False
    used = {check.title: check.utilisation for check in checks[one.item]}
    return all(abs(check.utilisation - used.get(check.title, 0.0)) < 0.01 for check in checks[other.item])


def _joint(
    findings: Findings,
    project: Project,
    name: str,
    checks: Sequence[Check],
    drawn: dict[str, str],
    told: set[str],
    note: str = "",
) -> Iterator[Block]:
    """`drawn` gathers the joints that have a sketch, by what it shows, and `told` what has been said."""
    joint, capacity = project.joints[name], joint_in_project(project, name, findings.built[1])
    yield Heading(_("Joint ‘{name}’", name=name))
    slip, turn = capacity.stiffness, capacity.rotational_stiffness
    slips = _("It slips at {slip} kN/mm.", slip=number(slip)) if slip else ""
    turns = _("It turns at {turn} kNm/rad.", turn=number(turn)) if turn else ""
    yield Paragraph(joined(whereabouts(joint, capacity, None), slips, turns, note), "lead")
    sketch, inputs = figure_of(capacity), _inputs(joint, findings.kind == "full")
    outlines = [(look, np.round(points).tolist()) for look, points in sketch.shapes]
    if (like := drawn.setdefault(repr((outlines, sketch.labels, inputs)), name)) != name:
        yield Paragraph(_("It is made like joint ‘{name}’, above.", name=like), "lead")
    else:
        is_rotten = any(shape.look == "decay" for shape in sketch.shapes)
        caption = _("Joint ‘{name}’, in mm", name=name) + (_("; decay is shaded") if is_rotten else "")
        yield from (sketch_figure(caption, sketch, 46), Paragraph(inputs, "note"))
    premises = findings.check.premises if isinstance(findings.check, CodeCheck) else ()
    yield from (Paragraph(one.words) for one in premises if one.joint == name)
    if sources := _untold(capacity.sources, told):
        yield Paragraph(joined(*sources), "note")
    if findings.kind == "full":
        caption = _("Mean capacities of joint ‘{name}’, under a short load", name=name)
        means = capacity_view(capacity, caption).all(Table)[:1]
        yield from (replace(one, medium="workbook" if checks else "all") for one in means)
    headers = [_("Way of failing"), _("Characteristic resistance"), "kmod/γM", _("Combination")]
    headers += [_("Force over resistance"), _("Used")]
    rows = (_mode(findings, check) for check in checks if check.utilisation > _IDLE)
    yield table(_("Every check of joint ‘{name}’", name=name), headers, rows)
    if idle := [_(check.title) for check in checks if check.utilisation <= _IDLE]:
        yield Paragraph(
            _("No design combination loads it in these ways: {modes}.", modes="; ".join(idle)), "note"
        )
    # One that passes in the way of a joint made like it needs only the values that differ.
    in_full = [check for check in checks if not check.passes]
    if checks and _untold([inputs + checks[0].title], told):
        in_full = in_full or [checks[0]]
    derived = [row for check in checks for row in _derived(check, told) if check not in in_full]
    headers = [_("Way of failing"), _("Symbol"), _("Value"), _("Unit"), _("From")]
    yield table(_("What the more used checks of ‘{name}’ derive", name=name), headers, derived)
    for check in in_full:
        yield from calculations.written(findings, check)


def _untold(texts: Iterable[str], told: set[str]) -> list[str]:
    new = [text for text in texts if text not in told]
    told.update(new)
    return new


def _derived(check: Check, told: set[str]) -> Iterator[list[Cell]]:
    """The values behind its row that are worked out, or are what decay and cuts leave."""
    title = _(check.title)
    reduced = pattern_of(_(": {whole}, less {lost}"), whole=".+", lost=r"[\d.]+")
    for step in check.steps if check.utilisation >= _TELLING else ():
        is_new = not step.symbol.startswith("R") and re.search(f" = |{reduced}$", step.origin)
        if is_new and _untold([f"{check.title} {step.symbol} {step.origin}"], told):
            yield [title, step.symbol, number(step.value), step.unit, step.origin]
            title = ""


def _mode(findings: Findings, check: Check) -> list[Cell]:
    steps = {step.symbol: step for step in check.steps}
    design = " ".join(step.origin for step in check.steps if step.symbol.endswith(",d"))
    found = [step for step in check.steps if step.symbol.startswith("R") and not step.symbol.endswith(",d")]
    used = [step for step in found if f"{step.symbol}/γM" in design] or found  # not for a pull and a push
    in_units = re.compile(pattern_of(_("{formula}, in {unit}"), formula="(.+)", unit="N(?:·mm)?") + "$")
    formulas = {step: in_units.sub(r"\1", step.origin) for step in used}
    resistances = (f"{step.symbol} = {formula} → {step.quantity}" for step, formula in formulas.items())
    factors = "/".join(four_digits(steps[key].value) if key in steps else "1" for key in ("kmod", "γM"))
    return [
        f"{_(check.title)}\n{check.clause}",
        "\n".join(resistances),
        factors if "γM" in steps else NONE,
        findings.cases.formula(check.combination),
        check.numbers,
        utilisation(check.utilisation),
    ]


def _inputs(joint: Model, is_full: bool) -> str:
    given, design = (input_rows(one, (*PLACE, "kind")) for one in (joint, _characteristic(joint)))
    parts: dict[str, list[str]] = {}  # the entries of the joint itself, and of each strap or bolt
    for (label, mean, unit, family, cov, origin), (_label, value, *_rest) in zip(given, design, strict=True):
        law = _("{family}, mean {mean}, CoV {cov}", family=family, mean=mean, cov=cov)
        more = join_nonempty(
            _("characteristic") if value != mean else "", law if is_full and family else "", str(origin)
        )
        within, _colon, name = str(label).rpartition(": ")
        parts.setdefault(within, []).append(
            f"{name}: {value} {unit}".strip() + (f" ({more})" if more else "")
        )
    texts = (sentence(join_nonempty(within, "; ".join(own), by=" – ")) for within, own in parts.items())
    own = origin_of(joint)
    return joined(*texts, sentence(_("Origin: {origin}", origin=own)) if own else "")


def _characteristic(model: Model) -> Model:
    """Its strengths and densities at their 5 % fractiles, as the check takes them."""
    changes: dict[str, Any] = {}
    for name, _key, shown in described(type(model)):
        value = getattr(model, name)
        if isinstance(value, Uncertain) and shown.unit in ("MPa", "kg/m³"):
            changes[name] = float(distribution_of(value).fractile(0.05))
        elif isinstance(value, Model):
            changes[name] = _characteristic(value)
    return model.model_copy(update=changes)


def _overview(findings: Findings, project: Project, names: list[str]) -> Iterator[Block]:
    result, betas = findings.assessment, {}
    headers = [_("Joint"), _("Kind"), _("Place")]
    if isinstance(result, Assessment):
        year = result.critical_year
        betas = {item: _beta(own, result.target) for item, own in by_plain_name(result.items(year)).items()}
        credit = _(", with the credit for having stood") if result.uncredited else ""
        headers.append(_("β in {year}", year=when(year)) + credit)
    rows: list[list[Cell]] = []
    for name in names:
        joint = project.joints[name]
        place = _("{end} end of {member}", end=_(joint.end or ""), member=joint.member)
        place += _(", to {other}", other=joint.to) if joint.to else ""
        rows.append([name, _(joint.title), place, betas.get(("joints", name), NONE)][: len(headers)])
    yield table(_("The joints, the most used first"), headers, rows).extracted(range(_MOST_LISTED))
    if any(str(row[-1]).startswith("≈") for row in rows[:_MOST_LISTED] if betas):
        words = _(
            "≈ marks a rough value: the joint fails too seldom beside the roof's weakest part for sampling "
            "to tell. It rests on a few samples or on a first-order estimate, which has no credit for the "
            "past and may miss a way of failing. Do not rank joints by it."
        )
        yield Paragraph(words, "note")


def _beta(own: Probability, target: float) -> Cell:
    is_rough = own.pf and (own.cov is None or own.cov > _ROUGH)
    return marked_approximate(beta(own, target, 1)) if is_rough else beta(own, target)
