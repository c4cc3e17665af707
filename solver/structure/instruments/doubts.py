"""Where a drill or a logger has found worse than the model holds."""

from collections.abc import Iterator

from solver.errors import Notice
from solver.language import N_, _, listed
from solver.project.decay import Zone
from solver.project.defects import Damp
from solver.project.instruments.moisture import Climate
from solver.project.instruments.records import Drilling, Logger
from solver.project.model import Project
from solver.structure.decay import is_growing, loss_at
from solver.structure.instruments.adoption import zones_at
from solver.structure.instruments.losses import losses_of, year_of
from solver.structure.notices import warning


def instrument_notices(project: Project) -> Iterator[Notice]:
    """None after repairs, which may have put right what was found."""
    if project.scenario is None:
        for name, drilling in project.drillings.items():
            yield from drilling_notices(project, name, drilling)
        for name, logger in project.loggers.items():
            yield from logger_notices(project, name, logger)


def drilling_notices(project: Project, name: str, drilling: Drilling) -> Iterator[Notice]:
    if drilling.use == "record" or (drilling.member and drilling.member not in project.members):
        return
    if drilling.member is None:
        message = N_("Drilling '{name}' is on no member, so it is not counted: place it under Instruments.")
        yield warning(message, name=name)
    elif lacks := unmodelled(project, drilling):
        message = N_(
            "Drilling '{name}' finds more decay in member '{member}' than the model has ({lacks}): adopt it "
            "under Instruments."
        )
        member, words = drilling.member, listed(lacks, quoted=False)
        yield warning(message, ("members", member), name=name, member=member, lacks=words)


def unmodelled(project: Project, drilling: Drilling) -> list[str]:
    """Its findings that pass the zones' mean losses and that year's inspections by more than its error."""
    if (losses := losses_of(project, drilling)) is None:
        return []
    zones, year = zones_at(project, drilling), year_of(project, drilling)
    held = (loss_at(project, zone, max(year, project.start_of(project.decay[zone]))) for zone in zones)
    known = [entry for loss in held for entry in loss._asdict().items()]
    readings = (one for one in project.inspections if one.zone in zones and one.year == year)
    known += [(one.face, one.depth or 0) for one in readings]
    found = [(side, _(side), depth) for side, depth in losses.faces.items()]
    hollow = [(f"core_{key}", _("hollow"), size) for key, size in losses.hollow.items()]
    return [
        f"{words} {size:.0f} mm"
        for key, words, size in (*found, *hollow[:1])
        if size > max((modelled for own, modelled in known if own == key), default=0) + drilling.error
    ]


def logger_notices(project: Project, name: str, logger: Logger) -> Iterator[Notice]:
    climate, given = Climate(logger), project.analysis.service_class
    damp = (one for one in project.defects.values() if isinstance(one, Damp) and one.member == logger.member)
    if climate.least_class > max((given, *(one.service_class for one in damp))):
        message = N_(
            "Logger '{name}' shows service class {found}, but the project has class {given}: adopt it under "
            "Instruments."
        )
        yield warning(message, ("analysis", ""), name=name, found=climate.least_class, given=given)
    arrested = [key for key, zone in zones_beside(project, logger).items() if not is_growing(project, zone)]
    if arrested and climate.is_active:
        message = N_(
            "Logger '{name}' shows air in which rot can grow, but the model has {zones} as arrested: give a "
            "rate, or find out why the timber is dry."
        )
        yield warning(message, *(("decay", zone) for zone in arrested), name=name, zones=listed(arrested))


def zones_beside(project: Project, logger: Logger) -> dict[str, Zone]:
    return {name: zone for name, zone in project.decay.items() if logger.member in (None, zone.member)}
