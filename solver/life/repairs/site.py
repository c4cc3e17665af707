"""The structure while work is done on it."""

from bisect import bisect
from dataclasses import replace
from typing import Any

from solver.errors import InputError, Item
from solver.language import _
from solver.life.repairs.bolting import S235
from solver.life.repairs.details import Detail
from solver.project.actions import Action, Load
from solver.project.each_truss import NO_REPAIRS
from solver.project.edits import revised, unused_name
from solver.project.geometry import place_at
from solver.project.materials import Material
from solver.project.model import TOLERANCE, Project
from solver.project.repairs import Along
from solver.structure.actions import all_actions
from solver.structure.buckling import buckling_windows
from solver.structure.holding import holding
from solver.structure.joints.seats import Seat, Seating
from solver.structure.mesh import Mesh, nearest

PLANES = "in_plane", "out_of_plane"  # of buckling


class RepairDraft:
    """Loads and joints are settled first, so that a new part can move neither.

    `asked` is the user's project, and `before` the same as one plane frame.
    """

    def __init__(self, asked: Project, before: Project) -> None:
        self.asked, self.before = asked, before
        joints = {
            name: before.joints[name].model_copy(update={"to": seat.parts["other"].member})
            for name, seat in seats(before).items()
            if "other" in seat.parts
        }
        settled = {"roof": None, "actions": all_actions(before), "joints": before.joints | joints}
        past = {"inspections": (), "proof_loads": (), "diagram": None}
        self.project = before.model_copy(update=settled | past | NO_REPAIRS)
        self.part = ""  # the truss or purlin that is being worked on
        self.renewed: dict[Item, int] = {}  # the year in which each member or joint was last replaced
        self.made: set[Item] = set()  # what only stands for a part of the work in the model
        self.details: list[Detail] = []
        self.left: dict[str, float] = {}  # the share of today's weight on each slope and on the ceiling
        self._weight = ""

    def change(self, **changes: Any) -> None:
        self.project = self.project.model_copy(update=changes)

    def put(self, collection: str, name: str, item: Any) -> None:
        self.change(**{collection: getattr(self.project, collection) | {name: item}})

    def revise(self, collection: str, name: str, **changes: Any) -> None:
        self.put(collection, name, revised(getattr(self.project, collection)[name], **changes))

    def drop(self, collection: str, *names: str) -> None:
        items = getattr(self.project, collection).items()
        self.change(**{collection: {name: item for name, item in items if name not in names}})

    def add(self, collection: str, stem: str, item: Any) -> str:
        """Under a name never used before, since a name stands for its random numbers."""
        is_owned = bool(self.part) and collection != "actions"
        taken = getattr(self.before, collection) | getattr(self.project, collection)
        name = unused_name((f"{self.part}/" if is_owned else "") + stem[-150:], taken)
        self.put(collection, name, item)
        if collection not in ("members", "joints", "nodes"):
            self.made.add((collection, name))
        if is_owned:
            owners = self.project.layout.part_of | {(collection, name): self.part}
            self.project = self.project.laid_out(replace(self.project.layout, part_of=owners))
        return name

    def holds(self, item: Item) -> bool:
        """Whether that item belongs to the part that is being worked on."""
        return not self.part or self.project.layout.part_of.get(item) == self.part

    def weigh(self, *loads: Load) -> None:
        """All the work's own weight is one action, since each more doubles the combinations."""
        if not self.project.analysis.self_weight:
            return
        self._weight = self._weight or self.add("actions", "weight of the repairs", Action(kind="permanent"))
        self.revise("actions", self._weight, loads=self.project.actions[self._weight].loads + loads)

    def material_of(self, member: str) -> Material:
        return self.project.materials[self.project.members[member].material or ""]

    def steel(self, name: str | None) -> Material:
        steel = self.project.materials[name] if name else S235
        if steel.product != "steel":
            message = _("material '{name}' is not steel: choose a steel, or leave it empty", name=name)
            raise InputError(message)
        return steel

    def check_position(self, member: str, position: float) -> None:
        """Refuses a `position`, in m from its first node, beyond the member's end."""
        if position > (length := self.project.length(member)) + TOLERANCE:
            message = _(
                "{at:g} m lies beyond the end of member '{member}', which is {length:.3f} m long: give "
                "positions in m from its first node"
            )
            raise InputError(message.format(at=position, member=member, length=length))

    def stretch(self, work: Along) -> tuple[float, float]:
        self.check_position(work.member, max(work.begin, work.end or 0.0))
        begin, end = self.project.extent(work)
        if end - begin < TOLERANCE:
            raise InputError(_("'to' must lie at least 1 mm beyond 'from': correct them"))
        return begin, end

    def node_on(self, name: str, position: float, stem: str, reach: float = 2 * TOLERANCE) -> str:
        """The member's node within `reach` of that position, both in m; or else a new one."""
        nodes, stations = self.project.members[name].nodes, self.project.stations(name)
        if name in self.project.layout.gravity:
            raise InputError(_("nothing can be fixed to a purlin or a common rafter: replace or splice it"))
        closest = nearest(stations, position)
        if abs(stations[closest] - position) <= reach:
            return nodes[closest]
        node = self.add("nodes", stem, place_at(self.project, name, position)[0])
        after = bisect(stations, position)
        self.revise("members", name, nodes=(*nodes[:after], node, *nodes[after:]))
        return node

    def keep_buckling_lengths(self, node: str, planes: tuple[str, ...] = PLANES) -> None:
        """For a new part at `node` that braces nothing in these planes, though by default it would."""
        mesh = Mesh(self.project)
        holds = holding(mesh)
        for name in sorted(mesh.members_at(node) - holds.idle):
            if not any(holds.holds(span, node) for span in mesh.spans_of[name]):
                self.fix_buckling_lengths(mesh, name, planes)

    def fix_buckling_lengths(self, mesh: Mesh, name: str, planes: tuple[str, ...]) -> None:
        given = vars(self.project.members[name].buckling)
        longest = max(window.length for window in buckling_windows(mesh, name, None))
        self.revise("members", name, buckling=given | {key: given[key] or longest for key in planes})


def seats(project: Project) -> dict[str, Seat]:
    if not project.joints:
        return {}
    seating = Seating.of(project)
    return {name: seating.seat(name) for name in project.joints}
