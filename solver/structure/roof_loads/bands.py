"""Loads per area on parts of the roof and on what stands upright in the wind, with their working."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from solver.errors import InputError
from solver.language import N_, _
from solver.project.geometry import points_of
from solver.project.model import Project
from solver.project.roof import Roof
from solver.structure.roof_loads.outline import Outline, RoofPiece

POST_DRAG = 2.4  # the highest cf,0 of a sharp-edged section, with no credit for its ends


@dataclass(frozen=True)
class Step:
    """`working` is the formula with its numbers."""

    quantity: str
    working: str
    value: float
    unit: str = ""
    clause: str = ""


@dataclass(frozen=True)
class UprightFace:
    """What stands upright in the wind: a member, or a step in the roof, which leans on its two `edges`."""

    name: str
    x: float
    inwards: int  # 1 where a pressure pushes it to the right, else -1
    height: float  # m
    width: float  # m along the ridge
    member: str = ""
    edges: tuple[RoofPiece, ...] = ()
    is_free: bool = False  # a post, with the wind all round it


@dataclass(frozen=True)
class Band:
    """Between two x, or on a `face`, the load per area is `factor` times the action's value.

    `label` works the factor out, from the steps of its `basis`. `last` has both at the right, if they differ.
    """

    left: float
    right: float
    factor: float
    label: str = ""
    clause: str = ""
    basis: tuple[Step, ...] = ()
    last: tuple[float, str] | None = None
    face: UprightFace | None = None

    def factor_at(self, x: float) -> float:
        """At `x` in m, on a straight line from left to right."""
        if self.last is None:
            return self.factor
        return self.factor + (self.last[0] - self.factor) * (x - self.left) / (self.right - self.left)


Bands = tuple[Band, ...]


def signed(value: float) -> str:
    """A coefficient in a working."""
    return f"{round(value, 3):zg}".replace("-", "−")


def per_truss(load: float, spacing: float, how: str, side: str = "") -> Step:
    """From kN/m² to kN/m; `how` says along what."""
    return Step(_("Per truss") + side, f"{load:.3f} × {spacing:g} m, {how}", load * spacing, "kN/m")


def faces_of(project: Project, roof: Roof, outline: Outline) -> Iterator[UprightFace]:
    for name, role in roof.roles.items():
        if role not in ("wall", "post"):
            continue
        (x0, y0), *_inner, (x1, y1) = points_of(project, name)
        if abs(y1 - y0) < abs(x1 - x0):
            message = N_("member '{name}' lies flatter than 45°, so it is no {role}: change its role")
            raise InputError(_(message, name=name, role=_(role)), [("members", name)])
        x, height, section = (x0 + x1) / 2, abs(y1 - y0), project.members[name].section
        if role == "wall":
            inwards = 1 if x < (outline.left + outline.right) / 2 else -1
            yield UprightFace(_("wall '{name}'", name=name), x, inwards, height, roof.spacing, name)
        elif section:
            width = project.sections[section].mean_size[0] / 1e3
            yield UprightFace(_("post '{name}'", name=name), x, 1, height, width, name, is_free=True)
    for first, second in pairwise(outline.runs(0.0)):
        if second.step:
            name, edges = _("step at x = {x:z.2f} m", x=second.left), (first.pieces[-1], second.pieces[0])
            inwards = 1 if second.step > 0 else -1
            yield UprightFace(name, second.left, inwards, abs(second.step), roof.spacing, edges=edges)


def on_face(face: UprightFace, factor: float, label: str, *basis: Step) -> Band:
    """A band whose load per area on the `face` is `factor` times the action's value."""
    return Band(face.x, face.x, factor, label, basis[0].clause, basis, face=face)


def drag(face: UprightFace, way: int) -> Band:
    """On a free post, of a wind that blows that way in x."""
    force = Step(_("cf of a post"), _("the highest of any sharp-edged section"), POST_DRAG, "", "Figure 7.23")
    width = Step(_("Width of {post}", post=face.name), _("in place of the spacing"), face.width, "m")
    return on_face(face, way * POST_DRAG, f"cf: {signed(way * POST_DRAG)}", force, width)
