"""A scenario's check: before and after side by side, the work to price, and the checks of its connections."""

import math
from collections.abc import Iterable, Iterator

from solver.errors import Item
from solver.formats import NONE, Cell, join_nonempty, number, utilisation
from solver.language import _, capital, ngettext
from solver.life.repairs.bolting import SLOT_PLAY, BoltGroup, Ply
from solver.life.repairs.details import Anchorage, Bridge, Stitching
from solver.life.repairs.works import in_order
from solver.project.fields import Model, described
from solver.project.joints.common import PLACE
from solver.project.messages import part_name
from solver.project.model import Project
from solver.project.quantity import Uncertain, mean_of
from solver.project.repairs import KINDS, NewJoint
from solver.questions.code_check.calculation import Check
from solver.questions.code_check.result import CodeCheck
from solver.questions.repairs.remedies import Proposal
from solver.questions.repairs.scenario import ScenarioCheck
from solver.questions.repairs.sizing import Specification
from solver.views.check import working, worst_checks, worst_first
from solver.views.model import Bar, Block, Bullets, Callout, Chart, Heading, Table, Tone, View, part, table
from solver.views.repairs import money
from solver.years import when

_MOST_BARS, _MOST_ROWS = 7, 40
_NUTS = 2.0  # diameters by which a bolt is longer than what it grips


def proposal_view(result: Proposal) -> View:
    reasons = [
        _("{name} is for {part}.", name=capital(name), part=part_name(item))
        for name, item in result.repairs.items()
    ]
    blocks: list[Block] = [works_table(result.project, result.repairs), Bullets(reasons)]
    return View(Callout("good" if result.passes else "warning", result.verdict), blocks, result.notices)


def closing_blocks(result: CodeCheck, explain: bool) -> Iterator[Block]:
    """What follows a check's tables: any scenario's work, and with `explain` every check written out."""
    checks = [*result.strength, *result.deflection]
    if isinstance(result, ScenarioCheck):
        checks += [own for one in result.specifications for own in one.checks if own not in result.strength]
        yield from work_blocks(result)
        yield before_and_after(result)
    if explain:
        for check in checks:
            yield from working(check)


def work_blocks(result: ScenarioCheck) -> Iterator[Block]:
    yield works_table(result.plan, in_order(result.plan, result.plan.scenario or ""))
    for one in result.specifications:
        yield from specification_blocks(one, result.plan)


def before_and_after(result: ScenarioCheck) -> Table:
    """The most used first."""
    rows: list[list[Cell]] = []
    for item, (old, new) in (pairs := _pairs(result)).items():
        change = new.utilisation - old.utilisation if old and math.isfinite(old.utilisation) else None
        modes = _(new.title), _(old.title) if old and old.title != new.title else ""
        used = utilisation(old.utilisation) if old else NONE, utilisation(new.utilisation)
        rows.append([_part(item), *used, number(change, 2), *modes])
    headers = _("Part"), _("Before"), _("After"), _("Change"), _("Governed by"), _("Before, if another")
    caption = _(
        "Utilisation in {year}, without and with ‘{name}’", year=when(result.year), name=result.plan.scenario
    )
    return Table(caption, headers, rows, keys=list(pairs)).extracted(range(_MOST_ROWS))


def before_and_after_chart(result: ScenarioCheck) -> Chart:
    pairs = sorted(_pairs(result).values(), key=lambda pair: -max(one.utilisation for one in pair if one))

    def bar(words: str, check: Check, tone: Tone) -> Bar:
        used = check.utilisation
        return Bar(words.format(part=_part(check.item)), used, str(utilisation(used)), tone)

    bars = []
    for old, new in pairs[:_MOST_BARS]:
        if old:
            bars.append(bar(_("{part}, before"), old, "plain"))
        bars.append(bar(_("{part}, after"), new, "good" if new.passes else "error"))
    words = _("The most used parts in {year}, before and after the work. The line is the limit")
    caption = words.format(year=when(result.year))
    return Chart(_("Before and after"), caption, _("Utilisation"), bars=bars, limit=1.0)


def _part(item: Item) -> str:
    return _("bolts of ‘{name}’", name=item[1]) if item[0] == "repairs" else part(item)


def _pairs(result: ScenarioCheck) -> dict[Item, tuple[Check | None, Check]]:
    old = worst_checks(result.before.strength if result.before else ())
    return {check.item: (old.get(check.item), check) for check in worst_first(result.strength)}


def works_table(project: Project, names: Iterable[str], with_scenarios: bool = False) -> Table:
    rows: list[list[Cell]] = []
    for name in names:
        repair = project.repairs[name]
        scenarios = ", ".join(title for title, one in project.scenarios.items() if name in one.repairs)
        words = join_nonempty(details(project, name), repair.note)
        row = [name, _(KINDS[repair.kind][1]), number(repair.year, 0), money(repair.cost), words]
        rows.append([*row, scenarios if with_scenarios else ""])
    headers = _("Repair"), _("Work"), _("Year"), _("Cost"), _("Details"), _("In scenarios")
    return table(_("The work proposed"), headers, rows)


def details(project: Project, name: str) -> str:
    """A repair's inputs in a line. Of a joint, those that change."""
    repair = project.repairs[name]
    skipped = {"kind", "year", "cost", "note", *["efficiency"] * bool(getattr(repair, "bolts", None))}
    if not isinstance(repair, NewJoint):
        return "; ".join(_inputs(repair, skipped))
    new, old = repair.becomes, project.joints.get(repair.joint)
    same = {key for key, value in new if old and old.kind == new.kind and getattr(old, key) == value}
    title = [] if "kind" in same else [_(new.title)]
    return "; ".join(
        [*_inputs(repair, {*skipped, "becomes"}), *title, *_inputs(new, {*same, *PLACE, "kind", "origin"})]
    )


def _inputs(model: Model, skipped: set[str]) -> Iterator[str]:
    for name, _key, shown in described(type(model)):
        value, label = getattr(model, name), _(shown.label)
        is_unset = value is None or value is False or value == "" or (name == "slack" and not value)
        if name in skipped or is_unset:
            continue
        label = label[:1].lower() + label[1:]
        if isinstance(value, float | int | Uncertain) and value is not True:
            words = f"{label} {mean_of(value):.4g} {_(shown.unit)}".strip()
            yield words + _(" mean") if isinstance(value, Uncertain) else words
        elif isinstance(value, Model):
            yield f"{label} ({', '.join(_inputs(value, {*PLACE, 'kind', 'origin'}))})"
        else:
            yield label if value is True else f"{label} {value}"


def specification_blocks(one: Specification, project: Project) -> Iterator[Block]:
    yield Heading(_("To price: {name}", name=one.repair))
    each = [_("All this in each of {count} places.", count=one.places)] * (one.places > 1)
    yield Bullets([*(f"{capital(line)}." for line in schedule(one, project)), *each])
    rows = [
        [_(check.title), check.clause, check.numbers, utilisation(check.utilisation)] for check in one.checks
    ]
    headers = _("Check"), _("Clause"), _("Effect over resistance"), _("Utilisation")
    yield table("", headers, rows)


def schedule(one: Specification, project: Project) -> Iterator[str]:
    """What the carpenter has to buy and to cut."""
    detail, group = one.detail, one.group
    if isinstance(detail, Anchorage):
        yield from _anchorage(one, detail)
        return
    if group is None:
        yield _("no standard bolts suffice: the connection must be designed by hand")
        return
    kind, old, new = detail.overlap

    def piece(count: int, ply: Ply, width: float, length: float) -> str:
        line = _("{count} × {what}, {width:.0f} × {depth:.0f} mm and {length:.0f} mm long")
        return line.format(
            count=count, what=_material(ply, project), width=width, depth=ply.depth, length=length
        )

    if isinstance(detail, Bridge) and detail.overlap.is_splice:
        near, far = detail.gap
        words = _("shore '{member}', and cut out {near:.2f} to {far:.2f} m from its first node")
        yield words.format(member=detail.member, near=near, far=far)
        if kind == "scarf":
            yield piece(1, new, 2 * new.thickness, piece_length(detail, group))
            yield _("halve old and new in their width over {lap:.0f} mm, with tight butts", lap=group.length)
        else:
            yield piece(1, old, old.thickness, 1e3 * (far - near)) + _(", with tight butts")
            yield piece(2 * len(detail.cuts), new, new.thickness / 2, 2 * group.length)
    else:
        count = 2 if kind == "plates" else 1
        yield piece(count, new, new.thickness / count, piece_length(detail, group))
    if kind == "flitch":
        slot = new.thickness + SLOT_PLAY
        yield _("saw a slot {slot:.0f} mm wide through the depth, as long as the plate", slot=slot)
    where = {"scarf": _("in the scarf"), "fish": _("on each side of the cut")}.get(kind, _("at each end"))
    yield _bolts(group, 2 if isinstance(detail, Stitching) else len(detail.groups(1.0)), where)
    if one.stitch and isinstance(detail, Stitching):
        count = len(detail.stations) - 2
        yield _bolts(
            one.stitch,
            count,
            ngettext("at {count} place between", "at each of {count} places between", count),
        )


def piece_length(detail: Bridge | Stitching, group: BoltGroup) -> float:
    """Of the new piece, in mm."""
    if isinstance(detail, Stitching):
        return 1e3 * detail.stations[-1] + group.length
    return 1e3 * (detail.gap[1] - detail.gap[0]) + len(detail.cuts) * group.length


def _bolts(group: BoltGroup, places: int, where: str) -> str:
    bolts = group.bolts
    message = _(
        "{bolts} M{d:g} × {length:.0f}, grade 4.6, with nuts and washers of {washer:.0f} mm: "
        "{rows} × {per_row} {where}"
    )
    length = 10 * math.ceil((group.overlap.grip + _NUTS * bolts.d) / 10)
    count = ngettext("{count} bolt", "{count} bolts", places * bolts.count)
    sizes = {"bolts": count, "length": length, "washer": 3 * bolts.d}
    return message.format(**sizes, d=bolts.d, rows=bolts.rows, per_row=bolts.per_row, where=where)


def _material(ply: Ply, project: Project) -> str:
    names = (name for name, one in project.materials.items() if one == ply.material)
    return next(names, ply.material.strength_class or ("S235" if ply.is_steel else _("timber as the old")))


def _anchorage(one: Specification, detail: Anchorage) -> Iterator[str]:
    plate, (width, depth), length = one.plate, detail.size, 1e3 * detail.length
    if not detail.is_rod:
        message = _(
            "1 prop, {width:.0f} × {depth:.0f} mm and {length:.0f} mm long, with folding wedges or a jack"
        )
        yield message.format(width=width, depth=depth, length=length)
    elif plate:
        message = _(
            "1 rod M{thread}, {length:.0f} mm from node to node plus its anchorages, with 2 nuts and lock "
            "nuts"
        )
        yield message.format(thread=plate.thread, length=length)
    if plate is None:
        yield _("no standard bearing plate suffices: its ends must be designed by hand")
    elif plate.thickness:
        message = _("{count} × bearing plate S235, {length:.0f} × {width:.0f} × {thickness:.0f} mm")
        yield message.format(count=1 + detail.is_rod, **plate._asdict())
