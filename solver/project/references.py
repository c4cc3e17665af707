"""Finding every place where one item of a project names another."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from solver.project.fields import Model, described, entries

# Keys as the file spells them, and positions in lists.
Path = tuple[str | int, ...]


@dataclass(frozen=True)
class Reference:
    """`path` leads to the name in the file's JSON; where the name is a key, it ends with that key."""

    path: Path
    collection: str
    name: str
    is_key: bool = False


def references(value: Any, path: Path = ()) -> Iterator[Reference]:
    """All names held by fields that are marked `About(refers=...)`, at any depth."""
    if isinstance(value, Model):
        for attribute, key, shown in described(type(value)):
            content, here = getattr(value, attribute), (*path, key)
            is_of_purlin = path[:1] in (("purlins",), ("rafters",)) and isinstance(content, dict | tuple)
            if attribute == "trusses" or is_of_purlin:
                continue  # these name their own truss's items, or their own purlin
            if shown.refers and isinstance(content, str):
                yield Reference(here, shown.refers, content)
            elif shown.refers:
                is_key = isinstance(content, dict)
                for step, name in entries(content):
                    yield Reference((*here, step), shown.refers, step if is_key else name, is_key)
            if isinstance(content, Model | dict | tuple):
                yield from references(content, here)
    else:
        for step, entry in entries(value):
            if isinstance(entry, Model | dict | tuple):
                yield from references(entry, (*path, step))


def renamed(value: Any, new_name: Callable[[str, str], str]) -> Any:
    """A copy in which each name that it holds is `new_name(collection, name)`."""
    if isinstance(value, dict):
        return {key: renamed(entry, new_name) for key, entry in value.items()}
    if isinstance(value, tuple):
        return tuple(renamed(entry, new_name) for entry in value)
    if not isinstance(value, Model):
        return value
    changes: dict[str, Any] = {}
    for attribute, _key, shown in described(type(value)):
        content = getattr(value, attribute)
        if shown.refers and isinstance(content, str):
            changes[attribute] = new_name(shown.refers, content)
        elif shown.refers and isinstance(content, dict):
            changes[attribute] = {new_name(shown.refers, name): entry for name, entry in content.items()}
        elif shown.refers and content:
            changes[attribute] = tuple(new_name(shown.refers, name) for name in content)
        elif isinstance(content, Model | dict | tuple):
            changes[attribute] = renamed(content, new_name)
    return value.model_copy(update=changes) if changes else value
