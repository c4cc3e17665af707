"""How a group of fasteners stands in its timbers: spacings, holes and the rules for detailing. In mm."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar, TypeVar

import numpy as np

from solver.language import N_, _, listed
from solver.project.joints.dowel import Group
from solver.project.quantity import mean_of
from solver.structure.arithmetic import Value
from solver.structure.joints import johansen
from solver.structure.joints.cuts import THROUGH, Cut, worst_holes
from solver.structure.joints.mechanics import DrawnTimber, JointState, Mechanics, Role, Timber, left
from solver.structure.joints.screws import crowding

G = TypeVar("G", bound=Group)


class Pattern(Mechanics[G]):
    """By the rules for dowels and bolts, which others override. A timber is 0 for t1 and 1 for t2."""

    diameters: ClassVar[tuple[float, float]] = 6.0, 30.0  # mm, for which its formulas are stated

    @property
    def size(self) -> float:
        """The diameter that must fit into the timber."""
        return self.d

    def hole(self, timber: int) -> float:
        """What one fastener takes from the timber's depth."""
        return self.d

    def reach(self, timber: int) -> float:
        """How far a fastener could enter this timber."""
        return math.inf

    def least_at(self, angle: float) -> dict[str, float]:
        """The least spacings, at this angle between force and grain."""
        return johansen.least_spacings(self.d, angle, self.joint.fastener == "bolt")

    @cached_property
    def d(self) -> float:
        return mean_of(self.joint.d)

    @cached_property
    def angles(self) -> tuple[float, float]:
        joined = self.site.angle if self.site.other else 0.0
        return self.joint.angles or ((joined, 0.0) if self.joint.own else (0.0, joined))

    @property
    def flattest(self) -> float:
        return min(self.angles[timber] for timber in self.joint.timbers)

    @cached_property
    def least(self) -> dict[str, float]:
        return self.least_at(self.flattest)

    def spacing(self, key: str) -> float:
        return getattr(self.joint, key) or self.least[key]

    @cached_property
    def extent(self) -> tuple[float, float]:
        """Of the group, along the force and across it."""
        return (self.joint.per_row - 1) * self.spacing("a1"), (self.joint.rows - 1) * self.spacing("a2")

    @property
    def length(self) -> float:
        return self.extent[0] + self.spacing("a3")

    @property
    def count(self) -> int:
        return self.joint.per_row * self.joint.rows

    @cached_property
    def polar_moment(self) -> float:
        """Σr² in mm²."""
        along, across = (self.joint.per_row**2 - 1, self.joint.rows**2 - 1)
        return self.count * (along * self.spacing("a1") ** 2 + across * self.spacing("a2") ** 2) / 12

    @property
    def carries_moment(self) -> bool:
        return self.count > 1

    @property
    def drawn_timbers(self) -> list[int]:
        """Those that are members of the frame, the joint's own first."""
        own = self.joint.own
        return [own, *(at for at in self.joint.timbers if at != own and self.site.other)]

    def cuts(self) -> dict[Role, Cut]:
        return {} if self.site.is_bare else {self.role(at): self._own_cut(at) for at in self.drawn_timbers}

    def net_cut(self, timber: int, state: JointState) -> Cut:
        """A typed thickness keeps its own scatter."""
        cut, typed = self.cut(self.role(timber)), state.values.get(f"t{timber + 1}")
        if typed is None:
            return cut
        slot = np.maximum(self.timber(state, timber).width - typed * self.leaves(timber), 0.0)
        if cut.mortise > self._own_cut(timber).mortise:  # a neighbour's is wider
            return cut._replace(mortise=np.maximum(slot, cut.mortise))
        return cut._replace(mortise=slot, from_top=THROUGH)

    def role(self, timber: int) -> Role:
        return "own" if timber == self.joint.own or not self.site.other else "other"

    def piece(self, timber: int) -> DrawnTimber:
        return self.site.piece(self.role(timber))

    def leaves(self, timber: int) -> int:
        return self.joint.planes if timber == 0 else 1

    def drawn_thickness(self, timber: int) -> float:
        given = (self.joint.t1, self.joint.t2)[timber]
        return mean_of(given) if given else self._from_width(timber, self.piece(timber).width)

    def refusals(self) -> Iterator[str]:
        joint = self.joint
        if self.site.is_bare:
            lacks = [f"t{at + 1}" for at in joint.timbers if (joint.t1, joint.t2)[at] is None]
            lacks += ["density"] if joint.density is None else []
            if lacks:
                yield _("lacks {keys}: give that, or describe the timbers", keys=listed(lacks))
            return
        if self.drawn_thickness(joint.own) > self.site.own.width:
            message = N_("t{number} is more than the member's width of {width:g} mm: reduce it")
            yield _(message, number=joint.own + 1, width=self.site.own.width)
        for timber in joint.timbers:
            depth = self.piece(timber).depth
            if self.drawn_thickness(timber) < 1:
                yield _("the plate's slot leaves no timber: choose a thinner plate")
            if self.edge(timber, depth) <= self.size / 2:
                needed = depth - 2 * self.edge(timber, depth) + self.size
                message = N_(
                    "its fasteners take {needed:.0f} mm across a timber that is {depth:g} mm deep: use fewer "
                    "or thinner ones"
                )
                yield _(message, needed=needed, depth=depth)

    def doubts(self) -> Iterator[str]:
        joint, (thinnest, thickest) = self.joint, self.diameters
        if not thinnest <= self.d <= thickest:
            message = N_("EN 1995-1-1 states its formulas for {thinnest:g} to {thickest:g} mm, not {d:g} mm")
            yield _(message, thinnest=thinnest, thickest=thickest, d=self.d)
        for key, counts in (("a1", joint.per_row > 1), ("a2", joint.rows > 1), ("a3", True)):
            if counts and self.spacing(key) < self.least[key] - 0.5:
                yield _too_close(key, self.spacing(key), self.least[key])
        for timber in joint.timbers:
            piece, least = self.piece(timber), self.least_at(self.angles[timber])
            if (edge := self.edge(timber, piece.depth)) < least["a4"] - 0.5:
                yield _too_close(_("the edge distance in '{name}'", name=piece.name), edge, least["a4"])
            if self.role(timber) == "other" and (end := min(self._end_distances(timber))) < least["a3"] - 0.5:
                message = N_("the end distance a3 in '{name}', as drawn,")
                yield _too_close(_(message, name=piece.name), end, least["a3"])
            if self.drawn_thickness(timber) * self.leaves(timber) > piece.width + 0.5:
                message = N_("t{number} needs more timber than '{name}' is wide, {width:g} mm")
                yield _(message, number=timber + 1, name=piece.name, width=piece.width)
            if self.drawn_thickness(timber) < self.d:
                yield _("the fastener is thicker than t{number}", number=timber + 1)
        if joint.washer and joint.fastener == "dowel":
            yield _("a dowel has no rope effect, so its washer is not counted")
        screwed = self.drawn_timbers[-1]
        yield from crowding(joint.screws, self.drawn_thickness(screwed), 2 * self.leaves(screwed))
        if (joint.plate or joint.plate_depth) and joint.steel == "none":
            yield _("it has a plate thickness but no steel plates, so that is not counted")

    def edge(self, timber: int, depth: Value) -> Value:
        """From the outermost fastener to the edge; the group stands on the timber's axis."""
        return (depth - self._extent_in(timber)[1]) / 2

    def _turn(self, timber: int) -> tuple[float, float]:
        """The sine and cosine of the angle from this timber's grain to the rows."""
        return (0.0, 1.0) if self.role(timber) == "own" else (self.site.sin, self.site.cos)

    def _extent_in(self, timber: int) -> tuple[float, float]:
        """Of the group, along this timber's grain and across it."""
        (sin, cos), (length, width) = self._turn(timber), self.extent
        return length * cos + width * sin, length * sin + width * cos

    def _end_distances(self, timber: int) -> list[float]:
        """In the other timber, on the obtuse and the acute side; the least allowed where none is drawn."""
        half, ends = self._extent_in(timber)[0] / 2, self.site.to_ends or (0, math.inf)
        return [max(end - half, 0.0) if end else self.least["a3"] for end in ends]

    def shortest_end(self, timber: int) -> float:
        return self.spacing("a3") if self.role(timber) == "own" else min(self._end_distances(timber))

    def _own_cut(self, timber: int) -> Cut:
        """A timber that is thinner at the joint than elsewhere has lost the rest."""
        joint, (sin, cos) = self.joint, self._turn(timber)
        along = [index * self.spacing("a1") - self.extent[0] / 2 for index in range(joint.per_row)]
        across = [index * self.spacing("a2") - self.extent[1] / 2 for index in range(joint.rows)]
        centres = [(x * cos - y * sin, x * sin + y * cos) for x in along for y in across]
        least = self.least_at(self.angles[timber])["a1"]
        slot = max(self.piece(timber).width - self.drawn_thickness(timber) * self.leaves(timber), 0.0)
        holes = (worst_holes(centres, self.hole(timber), least / 2),) if self.hole(timber) else ()
        return Cut(mortise=slot, from_top=THROUGH if slot else 0.0, holes=holes)

    def timber(self, state: JointState, timber: int) -> Timber:
        return state.timber(self.role(timber))

    def _from_width(self, timber: int, width: Value) -> Value:
        slot = (self.joint.plate or 0.0) if self.joint.steel == "central" else 0.0
        return (width - slot) / self.leaves(timber)

    def embedded(self, state: JointState, timber: int) -> Value:
        """What is sound of one leaf, as far as the fasteners reach into it."""
        wood, reach = self.timber(state, timber), self.reach(timber)
        whole: Value = state.values.get(f"t{timber + 1}", self._from_width(timber, wood.width))
        whole = np.minimum(whole, reach) if reach < math.inf else whole
        if self.leaves(timber) == 1:
            return left(whole - wood.lost_width)
        return left(whole - wood.lost_side - wood.loss.core_width / 2)


def _too_close(what: str, distance: float, least: float) -> str:
    message = N_("{what} is {distance:.0f} mm, below the {least:.0f} mm that the capacity presumes")
    return _(message, what=what, distance=distance, least=least)
