"""Extracts all wording that is marked for translation into a gettext template.

python packaging/wording.py kingpost.pot [FILE_OR_FOLDER ...]
"""

import argparse
import ast
from collections.abc import Iterable, Iterator
from pathlib import Path

from babel.messages import Catalog, pofile

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ROOT / "gui", ROOT / "solver"
_COMMANDS = "command", "click.group"  # the decorators that make one
_Marker = ast.Call | ast.FunctionDef


def template(sources: Iterable[Path] = SOURCES) -> Catalog:
    """Of these Python files, and of those in these folders."""
    catalogue = Catalog(project="Kingpost", charset="utf-8")
    for path in (path for one in sources for path in (sorted(one.rglob("*.py")) if one.is_dir() else [one])):
        place = path.resolve().relative_to(ROOT) if path.resolve().is_relative_to(ROOT) else path
        nodes = list(ast.walk(ast.parse(path.read_bytes())))
        found = [(node.lineno, text) for node in nodes if isinstance(node, _Marker) for text in _marked(node)]
        if path.resolve().is_relative_to(ROOT / "solver/project"):
            found += _choices(nodes)
        for line, message in sorted(found, key=lambda entry: entry[0]):
            entry = catalogue.add(message, locations=[(place.as_posix(), line)])
            entry.flags.discard("python-format")  # "5 % of" is no format
    return catalogue


def _choices(nodes: Iterable[ast.AST]) -> Iterator[tuple[int, str]]:
    """The words that a field of the project may hold, each with its line. Forms show them translated."""
    for node in nodes:
        if isinstance(node, ast.Subscript) and getattr(node.value, "id", "") == "Literal":
            yield from ((node.lineno, word) for word in _literals(getattr(node.slice, "elts", [node.slice])))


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
    parser.add_argument("sources", type=Path, nargs="*", default=SOURCES, help="by default gui/ and solver/")
    arguments = parser.parse_args()
    if arguments.output.suffix != ".pot":
        parser.error("let the template's name end in .pot")
    if missing := [one for one in arguments.sources if not one.exists()]:
        parser.error(f"there is no {missing[0]}")
    found = template(arguments.sources)
    with arguments.output.open("wb") as file:
        pofile.write_po(file, found, width=110)
    print(f"{len(found)} messages written to {arguments.output}")
