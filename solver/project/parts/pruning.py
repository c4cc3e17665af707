"""Taking items out of a truss or a project, with all that cannot stand without them."""

from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeVar

from solver.errors import Item
from solver.project.actions import Action, Load, NodeLoad
from solver.project.fields import described
from solver.project.model import Project
from solver.project.references import references
from solver.project.trusses import DICT_COLLECTIONS, LIST_COLLECTIONS, OwnLoads, Truss

# By collection, the one whose names it takes: a support has its node's.
KEYED_BY = {key: shown.refers or key for key, _key, shown in described(Project) if key in DICT_COLLECTIONS}

_Holder = TypeVar("_Holder", Project, Truss)
_Loaded = TypeVar("_Loaded", Action, OwnLoads)


def names_any(entry: Any, items: Collection[Item]) -> bool:
    """Whether a model, at any depth, names one of these items."""
    return bool(items) and any((use.collection, use.name) in items for use in references(entry))


def loaded_item(load: Load) -> Item:
    return ("nodes", load.node) if isinstance(load, NodeLoad) else ("members", load.member)


def with_loads(action: _Loaded, change: Callable[[tuple[Load, ...]], Iterable[Load]]) -> _Loaded:
    """With `change` applied to its loads, and to those of each arrangement."""
    cases = {case: tuple(change(loads)) for case, loads in action.arrangements.items()}
    return action.model_copy(update={"loads": tuple(change(action.loads)), "arrangements": cases})


def without_loads_on(action: _Loaded, items: Collection[Item]) -> _Loaded:
    """`items` are nodes and members."""
    return with_loads(action, lambda loads: (load for load in loads if loaded_item(load) not in items))


def without(holder: _Holder, items: Iterable[Item]) -> _Holder:
    """It is not validated. An action stays, with the loads that are left."""
    gone, changes = set(items), dict[str, Any]()
    for key in DICT_COLLECTIONS:
        entries = getattr(holder, key)
        gone |= {(key, name) for name in entries if (KEYED_BY[key], name) in gone}
        if key == "actions":
            entries = {name: action and without_loads_on(action, gone) for name, action in entries.items()}
        else:
            gone |= {(key, name) for name, entry in entries.items() if names_any(entry, gone)}
        changes[key] = {name: entry for name, entry in entries.items() if (key, name) not in gone}
    changes |= {
        key: tuple(one for one in getattr(holder, key) if not names_any(one, gone))
        for key in LIST_COLLECTIONS
    }
    return holder.model_copy(update=changes)
