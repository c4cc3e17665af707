"""A mesh and its variables, packed into the kernel's tables."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from solver.errors import InputError
from solver.language import _
from solver.project.frame import SpringEnd
from solver.project.geometry import top_is_left
from solver.structure import checks, friction, sections
from solver.structure.bowing import buckling_curve
from solver.structure.buckling import Window, buckling_windows
from solver.structure.decay import Loss, stop_of
from solver.structure.fittings import Fittings
from solver.structure.inputs import Inputs
from solver.structure.kernel import tables as t
from solver.structure.profile import PLAIN
from solver.structure.response import Linear, ResponseRows
from solver.structure.stability import free_motion
from solver.structure.timber import add_zone

MOST_MATRIX_ENTRIES = 500_000

_E_OVER_G = {"solid": 16.0, "glulam": 16.0, "steel": 2.6}
_FORBIDDEN_SIGN = {"both": 0.0, "compression": 1.0, "tension": -1.0}
_SIDEWAYS = (2, 3, 0, 1, 5, 4)  # each position in `Loss`, with the front for a top


class Packer:
    """Collects the terms that the tables point into, so it is used once, for one frame."""

    def __init__(self, rows: ResponseRows, inputs: Inputs, fittings: Fittings) -> None:
        self._mesh, self._freedoms, self._project = rows.mesh, rows.freedoms, rows.mesh.project
        self._inputs, self._fittings = inputs, fittings
        self._terms: list[tuple[int, float]] = []
        profiles = dict.fromkeys([PLAIN, *(segment.profile for segment in self._mesh.segments)])
        self._profiles = {profile: number for number, profile in enumerate(profiles)}

    def terms(self) -> t.Table:
        return np.array(self._terms, dtype=t.TERM)

    def bounds(self, runs: Iterable[Linear]) -> list[int]:
        """Appends runs of terms, and returns where each begins and the last ends."""
        bounds = [len(self._terms)]
        for run in runs:
            self._terms += run.items()
            bounds.append(len(self._terms))
        return bounds

    def members(self, member_rows: dict[str, dict[str, int]]) -> t.Table:
        entries, project = [], self._project
        for name, member in project.members.items():
            kind = project.materials[member.material or ""].product
            is_round = project.sections[member.section or ""].is_round
            is_sawn = kind != "steel" and not is_round
            shear_form = (10 / 9 if is_round else 6 / 5) * project.analysis.shear_deformation
            curves = buckling_curve(project, name), checks.BUCKLING_CURVES[kind]
            straightness, plateau = zip(*curves, strict=True)
            entry = dict(
                member_rows[name],
                is_steel=kind == "steel",
                is_rectangular=not is_round,
                km=checks.KM_RECTANGLE if is_sawn else 1.0,
                straightness=straightness,
                plateau=plateau,
                shear_compliance=shear_form * _E_OVER_G[kind],
                top_side=1.0 if top_is_left(project, name) else -1.0,
                shape=sections.ELLIPSE if is_round else sections.RECTANGLE,
            )
            entries.append(entry)
        return _table(t.MEMBER, entries)

    def profiles(self) -> tuple[t.Table, t.Table]:
        """The segments' profiles, and their slots."""
        entries: list[dict[str, Any]] = []
        slots: list[tuple[float, ...]] = []
        for profile in self._profiles:
            own = {name: getattr(profile, name) for name in t.PROFILE.names or ()}
            entries.append(own | {"slots": (len(slots), len(slots) + len(profile.slots))})
            slots += profile.slots
        return _table(t.PROFILE, entries), np.array(slots, dtype=t.SLOT)

    def segments(self) -> tuple[t.Table, t.Table, t.Table]:
        """The segments, their decay fronts and their buckling windows."""
        mesh, number = self._mesh, {name: index for index, name in enumerate(self._project.members)}
        zones = {name: self._fronts(name) for name in self._project.decay}
        windows, window_of = self._windows()
        fronts: list[dict[str, Any]] = []
        entries, turned = [], self._project.layout.sideways
        sideways = {
            first: second
            for name, timber in turned.items()
            for first, second in zip(mesh.segments_of[timber], mesh.segments_of[name], strict=True)
        }
        for index, segment in enumerate(mesh.segments):
            span, first = mesh.spans[segment.span], len(fronts)
            for front in (front for zone in segment.zones for front in zones[zone]):
                fronts.append(front | {"loss": _SIDEWAYS[front["loss"]]} if span.member in turned else front)
            near, far = (segment.begin - span.begin) / span.length, (segment.end - span.begin) / span.length
            middle, square = (near + far) / 2, (near * near + near * far + far * far) / 3
            # The thinner end counts more.
            skew = segment.profile.softening * segment.length * (far - near) / 12
            mean, square = middle + skew, square + 2 * middle * skew
            offsets = [self._fittings.offsets.get((segment.span, side), 0.0) for side in (0, 1)]
            entries.append(
                {
                    "member": number[segment.member],
                    "presence": t.ZERO_ROW if span.member in self._project.layout.unchecked else t.ONE_ROW,
                    "ages": bool(segment.zones),
                    "profile": self._profiles[segment.profile],
                    "sideways": sideways.get(index, 0),
                    "strength_ages": bool(segment.zones) or any(windows["ages"][window_of[index]]),
                    "begin": segment.begin - span.begin,
                    "length": segment.length,
                    "offset": offsets[0] + middle * (offsets[1] - offsets[0]),
                    "tilt": (offsets[1] - offsets[0]) / span.length,
                    "fronts": (first, len(fronts)),
                    "windows": window_of[index],
                    "integrals": segment.length
                    * np.array([1 - mean, mean, 1 - 2 * mean + square, mean - square, square]),
                }
            )
        return _table(t.SEGMENT, entries), _table(t.FRONT, fronts), windows

    def skyline(self) -> t.Table:
        freedoms = self._freedoms
        first = np.arange(freedoms.count + 1)
        np.minimum.at(first, freedoms.of_span, freedoms.of_span.min(axis=1, keepdims=True))
        table = np.zeros(freedoms.count, t.FREEDOM)
        table["first"], table["partner"], table["spring"] = first[:-1], freedoms.partners, freedoms.springs
        table["spring"][[at for node in freedoms.friction for at in freedoms.of_node[node]]] = 0.0
        diagonal = np.arange(freedoms.count)
        table["origin"] = np.cumsum(diagonal - table["first"] + 1) - 1 - diagonal
        if matrix_size(table) > MOST_MATRIX_ENTRIES:
            message = _("the frame is far too densely connected for a roof truss: assess one truss at a time")
            raise InputError(message)
        return table

    def spans(self, skyline: t.Table, first_column: int) -> t.Table:
        """Each span that carries one way only takes a column of utilisation, from `first_column` on."""
        entries, freedoms = [], self._freedoms
        links = friction.links(freedoms)
        of_links = (freedoms.of_node[one.node] + [freedoms.count] * 4 for one in links)
        of_span = np.vstack([freedoms.of_span, *of_links])
        below, beside = (of_span[:, index] for index in np.tril_indices(6))
        high, low = np.maximum(below, beside), np.minimum(below, beside)
        origins = np.append(skyline["origin"], 0)
        slots = np.where(high < freedoms.count, origins[high] + low, matrix_size(skyline))
        for index, span in enumerate(self._mesh.spans):
            one_way = _FORBIDDEN_SIGN[self._project.members[span.member].carries]
            springs = [self._springs(index, side) for side in (0, 1)]
            imposed = -freedoms.strain[index] @ freedoms.settled[index]
            if misfit := self._project.members[span.member].misfit:
                imposed[0] += 1e-3 * misfit * span.length / self._project.length(span.member)
            entries.append(
                {
                    "presence": t.ONE_ROW,
                    "changes": bool(one_way) or any(self._mesh.segments[at].zones for at in span.segments),
                    "has_springs": any(map(any, springs)),
                    "column": first_column,
                    "essential": bool(one_way) and free_motion(freedoms, {index}) is not None,
                    "length": span.length,
                    "one_way": one_way,
                    "segments": (span.segments.start, span.segments.stop),
                    "holds": (not span.is_pinned(0), not span.is_pinned(1)),
                    "springs": springs,
                    "freedoms": freedoms.of_span[index],
                    "slots": slots[index],
                    "strain": freedoms.strain[index],
                    "is_imposed": imposed.any(),
                    "imposed": imposed,
                }
            )
            first_column += bool(one_way)
        own = np.zeros(len(links), t.SPAN)
        if links:  # spans without segments, whose only flexibility is a spring's
            own["presence"], own["changes"], own["has_springs"], own["one_way"] = t.ONE_ROW, 1, 1, 1.0
            own["column"], own["segments"] = first_column + np.arange(len(links)), len(self._mesh.segments)
            own["length"] = [10 * one.widest_gap for one in links]  # the kernel lets it open by a tenth
            own["springs"][:, 0, 0] = self._inputs.constant(friction.FLEXIBILITY)
            own["springs"][:, :, 2] = t.ONE_ROW
            own["freedoms"], own["slots"] = of_span[len(entries) :], slots[len(entries) :]
            own["strain"][:, 0, :2] = [one.direction for one in links]
        return np.concatenate([_table(t.SPAN, entries), own])

    def limits(self, first_column: int) -> t.Table:
        entries = [
            {
                "column": column,
                "is_steel": limit.is_steel,
                "presence": t.ONE_ROW,
                "probes": self.bounds((*limit.forces, limit.ceiling)),
            }
            for column, limit in enumerate(self._fittings.limits, first_column)
        ]
        return _table(t.LIMIT, entries)

    def _springs(self, span: int, side: int) -> tuple[int, int, int]:
        """A stiffness typed for the member's end replaces its joint's own."""
        along, across, turning = self._fittings.springs.get((span, side), (t.ZERO_ROW,) * 3)
        end = self._mesh.spans[span].ends[side]
        if isinstance(end, SpringEnd) and end.rotation:
            turning = self._inputs.constant(1 / end.rotation)
        return along, across, turning

    def _fronts(self, name: str) -> list[dict[str, Any]]:
        zone = self._project.decay[name]
        years = {"start": self._project.start_of(zone), "stop": stop_of(zone)}
        position = Loss._fields.index
        return [
            dict(years, loss=position(front.name), found=found, rate=rate, lag=lag, walls=front.walls)
            for front, (found, rate, lag) in add_zone(self._inputs, self._project, name)
        ]

    def _windows(self) -> tuple[t.Table, t.Table]:
        known: dict[tuple[int, Window], int] = {}
        window_of = np.zeros((len(self._mesh.segments), 2), dtype=int)
        for name, member in self._project.members.items():
            for axis, given in enumerate((member.buckling.in_plane, member.buckling.out_of_plane)):
                own = buckling_windows(self._mesh, name, given)
                numbers = [known.setdefault((axis, one), len(known)) for one in own]
                window_of[self._mesh.segments_of[name], axis] = numbers
        entries = [
            {
                "axis": axis,
                "ages": any(self._mesh.segments[segment].zones for segment, _weight in window.weights),
                "length": window.length,
                "terms": self.bounds([dict(window.weights)]),
            }
            for axis, window in known
        ]
        return _table(t.WINDOW, entries), window_of


def matrix_size(skyline: t.Table) -> int:
    """The entries under the skyline; one more takes what falls on fixed freedoms."""
    return int(skyline["origin"][-1]) + len(skyline) if len(skyline) else 0


def _table(record: np.dtype[Any], entries: list[dict[str, Any]]) -> t.Table:
    return np.array([tuple(entry[name] for name in record.names or ()) for entry in entries], dtype=record)
