"""The project: one immutable description of a truss and of what is asked about it."""

import hashlib
import json
import math
from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import Annotated, Any, Self, cast

from pydantic import Field, PrivateAttr, model_validator

from solver.errors import InputError, Item
from solver.language import _, suggestion
from solver.project.actions import Action, LineLoad, PointLoad
from solver.project.decay import Zone
from solver.project.defects import Defect, Flaw
from solver.project.design import Design
from solver.project.diagram import Diagram
from solver.project.evidence import Grading, Inspection, Measurement, Movement, ProofLoad
from solver.project.fastener_studies import Studies
from solver.project.fields import About, Filed, Name, Number
from solver.project.frame import Member, Section, Support
from solver.project.instruments.records import MOST_RECORDS, Drilling, Logger
from solver.project.job import Job
from solver.project.joints import Joint
from solver.project.layout import ONE_TRUSS, Layout
from solver.project.materials import Material
from solver.project.messages import item_at, place, singular
from solver.project.picture import Backdrop
from solver.project.references import references
from solver.project.repairs import Along, Costs, Repair, Scenario
from solver.project.roof import Roof
from solver.project.settings import Analysis, Timeline
from solver.project.trusses import (
    MOST_PURLINS,
    MOST_RAFTERS,
    MOST_TRUSSES,
    Purlin,
    Rafters,
    Ridge,
    Truss,
    completed,
)

FORMAT = 1
MOST_NODES = 2000
MOST_MEMBERS = 4000
MOST_ZONES = 2000
MOST_ACTIONS = 100
MOST_READINGS = 10_000
MOST_REPAIRS = 200
TOLERANCE = 0.001  # m; places closer than this are one place

Point = tuple[Number, Number]


def stations_of(points: Iterable[Point]) -> list[float]:
    """The distance to each of the `points` along the line through them all."""
    return list(accumulate((math.dist(*pair) for pair in pairwise(points)), initial=0.0))


class Project(Filed):
    """Valid means consistent, not complete: an analysis names what it still lacks."""

    nodes: Annotated[dict[Name, Point], Field(max_length=MOST_NODES), About("Nodes", "m")] = {}
    supports: Annotated[dict[Name, Support], About("Supports", refers="nodes")] = {}
    materials: Annotated[dict[Name, Material], About("Materials")] = {}
    sections: Annotated[dict[Name, Section], About("Sections")] = {}
    members: Annotated[dict[Name, Member], Field(max_length=MOST_MEMBERS), About("Members")] = {}
    actions: Annotated[dict[Name, Action], Field(max_length=MOST_ACTIONS), About("Actions")] = {}
    decay: Annotated[dict[Name, Zone], Field(max_length=MOST_ZONES), About("Decay")] = {}
    defects: Annotated[dict[Name, Defect], Field(max_length=MOST_ZONES), About("Defects")] = {}
    movements: Annotated[dict[Name, Movement], About("Measured movements", refers="nodes")] = {}
    joints: Annotated[dict[Name, Joint], Field(max_length=2 * MOST_MEMBERS), About("Joints")] = {}
    timeline: Annotated[Timeline | None, About("Timeline")] = None
    analysis: Annotated[Analysis, About("Analysis")] = Analysis()
    roof: Annotated[Roof | None, About("Roof loads")] = None
    trusses: Annotated[dict[Name, Truss], Field(max_length=MOST_TRUSSES), About("Trusses")] = {}
    purlins: Annotated[dict[Name, Purlin], Field(max_length=MOST_PURLINS), About("Purlins")] = {}
    rafters: Annotated[dict[Name, Rafters], Field(max_length=MOST_RAFTERS), About("Common rafters")] = {}
    ridge: Annotated[Ridge, About("Along the ridge")] = Ridge()
    design: Annotated[Design, About("Eurocode choices")] = Design()
    inspections: Annotated[tuple[Inspection, ...], Field(max_length=MOST_READINGS), About("Inspections")] = ()
    measurements: Annotated[
        tuple[Measurement, ...], Field(max_length=MOST_READINGS), About("Measurements")
    ] = ()
    gradings: Annotated[tuple[Grading, ...], Field(max_length=MOST_READINGS), About("Grading")] = ()
    proof_loads: Annotated[tuple[ProofLoad, ...], Field(max_length=MOST_ACTIONS), About("Proof loads")] = ()
    drillings: Annotated[dict[Name, Drilling], Field(max_length=MOST_RECORDS), About("Drillings")] = {}
    loggers: Annotated[dict[Name, Logger], Field(max_length=MOST_RECORDS), About("Loggers")] = {}
    repairs: Annotated[dict[Name, Repair], Field(max_length=MOST_REPAIRS), About("Repairs")] = {}
    scenarios: Annotated[dict[Name, Scenario], Field(max_length=MOST_REPAIRS), About("Scenarios")] = {}
    costs: Annotated[Costs, About("Costs")] = Costs()
    diagram: Annotated[Diagram | None, About("System diagram")] = None
    studies: Annotated[Studies, About("Fastener studies")] = Studies()
    job: Annotated[Job, About("Job and report")] = Job()
    backdrop: Annotated[Backdrop | None, About("Backdrop")] = None
    # The one that is carried out, in a derived project. No file may give it, and so hide today's risk.
    scenario: str | None = None
    _layout: Layout = PrivateAttr(ONE_TRUSS)

    @model_validator(mode="before")
    @classmethod
    def _in_full(cls, data: Any) -> Any:
        return completed(data) if isinstance(data, dict) else data

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        self._check_references()
        self._check_members()
        for collection in ("decay", "defects"):
            for name, stretch in getattr(self, collection).items():
                self.check_stretch((collection, name), stretch.member, stretch.begin, stretch.end)
        for name, drilling in self.drillings.items():
            if drilling.member:
                self.check_position(("drillings", name), drilling.member, drilling.at)
        for name, action in self.actions.items():
            for load in action.all_loads():
                if isinstance(load, LineLoad):
                    self.check_stretch(("actions", name), load.member, load.begin, load.end)
                elif isinstance(load, PointLoad):
                    self.check_position(("actions", name), load.member, load.at)
        return self

    def as_json(self) -> dict[str, Any]:
        if self.layout.part_of:
            raise TypeError(
                "an unfolded roof has no file: without its layout, the purlins would load no truss"
            )
        always = {"format": FORMAT, "title": self.title, "nodes": {}}
        # Written in full, so that a changed default never changes a saved roof.
        analysis = self.analysis.model_dump(mode="json", exclude_none=True) | self.analysis.as_json()
        content = always | super().as_json()
        return content | {"members": content.get("members", {}), "analysis": analysis}

    @property
    def layout(self) -> Layout:
        """Of a whole roof that `structure.whole_roof.unfolded` has laid out; else empty."""
        return cast(dict[str, Layout], self.__pydantic_private__)["_layout"]  # `self._layout` is slow

    def laid_out(self, layout: Layout) -> Self:
        project = self.model_copy()
        project._layout = layout
        return project

    def with_analysis(self, **changes: Any) -> Self:
        """With some of the analysis's settings changed. They are not validated."""
        return self.model_copy(update={"analysis": self.analysis.model_copy(update=changes)})

    def fingerprint(self) -> str:
        """The SHA-256 of the content, the same however the file is laid out."""
        return hashlib.sha256(json.dumps(self.as_json()).encode()).hexdigest()

    def stations(self, member: str) -> list[float]:
        """The distance of each of a member's nodes from its first, in m."""
        return stations_of(self.nodes[node] for node in self.members[member].nodes)

    def station(self, member: str, node: str) -> float:
        """How far one of a member's nodes lies from its first, in m."""
        return self.stations(member)[self.members[member].nodes.index(node)]

    def members_at(self, node: str) -> list[str]:
        """Those that end at the node or run through it."""
        return [name for name, member in self.members.items() if node in member.nodes]

    def nodes_on(self, members: Iterable[str]) -> set[str]:
        return {node for name in members for node in self.members[name].nodes}

    def node_of(self, joint: Joint) -> str:
        return self.members[joint.member or ""].nodes[-1 if joint.end == "last" else 0]

    def length(self, member: str) -> float:
        return self.stations(member)[-1]

    def extent(self, stretch: Zone | Flaw | LineLoad | Along) -> tuple[float, float]:
        """Where a zone, a defect, a line load or a repair begins and ends along its member, in m."""
        length = self.length(stretch.member)
        return stretch.begin, length if stretch.end is None else min(stretch.end, length)

    def start_of(self, zone: Zone) -> int:
        """Left open, a measured loss dates from the assessment and any other from the building."""
        if zone.start is not None or self.timeline is None:
            return zone.start or 0
        return self.timeline.assessed if zone.is_measured else self.timeline.built

    def default_year(self) -> int:
        """The year assessed; without a timeline, the first in which every zone has started."""
        if self.timeline:
            return self.timeline.assessed
        return max(map(self.start_of, self.decay.values()), default=0)

    def check_position(self, owner: Item, member: str, position: float) -> None:
        """Refuses the `owner`'s `position`, in m from the member's first node, if it lies beyond the end."""
        if position > (length := self.length(member)) + TOLERANCE:
            message = _(
                "{place}: {at:g} m lies beyond the end of member '{member}', which is {length:.3f} m long: "
                "give positions in m from its first node"
            ).format(place=place(owner), at=position, member=member, length=length)
            raise InputError(message, [owner])

    def check_stretch(self, owner: Item, member: str, begin: float, end: float | None) -> None:
        """`begin` and `end` are in m from the member's first node. An `end` of None is the member's own."""
        self.check_position(owner, member, max(begin, end or 0.0))
        end = self.length(member) if end is None else min(end, self.length(member))
        if end - begin < TOLERANCE:
            message = _(
                "{place} runs from {begin:g} m to {end:g} m on member '{member}': 'to' must lie at least 1 "
                "mm beyond 'from'"
            )
            raise InputError(message.format(place=place(owner), begin=begin, end=end, member=member), [owner])

    def _check_references(self) -> None:
        for use in references(self):
            known = getattr(self, use.collection)
            # A pin changes no result. A roof's repairs may name one truss's items, and are checked when done.
            is_free = use.path[0] == "job" or (use.path[0] == "repairs" and self.trusses)
            if use.name not in known and not is_free:
                owner, kind = item_at(use.path), _(singular(use.collection))
                message = _(
                    "{place} names {kind} '{name}', which does not exist{hint}: "
                    "correct the name, or add the {kind}"
                ).format(
                    place=place(use.path[:2]), kind=kind, name=use.name, hint=suggestion(use.name, known)
                )
                raise InputError(message, [owner] if owner else [])

    def _check_members(self) -> None:
        for name, member in self.members.items():
            if member.stations:
                self.check_position(("members", name), name, member.stations[-1].at)
            for first, second in pairwise(member.nodes):
                if math.dist(self.nodes[first], self.nodes[second]) < TOLERANCE:
                    message = _(
                        "member '{name}' runs between nodes '{first}' and '{second}', which lie at the same "
                        "place: move one of them, or merge the two"
                    ).format(name=name, first=first, second=second)
                    raise InputError(message, [("members", name)])
