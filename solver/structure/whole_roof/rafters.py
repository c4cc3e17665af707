"""Common rafters: on each slope one of them, on its true pitch, with a member from purlin to purlin.

They stand on rigid seats of their own. The purlins get the same loads directly, by the lever rule.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from solver.language import _
from solver.project.actions import Load, PointLoad
from solver.project.each_truss import near_gables, purlin_supports
from solver.project.frame import Support
from solver.project.geometry import node_at
from solver.project.layout import Rest
from solver.project.model import TOLERANCE, Project
from solver.structure.roof_loads.bands import Band
from solver.structure.roof_loads.derived import DerivedAction
from solver.structure.roof_loads.generate import RoofActions
from solver.structure.roof_loads.outline import RoofPiece, Slope, roof_outline
from solver.structure.roof_loads.placing import Direction, load_places, loads_from_bands
from solver.structure.whole_roof.bays import Bay, Timbers

_LEANS_FROM = 15.0  # degrees; flatter rafters cannot hold each other up at the ridge


class RafterBeams(Timbers):
    """`trusses` are the roof's, each as its own project. The first gives the slopes."""

    def __init__(self, project: Project, name: str, trusses: Mapping[str, Project]) -> None:
        self.rafters = rafters = project.rafters[name]
        super().__init__(project, "rafters", name)
        self._truss = next(iter(trusses.values()))
        if self._truss.roof is None:
            raise self._refusal(_("they take their loads from the roof's: describe it on the Loads page"))
        self._require_timber_left()
        places = [at for _name, at in purlin_supports(project)]
        self._roof, length = self._truss.roof, places[-1] - places[0] or self._truss.roof.spacing
        self._length, self.count = length, rafters.count or math.floor(length / rafters.spacing + 1e-6) + 1
        self._pieces, self._longest = list[RoofPiece](), list[Bay]()
        slopes = roof_outline(self._truss).slopes
        for side, order in (("left", slopes), ("right", slopes[::-1])):
            if rafters.slope in (side, "both"):
                self._lay(side, [slope for slope in order if _side(slope) == side])
        if not self.bays:
            raise self._refusal(_("the roof has no {side} slope: choose the other", side=_(rafters.slope)))
        self.members = {bay.member: self._member(bay, held=rafters.battens) for bay in self.bays}
        self.gravity = dict.fromkeys(self.members, 0.0)  # their weight is in the covering's

    def carried(self, bands: Sequence[Band], direction: Direction) -> tuple[Load, ...]:
        """One rafter's share of these loads per area."""
        on_roof = [band for band in bands if not band.face]
        return loads_from_bands(self._pieces, on_roof, direction, self.rafters.spacing)

    def actions(self) -> dict[str, DerivedAction]:
        """The roof's, on the rafter that is nearest to a gable."""
        roof = near_gables(self._roof, self.rafters.distance, self.rafters.spacing, self._length)
        roof = roof.model_copy(update={"wind_cases": "all", "ceiling": 0.0, "attic": 0.0})
        return RoofActions(self._truss, roof, self.carried).actions()

    def person(self, weight: float) -> list[Load]:
        """That weight in kN in the middle of each slope's longest bay, on one rafter."""
        return [
            PointLoad(member=bay.member, at=bay.length / 2, fy=-weight) for bay in self._longest if weight
        ]

    def _lay(self, side: str, slopes: list[Slope]) -> None:
        begin, first = 0.0, len(self.bays)
        for slope in slopes:
            if not (borne := load_places(self._truss, self._roof, slope)):
                raise self._refusal(_("no purlin carries them on the {side} slope: add one", side=_(side)))
            places = _stations(slope, borne)
            points = [(x, slope.piece_at(x).height(x)) for x in places]
            labels = [node_at(self._truss, point) or f"{point[0]:.2f}" for point in points]
            nodes = [f"{self.name}/{side} {label}" for label in labels]
            for node, point in zip(nodes, points, strict=True):
                is_borne = any(abs(point[0] - x) <= TOLERANCE for x in borne)
                leans = not is_borne and slope.pitch >= _LEANS_FROM  # on the rafter of the other slope
                self.nodes[node], self.supports[node] = point, Support(fix=("x",) if leans else ("x", "y"))
                if is_borne:
                    self.rests[node] = Rest("seat", self.rafters.bearing, self.rafters.notch)
            for at, (low, high) in enumerate(pairwise(points)):
                member, length = f"{nodes[at]}–{labels[at + 1]}", math.dist(low, high)
                runs_on = at > 0, at < len(points) - 2
                self.bays.append(Bay(member, (nodes[at], nodes[at + 1]), begin, length, runs_on))
                left, right = sorted([(*low, 0.0), (*high, length)])
                self._pieces.append(RoofPiece(member, *left, *right))
                begin += length
        self._longest += sorted(self.bays[first:], key=lambda bay: -round(bay.length, 6))[:1]


def continuity(project: Project, truss: Project, node: str) -> float:
    """The factor by which rafters that run on over the purlin on this `node` load it more than jointed ones.

    It is that of an even load on rigid purlins. Their neighbours get no relief, since purlins sag.
    """
    sides = {one.slope for one in project.rafters.values() if one.continuous}
    if truss.roof is None or not sides:
        return 1.0
    x, outline, factors = truss.nodes[node][0], roof_outline(truss), [1.0]
    for slope in outline.slopes:
        borne = load_places(truss, truss.roof, slope)
        places = _stations(slope, borne)
        inner = [at for at in range(1, len(places) - 1) if abs(places[at] - x) <= TOLERANCE]
        if not inner or not sides & {_side(slope), "both"}:
            continue
        at, spans = inner[0], np.abs(np.diff(places))
        # The equation of three moments.
        matrix = np.diag(2 * (spans[:-1] + spans[1:])) + np.diag(spans[1:-1], 1) + np.diag(spans[1:-1], -1)
        hogging = np.pad(np.linalg.solve(matrix, (spans[:-1] ** 3 + spans[1:] ** 3) / 4), 1)
        shears = np.diff(hogging) / spans
        reaction = (spans[at - 1] + spans[at]) / 2 + shears[at - 1] - shears[at]
        is_last = at == len(places) - 2 and len(places) > len(borne)  # it takes all that lies above it
        factors.append(float(reaction / (spans[at - 1] / 2 + spans[at] / (1 if is_last else 2))))
    return max(factors)


def _side(slope: Slope) -> str:
    return "left" if slope.rise >= 0 else "right"


def _stations(slope: Slope, borne: list[float]) -> list[float]:
    """The x of each bearing and of the top, from the eaves up."""
    places: list[float] = []
    for x in sorted({slope.eaves, *borne, slope.top}, key=lambda x: abs(x - slope.eaves)):
        if not places or abs(x - places[-1]) > TOLERANCE:
            places.append(x)
    return places
