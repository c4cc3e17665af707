"""A purlin or a wall plate as two level beams, one for each axis of its section, with a member a bay."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, product

from solver.language import _
from solver.project.actions import LineLoad, Load, NodeLoad, PointLoad
from solver.project.each_truss import GABLES, bearings
from solver.project.frame import Support
from solver.project.layout import Rest
from solver.project.model import Project
from solver.project.parts.names import bays
from solver.structure.whole_roof.bays import Bay, Timbers
from solver.structure.whole_roof.rafters import continuity

_SIDEWAYS = ", sideways"


class PurlinBeams(Timbers):
    """`trusses` are the roof's, each as its own project. A force is fx + i·fy, in their plane."""

    def __init__(self, project: Project, name: str, trusses: Mapping[str, Project]) -> None:
        self.purlin = purlin = project.purlins[name]
        super().__init__(project, "purlins", name)
        places, node = bearings(project), purlin.node
        if len(places) < 2:
            raise self._refusal(_("it has nothing to span between: add trusses, or give the gables"))
        for truss, own in trusses.items():
            if not own.members_at(node):
                message = _("no member of truss '{truss}' reaches its node '{node}': add one")
                raise self._refusal(message.format(truss=truss, node=node))
        self._require_timber_left()
        self._bearers = names = list(places)
        for timber, (one, other) in zip(bays(project, name), pairwise(names), strict=True):
            near, far = (places[end] - places[names[0]] for end in (one, other))
            runs_on = one != names[0], other != names[-1]
            self.bays.append(Bay(timber, (f"{name}/{one}", f"{name}/{other}"), near, far - near, runs_on))
        first = next(iter(trusses.values()))
        (x, height), top = first.nodes[node], max(first.nodes.values(), key=lambda point: point[1])
        tilt = math.radians(purlin.tilt) * (-1 if x < top[0] else 1)
        # By the ending of its items' names: each beam's upward direction.
        self._upwards = {"": (math.sin(tilt), math.cos(tilt)), _SIDEWAYS: (math.cos(tilt), -math.sin(tilt))}
        # A wall plate spans only sideways.
        self._spanning = {end: up for end, up in self._upwards.items() if end or not purlin.on_wall}
        self.gain = continuity(project, first, node)
        for bearer in names:
            own_node, host = f"{name}/{bearer}", "" if bearer in GABLES else f"{bearer}/{node}"
            self.rests[own_node] = Rest(
                on="wall" if purlin.on_wall else "truss" if host else "gable",
                length=purlin.bearing,
                notch=purlin.notch,
                host=host,
                twin=own_node + _SIDEWAYS,
                upwards=self._upwards[""],
                strip=sum(bay.length / 2 for bay in self.bays if own_node in bay.nodes) * purlin.on_wall,
            )
        for (ending, upwards), bay in product(self._upwards.items(), self.bays):
            member = self.members[bay.member + ending] = self._member(bay, ending)
            ends = (bay.begin, height), (bay.begin + bay.length, height)
            self.nodes.update(zip(member.nodes, ends, strict=True))
            self.gravity[bay.member + ending] = upwards[1] * (ending in self._spanning)
        self.supports = dict.fromkeys(self.nodes, Support(fix=("x", "y"), anchored=purlin.anchored))
        self.sideways = {bay.member + _SIDEWAYS: bay.member for bay in self.bays}
        self.rests_on = {
            at + ending: (rest.host, upwards)
            for (ending, upwards), (at, rest) in product(self._spanning.items(), self.rests.items())
            if rest.host
        }

    def line_loads(self, per_metre: Mapping[str, complex]) -> Iterator[Load]:
        """From the force on each metre of the purlin, by the truss or gable in whose strip of roof it lies.

        A gable's that is not given is its neighbour's.
        """
        for bay, ends in zip(self.bays, pairwise(self._bearers), strict=True):
            near, far = (
                self.gain * per_metre.get(other if one in GABLES and one not in per_metre else one, 0j)
                for one, other in (ends, ends[::-1])
            )
            half = bay.length / 2
            parts = [(near, 0.0, None)] if abs(near - far) < 1e-9 else [(near, 0.0, half), (far, half, None)]
            for (ending, (x, y)), (force, begin, end) in product(self._spanning.items(), parts):
                if abs(q := -force.real * x - force.imag * y) > 1e-12:
                    yield LineLoad.model_construct(member=bay.member + ending, q=q, begin=begin, end=end)
            for node, force in zip(bay.nodes, (near, far), strict=True):
                if self.purlin.on_wall and force.imag:
                    yield NodeLoad(node=node, fy=force.imag * half)

    def person(self, weight: float, spread: float) -> list[Load]:
        """That weight in kN in the longest bay, if it bends it more than `spread` kN/m would."""
        bay = max(self.bays, key=lambda bay: round(bay.length, 6))
        loads: list[Load] = [
            PointLoad(member=bay.member + ending, at=bay.length / 2, fy=-weight * y)
            for ending, (_x, y) in self._upwards.items()
        ]
        return loads if weight > spread * bay.length / 2 and not self.purlin.on_wall else []


class OnPurlins:
    """Gathers the roof's loads on the purlins' nodes, strip by strip, and spreads them along the purlins."""

    def __init__(self, beams: Sequence[PurlinBeams]) -> None:
        self._beams = beams
        # By node, and by the truss or gable whose strip it is: the force on each metre.
        self._per_metre: dict[str, dict[str, complex]] = {beam.purlin.node: {} for beam in beams}

    def take(self, strip: str, width: float, loads: Iterable[Load]) -> tuple[Load, ...]:
        """Of the `loads` of a strip of that `width` in m, returns those that stay on its truss."""
        left: list[Load] = []
        for load in loads:
            if isinstance(load, NodeLoad) and (own := self._per_metre.get(load.node)) is not None:
                own[strip] = own.get(strip, 0j) + complex(load.fx, load.fy) / width
            else:
                left.append(load)
        return tuple(left)

    def loads(self) -> Iterator[Load]:
        for beam in self._beams:
            sharing = sum(other.purlin.node == beam.purlin.node for other in self._beams)
            own = self._per_metre[beam.purlin.node]
            yield from beam.line_loads({strip: force / sharing for strip, force in own.items()})

    def persons(self, weight: float) -> Iterator[Load]:
        """That weight in kN on each purlin that it bends more than the least of these loads does."""
        for beam in self._beams:
            least = min(map(abs, self._per_metre[beam.purlin.node].values()), default=0.0)
            yield from beam.person(weight, least)
