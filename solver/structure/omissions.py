"""What the model of one plane truss, and the loads of a year, leave out or take on trust."""

from collections.abc import Iterator

from solver.errors import Notice
from solver.language import N_, _, listed
from solver.project.actions import Action
from solver.project.annexes.climate import site_notices
from solver.project.decay import Zone
from solver.project.defects import AnyDefect, Damp
from solver.project.model import Project
from solver.project.quantity import mean_of
from solver.structure.combinations import KMOD, acting_in, events
from solver.structure.names import shown_name
from solver.structure.notices import assumption, warning
from solver.structure.reservations import survey_notices
from solver.years import when

ONE_PLANE_TRUSS = N_(
    "One plane truss is checked: not bracing and racking along the ridge, wind on the gables, purlins, "
    "common rafters, wall plates, walls or the fixings to them. The timber is taken as free of wane, "
    "fissures and cuts other than those described, and each reaction as acting right under its node: a "
    "bearing that lies further in or out, or has rotted at its outer edge, adds shear and bending to "
    "the timber's end."
)


def scope_notices(project: Project) -> Iterator[Notice]:
    yield assumption(ONE_PLANE_TRUSS)
    members = project.members.values()
    used = {"sections": {one.section for one in members}, "materials": {one.material for one in members}}
    assumed = [
        (collection, name)
        for collection, names in used.items()
        for name, item in getattr(project, collection).items()
        if name in names and any(getattr(one, "origin", None) == "assumed" for one in (item, *_sides(item)))
    ]
    if assumed:
        message = N_("Sizes or timber that are marked as assumed: {names}.")
        yield assumption(message, *assumed, names=listed(name for _key, name in assumed))
    yield from _wet_timber(project)
    yield from survey_notices(project)


def unrepaired(project: Project) -> Iterator[Notice]:
    if project.repairs and not project.scenario:
        yield assumption(N_("This is the roof without its proposed repairs, which are compared apart."))


def _sides(item: object) -> list[object]:
    return [getattr(item, side, None) for side in ("width", "depth", "diameter")]


def _is_wet(project: Project, zone: Zone, defect: AnyDefect) -> bool:
    """Whether the defect puts the whole zone into service class 3."""
    if not (isinstance(defect, Damp) and defect.service_class == 3 and defect.member == zone.member):
        return False
    (begin, end), (near, far) = project.extent(defect), project.extent(zone)
    return begin <= near and far <= end


def _wet_timber(project: Project) -> Iterator[Notice]:
    analysis = project.analysis
    growing = tuple(
        name
        for name, zone in project.decay.items()
        if not any(_is_wet(project, zone, one) for one in project.defects.values())
        and (zone.stop is None or zone.stop > project.default_year())
        and any(mean_of(part.effective_rate) > 0 for part in (*zone.faces.values(), zone.core) if part)
    )
    if growing and (number := analysis.service_class) < 3 and analysis.kmod is None:
        zones, higher = [("decay", name) for name in growing], KMOD[number]["short"] / KMOD[3]["short"] - 1
        message = N_(
            "The timber at {zones} is checked in service class {number}, though rot grows only where it is "
            "wet. If it stays wet, class 3 applies: utilisations there rise by about {percent:.0f} %."
        )
        yield assumption(message, *zones, zones=listed(growing), number=number, percent=100 * higher)


def load_notices(project: Project, actions: dict[str, Action], year: int) -> Iterator[Notice]:
    """`actions` are all the project's, with those that follow from its roof."""
    yield from site_notices(project)
    acting = acting_in(actions, year)
    is_roof = any(action.kind == "snow" or action.category == "H" for action in acting.values())
    # A described roof says so itself, unless its wind is typed for other years.
    is_said = project.roof is not None and all(action.kind != "wind" for action in actions.values())
    is_calm = all(action.kind != "wind" for action in acting.values())
    if is_calm and (reason := project.analysis.no_wind):
        message = N_("The roof has no wind, because {reason}.")
        yield assumption(message, ("analysis", ""), reason=reason.rstrip("."))
    elif is_roof and is_calm and not is_said:
        message = N_(
            "The roof has no wind, which presses on a steep roof, racks it, and lifts a light one. Describe "
            "the roof on the Loads page, type the wind as an action, or say under Analysis why it has none."
        )
        yield warning(message)
    for together in events(acting).values():
        if len(together) > 1:
            message = N_(
                "The snow actions {names} are one snowfall, and act together in full. Make those that "
                "exclude each other arrangements of one action, or mark one as a snowfall of its own "
                "('separate')."
            )
            yield assumption(message, *(("actions", name) for name in together), names=listed(together))


def loads_to_come(actions: dict[str, Action], year: int) -> Iterator[Notice]:
    """For a result of that one year."""
    later = {name: one.since for name, one in actions.items() if one.since is not None and one.since > year}
    if later:
        dated = [(shown_name(name), when(since)) for name, since in later.items()]
        names = listed((_("'{name}' (from {year})", name=name, year=at) for name, at in dated), quoted=False)
        items = [("actions", name) for name in later]
        message = N_(
            "This is the roof in {year}, without the loads that are yet to come: {names}. Choose the year "
            "{last} or a later one to see them."
        )
        yield warning(message, *items, year=when(year), names=names, last=max(later.values()))
