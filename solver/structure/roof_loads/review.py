"""The generated actions for a reader: totals, assumptions, and typed loads that they would repeat."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from solver.errors import InputError, Notice
from solver.language import N_, _, listed, ngettext, sentence
from solver.project.actions import Action, LineLoad, Load, NodeLoad
from solver.project.edits import revised
from solver.project.geometry import points_of, top_is_left
from solver.project.model import Project
from solver.project.parts.pruning import with_loads
from solver.project.quantity import distribution_of
from solver.structure.names import shown_name
from solver.structure.notices import assumption, refusal, unchecked, warning
from solver.structure.roof_loads.derived import RoofLoads
from solver.structure.roof_loads.generate import RoofActions
from solver.structure.roof_loads.outline import ROOF, members_of
from solver.structure.roof_loads.placing import resultant
from solver.structure.roof_loads.snow import snow_notices

SHORT_CEILING = 0.75  # of the roof's width
_LEAST_IMPOSED = {"A": 1.5, "B": 2.0, "C": 2.0, "D": 4.0, "E": 7.5}  # kN/m², EN 1991-1-1 Tables 6.2 and 6.4


def roof_loads(project: Project) -> RoofLoads:
    """The actions that follow from the project's roof, with their derivation and their totals."""
    source = _roof_actions(project)
    actions = source.actions()
    totals = {
        name: {
            case: total_force(project, loads, derived.action.characteristic)
            for case, loads in derived.action.alternatives().items()
        }
        for name, derived in actions.items()
    }
    notices = [replace(notice, message=sentence(notice.message)) for notice in _notices(source)]
    accidents = _accidents({name: derived.action for name, derived in actions.items()})
    notices += [replace(notice, items=(ROOF,)) for notice in accidents]
    return RoofLoads(source.outline, actions, totals, tuple(notices))


def roof_notices(project: Project) -> list[Notice]:
    """What the roof loads lack or assume, and what becomes of typed accidental snow."""
    typed = list(_accidents(project.actions))
    try:
        return [*roof_loads(project).notices, *typed] if project.roof else typed
    except InputError as error:
        return [refusal(error)]


def repeated_actions(project: Project) -> list[str]:
    """The typed actions that load what the roof's description loads already."""
    return list(_remainders(_roof_actions(project)))


def without_typed_duplicates(project: Project) -> Project:
    """Removes those typed loads. A typed load elsewhere, such as a hoist on the tie, stays."""
    actions = project.actions | _remainders(_roof_actions(project))
    return revised(project, actions={name: action for name, action in actions.items() if action})


def total_force(project: Project, loads: Iterable[Load], value: float = 1.0) -> tuple[float, float]:
    """The sum of loads in kN, to the right and upwards."""
    total = sum((_force(project, load) for load in loads), 0j) * value
    return round(total.real, 9) + 0.0, round(total.imag, 9) + 0.0


def _force(project: Project, load: Load) -> complex:
    if not isinstance(load, LineLoad):
        return complex(load.fx, load.fy)
    begin, end = project.extent(load)
    points, force, sense = points_of(project, load.member), 0j, 1 if top_is_left(project, load.member) else -1
    for ends, (s0, s1) in zip(pairwise(points), pairwise(project.stations(load.member)), strict=True):
        (x0, y0), (x1, y1) = ends[::sense] if load.direction == "normal" else sorted(ends)
        near, far = max(s0, begin), min(s1, end)
        q = load.size_at(((near + far) / 2 - begin) / (end - begin))
        force += q * max(0.0, far - near) / math.dist(*ends) * resultant(x1 - x0, y1 - y0, load.direction)
    return force


def _roof_actions(project: Project) -> RoofActions:
    if project.roof is None:
        message = _(
            "the project has no 'roof': describe it on the Loads page, or add the key with spacing, "
            "covering, ground_snow, wind_speed and height"
        )
        raise InputError(message, [ROOF])
    return RoofActions(project, project.roof)


def _remainders(source: RoofActions) -> dict[str, Action | None]:
    """What is left of each typed action that repeats a generated one."""
    remainders: dict[str, Action | None] = {}
    for name, action in source.project.actions.items():
        if repeats := _repeats(source, action):
            rest = with_loads(action, lambda loads: [load for load in loads if load not in repeats])
            if not any(rest.arrangements.values()):
                rest = revised(rest, arrangements={}, accidental_arrangements=())
            remainders[name] = rest if rest.all_loads() else None
    return remainders


def _repeats(source: RoofActions, action: Action) -> set[Load]:
    """Its loads on the rafters and the floor members that carry a generated action of its kind."""
    roof = source.roof
    on_roof, on_floor = {
        "permanent": (roof.covering_weight, roof.ceiling),
        "snow": (roof.ground_snow, 0.0),
        "wind": (roof.wind_speed, 0.0),
        "imposed": (roof.upkeep or roof.upkeep_point, 0.0) if action.category == "H" else (0.0, roof.attic),
    }[action.kind]
    walls = [name for name, role in roof.roles.items() if role in ("wall", "post") and action.kind == "wind"]
    rafters = source.outline.members + walls if on_roof else []
    floor = members_of(source.floor) if on_floor else []
    nodes = source.project.nodes_on(rafters)
    return {
        load
        for load in action.all_loads()
        if (load.node in nodes if isinstance(load, NodeLoad) else load.member in rafters)
        or (isinstance(load, LineLoad) and load.member in floor)
    }


def _notices(source: RoofActions) -> Iterator[Notice]:
    if names := list(_remainders(source)):
        which = ngettext(
            "action {names} is", "actions {names} are", len(names), names=listed(names, most=None)
        )
        message = N_(
            "{which} typed on members that the roof loads load in the same way, so the load may count twice: "
            "replace the typed loads on the Loads page, unless they are loads of their own"
        )
        yield warning(message, *(("actions", name) for name in names), which=which)
    yield from (Notice("warning", message, (ROOF,)) for message in _doubts(source))
    yield from (Notice("assumption", message, (ROOF,)) for message in _assumptions(source))
    if source.roof.ground_snow:
        yield from snow_notices(source.snow)
    if source.roof.wind_speed:
        yield from source.wind.notices()


def _doubts(source: RoofActions) -> Iterator[str]:
    roof, outline = source.roof, source.outline
    typed = {action.kind for action in source.project.actions.values()}
    if source.project.analysis.no_wind:
        typed.add("wind")
    given = {N_("permanent"): roof.covering_weight, N_("snow"): roof.ground_snow, N_("wind"): roof.wind_speed}
    for kind, value in given.items():
        if not value and kind not in typed:
            yield _("the roof has no {kind} load: give its value, or type it as an action", kind=_(kind))
    if 0 < roof.attic < (least := _LEAST_IMPOSED[roof.attic_category]):
        message = N_(
            "the attic load of {load:g} kN/m² is below the {least:g} kN/m² from which EN 1991-1-1 6.3 "
            "starts for category {category} (as recalled). Raise it, unless the national annex allows less "
            "for such a loft or its use is restricted"
        )
        yield _(message, load=roof.attic, least=least, category=roof.attic_category)
    if bare := _years_without_covering(source):
        message = N_(
            "no layer of the covering is there in {year}: correct the layers' years, or add the new one"
        )
        yield _(message, year=bare[0])
    heights = [y for piece in outline.pieces for y in (piece.y0, piece.y1)]
    if roof.wind_speed and roof.height < max(heights) - min(heights):
        message = N_("the ridge height of {height:g} m is less than the roof's rise: measure from the ground")
        yield _(message, height=roof.height)
    covered, width = sum(piece.x1 - piece.x0 for piece in source.floor), outline.width
    if 0 < covered < SHORT_CEILING * width and "ceiling" not in roof.roles.values():
        message = N_(
            "the ceiling and the attic cover {covered:.2f} m of the roof's {width:.2f} m: give the role "
            "'ceiling' to every member that carries them"
        )
        yield _(message, covered=covered, width=width)


def _years_without_covering(source: RoofActions) -> list[int]:
    """Of the forecast, where dates have taken all of it away."""
    timeline, roof = source.project.timeline, source.roof
    periods = [period for period, layers in roof.layers_by_period().items() if any(layers.values())]
    years = timeline.years if timeline and periods else ()
    return [year for year in years if not any(period.holds(year) for period in periods)]


def _assumptions(source: RoofActions) -> Iterator[str]:
    roof, outline = source.roof, source.outline
    message = N_("the roof rests on {names}; eaves beyond them are not loaded")
    yield _(message, names=listed(outline.members, most=None))
    if roof.applied != "along rafters":
        yield _(
            "the roof's loads act {applied} alone: common rafters carry them there", applied=_(roof.applied)
        )
    if roof.wind_speed and source.wind.drops_cases:
        yield _(
            "only the outermost wind cases are used. One that is left out, as suction on the windward slope "
            "may be, loads no zone harder than these, and its forces on the two halves of the roof lie "
            "between theirs. Set 'Wind cases' to 'all' to check every one"
        )
    if outline.bare:
        message = N_("the ends of {names} that project beyond the rafters carry no roof")
        yield _(message, names=listed(outline.bare))
    if source.floor:
        floor = listed(members_of(source.floor), most=None)
        unused = _("the ceiling rests on {floor}, which carries no people or stores", floor=floor)
        yield _("the ceiling and the attic rest on {floor}", floor=floor) if roof.attic else unused


def _accidents(actions: Mapping[str, Action]) -> Iterator[Notice]:
    """What β makes of the snow that the check takes as accidental."""
    for name, action in actions.items():
        item, shown = ("actions", name), shown_name(name)
        if action.accidental:
            law, size = distribution_of(action.value), action.accidental * action.characteristic
            chance = float(law.exceedance(np.array([size]))[0]) if law.sd else 0.0
            often = _("next to never")
            if chance > 1e-9:
                years = round(1 / chance, 1 - math.floor(math.log10(1 / chance)))
                often = _("once in {years} years", years=f"{years:,.0f}".replace(",", "\u202f"))
            message = N_(
                "The Eurocode check takes '{name}' at {factor:.3g} times its characteristic value as an "
                "accident, in (6.11b). β knows no accidents: in it, so much snow falls {often}. If the "
                "site has it more often, β is too high: raise the snow's CoV, or fit the site's records."
            )
            yield assumption(message, item, name=shown, factor=action.accidental, often=often)
        if action.accidental_arrangements:
            message = N_(
                "The exceptional drifts of '{name}' count in the Eurocode check, in (6.11b), but not in β."
            )
            yield unchecked(message, item, name=shown)
