"""What a joint carries in each mode, by itself or in its truss, and its reliability."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from solver.formats import (
    NONE,
    Cell,
    beta_and_pf,
    four_digits,
    join_nonempty,
    number,
    numbers,
    probability_cells,
    probability_headers,
    utilisation,
)
from solver.language import _, capital, joined
from solver.project.joints import AnyJoint
from solver.studies.joint import JointCapacity, ModeCapacity
from solver.views.model import Block, Callout, Paragraph, Table, View, table
from solver.years import when

if TYPE_CHECKING:
    from solver.studies.joint_reliability import JointReliability


def capacity_view(result: JointCapacity, caption: str = "") -> View:
    """A joint by itself has the working of the mode that governs."""
    headers = [_("Mode"), _("Clause"), _("Pull, kN"), _("Push, kN"), _("Shear, kN")]
    headers += [_("Moment, kNm"), _("Fails at, kN")]
    rows: list[list[Cell]] = []
    for one in result.checks:
        capacities = numbers((one.tension, one.compression, one.shear, one.moment), 1)
        rows.append([_(one.name), one.clause, *capacities, number(one.load, 2)])
    blocks: list[Block] = [table(caption or _("The whole joint"), headers, rows)]
    if details := joined(*_details(result)):
        blocks.append(Paragraph(details, "note"))
    verdict = None
    if worst := result.governing:
        words = _("Capacity {force} kN ({mode}), at mean values, with no kmod and no partial factor.")
        verdict = Callout("plain", words.format(force=number(worst.load, 2), mode=_(worst.name)))
        steps = [(line.symbol, number(line.value), line.unit, line.origin) for line in worst.working]
        headers = [_("Symbol"), _("Value"), _("Unit"), _("From")]
        blocks.append(table(_("Working: {mode}", mode=_(worst.name)), headers, steps))
    return View(verdict, blocks, result.notices)


def modes_table(result: JointCapacity, used: Mapping[str, float] | None = None) -> Table:
    """In brief; a row's key is its mode. In a truss, `used` has each mode's Eurocode utilisation."""
    if used is None:
        loaded = [one for one in result.checks if one.load]
        rows: list[list[Cell]] = [[_(one.name), number(one.load, 2)] for one in loaded]
        return Table("", (_("Mode"), _("Fails at, kN")), rows, keys=loaded)
    rows = [
        [_(one.name), number(one.resistance, 1), utilisation(used[one.name]) if one.name in used else NONE]
        for one in result.checks
    ]
    caption = _(
        "Capacities are mean values, with no kmod and no partial factor. "
        "The utilisation is the Eurocode’s: design force over design capacity."
    )
    return Table(caption, (_("Mode"), _("Capacity, kN"), _("Utilisation")), rows, keys=result.checks)


def mode_working(mode: ModeCapacity) -> str:
    lines = [
        join_nonempty(f"{line.symbol} = {four_digits(line.value)} {line.unit}".strip(), line.origin, by=": ")
        for line in mode.working
    ]
    return "\n".join([mode.clause, *(lines or [mode.formula])])


def whereabouts(joint: AnyJoint, result: JointCapacity | None, year: int | None) -> str:
    """Of a joint in a truss. `result` is None if it cannot be built, and `year` without a timeline."""
    to = ""
    if result and (site := result.mechanics.site) and site.other:
        to = _(" to ‘{other}’ at {angle:.0f}°", other=site.other.name, angle=site.angle)
    dated = "" if year is None else _(", in {year}", year=when(year))
    return f"{capital(_(joint.title))}: ‘{joint.member}’{to}{dated}."


def reliability_view(result: "JointReliability") -> View:
    found, kmod = result.estimate, result.file.kmod
    text = _("{beta} under its load, with kmod {kmod:g} ({method}).")
    words = text.format(beta=capital(beta_and_pf(found.probability)), kmod=kmod, method=found.method)
    row = [found.method, *probability_cells(found.probability)]
    figures = Table(_("Under its load"), (_("Method"), *probability_headers()), [row])
    return View(Callout("warning" if found.notices else "plain", words), [figures], found.notices)


def _details(result: JointCapacity) -> Iterator[str]:
    if result.letters:
        modes = ", ".join(f"({letter})\u00a0{number(force, 3)}" for letter, force in result.letters.items())
        yield _(
            "Johansen’s modes without rope effect, in kN for each fastener and shear plane: {modes}. "
            "The slip modulus of each is {slip} kN/mm.",
            modes=modes,
            slip=number(result.slip_modulus),
        )
    if result.stiffness:
        yield _("Slip of the whole joint: {slip} kN/mm.", slip=number(result.stiffness))
    if result.rotational_stiffness:
        yield _("Rotation: {stiffness} kNm/rad.", stiffness=number(result.rotational_stiffness))
    yield from result.sources
