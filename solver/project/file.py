"""Reading and writing Kingpost's JSON files."""

import json
from collections.abc import Callable
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from solver.errors import InputError
from solver.language import _
from solver.project.annexes.climate import MAPPED, roof_values
from solver.project.fields import Model
from solver.project.messages import parse
from solver.project.model import FORMAT, Project
from solver.project.reading import FilePath, read_bytes
from solver.project.writing import write_file

_LINE_WIDTH = 110


# Is shown each project that is read.
on_load: ContextVar[Callable[[Path, Project], None] | None] = ContextVar("on_load", default=None)


def load_project(path: FilePath) -> Project:
    project = project_from_json(read_json(path))
    if watcher := on_load.get():
        watcher(Path(path), project)
    return project


def project_from_json(data: Any) -> Project:
    check_format(data)
    for key in ("nodes", "members"):
        if key not in data:
            raise InputError(_("the file lacks the key '{key}': add it, or open a Kingpost project", key=key))
    if "scenario" in data:
        raise InputError(
            _("the key 'scenario' is not understood (did you mean 'scenarios'?): correct or remove it")
        )
    roof, design = data.get("roof"), data.get("design")
    has_site = isinstance(design, dict) and "site" in design
    if has_site and isinstance(roof, dict) and MAPPED.keys() - roof.keys():
        data = data | {"roof": roof_values(parse(Project, {"design": design}).design, roof) | roof}
    return parse(Project, data)


def save_project(project: Project, path: FilePath) -> Path | None:
    """Returns the backup of the project that was there, if one was. No other file is written over."""
    return save_file(project, path)


def save_file(model: Model, path: FilePath) -> Path | None:
    """As `save_project`, for anything that can be a file: a problem, a joint, a study or an annex."""
    return write_json(model.as_json(), path)


def check_format(data: Any) -> None:
    if not isinstance(data, dict) or "format" not in data:
        raise InputError(_("this is not a Kingpost file: it lacks the key 'format', which should be 1"))
    version = data["format"]
    if isinstance(version, int | float) and version > FORMAT:
        message = _(
            "the file has format {version}, and this Kingpost reads up to format {known}: update Kingpost"
        )
        raise InputError(message.format(version=version, known=FORMAT))


def read_json(path: FilePath) -> Any:
    content = read_bytes(path)
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")  # what Notepad calls ANSI
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = _(
            "'{path}' is not valid JSON at line {line}, column {column} ({reason}): look there for a stray "
            "comma, a missing quote or bracket, or a decimal comma"
        ).format(path=path, line=error.lineno, column=error.colno, reason=error.msg)
        raise InputError(message) from None
    except (RecursionError, ValueError):
        message = _("'{path}' is nested too deeply or holds an endless number: check it")
        raise InputError(message.format(path=path)) from None


def write_json(data: Any, path: FilePath) -> Path | None:
    return write_file(path, (_laid_out(data, 0) + "\n").encode("utf-8", errors="backslashreplace"))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if key in entries:
            message = _("the name '{key}' stands twice in one list: rename or remove one of the two")
            raise InputError(message.format(key=key))
        entries[key] = value
    return entries


def _laid_out(value: Any, depth: int) -> str:
    """JSON with short entries on one line, so that a file reads and compares well."""
    line = json.dumps(value, ensure_ascii=False)
    if not isinstance(value, dict | list) or (depth > 0 and len(line) + 2 * depth <= _LINE_WIDTH):
        return line
    if isinstance(value, dict):
        brackets = "{}"
        rows = [f"{_laid_out(key, 1)}: {_laid_out(entry, depth + 1)}" for key, entry in value.items()]
    else:
        brackets, rows = "[]", [_laid_out(entry, depth + 1) for entry in value]
    indent = "\n" + "  " * depth
    return brackets[0] + ",".join(f"{indent}  {row}" for row in rows) + indent + brackets[1]
