"""Deflections against their spans: of each member between the nodes that hold it, and of the whole frame."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from solver.errors import Item
from solver.formats import four_digits
from solver.language import N_, _
from solver.probability.distributions import Array
from solver.project.by_part import members_in
from solver.project.model import TOLERANCE, Project
from solver.questions.code_check.calculation import FRAME, Check, Step
from solver.questions.code_check.combinations import Combination, Combiner
from solver.questions.code_check.loading import Loader
from solver.structure.frame import Frame
from solver.structure.holding import holding, holds_across
from solver.structure.solution import Solved
from solver.studies.service_life.factors import Factors

KDEF = {1: 0.6, 2: 0.8, 3: 2.0}  # EN 1995-1-1 Table 3.2, by service class

_SHARES = np.linspace(0, 1, 13)  # the stations of a segment
_SHORTEST_OVERHANG = 0.5  # m; a shorter one only follows the turn of its root
_BETWEEN = N_("from {first} to {last}")
# By the project's limit: its title, and the symbol of the deflection.
_LIMITS = {
    "instantaneous": (N_("instantaneous deflection {where}"), "winst"),
    "final": (N_("final deflection {where}"), "wfin"),
    "lasting": (N_("lasting deflection {where}"), "wnet,fin"),
}


def kdef_of(project: Project) -> float:
    """Steel beside timber is taken to creep with it, which is on the safe side."""
    if project.design.deflection.kdef is not None:
        return project.design.deflection.kdef
    products = {project.materials[member.material or ""].product for member in project.members.values()}
    return 0.0 if products == {"steel"} else KDEF[project.analysis.service_class]


def joint_creep(kdef: float) -> float:
    """On a joint's slip, beside the creep in the load factors: it takes 2·kdef, EN 1995-1-1 2.3.2.2."""
    return (1 + 2 * kdef) / (1 + kdef)


@dataclass(frozen=True, eq=False)
class Reach:
    """Movement in `direction` is measured from the line between two nodes' own; a cantilever's are one."""

    item: Item
    title: str  # in English, with the fields {first} and {last}
    ends: tuple[str, str]  # the nodes that it names
    span: float  # m; twice a cantilever's length
    nodes: tuple[str, str]
    direction: tuple[float, float]
    stations: NDArray[np.intp]  # their numbers
    shares: Array  # how far each lies from the first node towards the second

    def worded(self, title: str) -> str:
        return title.format(first=self.ends[0], last=self.ends[1])


class Gauge:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        mesh, segments = frame.mesh, frame.segments
        spans = [mesh.spans[segment.span] for segment in mesh.segments]
        self._x = segments.length[:, None] * _SHARES
        self._along = (segments.begin[:, None] + self._x) / [[span.length] for span in spans]
        self._ahead = np.array([(span.cos, span.sin) for span in spans]).T
        self._spans = np.array([segment.span for segment in mesh.segments])
        self._left = np.array([span.to_global(0.0, 1.0) for span in spans]).T
        self._nodes = {node: index for index, node in enumerate(mesh.spans_at)}
        self._ends = np.array([[self._nodes[node] for node in span.nodes] for span in spans]).T
        self._firsts, self._lasts = np.array([[span.segments[0], span.segments[-1]] for span in spans]).T
        places = np.array([frame.project.nodes[node] for node in self._nodes])
        self._places = self._between(places.T[:, :, None]).reshape(2, -1)
        self._holding = holding(mesh)
        layout = frame.project.layout
        own = (name for name in frame.project.members if name not in layout.sideways)
        self.reaches = [reach for name in own for reach in self._of_member(name)]
        self.reaches += [reach for truss in layout.trusses or ("",) for reach in self._of_frame(truss)]
        self._starts = np.cumsum([0, *(len(reach.stations) for reach in self.reaches)])
        # A purlin's sag is the resultant of its two beams'. The second ones' rows come last.
        rows = {
            one.item[1]: range(*ends) for one, ends in zip(self.reaches, pairwise(self._starts), strict=True)
        }
        pairs = [
            (one, rows[first]) for name, first in layout.sideways.items() for one in self._of_member(name)
        ]
        self._seconds, self._paired = [pair[0] for pair in pairs], [row for pair in pairs for row in pair[1]]
        self.spans = 1e3 * np.array([reach.span for reach in self.reaches])  # mm

    def deflections(self, solved: Solved) -> Array:
        """Signed, in mm: (station of each reach in turn, sample). Linear in the loads."""
        nodal = np.array([self._frame.freedoms.displacement(node, solved.response) for node in self._nodes])
        moved = self._between(nodal.transpose(1, 0, 2)) + self._left[:, :, None, None] * self._bow(solved)
        moved += self._ahead[:, :, None, None] * self._stretch(solved)
        ux, uy = moved.reshape(2, -1, nodal.shape[-1])
        parts = [np.empty((0, nodal.shape[-1]))]
        for reach in (*self.reaches, *self._seconds):
            (dx, dy), own = reach.direction, reach.stations
            near, far = (np.dot(reach.direction, nodal[self._nodes[node]]) for node in reach.nodes)
            parts.append(dx * ux[own] + dy * uy[own] - near - reach.shares[:, None] * (far - near))
        return 1e3 * np.concatenate(parts)

    def largest(self, deflections: Array) -> Array:
        """Of each reach, along the first axis."""
        sags = np.abs(deflections[: self._starts[-1]])
        sags[self._paired] = np.hypot(sags[self._paired], deflections[self._starts[-1] :])
        return np.maximum.reduceat(sags, self._starts[:-1], axis=0)

    def _between(self, nodal: Array) -> Array:
        """(axis, node, sample) to (axis, segment, station, sample), linearly along each span."""
        near, far = (nodal[:, ends, None] for ends in self._ends)
        return near + (far - near) * self._along[:, :, None]

    def _bow(self, solved: Solved) -> Array:
        """To the left of each span's chord, in m: (segment, station, sample)."""
        x, (_n, v, m, _px, py) = self._x[:, :, None], solved.forces[:, :, None]
        sections = solved.sections
        bending, slide = sections.bending_flexibility[:, None], sections.shear_flexibility[:, None]
        # Against the tangent at the segment's start, and then against that at the span's.
        rise = bending * x**2 * (m / 2 + x * (v / 6 + x * py / 24)) - slide * x * (v + py * x / 2)
        length = x[:, -1:]
        rise += self._before(bending * length * (m + length * (v / 2 + length * py / 6))) * x
        rise += self._before(rise[:, -1:])
        near, far = solved.slips[self._spans, :, 1, None].transpose(1, 0, 2, 3)
        return self._off_chord(rise - near * v[self._firsts], -far * (v + py * length)[self._lasts])

    def _stretch(self, solved: Solved) -> Array:
        """Along each span, beyond what its nodes' movement spreads evenly, in m: a joint slips at its end."""
        x, (n, v, m, px, py) = self._x[:, :, None], solved.forces[:, :, None]
        sections = solved.sections
        axial, bending = sections.axial_flexibility[:, None], sections.bending_flexibility[:, None]
        offset, length = sections.offset_y[:, None], x[:, -1:]
        # The line of the nodes also stretches as an axis that lies beside it bends.
        moment = m + length * (v / 2 + length * py / 6)
        grown = axial * length * (n - px * length / 2) + offset * bending * length * moment
        near, far = solved.slips[self._spans, :, 0, None].transpose(1, 0, 2, 3)
        start = self._before(grown) + near * n[self._firsts]
        return self._off_chord(start + grown * _SHARES[:, None], far * (n - px * length)[self._lasts])

    def _off_chord(self, moved: Array, last_slip: Array) -> Array:
        """From movement against a span's first node to that against the line between its two."""
        return moved - self._along[:, :, None] * (moved[self._lasts, -1:] + last_slip)

    def _before(self, values: Array) -> Array:
        """The sum over the span's earlier segments."""
        sums = np.cumsum(values, axis=0) - values
        return sums - sums[self._firsts]

    def _of_member(self, name: str) -> Iterator[Reach]:
        mesh, project = self._frame.mesh, self._frame.project
        for stretch, group in groupby(mesh.spans_of[name], self._holding.of_span.__getitem__):
            spans = [mesh.spans[index] for index in group]
            (first, last), (is_free_at_first, is_free_at_last) = stretch.nodes, stretch.is_free
            start, end = np.array(project.nodes[first]), np.array(project.nodes[last])
            length, is_overhang = math.dist(start, end), any(stretch.is_free)
            if length < (_SHORTEST_OVERHANG if is_overhang else TOLERANCE):
                continue
            begin, stop = spans[0].segments.start, spans[-1].segments.stop
            stations = np.arange(len(_SHARES) * begin, len(_SHARES) * stop)
            cos, sin = (end - start) / length
            shares = (cos, sin) @ (self._places[:, stations] - start[:, None]) / length
            ends = last if is_free_at_first else first, first if is_free_at_last else last
            title, span = _BETWEEN, length * (1 + is_overhang)
            if name in project.layout.gravity:
                is_purlin = name in project.layout.sideways.values()
                title = N_("about both axes") if is_purlin else N_("square to the slope")
            yield Reach(("members", name), title, (first, last), span, ends, (-sin, cos), stations, shares)

    def _of_frame(self, truss: str) -> list[Reach]:
        """Vertical movement between the outermost supports, or beyond them if they stand above each other."""
        project, idle = self._frame.project, self._holding.idle
        own, item = set(members_in(project, truss)) - idle, ("trusses", truss) if truss else FRAME
        nodes = project.nodes_on(own)
        is_used = [segment.member in own for segment in self._frame.mesh.segments]
        stations = np.flatnonzero(np.repeat(is_used, len(_SHARES)))
        x = self._places[0, stations]
        bearing = (
            node
            for node in self._nodes
            if node in nodes and holds_across(project.supports.get(node), (1.0, 0.0))
        )
        if not (supported := sorted(bearing, key=project.nodes.__getitem__)):
            return []
        left, right = supported[0], supported[-1]
        low, high = project.nodes[left][0], project.nodes[right][0]
        reach = float(np.abs(x - low).max())
        if len(own) == 1 or reach < _SHORTEST_OVERHANG:
            return []
        if high - low < _SHORTEST_OVERHANG:
            root = left, left
            return [Reach(item, N_("beyond {first}"), root, 2 * reach, root, (0, 1), stations, 0 * x)]
        inside = np.flatnonzero((x > low - TOLERANCE) & (x < high + TOLERANCE))
        shares, ends = (x[inside] - low) / (high - low), (left, right)
        return [Reach(item, _BETWEEN, ends, high - low, ends, (0, 1), stations[inside], shares)]


class Serviceability:
    """Deflections under the characteristic combinations: at once, and with creep."""

    def __init__(self, loader: Loader, factors: Factors, combiner: Combiner) -> None:
        self._loader, self._gauge, self._project = loader, Gauge(loader.frame), loader.frame.project
        self._kdef = kdef_of(self._project)
        cases = {"instantaneous": combiner.characteristic(), "final": combiner.characteristic(self._kdef)}
        if self._project.design.deflection.lasting:
            cases["lasting"] = combiner.lasting(self._kdef)
        self._loads = {limit: loader.loads(combinations, factors) for limit, combinations in cases.items()}

    def checks(self, year: int) -> Iterator[Check]:
        for limit, (combinations, loads) in self._loads.items() if self._gauge.reaches else ():
            slip = 1.0 if limit == "instantaneous" else joint_creep(self._kdef)
            largest = self._largest(loads, year, slip, self._is_relative(limit))
            for reach, row in zip(self._gauge.reaches, largest, strict=True):
                yield self._written(reach, limit, float(row.max()), combinations[row.argmax()])

    def _is_relative(self, limit: str) -> bool:
        return limit == "instantaneous" and self._project.design.deflection.variable_only

    def _largest(self, loads: Array, year: int, slip: float, is_relative: bool) -> Array:
        """(reach, combination). Without contact each load is solved once, for all its combinations.

        `is_relative`: to the first combination, which has the permanent loads alone.
        """
        gauge, loader = self._gauge, self._loader
        if not loader.frame.is_linear or loads.shape[1] <= len(loads):
            blocks = (gauge.deflections(solved) for _block, solved in loader.at_means(loads, year, slip))
        else:
            units, step = loader.of_units(gauge.deflections, year, slip), loader.block
            blocks = (units @ loads[:, at : at + step] for at in range(0, loads.shape[1], step))
        first = next(blocks)
        origin = first[:, :1] if is_relative else 0.0
        return np.hstack([gauge.largest(block - origin) for block in chain([first], blocks)])

    def _written(self, reach: Reach, limit: str, sag: float, combination: Combination) -> Check:
        ratio, span = getattr(self._project.design.deflection, limit), 1e3 * reach.span
        (title, symbol), is_cantilever = _LIMITS[limit], reach.nodes[0] == reach.nodes[1]
        steps = [Step("L", span, "mm", _("twice the cantilever") if is_cantilever else _("the span"))]
        if limit != "instantaneous":
            others = "1 + ψ2·kdef, ψ0 + ψ2·kdef" if limit == "final" else "ψ2·(1 + kdef)"
            steps.append(Step("kdef", self._kdef, "", _("in the factors: 1 + kdef, ") + others))
        origin = _("at mean stiffness, against the movement of what holds it")
        if self._is_relative(limit):
            origin += _(", less that under the permanent loads alone")
        steps.append(Step(symbol, sag, "mm", origin))
        return Check(
            item=reach.item,
            title=_(title, where=reach.worded(_(reach.title))),
            clause="EN 1995-1-1 2.2.3, 7.2",
            formula=f"{symbol}/(L/{ratio:g}) ≤ 1",
            numbers=f"{four_digits(sag)}/({four_digits(span)}/{ratio:g})",
            utilisation=sag * ratio / span,
            combination=combination,
            steps=tuple(steps),
        )
