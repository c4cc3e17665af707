"""The work drawn to scale, with its dimensions in mm: each connection, each mended joint, and the truss."""

from itertools import pairwise

from solver.language import _, ngettext
from solver.life.repairs.bolting import BoltGroup
from solver.life.repairs.details import Anchorage, Bridge, Stitching
from solver.life.repairs.works import in_order
from solver.project.repairs import NewJoint, Replace
from solver.project.timbers import timber_of
from solver.questions.repairs.scenario import ScenarioCheck
from solver.questions.repairs.sizing import Plate, Specification
from solver.structure.whole_roof.unfolding import unfolded
from solver.studies.joint import joint_in_project
from solver.views.figures import Figure, Look, figure_of

_BEYOND = 0.8  # depths of old timber that are drawn past the work
_MOST_STITCHES = 2


def work_figures(result: ScenarioCheck) -> dict[str, Figure]:
    """By repair, for those that have something to draw."""
    found = {one.repair: figure for one in result.specifications if (figure := connection_figure(one))}
    for name in in_order(result.plan, result.plan.scenario or ""):
        repair = result.plan.repairs[name]
        if isinstance(repair, NewJoint) and repair.year <= result.year:
            own = f"{repair.truss or next(iter(result.plan.trusses), '')}/{repair.joint}"
            if joint := next((one for one in (repair.joint, own) if one in result.project.joints), None):
                found[name] = figure_of(joint_in_project(result.project, joint, result.year))
    return found


def connection_figure(one: Specification) -> Figure | None:
    """None where it could not be sized."""
    figure, detail = Figure(), one.detail
    if isinstance(detail, Anchorage) and one.plate:
        _anchorage(figure, detail, one.plate)
    elif isinstance(detail, Bridge) and one.group:
        _bridge(figure, detail, one.group)
    elif isinstance(detail, Stitching) and one.group:
        _stitching(figure, detail, one.group, one.stitch)
    return figure if figure.shapes else None


def truss_figure(result: ScenarioCheck) -> Figure:
    """What is new is grey. Of a whole roof, the first truss that is worked on."""
    figure, roof, old = Figure(), unfolded(result.project), unfolded(result.plan)
    works = (result.plan.repairs[name] for name in result.plan.scenarios[result.plan.scenario or ""].repairs)
    replaced = {one.member for one in works if isinstance(one, Replace) and one.year <= result.year}
    part_of = {name: roof.layout.part_of.get(("members", name), "") for name in roof.members}
    new = [
        name
        for name in roof.members
        if name not in old.members or {name, name.removeprefix(f"{part_of[name]}/")} & replaced
    ]
    bridges = [one.detail for one in result.specifications if isinstance(one.detail, Bridge)]
    worked = *new, *(one.member for one in bridges), *roof.members
    shown = part_of[next(name for name in worked if name not in roof.layout.gravity)]

    def band(look: Look, name: str, begin: float, end: float) -> None:
        if part_of[name] == shown:
            figure.add(look, *(1e3 * complex(*point) for point in timber_of(roof, name).band(begin, end)))

    for name in sorted(roof.members, key=new.__contains__):
        band("steel" if name in new else "member", name, 0.0, roof.length(name))
    for name, zone in roof.decay.items():
        if name in old.decay and old.start_of(old.decay[name]) == roof.start_of(zone):
            band("decay", zone.member, *roof.extent(zone))
    for bridge in bridges:
        band("steel", bridge.member, *bridge.gap)
    for name, joint in roof.joints.items():
        before, member = old.joints.get(name), joint.member or ""
        is_changed = not before or before.model_copy(update={"to": joint.to}) != joint
        if part_of[member] == shown and is_changed:
            node = roof.members[member].nodes[-1 if joint.end == "last" else 0]
            figure.disc("plate", 1e3 * complex(*roof.nodes[node]), 500)
    if shown:
        figure.labels.append(shown)
    return figure


def _bolts(figure: Figure, group: BoltGroup, centre: float, plan: float) -> None:
    """In the elevation, and in the plan whose axis lies at the level `plan`."""
    grip, d = group.overlap.grip, group.bolts.d
    for point in group.points:
        figure.disc("peg", centre + point, 1.6 * d)
        figure.bar("peg", complex(centre + point.real, plan - grip / 2 - 15), 1j, grip + 30, d)


def _measure_group(figure: Figure, group: BoltGroup, centre: float) -> None:
    top, half = 0.5j * group.overlap.old.depth, group.length / 2
    places = sorted({-half, half, *(point.real for point in group.points)})
    for near, far in pairwise(places):
        figure.measure(centre + near + top, centre + far + top)
    bolts = group.bolts
    each = ngettext("bolt", "bolts", bolts.count)
    figure.labels.append(f"{bolts.rows} × {bolts.per_row} {each} M{bolts.d:g}")
    if bolts.rows > 1:
        figure.labels.append(_("rows {spacing:.0f} apart", spacing=group.row_spacing))


def _new_plies(figure: Figure, group: BoltGroup, left: float, right: float, plan: float) -> None:
    """Plates, a flitch or a sister, in both views."""
    kind, old, new = group.overlap
    look: Look = "steel" if new.is_steel else "member"
    figure.box("hidden" if kind == "flitch" else "plate" if new.is_steel else look, left, right, 0, new.depth)
    each = new.thickness / (1 if kind in ("flitch", "sister") else 2)
    for side in {"flitch": (0,), "sister": (-1,)}.get(kind, (-1, 1)):
        figure.box(look, left, right, plan + side * (old.thickness + each) / 2, each)
    line = _("new: {width:.0f} × {depth:.0f}", width=each, depth=new.depth)
    if line not in figure.labels:
        figure.labels.append(line)


def _bridge(figure: Figure, bridge: Bridge, group: BoltGroup) -> None:
    """The elevation, with the plan below it."""
    (kind, old, _new), (near, far) = group.overlap, (1e3 * at for at in bridge.gap)
    groups = [(1e3 * begin, 1e3 * end) for begin, end in bridge.groups(1e-3 * group.length)]
    first, last = min(near, groups[0][0]), max(far, groups[-1][1])
    left, right = max(first - _BEYOND * old.depth, 0.0), min(last + _BEYOND * old.depth, 1e3 * bridge.length)
    width = group.overlap.grip if kind == "scarf" else old.thickness
    plan = -(1.15 * old.depth + group.overlap.grip / 2)
    for level, size in ((0.0, old.depth), (plan, width)):
        figure.box("timber", left, right, level, size)
        figure.box("member" if group.overlap.is_splice else "decay", near, far, level, size)
    if kind == "scarf":
        for begin, end in groups:
            figure.box("member", begin, end, 0, old.depth)
            figure.box("member", begin, end, plan - width / 4, width / 2)
    for begin, end in {
        "scarf": [],
        "fish": [(1e3 * at - group.length, 1e3 * at + group.length) for at, _way in bridge.cuts],
    }.get(kind, [(first, last)]):
        _new_plies(figure, group, begin, end, plan)
    for begin, end in groups:
        _bolts(figure, group, (begin + end) / 2, plan)
    _measure_group(figure, group, sum(groups[-1]) / 2)
    bottom, whole = -0.5j * old.depth, (groups[0][0], groups[-1][1]) if kind == "fish" else (first, last)
    figure.measure(far + bottom, near + bottom, _("new") if group.overlap.is_splice else _("bridged"))
    below = 1j * (plan - group.overlap.grip / 2 - 15)
    figure.measure(whole[1] + below, whole[0] + below)
    figure.measure_depth(right, 1, old.depth)
    figure.measure_depth(complex(right, plan), 1, width)
    figure.labels.append(_("side, and from above"))


def _stitching(figure: Figure, piece: Stitching, ends: BoltGroup, between: BoltGroup | None) -> None:
    """Its first end, with the next few groups."""
    old, stations = ends.overlap.old, [1e3 * at for at in piece.stations[: _MOST_STITCHES + 1]]
    last = 1e3 * piece.stations[-1]
    left, right = -ends.length / 2, stations[-1] + (ends.length / 2 if stations[-1] == last else old.depth)
    plan, aside = -(1.15 * old.depth + ends.overlap.grip / 2), -ends.overlap.new.thickness / 2
    for level, size in ((0.0, old.depth), (plan, old.thickness)):
        figure.box("timber", left - _BEYOND * old.depth, right, level, size)
    _new_plies(figure, ends, left, right, plan)
    axis = plan + aside if ends.overlap.kind == "sister" else plan
    for at in stations:
        _bolts(figure, between if between and 0 < at < last else ends, at, axis)
    _measure_group(figure, ends, 0.0)
    for near, far in pairwise(stations):
        figure.measure(complex(far, -old.depth / 2), complex(near, -old.depth / 2))
    figure.measure_depth(right, 1, old.depth)
    figure.labels.append(_("{length:.0f} long in all", length=last + ends.length))
    figure.labels.append(_("one end: side, and from above"))


def _anchorage(figure: Figure, end: Anchorage, plate: Plate) -> None:
    """The force is drawn upright, with the plate seen from below beside it."""
    depth, half, thick = end.timbers[0][0].depth, plate.length / 2, plate.thickness
    figure.box("timber", -half - depth / 2, half + depth / 2, depth / 2, depth)
    if thick:
        figure.box("steel", -half, half, -thick / 2, thick)
    size, aside = plate.thread or end.size[1], 2 * half + depth
    if end.is_rod:
        figure.bar("steel", complex(0, -thick - 2 * size), 1j, 1.5 * depth + 2 * size, size)
        figure.bar("steel", complex(0, -thick - 0.8 * size), 1j, 0.8 * size, 1.6 * size)
    else:
        figure.bar("member", complex(0, -thick), -1j, depth, size)
        figure.measure(complex(size / 2, -thick - depth), complex(-size / 2, -thick - depth))
    figure.box("steel" if thick else "member", aside - half, aside + half, 0, plate.width)
    if end.is_rod:
        figure.disc("hidden", complex(aside), plate.thread + 2)
    corner = complex(aside + half, plate.width / 2)
    figure.measure(corner - plate.length, corner)
    figure.measure(corner, corner.conjugate())
    words = _("rod M{thread}, {length:.0f}") if end.is_rod else _("prop, {length:.0f}")
    figure.labels.append(words.format(thread=plate.thread, length=1e3 * end.length))
    if thick:
        figure.labels.append(_("plate {thickness:g} thick", thickness=thick))
