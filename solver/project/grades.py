"""Grading in place: the worst feature gives the grade, and the grade a material."""

import math
from collections.abc import Container, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, get_args

from solver.errors import InputError, Notice
from solver.language import N_, _, listed
from solver.project.decay import SIDES
from solver.project.defects import Fissure, Wane
from solver.project.draft import name_for
from solver.project.edits import revised
from solver.project.evidence import Grading, Shake
from solver.project.materials import Material, from_allowable
from solver.project.messages import folded
from solver.project.model import Project
from solver.project.quantity import distribution_of
from solver.resources import data_table

# γM·γG / kmod for short loads: under those and all longer ones, EN 1995 then allows no more than UNI does.
CHARACTERISTIC_OVER_ALLOWABLE = 1.3 * 1.35 / 0.9
LEAST_FACES = 3

_LIKE = {"oak": "D30", "chestnut": "D18"}  # the class whose density is taken; for softwood, C24
_LABELS = {
    "knot": N_("knot"),
    "knot_size": N_("knot size"),
    "knot_group": N_("knot group"),
    **dict.fromkeys(("slope", "radial", "tangential"), N_("slope of grain")),
    "wane": N_("wane"),
    "crack": N_("drying cracks"),
    "split": N_("through split"),
    "rings": N_("ring width"),
    "shake": N_("ring shake"),
}


class Unsupported(Notice):
    """Names members whose material is more than their grading supports. No check can pass with it."""


@dataclass(frozen=True)
class Feature:
    """`value` is None where it was not measured. `limits` are as the rule writes them, the best first."""

    key: str
    value: float | None
    limits: tuple[str | None, ...]

    @property
    def label(self) -> str:
        return _(_LABELS[self.key])

    def limit(self, rank: int) -> float:
        written = self.limits[rank]
        return math.inf if written is None else float(Fraction(written))

    @property
    def rank(self) -> int:
        """Of the best grade that allows it, from 0; past the last if none does."""
        if self.value is None:
            return 1
        return sum(self.value > self.limit(rank) + 1e-9 for rank in range(len(self.limits)))

    def share(self, rank: int) -> float:
        """Of the limit of that grade."""
        if not self.value:
            return 0.0
        return self.value / self.limit(rank) if self.limit(rank) else math.inf


@dataclass(frozen=True)
class Piece:
    """One graded timber. `standard` is the part of its rule that covers its species."""

    sheet: Grading
    standard: str
    features: tuple[Feature, ...]

    @property
    def grades(self) -> list[str]:
        return list(data_table("grading")["rules"][self.standard]["grades"])

    @property
    def rank(self) -> int:
        return max(feature.rank for feature in self.features)

    @property
    def is_outside(self) -> bool:
        return self.rank >= len(self.grades)

    @property
    def grade(self) -> str | None:
        """None outside every grade, and where too little of it was seen."""
        return None if self.is_outside or self.sheet.faces_seen < LEAST_FACES else self.grades[self.rank]

    @property
    def deciding(self) -> list[Feature]:
        """Those that keep it from the next better grade; in the best, the one nearest to its limit."""
        if self.rank == 0:
            return [max(self.features, key=lambda feature: feature.share(0))]
        return [feature for feature in self.features if feature.rank == self.rank]

    @property
    def strength_class(self) -> str | None:
        found: str | None = data_table("grading")["classes"].get(self.grade)
        return found

    @property
    def allowable(self) -> dict[str, float]:
        """UNI's allowable stresses and mean E in MPa, which are not characteristic values."""
        if self.grade is None or self.sheet.rule != "UNI 11119":
            return {}
        rows = data_table("grading")["allowable"][self.sheet.species]
        return {key: row[self.rank] for key, row in rows.items()}

    @property
    def material(self) -> Material | None:
        note = f"{self.standard} {self.grade}"
        if self.strength_class:
            return Material(strength_class=self.strength_class, origin="graded", note=note)
        if not self.allowable:
            return None
        note += f"; 5 % values taken as {CHARACTERISTIC_OVER_ALLOWABLE:.2f} × the allowable stresses"
        like = _LIKE.get(self.sheet.species, "C24")
        material = from_allowable(self.allowable, CHARACTERISTIC_OVER_ALLOWABLE, like)
        return revised(material, origin="graded", note=note)

    @property
    def shortfall(self) -> str:
        """Why it gives no material, to follow the member's name; empty if it does."""
        if self.is_outside:
            features = listed((feature.label for feature in self.deciding), quoted=False)
            return _("is outside every grade of {rule} ({features})", rule=self.standard, features=features)
        if self.grade is None:
            return _("cannot be graded, since fewer than three of its faces were seen")
        if self.material is None:
            return _("is of grade {grade}, which has no strength class", grade=self.grade)
        return ""

    def as_json(self) -> dict[str, Any]:
        return {
            "rule": self.standard,
            "species": self.sheet.species,
            "grade": self.grade,
            "outside": self.is_outside,
            "deciding": [feature.key for feature in self.deciding],
            "class": self.strength_class,
            "allowable": self.allowable or None,
            "features": {feature.key: feature.value for feature in self.features},
        }


def pieces(project: Project) -> dict[str, Piece]:
    """Each graded member, by the weakest of its sheets."""
    found: dict[str, list[Piece]] = {}
    for sheet in project.gradings:
        found.setdefault(sheet.member, []).append(_piece(project, sheet))
    return {
        name: min(own, key=lambda one: (_strengths(one.material), -one.rank)) for name, own in found.items()
    }


def adopted(project: Project, only: Container[str] | None = None) -> Project:
    """Each member that has a grade, or `only` these, gets its material, unless its own was measured."""
    members, materials = dict(project.members), dict(project.materials)
    for name, piece in pieces(project).items():
        old = materials.get(members[name].material or "")
        is_open = (only is None or name in only) and not (old and old.origin == "measured")
        if is_open and (material := piece.material):
            stem = f"{piece.strength_class or piece.sheet.species}, graded {piece.grade}"
            key = name_for(material, stem, materials)
            materials[key], members[name] = material, members[name].model_copy(update={"material": key})
    return revised(project, members=members, materials=materials)


def grade_notices(project: Project) -> Iterator[Notice]:
    """Where the analysis counts on more than the grading has found, and what a grade rests on."""
    try:
        doubts = folded(filter(None, (_doubt(project, piece) for piece in pieces(project).values())))
    except InputError as error:
        yield Notice("warning", str(error), error.items)
        return
    yield from (Unsupported(**vars(one)) if one.level == "warning" else one for one in doubts)
    rules = {sheet.rule for sheet in project.gradings}
    if rules:
        message = _(
            "The grading rules' limits and values are unconfirmed: hold them against the standard. Pith, "
            "twist, compression wood and insect holes are not graded; decay counts as lost section."
        )
        yield Notice("assumption", message)
    if "UNI 11119" in rules:
        message = _(
            "UNI 11119 gives allowable stresses, not characteristic ones. The analysis takes {factor:.2f} "
            "times them as 5 % values, and tension as 0.6 of bending: Kingpost's assumption, not the rule's.",
            factor=CHARACTERISTIC_OVER_ALLOWABLE,
        )
        yield Notice("assumption", message)


def _doubt(project: Project, piece: Piece) -> Notice | None:
    name = piece.sheet.member
    if (key := project.members[name].material) is None:
        return None
    used, items = project.materials[key], (("members", name),)
    if all(own <= 1.01 * due for own, due in zip(_strengths(used), _strengths(piece.material), strict=True)):
        return None
    words = {"name": name, "shortfall": piece.shortfall, "grade": piece.grade, "material": key}
    if used.origin == "measured":
        message = _("Member '{name}' is taken as '{material}', as tested: more than its grading supports.")
        return Notice("assumption", message.format(**words), items)
    if piece.shortfall:
        message = _(
            "Member '{name}' {shortfall}. The results still take it as '{material}', which the grading does "
            "not support: replace it, or test it and give it a material whose origin is 'measured'."
        )
    else:
        message = _(
            "Member '{name}' is of grade {grade}, but the results take it as the stronger '{material}': use "
            "the grades, on the Evidence page or with the command grade."
        )
    return Notice("warning", message.format(**words), items)


def _strengths(material: Material | None) -> list[float]:
    """The 5 % values, bending first."""
    found = material.properties() if material else {}
    return [distribution_of(found.get(key, 0.0)).fractile(0.05) for key in ("fm", "ft0", "fc0", "fv")]


def _piece(project: Project, sheet: Grading) -> Piece:
    width, depth = _smallest_size(project, sheet.member)
    faces = dict(zip(SIDES, (width, width, depth, depth), strict=True))
    face = faces[sheet.face] if sheet.face else min(width, depth)
    wane, crack = _drawn(project, sheet.member, faces)
    crack = max(crack, sheet.crack / width)
    values = {
        "knot": sheet.knot / face,
        "knot_size": sheet.knot,
        "knot_group": max(sheet.knot_group, sheet.knot) / face,
        **dict.fromkeys(("slope", "tangential" if sheet.tangential else "radial"), sheet.slope / 100),
        "wane": max(wane, sheet.wane / min(width, depth)),
        "crack": crack,
        "split": float(crack >= 1),
        "rings": sheet.rings,
        "shake": float(get_args(Shake).index(sheet.shake)),
    }
    standard: str = sheet.rule
    if sheet.rule == "DIN 4074":
        standard += "-5" if sheet.species == "oak" else "-1"
    limits = data_table("grading")["rules"][standard]["limits"]
    features = (Feature(key, values[key], tuple(row)) for key, row in limits.items() if key in values)
    return Piece(sheet, standard, tuple(features))


def _smallest_size(project: Project, name: str) -> tuple[float, float]:
    member = project.members[name]
    if member.material and project.materials[member.material].product != "solid":
        message = _("member '{name}' is graded, but is not of solid timber: remove its grading", name=name)
    elif member.stations:
        return min(one.width for one in member.stations), min(one.depth for one in member.stations)
    elif member.section:
        return project.sections[member.section].mean_size
    else:
        message = _("member '{name}' is graded, but has no section: give it one", name=name)
    raise InputError(message, [("members", name)])


def _drawn(project: Project, member: str, faces: dict[Any, float]) -> tuple[float, float]:
    """The largest shares that its wane takes of a face, and its fissures of the width."""
    own = [defect for defect in project.defects.values() if defect.member == member]
    wane = crack = 0.0
    for position in {defect.begin for defect in own}:
        here = [one for one in own if one.begin <= position < project.extent(one)[1]]
        waney = sorted((one for one in here if isinstance(one, Wane)), key=lambda one: one.size)
        corners = {corner: one.size for one in waney for corner in one.corners}
        for side, size in faces.items():
            wane = max(wane, sum(lost for corner, lost in corners.items() if side in corner) / size)
        fissures = [one for one in here if isinstance(one, Fissure)]
        depths = (1.0 if one.through else (one.front + one.back) / faces["top"] for one in fissures)
        crack = max(crack, sum(depths))
    return wane, min(crack, 1.0)
