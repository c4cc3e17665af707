"""Each member's own sizes and correlated properties, and each zone's decay, as variables."""

from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from solver.errors import Notice
from solver.language import N_
from solver.probability.distributions import Array, Distribution, Normal
from solver.probability.nataf import attainable_range, nearest_correlation, normal_correlation
from solver.probability.weakest import weakest
from solver.project.materials import Material
from solver.project.model import Project
from solver.project.quantity import distribution_of
from solver.resources import data_table
from solver.structure.decay import Front, fronts, lag_at_rate, lag_follows
from solver.structure.inputs import TINY, Inputs, Variable
from solver.structure.notices import warning
from solver.structure.ties import FaceKey, Ties, decay_ties

PROPERTIES = ("fm", "E", "density", "ft0", "fc0", "fv")

_SMALLEST_EIGENVALUE = 1e-3


class _Law(NamedTuple):
    """A material's distributions, and the Cholesky factor of the random ones in normal space."""

    distributions: dict[str, Distribution]
    cholesky: Array
    largest_repair: float


def add_member(inputs: Inputs, project: Project, name: str, extra: tuple[str, ...] = ()) -> dict[str, int]:
    """The rows of "width", "depth" and each property. `extra` ones leave the others' draws alone."""
    if name in project.layout.sideways:
        rows = add_member(inputs, project, project.layout.sideways[name], extra)
        return rows | {"width": rows["depth"], "depth": rows["width"]}
    member, item = project.members[name], ("members", name)
    section, material = project.sections[member.section or ""], project.materials[member.material or ""]
    rows = {}
    for key, size in (("width", section.width), ("depth", section.depth)):
        law = distribution_of(section.diameter or size or 0.0)
        rows[key] = inputs.add(Variable(item, "diameter" if section.is_round else key, "mm", law, TINY))
    material_law = _law(material, PROPERTIES + extra, project.analysis.density_correlation)
    count = project.layout.stands_for.get(project.layout.part_of.get(item, ""), 1)
    for key, law in material_law.distributions.items():
        law = weakest(law, count) if key.startswith("f") else law
        rows[key] = inputs.add(Variable(item, key, "kg/m³" if key == "density" else "MPa", law, TINY))
    random = [rows[key] for key, law in material_law.distributions.items() if law.sd]
    inputs.correlate(random, material_law.cholesky)
    if project.layout.batch and material.product != "steel":
        names = (f"{member.material} batch {inputs.variables[row].name}" for row in random)
        common = [inputs.add(Variable(("analysis", ""), key, "", Normal(0.0, 1.0))) for key in names]
        inputs.share(random, common, project.layout.batch)
    return rows


def add_zone(inputs: Inputs, project: Project, name: str) -> list[tuple[Front, tuple[int, int, int]]]:
    """Each front of the zone, with the rows of its depth as found, its rate and its lag."""
    ties, drivers = ties_of(inputs, project), inputs.settled.setdefault(("zone", name), set())

    def add(front: Front) -> tuple[int, int, int]:
        face = ties.source_of((name, front.owner))
        found = front.name.replace("_", " ") if front.owner == "core" else f"{front.name} depth"
        keys = found, f"{front.owner} rate", f"{front.owner} lag"
        depth, rate, lag = (
            inputs.add(Variable(("decay", face[0]), key, unit, law, 0.0))
            for key, unit, law in zip(keys, ("mm", "mm/year", "years"), front.laws, strict=True)
        )
        if face in ties.patches and inputs.variables[rate].is_random:
            inputs.correlate([rate], np.ones((1, 1)))
            inputs.share([rate], [inputs.add(common_rate(ties.patches[face]))], ties.correlation)
        drivers.update(dimension for row in (depth, rate, lag) for dimension in inputs.mixing(row))
        return depth, rate, _following(inputs, lag, rate) if lag_follows(project, front.progress) else lag

    return [(front, add(front)) for front in fronts(project.decay[name])]


def ties_of(inputs: Inputs, project: Project) -> Ties:
    """Those of the first project on these inputs: a repair does not change how the old timber rots."""
    if ("ties",) not in inputs.settled:
        inputs.settled["ties",] = decay_ties(project)
    ties: Ties = inputs.settled["ties",]
    return ties


def common_rate(patch: tuple[FaceKey, ...]) -> Variable:
    """The standard normal that the rates of a patch share."""
    return Variable(("decay", patch[0][0]), "common rate", "", Normal(0.0, 1.0))


def zone_dimensions(inputs: Inputs, name: str) -> list[int]:
    """All that drive a zone's losses: its own, and those that it shares with zones that it touches."""
    return sorted(inputs.settled.get(("zone", name), ()))


def _following(inputs: Inputs, lag: int, rate: int) -> int:
    """The row of the lag at each sample's own rate."""
    if ("lag", lag, rate) not in inputs.settled:
        mean = inputs.variables[rate].distribution.mean
        rows = inputs.derive(1, lambda values: lag_at_rate(values[lag], values[rate], mean))
        inputs.settled["lag", lag, rate] = rows.start
    return int(inputs.settled["lag", lag, rate])


def correlation_notices(project: Project) -> list[Notice]:
    notices, used = [], {member.material for member in project.members.values()}
    density = project.analysis.density_correlation
    for name, material in project.materials.items():
        if name in used and (repair := _law(material, PROPERTIES, density).largest_repair) > 0.005:
            message = N_(
                "The JCSS correlations cannot all hold for the distributions of material '{name}': the "
                "nearest possible ones are used, which differ by up to {repair:.2f}."
            )
            notices.append(warning(message, ("materials", name), name=name, repair=repair))
    return notices


@lru_cache(maxsize=256)
def _law(material: Material, names: tuple[str, ...], density: float) -> _Law:
    """`density` is its correlation with the bending strength."""
    properties = material.properties()
    laws = {name: distribution_of(properties[name]) for name in names}
    random = [name for name in names if laws[name].sd]
    wanted, repair = np.eye(len(random)), 0.0
    for (i, first), (j, second) in combinations(enumerate(random), 2):
        pearson = _pearson(material, first, second, density)
        possible = min(pearson, attainable_range(laws[first], laws[second])[1])
        wanted[i, j] = wanted[j, i] = normal_correlation(laws[first], laws[second], possible)
        repair = max(repair, 0.0 if material.product == "steel" else pearson - possible)
    basic = sum(name in PROPERTIES for name in random)
    cholesky = np.zeros_like(wanted)
    nearest = nearest_correlation(wanted[:basic, :basic], _SMALLEST_EIGENVALUE)
    cholesky[:basic, :basic] = np.linalg.cholesky(nearest)
    for row in range(basic, len(random)):
        shared = np.linalg.solve(cholesky[:row, :row], wanted[:row, row])
        shared *= min(1.0, np.sqrt((1 - _SMALLEST_EIGENVALUE) / max(float(shared @ shared), TINY)))
        cholesky[row, : row + 1] = *shared, np.sqrt(1 - shared @ shared)
    return _Law(laws, cholesky, max(repair, float(np.abs(cholesky @ cholesky.T - wanted).max(initial=0.0))))


def _pearson(material: Material, first: str, second: str, density: float) -> float:
    if material.product == "steel":  # one yield strength behind all its strengths
        return float(first.startswith("f") and second.startswith("f"))
    pairs = data_table("timber-correlations")["pairs"]
    # Weakening all of the density's correlations alike keeps the matrix valid.
    share = density / pairs["fm"]["density"] if "density" in (first, second) else 1.0
    return float(share * pairs[first][second])
