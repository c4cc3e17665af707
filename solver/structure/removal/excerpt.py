"""An unfolded roof cut down to a few trusses, or without a truss or a bearing."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

import numpy as np

from solver.probability.distributions import Array
from solver.project.actions import Action, LineLoad, Load, NodeLoad
from solver.project.edits import unused_name
from solver.project.frame import Support
from solver.project.geometry import points_of
from solver.project.model import Project
from solver.project.parts.pruning import loaded_item, with_loads, without
from solver.project.quantity import mean_of
from solver.structure.loading import GRAVITY
from solver.structure.roof_loads.review import total_force
from solver.structure.whole_roof.handed import OWN_WEIGHT, items_of, parts_of

_SLICES = (np.arange(48) + 0.5) / 48  # of a line load


def members_of(whole: Project, parts: Collection[str]) -> set[str]:
    return {name for name in whole.members if parts_of(whole).get(("members", name)) in parts}


def bays_of(whole: Project) -> dict[str, set[str]]:
    """The purlins' beams in each bay, with the trusses on which they rest. A wall plate carries none."""
    layout = whole.layout
    host = {node: layout.part_of["nodes", at] for node, (at, _upwards) in layout.rests_on.items()}
    bays = {bay: {host[node] for node in whole.members[bay].nodes if node in host} for bay in layout.gravity}
    return {bay: trusses for bay, trusses in bays.items() if bays[layout.sideways.get(bay, bay)]}


def excerpt(whole: Project, trusses: Collection[str]) -> Project:
    """These neighbouring trusses, and the purlins between them and to a gable."""
    bays = {bay for bay, own in bays_of(whole).items() if own <= set(trusses)}
    return _keeping(whole, members_of(whole, trusses) | bays)


def checking_only(whole: Project, members: Collection[str]) -> Project:
    """The other members only carry these: at their mean stiffness, and without their joints."""
    idle = whole.members.keys() - members
    materials, changed = dict(whole.materials), dict(whole.members)
    for name in sorted(idle):
        material = whole.members[name].material or ""
        if (fixed := unused_name(f"{material} at means", whole.materials)) not in materials:
            own = whole.materials[material].properties()  # a purlin may still crush it
            means = {key: value if key == "fc90" else mean_of(value) for key, value in own.items()}
            materials[fixed] = whole.materials[material].model_copy(update=means)
        changed[name] = changed[name].model_copy(update={"material": fixed})
    changes = {
        "members": changed,
        "materials": materials,
        "joints": {name: joint for name, joint in whole.joints.items() if joint.member not in idle},
        "measurements": tuple(one for one in whole.measurements if one.member not in idle),
    }
    nodes = whole.nodes_on(members)
    rests = {node: rest for node, rest in whole.layout.rests.items() if node in nodes}
    layout = replace(whole.layout, unchecked=frozenset(idle), rests=rests)
    return whole.model_copy(update=changes).laid_out(layout)


def without_bearing(whole: Project, node: str) -> Project:
    """The truss hangs from its purlins. The joints at that node, which stood on the wall, are not checked."""
    joints = {name: joint for name, joint in whole.joints.items() if whole.node_of(joint) != node}
    supports = {at: one for at, one in whole.supports.items() if at != node}
    return whole.model_copy(update={"supports": supports, "joints": joints})


def without_trusses(whole: Project, lost: Collection[str]) -> tuple[Project, bool]:
    """Also whether a bay has dropped out, as one does that is jointed at both ends.

    A wreck's weight and loads pass to the purlins and bearings on either side of them, by the lever rule.
    """
    layout, parts = whole.layout, parts_of(whole)
    freed = {node for node, (host, _upwards) in layout.rests_on.items() if parts["nodes", host] in lost}
    spanning = {bay for bay, trusses in bays_of(whole).items() if trusses & set(lost)}
    dropped = {bay for bay in spanning if set(whole.members[bay].ends) == {"pinned"}}
    members, actions = dict(whole.members), dict(whole.actions)
    lengths = defaultdict[str, float](float)
    for bay in spanning - layout.sideways.keys():
        lengths[parts["members", bay]] += whole.length(bay)
    for bay in spanning:
        free = members[bay].buckling.model_copy(update={"out_of_plane": lengths[parts["members", bay]]})
        members[bay] = members[bay].model_copy(update={"buckling": free})
    if whole.analysis.self_weight:
        weights = tuple(_weight(whole, name) for name in sorted(members_of(whole, lost)))
        actions[unused_name("lost truss", actions)] = Action(
            kind="permanent", value=OWN_WEIGHT, loads=weights
        )
    wrecks = [_Wreck(whole, truss) for truss in lost]

    def passed(loads: tuple[Load, ...]) -> tuple[Load, ...]:
        return *loads, *(load for wreck in wrecks for load in wreck.passed(loads))

    changes = {
        "members": members,
        "actions": {name: with_loads(action, passed) for name, action in actions.items()},
        "supports": whole.supports | dict.fromkeys(sorted(freed), Support(fix=("x",))),
    }
    resting = {node: host for node, host in layout.rests_on.items() if node not in freed}
    rests = {node: rest for node, rest in layout.rests.items() if node not in freed}
    left = whole.model_copy(update=changes).laid_out(replace(layout, rests_on=resting, rests=rests))
    return _keeping(left, whole.members.keys() - members_of(whole, lost) - dropped), bool(dropped)


class _Wreck:
    def __init__(self, whole: Project, truss: str) -> None:
        self._whole, self._own = whole, items_of(whole, truss)
        # By x: each beam's node there, and its upward direction. A bearing without a purlin has none.
        self._beams: dict[float, list[tuple[str, complex]]] = {
            round(whole.nodes[node][0], 3): []
            for node, support in whole.supports.items()
            if ("nodes", node) in self._own and support.holds("y")
        }
        for node, (host, upwards) in whole.layout.rests_on.items():
            if ("nodes", host) in self._own:
                self._beams.setdefault(round(whole.nodes[host][0], 3), []).append((node, complex(*upwards)))

    def passed(self, loads: Iterable[Load]) -> Iterator[Load]:
        """What the purlins get of those of the `loads` that are on this truss."""
        own = [load for load in loads if loaded_item(load) in self._own]
        places = sorted(self._beams)
        for x, lever in zip(places, np.eye(len(places)), strict=True) if own else ():
            shares = (np.interp(self._places(load), places, lever).mean() for load in own)
            forces = (complex(*total_force(self._whole, [load])) for load in own)
            force = complex(sum(share * one for share, one in zip(shares, forces, strict=True)))
            for node, upwards in self._beams[x]:
                yield NodeLoad(node=node, fy=(force * upwards.conjugate()).real * 2 / len(self._beams[x]))

    def _places(self, load: Load) -> Array:
        whole = self._whole
        if isinstance(load, NodeLoad):
            return np.array(whole.nodes[load.node][:1])
        begin, end = whole.extent(load) if isinstance(load, LineLoad) else (load.at, load.at)
        xs = [x for x, _y in points_of(whole, load.member)]
        return np.interp(begin + (end - begin) * _SLICES, whole.stations(load.member), xs)


def _weight(whole: Project, name: str) -> LineLoad:
    member = whole.members[name]
    section, material = whole.sections[member.section or ""], whole.materials[member.material or ""]
    area = math.prod(section.mean_size) * (math.pi / 4 if section.is_round else 1.0)
    return LineLoad(member=name, q=area * mean_of(material.properties()["density"]) * GRAVITY * 1e-9)


def _keeping(whole: Project, members: Collection[str]) -> Project:
    """Whatever names another member, or a node that only they reach, goes with them."""
    nodes = whole.nodes_on(members)
    gone = {("members", name) for name in whole.members.keys() - members}
    left = without(whole, gone | {("nodes", name) for name in whole.nodes.keys() - nodes})
    old = whole.layout
    layout = replace(
        old,
        part_of={item: part for item, part in old.part_of.items() if item[1] in getattr(left, item[0])},
        trusses=tuple(name for name in old.trusses if members_of(whole, [name]) & set(members)),
        rests={node: rest for node, rest in old.rests.items() if node in nodes},
        rests_on={node: host for node, host in old.rests_on.items() if node in nodes},
        sideways={second: first for second, first in old.sideways.items() if second in members},
        gravity={name: share for name, share in old.gravity.items() if name in members},
    )
    return left.laid_out(layout)
