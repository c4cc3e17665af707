"""A project made ready for the kernel: built once, then evaluated for any samples and load cases."""

import copy
import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial
from itertools import accumulate

import numpy as np

from solver.errors import Item, NoResultError
from solver.language import _
from solver.probability.distributions import Array
from solver.project.actions import Action, LineLoad
from solver.project.file import load_project
from solver.project.model import Project
from solver.project.quantity import distribution_of
from solver.resources import RESOURCES
from solver.structure import bowing, sections
from solver.structure.combinations import acting_in
from solver.structure.freedoms import Freedoms
from solver.structure.inputs import TINY, Inputs, Variable
from solver.structure.joints.attach import attach_joints
from solver.structure.kernel import tables as t
from solver.structure.loading import GRAVITY, load_pattern
from solver.structure.mesh import Mesh
from solver.structure.model import Case, Failures, Schedule
from solver.structure.modes import ALL_MODES, GOES_SLACK, JOINT, MECHANISM, MEMBER_MODES, SLIDES, Mode, Place
from solver.structure.packing import Packer, matrix_size
from solver.structure.problems import require_complete
from solver.structure.response import ResponseRows
from solver.structure.solution import Sections, Segments, Solved
from solver.structure.stability import require_stable
from solver.structure.timber import add_member
from solver.structure.whole_roof.unfolding import unfolded

BEFORE_ANY_DECAY = -1e6  # a year


class Frame:
    """A truss or a whole roof as a `StructuralModel`, which describes the methods that they share.

    Frames that are given the same `inputs` draw the same numbers. Without `leans`, a second-order analysis
    adds no inclination. A whole roof's `project` is the unfolded one.
    """

    def __init__(self, project: Project, inputs: Inputs | None = None, leans: bool = True) -> None:
        require_complete(project := unfolded(project))
        self.project, self.inputs, self._leans = project, inputs or Inputs(), leans
        self.mesh = Mesh(project)
        self.freedoms = Freedoms(self.mesh)
        require_stable(self.freedoms)
        self.rows = ResponseRows(self.freedoms)
        self.member_rows = {name: add_member(self.inputs, project, name) for name in project.members}
        self._add_weights()
        self.action_rows = {
            name: self.inputs.add(Variable(("actions", name), "value", "", distribution_of(action.value)))
            for name, action in self.mesh.actions.items()
        }
        self.patterns = [
            (name, key) for name, action in self.mesh.actions.items() for key in action.alternatives()
        ]
        self.fittings = attach_joints(self.rows, self.inputs)
        limits = self.fittings.limits
        self._limit_rows = np.array([limit.rows for limit in limits], dtype=np.int64).reshape(-1, 4)
        self._ageings: dict[Callable[[Array, Array], dict[int, Array]], list[int]] = {}  # and their limits
        for index, limit in enumerate(limits):
            if limit.ageing:
                self._ageings.setdefault(limit.ageing, []).append(index)
        self._dynamic = 1.0
        self.tables = self._packed()
        self.segments = Segments(self.tables)
        self.places = self._places()
        self.number_modes(list(dict.fromkeys(place.mode for place in self.places)))

    def with_tables(self, tables: t.Tables, dynamic: float) -> "Frame":
        """For `removal`: the same places and variables. All load effects count `dynamic` times."""
        frame = copy.copy(self)
        frame.tables, frame._dynamic, frame.segments = tables, dynamic, Segments(tables)
        kept = [place for place in self.places if place.kind not in (GOES_SLACK, SLIDES)]
        frame.places = kept + frame._gaps()
        return frame

    def number_modes(self, modes: list[Mode]) -> None:
        """Counts failures by this list, which the frames of one roof share."""
        number = {mode: index for index, mode in enumerate(modes)}
        of_places = np.array([number[place.mode] for place in self.places], dtype=np.int64)
        self.modes, self.tables = modes, self.tables._replace(modes=of_places)

    @property
    def actions(self) -> dict[str, Action]:
        return self.mesh.actions

    @property
    def is_linear(self) -> bool:
        return not (self.tables.has_contact or len(self.tables.chords))

    @property
    def weight_rows(self) -> list[int]:
        """What acts for ever with the frame's own weight: each member's, and misfits and settlements."""
        weights = [rows["weight"] for rows in self.member_rows.values()]
        return [*weights, self.tables.imposed] if self._is_strained else weights

    @property
    def size(self) -> int:
        solutions = 2 if len(self.tables.chords) else 1
        return len(self.mesh.segments) * solutions + len(self.fittings.limits) // 3

    @property
    def ages(self) -> bool:
        return bool(self.project.decay) or any(limit.ageing for limit in self.fittings.limits)

    @cached_property
    def ages_from(self) -> float:
        project, joints = self.project, (limit.ages_from for limit in self.fittings.limits)
        return min([*map(project.start_of, project.decay.values()), *joints], default=math.inf)

    def parts_of(self, mode: Mode) -> tuple[Item, ...]:
        place = self._place_of.get(mode)
        if place is None:  # a mode of another frame of the same roof
            return (mode.item,) * all(one.by_strength for one in ALL_MODES if one.wording == mode.name)
        members = (("members", name) for name in place.members)
        return tuple(dict.fromkeys((mode.item, *members))) if place.kind.by_strength else ()

    def neighbours(self, place: Place) -> tuple[str, ...]:
        if place.segment is None:
            return ()
        nodes = self.mesh.spans[self.mesh.segments[place.segment].span].nodes
        return tuple({name for node in nodes for name in self.mesh.members_at(node)})

    @cached_property
    def _place_of(self) -> dict[Mode, Place]:
        return {place.mode: place for place in self.places}

    def case_at_means(
        self,
        year: float,
        output: int = 0,
        arrangements: dict[str, str] | None = None,
        acting: float | None = None,
    ) -> Case:
        """All actions of a year together, each in the arrangement named for it, or else in its first.

        `year` dates the decay, and the actions too unless `acting` gives another year for them.
        """
        factors = {
            (name, (arrangements or {}).get(name, next(iter(action.alternatives())))): self.action_rows[name]
            for name, action in acting_in(self.mesh.actions, year if acting is None else acting).items()
        }
        return Case(output, year, self.project.analysis.kmod or 1.0, factors)

    def schedule(self, cases: Sequence[Case]) -> Schedule:
        years, states = np.unique([float(case.year) for case in cases], return_inverse=True)
        rows = [
            (case.output, state, case.strength, case.year, case.kmod)
            for case, state in zip(cases, states, strict=True)
        ]
        factors = [[case.factors.get(pattern, t.ZERO_ROW) for pattern in self.patterns] for case in cases]
        outputs = 1 + max(case.output for case in cases)
        return Schedule(np.array(rows, dtype=t.CASE), np.array(factors, dtype=np.int64), years, outputs)

    def utilisations(
        self, values: Array, schedule: Schedule, years: Array | None = None, by_mode: bool = False
    ) -> Array:
        if years is not None:
            values[t.YEARS_ROW] = years
        out = self.evaluate(values, schedule, columns=by_mode)
        values[t.YEARS_ROW] = 0
        if not by_mode:
            return out.worst
        worst = np.zeros((schedule.outputs, len(self.modes), values.shape[1]))
        order = np.argsort(self.tables.modes, kind="stable")
        modes = self.tables.modes[order]
        ranks = np.arange(len(modes)) - np.searchsorted(modes, modes)
        for rank in range(ranks.max() + 1):  # each mode's first column, then each one's second, and so on
            own = ranks == rank
            worst[:, modes[own]] = np.maximum(worst[:, modes[own]], out.columns[:, order[own]])
        return worst

    def by_place(self, values: Array, schedule: Schedule) -> Array:
        return self.evaluate(values, schedule, columns=True).columns

    def failures(self, values: Array, schedule: Schedule) -> Failures:
        return Failures(*self.evaluate(values, schedule, failures=True)[:3])

    def solve(self, values: Array, cases: Sequence[Case]) -> list[Solved]:
        """Forces, sections and utilisations for each output. `values` are (row, sample)."""
        out = self.evaluate(values, self.schedule(cases), columns=True, details=True)
        shape = len(self.mesh.segments), t.SECTION_ROWS, -1
        slips = values[self.tables.spans["springs"][: len(self.mesh.spans)]]
        common, imposed = (self.rows, self.fittings.offsets, self.segments), values[self.tables.imposed]
        return [
            Solved(*common, response, Sections(*rows.reshape(shape).transpose(1, 0, 2)), used, slips, imposed)
            for response, rows, used in zip(out.response, out.sections, out.columns, strict=True)
        ]

    def evaluate(
        self,
        values: Array,
        schedule: Schedule,
        failures: bool = False,
        columns: bool = False,
        details: bool = False,
    ) -> t.Outputs:
        """The kernel's own outputs. Always gives `worst`; the flags ask for the other outputs."""
        from solver.structure.kernel.fused import evaluate  # loads numba

        samples = values.shape[1]
        last_row = max(schedule.factors.max(initial=0), schedule.cases["strength"].max())
        if last_row >= len(values) or len(values) < self._rows_needed:
            raise IndexError("the values lack rows that this frame or schedule reads")
        if self._dynamic != 1:
            # The model uncertainty divides every load effect, on timber and steel alike.
            values = values.copy()
            values[self.tables.model_uncertainty] /= self._dynamic
        values, limit_rows = self._with_limits(values, schedule.years)
        blocks, count = -(-samples // t.LANES), schedule.outputs
        width, section_rows = blocks * t.LANES, len(self.mesh.segments) * t.SECTION_ROWS
        out = t.Outputs(
            worst=t.aligned(count, width),
            governing=t.aligned(count * failures, width),
            failures=np.zeros((blocks * failures, count, len(self.modes)), dtype=np.uint8),
            columns=t.aligned(count, len(self.places) * columns, width),
            response=t.aligned(count, self.rows.count * details, width),
            sections=t.aligned(count, section_rows * details, width),
        )
        loading = t.Cases(schedule.cases, schedule.factors, limit_rows)
        work = self._workspace(len(values))
        evaluate(self.tables, loading, np.ascontiguousarray(values, dtype=float), work, out)
        if np.isnan(out.worst).any():
            message = _("the frame could not be solved for some samples: look for an extreme CoV or value")
            raise NoResultError(message)
        cut = {name: array[..., :samples] for name, array in out._asdict().items() if name != "failures"}
        return out._replace(**cut)

    def _workspace(self, value_rows: int) -> t.Work:
        tables, entries = self.tables, matrix_size(self.tables.freedoms) + 1
        sizes = {
            "values": value_rows,
            "sections": len(tables.segments) * t.SECTION_ROWS,
            "windows": len(tables.windows),
            "spans": len(tables.spans) * t.SPAN_ROWS,
            "steady_matrix": entries,
            "matrix": entries,
            "pivots": len(tables.freedoms),
            "own_weight": self.rows.count,
            "response": self.rows.count,
            "columns": len(self.places),
            "spare_forces": t.FORCE_ROWS,
            "bows": len(tables.chords) * t.BOW_ROWS,
        }
        for name in ("spans", "matrix", "pivots", "response"):
            sizes[f"second_{name}"] = sizes[name] if len(tables.chords) else 0
        memory, ends = t.aligned(sum(sizes.values()), t.LANES), accumulate(sizes.values())
        parts = {name: memory[end - sizes[name] : end] for name, end in zip(sizes, ends, strict=True)}
        return t.Work(**parts)

    def _with_limits(self, values: Array, years: Array) -> tuple[Array, t.Table]:
        """Appends the capacities that change with time, a row for each year."""
        rows, blocks = np.repeat(self._limit_rows[None], len(years), axis=0), [values]
        first_row: dict[int, t.Table] = {}  # by the array's identity, since equal capacities share one
        for ageing, limits in self._ageings.items():
            for position, by_year in ageing(values, years).items():
                if id(by_year) not in first_row:
                    first = len(values) + (len(blocks) - 1) * len(years)
                    first_row[id(by_year)] = first + np.arange(len(years))
                    blocks.append(by_year)
                rows[:, limits, position] = first_row[id(by_year)][:, None]
        return np.concatenate(blocks) if len(blocks) > 1 else values, rows

    def _add_weights(self) -> None:
        project = self.project
        width, depth, density = (
            np.array([rows[key] for rows in self.member_rows.values()])
            for key in ("width", "depth", "density")
        )
        used = (project.sections[member.section or ""] for member in project.members.values())
        fill = np.array([(sections.ELLIPSE if one.is_round else sections.RECTANGLE)[:1] for one in used])
        scale = fill * (GRAVITY * 1e-9 * project.analysis.self_weight)  # mm² × kg/m³ to kN/m
        weights = self.inputs.derive(
            len(width), lambda values: scale * values[width] * values[depth] * values[density]
        )
        for rows, weight in zip(self.member_rows.values(), weights, strict=True):
            rows["weight"] = weight

    def _own_weight(self, member: str) -> list[LineLoad]:
        """For each kN/m of its section's weight."""
        line = partial(LineLoad.model_construct, member=member)
        if not self.project.members[member].stations:
            return [line(q=self.project.layout.gravity.get(member, 1.0))]
        own = (self.mesh.segments[at] for at in self.mesh.segments_of[member])
        return [line(q=math.prod(one.profile.size), begin=one.begin, end=one.end) for one in own]

    def _places(self) -> list[Place]:
        """In the order of the kernel's columns."""
        places = [Place(Mode(("frame", ""), MECHANISM.wording), MECHANISM)]
        for at, segment in enumerate(self.mesh.segments):
            timber = self.project.layout.sideways.get(segment.member, segment.member)
            where = (timber,), segment.span, at, segment.zones, bool(self.segments.is_steel[at])
            item = "members", timber
            places += [Place(Mode(item, kind.wording), kind, *where) for kind in MEMBER_MODES]
        for limit in self.fittings.limits:
            mode = Mode(limit.item, limit.mode)
            places.append(Place(mode, JOINT, limit.members, limit.breaks, is_steel=limit.is_steel))
        return places + self._gaps()

    def _gaps(self) -> list[Place]:
        """Of the spans that carry one way only, and then of the sliding bearings' links."""
        spans, places = self.tables.spans, []
        for at, span in enumerate(self.mesh.spans):
            if self.project.members[span.member].carries != "both":
                mode = Mode(("members", span.member), GOES_SLACK.wording)
                is_needed = bool(spans["one_way"][at] and spans["essential"][at])
                places.append(Place(mode, GOES_SLACK, (span.member,), can_fail=is_needed))
        links = len(spans) - len(self.mesh.spans)
        return places + [Place(Mode(("frame", ""), SLIDES.wording), SLIDES)] * links

    def _packed(self) -> t.Tables:
        project, packer = self.project, Packer(self.rows, self.inputs, self.fittings)
        own_weights = map(self._own_weight, project.members)
        of_actions = [self.mesh.actions[name].alternatives()[key] for name, key in self.patterns]
        loads = packer.bounds(load_pattern(self.rows, loads) for loads in (*own_weights, *of_actions))
        segments, fronts, windows = packer.segments()
        profiles, slots = packer.profiles()
        skyline, first_limit = packer.skyline(), 1 + len(segments) * t.CHECKS
        spans = packer.spans(skyline, first_limit + len(self.fittings.limits))
        self._is_strained, is_second = bool(spans["is_imposed"].any()), project.analysis.second_order
        law = distribution_of(project.analysis.model_uncertainty)
        tables = t.Tables(
            members=packer.members(self.member_rows),
            fronts=fronts,
            segments=segments,
            windows=windows,
            spans=spans,
            profiles=profiles,
            slots=slots,
            bows=bowing.bow_table(self.mesh) if is_second else np.empty(0, t.BOW),
            chords=bowing.chord_table(self.rows) if is_second else np.empty(0, t.CHORD),
            imposed=self.inputs.constant(1.0) if self._is_strained else t.ZERO_ROW,
            lean=bowing.lean(self.mesh) if is_second and self._leans else 0.0,
            freedoms=skyline,
            limits=packer.limits(first_limit),
            terms=packer.terms(),
            loads=np.array(loads, dtype=np.int64),
            modes=np.empty(0, dtype=np.int64),
            model_uncertainty=self.inputs.add(Variable(("analysis", ""), "model uncertainty", "", law, TINY)),
            eccentricity=float(project.analysis.eccentricity),
            has_contact=bool(spans["one_way"].any()),
        )
        self._rows_needed = len(self.inputs.variables)
        return tables


@cache
def warm_up() -> None:
    """Loads the compiled kernel, or compiles it if this is its first use."""
    frame = Frame(load_project(RESOURCES / "examples" / "king-post.kingpost"))
    frame.solve(frame.inputs.at_means(), [frame.case_at_means(0)])
