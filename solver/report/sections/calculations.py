"""Checks written out: from the load cases to the design forces, and from those to the result."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from solver.formats import Cell, four_digits, number, numbers, utilisation
from solver.language import _, joined, listed
from solver.questions.code_check.calculation import Check
from solver.questions.code_check.result import by_item
from solver.report.findings import Findings, needed
from solver.report.model import Block
from solver.views.check import working, worst_first
from solver.views.model import Paragraph, Table, part

_MOST_WRITTEN = 12  # parts that pass; every one that fails is written out, up to five times as many
_ALIKE = 0.01
_SLIGHT = 0.05  # kN


def blocks(findings: Findings) -> Iterator[Block]:
    """A joint stands in its own section, if the report has that."""
    result = needed(findings.check)
    own = by_item(one for one in result.strength if one.item[0] != "joints" or "joints" in findings.omitted)
    groups = alike_groups(worst_first(check for checks in own.values() for check in checks), is_alike)
    shown = most_used(groups, _MOST_WRITTEN)
    some = _("the {count} most used of {all} parts", count=sum(map(len, shown)), all=len(own))
    which = some if len(shown) < len(groups) else _("each part")
    opening = _("The governing check of {which}, the worst first, and any other that it fails.", which=which)
    has_joints = any(one.item not in own for one in result.strength)
    elsewhere = _("Those of the joints stand under ‘Joints’.") if has_joints else ""
    yield Paragraph(joined(opening, elsewhere, tracing_note(findings)), "lead")
    for first, *twins in shown:
        failing = [check for check in own[first.item][1:] if not check.passes]
        rest = (f"{_(one.title)} {utilisation(one.utilisation)}" for one in own[first.item][1:] if one.passes)
        others = _("Its other checks: {checks}.", checks=words) if (words := "; ".join(rest)) else ""
        yield from written(findings, first, joined(twins_note(twins), others, *_notches(findings, first)))
        for check in failing:
            yield from written(findings, check)
    for check in worst_first(result.deflection)[:1]:
        yield from written(findings, check)


def written(findings: Findings, check: Check, note: str = "") -> Iterator[Block]:
    heading, source, steps, result = working(check, findings.cases.formula)
    yield from (heading, replace(source, text=joined(source.text, note)))
    yield from _trace(findings, check)
    yield steps
    yield result


def tracing_note(findings: Findings) -> str:
    """Explains the first table of each check that is `written`."""
    note = _(
        "A check opens with the force of each load case at its characteristic value; tension is positive."
    )
    if findings.tracer.frame.is_linear:
        return note
    return joined(
        note, _("This frame is not linear, so each case stands with what it adds to those on its left.")
    )


def alike_groups(checks: Iterable[Check], are_alike: Callable[[Check, Check], bool]) -> list[list[Check]]:
    """Mirror images need to be written out only once. The first of a group stands for it."""
    groups: list[list[Check]] = []
    for check in checks:
        if group := next((group for group in groups if are_alike(group[0], check)), None):
            group.append(check)
        else:
            groups.append([check])
    return groups


def is_alike(one: Check, other: Check) -> bool:
    """Whether each of their numbers agrees within 1 %, or a slight force."""
    if (one.item[0], one.formula, len(one.steps)) != (other.item[0], other.formula, len(other.steps)):
        return False
    if one.passes != other.passes or not math.isclose(one.utilisation, other.utilisation, rel_tol=_ALIKE):
        return False
    return all(
        math.isclose(abs(a.value), abs(b.value), rel_tol=_ALIKE, abs_tol=_SLIGHT * (a.unit == "kN"))
        for a, b in zip(one.steps, other.steps, strict=True)
    )


def most_used(groups: Sequence[list[Check]], most: int) -> Sequence[list[Check]]:
    return groups[: min(max(most, sum(not group[0].passes for group in groups)), 5 * most)]


def twins_note(twins: Sequence[Check]) -> str:
    names = listed((part(one.item) for one in twins), quoted=False, most=12)
    return _("The same, within 1 % or 0.05 kN, holds for {names}.", names=names) if twins else ""


def _notches(findings: Findings, check: Check) -> Iterator[str]:
    for name, joint in findings.tracer.frame.project.joints.items():
        if joint.kind == "step" and check.item == ("members", joint.member):
            mechanics = findings.tracer.seating.seat(name).mechanics
            if mechanics.eccentricity:
                yield _(
                    "Its moments include N·e from the notch of ‘{name}’: e is {e} mm there, and falls to 0 "
                    "over {length} m.",
                    name=name,
                    e=four_digits(mechanics.eccentricity),
                    length=four_digits(1e-3 * mechanics.site.to_hold),
                )


def _trace(findings: Findings, check: Check) -> Iterator[Table]:
    if (trace := findings.tracer.trace(check)) is None:
        return
    rows: list[list[Cell]] = [[_("Factor"), *numbers(trace.factors), ""]]
    for symbol, forces in trace.cases.items():
        letter = symbol.removesuffix("d").rstrip(",")
        decimals = 2 + int(max(abs(forces)) < 10)
        total = number(float(trace.factors @ forces), decimals)
        rows.append([f"{letter}, {'kNm' if letter[0] == 'M' else 'kN'}", *numbers(forces, decimals), total])
    yield Table("", (_("Load case"), *map(findings.cases.name, trace.terms), _("Factored sum")), rows)
