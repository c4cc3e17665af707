"""How each part of a whole roof stands in one year: as a level on the colour scale, a figure and a rank."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from solver.errors import Item
from solver.formats import (
    NONE,
    Cell,
    PrintedNumber,
    beta,
    join_nonempty,
    marked_approximate,
    number,
    target_beta,
    utilisation,
)
from solver.language import N_, _, joined
from solver.life.forecast import Breakdown
from solver.probability.distributions import Array
from solver.probability.estimate import Probability, beta_of, pf_of
from solver.project.by_part import trusses_of
from solver.project.model import Project
from solver.project.parts.arranging import summary
from solver.project.parts.names import part_of
from solver.questions.of_a_part import item_chances
from solver.questions.over_time.result import Assessment
from solver.views.assessment import brackets
from solver.views.model import Table, Tones
from solver.years import when

if TYPE_CHECKING:
    from solver.questions.code_check.calculation import Check
    from solver.questions.code_check.result import CodeCheck

Measure = Literal["utilisation", "beta", "years"]
MEASURES: dict[Measure, str] = {"utilisation": N_("Utilisation"), "beta": "β", "years": N_("Years left")}

_BETA_SPAN = 2.5  # β this far above the target has the level 0
_LATEST, _PAST = 0.5, 1.25  # the levels of a target that is missed in the last year, and already


class Reading(NamedTuple):
    """`level` is on the scale of utilisations: over 1 is past the limit, and NaN is not known."""

    level: float = math.nan
    cell: Cell = NONE


class _Curve(NamedTuple):
    """Annual chances by year. Where `pf` is 0, no sample failed, and it lies below `bound`."""

    pf: Array
    bound: Array
    is_rough: bool = False  # not from an assessment of its own


@dataclass(frozen=True)
class Standings:
    """Either result may be missing, or be of the roof as it was before an edit."""

    project: Project
    year: int
    check: "CodeCheck | None"
    assessment: Assessment | None

    def of_item(self, item: Item, by: Measure) -> Reading:
        """Of a member, a purlin's bay or a joint, by its name in the roof."""
        if by == "utilisation":
            return _used(self._checks.get(item))
        if (column := self._columns.get(item)) is None or (table := self._table) is None:
            return Reading()
        return self._reading(_Curve(table.pf[:, column], table.bounds), by)

    def of_part(self, part: str, by: Measure) -> Reading:
        if by == "utilisation":
            return _used(self._governing.get(part))
        return self._reading(self._curves[part], by) if part in self._curves else Reading()

    def ranked(self, by: Measure) -> list[str]:
        """The trusses and purlins, the worst first."""

        def urgency(part: str) -> list[float]:
            levels = (self.of_part(part, each).level for each in (by, "beta", "utilisation"))
            return [math.inf if math.isnan(level) else -round(level, 6) for level in levels]

        return sorted(self._parts, key=urgency)

    def below_target(self, part: str) -> str:
        """From when, in words."""
        reached, result = self._reached(self._curves.get(part)), self.assessment
        if reached is None or result is None:
            return NONE
        if math.isinf(reached):
            return _("not by {year}", year=when(result.years[-1]))
        return _("already") if reached == result.years[0] else _("from {year}", year=when(int(reached)))

    def table(self, by: Measure) -> Table:
        """Its keys are the parts' names."""
        ranked, rows, tones = self.ranked(by), [], Tones()
        for row, part in enumerate(ranked):
            used, index = (self.of_part(part, each).cell for each in ("utilisation", "beta"))
            if (own := self._own(part)) and own.uncredited and isinstance(index, PrintedNumber):
                index = replace(index, text=f"{index} ({beta(own.uncredited[self._row], own.target)})")
            if (reached := self._reached(self._curves.get(part))) is not None and math.isfinite(reached):
                tones[row, 4] = "error" if reached <= self.year else "warning"
            differs = summary(self.project.trusses[part]) if part in self.project.trusses else ""
            cells = part, used, index, self.below_target(part), differs, self._cause(part, by)
            rows.append([number(row + 1, 0), *cells])
        headers = "", _("Part"), _("Utilisation"), "β", _("Below target"), _("Differs in"), _("Governed by")
        caption = _("The trusses and purlins in {year}, the worst first", year=when(self.year))
        return Table(caption, headers, rows, keys=ranked, tones=tones)

    @property
    def note(self) -> str:
        """How to read the table."""
        is_rough = any(curve.is_rough for curve in self._curves.values())
        summed = _("≈: the sum over its members.") if is_rough else ""
        return joined(summed, brackets(self.assessment.trusses.values()) if self.assessment else "")

    def key(self, by: Measure) -> tuple[str, list[tuple[float, str]]]:
        """The legend's title, and some levels with their words."""
        year, target = when(self.year), self.project.analysis.target
        if by == "utilisation":
            steps = [(level, f"{level:g}") for level in (0, 0.35, 0.7, 1)] + [(1.1, _("over 1: fails"))]
            year = when(self.check.year) if self.check else year
            return _("Eurocode utilisation in {year}", year=year), steps
        if by == "beta":
            steps = [(1 - above / _BETA_SPAN, f"{target + above:.1f}") for above in (2.5, 1.5, 0.7, 0)]
            return _("Annual β in {year}", year=year), [*steps, (1.1, _("below target"))]
        span = self.project.timeline.until - self.year if self.project.timeline else 0
        steps = [
            (self._level(left), str(left)) for left in dict.fromkeys((span, span // 2, 1)) if 0 < left <= span
        ]
        title = _("Years from {year} until β is below {target}", year=year, target=target_beta(target))
        return title, [(0.0, _("more")), *steps, (_PAST, _("none"))]

    @cached_property
    def _parts(self) -> list[str]:
        return list(dict.fromkeys([*trusses_of(self.project), *self.project.purlins, *self._governing]))

    @cached_property
    def _checks(self) -> dict[Item, "Check"]:
        strength = self.check.strength if self.check else ()
        return {one.item: one for one in sorted(strength, key=lambda one: one.utilisation)}

    @cached_property
    def _governing(self) -> dict[str, "Check"]:
        checks = sorted(self._checks.values(), key=lambda one: one.utilisation)
        found = {self._part(one.item): one for one in checks if one.item[1] or not one.passes}
        known = self.check.project.trusses | self.check.project.purlins if self.check else {}
        present = self.project.trusses | self.project.purlins
        return {part: one for part, one in found.items() if part in present or part not in known}

    @cached_property
    def _table(self) -> Breakdown | None:
        return item_chances(self.assessment) if self.assessment else None

    @cached_property
    def _columns(self) -> dict[Item, int]:
        return {item: at for at, item in enumerate(self._table.items) if item[1]} if self._table else {}

    @cached_property
    def _curves(self) -> dict[str, _Curve]:
        """A truss's own. Else the sum over its members, which errs on the safe side, up to the roof's."""
        if self.assessment is None or (table := self._table) is None:
            return {}
        columns = defaultdict(list)
        for item, column in self._columns.items():
            columns[self._part(item)].append(column)
        curves = {}
        for part, summed in columns.items():
            if own := self._own(part):
                curves[part] = _Curve(*np.array([(one.pf, one.bound or 0.0) for one in own.annual]).T)
            else:
                curves[part] = _Curve(self.assessment.chance_of_any(table.pf[:, summed]), table.bounds, True)
        return curves

    @property
    def _row(self) -> int:
        assert self.assessment
        return self.assessment.years.index(self.year)

    def _part(self, item: Item) -> str:
        return part_of(self.project, item) or item[1].partition("/")[0] or _("whole frame")

    def _own(self, part: str) -> Assessment | None:
        return self.assessment.trusses.get(part) if self.assessment else None

    def _reading(self, curve: _Curve, by: Measure) -> Reading:
        result = self.assessment
        if result is None or self.year not in result.years:
            return Reading()
        if by == "beta":
            pf, bound = float(curve.pf[self._row]), float(curve.bound[self._row])
            if not pf and not 0 < bound < pf_of(result.target):
                return Reading()
            level = 1 - (beta_of(pf or bound) - result.target) / _BETA_SPAN
            cell = beta(Probability(pf, None, None if pf else bound), result.target)
        elif (reached := self._reached(curve)) is None:
            return Reading()
        elif math.isinf(reached):
            return Reading(0.0, f">\u00a0{result.years[-1] - self.year}")
        else:
            left = max(int(reached) - self.year, 0)
            level, cell = self._level(left), PrintedNumber(left, str(left), "0", is_flagged=not left)
        return Reading(level, marked_approximate(cell) if curve.is_rough else cell)

    def _level(self, years_left: int) -> float:
        timeline = self.project.timeline
        span = max(timeline.until - timeline.assessed if timeline else 1, years_left)
        return 1 - (1 - _LATEST) * years_left / span if years_left else _PAST

    def _reached(self, curve: _Curve | None) -> float | None:
        """The first year below the target; infinity for none, and None where that is not known."""
        result = self.assessment
        if result is None or curve is None or not result.cumulative:
            return None
        most = pf_of(result.target)
        is_safe = np.where(curve.pf > 0, curve.pf <= most, (curve.bound > 0) & (curve.bound <= most))
        if is_safe.all():
            return math.inf
        return result.years[first] if curve.pf[first := int(is_safe.argmin())] else None

    def _cause(self, part: str, by: Measure) -> str:
        if by == "utilisation":
            check = self._governing.get(part)
            return f"{check.shown_name.removeprefix(f'{part}/')}, {_(check.title)}" if check else ""
        if self.assessment is None or part not in self._curves or self.year not in self.assessment.years:
            return ""
        own = self._own(part)
        table = (own or self.assessment).breakdown
        modes = [at for at, (item, _way) in enumerate(table.modes) if own or self._part(item) == part]
        worst = max(modes, key=table.pf[self._row].__getitem__, default=None)
        if worst is None or not table.pf[self._row, worst]:
            return ""
        (_collection, name), way = table.modes[worst]
        return join_nonempty(name.removeprefix(f"{part}/"), _(way), by=", ")


def _used(check: "Check | None") -> Reading:
    return Reading(check.utilisation, utilisation(check.utilisation)) if check else Reading()
