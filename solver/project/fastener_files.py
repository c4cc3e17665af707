"""The fastener studies as files, and the examples that come with Kingpost."""

from functools import cache
from typing import Any, TypeVar

from solver.errors import InputError
from solver.language import _, listed
from solver.project.edits import revised
from solver.project.fastener_studies import BoltStudy, DowelStudy
from solver.project.file import FilePath, check_format, read_json
from solver.project.messages import parse
from solver.project.model import Project
from solver.resources import RESOURCES

Study = TypeVar("Study", BoltStudy, DowelStudy)


def read_study(path: FilePath, name: str | None = None) -> dict[str, Any]:
    """A `name` chooses within a project, and is refused with any other file."""
    data: dict[str, Any] = read_json(path)
    check_format(data)
    if name is not None and "members" not in data:
        raise InputError(
            _("'{path}' is no project, so there is nothing to choose by name: leave the name out", path=path)
        )
    return data


@cache
def example_bolts() -> tuple[BoltStudy, ...]:
    return _examples(BoltStudy, "bolt")


@cache
def example_dowels() -> tuple[DowelStudy, ...]:
    return _examples(DowelStudy, "dowel")


def keep_study(project: Project, name: str, study: BoltStudy | DowelStudy) -> Project:
    """Replaces one of that kind and name."""
    kind = "bolts" if isinstance(study, BoltStudy) else "dowels"
    kept = getattr(project.studies, kind) | {name: study}
    return revised(project, studies=revised(project.studies, **{kind: kept}))


def drop_study(project: Project, kind: str, name: str) -> Project:
    """`kind` is "bolts" or "dowels"."""
    kept = {key: study for key, study in getattr(project.studies, kind).items() if key != name}
    return revised(project, studies=revised(project.studies, **{kind: kept}))


def chosen_name(name: str | None, names: list[str], what: str) -> str:
    """The one that is asked for, or else the only one."""
    names = list(dict.fromkeys(names))
    if not names:
        raise InputError(_("the project has no {what}: add one, or give a study's own file", what=what))
    if name is None and len(names) == 1:
        return names[0]
    if name not in names:
        message = _("the project has nothing named '{name}' that is a {what}: name one of {names}")
        if name is None:
            message = _("the project has more than one {what}: name one of {names}")
        raise InputError(message.format(name=name, what=what, names=listed(names, most=20)))
    return str(name)


def _examples(model: type[Study], stem: str) -> tuple[Study, ...]:
    paths = sorted((RESOURCES / "studies").glob(f"{stem}-*.json"))
    return tuple(parse(model, read_study(path)) for path in paths)
