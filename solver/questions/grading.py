"""The grades of a project's timbers, truss by truss."""

from dataclasses import dataclass, replace
from typing import Any

from solver.errors import Notice
from solver.language import _, joined, ngettext
from solver.project.each_truss import truss_project, with_truss
from solver.project.edits import revised
from solver.project.grades import Piece, adopted, grade_notices, pieces
from solver.project.model import Project
from solver.results import Result, json_of


@dataclass(frozen=True)
class Grades(Result):
    """By member; in a whole roof, a truss's own are named like "T2/tie". `materials` are those in use."""

    project: Project
    pieces: dict[str, Piece]
    materials: dict[str, str | None]
    notices: tuple[Notice, ...]

    @property
    def adopted(self) -> Project:
        """The project in which each member with a grade has that grade's material."""
        roof = adopted(self.project)
        for name in _graded_apart(roof):
            roof = with_truss(roof, name, adopted(truss_project(roof, name)))
        return revised(roof)

    @property
    def verdict(self) -> str:
        given = sum(piece.grade is not None for piece in self.pieces.values())
        outside = sum(piece.is_outside for piece in self.pieces.values())
        unseen = len(self.pieces) - given - outside
        counted = (
            (given, ngettext("{count} piece has a grade.", "{count} pieces have a grade.", given)),
            (
                outside,
                ngettext("{count} is outside every grade.", "{count} are outside every grade.", outside),
            ),
            (unseen, _("{count} cannot be graded.", count=unseen)),
        )
        return joined(*(text for count, text in counted if count)) or _("No member is graded.")

    def as_json(self) -> dict[str, Any]:
        members = {name: piece.as_json() for name, piece in self.pieces.items()}
        return {"members": members} | json_of(self, "verdict", "notices")


def grade(project: Project) -> Grades:
    """Each graded member's grade, its deciding feature, and its class or allowable stresses."""
    parts = {"": project} | {f"{name}/": truss_project(project, name) for name in _graded_apart(project)}
    found, materials, notices = dict[str, Piece](), dict[str, str | None](), dict[Notice, None]()
    for prefix, part in parts.items():
        for name, piece in pieces(part).items():
            if found.get(name) != piece:
                found[prefix + name], materials[prefix + name] = piece, part.members[name].material
        for notice in grade_notices(part):
            if notice not in notices:
                own = f"{prefix[:-1]}: {notice.message}" if prefix and notice.items else notice.message
                notices[replace(notice, message=own)] = None
    return Grades(project, found, materials, tuple(notices))


def _graded_apart(project: Project) -> list[str]:
    """The trusses whose grades may differ from the typical one's."""
    return [
        name
        for name, truss in project.trusses.items()
        if truss.gradings or (project.gradings and (truss.members or truss.sections or truss.defects))
    ]
