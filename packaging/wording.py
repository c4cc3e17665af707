"""Extracts all wording into a gettext template.

python packaging/wording.py kingpost.pot [FILE_OR_FOLDER ...]
"""

import argparse
import ast
import json
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, get_args, get_origin

from babel.messages import Catalog, pofile

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ROOT / "gui", ROOT / "solver"
sys.path.insert(0, str(ROOT))
_COMMANDS = "command", "click.group"  # the decorators that make one
_Marker = ast.Call | ast.FunctionDef
_Found = tuple[str | tuple[str, str], Path, int | None]  # a message, its file and its line

# Where the data files hold wording: "*" is every entry, and a last "keys" their keys.
_DATA = {
    "annexes/*.json": ("name", "source", "notes/*", "*/*/note", "*/*/region", "exposure/*/rules/keys"),
    "allowances.json": ("*/name", "*/note"),
    "coverings.json": ("keys",),
    "joint-presets.json": ("keys",),
    "leicester.json": ("species/keys",),
    "service-life.json": ("categories/*/3", "targets/*/source", "targets/*/rows/*/1"),
    "studies/*.json": ("title",),
}
_FILES = "model", "problem_file", "fastener_studies", "joints.file"  # whose models are shown in forms


def template(sources: Iterable[Path] = ()) -> Catalog:
    """Of these Python files, and of those in these folders. Without any, of the whole product."""
    catalogue = Catalog(project="Kingpost", charset="utf-8")
    for message, path, line in _of_code(sources) if sources else _of_product():
        place = path.relative_to(ROOT) if path.is_relative_to(ROOT) else path
        entry = catalogue.add(message, locations=[(place.as_posix(), line)])  # type: ignore[list-item]
        entry.flags.discard("python-format")  # "5 % of" is no format
    return catalogue


def _of_product() -> Iterator[_Found]:
    yield from _of_code(SOURCES)
    yield from _of_data()
    # The usage lines and their errors.
    click = Path(import_module("click").__path__[0])
    yield from ((message, Path("click", path.name), line) for message, path, line in _of_code([click]))


def _of_code(sources: Iterable[Path]) -> Iterator[_Found]:
    for path in (path for one in sources for path in (sorted(one.rglob("*.py")) if one.is_dir() else [one])):
        nodes = nodes_of(path)
        found = [(node.lineno, text) for node in nodes if isinstance(node, _Marker) for text in _marked(node)]
        if (path := path.resolve()).is_relative_to(ROOT / "solver/project"):
            found += _choices(nodes)
        yield from ((message, path, line) for line, message in sorted(found, key=lambda entry: entry[0]))


@cache
def nodes_of(path: Path) -> list[ast.AST]:
    """Those that may hold wording."""
    return [
        node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, _Marker | ast.Subscript)
    ]


def _of_data() -> Iterator[_Found]:
    """What bears no mark, and is translated where it is shown."""
    from solver.project.joints.presets import presets
    from solver.project.ranges import BY_UNIT

    for files, places in _DATA.items():
        for path in sorted((ROOT / "resources").glob(files)):
            data = json.loads(path.read_bytes())
            yield from ((text, path, None) for place in places for text in _at(data, *place.split("/")))
    for path in sorted((ROOT / "resources/examples").glob("*.kingpost")):
        yield path.stem.replace("-", " ").capitalize(), path, None
    units = [unit for own, limits in BY_UNIT.items() for unit in (own, *limits.mistakes) if unit]
    yield from ((text, Path("solver/project"), None) for text in (*units, *presets(), *_of_models()))


def _at(data: Any, *steps: str) -> Iterator[str]:
    entries = dict(enumerate(data)) if isinstance(data, list) else data if isinstance(data, dict) else {}
    if not steps:
        yield data
    elif steps == ("keys",):
        yield from entries
    else:
        for key, entry in entries.items():
            yield from _at(entry, *steps[1:]) if steps[0] in ("*", str(key)) else ()


def _of_models() -> Iterator[str]:
    """The fields' units, the title of a model that is one of several, and the keys in a list's entry."""
    from solver.project.fields import Model, described, title_of
    from solver.project.roof import Period

    def models(types: Iterable[Any]) -> list[type[Model]]:
        return [one for one in types if isinstance(one, type) and issubclass(one, Model)]

    def parts(annotation: Any) -> list[Any]:
        return [annotation, *(part for one in get_args(annotation) for part in parts(one))]

    def numbers(model: type[Model]) -> list[str]:
        fields = model.model_fields.items()
        return [
            one.alias or name
            for name, one in fields
            if any(part in (float, int) for part in parts(one.annotation))
        ]

    yield from Period.model_fields
    for name in _FILES:
        import_module(f"solver.project.{name}")
    known = [Model]
    for model in known:
        known += model.__subclasses__()
        yield from (shown.unit for _name, _key, shown in described(model) if shown.unit)
        for part in (part for field in model.model_fields.values() for part in parts(field.annotation)):
            if get_origin(part) is tuple:
                yield from (key for one in models(parts(part)) for key in numbers(one))
            elif get_origin(part) is not dict and len(set(get_args(part)) - {type(None)}) > 1:
                yield from map(title_of, models(get_args(part)))


def _choices(nodes: Iterable[ast.AST]) -> Iterator[tuple[int, str]]:
    """The words that a field of the project may hold, each with its line. Forms show them translated."""
    for node in nodes:
        if isinstance(node, ast.Subscript) and getattr(node.value, "id", "") == "Literal":
            for word in _literals(getattr(node.slice, "elts", [node.slice])):
                yield from ((node.lineno, form) for form in dict.fromkeys((word, word.replace("_", " "))))


def _marked(node: _Marker) -> Iterator[str | tuple[str, str]]:
    """A pair is a singular and its plural. A command's docstring and any `help=` need no mark."""
    if isinstance(node, ast.FunctionDef):
        is_command = any(ast.unparse(one).startswith(_COMMANDS) for one in node.decorator_list)
        if is_command and (text := ast.get_docstring(node)):
            yield text
        return
    name, keywords = getattr(node.func, "id", ""), {one.arg: one.value for one in node.keywords}
    if name in ("_", "N_"):
        yield from _literals(node.args[:1])
    elif name == "ngettext" and len(forms := list(_literals(node.args[:2]))) == 2:
        yield forms[0], forms[1]
    elif name == "About":
        yield from _literals([*node.args[:1], *node.args[2:3], keywords.get("label")])
    yield from _literals([keywords.get("help")])


def _literals(nodes: Iterable[ast.expr | None]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, ast.IfExp):
            yield from _literals([node.body, node.orelse])
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value:
            yield node.value


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("output", type=Path, help="the template to write, such as kingpost.pot")
    parser.add_argument("sources", type=Path, nargs="*", help="by default the whole product")
    arguments = parser.parse_args()
    if arguments.output.suffix != ".pot":
        parser.error("let the template's name end in .pot")
    if missing := [one for one in arguments.sources if not one.exists()]:
        parser.error(f"there is no {missing[0]}")
    found = template(arguments.sources)
    with arguments.output.open("wb") as file:
        pofile.write_po(file, found, width=110)
    print(f"{len(found)} messages written to {arguments.output}")
