"""A whole roof as one ordinary project, in which the items of truss T2 have names such as "T2/tie".

The trusses lie over each other in the plane without touching. `Layout` says how the purlins join them.
"""

from collections import defaultdict
from typing import Any

from solver.errors import InputError, Item, Notice
from solver.language import _
from solver.project.by_part import HOLDERS
from solver.project.each_truss import GABLES, NO_REPAIRS, OF_A_ROOF, in_truss, purlin_supports, truss_project
from solver.project.layout import Layout
from solver.project.model import MOST_MEMBERS, Project
from solver.project.references import renamed
from solver.project.remembering import remembered
from solver.project.trusses import DICT_COLLECTIONS, LIST_COLLECTIONS
from solver.structure.freedoms import Freedoms
from solver.structure.mesh import Mesh
from solver.structure.notices import merged_notices
from solver.structure.omissions import ONE_PLANE_TRUSS
from solver.structure.problems import doubts, require_complete
from solver.structure.stability import require_stable
from solver.structure.whole_roof.beams import PurlinBeams
from solver.structure.whole_roof.loads import roof_actions
from solver.structure.whole_roof.rafters import RafterBeams
from solver.structure.whole_roof.review import roof_doubts, timber_doubts

_LIBRARIES = ("sections", "materials")  # the typical truss's keep their names


def unfolded(project: Project) -> Project:
    """A whole roof as one plane frame, without its repairs. Each purlin is in it twice: see `Layout`.

    One truss, or a roof that is unfolded already, is returned as it is.
    """
    if (project.purlins or project.rafters) and not project.trusses:
        message = _(
            "the project has purlins or rafters, but no trusses along the ridge to carry them: add some"
        )
        raise InputError(message, [(key, name) for key in HOLDERS for name in getattr(project, key)])
    return _unfolded(project) if project.trusses else project


@remembered
def _unfolded(project: Project) -> Project:
    _require_size(project)
    trusses = {name: truss_project(project, name) for name, _at in purlin_supports(project) if name}
    meshes = {name: _standing(name, truss) for name, truss in trusses.items()}
    beams = [PurlinBeams(project, name, trusses) for name in project.purlins]
    commons = [RafterBeams(project, name, trusses) for name in project.rafters]
    timbers: list[PurlinBeams | RafterBeams] = [*beams, *commons]

    def name_in(truss: str, collection: str, name: str) -> str:
        is_shared = collection in _LIBRARIES and name not in getattr(project.trusses[truss], collection)
        return (
            name
            if is_shared or collection not in DICT_COLLECTIONS or collection == "actions"
            else f"{truss}/{name}"
        )

    def named(truss: str, value: Any) -> Any:
        return renamed(value, lambda collection, name: name_in(truss, collection, name))

    parts: dict[str, dict[str, Any]] = {}
    for name, truss in trusses.items():
        parts[name] = {key: named(name, getattr(truss, key)) for key in LIST_COLLECTIONS}
        for key in set(DICT_COLLECTIONS) - {"actions"}:
            own = getattr(truss, key).items()
            parts[name][key] = {name_in(name, key, at): named(name, one) for at, one in own}
    parts |= {one.name: one.items() for one in timbers}
    items: dict[str, Any] = defaultdict(dict, dict.fromkeys(LIST_COLLECTIONS, ()))
    items |= {key: dict(getattr(project, key)) for key in _LIBRARIES}
    part_of: dict[Item, str] = {}
    for part, own in parts.items():
        for key, entries in own.items():
            items[key] = items[key] + entries if key in LIST_COLLECTIONS else items[key] | entries
            own_names = (
                () if key in LIST_COLLECTIONS else (name for name in entries if name.startswith(f"{part}/"))
            )
            part_of |= {(key, name): part for name in own_names}
    items |= {"actions": roof_actions(project, trusses, beams, commons, named), "roof": None}
    layout = Layout(
        part_of=part_of,
        trusses=tuple(trusses),
        rests={node: rest for one in timbers for node, rest in one.rests.items()},
        stands_for={one.name: one.count for one in commons},
        rests_on={node: host for beam in beams for node, host in beam.rests_on.items()},
        sideways={second: first for beam in beams for second, first in beam.sideways.items()},
        gravity={member: share for one in timbers for member, share in one.gravity.items()},
        shares=project.ridge.sharing,
        batch=project.ridge.batch,
        notices=(
            *merged_notices({name: _doubts(mesh) for name, mesh in meshes.items()}, name_in),
            *roof_doubts(project),
            *timber_doubts(project, next(iter(trusses.values())), beams, commons, items["actions"]),
        ),
    )
    return project.model_copy(update=dict(items) | OF_A_ROOF | NO_REPAIRS).laid_out(layout)


def _doubts(mesh: Mesh) -> list[Notice]:
    return [notice for notice in doubts(mesh) if notice.message != _(ONE_PLANE_TRUSS)]


def _standing(name: str, truss: Project) -> Mesh:
    """No truss may need its purlins to be more than a mechanism."""
    try:
        require_complete(truss)
        require_stable(Freedoms(mesh := Mesh(truss)))
    except InputError as error:
        raise in_truss(name, error) from None
    return mesh


def _require_size(project: Project) -> None:
    taken = set(GABLES)
    parts = [(key, name) for key in HOLDERS for name in getattr(project, key)]
    for key, name in parts:
        if name in taken:
            message = _("two parts of the roof are both named '{name}': rename one", name=name)
            raise InputError(message, [(key, name)])
        if outer := next((other for _key, other in parts if name.startswith(f"{other}/")), None):
            message = _("results could not tell '{name}' from an item of '{outer}': rename one of them")
            raise InputError(message.format(name=name, outer=outer), [(key, name)])
        taken.add(name)
    count = sum(len(project.members | truss.members) for truss in project.trusses.values())
    if (count := count + 2 * len(project.purlins) * (len(project.trusses) + 1)) > MOST_MEMBERS:
        message = _(
            "the roof has {count} members, counting purlins' bays twice, and Kingpost takes {most} at "
            "most: assess it in parts"
        )
        raise InputError(message.format(count=count, most=MOST_MEMBERS), [("trusses", "")])
