"""What is doubtful or assumed in a whole roof, and in the way of its loads through rafters and purlins."""

from collections.abc import Iterator, Mapping

from solver.errors import Item, Notice, Unchecked
from solver.language import N_, _, joined, listed
from solver.project.actions import Action
from solver.project.model import TOLERANCE, Project
from solver.project.parts.pruning import loaded_item
from solver.project.roof import Roof
from solver.structure.notices import assumption, unchecked, warning
from solver.structure.omissions import unrepaired
from solver.structure.roof_loads.outline import between_purlins, roof_outline
from solver.structure.roof_loads.placing import load_places
from solver.structure.whole_roof.beams import PurlinBeams
from solver.structure.whole_roof.rafters import RafterBeams


def roof_doubts(project: Project) -> Iterator[Notice]:
    ridge, is_long = project.ridge, len(project.trusses) > 1
    message = N_(
        "Stability along the ridge is not checked: bracing, racking and wind on the gables. Nor are the "
        "walls, or the fixings of purlins and rafters. 'Bearings' lists the forces that they must take."
    )
    yield unchecked(message)
    kinds = {
        _("purlins"): any(not one.on_wall for one in project.purlins.values()),
        _("common rafters"): project.rafters,
        _("wall plates"): any(one.on_wall for one in project.purlins.values()),
    }
    if lacking := [kind for kind, is_there in kinds.items() if not is_there]:
        message = _("Not checked, since none are described: {kinds}.", kinds=listed(lacking, quoted=False))
        yield Unchecked(
            "assumption", message if project.purlins else message + _(" So no truss helps another.")
        )
    message = N_(
        "The timber is taken as free of wane, fissures and cuts other than those described, and each "
        "reaction as acting right under its node."
    )
    yield assumption(message)
    if project.roof and is_long and None in (ridge.first_gable, ridge.last_gable):
        message = N_(
            "Where no gable is given, the roof ends at the truss, which so carries only half a bay. If the "
            "roof runs on to a wall, give the gable's place."
        )
        yield warning(message, ("ridge", ""))
    if is_long and (project.inspections or project.measurements or project.gradings):
        message = N_(
            "The readings of the typical truss count for every truss, as if each had been measured. Move a "
            "reading that was taken on one truss to that truss."
        )
        yield warning(message)
    for name, truss in project.trusses.items():
        for key, action in truss.actions.items():
            if isinstance(action, Action) and action.value != project.actions.get(key, action).value:
                message = N_(
                    "Truss '{name}' gives action '{key}' a value, but the roof's is used: scale its loads."
                )
                yield warning(message, ("trusses", name), name=name, key=key)
    if is_long and not ridge.batch:
        yield assumption(N_("Each timber's strength is independent of the others'."), ("ridge", ""))
    yield from unrepaired(project)


def timber_doubts(
    project: Project,
    truss: Project,
    beams: list[PurlinBeams],
    commons: list[RafterBeams],
    actions: Mapping[str, Action],
) -> Iterator[Notice]:
    """`truss` is the first one, and `actions` are those of the unfolded roof."""
    if beams:
        yield from _unloaded(project, beams, actions)
        yield from _on_purlins(project, truss, truss.roof, beams) if truss.roof else ()
    if commons:
        counts = listed((_("{count} of '{name}'", count=o.count, name=o.name) for o in commons), quoted=False)
        message = N_(
            "On each slope one common rafter stands for {counts}. For β and at mean values it is the weakest "
            "of so many; all have the same rot, and no batten shares a load. The covering must include their "
            "weight. Not checked: the purlins' sag under them, crushing under their seats, and the higher "
            "wind pressures on areas below 10 m²."
        )
        yield unchecked(message, *(("rafters", one.name) for one in commons), counts=counts)
    described: dict[Item, str] = {("purlins", name): one.material for name, one in project.purlins.items()}
    described |= {("rafters", name): one.material for name, one in project.rafters.items()}
    if steel := [item for item, name in described.items() if project.materials[name].product == "steel"]:
        message = N_("The bearings of {names} are not checked: they are steel.")
        yield unchecked(message, *steel, names=listed(name for _key, name in steel))


def _unloaded(project: Project, beams: list[PurlinBeams], actions: Mapping[str, Action]) -> Iterator[Notice]:
    loaded = {loaded_item(load)[1] for action in actions.values() for load in action.all_loads()}
    if bare := [one.name for one in beams if loaded.isdisjoint([*one.members, *one.rests])]:
        message = N_(
            "No covering, snow or wind lies on {names}, so the check says little of them. They get those "
            "loads only from the Loads page, and only if their nodes lie on a slope."
        )
        yield warning(message, *(("purlins", name) for name in bare), names=listed(bare))
    elif project.actions:
        message = N_("The typed actions {names} act on each truss, and lie on no purlin or rafter.")
        yield assumption(message, names=listed(project.actions))


def _on_purlins(project: Project, truss: Project, roof: Roof, beams: list[PurlinBeams]) -> Iterator[Notice]:
    message = _(
        "The roof's loads reach the trusses only at the purlins and the eaves, so describe every purlin. "
        "Their own weight is added to the covering's."
    )
    gains = [_("{0:.2f} on '{1}'").format(one.gain, one.name) for one in beams if one.gain > 1.005]
    more = _("Continuous rafters raise the load by a factor of {gains}, and relieve nothing else.")
    more = more.format(gains=listed(gains, quoted=False)) if gains else ""
    if not project.rafters:
        more = _(
            "Common rafters are taken as jointed on every purlin; continuous ones load it by up to 25 % more."
        )
    yield Notice("assumption", joined(message, more))
    outline = roof_outline(truss)
    borne = [(slope, load_places(truss, roof, slope)) for slope in outline.slopes]
    if any(places and min(abs(x - slope.top) for x in places) > TOLERANCE for slope, places in borne):
        message = N_(
            "There is no purlin at the ridge, so the highest ones carry all that lies above them. Rafters "
            "that lean on each other also push those purlins outwards, which is not checked."
        )
        yield unchecked(message)
    free = between_purlins(truss, {one.purlin.node for one in beams})
    if closer := [name for name, (given, length) in free.items() if given < length - 0.01]:
        message = N_(
            "The buckling length of {names} out of the plane is shorter than from purlin to purlin. Lengthen "
            "it, unless something else holds them."
        )
        items = [("members", f"{next(iter(project.trusses))}/{name}") for name in closer]
        yield warning(message, *items, names=listed(closer))
