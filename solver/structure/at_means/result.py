"""What the frame does at mean values."""

from dataclasses import dataclass, field
from typing import Any

from solver.errors import Item, Notice
from solver.language import N_, _
from solver.probability.distributions import Array
from solver.project.by_part import parts_json
from solver.project.model import Project
from solver.structure.names import shown_name
from solver.years import when


@dataclass(frozen=True, eq=False)
class Diagram:
    """Values at stations along a member. A station stands twice where a value jumps."""

    position: Array  # m from the first node
    x: Array  # m
    y: Array
    ux: Array  # mm
    uy: Array
    n: Array  # kN, tension positive
    v: Array  # kN, dm/dposition
    m: Array  # kNm, positive where it stretches the right-hand side, looking from the first node
    utilisation: Array


@dataclass(frozen=True)
class MemberResult:
    utilisation: float
    mode: str  # the governing check
    position: float  # m; where it governs
    n_max: float
    n_min: float
    v_abs: float
    m_abs: float
    diagram: Diagram
    sideways: tuple[float, float] | None = None  # of a purlin: |V| and |M| about its other axis


@dataclass(frozen=True)
class FrameResult:
    project: Project
    year: int
    nodes: dict[str, tuple[float, float]]  # ux, uy in mm
    reactions: dict[str, tuple[float, float, float]]  # fx, fy in kN, moment in kNm; global axes
    members: dict[str, MemberResult]
    joints: dict[str, dict[str, float]]  # each mode's force over its capacity, at mean values
    notices: tuple[Notice, ...]
    arrangements: dict[str, str] = field(default_factory=dict)  # the one taken, where there are several
    # By names like "ridge/T2": the force on that purlin there, in kN: sideways, and along its depth.
    fixings: dict[str, tuple[float, float]] = field(default_factory=dict)

    @property
    def used(self) -> dict[Item, tuple[float, str]]:
        """Each member's and joint's utilisation, with the mode that governs it."""
        found: dict[Item, tuple[float, str]]
        found = {("members", name): (one.utilisation, one.mode) for name, one in self.members.items()}
        return found | {
            ("joints", name): max(zip(by.values(), by, strict=True)) for name, by in self.joints.items()
        }

    @property
    def loading(self) -> str:
        """Which loads the figures are for."""
        taken = ", ".join(f"{shown_name(name)} ‘{shown_name(at)}’" for name, at in self.arrangements.items())
        return _("All actions together") + (f": {taken}" if taken else "")

    @property
    def basis(self) -> str:
        message = N_(
            "At mean values in {year}, with no partial factors: this is not the Eurocode check. {loading}."
        )
        return _(message, year=when(self.year), loading=self.loading)

    def as_json(self) -> dict[str, Any]:
        keys = ("utilisation", "mode", "position", "n_max", "n_min", "v_abs", "m_abs")
        fixings = {name: {"fx": fx, "fy": fy} for name, (fx, fy) in self.fixings.items()}
        return {
            "year": self.year,
            "basis": self.basis,
            "arrangements": self.arrangements,
            "nodes": {name: {"ux": ux, "uy": uy} for name, (ux, uy) in self.nodes.items()},
            "reactions": {name: {"fx": fx, "fy": fy, "m": m} for name, (fx, fy, m) in self.reactions.items()},
            "members": {
                name: {key: getattr(m, key) for key in keys}
                | dict(zip(("v_sideways", "m_sideways"), m.sideways or (), strict=False))
                for name, m in self.members.items()
            },
            "joints": {
                name: {"utilisation": max(by.values()), "modes": by} for name, by in self.joints.items()
            },
            **({"fixings": fixings} if fixings else {}),
            **parts_json(self.project, self.used),
            "notices": [notice.as_json() for notice in self.notices],
        }
