"""The truss as it was found: drawing, members, supports, timber and decay."""

from collections.abc import Iterator
from functools import partial

import matplotlib.figure

from solver.formats import NONE, Cell, join_nonempty, number, numbers
from solver.language import N_, _, joined
from solver.life.evidence.estimates import with_updated_decay
from solver.project.decay import Progress, Zone
from solver.project.fields import about
from solver.project.frame import DIRECTIONS, End, Support
from solver.project.leicester import CAVEAT
from solver.project.materials import REFERENCE_PROPERTIES, Material
from solver.project.model import Project
from solver.report.figures import truss
from solver.report.figures.sections import section_figures
from solver.report.findings import Findings
from solver.report.inputs import origin_of, quantities, quantity_cells
from solver.report.model import Block, Figure
from solver.structure.decay import fronts, lag_follows, loss_at
from solver.structure.ties import touching_zones
from solver.structure.whole_roof.unfolding import unfolded
from solver.views import defects
from solver.views.evidence import inspections_table
from solver.views.model import Heading, Paragraph, table
from solver.years import when

_DEEP = 0.95  # the fractile of a depth that is shown beside its mean


def blocks(findings: Findings) -> Iterator[Block]:
    project = findings.project
    if project.trusses:
        yield Paragraph(
            _("This is the typical truss. ‘The whole roof’ lists what each has of its own."), "lead"
        )
    keys = {
        _("The truss to scale, but for the ends of its timbers"): True,
        _("members by their number below, nodes by name"): len(project.members) <= truss.MOST_LABELLED,
        _("decay hatched"): project.decay,
        _("joints as diamonds"): project.joints,
        _("defects as d1, d2 and so on"): project.defects,
        _("an open support slides or yields"): True,
    }
    caption = "; ".join(words for words, is_drawn in keys.items() if is_drawn)
    yield Figure(caption, partial(_draw, project), truss.height_for(project) + 6)
    headers = [_("No."), _("Member"), _("Nodes"), _("Length, m"), _("Section"), _("Material"), _("Ends")]
    headers += [_("Lef,y, m"), _("Lef,z, m"), _("Remarks")]
    caption = _("Members, with any buckling length that is given: y in the plane, z out of it")
    yield table(caption, headers, _members(project))
    headers = [_("Node"), "x, m", "y, m", _("Support"), _("Origin")]
    yield table(_("Nodes and supports"), headers, _nodes(project))
    yield quantities(_("Sections as built"), (_("Section"), _("Size")), _sections(project))
    is_full = findings.kind == "full"
    headers = [_("Member"), _("At, m"), _("Width, mm"), _("Depth, mm")]
    yield table(_("Sizes along hewn members, in place of the section's"), headers, _stations(project))
    if not is_full:  # their characteristic values stand with the check
        rows = (
            [name, _(one.product), one.strength_class or NONE, origin_of(one)]
            for name, one in project.materials.items()
        )
        yield table(_("Materials"), (_("Material"), _("Product"), _("Class"), _("Origin")), rows)
    for name, material in project.materials.items() if is_full else ():
        kind = join_nonempty(_(material.product), material.strength_class, by=", ")
        caption = _("Material ‘{name}’ ({kind})", name=name, kind=kind)
        yield quantities(caption, [_("Property")], _properties(material))
    if project.defects:
        yield Heading(_("Defects"))
        headers = [_("No."), _("Defect"), _("Member"), _("From, m"), _("To, m"), _("As found")]
        yield table(_("Defects"), [*headers, _("Checked with"), _("Origin")], _defects(project))
    if project.decay:
        yield Heading(_("Decay"))
        yield from _decay(project, findings.years, is_full)
    if (whole := unfolded(project)).inspections:
        yield Paragraph(_("The check takes the depths that follow from the inspections, as drawn here."))
        if not is_full:  # which has them with the evidence
            yield inspections_table(whole)
    yield from section_figures(with_updated_decay(whole), findings.year, findings.years[-1])


def _draw(project: Project, sheet: matplotlib.figure.Figure) -> None:
    axes = sheet.add_subplot()
    for layer in (truss.draw_truss, truss.draw_defects, truss.draw_joints, truss.draw_names, truss.draw_span):
        layer(axes, project)


def _members(project: Project) -> Iterator[list[Cell]]:
    for count, (name, member) in enumerate(project.members.items(), 1):
        lengths = {_("bow {length:g} mm"): member.bow, _("misfit {length:g} mm"): member.misfit}
        remarks = [words.format(length=length) for words, length in lengths.items() if length]
        if member.carries != "both":
            remarks.append(_("{force} only", force=_(member.carries)))
        yield [
            number(count, 0),
            name,
            "–".join(member.nodes),
            number(project.length(name), 3),
            member.section or NONE,
            member.material or NONE,
            ", ".join(dict.fromkeys(map(_end, member.ends))),
            *numbers((member.buckling.in_plane, member.buckling.out_of_plane), 3),
            join_nonempty(*remarks, origin_of(member)),
        ]


def _stations(project: Project) -> Iterator[list[Cell]]:
    for name, member in project.members.items():
        for station in member.stations:
            yield [name, number(station.at, 2), *numbers(station.size, 0)]


def _defects(project: Project) -> Iterator[list[Cell]]:
    for count, (name, one) in enumerate(project.defects.items(), 1):
        words = defects.as_found(one), defects.effect(project, one)
        yield [f"d{count}", name, one.member, *numbers(project.extent(one), 2), *words, origin_of(one)]


def _end(end: End) -> str:
    return _(end) if isinstance(end, str) else f"{end.rotation:g} kNm/rad"


def _nodes(project: Project) -> Iterator[list[Cell]]:
    for name, point in project.nodes.items():
        support = project.supports.get(name)
        yield [name, *numbers(point, 3), _support(support) if support else "", origin_of(support)]


def _support(support: Support) -> str:
    words = [_("fixed in {directions}", directions=_(" and ").join(map(_, support.fix)))] * bool(support.fix)
    for direction, unit in zip(DIRECTIONS, ("kN/mm", "kN/mm", "kNm/rad"), strict=True):
        if stiffness := getattr(support.springs, direction):
            spring = _("spring of {stiffness:g} {unit} in {direction}")
            words.append(spring.format(stiffness=stiffness, unit=unit, direction=_(direction)))
    moved = {
        _("settled by {length:g} mm"): support.settlement,
        _("moved right by {length:g} mm"): support.shift,
    }
    words += [text.format(length=length) for text, length in moved.items() if length]
    if support.friction:
        words.append(_("slides in x beyond a friction of {mu:g}", mu=support.friction or 0))
    if support.anchored:
        words.append(_("anchored"))
    return join_nonempty(*words, _("turned by {angle:g}°", angle=support.angle) if support.angle else "")


def _sections(project: Project) -> Iterator[list[Cell]]:
    for name, section in project.sections.items():
        sides = {_(side): getattr(section, side) for side in ("width", "depth", "diameter")}
        rows = [
            [side, *quantity_cells(size, "mm", origin_of(section))] for side, size in sides.items() if size
        ]
        if len(rows) == 2 and rows[0][2:] == rows[1][2:]:
            rows = [[*(f"{rows[0][at]} × {rows[1][at]}" for at in (0, 1)), *rows[0][2:]]]
        yield from ([name, *row] for row in rows)


def _properties(material: Material) -> Iterator[list[Cell]]:
    own, from_class = origin_of(material), _("from class {name}", name=material.strength_class)
    if material.strength_class and material.origin == "assumed":
        own = material.note.strip()  # the class is assumed, and not a value that was typed over it
    for key, quantity in material.properties().items():
        shown, origin = about(Material.model_fields[key]), own
        assert shown is not None
        if getattr(material, key) is None:
            by_class = join_nonempty(from_class, _(material.origin or ""))
            follows = getattr(material, "density" if key == "fc90" else "fm") is not None
            origin = _("derived") if follows and key not in REFERENCE_PROPERTIES else by_class
        label = shown.label if key == "density" else f"{_(shown.label)}, {key}"
        yield [label, *quantity_cells(quantity, shown.unit, origin)]
        if origin == own and len(own) > 40:
            own = _("as above")  # a long note stands once


def _decay(project: Project, years: list[int], is_full: bool) -> Iterator[Block]:
    headers = [_("Zone"), _("Member"), _("From, m"), _("To, m"), _("Start"), _("Dry from"), _("Origin")]
    yield table(_("Zones of decay"), headers, _zones(project))
    rows = (row for name, zone in project.decay.items() for row in _progress(name, zone))
    yield quantities(_("Depth as found, and growth"), (_("Zone"), _("Face"), _("Input")), rows)
    yield from _leicester(project)
    if not is_full:  # the drawn sections have the depths that it takes
        return
    yield Paragraph(joined(*_together(project)), "lead")
    columns = _("Mean in {year}"), _("95 % in {year}")
    headers = [words.format(year=when(each)) for each in years for words in columns]
    caption = _("Timber lost, in mm: at mean values, and the depth that is not passed in 95 % of cases")
    caption += _("; before the inspections are counted") if project.inspections else ""
    yield table(caption, (_("Zone"), _("Face"), *headers), _losses(project, years))


def _zones(project: Project) -> Iterator[list[Cell]]:
    for name, zone in project.decay.items():
        dates = numbers((project.start_of(zone), zone.stop), 0)
        yield [name, zone.member, *numbers(project.extent(zone), 2), *dates, origin_of(zone)]


def _together(project: Project) -> Iterator[str]:
    if correlation := project.analysis.decay_correlation:
        yield _(
            "The rates on the faces of a zone, and of zones that touch, have a correlation of "
            "{value:g}, which is an assumption. A face that goes on alike in the next zone is one face.",
            value=correlation,
        )
        for group in touching_zones(project):
            if len(group) > 1:
                yield _("These touch: {zones}.", zones=", ".join(f"‘{name}’" for name in group))
    else:
        yield _("Each face rots independently of the others.")
    if any(lag_follows(project, front.progress) for zone in project.decay.values() for front in fronts(zone)):
        yield _("An uncertain lag is given at the mean rate: faster rot starts sooner.")


def _growing(zone: Zone) -> dict[str, Progress]:
    return {_(front.owner): front.progress for front in fronts(zone)}


def _progress(name: str, zone: Zone) -> Iterator[list[Cell]]:
    for face, progress in _growing(zone).items():
        origin = origin_of(progress)
        for size in ("width", "depth"):
            if (found := getattr(progress, size, None)) is not None:
                yield [name, face, _(size), *quantity_cells(found, "mm", origin)]
        source = _("Leicester model") if progress.leicester else origin if progress.rate else _("arrested")
        yield [name, face, _("rate"), *quantity_cells(progress.effective_rate, N_("mm/year"), source)]
        if progress.effective_lag:
            source = _("derived from the rate") if progress.lag is None else origin
            yield [name, face, _("lag"), *quantity_cells(progress.effective_lag, N_("years"), source)]


def _losses(project: Project, years: list[int]) -> Iterator[list[Cell]]:
    for name, zone in project.decay.items():
        losses = [loss_at(project, zone, year, fractile) for year in years for fractile in (None, _DEEP)]
        for front in fronts(zone):
            depths = (getattr(loss, front.name) for loss in losses)
            yield [name, _(front.name.replace("_", " ")), *numbers(depths, 1)]


def _leicester(project: Project) -> Iterator[Block]:
    rows, factors = list[list[Cell]](), {}
    for name, zone in project.decay.items():
        for face, progress in _growing(zone).items():
            if one := progress.leicester:
                timber, factors = one.species or _("class {name}", name=one.durability_class), one.factors()
                figures = numbers((*factors.values(), one.rate().mean))
                rows.append([name, face, f"{timber}, {_(one.wood)}", *figures])
    if rows:
        headers = _("Zone"), _("Face"), _("Timber"), *factors, _("Rate, mm/year")
        yield table(_("Rates by the Leicester model: the product of its factors"), headers, rows)
        yield Paragraph(_(CAVEAT), "note")
