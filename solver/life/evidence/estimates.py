"""What the readings make of each quantity: before and after, and as a project at the updated means."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from solver.errors import InputError, Item
from solver.language import N_, _
from solver.life.evidence.posterior import FaceModel, even_normals
from solver.life.evidence.updating import (
    apply_evidence,
    face_model,
    inspected_faces,
    measured_members,
    updated_faces,
)
from solver.probability.distributions import Array
from solver.project.decay import SIDES, Side
from solver.project.edits import revised, unused_name
from solver.project.evidence import Inspection
from solver.project.grades import Unsupported, grade_notices
from solver.project.model import Project
from solver.project.quantity import Uncertain
from solver.structure.inputs import Inputs
from solver.structure.ties import FaceKey
from solver.structure.timber import PROPERTIES, add_member
from solver.years import when

BAND = (0.05, 0.5, 0.95)  # the fractiles of a `DepthCourse`

_MOST_YEARS = 120  # in a course
_SHOWN = "fm", "E", N_("density")  # of a measured member


@dataclass(frozen=True)
class Estimate:
    item: Item
    name: str
    unit: str
    prior_mean: float
    prior_sd: float
    mean: float
    sd: float

    def as_json(self) -> dict[str, Any]:
        return asdict(self) | {"item": list(self.item)}


@dataclass(frozen=True, eq=False)
class DepthCourse:
    """A face's depth of decay against time. `prior` and `updated` are (fractile of BAND, year), in mm."""

    zone: str
    face: Side
    readings: tuple[Inspection, ...]
    years: tuple[int, ...]
    prior: Array
    updated: Array


def estimates(project: Project) -> list[Estimate]:
    found, inspected = [], dict[FaceKey, tuple[Inspection, ...]](inspected_faces(project).items())
    for (zone, side), points in updated_faces(project).items():
        face, item = face_model(project, zone, side), ("decay", zone)
        prior, updated = _prior(face), face.parts(list(points()))
        if readings := inspected.get((zone, side)):
            year = max(reading.year for reading in readings)
            depths = (*_moments(face.depth(prior, year)), *_moments(face.depth(updated, year)))
            name = _("{face} depth in {year}", face=_(side), year=when(year))
            found.append(Estimate(item, name, "mm", *depths))
        rate, lag = face.laws[:2]
        before = (rate.mean, rate.sd), _moments(prior[1]) if face.lag_follows else (lag.mean, lag.sd)
        names = (_("{face} rate", face=_(side)), _("mm/year")), (_("{face} lag", face=_(side)), _("years"))
        for (name, unit), moments, values in zip(names, before, updated, strict=False):
            if moments[1]:
                found.append(Estimate(item, name, unit, *moments, *_moments(values)))
    for member in measured_members(project):
        found += [replace(one, name=_(one.name)) for one in _of_member(project, member) if one.name in _SHOWN]
    return found


def depth_course(project: Project, zone: str, side: Side) -> DepthCourse:
    readings, face = inspected_faces(project).get((zone, side), ()), face_model(project, zone, side)
    dates = [int(face.start), *(reading.year for reading in readings)]
    last = max(project.timeline.until if project.timeline else 0, *dates)
    years = sorted({*np.linspace(min(dates), last, _MOST_YEARS).round().astype(int).tolist(), *dates})
    points = updated_faces(project).get((zone, side))
    prior, updated = (
        np.quantile([face.depth([part[:1024] for part in parts], year) for year in years], BAND, axis=1)
        for parts in (_prior(face), face.parts(list(points())) if points else _prior(face))
    )
    return DepthCourse(zone, side, readings, tuple(years), prior, updated)


def with_updated_decay(project: Project) -> Project:
    """Each face with the means and scatters that the inspections leave, and none left to count again.

    For work at mean values only: it drops the dependence of rate and lag, which `assess` keeps.
    """
    if not project.inspections:
        return project
    zones = dict(project.decay)
    for (name, side), points in updated_faces(project).items():
        zone = zones[name]
        rate, lag, found = face_model(project, name, side).parts(list(points()))
        # Weighted by the rate, the mean lag gives the mean depth: a late start goes with a fast rate.
        mean_lag = float(np.mean(rate * lag) / rate.mean() if rate.any() else lag.mean())
        rate_law, lag_law = _quantity(*_moments(rate)), _quantity(mean_lag, float(lag.std()))
        changes = {"rate": rate_law, "leicester": None, "lag": lag_law}
        if side in SIDES:
            face = zone.faces[side]
            depth = _quantity(*_moments(found)) if face.is_measured else None
            faces = zone.faces | {side: face.model_copy(update=changes | {"depth": depth})}
            zones[name] = zone.model_copy(update={"faces": faces})
        elif zone.core:
            zones[name] = zone.model_copy(update={"core": zone.core.model_copy(update=changes)})
    return project.model_copy(update={"decay": zones, "inspections": ()})


def at_posterior_means(project: Project) -> Project:
    """As `with_updated_decay`, and each measured member has a material of its own."""
    project = with_updated_decay(project)
    if not project.measurements:
        return project
    members, materials = dict(project.members), dict(project.materials)
    for name in measured_members(project):
        properties = {one.name: _quantity(one.mean, one.sd) for one in _of_member(project, name)}
        old, own = project.materials[members[name].material or ""], unused_name("as measured", materials)
        materials[own] = revised(old, **properties)
        members[name] = members[name].model_copy(update={"material": own})
    # Good readings may lift a piece above its grade; one that was in doubt before them stays so.
    doubted = {
        item[1] for one in grade_notices(project) if isinstance(one, Unsupported) for item in one.items
    }
    trusted = measured_members(project).keys() - doubted
    gradings = tuple(sheet for sheet in project.gradings if sheet.member not in trusted)
    changes = {"members": members, "materials": materials, "gradings": gradings, "measurements": ()}
    return project.model_copy(update=changes)


def _prior(face: FaceModel) -> list[Array]:
    """Evenly spread values of the rate, the lag and the depth as found, before any reading."""
    return face.parts(list(even_normals(len(face.random_parts))))


def _of_member(project: Project, member: str) -> list[Estimate]:
    if not (project.members[member].material and project.members[member].section):
        message = _(
            "member '{name}' is measured, but lacks its section or material: give it both", name=member
        )
        raise InputError(message, [("members", member)])
    inputs = Inputs()
    rows = add_member(inputs, project, member)
    own = measured_members(project)[member]
    apply_evidence(project.model_copy(update={"inspections": (), "measurements": own}), inputs)
    values, found = inputs.values(even_normals(inputs.dimension)), []
    for name in PROPERTIES:
        one = inputs.variables[rows[name]]
        before = one.distribution.mean, one.distribution.sd
        found.append(Estimate(one.item, name, one.unit, *before, *_moments(values[rows[name]])))
    return found


def _moments(values: Array) -> tuple[float, float]:
    return float(values.mean()), float(values.std())


def _quantity(mean: float, sd: float) -> float | Uncertain:
    if sd <= 1e-9 * mean or mean < 1e-9:
        return mean
    return Uncertain(dist="lognormal", mean=mean, cov=min(sd / mean, 5.0))
