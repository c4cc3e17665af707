"""The actions of all trusses as one set, since the weather is the same for all."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from solver.errors import InputError
from solver.language import _
from solver.project.actions import Action, Load
from solver.project.each_truss import GABLES, purlin_supports
from solver.project.model import Project
from solver.structure.actions import all_actions
from solver.structure.roof_loads.derived import DerivedAction
from solver.structure.roof_loads.generate import RoofActions
from solver.structure.whole_roof.beams import OnPurlins, PurlinBeams
from solver.structure.whole_roof.rafters import RafterBeams

_PERSON = "one person on each timber"
_OWN = {"loads", "arrangements", "origin", "note"}  # of an action, in each truss


def roof_actions(
    project: Project,
    trusses: Mapping[str, Project],
    beams: Sequence[PurlinBeams],
    commons: Sequence[RafterBeams],
    named: Callable[[str, Any], Any],
) -> dict[str, Action]:
    """`named(truss, loads)` gives loads the roof's names. The roof's load on a purlin's node goes on it."""
    strips = {**trusses, **_at_gables(project, trusses, bool(commons))}
    actions = {name: all_actions(truss) for name, truss in strips.items()}
    generated = {name: _every_case(truss) for name, truss in strips.items()}
    on_rafters = [one.actions() for one in commons]
    merged = {}
    for key in dict.fromkeys(key for own in actions.values() for key in own):
        owners = {
            name: own[key]
            for name, own in actions.items()
            if key in own and (name in trusses or key in generated[name])
        }
        first = next(iter(owners.values()))
        _require_alike(key, owners)
        names = dict.fromkeys(case for action in owners.values() for case in action.alternatives())
        cases, on_purlins = dict[str, tuple[Load, ...]](), [OnPurlins(beams) for _case in names]
        for case, purlins in zip(names, on_purlins, strict=True):
            loads: list[Load] = []
            for name, action in owners.items():
                own, is_spread = _loads_in(name, key, case, action, generated[name].get(key))
                if is_spread and (roof := strips[name].roof):
                    own = purlins.take(name, roof.spacing, own)
                loads += named(name, own) if name in trusses else ()
            loads += purlins.loads()
            loads += (load for own in on_rafters if key in own for load in own[key].placed.get(case, ()))
            cases[case] = tuple(loads)
        roof = next(iter(trusses.values())).roof
        if roof and first.category == "H" and any(key in own for own in generated.values()):
            weight = roof.upkeep_point / first.characteristic
            on_commons = (load for one in commons for load in one.person(weight))
            if person := (*on_purlins[0].persons(weight), *on_commons):
                cases[_PERSON] = person
        plain = cases.pop("", ())
        merged[key] = first.model_copy(update={"loads": () if cases else plain, "arrangements": cases})
    return merged


def _at_gables(project: Project, trusses: Mapping[str, Project], has_rafters: bool) -> dict[str, Project]:
    """The strip of roof beside each gable, as if on the nearest truss: drifts and winds peak there."""
    found, ends = purlin_supports(project), {}
    length = found[-1][1] - found[0][1]
    for gable, end, truss in zip(GABLES, (0, -1), (next(iter(trusses)), list(trusses)[-1]), strict=True):
        roof = trusses[truss].roof
        if roof and (has_rafters or (project.purlins and found[end][0] is None)):
            distances = (0.0, length)[:: 1 if end == 0 else -1]
            roof = roof.between_gables(*distances).model_copy(update={"near_gable": True})
            ends[gable] = trusses[truss].model_copy(update={"roof": roof})
    return ends


def _every_case(truss: Project) -> dict[str, DerivedAction]:
    """A wind case that one truss can do without may be another's worst."""
    if truss.roof is None:
        return {}
    return RoofActions(truss, truss.roof.model_copy(update={"wind_cases": "all"})).actions()


def _loads_in(
    truss: str, key: str, case: str, action: Action, derived: DerivedAction | None
) -> tuple[tuple[Load, ...], bool]:
    """One truss's loads in an arrangement, and whether they stand for a load that is spread over the roof."""
    if derived and (case in derived.placed or action.category == "H"):
        return derived.placed.get(case, ()), case in derived.spread
    if not derived and (case in action.arrangements or not action.arrangements or not case):
        return action.loads + action.arrangements.get(case, ()), False
    message = _(
        "truss '{truss}' lacks the arrangement '{case}' of action '{key}', which another truss has: the "
        "weather is the same for all, so give every truss the same arrangements and the same shape of roof"
    )
    raise InputError(message.format(truss=truss, case=case, key=key), [("trusses", truss)])


def _require_alike(key: str, owners: Mapping[str, Action]) -> None:
    (first, common), *others = ((name, one.model_dump(exclude=_OWN)) for name, one in owners.items())
    for other, own in others:
        if own != common:
            message = _(
                "action '{key}' differs in trusses '{one}' and '{other}' by more than its loads: rename one"
            )
            raise InputError(message.format(key=key, one=first, other=other), [("trusses", other)])
