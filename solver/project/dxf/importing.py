"""From a drawing to a project, with an account of everything that was changed or left out."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from solver.errors import InputError, Notice
from solver.language import N_, _, ngettext, suggestion
from solver.project.building import node_name
from solver.project.draft import tidy
from solver.project.dxf.export import CENTRE_LINES
from solver.project.dxf.network import Network, network
from solver.project.dxf.options import (
    LIKELY_SIZE,
    METRES,
    PLAUSIBLE_SIZE,
    THIN,
    Options,
    extents,
    is_plausible,
    likelier_unit,
    proposed_plane,
    proposed_unit,
    seen_in,
)
from solver.project.dxf.outlines import MOST_OUTLINE_LINES, timbers
from solver.project.dxf.reading import DxfDrawing, counted, read_drawing
from solver.project.edits import remove, revised
from solver.project.geometry import Crossing, Floats, crossings
from solver.project.messages import parse
from solver.project.model import MOST_NODES, TOLERANCE, Project
from solver.project.new import new_project
from solver.project.reading import FilePath
from solver.project.reshaping import join_at

MOST_LINES = 10_000
GAP_SHARE, WIDEST_GAP = 0.002, 0.02  # of the drawing's size; m
OUTLINE_SHARE = 0.7  # of the length and of the members, for a drawing to count as outlines
FAR_AWAY = 1000.0  # m, as in a national grid


@dataclass(frozen=True, eq=False)
class Imported:
    """`options` are those used, `lines` what was drawn, in the project's coordinates.

    `crossings` and `parts` are as found, whether or not they were then joined or dropped.
    """

    project: Project
    options: Options
    lines: Floats
    crossings: tuple[Crossing, ...]
    parts: int
    skipped: dict[str, int]
    notices: tuple[Notice, ...]

    @property
    def size(self) -> tuple[float, float]:
        span, height = np.ptp(list(self.project.nodes.values()), axis=0).tolist()
        return span, height

    @property
    def summary(self) -> str:
        return _(
            "Span {span:.3f} m, height {height:.3f} m: {members} and {nodes} from {lines}",
            span=self.size[0],
            height=self.size[1],
            members=ngettext("{count} member", "{count} members", len(self.project.members)),
            nodes=ngettext("{count} node", "{count} nodes", len(self.project.nodes)),
            lines=ngettext("{count} line", "{count} lines", len(self.lines)),
        )

    def as_json(self) -> dict[str, Any]:
        return vars(self.options) | {
            "segments": len(self.lines),
            "nodes": len(self.project.nodes),
            "members": len(self.project.members),
            "span": self.size[0],
            "height": self.size[1],
            "length": sum(map(self.project.length, self.project.members)),
            "parts": self.parts,
            "crossings": [vars(crossing) for crossing in self.crossings],
            "skipped": self.skipped,
            "notices": [notice.as_json() for notice in self.notices],
        }


def import_dxf(path: FilePath, **options: Any) -> Imported:
    """Reads a drawing into a new project; the keywords are those of `Options`."""
    return convert(read_drawing(path), parse(Options, options))


def convert(drawing: DxfDrawing, asked: Options) -> Imported:
    """Finds the members among the drawing's lines; what `asked` leaves open is proposed from them."""
    layers = _layers(drawing, asked.layers)
    chosen = np.flatnonzero([layer in layers for layer in drawing.layers])
    if len(chosen) > MOST_LINES:
        message = _("the layers hold {count} lines, over the limit of {limit}: choose fewer")
        raise InputError(message.format(count=len(chosen), limit=MOST_LINES))
    lines, options, notices = _flattened(drawing, drawing.segments[chosen], revised(asked, layers=layers))
    seen = np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1) > 1e-9
    loops = np.array(drawing.loops)[chosen][seen].tolist()
    axes, depths, options = _centre_lines(lines[seen], loops, options)
    net = network(axes, depths, (options.gap or 0.0) / 1000)
    project = _project(drawing.name, net, depths, options.width)
    found = tuple(crossings(project))
    if options.join_crossings:
        if len(found) > MOST_NODES:
            message = _("{count} crossings are too many to join: choose the truss's layers alone")
            raise InputError(message.format(count=len(found)))
        project = join_at(project, found)
    parts = _parts(project)
    if options.main_part:
        project = remove(project, [("nodes", node) for part in parts[1:] for node in part])
    skipped = drawing.skipped | {
        N_("line on another layer"): len(drawing.layers) - len(chosen),
        N_("line shorter than the gap"): net.too_short + int((~seen).sum()),
        N_("line drawn twice"): net.repeated,
        N_("loose part"): len(parts) - 1 if options.main_part else 0,
    }
    skipped = {kind: count for kind, count in skipped.items() if count}
    notices += _account(options, net, depths, len(found), len(parts), skipped)
    return Imported(project, options, lines, found, len(parts), skipped, tuple(notices))


def with_frame_of(project: Project, imported: Project) -> Project:
    """Replaces the frame and all that lay on it. Materials, sections, the roof and the settings stay."""
    bare = remove(project, [("nodes", node) for node in project.nodes])
    return revised(
        bare,
        title=project.title if project.title and not project.nodes else imported.title,
        nodes=imported.nodes,
        members=imported.members,
        sections=bare.sections | imported.sections,
        actions={name: action for name, action in bare.actions.items() if action.all_loads()},
    )


def default_layers(drawing: DxfDrawing) -> tuple[str, ...]:
    """Those that show in the CAD program; of Kingpost's own export, the centre lines."""
    known = drawing.layer_counts
    if CENTRE_LINES in known:
        return (CENTRE_LINES,)
    return tuple(layer for layer in known if layer not in drawing.hidden) or tuple(known)


def _layers(drawing: DxfDrawing, asked: tuple[str, ...] | None) -> tuple[str, ...]:
    if asked is None:
        return default_layers(drawing)
    known = {layer.casefold(): layer for layer in drawing.layer_counts}
    choices = ", ".join(f"'{layer}'" for layer in list(known.values())[:30])
    if not asked:
        raise InputError(_("no layer is chosen: choose among {choices}", choices=choices))
    for layer in asked:
        if layer.casefold() not in known:
            hint = suggestion(layer, known.values())
            message = _("the drawing has no lines on layer '{layer}'{hint}: choose among {choices}")
            raise InputError(message.format(layer=layer, hint=hint, choices=choices))
    return tuple(dict.fromkeys(known[layer.casefold()] for layer in asked))


def _flattened(drawing: DxfDrawing, segments: Floats, asked: Options) -> tuple[Floats, Options, list[Notice]]:
    """The lines in the truss's plane, in m."""
    plane = asked.plane or proposed_plane(segments)
    seen = seen_in(segments, plane)
    span, height, depth = extents(seen).tolist()
    size = max(span, height)
    if size <= depth * 1e-9:
        message = _("seen in plane {plane}, the lines are one point: choose another plane")
        raise InputError(message.format(plane=plane))
    units = asked.units or proposed_unit(size, drawing.header_unit)
    scale = METRES[units]
    doubts = list(_unit_doubts(span, size, units, drawing.header_unit, is_stated=bool(asked.units)))
    if depth > THIN * size:
        message = _(
            "the lines reach {depth:.3g} m out of plane {plane} and are flattened onto it: check the plane, "
            "and choose the layers of one truss"
        )
        doubts.append(message.format(depth=depth * scale, plane=plane))
    if drawing.cut:
        message = _("lines that are cut short where their block is clipped: {cut}. Check their ends")
        doubts.append(message.format(cut=drawing.cut))
    notices = [Notice("warning", doubt) for doubt in doubts]
    lines = seen[:, :, :2] * scale
    corner = lines.min(axis=(0, 1))
    if plane == "fitted" or np.abs(corner).max() > FAR_AWAY:
        lines -= corner
        notices.append(Notice("assumption", _("the lower left corner of the drawing is moved to (0, 0)")))
    return lines, revised(asked, plane=plane, units=units), notices


def _unit_doubts(span: float, size: float, units: str, header: str | None, is_stated: bool) -> Iterator[str]:
    """`span` and `size` are in drawing units."""
    scale = METRES[units]
    if not is_stated and units != header:
        says = _("names no unit")
        if header:
            says = _("says {unit}, which would be {span:.6g} m", unit=header, span=span * METRES[header])
        yield _(
            "the drawing is {width:.6g} units wide, and its header {says}. It is read in {units}, "
            "for a span of {span:.6g} m: if that is wrong, choose the units"
        ).format(width=span, says=says, units=units, span=span * scale)
    elif not is_plausible(size * scale, PLAUSIBLE_SIZE if is_stated else LIKELY_SIZE):
        remedy = _("check the layers")
        if likely := likelier_unit(size):
            remedy = _("in {unit} it would be {span:.6g} m", unit=likely, span=span * METRES[likely])
        if is_plausible(size * scale):
            remedy += _(". If it is right, state the units")
        message = _("read in {units}, the span is {span:.6g} m, which is unlikely for a truss: {remedy}")
        yield message.format(units=units, span=span * scale, remedy=remedy)


def _centre_lines(lines: Floats, loops: list[int], asked: Options) -> tuple[Floats, Floats, Options]:
    if not len(lines):
        raise InputError(_("the lines have no length in this plane: choose another plane or unit"))
    depths, gap = np.zeros(len(lines)), min(GAP_SHARE * float(extents(lines).max()), WIDEST_GAP)
    outlines = asked.drawn_as == "outlines"
    if outlines or (asked.drawn_as is None and len(lines) <= MOST_OUTLINE_LINES):
        found = timbers(lines, loops)
        if outlines and not found.depths.any():
            message = _(
                "no outline was found, of two parallel edges 40 to 600 mm apart: "
                "check the units, or read the lines as centre lines"
            )
            raise InputError(message)
        if outlines or min(found.share, (found.depths > 0).mean()) >= OUTLINE_SHARE:
            # Centre lines that meet within the timber make one joint.
            lines, depths, gap = found.lines, found.depths, float(found.depths[found.depths > 0].min()) / 2
    used = round(max(gap, TOLERANCE) * 1000, 1) if asked.gap is None else asked.gap
    return lines, depths, revised(asked, drawn_as="outlines" if depths.any() else "centre lines", gap=used)


def _project(title: str, net: Network, depths: Floats, width: float | None) -> Project:
    points = [tidy(point) for point in net.points.tolist()]
    names: dict[int, str] = {}
    for node in sorted({node for chain in net.chains for node in chain}, key=points.__getitem__):
        names[node] = node_name(set(names.values())) if len(names) < 26 else f"N{len(names) + 1}"
    sections, members = {}, {}
    places = np.round(points, 3).tolist()
    chains = [min(chain, chain[::-1], key=lambda nodes: places[nodes[0]]) for chain in net.chains]
    ordered = sorted(zip(chains, net.sources, strict=True), key=lambda each: [points[n] for n in each[0]])
    for number, (chain, source) in enumerate(ordered, 1):
        member: dict[str, Any] = {"nodes": [names[node] for node in chain]}
        if depth := round(float(depths[source]) * 1000):
            member["section"] = name = f"{width:g}x{depth}" if width else f"{depth} deep, width assumed"
            note = "Depth from the drawing" + ("." if width else "; the width is assumed to be half of it.")
            origin = None if width else "assumed"
            sections[name] = {"width": width or depth / 2, "depth": depth, "origin": origin, "note": note}
        members[f"M{number}"] = member
    nodes = {name: points[node] for node, name in names.items()}
    frame = {"title": title, "nodes": nodes, "sections": sections, "members": members}
    return parse(Project, new_project().as_json() | frame)


def _parts(project: Project) -> list[set[str]]:
    """The nodes of each connected part, the one with the most timber first."""
    joined = DisjointSet(project.nodes)
    for member in project.members.values():
        for pair in pairwise(member.nodes):
            joined.merge(*pair)
    lengths = defaultdict[str, float](float)
    for name, member in project.members.items():
        lengths[joined[member.nodes[0]]] += project.length(name)
    return sorted(joined.subsets(), key=lambda part: -lengths[joined[min(part)]])


def _account(
    options: Options, net: Network, depths: Floats, crossed: int, parts: int, skipped: dict[str, int]
) -> Iterator[Notice]:
    if crossed and not options.join_crossings:
        message = _("crossings without a node: {crossed}. Join them if the timbers are connected there")
        yield Notice("warning", message.format(crossed=crossed))
    if parts > 1 and not options.main_part:
        message = _("the lines make {parts} separate parts: keep the main part, or choose fewer layers")
        yield Notice("warning", message.format(parts=parts))
    if options.drawn_as == "outlines":
        message = _("timbers read from their outlines: {count}")
        yield Notice("assumption", message.format(count=np.count_nonzero(depths)))
        if not options.width:
            yield Notice(
                "warning", _("an outline shows no width, so half the depth is assumed: give the measured one")
            )
        if lone := int((depths == 0).sum()):
            message = _("lines of no plain outline, taken as centre lines: {lone}. Check them")
            yield Notice("warning", message.format(lone=lone))
    if net.moved:
        message = _("ends moved by up to {gap:g} mm to meet a line or an end: {moved}")
        yield Notice("assumption", message.format(gap=options.gap, moved=net.moved))
    if skipped:
        yield Notice("assumption", _("skipped: {kinds}", kinds=counted(skipped)))
