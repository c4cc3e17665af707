"""The geometry of one joint in the frame: which timbers meet, at what angle, and where they end."""

import math
from functools import cached_property, lru_cache

from solver.errors import InputError
from solver.language import N_, _
from solver.project.geometry import size_at, top_is_left
from solver.project.joints.dowel import Wood
from solver.project.materials import Material
from solver.project.model import Project
from solver.project.quantity import distribution_of
from solver.structure.holding import holding
from solver.structure.joints.cracks import is_hardwood
from solver.structure.joints.mechanics import DrawnTimber
from solver.structure.mesh import Mesh, SpanEnd, Vector

ROUND_TO_SQUARE = math.sqrt(0.5)  # a log counts as the square within it


def piece_of(project: Project, name: str, at: float | None = None) -> DrawnTimber:
    """With its size `at` this many m from its first node, or else its section's."""
    member = project.members[name]
    if member.section is None or member.material is None:
        message = N_("member '{name}' needs a section and a material: give it both")
        raise InputError(_(message, name=name), [("members", name)])
    section, material = project.sections[member.section], project.materials[member.material]
    size = section.mean_size if at is None else size_at(project, name, at)
    width, depth = (side * (ROUND_TO_SQUARE if section.is_round else 1.0) for side in size)
    wood: Wood = "hardwood" if is_hardwood(material) else "softwood"
    return DrawnTimber(name, width, depth, wood, material.product == "glulam", _density(material))


@lru_cache(maxsize=64)
def _density(material: Material) -> float:
    return distribution_of(material.properties()["density"]).fractile(0.05)


class JointPlace:
    """One joint's geometry. `axis` points into the member, `towards` along the other, acutely."""

    def __init__(self, mesh: Mesh, name: str) -> None:
        self.mesh, self.name, self.joint = mesh, name, mesh.project.joints[name]
        self.member, side = self.joint.member or "", int(self.joint.end == "last")
        self.end = (mesh.spans_of[self.member][-side], side)
        self.node = mesh.spans[self.end[0]].nodes[side]
        self.axis = self.mesh.away(self.end)
        self.right = self.axis[1], -self.axis[0]
        self.other = None if self.joint.is_on_wall else self.joint.to or self._likeliest()
        self.others = sorted(self._ends_of(self.other), key=lambda end: -self._cosine(end))
        self.towards: Vector = (0.0, -1.0)  # without another timber, the member's top stays its top
        if self.others:
            x, y = self.mesh.away(self.others[0])
            self.towards = (x, y) if self._cosine(self.others[0]) >= 0 else (-x, -y)
        self.angle = math.degrees(math.acos(min(abs(dot(self.axis, self.towards)), 1.0)))
        # The frame's shear pushes the node to the right of the axis; a joint's, towards the acute side.
        self.sense = 1.0 if dot(self.right, self.towards) >= 0 else -1.0

    def is_acute_on_left(self) -> bool:
        return self.mesh.spans[self.end[0]].to_local(*self.towards)[1] > 0

    def meets_top(self) -> bool:
        """Whether the member stands on the other timber's top face."""
        return self.faces_left(self.others[0]) == top_is_left(self.mesh.project, self.other or "")

    def other_ends(self) -> bool:
        """On the obtuse side. An overhang that meets nothing is an end too."""
        return all(self._cosine(end) >= 0 for end in self._onward) and not self.other_runs_on()

    def other_runs_on(self) -> bool:
        return len(self._onward) == 2

    def to_ends(self) -> tuple[float, float]:
        """From the node to the other timber's ends on the obtuse and the acute side, in mm."""
        other = self.other or ""
        behind, span = self.station(other), self.mesh.spans[self.others[0][0]]
        ends = 1e3 * behind, 1e3 * (self.mesh.project.length(other) - behind)
        return ends if span.to_local(*self.towards)[0] > 0 else ends[::-1]

    def faces_left(self, end: SpanEnd) -> bool:
        """Whether the member lies to the left of this span of the other timber."""
        return self.mesh.spans[end[0]].to_local(*self.axis)[1] > 0

    @cached_property
    def _onward(self) -> list[SpanEnd]:
        """The other timber's ends at the node that lead to a support or to another member."""
        mesh, other = self.mesh, self.other or ""

        def leads_on(side: int) -> bool:
            nodes, aside = mesh.project.members[other].nodes, holding(mesh).idle | {other}
            beyond = nodes[: nodes.index(self.node)] if side else nodes[nodes.index(self.node) + 1 :]
            return any(node in mesh.project.supports or mesh.members_at(node) - aside for node in beyond)

        return [end for end in self.others if leads_on(end[1])]

    def piece(self, member: str) -> DrawnTimber:
        """As it is at the node."""
        return piece_of(self.mesh.project, member, self.station(member))

    def station(self, member: str) -> float:
        return self.mesh.project.station(member, self.node)

    def _cosine(self, end: SpanEnd) -> float:
        return round(dot(self.axis, self.mesh.away(end)), 9)

    def _ends_of(self, member: str | None) -> list[SpanEnd]:
        return [end for end in self.mesh.spans_at[self.node] if self.mesh.spans[end[0]].member == member]

    def _likeliest(self) -> str | None:
        project = self.mesh.project

        def rank(name: str) -> tuple[bool, int, bool, float]:
            ends, piece = self._ends_of(name), piece_of(project, name)
            is_acute = max(map(self._cosine, ends)) > 0
            return name not in holding(self.mesh).idle, len(ends), is_acute, piece.width * piece.depth

        there = sorted(self.mesh.members_at(self.node) - {self.member})
        if not self.joint.needs_timber:  # so a stub is not taken for one
            there = [name for name in there if name not in holding(self.mesh).idle]
        return max((name for name in there if not is_steel(project, name)), key=rank, default=None)


def product_of(project: Project, member: str) -> str | None:
    material = project.materials.get(project.members[member].material or "")
    return material.product if material else None


def is_steel(project: Project, member: str) -> bool:
    return product_of(project, member) == "steel"


def dot(first: Vector, second: Vector) -> float:
    return first[0] * second[0] + first[1] * second[1]
