"""One drill file or one logger file, read, and put into a project if one is given."""

from dataclasses import asdict, dataclass
from typing import Any

from solver.errors import InputError, Notice
from solver.language import _, joined, listed
from solver.project.edits import revised
from solver.project.instruments.drill_files import Curves, read_drill
from solver.project.instruments.logger_files import read_logger
from solver.project.instruments.marks import drilling_of, unmarked, with_dips
from solver.project.instruments.moisture import Climate, logger_of
from solver.project.instruments.records import Drilling, Logger
from solver.project.model import Project
from solver.project.plausible import slip_notices
from solver.project.reading import FilePath
from solver.results import json_of
from solver.structure.instruments.adoption import add_record, adopt, placed
from solver.structure.instruments.doubts import drilling_notices, logger_notices
from solver.structure.instruments.losses import losses_of

_WEAKEST = 15.0  # % amplitude, recalled from US bridge practice in softwood
_ASKEW = 1.1  # a path this much longer than the section is not square to it
_FAR_SHORT = 0.85  # of the section


@dataclass(frozen=True)
class DrillResult:
    """`project` has the drilling and what it found; `adopted` says what that changed.

    `name` is the drilling's in that project.
    """

    curves: Curves
    drilling: Drilling
    project: Project | None = None
    name: str = ""
    adopted: tuple[str, ...] = ()

    @property
    def notices(self) -> list[Notice]:
        return [*slip_notices(self.drilling), *drill_notices(self.drilling, self.project, self.name)]

    def as_json(self) -> dict[str, Any]:
        curves, drilling = self.curves, self.drilling
        losses = losses_of(self.project, drilling) if self.project else None
        return {
            "points": len(curves.drill),
            "length": curves.length,
            "max": float(curves.drill.max()),
            "mean": float(curves.drill.mean()),
            **drilling.model_dump(mode="json", include={"entry", "exit", "sound", "soft", "voids"}),
            "unit": curves.unit,
            "instrument": drilling.instrument,
            "year": curves.year,
            **({"losses": asdict(losses), "adopted": list(self.adopted)} if losses else {}),
            **json_of(self, "notices"),
        }


@dataclass(frozen=True)
class ClimateResult(Climate):
    """`project` has the logger's record."""

    project: Project | None = None
    name: str = ""

    @property
    def notices(self) -> list[Notice]:
        unseen = _(
            "The air does not show leaks, wet walls or condensation, and gives no rate of decay. Dry air "
            "does not prove that a zone is arrested."
        )
        return [
            *(Notice("warning", doubt) for doubt in self.logger.doubts),
            *(logger_notices(self.project, self.name, self.logger) if self.project else ()),
            Notice("assumption", unseen),
        ]

    def as_json(self) -> dict[str, Any]:
        kept = self.logger.model_dump(
            mode="json", include={"rows", "mean_temperature", "mean_rh", "activation"}
        )
        return kept | {
            "service_class": self.service_class,
            "least_service_class": self.least_class,
            "first_day": self.dates[0].isoformat(),
            "last_day": self.dates[-1].isoformat(),
            "days_covered": self.covered,
            "days_over": dict(zip(("class_1", "class_2"), self.days_over, strict=True)),
            **json_of(self, "growth_hours", "damp_days"),
            "plausibly_active": self.is_active,
            "months": [month._asdict() for month in self.months],
            **json_of(self, "notices"),
        }


def drill(file: FilePath, project: Project | None = None, **choices: Any) -> DrillResult:
    """Reads an IML or Rinntech file, proposes its marks, and adopts it into the `project`, if one is given.

    `choices` are the keys of a drilling. A project needs `member`, `at` in m, and `face`.
    `entry` and `exit` are in mm along the hole; `sound` is the level of sound wood, in the file's unit.
    """
    curves = read_drill(file)
    drilling = drilling_of(curves, file)
    if ends := {key: choices[key] for key in ("entry", "exit", "sound") if key in choices}:
        drilling = with_dips(revised(drilling, **{"sound": None} | ends))
    if project is None:
        return DrillResult(curves, revised(drilling, **choices))
    if not {"member", "at", "face"} <= choices.keys():
        message = _("say where the hole is: give its member, the place 'at' in m, and the face drilled")
        raise InputError(message)
    drilling = placed(project, drilling, curves.year, **choices)
    project, (_collection, name) = add_record(project, drilling)
    project, said = adopt(project, name)
    return DrillResult(curves, drilling, project, name, tuple(said))


def climate(
    file: FilePath,
    project: Project | None = None,
    *,
    member: str | None = None,
    temperature: str | None = None,
    rh: str | None = None,
) -> ClimateResult:
    """Reads a logger's table. The `project`, if one is given, gets its record and any higher service class.

    `member` is the one beside which it hung. `temperature` and `rh` are headings, where those are in doubt.
    """
    logger = revised(logger_of(read_logger(file, temperature, rh)), member=member)
    if project is None:
        return ClimateResult(logger)
    project, (_collection, name) = add_record(project, logger)
    return ClimateResult(logger, with_service_class(project, logger), name)


def with_service_class(project: Project, logger: Logger) -> Project:
    """With the service class that the `logger` proves, if that is higher. Dry air alone lowers none."""
    found = max(Climate(logger).least_class, project.analysis.service_class)
    return revised(project, analysis=revised(project.analysis, service_class=found))


def drill_notices(drilling: Drilling, project: Project | None, name: str) -> list[Notice]:
    """The doubts about a drilling, which may be the one of this `name` in a `project`."""
    doubts, (cracks, knots) = [], unmarked(drilling)
    if drilling.unit == "%" and drilling.sound and drilling.sound < _WEAKEST:
        text = _(
            "The wood taken as sound resists only {level:g} %, and under {least:g} % softwood is often "
            "decayed (an unconfirmed rule). Drill sound timber at the same settings, and give its level."
        )
        doubts.append(text.format(level=drilling.sound, least=_WEAKEST))
    for places, text in (
        (cracks, _("Narrow dips at {places} mm may be cracks or ring shakes. They are not counted.")),
        (knots, _("Hard wood at {places} mm is taken as a knot. If it is the sound wood, give its level.")),
    ):
        if places:
            doubts.append(text.format(places=listed((f"{at:.0f}" for at in places), quoted=False)))
    if drilling.entry is not None and drilling.exit is None:
        doubts.append(_("The hole ends in the timber: the rest is not tested, and the friction is a guess."))
    if project and (losses := losses_of(project, drilling)):
        sizes = _("The needle met {path:.0f} mm of timber, where the section has {size:.0f} mm.")
        sizes = sizes.format(path=losses.drilled, size=losses.size)
        if losses.drilled > _ASKEW * losses.size:
            advice = _("Check the member and the face, and whether it was drilled askew.")
            doubts.append(joined(sizes, advice))
        elif drilling.exit is not None and losses.drilled < _FAR_SHORT * losses.size:
            doubts.append(joined(sizes, _("Check the member and the face. It may have stopped in a void.")))
        if losses.is_extended:
            doubts.append(_("The unsound wood at the hole's end is taken to reach the far face."))
    scope = _(
        "A drill tests one line, can miss a softened surface, and gives no strength. Soft wood is counted as "
        "lost. The thresholds are Kingpost's own: no standard gives any."
    )
    return [
        *(drilling_notices(project, name, drilling) if project else ()),
        *(Notice("warning", doubt) for doubt in doubts),
        Notice("assumption", scope),
    ]
