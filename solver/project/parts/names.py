"""The names within a roof. A part is a truss or a purlin, and results call the tie of truss T2 "T2/tie"."""

import re
from itertools import pairwise
from typing import Any

from solver.errors import InputError, Item
from solver.language import _
from solver.project.each_truss import bearings
from solver.project.edits import rename
from solver.project.layout import part_named
from solver.project.messages import singular
from solver.project.model import Project
from solver.project.parts.pruning import KEYED_BY
from solver.project.references import renamed
from solver.project.trusses import DICT_COLLECTIONS, Truss

PARTS = ("trusses", "purlins")


def part_of(roof: Project, item: Item) -> str | None:
    """The part that an item of a result or a notice belongs to; None for what is common to all."""
    collection, name = item
    return part_named(f"{name}/" if collection in PARTS else name, (*roof.trusses, *roof.purlins)) or None


def within(roof: Project, item: Item) -> Item:
    """As its part names it. A purlin is there one member, and its zones are whole."""
    (collection, name), part = item, part_of(roof, item)
    name = name.removeprefix(f"{part}/") if part else name
    if part in roof.purlins:
        return collection, part if collection == "members" else re.sub(r" \(\d+\)$", "", name)
    return collection, name


def bays(roof: Project, purlin: str) -> dict[str, tuple[float, float]]:
    """Each bay by its name in results, with where it begins and ends along the ridge, in m."""
    pairs = pairwise(bearings(roof).items())
    return {f"{purlin}/{one}–{other}": (near, far) for (one, near), (other, far) in pairs}


def with_every_item(roof: Project) -> Project:
    """Only for the names that a form offers: with the items that some part has of its own."""
    items: dict[str, Any] = {key: dict(getattr(roof, key)) for key in DICT_COLLECTIONS}
    for part in (*roof.trusses.values(), *roof.purlins.values()):
        for key in DICT_COLLECTIONS:
            own = getattr(part, key, {}).items()
            items[key] |= {at: one for at, one in own if one and at not in items[key]}
    items["members"] |= roof.purlins
    return roof.model_copy(update=items) if roof.trusses else roof


def with_every_zone(roof: Project) -> Project:
    """Only for the names that a form offers: with each truss's zones as results name them."""
    own = {name: roof.decay | truss.decay for name, truss in roof.trusses.items()}
    zones = {f"{name}/{key}": zone for name, found in own.items() for key, zone in found.items() if zone}
    return roof.model_copy(update={"decay": zones}) if roof.trusses else roof


def rename_typical(roof: Project, item: Item, new: str) -> Project:
    """Renames an item of the typical truss, in every truss's differences too."""
    for name, truss in roof.trusses.items():
        if new in getattr(truss, item[0]) and new not in getattr(roof, item[0]):
            message = _("truss '{truss}' has a {kind} '{name}' of its own: choose another name")
            raise InputError(message.format(truss=name, kind=_(singular(item[0])), name=new))
    trusses = {name: _renamed(truss, item, new) for name, truss in roof.trusses.items()}
    return rename(roof, item, new).model_copy(update={"trusses": trusses})


def rename_own(roof: Project, truss: str, item: Item, new: str) -> Project:
    """Renames an item that only this truss has, with that truss's repairs and pins."""
    if new in getattr(roof, item[0]):  # this truss lacks it, and would take its findings over
        message = _("the other trusses have a {kind} '{name}' already: choose another name")
        raise InputError(message.format(kind=_(singular(item[0])), name=new))

    def own(entry: Any, holder: Any) -> Any:
        return with_name(entry, item, new) if getattr(holder, "truss", None) == truss else entry

    photographs = tuple(own(one, one.place) for one in roof.job.photographs)
    changes = {
        "trusses": roof.trusses | {truss: _renamed(roof.trusses[truss], item, new)},
        "repairs": {name: own(repair, repair) for name, repair in roof.repairs.items()},
        "job": roof.job.model_copy(update={"photographs": photographs}),
    }
    return roof.model_copy(update=changes)


def with_name(value: Any, item: Item, new: str) -> Any:
    """A copy in which whatever named `item` names `new`."""
    return renamed(value, lambda *named: new if named == item else named[1])


def _renamed(truss: Truss, item: Item, new: str) -> Truss:
    truss = with_name(truss, item, new)
    changes = {
        key: {new if (keyed_by, name) == item else name: entry for name, entry in getattr(truss, key).items()}
        for key, keyed_by in KEYED_BY.items()
    }
    return truss.model_copy(update=changes)
