"""What the design loads ask of the connections and bearings that are not described, and so not checked."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.errors import Item, Notice, Outstanding, Unchecked
from solver.language import N_, _, listed
from solver.probability.distributions import Array
from solver.project.layout import Layout
from solver.questions.code_check.strengths import Characteristic
from solver.structure.fittings import SpanEnd
from solver.structure.joints.contact import SPREAD
from solver.structure.joints.mechanics import DrawnTimber
from solver.structure.joints.places import is_steel, piece_of
from solver.structure.joints.seats import Seating
from solver.structure.response import Linear, combined, value_of
from solver.studies.service_life.factors import Factors

_LEAST_PULL = 0.5  # kN
_FLATTEST = math.sin(math.radians(20))  # below this a timber is pressed along its grain rather than across

_named = partial(listed, quoted=False, most=8)


class _Contact(NamedTuple):
    """A timber pressed across its grain by `force`, in kN."""

    node: str
    member: str
    force: Linear
    line: float  # design capacity in kN for each mm of contact, before kmod
    pressed_by: str = ""
    length: float = 0.0  # mm, of a member's end


class Demands:
    """Holds what no year changes. Contacts are taken whole and sound, so these are the least demands."""

    def __init__(self, seating: Seating, materials: Mapping[str, Characteristic], factors: Factors) -> None:
        self._rows, self._materials, self._factors = seating.rows, materials, factors
        self._mesh, self._project = seating.rows.mesh, seating.rows.mesh.project
        self._ends = seating.undescribed.ends
        walls = (self._on_wall(node, seating.reaction(node) or {}) for node in seating.undescribed.supports)
        self._walls = [contact for contact in walls if contact]
        self._posts = [contact for end in self._ends for contact in self._on_timber(end)]
        self._forces = [self._rows.end_forces(*end)[0] for end in self._ends]
        self._forces += [contact.force for contact in self._walls + self._posts]

    def highest(self, response: Array, kmod: Array) -> Array:
        """Over a block of combinations: each end's pull in kN, then each contact's force over kmod."""
        found = np.zeros((len(self._forces), len(kmod)))
        for row, force in enumerate(self._forces):
            found[row] = value_of(response, force)
        found[len(self._ends) :] /= kmod
        highest: Array = found.max(axis=1, initial=0.0)
        return highest

    def notices(self, highest: Array) -> Iterator[Notice]:
        """From the `highest` of all combinations."""
        pulls, on_walls, on_posts = np.split(highest, np.cumsum([len(self._ends), len(self._walls)]))
        yield from self._to_check_by_hand(pulls, on_walls)
        crushed = [
            (force / (contact.line * (contact.length + 2 * SPREAD)), contact)
            for force, contact in zip(on_posts, self._posts, strict=True)
        ]
        crushed = sorted((pair for pair in crushed if pair[0] > 1), key=lambda pair: -pair[0])
        # Solid timbers may well just bear on each other; glulam is joined by steel as a rule.
        for product in ("solid", "glulam"):
            if own := [(used, at) for used, at in crushed if self._material(at.member).product == product]:
                words = _crushing(own, self._project.layout)
                yield Notice("warning", *words) if product == "solid" else Unchecked("assumption", *words)

    def _to_check_by_hand(self, pulls: Array, on_walls: Array) -> Iterator[Notice]:
        by_member: dict[str, tuple[float, list[str]]] = {}  # the largest pull, and every end that is pulled
        for pull, (at, side) in zip(pulls.round(6).tolist(), self._ends, strict=True):
            span = self._mesh.spans[at]
            if pull > _LEAST_PULL:
                most, nodes = by_member.get(span.member, (0.0, []))
                by_member[span.member] = max(most, pull), sorted([*nodes, span.nodes[side]])
        layout, pulled = self._project.layout, sorted(by_member, key=lambda name: (-by_member[name][0], name))
        needs = [(force / at.line, at) for force, at in zip(on_walls, self._walls, strict=True)]
        walls = [(max(need - SPREAD, need / 2), at) for need, at in needs if need > 1]
        parts = []
        if pulled:
            ends = []
            for words, own in layout.alike(pulled).items():
                most, nodes = by_member[own[0]]
                ends.append(
                    _("{:.1f} kN from {} at {}").format(most, words, listed(map(layout.plain, nodes)))
                )
            parts.append(_("a connection must hold a design pull of {ends}", ends=_named(ends)))
        if walls:
            seats, needed = [], {at.node: (need, at.member) for need, at in walls}
            for words, own in layout.alike(needed).items():
                need, name = max(needed[node] for node in own)
                seats.append(_("{:.0f} mm under '{}' at {}").format(need, layout.plain(name), words))
            message = N_("sound timber must bear on the wall for {seats} (EN 1995-1-1 6.1.5)")
            parts.append(_(message, seats=_named(seats)))
        if parts:
            items: list[Item] = [("members", name) for name in pulled]
            items += [("supports", contact.node) for _length, contact in walls]
            message = _("Where no joint is described, {demands}.", demands="; ".join(parts))
            yield Outstanding("assumption", message, tuple(items))

    def _on_wall(self, node: str, reaction: Linear) -> _Contact | None:
        """The timber that lies flattest on the support is the one that bears on it."""
        support, mesh = self._project.supports[node], self._mesh
        bed = math.cos(math.radians(support.angle)), math.sin(math.radians(support.angle))
        across, member = max(
            (round(abs(mesh.spans[at].to_local(*bed)[0]), 9), mesh.spans[at].member)
            for at, _side in mesh.spans_at[node]
        )
        if across < _FLATTEST or not support.holds("y") or is_steel(self._project, member):
            return None
        line = self._line(member, self._piece(member, node).width, across)
        return _Contact(node, member, reaction, line)

    def _on_timber(self, end: SpanEnd) -> Iterator[_Contact]:
        """A member's end against a timber that runs through the node."""
        mesh, project, span = self._mesh, self._project, self._mesh.spans[end[0]]
        node = span.nodes[end[1]]
        for at, side in mesh.spans_at[node]:
            other = mesh.spans[at]
            sine = abs(other.to_local(span.cos, span.sin)[1])
            is_timber = not (is_steel(project, span.member) or is_steel(project, other.member))
            if side and other.ends[side] is None and sine >= _FLATTEST and is_timber:
                own = self._piece(span.member, node)
                line = self._line(other.member, min(own.width, self._piece(other.member, node).width), 1.0)
                thrust = combined((-sine, self._rows.end_forces(*end)[0]))
                yield _Contact(node, other.member, thrust, line, span.member, own.depth / sine)

    def _piece(self, member: str, node: str) -> DrawnTimber:
        return piece_of(self._project, member, self._project.station(member, node))

    def _line(self, member: str, width: float, sine: float) -> float:
        """(6.16), with kc,90 = 1; `sine` is of the angle between force and grain."""
        values = self._material(member)
        strength = 1 / (sine**2 / values.fc90 + (1 - sine**2) / values.fc0)
        return 1e-3 * width * strength / self._factors.gamma_m[values.product]

    def _material(self, member: str) -> Characteristic:
        return self._materials[self._project.members[member].material or ""]


def _crushing(crushed: list[tuple[float, _Contact]], layout: Layout) -> tuple[str, tuple[Item, ...]]:
    """A notice's message and items, from utilisations and their contacts."""
    place, by_pair = _("'{}' on '{}' at {} ({:.2f})"), defaultdict[tuple[str, str], dict[str, float]](dict)
    for used, at in crushed:
        by_pair[layout.plain(at.pressed_by), layout.plain(at.member)].setdefault(at.node, used)
    places = (
        place.format(*pair, words, nodes[own[0]])
        for pair, nodes in by_pair.items()
        for words, own in layout.alike(nodes).items()
    )
    message = _(
        "Contact alone is not enough, even over the whole end: across the grain (EN 1995-1-1 6.1.5, "
        "kc,90 = 1) the utilisation is above 1 under {places}. Describe the joint, so that the verdict and β "
        "count it."
    ).format(places=_named(places))
    items = (("members", name) for _used, at in crushed for name in (at.pressed_by, at.member))
    return message, tuple(dict.fromkeys(items))
