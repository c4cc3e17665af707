"""A project's inspections and measurements, put into its stochastic model."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from solver.errors import InputError, Notice
from solver.language import _
from solver.life.evidence.patch import Patch, patch_posterior
from solver.life.evidence.posterior import (
    COMMON_ERROR,
    DYNAMIC_OVER_STATIC,
    MEASURED,
    FaceModel,
    Posterior,
    even_normals,
    face_posterior,
    member_posterior,
)
from solver.life.evidence.transport import Transport
from solver.probability.distributions import Array
from solver.project.decay import Side
from solver.project.evidence import Inspection, Measurement
from solver.project.model import Project
from solver.project.quantity import distribution_of
from solver.structure.decay import fronts, lag_follows, stop_of
from solver.structure.inputs import Inputs
from solver.structure.ties import FaceKey, Ties, decay_ties
from solver.structure.timber import add_member, add_zone, common_rate, ties_of

INCREDIBLE = 1e-3  # readings less likely than this draw a warning


def apply_evidence(project: Project, inputs: Inputs) -> tuple[Notice, ...]:
    """Makes `inputs` draw from the posterior. Call it once, after the project's frame is built on them."""
    notices = list(_late_readings(project))
    inspected, ties = inspected_faces(project), ties_of(inputs, project)
    tied: dict[tuple[FaceKey, ...], list[tuple[Transport, list[int]]]] = defaultdict(list)
    for (zone, side), readings in inspected.items():
        face = face_model(project, zone, side)
        posterior = face_posterior(face, readings)
        if ties.correlation:  # its readings bear on others, even if it is too short to be in the mesh
            add_zone(inputs, project, zone)
        # A zone too short to hold a piece of the mesh has no variables.
        found = [inputs.dimensions.get(f"decay/{zone}/{side} {part}") for part in face.random_parts]
        dimensions = [dimension for dimension in found if dimension is not None]
        if posterior.transport and (zone, side) in ties.patches:
            tied[ties.patches[zone, side]].append((posterior.transport, dimensions))
        elif posterior.transport and dimensions == found:
            inputs.updates.append(partial(_move, posterior.transport, dimensions))
        notices += _face_notices(zone, side, face, readings, posterior)
    for faces, own in tied.items():
        patch = patch_posterior(ties.correlation, tuple(transport for transport, _rows in own))
        inputs.updates.append(partial(_move_together, patch, inputs.dimensions[common_rate(faces).key], own))
    for member, measurements in measured_members(project).items():
        notices += _measure(project, inputs, member, measurements)
    if any(reading.kind == "wave" for reading in project.measurements):
        message = _(
            "Density times the square of a stress wave's speed is taken as {ratio:g} times the stiffness in "
            "bending, with an error of {error:.0f} % that repeated readings do not lessen.",
            ratio=DYNAMIC_OVER_STATIC,
            error=200 * COMMON_ERROR["wave"],
        )
        notices.append(Notice("assumption", message))
    return tuple(notices)


def evidence_warnings(project: Project) -> tuple[Notice, ...]:
    """Readings that change nothing or are hardly credible, for work that draws no samples."""
    notices = apply_evidence(project, Inputs())
    return tuple(notice for notice in notices if notice.level == "warning")


def inspected_faces(project: Project) -> dict[tuple[str, Side], tuple[Inspection, ...]]:
    """The readings of each face. One that finds no decay where the zone has none says nothing new."""
    faces: dict[tuple[str, Side], list[Inspection]] = defaultdict(list)
    for number, reading in enumerate(project.inspections, 1):
        culprit, timeline = [("decay", reading.zone)], project.timeline
        if timeline and not timeline.built <= reading.year <= timeline.until:
            message = _(
                "inspection {number} is dated {year}, outside the timeline, which runs from {built} to "
                "{until}: correct its year, or the timeline"
            ).format(number=number, year=reading.year, built=timeline.built, until=timeline.until)
            raise InputError(message, culprit)
        if reading.face in project.decay[reading.zone].faces:
            faces[reading.zone, reading.face].append(reading)
        elif reading.depth and not reading.sound:
            message = _(
                "inspection {number} finds decay on {face}, which has no such face: add the face to the "
                "zone, or correct the inspection"
            ).format(number=number, face=face_in_words(reading.zone, reading.face))
            raise InputError(message, culprit)
    return {face: tuple(readings) for face, readings in faces.items()}


def measured_members(project: Project) -> dict[str, tuple[Measurement, ...]]:
    members: dict[str, list[Measurement]] = defaultdict(list)
    for reading in project.measurements:
        members[reading.member].append(reading)
    return {member: tuple(readings) for member, readings in members.items()}


def face_model(project: Project, name: str, side: str) -> FaceModel:
    """`side` may be "core", of which the rate and the lag count."""
    zone = project.decay[name]
    front = next(front for front in fronts(zone) if front.owner == side)
    laws = map(distribution_of, (front.progress.effective_rate, front.progress.effective_lag, front.found))
    return FaceModel(tuple(laws), project.start_of(zone), stop_of(zone), lag_follows(project, front.progress))


def updated_faces(project: Project) -> dict[FaceKey, Callable[[], Array]]:
    """Each face that the inspections bear on, those read first, with what draws its posterior.

    The draws are (coordinate of its `FaceModel`, point), evenly spread.
    """
    alone: dict[FaceKey, Posterior] = {
        key: face_posterior(face_model(project, *key), readings)
        for key, readings in inspected_faces(project).items()
    }
    ties = decay_ties(project) if alone else Ties()

    def points(key: FaceKey) -> Array:
        if key not in ties.patches:
            return alone[key].points
        faces = set(ties.patches[key])
        read = tuple(one.transport for face, one in alone.items() if face in faces)
        normals = even_normals(1 + len(face_model(project, *key).random_parts))
        own = alone[key].transport if key in alone else None
        return patch_posterior(ties.correlation, read).face(own, normals[0], normals[1:])

    keys = dict.fromkeys([*alone, *(face for key in alone for face in ties.patches.get(key, ()))])
    keys |= dict.fromkeys(face for face in ties.sources if ties.source_of(face) in keys)
    return {key: partial(points, ties.source_of(key)) for key in keys}


def _measure(
    project: Project, inputs: Inputs, member: str, readings: tuple[Measurement, ...]
) -> Iterator[Notice]:
    """Only the directions of the measured properties move; the others follow through their correlations."""
    rows, items = add_member(inputs, project, member), (("members", member),)
    kinds = sorted({name for reading in readings for name in MEASURED[reading.kind]})
    mixings = [inputs.mixing(rows[kind]) for kind in kinds]
    dimensions = sorted({dimension for mixing in mixings for dimension in mixing})
    images = np.array([[mixing.get(at, 0.0) for at in dimensions] for mixing in mixings])
    axes = np.linalg.qr(images[images.any(axis=1)].T).Q if dimensions else np.empty((0, 0))
    axes = axes * np.sign(np.diag(images[images.any(axis=1)] @ axes))
    laws = tuple(
        (kind, inputs.variables[rows[kind]].distribution, tuple(np.round(image @ axes, 12).tolist()))
        for kind, image in zip(kinds, images, strict=True)
    )
    posterior = member_posterior(laws, readings)
    if posterior.transport:
        inputs.updates.append(partial(_move_along, posterior.transport, dimensions, axes))
    told = {MEASURED[reading.kind][0] for reading in readings}
    for kind in (kind for kind, law, _image in laws if kind in told and not law.sd):
        message = _(
            "The measured {kind} of member '{name}' changes nothing, because its material gives {kind} as a "
            "plain number: give it a distribution."
        )
        yield Notice("warning", message.format(kind=_(kind), name=member), items)
    if posterior.credibility < INCREDIBLE:
        message = _(
            "The measurements of member '{name}' are hardly credible for its material, or contradict each "
            "other ({odds}). Check their units and errors, and the material."
        )
        yield Notice("warning", message.format(name=member, odds=_odds(posterior)), items)


def _move(transport: Transport, dimensions: list[int], normals: Array) -> None:
    normals[dimensions] = transport(normals[dimensions])


def _move_together(
    patch: Patch, common: int, faces: list[tuple[Transport, list[int]]], normals: Array
) -> None:
    """A rate's own dimension takes what the common one leaves of it."""
    shared = patch.common(normals[common])
    for alone, dimensions in faces:
        moved = patch.face(alone, normals[common], normals[dimensions])
        moved[0] = (moved[0] - patch.shared * shared) / patch.own
        normals[dimensions] = moved
    normals[common] = shared


def _move_along(transport: Transport, dimensions: list[int], axes: Array, normals: Array) -> None:
    coordinates = axes.T @ normals[dimensions]
    normals[dimensions] += axes @ (transport(coordinates) - coordinates)


def _face_notices(
    zone: str, side: Side, face: FaceModel, readings: tuple[Inspection, ...], posterior: Posterior
) -> Iterator[Notice]:
    where, items = face_in_words(zone, side), (("decay", zone),)
    if early := [reading.year for reading in readings if reading.year < face.start]:
        message = _(
            "The reading of {year} on {where} changes nothing, because the zone starts only in {start:g}. If "
            "decay could have begun earlier, correct the zone's start."
        )
        yield Notice("warning", message.format(year=early[0], where=where, start=face.start), items)
    if not posterior.dimension:
        message = _(
            "The readings on {where} change nothing, because its depth, rate and lag are plain numbers: "
            "give at least one of them a distribution."
        )
        yield Notice("warning", message.format(where=where), items)
    if posterior.credibility < INCREDIBLE:
        message = _(
            "The readings on {where} are hardly credible by its decay model, or contradict each other "
            "({odds}). The result is a compromise that may fit neither: check the readings and their errors, "
            "and the zone's start, rate and lag."
        )
        yield Notice("warning", message.format(where=where, odds=_odds(posterior)), items)


def face_in_words(zone: str, side: str) -> str:
    return _("the {face} face of zone '{zone}'", face=_(side), zone=zone)


def _odds(posterior: Posterior) -> str:
    if not posterior.credibility > 1e-6:
        return _("less than 1 in a million")
    return _("a chance of 1 in {count:.0f}", count=float(f"{1 / posterior.credibility:.1g}"))


def _late_readings(project: Project) -> Iterator[Notice]:
    last = max((reading.year for reading in project.inspections), default=None)
    if project.timeline and last is not None and last > project.timeline.assessed:
        message = _(
            "Readings as late as {last} are used for every year, though the year assessed is {assessed}. The "
            "roof gets no credit for having stood in between."
        )
        yield Notice("assumption", message.format(last=last, assessed=project.timeline.assessed))
