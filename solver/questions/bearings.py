"""What the roof asks of everything that is not checked: its walls, its fixings and its bracing."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.errors import NoResultError, Notice, Unchecked
from solver.language import N_, _
from solver.project.layout import Layout
from solver.project.model import Project
from solver.questions.code_check.bracing import Brace, bracing
from solver.questions.code_check.check import Checker
from solver.questions.code_check.combinations import Combination, Term
from solver.questions.code_check.reactions import (
    Reaction,
    fixing_json,
    fixing_notices,
    standing_forces,
    uplift_notices,
)
from solver.questions.code_check.sliding import SLID
from solver.results import Result, json_of
from solver.structure.bearings import Bearings
from solver.structure.omissions import load_notices, loads_to_come
from solver.years import when

_ALONG_THE_RIDGE = N_(
    "Stability along the ridge is not checked: nothing here shows that the roof has the bracing that its "
    "buckling lengths assume, or that it bears the wind on the gables. Nor are the walls checked."
)
_RECALLED = N_(
    "The bracing forces take the recommended ks = 4, kf,1 = 50, kf,2 = 80 and kf,3 = 30. These are as "
    "recalled, and all but ks are unconfirmed; a national annex may differ. "
    "Wind along the ridge comes on top."
)


@dataclass(frozen=True)
class BearingForces(Result):
    """All forces act on the timber: fx to the right and fy upwards in kN, m anticlockwise in kNm."""

    project: Project
    year: int
    layout: Layout
    cases: dict[str, dict[str, tuple[float, float, float]]]  # characteristic, by bearing and load case
    design: dict[str, Reaction]  # by bearing
    fixings: dict[str, Reaction]
    bracing: tuple[Brace, ...]
    notices: tuple[Notice, ...]

    def as_json(self) -> dict[str, Any]:
        def of_bearing(node: str) -> dict[str, Any]:
            cases = self.cases[node].items()
            by_case = {case: {"fx": fx, "fy": fy, "m": m} for case, (fx, fy, m) in cases}
            return {"cases": by_case, "design": self.design[node].as_json()}

        return {
            "year": self.year,
            "bearings": {node: of_bearing(node) for node in self.design},
            "fixings": {node: fixing_json(one) for node, one in self.fixings.items()},
            **json_of(self, "bracing", "notices"),
        }


def bearings(project: Project) -> BearingForces:
    """In the year assessed: the reactions by load case and for design, and those of fixings and bracing."""
    return _Bearings(project).forces(project.default_year())


class _Bearings(Checker):
    def forces(self, year: int) -> BearingForces:
        stage, frame, loader = self._stage(year), self._frame, self._loader.for_strength(self._factors)
        layout, (design, fixings) = frame.project.layout, stage.reactions(year)
        _block, solved = next(loader.at_means(stage.loads.columns[:, :1], year))
        if not design or solved.sections.lost.max() > 1:
            message = _("the frame does not stand in {year}: see the Eurocode check", year=when(year))
            raise NoResultError(message)
        slides = any(not check.passes for check in stage.sliding.checks(year))
        notices = [
            *([Notice("warning", _(SLID))] if slides else []),
            *uplift_notices(design, layout=layout),
            *fixing_notices(fixings, layout),
            *loads_to_come(frame.actions, year),
            *(one for one in load_notices(self.project, frame.actions, year) if one.level == "warning"),
            Unchecked("assumption", _(_ALONG_THE_RIDGE)),
            Notice("assumption", _(_RECALLED)),
        ]
        if not frame.is_linear:
            message = _("The frame is not linear, so its load cases do not add up: design for the envelope.")
            notices.append(Notice("warning", message))
        braces, cases = tuple(bracing(loader, stage.loads.columns, year)), self._cases(year)
        return BearingForces(self.project, year, layout, cases, design, fixings, braces, tuple(notices))

    def _cases(self, year: int) -> dict[str, dict[str, tuple[float, float, float]]]:
        """What each adds to the permanent loads, by its English name. One that is not borne is left out."""
        frame, actions = self._frame, self._stage(year).actions
        weights = {name: Term(name, "", 1.0) for name, one in actions.items() if one.is_permanent}
        weights["self weight and settlement" if frame.tables.imposed else "self weight"] = Term(None, "", 1.0)
        permanent = tuple(weights.values())
        cases: dict[str, tuple[Term, ...]] = {}
        if frame.is_linear and len(weights) > 1:
            cases = {name: (*permanent, Term(term.action, "", 2.0)) for name, term in weights.items()}
        for name, action in actions.items():
            for way in () if action.is_permanent else action.alternatives():
                accidental = " (accidental)" if way in action.accidental_arrangements else ""
                cases[f"{name}: {way}{accidental}" if way else name] = (*permanent, Term(name, way, 1.0))
        combinations = [Combination("", terms, "permanent") for terms in (permanent, *cases.values())]
        columns, supports = self._loader.loads(combinations, self._factors).columns, Bearings(frame.rows)
        standing, found = standing_forces(self._loader, supports.forces, columns, year), {}
        for node, forces in zip(supports.walls, standing, strict=False):
            forces[:, 1:] -= forces[:, :1]
            own = zip(("all permanent loads", *cases), (forces.round(9) + 0.0).T.tolist(), strict=True)
            found[node] = {case: tuple(values) for case, values in own if not np.isnan(values).any()}
        return found
