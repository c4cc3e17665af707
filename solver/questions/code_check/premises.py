"""Where the model takes a joint's forces to pass, and what its checks would be if they passed elsewhere."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.errors import Item, Notice, Outstanding
from solver.formats import utilisation
from solver.language import _, listed
from solver.project.layout import Layout
from solver.questions.code_check.naming import with_their_worst
from solver.structure.joints.mechanics import Forces, JointMode, as_forces
from solver.structure.joints.seats import Seat, Seating
from solver.structure.response import combined

Used = Mapping[tuple[str, str], float]  # by joint and mode

_LEVER = 0.1  # m


class Alternative(NamedTuple):
    """The `neighbours` bear on the joint's member. Without any, the wall stands off the node."""

    seat: Seat
    modes: list[JointMode]
    node: str
    neighbours: Sequence[str] = ()


class Premise(NamedTuple):
    """`otherwise` has the modes that would newly fail, with their utilisations."""

    joint: str
    words: str
    item: Item  # what is left unchecked
    otherwise: dict[str, float]


def alternative(seating: Seating, seat: Seat) -> Alternative | None:
    site, node = seat.mechanics.site, seating.node_of(seat.name)
    if site.lies_on_wall and site.reaction:
        # Between a bearing and a seat that stand apart, the timber carries the whole reaction.
        sheared = as_forces(shear=site.reaction)
        bent: Forces = {}, {}, combined((_LEVER, site.reaction))
        own = (mode for mode in seat.modes() if mode.section == ("other", 0))
        modes = [mode._replace(forces=sheared if mode.forces[1] else bent) for mode in own]
        return Alternative(seat, modes, node) if any(mode.forces[1] for mode in modes) else None
    neighbours, shared = seating.with_neighbours(seat)
    modes = [mode for mode in shared.modes() if mode.section is None] if neighbours else []
    return Alternative(seat, modes, node, neighbours) if modes else None


def premise(one: Alternative, taken: Used, otherwise: Used) -> Premise:
    name, site = one.seat.name, one.seat.mechanics.site
    used = {mode.name: otherwise[name, mode.name] for mode in one.modes}
    other = site.piece("other").name

    def change(mode: str) -> str:
        new, old = (utilisation(value) for value in (used[mode], taken.get((name, mode), 0.0)))
        return _("{mode} would be {new} in place of {old}", mode=_(mode), new=new, old=old)

    if one.neighbours:
        now = max(used, key=lambda mode: taken.get((name, mode), 0.0))
        shown = list(dict.fromkeys([now, max(used, key=used.__getitem__)]))
        words = _(
            "It takes the whole force of '{member}', as if {neighbours} bore on '{other}'. If they bear on "
            "'{member}' instead, it takes the resultant of them all: {changes}.",
            member=site.own.name,
            neighbours=listed(one.neighbours),
            other=other,
            changes=listed(map(change, shown), quoted=False),
        )
    else:
        shown = [next(mode.name for mode in one.modes if mode.forces[1])]
        bending = max((value for mode, value in used.items() if mode not in shown), default=0.0)
        words = _(
            "The wall's reaction is taken to act right under node '{node}', where the timbers' axes meet, so "
            "it passes straight through '{other}'. If the bearing lies outboard or inboard of the joint, "
            "'{other}' carries all of it in shear: {change}. Each {lever:g} mm between the two also adds at "
            "most {bending} to its use in bending. Draw such a support at a node of its own.",
            node=one.node,
            other=other,
            change=change(shown[0]),
            lever=1e3 * _LEVER,
            bending=utilisation(bending),
        )
    failing = {mode: used[mode] for mode in shown if used[mode] > 1 >= taken.get((name, mode), 0.0)}
    return Premise(name, words, ("joints", name) if one.neighbours else ("supports", one.node), failing)


def premise_notices(premises: Sequence[Premise], layout: Layout) -> Iterator[Notice]:
    """Of those on which a check's passing depends."""
    messages = {
        "supports": _(
            "A bearing that stands off its node is not checked, and would fail at {joints}. Confirm on site "
            "that the wall bears right under the joint, or draw the support where it is."
        ),
        "joints": _(
            "Members that bear on their neighbour, and not on the timber that runs through the node, are not "
            "checked, and would make {joints} fail. Look on site where they bear."
        ),
    }
    for kind, message in messages.items():
        own, found = [one for one in premises if one.otherwise and one.item[0] == kind], {}
        for one in own:
            value, mode = max((value, mode) for mode, value in one.otherwise.items())
            found[one.joint] = value, f"{_(mode)} {utilisation(value)}"
        if own:
            items = tuple(one.item for one in own)
            yield Outstanding("assumption", message.format(joints=with_their_worst(layout, found)), items)
