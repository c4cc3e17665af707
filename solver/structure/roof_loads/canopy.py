"""Wind on a roof without walls, such as a Dutch barn's, by the force coefficients of EN 1991-1-4 7.3."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from solver.errors import Notice
from solver.language import N_, _
from solver.project.roof import Roof
from solver.structure.notices import assumption, unchecked, warning
from solver.structure.roof_loads.bands import Band, Bands, Step, UprightFace, drag, on_face, signed
from solver.structure.roof_loads.outline import FLAT, ROOF, Outline, RoofSide, Slope, valleys
from solver.structure.roof_loads.zones import WAYS, coefficient

TABULATED = -20.0, 30.0  # degrees; a trough's pitch is negative
BOARD = 1.8  # cf of a board square to the wind, 7.4.3


def canopy_cases(roof: Roof, outline: Outline, faces: Sequence[UprightFace]) -> Iterator[tuple[str, Bands]]:
    """A load on one side alone goes with the wind that it leans away from."""
    runs = outline.runs(FLAT)
    for (side, way), sense in product(WAYS.items(), ("down", "up")):
        name, upright = f"from the {side}: {sense}", tuple(_on_face(face, way) for face in faces)
        if len(runs) == 1:
            yield name, (_mono_pitch(roof, runs[0], way, sense), *upright)
            continue
        own = [
            (run, _band(slope, _force(roof, "duo-pitch canopy", pitch, sense)))
            for run in runs
            for slope, pitch in _pitches(runs, run)
        ]
        yield name, (*(band for _run, band in own), *upright)
        leaning = way if sense == "down" else -way
        if alone := [band for run, band in own if run.sense == leaning]:
            yield f"{name} on the {'windward' if sense == 'down' else 'lee'} slope", (*alone, *upright)


def canopy_notices(outline: Outline) -> Iterator[Notice]:
    message = N_(
        "An open barn's wind is the overall force on its frame, without friction. Purlins, the covering and "
        "their fixings take the higher local cp,net of EN 1991-1-4 7.3, which is not checked."
    )
    yield unchecked(message, ROOF)
    runs, (least, most) = outline.runs(FLAT), TABULATED
    if any(not least <= pitch <= most for run in runs for _slope, pitch in _pitches(runs, run)):
        message = N_(
            "The tables for open barns end at a pitch of 30°, and at 20° in a trough. Beyond that cf is "
            "unconfirmed: it runs on to the 1.8 of an upright board."
        )
        yield warning(message, ROOF)
    if not outline.is_plain:
        message = N_("Unconfirmed: each slope takes the cf of its own pitch, and no span shelters another.")
        yield assumption(message, ROOF)


def _pitches(runs: Sequence[RoofSide], run: RoofSide) -> list[tuple[Slope, float]]:
    """The run's slopes, each with its pitch as the tables have it."""
    is_trough = len(runs) == 2 and any(run in sides for sides in valleys(runs))
    return [(slope, -slope.pitch if is_trough else slope.pitch) for slope in run.slopes]


def _mono_pitch(roof: Roof, run: RoofSide, way: int, sense: str) -> Band:
    """A triangle over three quarters of the width puts the force a quarter from the windward edge."""
    force = _force(roof, "mono-pitch canopy", run.pitch, sense)
    ends = [(8 / 3 * force.value, f"8/3 × {signed(force.value)}"), (0.0, "0")][::way]
    left = run.left if way > 0 else run.right - 0.75 * run.width
    return Band(left, left + 0.75 * run.width, *ends[0], "Figure 7.16", (force,), ends[1])


def _force(roof: Roof, table: str, pitch: float, sense: str) -> Step:
    """Upwards it is the worse of the empty barn and the barn as full as it gets."""
    if sense == "down":
        return coefficient(table, "down", pitch)
    empty, full = (coefficient(table, column, pitch) for column in ("up, empty", "up, full"))
    value = min(empty.value, empty.value + roof.blockage * (full.value - empty.value))
    message = N_("φ = {share:g}; empty {empty}; full {full}")
    working = _(message, share=roof.blockage, empty=empty.working, full=full.working)
    return replace(
        empty, quantity=empty.quantity.replace(f", {_('empty')}", ""), working=working, value=value
    )


def _band(slope: Slope, force: Step) -> Band:
    return Band(slope.left, slope.right, force.value, f"cf: {signed(force.value)}", force.clause, (force,))


def _on_face(face: UprightFace, way: int) -> Band:
    if face.is_free:
        return drag(face, way)
    force, factor = (
        Step(_("cf of boarding"), _("as a signboard"), BOARD, "", "7.4.3"),
        way * face.inwards * BOARD,
    )
    return on_face(face, factor, f"cf: {signed(factor)}", force)
