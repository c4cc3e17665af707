"""The sag and spread that were measured, beside what the lasting loads give with creep."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any, Literal

from scipy.cluster.hierarchy import DisjointSet

from solver.errors import Notice
from solver.language import _, joined
from solver.project.model import TOLERANCE, Project
from solver.questions.code_check.combinations import Combination, Term, psi
from solver.questions.code_check.deflection import kdef_of
from solver.questions.code_check.loading import Loader
from solver.structure.combinations import acting_in
from solver.structure.holding import holds_across
from solver.studies.service_life.factors import Factors

DOUBT = 0.5  # assumed: the share by which stiffness and creep may miss

Kind = Literal["sag", "spread"]


@dataclass(frozen=True)
class Comparison:
    """In mm."""

    node: str
    kind: Kind
    measured: float
    error: float
    elastic: float  # at once
    final: float  # with creep

    @property
    def agrees(self) -> bool:
        return abs(self.measured - self.final) <= DOUBT * abs(self.final) + self.error

    @property
    def sentence(self) -> str:
        text = _(
            "The {kind} at '{node}' is {measured:g} mm as measured, and {final} mm as computed with creep."
        )
        kind = _("sag") if self.kind == "sag" else _("spread")
        return text.format(kind=kind, node=self.node, measured=self.measured, final=round(self.final))

    def as_json(self) -> dict[str, Any]:
        return asdict(self) | {"agrees": self.agrees}


def compared(loader: Loader, factors: Factors) -> Iterator[Comparison]:
    """In the year assessed, under the quasi-permanent loads, with the stiffness of EN 1995-1-1 2.3.2.2."""
    frame, project = loader.frame, loader.frame.project
    if not (nodes := [node for node in project.movements if node in frame.freedoms.of_node]):
        return
    year, kdef = project.default_year(), kdef_of(project)
    terms = [
        Term(
            name, next(iter(one.alternatives())), 1.0 if one.is_permanent else psi(one, project.design.psi)[1]
        )
        for name, one in acting_in(frame.actions, year).items()
    ]
    loads = loader.loads([Combination("6.16b", (*terms, Term(None, "", 1.0)), "permanent")], factors).columns
    crept = loader.softened({"solid": 1 + kdef, "glulam": 1 + kdef, "joints": 1 + 2 * kdef})
    states = [solved for each in (loader, crept) for _block, solved in each.at_means(loads, year)]
    if any(solved.is_mechanism.any() for solved in states):
        return
    moved = [
        {
            node: [1e3 * float(u) for u in frame.freedoms.displacement(node, one.response[:, 0], 1.0)]
            for node in frame.freedoms.of_node
        }
        for one in states
    ]
    pieces = DisjointSet(frame.freedoms.of_node)  # a whole roof has several trusses
    for span in frame.mesh.spans:
        pieces.merge(*span.nodes)
    for node in nodes:
        found, own = project.movements[node], pieces.subset(node)
        walls = sorted(at for at in own if holds_across(project.supports.get(at), (1.0, 0.0)))
        measured: dict[Kind, float | None] = {"sag": found.sag, "spread": found.spread}
        for kind, value in measured.items():
            if value is not None:
                elastic, final = (_movement(project, kind, node, walls, each) for each in moved)
                yield Comparison(node, kind, value, found.error, elastic, final)


def _movement(
    project: Project, kind: Kind, node: str, walls: list[str], moved: dict[str, list[float]]
) -> float:
    """Against the supports `walls`, so that what moves the truss as a whole does not count."""
    if not walls:
        return -moved[node][1] if kind == "sag" else moved[node][0]
    x = {at: project.nodes[at][0] for at in (node, *walls)}
    if kind == "spread":
        far = max(walls, key=lambda at: round(abs(x[at] - x[node]), 3))
        return (moved[node][0] - moved[far][0]) * (1 if x[node] >= x[far] else -1)
    left, right = min(walls, key=x.__getitem__), max(walls, key=x.__getitem__)
    share = (x[node] - x[left]) / span if (span := x[right] - x[left]) > TOLERANCE else 0.0
    return (1 - share) * moved[left][1] + share * moved[right][1] - moved[node][1]


def shape_notices(comparisons: tuple[Comparison, ...]) -> Iterator[Notice]:
    more = _(
        "The model misses something: look for slipped joints, hidden rot, walls that have moved or a heavier "
        "load. Timber that was built green or crooked explains it too."
    )
    less = _(
        "The truss may have been built with a camber, or rest on something that the model lacks, which then "
        "carries load."
    )
    for one in comparisons:
        if not one.agrees:
            is_more = one.measured > one.final if one.kind == "sag" else abs(one.measured) > abs(one.final)
            yield Notice(
                "warning", joined(one.sentence, more if is_more else less), (("movements", one.node),)
            )
