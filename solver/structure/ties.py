"""Which faces rot together: those of one zone, and those of zones that touch."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from scipy.cluster.hierarchy import DisjointSet

from solver.project.model import TOLERANCE, Project
from solver.project.quantity import distribution_of
from solver.structure.decay import fronts

FaceKey = tuple[str, str]  # a zone, and one of its sides or "core"


@dataclass(frozen=True)
class Ties:
    """`sources` names the zone whose depth, rate and lag a face has, where that is not its own.

    `patches` gives each other face of uncertain rate all those, itself among them, with whose rates its own
    has the `correlation` in standard normal space.
    """

    correlation: float = 0.0
    sources: dict[FaceKey, str] = field(default_factory=dict)
    patches: dict[FaceKey, tuple[FaceKey, ...]] = field(default_factory=dict)

    def source_of(self, face: FaceKey) -> FaceKey:
        return self.sources.get(face, face[0]), face[1]


def decay_ties(project: Project) -> Ties:
    if not project.analysis.decay_correlation:
        return Ties()
    sources = dict(_continued_faces(project))
    patches: dict[FaceKey, tuple[FaceKey, ...]] = {}
    for zones in touching_zones(project):
        faces = {
            (zone, front.owner): None
            for zone in zones
            for front in fronts(project.decay[zone])
            if (zone, front.owner) not in sources and distribution_of(front.progress.effective_rate).sd
        }
        if len(faces) > 1:
            patches |= dict.fromkeys(faces, tuple(faces))
    return Ties(project.analysis.decay_correlation, sources, patches)


def touching_zones(project: Project) -> list[list[str]]:
    """The zones in groups that meet, along a member or at a node; each group in the order of its names."""
    groups = DisjointSet(project.decay)
    on_member, at_node = defaultdict(list), dict[str, str]()
    for name, zone in project.decay.items():
        on_member[zone.member].append(name)
        begin, end = project.extent(zone)
        for node, at in zip(project.members[zone.member].nodes, project.stations(zone.member), strict=True):
            if begin - TOLERANCE <= at <= end + TOLERANCE:
                groups.merge(name, at_node.setdefault(node, name))
    for run in (run for names in on_member.values() for run in _runs(project, names)):
        for name in run:
            groups.merge(name, run[0])
    return [sorted(group) for group in groups.subsets()]


def _continued_faces(project: Project) -> Iterator[tuple[FaceKey, str]]:
    """A face that goes on, described alike, in the next zone is one face, however it was cut up.

    Not so where several of its parts were inspected: each has then shown a course of its own.
    """
    alike: dict[tuple[str, object], list[str]] = defaultdict(list)
    for name, zone in project.decay.items():
        described = defaultdict(list)
        for front in fronts(zone):
            described[front.owner].append(front.laws)
        for owner, laws in described.items():
            alike[owner, (zone.member, project.start_of(zone), *laws)].append(name)
    inspected = {(reading.zone, reading.face) for reading in project.inspections}
    for (owner, _), names in alike.items():
        for run in _runs(project, names):
            read = [name for name in run if (name, owner) in inspected]
            if len(read) <= 1:
                source = (read or run)[0]
                yield from (((name, owner), source) for name in run if name != source)


def _runs(project: Project, names: Iterable[str]) -> list[list[str]]:
    """Zones of one member, in unbroken stretches."""
    runs: list[list[str]] = []
    reach = -1.0
    for (begin, end), name in sorted((project.extent(project.decay[name]), name) for name in names):
        if begin > reach + TOLERANCE:
            runs.append([])
        runs[-1].append(name)
        reach = max(reach, end)
    return runs
