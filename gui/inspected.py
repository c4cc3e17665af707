"""Decay as the inspections have updated it, which is what the drawing and the zone's form show."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from solver.language import _
from solver.project.decay import SIDES, Side, Zone
from solver.project.model import Project
from solver.project.remembering import remembered

if TYPE_CHECKING:
    from solver.life.evidence.estimates import DepthCourse


@dataclass(frozen=True, eq=False)
class UpdatedDecay:
    """Worked out for `project`. It holds for a later one too, in the zones whose decay is still the same."""

    project: Project = field(default_factory=Project)
    zones: dict[str, Zone] = field(default_factory=dict)
    courses: dict[tuple[str, Side], "DepthCourse"] = field(default_factory=dict)

    def holds_for(self, project: Project, name: str) -> bool:
        return name in self.zones and _grounds(project, name) == _grounds(self.project, name)

    def is_behind(self, project: Project) -> bool:
        return not all(self.holds_for(project, name) for name in _inspected(project))

    def zone(self, project: Project, name: str) -> Zone:
        """For depths at mean values. Until its update has arrived, it is the zone as typed."""
        zone = project.decay[name]
        if self.holds_for(project, name):
            return zone.model_copy(update={"faces": self.zones[name].faces, "core": self.zones[name].core})
        return zone

    def courses_of(self, project: Project, name: str) -> dict[str, "DepthCourse"]:
        """By face. Their bands keep the dependence of rate and lag, which `zone` drops."""
        holds = self.holds_for(project, name)
        return {side: course for (zone, side), course in self.courses.items() if holds and zone == name}

    def remark(self, project: Project, name: str) -> str:
        if self.holds_for(project, name):
            return _(", updated by inspection")
        return _(", not yet updated by inspection") if name in _inspected(project) else ""


def update_decay(project: Project) -> UpdatedDecay:
    """For a runner's thread, as is the import."""
    from solver.life.evidence.estimates import depth_course, with_updated_decay
    from solver.life.evidence.updating import updated_faces

    zones = with_updated_decay(project).decay
    courses = {
        (zone, side): depth_course(project, zone, side)
        for zone, side in updated_faces(project)
        if side in SIDES
    }
    return UpdatedDecay(project, {name: zones[name] for name in _inspected(project)}, courses)


@remembered  # it is asked for every zone of every picture
def _inspected(project: Project) -> dict[str, list[str]]:
    """Each zone that readings may bear on, with all that rot together with it."""
    read = {reading.zone for reading in project.inspections}
    groups = [[name] for name in read]
    if read and project.analysis.decay_correlation:
        from solver.structure.ties import touching_zones

        groups = [group for group in touching_zones(project) if read.intersection(group)]
    return {name: group for group in groups for name in group}


def _grounds(project: Project, name: str) -> object:
    names, analysis = _inspected(project).get(name, []), project.analysis
    zones = [project.decay[other] for other in names]
    return (
        [(zone.faces, zone.core, project.start_of(zone), zone.stop) for zone in zones],
        [project.extent(zone) for zone in zones] if len(zones) > 1 else None,
        [reading for reading in project.inspections if reading.zone in names],
        (project.timeline, analysis.decay_correlation, analysis.lag_follows_rate),
    )
