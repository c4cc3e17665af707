"""A whole roof's results by truss and by purlin. `project` is the roof, or the roof unfolded."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from solver.errors import Item
from solver.project.layout import part_named
from solver.project.model import Project

HOLDERS = ("trusses", "purlins", "rafters")


def trusses_of(project: Project) -> list[str]:
    """Along the ridge; none for a single truss."""
    return [*project.layout.trusses] or sorted(project.trusses, key=lambda name: project.trusses[name].at)


def purlins_of(project: Project) -> list[str]:
    """With the wall plates."""
    bays = project.layout.sideways.values()
    return list(project.purlins or dict.fromkeys(project.layout.part_of["members", bay] for bay in bays))


def holders(project: Project) -> list[Any]:
    """All that can hold decay and readings: the typical truss, and each truss, purlin and kind of rafter."""
    return [project, *(one for key in HOLDERS for one in getattr(project, key).values())]


def with_each_holder(project: Project, changes: Callable[[Any], dict[str, Any]]) -> Project:
    """`changes(holder)` gives new values for fields of each of the `holders`. They are not validated."""
    parts = {
        key: {name: one.model_copy(update=changes(one)) for name, one in getattr(project, key).items()}
        for key in HOLDERS
    }
    return project.model_copy(update=changes(project) | parts)


def item_in(truss: str, item: Item) -> Item:
    """A truss's own item, by its name in the roof."""
    return (item[0], f"{truss}/{item[1]}") if truss and item[1] else item


def members_in(whole: Project, part: str) -> list[str]:
    """Of one truss, purlin or kind of rafter in an unfolded roof. A single truss is the part ""."""
    return [name for name in whole.members if whole.layout.part_of.get(("members", name), "") == part]


def by_part(project: Project, values: Mapping[Item, Any]) -> dict[str, dict[Item, Any]]:
    """Sorted by the truss, purlin or rafters that their names begin with. What has none goes under ""."""
    known = {*trusses_of(project), *purlins_of(project), *project.rafters}
    found: dict[str, dict[Item, Any]] = {}
    for item, value in values.items():
        part = project.layout.part_of.get(item) or part_named(f"{item[1]}/", known)
        other = item[1].partition("/")[0] if known and "/" in item[1] else ""
        found.setdefault(part or other, {})[item] = value
    return found


def parts_json(project: Project, used: Mapping[Item, tuple[float, str]]) -> dict[str, Any]:
    """What governs each truss and purlin, from each item's utilisation and check. Empty for one truss."""
    worst = {
        part: {"utilisation": value if math.isfinite(value) else None, "item": item[1], "check": check}
        for part, own in by_part(project, used).items()
        for item, (value, check) in [max(own.items(), key=lambda entry: entry[1][0])]
    }
    kinds = {"trusses": trusses_of(project), "purlins": purlins_of(project)}
    kinds |= {"rafters": rafters} if (rafters := [*project.rafters, *project.layout.stands_for]) else {}
    found = {key: {name: worst[name] for name in names if name in worst} for key, names in kinds.items()}
    return found if kinds["trusses"] else {}
