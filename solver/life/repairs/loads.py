"""Loads that go on or come off. Each function changes the site, and returns what it has assumed."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from solver.errors import InputError
from solver.language import _
from solver.life.repairs.site import RepairDraft
from solver.project.actions import SIZES, Action, LineLoad, Load
from solver.project.each_truss import truss_project
from solver.project.edits import revised, unused_name
from solver.project.model import TOLERANCE, Project, stations_of
from solver.project.parts.pruning import loaded_item
from solver.project.quantity import mean_of
from solver.project.references import renamed
from solver.project.repairs import Lighten, NewLoad, NewUse
from solver.project.roof import Roof
from solver.structure.actions import all_actions
from solver.structure.roof_loads.derived import annual_maximum, weight
from solver.structure.roof_loads.outline import Outline, RoofPiece, ceiling_pieces, clipped, roof_outline
from solver.structure.roof_loads.placing import Band, loads_from_bands, on_roof
from solver.structure.whole_roof.beams import OnPurlins, PurlinBeams
from solver.structure.whole_roof.rafters import RafterBeams
from solver.structure.whole_roof.unfolding import unfolded

_SLOPES = ("left", "right")
_COVERING = "roof covering"  # the name of that action among the roof loads


def lighten(site: RepairDraft, _name: str, work: Lighten) -> str:
    name = work.action or unused_name(_COVERING, site.asked.actions)
    if name not in site.project.actions:
        raise InputError(_("the project has no roof loads with a covering: name the 'action' to lighten"))
    action = site.project.actions[name]
    if action.kind not in ("permanent", "imposed"):
        message = _("'{name}' is {kind}, which no work lessens: name a permanent or imposed action")
        raise InputError(message.format(name=name, kind=action.kind))
    if work.truss and not work.action and (site.asked.purlins or site.asked.rafters):
        raise InputError(_("the covering lies on the purlins: to lighten one bay, add a negative load"))

    def lightened(loads: tuple[Load, ...]) -> list[Load]:
        return [_scaled(load, work.factor) if site.holds(loaded_item(load)) else load for load in loads]

    arrangements = {key: lightened(loads) for key, loads in action.arrangements.items()}
    site.revise("actions", name, loads=lightened(action.loads), arrangements=arrangements)
    if not work.action or (action.is_permanent and not site.asked.roof):  # it is the covering, or may be
        site.left |= {side: site.left.get(side, 1.0) * work.factor for side in _SLOPES}
    message = _("{share:.0f} % of the loads of '{name}' remain, with the same CoV")
    return message.format(share=100 * work.factor, name=name)


def load(site: RepairDraft, name: str, work: NewLoad) -> str:
    roof = _roof(site.asked, work.spacing)
    loads = tuple(_placed(_under(roof, site.asked), work))
    if work.q < 0:
        return _take_off(site, work, loads)
    cov = roof.imposed_cov if work.category else roof.permanent_cov
    if work.q:
        value = (annual_maximum if work.category else weight)(work.q, cov)
        kind: Any = {"kind": "imposed", "category": work.category} if work.category else {"kind": "permanent"}
        site.add("actions", name, Action(**kind, value=value, loads=loads, since=work.year))
    text = _("{q:g} kN/m² is added, with a CoV of {cov:g}. The roof has no credit for having borne it")
    if work.slope != "ceiling":
        text += _(
            ". Snow and wind stay as they are: panels that stand off the roof or hold snow may add to both"
        )
    return text.format(q=work.q, cov=cov)


def use(site: RepairDraft, name: str, work: NewUse) -> str:
    if work.truss:
        raise InputError(_("a use is that of the whole attic: leave 'truss' empty, or add an imposed load"))
    attic, roof = unused_name("attic", site.asked.actions), _roof(site.asked, work.spacing)
    roof = revised(roof, attic=work.q, attic_category=work.category, attic_years={"since": work.year})
    if work.action and site.asked.actions[work.action].kind != "imposed":
        message = _("'{name}' is no imposed action: name the one that the new use ends", name=work.action)
        raise InputError(message)
    earlier = (one for one, repair in site.asked.repairs.items() if repair.kind == "use")
    site.drop("actions", work.action or attic, *(one for one in earlier if ("actions", one) in site.made))
    if work.q:
        site.add("actions", name, all_actions(unfolded(_under(roof, site.asked)))[attic])
    message = _(
        "the attic carries {q:g} kN/m² of category {category}, on all of its floor or on either half, in "
        "place of its present use. The roof has no credit for having borne it. A new floor's weight is a "
        "load of its own"
    )
    return message.format(q=work.q, category=work.category)


def weights_of(
    project: Project, year: int, stem: str = _COVERING, spacing: float | None = None
) -> dict[str, float]:
    """The actions of that name among the roof loads which act in that year, each with its kN/m².

    Without roof loads, the covering of trusses `spacing` m apart is what is typed all along the slopes.
    """
    if spacing and stem == _COVERING and not (project.roof or project.trusses):
        pieces = roof_outline(_under(_roof(project, spacing), project)).pieces
        typed = {
            name: mean_of(one.value) * min(_weight_along(project, one, piece) for piece in pieces) / spacing
            for name, one in project.actions.items()
            if one.is_permanent and one.acts_in(year) and mean_of(one.value) > 0
        }
        return {name: weight for name, weight in typed.items() if weight > 0}
    actions = all_actions(unfolded(project)).items()
    generated = {name: one for name, one in actions if name not in project.actions and name.startswith(stem)}
    return {name: mean_of(one.value) for name, one in generated.items() if one.acts_in(year)}


def _weight_along(project: Project, action: Action, piece: RoofPiece) -> float:
    """The least kN/m of the action's line loads that cover all of that piece."""
    near, far = sorted((piece.s0, piece.s1))
    shares = {"gravity": 1.0, "projected": math.cos(math.radians(piece.angle)), "normal": 0.0}
    return sum(
        min(one.sizes) * shares[one.direction]
        for one in action.loads
        if isinstance(one, LineLoad) and one.member == piece.member
        if one.begin < near + TOLERANCE and (one.end or project.length(one.member)) > far - TOLERANCE
    )


def _take_off(site: RepairDraft, work: NewLoad, loads: tuple[Load, ...]) -> str:
    """It is part of the weight that was there, and so has that weight's draw and partial factor."""
    stem = "ceiling" if work.slope == "ceiling" else _COVERING
    weights = weights_of(site.asked, work.year, stem, work.spacing)
    total, sides = sum(weights.values()), _SLOPES if work.slope == "both" else (work.slope,)
    there = total * min(site.left.get(side, 1.0) for side in sides)
    if work.category or -work.q > there + 1e-9:
        message = _(
            "only permanent weight can come off, and {there:.3g} kN/m² is known to lie all over there: take "
            "off less, or 'lighten' an action"
        )
        raise InputError(message.format(there=there))
    site.left |= {side: site.left.get(side, 1.0) + work.q / total for side in sides}
    for name, own in weights.items():
        action = site.project.actions[name]
        less = (_scaled(one, work.q / total * own / (mean_of(action.value) or 1.0)) for one in loads)
        site.revise("actions", name, loads=(*action.loads, *less))
        site.made.add(("actions", name))
    return _("{q:g} kN/m² comes off the {total:.3g} that is there", q=-work.q, total=total)


def _scaled(load: Load, factor: float) -> Load:
    return revised(load, **{key: vars(load)[key] * factor for key in SIZES if vars(load).get(key)})


def _roof(project: Project, spacing: float | None) -> Roof:
    """Without roof loads, a bare one that only places the new load."""
    if project.roof:
        return project.roof
    if spacing is None and len(project.trusses) < 2:
        message = _("a load in kN/m² needs the truss spacing: describe the roof loads, or give 'spacing'")
        raise InputError(message)
    return Roof(
        spacing=spacing or 1, covering=0, ground_snow=0, wind_speed=0, height=10, upkeep=0, upkeep_point=0
    )


def _under(roof: Roof, project: Project) -> Project:
    return project.model_copy(update={"roof": roof})


def _placed(project: Project, work: NewLoad) -> Iterator[Load]:
    """For 1 kN/m², by the names of the plane frame. What lies on a purlin's node goes on the purlin."""
    if not project.trusses:
        yield from _on_truss(project, work)
        return
    trusses = {name: truss_project(project, name) for name in project.trusses}
    purlins = OnPurlins([PurlinBeams(project, name, trusses) for name in project.purlins])
    for name in [work.truss] if work.truss else trusses:
        roof = trusses[name].roof
        assert roof is not None
        left = purlins.take(name, roof.spacing, _on_truss(trusses[name], work))
        yield from renamed(left, lambda _collection, item, truss=name: f"{truss}/{item}")  # type: ignore[misc]
    yield from purlins.loads()
    # The rafters stand for the worst of their kind, so they carry what is added to any bay.
    if work.slope != "ceiling" and (work.q > 0 or not work.truss):
        for name in project.rafters:
            bands = _on_slopes(roof_outline(next(iter(trusses.values()))), work)
            yield from RafterBeams(project, name, trusses).carried(bands, "gravity")


def _on_truss(project: Project, work: NewLoad) -> tuple[Load, ...]:
    outline, roof = roof_outline(project), project.roof
    assert roof is not None
    if work.slope == "ceiling":
        floor = ceiling_pieces(project, outline)
        return loads_from_bands(floor, _bands([_corners(floor)], work), "projected", roof.spacing)
    return on_roof(project, roof, outline, _on_slopes(outline, work), "gravity")


def _on_slopes(outline: Outline, work: NewLoad) -> list[Band]:
    corners = _corners(outline.pieces)
    top = max(y for _x, y in corners)
    highest = [x for x, y in corners if y > top - TOLERANCE]
    ridge = (highest[0] + highest[-1]) / 2
    slopes = {
        "left": _corners(clipped(outline.pieces, outline.left, ridge)),
        "right": _corners(clipped(outline.pieces, ridge, outline.right))[::-1],
    }
    return _bands([slopes[side] for side in _SLOPES if work.slope in (side, "both")], work)


def _corners(pieces: Iterable[RoofPiece]) -> list[tuple[float, float]]:
    ordered = sorted(pieces, key=lambda one: one.x0)
    return [corner for one in ordered for corner in ((one.x0, one.y0), (one.x1, one.y1))]


def _bands(lines: list[list[tuple[float, float]]], work: NewLoad) -> list[Band]:
    """The load's stretch of each line, which is measured from its first corner."""
    bands = []
    for line in filter(None, lines):
        along = stations_of(line)
        end = along[-1] if work.end is None else work.end
        if end > along[-1] + TOLERANCE or end - work.begin < TOLERANCE:
            message = _(
                "'from' and 'to' must lie in order within the {length:.3f} m that there are: correct them"
            )
            raise InputError(message.format(length=along[-1]))
        left, right = sorted(np.interp([work.begin, end], along, [x for x, _y in line]).tolist())
        bands.append(Band(left, right, 1.0))
    if not bands:
        message = _("the truss has nothing there to carry it: choose another place than '{place}'")
        raise InputError(message.format(place=work.slope))
    return bands
