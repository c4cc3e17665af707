"""A survey table, taken into a project: into its one truss, or into the trusses and purlins of a roof."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

from solver.errors import InputError, Notice
from solver.language import _, capital, joined, listed
from solver.project.decay import Zone
from solver.project.each_truss import truss_project, with_truss
from solver.project.edits import revised
from solver.project.evidence import Inspection
from solver.project.grades import adopted, grade_notices
from solver.project.messages import folded, singular
from solver.project.model import Project
from solver.project.parts.purlin import changed_purlin, purlin_project
from solver.project.plausible import slip_notices
from solver.project.survey.decay import NoDepth, Reading, readings, with_readings
from solver.project.survey.decay import SurveyOptions as SurveyOptions
from solver.project.survey.findings import KINDS, Findings, Taken
from solver.project.survey.rows import Entry, entries
from solver.project.tables import Skipped, Table

_EVERY_TRUSS = "all"


@dataclass(frozen=True)
class Survey:
    """The project with the survey in it, and what is new. In a whole roof, names are like "T2/tie end"."""

    project: Project
    new_zones: dict[str, Zone] = field(default_factory=dict)
    new_inspections: tuple[Inspection, ...] = ()
    findings: tuple[Taken, ...] = ()  # all but decay
    skipped: tuple[Skipped, ...] = ()
    notices: tuple[Notice, ...] = ()

    @property
    def zones(self) -> tuple[str, ...]:
        return tuple(self.new_zones)

    @property
    def inspections(self) -> int:
        return len(self.new_inspections)

    @property
    def summary(self) -> str:
        return joined(
            _("New zones: {zones}. New inspections: {count}.", zones=len(self.zones), count=self.inspections),
            _("Other findings: {count}.", count=len(self.findings)) if self.findings else "",
            _("Readings left out: {count}.", count=len(self.skipped)),
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "zones": {name: zone.as_json() for name, zone in self.new_zones.items()},
            "inspections": [reading.as_json() for reading in self.new_inspections],
            "findings": [{"row": one.line, "item": one.item, "taken_as": one.what} for one in self.findings],
            "skipped": [{"row": row.line, "reason": row.reason} for row in self.skipped],
            "notices": [notice.as_json() for notice in self.notices],
        }


def import_survey(project: Project, table: Table, options: SurveyOptions | None = None) -> Survey:
    """A faulty row refuses the whole table. Members that it grades get their grades' materials."""
    options = options or SurveyOptions()
    rows, notices = entries(table)
    parts: list[Survey] = []
    roof = project
    for (collection, name), own in _by_part(project, rows).items():
        if collection == "trusses":
            part = _of_truss(truss_project(roof, name), own, options, name)
            roof = with_truss(roof, name, part.project)
        elif collection == "purlins":
            part = _of_truss(purlin_project(roof, name), own, options)
            roof = revised(roof, purlins=roof.purlins | {name: changed_purlin(roof, name, part.project)})
        else:
            roof = (part := _of_truss(roof, own, options)).project
        roof = revised(roof, job=part.project.job)
        parts.append(part)
    skipped = sorted((row for part in parts for row in part.skipped), key=lambda row: row.line)
    if roof == project and all(isinstance(row, NoDepth) for row in skipped):
        message = _("{source} holds no readings: give a row for each thing that was measured")
        raise InputError(message.format(source=table.source))
    known = slip_notices(project)
    # Rows of decay have warnings of their own.
    of_decay = tuple(capital(_(singular(key))) for key in ("decay", "inspections"))
    slips = slip_notices(options)
    slips += [one for one in slip_notices(roof) if one not in known and not one.message.startswith(of_decay)]
    return Survey(
        roof,
        {name: zone for part in parts for name, zone in part.new_zones.items()},
        tuple(one for part in parts for one in part.new_inspections),
        tuple(sorted((one for part in parts for one in part.findings), key=lambda one: one.line)),
        tuple(sorted([*table.skipped, *skipped], key=lambda row: row.line)),
        tuple(folded(dict.fromkeys([*slips, *notices, *(one for part in parts for one in part.notices)]))),
    )


def _by_part(project: Project, rows: list[Entry]) -> dict[tuple[str, str], list[Entry]]:
    """The typical truss comes first, since the others start from it."""
    parts = defaultdict[tuple[str, str], list[Entry]](list, {("", ""): []})
    for row in rows:
        with row.refusing():
            if not row.find(project.members) and (purlin := row.find(project.purlins)):
                parts["purlins", purlin].append(row)
            elif not project.trusses or row.text("truss").lower() == _EVERY_TRUSS:
                parts["", ""].append(row)
            elif row.text("truss"):
                parts["trusses", row.name(project.trusses, "trusses", "truss")].append(row)
            else:
                raise InputError(
                    _("it names no truss: fill in the column 'truss', with 'all' for every truss")
                )
    named = {row.text("truss").casefold() for row in rows} - {"", _EVERY_TRUSS}
    if not project.trusses and len(named) > 1:
        message = _(
            "the table is of the trusses {names}, but the project has only one: keep one truss's rows"
        )
        raise InputError(message.format(names=listed(sorted(named))))
    return parts


def _of_truss(
    project: Project, rows: list[Entry], options: SurveyOptions, truss: str | None = None
) -> Survey:
    findings, depths, skipped = Findings(project, options, truss), list[Reading](), list[Skipped]()
    for row in rows:
        with row.refusing():
            kind, before = _kind(row), (len(findings.taken), len(findings.repeated))
            is_decay = kind == "decay" and bool(row.text("kind") or row.text("depth"))
            findings.take(row, kind)
            is_idle = before == (len(findings.taken), len(findings.repeated))
            may_be_decay = kind == "decay" and is_idle and (row.has("position", "face") or not row.has_kinds)
            if is_decay or may_be_decay:
                found = readings(project, row, options.error)
                if isinstance(found, Skipped):
                    skipped.append(found)
                else:
                    depths += found
                row.text("face")
            row.text("position")  # where a core or a knot was does not matter
            if row.has_kinds and (unread := row.unread):
                message = _("nothing reads {cells} in a row of this kind: correct the kind, or clear that")
                raise InputError(message.format(cells=listed(unread)))
    repeated = findings.repeated - {one.line for one in findings.taken}
    skipped += [Skipped(line, _("the project has it already")) for line in repeated]
    new, left_out, notices = with_readings(findings.finish(), depths, options)
    prefix = f"{truss}/" if truss else ""
    if graded := {sheet.member for sheet in new.gradings[len(project.gradings) :]}:
        new = adopted(new, graded)
        notices += _new_materials(project, new, prefix)
    if findings.taken:
        notices += [
            replace(one, message=f"{truss}: {one.message}") if truss and one.items else one
            for one in grade_notices(new)
        ]
    zones = {prefix + name: zone for name, zone in new.decay.items() if name not in project.decay}
    added = new.inspections[len(project.inspections) :]
    inspections = tuple(one.model_copy(update={"zone": prefix + one.zone}) for one in added)
    return Survey(new, zones, inspections, tuple(findings.taken), (*skipped, *left_out), tuple(notices))


def _new_materials(old: Project, new: Project, prefix: str) -> list[Notice]:
    changes = [
        _("{name} from '{old}' to '{new}'", name=prefix + name, old=was, new=member.material)
        for name, member in new.members.items()
        if (was := old.members[name].material) != member.material
    ]
    message = _("The grades change these members' materials: {changes}.", changes="; ".join(changes))
    return [Notice("assumption", message)] if changes else []


def _kind(row: Entry) -> str:
    is_decay = not row.has("kind") or re.search(r"rot\b|decay|insect|beetle", row.text("kind"), re.IGNORECASE)
    return "decay" if is_decay else row.word("kind", KINDS)
