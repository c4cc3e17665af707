"""A project's frame as a DXF drawing."""

import io
import math
from itertools import pairwise
from typing import Any

import ezdxf
import numpy as np
from ezdxf import units as dxf_units
from ezdxf import zoom

from solver.errors import InputError
from solver.language import _
from solver.project.dxf.options import METRES
from solver.project.each_truss import purlin_supports, truss_project
from solver.project.geometry import STRETCHES
from solver.project.model import Point, Project
from solver.project.reading import FilePath
from solver.project.timbers import Timber, timber_of
from solver.project.writing import write_file

CENTRE_LINES, PLAN = "KINGPOST-MEMBERS", "KINGPOST-PLAN"
OUTLINES, SUPPORTS, DECAY, NAMES = (f"KINGPOST-{name}" for name in ("OUTLINES", "SUPPORTS", "DECAY", "NAMES"))
EXPORT_UNITS = {unit: getattr(dxf_units, unit.upper()) for unit in ("mm", "cm", "m", "in", "ft")}

_COLOURS = {CENTRE_LINES: 5, OUTLINES: 7, SUPPORTS: 8, DECAY: 6, NAMES: 7}
_TEXT_SHARE = 0.012  # of the truss's size


def export_dxf(project: Project, path: FilePath, units: str = "mm") -> None:
    """Writes centre lines, outlines, supports, decay zones and names, each on a layer of its own.

    `units` are the drawing's: mm, cm, m, in or ft. A whole roof has one drawing for each kind of truss, side
    by side, and its plan below them.
    """
    if not project.members:
        raise InputError(_("the project has no members to export: draw the truss first"))
    if units not in EXPORT_UNITS:
        message = _("'{units}' is not a unit of the export: choose among {choices}")
        raise InputError(message.format(units=units, choices=", ".join(EXPORT_UNITS)))
    document = ezdxf.new("R2010", units=EXPORT_UNITS[units])
    for layer, colour in _COLOURS.items():
        document.layers.add(layer, color=colour)
    space, scale = document.modelspace(), 1 / METRES[units]
    if project.trusses:
        document.layers.add(PLAN, color=7)
        _draw_roof(project, space, scale)
    else:
        _Sheet(project, space, scale).draw()
    zoom.extents(document.modelspace(), factor=1.1)
    text = io.StringIO()
    document.write(text)
    write_file(path, text.getvalue().encode("utf-8", errors="replace"))


def _draw_roof(project: Project, space: Any, scale: float) -> None:
    places = purlin_supports(project)
    groups: list[tuple[Project, list[str]]] = []
    for name in (name for name, _at in places if name):
        own = truss_project(project, name).model_copy(update={"roof": None, "actions": {}})
        names = next((names for like, names in groups if like == own), [])
        groups += [] if names else [(own, names)]
        names.append(name)
    points = np.array([point for own, _names in groups for point in own.nodes.values()])
    (left, bottom), right, gap = points.min(axis=0), points[:, 0].max(), 0.2 * np.ptp(points, axis=0).max()
    for count, (own, names) in enumerate(groups):
        sheet = _Sheet(own, space, scale, count * (right - left + gap))
        sheet.draw()
        sheet.text(", ".join(names), (left, bottom - gap / 2), 0.0, NAMES)
    sheet, (start, end) = _Sheet(project, space, scale), (places[0][1], places[-1][1])

    def line(name: str, *ends: Point) -> None:
        """From places along the ridge and across it. The ridge runs to the right."""
        near, far = ((left + along - start, bottom - 1.5 * gap + left - across) for along, across in ends)
        sheet.line(near, far, PLAN)
        sheet.text(name, (far[0] + gap / 20, far[1]), 0.0, PLAN)

    for bearer, at in places:
        line(bearer or "gable", (at, left), (at, right))
    for name, purlin in project.purlins.items():
        line(name, (start, project.nodes[purlin.node][0]), (end, project.nodes[purlin.node][0]))


class _Sheet:
    """`shift` moves it to the right, in m."""

    def __init__(self, project: Project, space: Any, scale: float, shift: float = 0.0) -> None:
        self._project, self._space, self._scale, self._shift = project, space, scale, shift
        self._letter = _TEXT_SHARE * float(np.ptp(list(project.nodes.values()), axis=0).max())

    def draw(self) -> None:
        project = self._project
        timbers = {
            name: timber_of(project, name, 0.0 if member.section else self._letter)
            for name, member in project.members.items()
        }
        for name, timber in timbers.items():
            for near, far in pairwise(timber.points):
                self.line(near, far, CENTRE_LINES)
            if project.members[name].section:
                self._polygon(timber.band(0.0, timber.length), OUTLINES)
            self._label(name, timber, 0.4 * timber.length, 1, NAMES)
        for name, stretch in (one for key in STRETCHES for one in getattr(project, key).items()):
            self._polygon(timbers[stretch.member].band(*project.extent(stretch)), DECAY)
            self._label(name, timbers[stretch.member], stretch.begin, -1, DECAY)
        for node in project.supports:
            (x, y), side = project.nodes[node], 1.5 * self._letter
            self._polygon([(x, y), (x - side, y - 2 * side), (x + side, y - 2 * side)], SUPPORTS)
        for node, (x, y) in project.nodes.items():
            self.text(node, (x + self._letter / 2, y + self._letter / 2), 0.0, NAMES)

    def line(self, near: Point, far: Point, layer: str) -> None:
        self._space.add_line(self._scaled(near), self._scaled(far), dxfattribs={"layer": layer})

    def _label(self, text: str, timber: Timber, position: float, side: int, layer: str) -> None:
        """Along the member and never upside down; above it for a `side` of 1, below for -1."""
        dx, dy = timber.direction(position)
        upright = 1 if dx >= 0 else -1
        offset = side * (timber.half_at(position) + self._letter) - self._letter / 2
        angle = math.degrees(math.atan2(dy * upright, dx * upright))
        self.text(text, timber.at(position, offset * upright), angle, layer)

    def _polygon(self, corners: list[Point], layer: str) -> None:
        self._space.add_lwpolyline(map(self._scaled, corners), close=True, dxfattribs={"layer": layer})

    def text(self, text: str, at: Point, angle: float, layer: str) -> None:
        # In a TEXT, %% and ^ begin control codes.
        plain = " ".join(text.split()).replace("%%", "%%%%%%").replace("^", "^ ")
        attributes = {"layer": layer, "insert": self._scaled(at)}
        self._space.add_text(plain, height=self._letter * self._scale, rotation=angle, dxfattribs=attributes)

    def _scaled(self, point: Point) -> Point:
        return (point[0] + self._shift) * self._scale, point[1] * self._scale
