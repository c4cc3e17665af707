"""What purlins and common rafters share: a timber in each bay, and findings that run along them all."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from solver.errors import InputError
from solver.language import _
from solver.project.frame import Buckling, Member, Support
from solver.project.layout import Rest
from solver.project.model import TOLERANCE, Point, Project
from solver.project.trusses import Purlin, Rafters


@dataclass(frozen=True)
class Bay:
    member: str
    nodes: tuple[str, str]
    begin: float  # m along the purlin, or up the slope
    length: float
    runs_on: tuple[bool, bool]  # over each of its bearings


class Timbers:
    """`key` is the project's collection in which `name` stands. The attributes are as `Layout` has them."""

    def __init__(self, project: Project, key: str, name: str) -> None:
        self._key, self.name = key, name
        self._described: Purlin | Rafters = getattr(project, key)[name]
        self._depth = project.sections[self._described.section].mean_size[1]
        self.bays: list[Bay] = []
        self.nodes, self.supports, self.members = (
            dict[str, Point](),
            dict[str, Support](),
            dict[str, Member](),
        )
        self.rests, self.gravity = dict[str, Rest](), dict[str, float]()

    def _member(self, bay: Bay, ending: str = "", held: float | None = None) -> Member:
        return Member(
            nodes=(bay.nodes[0] + ending, bay.nodes[1] + ending),
            section=self._described.section,
            material=self._described.material,
            ends=tuple("rigid" if each and self._described.continuous else "pinned" for each in bay.runs_on),
            buckling=Buckling(out_of_plane=held and min(held, bay.length)),
        )

    def items(self) -> dict[str, Any]:
        """What the unfolded project gains, by collection."""
        own = self._described
        zones = {name: dict(self._by_bay(name, zone)) for name, zone in own.decay.items()}
        for reading in own.inspections:
            if reading.zone not in zones:
                message = _("a reading names zone '{zone}', which it lacks: correct the name")
                raise self._refusal(message.format(zone=reading.zone))
        return {
            "nodes": self.nodes,
            "supports": self.supports,
            "members": self.members,
            "decay": {name: piece for pieces in zones.values() for name, piece in pieces.items()},
            "defects": dict(piece for entry in own.defects.items() for piece in self._by_bay(*entry)),
            "inspections": tuple(
                one.model_copy(update={"zone": piece}) for one in own.inspections for piece in zones[one.zone]
            ),
        }

    def _by_bay(self, name: str, stretch: Any) -> Iterator[tuple[str, Any]]:
        length = max(bay.begin + bay.length for bay in self.bays)
        end = length if stretch.end is None else stretch.end
        parts = [
            (bay, max(stretch.begin - bay.begin, 0.0), min(end - bay.begin, bay.length)) for bay in self.bays
        ]
        parts = [part for part in parts if part[2] - part[1] >= TOLERANCE]
        if not parts or end > length + TOLERANCE or stretch.member != self.name:
            message = _("'{name}' must name it, and lie within its {length:g} m: measure from its beginning")
            raise self._refusal(message.format(name=name, length=length))
        for number, (bay, begin, end) in enumerate(parts, 1):
            own = f"{self.name}/{name} ({number})" if len(parts) > 1 else f"{self.name}/{name}"
            yield own, stretch.model_copy(update={"member": bay.member, "begin": begin, "end": end})

    def _require_timber_left(self) -> None:
        if self._described.notch >= (depth := self._depth):
            raise self._refusal(_("its notch cuts through its {depth:g} mm: make it shallower", depth=depth))

    def _refusal(self, reason: str) -> InputError:
        message = (
            _("purlin '{name}': {reason}") if self._key == "purlins" else _("rafters '{name}': {reason}")
        )
        return InputError(message.format(name=self.name, reason=reason), [(self._key, self.name)])
