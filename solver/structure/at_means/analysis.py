"""The frame at mean values: displacements, reactions, and forces and utilisation along its members."""

import math
from collections.abc import Iterator

import numpy as np

from solver.errors import InputError, Notice
from solver.language import N_, _, suggestion
from solver.probability.distributions import Array
from solver.project.model import Project
from solver.structure import checks
from solver.structure.at_means.result import Diagram, FrameResult, MemberResult
from solver.structure.frame import BEFORE_ANY_DECAY, Frame
from solver.structure.modes import (
    COMPRESSION,
    GOES_SLACK,
    JOINT,
    LATERAL_BUCKLING,
    MEMBER_MODES,
    SECTION_LOST,
    SHEAR,
    SLIDES,
    TENSION,
)
from solver.structure.notices import warning
from solver.structure.omissions import load_notices
from solver.structure.problems import doubts
from solver.structure.solution import Sections, Solved
from solver.structure.stability import mechanism_error
from solver.years import when

# Displacement over the frame's size: beyond these a linear analysis is doubtful, and meaningless.
_LARGE_MOVEMENT, ABSURD_MOVEMENT = 1 / 25, 1 / 3
_STATIONS = 9  # in each segment, beside its peak moment


class Solution:
    """Holds N, V, M and the displacements at stations along every segment: arrays of (segment, station)."""

    def __init__(self, frame: Frame, solved: Solved) -> None:
        self.frame, self.solved = frame, solved
        self.response, self.utilisations = solved.response[:, 0], solved.utilisations[:, 0]
        n, v, m, px, py = solved.forces
        length = solved.segments.length[:, None]
        peak = np.clip(np.divide(-v, py, out=np.zeros_like(v), where=py != 0), 0, length)
        x = self._distance = np.sort(np.hstack([length * np.linspace(0, 1, _STATIONS), peak]), axis=1)
        self.n, self.v, self.m = n - px * x, v + py * x, m + (v + py * x / 2) * x
        bending, slide = solved.sections.bending_flexibility, solved.sections.shear_flexibility
        # Against the tangent at the segment's start.
        self._turn = bending * x * (m + x * (v / 2 + x * py / 6))
        self._rise = bending * x**2 * (m / 2 + x * (v / 6 + x * py / 24)) - slide * (self.m - m)

    def displacement(self, node: str) -> tuple[float, float]:
        """In mm."""
        if node not in self.frame.freedoms.of_node:
            return 0.0, 0.0
        ux, uy = self.frame.freedoms.displacement(node, self.response, self.solved.imposed[0])
        return 1e3 * float(ux), 1e3 * float(uy)

    def largest_movement(self) -> float:
        """Of any node, over the frame's size."""
        mesh = self.frame.mesh
        return max(math.hypot(*self.displacement(node)) for node in mesh.spans_at) / (1e3 * mesh.size)

    def reaction(self, node: str) -> tuple[float, float, float]:
        return tuple(_tidy(self.solved.reactions(node, 0)).tolist())

    def diagram(self, member: str, by_check: Array) -> Diagram:
        """`by_check` is the utilisation by (segment of the member, MEMBER_MODES)."""
        mesh, own = self.frame.mesh, self.frame.mesh.segments_of[member]
        position, x, y, ux, uy = np.hstack([self._shape(index) for index in mesh.spans_of[member]])
        n, v, m = (_tidy(force[own]).ravel() for force in (self.n, self.v, self.m))
        return Diagram(position, x, y, ux, uy, n, v, m, self._utilisation(own, by_check).ravel())

    def _shape(self, index: int) -> Array:
        mesh = self.frame.mesh
        span, parts = mesh.spans[index], []
        slope = rise = 0.0
        for segment in span.segments:
            distance = self._distance[segment]
            course = rise + slope * distance + self._rise[segment]
            parts.append([mesh.segments[segment].begin + distance, course])
            slope, rise = slope + self._turn[segment, -1], course[-1]
        position, bow = np.hstack(parts)
        share = (position - span.begin) / span.length
        bow = 1e3 * (bow - share * rise)
        near, far = (
            np.array([[*mesh.project.nodes[node], *self.displacement(node)]]).T for node in span.nodes
        )
        x, y, ux, uy = near + (far - near) * share
        return np.array([position, x, y, ux - span.sin * bow, uy + span.cos * bow])

    def _utilisation(self, own: range, by_check: Array) -> Array:
        """The course of the section's checks, scaled to each one's peak so that the two agree."""
        section, n = Sections(*(part[own] for part in self.solved.sections)), self.n[own]
        km = self.solved.segments.km[own.start]
        my, mz = np.abs(self.m[own]) * section.per_moment, np.abs(n) * section.per_eccentric
        cy, cz = -n * section.per_compression_y, -n * section.per_compression_z
        known = {
            TENSION: checks.tension_with_bending(n * section.per_tension, my, mz, km),
            COMPRESSION: checks.compression_with_bending(cy, cz, my, mz, km),
            SHEAR: np.abs(self.v[own]),
            LATERAL_BUCKLING: np.abs(self.m[own]),
        }
        courses = np.array([known.get(kind, np.ones_like(n)) for kind in MEMBER_MODES])
        peaks = np.maximum(courses.max(axis=2, keepdims=True), 1e-300)
        return (np.maximum(courses, 0) / peaks * np.maximum(by_check.T[:, :, None], 0)).max(axis=0)


def analyse_frame(
    frame: Frame,
    year: int | None = None,
    values: dict[str, float] | None = None,
    arrangements: dict[str, str] | None = None,
) -> FrameResult:
    """All the actions of `year` together. Refuses a frame that cannot stand.

    `values` replaces an action's mean, `arrangements` its first arrangement.
    """
    project = frame.project
    year = checked_year(project, year)
    values, arrangements = values or {}, arrangements or {}
    _check_names(frame, values, arrangements)
    means = frame.inputs.at_means()
    for action, value in values.items():
        means[frame.action_rows[action]] = value
    cases = [
        frame.case_at_means(date, output, arrangements, acting=year)
        for output, date in enumerate((BEFORE_ANY_DECAY, year))
    ]
    sound, solution = (Solution(frame, solved) for solved in frame.solve(means, cases))
    _require_contact(sound)
    if sound.solved.is_mechanism[0] or sound.largest_movement() > ABSURD_MOVEMENT:
        opening = _("The frame is all but a mechanism, or far too weak for its loads")
        raise mechanism_error(frame.freedoms, sound.response, opening)
    _require_contact(solution)
    is_member = [place.segment is not None for place in frame.places]
    by_segment = solution.utilisations[is_member].reshape(-1, len(MEMBER_MODES))
    members = {name: _member(solution, name, by_segment[own]) for name, own in frame.mesh.segments_of.items()}
    return FrameResult(
        project=project,
        year=year,
        nodes={node: solution.displacement(node) for node in project.nodes},
        reactions={node: solution.reaction(node) for node in project.supports},
        members=members,
        arrangements={
            name: key for name, key in cases[1].factors if len(frame.actions[name].alternatives()) > 1
        },
        joints=_joints(solution),
        notices=(
            *_warnings(solution, members, year),
            *load_notices(project, frame.mesh.actions, year),
            *frame.fittings.notices,
            *doubts(frame.mesh),
        ),
    )


def checked_year(project: Project, year: int | None) -> int:
    if year is not None and project.timeline and year < project.timeline.built:
        message = N_("the roof was built in {built}: choose a year from then on, not {year}")
        raise InputError(_(message, built=project.timeline.built, year=year))
    if year is not None and abs(year) > 100_000:
        raise InputError(_("{year} cannot be a year: choose one within the timeline", year=year))
    return project.default_year() if year is None else year


def _check_names(frame: Frame, values: dict[str, float], arrangements: dict[str, str]) -> None:
    actions = frame.mesh.actions
    for name in (*values, *arrangements):
        if name not in actions:
            message = N_("there is no action '{name}'{hint}: correct the name")
            raise InputError(_(message, name=name, hint=suggestion(name, actions)))
    for name, arrangement in arrangements.items():
        if arrangement not in actions[name].alternatives():
            message = N_("action '{name}' has no arrangement '{arrangement}': correct the name")
            raise InputError(_(message, name=name, arrangement=arrangement))


def _member(solution: Solution, name: str, own: Array) -> MemberResult:
    """`own` is the utilisation by (segment, MEMBER_MODES)."""
    lost = MEMBER_MODES.index(SECTION_LOST)
    own[own[:, lost] <= 1, lost] = 0  # below 1 this measures the loss, and is no utilisation
    segment, check = divmod(int(own.argmax()), len(MEMBER_MODES))
    diagram = solution.diagram(name, own)
    return MemberResult(
        utilisation=float(own.max()),
        mode=MEMBER_MODES[lost if own[segment, lost] else check].wording,
        position=float(diagram.position[diagram.utilisation.argmax()]),
        n_max=float(diagram.n.max()),
        n_min=float(diagram.n.min()),
        v_abs=float(np.abs(diagram.v).max()),
        m_abs=float(np.abs(diagram.m).max()),
        diagram=diagram,
    )


def _joints(solution: Solution) -> dict[str, dict[str, float]]:
    joints: dict[str, dict[str, float]] = {}
    for place, value in zip(solution.frame.places, solution.utilisations, strict=True):
        if place.kind is JOINT and place.mode.item[0] == "joints":
            item, name = place.mode
            modes = joints.setdefault(item[1], {})
            modes[name] = max(modes.get(name, 0.0), float(value))
    return joints


def _require_contact(solution: Solution) -> None:
    frame = solution.frame
    for place, value in zip(frame.places, solution.utilisations, strict=True):
        if place.kind is SLIDES and value > 1:
            message = _(
                "Even at mean values the loads would slide or lift the truss off its walls: check μ, or hold "
                "a support by more than friction."
            )
            raise InputError(message, [("supports", node) for node in frame.freedoms.friction])
        if place.kind is GOES_SLACK and value > 1:
            name = place.mode.item[1]
            if frame.project.members[name].carries == "compression":
                cause = _("The loads would pull member '{name}', which carries only compression", name=name)
            else:
                cause = _("The loads would push member '{name}', which carries only tension", name=name)
            opening = _("{cause}, so the frame is a mechanism", cause=cause)
            error = mechanism_error(frame.freedoms, solution.response, opening)
            error.items = (place.mode.item, *error.items)
            raise error


def _warnings(solution: Solution, members: dict[str, MemberResult], year: int) -> Iterator[Notice]:
    lost = [name for name, member in members.items() if member.mode == SECTION_LOST.wording]
    for name in lost:
        message = N_(
            "In {year} decay has gone through member '{name}': it has failed, and forces mean little."
        )
        yield warning(message, ("members", name), year=when(year), name=name)
    if not lost and (movement := solution.largest_movement()) > _LARGE_MOVEMENT:
        message = N_("The frame moves by 1/{parts:.0f} of its size: a linear analysis is doubtful.")
        yield warning(message, parts=1 / movement)


def _tidy(force: Array) -> Array:
    return np.where(np.abs(force) < 1e-9, 0.0, force)
