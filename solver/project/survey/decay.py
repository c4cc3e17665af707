"""A survey's depths of decay, turned into zones and inspections."""

import reprlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from solver.errors import InputError, Notice
from solver.language import _, listed, ngettext
from solver.project.decay import SIDES, Face, Side
from solver.project.edits import revised, unused_name
from solver.project.evidence import Inspection
from solver.project.fields import About, Model, NonNegative, Positive
from solver.project.leicester import RATE_COV
from solver.project.model import TOLERANCE, Project
from solver.project.new import measured_zone
from solver.project.numbers import is_number, parse_number
from solver.project.quantity import Uncertain, mean_of
from solver.project.ranges import LOSS
from solver.project.survey.rows import Entry
from solver.project.tables import Skipped
from solver.project.tables.table import looks_like_code
from solver.project.tables.times import year_in
from solver.project.tables.units import plain

_SOUND = ("sound", "soundhere", "nodecay")
_DEEPEST, _WIDEST_ERROR = 900.0, 90.0  # mm; 99 mm of decay may be true, and stays


class SurveyOptions(Model):
    """What a survey table may leave unsaid."""

    error: Annotated[
        Positive, About("Error", "mm", "The standard deviation of a reading, where the table gives none.")
    ] = 3.0
    length: Annotated[Positive, About("Zone length", "m", "Of a new zone, about the position read.")] = 0.5
    rate: Annotated[
        NonNegative,
        About("Rate", "mm/year", "The mean rate that a new zone is assumed to have; 0 if arrested."),
    ] = 0.76  # the top face of Brites et al.


class NoDepth(Skipped):
    """A row in which nothing was read."""


@dataclass(frozen=True)
class Reading:
    line: int
    member: str
    position: float  # m
    face: Side
    year: int
    depth: float  # mm
    error: float
    sound: bool

    @property
    def place(self) -> tuple[str, float, Side]:
        return self.member, self.position, self.face

    @property
    def has_decay(self) -> bool:
        return self.depth > 0


def readings(project: Project, entry: Entry, error: float) -> list[Reading] | NoDepth:
    """One for each face. Only a row without a depth is skipped: any other fault could hide decay.

    `error` is the standard deviation in mm of a row that gives none of its own.
    """
    is_sound = plain(entry.text("depth")) in _SOUND
    depth = 0.0 if is_sound else entry.raw_number("depth")
    if depth is None:
        return NoDepth(entry.line, _("no depth; write 'sound' where no decay was found"))
    if entry.is_code("depth") and not 0 <= depth < _DEEPEST:
        return NoDepth(entry.line, _("no depth: {text} is a code for that", text=entry.text("depth")))
    own = entry.raw_number("error")
    if own is not None and not (entry.is_code("error") and not 0 < own < _WIDEST_ERROR):
        error = own
    member, year = entry.name(project.members), _year(project, entry.text("date"))
    faces, position = entry.faces(), entry.position(project, member)
    if not 0 <= depth <= _largest_side(project, member):
        message = _("a depth of {depth:g} mm cannot be in member '{member}': check it and its unit")
        raise InputError(message.format(depth=depth, member=member))
    if error <= 0:
        message = _("the error must be above 0, not {error:g}: correct it, or leave it empty")
        raise InputError(message.format(error=error))
    depth, error = round(depth, 6), round(error, 6) or error
    return [Reading(entry.line, member, position, face, year, depth, error, is_sound) for face in faces]


def with_readings(
    project: Project, found: list[Reading], options: SurveyOptions
) -> tuple[Project, list[Skipped], list[Notice]]:
    """A reading within a zone is an inspection of it. Elsewhere, the first one at a place starts a zone."""
    if not found:
        return project, [], []
    # The earliest first, and of one year the deepest.
    found = sorted(found, key=lambda reading: (reading.year, reading.sound, -reading.depth))
    importer = _Importer(project, options, {reading.place for reading in found if reading.has_decay})
    left_out = defaultdict[tuple[int, str], list[Side]](list)
    for reading in found:
        if reason := importer.take(reading):
            left_out[reading.line, reason].append(reading.face)
    skipped = [Skipped(line, f"{_face_words(faces)}: {reason}") for (line, reason), faces in left_out.items()]
    new = revised(project, decay=importer.zones, inspections=(*project.inspections, *importer.inspections))
    has_zones = len(new.decay) > len(project.decay)
    return new, skipped, [*_slips(found), *_notices(project, found, options if has_zones else None)]


def _face_words(faces: list[Side]) -> str:
    if len(faces) == len(SIDES):
        return _("all faces")
    return ngettext("{sides} face", "{sides} faces", len(faces), sides=listed(map(_, faces), quoted=False))


class _Importer:
    def __init__(
        self, project: Project, options: SurveyOptions, decayed: set[tuple[str, float, Side]]
    ) -> None:
        self._project, self._options, self._decayed = project, options, decayed
        self.zones, self.inspections = dict(project.decay), list[Inspection]()
        self._on_member: dict[str, list[str]] = defaultdict(list)
        self._new_zones: dict[tuple[str, float, int], str] = {}
        self._centres: dict[str, float] = {}
        # The deepest that is known of each face in each year.
        self._known: dict[tuple[str, Side, int], float] = {}
        for name, zone in project.decay.items():
            self._on_member[zone.member].append(name)
            self._centres[name] = sum(project.extent(zone)) / 2
            for side, face in zone.faces.items():
                if face.depth is not None and face.origin == "measured":
                    self._known[name, side, project.start_of(zone)] = mean_of(face.depth)
        for one in sorted(project.inspections, key=lambda one: one.depth or 0.0):
            self._known[one.zone, one.face, one.year] = one.depth or 0.0

    def take(self, reading: Reading) -> str:
        """The reason why it is left out, if it is."""
        name = self._zone_of(reading)
        if name is None and reading.place not in self._decayed:
            return _("no decay, where the project has none")
        if name is None:
            name = self._new_zone(reading)
        elif reading.depth <= self._known.get((name, reading.face, reading.year), -1.0):
            text = _("zone '{name}' has a reading of {year} that is at least as deep")
            return text.format(name=name, year=reading.year)
        else:
            content = {"year": reading.year, "zone": name, "face": reading.face, "error": reading.error}
            finding = {"sound": True} if reading.sound else {"depth": reading.depth}
            self.inspections.append(Inspection.model_validate(content | finding))
        self._known[name, reading.face, reading.year] = reading.depth
        return ""

    def _zone_of(self, reading: Reading) -> str | None:
        """The nearest zone that can learn from the reading. Places of one survey get a zone each."""
        holding = []
        for name in self._on_member[reading.member]:
            zone = self.zones[name]
            begin, end = self._project.extent(zone)
            is_within = begin - TOLERANCE <= reading.position <= end + TOLERANCE
            is_apart = self._centres[name] != reading.position and reading.place in self._decayed
            is_sibling = name not in self._project.decay and is_apart and zone.start == reading.year
            face = zone.faces.get(reading.face)
            if is_within and face and self._project.start_of(zone) <= reading.year and not is_sibling:
                parts = face.depth, face.effective_rate, face.effective_lag
                if any(isinstance(part, Uncertain) and part.dist != "fixed" for part in parts):
                    holding.append(name)
        return min(holding, key=lambda name: abs(self._centres[name] - reading.position), default=None)

    def _new_zone(self, reading: Reading) -> str:
        """The reading is the zone's depth as found, so it is not counted again as an inspection."""
        key, options = (reading.member, reading.position, reading.year), self._options
        if key not in self._new_zones:
            stem, zone = measured_zone(
                self._project, reading.member, reading.position, options.length, reading.year
            )
            name = self._new_zones[key] = unused_name(stem, self.zones)
            self.zones[name] = zone
            self._on_member[reading.member].append(name)
            self._centres[name] = reading.position
        name = self._new_zones[key]
        rate = options.rate and Uncertain(dist="lognormal", mean=options.rate, cov=RATE_COV, origin="assumed")
        depth = Uncertain(dist="normal", mean=reading.depth, sd=reading.error)
        zone, face = self.zones[name], Face(depth=depth, rate=rate or None, origin="measured")
        self.zones[name] = zone.model_copy(update={"faces": zone.faces | {reading.face: face}})
        return name


def _slips(found: list[Reading]) -> Iterator[Notice]:
    """A heading without a unit is taken as mm, which the depths may contradict."""
    depths = [reading.depth for reading in found if reading.has_decay]
    if depths and max(depths) < LOSS.low:
        message = _(
            "No depth is over {most:g} mm, which is unlikely. If they are in m, head the column 'depth [m]'."
        )
        yield Notice("warning", message.format(most=max(depths)))
    if lines := sorted({one.line for one in found if one.depth >= 99 and looks_like_code(one.depth)}):
        message = _(
            "A depth like 99 mm is taken as measured (row {rows}). If it is a code for a missing value, "
            "clear the cell."
        )
        yield Notice("warning", message.format(rows=", ".join(map(str, lines[:10]))))


def _notices(project: Project, found: list[Reading], options: SurveyOptions | None) -> Iterator[Notice]:
    if options:
        growth = _("to be arrested")
        if options.rate:
            growth = _("to grow by {rate:g} mm a year (CoV {cov:g})", rate=options.rate, cov=RATE_COV)
        message = _("New zones are taken to be {length:g} m long, and {growth}.")
        yield Notice("assumption", message.format(length=options.length, growth=growth))
    if project.timeline and found[-1].year > project.timeline.assessed:
        message = _(
            "The survey runs to {last}, but the year assessed is {assessed}, and a new zone has no decay "
            "before it is read: set the year assessed to {last}."
        )
        yield Notice("warning", message.format(last=found[-1].year, assessed=project.timeline.assessed))


def _year(project: Project, text: str) -> int:
    """Only the year of a date counts, so the order of day and month does not matter."""
    timeline, text = project.timeline, text.removeprefix("'")
    number = parse_number(text) if is_number(text) else None
    if (dated := year_in(text)) is not None:
        year = dated
    elif number is not None and number.is_integer() and abs(number) < 10_000:
        year = int(number)
    else:
        message = _("the date {text} has no year in full: write it like 2024-05-17, or 2024")
        raise InputError(message.format(text=reprlib.repr(text)))
    if timeline and not timeline.built <= year <= timeline.until:
        message = _(
            "the year {year} lies outside the timeline, which runs from {built} to {until}: correct the "
            "date, or the timeline"
        )
        raise InputError(message.format(year=year, built=timeline.built, until=timeline.until))
    return year


def _largest_side(project: Project, member: str) -> float:
    """In mm, with room for a member that is stouter than its section says."""
    section = project.sections.get(project.members[member].section or "")
    sizes = (section.width, section.depth, section.diameter) if section else (1000.0,)
    measured = (side for station in project.members[member].stations for side in station.size)
    return 1.5 * max(mean_of(size or 0.0) for size in (*sizes, *measured))
