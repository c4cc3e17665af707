"""How the parts of a whole roof hang together, once they are laid out side by side as one plane frame."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from solver.errors import Item, Notice
from solver.language import _, listed


@dataclass(frozen=True)
class Rest:
    """Where a purlin, a wall plate or a common rafter is borne. A `seat` is a rafter's."""

    on: Literal["truss", "gable", "wall", "seat"]
    length: float = 0.0  # mm of bearing, unless a truss's width sets it
    notch: float = 0.0  # mm
    host: str = ""  # the truss's node there
    twin: str = ""  # the same place on the beam for the other axis
    upwards: tuple[float, float] = (0.0, 1.0)  # of its section, in the trusses' plane
    strip: float = 0.0  # m of a wall plate whose load stands here


@dataclass(frozen=True)
class Layout:
    """Each purlin is drawn twice, as a level beam on supports: once for each axis of its section."""

    part_of: dict[Item, str] = field(default_factory=dict)  # the truss, purlin or rafters of each item
    trusses: tuple[str, ...] = ()  # along the ridge
    # By a beam's node: the truss's node that it moves with, and the beam's upward direction in that plane.
    rests_on: dict[str, tuple[str, tuple[float, float]]] = field(default_factory=dict)
    rests: dict[str, Rest] = field(default_factory=dict)  # by node
    sideways: dict[str, str] = field(default_factory=dict)  # the member whose timber each second beam is
    gravity: dict[str, float] = field(default_factory=dict)  # the part of its own weight that bends each beam
    stands_for: dict[str, int] = field(default_factory=dict)  # how many rafters, by part
    shares: bool = True  # else the beams bend as on rigid supports, and hand on half of each bay
    batch: float = 0.0  # the correlation of like timbers' properties
    unchecked: frozenset[str] = frozenset()  # members that only carry the others
    notices: tuple[Notice, ...] = ()  # of the trusses and the roof, in place of the laid-out frame's own

    def truss_of(self, name: str) -> str:
        """The truss whose item has this `name`, such as "T2/tie"; else empty."""
        return part_named(name, self.trusses)

    def plain(self, name: str) -> str:
        """Without its truss."""
        return name.removeprefix(f"{truss}/") if (truss := self.truss_of(name)) else name

    def alike(self, names: Iterable[str]) -> dict[str, list[str]]:
        """The `names` by words for them: "'A' of every truss" for "T1/A", "T2/A" and so on.

        The nodes of one purlin go together too. Any other name stands by itself, in quotes.
        """
        groups: dict[tuple[str, bool], list[str]] = defaultdict(list)
        for name in names:
            is_rest = name in self.rests
            groups[self.part_of["nodes", name] if is_rest else self.plain(name), is_rest].append(name)
        return {self._words(stem, is_rest, own): own for (stem, is_rest), own in groups.items()}

    def _words(self, stem: str, is_rest: bool, names: list[str]) -> str:
        if len(names) == 1:
            return f"'{names[0]}'"
        if is_rest:
            return _("'{name}' in {count} places", name=stem, count=len(names))
        if len(names) == len(self.trusses):
            return _("'{name}' of every truss", name=stem)
        trusses = sorted(map(self.truss_of, names), key=self.trusses.index)
        return _("'{name}' of {trusses}", name=stem, trusses=listed(trusses, quoted=False))


ONE_TRUSS = Layout()


def part_named(name: str, parts: Iterable[str]) -> str:
    """The one of these `parts` that a name such as "T2/tie" begins with; else empty."""
    return max((part for part in parts if name.startswith(f"{part}/")), key=len, default="")
