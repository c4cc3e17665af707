"""A steel shoe: two side plates that carry the ends of one or two timbers to the node."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from solver.language import N_, _
from solver.project.joints.dowel import Dowel
from solver.project.joints.engineered import Shoe
from solver.structure.joints.dowels import Dowels
from solver.structure.joints.mechanics import (
    BOTH,
    HINGE,
    OTHER,
    OWN,
    Capacity,
    JointMode,
    JointSite,
    JointState,
    Mechanics,
    Quantities,
    Role,
    Stiffness,
)
from solver.structure.response import combined

_OF_THE_OTHER = {
    "fasteners": N_("fasteners in the other timber"),
    "net section": N_("net section of the other timber"),
    "shear in the net section": N_("shear in the other timber"),
    "splitting": N_("splitting of the other timber"),
    "block shear": N_("block shear of the other timber"),
    "steel plates": N_("steel plates on the other timber"),
    "steel at the holes": N_("steel at the other timber's holes"),
}
_ACTS = N_("at the middle of the bolts, where Md is the shear times their distance from the node")


class Shoes(Mechanics[Shoe], kind="shoe"):
    """Each timber's bolts take all of its forces: nothing is left to the old joint."""

    @cached_property
    def groups(self) -> dict[Role, Dowels]:
        return {role: self._group(role) for role in (BOTH if self.site.other else OWN)}

    def reach(self, role: Role) -> float:
        """To the first bolt; by default the member ends just clear of the other timber."""
        site, clear = self.site, 0.0
        if role == "own" and site.other and site.angle > 1:
            clear = (site.other.depth + site.own.depth * site.cos) / (2 * site.sin)
        return (self.joint.reach if role == "own" else self.joint.other_reach) or clear + self.end

    @property
    def end(self) -> float:
        """The sound timber that is needed before the first bolt."""
        return max(7 * self.joint.d, 80.0)

    @property
    def extent(self) -> float:
        return (self.joint.per_row - 1) * self.joint.a1

    def stretch(self, role: Role) -> tuple[float, float]:
        return self.reach(role) - self.end, self.reach(role) + self.extent + self.end

    def quantities(self) -> Quantities:
        return self.groups["own"].quantities()

    def modes(self) -> list[JointMode]:
        own = self._modes("own")
        return own + [_of_the_other(mode) for mode in self._modes("other")] if self.site.other else own

    def stiffness(self, state: JointState) -> Stiffness:
        """The groups slip in series, and the member's turns under its moment."""
        along, across, turning = self.groups["own"].stiffness(state)
        give = 1 / across + 1e-3 * (self.reach("own") + self.extent / 2) ** 2 / turning
        if self.site.other:
            along = 1 / (1 / along + self.site.cos**2 / self.groups["other"].stiffness(_swapped(state)).along)
        return Stiffness(self.joint.slip or along, 1 / give, HINGE)

    def refusals(self) -> Iterator[str]:
        site = self.site
        if site.other is None and site.reaction is None:
            yield _("there is no timber or support at this end to fix the shoe to: choose another end")
        if len(site.other_forces) > 1:
            message = N_(
                "'{name}' is drawn past the node, and a shoe takes only ends: draw it to end there, or "
                "choose bolts through steel plates"
            )
            yield _(message, name=site.piece("other").name)
        for role, group in self.groups.items():
            if self.reach(role) <= self.joint.d:
                yield _("the first bolt stands at the timber's very end: move it further from the node")
            yield from group.refusals()

    def doubts(self) -> Iterator[str]:
        return iter(dict.fromkeys(doubt for group in self.groups.values() for doubt in group.doubts()))

    def unchecked(self) -> Iterator[str]:
        yield _("the shoe's welds, or the plates where they meet at the node")
        if self.site.reaction is not None:
            yield _("the shoe's base plate, its anchors, or the wall under it")

    def _group(self, role: Role) -> Dowels:
        joint, site, piece = self.joint, self.site, self.site.piece(role)
        same = ("plate", "fy", "d", "fu", "per_row", "rows", "a1", "a2", "corrosion")
        bolts = Dowel.model_construct(
            **{key: getattr(joint, key) for key in same},
            kind="dowel",
            fastener="bolt",
            steel="outer",
            plate_depth=joint.plate_depth or piece.depth,
            a3=min(self.reach(role), self.end),
        )
        axial, shear, moment = site.forces if role == "own" else site.other_forces[0]
        gradient = site.moment_gradient if role == "own" else site.other_gradient
        moment = combined((1.0, moment), (1e-3 * (self.reach(role) + self.extent / 2), gradient))
        there = JointSite(piece, None, 90.0, (axial, shear, moment), is_held=True, moment_gradient=gradient)
        there = replace(there, decay_is_eccentric=site.decay_is_eccentric, free=self.reach(role))
        return Dowels(bolts, there)

    def _modes(self, role: Role) -> list[JointMode]:
        group = self.groups[role]
        return [self._split_by_moment(mode, group)._replace(acts=_(_ACTS)) for mode in group.modes()]

    def _split_by_moment(self, mode: JointMode, group: Dowels) -> JointMode:
        """The bolts on one side of the middle all push across the grain, and so add to the shear."""
        if mode.name != "splitting":
            return mode
        places = (index - (self.joint.per_row - 1) / 2 for index in range(self.joint.per_row))
        lever = group.polar_moment / (self.joint.rows * math.fsum(x * self.joint.a1 for x in places if x > 0))

        def capacity(state: JointState) -> Capacity:
            found = mode.capacity(state)
            state.note("z", lever, "mm", _("Σr² over the Σx of the bolts on one side"))
            return found._replace(moment=1e-3 * lever * found.shear)

        forces = *mode.forces[:2], group.site.forces[2]
        return mode._replace(formula=f"{mode.formula}; RM = RV·z", forces=forces, capacity=capacity)


def _swapped(state: JointState) -> JointState:
    return state._replace(own=state.other)


def _of_the_other(mode: JointMode) -> JointMode:
    return mode._replace(
        name=_OF_THE_OTHER[mode.name],
        capacity=lambda state: mode.capacity(_swapped(state)),
        timbers=OTHER if mode.timbers else (),
        section=("other", 0) if mode.section else None,
    )
