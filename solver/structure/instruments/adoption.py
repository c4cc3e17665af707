"""Putting a drilling into a project: as a record, and as depths, a hollow or inspections."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from solver.errors import InputError, Item
from solver.language import _
from solver.project.decay import Core, Face, Side, Zone
from solver.project.edits import put, revised, unused_name
from solver.project.evidence import Inspection
from solver.project.geometry import lying_at, size_at
from solver.project.instruments.records import Drilling, Logger
from solver.project.model import TOLERANCE, Project
from solver.project.new import active_rate, measured_zone
from solver.project.quantity import Uncertain, distribution_of, mean_of
from solver.structure.instruments.losses import losses_of, year_of

_ACROSS_COV = 0.3  # of a hollow's size that no needle has crossed: an assumption


def add_record(project: Project, record: Drilling | Logger) -> tuple[Project, Item]:
    """The project with it, and its collection and name there. It is named after its file."""
    collection = "drillings" if isinstance(record, Drilling) else "loggers"
    name = unused_name(Path(record.source).stem.strip()[:150] or "record", getattr(project, collection))
    return put(project, collection, name, record), (collection, name)


def placed(project: Project, drilling: Drilling, dated: int | None, **choices: Any) -> Drilling:
    """With the `choices`. Left open, its year is the file's, `dated`, if that lies in the roof's past, and
    it was drilled through the side that is more like its path.
    """
    timeline = project.timeline
    is_past = timeline and dated and timeline.built <= dated <= timeline.assessed
    drilling = revised(drilling, **{"year": dated if is_past else project.default_year()} | choices)
    if "face" in choices or drilling.exit is None or not drilling.member:
        return drilling
    if (losses := losses_of(project, drilling)) is None:
        return drilling
    width, depth = (abs(side - losses.drilled) for side in size_at(project, drilling.member, drilling.at))
    return revised(drilling, face="front" if width < depth else "top")


def zones_at(project: Project, drilling: Drilling) -> list[str]:
    """Those that hold the hole and have started by its year or the year assessed, the shortest first."""
    year = max(year_of(project, drilling), project.default_year())
    names = lying_at(project, "decay", drilling.member or "", drilling.at, TOLERANCE)
    started = (name for name in names if project.start_of(project.decay[name]) <= year)
    extents = {name: project.extent(project.decay[name]) for name in started}
    return sorted(extents, key=lambda name: (extents[name][1] - extents[name][0], name))


def adopt(project: Project, name: str) -> tuple[Project, list[str]]:
    """The project with what the named drilling found, and a sentence on each finding.

    A depth replaces one that was assumed or is less. So adopting twice changes nothing more.
    """
    drilling, items = project.drillings[name], [("drillings", name)]
    if drilling.use == "record":
        return project, [_("It is kept as a record only.")]
    if (losses := losses_of(project, drilling)) is None:
        message = _(
            "drilling '{name}' needs an entry, and a member that has a section: give it both", name=name
        )
        raise InputError(message, items)
    year, timeline = year_of(project, drilling), project.timeline
    if timeline and not timeline.built <= year <= timeline.assessed:
        message = _(
            "drilling '{name}' is dated {year}, which is not between the years built and assessed: correct "
            "its year, or the timeline"
        )
        raise InputError(message.format(name=name, year=year), items)
    adopter = _Adopter(project, name)
    said = [adopter.face(side, round(depth, 1)) for side, depth in losses.faces.items()]
    said += [adopter.hollow(losses.hollow)] if losses.hollow else []
    return adopter.project, said


class _Adopter:
    def __init__(self, project: Project, name: str) -> None:
        self.project, self._drilling = project, project.drillings[name]
        self._member, self._year = self._drilling.member or "", year_of(project, self._drilling)
        self._note = _("drilling {name}", name=name)

    def face(self, side: Side, depth: float) -> str:
        words: dict[str, Any] = {"side": _(side).capitalize(), "depth": depth}
        if self._drilling.use == "inspection" and (name := self._zone(partial(self._can_learn, side))):
            return self._inspect(name, side, depth).format(zone=name, **words)
        name = self._zone(self._is_as_found)
        face = self.project.decay[name].faces.get(side) if name else None
        if face and not _gives_way(face.depth, face.origin, depth):
            text = _("{side}: {depth:g} mm. Zone '{zone}' has as much already, and keeps it.")
            return text.format(zone=name, **words)
        if not depth and not (face and face.depth):
            return _("{side}: sound.", **words)
        face = face or Face(rate=active_rate(self.project, self._member, side))
        origin = None if face.origin == "assumed" else face.origin
        face = revised(face, depth=self._measured(depth), origin=origin)
        name = self._change(name, lambda zone: {"faces": zone.faces | {side: face}})
        return _("{side}: {depth:g} mm becomes the depth in zone '{zone}'.", zone=name, **words)

    def hollow(self, sizes: dict[str, float]) -> str:
        name = self._zone(self._is_as_found)
        old = self.project.decay[name].core if name else None
        found: dict[str, Any] = {}
        for at, (key, size) in enumerate(sizes.items()):
            before, size = getattr(old, key, None), round(size, 1)
            origin = _origin(before, old.origin if old else None)
            if at == 0 or self._drilling.across:
                found[key] = self._measured(size) if _gives_way(before, origin, size) else before
            elif before is None or (origin == "assumed" and mean_of(before) < size):
                found[key] = Uncertain(dist="lognormal", mean=size, cov=_ACROSS_COV, origin="assumed")
        rate = active_rate(self.project, self._member, "core")
        core = revised(old, **found) if old else Core(rate=rate, **found)
        name = self._change(name, lambda _zone: {"core": core})
        text = _("Zone '{zone}' has a hollow {width:g} mm wide and {depth:g} mm deep.")
        return text.format(zone=name, width=mean_of(core.width), depth=mean_of(core.depth))

    def _inspect(self, name: str, side: Side, depth: float) -> str:
        """Of one year's readings only the deepest counts, and none counts as a depth as well."""
        zone, year, readings = self.project.decay[name], self._year, self.project.inspections
        same = [one for one in readings if (one.zone, one.face, one.year) == (name, side, year)]
        known, face = [one.depth or 0.0 for one in same], zone.faces[side]
        is_measured = _origin(face.depth, face.origin) == "measured"
        if face.depth is not None and is_measured and self._is_as_found(zone):
            known.append(mean_of(face.depth))
        if depth <= max(known, default=-1):
            return _("{side}: {depth:g} mm. Zone '{zone}' has a reading of that year that is as deep.")
        finding = {"depth": depth} if depth else {"sound": True}
        about = {"zone": name, "face": side, "year": year, "error": self._drilling.error, "note": self._note}
        kept = [one for one in readings if one not in same or one.note != self._note]
        self.project = revised(self.project, inspections=(*kept, Inspection.model_validate(about | finding)))
        return _("{side}: {depth:g} mm becomes an inspection of zone '{zone}'.")

    def _zone(self, suits: Callable[[Zone], bool]) -> str | None:
        names = zones_at(self.project, self._drilling)
        return next((name for name in names if suits(self.project.decay[name])), None)

    def _can_learn(self, side: Side, zone: Zone) -> bool:
        face = zone.faces.get(side)
        parts = (face.depth or 0.0, face.effective_rate, face.effective_lag) if face else ()
        return self.project.start_of(zone) <= self._year and any(distribution_of(part).sd for part in parts)

    def _is_as_found(self, zone: Zone) -> bool:
        """Whether its depths are those of the drilling's year."""
        return self.project.start_of(zone) == self._year

    def _change(self, name: str | None, changes: Callable[[Zone], dict[str, Any]]) -> str:
        """Of the named zone, or of a new one. Returns its name."""
        project, drilling = self.project, self._drilling
        if name is None:
            stem, zone = measured_zone(project, self._member, drilling.at, drilling.length, self._year)
            name = unused_name(stem, project.decay)
        else:
            zone = project.decay[name]
        self.project = put(project, "decay", name, revised(zone, start=self._year, **changes(zone)))
        return name

    def _measured(self, size: float) -> Uncertain:
        return Uncertain(
            dist="normal", mean=size, sd=self._drilling.error, origin="measured", note=self._note
        )


def _origin(size: float | Uncertain | None, of_owner: str | None) -> str | None:
    return size.origin or of_owner if isinstance(size, Uncertain) else of_owner


def _gives_way(size: float | Uncertain | None, origin: str | None, found: float) -> bool:
    return size is None or _origin(size, origin) == "assumed" or mean_of(size) < found
