"""Projects of one truss each, gathered into one roof."""

from collections.abc import Iterable, Iterator, Mapping
from os.path import realpath
from pathlib import Path
from typing import Any

from solver.errors import InputError
from solver.language import _
from solver.project.each_truss import NO_REPAIRS, with_truss
from solver.project.edits import revised, unused_name
from solver.project.fields import Model
from solver.project.file import FilePath, load_project
from solver.project.model import Project
from solver.project.repairs import Scenario
from solver.project.sameness import same_roof
from solver.project.trusses import DICT_COLLECTIONS, LIST_COLLECTIONS, MOST_TRUSSES, Truss

_BUILT = ("nodes", "supports", "materials", "sections", "members", "actions", "joints")
# What is found on one truss, and says nothing of another.
NO_FINDINGS: dict[str, Any] = {key: {} for key in DICT_COLLECTIONS if key not in _BUILT} | dict.fromkeys(
    LIST_COLLECTIONS, ()
)
_SETTINGS = ("timeline", "analysis", "design", "roof", "proof_loads")
_OWN = ("spacing", "near_gable", "loads", "arrangements", "origin", "note")


def load_trusses(paths: Iterable[FilePath]) -> dict[str, Project]:
    """Each file once, in this order, by the name that its truss gets: the file's own."""
    unique = {realpath(path): Path(path) for path in paths}
    if not 0 < len(unique) <= MOST_TRUSSES:
        raise InputError(_("a roof has 1 to {most} trusses: choose so many files", most=MOST_TRUSSES))
    trusses: dict[str, Project] = {}
    for path in unique.values():
        try:
            project = load_project(path)
        except InputError as error:
            raise InputError(f"{path.name}: {error}") from None
        if project.trusses:
            raise InputError(_("'{name}' is a whole roof already: leave it out", name=path.name))
        trusses[unused_name(path.stem, trusses)] = project
    return trusses


def gathered(trusses: Mapping[str, Project], places: Iterable[float], first_rules: bool = False) -> Project:
    """The `trusses` at their `places` along the ridge, in m. The most usual one becomes the typical one.

    A roof has one timeline, one set of settings and one weather. Where the projects differ in those, they are
    refused, unless the first one's are to stand for all.
    """
    (first_name, first), *others = trusses.items()
    for name, other in () if first_rules else others:
        if found := next(_unlike(first, other), None):
            message = _(
                "'{one}' and '{other}' differ in {what}, of which a roof has only one: make them alike, or "
                "let the first file's settings stand for all"
            )
            raise InputError(message.format(one=first_name, other=name, what=found))
    usual = max(trusses.values(), key=lambda one: sum(_likeness(one, other) for other in trusses.values()))
    typical = {key: getattr(usual, key) for key in _BUILT} | {"actions": _weather(usual, first)}
    loads = first.roof and revised(
        first.roof,
        near_gable=False,
        roles={name: role for name, role in first.roof.roles.items() if name in usual.members},
    )
    is_proved = all(one.proof_loads == first.proof_loads for one in trusses.values())
    roof = revised(
        first,
        **typical,
        **NO_FINDINGS,
        **NO_REPAIRS,
        roof=loads,
        diagram=None,
        proof_loads=first.proof_loads if is_proved else (),
        trusses={name: Truss(at=at) for name, at in zip(trusses, places, strict=True)},
    )
    for name, truss in trusses.items():
        roof = with_truss(roof, name, truss.model_copy(update={"actions": _weather(truss, first)}))
    return with_work(roof, trusses)


def with_work(roof: Project, trusses: Mapping[str, Project]) -> Project:
    """With each project's repairs and photographs as those of its truss. Scenarios of one name become one."""
    repairs, scenarios, photographs = dict[str, Any](), dict[str, Scenario](), []
    for name, truss in trusses.items():
        names = {key: f"{name}: {key}" if len(trusses) > 1 else key for key in truss.repairs}
        for key, repair in truss.repairs.items():
            is_common = repair.kind in ("use", "load", "lighten")  # of the roof, so once is enough
            if is_common and (known := [at for at, one in repairs.items() if one == repair]):
                names[key] = known[0]
            else:
                repairs[names[key]] = repair if is_common else repair.model_copy(update={"truss": name})
        for key, scenario in truss.scenarios.items():
            listed = (*scenarios.get(key, Scenario()).repairs, *map(names.get, scenario.repairs))
            scenarios[key] = revised(scenario, repairs=tuple(dict.fromkeys(listed)))
        for one in truss.job.photographs:
            place = one.place and one.place.model_copy(update={"truss": name})
            photographs.append(one.model_copy(update={"place": place}))
    job = revised(
        roof.job, photographs=[one for at, one in enumerate(photographs) if one not in photographs[:at]]
    )
    return revised(roof, repairs=repairs, scenarios=scenarios, job=job)


def _likeness(one: Project, other: Project) -> int:
    return sum(
        getattr(other, key).get(at) == item for key in _BUILT for at, item in getattr(one, key).items()
    )


def _weather(truss: Project, first: Project) -> dict[str, Any]:
    """Its actions, with the values that they have in the first project."""
    return {
        name: revised(first.actions.get(name, action), loads=action.loads, arrangements=action.arrangements)
        for name, action in truss.actions.items()
    }


def _unlike(one: Project, other: Project) -> Iterator[str]:
    pairs = [(key, getattr(one, key), getattr(other, key)) for key in _SETTINGS]
    pairs = [pair for pair in pairs if not same_roof(one, other, reads=pair[:1])]
    shared = (name for name in one.actions if name in other.actions)
    for key, first, second in pairs + [(name, one.actions[name], other.actions[name]) for name in shared]:
        if not (isinstance(first, Model) and isinstance(second, Model)):
            yield f"'{key}'"
            continue
        for field, value in first:
            if field not in _OWN and value != (theirs := getattr(second, field)):
                is_plain = isinstance(value, float | int | str) and isinstance(theirs, float | int | str)
                yield f"'{key}', {field}" + (f" ({value}, {theirs})" if is_plain else "")
