"""The work's scarfs, bolts and anchorages: checked where they are given, and else at their least size."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import groupby, product
from typing import Any, NamedTuple

import numpy as np

from solver.errors import Notice, Unchecked
from solver.formats import four_digits
from solver.language import N_, _
from solver.life.repairs.bolting import BoltGroup, GroupCapacity, Ply
from solver.life.repairs.details import Anchorage, Bridge, Detail, Stitching
from solver.project.geometry import size_at
from solver.project.model import Project
from solver.project.repairs import Bolts
from solver.questions.code_check.calculation import Check, Step
from solver.questions.repairs.forces import Demand, DesignForces

# ISO metric coarse threads in mm: the nominal diameters, and the pitches that set those of their roots.
_THREADS = (10, 12, 16, 20, 24, 27, 30, 36, 42, 48, 56)
_PITCHES = (1.5, 1.75, 2.0, 2.5, 3.0, 3.0, 3.5, 4.0, 4.5, 5.0, 5.5)
_SHEETS = (6, 8, 10, 12, 15, 20, 25, 30, 40)  # mm
_YIELD = 235.0  # MPa, of a bearing plate
_FISH = (8.0, 12.0, 20.0)  # mm
_CLEAR = 1.8  # depths at each end of the member, which are left to its joint
_LONGEST = 4.0  # depths of the member, from a group's first bolt to its last
_LENGTH_OF_A_BOLT = 200.0  # mm of lap that count as much as one more bolt

_Sized = tuple[BoltGroup | None, tuple[Check, ...]]  # None, and no checks, where no group will do


class Plate(NamedTuple):
    """A steel bearing plate in mm. Its thickness is 0 where a prop's own end suffices."""

    length: float
    width: float
    thickness: float
    thread: int  # the rod's nominal diameter; 0 for a prop


@dataclass(frozen=True)
class Specification:
    """One repair's connections. In a whole roof they are alike in all of its `places`."""

    detail: Detail  # the first of them
    places: int
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...]
    group: BoltGroup | None = None  # at each end
    stitch: BoltGroup | None = None  # at each place between
    plate: Plate | None = None

    @property
    def repair(self) -> str:
        return self.detail.repair

    @property
    def fish(self) -> float | None:
        """The thickness of each fish plate, in mm."""
        overlap = self.group and self.group.overlap
        return overlap.new.thickness / 2 if overlap and overlap.kind == "fish" else None

    @property
    def utilisation(self) -> float:
        """Infinite where no standard detail was found."""
        return max((check.utilisation for check in self.checks), default=math.inf)

    def as_json(self) -> dict[str, Any]:
        groups = {"bolts": self.group, "bolts_between": self.stitch}
        return {
            **{key: one.bolts.model_dump() | {"length": one.length} for key, one in groups.items() if one},
            **({"plate": self.plate._asdict()} if self.plate else {}),
            **({"fish": self.fish} if self.fish else {}),
            "places": self.places,
            "passes": self.utilisation <= 1,
            "checks": [check.as_json() for check in self.checks],
        }


def specifications(
    project: Project, details: Sequence[Detail], forces: DesignForces, limit: float = 1.0
) -> Iterator[Specification]:
    """`project` is the repaired one. What is sized is used up to `limit` at most."""
    sizers: dict[type, Any] = {
        Bridge: partial(_bridge, project),
        Stitching: _stitching,
        Anchorage: _anchorage,
    }
    for (_repair, kind), same in groupby(details, lambda detail: (detail.repair, type(detail))):
        yield sizers[kind](list(same), forces, limit)


def _bridge(project: Project, bridges: list[Bridge], forces: DesignForces, limit: float) -> Specification:
    first = bridges[0]

    @cache
    def demand(number: int, length: float) -> Demand | None:
        one, groups = bridges[number], bridges[number].groups(1e-3 * length)
        clear = 0.0 if one.bolts else 1e-3 * _CLEAR * one.overlap.old.depth
        if not groups or not one.has_room(1e-3 * length, (clear, one.length - clear)):
            return None
        places = (at for near, far in groups for at in ((near, 1), ((near + far) / 2, 1), (far, -1)))
        return Demand.of_all(forces.at(one.member, *place) for place in places)

    longest = _LONGEST * first.overlap.old.depth
    short = (one for one in _standard_bolts() if 0 < (one.per_row - 1) * one.spacing <= longest)
    choices = [first.bolts] if first.bolts else short
    group, checks = _least(bridges, choices, demand, forces, math.inf if first.bolts else limit)
    # Half the width seldom does for a rafter.
    for thickness in _FISH if group is None and first.overlap.kind == "scarf" else ():
        fished = [replace(one, overlap=one.overlap.fished(thickness)) for one in bridges]
        if (found := _bridge(project, fished, forces, limit)).group:
            return found
    notices = list(_bolt_notices(first, group))
    if group and not first.bolts:
        shares = group.shares(*size_at(project, first.member, first.gap[1]))
        if (least := min(shares["bending"], shares["tension"])) < first.assumed:
            message = _(
                "the bolts sized here bear the design forces, but have only {least:.0f} % of the sound "
                "member's resistance where the analysis assumes {assumed:.0f} %: enter them in "
                "the repair"
            )
            notices.append(_notice(first, message.format(least=100 * least, assumed=100 * first.assumed)))
    if not first.overlap.is_splice and len(first.cuts) < 2:
        notices.append(_notice(first, _("how the plates bear at the member's end is not checked"), Unchecked))
    return Specification(first, len(bridges), checks, tuple(notices), group)


def _stitching(pieces: list[Stitching], forces: DesignForces, limit: float) -> Specification:
    def sized(choose: Callable[[tuple[float, ...]], Sequence[float]]) -> _Sized:
        demands = [
            Demand.of_all(forces.handed_over(one.member, at) for at in choose(one.stations) or one.stations)
            for one in pieces
        ]
        return _least(pieces, _standard_bolts(), lambda number, _length: demands[number], forces, limit)

    first, (ends, checks) = pieces[0], sized(lambda stations: (stations[0], stations[-1]))
    between, more = sized(lambda stations: stations[1:-1]) if len(first.stations) > 2 else (None, checks)
    text = _("its bolts' holes are not taken from the two members' own checks; the bolts are not in β")
    notices = (*_bolt_notices(first, ends if more else None), _notice(first, text, Unchecked))
    worst = tuple(max(pair, key=lambda one: one.utilisation) for pair in zip(checks, more, strict=False))
    return Specification(first, len(pieces), worst, notices, ends, between)


@cache
def _standard_bolts() -> list[Bolts]:
    """The fewest and the closest first."""
    found = {
        Bolts(d=d, rows=rows, per_row=count, spacing=10 * math.ceil(d * (apart if count > 1 else 5) / 10))
        for d, rows, count, apart in product((12, 16, 20, 24), (1, 2, 3), range(1, 9), (5, 8, 13, 20, 30))
    }

    def effort(bolts: Bolts) -> float:
        return bolts.count + (bolts.per_row - 1) * bolts.spacing / _LENGTH_OF_A_BOLT

    return sorted(found, key=lambda one: (effort(one), one.d, one.rows, one.spacing))


def _least(
    details: Sequence[Bridge | Stitching],
    choices: Iterable[Bolts],
    demand_of: Callable[[int, float], Demand | None],
    forces: DesignForces,
    limit: float,
) -> _Sized:
    """The first of the `choices` that will do for all `details`. `demand_of` takes a group's length in mm."""

    def trials(bolts: Bolts) -> Iterator[tuple[float, GroupCapacity, Demand, int] | None]:
        for number, detail in enumerate(details):
            group = BoltGroup(detail.overlap, bolts)
            fits = group.fits and not detail.overlap.old.is_steel
            if not (fits and (demand := demand_of(number, group.length))):
                yield None
                return
            for mode in group.modes:
                used = mode.parts(demand.forces).sum(axis=0) / demand.scale(mode.is_steel)
                yield float(used.max()), mode, demand, int(used.argmax())

    for bolts in choices:
        if all(trial and trial[0] <= limit for trial in trials(bolts)):
            worst = {one[1].title: one for one in sorted(filter(None, trials(bolts)), key=lambda one: one[0])}
            checks = (_written(details[0].repair, *one, forces) for one in worst.values())
            return BoltGroup(details[0].overlap, bolts), tuple(sorted(checks, key=lambda one: one.title))
    return None, ()


def _written(
    repair: str, used: float, mode: GroupCapacity, demand: Demand, at: int, forces: DesignForces
) -> Check:
    scale, steps = float(demand.scale(mode.is_steel)[at]), [Step(*step) for step in mode.working]
    steps += [] if mode.is_steel else [Step("kmod", float(demand.factors[0, at]))]
    steps.append(Step("γM", float(demand.factors[1 + mode.is_steel, at])))
    effects, terms = demand.forces[:, at].tolist(), {}
    capacities = mode.tension if effects[0] > 0 else mode.compression, mode.shear, mode.moment
    for letter, unit, effect, capacity in zip("NVM", ("kN", "kN", "kNm"), effects, capacities, strict=True):
        if math.isfinite(capacity) and (effect or letter != "M"):
            origin = f"{'' if mode.is_steel else 'kmod·'}{four_digits(capacity)}/γM"
            steps.append(Step(f"{letter}d", abs(effect), unit))
            steps.append(Step(f"R{letter},d", scale * capacity, unit, origin))
            terms[f"{letter}d/R{letter},d"] = f"{four_digits(abs(effect))}/{four_digits(scale * capacity)}"
    words = " + ".join(terms) + " ≤ 1", " + ".join(terms.values())
    combination = forces.combination(at)
    return Check(("repairs", repair), mode.title, mode.clause, *words, used, combination, tuple(steps))


def _bolt_notices(detail: Bridge | Stitching, group: BoltGroup | None) -> Iterator[Notice]:
    if group is None:
        text = _("no standard group of bolts fits and suffices: move the work, or design it by hand")
        yield _notice(detail, text)
    lacks = _("forces out of the plane, and block shear, are not checked at its bolts")
    if detail.overlap.new.is_steel:
        lacks += _("; nor is their bearing in the steel")
    if detail.overlap.kind != "flitch":
        lacks += _(
            ". A ply that is pulled off its axis keeps 2/3 of its strength, an unconfirmed German rule"
        )
    yield _notice(detail, lacks, Unchecked)


def _anchorage(ends: list[Anchorage], forces: DesignForces, limit: float) -> Specification:
    first, timbers = ends[0], [one for end in ends for one in end.timbers]
    roots = {size: size - 1.22687 * pitch for size, pitch in zip(_THREADS, _PITCHES, strict=True)}
    thread = next((size for size in roots if roots[size] >= first.size[0]), None) if first.is_rod else 0
    text = _("no standard bearing plate fits and suffices: design its ends by hand")
    failure = Specification(first, len(ends), (), (_notice(first, text),))
    if thread is None or not timbers:
        return failure
    places = ((end.member, at, side) for end in ends for at, side in ((0, 1), (end.length, -1)))
    demand = Demand.of_all(forces.at(*place) for place in places)
    pressed = np.maximum(demand.forces[0] * (1 if first.is_rod else -1), 0.0)
    # Timber is worst off under the largest force for its kmod, and steel under the largest of all.
    at, heaviest = int((pressed / demand.scale(False)).argmax()), int(pressed.argmax())
    force, largest = float(pressed[at]), float(pressed[heaviest])
    ply, angle = min(timbers, key=lambda one: _bearing_strength(*one))
    bearing = _bearing_strength(ply, angle) * float(demand.scale(False)[at])
    widest = min(one.thickness for one, _angle in timbers)
    # What presses on the plate: a nut, or the prop's end.
    inner, hole = ((1.5 * thread,) * 2, math.pi / 4 * (thread + 2) ** 2) if thread else (first.size, 0.0)
    shortest = 10 * math.ceil(0.3 * thread) if thread else first.size[1]
    for length in np.arange(shortest, max(2 * ply.depth, shortest) + 1, 10).tolist():
        width = min(length if thread or length > shortest else inner[0], widest)
        area, reach = length * width - hole, max(length - inner[1], width - inner[0], 0.0) / 2
        moment = 1e3 * largest / area * reach**2 / 2 if area > 0 else math.inf
        thickness = next((sheet for sheet in _SHEETS if 6 * moment / sheet**2 <= limit * _YIELD), None)
        if area > 0 and thickness and 1e3 * force / area <= limit * bearing:
            break
    else:
        return failure
    check, stress = partial(Check, ("repairs", first.repair)), 1e3 * force / area
    steps: tuple[Step, ...] = (
        Step("Nd", force, "kN"),
        Step("A", area, "mm²", f"{length:g} × {width:g}" + (_(" − hole") if hole else "")),
        Step("α", angle, "°"),
        Step("fc,α,k", _bearing_strength(ply, angle), "MPa"),
        Step("kmod", float(demand.factors[0, at])),
        Step("fc,α,d", bearing, "MPa", "kmod·fc,α,k/γM"),
    )
    rule = N_("bearing on the timber"), "EN 1995-1-1 6.2.2 (6.16)", "Nd/(A·fc,α,d) ≤ 1"
    numbers = f"{four_digits(stress)}/{four_digits(bearing)}"
    checks = [check(*rule, numbers, stress / bearing, forces.combination(at), steps)]
    if reach:
        stress, overhang = 6 * moment / thickness**2, Step("c", reach, "mm", _("the overhang"))
        steps = Step("p", 2 * moment / reach**2, "MPa"), overhang, Step("t", thickness, "mm")
        rule = N_("bending of the plate"), "EN 1993-1-1 6.2.5", "3·p·c²/(t²·fy) ≤ 1"
        numbers = f"{four_digits(stress)}/{_YIELD:g}"
        checks.append(check(*rule, numbers, stress / _YIELD, forces.combination(heaviest), steps))
    if thread:
        text = _(
            "its plates must lie square to the rod on sound timber; the holes and the timbers' shear are "
            "not checked"
        )
    else:
        text = _("what it stands on must take a design force of {force:.1f} kN", force=largest)
    plate = Plate(length, width, thickness if reach else 0, thread)
    return Specification(first, len(ends), tuple(checks), (_notice(first, text, Unchecked),), plate=plate)


def _bearing_strength(ply: Ply, angle: float) -> float:
    """In MPa, at so many degrees to the grain: (6.16), with a kc,90 of 1."""
    across = math.sin(math.radians(angle)) ** 2
    return float(1 / (across / ply.values["fc90"] + (1 - across) / ply.values["fc0"]))


def _notice(detail: Detail, text: str, kind: type[Notice] = Notice) -> Notice:
    message = _("Repair '{name}': {text}.", name=detail.repair, text=text)
    return kind("assumption" if kind is Unchecked else "warning", message, (("repairs", detail.repair),))
