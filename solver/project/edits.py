"""Edits that work on any collection. Each is a pure function, and returns a valid project or raises."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

from solver.errors import InputError, Item
from solver.language import _
from solver.project.draft import Draft, Piece, entry_at
from solver.project.draft import unused_name as unused_name
from solver.project.fields import Model, Sourced, described
from solver.project.frame import Section
from solver.project.layout import ONE_TRUSS
from solver.project.messages import M, parse, parse_attributes, place, singular
from solver.project.model import Project
from solver.project.quantity import Uncertain, mean_of
from solver.project.references import Path, Reference, references

Edit = Callable[[Project], Project]

_Edited = TypeVar("_Edited")
_VALUES = ("mean", "min", "max", "value", "strength_class")  # and every size in mm


def revised(model: M, **changes: Any) -> M:
    """A validated copy with some attributes changed; values may be models or their JSON."""
    new = parse_attributes(type(model), vars(model) | changes)
    if isinstance(new, Project) and isinstance(model, Project) and model.layout is not ONE_TRUSS:
        return cast(M, new.laid_out(model.layout))
    return new


def put(project: Project, collection: str, name: str, item: Any) -> Project:
    """Adds `item`, a model or its JSON, to a `collection` such as "members", or replaces it in its place."""
    return put_all(project, collection, {name: item})


def put_all(project: Project, collection: str, items: dict[str, Any]) -> Project:
    """As `put`, for several `items` by name, in one edit."""
    return revised(project, **{collection: getattr(project, collection) | items})


def rename(project: Project, item: Item, new: str) -> Project:
    """Gives `item`, a collection with a name in it, the `new` name; everything that names it follows."""
    collection, old = item
    if new == old:
        return project
    if new in getattr(project, collection):
        message = _("there is a {kind} '{new}' already: choose another name")
        raise InputError(message.format(kind=_(singular(collection)), new=new), [item])
    data = project.model_dump(mode="json")
    uses = [use for use in references(project) if (use.collection, use.name) == item]
    # The deepest first, since renaming a key changes the paths below it.
    for use in reversed([Reference(item, collection, old, is_key=True), *uses]):
        holder = entry_at(data, use.path[:-1])
        if use.is_key:
            entries = {new if key == old else key: value for key, value in holder.items()}
            holder.clear()
            holder.update(entries)
        else:
            holder[use.path[-1]] = new
    return parse(Project, data)


def remove(project: Project, items: Iterable[Item]) -> Project:
    """Removes items and what cannot stand without them: a member's zones and loads, a node's support.

    A member that loses a node stays as long as it has two. A section or a material in use is refused.
    """
    gone = set(items)
    project = _bypass(project, gone)
    gone = {(collection, name) for collection, name in gone if name in getattr(project, collection)}
    uses = list(references(project))
    for use in uses:
        is_needed = use.collection in ("sections", "materials") and use.path[:2] not in gone
        if is_needed and (item := (use.collection, use.name)) in gone:
            kind, user = _(singular(use.collection)), place(use.path[:2])
            message = _("{kind} '{name}' is used by {user}: give that another {kind} first")
            raise InputError(message.format(kind=kind, name=use.name, user=user), [item])
    data = project.model_dump(mode="json")
    removed: set[Path] = set(gone)
    while dependants := {_owner(use) for use in uses if (use.collection, use.name) in removed} - removed:
        removed |= dependants
    # Deeper paths and later list entries first, so that the paths still to come stay right.
    for path in sorted(removed, key=lambda at: (len(at), at[-1] if isinstance(at[-1], int) else 0))[::-1]:
        del entry_at(data, path[:-1])[path[-1]]
    return parse(Project, data)


def _bypass(project: Project, gone: set[Item]) -> Project:
    """Takes the nodes that will go out of the members that can do without them."""
    draft, pieces = Draft(project), {}
    for name, member in project.members.items():
        kept = [node for node in member.nodes if ("nodes", node) not in gone]
        if 2 <= len(kept) < len(member.nodes) and ("members", name) not in gone:
            draft.set_nodes(name, kept)
            pieces[name] = [Piece.through(name, kept)]
    if not pieces:
        return project
    draft.carry(pieces)
    return draft.finish()


def _owner(use: Reference) -> Path:
    """The path of the entry that holds a reference: a load, a zone, a member, a name in a list."""
    if use.path[0] == "members":
        return use.path[:2]
    return use.path if use.is_key or isinstance(use.path[-1], int) else use.path[:-1]


def typed_over(old: Any, new: _Edited) -> _Edited:
    """`new` is `old` after an edit by hand, and what was typed is no longer called assumed.

    The side of a section that was not typed stays assumed.
    """
    result: Any = new
    if isinstance(old, dict) and isinstance(new, dict):
        result = {key: typed_over(old.get(key), entry) for key, entry in new.items()}
    elif isinstance(new, Model) and type(old) is type(new) and old != new:
        changes = {key: typed_over(getattr(old, key), entry) for key, entry in new}
        if isinstance(old, Sourced) and isinstance(new, Sourced) and old.origin == new.origin == "assumed":
            changes |= _cleared(old, new, changes)
        result = new.model_copy(update=changes)
    return cast(_Edited, result)


def _cleared(old: Sourced, new: Sourced, values: dict[str, Any]) -> dict[str, Any]:
    keys = [key for key, _alias, shown in described(type(new)) if key in _VALUES or shown.unit == "mm"]
    kept = [key for key in keys if _mean(getattr(old, key)) == _mean(getattr(new, key))]
    if kept == keys:
        return {}
    sides = [key for key in kept if isinstance(new, Section) and values[key] is not None]
    return {"origin": None} | {key: _assumed(values[key]) for key in sides}


def _mean(value: Any) -> Any:
    return mean_of(value) if isinstance(value, Uncertain) else value


def _assumed(size: float | Uncertain) -> Uncertain:
    if isinstance(size, Uncertain):
        return size.model_copy(update={"origin": size.origin or "assumed"})
    return Uncertain(dist="fixed", mean=size, origin="assumed")
