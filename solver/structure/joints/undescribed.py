"""The connections and bearings of which the project says nothing, so that no mode checks them."""

from collections.abc import Iterable, Iterator
from functools import partial

from scipy.cluster.hierarchy import DisjointSet

from solver.errors import Item, Notice, Unchecked
from solver.language import N_, _, listed
from solver.project.joints.carpentry import Step
from solver.structure.holding import holding
from solver.structure.joints.places import JointPlace, product_of
from solver.structure.mesh import IN_LINE, Mesh

_listed = partial(listed, most=8)


class Undescribed:
    """`ends` are the members' ends that meet others without a joint; `supports` have no bearing described."""

    def __init__(self, mesh: Mesh, places: Iterable[JointPlace]) -> None:
        self._mesh, project = mesh, mesh.project
        # Purlins and common rafters have their bearings without a description.
        own = (node for node in mesh.spans_at if mesh.members_at(node).isdisjoint(project.layout.gravity))
        joined: dict[str, list[tuple[str, str]]] = {node: [] for node in own}
        borne = set()
        for place in places:
            joint = place.joint
            if joint.is_on_wall or joint.kind == "shoe" or (isinstance(joint, Step) and joint.wall):
                borne.add(place.node)
            if not joint.is_on_wall:
                joined[place.node].append((place.member, place.other or place.member))
        # Each with the members that are loose there.
        self.nodes = {node: loose for node in sorted(joined) if (loose := self._loose(node, joined[node]))}
        self.ends = [
            end
            for node, loose in self.nodes.items()
            for end in mesh.spans_at[node]
            if mesh.spans[end[0]].member in loose and mesh.fixity(end) is not None
        ]
        self.supports = sorted(
            node
            for node, support in project.supports.items()
            if node in joined and node not in borne and (support.holds("x") or support.holds("y"))
        )

    def notices(self) -> Iterator[Notice]:
        places, layout = [], self._mesh.project.layout
        if self.nodes:
            alike = layout.alike(self.nodes)
            names = list(alike)
            if self._mesh.project.joints:
                for at, own in enumerate(alike.values()):
                    members = sorted({layout.plain(name) for node in own for name in self.nodes[node]})
                    names[at] += f" ({_listed(members, quoted=False)})"
            message = N_("the connections at {nodes}, with what they cut from their timbers")
            places.append(_(message, nodes=_listed(names, quoted=False)))
        if self.supports:
            message = N_("the bearing, fixing or notch on the wall at {nodes}")
            places.append(_(message, nodes=_listed(layout.alike(self.supports), quoted=False)))
        if places:
            items: list[Item] = [("members", name) for loose in self.nodes.values() for name in loose]
            items += [("nodes", node) for node in self.nodes] + [("supports", node) for node in self.supports]
            message = _("Not checked, since no joint is described there: {places}.", places="; ".join(places))
            yield Unchecked("assumption", message, tuple(dict.fromkeys(items)))
        if bends := [node for node in self.nodes if self._is_bent_glulam(node)]:
            message = N_(
                "Glulam turns a rigid corner at {nodes}. If it is one curved or pitched piece, its tension "
                "across the grain (EN 1995-1-1 6.4.3) is not checked."
            )
            corners = tuple(("nodes", node) for node in bends)
            yield Unchecked("assumption", _(message, nodes=_listed(bends)), corners)

    def _loose(self, node: str, pairs: list[tuple[str, str]]) -> list[str]:
        """What the joints do not tie to the rest; a timber that runs through counts as the rest."""
        members = self._mesh.members_at(node) - holding(self._mesh).idle
        groups = DisjointSet(members)
        for pair in pairs:
            if members.issuperset(pair):
                groups.merge(*pair)
        alone = members.difference(self._mesh.running_through(node), *pairs)
        return sorted(alone or members) if groups.n_subsets > 1 else []

    def _is_bent_glulam(self, node: str) -> bool:
        mesh, ends = self._mesh, self._mesh.spans_at[node]
        if [mesh.fixity(end) for end in ends] != ["rigid", "rigid"]:
            return False
        first, second = (mesh.spans[end[0]] for end in ends)
        is_glulam = all(product_of(mesh.project, span.member) == "glulam" for span in (first, second))
        return is_glulam and first.kink(second) > IN_LINE / 10
