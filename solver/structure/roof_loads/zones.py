"""The external pressure on the roof of a building with walls, zone by zone, by EN 1991-1-4 7.2."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from solver.language import _
from solver.project.roof import Roof
from solver.resources import data_table
from solver.structure.names import shown_name
from solver.structure.roof_loads.bands import Band, Bands, Step, signed
from solver.structure.roof_loads.outline import FLAT, Outline, RoofSide, Slope, valleys

HIGHEST_PITCH = 75.0  # degrees; a steeper slope is a wall
NO_WINDWARD_SUCTION = 60.0  # degrees
LOWEST_MANSARD = 30.0  # degrees, of the eaves of a flat roof
WAYS = {"left": 1, "right": -1}  # the sign of x in which the wind from that side blows
_SIGNS = ("pressure", "suction")
_REST = math.inf

# The way the wind blows, which is 0 along the ridge; the case's name; and its cpe.
External = tuple[int, str, Bands]
Zones = tuple[tuple[str, float], ...]  # each zone's column in its table, and its width in plan, m


@dataclass(frozen=True)
class Pressures:
    roof: Roof
    outline: Outline

    @cached_property
    def runs(self) -> list[RoofSide]:
        return self.outline.runs(FLAT)

    @property
    def edge(self) -> float:
        """e/10 across the ridge, m."""
        return min(self.roof.length or math.inf, 2 * self.roof.height) / 10

    @property
    def is_tabulated(self) -> bool:
        """Whether one table has the whole roof."""
        return self.outline.is_plain and all(one.pitch <= HIGHEST_PITCH for one in self.outline.slopes)

    def on_wall(self, is_windward: bool, depth: float | None = None) -> Step:
        """`depth` is the building's along the wind; by default its width."""
        slenderness = self.roof.height / (depth or self.outline.width)
        return coefficient("wall", "D" if is_windward else "E", slenderness)

    def external_cases(self) -> Iterator[External]:
        if len(self.runs) == 1 and not self.runs[0].sense:
            return self._flat(self.runs[0])
        if self.is_tabulated and len(self.runs) == 1:
            return self._mono_pitch(self.runs[0])
        return self._pitched()

    def _flat(self, run: RoofSide) -> Iterator[External]:
        """Along the building, the truss may stand in H or in I."""
        for (side, way), sign in product(WAYS.items(), _SIGNS[::-1]):
            parapet = min((one.height for one in self.roof.parapets if one.side == side), default=0.0)
            bands = _laid(run, _edge(run, way), "flat", self._flat_zones(sign), parapet / self.roof.height)
            yield way, f"from the {side}: {sign}", bands
        yield 0, "along the building: suction", self._along(run, run)
        yield 0, "along the building: pressure", _laid(run, run.left, "flat", (("I pressure", _REST),), 0.0)

    def _mono_pitch(self, run: RoofSide) -> Iterator[External]:
        low, high = list(WAYS)[:: run.sense]
        for sign in _SIGNS if run.pitch < NO_WINDWARD_SUCTION else _SIGNS[:1]:
            yield (
                run.sense,
                f"from the {low}: {sign}",
                _laid(run, run.eaves, f"windward {sign}", self._across),
            )
        from_behind = _laid(run, run.top, "mono-pitch from behind", self._across)
        yield -run.sense, f"from the {high}: suction", from_behind
        yield 0, "along the ridge", self._along(run, run)

    def _pitched(self) -> Iterator[External]:
        """Every slope takes the table of its own pitch. None is credited with the shelter of another span."""
        for (side, way), front, back in product(WAYS.items(), _SIGNS, _SIGNS):
            runs = self.runs[::way]
            if front == "pressure" or any(self._may_suck(run, way) for run in runs):
                near = zip([None, *runs[:-1]], runs, [*runs[1:], None], strict=True)
                bands = tuple(band for three in near for band in self._crossed(*three, way, front, back))
                yield way, f"from the {side}: {front}{', lee suction' if back == 'suction' else ''}", bands
        parts = [(run, one) for run in self.runs for one in (run.slopes if run.sense else (run,))]
        yield 0, "along the ridge", tuple(band for part in parts for band in self._along(*part))
        if not all(run.sense for run in self.runs):
            far = (
                _laid(one, one.left, "duo-pitch along", (("I", _REST),))
                if run.sense
                else _laid(one, one.left, "flat", (("I pressure", _REST),), 0.0)
                for run, one in parts
            )
            yield 0, "along the ridge: pressure", sum(far, ())

    def _may_suck(self, run: RoofSide, way: int) -> bool:
        return run.sense != -way and any(slope.pitch < NO_WINDWARD_SUCTION for slope in run.slopes)

    def _crossed(
        self, before: RoofSide | None, run: RoofSide, after: RoofSide | None, way: int, front: str, back: str
    ) -> Bands:
        """`before` lies upwind of the run. `front` is the sign on slopes that face the wind, else `back`."""
        follows = before is not None and not (run if way > 0 else before).step
        climb = after and way * (after if way > 0 else run).step
        if front == "pressure" and run.sense != -way and climb and climb > 0:  # a wall's pressure reaches it
            return (_band(run.left, run.right, "D", self.on_wall(True)),)
        if not run.sense:
            eaves = before.slopes[-(way > 0)].pitch if before and follows and before.sense == way else 0.0
            table, at = ("mansard eaves", eaves) if eaves >= LOWEST_MANSARD else ("flat", 0.0)
            return _laid(run, _edge(run, way), table, self._flat_zones(back), at)
        behind, in_valley = (("J", self.edge), ("I", _REST)), run in self._troughs
        if run.sense == way:
            table, zones = (f"trough leeward {back}", behind) if in_valley else ("", self._across)
        elif before is not None and (back == "pressure" or (follows and not in_valley)):
            table, zones = f"leeward {back}", behind
        else:
            table, zones = "trough windward" if in_valley else "mono-pitch from behind", self._across
        bands: Bands = ()
        for slope in run.slopes:
            if slope.pitch > HIGHEST_PITCH and not in_valley:
                faces = run.sense == way
                bands += (_band(slope.left, slope.right, "D" if faces else "E", self.on_wall(faces)),)
            else:  # a slope that faces the wind has the same coefficients in Tables 7.3a and 7.4a
                sign = front if slope.pitch < NO_WINDWARD_SUCTION else "pressure"
                bands += _laid(slope, _edge(slope, way), table or f"windward {sign}", zones)
        return bands

    def _along(self, run: RoofSide, slope: Slope) -> Bands:
        """Zone H, or near a gable G with F at the corners."""
        outline, near_gable = self.outline, self.roof.near_gable
        corner, middle = min(outline.width, 2 * self.roof.height) / 4, (("H", _REST),)
        has_ridge = {1, -1} <= {one.sense for one in self.runs} and not any(one.step for one in self.runs)
        if run.sense and not has_ridge:
            at_gable = (("F", corner), ("G", max(slope.width - 2 * corner, 0.0)), ("Fup", _REST))
            return _laid(slope, slope.eaves, "mono-pitch along", at_gable if near_gable else middle)
        table = "flat" if not run.sense else "trough along" if run in self._troughs else "duo-pitch along"
        if outline.is_plain and run.sense:
            return _laid(slope, slope.eaves, table, (("F", corner), ("G", _REST)) if near_gable else middle)
        first, last = max(outline.left + corner, slope.left), outline.right - corner
        at_gable = ("F", first - slope.left), ("G", max(last - first, 0.0)), ("F", _REST)
        return _laid(slope, slope.left, table, at_gable if near_gable else middle, None if run.sense else 0.0)

    @cached_property
    def _troughs(self) -> list[RoofSide]:
        return [run for sides in valleys(self.runs) for run in sides]

    @property
    def _across(self) -> Zones:
        return ("F" if self.roof.near_gable else "G", self.edge), ("H", _REST)

    def _flat_zones(self, sign: str) -> Zones:
        return self._across[0], ("H", 4 * self.edge), (f"I {sign}", _REST)


def _edge(slope: Slope, way: int) -> float:
    """The x of its upwind edge."""
    return slope.left if way > 0 else slope.right


def coefficient(table: str, column: str, at: float) -> Step:
    """`at` is a pitch in degrees, or the ratio that the table goes by."""
    tables = data_table("wind")
    own = tables[table]
    rows, values, form = own.get("at", tables["pitches"]), own[column], own.get("by", "{:.4g}°")
    after = min(bisect_left(rows, at), len(rows) - 1)
    near = (after - 1, after) if rows[0] < at < rows[after] else (after,)
    known = (_("{value} at {row}", value=signed(values[row]), row=form.format(rows[row])) for row in near)
    where = form.format(round(at, 3))
    quantity = f"{own.get('symbol', 'cpe')} {shown_name(column)}, {shown_name(table)}, {where}"
    value, clause = float(np.interp(at, rows, values)), f"Table {own['table']}"
    return Step(quantity.replace(" -", " −"), ", ".join(known).replace(" -", " −"), value, "", clause)


def _band(left: float, right: float, zone: str, step: Step) -> Band:
    return Band(left, right, step.value, zone, step.clause, (step,))


def _laid(slope: Slope, start: float, table: str, zones: Zones, at: float | None = None) -> Bands:
    """Lays zones from the edge of the slope at x = `start`, as far as it reaches; `at` replaces its pitch."""
    bands, towards = [], 1 if start == slope.left else -1
    for column, width in zones:
        end = min(max(start + towards * width, slope.left), slope.right)
        if end != start:
            step = coefficient(table, column, slope.pitch if at is None else at)
            bands.append(_band(min(start, end), max(start, end), column.split()[0], step))
        start = end
    return tuple(bands)
