"""Adding, moving, renaming and removing the trusses and purlins of a roof."""

from collections.abc import Iterable
from itertools import count
from typing import Any, NamedTuple

from solver.errors import InputError, Item
from solver.language import _
from solver.project.each_truss import GABLES, purlin_supports, truss_project
from solver.project.edits import remove, rename, revised, unused_name
from solver.project.fields import about
from solver.project.messages import singular
from solver.project.model import Project
from solver.project.parts.names import with_name
from solver.project.parts.pruning import without
from solver.project.parts.purlin import purlin_project
from solver.project.trusses import DICT_COLLECTIONS, LIST_COLLECTIONS, Purlin, Truss

USUAL_SPACING = 3.0  # m


class Difference(NamedTuple):
    """One thing that a truss has of its own. A list of readings is one, and has no `name`."""

    collection: str
    name: str
    text: str


def differences(truss: Truss) -> list[Difference]:
    found = []
    for key in DICT_COLLECTIONS:
        for name, entry in getattr(truss, key).items():
            text = f"{_(singular(key))} '{name}'"
            found.append(Difference(key, name, _("no {item}", item=text) if entry is None else text))
    return found + [
        Difference(key, "", f"{_label(key)} ({len(own)})")
        for key in LIST_COLLECTIONS
        if (own := getattr(truss, key))
    ]


def summary(truss: Truss) -> str:
    """The kinds of its differences, such as "sections, decay"."""
    return ", ".join(_label(key) for key in (*DICT_COLLECTIONS, *LIST_COLLECTIONS) if getattr(truss, key))


def made_typical(roof: Project, name: str, items: Iterable[Item]) -> Project:
    """The truss `name` without those of its `differences`."""
    truss = roof.trusses[name]
    for key, item in items:
        if key in LIST_COLLECTIONS:
            truss = truss.model_copy(update={key: ()})
        elif item in getattr(roof, key):
            others = {at: entry for at, entry in getattr(truss, key).items() if at != item}
            truss = truss.model_copy(update={key: others})
        else:
            truss = without(truss, {(key, item)})
    changed = revised(roof, trusses=roof.trusses | {name: truss})
    try:
        truss_project(roof, name)
    except InputError:
        return changed  # one fault may be mended before the next
    truss_project(changed, name)
    return changed


def arranged(roof: Project, **changes: Any) -> Project:
    """With other `trusses`, `purlins` or `ridge`. What is found on a purlin keeps its place in the roof."""
    return _settled(roof, revised(roof, **changes))


def names_taken(roof: Project) -> set[str]:
    return {*roof.trusses, *roof.purlins, *roof.rafters}


def add_truss(roof: Project, after: str | None = None) -> Project:
    """A typical one: halfway between `after` and the next truss, or else beyond the last, with the gable."""
    names, places = zip(*(item for item in purlin_supports(roof) if item[0]), strict=True)
    ridge = roof.ridge
    if after in names[:-1]:
        at = sum(places[names.index(after) :][:2]) / 2
    else:
        usual = roof.roof.spacing if roof.roof else USUAL_SPACING
        step = places[-1] - places[-2] if len(places) > 1 else usual
        at = places[-1] + step
        if ridge.last_gable is not None:
            ridge = revised(ridge, last_gable=round(ridge.last_gable + step, 6))
    taken = names_taken(roof)
    name = next(name for number in count(len(names) + 1) if (name := f"T{number}") not in taken)
    return arranged(roof, trusses=roof.trusses | {name: Truss(at=round(at, 6))}, ridge=ridge)


def add_purlin(roof: Project, purlin: Purlin) -> Project:
    """It is named after its node."""
    stem = _("wall plate {node}") if purlin.on_wall else _("purlin {node}")
    name = unused_name(stem.format(node=purlin.node), names_taken(roof))
    return arranged(roof, purlins=roof.purlins | {name: purlin})


def rename_part(roof: Project, item: Item, new: str) -> Project:
    """`item` is a truss, a purlin or a set of common rafters."""
    if "/" in new or new in GABLES:
        raise InputError(_("results are named as in 'T2/tie': choose a name without '/', and not a gable's"))
    if new != item[1] and new in names_taken(roof):
        raise InputError(_("the roof has a part '{name}' already: choose another name", name=new))
    roof = rename(roof, item, new)
    if item[0] == "trusses":
        return roof
    member = "members", item[1]
    followers = {item[0]: (own := getattr(roof, item[0])) | {new: with_name(own[new], member, new)}}
    if item[1] not in roof.members:
        followers |= {key: with_name(getattr(roof, key), member, new) for key in ("repairs", "job")}
    return revised(roof, **followers)


def remove_parts(roof: Project, items: Iterable[Item]) -> Project:
    """With their repairs."""
    gone = set(items)
    if all(("trusses", name) in gone for name in roof.trusses):
        raise InputError(_("a roof needs a truss: keep one"))
    timbers = {name for key, name in gone if key != "trusses" and name not in roof.members}
    work = (name for name, one in roof.repairs.items() if getattr(one, "member", "") in timbers)
    return _settled(roof, remove(roof, [*gone, *(("repairs", name) for name in work)]))


def _settled(before: Project, roof: Project) -> Project:
    start = purlin_supports(roof)[0][1]
    try:
        shift = round(purlin_supports(before)[0][1] - start, 9)
    except InputError:
        return roof

    def moved(name: str, stretch: Any) -> Any:
        begin, end = round(stretch.begin + shift, 9), stretch.end and round(stretch.end + shift, 9)
        if begin < 0:
            message = _("'{name}' would lie beyond the beginning of its purlin: remove it first", name=name)
            raise InputError(message, [("purlins", stretch.member)])
        return stretch.model_copy(update={"begin": begin, "end": end})

    for name, purlin in roof.purlins.items():
        if purlin.decay or purlin.defects:
            found = {key: getattr(purlin, key).items() for key in ("decay", "defects")}
            changes = {key: {at: moved(at, one) for at, one in own} for key, own in found.items()}
            roof = roof.model_copy(update={"purlins": roof.purlins | {name: revised(purlin, **changes)}})
            purlin_project(roof, name)  # which refuses what now lies beyond its end
    return roof


def _label(key: str) -> str:
    shown = about(Truss.model_fields[key])
    return shown.label.lower() if shown else key
