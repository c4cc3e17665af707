"""The part of a roof that is being edited as an ordinary project, and its edits as the roof's.

`part` is the name of a truss or a purlin, or None for the typical truss, which stands for all.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from solver.errors import InputError, Item
from solver.language import _
from solver.project.each_truss import NO_REPAIRS, OF_A_ROOF, purlin_supports, strip, truss_project, with_truss
from solver.project.edits import rename, revised
from solver.project.job import Job, Place
from solver.project.messages import place, singular
from solver.project.model import Project
from solver.project.parts.names import rename_own, rename_typical
from solver.project.parts.pruning import KEYED_BY
from solver.project.parts.purlin import changed_purlin, purlin_project
from solver.project.parts.typical import with_typical
from solver.project.references import Reference, references, renamed
from solver.project.roof import Roof
from solver.project.trusses import DICT_COLLECTIONS, LIST_COLLECTIONS, Truss

_LIBRARIES = ("sections", "materials")
_COMMON = sorted(
    set(Project.model_fields) - {*DICT_COLLECTIONS, *LIST_COLLECTIONS, *OF_A_ROOF, *NO_REPAIRS, "roof", "job"}
)


def part_project(roof: Project, part: str | None) -> Project:
    """A project without trusses is its own only part."""
    if not roof.trusses:
        return roof
    if part is None:
        project = _typical(roof)
    else:
        project = purlin_project(roof, part) if part in roof.purlins else truss_project(roof, part)
    photographs = tuple(
        one.model_copy(update={"place": _seen_from(part, one.place)}) for one in roof.job.photographs
    )
    return project.model_copy(update={"job": roof.job.model_copy(update={"photographs": photographs})})


def with_part(roof: Project, part: str | None, before: Project, changed: Project) -> Project:
    """The roof in which `before`, which is its `part_project`, has become `changed`.

    What all trusses have in common changes for all: the settings, the weather, and the typical items' names.
    """
    if not roof.trusses:
        return changed
    for item, new in _renames(before, changed):
        if part in roof.purlins and item[0] not in _LIBRARIES:
            continue
        is_own = item[1] not in getattr(roof, item[0])
        roof = rename_own(roof, str(part), item, new) if is_own else rename_typical(roof, item, new)
        before = rename(before, item, new)
    common = {key: getattr(changed, key) for key in _COMMON if getattr(changed, key) != getattr(before, key)}
    if part and "proof_loads" in common:
        raise InputError(
            _("a proof load counts for every truss: if all bore it, choose all trusses to enter it")
        )
    if changed.job != before.job and all(
        getattr(changed, key) == getattr(before, key) for key in DICT_COLLECTIONS
    ):
        common["job"] = _job(roof, part, changed.job)  # an edit of the frame must not move others' pins
    _require_purlins(roof, part, before, changed)
    if part in roof.purlins:
        purlins = roof.purlins | {part: changed_purlin(roof, part, changed)}
        typical = revised(roof, **{key: getattr(changed, key) for key in _LIBRARIES}, purlins=purlins)
        return with_typical(roof, typical, **common, purlins=purlins)
    common["roof"] = _roof_loads(roof, part, before, changed)
    if part is None:
        return with_typical(roof, changed, **common)
    roof = with_truss(revised(roof, **common, **_shared(roof, before, changed)), part, changed)
    kept = truss_project(roof, part)
    if any(Counter(getattr(kept, key)) - Counter(getattr(changed, key)) for key in LIST_COLLECTIONS):
        raise InputError(_("that reading is one of all trusses: choose all trusses to change it"))
    return roof


def loaded_like(roof: Project) -> str:
    """The truss whose roof loads the typical one is shown with: the most central of the most loaded."""
    names = [name for name, _at in purlin_supports(roof) if name]
    widths = {name: round(end - begin, 6) for name in names for begin, end in [strip(roof, name)]}
    return max(names, key=lambda name: (widths[name], -abs(names.index(name) - len(names) // 2)))


def _typical(roof: Project) -> Project:
    bare = roof.model_copy(update={"trusses": {name: Truss(at=one.at) for name, one in roof.trusses.items()}})
    try:
        return truss_project(bare, loaded_like(roof))
    except InputError:  # the trusses' places are wrong, which the list of problems says
        return roof.model_copy(update=OF_A_ROOF | NO_REPAIRS)


def _renames(before: Project, after: Project) -> Iterator[tuple[Item, str]]:
    """A renamed item keeps its place in its collection, and its content."""
    for key in (key for key in DICT_COLLECTIONS if KEYED_BY[key] == key):
        old, new = getattr(before, key), getattr(after, key)
        for one, other in zip(old, new, strict=True) if len(old) == len(new) else ():
            if one not in new and other not in old and old[one] == new[other]:
                yield (key, one), other


def _needs(roof: Project) -> Iterator[Reference]:
    """The typical truss's items that the purlins and the common rafters name."""
    for key in ("purlins", "rafters"):
        yield from references(getattr(roof, key), (key,))


def _require_purlins(roof: Project, part: str | None, before: Project, changed: Project) -> None:
    for use in _needs(roof):
        key, name = map(str, use.path[:2])
        was_there = use.name in getattr(before, use.collection)
        if name != part and was_there and use.name not in getattr(changed, use.collection):
            message = _("{kind} '{item}' is needed by {user}: change that on the Roof page first")
            words = message.format(kind=_(singular(use.collection)), item=use.name, user=place((key, name)))
            raise InputError(words, [(key, name)])


def _roof_loads(roof: Project, part: str | None, before: Project, changed: Project) -> Roof | None:
    """Only what was typed is taken, since a truss's spacing and zone follow from its place."""
    if roof.roof is None or before.roof is None or changed.roof is None:
        return changed.roof
    changes = {key: value for key, value in changed.roof if value != getattr(before.roof, key)}
    if "spacing" in changes and len(purlin_supports(roof)) > 1:
        raise InputError(_("the spacing follows from the trusses' places: move them on the Roof page"))
    if roof.purlins:
        changes.pop("purlin_nodes", None)
    if part and "roles" in changes:
        others = {name: role for name, role in roof.roof.roles.items() if name not in changed.members}
        changes["roles"] = others | changes["roles"]
    return revised(roof.roof, **changes) if changes else roof.roof


def _shared(roof: Project, before: Project, changed: Project) -> dict[str, Any]:
    """What one truss cannot have to itself: an action's value, and a purlin's section or material."""
    actions = dict(roof.actions)
    for name in roof.actions.keys() & before.actions.keys() & changed.actions.keys():
        loads = {"loads": actions[name].loads, "arrangements": actions[name].arrangements}
        actions[name] = changed.actions[name].model_copy(update=loads)
    shared: dict[str, Any] = {"actions": actions} | {key: dict(getattr(roof, key)) for key in _LIBRARIES}
    used = {(use.collection, use.name) for use in references(changed.members)}
    for use in _needs(roof):
        key, name = use.collection, use.name
        is_purlins_alone = key in _LIBRARIES and (key, name) not in used
        if is_purlins_alone and getattr(before, key).get(name) == shared[key][name]:
            shared[key][name] = getattr(changed, key)[name]
    return shared


def _seen_from(part: str | None, pin: Place | None) -> Place | None:
    """A pin on another truss names nothing here, and so is not drawn."""
    if pin is None or pin.truss in (None, part):
        return pin
    elsewhere: Place = renamed(pin.model_copy(update={"truss": None}), lambda _, at: f"{pin.truss}/{at}")
    return elsewhere


def _job(roof: Project, part: str | None, job: Job) -> Job:
    """A new pin is one of the truss in view."""
    known = {_seen_from(part, one.place): one.place for one in roof.job.photographs}

    def real(pin: Place | None) -> Place | None:
        if pin is None or pin in known or pin.truss or part not in roof.trusses:
            return known.get(pin, pin)
        return pin.model_copy(update={"truss": part})

    photographs = tuple(one.model_copy(update={"place": real(one.place)}) for one in job.photographs)
    return job.model_copy(update={"photographs": photographs})
